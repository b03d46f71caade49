//! Roots, absolute values and signs.

use crate::algebra::context::Context;
use crate::algebra::exact::{Algebra, Roots};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, copied, defined};
use crate::kernel::number::{NegativeBase, Number, Relation, Signs};

/// The base and exponent of a power whose exponent is a fraction.
pub fn as_root(algebra: &Algebra, id: Id) -> Option<(Id, Number)> {
    let (base, exponent) = algebra.as_power(id);
    algebra.number(exponent).filter(|power| !power.is_integer()).map(|power| (base, power.clone()))
}

/// `abs`, `sign`, `min`, `max` or `cases` without what the known signs decide.
pub fn known_sign(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    let (func, operand) = match algebra.node(kernel) {
        Node::Call(func @ (Func::Abs | Func::Sign), operand) => (func, operand),
        Node::Call(Func::Min | Func::Max, _) => {
            let cases = super::by_definition(algebra, kernel)?;
            let chosen = known_sign(algebra, context, cases)?;
            return Ok(if algebra.node(chosen) == Node::Cases { kernel } else { chosen });
        }
        Node::Cases => return known_branches(algebra, context, kernel),
        _ => return Ok(kernel),
    };
    let factors = match algebra.node(operand) {
        Node::Product => algebra.parts(operand),
        _ => Ids::new(),
    };
    let (mut outside, mut inside) = (Ids::new(), Ids::new());
    for (place, factor) in [operand].into_iter().chain(factors).enumerate() {
        let signs = context.signs(algebra, factor)?;
        let known = match func {
            Func::Abs if !signs.contains(Signs::NEGATIVE) => Some(factor),
            Func::Abs if !signs.contains(Signs::POSITIVE) => Some(algebra.negate(factor)),
            _ => signs.certain().map(|sign| algebra.integer(sign.unit())),
        };
        match known {
            Some(known) if place == 0 => return Ok(known),
            Some(known) => outside.push(known),
            None => inside.extend((place > 0).then_some(factor)),
        }
    }
    if outside.is_empty() {
        return Ok(kernel);
    }
    let inside = algebra.multiply(&inside)?;
    outside.push(algebra.apply(func, &[inside])?);
    algebra.multiply(&outside)
}

fn known_branches(algebra: &mut Algebra, context: &Context, cases: Id) -> Outcome<Id> {
    let chosen = algebra.choose(cases, &|algebra, gap| context.signs(algebra, gap));
    Ok(defined(chosen)?.unwrap_or(cases))
}

/// `abs` or `sign` of each factor by itself.
pub fn split_magnitude(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    let Node::Call(func @ (Func::Abs | Func::Sign), operand) = algebra.node(kernel) else {
        return Ok(kernel);
    };
    let product = algebra.together(operand)?;
    let number = algebra.coefficient(product).clone();
    let number = algebra.constant(number);
    let mut factors = Ids::from_slice(&[algebra.apply(func, &[number])?]);
    for factor in copied(algebra.factors(&product)) {
        let (base, exponent) = algebra.as_power(factor);
        let (base, exponent) =
            if algebra.is_integer(exponent) { (base, exponent) } else { (factor, Id::ONE) };
        let magnitude = algebra.apply(func, &[base])?;
        let magnitude = known_sign(algebra, context, magnitude)?;
        factors.push(algebra.raise(magnitude, exponent)?);
    }
    algebra.multiply(&factors)
}

/// `sign(u)` as `u/abs(u)`, where `u` is known not to be 0.
pub fn sign_as_quotient(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    match algebra.node(kernel) {
        Node::Call(Func::Sign, operand)
            if context.proves(algebra, operand, Relation::NotEqual)? =>
        {
            algebra.fill("u/abs(u)", &[operand])
        }
        _ => Ok(kernel),
    }
}

/// `(u^a)^b` as `u^(a*b)`, where `u` is known to be positive.
pub fn power_of_power(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    if let Node::Pow(base, outer) = algebra.node(kernel)
        && let Node::Pow(inner, first) = algebra.node(base)
        && context.proves(algebra, inner, Relation::Above)?
    {
        return algebra.fill("u^(v*w)", &[inner, first, outer]);
    }
    Ok(kernel)
}

/// `sqrt(a + b*sqrt(c))` as a sum of two roots, if `a^2 - b^2*c` is a square.
pub fn denest(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Some((base, exponent)) = as_root(algebra, kernel) else { return Ok(kernel) };
    let (Node::Sum, &[surd, whole]) = (algebra.node(base), algebra.args(base)) else {
        return Ok(kernel);
    };
    let square = algebra.raise(surd, Id::TWO)?;
    let (Some(whole), Some(square)) = (algebra.number(whole), algebra.number(square)) else {
        return Ok(kernel);
    };
    let (norm, halves) = (&(whole * whole) - square, &exponent + &exponent);
    let is_possible = whole.is_positive() && norm.is_positive() && halves.is_integer();
    let Some(gap) = is_possible.then(|| norm.exact_root(2)).flatten() else { return Ok(kernel) };
    let values = [whole.clone(), gap, algebra.coefficient(surd).sign().unit().into(), halves];
    let values = values.map(|value| algebra.constant(value));
    algebra.fill("(sqrt((u + v)/2) + w*sqrt((u - v)/2))^z", &values)
}

/// How far the base of a root is factored before the root is shared out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Splitting {
    RepeatedFactors,
    AllFactors,
}

/// A root with what can safely leave it taken out: squares, and factors whose sign is known.
pub fn split_root(
    algebra: &mut Algebra,
    context: &Context,
    kernel: Id,
    how: Splitting,
) -> Outcome<Id> {
    let Some((base, power)) = as_root(algebra, kernel) else { return Ok(kernel) };
    if !matches!(algebra.node(base), Node::Sum | Node::Product) {
        return Ok(kernel);
    }
    let fraction = algebra.together(base)?;
    let product = algebra.map_brackets(
        fraction,
        &mut match how {
            Splitting::RepeatedFactors => Algebra::square_free_sum,
            Splitting::AllFactors => Algebra::factor_sum,
        },
    )?;
    if algebra.is_sum(product) {
        return algebra.raise_to(product, power);
    }
    let context = &context.bounding(product, context.range(algebra, base)?);
    let is_odd = NegativeBase::under(&power) != NegativeBase::Undefined;
    let number = algebra.coefficient(product).clone();
    let mut inside = Ids::from_slice(&[algebra.integer(number.sign().unit())]);
    let mut outside = Ids::from_slice(&[algebra.constant(number.abs())]);
    // Where a factor that leaves is 0, what stays behind might be negative.
    let mut may_vanish = false;
    for (factor, exponent) in algebra.powers(product) {
        let whole = algebra.raise(factor, exponent)?;
        let signs = context.signs(algebra, whole)?;
        let count = algebra.number(exponent).and_then(Number::to_i64);
        let leaving = if is_odd || !signs.contains(Signs::NEGATIVE) {
            whole
        } else if !signs.contains(Signs::POSITIVE) {
            inside.push(Id::MINUS_ONE);
            algebra.negate(whole)
        } else if let Some(count) = count.filter(|count| count.abs() > 1) {
            inside.push(algebra.raise_to(factor, (count % 2).into())?);
            algebra.raise_to(factor, (count - count % 2).into())?
        } else {
            inside.push(whole);
            continue;
        };
        may_vanish |= !is_odd && signs.contains(Signs::ZERO);
        outside.push(leaving);
    }
    let inside = algebra.multiply(&inside)?;
    if may_vanish && !context.proves(algebra, inside, Relation::AtLeast)? {
        return Ok(kernel);
    }
    let mut factors = Ids::new();
    for part in outside.into_iter().chain([inside]) {
        let root = signed_root(algebra, context, part, &power)?;
        factors.push(
            algebra
                .map_kernels(root, &mut |algebra, kernel| known_sign(algebra, context, kernel))?,
        );
    }
    algebra.multiply(&factors)
}

/// A power of something that is not negative, though canonical form may show it as `-(x - 1)^-1`.
fn signed_root(algebra: &mut Algebra, context: &Context, part: Id, power: &Number) -> Outcome<Id> {
    if let &[(base, exponent)] = algebra.powers(part).as_slice()
        && *algebra.coefficient(part) == Number::MINUS_ONE
        && algebra
            .number(exponent)
            .is_some_and(|power| NegativeBase::under(power) == NegativeBase::KeepsSign)
        && context.proves(algebra, base, Relation::AtMost)?
    {
        let (opposite, exponent) = (algebra.negate(base), algebra.scale(exponent, power)?);
        return algebra.raise(opposite, exponent);
    }
    algebra.raise_to(part, power.clone())
}

/// Each term that has two of a term's like roots under one sign.
pub fn joined_roots(algebra: &mut Algebra, term: Id) -> Outcome<Ids> {
    let is_joinable = |&factor: &Id| {
        let (base, exponent) = algebra.as_power(factor);
        !algebra.is_integer(exponent)
            && (algebra.number(exponent).is_some()
                || algebra.is_positive_constant(base) == Ok(true))
    };
    let roots: Ids = algebra.factors(&term).iter().copied().filter(is_joinable).take(4).collect();
    let mut joined = Ids::new();
    for (place, &first) in roots.iter().enumerate() {
        for &second in &roots[place + 1..] {
            let [(left, exponent), (right, other)] =
                [first, second].map(|factor| algebra.as_power(factor));
            let base = match algebra.negate(other) == exponent {
                true if algebra.coefficient(exponent).is_positive() => {
                    algebra.divide(left, right)?
                }
                false if other == exponent => algebra.multiply(&[left, right])?,
                _ => continue,
            };
            let base =
                if other == exponent { algebra.expand(base)? } else { algebra.together(base)? };
            joined.push(algebra.fill("u/(v*w)", &[term, first, second]).and_then(|rest| {
                let root = algebra.raise(base, exponent)?;
                algebra.multiply(&[rest, root])
            })?);
        }
    }
    Ok(joined)
}

/// The bases of the square roots, and the sines, whose sign a conjugate changes.
fn conjugable(algebra: &Algebra, polynomial: Id) -> Option<Id> {
    let flips = |&(base, exponent): &(Id, Id)| match algebra.number(exponent) {
        Some(power) if power.is_integer() => {
            !power.has_even_numerator() && super::trig::is_leg(algebra, base)
        }
        Some(power) => (power + power).is_integer(),
        None => false,
    };
    let powers = algebra.terms(polynomial).into_iter().flat_map(|term| algebra.powers(term));
    powers.filter(flips).map(|(base, _)| base).max_by_key(|&base| algebra.size(base))
}

/// A polynomial with the sign of its outermost square root, or of a sine, changed.
pub fn conjugate(algebra: &mut Algebra, polynomial: Id) -> Outcome<Option<Id>> {
    let Some(flipped) = conjugable(algebra, polynomial) else { return Ok(None) };
    let is_leg = super::trig::is_leg(algebra, flipped);
    let mut terms = algebra.terms(polynomial);
    for term in &mut terms {
        let is_odd = |&(base, exponent): &(Id, Id)| {
            let is_odd =
                |power: &Number| !power.has_even_numerator() && (is_leg || !power.is_integer());
            base == flipped && algebra.number(exponent).is_some_and(is_odd)
        };
        if algebra.powers(*term).iter().any(is_odd) {
            *term = algebra.negate(*term);
        }
    }
    algebra.add(&terms).map(Some)
}

/// The quotient of two polynomials in kernels, if there is no remainder once squares of roots and
/// of sines are taken into account: `sin(x)^2` over `1 - cos(x)` is `1 + cos(x)`.
pub fn quotient_by_conjugates(algebra: &mut Algebra, top: Id, bottom: Id) -> Outcome<Option<Id>> {
    /// Each round doubles the number of terms.
    const MOST_CONJUGATES: usize = 2;
    let reduce = |algebra: &mut Algebra, id: Id| match algebra.has(id, Features::TRIG) {
        true => super::trig::without_squares(algebra, id, super::trig::Squares::OfSines),
        false => algebra.expand_with(id, Roots::Reduced),
    };
    let (mut top, mut bottom) = (reduce(algebra, top)?, reduce(algebra, bottom)?);
    for _ in 0..MOST_CONJUGATES {
        let Some(conjugate) = conjugate(algebra, bottom)? else { break };
        for side in [&mut top, &mut bottom] {
            let product = algebra.multiply(&[*side, conjugate])?;
            *side = reduce(algebra, product)?;
        }
    }
    if bottom == Id::ZERO { Ok(None) } else { algebra.exact_quotient(top, bottom) }
}

//! The sign of a number. Balls show that it is not 0, and only a proof that it is: by algebra, by
//! the equation of a root in it, or because an algebraic number cannot be as small as it is.

use rustc_hash::FxHashMap;

use super::zero::is_zero;
use crate::algebra::context::{Context, Need};
use crate::algebra::eval::{Effort, ball_at, enclosure, settle, signs_of};
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::kernel::expr::{
    Features, Func, Id, Ids, IsolatedRoot, Node, Outcome, defined, optional,
};
use crate::kernel::number::{NoValue, Number, Sign, Signs, Truth};

/// The work that one kind of proof may take.
const BUDGET: u64 = 400_000;

/// Whether a canonical expression is 0 wherever some others are, as its factors show.
pub fn vanishes_with(algebra: &mut Algebra, id: Id, zeros: &[Id]) -> Outcome<bool> {
    let is_listed =
        |algebra: &mut Algebra, id| zeros.contains(&id) || zeros.contains(&algebra.negate(id));
    if zeros.is_empty() || algebra.is_constant(id) {
        return Ok(id == Id::ZERO);
    } else if is_listed(algebra, id) {
        return Ok(true);
    }
    let inner = match algebra.node(id) {
        Node::Product => algebra.parts(id),
        Node::Pow(base, exponent) if algebra.number(exponent).is_some_and(Number::is_positive) => {
            [base].into_iter().collect()
        }
        Node::Call(Func::Ln, operand) => {
            [algebra.subtract(operand, Id::ONE)?].into_iter().collect()
        }
        Node::Call(func, operand)
            if func.arity() == 1
                && defined(algebra.apply(func, &[Id::ZERO]))? == Some(Id::ZERO) =>
        {
            [operand].into_iter().collect()
        }
        Node::Sum => match algebra.attempt(BUDGET, |algebra| algebra.factor(id))? {
            Some(product) if !algebra.is_sum(product) => {
                algebra.factors(&product).iter().copied().filter(|&factor| factor != id).collect()
            }
            // Factoring may only have rewritten it, and a second time would change nothing.
            rewritten => return Ok(rewritten.is_some_and(|sum| is_listed(algebra, sum))),
        },
        _ => Ids::new(),
    };
    for part in inner {
        if vanishes_with(algebra, part, zeros)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a canonical number is an isolated root: it is a zero of its function, between its ends.
fn is_the_root(algebra: &mut Algebra, root: &IsolatedRoot, candidate: Id) -> Outcome<bool> {
    for (end, wanted) in root.isolating.iter().zip([Signs::POSITIVE, Signs::NEGATIVE]) {
        let end = algebra.constant(end.clone());
        let gap = algebra.subtract(candidate, end)?;
        if algebra.constant_signs(gap)? != wanted {
            return Ok(false);
        }
    }
    let value = algebra.put(root.function, &[(root.var, candidate)])?;
    follows_from_roots(algebra, value, Relating::No)
}

/// Whether to ask if one root is another in disguise, or its mirror image.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relating {
    No,
    Yes,
}

/// Whether the equations of the isolated roots in a canonical number make it 0.
fn follows_from_roots(algebra: &mut Algebra, id: Id, how: Relating) -> Outcome<bool> {
    let leaves =
        algebra.find_all(id, Features::ISOLATED, |part| algebra.node(part) == Node::Isolated);
    let Some(root) = leaves.last().and_then(|&leaf| algebra.isolated(leaf)).cloned() else {
        return Ok(
            is_zero(algebra, &Context::default().needing(id, Need::Value), id)? == Truth::Yes
        );
    };
    let (leaf, others) = (leaves[leaves.len() - 1], &leaves[..leaves.len() - 1]);
    let formula = algebra.put(id, &[(leaf, root.var)])?;
    if vanishes_with(algebra, formula, &[root.function])? {
        return Ok(true);
    }
    // The equation gives its first term by the others, wherever that stands.
    let first = algebra.terms(root.function)[0];
    let (kernel, rest) =
        (algebra.with_coefficient(first, Number::ONE), algebra.subtract(first, root.function)?);
    let rest = algebra.scale(rest, &algebra.coefficient(first).recip())?;
    let reduced = algebra.put(formula, &[(kernel, rest)])?;
    let reduced = algebra.rewrite_up(reduced, Algebra::expand)?;
    if is_zero(algebra, &Context::default(), reduced)? == Truth::Yes {
        return Ok(true);
    } else if how == Relating::No {
        return Ok(false);
    }
    let mut candidates: Ids =
        others.iter().flat_map(|&other| [other, algebra.negate(other)]).collect();
    if let Some(coefficients) = algebra.linear(formula, root.var)? {
        candidates.extend(defined(algebra.fill("-u/v", &coefficients))?);
    }
    for candidate in candidates {
        if is_the_root(algebra, &root, candidate)? {
            let simpler = algebra.put(id, &[(leaf, candidate)])?;
            return follows_from_roots(algebra, simpler, how);
        }
    }
    Ok(false)
}

/// Bounds on the bits of two algebraic integers, and of all their conjugates, whose quotient a
/// number is (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).
#[derive(Clone, Copy)]
struct Measure {
    top: u64,
    bottom: u64,
}

impl Measure {
    const ONE: Measure = Measure { top: 0, bottom: 0 };

    fn times(self, other: Measure) -> Measure {
        Measure { top: self.top + other.top, bottom: self.bottom + other.bottom }
    }

    fn plus(self, other: Measure) -> Measure {
        let top = (self.top + other.bottom).max(other.top + self.bottom) + 1;
        Measure { top, bottom: self.bottom + other.bottom }
    }
}

/// The height and the degree of a root of a polynomial with rational coefficients.
fn height_of_root(algebra: &mut Algebra, root: &IsolatedRoot) -> Outcome<Option<(Measure, u64)>> {
    if algebra.kernels(root.function)[..] != [root.var] || algebra.has_denominator(root.function) {
        return Ok(None);
    }
    let ring = Ring::over(algebra, Roots::Kept, &[root.function])?;
    if ring.kernels(algebra)?[..] != [root.var] {
        return Ok(None);
    }
    let poly = ring.poly(algebra, root.function)?.primitive();
    let bits = poly.terms().iter().map(|term| term.coefficient.bits()).max().unwrap_or(0);
    Ok(Some((Measure { top: bits + 1, bottom: bits }, poly.degree(0) as u64)))
}

/// An algebraic number that is not 0 is at least 2 to minus this power in size.
fn separation(algebra: &mut Algebra, id: Id) -> Outcome<Option<u64>> {
    /// Beyond this many bits, a proof would take too long.
    const MOST_BITS: u64 = 1 << 15;
    let (mut heights, mut degree) = (FxHashMap::<Id, Measure>::default(), 1u64);
    for part in algebra.post_order(&[id]) {
        let inner = algebra.args(part).iter().map(|child| heights[child]);
        let (height, index) = match algebra.node(part) {
            Node::Number => {
                let value = algebra.coefficient(part);
                (Measure { top: value.numerator().bits(), bottom: value.denominator().bits() }, 1)
            }
            Node::Sum => (inner.reduce(Measure::plus).unwrap_or(Measure::ONE), 1),
            Node::Product => (inner.fold(Measure::ONE, Measure::times), 1),
            Node::Call(Func::Abs, operand) => (heights[&operand], 1),
            Node::Pow(base, exponent)
                if let Some(power) = algebra.number(exponent)
                    && let Some(count @ -4096..=4096) = power.numerator().to_i64()
                    && let Some(index @ ..=4096) = power.denominator().to_i64() =>
            {
                let (Measure { top, bottom }, index) = (heights[&base], index as u64);
                let top = (top + (index - 1) * bottom).div_ceil(index);
                let [top, bottom] = if count < 0 { [bottom, top] } else { [top, bottom] };
                (
                    Measure {
                        top: top * count.unsigned_abs(),
                        bottom: bottom * count.unsigned_abs(),
                    },
                    index,
                )
            }
            Node::Isolated
                if let Some(root) = algebra.isolated(part).cloned()
                    && let Some(found) = height_of_root(algebra, &root)? =>
            {
                found
            }
            _ => return Ok(None),
        };
        degree = degree.saturating_mul(index);
        if height.top.max(height.bottom).max(degree) > MOST_BITS {
            return Ok(None);
        }
        heights.insert(part, height);
    }
    let Measure { top, bottom } = heights[&id];
    Ok(Some((degree - 1) * top + bottom).filter(|&bits| bits <= MOST_BITS))
}

/// The sign of an algebraic number, from a ball too small to hold any other of its kind.
fn algebraic_sign(algebra: &mut Algebra, id: Id) -> Outcome<Option<Sign>> {
    let Some(bits) = separation(algebra, id)? else { return Ok(None) };
    let sign = settle(&algebra.meter, bits as usize, Effort::Usual, |precision| {
        let ball = ball_at(algebra, id, &[], precision)?;
        ball.sign().or((ball.top() < -(bits as i64)).then_some(Sign::Zero)).ok_or(NoValue::Unsure)
    })?;
    Ok(sign.ok())
}

/// The signs that a canonical number may have: one, unless it cannot be told from 0, or none if it
/// has no value.
pub fn exact_signs(algebra: &mut Algebra, id: Id) -> Outcome<Signs> {
    if let Some(value) = algebra.number(id) {
        return Ok(value.sign().into());
    }
    let quick = signs_of(algebra, id, &[], Effort::Quick)?;
    if quick.certain().is_some() || quick.is_empty() {
        return Ok(quick);
    }
    let proved =
        algebra.attempt(4 * BUDGET, |algebra| follows_from_roots(algebra, id, Relating::Yes))?;
    if proved == Some(true) || angles_cancel(algebra, id)? {
        return Ok(Signs::ZERO);
    }
    match optional(algebraic_sign(algebra, id))?.flatten() {
        Some(sign) => Ok(sign.into()),
        None => signs_of(algebra, id, &[], Effort::Usual),
    }
}

/// Whether multiples of pi and of the arctangents of fractions add up to 0. Some multiple of their
/// sum is the angle of a product of complex numbers: if that is real, the sum is 0 or not small.
fn angles_cancel(algebra: &mut Algebra, sum: Id) -> Outcome<bool> {
    const MOST_TURNS: i64 = 2000;
    let terms = algebra.terms(sum);
    let unit = terms.iter().fold(Number::ZERO, |all, &term| all.gcd(algebra.coefficient(term)));
    let scale = unit.denominator();
    let (mut real, mut imaginary) = (Number::ONE, Number::ZERO);
    for term in terms {
        let count =
            (algebra.coefficient(term) * &scale).to_i64().filter(|count| count.abs() < MOST_TURNS);
        let (tangent, count) = match (algebra.factors(&term), count) {
            ([Id::PI], _) => continue,
            (&[only], Some(count))
                if let Node::Call(Func::Atan, operand) = algebra.node(only)
                    && let Some(tangent) = algebra.number(operand) =>
            {
                (tangent * &count.signum().into(), count.abs())
            }
            _ => return Ok(false),
        };
        for _ in 0..count {
            algebra.meter.spend(real.work())?;
            (real, imaginary) =
                (&real - &(&imaginary * &tangent), &imaginary + &(&real * &tangent));
        }
    }
    let scaled = algebra.scale(sum, &scale)?;
    Ok(imaginary.is_zero() && enclosure(algebra, scaled).magnitude().high < 1.0)
}

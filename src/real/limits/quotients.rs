//! Methods for a contest between two parts: leading powers, and L'Hôpital's rule.

use super::forms::{Form, Size, Way, Workings};
use super::{Approach, book, is_infinite, power_series};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::simplest;
use crate::calculus::derivative::slope_of;
use crate::calculus::steps::WrittenTerm;
use crate::calculus::steps::book::SAME_EXPONENT;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Side};
use crate::kernel::number::{NegativeBase, Number, Sign};
use crate::language::notation::Prose;

/// A canonical expression as a power of the variable times the rest.
struct Scaled {
    power: Number,
    rest: Id,
}

impl Workings<'_> {
    /// Takes the highest power of the variable out of an algebraic expression, roots included.
    fn scaled(&mut self, id: Id) -> Outcome<Option<Scaled>> {
        let var = self.approach.var;
        let mut parts = Vec::new();
        if matches!(self.algebra.node(id), Node::Sum | Node::Product) {
            for part in self.algebra.parts(id) {
                let Some(scaled) = self.scaled(part)? else { return Ok(None) };
                parts.push(scaled);
            }
        }
        Ok(match self.algebra.node(id) {
            _ if id == var => Some(Scaled { power: Number::ONE, rest: Id::ONE }),
            _ if !self.varies(id) => Some(Scaled { power: Number::ZERO, rest: id }),
            Node::Sum => {
                let power =
                    parts.iter().map(|part| part.power.clone()).max().unwrap_or(Number::ZERO);
                let mut terms = Ids::new();
                for part in &parts {
                    let lowered = self.algebra.raise_to(var, &part.power - &power)?;
                    terms.push(self.algebra.multiply(&[lowered, part.rest])?);
                }
                Some(Scaled { power, rest: self.algebra.add(&terms)? })
            }
            Node::Product => {
                let power = parts.iter().fold(Number::ZERO, |all, part| &all + &part.power);
                let rests: Ids = parts.iter().map(|part| part.rest).collect();
                Some(Scaled { power, rest: self.algebra.multiply(&rests)? })
            }
            Node::Pow(base, exponent)
                if let Some(count) = self.algebra.number(exponent).cloned() =>
            {
                let Some(inner) = self.scaled(base)? else { return Ok(None) };
                let (power, mut rest) =
                    (&inner.power * &count, self.algebra.raise(inner.rest, exponent)?);
                // Far to the left, `sqrt(x^2)` is `-x`.
                if is_infinite(self.algebra, self.approach.point) == Some(Sign::Negative)
                    && count.has_even_denominator()
                {
                    match NegativeBase::under(&power) {
                        NegativeBase::Undefined => return Ok(None),
                        NegativeBase::KeepsSign => rest = self.algebra.negate(rest),
                        NegativeBase::LosesSign => {}
                    }
                }
                Some(Scaled { power, rest })
            }
            Node::Call(Func::Sin | Func::Cos | Func::Atan, _) => {
                Some(Scaled { power: Number::ZERO, rest: id })
            }
            _ => None,
        })
    }

    /// A written term's top and bottom, as they stand.
    pub(super) fn as_written(&mut self, body: Id) -> [Id; 2] {
        let term = WrittenTerm::read(self.algebra, body);
        let (below, above): (Vec<_>, Vec<_>) =
            term.factors.iter().partition(|factor| factor.is_below);
        let top = WrittenTerm { number: term.number.numerator(), factors: above };
        let bottom =
            WrittenTerm { number: term.number.denominator().recip(), factors: below }.inverted();
        [top, bottom].map(|side| side.write(self.algebra, false))
    }

    /// A written quotient whose terms are plain, or are waves that something small squeezes.
    fn settled_quotient(&mut self, step: Step, quotient: Id, turns: usize) -> Way {
        let hard = self.hard_parts(quotient)?;
        for &part in &hard {
            if part == quotient || self.size(part)? != Size::Vanishing {
                return Ok(None);
            }
        }
        self.then(vec![step], turns)
    }

    pub(super) fn by_leading_power(&mut self, body: Id, turns: usize) -> Way {
        let [top, bottom] = self.as_written(body);
        if !self.is_at_infinity() || !self.varies(bottom) {
            return Ok(None);
        }
        let [top, bottom] = [self.algebra.tidy(top)?, self.algebra.tidy(bottom)?];
        let (divisor, sides, name) = match (self.scaled(top)?, self.scaled(bottom)?) {
            (Some(above), Some(below)) => {
                let left = self.algebra.raise_to(self.approach.var, &above.power - &below.power)?;
                // What is left of the power goes back in, unless that would make a new contest.
                let top = match above.power <= below.power {
                    true => self.algebra.distribute(left, &self.algebra.terms(above.rest))?,
                    false => self.algebra.multiply(&[left, above.rest])?,
                };
                (self.algebra.raise_to(self.approach.var, below.power)?, [top, below.rest], None)
            }
            _ => {
                let Some(leading) = self.leading_term(bottom)? else { return Ok(None) };
                let scale = self.algebra.invert(leading)?;
                let [top, bottom] = [top, bottom]
                    .map(|side| self.algebra.distribute(scale, &self.algebra.terms(side)));
                (leading, [top?, bottom?], Some("divide by the leading term"))
            }
        };
        let [divisor, top, bottom] =
            [divisor, sides[0], sides[1]].map(|part| self.algebra.written(part));
        let quotient = if bottom == Id::ONE { top } else { self.algebra.div(top, bottom) };
        let mut step =
            self.step(&book::LEADING_POWER, quotient).about(Prose::new("{}", &[divisor]));
        step.name = name.map_or(step.name, str::to_owned);
        let opening = self.out_of_roots(body)?;
        Ok(self
            .settled_quotient(step, quotient, turns)?
            .map(|steps| opening.into_iter().chain(steps).collect()))
    }

    /// The step that takes the highest power out of each square root, which shows the sign that it has.
    fn out_of_roots(&mut self, body: Id) -> Outcome<Option<Step>> {
        let (mut pairs, mut reason, var) = (Vec::new(), Prose::default(), self.approach.var);
        let is_left = is_infinite(self.algebra, self.approach.point) == Some(Sign::Negative);
        for root in self.algebra.post_order(&[body]) {
            let Node::Call(Func::Sqrt, under) = self.algebra.node(root) else { continue };
            let canonical = self.algebra.tidy(under)?;
            let Some(Scaled { power, rest }) = self
                .scaled(canonical)?
                .filter(|inside| inside.power.has_even_numerator() && inside.power.is_positive())
            else {
                continue;
            };
            let half = &power * &Number::HALF;
            let (square, mut outside) =
                (self.algebra.raise_to(var, power)?, self.algebra.raise_to(var, half.clone())?);
            if is_left && !half.has_even_numerator() {
                outside = self.algebra.negate(outside);
            }
            let [square, outside, rest] =
                [square, outside, rest].map(|part| self.algebra.written(part));
            pairs.push((root, self.algebra.instantiate("u*sqrt(v)", &[outside, rest])));
            let whole = self.algebra.call(Func::Sqrt, square);
            reason = Prose::new(
                if is_left { "{} = {}, as {} < 0" } else { "{} = {}, as {} > 0" },
                &[whole, outside, var],
            );
        }
        let line = self.algebra.substitute(body, &pairs);
        Ok((line != body).then(|| self.step(&book::OUT_OF_ROOT, line).about(reason)))
    }

    /// The term of a canonical sum beside which all the others vanish, without its number.
    fn leading_term(&mut self, sum: Id) -> Outcome<Option<Id>> {
        if !self.algebra.is_sum(sum) {
            return Ok(None);
        }
        for term in self.algebra.terms(sum) {
            let ratio = self.algebra.divide(sum, term)?;
            if self.varies(term) && self.value(ratio)? == Some(Id::ONE) {
                return Ok(Some(self.algebra.with_coefficient(term, Number::ONE)));
            }
        }
        Ok(None)
    }

    /// Exponentials with different bases as one, as `3^x/2^(2*x)` is `(3/4)^x`.
    pub(super) fn by_same_exponent(&mut self, body: Id, turns: usize) -> Way {
        let (canonical, var) = (self.algebra.tidy(body)?, self.approach.var);
        let (mut bases, mut powers) = (Ids::new(), Ids::new());
        for (base, exponent) in self.algebra.powers(canonical) {
            if !self.varies(base)
                && let Some([_, slope]) = self.algebra.linear(exponent, var)?
            {
                bases.push(self.algebra.raise(base, slope)?);
                powers.push(self.algebra.fill("u^(v*w)", &[base, slope, var])?);
            }
        }
        let taken = self.algebra.multiply(&powers)?;
        let rest = self.algebra.divide(canonical, taken)?;
        if bases.len() < 2 || self.varies(rest) {
            return Ok(None);
        }
        let base = self.algebra.multiply(&bases)?;
        let [rest, base] = [rest, base].map(|part| self.algebra.written(part));
        let power = self.algebra.pow(base, var);
        let joined = if rest == Id::ONE { power } else { self.algebra.product(&[rest, power]) };
        let step = self.step(&SAME_EXPONENT, joined);
        self.then(vec![step], turns)
    }

    pub(super) fn by_leading_term(&mut self, body: Id, turns: usize) -> Way {
        let canonical = self.algebra.tidy(body)?;
        let Some(leading) = self.leading_term(canonical)? else { return Ok(None) };
        let scale = self.algebra.invert(leading)?;
        let rest = self.algebra.distribute(scale, &self.algebra.terms(canonical))?;
        let factors = [leading, rest].map(|part| self.algebra.written(part));
        let product = self.algebra.product(&factors);
        let step = self.step(&book::LEADING_TERM, product);
        self.then(vec![step], turns)
    }

    /// The quotients that a contest can be written as: as it stands, then with what grows above,
    /// then with what vanishes above.
    fn quotients(&mut self, body: Id) -> Outcome<Vec<[Id; 2]>> {
        let mut found = vec![self.as_written(body)];
        for moved in [Size::Vanishing, Size::Unbounded] {
            let mut below = Ids::new();
            for (node, is_below) in self.factors(body) {
                if self.effect((node, is_below))? == moved {
                    let tidied = self.algebra.tidy(node)?;
                    below.push(if is_below { tidied } else { self.algebra.invert(tidied)? });
                }
            }
            let bottom = self.algebra.multiply(&below)?;
            let top = self.algebra.fill("u*v", &[body, bottom])?;
            // A logarithm below the bar only gets worse when it is differentiated.
            if !self.algebra.has(bottom, Features::LOGARITHM)
                || self.algebra.has(top, Features::LOGARITHM)
            {
                found.push([top, bottom].map(|part| self.algebra.written(part)));
            }
        }
        Ok(found)
    }

    /// A power against an exponential, where the turns of the rule are too many to write.
    fn by_many_turns(&mut self, body: Id) -> Way {
        let (canonical, var) = (self.algebra.tidy(body)?, self.approach.var);
        let mut powers = self.algebra.powers(canonical);
        powers.retain(|&mut (base, exponent)| self.varies(base) || self.varies(exponent));
        powers.sort_by_key(|power| power.0 != var);
        let [(letter, degree), (base, exponent)] = powers[..] else { return Ok(None) };
        let is_few = self.algebra.number(degree).is_some_and(|count| count.abs() < 7.into());
        if letter != var
            || is_few
            || self.varies(degree)
            || self.varies(base)
            || !self.is_at_infinity()
            || self.algebra.linear(exponent, var)?.is_none()
        {
            return Ok(None);
        }
        let growth = self.algebra.raise(base, exponent)?;
        let growth = self.algebra.written(growth);
        let words = Prose::new(
            "While the power of {} works against {}, the form is ∞/∞. Each turn of L'Hôpital's rule lowers that power by 1, and leaves the exponential as it is but for a constant.",
            &[var, growth],
        );
        let turns = Step::remark("the form", Line::Words(words)).seeking(body);
        let about = Prose::new("once the power is 0 or less, {} alone decides", &[growth]);
        Ok(self.last_step(&book::LHOPITAL, body, about)?.map(|last| [vec![turns], last].concat()))
    }

    /// A written part in canonical form with each logarithm of a product as a sum, if it has one.
    /// That keeps the derivative, whatever the signs of the factors.
    fn logarithms_apart(&mut self, part: Id) -> Outcome<Option<Id>> {
        let canonical = self.algebra.tidy(part)?;
        let [(logarithm, Id::ONE)] = self.algebra.powers(canonical)[..] else { return Ok(None) };
        let Node::Call(Func::Ln, operand) = self.algebra.node(logarithm) else { return Ok(None) };
        let mut terms = Ids::new();
        for (base, exponent) in self.algebra.powers(operand) {
            if !self.algebra.is_integer(exponent) {
                return Ok(None);
            } else if self.varies(base) {
                terms.push(self.algebra.fill("v*ln(u)", &[base, exponent])?);
            }
        }
        if terms.len() < 2 {
            return Ok(None);
        }
        let number = self.algebra.divide(canonical, logarithm)?;
        self.algebra.distribute(number, &terms).map(Some)
    }

    pub(super) fn by_lhopital(&mut self, body: Id, turns: usize) -> Way {
        if self.may_differentiate
            && let Some(steps) = self.by_many_turns(body)?
        {
            return Ok(Some(steps));
        }
        if !self.may_differentiate || turns == 0 || self.form(body)? != Form::Contest {
            return Ok(None);
        }
        for (place, [top, bottom]) in self.quotients(body)?.into_iter().enumerate() {
            let form = match (self.size(top)?, self.size(bottom)?) {
                (Size::Vanishing, Size::Vanishing) => "0/0",
                (Size::Unbounded, Size::Unbounded) => "∞/∞",
                _ => continue,
            };
            let mut slopes = [top, bottom];
            for slope in &mut slopes {
                let apart = self.logarithms_apart(*slope)?;
                let raw = slope_of(self.algebra, apart.unwrap_or(*slope), self.approach.var)?;
                let simple = simplest(
                    self.algebra,
                    &self.context.needing(*slope, Need::Slope(self.approach.var)),
                    raw,
                )?;
                // An identity that saves little would be a leap.
                let is_near = self.algebra.has(raw, Features::TRIG)
                    && self.algebra.size(raw) <= self.algebra.size(simple) + 10
                    && self.algebra.is_sum(simple);
                let is_plain = apart.is_some() || self.algebra.is_expanded_polynomial(raw);
                *slope = self.present(if is_near || is_plain { raw } else { simple });
            }
            let quotient = if slopes[1] == Id::ONE {
                slopes[0]
            } else {
                self.algebra.div(slopes[0], slopes[1])
            };
            // The rule needs the second limit to exist, and its bottom to keep clear of 0.
            let sign = self.algebra.instantiate("sign(u)^2", &[slopes[1]]);
            let value = self.value(body)?;
            if value.is_none()
                || self.value(sign)? != Some(Id::ONE)
                || self.value(quotient)? != value
            {
                continue;
            }
            let mut steps = Vec::new();
            if place > 0 {
                let rewritten = self.algebra.div(top, bottom);
                steps
                    .push(self.step(&book::AS_QUOTIENT, rewritten).about("the form is 0·∞".into()));
            }
            steps.push(
                self.step(&book::LHOPITAL, quotient).about(format!("the form is {form}").into()),
            );
            let canonical = self.algebra.tidy(quotient)?;
            let fraction = self.algebra.together(canonical)?;
            let simpler = self.present(fraction);
            let is_stacked = slopes[1] != Id::ONE
                && slopes.iter().any(|&slope| self.algebra.has(slope, Features::DIVISION));
            let is_shorter = self.algebra.size(simpler) + 2 < self.algebra.size(quotient);
            if simpler != quotient && (is_stacked || is_shorter) && !self.is_plain(quotient)? {
                steps.push(
                    Step::remark(
                        if is_stacked { "clear the inner fractions" } else { "simplify" },
                        Line::Continues(self.approach.of(self.algebra, simpler)),
                    )
                    .seeking(simpler),
                );
            }
            let next = steps.last().and_then(|last| last.result).unwrap_or(quotient);
            // A quotient that swells is not getting any easier.
            if self.algebra.size(next) <= 3 * self.algebra.size(body) {
                let before = std::mem::replace(&mut self.has_differentiated, true);
                let finished = self.then(steps, turns);
                self.has_differentiated = before;
                if let Some(steps) = finished? {
                    return Ok(Some(steps));
                }
            }
        }
        Ok(None)
    }
}

/// The first term of the series of the top and of the bottom, in words, where they have one.
pub fn leading_terms(algebra: &mut Algebra, body: Id, approach: Approach) -> Outcome<Prose> {
    const HIGHEST_POWER: usize = 12;
    let approach = approach.on_side(approach.sides(algebra)[approach.sides(algebra).len() - 1]);
    let distance = match (is_infinite(algebra, approach.point), approach.side) {
        (Some(Sign::Positive), _) => "1/u",
        (Some(_), _) => "-1/u",
        (None, Side::Left) => "v - u",
        (None, _) => "u - v",
    };
    let distance = algebra.fill(distance, &[approach.var, approach.point])?;
    let Node::Div(top, bottom) = algebra.node(body) else { return Ok(Prose::default()) };
    let mut firsts = Ids::new();
    for side in [top, bottom] {
        let series = algebra.attempt(100_000, |algebra| {
            power_series(algebra, &Context::default(), side, approach, HIGHEST_POWER)
        })?;
        let Some((power, coefficient)) =
            series.flatten().and_then(|terms| terms.into_iter().next())
        else {
            return Ok(Prose::default());
        };
        let power = algebra.raise_to(distance, power)?;
        let term = algebra.multiply(&[coefficient, power])?;
        firsts.push(algebra.written(term));
    }
    Ok(Prose::new("the top starts with {} and the bottom with {}", &firsts))
}

//! The derivative from its definition. No derivative rule is used, nor anything that rests on one.

use super::{Approach, Tending, book, explain_limit, limit};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::roots::as_root;
use crate::algebra::laws::{logarithms, trig};
use crate::algebra::rules::{Derivation, Line, Step, end_at};
use crate::algebra::simplify::simplified;
use crate::calculus::steps::steps_between;
use crate::kernel::expr::{Features, Func, Id, Ids, Kind, Node, Outcome, Side, defined};
use crate::kernel::number::Number;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;

/// A quotient that has a limit as the step shrinks, and a symbol that stands in for it.
struct Increment {
    symbol: Id,
    written: Id,
    limit: Id,
}

/// Writes each kernel at `x + h` as its value at `x` plus a multiple of `h`, so that `h` cancels.
struct Increments<'a> {
    algebra: &'a mut Algebra,
    var: Id,
    step: Id,
    ratios: Vec<Increment>,
    /// Each kernel at `x + h`, and what a law makes of it.
    opened: Vec<(Id, Id)>,
    laws: Vec<&'static str>,
    standards: Vec<&'static str>,
}

impl Increments<'_> {
    fn law(&mut self, name: &'static str, standard: Option<&'static str>) {
        self.laws.extend((!self.laws.contains(&name)).then_some(name));
        self.standards.extend(standard.filter(|found| !self.standards.contains(found)));
    }

    /// An expression with the quotients in place of their symbols.
    fn shown(&mut self, canonical: Id) -> Id {
        let written = self.algebra.written(canonical);
        let pairs: Vec<_> = self.ratios.iter().map(|ratio| (ratio.symbol, ratio.written)).collect();
        self.algebra.substitute(written, &pairs)
    }

    fn ratio(&mut self, formula: &'static str, values: &[Id], limit: Id) -> Id {
        let values: Ids = values.iter().map(|&value| self.shown(value)).collect();
        let written = self.algebra.instantiate(formula, &values);
        let symbol = self.algebra.dummy(&format!("ratio{}", self.ratios.len()));
        self.ratios.push(Increment { symbol, written, limit });
        symbol
    }

    fn shifted(&mut self, id: Id) -> Outcome<Id> {
        let moved = self.algebra.add(&[self.var, self.step])?;
        self.algebra.put(id, &[(self.var, moved)])
    }

    /// A canonical expression at `x + h`, unless it has a function that is not covered.
    fn at_next(&mut self, id: Id) -> Outcome<Option<Id>> {
        let mut pairs = Vec::new();
        for kernel in self.algebra.kernels(id) {
            if self.algebra.contains(kernel, self.var) {
                let Some(next) = self.kernel(kernel)? else { return Ok(None) };
                pairs.push((kernel, next));
            }
        }
        let replace = &mut |_: &mut Algebra, kernel| {
            Ok(pairs.iter().find(|pair| pair.0 == kernel).map_or(kernel, |pair| pair.1))
        };
        self.algebra.map_kernels(id, replace).map(Some)
    }

    /// How much an inner expression changes.
    fn change(&mut self, inner: Id) -> Outcome<Option<Id>> {
        let Some(next) = self.at_next(inner)? else { return Ok(None) };
        let change = self.algebra.subtract(next, inner)?;
        self.algebra.together(change).map(Some)
    }

    fn kernel(&mut self, kernel: Id) -> Outcome<Option<Id>> {
        let plain = trig::in_sines_and_cosines(self.algebra, kernel)?;
        let plain = logarithms::natural(self.algebra, plain)?;
        let (inner, func) = match self.algebra.node(kernel) {
            Node::Var => return self.shifted(kernel).map(Some),
            _ if plain != kernel => return self.at_next(plain),
            Node::Call(func @ (Func::Sin | Func::Cos | Func::Ln | Func::Abs), inner) => {
                (inner, func)
            }
            Node::Pow(base, exponent) if !self.algebra.contains(base, self.var) => {
                (self.algebra.fill("v*ln(u)", &[base, exponent])?, Func::Exp)
            }
            _ => return self.root(kernel),
        };
        let Some(change) = self.change(inner)? else { return Ok(None) };
        let (opened, next) = match func {
            Func::Sin | Func::Cos => {
                self.law("angle sum", Some("sin(u)/u tends to 1, (cos(u) - 1)/u to 0"));
                let ratios = [
                    self.ratio("(cos(u) - 1)/u", &[change], Id::ZERO),
                    self.ratio("sin(u)/u", &[change], Id::ONE),
                ];
                let [opened, next] = match func {
                    Func::Sin => ["sin(u)*cos(v) + cos(u)*sin(v)", "sin(u)*(1 + v*w) + cos(u)*v*z"],
                    _ => ["cos(u)*cos(v) - sin(u)*sin(v)", "cos(u)*(1 + v*w) - sin(u)*v*z"],
                };
                (
                    Some((opened, inner)),
                    self.algebra.fill(next, &[inner, change, ratios[0], ratios[1]])?,
                )
            }
            Func::Exp => {
                self.law("product of powers", Some("(e^u - 1)/u tends to 1"));
                let ratio = self.ratio("(e^u - 1)/u", &[change], Id::ONE);
                (
                    Some(("u*e^v", kernel)),
                    self.algebra.fill("u*(1 + v*w)", &[kernel, change, ratio])?,
                )
            }
            Func::Ln => {
                self.law("logarithm of a product", Some("ln(1 + u)/u tends to 1"));
                let relative = self.algebra.divide(change, inner)?;
                let ratio = self.ratio("ln(1 + u)/u", &[relative], Id::ONE);
                (
                    Some(("ln(u) + ln(1 + v/u)", inner)),
                    self.algebra.fill("u + v*w", &[kernel, relative, ratio])?,
                )
            }
            _ => {
                self.law("multiply by the conjugate", None);
                let moved = self.shifted(kernel)?;
                (
                    None,
                    self.algebra
                        .fill("u + v*(2*w + v)/(z + u)", &[kernel, change, inner, moved])?,
                )
            }
        };
        if let Some((formula, first)) = opened {
            let values = [first, change].map(|part| self.shown(part));
            self.opened.push((kernel, self.algebra.instantiate(formula, &values)));
        }
        Ok(Some(next))
    }

    /// `a - b` is `(a^n - b^n)/(a^(n - 1) + ... + b^(n - 1))`, where `a` and `b` are the two roots.
    fn root(&mut self, kernel: Id) -> Outcome<Option<Id>> {
        const HIGHEST_INDEX: i64 = 5;
        let Some((base, power)) = as_root(self.algebra, kernel) else { return Ok(None) };
        let (Some(index @ ..=HIGHEST_INDEX), Some(change)) =
            (power.denominator().to_i64(), self.change(base)?)
        else {
            return Ok(None);
        };
        self.law("multiply by the conjugate", None);
        let here = self.algebra.raise_to(base, Number::ratio(1, index))?;
        let there = self.shifted(here)?;
        let mut terms = Ids::new();
        for lower in 0..index {
            let values =
                [there, self.algebra.integer(lower), here, self.algebra.integer(index - 1 - lower)];
            terms.push(self.algebra.fill("u^v*w^z", &values)?);
        }
        let values =
            [here, change, self.algebra.add(&terms)?, self.algebra.constant(power.numerator())];
        self.algebra.fill("(u + v/w)^z", &values).map(Some)
    }
}

/// The steps after the difference quotient, by increments, and the written value they reach.
fn by_increments(
    algebra: &mut Algebra,
    source: Id,
    var: Id,
    approach: Approach,
) -> Outcome<Option<(Vec<Step>, Id)>> {
    let (canonical, step) = (algebra.tidy(source)?, approach.var);
    let (ratios, opened, laws, standards) = Default::default();
    let mut increments = Increments { algebra, var, step, ratios, opened, laws, standards };
    let Some(change) = increments.change(canonical)? else { return Ok(None) };
    let cancelled = increments.algebra.fill("u/v", &[change, step])?;
    let mut cancelled = increments.algebra.together(cancelled)?;
    if !increments.ratios.is_empty() && !increments.algebra.has_denominator(cancelled) {
        cancelled = increments.algebra.expand(cancelled)?;
    }
    let gathered = increments.shown(cancelled);
    let Increments { algebra, ratios, opened, laws, standards, .. } = increments;
    let mut ends: Vec<(Id, Id)> = ratios.iter().map(|ratio| (ratio.symbol, ratio.limit)).collect();
    ends.push((step, Id::ZERO));
    let Some(value) = defined(algebra.put(cancelled, &ends))? else { return Ok(None) };
    let under_limit = |algebra: &mut Algebra, name: &str, body| {
        Step::remark(name, Line::Continues(approach.of(algebra, body))).seeking(body)
    };
    let mut steps = Vec::new();
    let mut name = format!("{}, and cancel {}", laws.join(", "), algebra.name(step));
    if !opened.is_empty() {
        let written = algebra.written(canonical);
        let mut pairs: Vec<(Id, Id)> =
            opened.iter().map(|&(kernel, series)| (algebra.written(kernel), series)).collect();
        pairs.push((var, algebra.sum(&[var, step])));
        let next = algebra.substitute(written, &pairs);
        let quotient = algebra.instantiate("(u - v)/w", &[next, written, step]);
        if pairs.iter().all(|&(kernel, _)| algebra.any(written, |part| part == kernel)) {
            steps.push(under_limit(algebra, &laws.join(", "), quotient));
            name = "make the standard limits appear".to_owned();
        }
    }
    steps.push(under_limit(algebra, &name, gathered));
    let value = algebra.written(value);
    let rule = if standards.is_empty() { &book::CONTINUITY } else { &book::STANDARD };
    steps.push(Step::new(rule, value).about(Prose::from(standards.join(", "))));
    Ok(Some((steps, value)))
}

/// The limit of the difference quotient, at a canonical point or at the variable itself, with its
/// steps.
pub fn difference_quotient(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    var: Id,
    point: Option<Id>,
) -> Done<(Tending, Vec<Derivation>)> {
    let step = algebra.free_name(&["h", "k", "t", "delta"], &[source, var]).unwrap_or("step");
    let step = algebra.variable(step);
    let approach = Approach { var: step, point: Id::ZERO, side: Side::Both };
    let place = point.map_or(var, |point| algebra.written(point));
    let moved = if place == Id::ZERO { step } else { algebra.sum(&[place, step]) };
    let (next, mut here) =
        (algebra.substitute(source, &[(var, moved)]), algebra.substitute(source, &[(var, place)]));
    if point.is_some() {
        here = simplified(algebra, context, here)?;
    }
    let quotient = if here == Id::ZERO {
        algebra.div(next, step)
    } else {
        algebra.instantiate("(u - v)/w", &[next, here, step])
    };
    let is_algebraic =
        !algebra.has(source, Features::TRIG | Features::LOGARITHM | Features::CHOICES);
    let mut found = None;
    if point.is_some() || is_algebraic {
        let limit = limit(algebra, context, quotient, approach)?;
        let derivations = explain_limit(
            algebra,
            context,
            quotient,
            approach,
            &limit,
            super::Tools::WithoutDerivatives,
        )?;
        found = Some((limit, derivations)).filter(|(_, derivations)| !derivations.is_empty());
    }
    let (mut limit, mut derivations) = match found {
        Some(found) => found,
        None => {
            let Some((mut steps, mut value)) = by_increments(algebra, source, var, approach)?
            else {
                let covered = "polynomials, fractions, roots, abs, sin, cos, exp and ln";
                return refuse(
                    &format!("the definition is worked for {covered}; for {{}}, use `:steps`"),
                    &[source],
                );
            };
            let mut start = quotient;
            if point.is_some() {
                start = algebra.instantiate("(u - v)/w", &[next, here, step]);
                value = algebra.substitute(value, &[(var, place)]);
                for step in &mut steps {
                    if let Line::Continues(line) = step.line {
                        step.line = Line::Continues(algebra.substitute(line, &[(var, place)]));
                    }
                    step.seek_within(&mut |part| algebra.substitute(part, &[(var, place)]));
                }
            }
            let derivation =
                Derivation { steps, ..Derivation::new(approach.of(algebra, start), Some(step)) };
            let value = Some(algebra.tidy(value)?);
            (Tending { value, ..Tending::default() }, vec![derivation])
        }
    };
    // A polynomial's quotient is a polynomial, whatever a series took for granted on the way.
    if !algebra.has(source, Features::DEMANDS) {
        limit.assumed.clear();
    }
    if let (Some(value), [derivation]) = (limit.value, &mut derivations[..])
        && !algebra.has(value, Features::INFINITY)
    {
        let answer = simplified(algebra, context, value)?;
        let last = derivation.latest().unwrap_or(answer);
        derivation.steps.extend(steps_between(algebra, context, last, answer)?);
        end_at(&mut derivation.steps, answer);
        limit.value = Some(algebra.tidy(answer)?);
    }
    // The limit that each derivation starts from is the first thing that the definition gives.
    let asked = algebra.diff(source, var);
    let asked = point.map_or(asked, |_| algebra.build(Kind::At, &[asked, var, place]));
    if let [Derivation { start: start @ Some(_), steps, .. }] = &mut derivations[..]
        && let Some(line) = start.replace(Line::Continues(asked))
    {
        steps.insert(0, Step::by(&book::DEFINITION, line).seeking(quotient));
    }
    Ok((limit, derivations))
}

//! Implicit differentiation. The answer on the curve `F = 0` is `-F_x/F_y`. The steps reach it as a
//! class does, by differentiating both sides.

use super::taylor::through;
use super::{Desk, rewrite, value_at};
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, Level, exact_signs, numeric_content, simplified};
use crate::calculus::derivative::{book, slope_of};
use crate::calculus::steps::{self, Board, derivative_steps, quantity, steps_between};
use crate::kernel::expr::{Fault, Features, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::{Relation, Signs};
use crate::language::notation::{Prose, marked_name};
use crate::language::trouble::{Found, Trouble, refuse};
use crate::real::spot::Assignment;

/// Written sides, in which `y` is a plain variable.
#[derive(Clone, Copy, Debug)]
pub struct ImplicitCurve {
    pub left: Id,
    pub right: Id,
    pub y: Id,
    pub x: Id,
}

impl ImplicitCurve {
    fn zero(self, algebra: &mut Algebra) -> Id {
        let mut terms = algebra.terms(self.left);
        terms.extend((self.right != Id::ZERO).then(|| algebra.neg(self.right)));
        algebra.sum(&terms)
    }

    /// `y` as a quantity that varies with `x`, or one of its derivatives.
    fn rate(self, algebra: &mut Algebra, order: usize) -> Id {
        let name = algebra.name(self.y).to_owned();
        quantity(algebra, &name, self.x, order)
    }
}

/// The steps that take the derivatives pending in a written equation, and the line they end on.
pub(super) fn both_sides(
    algebra: &mut Algebra,
    pending: Id,
    derivation: &mut Derivation,
) -> Outcome<Id> {
    derivation.push(Step::by(&book::BOTH_SIDES, Line::Statement(pending)));
    let (given, typed) = (Context::default(), Typed::default());
    let mut last = pending;
    for mut step in
        derivative_steps(&mut Board::new(algebra, &given, &typed), pending, Level::Full)?
    {
        last = step.result.unwrap_or(last);
        step.within(&mut |line| (Line::Statement(line), line));
        derivation.push(step);
    }
    forget_results(&mut derivation.steps);
    Ok(last)
}

fn forget_results(steps: &mut [Step]) {
    for step in steps {
        step.result = None;
        forget_results(&mut step.details);
    }
}

/// Adds steps from `rate = line` to `rate = goal`. Mere cancelling goes into the last step so far.
pub(super) fn simplify_right_side(
    algebra: &mut Algebra,
    rate: Id,
    line: Id,
    goal: Id,
    derivation: &mut Derivation,
) -> Outcome<()> {
    use steps::book::{ARITHMETIC, CANCEL, COMMON_FACTOR};
    let mut route = steps_between(algebra, &Context::default(), line, goal)?;
    for step in &mut route {
        step.within(&mut |part| (Line::Statement(algebra.equation(rate, part)), part));
    }
    let is_slight = route.iter().all(|step| {
        step.rules.iter().any(|rule| [&ARITHMETIC, &CANCEL, &COMMON_FACTOR].contains(&rule))
    });
    match derivation.steps.last_mut() {
        Some(last) if route.is_empty() || (is_slight && last.name == DIVIDE) => {
            last.details = if route.is_empty() {
                route
            } else {
                [vec![Step { assumes: Vec::new(), ..last.clone() }], route].concat()
            };
            (last.line, last.result) = (Line::Statement(algebra.equation(rate, goal)), Some(goal));
        }
        _ => derivation.steps.extend(route),
    }
    Ok(())
}

const DIVIDE: &str = "divide";

/// Adds the steps that solve a written equation for a rate in which it is linear.
pub(super) fn solve_for_rate(
    algebra: &mut Algebra,
    equation: Id,
    rate: Id,
    answer: Id,
    derivation: &mut Derivation,
) -> Outcome<()> {
    let blank = algebra.dummy("rate");
    let mut sides = [[Id::ZERO; 2]; 2];
    for (side, written) in sides.iter_mut().zip(algebra.parts(equation)) {
        let marked = algebra.put(written, &[(rate, blank)])?;
        *side = [slope_of(algebra, marked, blank)?, algebra.put(marked, &[(blank, Id::ZERO)])?];
    }
    let with_rate = |algebra: &mut Algebra, coefficient: Id| -> Outcome<Id> {
        if algebra.is_sum(coefficient) {
            let bracket = algebra.written(coefficient);
            return Ok(algebra.product(&[bracket, rate]));
        }
        let last = algebra.dummy("last");
        let term = algebra.multiply(&[coefficient, last])?;
        let term = algebra.written(term);
        Ok(algebra.substitute(term, &[(last, rate)]))
    };
    let is_bracketed = |own: Id| {
        algebra.node(own) == Node::Product
            && algebra
                .args(own)
                .iter()
                .any(|&part| algebra.is_sum(part) && algebra.any(part, |inner| inner == rate))
    };
    if algebra.any(equation, is_bracketed) {
        let mut opened = Ids::new();
        for [coefficient, rest] in sides {
            let rest = algebra.written(rest);
            let mut terms = algebra.terms(rest);
            for term in algebra.terms(coefficient) {
                terms.push(with_rate(algebra, term)?);
            }
            terms.retain(|own| *own != Id::ZERO);
            opened.push(algebra.sum(&terms));
        }
        derivation.push(Step::by(
            &steps::book::MULTIPLY_OUT,
            Line::Statement(algebra.equation(opened[0], opened[1])),
        ));
    }
    let (mut coefficient, mut rest) =
        (algebra.subtract(sides[0][0], sides[1][0])?, algebra.subtract(sides[1][1], sides[0][1])?);
    if algebra.terms(coefficient).iter().all(|&term| algebra.coefficient(term).is_negative()) {
        (coefficient, rest) = (algebra.negate(coefficient), algebra.negate(rest));
    }
    let (left, top, bottom) =
        (with_rate(algebra, coefficient)?, algebra.written(rest), algebra.written(coefficient));
    let name = format!("collect {}", marked_name(algebra, rate));
    derivation.push(Step::remark(&name, Line::Statement(algebra.equation(left, top))));
    if coefficient == Id::ONE {
        return simplify_right_side(algebra, rate, top, answer, derivation);
    }
    let quotient = algebra.div(top, bottom);
    let mut divided =
        Step::remark(DIVIDE, Line::Statement(algebra.equation(rate, quotient))).seeking(quotient);
    if Context::default().signs(algebra, coefficient)?.contains(Signs::ZERO) {
        let content = numeric_content(algebra, coefficient);
        let subject = algebra.scale(coefficient, &content.recip())?;
        divided
            .assumes
            .push(Condition { subject, relation: Relation::NotEqual }.statement(algebra)?);
    }
    derivation.push(divided);
    simplify_right_side(algebra, rate, quotient, answer, derivation)
}

/// Gives the steps that have no expression for what is sought the pending one.
fn still_seeking(steps: &mut [Step], pending: Id) {
    for step in steps {
        step.result = step.result.or(Some(pending));
        still_seeking(&mut step.details, pending);
    }
}

fn explain_first(desk: &mut Desk, curve: ImplicitCurve, pending: Id, answer: Id) -> Outcome<()> {
    let algebra = &mut *desk.algebra;
    let (varying, rate) = (curve.rate(algebra, 0), curve.rate(algebra, 1));
    let [left, right] = [curve.left, curve.right].map(|side| {
        let side = algebra.substitute(side, &[(curve.y, varying)]);
        algebra.diff(side, curve.x)
    });
    let start = Some(Line::Statement(algebra.equation(curve.left, curve.right)));
    let mut derivation = Derivation { start, by: Some(curve.x), steps: Vec::new() };
    let equation = algebra.equation(left, right);
    let last = both_sides(algebra, equation, &mut derivation)?;
    let last = algebra.substitute(last, &[(varying, curve.y)]);
    solve_for_rate(algebra, last, rate, answer, &mut derivation)?;
    still_seeking(&mut derivation.steps, pending);
    desk.record(derivation);
    Ok(())
}

/// The steps from one derivative to the next, before the equation is used again.
fn explain_higher(
    algebra: &mut Algebra,
    curve: ImplicitCurve,
    order: usize,
    [first, latest, answer]: [Id; 3],
) -> Outcome<Derivation> {
    let [varying, slope, lower, rate] =
        [0, 1, order - 1, order].map(|own| curve.rate(algebra, own));
    let body = algebra.substitute(latest, &[(curve.y, varying)]);
    let start = Some(Line::Statement(algebra.equation(lower, body)));
    let mut derivation = Derivation { start, by: Some(curve.x), steps: Vec::new() };
    let pending = algebra.diff(body, curve.x);
    let equation = algebra.equation(rate, pending);
    let last = both_sides(algebra, equation, &mut derivation)?;
    let right = algebra.args(last)[1];
    let plain = algebra.substitute(right, &[(varying, curve.y), (slope, first)]);
    if algebra.any(right, |own| own == slope) {
        let name = format!("put in {}", marked_name(algebra, slope));
        derivation.push(
            Step::remark(&name, Line::Statement(algebra.equation(rate, plain))).seeking(plain),
        );
    }
    simplify_right_side(algebra, rate, plain, answer, &mut derivation)?;
    Ok(derivation)
}

/// Each sum in a canonical expression, with what is left of it when a multiple of `zero` cancels
/// some of its terms.
fn reductions(algebra: &mut Algebra, canonical: Id, zero: Id) -> Outcome<Vec<(Id, Id)>> {
    const MOST_TERMS: usize = 24;
    let (mut found, lead) = (Vec::new(), algebra.terms(zero)[0]);
    for sum in algebra.post_order(&[canonical]) {
        let terms = algebra.terms(sum);
        for &term in terms.iter().filter(|_| (2..=MOST_TERMS).contains(&terms.len())) {
            let multiple = algebra.fill("-u/v", &[term, lead])?;
            let taken = algebra.terms(zero);
            let taken = algebra.distribute(multiple, &taken)?;
            let rest = algebra.add(&[sum, taken])?;
            if !algebra.has_denominator(multiple) && algebra.size(rest) < algebra.size(sum) {
                found.push((sum, rest));
            }
        }
    }
    Ok(found)
}

/// Uses the equation, `zero = 0`, where that makes a derivative shorter.
fn on_the_curve(algebra: &mut Algebra, zero: Id, written: Id) -> Outcome<Id> {
    const LARGEST: u32 = 300;
    if algebra.size(written).max(algebra.size(zero)) > LARGEST {
        return Ok(written);
    }
    let [canonical, zero] = [algebra.tidy(written)?, algebra.tidy(zero)?];
    let (factored, mut best) = (algebra.factor(canonical)?, written);
    for reduction in reductions(algebra, factored, zero)? {
        if let Some(replaced) = defined(algebra.put(factored, &[reduction]))? {
            let candidate = simplified(algebra, &Context::default(), replaced)?;
            best = std::cmp::min_by_key(best, candidate, |&own| algebra.size(own));
        }
    }
    Ok(best)
}

/// The written derivative of the given order.
pub fn implicit(desk: &mut Desk, curve: ImplicitCurve, order: usize) -> Found<Id> {
    let (ImplicitCurve { y, x, .. }, zero, goal) =
        (curve, curve.zero(desk.algebra), Goal::Simplify(desk.level));
    let by_y = desk.algebra.diff(zero, y);
    if desk.quietly(|desk| rewrite(desk, by_y, Goal::FULL))? == Id::ZERO {
        return refuse("the equation does not depend on {}, so it does not define it", &[y]);
    }
    let (mut first, mut latest) = (y, y);
    for reached in 1..=order {
        let differentiated = if reached == 1 { zero } else { latest };
        let partials =
            [desk.algebra.diff(differentiated, x), desk.algebra.diff(differentiated, y), first];
        let pending =
            desk.algebra.instantiate(if reached == 1 { "-u/v" } else { "u + v*w" }, &partials);
        let found = desk.quietly(|desk| rewrite(desk, pending, goal))?;
        let shorter = if reached > 1 && desk.level == Level::Full {
            on_the_curve(desk.algebra, zero, found)?
        } else {
            found
        };
        if desk.is_explaining() && reached == 1 {
            explain_first(desk, curve, pending, found)?;
        } else if desk.is_explaining() {
            let mut derivation =
                explain_higher(desk.algebra, curve, reached, [first, latest, found])?;
            let (rate, equation) =
                (curve.rate(desk.algebra, reached), desk.algebra.equation(curve.left, curve.right));
            let used = Step::by(
                &book::USE_THE_EQUATION,
                Line::Statement(desk.algebra.equation(rate, shorter)),
            );
            derivation.push(used.seeking(shorter).about(Prose::default().maths(equation)));
            still_seeking(&mut derivation.steps, pending);
            desk.record(derivation);
        }
        (first, latest) = (if reached == 1 { shorter } else { first }, shorter);
    }
    Ok(latest)
}

/// The tangent line to a curve at a point on it, as an expression for `y`.
pub fn implicit_tangent(
    desk: &mut Desk,
    curve: ImplicitCurve,
    point: [Assignment; 2],
) -> Found<Id> {
    let sides = desk.quietly(|desk| {
        Ok::<_, Trouble>([
            value_at(desk, curve.left, &point)?,
            value_at(desk, curve.right, &point)?,
        ])
    })?;
    let gap = desk.algebra.fill("u - v", &sides)?;
    if desk.algebra.is_numeric(gap) && !exact_signs(desk.algebra, gap)?.contains(Signs::ZERO) {
        return refuse(
            "the point is not on the curve: there the left side is {}, but the right side is {}",
            &sides,
        );
    } else if desk.algebra.has(gap, Features::UNKNOWN)
        || (gap != Id::ZERO && !desk.algebra.is_numeric(gap))
    {
        let equation = desk.algebra.equation(sides[0], sides[1]);
        desk.notes
            .push(Prose::new("the point is taken to be on the curve, so that {}", &[equation]));
    }
    let (zero, mut partials) = (curve.zero(desk.algebra), Ids::new());
    for var in [curve.x, curve.y] {
        let pending = desk.algebra.diff(zero, var);
        partials.push(match desk.quietly(|desk| value_at(desk, pending, &point)) {
            Err(Trouble::Stopped(Fault::Undefined { .. })) => {
                return refuse(
                    "the equation is not smooth at that point, so its derivatives give no tangent",
                    &[],
                );
            }
            other => other?,
        });
    }
    match partials[..] {
        [Id::ZERO, Id::ZERO] => {
            return refuse(
                "the curve is singular at that point: both partial derivatives are 0 there",
                &[],
            );
        }
        [_, Id::ZERO] => {
            return refuse(
                "the tangent there is vertical: it is the line {} = {}",
                &[curve.x, point[0].1],
            );
        }
        _ => {}
    }
    let slope = desk.algebra.instantiate("-u/v", &partials);
    let slope = desk.quietly(|desk| rewrite(desk, slope, Goal::FULL))?;
    if desk.is_explaining() {
        implicit(desk, curve, 1)?;
    }
    let (mut derivation, rate) = (Derivation::default(), curve.rate(desk.algebra, 1));
    derivation.state("the slope at the point", desk.algebra.equation(rate, slope));
    through(desk, curve.y, point[1].1, &[(point[0], slope)], derivation)
}

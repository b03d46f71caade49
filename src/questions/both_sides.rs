//! The steps of differentiating an equation, and of solving it for a rate.

use super::desk::Desk;
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Level, numeric_content};
use crate::calculus::derivative::{book, slope_of};
use crate::calculus::steps::{self, Board, derivative_steps, steps_between};
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::{Relation, Signs};
use crate::language::notation::marked_name;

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
    Desk { algebra, context, .. }: &mut Desk,
    rate: Id,
    line: Id,
    goal: Id,
    derivation: &mut Derivation,
) -> Outcome<()> {
    use steps::book::{ARITHMETIC, CANCEL, COMMON_FACTOR};
    let mut route = steps_between(algebra, context, line, goal)?;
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
    desk: &mut Desk,
    equation: Id,
    rate: Id,
    answer: Id,
    derivation: &mut Derivation,
) -> Outcome<()> {
    let algebra = &mut *desk.algebra;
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
    let is_bracketed = |term: Id| {
        algebra.node(term) == Node::Product
            && algebra
                .args(term)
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
            terms.retain(|term| *term != Id::ZERO);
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
        return simplify_right_side(desk, rate, top, answer, derivation);
    }
    let quotient = algebra.div(top, bottom);
    let mut divided =
        Step::remark(DIVIDE, Line::Statement(algebra.equation(rate, quotient))).seeking(quotient);
    if desk.context.signs(algebra, coefficient)?.contains(Signs::ZERO) {
        let content = numeric_content(algebra, coefficient);
        let subject = algebra.scale(coefficient, &content.recip())?;
        divided
            .assumes
            .push(Condition { subject, relation: Relation::NotEqual }.statement(algebra)?);
    }
    derivation.push(divided);
    simplify_right_side(desk, rate, quotient, answer, derivation)
}

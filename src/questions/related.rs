//! Slopes of parametric curves.

use super::arguments::Argument::{Count, Expression, Value, Variable};
use super::arguments::Arguments;
use super::arguments::Slot::{One, Optional};
use super::both_sides::simplify_right_side;
use super::desk::{Desk, at_words};
use super::question::{About, Group, Question, Solved};
use super::resolve::{resolve, rewrite};
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::calculus::derivative::book;
use crate::calculus::steps::quantity;
use crate::kernel::expr::Id;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;

pub static PARAMETRIC: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":parametric X, Y, VAR[, N]",
        summary: "dy/dx along a parametric curve",
        example: ":parametric t^2, t^3, t",
    },
    slots: &[
        One(Expression),
        One(Expression),
        Optional(Variable),
        Optional(Value),
        Optional(Count),
    ],
    answer: parametric,
};

/// Records `name = formula`, and the way from there to its simplified value.
pub(super) fn conclude(
    desk: &mut Desk,
    mut derivation: Derivation,
    step: Step,
    name: Id,
    formula: Id,
) -> Done<Id> {
    let answer = desk.quietly(|desk| rewrite(desk, formula, Goal::FULL))?;
    if desk.is_explaining() {
        derivation.push(
            Step { line: Line::Statement(desk.algebra.equation(name, formula)), ..step }
                .seeking(formula),
        );
        simplify_right_side(desk, name, formula, answer, &mut derivation)?;
        desk.record(derivation);
    }
    Ok(answer)
}

/// The derivative of the given order of `y` by `x`, where both are written in a parameter.
fn parametric_slope(desk: &mut Desk, [x, y]: [Id; 2], parameter: Id, order: usize) -> Done<Id> {
    let pending = desk.algebra.diff(x, parameter);
    let run = resolve(desk, pending)?;
    if desk.quietly(|desk| rewrite(desk, run, Goal::FULL))? == Id::ZERO {
        return refuse("{} does not change with {}, so the curve has no slope", &[x, parameter]);
    }
    let both = desk.algebra.sum(&[x, y, parameter]);
    let (across, height) =
        (desk.free_variable(["x", "u", "p"], both), desk.free_name(["y", "v", "q"], both));
    (1..=order).try_fold(y, |latest, reached| {
        let pending = desk.algebra.diff(latest, parameter);
        let rise = resolve(desk, pending)?;
        let (name, formula) =
            (quantity(desk.algebra, height, across, reached), desk.algebra.div(rise, run));
        conclude(desk, Derivation::default(), Step::new(&book::PARAMETRIC, formula), name, formula)
    })
}

fn parametric(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (coordinates, point) = (arguments.subjects(desk)?, arguments.fixed_point(desk.algebra)?);
    let (both, order) = (desk.algebra.sum(&coordinates), arguments.count().unwrap_or(1));
    let parameter = desk.variable_of(both, arguments.named.first().copied())?;
    let mut result = parametric_slope(desk, [coordinates[0], coordinates[1]], parameter, order)?;
    if !point.is_empty() {
        // A corner of either coordinate is refused by name.
        for &coordinate in &coordinates {
            let pending = desk.algebra.diff(coordinate, parameter);
            desk.quietly(|desk| value_at(desk, pending, point))?;
        }
        result = value_at(desk, result, point)?;
    }
    let ask = format!("y{} as a function of x, where x = {{}} and y = {{}}", "'".repeat(order));
    let ask = Prose::new(&ask, &coordinates).words(if point.is_empty() { "" } else { "," });
    Solved::expression(desk.algebra, ask.and(at_words(point)), both, result)
}

//! Slopes that come from other slopes: of parametric curves, and along
//! directions.

use super::arguments::Argument::{Count, Expression, Tuple, Value, Variable};
use super::arguments::Slot::{Many, One, Optional};
use super::arguments::{Arguments, SUBJECT};
use super::both_sides::simplify_right_side;
use super::desk::{Desk, at_words, listed};
use super::question::{About, Group, Question, Solved};
use super::resolve::{resolve, rewrite};
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::algebra::simplify::Goal;
use crate::calculus::derivative::book;
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Func, Id, Ids, Kind, Side};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::limits::Approach;
use crate::real::solve::tuple;
use crate::real::spot::Assignment;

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

pub static DIRECTIONAL: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":directional EXPR, VAR=VALUE..., (A, B)",
        summary: "The slope along a direction",
        example: ":directional x^2*y, x=2, y=-1, (3, 4)",
    },
    slots: &[SUBJECT, Many(&[Value]), One(Tuple)],
    answer: directional,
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

/// The slope at a point along a written direction, which is made a unit vector.
fn directional_slope(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    direction: &[Id],
) -> Done<Id> {
    let squares: Ids =
        direction.iter().map(|&component| desk.algebra.pow(component, Id::TWO)).collect();
    let squares = desk.algebra.sum(&squares);
    let root = desk.algebra.build(Kind::Call(Func::Sqrt), &[squares]);
    let length = desk.simplified(root)?;
    if length == Id::ZERO {
        return refuse("the direction has no length", &[]);
    }
    let (mut terms, mut gradient) = (Ids::new(), Vec::new());
    for (&(var, _), &along) in point.iter().zip(direction) {
        if !desk.is_smooth(source, var, point)? {
            return refuse(
                "the function is undefined or not smooth at that point, so its gradient gives no slope there",
                &[],
            );
        }
        let pending = desk.algebra.diff(source, var);
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
        let partial = desk.quietly(|desk| value_at(desk, pending, point))?;
        gradient.push(Prose::default().maths(partial));
        terms.push(desk.algebra.product(&[partial, along]));
    }
    let (mut derivation, size) = (Derivation::default(), desk.algebra.equation(root, length));
    derivation.say(
        "gradient",
        Prose::from("At the point, the gradient is ").and(tuple(gradient)).words("."),
    );
    derivation.state("the length of the direction", size);
    let dot = desk.algebra.sum(&terms);
    let (name, formula) =
        (desk.free_variable(["D", "S", "M"], source), desk.algebra.div(dot, length));
    conclude(desk, derivation, Step::new(&book::DIRECTIONAL, formula), name, formula)
}

/// The same as the limit of a difference quotient along the direction.
fn directional_limit(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    direction: &[Id],
) -> Done<Id> {
    let slope = desk.quietly(|desk| directional_slope(desk, source, point, direction))?;
    let squares: Ids =
        direction.iter().map(|&component| desk.algebra.pow(component, Id::TWO)).collect();
    let (squares, step) = (desk.algebra.sum(&squares), desk.free_variable(["h", "k", "s"], source));
    let (mut moved, mut units) = (Vec::new(), Vec::new());
    for (&(var, place), &along) in point.iter().zip(direction) {
        let unit = desk.algebra.instantiate("u/sqrt(v)", &[along, squares]);
        let (unit, shift) = (desk.simplified(unit)?, desk.algebra.fill("u*v", &[unit, step])?);
        let shift = desk.simplified(shift)?;
        moved.push((var, desk.algebra.sum(&[place, shift])));
        units.push(unit);
    }
    let mut derivation = Derivation::default();
    derivation.say(
        "the unit vector",
        Prose::from("The unit vector is (").and(listed(&units, ", ")).words(")."),
    );
    desk.record(derivation);
    let parts = [
        desk.algebra.substitute(source, &moved),
        desk.quietly(|desk| value_at(desk, source, point))?,
        step,
    ];
    let quotient = desk.algebra.instantiate("(u - v)/w", &parts);
    super::limit_of(desk, quotient, Approach { var: step, point: Id::ZERO, side: Side::Both })?;
    Ok(slope)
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

fn directional(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, point) = (arguments.subject(desk)?, arguments.fixed_point(desk.algebra)?);
    let direction = &arguments.tuples[0];
    if direction.len() != point.len() {
        return misuse(
            "the direction needs one number for each variable of the point, in the same order",
            &[],
        );
    }
    desk.note_absent(source, &arguments.named);
    let is_defined = desk.choose(
        &[Method::Partials, Method::Definition],
        Some(Method::Partials),
        |_, _| Ok(()),
    )? == Some(Method::Definition);
    let result = if is_defined {
        directional_limit(desk, source, point, direction)?
    } else {
        directional_slope(desk, source, point, direction)?
    };
    desk.write_partials();
    let ask = Prose::new("the slope of {}", &[source]).and(at_words(point)).words(" along (");
    Solved::expression(desk.algebra, ask.and(listed(direction, ", ")).words(")"), source, result)
}

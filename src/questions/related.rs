//! Slopes that come from other slopes: of inverse functions, of parametric curves, and along
//! directions.

use super::arguments::Argument::{Count, Expression, Tuple, Value, Variable};
use super::arguments::Slot::{Many, One, Optional};
use super::arguments::{Arguments, SUBJECT};
use super::both_sides::simplify_right_side;
use super::desk::{Desk, at_words, listed, point_words};
use super::question::{About, Group, Question, Solved};
use super::rates::{all_solutions, alternatives};
use super::resolve::{resolve, rewrite};
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::calculus::derivative::book;
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Features, Func, Id, Ids, Kind, defined};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{Point, tuple};
use crate::real::spot::Assignment;

pub static INVERSE: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":inverse EXPR, VAR=VALUE",
        summary: "The inverse function's slope, by input or by `y=`",
        example: ":inverse x^3+x, y=2",
    },
    slots: &[SUBJECT, One(Value)],
    answer: inverse,
};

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
fn conclude(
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

/// The slope of the inverse function where the original's input is the given one.
fn inverse_slope(desk: &mut Desk, source: Id, input: Assignment) -> Done<Id> {
    let pending = desk.algebra.diff(source, input.0);
    let output = desk.quietly(|desk| value_at(desk, source, &[input]))?;
    let slope = value_at(desk, pending, &[input])?;
    if slope == Id::ZERO {
        return refuse(
            "the slope at {} = {} is 0, so the inverse has no slope there",
            &[input.0, input.1],
        );
    }
    let inverse = desk.free_name(["g", "h", "k"], source);
    let (name, formula) =
        (desk.algebra.call_unknown(inverse, vec![1], &[output]), desk.algebra.div(Id::ONE, slope));
    let about = Prose::new("the input {} gives the output {}", &[input.1, output]);
    conclude(
        desk,
        Derivation::default(),
        Step::new(&book::INVERSE, formula).about(about),
        name,
        formula,
    )
}

/// The same where the original's output is given, from which its input has to be found.
fn inverse_slope_at_output(desk: &mut Desk, source: Id, var: Id, output: Id) -> Done<Id> {
    let equation = desk.algebra.equation(source, output);
    let mut inputs = Vec::new();
    if desk.algebra.has(source, Features::UNKNOWN) {
        for (call, _) in desk.givens.clone() {
            let (input, wanted) = (desk.algebra.args(call)[0], desk.algebra.tidy(output)?);
            let value = desk.quietly(|desk| value_at(desk, source, &[(var, input)])).ok();
            if value.map(|output| desk.algebra.tidy(output)).transpose()? == Some(wanted)
                && !inputs.iter().any(|known: &Point| known.exact == Some(input))
            {
                inputs.push(Point { value: input, exact: Some(input), digits: None, period: None });
            }
        }
    } else if desk.algebra.variables(equation).len() > 1 {
        return refuse("with other variables the input cannot be found; give it, as in `x=1`", &[]);
    } else {
        let Some(all) = all_solutions(desk, equation, var)? else {
            return refuse(
                "gradus cannot show that just one input gives {}; give the input, as in `x=1`",
                &[output],
            );
        };
        inputs = all;
    }
    let only = match &inputs[..] {
        [] => return refuse("no input is known to give the output {}", &[output]),
        [only] => only,
        _ => {
            return Err(Failure::Refused(
                Prose::from("the function is not one-to-one: choose ").and(alternatives(
                    desk.algebra,
                    var,
                    &inputs,
                )),
            ));
        }
    };
    let mut derivation = Derivation {
        start: Some(Line::Statement(equation)),
        by: Some(var),
        steps: Vec::new(),
        ..Derivation::default()
    };
    derivation.say("find the input", alternatives(desk.algebra, var, &inputs));
    desk.record(derivation);
    if let Some(input) = only.exact {
        return inverse_slope(desk, source, (var, input));
    }
    // The input has no closed form, so the slope is a decimal.
    let pending = desk.algebra.diff(source, var);
    let slope = resolve(desk, pending)?;
    let reciprocal = desk.algebra.div(Id::ONE, slope);
    let value = defined(desk.at(&[(var, only.value)]).value(reciprocal))?;
    let value = value.map(|value| Point::new(desk.algebra, value)).transpose()?;
    let Some(value) = value.and_then(|value| value.decimal()?.to_number()) else {
        return refuse("the inverse has no slope there", &[]);
    };
    desk.notes.push(
        Prose::new("the input has no closed form, so the slope is rounded: {}", &[var])
            .and(only.stated(desk.algebra)),
    );
    let answer = desk.algebra.literal(&value, true);
    desk.record(Derivation {
        steps: vec![Step::new(&book::INVERSE, answer)],
        ..Derivation::new(reciprocal, None)
    });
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

fn inverse(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, given) = (arguments.subject(desk)?, arguments.fixed_point(desk.algebra)?[0]);
    let result = if desk.algebra.contains(source, given.0) {
        inverse_slope(desk, source, given)?
    } else if desk.algebra.name(given.0) == "y" {
        let var = desk.variable_of(source, None)?;
        inverse_slope_at_output(desk, source, var, given.1)?
    } else {
        return misuse("give the input by the function's own variable, or the output as `y=`", &[]);
    };
    let ask =
        Prose::new("the slope of the inverse of {}, where ", &[source]).and(point_words(&[given]));
    Solved::expression(desk.algebra, ask, source, result)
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
    let result = directional_slope(desk, source, point, direction)?;
    let ask = Prose::new("the slope of {}", &[source]).and(at_words(point)).words(" along (");
    Solved::expression(desk.algebra, ask.and(listed(direction, ", ")).words(")"), source, result)
}

//! Slopes along directions, and the steepest of them.

use super::arguments::Argument::{Tuple, Value, Variable, Vector};
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words, in_order_of_axes, listed};
use super::finding::{Finding, Matrix};
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use super::related::conclude;
use super::resolve::resolve;
use super::values::value_at;
use crate::algebra::rules::{Derivation, Method, Step};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Func, Id, Ids, Kind, Side};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::limits::Approach;
use crate::real::spot::Assignment;

pub static DIRECTIONAL: Question = Question {
    about: About {
        group: Group::Several,
        usage: ":directional EXPR[, VAR=VALUE...][, (A, B)]",
        summary: "The slope along a direction, or the steepest",
        example: ":directional x^2*y, x=2, y=-1, (3, 4)",
    },
    slots: &[SUBJECT, Many(&[Value, Vector, Variable, Tuple])],
    answer: directional,
};

fn sum_of_squares(desk: &mut Desk, vector: &[Id]) -> Id {
    let squares: Ids = vector.iter().map(|&own| desk.algebra.pow(own, Id::TWO)).collect();
    desk.algebra.sum(&squares)
}

/// The written gradient, with its steps. A variable that is its own value stays a letter.
fn gradient_at(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<Ids> {
    let fixed: Vec<Assignment> = point.iter().copied().filter(|own| own.0 != own.1).collect();
    let mut gradient = Ids::new();
    for &(var, _) in point {
        if !fixed.is_empty() && !desk.is_smooth(source, var, &fixed)? {
            return refuse(
                "the function is undefined or not smooth at that point, so its gradient gives no slope there",
                &[],
            );
        }
        let pending = desk.algebra.diff(source, var);
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
        gradient.push(desk.quietly(|desk| value_at(desk, pending, &fixed))?);
    }
    Ok(gradient)
}

/// The slope at a point along a written direction, which is made a unit vector.
fn directional_slope(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    direction: &[Id],
) -> Done<Id> {
    let squares = sum_of_squares(desk, direction);
    let root = desk.algebra.build(Kind::Call(Func::Sqrt), &[squares]);
    let length = desk.simplified(root)?;
    if length == Id::ZERO {
        return refuse("the direction has no length", &[]);
    }
    let gradient = gradient_at(desk, source, point)?;
    let terms: Ids = gradient
        .iter()
        .zip(direction)
        .map(|(&partial, &along)| desk.algebra.product(&[partial, along]))
        .collect();
    let (mut derivation, size) = (Derivation::default(), desk.algebra.equation(root, length));
    derivation
        .say("gradient", Prose::from("The gradient is (").and(listed(&gradient, ", ")).words(")."));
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
    let (squares, step) =
        (sum_of_squares(desk, direction), desk.free_variable(["h", "k", "s"], source));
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

/// The greatest slope, which is the gradient's length, and its direction.
fn steepest(desk: &mut Desk, source: Id, point: &[Assignment], ask: Prose) -> Done<Solved> {
    let (gradient, mut derivation) = (gradient_at(desk, source, point)?, Derivation::default());
    desk.write_partials();
    derivation
        .say("gradient", Prose::from("The gradient is (").and(listed(&gradient, ", ")).words(")."));
    let squares = sum_of_squares(desk, &gradient);
    let (name, root) =
        (desk.free_variable(["D", "S", "M"], source), desk.algebra.call(Func::Sqrt, squares));
    let step =
        Step::new(&book::DIRECTIONAL, root).about("greatest along the gradient itself".into());
    let length = conclude(desk, derivation, step, name, root)?;
    let variables: Ids = point.iter().map(|own| own.0).collect();
    let mut rate = Part::new(
        Heading::new("result", "greatest slope"),
        source,
        &variables,
        Finding::Expression(length),
    );
    rate.arguments.point = point.iter().copied().filter(|own| own.0 != own.1).collect();
    let heading = Heading::new("direction", "direction").labelled(Label::Direction);
    let direction = if length == Id::ZERO {
        Part::new(heading, source, &variables, Finding::Lack("none: every slope is 0 there".into()))
    } else {
        let unit = |&own: &Id| {
            let share = desk.algebra.div(own, length);
            desk.simplified(share)
        };
        let units = gradient.iter().map(unit).collect::<Result<_, _>>()?;
        let vector =
            Matrix { variables: variables.clone(), row_labels: Ids::new(), rows: vec![units] };
        Part::new(heading, source, &variables, Finding::Matrix(vector))
            .doing(Task::Direction)
            .weighing(Weight::OnTheWay)
            .remarking(
                Prose::from(", that of the gradient (").and(listed(&gradient, ", ")).words(")"),
            )
    };
    let mut parts = vec![rate.weighing(Weight::Needed), direction];
    let free: Vec<Assignment> = variables.iter().map(|&var| (var, var)).collect();
    let general = desk.quietly(|desk| gradient_at(desk, source, &free))?;
    let general = Matrix {
        variables: variables.clone(),
        row_labels: Ids::new(),
        rows: vec![general.to_vec()],
    };
    parts.push(
        Part::new(Heading::HIDDEN, source, &variables, Finding::Matrix(general))
            .weighing(Weight::OnTheWay),
    );
    Parts::of(parts).solved(desk, ask)
}

fn directional(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, arguments) =
        (arguments.subject(desk)?, arguments.with_first_tuple_as_point(desk)?);
    let mut point = arguments.fixed_point(desk.algebra)?.to_vec();
    if arguments.has_vector || arguments.tuples.is_empty() {
        point = in_order_of_axes(desk, &point);
    }
    let place = at_words(&point);
    if point.is_empty() {
        let axes =
            arguments.axes(desk, source, arguments.tuples.first().map_or(0, |own| own.len()));
        point = axes.into_iter().map(|var| (var, var)).collect();
    }
    desk.note_absent(source, &arguments.named);
    let Some(mut direction) = arguments.tuples.first().cloned() else {
        return steepest(
            desk,
            source,
            &point,
            Prose::new("the greatest slope of {}", &[source]).and(place),
        );
    };
    if arguments.has_vector && direction.len() < point.len() {
        direction.resize(point.len(), Id::ZERO);
    }
    if direction.len() != point.len() || arguments.tuples.len() > 1 {
        return misuse(
            "the direction needs one number for each variable of the point, in the same order",
            &[],
        );
    }
    let is_defined = desk.choose(
        &[Method::Partials, Method::Definition],
        Some(Method::Partials),
        |_, _| Ok(()),
    )? == Some(Method::Definition);
    let slope = if is_defined { directional_limit } else { directional_slope };
    let result = slope(desk, source, &point, &direction)?;
    desk.write_partials();
    let ask = Prose::new("the slope of {}", &[source]).and(place).words(" along (");
    Solved::expression(desk.algebra, ask.and(listed(&direction, ", ")).words(")"), source, result)
}

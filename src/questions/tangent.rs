//! Tangent lines and planes.

use super::arguments::Argument::{Curve, Value};
use super::arguments::Slot::{Many, Subject};
use super::arguments::{Arguments, sides};
use super::desk::{Desk, as_variables, at_words};
use super::finding::Finding;
use super::implicit::{implicit_curve, implicit_slope};
use super::question::{About, Group, ImplicitCurve, Question, Solved, Task};
use super::resolve::{resolve, rewrite};
use super::taylor::{power_terms, require_value, slope_at};
use super::values::{note_unless_smooth, value_at};
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, exact_signs};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Fault, Features, Id, Ids, Node};
use crate::kernel::number::Signs;
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::spot::Assignment;

pub static TANGENT: Question = Question {
    about: About {
        group: Group::Evaluate,
        usage: ":tangent EXPR, VAR=VALUE...",
        summary: "The tangent line or plane, also to an equation",
        example: ":tangent x^2, x=1",
    },
    slots: &[Subject(Curve), Many(&[Value])],
    answer: tangent,
};

/// The line or plane through a written height with the given slopes, multiplied out if that is no
/// longer. `output` is the letter that stands for its height.
fn through(
    desk: &mut Desk,
    output: Id,
    height: Id,
    slopes: &[(Assignment, Id)],
    mut derivation: Derivation,
) -> Done<Id> {
    let all: Ids =
        slopes.iter().flat_map(|&((_, centre), slope)| [centre, slope]).chain([height]).collect();
    let all = desk.algebra.sum(&all);
    let (typed, mut rises) = (Typed::of(desk.algebra, all)?, Ids::new());
    for &(centre, slope) in slopes {
        let slope = desk.algebra.tidy(slope)?;
        rises.extend(power_terms(desk.algebra, &typed, slope, centre, 1)?);
    }
    let terms: Ids = desk
        .algebra
        .terms(height)
        .into_iter()
        .filter(|&term| term != Id::ZERO)
        .chain(rises.clone())
        .collect();
    let point_slope = desk.algebra.sum(&terms);
    let expanded = desk.quietly(|desk| rewrite(desk, point_slope, Goal::Expand))?;
    let algebra = &mut *desk.algebra;
    let is_plain = !algebra
        .any(expanded, |id| matches!(algebra.node(id), Node::Call(..) | Node::Pi | Node::E));
    let answer = if is_plain || algebra.size(expanded) <= algebra.size(point_slope) {
        expanded
    } else {
        point_slope
    };
    let left = power_terms(algebra, &typed, Id::ONE, (output, height), 1)?;
    let (left, right) = (algebra.sum(&left), algebra.sum(&rises));
    derivation.push(
        Step::by(&book::POINT_SLOPE, Line::Statement(algebra.equation(left, right)))
            .seeking(point_slope),
    );
    let name = format!("solve for {}", algebra.name(output));
    derivation.push(
        Step::remark(&name, Line::Statement(algebra.equation(output, answer))).seeking(answer),
    );
    if let Some(last) = derivation.steps.last_mut() {
        last.result = Some(answer);
    }
    desk.record(derivation);
    Ok(answer)
}

/// The tangent line or plane, and the letter that stands for its height.
fn explicit_tangent(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<(Id, Id)> {
    require_value(desk, source, point, "tangent")?;
    let height = desk.quietly(|desk| value_at(desk, source, point))?;
    let (mut derivation, mut slopes) = (Derivation::default(), Vec::new());
    let variables: Ids = point.iter().map(|given| given.0).collect();
    let all = desk.algebra.sum(&[&variables[..], &[source]].concat());
    let name = desk.free_name(["f", "g", "h"], all);
    let places: Ids = point.iter().map(|given| given.1).collect();
    let named = |algebra: &mut Algebra, by: Option<usize>| {
        let orders = (0..places.len()).map(|place| usize::from(Some(place) == by)).collect();
        algebra.call_unknown(name, orders, &places)
    };
    let value = named(desk.algebra, None);
    derivation.state("the value at the point", desk.algebra.equation(value, height));
    for (place, &centre) in point.iter().enumerate() {
        let pending = desk.algebra.diff(source, centre.0);
        let slope = desk.quietly(|desk| slope_at(desk, pending, point, 1, "tangent"))?;
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
        let value = named(desk.algebra, Some(place));
        derivation.state("the slope at the point", desk.algebra.equation(value, slope));
        slopes.push((centre, slope));
    }
    // Slopes along the axes make a tangent plane only where the function is smooth.
    for &(var, _) in point.iter().filter(|_| point.len() > 1) {
        if !desk.is_smooth(source, var, point)? {
            return refuse(
                "the function is not smooth at that point, so gradus cannot tell whether it has a tangent plane",
                &[],
            );
        }
    }
    if point.len() > 1 {
        desk.write_partials();
    }
    let output = desk.free_variable(["y", "z", "w"], all);
    Ok((through(desk, output, height, &slopes, derivation)?, output))
}

/// The tangent line to a curve at a point on it, as an expression for `y`.
fn implicit_tangent(desk: &mut Desk, curve: ImplicitCurve, point: [Assignment; 2]) -> Done<Id> {
    let sides = desk.quietly(|desk| {
        Ok::<_, Failure>([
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
            Err(Failure::Stopped(Fault::Undefined { .. }) | Failure::Refused(_)) => {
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
        implicit_slope(desk, curve, 1)?;
    }
    let (mut derivation, rate) = (Derivation::default(), curve.rate(desk.algebra, 1));
    derivation.state("the slope at the point", desk.algebra.equation(rate, slope));
    through(desk, curve.y, point[1].1, &[(point[0], slope)], derivation)
}

fn tangent(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    if arguments.point.is_empty() {
        return misuse("give the point", &[]);
    }
    let subject = arguments.subject(desk)?;
    let plain = |&(var, value): &Assignment| (as_variables(desk.algebra, var, |_| true), value);
    let plain =
        Arguments { point: arguments.point.iter().map(plain).collect(), ..Arguments::default() };
    let point = plain.fixed_point(desk.algebra)?;
    let [mut source, right] = sides(desk.algebra, subject)?;
    let is_explicit = desk.algebra.node(source) == Node::Var
        && point.iter().all(|&(var, _)| var != source)
        && !desk.algebra.contains(right, source);
    let (result, height) = match *point {
        _ if !desk.algebra.is_statement(subject) || is_explicit => {
            source = if subject == source { source } else { right };
            desk.note_absent(source, &arguments.named);
            note_unless_smooth(desk, point)?;
            explicit_tangent(desk, source, point)?
        }
        [first, second] => {
            let [across, up] =
                if desk.algebra.name(first.0) == "y" { [second, first] } else { [first, second] };
            let curve = implicit_curve(desk, subject, [up.0, across.0])?;
            source = desk.algebra.difference(source, right);
            (implicit_tangent(desk, curve, [across, up])?, up.0)
        }
        _ => return misuse("give both coordinates of a point on the curve, as in `x=3, y=4`", &[]),
    };
    Ok(Solved {
        ask: Prose::new("the tangent to {}", &[subject]).and(at_words(point)),
        start: desk.algebra.sum(&[&[source][..], &arguments.named].concat()),
        task: Task::Tangent(height),
        finding: Finding::Expression(result),
    })
}

//! Tangents and normals, to graphs, to curves and surfaces that are equations, and to paths.

use super::arguments::Argument::{Curve, Path, Place, Value};
use super::arguments::Slot::{Many, Optional, Subject};
use super::arguments::{Arguments, Slot, sides};
use super::desk::{Desk, at_words, in_order_of_axes, listed, plain_point};
use super::finding::Finding;
use super::implicit::{implicit_curve, implicit_slope, partials_at};
use super::lines::{across, along};
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::{resolve, rewrite};
use super::taylor::{require_value, slope_at};
use super::values::{note_unless_smooth, value_at};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, exact_signs};
use crate::kernel::expr::{Features, Id, Ids, Node, optional};
use crate::kernel::number::Signs;
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::curve::{Flaw, Quality, breaks_at};
use crate::real::solve::{self as solving, Point, Window, book, solve};
use crate::real::spot::Assignment;

const SLOTS: &[Slot] = &[Optional(Path), Subject(Curve), Many(&[Value, Place])];

pub static TANGENT: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":tangent EXPR, VAR=VALUE...",
        summary: "The tangent; also to an equation or a path (X, Y)",
        example: ":tangent x^2, x=1",
    },
    slots: SLOTS,
    answer: |desk, arguments| answer(desk, arguments, Wanted::Tangent),
};

pub static NORMAL: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":normal EXPR, VAR=VALUE...",
        summary: "The normal, to whatever has a tangent",
        example: ":normal x^2, x=1",
    },
    slots: SLOTS,
    answer: |desk, arguments| answer(desk, arguments, Wanted::Normal),
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Tangent,
    Normal,
}

/// How a curve or a surface lies at a point. Its values are written.
struct Contact {
    point: Vec<Assignment>,
    vector: Ids,
    /// The vector is along it, and not at right angles to it.
    is_along: bool,
    derivation: Derivation,
}

/// The graph of a written function.
fn on_graph(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    output: Option<Id>,
) -> Done<Contact> {
    require_value(desk, source, point, "tangent")?;
    if let Some(contact) = upright(desk, source, point, output)? {
        return Ok(contact);
    }
    let point = &in_order_of_axes(desk, point)[..];
    let height = desk.quietly(|desk| value_at(desk, source, point))?;
    let (mut derivation, mut slopes) = (Derivation::default(), Ids::new());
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
        slopes.push(slope);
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
    let output = output.unwrap_or_else(|| desk.free_variable(["y", "z", "w"], all));
    slopes.push(Id::MINUS_ONE);
    let point = [point, &[(output, height)]].concat();
    Ok(Contact { point, vector: slopes, is_along: false, derivation })
}

/// The curve or surface on which a written equation holds.
fn on_level_set(desk: &mut Desk, equation: Id, point: &[Assignment]) -> Done<Contact> {
    let point = in_order_of_axes(desk, point);
    let (up, mut derivation) = (point[point.len() - 1].0, Derivation::default());
    let curve = implicit_curve(desk, equation, [up, point[0].0])?;
    let vector = partials_at(desk, curve, &point)?;
    match vector[..] {
        [run, rise] if rise != Id::ZERO && desk.is_explaining() => {
            implicit_slope(desk, curve, 1)?;
            let slope = desk.algebra.instantiate("-u/v", &[run, rise]);
            let (slope, rate) = (
                desk.quietly(|desk| rewrite(desk, slope, Goal::FULL))?,
                curve.rate(desk.algebra, 1),
            );
            derivation.state("the slope at the point", desk.algebra.equation(rate, slope));
        }
        _ if desk.is_explaining() => {
            let zero = curve.zero(desk.algebra);
            for &(var, _) in &point {
                let pending = desk.algebra.diff(zero, var);
                resolve(desk, pending)?;
            }
            desk.write_partials();
            let words = Prose::new("At the point, the gradient of {} is (", &[zero])
                .and(listed(&vector, ", "));
            derivation.say("gradient", words.words("), which is normal to it."));
        }
        _ => {}
    }
    Ok(Contact { point, vector, is_along: false, derivation })
}

/// The path whose coordinates are written functions of one parameter.
fn on_path(desk: &mut Desk, coordinates: &[Id], at: &[Assignment]) -> Done<Contact> {
    let (&[(parameter, _)], 2..=3) = (at, coordinates.len()) else {
        return misuse(
            "a path has two or three coordinates and one parameter, as in `(cos(t), sin(t)), t=1`",
            &[],
        );
    };
    let (mut point, mut vector) = (Vec::new(), Ids::new());
    let all = desk.algebra.sum(&[coordinates, &[parameter]].concat());
    for (&coordinate, names) in
        coordinates.iter().zip([["x", "X", "p"], ["y", "Y", "q"], ["z", "Z", "w"]])
    {
        require_value(desk, coordinate, at, "tangent")?;
        point.push((
            desk.free_variable(names, all),
            desk.quietly(|desk| value_at(desk, coordinate, at))?,
        ));
        let pending = desk.algebra.diff(coordinate, parameter);
        vector.push(desk.quietly(|desk| slope_at(desk, pending, at, 1, "tangent"))?);
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
    }
    if vector.iter().all(|&own| own == Id::ZERO) {
        return refuse("the path stands still there, so its velocity gives no tangent", &[]);
    }
    let (places, mut derivation): (Ids, _) =
        (point.iter().map(|own| own.1).collect(), Derivation::default());
    let words = Prose::from("The point is (")
        .and(listed(&places, ", "))
        .words("), and the velocity there is (");
    derivation.say("put the value in", words.and(listed(&vector, ", ")).words(")."));
    Ok(Contact { point, vector, is_along: true, derivation })
}

/// The same arguments, with the value of the parameter at which a path passes their point.
fn passing(desk: &mut Desk, coordinates: &[Id], arguments: &Arguments) -> Done<Arguments> {
    let all = desk.algebra.sum(coordinates);
    let parameter = desk.variable_of(all, None)?;
    if coordinates.len() != arguments.places.len() || !arguments.point.is_empty() {
        return misuse("give the point once, with as many coordinates as the path has", &[]);
    }
    let pairs = coordinates.iter().zip(&arguments.places);
    let equations: Ids = pairs.map(|(&own, &place)| desk.algebra.equation(own, place)).collect();
    let whole = desk.algebra.all(&equations);
    let search = solve(&mut desk.solver(parameter, &Window::default()), whole)?;
    match &search.found.parts[..] {
        [] if search.is_complete() => refuse("the point is not on the path", &[]),
        [solving::Part::Point(Point { exact: Some(value), .. })] if search.is_complete() => {
            Ok(Arguments {
                point: vec![(parameter, *value)],
                places: Ids::new(),
                ..arguments.clone()
            })
        }
        _ => refuse(
            "the path may pass that point more than once, so give {} its value",
            &[parameter],
        ),
    }
}

/// The graph at a point where it is continuous and its tangent is vertical, if it is so there.
fn upright(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    output: Option<Id>,
) -> Done<Option<Contact>> {
    let &[(var, place)] = point else { return Ok(None) };
    if desk.algebra.variables(source)[..] != [var]
        || !desk.algebra.is_numeric(place)
        || desk.algebra.has(source, Features::UNKNOWN)
        || desk.is_smooth(source, var, point)?
    {
        return Ok(None);
    }
    let (place, window) = (desk.algebra.tidy(place)?, Window::default());
    let found = optional(breaks_at(
        &mut desk.solver(var, &window),
        source,
        place,
        Quality::Differentiable,
    ))?;
    if found.flatten().is_none_or(|own| own.found.flawed().all(|own| own.1 != Flaw::Vertical)) {
        return Ok(None);
    }
    let (height, mut derivation) =
        (desk.quietly(|desk| value_at(desk, source, point))?, Derivation::default());
    derivation.say(
        "no slope",
        "The curve is continuous there, and its difference quotient grows without bound.".into(),
    );
    let output = output.unwrap_or_else(|| desk.free_variable(["y", "z", "w"], source));
    let (point, vector) = (vec![point[0], (output, height)], Ids::from_slice(&[Id::ONE, Id::ZERO]));
    Ok(Some(Contact { point, vector, is_along: false, derivation }))
}

impl Contact {
    fn finding(self, desk: &mut Desk, wanted: Wanted) -> Done<Finding> {
        let Contact { point, vector, is_along, mut derivation } = self;
        if let (Wanted::Normal, &[first, second]) = (wanted, &vector[..]) {
            let (template, below) = if is_along { ("-u/v", second) } else { ("v/u", first) };
            let words = if below == Id::ZERO {
                "The tangent is level.".into()
            } else {
                let slope = desk.algebra.instantiate(template, &vector);
                let slope = desk.quietly(|desk| rewrite(desk, slope, Goal::FULL))?;
                Prose::new(
                    "The normal is at right angles to the tangent, so its slope is {}.",
                    &[slope],
                )
            };
            derivation.push(Step::by(&book::NORMAL, Line::Words(words)));
        }
        let build = if is_along == (wanted == Wanted::Tangent) { along } else { across };
        build(desk, &point, &vector, derivation)
    }
}

/// Refuses a point whose given height is not the graph's.
fn require_height(desk: &mut Desk, contact: &Contact, given: Option<Id>) -> Done<()> {
    let Some((given, &(_, own))) = given.zip(contact.point.last()) else { return Ok(()) };
    let gap = desk.algebra.fill("u - v", &[given, own])?;
    if gap == Id::ZERO
        || (desk.algebra.is_numeric(gap) && exact_signs(desk.algebra, gap)? == Signs::ZERO)
    {
        return Ok(());
    }
    refuse("the point is not on the curve: its height there is {}, not {}", &[own, given])
}

fn answer(desk: &mut Desk, arguments: &Arguments, wanted: Wanted) -> Done<Solved> {
    let subjects = arguments.subjects(desk)?;
    let is_by_place = subjects.len() > 1 && !arguments.places.is_empty();
    let arguments = &if is_by_place {
        passing(desk, &subjects, arguments)?
    } else {
        arguments.located_on_graph(desk)?
    };
    if arguments.point.is_empty() {
        return misuse("give the point", &[]);
    }
    let plain =
        Arguments { point: plain_point(desk.algebra, &arguments.point), ..Arguments::default() };
    let (point, subject) = (plain.fixed_point(desk.algebra)?, subjects[0]);
    let [left, right] = sides(desk.algebra, subject)?;
    let is_explicit = desk.algebra.node(left) == Node::Var
        && point.iter().all(|&(var, _)| var != left)
        && !desk.algebra.contains(right, left);
    let (source, contact) = if subjects.len() > 1 {
        (desk.algebra.sum(&subjects), on_path(desk, &subjects, point)?)
    } else if !desk.algebra.is_statement(subject) || is_explicit {
        let source = if subject == left { left } else { right };
        desk.note_absent(source, &arguments.named);
        note_unless_smooth(desk, point)?;
        let contact = on_graph(desk, source, point, (subject != left).then_some(left))?;
        require_height(desk, &contact, arguments.numbers.first().copied())?;
        (source, contact)
    } else if point.len() > 1 {
        (desk.algebra.difference(left, right), on_level_set(desk, subject, point)?)
    } else {
        return misuse("give both coordinates of a point on the curve, as in `x=3, y=4`", &[]);
    };
    let letters: Ids = contact.point.iter().map(|own| own.0).collect();
    let finding = contact.finding(desk, wanted)?;
    let name = if wanted == Wanted::Tangent { "tangent" } else { "normal" };
    let shown = if subjects.len() > 1 {
        Prose::from("(").and(listed(&subjects, ", ")).words(")")
    } else {
        Prose::default().maths(subject)
    };
    let ask = Prose::from(format!("the {name} to ")).and(shown).and(at_words(point));
    let is_usual =
        subjects.len() == 1 && (point.len() < 3 || source != desk.algebra.difference(left, right));
    match finding {
        Finding::Flat(flat) if is_usual && !flat.is_upright => {
            let task = if wanted == Wanted::Tangent {
                Task::Tangent(flat.height)
            } else {
                Task::Line(flat.height)
            };
            let start = desk.algebra.sum(&[&[source][..], &arguments.named].concat());
            Ok(Solved { ask, start, task, finding })
        }
        _ => {
            let functions = if subjects.len() > 1 { &subjects[..] } else { &[source][..] };
            let mut parts = working(desk, functions, point)?;
            if subjects.len() > 1 {
                parts
                    .names
                    .extend(letters.iter().zip(&subjects).map(|(&letter, &own)| [letter, own]));
            }
            parts.parts.push(in_own_letters(&letters, finding));
            parts.solved(desk, ask)
        }
    }
}

/// The parts that working goes through: some written functions at a point, and their slopes.
fn working(desk: &mut Desk, functions: &[Id], point: &[Assignment]) -> Done<Parts> {
    let (variables, mut parts): (Ids, _) = (point.iter().map(|own| own.0).collect(), Vec::new());
    for &function in functions {
        parts.push(Part::remarks(function, &variables).at(point));
        for &var in &variables {
            let pending = desk.algebra.diff(function, var);
            let slope = desk.quietly(|desk| resolve(desk, pending))?;
            parts.push(Part::derivative(desk, function, var, slope));
        }
    }
    Ok(Parts::of(parts))
}

/// An answer that is marked as a line or a plane in some letters, whatever it came from.
fn in_own_letters(letters: &[Id], finding: Finding) -> Part {
    let (task, subject, others) = match &finding {
        Finding::Flat(flat) => (
            Task::Line(flat.height),
            flat.formula,
            letters.iter().copied().filter(|&own| own != flat.height).collect(),
        ),
        Finding::Ray(ray) => (Task::Other, ray.parameter, Ids::from_slice(&[ray.parameter])),
        _ => (Task::Other, Id::ZERO, Ids::new()),
    };
    let part = Part::new(Heading::new("result", ""), subject, &others, finding);
    part.doing(task).weighing(Weight::Needed)
}

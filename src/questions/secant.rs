//! Secant lines, and average rates of change.

use super::arguments::Argument::{Interval, Number, Range, Value};
use super::arguments::Slot::{Many, Optional};
use super::arguments::{Arguments, SUBJECT, require_number};
use super::desk::{Desk, listed};
use super::finding::{Columns, Finding, Matrix};
use super::lines::through;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use super::rewriting::rewriting;
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::kernel::expr::{Id, Ids, defined};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::limits::is_infinite;
use crate::real::solve::{Point, Told, book};

pub static SECANT: Question = Question {
    about: About {
        group: Group::Limits,
        usage: ":secant EXPR, VAR=FROM..TO or VAR=A, B...",
        summary: "The secant and the average rate, or a table",
        example: ":secant x^2, x=1..3",
    },
    slots: &[SUBJECT, Optional(Range), Optional(Value), Optional(Interval), Many(&[Number])],
    answer: secant,
};

/// Written.
pub(super) struct Chord {
    pub first_height: Id,
    pub slope: Id,
}

/// The slope between two written places, with its steps.
pub(super) fn average_rate(desk: &mut Desk, source: Id, var: Id, ends: [Id; 2]) -> Done<Chord> {
    let (mut derivation, mut heights, mut names) = (Derivation::default(), Ids::new(), Ids::new());
    for end in ends {
        let there = desk.algebra.substitute(source, &[(var, end)]);
        if is_infinite(desk.algebra, end).is_some() || defined(desk.simplified(there))?.is_none() {
            return refuse("the function has no value at {} = {}", &[var, end]);
        }
        heights.push(desk.quietly(|desk| value_at(desk, source, &[(var, end)]))?);
        names.push(desk.named_at(source, 0, end));
        let line = desk.algebra.equation(names[names.len() - 1], heights[heights.len() - 1]);
        derivation.state("the value at an end", line);
    }
    if desk.algebra.fill("u - v", &ends)? == Id::ZERO {
        return refuse("a secant needs two different points", &[]);
    }
    let [formula, quotient] = [&names, &heights].map(|own| {
        desk.algebra.instantiate("(u - v)/(w - z)", &[own[1], own[0], ends[1], ends[0]])
    });
    let is_plain = desk.algebra.is_numeric(quotient);
    let found = desk.quietly(|desk| rewriting(desk, quotient, Goal::FULL))?;
    let (slope, name) = (
        found.finding.expression().unwrap_or(quotient),
        desk.free_variable(["m", "M", "r"], quotient),
    );
    derivation
        .push(Step::by(&book::AVERAGE_RATE, Line::Statement(desk.algebra.equation(name, formula))));
    derivation.state("put the values in", desk.algebra.equation(name, quotient));
    if is_plain {
        derivation.state("work it out", desk.algebra.equation(name, slope));
    }
    desk.record(derivation);
    if !is_plain && desk.is_explaining() {
        rewriting(desk, quotient, Goal::FULL)?;
    }
    Ok(Chord { first_height: heights[0], slope })
}

fn line(desk: &mut Desk, source: Id, var: Id, ends: [Id; 2]) -> Done<Solved> {
    let Chord { first_height, slope } = average_rate(desk, source, var, ends)?;
    let all = desk.algebra.sum(&[source, var, ends[0], ends[1]]);
    let output = desk.free_variable(["y", "z", "w"], all);
    let flat =
        through(desk, (output, first_height), &[((var, ends[0]), slope)], Derivation::default())?;
    let parts = vec![
        Part::new(Heading::new("result", "secant"), source, &[var], Finding::Flat(flat))
            .doing(Task::Line(output))
            .weighing(Weight::Needed),
        Part::new(
            Heading::new("slope", "average rate").lettered("m"),
            source,
            &[var],
            Finding::Expression(slope),
        )
        .weighing(Weight::OnTheWay),
    ];
    let ask = Prose::new("the secant to {} from {} = {} to {}", &[source, var, ends[0], ends[1]]);
    Parts::of(parts).naming(desk, "m", slope).solved(desk, ask)
}

fn table(desk: &mut Desk, source: Id, (var, first): (Id, Id), others: &[Id]) -> Done<Solved> {
    desk.require_formula(source, &[var], "a table of slopes")?;
    let (mut rows, mut slopes, mut places) = (Vec::new(), Vec::new(), Ids::new());
    for &other in others {
        require_number(desk.algebra, other)?;
        let place = desk.as_decimal(other);
        let is_first = rows.is_empty();
        let chord = |desk: &mut Desk| average_rate(desk, source, var, [first, place]);
        let slope = if is_first { chord(desk) } else { desk.quietly(chord) }?.slope;
        let height = desk.algebra.substitute(source, &[(var, place)]);
        let cell = |own| {
            desk.algebra.tidy(own).and_then(|own| Point::new(desk.algebra, own)).map(Told::Is)
        };
        rows.push([place, height, slope].into_iter().map(cell).collect::<Result<_, _>>()?);
        slopes.push(slope);
        places.push(place);
    }
    let headings = Ids::from_slice(&[var, source, desk.algebra.variable("slope")]);
    let all =
        Matrix { variables: Ids::from_slice(&[var]), row_labels: Ids::new(), rows: vec![slopes] };
    let parts = vec![
        Part::new(
            Heading::new("rows", ""),
            source,
            &[var],
            Finding::Table(Columns { headings, rows }),
        ),
        Part::new(Heading::HIDDEN, source, &[var], Finding::Matrix(all)).weighing(Weight::Needed),
    ];
    let ask = Prose::new("the slopes of the secants to {} from {} = {} to ", &[source, var, first]);
    Parts::of(parts).solved(desk, ask.and(listed(&places, ", ")))
}

fn secant(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, arguments) = (arguments.subject(desk)?, &arguments.with_interval(desk)?);
    desk.note_absent(source, &arguments.named);
    match (&arguments.ranges[..], arguments.fixed_point(desk.algebra)?, &arguments.numbers[..]) {
        ([range], [], []) => {
            let ends = range.ends.map(|end| desk.as_decimal(end));
            line(desk, source, range.var, ends)
        }
        ([], &[first], others @ [_, ..]) => table(desk, source, first, others),
        _ => misuse("give two points, as in `x=1..3`, or several, as in `x=1, 1.1, 1.01`", &[]),
    }
}

//! The greatest and least values, along a line or in a region.

use super::arguments::Argument::{Range, Statement, Variable};
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT, Sweep};
use super::critical::{derivative_on_the_board, gradient_on_the_board};
use super::desk::Desk;
use super::equations::note_scattered_powers;
use super::families::{Family, InSpace};
use super::finding::Finding;
use super::lagrange::Constrained;
use super::question::{About, Group, Question, Solved};
use super::second_test::TESTS;
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Id, Ids, Node};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::{Prose, Table};
use crate::real::curve::{Extrema, extrema_in_region, extrema_on_line, least_period};
use crate::real::solve::{Window, book};
use crate::real::spot::Assignment;

pub static EXTREMA: Question = Question {
    about: About {
        group: Group::Curves,
        usage: ":extrema EXPR[, RANGE or CONSTRAINT]...",
        summary: "Greatest and least values",
        example: ":extrema x*y, x^2+y^2=2",
    },
    slots: &[SUBJECT, Many(&[Range, Variable, Statement])],
    answer: extrema,
};

const MOST_CONSTRAINTS: usize = 10;

pub(super) fn compared_step(heading: [Prose; 2], extrema: &Extrema) -> Step {
    Step::by(
        &book::COMPARE,
        Line::Table(Table::Columns([&[heading.to_vec()], &extrema.compared[..]].concat())),
    )
}

fn on_line(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Done<Extrema> {
    let test = desk.choose(&TESTS, None, |_, _| Ok(()))?;
    let slope = match test {
        Some(_) => {
            desk.methods.is_chosen = false;
            desk.methods.others.clear();
            super::critical::on_line(desk, source, var, window)?;
            desk.quietly(|desk| derivative_on_the_board(desk, [source; 2], 1, var, window))?
        }
        None => derivative_on_the_board(desk, [source; 2], 1, var, window)?,
    };
    // Half of the line has every value that the whole of it has, if the function repeats.
    let period =
        least_period(desk.algebra, &desk.context, source, var)?.filter(|_| !window.is_finite());
    let Some(extrema) = extrema_on_line(&mut desk.solver(var, window), source, slope, period)?
    else {
        return refuse("{} has no value in that range", &[source]);
    };
    note_scattered_powers(desk, source, var, window)?;
    if period.is_some() && !window.is_whole_line() {
        desk.notes.push(
            "the function repeats, so only those of the points that are in the range count".into(),
        );
    }
    let heading = ["where".into(), Prose::default().maths(desk.named_at(source, 0, var))];
    let table = compared_step(heading, &extrema);
    desk.record(Derivation::of(vec![table]));
    Ok(extrema)
}

pub(super) fn in_region(
    desk: &mut Desk,
    source: Id,
    statements: &[Id],
    variables: &[Id],
) -> Done<Extrema> {
    let mut region = Vec::new();
    for comparison in
        statements.iter().flat_map(|&statement| desk.algebra.conjuncts(statement)).collect::<Ids>()
    {
        let Node::Compare(relation, left, right) = desk.algebra.node(comparison) else {
            return misuse("a constraint is an equation or an inequality", &[]);
        };
        region.push(Condition { subject: desk.algebra.difference(left, right), relation });
    }
    if region.len() > MOST_CONSTRAINTS {
        return refuse(&format!("there may be up to {MOST_CONSTRAINTS} constraints"), &[]);
    }
    let slopes = desk.quietly(|desk| gradient_on_the_board(desk, source, variables))?;
    let Some(extrema) = extrema_in_region(desk.algebra, &desk.context, source, &region, variables)?
    else {
        return refuse("no point meets the constraints and gives {} a value", &[source]);
    };
    if desk.is_explaining() {
        let comparisons: Ids =
            statements.iter().flat_map(|&statement| desk.algebra.conjuncts(statement)).collect();
        Constrained { source, slopes: &slopes, variables }.explain(desk, &comparisons)?;
        desk.record(Derivation::of(vec![compared_step(
            ["candidate".into(), "value".into()],
            &extrema,
        )]));
    }
    Ok(extrema)
}

/// Whether a letter is one that is never taken for a parameter unless the line says so.
fn is_coordinate(desk: &Desk, letter: Id) -> bool {
    ["x", "y", "z"].contains(&desk.algebra.name(letter))
}

/// The letters that stand alone on one side of a constraint, and are not in the function.
fn budgets(desk: &Desk, formulas: &[Id]) -> Ids {
    let is_equation = |&&statement: &&Id| matches!(desk.algebra.node(statement), Node::Compare(..));
    let sides = formulas[1..].iter().filter(is_equation).flat_map(|&statement| {
        let [left, right] = [0, 1].map(|side| desk.algebra.args(statement)[side]);
        [(left, right), (right, left)]
    });
    let is_budget = |&(side, other): &(Id, Id)| {
        desk.algebra.node(side) == Node::Var
            && !desk.algebra.contains(formulas[0], side)
            && !desk.algebra.is_constant(other)
            && !is_coordinate(desk, side)
    };
    sides.filter(is_budget).map(|(side, _)| side).collect()
}

/// The variable that a lone `0 < t < 1` names, as a range does, if no other letter is a coordinate.
fn bounded_variable(desk: &Desk, formulas: &[Id]) -> Option<Id> {
    let (algebra, &[function, bounds]) = (&*desk.algebra, formulas) else { return None };
    let [lower, upper] = algebra.conjuncts(bounds)[..] else { return None };
    let (Node::Compare(_, _, var), Node::Compare(_, same, _)) =
        (algebra.node(lower), algebra.node(upper))
    else {
        return None;
    };
    let is_rival = |&letter: &Id| letter != var && is_coordinate(desk, letter);
    let is_alone = [function, bounds].iter().all(|&id| !algebra.variables(id).iter().any(is_rival));
    (var == same && algebra.node(var) == Node::Var && is_alone).then_some(var)
}

fn extrema(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let mut formulas = arguments.subjects(desk)?;
    let (id, everything) = (formulas[0], desk.algebra.all(&formulas));
    let ask = Prose::new("the greatest and least values of {}", &[id]);
    if desk.algebra.is_statement(id) {
        return misuse("give the function first", &[]);
    }
    let budgets =
        if arguments.variables.is_empty() { budgets(desk, &formulas) } else { Ids::new() };
    desk.notes.extend(
        budgets.iter().map(|&letter| Prose::new("{} is taken to be a parameter", &[letter])),
    );
    let without: Vec<Assignment> = budgets.iter().map(|&letter| (letter, Id::ONE)).collect();
    let general = desk.algebra.substitute(everything, &without);
    // With a constraint, a range is one more, and names no variable.
    let bounded = bounded_variable(desk, &formulas).filter(|_| arguments.named.is_empty());
    let named = match &bounded {
        Some(var) => std::slice::from_ref(var),
        None if formulas.len() == 1 => &arguments.named,
        None => &arguments.variables,
    };
    let variables = desk.variables_of(general, named);
    let mut line = Arguments {
        named: arguments.named.clone(),
        ranges: arguments.ranges.clone(),
        ..Arguments::default()
    };
    if let ([var], [_, bounds @ ..], []) = (&variables[..], &formulas[..], &arguments.ranges[..])
        && !bounds.is_empty()
    {
        let bounds = desk.algebra.all(bounds);
        if let Some(sweep) = Sweep::of(desk.algebra, bounds, *var)? {
            line.ranges.push(sweep);
            formulas.truncate(1);
        }
    }
    let mut region = line.conditions(desk.algebra)?;
    for comparison in formulas[1..]
        .iter()
        .flat_map(|&statement| desk.algebra.conjuncts(statement))
        .collect::<Ids>()
    {
        region.push(
            Condition::of(desk.algebra, comparison)?
                .map_or(misuse("a constraint is an equation or an inequality", &[]), Ok)?,
        );
    }
    if let [var] = variables[..]
        && let Some(family) = Family::along(desk, id, var, region.clone())
    {
        return Solved::plainly(ask, everything, family.extrema(desk, id)?);
    } else if formulas.len() == 1 && variables.len() <= 1 {
        let (var, window) = line.line(desk, id, "a search along a line")?;
        return Solved::plainly(
            ask,
            id,
            Finding::Extrema(var, on_line(desk, id, var, &window)?.into()),
        );
    }
    let bounds = [line.conditions(desk.algebra)?, desk.assumed_of(&variables)].concat();
    region.extend(desk.assumed_of(&variables));
    let subjects: Ids = region.iter().map(|condition| condition.subject).chain([id]).collect();
    if let Some(family) = InSpace::of(desk, &subjects, &variables) {
        return Solved::plainly(ask, everything, family.extrema(desk, id, &region)?);
    }
    line.ranges.iter().try_for_each(|range| range.window(desk).map(drop))?;
    for condition in bounds {
        formulas.push(condition.statement(desk.algebra)?);
    }
    let whole = desk.algebra.all(&formulas);
    desk.require_formula(whole, &variables, "this search")?;
    let extrema = in_region(desk, id, &formulas[1..], &variables)?;
    Solved::plainly(
        ask,
        everything,
        Finding::Extrema(variables.first().copied().unwrap_or(id), extrema.into()),
    )
}

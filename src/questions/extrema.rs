//! The greatest and least values, along a line or in a region.

use super::arguments::Argument::{Range, Statement, Variable};
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT};
use super::critical::{derivative_on_the_board, gradient_on_the_board};
use super::desk::Desk;
use super::equations::note_scattered_powers;
use super::finding::Finding;
use super::question::{About, Group, Question, Solved};
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::{Prose, Table};
use crate::real::curve::{Extrema, extrema_in_region, extrema_on_line, least_period};
use crate::real::solve::Window;

pub static EXTREMA: Question = Question {
    about: About {
        group: Group::Solve,
        usage: ":extrema EXPR[, RANGE or CONSTRAINT]...",
        summary: "Greatest and least values",
        example: ":extrema x*y, x^2+y^2=2",
    },
    slots: &[SUBJECT, Many(&[Range, Variable, Statement])],
    answer: extrema,
};

const MOST_CONSTRAINTS: usize = 10;

fn compared_step(name: &str, heading: [Prose; 2], extrema: &Extrema) -> Step {
    Step::remark(
        name,
        Line::Table(Table::Columns([&[heading.to_vec()], &extrema.compared[..]].concat())),
    )
}

fn on_line(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Done<Extrema> {
    let slope = derivative_on_the_board(desk, [source; 2], 1, var, window)?;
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
    let table = compared_step("compare the critical points and the ends", heading, &extrema);
    desk.record(Derivation { steps: vec![table], ..Derivation::default() });
    Ok(extrema)
}

fn lagrange_equations(
    desk: &mut Desk,
    slopes: &[Id],
    variables: &[Id],
    region: &[Condition],
) -> Outcome<Ids> {
    let (algebra, mut equations) = (&mut *desk.algebra, Ids::new());
    for (&var, &slope) in variables.iter().zip(slopes) {
        let mut terms = Ids::new();
        for (place, constraint) in region.iter().enumerate() {
            let name =
                if region.len() == 1 { "λ".to_owned() } else { format!("λ_{}", place + 1) };
            let factors = [algebra.variable(&name), slope_of(algebra, constraint.subject, var)?];
            terms.push(algebra.multiply(&factors)?);
        }
        let right = algebra.add(&terms)?;
        let right = algebra.written(right);
        equations.push(algebra.equation(slope, right));
    }
    Ok(equations)
}

fn in_region(desk: &mut Desk, source: Id, statements: &[Id], variables: &[Id]) -> Done<Extrema> {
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
    let slopes = gradient_on_the_board(desk, source, variables)?;
    let Some(extrema) = extrema_in_region(desk.algebra, &desk.context, source, &region, variables)?
    else {
        return refuse("no point meets the constraints and gives {} a value", &[source]);
    };
    if desk.is_explaining() {
        let (mut derivation, equations) =
            (Derivation::default(), lagrange_equations(desk, &slopes, variables, &region)?);
        let name = if region.is_empty() { "set the gradient to 0" } else { "Lagrange's equations" };
        derivation.state(name, desk.algebra.all(&[&equations[..], statements].concat()));
        derivation.push(compared_step(
            "solve, and compare the values",
            ["candidate".into(), "value".into()],
            &extrema,
        ));
        desk.record(derivation);
    }
    Ok(extrema)
}

fn extrema(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let mut formulas = arguments.subjects(desk)?;
    let (id, everything) = (formulas[0], desk.algebra.all(&formulas));
    let ask = Prose::new("the greatest and least values of {}", &[id]);
    if desk.algebra.is_statement(id) {
        return misuse("give the function first", &[]);
    } else if formulas.len() == 1
        && arguments.variables.len().max(arguments.ranges.len()) <= 1
        && (desk.algebra.variables(id).len() <= 1 || arguments.variables.len() == 1)
    {
        let (var, window) = arguments.line(desk, id, "a search along a line")?;
        return Solved::plainly(
            ask,
            id,
            Finding::Extrema(var, on_line(desk, id, var, &window)?.into()),
        );
    }
    for range in &arguments.ranges {
        let Window { from, to } = range.window(desk)?;
        for (end, relation) in [(from, Relation::AtLeast), (to, Relation::AtMost)] {
            let end = end.map(|end| desk.algebra.written(end.value));
            formulas.extend(end.map(|end| desk.algebra.relate(range.var, relation, end)));
        }
    }
    let whole = desk.algebra.all(&formulas);
    let variables = if arguments.variables.is_empty() {
        desk.algebra.variables(whole)
    } else {
        arguments.variables.clone()
    };
    desk.require_formula(whole, &variables, "this search")?;
    let extrema = in_region(desk, id, &formulas[1..], &variables)?;
    Solved::plainly(
        ask,
        everything,
        Finding::Extrema(variables.first().copied().unwrap_or(id), extrema.into()),
    )
}

//! Equations, inequalities, systems and domains.

use super::arguments::Argument::{Range, Statement, Variable};
use super::arguments::Slot::{Many, Optional, Subject};
use super::arguments::{Arguments, SETTINGS, SUBJECT, sides};
use super::desk::Desk;
use super::finding::{Finding, OnLine, Scatter};
use super::question::{About, Group, Question, Solved};
use crate::algebra::context::{Condition, Need, conditions};
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::{Exponent, Relation, Truth};
use crate::language::failure::{Done, misuse};
use crate::language::notation::{Prose, is_bare, marked_name};
use crate::real::search::{Doubt, Search};
use crate::real::solve::{
    Solutions, System, Window, Witness, coordinates_of, domain_of, explain_domain,
    explain_solution, scattered_powers, solve, solve_with_parameters,
};
use crate::real::spot::Assignment;

pub static SOLVE: Question = Question {
    about: About {
        group: Group::Solve,
        usage: ":solve STATEMENT...[, VAR[=FROM..TO]]",
        summary: "Real solutions of equations or inequalities",
        example: ":solve x^2 < 2*x",
    },
    slots: &[Subject(Statement), Many(&[Variable, Range, Statement])],
    answer: solutions,
};

pub static DOMAIN: Question = Question {
    about: About {
        group: Group::Solve,
        usage: ":domain EXPR",
        summary: "Where it has a value",
        example: ":domain sqrt(x)/(x-1)",
    },
    slots: &[SUBJECT, SETTINGS, Optional(Variable), Optional(Range), SETTINGS],
    answer: domain,
};

/// The isolated points of a search, and one of the others if there are any.
pub(super) fn scattered<T>(
    desk: &mut Desk,
    mut search: Search<Solutions>,
    mut each: impl FnMut(&mut Desk, &[Assignment]) -> Outcome<T>,
) -> Outcome<Search<Scatter<T>>> {
    let (endless, isolated): (Vec<&Witness>, Vec<&Witness>) =
        search.found.points.iter().partition(|point| point.is_endless);
    let length = |point: &&Witness| {
        let each = point.at.iter().map(|&(_, value)| {
            desk.algebra.size(value) + u32::from(desk.algebra.leads_with_minus(value))
        });
        each.sum::<u32>()
    };
    let example = endless
        .into_iter()
        .min_by_key(length)
        .map(|point| coordinates_of(desk.algebra, &point.at))
        .transpose()?;
    let isolated =
        isolated.into_iter().map(|point| each(desk, &point.at)).collect::<Outcome<_>>()?;
    if example.is_some() {
        search.doubt(Doubt::Endless);
    }
    Ok(search.map(|solutions| Scatter { isolated, curves: solutions.curves, example }))
}

fn system(desk: &mut Desk, statements: &[Id], variables: &[Id]) -> Done<Finding> {
    let (mut zeros, mut equations) = (Ids::new(), Ids::new());
    for &statement in statements {
        let [left, right] = sides(desk.algebra, statement)?;
        zeros.push(if right == Id::ZERO { left } else { desk.algebra.difference(left, right) });
        equations.push(desk.algebra.equation(zeros[zeros.len() - 1], Id::ZERO));
    }
    let whole = desk.algebra.all(&equations);
    desk.require_formula(whole, variables, "this system")?;
    let mut derivation =
        Derivation { start: Some(Line::Statement(whole)), ..Derivation::default() };
    let steps = desk.is_explaining().then_some(&mut derivation);
    let search = System { zeros: &zeros, conditions: &[], within: Id::ZERO, variables }.solve(
        desk.algebra,
        &desk.context,
        steps,
    )?;
    desk.record(derivation);
    Ok(Finding::System(scattered(desk, search, |desk, at| coordinates_of(desk.algebra, at))?))
}

/// Notes the powers that are only taken where their bases are positive.
pub(super) fn note_scattered_powers(
    desk: &mut Desk,
    id: Id,
    var: Id,
    window: &Window,
) -> Outcome<()> {
    let within = desk.context.bounding(var, window.bounds());
    if let Some(&power) = scattered_powers(desk.algebra, &within, id, var)?.first() {
        desk.notes.push(Prose::new(
            "{} has values at scattered points where its base is negative; those are not counted",
            &[power],
        ));
    }
    Ok(())
}

fn solutions(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let mut comparisons = Ids::new();
    for statement in arguments.subjects(desk)? {
        let quantities =
            desk.algebra.find_all(statement, Features::UNKNOWN, |part| is_bare(desk.algebra, part));
        let letter = |quantity| {
            let name = marked_name(desk.algebra, quantity);
            (quantity, desk.algebra.variable(&name))
        };
        let pairs: Vec<Assignment> = quantities.into_iter().map(letter).collect();
        let plain = desk.algebra.substitute(statement, &pairs);
        let statement = if desk.algebra.is_statement(plain) {
            plain
        } else {
            desk.algebra.equation(plain, Id::ZERO)
        };
        comparisons.extend(desk.algebra.conjuncts(statement));
    }
    let whole = desk.algebra.all(&comparisons);
    let (variables, ask) = (desk.algebra.variables(whole), Prose::new("solve {}", &[whole]));
    if variables.len() > 1
        && arguments.ranges.is_empty()
        && !desk.algebra.has(whole, Features::UNKNOWN)
    {
        let (&[equation], [] | [_]) = (&comparisons[..], &arguments.variables[..]) else {
            let named =
                if arguments.variables.is_empty() { &variables } else { &arguments.variables };
            return Solved::plainly(ask, whole, system(desk, &comparisons, named)?);
        };
        let usual = variables.iter().copied().find(|&var| desk.algebra.name(var) == "x");
        let (var, window) = (
            desk.variable_of(whole, arguments.variables.first().copied().or(usual))?,
            Window::default(),
        );
        let mut search = solve_with_parameters(&mut desk.solver(var, &window), equation)?;
        desk.record(std::mem::take(&mut search.found.derivation));
        return Solved::plainly(
            ask,
            whole,
            Finding::Conditional(OnLine::new(var, &window, search)),
        );
    }
    let (var, window) = arguments.line(desk, whole, "an equation to solve in a range")?;
    if !matches!(desk.algebra.node(whole), Node::Compare(Relation::Equal, ..)) {
        note_scattered_powers(desk, whole, var, &window)?;
    }
    let is_explaining = desk.is_explaining();
    let solver = &mut desk.solver(var, &window);
    let search = solve(solver, whole)?;
    if is_explaining {
        let derivation = explain_solution(solver, whole)?;
        desk.record(derivation);
    }
    Solved::plainly(ask, var, Finding::Solutions(OnLine::new(var, &window, search)))
}

/// A region in several variables is given by what has to hold in it.
fn region(desk: &mut Desk, id: Id) -> Done<Ids> {
    let (algebra, mut statements) = (&mut *desk.algebra, Ids::new());
    if algebra.has(id, Features::PIECES | Features::UNKNOWN) {
        return misuse("with cases or unknown functions, a domain is in one variable", &[]);
    }
    let mut needed = conditions(algebra, id, Need::Value)?;
    for power in algebra.find_all(id, Features::SYMBOLIC_POWER, |part| matches!(algebra.node(part), Node::Pow(_, exponent) if !algebra.is_constant(exponent))) {
        let (base, exponent) = algebra.as_power(power);
        let [subject, exponent] = [algebra.tidy(base)?, algebra.tidy(exponent)?];
        let relation = Exponent::Other(desk.context.signs(algebra, exponent)?).needs();
        needed.extend(relation.map(|relation| Condition { subject, relation }));
    }
    for condition in needed {
        if desk.context.tells(algebra, condition)? != Truth::Yes {
            statements.push(condition.statement(algebra)?);
        }
    }
    Ok(statements)
}

fn domain(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let id = arguments.subject(desk)?;
    let ask = Prose::new("the domain of {}", &[id]);
    if desk.algebra.variables(id).len() > 1 && arguments.ranges.is_empty() {
        return Solved::plainly(ask, id, Finding::Region(region(desk, id)?));
    }
    let (var, window) = arguments.line(desk, id, "a domain")?;
    note_scattered_powers(desk, id, var, &window)?;
    let is_explaining = desk.is_explaining();
    let solver = &mut desk.solver(var, &window);
    let search = domain_of(solver, id)?;
    if is_explaining {
        explain_domain(solver, id)?.into_iter().for_each(|derivation| desk.record(derivation));
    }
    Solved::plainly(ask, id, Finding::Domain(OnLine::new(var, &window, search)))
}

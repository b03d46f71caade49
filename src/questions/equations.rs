//! Equations, inequalities, systems and domains.

use super::Argument;
use super::arguments::Argument::{Range, Variable};
use super::arguments::Slot::{Many, Optional, Subject};
use super::arguments::{Arguments, SETTINGS, SUBJECT, Sweep};
use super::desk::Desk;
use super::families::Family;
use super::finding::{Finding, OnLine, Scatter};
use super::question::{About, Group, Question, Solved};
use super::systems::system;
use crate::algebra::context::{Condition, Need, conditions};
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::{Exponent, Relation, Truth};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::{Prose, is_bare, marked_name};
use crate::real::parameters::solve_with_parameters;
use crate::real::search::{Doubt, Search};
use crate::real::solve::{
    Solutions, Window, Witness, bisection, book, coordinates_of, domain_of, equation_methods,
    explain_domain, explain_equation, explain_statement, needs, scattered_powers, sign_change,
    solve,
};
use crate::real::spot::Assignment;

pub static SOLVE: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":solve STATEMENT...[, VAR[=FROM..TO]]",
        summary: "Real solutions of equations or inequalities",
        example: ":solve x^2 < 2*x",
    },
    slots: &[Subject(Argument::Alternatives), Many(&[Variable, Range, Argument::Alternatives])],
    answer: solutions,
};

pub static DOMAIN: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":domain EXPR",
        summary: "Where it has a value",
        example: ":domain sqrt(x)/(x-1)",
    },
    slots: &[
        SUBJECT,
        SETTINGS,
        Optional(Variable),
        Optional(Range),
        Optional(Argument::Bounds),
        SETTINGS,
    ],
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
    Ok(search.map(|solutions| Scatter {
        isolated,
        curves: solutions.curves,
        example,
        remark: Prose::default(),
    }))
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

/// The steps that solve one equation, by the method that is asked for or else the usual one.
fn by_method(desk: &mut Desk, equation: Id, var: Id, window: &Window) -> Done<Derivation> {
    const METHODS: [Method; 5] = [
        Method::Factoring,
        Method::Formula,
        Method::CompletingTheSquare,
        Method::Substitution,
        Method::Bisection,
    ];
    let solver = &mut desk.solver(var, window);
    let (algebraic, ends) = (
        optional(equation_methods(solver, equation))?.unwrap_or_default(),
        optional(sign_change(solver, equation))?.flatten(),
    );
    let mut derivation = Derivation::stating(equation, Some(var));
    explain_equation(solver, equation, None, &mut derivation)?;
    let is_trapped = derivation.steps.iter().any(|step| step.rules == [book::BISECTION.clone()]);
    let usual = algebraic.first().copied().or(is_trapped.then_some(Method::Bisection));
    let fits = |_: &mut Desk, method| match method {
        _ if algebraic.contains(&method) || (method == Method::Bisection && ends.is_some()) => {
            Ok(())
        }
        Method::Factoring => refuse("it does not factor over the rationals", &[]),
        Method::Substitution => refuse("it is not a quadratic in one part", &[]),
        Method::Bisection => {
            refuse("no root that it has is a change of sign between two round numbers", &[])
        }
        _ => refuse("it is not a quadratic", &[]),
    };
    let is_asked = desk.methods.wanted.is_some();
    if let Some(method) = desk.choose(&METHODS, usual, fits)?.filter(|_| is_asked) {
        derivation.steps.clear();
        match ends.filter(|_| method == Method::Bisection) {
            Some(ends) => {
                bisection(&mut desk.solver(var, window), equation, ends, &mut derivation)?
            }
            None => explain_equation(
                &mut desk.solver(var, window),
                equation,
                Some(method),
                &mut derivation,
            )?,
        }
    }
    // Nobody traps a root that algebra gives.
    desk.methods.others.retain(|&method| method != Method::Bisection);
    Ok(derivation)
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
    let (mut variables, ask) =
        (desk.variables_of(whole, &arguments.named), Prose::new("solve {}", &[whole]));
    let is_equation =
        |desk: &Desk, id| matches!(desk.algebra.node(id), Node::Compare(Relation::Equal, ..));
    let equations = comparisons.iter().filter(|&&comparison| is_equation(desk, comparison)).count();
    if variables.len() > 1
        && arguments.ranges.is_empty()
        && !desk.algebra.has(whole, Features::UNKNOWN)
    {
        let usual = variables.iter().copied().find(|&var| desk.algebra.name(var) == "x");
        match usual.filter(|_| arguments.named.is_empty() && equations < 2) {
            Some(var) => variables = Ids::from_slice(&[var]),
            None if comparisons.len() == 1 && arguments.named.is_empty() => {
                variables = Ids::from_slice(&[desk.variable_of(whole, None)?]);
            }
            None => return Solved::plainly(ask, whole, system(desk, &comparisons, &variables)?),
        }
    }
    let range = arguments.conditions(desk.algebra)?;
    if let [var] = variables[..]
        && let Some(family) = Family::along(desk, whole, var, range)
    {
        let Some(&equation) = comparisons
            .iter()
            .find(|&&comparison| is_equation(desk, comparison))
            .filter(|_| equations == 1)
        else {
            return Solved::plainly(ask, whole, family.set(desk, whole)?);
        };
        let mut range = family.range.clone();
        for &other in comparisons.iter().filter(|&&other| other != equation) {
            range.extend(Condition::of(desk.algebra, other)?);
        }
        let mut search = solve_with_parameters(desk.algebra, &desk.context, equation, var, &range)?;
        if search.found.has_stretch {
            return Solved::plainly(ask, whole, family.set(desk, whole)?);
        }
        desk.record(std::mem::take(&mut search.found.derivation));
        desk.assumes.extend(search.found.assumed.iter().copied());
        return Solved::plainly(
            ask,
            whole,
            Finding::Conditional(OnLine::new(var, &Window::default(), search)),
        );
    }
    // Bounds after an equation are its range. So are those after a wave, which has roots without end.
    let mut ranged = Arguments {
        named: arguments.named.clone(),
        ranges: arguments.ranges.clone(),
        ..Arguments::default()
    };
    let mut whole = whole;
    if let ([first, bounds @ ..], [var], []) =
        (&comparisons[..], &variables[..], &arguments.ranges[..])
        && (is_equation(desk, *first) || desk.algebra.has(*first, Features::CIRCULAR))
        && !bounds.is_empty()
    {
        let bounds = desk.algebra.all(bounds);
        if let Some(sweep) = Sweep::of(desk.algebra, bounds, *var)? {
            (whole, ranged.ranges) = (*first, vec![sweep]);
        }
    }
    let (var, window) = ranged.line(desk, whole, "an equation to solve in a range")?;
    if !matches!(desk.algebra.node(whole), Node::Compare(Relation::Equal, ..)) {
        note_scattered_powers(desk, whole, var, &window)?;
    }
    let search = solve(&mut desk.solver(var, &window), whole)?;
    if desk.is_explaining() {
        let derivation = match desk.algebra.node(whole) {
            Node::Compare(Relation::Equal, ..) => by_method(desk, whole, var, &window)?,
            _ => explain_statement(&mut desk.solver(var, &window), whole, &search)?,
        };
        desk.record(derivation);
    }
    Solved::plainly(ask, var, Finding::Solutions(OnLine::new(var, &window, search)))
}

/// A region in several variables is given by what has to hold in it.
pub(super) fn region(desk: &mut Desk, id: Id) -> Done<Ids> {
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
    for Condition { subject, relation } in needed {
        // A product is not 0 where none of its factors is.
        let is_split = relation == Relation::NotEqual && !algebra.is_sum(subject);
        for subject in if is_split {
            algebra.powers(subject).iter().map(|power| power.0).collect()
        } else {
            vec![subject]
        } {
            let condition = Condition { subject, relation };
            if desk.context.tells(algebra, condition)? != Truth::Yes {
                let statement = condition.statement(algebra)?;
                statements.extend((!statements.contains(&statement)).then_some(statement));
            }
        }
    }
    if desk.is_explaining() {
        let mut derivation = Derivation::default();
        for (statement, why) in needs(desk.algebra, id)? {
            derivation.push(Step::remark("needed", Line::Statement(statement)).about(why));
        }
        match statements[..] {
            [] if derivation.steps.is_empty() => derivation
                .say("no conditions", "No denominator, even root or function restricts it.".into()),
            [] => derivation.say("always", "That always holds.".into()),
            _ => derivation.state("so", desk.algebra.all(&statements)),
        }
        desk.record(derivation);
    }
    Ok(statements)
}

fn domain(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let id = arguments.subject(desk)?;
    let ask = Prose::new("the domain of {}", &[id]);
    if let Some(family) = Family::of(desk, arguments, id)? {
        return Solved::plainly(ask, id, family.set(desk, id)?);
    } else if desk.algebra.variables(id).len() > 1 && arguments.ranges.is_empty() {
        return Solved::plainly(ask, id, Finding::Region(region(desk, id)?));
    }
    let (var, window) = arguments.line(desk, id, "a domain")?;
    note_scattered_powers(desk, id, var, &window)?;
    let is_explaining = desk.is_explaining();
    let solver = &mut desk.solver(var, &window);
    let search = domain_of(solver, id)?;
    if is_explaining {
        explain_domain(solver, id, &search)?
            .into_iter()
            .for_each(|derivation| desk.record(derivation));
    }
    Solved::plainly(ask, id, Finding::Domain(OnLine::new(var, &window, search)))
}

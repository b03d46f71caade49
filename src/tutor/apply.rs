//! The whole rule book, and one named rule at a time.

use std::rc::Rc;

use crate::algebra::context::{Context, Need};
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::rules::{Chapter, Identity, Rule, Step, built_in, built_in_rules};
use crate::algebra::simplify::Level;
use crate::calculus::derivative::{self, Differentiator};
use crate::calculus::steps::{
    self, Application, Board, applications, derivative_steps, identity_applications, move_rules,
    route,
};
use crate::kernel::expr::{Features, Id, Ids, Kind, Node, Outcome, optional};
use crate::language::failure::{Done, refuse};
use crate::real::limits::limit_rule;
use crate::real::solve::{Solver, Window, equation_rule};

/// Every built-in rule.
pub fn book() -> impl Iterator<Item = Rule> {
    derivative::book::rules()
        .chain(steps::book::rules())
        .chain(built_in_rules())
        .chain(crate::real::solve::book::rules())
        .chain(crate::real::limits::book::rules())
        .chain(super::book::rules())
}

/// The rules that a name means. `yours` are the user's own.
pub fn find_rules(name: &str, yours: &[Rule]) -> Vec<Rule> {
    let name = name.to_lowercase().replace("hopital", "hôpital");
    let is_meant =
        |rule: &Rule| rule.name.to_lowercase() == name || rule.synonyms.contains(&name.as_str());
    let mut rules: Vec<Rule> = book().chain(yours.iter().cloned()).filter(is_meant).collect();
    if rules.iter().any(|rule| rule.chapter == Chapter::Yours) {
        rules.retain(|rule| rule.chapter == Chapter::Yours);
    }
    rules.sort_by_key(|rule| rule.name.to_lowercase() != name);
    rules
}

/// A derivative rule on each pending derivative that takes it.
fn derivative_rule(board: &mut Board, rule: &Rule, line: Id) -> Outcome<Vec<Application>> {
    let mut places = Vec::new();
    for part in board.algebra.find_all(line, Features::PENDING, |part| {
        matches!(board.algebra.node(part), Node::Diff(..))
    }) {
        let Node::Diff(body, var) = board.algebra.node(part) else { continue };
        if board.algebra.has(body, Features::PENDING) {
            continue;
        }
        let mut rules = Differentiator::new(var);
        let case = rules.case(board.algebra, body);
        // Within the chain rule, the outer function's own rule is used too.
        let plain = match case {
            derivative::Case::Power { exponent, .. } => {
                derivative::Case::Power { base: var, exponent }
            }
            derivative::Case::Exponential { base, .. } => {
                derivative::Case::Exponential { base, exponent: var }
            }
            derivative::Case::Function { func, .. } => {
                derivative::Case::Function { func, inner: var }
            }
            other => other,
        };
        let is_sum = case == derivative::Case::Sum
            && [&derivative::book::SUM, &derivative::book::DIFFERENCE].contains(&rule);
        let result = if is_sum
            || [case, plain]
                .iter()
                .any(|&shape| rules.describe(board.algebra, body, shape).0 == *rule)
        {
            Some(rules.apply(board.algebra, body, case, |_, algebra, inner| {
                Ok(algebra.diff(inner, var))
            })?)
        } else if *rule == derivative::book::AS_POWER {
            board.as_powers(body, var)?.map(|power| board.algebra.diff(power, var))
        } else if *rule == derivative::book::LOGARITHM_LAWS {
            board.by_logarithm_laws(body, var)?.map(|law| board.algebra.diff(law, var))
        } else {
            None
        };
        if let Some(result) = result {
            let replaced = board.algebra.substitute(line, &[(part, result)]);
            places.push(Application { part, line: board.arithmetic(replaced)? });
        }
    }
    Ok(places)
}

/// A law or a method of limits on each pending limit that takes it.
fn on_limits(
    algebra: &mut Algebra,
    context: &Context,
    rule: &Rule,
    line: Id,
) -> Outcome<Vec<Application>> {
    let mut places = Vec::new();
    for part in algebra.post_order(&[line]) {
        if let Some(result) = optional(limit_rule(algebra, context, part, rule))?.flatten() {
            places.push(Application { part, line: algebra.substitute(line, &[(part, result)]) });
        }
    }
    Ok(places)
}

/// A move on each alternative of a statement that takes it.
fn on_statement(
    algebra: &mut Algebra,
    context: &Context,
    rule: &Rule,
    line: Id,
) -> Outcome<Vec<Application>> {
    let letters = algebra.variables(line);
    let var = letters.iter().find(|&&var| algebra.name(var) == "x").or(letters.first());
    let Some(&var) = var.filter(|_| algebra.is_statement(line)) else { return Ok(Vec::new()) };
    let mut places = Vec::new();
    for part in algebra.alternatives(line) {
        let solver = &mut Solver::new(algebra, context, var, Window::default());
        if let Some(result) = optional(equation_rule(solver, part, rule))?.flatten() {
            let others = algebra.alternatives(line).into_iter();
            let all: Ids = others
                .flat_map(|other| algebra.alternatives(if other == part { result } else { other }))
                .collect();
            places.push(Application { part, line: algebra.either(&all) });
        }
    }
    Ok(places)
}

/// Each place in a written line at which one of some rules applies. There is at least one.
pub fn apply(
    algebra: &mut Algebra,
    context: &Context,
    rules: &[Rule],
    yours: &[Rc<Identity>],
    line: Id,
) -> Done<Vec<Application>> {
    let is_pending = algebra.has(line, Features::PENDING)
        || algebra.is_statement(line)
        || algebra.any(line, |part| matches!(algebra.kind(part), Kind::Limit(_)));
    let typed = if is_pending { Typed::default() } else { Typed::of(algebra, line)? };
    let context = if is_pending { context.clone() } else { context.needing(line, Need::Value) };
    let board = &mut Board::new(algebra, &context, &typed);
    let (mut places, mut unmet) = (Vec::new(), None);
    for rule in rules {
        let identities = built_in(&rule.name)
            .into_iter()
            .chain(yours.iter().cloned())
            .filter(|identity| identity.rule == *rule);
        for identity in identities {
            places.extend(identity_applications(board, &identity, line, &mut unmet)?);
        }
        match rule.chapter {
            Chapter::Derivatives => places.extend(derivative_rule(board, rule, line)?),
            Chapter::Limits => places.extend(on_limits(board.algebra, &context, rule, line)?),
            Chapter::Equations => places.extend(on_statement(board.algebra, &context, rule, line)?),
            _ if move_rules().any(|known| known == rule) => {
                places.extend(applications(board, rule, line)?)
            }
            _ => {}
        }
    }
    let mut distinct: Vec<Application> = Vec::new();
    for place in places {
        distinct.extend(
            (place.line != line && distinct.iter().all(|known| known.line != place.line))
                .then_some(place),
        );
    }
    match unmet {
        _ if !distinct.is_empty() => Ok(distinct),
        Some(condition) => {
            refuse("the rule needs {}, which is not known to hold here", &[condition])
        }
        None => refuse("the rule fits no part of {}", &[line]),
    }
}

/// The steps from any written line of working to the written answer.
pub fn next_steps(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    line: Id,
    answer: Id,
) -> Outcome<Vec<Step>> {
    let (context, typed) = (context.needing(source, Need::Value), Typed::default());
    let board = &mut Board::new(algebra, &context, &typed);
    let mut found = derivative_steps(board, line, Level::Full)?;
    let last = found.last().and_then(|step| step.result).unwrap_or(line);
    route(board, last, answer, &mut found)?;
    Ok(found)
}

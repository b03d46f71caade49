//! Derivatives through the user's names, by the chain rule.

use super::names::Call;
use rustc_hash::FxHashMap;

use super::desk::{Desk, explain_rewriting, listed, quantity_named};
use super::finding::Finding;
use super::names::Named;
use super::question::{Solved, Task};
use crate::algebra::rules::{Derivation, Line, Notation, Rule, Step};
use crate::algebra::simplify::{Goal, Level, Subject};
use crate::calculus::derivative::{Case, Differentiator, book, derivative};
use crate::kernel::expr::{Arena, Features, Id, Ids, Kind, Node, Outcome, optional};
use crate::kernel::work::Budgeted;
use crate::language::notation::Prose;
use crate::real::spot::Assignment;

/// The derivative of one name's formula by a letter in it.
struct Link {
    of: Id,
    by: Id,
    slope: Id,
    /// The same before any part of it is called by its name.
    unnamed: Id,
    rule: Rule,
}

/// A derivative as a sum over the ways that lead from the variable up through the names.
pub struct Chain {
    whole: Id,
    var: Id,
    /// From the outermost name inwards.
    links: Vec<Link>,
    through: Ids,
    /// In the links' derivatives, pending.
    formula: Id,
    /// The same with their slopes put in, and then simplified.
    product: Id,
    pub result: Id,
    is_partial: bool,
    parts: Vec<Assignment>,
    /// The names are not the user's definitions, so the steps say what they are.
    is_introduced: bool,
}

fn link(desk: &mut Desk, of: Id, formula: Id, by: Id) -> Outcome<Link> {
    let quantity =
        Vec::from_iter(quantity_named(desk.algebra, formula, by).map(|quantity| (quantity, by)));
    let plain = desk.algebra.substitute(formula, &quantity);
    let subject = Subject::new(desk.algebra, &desk.context, plain)?;
    let slope = derivative(desk.algebra, &subject, by, Goal::FULL)?;
    let slope = desk.algebra.substitute(
        slope,
        &Vec::from_iter(quantity.iter().map(|&(quantity, var)| (var, quantity))),
    );
    let mut rules = Differentiator::new(by);
    let (mut part, mut case) = (plain, rules.case(desk.algebra, plain));
    // A constant factor is not what there is to say about a link.
    while let Case::Negation(inner)
    | Case::ConstantFactor { inner, .. }
    | Case::ConstantDivisor { inner, .. } = case
        && inner != by
    {
        (part, case) = (inner, rules.case(desk.algebra, inner));
    }
    let rules = rules.describe(desk.algebra, part, case).0;
    Ok(Link {
        of,
        by,
        slope: desk.names.shortened(desk.algebra, &desk.context, slope)?,
        unnamed: slope,
        rule: rules,
    })
}

impl Chain {
    /// Nothing, unless the way from the variable to a written-out body leads through a name.
    pub fn new(desk: &mut Desk, body: Id, var: Id) -> Outcome<Option<Chain>> {
        let names = desk.names.clone();
        // A name inside a `cases` need have no slope outside its branch.
        let has_cases = desk.algebra.has(body, Features::PIECES)
            && desk.algebra.any(body, |part| desk.algebra.kind(part) == Kind::Cases);
        if !names.suit(desk.algebra, body) || has_cases || desk.algebra.has(body, Features::PENDING)
        {
            return Ok(None);
        }
        let varies =
            |arena: &Arena, id| arena.contains(id, var) || quantity_named(arena, id, var).is_some();
        let whole = names.name_of(body).unwrap_or_else(|| {
            let shown = names.in_names(desk.algebra, body);
            let both = desk.algebra.sum(&[body, shown]);
            desk.free_variable(["y", "f", "F"], both)
        });
        let (mut waiting, mut steps) = (vec![(whole, body)], Vec::new());
        // Outer names come later in the list, so each is reached before those inside it.
        for named in
            names.all().iter().rev().filter(|named| named.value != body).map(Some).chain([None])
        {
            for (name, value) in waiting.drain(..) {
                steps.push((name, names.formula(desk.algebra, value)));
            }
            let is_used = |named: &&Named| {
                varies(desk.algebra, named.value)
                    && steps.iter().any(|&(_, formula)| desk.algebra.contains(formula, named.name))
            };
            waiting.extend(named.filter(is_used).map(|named| (named.name, named.value)));
        }
        if steps.len() == 1 {
            return Ok(None);
        }
        Chain::of_parts(desk, &steps, body, var).map(Some)
    }

    /// The chain through one inner part, which is given a letter.
    pub fn through(desk: &mut Desk, body: Id, inner: Id, var: Id) -> Outcome<Chain> {
        let [whole, letter] =
            [["y", "f", "F"], ["u", "w", "p"]].map(|names| desk.free_variable(names, body));
        let outer = desk.algebra.substitute(body, &[(inner, letter)]);
        Ok(Chain {
            is_introduced: true,
            ..Chain::of_parts(desk, &[(whole, outer), (letter, inner)], body, var)?
        })
    }

    /// The chain through the arguments of a function of several, if the body is a call of one.
    pub fn of_call(desk: &mut Desk, body: Id, var: Id) -> Outcome<Option<Chain>> {
        let Some(Call { name, formula, arguments, .. }) =
            desk.names.call.clone().filter(|call| call.value == body)
        else {
            return Ok(None);
        };
        let (varying, fixed): (Vec<Assignment>, Vec<Assignment>) = arguments
            .into_iter()
            .filter(|(parameter, value)| parameter != value)
            .partition(|&(_, value)| desk.algebra.contains(value, var));
        if varying.len() < 2
            || varying.iter().any(|&(parameter, _)| desk.algebra.contains(body, parameter))
        {
            return Ok(None);
        }
        let parts: Vec<Assignment> = [(name, desk.algebra.substitute(formula, &fixed))]
            .into_iter()
            .chain(varying.into_iter().rev())
            .collect();
        let mut chain = Chain::of_parts(desk, &parts, body, var)?;
        // The arguments are side by side, so they go in their own order.
        chain.through.reverse();
        chain.links.reverse();
        chain.links.sort_by_key(|link| link.of != name);
        Ok(Some(Chain { is_introduced: true, ..chain }))
    }

    /// `steps` are the names and their formulas, each before those that it uses.
    fn of_parts(desk: &mut Desk, steps: &[Assignment], body: Id, var: Id) -> Outcome<Chain> {
        let (names, whole) = (desk.names.clone(), steps[0].0);
        let varies =
            |arena: &Arena, id| arena.contains(id, var) || quantity_named(arena, id, var).is_some();
        let through: Ids = steps[1..].iter().map(|&(name, _)| name).collect();
        let (mut links, mut totals) = (Vec::new(), FxHashMap::<Id, Ids>::default());
        for &(name, formula) in steps.iter().rev() {
            let mut terms = Ids::new();
            for &by in through
                .iter()
                .rev()
                .chain([&var])
                .filter(|&&by| {
                    if by == var {
                        varies(desk.algebra, formula)
                    } else {
                        desk.algebra.contains(formula, by)
                    }
                })
                .collect::<Vec<_>>()
            {
                // Beside other ways, the direct one is the formula's slope, and not the name's.
                let of = if by == var && !terms.is_empty() { formula } else { name };
                links.push(link(desk, of, formula, by)?);
                let factors: Ids = [desk.algebra.diff(of, by)]
                    .into_iter()
                    .chain(totals.get(&by).into_iter().flatten().copied())
                    .collect();
                terms.push(desk.algebra.product(&factors));
            }
            let total = desk.algebra.sum(&terms);
            totals.insert(
                name,
                if terms.len() == 1 && desk.algebra.kind(total) == Kind::Product {
                    desk.algebra.parts(total)
                } else {
                    Ids::from_slice(&[total])
                },
            );
        }
        links.reverse();
        let formula = desk.algebra.product(&totals[&whole]);
        let slopes: Vec<Assignment> =
            links.iter().map(|link| (desk.algebra.diff(link.of, link.by), link.slope)).collect();
        let product = desk.algebra.substitute(formula, &slopes);
        let context = names.context(desk.algebra, &desk.context)?;
        let result =
            Subject::new(desk.algebra, &context, product)?.rewritten(desk.algebra, Goal::FULL)?;
        let result = names.shortened(desk.algebra, &desk.context, result)?;
        let is_partial = desk.algebra.free_variables(body).len() > 1
            || steps.iter().any(|&(name, formula)| {
                links.iter().filter(|link| link.of == name || link.of == formula).count() > 1
            });
        Ok(Chain {
            whole,
            var,
            links,
            through,
            formula,
            product,
            result,
            is_partial,
            parts: steps.to_vec(),
            is_introduced: false,
        })
    }

    /// The steps, which end on the written-out answer.
    pub fn explain(&self, desk: &mut Desk, pending: Id, answer: Id) -> Outcome<Derivation> {
        let sought = desk.algebra.diff(self.whole, self.var);
        let mut derivation = Derivation {
            by: Some(self.var),
            notation: if self.is_partial && desk.algebra.free_variables(pending).len() == 1 {
                Notation::Total
            } else {
                Notation::Leibniz { is_partial: self.is_partial }
            },
            ..Derivation::default()
        };
        let stated =
            |desk: &mut Desk, left, right| Line::Statement(desk.algebra.equation(left, right));
        let about = match &self.through[..] {
            [earlier @ .., last] if !earlier.is_empty() => {
                Prose::from("through ").and(listed(earlier, ", ")).words(" and ").maths(*last)
            }
            only => Prose::new("through {}", only),
        };
        for &(name, formula) in self.parts.iter().rev().filter(|_| self.is_introduced) {
            derivation
                .push(Step::remark("name the parts", stated(desk, name, formula)).seeking(pending));
        }
        derivation.push(
            Step::by(&book::CHAIN, stated(desk, sought, self.formula))
                .about(about)
                .seeking(pending),
        );
        for link in &self.links {
            let rate = desk.algebra.diff(link.of, link.by);
            let held = if desk.algebra.node(link.of) == Node::Var {
                ""
            } else {
                "with the names held fixed"
            };
            let about = match link.unnamed == link.slope {
                true => held.into(),
                false => Prose::new("that is {}", &[link.slope]),
            };
            derivation.push(
                Step::by(&link.rule, stated(desk, rate, link.unnamed))
                    .about(about)
                    .seeking(pending),
            );
        }
        let mut steps = vec![
            Step::remark("put them together", stated(desk, sought, self.product))
                .seeking(self.product),
        ];
        let written_out = |desk: &mut Desk, id| {
            self.parts[1..].iter().fold(id, |id, &pair| desk.algebra.substitute(id, &[pair]))
        };
        if self.is_introduced {
            let line = written_out(desk, self.product);
            steps[0].result = Some(line);
            steps.push(Step::remark("put the parts back", Line::Continues(line)));
            steps.extend(crate::calculus::steps::steps_between(
                desk.algebra,
                &desk.context,
                line,
                answer,
            )?);
            steps.into_iter().for_each(|step| derivation.push(step));
            crate::algebra::rules::end_at(&mut derivation.steps, answer);
            return Ok(derivation);
        }
        let context = desk.names.context(desk.algebra, &desk.context)?;
        let subject = Subject::new(desk.algebra, &context, self.product)?;
        steps.extend(explain_rewriting(desk, &subject, self.result, None)?.steps);
        for mut step in steps {
            step.seek_within(&mut |id| desk.names.written_out(desk.algebra, id));
            derivation.push(step);
        }
        let line = desk.names.written_out(desk.algebra, self.result);
        let mut rest =
            crate::calculus::steps::steps_between(desk.algebra, &desk.context, line, answer)?;
        // A few moves that need no law go without saying.
        rest.retain(|_| desk.algebra.has(line, Features::TRIG) && desk.algebra.size(line) < 60);
        derivation.push(Step::remark(
            "write the names out",
            Line::Continues(if rest.is_empty() { answer } else { line }),
        ));
        derivation.steps.extend(rest);
        Ok(derivation)
    }
}

/// An answer in the user's names, where that is shorter. `pending` is the derivative that it is.
pub fn in_names(desk: &mut Desk, answer: Id, pending: Option<Id>) -> Outcome<Option<Id>> {
    const BUDGET: u64 = 3_000_000;
    if !desk.names.suit(desk.algebra, answer) {
        return Ok(None);
    }
    let mut best = desk.names.shortened(desk.algebra, &desk.context, answer)?;
    if let Some(Node::Diff(body, var)) = pending.map(|pending| desk.algebra.node(pending))
        && desk.level != Level::None
    {
        let chain =
            optional(desk.within_budget(BUDGET, |desk| Chain::new(desk, body, var)))?.flatten();
        best = chain.map_or(best, |chain| {
            std::cmp::min_by_key(best, chain.result, |&form| desk.algebra.size(form))
        });
    }
    let is_a_name = desk.algebra.node(best) == Node::Var && pending.is_none();
    Ok((desk.algebra.size(best) < desk.algebra.size(answer) && !is_a_name).then_some(best))
}

/// The same for each expression of a finding.
pub fn named_forms(desk: &mut Desk, solved: &Solved) -> Outcome<Vec<Option<Id>>> {
    match (&solved.finding, solved.task) {
        _ if desk.names.all().is_empty() => Ok(Vec::new()),
        (&Finding::Expression(answer), Task::Derivative) => {
            Ok(vec![in_names(desk, answer, Some(solved.start))?])
        }
        (&Finding::Expression(answer), Task::Rewriting(Goal::Simplify(_))) => {
            Ok(vec![in_names(desk, answer, None)?])
        }
        (Finding::Gradient(gradient), _) if gradient.digits.is_empty() => {
            let each = gradient.variables.iter().zip(&gradient.partials).map(|(&var, &partial)| {
                let pending = desk.algebra.diff(solved.start, var);
                in_names(desk, partial, Some(pending))
            });
            each.collect()
        }
        _ => Ok(Vec::new()),
    }
}

/// The steps of a derivative that leads through names, if it does.
pub fn by_names(desk: &mut Desk, pending: Id, answer: Id) -> Outcome<Option<Derivation>> {
    let Node::Diff(body, var) = desk.algebra.node(pending) else { return Ok(None) };
    let chain =
        optional(Chain::new(desk, body, var))?.flatten().filter(|_| desk.level == Level::Full);
    chain.map(|chain| chain.explain(desk, pending, answer)).transpose()
}

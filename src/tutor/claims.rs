//! Whether a remark is true of the problem, and the names that it may bring in.

use super::curve_slips::{implicit_slip, rates_slip};
use super::diagnose::Diagnoser;
use super::judge::Judge;
use super::judgement::Judgement;
use super::meanings::Meanings;
use super::offered::{Chain, Digits, Item, Offered};
use super::rounding::unrounded;
use super::sets::{Comparer, Excess, all_of, holds};
use super::values::if_defined;
use crate::algebra::context::{Condition, Need, conditions};
use crate::kernel::expr::{Branch, Features, Id, Ids, Node, decided, optional};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::{Done, refuse};
use crate::language::notation::{Prose, is_bare};
use crate::questions::{Desk, Task, resolve};
use crate::real::limits::{Approach, End, one_sided};
use crate::real::solve::{Comparison, Region, Verdict, compare};

pub(super) const TRUE: &str = "true";
const SIDES: Option<[&str; 2]> = Some(["the left side", "the right side"]);

/// Whether a written statement is proved to hold on every side of a limit's point.
fn holds_near(desk: &mut Desk, statement: Id, approach: Approach) -> Done<bool> {
    let branches = [(Id::ONE, Some(statement)), (Id::ZERO, None)];
    let marked =
        desk.algebra.cases(&branches.map(|(value, condition)| Branch { value, condition }));
    for &side in approach.sides(desk.algebra) {
        let end = decided(one_sided(desk.algebra, &desk.context, marked, approach.on_side(side)))?;
        if !matches!(end, Some(End::Tends(Id::ONE) | End::Outside)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether each comparison is a bound on a size, which is plain once both sides are squared.
fn holds_when_squared(desk: &mut Desk, statement: Id) -> Done<bool> {
    let (algebra, context) = (&mut *desk.algebra, &desk.context);
    for comparison in algebra.conjuncts(statement) {
        let [small, large] = match algebra.node(comparison) {
            Node::Compare(Relation::AtMost, small, large)
            | Node::Compare(Relation::AtLeast, large, small) => [small, large],
            _ => return Ok(false),
        };
        let [small, large] = [algebra.tidy(small)?, algebra.tidy(large)?];
        // In `-abs(y) <= u`, the bound is the side that is never positive.
        let is_below = context.proves(algebra, small, Relation::AtMost)?
            && !context.proves(algebra, large, Relation::AtLeast)?;
        let gap =
            algebra.fill("v^2 - u^2", &if is_below { [large, small] } else { [small, large] })?;
        let parts = algebra.together(gap).and_then(|own| algebra.quotient(own))?;
        let top = algebra.attempt(50_000, |algebra| algebra.expand(parts.top))?;
        for part in
            [top.unwrap_or(parts.top), parts.bottom].into_iter().chain((!is_below).then_some(large))
        {
            if !context.proves(algebra, part, Relation::AtLeast)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

impl Judge {
    /// Whether two sides that have been worked out are equal where the problem looks at them.
    fn are_equal(
        &self,
        desk: &mut Desk,
        [left, right]: [Id; 2],
        digits: &[Digits],
    ) -> Done<Verdict> {
        let problem = &self.problem;
        if [left, right].iter().any(|&side| desk.algebra.has(side, Features::INFINITY)) {
            return Ok(Verdict::on_sight(desk.algebra.tidy(left)?, desk.algebra.tidy(right)?));
        }
        let scope = match problem.curve {
            Some(curve) => Region::OnCurve {
                zero: desk.algebra.difference(curve.left, curve.right),
                y: curve.y,
            },
            None => Region::Common,
        };
        let verdict = compare(desk.algebra, &desk.context, Comparison { left, right, scope })?;
        if verdict.is_equal() == Truth::Yes {
            return Ok(verdict);
        }
        let mut others = Vec::new();
        if !desk.algebra.is_statement(problem.subject) {
            others.push(Comparison {
                left,
                right,
                scope: Region::Throughout(problem.subject, Need::Value),
            });
        }
        // With a number on one side, `y' = 6` is said of the problem's point.
        if desk.algebra.is_constant(right) {
            let instant = problem.instant(desk)?;
            let left = desk.algebra.substitute(left, &instant);
            let number = optional(desk.algebra.tidy(left))?;
            let exact = unrounded(desk.algebra, right, digits, number.as_slice())?;
            others.push(Comparison {
                left,
                right: if exact.is_rough { right } else { exact.line },
                scope: Region::Common,
            });
        }
        for other in others {
            if let Some(found @ Verdict::Equal { .. }) =
                optional(compare(desk.algebra, &desk.context, other))?
            {
                return Ok(found);
            }
        }
        let equation = desk.algebra.equation(left, right);
        Ok(match problem.arguments.approach {
            Some(approach) if holds_near(desk, equation, approach)? => Verdict::on_sight((), ()),
            _ => verdict,
        })
    }

    /// Whether an inequality that has been worked out holds where the problem looks at it.
    fn inequality(&self, desk: &mut Desk, statement: Id) -> Done<Judgement> {
        let problem = &self.problem;
        if let Task::Delta(closeness) = problem.solved.task
            && [closeness.tolerance, closeness.approach.var]
                .iter()
                .all(|&own| desk.algebra.contains(statement, own))
        {
            return self.keeps_within(desk, closeness, statement);
        }
        let near = match problem.solved.task {
            Task::Delta(closeness) => {
                Some((closeness.approach, Some((closeness.tolerance, Id::ONE))))
            }
            Task::Near(approach) => Some((approach, None)),
            _ => None,
        };
        if let Some((approach, tolerance)) =
            near.filter(|own| desk.algebra.contains(statement, own.0.var))
        {
            let delta = problem.value().map(|value| (desk.algebra.variable("δ"), value));
            let plain = desk.algebra.substitute(statement, delta.as_slice());
            let plain = desk.algebra.substitute(plain, tolerance.as_slice());
            if holds_near(desk, plain, approach)? {
                return Ok(Judgement::aside("true near enough to the point"));
            }
        }
        let instant = problem.instant(desk)?;
        let there = desk.algebra.substitute(statement, &instant);
        if desk.algebra.variables(there).is_empty() {
            let is_true = holds(&mut desk.at(&[]), there)?;
            return Ok(if is_true {
                Judgement::aside(TRUE)
            } else {
                Judgement::wrong(Prose::new("{} is false.", &[there]))
            });
        }
        let needed = conditions(desk.algebra, problem.subject, Need::Value)?;
        let within = desk.context.assuming(&needed);
        if let Some(condition) = Condition::of(desk.algebra, statement)? {
            let subject = desk.algebra.factor(condition.subject)?;
            if within.proves(desk.algebra, subject, condition.relation)? {
                return Ok(Judgement::aside(TRUE));
            }
        }
        if holds_when_squared(desk, statement)? {
            return Ok(Judgement::aside(TRUE));
        }
        if let Some(approach) = problem.arguments.approach
            && holds_near(desk, statement, approach)?
        {
            return Ok(Judgement::aside("true near the point"));
        }
        let domain = needed
            .into_iter()
            .map(|own| own.statement(desk.algebra))
            .collect::<Result<Ids, _>>()?;
        let domain = all_of(desk.algebra, &domain);
        let comparer = Comparer { variables: &problem.variables, window: Default::default() };
        Ok(match comparer.excess(desk, domain, statement)? {
            Excess::None { .. } => Judgement::aside(TRUE),
            Excess::Some(extra) => {
                Judgement::wrong(Prose::from("That fails at ").and(extra.first()).words("."))
            }
            Excess::Unknown => Judgement::on_answer(Verdict::Undecided),
        })
    }

    /// Judges a statement as true or false of the problem, given what its names mean.
    pub(super) fn claim(
        &self,
        desk: &mut Desk,
        statement: Id,
        meanings: &Meanings,
        digits: &[Digits],
    ) -> Done<Judgement> {
        for comparison in desk.algebra.conjuncts(statement) {
            let Some(worked) = if_defined(self.problem.worked_out(desk, comparison, meanings))?
            else {
                return Ok(Judgement::wrong("A part of that has no value.".into()));
            };
            let settled = self.problem.settled(desk, worked)?;
            let Node::Compare(Relation::Equal, left, right) = desk.algebra.node(settled) else {
                match self.inequality(desk, settled)? {
                    judgement if judgement.is_accepted() => continue,
                    judgement => return Ok(judgement),
                }
            };
            let Some(verdict) = if_defined(self.are_equal(desk, [left, right], digits))? else {
                return Ok(Judgement::wrong("A part of that has no value.".into()));
            };
            if verdict.is_equal() != Truth::Yes {
                return Ok(Judgement::of(verdict, SIDES));
            }
        }
        Ok(Judgement::aside(TRUE))
    }

    /// Adds to a false equation the slips that lead from its left side to its right.
    pub(super) fn explained(
        &self,
        desk: &mut Desk,
        statement: Id,
        meanings: &Meanings,
        mut judgement: Judgement,
    ) -> Done<Judgement> {
        for comparison in desk
            .algebra
            .conjuncts(statement)
            .into_iter()
            .filter(|_| judgement.verdict.is_equal() == Truth::No)
        {
            let Node::Compare(Relation::Equal, left, right) = desk.algebra.node(comparison) else {
                continue;
            };
            let gap = desk.algebra.difference(left, right);
            let Some(gap) = if_defined(self.problem.worked_out(desk, gap, meanings))? else {
                continue;
            };
            if self.claim(desk, comparison, meanings, &[])?.is_accepted() {
                continue;
            } else if let Some(curve) = self.problem.curve {
                return Ok(judgement.blaming(implicit_slip(desk, curve, gap)?));
            } else if matches!(self.problem.solved.task, Task::Rates) {
                return Ok(judgement.blaming(rates_slip(desk, &self.problem, gap)?));
            }
            let (left, right) = (
                self.problem.meant(desk, left, meanings)?,
                self.problem.worked_out(desk, right, meanings)?,
            );
            if !desk.algebra.is_constant(left) && !desk.algebra.has(gap, Features::INFINITY) {
                judgement.accounts = optional(Diagnoser::new(left).accounts(desk.algebra, right))?
                    .unwrap_or_default();
            }
            break;
        }
        Ok(judgement)
    }

    /// The things that a student works out on the way, each with what is said of it.
    fn side_values(&self, desk: &mut Desk) -> Done<Vec<(Id, &'static str)>> {
        const HIGHEST_ORDER: usize = 6;
        let (problem, mut all) = (&self.problem, Vec::new());
        let is_differentiating = matches!(problem.solved.task, Task::Derivative);
        if desk.algebra.is_statement(problem.subject)
            || matches!(problem.solved.task, Task::Rewriting(_))
        {
            return Ok(all);
        } else if is_differentiating {
            // Once the work has begun, to come back to these is to forget a rule.
            let mut line = problem.solved.start;
            while let (Node::Diff(body, _), None) = (desk.algebra.node(line), self.latest()) {
                let is_lower = body != problem.subject;
                all.push((
                    body,
                    if is_lower {
                        "a derivative on the way"
                    } else {
                        "the function again, still to be differentiated"
                    },
                ));
                line = body;
            }
        } else {
            let orders = problem.arguments.count().unwrap_or(2).clamp(2, HIGHEST_ORDER);
            let mut functions = problem.along_the_constraint(desk)?;
            functions.extend(problem.arguments.formulas.iter().copied().chain([problem.subject]));
            functions.retain(|own| !desk.algebra.is_statement(*own));
            for function in functions {
                all.push((function, "the function again"));
                for &var in &problem.variables {
                    all.extend((1..=orders).map(|order| {
                        (desk.algebra.diff_times(function, var, order), "a derivative on the way")
                    }));
                    let slope = desk.algebra.diff(function, var);
                    all.extend(problem.variables.iter().map(|&other| {
                        (desk.algebra.diff(slope, other), "a derivative on the way")
                    }));
                }
            }
        }
        let instant = problem.instant(desk)?;
        for (value, _) in &mut all {
            *value = desk.quietly(|desk| resolve(desk, *value))?;
        }
        let at_the_point = all.clone().into_iter().filter(|_| !instant.is_empty());
        all.extend(
            at_the_point
                .map(|own| (desk.algebra.substitute(own.0, &instant), "a value at the point")),
        );
        Ok(all)
    }

    /// Accepts a lone expression that is the function, or one of its derivatives.
    pub(super) fn side_value(&mut self, desk: &mut Desk, line: Id) -> Done<Option<Judgement>> {
        let meanings = self.problem.readings(desk, line, &self.meanings(desk))?.swap_remove(0);
        let Some(right) = if_defined(self.problem.worked_out(desk, line, &meanings))? else {
            return Ok(None);
        };
        for (left, words) in self
            .side_values(desk)?
            .into_iter()
            .filter(|_| self.problem.arguments.approach.is_none())
        {
            let comparison = Comparison { left, right, scope: Region::Common };
            if let Some(Verdict::Equal { .. }) =
                optional(compare(desk.algebra, &desk.context, comparison))?
            {
                let judgement = Judgement::aside(words);
                self.keep(desk, [line, right], &judgement, &meanings);
                return Ok(Some(judgement));
            }
        }
        Ok(None)
    }

    /// Accepts a chain that gives a new name a meaning, or an old one a part of the function.
    pub(super) fn definition(&mut self, desk: &mut Desk, chain: &Chain) -> Done<Option<Judgement>> {
        let [name, value, ref rest @ ..] = chain.sides()[..] else { return Ok(None) };
        let is_plain = desk
            .algebra
            .unknown(name)
            .is_some_and(|call| call.orders.iter().all(|&order| order == 0))
            && is_bare(desk.algebra, name);
        let (&[letter], true) = (
            &self.problem.names_in(desk, name)[..],
            is_plain || desk.algebra.node(name) == Node::Var,
        ) else {
            return Ok(None);
        };
        let known = self.meanings(desk);
        let meanings = self.problem.readings(desk, value, &known)?.swap_remove(0);
        let Some(formula) = if_defined(self.problem.worked_out(desk, value, &meanings))? else {
            return Ok(None);
        };
        let is_taken = known.iter().any(|own| own.0 == letter)
            || !self.problem.usual_meanings(desk, letter)?.is_empty();
        let is_part = !desk.algebra.is_constant(value)
            && desk.algebra.any(self.problem.subject, |part| part == value);
        if (is_taken && !is_part) || !self.problem.names_in(desk, formula).is_empty() {
            return Ok(None);
        }
        for &other in rest {
            let equation = desk.algebra.equation(value, other);
            let judgement = self.claim(desk, equation, &meanings, &[])?;
            if !judgement.is_accepted() {
                return self.explained(desk, equation, &meanings, judgement).map(Some);
            }
        }
        let judgement = Judgement::aside(Prose::new("{} stands for {}", &[letter, value]));
        self.keep(desk, [value, formula], &judgement, &vec![(letter, formula)]);
        Ok(Some(judgement))
    }

    /// Accepts a line of several chains, each of which gives a new name a meaning.
    pub(super) fn definitions(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
    ) -> Done<Option<Judgement>> {
        let kept = self.entries.len();
        for clause in &offered.clauses {
            let judgement = match &clause.item {
                Item::Chain(chain) if clause.label.is_none() && clause.place.is_none() => {
                    self.definition(desk, chain)?
                }
                _ => None,
            };
            if !judgement.as_ref().is_some_and(Judgement::is_accepted) {
                self.entries.truncate(kept);
                return Ok(judgement);
            }
        }
        Ok(Some(Judgement::aside("those names can be used from now on")))
    }

    /// Fails if a line has a name that stands for nothing.
    pub(super) fn require_meanings(
        &self,
        desk: &mut Desk,
        line: Id,
        meanings: &Meanings,
    ) -> Done<()> {
        match self
            .problem
            .names_in(desk, line)
            .into_iter()
            .find(|name| meanings.iter().all(|own| own.0 != *name))
        {
            Some(name) => refuse(
                "{} is not in the problem; say first what it stands for, as in `u = x^2`",
                &[name],
            ),
            None => Ok(()),
        }
    }
}

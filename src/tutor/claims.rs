//! Lines of working that say that two things are equal, whether those are the answer or a remark.

use super::curve_slips::{implicit_slip, rates_slip};
use super::diagnose::Diagnoser;
use super::judge::Judge;
use super::judgement::Judgement;
use super::meanings::{Meanings, with_each_sign};
use super::offered::{Chain, Digits, Item, Offered};
use super::problem::Aim;
use super::rounding::unrounded;
use super::sets::{Comparer, Excess, all_of, holds};
use super::values::{Side, if_defined};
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

    /// Accepts a statement that is true by some reading of its names, or else gives the verdict of the likeliest.
    fn remark(&mut self, desk: &mut Desk, statement: Id, digits: &[Digits]) -> Done<Judgement> {
        let statement = with_each_sign(desk, statement)?[0];
        let readings = self.problem.readings(desk, statement, &self.meanings(desk))?;
        self.require_meanings(desk, statement, &readings[0])?;
        for meanings in &readings {
            let mut judgement = self.claim(desk, statement, meanings, digits)?;
            if let Some(other) =
                self.problem.exchanged(desk, statement).filter(|_| !judgement.is_accepted())
            {
                judgement = self.claim(desk, other, meanings, digits)?;
            }
            if !judgement.is_accepted() {
                continue;
            }
            let worked = self.problem.worked_out(desk, statement, meanings)?;
            let is_rate = |part| {
                desk.algebra
                    .unknown(part)
                    .is_some_and(|call| call.orders.iter().any(|&order| order > 0))
            };
            // An equation in the rate that is sought is the work itself.
            if matches!(self.problem.solved.task, Task::Implicit(_) | Task::Rates)
                && desk.algebra.any(worked, is_rate)
            {
                judgement = Judgement {
                    unfinished: Some("the rate has still to be found".into()),
                    ..Judgement::right(true)
                };
            }
            // A usual meaning is not fixed by one use: `y` may be a curve and then its tangent.
            let mut fixed = Meanings::new();
            for &(name, formula) in meanings {
                fixed.extend(
                    self.problem.usual_meanings(desk, name)?.is_empty().then_some((name, formula)),
                );
            }
            self.keep(desk, [statement, worked], &judgement, &fixed);
            return Ok(judgement);
        }
        let judgement = self.claim(desk, statement, &readings[0], digits)?;
        // With a name that could be any part, no slip can be told.
        let is_sure = readings.len() < 3;
        if is_sure {
            self.explained(desk, statement, &readings[0], judgement)
        } else {
            Ok(Judgement::wrong(
                "No part of the function makes that true. Say first what each name stands for."
                    .into(),
            ))
        }
    }

    /// How many of some sides, from the first, have the answer's value, and what is said of the last of those.
    fn run_of_answers(
        &self,
        desk: &mut Desk,
        values: &[Id],
        digits: &[Digits],
    ) -> Done<(usize, Option<Judgement>)> {
        let mut last = None;
        for (place, &line) in values.iter().enumerate().filter(|_| self.problem.aim == Aim::Value) {
            let mut accepted = None;
            for meanings in &self.problem.readings(desk, line, &self.meanings(desk))? {
                if accepted.is_none() {
                    accepted =
                        Some(self.verdict_on_the_way(
                            desk,
                            Side { line, before: None, meanings, digits },
                        )?)
                        .filter(Judgement::is_accepted);
                }
            }
            if accepted.is_none() {
                return Ok((place, last));
            }
            last = accepted;
        }
        Ok((if last.is_some() { values.len() } else { 0 }, last))
    }

    /// Whether the names before a chain can only be of what is sought.
    fn names_the_answer(&self, desk: &mut Desk, chain: &Chain) -> Done<bool> {
        let Some(&name) = chain.names.first() else { return Ok(false) };
        let is_height = matches!(self.problem.solved.task, Task::Tangent(height) if height == name || (is_bare(desk.algebra, name) && desk.algebra.unknown(name).is_some_and(|call| call.orders == [0])));
        Ok(is_height || self.run_of_answers(desk, &[name], &[])?.0 == 1)
    }

    /// Whether a side has a rate in it, or a quantity whose value is given, and so is not yet an answer.
    fn relates_rates(&self, desk: &Desk, side: Id) -> bool {
        let is_rate = |part| {
            desk.algebra
                .unknown(part)
                .is_some_and(|call| call.orders.iter().any(|&order| order > 0))
        };
        match self.problem.solved.task {
            Task::Rates => desk.algebra.has(side, Features::UNKNOWN),
            Task::Implicit(_) => desk.algebra.any(side, is_rate),
            _ => false,
        }
    }

    fn chain_step(&mut self, desk: &mut Desk, chain: &Chain, digits: &[Digits]) -> Done<Judgement> {
        let (values, sides) = (self.offered_values(desk, chain)?, chain.sides());
        let is_sought = self.names_the_answer(desk, chain)?;
        let (count, last) = self.run_of_answers(desk, &values, digits)?;
        let known = self.meanings(desk);
        let is_other = !is_sought
            && chain.names.first().is_some_and(|&name| {
                self.problem
                    .names_in(desk, name)
                    .iter()
                    .any(|letter| known.iter().any(|own| own.0 == *letter))
            });
        let is_related = sides.len() > 1 && self.relates_rates(desk, chain.last());
        if let Some(judgement) = last.filter(|_| count == values.len() && !is_other && !is_related)
        {
            self.keep(desk, [values[count - 1]; 2], &judgement, &known);
            return Ok(judgement);
        }
        let equations: Ids =
            sides.windows(2).map(|pair| desk.algebra.equation(pair[0], pair[1])).collect();
        let statement = all_of(desk.algebra, &equations);
        if let [only] = sides[..]
            && let Some(judgement) = self.side_value(desk, only)?
        {
            return Ok(judgement);
        } else if let Some(judgement) = self.definition(desk, chain)? {
            return Ok(judgement);
        } else if sides.len() > 1 && (count == 0 || is_related || is_other) {
            let judgement = self.remark(desk, statement, digits)?;
            if judgement.is_accepted() || is_related || (!is_sought && values == chain.values) {
                return Ok(judgement);
            }
        } else if self.problem.aim == Aim::Values {
            return Ok(Judgement::wrong(
                "That is none of the derivatives that are asked for.".into(),
            ));
        }
        let line = values[count.min(values.len() - 1)];
        let meanings = &self.problem.readings(desk, line, &known)?.swap_remove(0);
        if self.problem.names_in(desk, line).len() > meanings.len() + 1 {
            self.require_meanings(desk, line, meanings)?;
        }
        let earlier =
            self.latest().map(|entry| entry.line).filter(|&own| !desk.algebra.is_statement(own));
        let before = count.checked_sub(1).map(|place| values[place]).or(earlier);
        self.side(desk, Side { line, before, meanings, digits })
    }

    /// Whether the lines so far have given every entry of a gradient or a matrix.
    fn has_every_value(&self, desk: &mut Desk) -> Done<bool> {
        let last_side = |entry: &super::judge::Accepted| match desk.algebra.is_statement(entry.line)
        {
            true => desk.algebra.conjuncts(entry.line).last().map(|&own| desk.algebra.args(own)[1]),
            false => Some(entry.line),
        };
        let mut given: Ids = self.entries.iter().filter_map(last_side).collect();
        given.retain(|own| !desk.algebra.has(*own, Features::PENDING));
        'wanted: for left in self.wanted_values() {
            for &right in &given {
                if let Some(Verdict::Equal { .. }) = optional(compare(
                    desk.algebra,
                    &desk.context,
                    Comparison { left, right, scope: Region::Common },
                ))? {
                    continue 'wanted;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// A line of working towards a value. Each of its clauses is judged in turn.
    pub(super) fn value_step(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let is_row = matches!(offered.clauses[0].item, Item::Row(..));
        if self.problem.aim == Aim::Values
            && (is_row || offered.clauses.len() == self.wanted_values().len())
        {
            return self.several_values(desk, offered);
        } else if offered.clauses.len() > 1 && offered.clauses[0].condition.is_some() {
            return self.one_value(desk, offered);
        }
        let mut whole: Option<Judgement> = None;
        for clause in &offered.clauses {
            let judgement = match &clause.item {
                Item::Nothing => self.nothing(desk)?,
                Item::Chain(chain) => self.chain_step(desk, chain, &offered.digits)?,
                // After a formula, an inequality is a proviso.
                Item::Statement(_) if whole.is_some() => continue,
                Item::Statement(statement) => self.remark(desk, *statement, &offered.digits)?,
                item @ Item::Row(..) if let &[place, height] = &item.formulas()[..] => {
                    let function = self.problem.curve.map_or(self.problem.subject, |curve| curve.y);
                    let equations = [(self.problem.var(), place), (function, height)]
                        .map(|(left, right)| desk.algebra.equation(left, right));
                    let both = desk.algebra.all(&equations);
                    self.remark(desk, both, &offered.digits)?
                }
                _ => return refuse("expected a formula or an equation", &[]),
            };
            if !judgement.is_accepted() {
                return Ok(judgement);
            }
            whole = whole.filter(|earlier| !earlier.is_aside()).or(Some(judgement));
        }
        if self.problem.aim == Aim::Values && self.has_every_value(desk)? {
            return Ok(Judgement::right(true));
        }
        Ok(whole.unwrap_or(Judgement::aside(TRUE)))
    }
}

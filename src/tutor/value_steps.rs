//! Lines of working towards a value: which are the answer, and which are remarks.

use super::claims::TRUE;
use super::judge::Judge;
use super::judgement::Judgement;
use super::meanings::{Meanings, with_each_sign};
use super::offered::{Chain, Digits, Item, Offered};
use super::problem::Aim;
use super::sets::{all_of, comparisons};
use super::statements::is_equation;
use super::values::Side;
use crate::kernel::expr::{Features, Id, Ids, Node, optional};
use crate::language::failure::{Done, refuse};
use crate::language::notation::is_bare;
use crate::questions::{Desk, Task};
use crate::real::solve::{Comparison, Region, Verdict, compare};

impl Judge {
    /// Accepts a statement that is true by some reading of its names, or else gives the verdict of the likeliest.
    pub(super) fn remark(
        &mut self,
        desk: &mut Desk,
        statement: Id,
        digits: &[Digits],
    ) -> Done<Judgement> {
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
    pub(super) fn run_of_answers(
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
    pub(super) fn names_the_answer(&self, desk: &mut Desk, chain: &Chain) -> Done<bool> {
        let Some(&name) = chain.names.first() else { return Ok(false) };
        let is_height = matches!(self.problem.solved.task, Task::Tangent(height) | Task::Line(height) if height == name || (is_bare(desk.algebra, name) && desk.algebra.unknown(name).is_some_and(|call| call.orders == [0])));
        Ok(is_height || self.run_of_answers(desk, &[name], &[])?.0 == 1)
    }

    /// Whether a side has a rate in it, or a quantity whose value is given, and so is not yet an answer.
    pub(super) fn relates_rates(&self, desk: &Desk, side: Id) -> bool {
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

    /// Whether a side is the limit of only a factor or a bound, whose value may happen to be the answer.
    fn is_limit_of_a_part(&self, desk: &mut Desk, side: Id) -> Done<bool> {
        let (Node::Limit { body, .. }, Some(_)) =
            (desk.algebra.node(side), self.problem.arguments.approach)
        else {
            return Ok(false);
        };
        let (whole, mut parts) = (self.problem.subject, Ids::new());
        let mut waiting = desk.algebra.parts(whole);
        while let Some(part) = waiting.pop() {
            parts.push(part);
            if matches!(desk.algebra.node(part), Node::Product | Node::Neg(_)) {
                waiting.extend(desk.algebra.parts(part));
            }
        }
        for entry in self.entries.iter().filter(|entry| desk.algebra.is_statement(entry.meant)) {
            let bounds = comparisons(desk.algebra, entry.meant).into_iter();
            let bounds = bounds.filter(|&own| !is_equation(desk.algebra, own));
            parts.extend(bounds.flat_map(|own| desk.algebra.parts(own)));
        }
        let mut size_of = |own| optional(desk.algebra.fill("abs(u)", &[own]));
        let (size, mut is_part) = (size_of(body)?, false);
        for part in parts {
            is_part |= size.is_some() && size_of(part)? == size;
        }
        let comparison = Comparison { left: whole, right: body, scope: Region::Common };
        Ok(is_part
            && !matches!(
                optional(compare(desk.algebra, &desk.context, comparison))?,
                Some(Verdict::Equal { .. })
            ))
    }

    pub(super) fn chain_step(
        &mut self,
        desk: &mut Desk,
        chain: &Chain,
        digits: &[Digits],
    ) -> Done<Judgement> {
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
        let is_other = is_other || (sides.len() > 1 && self.is_limit_of_a_part(desk, sides[0])?);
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

    /// The problem with the function as the student last rewrote it, if that is another form.
    pub(super) fn rewritten(&self, desk: &mut Desk) -> Done<Option<Id>> {
        let (subject, start) = (self.problem.subject, self.problem.solved.start);
        for entry in self.entries.iter().rev().filter(|entry| entry.is_aside) {
            let last = comparisons(desk.algebra, entry.line).pop().unwrap_or(entry.line);
            let right = match desk.algebra.node(last) {
                Node::Compare(.., right) => right,
                _ => last,
            };
            if right == subject
                || desk.algebra.has(right, Features::PENDING)
                || !self.problem.names_in(desk, right).is_empty()
            {
                continue;
            }
            let comparison = Comparison { left: subject, right, scope: Region::Common };
            if let Some(Verdict::Equal { .. }) =
                optional(compare(desk.algebra, &desk.context, comparison))?
            {
                return Ok(Some(desk.algebra.substitute(start, &[(subject, right)])));
            }
        }
        Ok(None)
    }

    /// Whether the lines so far have given every entry of a gradient or a matrix.
    pub(super) fn has_every_value(&self, desk: &mut Desk) -> Done<bool> {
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
        let offered = &self.out_of_polar_form(desk, offered);
        if let Some(judgement) = self
            .along_a_path(desk, offered)?
            .map_or_else(|| self.in_space(desk, offered), |own| Ok(Some(own)))?
        {
            if judgement.is_accepted() {
                self.keep(desk, [Id::ZERO; 2], &judgement, &Meanings::new());
            }
            return Ok(judgement);
        }
        let is_row = matches!(offered.clauses[0].item, Item::Row(..));
        if self.problem.aim == Aim::Values
            && (is_row || offered.clauses.len() == self.wanted_values().len())
        {
            return self.several_values(desk, offered);
        } else if (offered.clauses.len() > 1 && offered.clauses[0].condition.is_some())
            || (matches!(self.problem.solved.task, Task::Measured(_))
                && offered.formulas().iter().any(|&own| {
                    desk.algebra.any(own, |part| desk.algebra.as_plus_minus(part).is_some())
                }))
        {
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

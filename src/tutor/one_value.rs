//! Judging an answer that is one expression or number, as a student lays it out.

use super::judge::Judge;
use super::judgement::Judgement;
use super::limit_slips::{Reached, limit_slip};
use super::offered::{Chain, Item, Offered};
use super::values::Side;
use crate::kernel::expr::{Branch, Features, Id, Ids, optional};
use crate::kernel::number::Truth;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::questions::{Desk, Finding, Task, as_variables};
use crate::real::solve::Verdict;

impl Judge {
    /// The sides of a chain that are to have the answer's value. The equation of a tangent is
    /// solved for its height.
    pub(super) fn offered_values(&self, desk: &mut Desk, chain: &Chain) -> Done<Ids> {
        // In `sqrt(4.1) ≈ 2.025`, the first side says what is estimated.
        if let (Task::Estimate(exact), [first, rest @ ..]) =
            (self.problem.solved.task, &chain.values[..])
            && !rest.is_empty()
            && optional(desk.algebra.tidy(*first))? == Some(desk.algebra.tidy(exact)?)
        {
            return Ok(rest.into());
        }
        let (Some(height), [left, .., right]) =
            (self.problem.solved.task.height(), &chain.sides()[..])
        else {
            return Ok(chain.values.clone());
        };
        let gap = desk.algebra.difference(*left, *right);
        let gap = as_variables(desk.algebra, gap, |_| true);
        let has_height = |side| {
            desk.algebra.contains(side, height)
                || desk.algebra.uses_unknown(side, desk.algebra.name(height))
        };
        if !chain.values.iter().any(|&side| has_height(side))
            || desk.algebra.has(gap, Features::PENDING)
        {
            return Ok(chain.values.clone());
        }
        let gap = desk.algebra.tidy(gap)?;
        let Some(pair) = desk.algebra.linear(gap, height)? else { return Ok(chain.values.clone()) };
        let solved = desk.algebra.fill("-u/v", &pair)?;
        Ok(Ids::from_slice(&[desk.algebra.written(solved)]))
    }

    /// What is wrong with the name that an answer gives its value, or with its having none.
    fn misnamed(&self, desk: &Desk, chain: &Chain) -> Option<Prose> {
        let problem = &self.problem;
        if let Finding::Flat(flat) = problem.solved.finding
            && flat.is_upright
            && !chain.sides().iter().any(|&own| desk.algebra.contains(own, flat.height))
        {
            return Some("Give it as an equation, and look again at its direction.".into());
        }
        let call = desk
            .algebra
            .unknown(*chain.names.first()?)
            .filter(|_| matches!(problem.solved.task, Task::Rates))?;
        let is_open = |own: &&Id| problem.arguments.rates.iter().all(|given| given.0 != **own);
        let quantities = problem.quantities(desk);
        let is_sought =
            quantities.iter().filter(is_open).any(|&own| desk.algebra.name(own) == call.name);
        (call.orders != [0] && !is_sought).then(|| "That is not the rate that is asked for.".into())
    }

    /// "There is none."
    pub(super) fn nothing(&self, desk: &mut Desk) -> Done<Judgement> {
        Ok(match (self.problem.value(), self.problem.arguments.approach) {
            (None, _) => Judgement::right(true),
            (Some(right), _) if desk.algebra.has(right, Features::INFINITY) => Judgement {
                unfinished: Some("it is no number, but say where it tends".into()),
                ..Judgement::right(true)
            },
            (_, approach) => {
                let slip = approach.map(|approach| {
                    limit_slip(desk, &self.problem, approach, None, Reached::Nothing)
                });
                Judgement::wrong("There is one, so look again.".into())
                    .blaming(slip.transpose()?.flatten())
            }
        })
    }

    /// The one chain of an answer. Values with conditions make a `cases`, and provisos are left out.
    fn only_chain(&self, desk: &mut Desk, offered: &Offered) -> Done<Chain> {
        let chains = offered.clauses.iter().filter_map(|clause| match &clause.item {
            Item::Chain(chain) => Some((chain, clause.condition)),
            _ => None,
        });
        let chains: Vec<_> = chains.collect();
        match chains[..] {
            [(only, condition)]
                if condition.is_none() || self.problem.solved.finding.cases().is_empty() =>
            {
                Ok(only.clone())
            }
            [(_, Some(_)), ..] => {
                let branch = |(chain, condition): &(&Chain, Option<Id>)| Branch {
                    value: chain.last(),
                    condition: *condition,
                };
                let cases = desk.algebra.cases(&Vec::from_iter(chains.iter().map(branch)));
                Ok(Chain { names: Ids::new(), values: Ids::from_slice(&[cases]) })
            }
            _ => refuse("the answer here is one expression or number", &[]),
        }
    }

    pub(super) fn one_value(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        if matches!(offered.clauses[0].item, Item::Nothing) {
            return self.nothing(desk);
        }
        let chain = self.only_chain(desk, offered)?;
        if let Some(remark) = self.misnamed(desk, &chain) {
            return Ok(Judgement::wrong(remark));
        }
        if let Task::Measured(uncertainty) = self.problem.solved.task {
            return self.some_measure(desk, uncertainty, chain.last(), offered);
        }
        let values = self.offered_values(desk, &chain)?;
        let mut judgement = Judgement::on_answer(Verdict::Undecided);
        for (place, &line) in values.iter().enumerate() {
            let meanings = &self.problem.readings(desk, line, &self.meanings(desk))?.swap_remove(0);
            let before = place.checked_sub(1).map(|before| values[before]);
            judgement =
                self.side(desk, Side { line, before, meanings, digits: &offered.digits })?;
            let verdict = judgement.verdict.is_equal();
            judgement.first_wrong =
                (values.len() > 1).then_some((verdict == Truth::No).then_some(place + 1));
            if verdict != Truth::Yes {
                break;
            }
        }
        Ok(judgement)
    }
}

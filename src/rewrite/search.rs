//! The search for a short form. *Polishing* makes each move that shortens at once. *Shortening*
//! also tries the plans, which go uphill first. Both count work, not time, and keep the best form
//! they have when it runs out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::engine::Source;
use super::moves::{algebra, expand, trig};
use super::route::Form;
use super::rule::{Head, How};
use super::{Engine, Rule, moves};
use crate::expr::{Fault, Features, Id, Node, Outcome};

/// The work that one search may do.
const BUDGET: u64 = 220_000;
/// The most that one part of a search may take of that, so that the others get their turn.
const POLISH_BUDGET: u64 = 100_000;
const PLAN_BUDGET: u64 = 66_000;
const MOVE_BUDGET: u64 = 25_000;
/// How many moves in a row may be made on trust before one has to pay off.
const LOOKAHEAD: u8 = 2;
/// A longer sum or product is only searched part by part.
const WIDEST: usize = 120;

type Proposals = Rc<[(&'static Rule, Id)]>;

#[derive(Debug, Default)]
pub struct Searched {
    polished: FxHashMap<Id, Form>,
    shortened: FxHashMap<Id, Form>,
    proposals: FxHashMap<Id, Proposals>,
    /// Terms multiplied out, and parts made one fraction, which several plans each ask for.
    pub opened: FxHashMap<(Id, expand::Reach), Id>,
    pub combined: FxHashMap<(Id, Option<trig::Square>), Form>,
    moves_on_trust: u8,
}

impl Searched {
    pub fn clear(&mut self) {
        if self.shortened.len() + self.proposals.len() + self.opened.len() + self.combined.len() > 0
        {
            *self = Searched::default();
        }
    }
}

/// A try that ran out of budget, or that built something with no value, is simply not taken.
pub(super) fn optional<T>(attempt: Outcome<T>) -> Outcome<Option<T>> {
    match attempt {
        Ok(found) => Ok(Some(found)),
        Err(Fault::OutOfBudget | Fault::Undefined { .. }) => Ok(None),
        Err(fault) => Err(fault),
    }
}

impl Engine {
    /// Runs optional work within a budget of its own.
    pub(super) fn within<T>(
        &mut self,
        budget: u64,
        work: impl FnOnce(&mut Engine) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let outer = self.arena.meter.open_budget(budget);
        let result = work(self);
        self.arena.meter.close_budget(outer);
        optional(result)
    }

    /// The shortest form found. A derivative on the way to a higher one is `compacted` first.
    pub(super) fn search(&mut self, canonical: Id, compacted: bool) -> Outcome<Form> {
        let mut start = Form::from(canonical);
        if self.cost(canonical) <= 2 && !self.arena.has(canonical, Features::MAGNITUDE) {
            return Ok(start);
        }
        if compacted {
            start = self.compact(start)?;
        }
        // What is already remembered must not decide how far the budget goes.
        self.tidied.clear();
        self.presented.clear();
        self.forget_search();
        self.within(POLISH_BUDGET, |engine| {
            engine.source.written.map_or(Ok(()), |source| engine.learn_domain(source))?;
            engine.learn_domain(canonical)
        })?;
        let found = self.within(BUDGET, |engine| engine.then(&start, &mut Engine::shorten))?;
        let found = found.unwrap_or(start);
        let unnest =
            |engine: &mut Engine| engine.throughout(&found, &expand::EXPAND, &mut expand::unnest);
        let found = self.within(MOVE_BUDGET, unnest)?.unwrap_or(found);
        let neater = self.within(MOVE_BUDGET, |engine| engine.with_numbers_outside(&found))?;
        Ok(neater.filter(|neater| self.cost(neater.id) <= self.cost(found.id)).unwrap_or(found))
    }

    /// `3*x*(x + 2)` rather than `x*(3*x + 6)`, which is as short.
    fn with_numbers_outside(&mut self, form: &Form) -> Outcome<Form> {
        if self.arena.node(form.id) != Node::Product {
            return Ok(form.clone());
        }
        self.on_sums(form, &mut |engine, sum| match engine.is_protected(sum) {
            true => Ok(sum.into()),
            false => engine.by(&sum.into(), &algebra::COMMON_FACTOR, algebra::numbers_out),
        })
    }

    /// Replaces `best` by a candidate that is shorter.
    pub(super) fn keep_shorter(&mut self, best: &mut Form, candidate: Option<Form>) {
        if let Some(candidate) = candidate
            && self.cost(candidate.id) < self.cost(best.id)
            && !expand::is_nested(self, candidate.id)
        {
            *best = candidate;
        }
    }

    /// A polynomial that the user typed expanded stays so.
    fn is_protected(&self, id: Id) -> bool {
        let Source { sums, exponent_terms, .. } = &self.source;
        // Moves split exponents, and the pieces of a typed one are as good as typed.
        let is_from_exponent = || {
            self.arena.is_sum(id)
                && self.arena.args(id).iter().all(|term| exponent_terms.contains(term))
        };
        (sums.contains(&id) || (!sums.is_empty() && is_from_exponent()))
            && self.arena.is_expanded_polynomial(id)
    }

    pub(super) fn shorten(&mut self, id: Id) -> Outcome<Form> {
        if let Some(form) = self.searched.shortened.get(&id) {
            return Ok(form.clone());
        }
        let start = Form::from(id);
        if self.is_protected(id) || self.arena.meter.is_out_of_budget() {
            return Ok(start);
        }
        if expand::is_nested(self, id) {
            return Ok(self.within(POLISH_BUDGET, |engine| engine.polish(id))?.unwrap_or(start));
        }
        self.searched.shortened.insert(id, start.clone());
        let mut best = start.clone();
        let polished = self.within(POLISH_BUDGET, |engine| engine.polish(id))?;
        self.keep_shorter(&mut best, polished);
        if self.arena.args(id).len() <= WIDEST {
            self.try_plans(&start, &mut best, PLAN_BUDGET)?;
        }
        let by_parts = optional(self.on_parts(&start, &mut Engine::shorten))?;
        if let Some(by_parts) = by_parts.filter(|form| form.id != id) {
            self.keep_shorter(&mut best, Some(by_parts.clone()));
            let polished = optional(self.then(&by_parts, &mut Engine::polish))?;
            self.keep_shorter(&mut best, polished);
        }
        if best.id != id {
            let again = optional(self.then(&best.clone(), &mut Engine::shorten))?;
            self.keep_shorter(&mut best, again);
        }
        self.searched.shortened.insert(id, best.clone());
        Ok(best)
    }

    pub(super) fn polish(&mut self, id: Id) -> Outcome<Form> {
        if let Some(form) = self.searched.polished.get(&id) {
            return Ok(form.clone());
        }
        let mut best = Form::from(id);
        if self.is_protected(id) || self.arena.meter.is_out_of_budget() {
            return Ok(best);
        }
        if expand::is_nested(self, id) {
            let flat = self.by(&best, &expand::EXPAND, expand::expand)?;
            return self.then(&flat, &mut Engine::polish);
        }
        let mut better = optional(self.best_move(&best))?.flatten();
        // Polishing the parts first can hide what they share, so it competes with the moves.
        let by_parts = optional(self.on_parts(&best, &mut Engine::polish))?;
        if let Some(by_parts) = by_parts.filter(|form| self.cost(form.id) < self.cost(id)) {
            match &mut better {
                Some(better) => self.keep_shorter(better, Some(by_parts)),
                None => better = Some(by_parts),
            }
        }
        if let Some(better) = better {
            best = self.then(&better, &mut Engine::polish)?;
        }
        if !self.arena.meter.is_out_of_budget() {
            self.searched.polished.insert(id, best.clone());
        }
        Ok(best)
    }

    /// The move at this node, or at a sum that is a factor of it, that shortens it most.
    fn best_move(&mut self, start: &Form) -> Outcome<Option<Form>> {
        if self.arena.args(start.id).len() > WIDEST {
            return Ok(None);
        }
        let mut best = start.clone();
        for &(rule, to) in self.proposals(start.id)?.iter() {
            let candidate = self.moved(start, rule, to);
            self.keep_shorter(&mut best, Some(candidate.clone()));
            // Renaming ratios opens no move in the parts, and belongs after their moves.
            if rule != &trig::QUOTIENTS {
                let candidate = self.look_ahead(&candidate, start.id)?;
                self.keep_shorter(&mut best, candidate);
            }
        }
        for sum in self.sum_factors(start.id) {
            for &(rule, to) in self.proposals(sum)?.iter() {
                let candidate = optional(self.on_sums(start, &mut |engine, part| {
                    Ok(engine.moved(&part.into(), rule, if part == sum { to } else { part }))
                }))?;
                let Some(candidate) = candidate else { continue };
                // A typed polynomial changes only if that gains something outside it.
                let own_gain = if self.is_protected(sum) {
                    self.cost(sum).saturating_sub(self.cost(to))
                } else {
                    0
                };
                let is_inside_root = self.arena.has(start.id, Features::ROOT) && own_gain > 0;
                if !is_inside_root || self.cost(candidate.id) + own_gain < self.cost(start.id) {
                    self.keep_shorter(&mut best, Some(candidate));
                }
            }
        }
        Ok((best.id != start.id).then_some(best))
    }

    /// Polishes the parts of a candidate, which may have gone a little uphill.
    fn look_ahead(&mut self, candidate: &Form, origin: Id) -> Outcome<Option<Form>> {
        if self.searched.moves_on_trust >= LOOKAHEAD
            || self.cost(candidate.id) > 2 * self.cost(origin) + 4
        {
            return Ok(None);
        }
        self.searched.moves_on_trust += 1;
        let polished = self.on_parts(candidate, &mut Engine::polish);
        self.searched.moves_on_trust -= 1;
        optional(polished)
    }

    /// The sums that are factors of a term, or bases of its factors.
    pub(super) fn sum_factors(&self, term: Id) -> Vec<Id> {
        if self.arena.is_sum(term) {
            return Vec::new();
        }
        let powers = self.arena.factors(&term).iter().map(|&factor| self.arena.as_power(factor));
        let is_wanted = |&(base, exponent): &(Id, Id)| {
            self.arena.is_sum(base)
                && self.arena.args(base).len() <= WIDEST
                && self.arena.number(exponent).is_some()
        };
        powers.filter(is_wanted).map(|(base, _)| base).collect()
    }

    fn proposals(&mut self, id: Id) -> Outcome<Proposals> {
        if let Some(known) = self.searched.proposals.get(&id) {
            return Ok(Rc::clone(known));
        }
        let head = if self.arena.node(id) == Node::Sum { Head::Sum } else { Head::Term };
        let mut found = Vec::new();
        if self.arena.has(id, Features::CALL) {
            optional(self.identity_proposals(id, &mut found))?;
        }
        // A move that makes far more than it was given will not end up shorter.
        let budget = MOVE_BUDGET.min(300 + 30 * u64::from(self.arena.size(id)));
        for &rule in moves::ALL {
            let How::Move { on, needs, propose } = rule.how else { continue };
            if on == head && needs.is_none_or(|needs| self.arena.has(id, needs)) {
                let results = self.within(budget, |engine| propose(engine, id))?;
                found.extend(
                    results.into_iter().flatten().filter(|&to| to != id).map(|to| (rule, to)),
                );
            }
        }
        self.arena.meter.spend(1)?;
        let found = Proposals::from(found);
        self.searched.proposals.insert(id, Rc::clone(&found));
        Ok(found)
    }
}

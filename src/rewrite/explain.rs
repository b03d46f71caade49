//! Steps: a recorded route replayed as whole lines, with tidying shown one rule at a time.

use std::collections::VecDeque;

use super::moves::trig::QUOTIENTS;
use super::route::{Form, Leg, Route};
use super::tidy::Gate;
use super::tidy::rules::{ARITHMETIC, REORDER};
use super::{Assumption, Condition, Engine, Rule};
use crate::expr::{Arena, Id, Node, Outcome};

/// A line of bookkeeping inside a step.
#[derive(Clone, Debug)]
pub struct Detail {
    pub rule: &'static Rule,
    pub result: Id,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: &'static Rule,
    /// The whole written expression after the step.
    pub result: Id,
    /// What the rule's letters stand for.
    pub letters: Vec<(&'static str, Id)>,
    pub assumes: Vec<Assumption>,
    /// The rule's own raw result and the bookkeeping after it, if there was any.
    pub details: Vec<Detail>,
}

impl Step {
    pub fn new(rule: &'static Rule, result: Id) -> Step {
        Step { rule, result, letters: Vec::new(), assumes: Vec::new(), details: Vec::new() }
    }
}

/// A derivative of `y` by `x` along a curve.
#[derive(Clone, Copy, Debug)]
pub struct Implicit {
    pub y: Id,
    pub x: Id,
    pub order: usize,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub start: Id,
    /// The variable, if the whole is a derivative.
    pub by: Option<Id>,
    /// What is being found, if it is an implicit derivative. Those in the steps are then partial.
    pub implicit: Option<Implicit>,
    pub steps: Vec<Step>,
}

/// Whether two written expressions print alike, though their sums and products nest differently.
fn reads_alike(arena: &Arena, left: Id, right: Id) -> bool {
    let text = |id| crate::notation::plain(arena, id, Default::default());
    left == right
        || (arena.size(left) == arena.size(right)
            && arena.size(left) < 100_000
            && text(left) == text(right))
}

impl Derivation {
    pub fn new(start: Id, by: Option<Id>) -> Derivation {
        Derivation { start, by, implicit: None, steps: Vec::new() }
    }

    pub fn last_line(&self) -> Id {
        self.steps.last().map_or(self.start, |step| step.result)
    }

    /// Adds a step. Bookkeeping is folded into the step before, and a detour is cut out.
    pub fn push(&mut self, arena: &Arena, step: Step) {
        let is_bookkeeping = step.rule == &ARITHMETIC || step.rule == &REORDER;
        if reads_alike(arena, self.last_line(), step.result) {
            return;
        }
        if reads_alike(arena, self.start, step.result) {
            return self.steps.clear();
        }
        if let Some(place) =
            self.steps.iter().position(|earlier| reads_alike(arena, earlier.result, step.result))
        {
            return self.steps.truncate(place + 1);
        }
        match self.steps.last_mut() {
            Some(last) if is_bookkeeping => {
                if last.details.is_empty() {
                    last.details.push(Detail { rule: last.rule, result: last.result });
                }
                last.details.push(Detail { rule: step.rule, result: step.result });
                last.result = step.result;
            }
            _ => self.steps.push(step),
        }
    }
}

/// A rule and the expression after it, in a style between written and canonical.
type Line = Detail;

impl Engine {
    pub(super) fn explain(
        &mut self,
        written: Id,
        form: &Form,
        answer: Id,
        derivation: &mut Derivation,
    ) -> Outcome<()> {
        // Assumptions are what would not hold without the input's own domain.
        self.forget_search();
        let mut lines = vec![Line { rule: &ARITHMETIC, result: written }];
        self.tidy_by_stages(written, &mut lines)?;
        self.replay(form.route.as_deref(), &mut lines)?;
        let shown = derivation.last_line();
        let sorted = |engine: &mut Engine, id| {
            engine.behind(Some(Gate::default()), |engine| engine.tidy(id)).0
        };
        // The line on show may be neater than the raw one, and so ahead of the first few.
        let shown_sorted = sorted(self, shown).ok();
        let mut stages = Vec::new();
        for line in lines {
            let result = sorted(self, line.result)?;
            if Some(result) == shown_sorted {
                stages.clear();
                stages.push(Line { rule: &ARITHMETIC, result });
            } else if stages.last().is_none_or(|last: &Line| last.result != result) {
                stages.push(Line { result, ..line });
            }
        }
        for Line { rule, result } in stages {
            let (before, after) = (derivation.last_line(), self.present(result));
            let mut step = Step::new(rule, after);
            if rule != &ARITHMETIC {
                step.assumes =
                    self.assumptions(before, after, rule.condition == Condition::Widens)?;
            } else if self.leaves(before) == self.leaves(after) {
                // Terms stay where the last rule left them until another rule moves them.
                continue;
            }
            derivation.push(&self.arena, step);
        }
        derivation.push(&self.arena, Step::new(&REORDER, answer));
        Ok(())
    }

    /// How many numbers and names a small expression is written with.
    fn leaves(&self, id: Id) -> u32 {
        match self.arena.node(id) {
            _ if self.arena.size(id) > 1000 => self.arena.size(id),
            Node::Number | Node::Var | Node::E | Node::Pi => 1,
            _ => self.arena.args(id).iter().map(|&part| self.leaves(part)).sum(),
        }
    }

    /// Tidies again and again, each time allowing the first rule that was held back the time before.
    fn tidy_by_stages(&mut self, untidy: Id, lines: &mut Vec<Line>) -> Outcome<()> {
        let mut gate = Gate::default();
        loop {
            let (result, returned) = self.behind(Some(gate), |engine| engine.tidy(untidy));
            gate = returned.unwrap_or_default();
            if let Some(&rule) = gate.allowed.last() {
                lines.push(Line { rule, result: result? });
            }
            let Some(refused) = gate.first_refused.take() else { return Ok(()) };
            gate.allowed.push(refused);
        }
    }

    fn replay(&mut self, route: Option<&Route>, lines: &mut Vec<Line>) -> Outcome<()> {
        let Some(route) = route else { return Ok(()) };
        self.arena.meter.spend(1)?;
        self.replay(route.earlier.as_deref(), lines)?;
        match &route.leg {
            Leg::Move { rule, to } => lines.push(Line { rule, result: *to }),
            Leg::Then(onward) => self.replay(onward.route.as_deref(), lines)?,
            Leg::Parts { parent, parts } => self.replay_parts(*parent, parts, lines)?,
        }
        Ok(())
    }

    /// Lifts the children's lines into their parent. Children that take the same rule next take
    /// it together.
    fn replay_parts(&mut self, parent: Id, parts: &[Form], lines: &mut Vec<Line>) -> Outcome<()> {
        let mut queues = Vec::new();
        for part in parts {
            let mut own = Vec::new();
            self.replay(part.route.as_deref(), &mut own)?;
            queues.push(VecDeque::from(own));
        }
        let mut children = self.arena.parts(parent);
        // A person renames `1/cos(x)` only when the real work is done.
        let next_rule = |queues: &[VecDeque<Line>]| {
            let rules = queues.iter().filter_map(|queue| Some(queue.front()?.rule));
            rules.min_by_key(|&rule| rule == &QUOTIENTS)
        };
        while let Some(rule) = next_rule(&queues) {
            for (child, queue) in children.iter_mut().zip(&mut queues) {
                if let Some(line) = queue.pop_front_if(|line| line.rule.name == rule.name) {
                    *child = line.result;
                }
            }
            lines.push(Line { rule, result: self.arena.rebuild(parent, &children) });
        }
        let children: Vec<Id> = parts.iter().map(|part| part.id).collect();
        let untidy = self.arena.rebuild(parent, &children);
        self.tidy_by_stages(untidy, lines)
    }
}

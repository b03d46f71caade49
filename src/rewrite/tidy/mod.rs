//! Tidying: the canonical form, reached by rules that need no search and no facts.
//!
//! In canonical form, sums and products are flat and sorted, with like parts merged; a product's
//! number comes first; `-(a + b)` is a sum; and a sum under a whole power or in a product starts
//! with a positive term, so that `a - b` and `b - a` can cancel.

mod calls;
mod powers;
mod products;
pub mod rules;
mod sums;

use super::{Engine, Rule};
use crate::expr::{Fault, Id, Kind, Node, Outcome};

/// Holds rules back, so that tidying can be shown one rule at a time.
#[derive(Debug, Default)]
pub struct Gate {
    pub allowed: Vec<&'static Rule>,
    pub first_refused: Option<&'static Rule>,
}

impl Engine {
    /// Whether a rule that would change something may do so.
    #[inline]
    fn allows(&mut self, rule: &'static Rule) -> bool {
        let Some(gate) = &mut self.gate else { return true };
        let is_allowed = gate.allowed.contains(&rule);
        if !is_allowed {
            gate.first_refused.get_or_insert(rule);
        }
        is_allowed
    }

    /// Runs `work` behind another gate, or none, and gives that gate back.
    pub(super) fn behind<T>(
        &mut self,
        gate: Option<Gate>,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> (T, Option<Gate>) {
        if gate.is_none() && self.gate.is_none() {
            return (work(self), None);
        }
        let outer = (std::mem::replace(&mut self.gate, gate), std::mem::take(&mut self.tidied));
        let result = work(self);
        let gate = self.gate.take();
        (self.gate, self.tidied) = outer;
        (result, gate)
    }

    /// The canonical form of an expression in any style.
    #[inline]
    pub fn tidy(&mut self, id: Id) -> Outcome<Id> {
        if matches!(self.arena.kind(id), Kind::Number(_) | Kind::Var(_) | Kind::E | Kind::Pi) {
            return Ok(id);
        }
        self.tidied.get(id).map_or_else(|| self.tidy_anew(id), Ok)
    }

    fn tidy_anew(&mut self, id: Id) -> Outcome<Id> {
        let mut parts = self.arena.parts(id);
        // The chain rule nests a product in the last factor of another. Taken as one product, a
        // long chain is sorted once rather than at every link.
        while self.arena.kind(id) == Kind::Product
            && let Some(&inner) = parts.last()
            && self.arena.kind(inner) == Kind::Product
        {
            parts.pop();
            parts.extend(self.arena.args(inner).iter().copied());
        }
        for part in &mut parts {
            *part = self.tidy(*part)?;
        }
        let result = self.combine(id, &parts).map_err(|fault| match fault {
            Fault::Undefined { part: None, why } => Fault::Undefined { part: Some(id), why },
            other => other,
        })?;
        self.tidied.set(id, result);
        Ok(result)
    }

    /// The canonical form of a node like `id` whose children are the canonical `parts`.
    pub(super) fn combine(&mut self, id: Id, parts: &[Id]) -> Outcome<Id> {
        self.arena.meter.spend(1)?;
        match self.arena.node(id) {
            Node::Number => {
                let value = self.arena.coefficient(id).clone();
                Ok(self.arena.constant(value))
            }
            Node::Sum => self.add(parts),
            Node::Product => self.multiply(parts),
            Node::Pow(..) => self.raise(parts[0], parts[1]),
            Node::Neg(_) => self.multiply(&[Id::MINUS_ONE, parts[0]]),
            Node::Div(..) => self.divide(parts[0], parts[1]),
            Node::Call(func, _) => self.apply(func, parts),
            Node::Var | Node::E | Node::Pi | Node::Diff(..) | Node::At { .. } => Ok(id),
        }
    }
}

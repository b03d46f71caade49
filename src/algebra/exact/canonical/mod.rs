//! The canonical form, which is all of `simplify = basic`.
//!
//! In it, sums and products are flat and sorted, with like parts merged; a product's number comes
//! first; `-(a + b)` is a sum; and a sum under a whole power or in a product starts with a
//! positive term, so that `a - b` and `b - a` can cancel.

mod calls;
mod pieces;
mod powers;
mod products;
mod sums;

use super::Algebra;
use crate::algebra::eval::{Effort, signs_of};
use crate::kernel::expr::{Fault, Id, Kind, Node, Outcome};
use crate::kernel::number::Signs;

impl Algebra {
    /// The canonical form of an expression in any style.
    #[inline]
    pub fn tidy(&mut self, id: Id) -> Outcome<Id> {
        if matches!(self.kind(id), Kind::Number(_) | Kind::Var(_) | Kind::E | Kind::Pi) {
            return Ok(id);
        }
        self.tidied.get(id).map_or_else(|| self.tidy_anew(id), Ok)
    }

    fn tidy_anew(&mut self, id: Id) -> Outcome<Id> {
        let mut parts = self.parts(id);
        // The chain rule nests a product in the last factor of another. Taken as one product, a
        // long chain is sorted once rather than at every link.
        while self.kind(id) == Kind::Product
            && let Some(&inner) = parts.last()
            && self.kind(inner) == Kind::Product
        {
            parts.pop();
            parts.extend(self.args(inner).iter().copied());
        }
        // A branch that is not taken need have no value.
        if self.kind(id) != Kind::Cases {
            for part in &mut parts {
                *part = self.tidy(*part)?;
            }
        }
        let result = self.combine(id, &parts).map_err(|fault| match fault {
            Fault::Undefined { part: None, why } => Fault::Undefined { part: Some(id), why },
            other => other,
        })?;
        self.tidied.set(id, result);
        Ok(result)
    }

    /// A canonical node with other canonical children.
    pub fn recombine(&mut self, id: Id, parts: &[Id]) -> Outcome<Id> {
        if self.args(id) == parts { Ok(id) } else { self.combine(id, parts) }
    }

    /// The canonical form of a node like `id` whose children are the canonical `parts`.
    fn combine(&mut self, id: Id, parts: &[Id]) -> Outcome<Id> {
        self.meter.spend(1)?;
        match self.node(id) {
            Node::Number => {
                let value = self.coefficient(id).clone();
                Ok(self.constant(value))
            }
            Node::Sum => self.add(parts),
            Node::Product => self.multiply(parts),
            Node::Pow(..) => self.raise(parts[0], parts[1]),
            Node::Neg(_) => Ok(self.negate(parts[0])),
            Node::Div(..) => self.divide(parts[0], parts[1]),
            Node::Call(func, _) => self.apply(func, parts),
            Node::Cases => {
                let rebuilt = self.rebuild(id, parts);
                self.choose(rebuilt, &|algebra, gap| algebra.constant_signs(gap))
            }
            Node::Unknown | Node::Compare(..) | Node::All | Node::Any => {
                Ok(self.rebuild(id, parts))
            }
            Node::Diff(..) | Node::At { .. } | Node::Limit { .. } => Ok(self.rebuild(id, parts)),
            Node::Var | Node::E | Node::Pi | Node::Infinity | Node::Isolated => Ok(id),
        }
    }

    /// The signs that an expression may have, as far as its being a number tells.
    pub fn constant_signs(&self, id: Id) -> Outcome<Signs> {
        if let Some(value) = self.number(id) {
            return Ok(value.sign().into());
        } else if !self.is_numeric(id) {
            return Ok(Signs::all());
        }
        let signs = signs_of(self, id, &[], Effort::Quick)?;
        Ok(if signs.is_empty() { Signs::all() } else { signs })
    }
}

//! What a step takes for granted: the conditions that its line no longer shows.

use super::Engine;
use crate::expr::{Features, Func, Id, Node, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    NotEqual,
    AtLeast,
    Above,
}

/// Both sides are written expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assumption {
    pub left: Id,
    pub relation: Relation,
    pub right: Id,
}

/// A canonical expression and how it must compare with 0.
type Demand = (Id, Relation);

impl Engine {
    fn demand_nonzero(&mut self, id: Id, demands: &mut Vec<Demand>) {
        for factor in self.arena.factors(&id).to_vec() {
            let mut base = self.arena.as_power(factor).0;
            if let Node::Call(Func::Abs, operand) = self.arena.node(base) {
                base = operand;
            }
            let base = if self.arena.leads_with_minus(base) { self.negate(base) } else { base };
            demands.push((base, Relation::NotEqual));
        }
    }

    /// The conditions for a written expression to have a value.
    fn demands(&mut self, written: Id) -> Outcome<Vec<Demand>> {
        let mut demands = Vec::new();
        for id in self.arena.post_order(&[written]) {
            let (operand, exponent) =
                match self.arena.node(id) {
                    Node::Div(_, divisor) => (divisor, Id::MINUS_ONE),
                    Node::Pow(base, exponent) => (base, self.tidy(exponent)?),
                    Node::Call(Func::Sqrt, radicand) => (radicand, Id::HALF),
                    Node::Call(func, operand) => {
                        let operand = self.tidy(operand)?;
                        match func {
                            Func::Ln | Func::Log | Func::Log2 | Func::Log10 => {
                                demands.push((operand, Relation::Above))
                            }
                            Func::Tan | Func::Sec => demands
                                .push((self.apply(Func::Cos, &[operand])?, Relation::NotEqual)),
                            Func::Cot | Func::Csc => demands
                                .push((self.apply(Func::Sin, &[operand])?, Relation::NotEqual)),
                            Func::Asin | Func::Acos => {
                                demands.push((self.fill("1 - u^2", &[operand])?, Relation::AtLeast))
                            }
                            _ => {}
                        }
                        continue;
                    }
                    _ => continue,
                };
            let Some(exponent) = self.arena.number(exponent).cloned() else { continue };
            let operand = self.tidy(operand)?;
            if exponent.has_even_denominator() {
                demands.push((operand, Relation::AtLeast));
            }
            if exponent.is_negative() {
                self.demand_nonzero(operand, &mut demands);
            }
        }
        Ok(demands)
    }

    /// The bases that `before` raises to powers other than rational ones, in ways that `after` does not.
    fn symbolic_bases(&mut self, before: Id, after: Id) -> Outcome<Vec<Demand>> {
        let mut demands = Vec::new();
        if self.arena.has(before, Features::SYMBOLIC_POWER) {
            let kept = self.arena.post_order(&[after]);
            for id in self.arena.post_order(&[before]) {
                let Node::Pow(base, exponent) = self.arena.node(id) else { continue };
                let canonical = self.tidy(exponent)?;
                if self.arena.number(canonical).is_none() && !kept.contains(&id) {
                    demands.push((self.tidy(base)?, Relation::Above));
                }
            }
        }
        Ok(demands)
    }

    /// What a step from one written line to the next assumes. Only a rule that `widens` can lose
    /// a condition; any other merely writes it differently.
    pub(super) fn assumptions(
        &mut self,
        before: Id,
        after: Id,
        widens: bool,
    ) -> Outcome<Vec<Assumption>> {
        const LONGEST_LINE: u32 = 2000;
        if self.arena.size(before) > LONGEST_LINE {
            return Ok(Vec::new());
        }
        let mut lost = self.symbolic_bases(before, after)?;
        if widens {
            let kept = self.demands(after)?;
            let is_kept = |&(id, relation): &Demand| {
                kept.contains(&(id, relation)) || kept.contains(&(id, Relation::Above))
            };
            lost.extend(self.demands(before)?.into_iter().filter(|demand| !is_kept(demand)));
        }
        for (id, _) in &mut lost {
            // `2*x` compares with 0 as `x` does.
            if !self.arena.is_constant(*id) {
                *id = self.scale(*id, &self.arena.coefficient(*id).abs().recip())?;
            }
        }
        for (id, relation) in lost.clone() {
            if relation == Relation::AtLeast && lost.contains(&(id, Relation::NotEqual)) {
                lost.push((id, Relation::Above));
            }
        }
        let mut assumptions = Vec::new();
        for &(id, relation) in &lost {
            let is_implied = relation != Relation::Above && lost.contains(&(id, Relation::Above));
            let assumption = self.assumption(id, relation)?;
            assumptions.extend(assumption.filter(|new| !is_implied && !assumptions.contains(new)));
        }
        Ok(assumptions)
    }

    /// A condition as a person would write it, unless it always holds.
    pub fn assumption(&mut self, canonical: Id, relation: Relation) -> Outcome<Option<Assumption>> {
        let values = self.range(canonical);
        let always_holds = match relation {
            Relation::NotEqual => values.nonzero,
            Relation::AtLeast => values.is_non_negative(),
            Relation::Above => values.is_positive(),
        };
        if always_holds || self.arena.is_constant(canonical) {
            return Ok(None);
        }
        let (mut left, mut right) = (canonical, Id::ZERO);
        if let &[first, last] = self.arena.terms(canonical).as_slice()
            && self.arena.coefficient(first).is_positive()
        {
            let scale = self.arena.coefficient(first).recip();
            (left, right) = (self.scale(first, &scale)?, self.scale(last, &-&scale)?);
        }
        Ok(Some(Assumption { left: self.present(left), relation, right: self.present(right) }))
    }
}

//! Choosing a branch. Wherever signs can be told, at a point, along a path or under some
//! conditions, an expression has one plain formula or no value.

use rustc_hash::FxHashMap;

use super::conditions::{Condition, Need, own_conditions};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Branch, Fault, Features, Func, Id, Node, Outcome, UNDECIDED, Undefined};
use crate::kernel::number::{Exponent, Relation, Sign, Signs};

/// A place in which signs can be told. Every method fails with [`Fault::Undefined`] where there is
/// no value, and with [`Fault::Undecided`] where it cannot tell.
pub trait Locality {
    fn algebra(&mut self) -> &mut Algebra;

    /// Whether an expression changes as the place does.
    fn varies(&self, id: Id) -> bool;

    /// The sign of a canonical formula that has a value here.
    fn sign(&mut self, formula: Id) -> Outcome<Sign>;

    fn meets(&mut self, condition: Condition) -> Outcome<bool> {
        Ok(condition.relation.allows(self.sign(condition.subject)?))
    }

    /// Whether a condition that a value needs is met.
    fn grants(&mut self, condition: Condition) -> Outcome<bool> {
        self.meets(condition)
    }

    /// The canonical formula that an expression in either style has here.
    fn formula(&mut self, id: Id) -> Outcome<Id> {
        let chosen = chosen(self, id, &mut FxHashMap::default())?;
        self.algebra().tidy(chosen)
    }

    fn holds(&mut self, statement: Id) -> Outcome<bool> {
        if let Node::Compare(relation, left, right) = self.algebra().node(statement) {
            let gap = self.algebra().difference(left, right);
            let subject = self.formula(gap)?;
            return self.meets(Condition { subject, relation });
        }
        let is_any = self.algebra().node(statement) == Node::Any;
        for part in self.algebra().parts(statement) {
            if self.holds(part)? == is_any {
                return Ok(is_any);
            }
        }
        Ok(!is_any)
    }

    /// The value of the branch of a `cases` that is taken.
    fn branch(&mut self, cases: Id) -> Outcome<Id> {
        for Branch { value, condition } in self.algebra().branches(cases) {
            if condition.map_or(Ok(true), |statement| self.holds(statement))? {
                return Ok(value);
            }
        }
        Err(Fault::Undefined { part: Some(cases), why: Undefined::NoCaseHolds })
    }

    /// The greatest whole number that a formula is not below.
    fn whole_part(&mut self, formula: Id) -> Outcome<i64> {
        const FARTHEST: i64 = 1 << 40;
        let mut is_below = |edge: i64| {
            let edge = self.algebra().integer(edge);
            let subject = self.algebra().fill("u - v", &[formula, edge])?;
            self.meets(Condition { subject, relation: Relation::Below })
        };
        let (mut low, mut high) = (0, 1);
        while low > -FARTHEST && is_below(low)? {
            (low, high) = (2 * low - 1, low);
        }
        while high < FARTHEST && !is_below(high)? {
            (low, high) = (high, 2 * high);
        }
        if low <= -FARTHEST || high >= FARTHEST {
            return Err(UNDECIDED);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if is_below(middle)? { high = middle } else { low = middle }
        }
        Ok(low)
    }

    /// Fails unless a node has a value, given that its parts are formulas that have one.
    fn require_value(&mut self, id: Id) -> Outcome<()> {
        let mut needed = own_conditions(self.algebra(), id, Need::Value)?;
        if let Node::Pow(base, exponent) = self.algebra().node(id)
            && base != Id::E
        {
            let [subject, exponent] = [self.algebra().tidy(base)?, self.algebra().tidy(exponent)?];
            if self.varies(exponent) {
                let is_zero = !self.grants(Condition { subject, relation: Relation::NotEqual })?;
                let signs = if is_zero { self.sign(exponent)?.into() } else { Signs::all() };
                let relation = Exponent::Other(signs).needs();
                needed.extend(relation.map(|relation| Condition { subject, relation }));
            }
        }
        for condition in needed {
            if !self.grants(condition)? {
                return Err(Fault::Undefined { part: Some(id), why: Undefined::OutOfReach });
            }
        }
        Ok(())
    }
}

/// An expression with each `abs`, `sign`, `min`, `max` and `cases` replaced by its branch.
pub fn chosen<L: Locality + ?Sized>(
    place: &mut L,
    id: Id,
    done: &mut FxHashMap<Id, Id>,
) -> Outcome<Id> {
    if !place.algebra().has(id, Features::DEMANDS) || !place.varies(id) {
        return Ok(id);
    } else if let Some(&known) = done.get(&id) {
        return Ok(known);
    }
    place.algebra().meter.spend(1)?;
    let formula = if place.algebra().node(id) == Node::Cases {
        let value = place.branch(id)?;
        chosen(place, value, done)?
    } else {
        let mut parts = place.algebra().parts(id);
        for part in &mut parts {
            *part = chosen(place, *part, done)?;
        }
        let rebuilt = place.algebra().rebuild(id, &parts);
        place.require_value(rebuilt)?;
        match place.algebra().node(id) {
            Node::Call(func, _) if let Some(definition) = func.branches() => {
                let cases = place.algebra().instantiate(definition, &parts);
                place.branch(cases)?
            }
            Node::Call(Func::Floor, _) => {
                let whole = place.whole_part(parts[0])?;
                place.algebra().integer(whole)
            }
            Node::Call(Func::Ceil, _) => {
                let opposite = place.algebra().neg(parts[0]);
                let whole = place.whole_part(opposite)?;
                place.algebra().integer(-whole)
            }
            Node::Pow(..)
                if place.algebra().tidy(parts[0])? == Id::ZERO && place.varies(parts[1]) =>
            {
                Id::ZERO
            }
            _ => rebuilt,
        }
    };
    done.insert(id, formula);
    Ok(formula)
}

//! Canonical `cases`: conditions that are decided are gone, with the branches that they rule out.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Branch, Fault, Id, Ids, Node, Outcome, Undefined};
use crate::kernel::number::{Signs, Truth};

/// Tells the signs that a canonical expression may have.
type Signing<'a> = &'a dyn Fn(&mut Algebra, Id) -> Outcome<Signs>;

impl Algebra {
    /// The comparisons of a condition that are still open, or nothing if one is false.
    fn undecided(&mut self, condition: Id, signs: Signing) -> Outcome<Option<Ids>> {
        let mut open = Ids::new();
        for comparison in self.conjuncts(condition) {
            let comparison = self.tidy(comparison)?;
            let Node::Compare(relation, left, right) = self.node(comparison) else { continue };
            let gap = self.subtract(left, right)?;
            match relation.holds(signs(self, gap)?) {
                Truth::No => return Ok(None),
                Truth::Unknown if !open.contains(&comparison) => open.push(comparison),
                _ => {}
            }
        }
        Ok(Some(open))
    }

    pub fn choose(&mut self, cases: Id, signs: Signing) -> Outcome<Id> {
        let mut kept: Vec<Branch> = Vec::new();
        // What has to hold for no branch without a value to have been taken.
        let mut avoiding = Ids::new();
        for Branch { value, condition } in self.branches(cases) {
            let open = condition
                .map_or(Ok(Some(Ids::new())), |statement| self.undecided(statement, signs))?;
            let Some(open) = open else { continue };
            match (self.tidy(value), open.as_slice()) {
                (Ok(value), _) => {
                    let all = [avoiding.as_slice(), &open].concat();
                    let condition = (!all.is_empty()).then(|| self.all(&all));
                    kept.push(Branch { value, condition });
                }
                (Err(Fault::Undefined { .. }), []) if !kept.is_empty() => {}
                (Err(Fault::Undefined { .. }), &[only])
                    if let Node::Compare(relation, left, right) = self.node(only) =>
                {
                    avoiding.push(self.relate(left, relation.negated(), right));
                }
                (Err(fault), _) => return Err(fault),
            }
            if open.is_empty() {
                break;
            }
        }
        while let [.., before, last] = kept[..]
            && last.condition.is_none()
            && before.value == last.value
        {
            kept.remove(kept.len() - 2);
        }
        if kept.is_empty() { Err(Undefined::NoCaseHolds.into()) } else { Ok(self.cases(&kept)) }
    }
}

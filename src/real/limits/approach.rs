//! Where a variable goes, and what a function does on one side of that.

use crate::algebra::context::{Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::exact_signs;
use crate::kernel::expr::{Features, Id, Kind, Outcome, Side, defined};
use crate::kernel::number::Sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Approach {
    pub var: Id,
    /// Canonical, and perhaps infinite.
    pub point: Id,
    pub side: Side,
}

/// What a function does on one side of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Canonical, and perhaps infinite.
    Tends(Id),
    Oscillates,
    /// The function has no values there.
    Outside,
}

impl End {
    pub fn value(self) -> Option<Id> {
        if let End::Tends(value) = self { Some(value) } else { None }
    }
}

/// The sign of an infinite value.
pub fn is_infinite(algebra: &Algebra, value: Id) -> Option<Sign> {
    (algebra.factors(&value) == [Id::INFINITY]).then(|| algebra.coefficient(value).sign())
}

impl Approach {
    pub fn on_side(self, side: Side) -> Approach {
        Approach { side, ..self }
    }

    /// The sides that have to be looked at. Infinity has only one.
    pub fn sides(self, algebra: &Algebra) -> &'static [Side] {
        match (is_infinite(algebra, self.point), self.side) {
            (Some(Sign::Positive), _) | (None, Side::Left) => &[Side::Left],
            (Some(_), _) | (None, Side::Right) => &[Side::Right],
            (None, Side::Both) => &[Side::Left, Side::Right],
        }
    }

    /// The variable in terms of one that grows without bound, from one side.
    pub(super) fn path(self, algebra: &mut Algebra, growing: Id) -> Outcome<Id> {
        let formula = match (is_infinite(algebra, self.point), self.side) {
            (Some(Sign::Positive), _) => "v",
            (Some(_), _) => "-v",
            (None, Side::Left) => "u - 1/v",
            (None, _) => "u + 1/v",
        };
        algebra.fill(formula, &[self.point, growing])
    }

    /// The written limit of a written expression.
    pub fn of(self, algebra: &mut Algebra, body: Id) -> Id {
        let side = if is_infinite(algebra, self.point).is_some() { Side::Both } else { self.side };
        let point = algebra.written(self.point);
        algebra.build(Kind::Limit(side), &[body, self.var, point])
    }
}

/// Whether an expression meets a need where its variables have the values of a point. A condition
/// that still has other variables in it is taken to hold, unless it plainly fails.
pub fn meets_need(algebra: &mut Algebra, id: Id, need: Need, point: &[(Id, Id)]) -> Outcome<bool> {
    let Some(all) = defined(conditions(algebra, id, need))? else { return Ok(false) };
    for condition in all {
        let Some(value) = defined(algebra.put(condition.subject, point))? else { return Ok(false) };
        let holds = match algebra.is_numeric(value) {
            true => exact_signs(algebra, value)?
                .certain()
                .is_some_and(|own| condition.relation.allows(own)),
            false => algebra
                .together(value)
                .is_ok_and(|own| own != Id::ZERO || condition.relation.allows(Sign::Zero)),
        };
        if !holds {
            return Ok(false);
        }
    }
    // Off its edges, a `cases` is the one branch that is taken.
    let all = algebra.find_all(id, Features::PIECES, |part| algebra.kind(part) == Kind::Cases);
    if let Some(&cases) = all.first() {
        let mut taken = None;
        for branch in algebra.branches(cases) {
            let marked = algebra.cases(&[crate::kernel::expr::Branch { value: Id::ONE, ..branch }]);
            if defined(algebra.put(marked, point))?.is_some() {
                taken = Some(branch.value);
                break;
            }
        }
        let Some(taken) = taken else { return Ok(false) };
        let chosen = algebra.substitute(id, &[(cases, taken)]);
        return meets_need(algebra, chosen, need, point);
    }
    Ok(true)
}

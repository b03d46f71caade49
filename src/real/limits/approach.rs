//! Where a variable goes, and what a function does on one side of that.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Kind, Outcome, Side};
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

//! Signs, the signs that a value might have, and relations as the signs that they allow.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

bitflags::bitflags! {
    /// The signs that have not been ruled out.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Signs: u8 {
        const NEGATIVE = 1;
        const ZERO = 2;
        const POSITIVE = 4;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Equal,
    NotEqual,
    Below,
    AtMost,
    Above,
    AtLeast,
}

/// What a test says. Not being proved is not the same as being false.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Truth {
    Yes,
    No,
    #[default]
    Unknown,
}

impl Truth {
    pub fn known(self) -> Option<bool> {
        (self != Truth::Unknown).then_some(self == Truth::Yes)
    }
}

impl From<bool> for Truth {
    fn from(is_true: bool) -> Truth {
        if is_true { Truth::Yes } else { Truth::No }
    }
}

impl Sign {
    pub const ALL: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

    pub fn times(self, other: Sign) -> Sign {
        match (self, other) {
            (Sign::Zero, _) | (_, Sign::Zero) => Sign::Zero,
            _ if self == other => Sign::Positive,
            _ => Sign::Negative,
        }
    }

    pub fn opposite(self) -> Sign {
        self.times(Sign::Negative)
    }

    /// -1, 0 or 1.
    pub fn unit(self) -> i64 {
        self as i64 - 1
    }

    /// How a value of this sign compares with 0.
    pub fn relation(self) -> Relation {
        match self {
            Sign::Negative => Relation::Below,
            Sign::Zero => Relation::Equal,
            Sign::Positive => Relation::Above,
        }
    }
}

impl From<Ordering> for Sign {
    fn from(against_zero: Ordering) -> Sign {
        match against_zero {
            Ordering::Less => Sign::Negative,
            Ordering::Equal => Sign::Zero,
            Ordering::Greater => Sign::Positive,
        }
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Signs {
        Signs::from_bits_retain(1 << sign as u8)
    }
}

impl Signs {
    pub fn certain(self) -> Option<Sign> {
        Sign::ALL.into_iter().find(|&sign| self == sign.into())
    }

    pub fn opposite(self) -> Signs {
        let possible = Sign::ALL.into_iter().filter(|&sign| self.contains(sign.into()));
        possible.map(|sign| Signs::from(sign.opposite())).collect()
    }
}

impl Relation {
    const ALL: [Relation; 6] = [
        Relation::Equal,
        Relation::NotEqual,
        Relation::Below,
        Relation::AtMost,
        Relation::Above,
        Relation::AtLeast,
    ];

    /// The signs of the left side minus the right for which the relation holds.
    pub fn signs(self) -> Signs {
        match self {
            Relation::Equal => Signs::ZERO,
            Relation::NotEqual => Signs::NEGATIVE | Signs::POSITIVE,
            Relation::Below => Signs::NEGATIVE,
            Relation::AtMost => Signs::NEGATIVE | Signs::ZERO,
            Relation::Above => Signs::POSITIVE,
            Relation::AtLeast => Signs::POSITIVE | Signs::ZERO,
        }
    }

    /// The relation that allows just these signs. None allows all of them, or none.
    pub fn allowing(signs: Signs) -> Option<Relation> {
        Relation::ALL.into_iter().find(|relation| relation.signs() == signs)
    }

    /// The relation with its sides exchanged.
    pub fn flipped(self) -> Relation {
        Relation::allowing(self.signs().opposite()).unwrap_or(self)
    }

    pub fn negated(self) -> Relation {
        Relation::allowing(self.signs().complement()).unwrap_or(self)
    }

    pub fn allows(self, sign: Sign) -> bool {
        self.signs().contains(sign.into())
    }

    /// Whether the relation holds of a difference with one of these signs.
    pub fn holds(self, possible: Signs) -> Truth {
        match (self.signs().contains(possible), self.signs().intersects(possible)) {
            (true, _) => Truth::Yes,
            (false, false) => Truth::No,
            (false, true) => Truth::Unknown,
        }
    }

    pub fn ascii(self) -> &'static str {
        match self {
            Relation::Equal => "=",
            Relation::NotEqual => "!=",
            Relation::Below => "<",
            Relation::AtMost => "<=",
            Relation::Above => ">",
            Relation::AtLeast => ">=",
        }
    }
}

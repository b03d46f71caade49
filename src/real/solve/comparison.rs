//! Two expressions to compare, and the verdict on them.

use super::point::{Coordinates, Point};
use crate::algebra::context::Need;
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Truth;
use crate::language::notation::{Prose, Style};

#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub left: Id,
    pub right: Id,
    pub scope: Region,
}

/// Where the two sides have to agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// Wherever both have a value.
    Common,
    /// Wherever the left side has a value and this expression meets this need. The right side must
    /// have a value there too.
    Throughout(Id, Need),
    /// Likewise, wherever this written condition holds.
    Where(Id),
    /// At the points of the curve on which `zero` is 0.
    OnCurve { zero: Id, y: Id },
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub point: Coordinates,
    /// Each unknown function, and the written formula that it was given.
    pub stand_ins: Vec<(Id, Id)>,
    /// Nothing for a side that has no value there.
    pub left: Option<Point>,
    pub right: Option<Point>,
    pub difference: Option<Point>,
}

/// That two things are the same. Only this module's comparisons can give one.
#[derive(Clone, Copy, Debug)]
pub struct Proof(pub(super) ());

#[derive(Clone, Debug)]
pub enum Verdict {
    Equal {
        /// Without one, they only agree at every point that was tried.
        proof: Option<Proof>,
        points: usize,
        /// A point at which just one side has a value.
        only: Option<Box<Counterexample>>,
    },
    /// With the point that shows it, where the answers are functions or numbers.
    Different(Option<Box<Counterexample>>),
    Undecided,
}

impl Verdict {
    pub fn is_equal(&self) -> Truth {
        match self {
            Verdict::Equal { .. } => Truth::Yes,
            Verdict::Different(_) => Truth::No,
            Verdict::Undecided => Truth::Unknown,
        }
    }

    /// On two answers that are the same only if they look it, such as infinities.
    pub fn on_sight<T: PartialEq>(first: T, second: T) -> Verdict {
        match first == second {
            true => Verdict::Equal { proof: Some(Proof(())), points: 0, only: None },
            false => Verdict::Different(None),
        }
    }
}

impl Counterexample {
    /// "at x = 1, ", or nothing if there are no variables.
    pub fn place(&self, arena: &Arena) -> Prose {
        const MOST_NAMED: usize = 12;
        let text = |prose: Prose| prose.plain(arena, Style::default(), "");
        let formulas = self
            .stand_ins
            .iter()
            .map(|&(head, formula)| text(Prose::new("with {} = {}, ", &[head, formula])));
        let values =
            self.point.iter().take(MOST_NAMED).map(|(var, value)| {
                text(Prose::new("{} = ", &[*var]).and(value.alone()).words(", "))
            });
        let opening = if self.point.is_empty() { "" } else { "at " };
        Prose::from(formulas.collect::<String>() + opening + &values.collect::<String>())
    }

    /// The point, and what the two sides are there.
    pub fn words(&self, arena: &Arena, [first, second]: [&str; 2]) -> Prose {
        let shown = |value: &Point, digits| {
            value
                .rounded(digits)
                .map_or("too large to settle".to_owned(), |decimal| decimal.to_string())
        };
        let [left, right] = [&self.left, &self.right].map(|side| {
            side.as_ref().map_or("undefined".to_owned(), |value| shown(value, usize::MAX))
        });
        self.place(arena).words(&match self.difference.as_ref().filter(|_| left == right) {
            Some(gap) if gap.digits.is_some() => format!(
                "{first} and {second} are both near {left}, but differ by {}",
                shown(gap, 3).trim_start_matches('-')
            ),
            Some(_) => format!("{first} and {second} differ"),
            None => format!("{first} is {left} but {second} is {right}"),
        })
    }
}

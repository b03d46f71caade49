//! Numbers and stretches as an answer gives them.

use super::neat::neat_number;
use crate::algebra::eval::{Approximation, Effort, enclosure};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::exact_signs;
use crate::kernel::expr::{Features, Id, Outcome, UNDECIDED, optional};
use crate::kernel::number::{Decimal, Signs};
use crate::real::spot::Assignment;

#[derive(Clone, Debug)]
pub struct Point {
    /// Canonical. This is what is compared; the rest is only for showing.
    pub value: Id,
    /// Written.
    pub exact: Option<Id>,
    /// Nothing, if the point holds other variables or its digits could not be settled.
    pub digits: Option<Approximation>,
    /// It comes again at every whole multiple of this written distance.
    pub period: Option<Id>,
}

/// Each variable, and its value.
pub type Coordinates = Vec<(Id, Point)>;

/// An end that is missing is infinite.
#[derive(Clone, Debug, Default)]
pub struct Stretch {
    pub from: Option<Point>,
    pub to: Option<Point>,
    pub closed: [bool; 2],
    pub period: Option<Id>,
}

#[derive(Clone, Debug)]
pub enum Part {
    Point(Point),
    Stretch(Box<Stretch>),
}

#[derive(Clone, Debug, Default)]
pub struct Set {
    /// From left to right.
    pub parts: Vec<Part>,
    /// It repeats, and lacks only single points.
    pub fills_period: bool,
}

impl Point {
    /// A canonical expression as it stands.
    pub fn new(algebra: &mut Algebra, value: Id) -> Outcome<Point> {
        Point::with_digits(algebra, value, algebra.digits)
    }

    /// The same in a teacher's form.
    pub fn neat(algebra: &mut Algebra, value: Id) -> Outcome<Point> {
        let neat = optional(neat_number(algebra, value))?;
        Point::new(algebra, neat.unwrap_or(value))
    }

    pub fn with_digits(algebra: &mut Algebra, value: Id, count: usize) -> Outcome<Point> {
        /// A longer closed form says less than its decimal.
        const LONGEST_EXACT: u32 = 60;
        let mut digits = None;
        if algebra.is_numeric(value) {
            digits = Approximation::of(algebra, value, count, Effort::Usual)?.ok();
            if digits.is_none() && value != Id::ZERO && exact_signs(algebra, value)? == Signs::ZERO
            {
                return Point::with_digits(algebra, Id::ZERO, count);
            }
            // A root with no closed form has nothing but its digits to be shown by.
            if digits.is_none() && algebra.has(value, Features::ISOLATED) {
                let found = Approximation::of(algebra, value, count, Effort::Utmost)?.ok();
                let rough = || Approximation::of_interval(enclosure(algebra, value), count);
                digits = Some(found.or_else(rough).ok_or(UNDECIDED)?);
            }
        }
        let is_readable =
            !algebra.has(value, Features::ISOLATED) && algebra.size(value) <= LONGEST_EXACT;
        let exact = (is_readable || digits.is_none()).then(|| algebra.written(value));
        Ok(Point { value, exact, digits, period: None })
    }

    pub fn decimal(&self) -> Option<&Decimal> {
        self.digits.as_ref().map(|digits| &digits.decimal)
    }

    /// For JSON and for pictures.
    pub fn float(&self) -> Option<f64> {
        self.digits.as_ref()?.float
    }
}

impl Set {
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Point(point) = part { Some(point) } else { None })
    }

    pub fn stretches(&self) -> impl Iterator<Item = &Stretch> {
        self.parts.iter().filter_map(|part| {
            if let Part::Stretch(stretch) = part { Some(&**stretch) } else { None }
        })
    }

    /// The points, if there is nothing else and they do not repeat.
    pub fn finite(&self) -> Option<Vec<Point>> {
        let is_single = |part: &Part| matches!(part, Part::Point(Point { period: None, .. }));
        self.parts.iter().all(is_single).then(|| self.points().cloned().collect())
    }

    /// The stretches, with each point as one that has no length.
    pub fn as_stretches(&self) -> Vec<Stretch> {
        let stretch = |part: &Part| match part {
            Part::Stretch(stretch) => (**stretch).clone(),
            Part::Point(point) => {
                let end = Some(Point { period: None, ..point.clone() });
                Stretch { from: end.clone(), to: end, closed: [true; 2], period: point.period }
            }
        };
        self.parts.iter().map(stretch).collect()
    }
}

/// Each variable with its value as a point.
pub fn coordinates_of(algebra: &mut Algebra, at: &[Assignment]) -> Outcome<Coordinates> {
    at.iter().map(|&(var, value)| Ok((var, Point::neat(algebra, value)?))).collect()
}

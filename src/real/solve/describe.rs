//! Points and sets in words.

use super::point::{Part, Point, Set, Stretch};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::{Decimal, Relation, Sign};
use crate::language::notation::{Prose, printed_length};

/// Enough to tell points apart in a table or a list of intervals.
const BRIEF_DIGITS: usize = 5;
/// A longer closed form gives way to its decimal there.
const LONGEST_BRIEF: u32 = 9;

pub fn infinity(sign: Sign) -> Prose {
    if sign == Sign::Negative { "-∞".into() } else { "∞".into() }
}

impl Point {
    pub fn rounded(&self, digits: usize) -> Option<Decimal> {
        self.decimal().map(|all| all.shortened(digits).unwrap_or_else(|| all.clone()))
    }

    fn or_decimal(&self, exact: Option<Id>, digits: usize) -> Prose {
        match (exact, self.rounded(digits)) {
            (Some(exact), _) => Prose::default().maths(exact),
            (None, Some(decimal)) => decimal.to_string().into(),
            (None, None) => self.exact.map_or("?".into(), |exact| Prose::default().maths(exact)),
        }
    }

    /// The closed form if it is short, or else a few digits.
    pub fn brief(&self, arena: &Arena) -> Prose {
        self.or_decimal(
            self.exact.filter(|&exact| {
                arena.size(exact) <= LONGEST_BRIEF && printed_length(arena, exact) < 30
            }),
            BRIEF_DIGITS,
        )
    }

    /// The closed form, or else all the digits.
    pub fn alone(&self) -> Prose {
        self.or_decimal(self.exact, usize::MAX)
    }

    /// `sqrt(2) ≈ 1.41421356237`, or either half of that.
    pub fn valued(&self, arena: &Arena) -> Prose {
        match (
            self.exact.filter(|&exact| arena.rational(exact).is_none()),
            self.rounded(usize::MAX),
        ) {
            (Some(_), Some(decimal)) => self.alone().words(&format!(" ≈ {decimal}")),
            _ => self.alone(),
        }
    }

    /// The same after a name, with the sign between them.
    pub fn stated(&self, arena: &Arena) -> Prose {
        Prose::from(if self.exact.is_some() { " = " } else { " ≈ " }).and(self.valued(arena))
    }
}

fn bracketed([from, to]: [Option<Prose>; 2], closed: [bool; 2]) -> Prose {
    let [opening, closing] = [if closed[0] { "[" } else { "(" }, if closed[1] { "]" } else { ")" }];
    let [from, to] = [(from, Sign::Negative), (to, Sign::Positive)]
        .map(|(end, sign)| end.unwrap_or(infinity(sign)));
    Prose::from(opening).and(from).words(", ").and(to).words(closing)
}

/// "near 1.2" or "on (4, ∞)".
pub(super) fn whereabouts(arena: &Arena, stretch: &Stretch) -> Prose {
    match [&stretch.from, &stretch.to].map(|end| end.as_ref().map(|point| point.brief(arena))) {
        [Some(from), Some(to)] if from == to => Prose::from("near ").and(from),
        ends => Prose::from("on ").and(bracketed(ends, stretch.closed)),
    }
}

pub fn tuple(parts: impl IntoIterator<Item = Prose>) -> Prose {
    Prose::from("(").and(Prose::joined(parts, ", ")).words(")")
}

/// `(x, y) = (1, 2)`.
pub fn position(at: &[(Id, Point)]) -> Prose {
    if let [(var, point)] = at {
        return Prose::new("{} = ", &[*var]).and(point.alone());
    }
    let names = tuple(at.iter().map(|&(var, _)| Prose::default().maths(var)));
    names.words(" = ").and(tuple(at.iter().map(|(_, point)| point.alone())))
}

/// Words for the points and stretches of one variable.
pub struct Describer<'a> {
    pub algebra: &'a mut Algebra,
    pub var: Id,
    /// The whole number that counts periods, once it has been used.
    counter: Option<Id>,
}

impl<'a> Describer<'a> {
    pub fn new(algebra: &'a mut Algebra, var: Id) -> Describer<'a> {
        Describer { algebra, var, counter: None }
    }

    /// A written period times the whole number that counts them.
    pub fn turns(&mut self, period: Id) -> Id {
        let counter = *self.counter.insert(self.algebra.counter());
        // The counter takes both signs, so the period's own sign says nothing.
        let is_negative =
            self.algebra.tidy(period).is_ok_and(|period| self.algebra.leads_with_minus(period));
        let period = if is_negative { self.algebra.neg(period) } else { period };
        let product = self.algebra.fill("u*v", &[period, counter]);
        product.map_or(period, |turns| self.algebra.written(turns))
    }

    /// A point's words, with its period after them.
    pub fn repeated(&mut self, point: &Point, words: Prose, period: Option<Id>) -> Prose {
        match period.map(|period| self.turns(period)) {
            Some(turns) if point.exact == Some(Id::ZERO) => Prose::default().maths(turns),
            Some(turns) => words.words(" + ").maths(turns),
            None => words,
        }
    }

    pub fn brief(&mut self, point: &Point) -> Prose {
        self.repeated(point, point.brief(self.algebra), point.period)
    }

    /// What says that periods are counted, if any have been.
    pub fn counting(&mut self) -> Option<Prose> {
        self.counter.take().map(|counter| Prose::new("for every whole number {}", &[counter]))
    }

    /// `x = 1`, with the decimal if it adds anything.
    pub fn solution(&mut self, point: &Point) -> Prose {
        let name = Prose::default().maths(self.var);
        match point.period {
            Some(_) => {
                let sign = if point.exact.is_some() { " = " } else { " ≈ " };
                name.words(sign).and(self.repeated(point, point.alone(), point.period))
            }
            None => name.and(point.stated(self.algebra)),
        }
    }

    /// `0 < x ≤ 2`.
    pub fn inequality(&mut self, stretch: &Stretch) -> Prose {
        let [from, to] = [&stretch.from, &stretch.to].map(|end| {
            end.as_ref().map(|point| self.repeated(point, point.alone(), stretch.period))
        });
        let [first, second] = stretch.closed.map(|is_closed| if is_closed { " ≤ " } else { " < " });
        let name = Prose::default().maths(self.var);
        match (from, to) {
            (None, None) => Prose::new("every real {}", &[self.var]),
            (Some(from), None) => {
                name.words(if stretch.closed[0] { " ≥ " } else { " > " }).and(from)
            }
            (None, Some(to)) => name.words(second).and(to),

            (Some(from), Some(to)) => from.words(first).and(name).words(second).and(to),
        }
    }

    /// `(0, 2]`.
    pub fn interval(&mut self, stretch: &Stretch) -> Prose {
        let ends = [&stretch.from, &stretch.to].map(|end| {
            end.as_ref()
                .map(|point| self.repeated(point, point.brief(self.algebra), stretch.period))
        });
        bracketed(ends, stretch.closed)
    }

    /// The points that a set lacks, if it is all the rest of the line.
    fn exceptions(set: &Set) -> Option<Vec<Point>> {
        let stretches: Vec<&Stretch> = set.stretches().collect();
        let (first, last) = (stretches.first()?, stretches.last()?);
        let value = |end: &Option<Point>| end.as_ref().map(|point| point.value);
        let meets = |[left, right]: &[&Stretch; 2]| value(&left.to) == value(&right.from);
        let is_whole = match first.period {
            None => first.from.is_none() && last.to.is_none() && stretches.len() > 1,
            Some(_) => set.fills_period,
        };
        // A family is named by 0 if it can be: `pi*k`, not `pi + pi*k`.
        let starts_at_zero = first.period.is_some() && value(&first.from) == Some(Id::ZERO);
        let ends = stretches.iter().filter_map(|stretch| {
            let end = if starts_at_zero { &stretch.from } else { &stretch.to };
            Some(Point { period: stretch.period, ..end.clone()? })
        });
        (is_whole && set.points().count() == 0 && stretches.array_windows().all(meets))
            .then(|| ends.collect())
    }

    /// One phrase for each part of a set, from left to right.
    pub fn parts(&mut self, set: &Set) -> Vec<Prose> {
        if let Some(points) = Describer::exceptions(set) {
            let points: Vec<Prose> = points
                .iter()
                .map(|point| self.repeated(point, point.alone(), point.period))
                .collect();
            return vec![Prose::new("{} ≠ ", &[self.var]).and(Prose::joined(points, ", "))];
        }
        let words = |part: &Part| match part {
            Part::Point(point) => self.solution(point),
            Part::Stretch(stretch) => self.inequality(stretch),
        };
        set.parts.iter().map(words).collect()
    }
}

impl Point {
    /// The closed form, or else the decimal, with a written period after it.
    pub fn formula(&self, algebra: &mut Algebra, var: Id, period: Option<Id>) -> Option<Id> {
        let value =
            self.exact.or_else(|| Some(algebra.literal(&self.decimal()?.to_number()?, true)))?;
        let Some(period) = period else { return Some(value) };
        let turns = Describer::new(algebra, var).turns(period);
        let terms: Ids = algebra
            .terms(value)
            .into_iter()
            .filter(|&term| term != Id::ZERO)
            .chain([turns])
            .collect();
        Some(algebra.sum(&terms))
    }
}

impl Stretch {
    /// The written inequality, unless the stretch is the whole line.
    pub fn statement(&self, algebra: &mut Algebra, var: Id) -> Option<Id> {
        let [from, to] = [&self.from, &self.to]
            .map(|end| end.as_ref().map(|point| point.formula(algebra, var, self.period)));
        let [first, second] =
            self.closed.map(|is_closed| if is_closed { Relation::AtMost } else { Relation::Below });
        Some(match (from, to) {
            (None, None) => return None,
            (Some(from), None) => algebra.relate(var, first.flipped(), from?),
            (None, Some(to)) => algebra.relate(var, second, to?),
            (Some(from), Some(to)) => {
                let both = [algebra.relate(from?, first, var), algebra.relate(var, second, to?)];
                algebra.all(&both)
            }
        })
    }
}

impl Set {
    /// The written statement that holds on it, unless it is empty or the whole line.
    pub fn statement(&self, algebra: &mut Algebra, var: Id) -> Option<Id> {
        let compared = |algebra: &mut Algebra, point: &Point, relation| {
            point
                .formula(algebra, var, point.period)
                .map(|value| algebra.relate(var, relation, value))
        };
        if let Some(points) = Describer::exceptions(self) {
            let each: Ids = points
                .iter()
                .map(|point| compared(algebra, point, Relation::NotEqual))
                .collect::<Option<_>>()?;
            return Some(algebra.all(&each));
        }
        let each = self.parts.iter().map(|part| match part {
            Part::Point(point) => compared(algebra, point, Relation::Equal),
            Part::Stretch(stretch) => stretch.statement(algebra, var),
        });
        let each: Ids = each.collect::<Option<_>>()?;
        (!each.is_empty()).then(|| algebra.either(&each))
    }
}

//! Points and sets in words.

use super::{Counterexample, Point, Set, Solved, Stretch};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::{Decimal, Sign};
use crate::language::notation::{Prose, Style};

/// Enough to tell points apart in a table or a list of intervals.
const BRIEF_DIGITS: usize = 5;
/// A longer closed form gives way to its decimal there.
const LONGEST_BRIEF: u32 = 9;

pub fn infinity(sign: Sign) -> Prose {
    if sign == Sign::Negative { "-∞".into() } else { "∞".into() }
}

impl Point {
    fn rounded(&self, digits: usize) -> Option<Decimal> {
        let from_float = || Decimal::of_float(self.value?, digits.min(BRIEF_DIGITS));
        self.decimal.as_ref().and_then(|own| own.shortened(digits)).or_else(from_float)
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
        self.or_decimal(self.exact.filter(|&own| arena.size(own) <= LONGEST_BRIEF), BRIEF_DIGITS)
    }

    /// The closed form, or else all the digits.
    pub fn alone(&self) -> Prose {
        self.or_decimal(self.exact, usize::MAX)
    }

    /// `sqrt(2) ≈ 1.41421356237`, or either half of that.
    pub fn valued(&self, arena: &Arena) -> Prose {
        match (self.exact.filter(|&own| arena.rational(own).is_none()), self.rounded(usize::MAX)) {
            (Some(_), Some(decimal)) => self.alone().words(&format!(" ≈ {decimal}")),
            _ => self.alone(),
        }
    }

    /// The same after a name, with the sign between them.
    pub fn stated(&self, arena: &Arena) -> Prose {
        Prose::from(if self.exact.is_some() { " = " } else { " ≈ " }).and(self.valued(arena))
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
            value.rounded(digits).map_or("too large to settle".to_owned(), |own| own.to_string())
        };
        let [left, right] = [&self.left, &self.right]
            .map(|side| side.as_ref().map_or("undefined".to_owned(), |own| shown(own, usize::MAX)));
        self.place(arena).words(&match self.difference.as_ref().filter(|_| left == right) {
            Some(gap) if gap.decimal.is_some() => format!(
                "{first} and {second} are both near {left}, but differ by {}",
                shown(gap, 3).trim_start_matches('-')
            ),
            Some(_) => format!("{first} and {second} differ"),
            None => format!("{first} is {left} but {second} is {right}"),
        })
    }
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
        let name = if self.algebra.name(self.var) == "k" { "n" } else { "k" };
        let counter = *self.counter.insert(self.algebra.variable(name));
        let product = self.algebra.fill("u*v", &[period, counter]);
        product.map_or(period, |own| self.algebra.written(own))
    }

    /// A point's words, with its period after them.
    pub fn repeated(&mut self, point: &Point, words: Prose, period: Option<Id>) -> Prose {
        match period.map(|own| self.turns(own)) {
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
        let [from, to] = [&stretch.from, &stretch.to]
            .map(|end| end.as_ref().map(|own| self.repeated(own, own.alone(), stretch.period)));
        let [first, second] = stretch.closed.map(|is_closed| if is_closed { " ≤ " } else { " < " });
        let name = Prose::default().maths(self.var);
        match (from, to) {
            (None, None) => Prose::new("every real {}", &[self.var]),
            (Some(from), None) => {
                name.words(if stretch.closed[0] { " ≥ " } else { " > " }).and(from)
            }
            (None, Some(to)) => name.words(second).and(to),
            (Some(from), Some(to)) if from == to => name.words(" = ").and(from),
            (Some(from), Some(to)) => from.words(first).and(name).words(second).and(to),
        }
    }

    /// `(0, 2]`.
    pub fn interval(&mut self, stretch: &Stretch) -> Prose {
        let [from, to] =
            [(&stretch.from, Sign::Negative), (&stretch.to, Sign::Positive)].map(|(end, sign)| {
                match end {
                    Some(end) => self.repeated(end, end.brief(self.algebra), stretch.period),
                    None => infinity(sign),
                }
            });
        let brackets =
            [if stretch.closed[0] { "[" } else { "(" }, if stretch.closed[1] { "]" } else { ")" }];
        Prose::from(brackets[0]).and(from).words(", ").and(to).words(brackets[1])
    }

    /// The points that a set lacks, if it is all the rest of the line.
    fn exceptions(set: &Set) -> Option<Vec<Point>> {
        let (first, last) = (set.stretches.first()?, set.stretches.last()?);
        let meets = |[left, right]: &[Stretch; 2]| {
            left.to.as_ref().map(|own| own.value) == right.from.as_ref().map(|own| own.value)
        };
        let is_whole = match first.period {
            None => first.from.is_none() && last.to.is_none() && set.stretches.len() > 1,
            Some(_) => set.fills_period,
        };
        let ends = set
            .stretches
            .iter()
            .filter_map(|own| Some(Point { period: own.period, ..own.to.clone()? }));
        (is_whole && set.points.is_empty() && set.stretches.array_windows().all(meets))
            .then(|| ends.collect())
    }

    /// One phrase for each part of a set, from left to right.
    pub fn parts(&mut self, set: &Set) -> Vec<Prose> {
        if let Some(points) = Describer::exceptions(set) {
            let points: Vec<Prose> =
                points.iter().map(|own| self.repeated(own, own.alone(), own.period)).collect();
            return vec![Prose::new("{} ≠ ", &[self.var]).and(Prose::joined(points, ", "))];
        }
        let position =
            |point: Option<&Point>| point.and_then(|own| own.value).unwrap_or(f64::NEG_INFINITY);
        let mut parts: Vec<(f64, Prose)> =
            set.points.iter().map(|own| (position(Some(own)), self.solution(own))).collect();
        parts.extend(
            set.stretches.iter().map(|own| (position(own.from.as_ref()), self.inequality(own))),
        );
        if !set.stretches.is_empty() {
            parts.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        parts.into_iter().map(|(_, words)| words).collect()
    }

    /// Where something may have been missed, if anywhere.
    pub fn doubts(&mut self, doubts: &[Stretch]) -> Option<Prose> {
        const MOST_LISTED: usize = 4;
        let places = doubts.iter().take(MOST_LISTED).map(|own| match (&own.from, &own.to) {
            (Some(from), Some(to)) if from.brief(self.algebra) == to.brief(self.algebra) => {
                Prose::from("near ").and(from.brief(self.algebra))
            }
            _ => Prose::from("on ").and(self.interval(own)),
        });
        let places = Prose::joined(places.collect::<Vec<_>>(), " and ");
        let more = if doubts.len() > MOST_LISTED { ", among other places" } else { "" };
        (!doubts.is_empty()).then(|| {
            Prose::from("not complete: gradus could not tell what happens ").and(places).words(more)
        })
    }

    /// The lines of an answer. `nothing` is for an empty set.
    pub fn lines(&mut self, solved: &Solved, nothing: &str) -> Vec<Prose> {
        let mut lines = self.parts(&solved.set);
        // On lines of their own, two inequalities might be taken to hold together.
        if !solved.set.stretches.is_empty() {
            lines = vec![Prose::joined(lines, " or ")];
        }
        if lines.is_empty() {
            lines.push(if solved.doubts.is_empty() { nothing } else { "nothing was found" }.into());
        }
        lines.extend(self.counting());
        lines.extend(self.doubts(&solved.doubts));
        lines
    }
}

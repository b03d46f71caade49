//! One variable in one window: points on it in order, and the gaps between them.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::real::{Real, Window};
use super::reduce::Reducer;
use crate::algebra::context::{Condition, Context, Locality, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::simplify::order_in;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{
    Id, Ids, NO_VALUE, Outcome, Side, UNDECIDED, decided, defined, optional,
};
use crate::kernel::number::{Number, Sign, Truth};
use crate::kernel::work::{Budgeted, Meter};
use crate::real::limits::{Approach, End, is_infinite, one_sided};
use crate::real::spot::Spot;

/// Questions about functions of one variable, within a window.
pub struct Solver<'a> {
    pub algebra: &'a mut Algebra,
    pub context: &'a Context,
    pub var: Id,
    pub window: Window,
    /// Functions whose derivatives are in the problem, so that only places where they have slopes count.
    pub differentiated: Ids,
    /// What the variable has to meet for a place to count, such as not being an open end.
    pub restrictions: Vec<Condition>,
    pub(super) known_zeros: FxHashMap<Id, Cuts>,
}

/// Points of a window, and the stretches in which more may have been missed.
#[derive(Clone, Debug, Default)]
pub struct Cuts {
    pub points: Vec<Real>,
    pub doubts: Vec<Window>,
}

/// An open stretch between two cuts.
pub struct Gap {
    pub window: Window,
    /// A simple number in it.
    pub sample: Real,
    pub is_doubtful: bool,
}

/// What is told about one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Told<T> {
    Is(T),
    NoValue,
    Unknown,
}

/// What a function tends to on one side of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Height {
    /// A canonical number.
    Finite(Id),
    Infinite(Sign),
    /// It oscillates, or has no values there.
    Missing,
}

impl<T> Told<T> {
    pub fn of(outcome: Outcome<T>) -> Outcome<Told<T>> {
        Ok(match decided(defined(outcome))? {
            Some(Some(value)) => Told::Is(value),
            Some(None) => Told::NoValue,
            None => Told::Unknown,
        })
    }

    pub fn known(self) -> Option<T> {
        if let Told::Is(value) = self { Some(value) } else { None }
    }
}

impl Cuts {
    pub fn absorb(&mut self, other: Cuts) {
        self.points.extend(other.points);
        self.doubts.extend(other.doubts);
    }
}

impl Budgeted for Solver<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

impl<'a> Solver<'a> {
    pub fn new(algebra: &'a mut Algebra, context: &'a Context, var: Id, window: Window) -> Self {
        Solver {
            algebra,
            context,
            var,
            window,
            differentiated: Ids::new(),
            restrictions: Vec::new(),
            known_zeros: FxHashMap::default(),
        }
    }

    pub fn within(&mut self, window: Window) -> Solver<'_> {
        let (differentiated, restrictions) =
            (self.differentiated.clone(), self.restrictions.clone());
        Solver {
            differentiated,
            restrictions,
            ..Solver::new(self.algebra, self.context, self.var, window)
        }
    }

    pub fn reducer(&mut self) -> Reducer<'_> {
        Reducer { algebra: self.algebra, var: self.var }
    }

    pub fn at<'s>(&'s mut self, point: &'s Real) -> Spot<'s> {
        Spot::new(self.algebra, self.context, &[(self.var, point.value)])
            .on_zeros_of(&point.vanishing)
    }

    pub fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.var)
    }

    pub fn compare(&mut self, left: &Real, right: &Real) -> Outcome<Ordering> {
        left.compare(self.algebra, self.context, right)
    }

    /// The points strictly inside the window from left to right, each once. Two that cannot be told
    /// apart count as one, which is in doubt.
    pub(super) fn sorted(&mut self, Cuts { mut points, mut doubts }: Cuts) -> Outcome<Cuts> {
        points.sort_by(|a, b| a.bounds.low.total_cmp(&b.bounds.low));
        let mut sorted: Vec<Real> = Vec::new();
        'points: for point in points {
            let here = || Window::between(point.clone(), point.clone());
            match Told::of(self.window.surrounds(self.algebra, self.context, &point))? {
                Told::Is(true) => {}
                told => {
                    doubts.extend((told == Told::Unknown).then(here));
                    continue;
                }
            }
            for place in (0..sorted.len()).rev() {
                match decided(self.compare(&sorted[place], &point))? {
                    Some(Ordering::Greater) => continue,
                    Some(Ordering::Less) => sorted.insert(place + 1, point),
                    Some(Ordering::Equal) => {
                        sorted[place] = sorted[place].clone().merged(self.algebra, point)
                    }
                    None => doubts.push(here()),
                }
                continue 'points;
            }
            sorted.insert(0, point);
        }
        Ok(Cuts { points: sorted, doubts })
    }

    /// The gaps that some cuts leave in the window. What is in doubt is cut off too.
    pub fn gaps(&mut self, cuts: &Cuts) -> Outcome<Vec<Gap>> {
        let doubts = joined(cuts.doubts.clone());
        let mut points = cuts.points.clone();
        if !doubts.is_empty() {
            points.extend(
                doubts.iter().flat_map(|doubt| [doubt.from.clone(), doubt.to.clone()]).flatten(),
            );
            points = self.sorted(Cuts { points, doubts: Vec::new() })?.points;
        }
        let (mut gaps, mut from) = (Vec::new(), self.window.from.clone());
        for to in points.into_iter().map(Some).chain([self.window.to.clone()]) {
            let window = Window { from: std::mem::replace(&mut from, to.clone()), to };
            let (sample, mut is_doubtful) = (window.sample(self.algebra)?, false);
            for doubt in &doubts {
                is_doubtful |=
                    decided(doubt.surrounds(self.algebra, self.context, &sample))? != Some(false);
            }
            gaps.push(Gap { window, sample, is_doubtful });
        }
        Ok(gaps)
    }

    /// Fails at a place that is ruled out, or where a function whose derivative is in the problem has no
    /// slope.
    pub(super) fn require_admitted(&mut self, at: &Real) -> Outcome<()> {
        for Condition { subject, relation } in self.restrictions.clone() {
            if !relation.allows(self.at(at).sign_of(subject)?) {
                return Err(NO_VALUE);
            }
        }
        for source in self.differentiated.clone() {
            let (var, value) = (self.var, self.at(at).value(source)?);
            if self.at(at).meets_need(source, Need::Slope(var))? == Truth::Yes {
                continue;
            }
            let quotient =
                self.algebra.instantiate("(u - v)/(w - z)", &[source, value, var, at.value]);
            let mut slopes = Ids::new();
            for side in [Side::Left, Side::Right] {
                let slope = one_sided(
                    self.algebra,
                    self.context,
                    quotient,
                    Approach { var, point: at.value, side },
                )?
                .value();
                slopes.push(
                    slope
                        .filter(|&slope| is_infinite(self.algebra, slope).is_none())
                        .ok_or(NO_VALUE)?,
                );
            }
            if order_in(self.algebra, self.context, slopes[0], slopes[1])?.is_ne() {
                return Err(NO_VALUE);
            }
        }
        Ok(())
    }

    /// The sign beside a point at which only factors below the bar are 0, and each crosses 0. This
    /// needs no series, whose terms could not be simplified at a root without a closed form.
    fn pole(&mut self, formula: Id, point: &Real, side: Side) -> Outcome<Sign> {
        let plain = self.algebra.map_kernels(formula, &mut in_sines_and_cosines)?;
        let fraction = self.algebra.together(plain)?;
        let (mut sign, mut is_pole) = (self.algebra.coefficient(fraction).sign(), false);
        for (base, exponent) in self.algebra.powers(fraction) {
            let power = self.algebra.raise(base, exponent)?;
            let mut spot = self.at(point);
            spot.bounds(base).filter(|rough| !rough.is_broken).ok_or(UNDECIDED)?;
            if spot.sign(base)? != Sign::Zero {
                sign = sign.times(spot.sign(power)?);
                continue;
            }
            let count =
                self.algebra.number(exponent).and_then(Number::to_i64).filter(|&count| count < 0);
            let slope = slope_of(self.algebra, base, self.var)?;
            let rising = self.at(point).sign_of(slope)?;
            let beside = if side == Side::Left { rising.opposite() } else { rising };
            sign = sign.times(if count.ok_or(UNDECIDED)? % 2 == 0 {
                beside.times(beside)
            } else {
                beside
            });
            is_pole = true;
        }
        Some(sign).filter(|&sign| is_pole && sign != Sign::Zero).ok_or(UNDECIDED)
    }

    /// What a canonical formula tends to at a point or at infinity, from a side that has no break.
    pub fn height(&mut self, formula: Id, point: Option<&Real>, side: Side) -> Outcome<Height> {
        let point = match point {
            Some(point) if self.at(point).bounds(formula).is_some_and(|rough| !rough.is_broken) => {
                return self.at(point).put(formula).map(Height::Finite);
            }
            Some(point)
                if point.exact(self.algebra).is_none()
                    && let Some(sign) = optional(self.pole(formula, point, side))? =>
            {
                return Ok(Height::Infinite(sign));
            }
            Some(point) => point.value,
            None if side == Side::Right => self.algebra.negate(Id::INFINITY),
            None => Id::INFINITY,
        };
        let approach = Approach { var: self.var, point, side };
        Ok(match one_sided(self.algebra, self.context, formula, approach)? {
            End::Tends(value) => {
                is_infinite(self.algebra, value).map_or(Height::Finite(value), Height::Infinite)
            }
            End::Oscillates | End::Outside => Height::Missing,
        })
    }
}

/// Doubts, with those that share an end as one. Floats only put them in a likely order.
fn joined(mut doubts: Vec<Window>) -> Vec<Window> {
    doubts.sort_by(|a, b| a.bounds().low.total_cmp(&b.bounds().low));
    doubts.dedup_by(|next, kept| {
        let is_touching = kept
            .to
            .as_ref()
            .zip(next.from.as_ref())
            .is_some_and(|(to, from)| to.value == from.value);
        if is_touching {
            kept.to = next.to.take();
        }
        is_touching
    });
    doubts
}

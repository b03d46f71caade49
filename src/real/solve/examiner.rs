//! Looking for a point at which two functions certainly differ: at samples, and beside every edge.

use super::chart::Chart;
use super::comparison::{Comparison, Counterexample, Region};
use super::point::Point;
use super::real::{Real, Window};
use super::samples::{SamplePoint, float_at_point};
use super::solver::{Solver, Told};
use crate::algebra::context::{Condition, Context, Locality, breaks};
use crate::algebra::eval::{Effort, ball_at, signs_of};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{exact_signs, is_zero};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Arena, Features, Id, Outcome, decided, defined, optional};
use crate::kernel::number::{Number, Precision, Sign, Truth};
use crate::kernel::work::{Budgeted, Meter};
use crate::real::spot::Spot;

/// How many points that look alike in floats are checked with balls too, and how many that do not.
const CONFIRMED_POINTS: usize = 6;
const SUSPECT_POINTS: usize = 40;
const DIGITS: usize = 7;

pub(super) struct Examiner<'a> {
    pub algebra: &'a mut Algebra,
    pub context: &'a Context,
    pub comparison: Comparison,
    /// Canonical.
    pub difference: Id,
    /// What must hold at a point for it to count.
    pub needed: Vec<Condition>,
    pub is_proved: bool,
    pub agreed: usize,
    pub different: Option<Counterexample>,
    pub only: Option<Counterexample>,
}

/// Whether a number that cannot be told from 0 has been worked out well enough for that to matter.
fn is_negligible(arena: &Arena, left: Id, difference: Id) -> bool {
    const BITS: usize = 256;
    let ball = |id| ball_at(arena, id, &[], Precision { bits: BITS, meter: &arena.meter });
    let scale =
        ball(left).ok().filter(|size| size.sign().is_some()).map_or(0, |size| size.top().max(0));
    ball(difference).is_ok_and(|gap| gap.top() < scale - BITS as i64 / 3)
}

/// A simple number between two others and off their middle, where symmetry can hide a difference.
fn off_centre((from, to): (&Real, &Real)) -> Option<Number> {
    let (start, width) = (from.bounds.high, to.bounds.low - from.bounds.high);
    let [low, high] = [0.66, 0.8].map(|share| Number::from_f64(start + share * width));
    let (low, high) = (low?, high?);
    (low < high).then(|| Number::simplest_between(&low, &high))
}

impl Examiner<'_> {
    fn fixed(&mut self, id: Id, point: &[(Id, Number)]) -> Id {
        let pairs: Vec<(Id, Id)> =
            point.iter().map(|(var, value)| (*var, self.algebra.constant(value.clone()))).collect();
        self.algebra.substitute(id, &pairs)
    }

    /// Looks closely at one point. One of its coordinates may be any real number.
    fn examine(&mut self, point: &[(Id, Number)], free: Option<(Id, Real)>) -> Outcome<()> {
        let Comparison { left, right, scope } = self.comparison;
        let source = if let Region::Throughout(source, _) = scope { source } else { Id::ZERO };
        // The numbers go in first, so that a power has a value wherever `:eval` gives it one.
        let [left, right, source, difference] =
            [left, right, source, self.difference].map(|id| self.fixed(id, point));
        let needed = self.needed.clone().into_iter();
        let needed: Vec<_> = needed
            .map(|condition| (self.fixed(condition.subject, point), condition.relation))
            .collect();
        let mut values = Vec::from_iter(free.iter().map(|(var, at)| (*var, at.value)));
        let vanishing = free.as_ref().map_or(&[][..], |(_, at)| &at.vanishing);
        let spot = &mut Spot::new(self.algebra, self.context, &values).on_zeros_of(vanishing);
        for (subject, relation) in needed {
            if !relation.allows(spot.sign_of(subject)?) {
                return Ok(());
            }
        }
        spot.formula(source)?;
        let mut value = |id| defined(spot.value(id));
        let (sides, mut gap) = ([value(left)?, value(right)?], None);
        match sides {
            [Some(_), Some(_)] if self.is_proved => {
                self.agreed += 1;
                return Ok(());
            }
            [Some(left), Some(_)] => {
                let difference = spot.value(difference)?;
                let mut sign = exact_signs(self.algebra, difference)?.certain();
                if sign.is_none() && point.is_empty() && free.is_none() {
                    sign = signs_of(self.algebra, difference, &[], Effort::Utmost)?.certain();
                }
                if matches!(sign, None | Some(Sign::Zero)) {
                    self.agreed += usize::from(
                        sign.is_some() || is_negligible(self.algebra, left, difference),
                    );
                    return Ok(());
                }
                gap = Some(difference);
            }
            [None, None] => return Ok(()),
            _ if matches!(scope, Region::OnCurve { .. }) => return Ok(()),
            [None, Some(_)] if scope != Region::Common => return Ok(()),
            _ if self.only.is_some() => return Ok(()),
            _ => {}
        }
        values
            .extend(point.iter().map(|(var, value)| (*var, self.algebra.constant(value.clone()))));
        values.sort_by_key(|&(var, _)| self.algebra.name(var));
        let mut shown = |value| Point::with_digits(self.algebra, value, DIGITS);
        let found = Counterexample {
            point: values
                .into_iter()
                .map(|(var, value)| Ok((var, shown(value)?)))
                .collect::<Outcome<_>>()?,
            stand_ins: Vec::new(),
            left: sides[0].map(&mut shown).transpose()?,
            right: sides[1].map(&mut shown).transpose()?,
            difference: gap.map(&mut shown).transpose()?,
        };
        let is_fatal = gap.is_some() || scope != Region::Common;
        *(if is_fatal { &mut self.different } else { &mut self.only }) = Some(found);
        Ok(())
    }

    /// Goes through the usual sample points, and counts those at which the sides look alike.
    pub fn at_samples(&mut self, points: &[SamplePoint], seeks_holes: bool) -> Outcome<usize> {
        let Comparison { left, right, scope } = self.comparison;
        let (mut looked_alike, mut suspects) = (0, 0);
        let confirmed = if self.is_proved { 1 } else { CONFIRMED_POINTS };
        for point in points {
            self.algebra.meter.spend(1 + point.len() as u64)?;
            let [a, b] = [left, right].map(|side| float_at_point(self.algebra, side, point));
            let is_alike = !a.is_nan()
                && !b.is_nan()
                && (self.is_proved || (a - b).abs() <= 1e-11 * a.abs().max(b.abs()));
            looked_alike += usize::from(is_alike);
            let is_excluded = |condition: &Condition| {
                float_at_point(self.algebra, condition.subject, point)
                    .partial_cmp(&0.0)
                    .is_some_and(|order| !condition.relation.allows(order.into()))
            };
            let is_wanted = match (a.is_nan(), b.is_nan()) {
                _ if self.needed.iter().any(is_excluded) => false,
                _ if is_alike => self.agreed < confirmed,
                (false, false) => true,
                (true, true) => self.agreed == 0,
                (is_left, _) => {
                    seeks_holes && self.only.is_none() && (!is_left || scope == Region::Common)
                }
            };
            if is_wanted && suspects < SUSPECT_POINTS {
                suspects += usize::from(!is_alike);
                optional(self.examine(point, None))?;
            }
            if self.different.is_some() || (self.is_proved && !seeks_holes && self.agreed > 0) {
                break;
            }
        }
        Ok(looked_alike)
    }

    /// Examines every break along one line, and each side of it. Says whether algebra proves each
    /// piece between the breaks. The points between two breaks are added to `inside`.
    fn along(
        &mut self,
        whole: Id,
        var: Id,
        base: &[(Id, Number)],
        inside: &mut Vec<SamplePoint>,
    ) -> Outcome<bool> {
        const MOST_PLACES: usize = 64;
        let others: Vec<_> = base.iter().filter(|given| given.0 != var).cloned().collect();
        let line = self.fixed(whole, &others);
        let solver = &mut Solver::new(self.algebra, self.context, var, Window::default());
        let chart = Chart::new(solver, &[], &[line])?;
        let has_pieces = solver.algebra.has(line, Features::CHOICES);
        let mut is_proved = has_pieces
            && others.is_empty()
            && !self.is_proved
            && chart.period.is_none()
            && chart.places.iter().all(|place| !place.is_doubtful)
            && chart.places.len() <= MOST_PLACES;
        for (place, gap) in chart.places.iter().enumerate() {
            if !is_proved {
                break;
            }
            is_proved = match Told::of(solver.at(&gap.at).formula(self.difference))? {
                Told::Is(formula) if gap.is_point => {
                    decided(solver.at(&gap.at).sign(formula))? == Some(Sign::Zero)
                }
                Told::Is(formula) => {
                    let within =
                        self.context.bounding(var, chart.window(place..place + 1).bounds());
                    is_zero(solver.algebra, &within, formula)? == Truth::Yes
                }
                told => told == Told::NoValue,
            };
        }
        for place in 0..chart.places.len().min(MOST_PLACES) {
            let ends = chart.before(place).zip(chart.after(place));
            if let Some(value) = ends.filter(|_| !chart.places[place].is_point).and_then(off_centre)
            {
                inside.push([others.clone(), vec![(var, value)]].concat());
            }
        }
        for place in chart.places.into_iter().take(MOST_PLACES) {
            if self.different.is_none() {
                let rational = self.algebra.number(place.at.value).cloned();
                let agreed = self.agreed;
                match rational {
                    Some(value) => optional(
                        self.examine(&[others.clone(), vec![(var, value)]].concat(), None),
                    )?,
                    None => optional(self.examine(&others, Some((var, place.at))))?,
                };
                self.agreed = if place.is_point { agreed } else { self.agreed };
            }
        }
        Ok(is_proved)
    }

    /// A point near the middle of what a break encloses, so that lines through it cross the break.
    fn centre(&mut self, subject: Id, start: &[(Id, Number)]) -> Outcome<SamplePoint> {
        let mut point = start.to_vec();
        for place in 0..point.len() {
            let var = point[place].0;
            let slope = slope_of(self.algebra, subject, var)?;
            let others: Vec<_> = point.iter().filter(|given| given.0 != var).cloned().collect();
            let slope = self.fixed(slope, &others);
            let slope = self.algebra.tidy(slope)?;
            let turn = Solver::new(self.algebra, self.context, var, Window::default())
                .zeros(slope)?
                .points
                .into_iter()
                .next();
            let exact = turn.as_ref().and_then(|turn| self.algebra.number(turn.value).cloned());
            if let Some(value) = exact.or_else(|| Number::from_f64(turn?.bounds.middle())) {
                point[place].1 = value;
            }
        }
        Ok(point)
    }

    pub fn on_curve(&mut self, zero: Id, y: Id, points: &[SamplePoint]) -> Outcome<()> {
        const MOST_LINES: usize = 16;
        for point in points.iter().take(MOST_LINES) {
            let others: Vec<_> = point.iter().filter(|given| given.0 != y).cloned().collect();
            let line = self.fixed(zero, &others);
            let [from, to] = [-20, 20].map(|end| Real::number(self.algebra, end.into()));
            let solver = &mut Solver::new(self.algebra, self.context, y, Window::between(from, to));
            let Some(canonical) = defined(solver.algebra.tidy(line))? else { continue };
            let mut roots = solver.zeros(canonical)?.points;
            roots.retain(|root| solver.at(root).sign_of(line) == Ok(Sign::Zero));
            for root in roots.into_iter().rev().take(2) {
                if self.different.is_none() && self.agreed < CONFIRMED_POINTS {
                    optional(self.examine(&others, Some((y, root))))?;
                }
            }
        }
        Ok(())
    }

    pub fn at_edges(&mut self, whole: Id, points: &[SamplePoint]) -> Outcome<()> {
        const MOST_BASES: usize = 8;
        let Some(first) = points.first().filter(|point| !point.is_empty()) else { return Ok(()) };
        let mut bases = vec![first.clone()];
        for (var, _) in first.iter().filter(|_| first.len() > 1) {
            for subject in breaks(self.algebra, whole, *var)? {
                let encloses =
                    self.algebra.variables(subject).len() > 1 && self.algebra.is_sum(subject);
                if encloses && bases.len() < MOST_BASES {
                    let centre = defined(self.centre(subject, first))?;
                    bases.extend(centre.filter(|middle| !bases.contains(middle)));
                }
            }
        }
        for mut base in bases {
            for (var, _) in first {
                if self.different.is_some() || breaks(self.algebra, whole, *var)?.is_empty() {
                    continue;
                }
                let mut inside = Vec::new();
                let is_proved = defined(self.along(whole, *var, &base, &mut inside))?;
                self.is_proved |= is_proved == Some(true);
                for point in &inside {
                    if self.different.is_none() {
                        optional(self.examine(point, None))?;
                    }
                }
                // The next line then stays within what this one crossed, but off its axis.
                base = inside.pop().unwrap_or(base);
            }
        }
        Ok(())
    }
}

impl Budgeted for Examiner<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

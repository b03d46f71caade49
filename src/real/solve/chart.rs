//! The window cut into points and the gaps between them, so that each of some expressions has one
//! sign, or no value, throughout each place.

use std::ops::Range;

use super::{Point, Real, Set, Solver, Stretch, Window};
use crate::algebra::context::breaks;
use crate::kernel::expr::{Id, Outcome, defined};
use crate::kernel::number::{Number, Sign};

#[derive(Clone, Debug)]
pub struct Place {
    /// The point itself, or a simple number in the gap.
    pub at: Real,
    pub is_point: bool,
    /// Something may have been missed in this gap, so nothing is claimed about it.
    pub is_doubtful: bool,
}

#[derive(Clone, Debug)]
pub struct Chart {
    /// Points and gaps in turn. An end of the window is a point, unless it is infinite.
    pub places: Vec<Place>,
    /// The signs repeat at this canonical distance, and the places cover three periods.
    pub period: Option<Id>,
}

/// A position within this share of a period counts as at its edge.
const EDGE: f64 = 1e-9;

impl Solver<'_> {
    /// A chart of the signs of `signed`, and of the domains of those and of `others`.
    pub fn chart(&mut self, signed: &[Id], others: &[Id]) -> Outcome<Chart> {
        let mut period = None;
        if self.window.is_whole_line() {
            let mut telling = signed.to_vec();
            for &id in others {
                telling.extend(breaks(self.algebra, id, self.var)?);
            }
            period = self.sign_period(&telling)?;
        }
        self.chart_over(period, signed, others)
    }

    /// The same over three of the given periods, or else over the window as it is.
    pub fn chart_over(
        &mut self,
        period: Option<Id>,
        signed: &[Id],
        others: &[Id],
    ) -> Outcome<Chart> {
        period.map_or(Ok(()), |own| self.narrow_to(own))?;
        let mut cuts = Vec::new();
        for &id in others.iter().chain(signed) {
            cuts.extend(self.cuts(id)?);
        }
        for &id in signed {
            if let Some(canonical) = defined(self.algebra.tidy(id))? {
                cuts.extend(self.zeros(canonical)?);
            }
        }
        self.merge_doubts();
        cuts.extend(
            self.doubts.iter().flat_map(|doubt| [doubt.from.clone(), doubt.to.clone()]).flatten(),
        );
        let cuts = self.sorted_within(cuts, &self.window.clone())?;
        let point = |at: &Real| Place { at: at.clone(), is_point: true, is_doubtful: false };
        let mut places = Vec::from_iter(self.window.from.as_ref().map(point));
        for gap in self.gaps(&cuts) {
            let at = self.sample(&gap)?;
            places.push(Place { is_doubtful: self.is_doubtful(&at), at, is_point: false });
            places.extend(gap.to.as_ref().map(point));
        }
        Ok(Chart { places, period })
    }

    fn merge_doubts(&mut self) {
        self.doubts.sort_by(|a, b| a.bounds().low.total_cmp(&b.bounds().low));
        self.doubts.dedup_by(|next, kept| {
            let is_touching = next.bounds().low <= kept.bounds().high;
            if is_touching && next.bounds().high > kept.bounds().high {
                kept.to = next.to.take();
            }
            is_touching
        });
    }

    /// The sign of an expression at each place, where it has a value that is not in doubt.
    pub fn signs(&mut self, chart: &Chart, id: Id) -> Outcome<Vec<Option<Sign>>> {
        chart
            .places
            .iter()
            .map(|place| if place.is_doubtful { Ok(None) } else { self.sign_at(id, &place.at) })
            .collect()
    }

    /// Where something may have been missed.
    pub fn doubted(&mut self) -> Outcome<Vec<Stretch>> {
        self.merge_doubts();
        self.doubts.clone().into_iter().map(|doubt| self.open_stretch(doubt)).collect()
    }

    pub(super) fn open_stretch(&mut self, Window { from, to }: Window) -> Outcome<Stretch> {
        let [from, to] = [from, to].map(|end| end.map(|own| self.point(&own)).transpose());
        Ok(Stretch { from: from?, to: to?, closed: [false; 2], period: None })
    }

    /// The periods that a place is from 0.
    fn phase(&self, chart: &Chart, place: usize) -> Option<f64> {
        chart.period.map(|period| {
            chart.places[place].at.bounds.middle()
                / Real::exact(self.algebra, period).bounds.middle()
        })
    }

    /// Whether a point is the one of its family that an answer lists.
    pub fn is_listed(&self, chart: &Chart, place: usize) -> bool {
        self.phase(chart, place).is_none_or(|phase| (-EDGE..1.0 - EDGE).contains(&phase))
    }

    /// The places that a table shows: all of them, or one period from end to end.
    pub fn shown(&self, chart: &Chart) -> Range<usize> {
        let mut points = (0..chart.places.len())
            .filter(|&place| chart.places[place].is_point && self.is_listed(chart, place));
        match points.next().filter(|_| chart.period.is_some()) {
            Some(first) => {
                let next = |&place: &usize| {
                    chart.places[place].is_point
                        && self.phase(chart, place)
                            > self.phase(chart, first).map(|own| own + 1.0 - EDGE)
                };
                first
                    ..(first..chart.places.len())
                        .find(next)
                        .map_or(chart.places.len(), |last| last + 1)
            }
            None => 0..chart.places.len(),
        }
    }

    /// The most equal parts that a period falls into, if each has the same runs as the first.
    fn repeats(&mut self, chart: &Chart, period: Id, runs: &[Range<usize>]) -> Outcome<usize> {
        let ends = |run: &Range<usize>| [chart.before(run.start), chart.after(run.end - 1)];
        'counts: for count in (2..=runs.len()).rev().filter(|own| runs.len().is_multiple_of(*own)) {
            let shift = self.algebra.scale(period, &Number::ratio(1, count as i64))?;
            for (run, next) in runs.iter().zip(&runs[runs.len() / count..]) {
                for (own, other) in ends(run).into_iter().zip(ends(next)) {
                    let (Some(own), Some(other)) =
                        (own.and_then(Real::as_exact), other.and_then(Real::as_exact))
                    else {
                        return Ok(1);
                    };
                    if self.algebra.add(&[own, shift])? != other
                        || chart.closed(run) != chart.closed(next)
                    {
                        continue 'counts;
                    }
                }
            }
            return Ok(count);
        }
        Ok(1)
    }

    /// One run for each family, and the written period at which they repeat.
    pub fn families(
        &mut self,
        chart: &Chart,
        mut runs: Vec<Range<usize>>,
    ) -> Outcome<(Vec<Range<usize>>, Option<Id>)> {
        let Some(period) = chart.period else { return Ok((runs, None)) };
        let start = |run: &Range<usize>| {
            self.phase(chart, run.start - usize::from(!chart.places[run.start].is_point))
                .unwrap_or(0.0)
        };
        let all: Vec<(f64, Range<usize>)> =
            runs.iter().map(|run| (start(run), run.clone())).collect();
        runs.retain(|run| (-EDGE..1.0 - EDGE).contains(&start(run)));
        let count = self.repeats(chart, period, &runs)?;
        // A point is given from 0 up, and a stretch as near to 0 as it comes.
        let is_first = |(phase, run): &(f64, Range<usize>)| match chart.places[run.start].is_point
            && run.len() == 1
        {
            true => (-EDGE..1.0 - EDGE).contains(&(phase * count as f64)),
            false if run.start == 0 => false,
            false => (-0.5 - EDGE..0.5 - EDGE).contains(&(phase * count as f64)),
        };
        let period = self.algebra.scale(period, &Number::ratio(1, count as i64))?;
        Ok((
            all.into_iter().filter(is_first).map(|(_, run)| run).collect(),
            Some(self.algebra.written(period)),
        ))
    }

    /// The points and stretches made of the places that are wanted.
    pub fn set(&mut self, chart: &Chart, is_wanted: &[bool]) -> Outcome<Set> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for place in (0..is_wanted.len()).filter(|&own| is_wanted[own]) {
            match runs.last_mut().filter(|last| last.end == place) {
                Some(last) => last.end += 1,
                None => runs.push(place..place + 1),
            }
        }
        if chart.period.is_some() && !is_wanted[1..is_wanted.len() - 1].contains(&false) {
            let line = Stretch { from: None, to: None, closed: [false; 2], period: None };
            return Ok(Set { stretches: vec![line], ..Set::default() });
        }
        let (runs, period) = self.families(chart, runs)?;
        let has_every_gap =
            chart.places.iter().zip(is_wanted).all(|(place, &is_in)| is_in || place.is_point);
        let mut set = Set { fills_period: period.is_some() && has_every_gap, ..Set::default() };
        let mut lone = Vec::new();
        for run in runs {
            if run.len() == 1 && chart.places[run.start].is_point {
                lone.push(chart.places[run.start].at.clone());
            } else {
                let [from, to] = [chart.before(run.start), chart.after(run.end - 1)]
                    .map(|end| end.map(|own| self.point(own)).transpose());
                set.stretches.push(Stretch {
                    from: from?,
                    to: to?,
                    closed: chart.closed(&run),
                    period,
                });
            }
        }
        set.points = self.fewest_families(lone, period)?;
        Ok(set)
    }

    /// Points that share a written period, with those that are evenly spaced as one family: `pi*k`
    /// for `2*pi*k` and `pi + 2*pi*k`.
    fn fewest_families(
        &mut self,
        mut points: Vec<Real>,
        period: Option<Id>,
    ) -> Outcome<Vec<Point>> {
        const MOST_JOINED: usize = 12;
        let mut families = Vec::new();
        points.reverse();
        while let Some(first) = points.pop() {
            let mut family = Point { period, ..self.point(&first)? };
            let most = if period.is_some() { MOST_JOINED.min(points.len() + 1) } else { 0 };
            for count in (2..=most as i64).rev() {
                let (Some(start), Some(period)) = (first.as_exact(), period) else { break };
                let parts = self.algebra.integer(count);
                let step = self.algebra.fill("u/v", &[period, parts])?;
                let mut others = Vec::new();
                for turn in 1..count {
                    let turn = self.algebra.integer(turn);
                    others.push(Some(self.algebra.fill("u + v*w", &[start, turn, step])?));
                }
                if others.iter().all(|other| points.iter().any(|own| own.as_exact() == *other)) {
                    points.retain(|own| !others.contains(&own.as_exact()));
                    family.period = Some(self.algebra.written(step));
                    break;
                }
            }
            families.push(family);
        }
        Ok(families)
    }
}

impl Chart {
    /// The point that a place starts at, unless that is infinite.
    pub fn before(&self, place: usize) -> Option<&Real> {
        let place = place.checked_sub(usize::from(!self.places[place].is_point))?;
        Some(&self.places[place].at)
    }

    pub fn after(&self, place: usize) -> Option<&Real> {
        Some(&self.places.get(place + usize::from(!self.places[place].is_point))?.at)
    }

    fn closed(&self, run: &Range<usize>) -> [bool; 2] {
        [run.start, run.end - 1].map(|place| self.places[place].is_point)
    }
}

//! The window cut into points and the gaps between them, so that each of some expressions has one
//! sign, or no value, throughout each place.

use std::cmp::Ordering;
use std::ops::Range;

use super::describe::whereabouts;
use super::period::sign_period;
use super::point::{Part, Point, Set, Stretch};
use super::real::{Real, Window};
use super::solver::{Cuts, Gap, Solver, Told};
use crate::algebra::context::breaks;
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Outcome, decided, defined};
use crate::kernel::number::{Number, Sign};
use crate::real::search::{Doubt, Search};
use crate::real::spot::Spot;

#[derive(Clone, Debug)]
pub struct Place {
    /// The point itself, or a simple number in the gap.
    pub at: Real,
    pub is_point: bool,
    /// Something may have been missed here.
    pub is_doubtful: bool,
}

#[derive(Clone, Debug)]
pub struct Chart {
    /// Points and gaps in turn. An end of the window is a point, unless it is infinite.
    pub places: Vec<Place>,
    /// The signs repeat at this canonical distance, and the places cover three periods.
    pub period: Option<Id>,
    /// The places that an answer lists: all, or those from 0 up to the period.
    pub listed: Range<usize>,
}

impl Chart {
    /// A chart of the signs of `signed`, and of the domains of those and of `others`.
    pub fn new(solver: &mut Solver, signed: &[Id], others: &[Id]) -> Outcome<Chart> {
        let mut period = None;
        if solver.window.is_whole_line() {
            let mut telling = signed.to_vec();
            for &id in others.iter().chain(&solver.differentiated) {
                telling.extend(breaks(solver.algebra, id, solver.var)?);
            }
            period = sign_period(solver.algebra, &telling, solver.var)?;
        }
        Chart::over(solver, period, signed, others)
    }

    /// The same over the window as it is, or over three periods, so that the middle one has
    /// neighbours.
    pub fn over(
        solver: &mut Solver,
        period: Option<Id>,
        signed: &[Id],
        others: &[Id],
    ) -> Outcome<Chart> {
        let is_restricted = solver.window.is_whole_line() && !solver.restrictions.is_empty();
        let Some(period) = period.filter(|_| !is_restricted) else {
            return Chart::of_window(solver, signed, others);
        };
        // Half of the line has every value that a period has, whatever its end is.
        solver.restrictions.clear();
        let ends = [solver.algebra.negate(period), solver.algebra.scale(period, &2.into())?];
        let [from, to] = ends.map(|end| Real::new(solver.algebra, end));
        let chart =
            Chart::of_window(&mut solver.within(Window::between(from, to)), signed, others)?;
        let listed = chart.first_from(solver, Id::ZERO)?..chart.first_from(solver, period)?;
        // Without a cut, one gap covers it all.
        let listed = if listed.is_empty() { 1..2 } else { listed };
        Ok(Chart { period: Some(period), listed, ..chart })
    }

    fn of_window(solver: &mut Solver, signed: &[Id], others: &[Id]) -> Outcome<Chart> {
        let mut cuts = Cuts::default();
        for &id in others.iter().chain(signed).chain(&solver.differentiated.clone()) {
            cuts.absorb(solver.cuts(id)?);
        }
        for id in solver
            .restrictions
            .iter()
            .map(|condition| condition.subject)
            .chain(signed.iter().copied())
            .collect::<Ids>()
        {
            if let Some(canonical) = defined(solver.algebra.tidy(id))? {
                cuts.absorb(solver.zeros(canonical)?);
            }
        }
        let cuts = solver.sorted(cuts)?;
        let point = |at: Real| Place { at, is_point: true, is_doubtful: false };
        let mut places = Vec::from_iter(solver.window.from.clone().map(point));
        for Gap { window, sample, is_doubtful } in solver.gaps(&cuts)? {
            // Nothing can be missed where there is no value at all.
            let needed = if signed.len() == 1 && others.is_empty() { signed } else { others };
            let is_doubtful = is_doubtful
                && needed
                    .iter()
                    .all(|&id| bounds_over(solver.algebra, id, |_| window.bounds()).is_some());
            places.push(Place { at: sample, is_point: false, is_doubtful });
            places.extend(window.to.map(point));
        }
        let mut chart = Chart { listed: 0..places.len(), places, period: None };
        for Window { from, to } in &cuts.doubts {
            if let Some((point, _)) =
                from.as_ref().zip(to.as_ref()).filter(|(from, to)| from.value == to.value)
            {
                let place = chart.first_from(solver, point.value)?.min(chart.places.len() - 1);
                chart.places[place].is_doubtful = true;
            }
        }
        Ok(chart)
    }

    /// The first point that is not to the left of a canonical number.
    fn first_from(&self, solver: &mut Solver, value: Id) -> Outcome<usize> {
        let value = Real::new(solver.algebra, value);
        for (index, place) in self.places.iter().enumerate().filter(|(_, place)| place.is_point) {
            if decided(solver.compare(&place.at, &value))? != Some(Ordering::Less) {
                return Ok(index);
            }
        }
        Ok(self.places.len())
    }

    /// Asks something at each place. Where it cannot be told, the place is in doubt from then on.
    pub fn row<T>(
        &mut self,
        solver: &mut Solver,
        mut ask: impl FnMut(&mut Spot) -> Outcome<T>,
    ) -> Outcome<Vec<Told<T>>> {
        let each = |place: &mut Place| {
            let told = match place.is_doubtful && !place.is_point {
                true => Told::Unknown,
                false => Told::of(
                    solver
                        .require_admitted(&place.at)
                        .and_then(|()| ask(&mut solver.at(&place.at))),
                )?,
            };
            place.is_doubtful |= matches!(told, Told::Unknown);
            Ok(told)
        };
        self.places.iter_mut().map(each).collect()
    }

    pub fn signs(&mut self, solver: &mut Solver, id: Id) -> Outcome<Vec<Told<Sign>>> {
        self.row(solver, |spot| spot.sign_of(id))
    }

    /// The point that a place starts at, unless that is infinite.
    pub fn before(&self, place: usize) -> Option<&Real> {
        let place = place.checked_sub(usize::from(!self.places[place].is_point))?;
        Some(&self.places[place].at)
    }

    pub fn after(&self, place: usize) -> Option<&Real> {
        Some(&self.places.get(place + usize::from(!self.places[place].is_point))?.at)
    }

    pub fn window(&self, run: Range<usize>) -> Window {
        Window { from: self.before(run.start).cloned(), to: self.after(run.end - 1).cloned() }
    }

    /// The point at a place, with digits enough to tell it from its neighbours.
    pub fn point(&self, algebra: &mut Algebra, place: usize) -> Outcome<Point> {
        const MOST_DIGITS: usize = 1000;
        let (at, mut digits) = (&self.places[place].at, algebra.digits);
        let mut point = Point::new(algebra, at.value)?;
        for other in [place.wrapping_sub(2), place + 2]
            .into_iter()
            .filter_map(|index| self.places.get(index))
        {
            while point.exact.is_none()
                && digits < MOST_DIGITS
                && Point::with_digits(algebra, other.at.value, digits)?.decimal() == point.decimal()
            {
                digits *= 2;
                point = Point::with_digits(algebra, at.value, digits)?;
            }
        }
        Ok(point)
    }

    pub fn stretch(&self, algebra: &mut Algebra, run: Range<usize>) -> Outcome<Stretch> {
        let closed = [run.start, run.end - 1].map(|place| self.places[place].is_point);
        let from = run.start.checked_sub(usize::from(!closed[0]));
        let to = Some(run.end - usize::from(closed[1])).filter(|&end| end < self.places.len());
        let [from, to] =
            [from, to].map(|end| end.map(|place| self.point(algebra, place)).transpose());
        Ok(Stretch { from: from?, to: to?, closed, period: None })
    }

    /// What was found on this chart, with every place that is in doubt.
    pub fn search<T>(&self, algebra: &mut Algebra, found: T) -> Outcome<Search<T>> {
        let is_open = |place: usize| self.places.get(place).is_some_and(|gap| gap.is_doubtful);
        let is_between = |place: usize| {
            self.places[place].is_point && is_open(place.wrapping_sub(1)) && is_open(place + 1)
        };
        let marks: Vec<bool> =
            (0..self.places.len()).map(|place| is_open(place) || is_between(place)).collect();
        let mut search = Search::new(found, Vec::new());
        for run in runs(&marks) {
            let stretch = Stretch { closed: [false; 2], ..self.stretch(algebra, run)? };
            search.doubt(Doubt::Where(whereabouts(algebra, &stretch)));
        }
        Ok(search)
    }

    /// The most equal parts that a period falls into, if each has the same runs as the first.
    fn repeats(&self, algebra: &mut Algebra, period: Id, runs: &[Range<usize>]) -> Outcome<usize> {
        let ends = |run: &Range<usize>| [self.before(run.start), self.after(run.end - 1)];
        let closed =
            |run: &Range<usize>| [run.start, run.end - 1].map(|end| self.places[end].is_point);
        'counts: for count in
            (2..=runs.len()).rev().filter(|&count| runs.len().is_multiple_of(count))
        {
            let shift = algebra.scale(period, &Number::ratio(1, count as i64))?;
            for (run, next) in runs.iter().zip(&runs[runs.len() / count..]) {
                for (end, later) in ends(run).into_iter().zip(ends(next)) {
                    let Some((end, later)) = end.zip(later) else { return Ok(1) };
                    if algebra.add(&[end.value, shift])? != later.value
                        || closed(run) != closed(next)
                    {
                        continue 'counts;
                    }
                }
            }
            return Ok(count);
        }
        Ok(1)
    }

    /// Keeps one run for each family, and gives the canonical period at which they repeat.
    fn families(&self, solver: &mut Solver, runs: &mut Vec<Range<usize>>) -> Outcome<Option<Id>> {
        let Some(period) = self.period else { return Ok(None) };
        let start = |run: &Range<usize>| run.start - usize::from(!self.places[run.start].is_point);
        let listed: Vec<_> =
            runs.iter().filter(|run| self.listed.contains(&start(run))).cloned().collect();
        let count = self.repeats(solver.algebra, period, &listed)?;
        let period = solver.algebra.scale(period, &Number::ratio(1, count as i64))?;
        // A point is given from 0 up, and a stretch as near to 0 as it comes.
        let half = solver.algebra.scale(period, &Number::HALF)?;
        let before = solver.algebra.negate(half);
        let points = self.listed.start..self.first_from(solver, period)?;
        let stretches = self.first_from(solver, before)?..self.first_from(solver, half)?;
        runs.retain(|run| match self.places[run.start].is_point && run.len() == 1 {
            true => points.contains(&run.start),
            false => run.start > 0 && stretches.contains(&start(run)),
        });
        Ok(Some(period))
    }

    /// The points and stretches made of the places that are wanted.
    pub fn set(&self, solver: &mut Solver, is_wanted: &[bool]) -> Outcome<Set> {
        if self.period.is_some() && !is_wanted[1..is_wanted.len() - 1].contains(&false) {
            return Ok(Set { parts: vec![Part::Stretch(Box::default())], fills_period: false });
        }
        let mut runs = runs(is_wanted);
        let period = self.families(solver, &mut runs)?;
        let algebra = &mut *solver.algebra;
        let has_every_gap =
            self.places.iter().zip(is_wanted).all(|(place, &is_in)| is_in || place.is_point);
        let mut set = Set { parts: Vec::new(), fills_period: period.is_some() && has_every_gap };
        let written = period.map(|period| algebra.written(period));
        for run in runs {
            set.parts.push(match run.len() == 1 && self.places[run.start].is_point {
                true => Part::Point(Point { period: written, ..self.point(algebra, run.start)? }),
                false => {
                    Part::Stretch(Stretch { period: written, ..self.stretch(algebra, run)? }.into())
                }
            });
        }
        period.map_or(Ok(()), |period| join_families(algebra, &mut set.parts, period))?;
        Ok(set)
    }
}

/// The longest runs of places that are marked.
fn runs(is_marked: &[bool]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for place in (0..is_marked.len()).filter(|&place| is_marked[place]) {
        match runs.last_mut().filter(|last| last.end == place) {
            Some(last) => last.end += 1,
            None => runs.push(place..place + 1),
        }
    }
    runs
}

/// Makes one family of points that are evenly spaced: `pi*k` for `2*pi*k` and `pi + 2*pi*k`.
fn join_families(algebra: &mut Algebra, parts: &mut Vec<Part>, period: Id) -> Outcome<()> {
    const MOST_JOINED: usize = 12;
    let value = |part: &Part| if let Part::Point(point) = part { Some(point.value) } else { None };
    let mut place = 0;
    while place < parts.len() {
        for count in (2..=MOST_JOINED.min(parts.len() - place) as i64).rev() {
            let Some(start) = value(&parts[place]) else { break };
            let mut others = Vec::new();
            for turn in 1..count {
                let shift = algebra.scale(period, &Number::ratio(turn, count))?;
                others.push(Some(algebra.add(&[start, shift])?));
            }
            if others.iter().all(|other| parts.iter().any(|part| value(part) == *other)) {
                parts.retain(|part| !others.contains(&value(part)));
                let step = algebra.scale(period, &Number::ratio(1, count))?;
                if let Part::Point(first) = &mut parts[place] {
                    first.period = Some(algebra.written(step));
                }
                break;
            }
        }
        place += 1;
    }
    Ok(())
}

//! Where a function of one variable fails to be continuous or differentiable, and how.

use super::symmetry::least_period;
use crate::algebra::context::{Locality, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{order_in, simplified};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Features, Func, Id, Node, Outcome, Side, defined, optional};
use crate::kernel::number::Number;
use crate::language::notation::Prose;
use crate::real::limits::{Approach, End, one_sided};
use crate::real::search::Search;
use crate::real::solve::{Chart, Height, Point, Real, Set, Solver, Told, Window, infinity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    Continuous,
    Differentiable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Removable,
    Jump,
    Infinite,
    Oscillating,
    Corner,
    Cusp,
    Vertical,
}

/// What a function does at a point. Each pair is for its left and its right, where it has values.
#[derive(Clone, Debug)]
pub struct Junction {
    pub at: Point,
    /// Canonical.
    pub value: Option<Id>,
    /// The canonical formula on each side.
    pub formulas: [Option<Id>; 2],
    pub heights: [Option<Height>; 2],
    /// The limits of the difference quotient, if they were needed.
    pub slopes: [Option<Height>; 2],
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Debug)]
pub struct Breaks {
    pub quality: Quality,
    /// Where the function has the quality, unless only one point was looked at.
    pub holds: Option<Set>,
    /// Every point at which that could have failed.
    pub junctions: Vec<Junction>,
}

impl Quality {
    pub fn name(self) -> &'static str {
        match self {
            Quality::Continuous => "continuous",
            Quality::Differentiable => "differentiable",
        }
    }
}

impl Flaw {
    pub fn words(self) -> &'static str {
        match self {
            Flaw::Removable => "a removable break",
            Flaw::Jump => "a jump",
            Flaw::Infinite => "an infinite break",
            Flaw::Oscillating => "an oscillation",
            Flaw::Corner => "a corner",
            Flaw::Cusp => "a cusp",
            Flaw::Vertical => "a vertical tangent",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Flaw::Removable => "removable",
            Flaw::Jump => "jump",
            Flaw::Infinite => "infinite",
            Flaw::Oscillating => "oscillating",
            Flaw::Corner => "corner",
            Flaw::Cusp => "cusp",
            Flaw::Vertical => "vertical",
        }
    }
}

impl Junction {
    /// Why it has its flaw, or none.
    pub fn reason(&self, algebra: &mut Algebra) -> Prose {
        let mut words = |height: Height| match height {
            Height::Finite(value) => {
                Point::neat(algebra, value).map_or("?".into(), |own| own.brief(algebra))
            }
            Height::Infinite(sign) => infinity(sign),
            Height::Missing => "no limit".into(),
        };
        let (is_slope, value) =
            (self.slopes != [None; 2], self.value.map(|own| words(Height::Finite(own))));
        let limits = match if is_slope { self.slopes } else { self.heights }
            .map(|side| side.map(&mut words))
        {
            [Some(left), Some(right)] if left == right => left,
            [Some(left), Some(right)] => {
                left.words(" from the left and ").and(right).words(" from the right")
            }
            [Some(left), None] => left.words(" from the left"),
            [None, right] => right.unwrap_or_default().words(" from the right"),
        };
        match (self.flaw, value) {
            (Some(Flaw::Oscillating), _) if is_slope => "its difference quotient oscillates".into(),
            (Some(Flaw::Oscillating), _) => "it oscillates, and has no limit".into(),
            _ if is_slope => Prose::from("its slope is ").and(limits),
            (None, _) => Prose::from("it tends to its value, ").and(limits),
            (Some(Flaw::Removable), None) => {
                Prose::from("it tends to ").and(limits).words(", but has no value")
            }
            (Some(Flaw::Removable), Some(value)) => {
                Prose::from("it tends to ").and(limits).words(", but its value is ").and(value)
            }
            _ => Prose::from("it tends to ").and(limits),
        }
    }
}

impl Breaks {
    pub fn flawed(&self) -> impl Iterator<Item = (&Junction, Flaw)> {
        self.junctions.iter().filter_map(|junction| Some((junction, junction.flaw?)))
    }
}

const SIDES: [Side; 2] = [Side::Left, Side::Right];

fn are_all_equal(solver: &mut Solver, values: &[Id]) -> Outcome<bool> {
    for pair in values.windows(2) {
        if order_in(solver.algebra, solver.context, pair[0], pair[1])?.is_ne() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn finite(pair: [Option<Height>; 2]) -> Vec<Id> {
    let number = |height| if let Height::Finite(value) = height { Some(value) } else { None };
    pair.into_iter().flatten().filter_map(number).collect()
}

fn discontinuity(solver: &mut Solver, junction: &Junction) -> Outcome<Option<Flaw>> {
    let (sides, limits) = (junction.heights, finite(junction.heights));
    Ok(if sides.iter().any(|side| matches!(side, Some(Height::Infinite(_)))) {
        Some(Flaw::Infinite)
    } else if sides.contains(&Some(Height::Missing)) {
        Some(Flaw::Oscillating)
    } else if !are_all_equal(solver, &limits)? {
        Some(Flaw::Jump)
    } else {
        let is_joined = match junction.value {
            Some(value) => are_all_equal(solver, &[&limits[..], &[value]].concat())?,
            None => false,
        };
        (!is_joined).then_some(Flaw::Removable)
    })
}

fn kink(solver: &mut Solver, slopes: [Option<Height>; 2]) -> Outcome<Option<Flaw>> {
    use Height::{Infinite, Missing};
    Ok(match slopes {
        [Some(Missing), _] | [_, Some(Missing)] => Some(Flaw::Oscillating),
        [Some(Infinite(left)), Some(Infinite(right))] if left != right => Some(Flaw::Cusp),
        [Some(Infinite(_)) | None, Some(Infinite(_))] | [Some(Infinite(_)), None] => {
            Some(Flaw::Vertical)
        }
        [Some(Infinite(_)), _] | [_, Some(Infinite(_))] => Some(Flaw::Corner),
        _ => (!are_all_equal(solver, &finite(slopes))?).then_some(Flaw::Corner),
    })
}

/// The limit of the difference quotient on a side where a canonical formula tends to `value`.
fn one_sided_slope(
    solver: &mut Solver,
    [formula, value]: [Id; 2],
    at: &Real,
    side: Side,
) -> Outcome<Height> {
    let slope = slope_of(solver.algebra, formula, solver.var)?;
    let slope = solver.algebra.tidy(slope)?;
    // Where the slopes have a limit, the mean value theorem makes that the slope.
    if let Some(height) = optional(solver.height(slope, Some(at), side))?
        && height != Height::Missing
    {
        return Ok(height);
    }
    let parts = [formula, value, solver.var, at.value];
    let quotient = solver.algebra.fill("(u - v)/(w - z)", &parts)?;
    solver.height(quotient, Some(at), side)
}

fn examined(
    solver: &mut Solver,
    source: Id,
    (at, shown): (&Real, Point),
    formulas: [Option<Id>; 2],
    quality: Quality,
) -> Outcome<Junction> {
    let value = defined(solver.at(at).value(source))?;
    let mut junction =
        Junction { at: shown, value, formulas, heights: [None; 2], slopes: [None; 2], flaw: None };
    for (index, side) in SIDES.into_iter().enumerate() {
        junction.heights[index] =
            formulas[index].map(|own| solver.height(own, Some(at), side)).transpose()?;
    }
    junction.flaw = discontinuity(solver, &junction)?;
    if let (None, Some(value), Quality::Differentiable) = (junction.flaw, value, quality) {
        for (index, side) in SIDES.into_iter().enumerate() {
            let slope = formulas[index].map(|own| one_sided_slope(solver, [own, value], at, side));
            junction.slopes[index] = slope.transpose()?;
        }
        junction.flaw = kink(solver, junction.slopes)?;
    }
    Ok(junction)
}

/// The canonical formula on each side of a point, where the function has values there.
pub fn formulas_beside(solver: &mut Solver, source: Id, point: Id) -> Outcome<[Option<Id>; 2]> {
    let (var, mut formulas) = (solver.var, [None; 2]);
    let offset = solver.algebra.subtract(var, point)?;
    let chart = optional(Chart::over(solver, None, &[offset], &[source]))?;
    for (index, side) in SIDES.into_iter().enumerate() {
        let approach = Approach { var, point, side };
        if one_sided(solver.algebra, solver.context, source, approach)? == End::Outside {
            continue;
        }
        let gap = chart.as_ref().and_then(|chart| {
            let place =
                chart.places.iter().position(|own| own.is_point && own.at.value == point)?;
            chart.places.get((place + 2 * index).checked_sub(1)?).filter(|gap| !gap.is_doubtful)
        });
        let own = gap.map(|gap| optional(solver.at(&gap.at).formula(source))).transpose()?;
        formulas[index] = Some(own.flatten().map_or_else(|| solver.algebra.tidy(source), Ok)?);
    }
    Ok(formulas)
}

/// What a written function does at one canonical point. Nothing, if it has no values near it.
pub fn breaks_at(
    solver: &mut Solver,
    source: Id,
    point: Id,
    quality: Quality,
) -> Outcome<Option<Search<Breaks>>> {
    let formulas = formulas_beside(solver, source, point)?;
    if formulas == [None; 2] {
        return Ok(None);
    }
    let (at, shown) = (Real::new(solver.algebra, point), Point::new(solver.algebra, point)?);
    let junctions = vec![examined(solver, source, (&at, shown), formulas, quality)?];
    Ok(Some(Search::new(Breaks { quality, holds: None, junctions }, Vec::new())))
}

/// Each floor or ceiling of something linear, and the canonical slope of that.
fn stairs(solver: &mut Solver, source: Id) -> Outcome<Vec<(Id, Id)>> {
    let (algebra, mut all) = (&mut *solver.algebra, Vec::new());
    let is_stair = |part| matches!(algebra.node(part), Node::Call(Func::Floor | Func::Ceil, _));
    for call in algebra.find_all(source, Features::CALL, is_stair) {
        let inside = algebra.tidy(algebra.args(call)[0])?;
        all.extend(algebra.linear(inside, solver.var)?.map(|[_, slope]| (call, slope)));
    }
    Ok(all)
}

/// A chart of a function's cuts. It covers only one period if each has the same breaks as the next.
fn chart_of(solver: &mut Solver, source: Id) -> Outcome<Chart> {
    let chart = Chart::new(solver, &[], &[source])?;
    let (var, stairs) = (solver.var, stairs(solver, source)?);
    let tread = stairs.first().map(|own| solver.algebra.fill("1/abs(u)", &[own.1])).transpose()?;
    let Some(period) = chart.period.or(tread.filter(|_| solver.window.is_whole_line())) else {
        return Ok(chart);
    };
    if let Some(own) = least_period(solver.algebra, solver.context, source, var)? {
        return Chart::over(solver, Some(own), &[], &[source]);
    }
    for period in [solver.algebra.scale(period, &Number::HALF)?, period] {
        let mut later = vec![(var, solver.algebra.add(&[var, period])?)];
        for &(call, slope) in &stairs {
            let rise = solver.algebra.multiply(&[slope, period])?;
            later.extend(
                solver.algebra.is_integer(rise).then(|| (call, solver.algebra.sum(&[call, rise]))),
            );
        }
        let shifted = solver.algebra.substitute(source, &later);
        let growth = solver.algebra.difference(shifted, source);
        let growth = simplified(solver.algebra, solver.context, growth)?;
        if breaks(solver.algebra, growth, var)?.is_empty() {
            return Chart::over(solver, Some(period), &[], &[source]);
        }
    }
    Chart::over(solver, None, &[], &[source])
}

/// The breaks of a written function in the window. An end that is not in the domain is none.
pub fn breaks_on_line(
    solver: &mut Solver,
    source: Id,
    quality: Quality,
) -> Outcome<Search<Breaks>> {
    let mut chart = chart_of(solver, source)?;
    let formulas = chart.row(solver, |spot| spot.formula(source))?;
    let mut holds: Vec<bool> = formulas.iter().map(|own| own.known().is_some()).collect();
    let mut junctions = Vec::new();
    for place in 0..holds.len() {
        if !chart.places[place].is_point {
            continue;
        }
        let beside = [place.checked_sub(1), Some(place + 1)].map(|gap| formulas.get(gap?).copied());
        let (at, has_value) = (chart.places[place].at.clone(), holds[place]);
        let sides = beside.map(|own| own?.known());
        let is_end = beside.contains(&Some(Told::NoValue)) || beside.contains(&None);
        if beside.contains(&Some(Told::Unknown)) || formulas[place] == Told::Unknown {
            (holds[place], chart.places[place].is_doubtful) = (false, true);
            continue;
        } else if sides == [None; 2] || (is_end && !has_value) {
            holds[place] &= quality == Quality::Continuous;
            continue;
        }
        let period = chart.period.map(|period| solver.algebra.written(period));
        let shown = Point { period, ..chart.point(solver.algebra, place)? };
        let mut junction =
            optional(examined(solver, source, (&at, shown.clone()), sides, quality))?;
        // At an end of the window, the side beyond it tells a jump from a hole.
        if beside.contains(&None)
            && junction.as_ref().is_some_and(|own| own.flaw == Some(Flaw::Removable))
        {
            let whole = &mut solver.within(Window::default());
            let sides = formulas_beside(whole, source, at.value)?;
            junction = optional(examined(whole, source, (&at, shown), sides, quality))?;
        }
        holds[place] = junction.as_ref().is_some_and(|own| own.flaw.is_none());
        chart.places[place].is_doubtful = junction.is_none();
        junctions.extend(junction.filter(|_| chart.listed.contains(&place)));
    }
    let holds = Some(chart.set(solver, &holds)?);
    chart.search(solver.algebra, Breaks { quality, holds, junctions })
}

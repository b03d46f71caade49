//! A whole curve sketch, and the part of it that finds the critical points.

use super::curve::{Critical, Curve, derivative_on_the_board};
use super::summary::{entries, is_inflection, variations};
use super::{Desk, Reported};
use crate::algebra::context::{Context, Need};
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::is_zero;
use crate::kernel::expr::{Id, Outcome, Side, decided, defined};
use crate::kernel::number::{Number, Sign, Truth};
use crate::language::notation::{Entry, Prose};
use crate::language::trouble::Found;
use crate::real::limits::{Approach, End, is_infinite, one_sided};
use crate::real::solve::{
    Describer, Height, Point, Real, Set, Solver, Stretch, Window, domain_of, period_of,
    signed_parts, solve,
};

#[derive(Clone, Debug, Default)]
pub struct Study {
    pub domain: Set,
    pub zeros: Set,
    pub increasing: Vec<Stretch>,
    pub decreasing: Vec<Stretch>,
    pub concave_up: Vec<Stretch>,
    pub concave_down: Vec<Stretch>,
    pub critical: Vec<Critical>,
    /// Each with the curve's value there.
    pub inflections: Vec<[Point; 2]>,
    pub holes: Vec<[Point; 2]>,
    pub vertical: Vec<Point>,
    /// The written lines that the curve approaches far to the left and to the right.
    pub asymptotes: [Option<Id>; 2],
    /// The least period, written.
    pub period: Option<Id>,
}

/// Whether a function becomes `sign` times itself when its variable is replaced by `image`.
fn is_invariant(
    algebra: &mut Algebra,
    source: Id,
    (var, image): (Id, Id),
    sign: i64,
) -> Outcome<bool> {
    /// Floats check at such points that the domain is symmetric too.
    const PROBES: [f64; 8] = [0.0, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 7.5];
    let (moved, sign) = (algebra.substitute(source, &[(var, image)]), algebra.integer(sign));
    let Some(gap) = defined(algebra.fill("u - w*v", &[moved, source, sign]))? else {
        return Ok(false);
    };
    if is_zero(algebra, &Context::default().needing(source, Need::Value), gap)? != Truth::Yes {
        return Ok(false);
    }
    let mut domains = Vec::new();
    for id in [source, moved] {
        let domain = domain_of(&mut Solver::new(algebra, var, Window::default(), 1), id)?
            .set
            .into_stretches();
        let ends =
            |own: Stretch| ([own.from, own.to].map(|end| end.map(|point| point.value)), own.closed);
        let has_value = PROBES.map(|at| float_at(algebra, id, |_| at + 0.1).is_nan());
        domains.push((domain.into_iter().map(ends).collect::<Vec<_>>(), has_value));
    }
    Ok(domains[0] == domains[1])
}

/// The least canonical period that algebra can prove.
pub fn least_period(algebra: &mut Algebra, source: Id, var: Id) -> Outcome<Option<Id>> {
    let Some(mut period) = period_of(algebra, &[source], var)? else { return Ok(None) };
    for divisor in [2, 2, 3] {
        let shorter = algebra.scale(period, &Number::ratio(1, divisor))?;
        let image = algebra.add(&[var, shorter])?;
        period = if is_invariant(algebra, source, (var, image), 1)? { shorter } else { period };
    }
    Ok(Some(period))
}

/// What a function does far out in one direction.
pub(super) fn end_at(
    algebra: &mut Algebra,
    id: Id,
    var: Id,
    direction: Sign,
) -> Outcome<Option<End>> {
    let point = algebra.with_coefficient(Id::INFINITY, direction.unit().into());
    decided(one_sided(algebra, &Context::default(), id, Approach { var, point, side: Side::Both }))
}

/// The written line that a curve approaches in one direction. The outer option is for a doubt.
fn asymptote(
    algebra: &mut Algebra,
    source: Id,
    var: Id,
    direction: Sign,
) -> Outcome<Option<Option<Id>>> {
    let finite = |algebra: &Algebra, end: End| {
        end.value().filter(|&own| is_infinite(algebra, own).is_none())
    };
    let Some(end) = end_at(algebra, source, var, direction)? else { return Ok(None) };
    let mut line = finite(algebra, end);
    if line.is_none() && end.value().is_some() {
        let ratio = algebra.div(source, var);
        let Some(slope) = end_at(algebra, ratio, var, direction)? else { return Ok(None) };
        if let Some(slope) = finite(algebra, slope).filter(|&own| own != Id::ZERO) {
            let rest = algebra.instantiate("u - v*w", &[source, slope, var]);
            let Some(rest) = end_at(algebra, rest, var, direction)? else { return Ok(None) };
            line = finite(algebra, rest)
                .map(|rest| algebra.fill("u*v + w", &[slope, var, rest]))
                .transpose()?;
        }
    }
    let Some(line) = line else { return Ok(Some(None)) };
    // A line is not its own asymptote.
    let gap = algebra.fill("u - v", &[source, line])?;
    Ok(Some((algebra.together(gap)? != Id::ZERO).then(|| algebra.written(line))))
}

fn curve_of(
    solver: &mut Solver,
    source: Id,
    derivatives: &[Id],
    period: Option<Id>,
) -> Outcome<Curve> {
    let chart = match period.filter(|_| solver.window.is_whole_line()) {
        Some(period) => solver.chart_over(Some(period), derivatives, &[source])?,
        None => solver.chart(derivatives, &[source])?,
    };
    Curve::new(solver, chart, source, derivatives[0])
}

fn listed_criticals(solver: &mut Solver, curve: &Curve) -> Outcome<Vec<Critical>> {
    let places = (0..curve.joints.len())
        .filter(|&place| solver.is_listed(&curve.chart, place))
        .collect::<Vec<_>>();
    places.into_iter().filter_map(|place| curve.critical(solver, place).transpose()).collect()
}

/// The holes, vertical asymptotes and inflections.
fn special_points(
    solver: &mut Solver,
    curve: &Curve,
    bends: &[Option<Sign>],
    study: &mut Study,
) -> Outcome<()> {
    let (chart, count) = (&curve.chart, curve.joints.len());
    let is_pole = |joint: &Option<super::curve::Joint>| {
        joint.is_some_and(|own| {
            own.heights.iter().any(|height| matches!(height, Height::Infinite(_)))
        })
    };
    study.vertical =
        solver.set(chart, &curve.joints.iter().map(is_pole).collect::<Vec<_>>())?.points;
    let period = chart.period.map(|own| solver.algebra.written(own));
    for place in (0..count).filter(|&place| solver.is_listed(chart, place)).collect::<Vec<_>>() {
        let at = &chart.places[place].at;
        let (list, height) = match (curve.hole(solver, place)?, curve.formulas[place]) {
            (Some(height), _) => (&mut study.holes, height),
            (_, Some(formula)) if is_inflection(curve, bends, place) => {
                (&mut study.inflections, formula)
            }
            _ => continue,
        };
        list.push([Point { period, ..solver.point(at)? }, solver.value_at(height, at)?]);
    }
    Ok(())
}

/// The table of the signs of a derivative's factors, as a step.
fn explain_signs(
    desk: &mut Desk,
    solver_window: &Window,
    var: Id,
    source: Id,
    derivative: Id,
) -> Outcome<()> {
    if desk.is_explaining() && desk.algebra.contains(derivative, var) {
        let solver = &mut Solver::new(desk.algebra, var, solver_window.clone(), desk.digits);
        let rows = signed_parts(solver, derivative)?;
        let chart = solver.chart(&rows, &[source])?;
        let table = Step::remark("table of signs", Line::Table(solver.sign_table(&chart, &rows)?));
        desk.steps
            .iter_mut()
            .filter_map(|all| all.last_mut())
            .for_each(|last| last.steps.push(table.clone()));
    }
    Ok(())
}

fn explain_asymptotes(desk: &mut Desk, source: Id, var: Id, study: &Study) -> Outcome<()> {
    let (mut derivation, algebra) = (Derivation::default(), &mut *desk.algebra);
    for point in study.vertical.iter().filter_map(|own| own.exact).take(4) {
        let approach = Approach { var, point: algebra.tidy(point)?, side: Side::Both };
        for approach in [Side::Left, Side::Right].map(|side| approach.on_side(side)) {
            if let Some(End::Tends(value)) =
                decided(one_sided(algebra, &Context::default(), source, approach))?
            {
                let (limit, value) = (approach.of(algebra, source), algebra.written(value));
                derivation.state("vertical asymptote", algebra.equation(limit, value));
            }
        }
    }
    for (line, direction) in study.asymptotes.into_iter().zip([-1, 1]) {
        let Some(line) = line else { continue };
        let approach = Approach {
            var,
            point: algebra.with_coefficient(Id::INFINITY, direction.into()),
            side: Side::Both,
        };
        let (name, body, value) = if algebra.contains(line, var) {
            ("slant asymptote", algebra.difference(source, line), Id::ZERO)
        } else {
            ("horizontal asymptote", source, line)
        };
        let limit = approach.of(algebra, body);
        derivation.state(name, algebra.equation(limit, value));
    }
    desk.continue_with(derivation);
    Ok(())
}

pub fn study(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Found<Reported<Study>> {
    let slope = derivative_on_the_board(desk, source, var, 1, source, window)?;
    explain_signs(desk, window, var, source, slope)?;
    let bend = derivative_on_the_board(desk, source, var, 2, slope, window)?;
    explain_signs(desk, window, var, source, bend)?;
    let (name, digits) = (desk.free_name(["f", "g", "h"], source), desk.digits);
    let algebra = &mut *desk.algebra;
    let period = least_period(algebra, source, var)?;
    let domain = domain_of(&mut Solver::new(algebra, var, window.clone(), digits), source)?;
    let equation = algebra.equation(source, Id::ZERO);
    let zeros = solve(&mut Solver::new(algebra, var, window.clone(), digits), equation)?;
    let mut study = Study {
        domain: domain.set,
        zeros: zeros.set,
        period: period.map(|own| algebra.written(own)),
        ..Study::default()
    };

    let solver = &mut Solver::new(algebra, var, window.clone(), digits);
    let curve = curve_of(solver, source, &[slope, bend], period)?;
    let mut bends = solver.signs(&curve.chart, bend)?;
    bends.iter_mut().zip(&curve.slopes).for_each(|(own, slope)| *own = slope.and(*own));
    let mut stretches = |row: &[Option<Sign>], sign, needs_slope: bool| {
        let wanted = curve.stretches_with(row, sign, |joint| {
            joint.is_continuous == [true; 2] && (joint.slope.is_some() || !needs_slope)
        });
        solver.set(&curve.chart, &wanted).map(|own| own.stretches)
    };
    (study.increasing, study.decreasing) = (
        stretches(&curve.slopes, Sign::Positive, false)?,
        stretches(&curve.slopes, Sign::Negative, false)?,
    );
    (study.concave_up, study.concave_down) =
        (stretches(&bends, Sign::Positive, true)?, stretches(&bends, Sign::Negative, true)?);
    study.critical = listed_criticals(solver, &curve)?;
    special_points(solver, &curve, &bends, &mut study)?;
    let table = variations(solver, &curve, &bends, name)?;
    let origin = Real::exact(solver.algebra, Id::ZERO);
    let is_in_range = window.bounds().low <= 0.0 && 0.0 <= window.bounds().high;
    let intercept = solver
        .formula_at(source, &origin)?
        .filter(|_| is_in_range)
        .map(|own| solver.value_at(own, &origin))
        .transpose()?;
    let mut doubts = solver.doubted()?;
    doubts.extend(
        [domain.doubts, zeros.doubts]
            .into_iter()
            .filter(|_| doubts.is_empty())
            .flatten()
            .collect::<Vec<_>>(),
    );

    let mut undecided = None;
    for (index, (direction, end)) in [(Sign::Negative, &window.from), (Sign::Positive, &window.to)]
        .into_iter()
        .enumerate()
        .filter(|_| period.is_none())
    {
        let found = asymptote(algebra, source, var, direction)?;
        study.asymptotes[index] = found.flatten();
        undecided = undecided.or((found.is_none() && end.is_none()).then_some(
            "not complete: gradus could not tell whether the curve has an asymptote far out",
        ));
    }
    let (mirrored, mut symmetry) = (algebra.negate(var), Vec::new());
    for (sign, word) in [(1, "even"), (-1, "odd")] {
        symmetry.extend(
            (symmetry.is_empty() && is_invariant(algebra, source, (var, mirrored), sign)?)
                .then(|| Prose::from(word)),
        );
    }
    let describer = &mut Describer::new(algebra, var);
    let mut entries = entries(describer, &study, symmetry, intercept);
    entries.push(Entry::Table(table));
    entries.extend(describer.doubts(&doubts).or(undecided.map(Prose::from)).map(Entry::Sentence));
    if desk.is_explaining() {
        explain_asymptotes(desk, source, var, &study)?;
    }
    Ok(Reported { found: study, entries, is_complete: doubts.is_empty() && undecided.is_none() })
}

/// The critical points of a function of one variable, classified by the sign of its slope.
pub fn critical_points(
    desk: &mut Desk,
    source: Id,
    var: Id,
    window: &Window,
) -> Found<Reported<Vec<Critical>>> {
    let slope = derivative_on_the_board(desk, source, var, 1, source, window)?;
    explain_signs(desk, window, var, source, slope)?;
    let period = least_period(desk.algebra, source, var)?;
    let named = desk.named_at(source, 0, var);
    let solver = &mut Solver::new(desk.algebra, var, window.clone(), desk.digits);
    let curve = curve_of(solver, source, &[slope], period)?;
    let found = listed_criticals(solver, &curve)?;
    let level = solver.set(
        &curve.chart,
        &curve.stretches_with(&curve.slopes, Sign::Zero, |joint| joint.slope.is_some()),
    )?;
    let doubts = solver.doubted()?;
    let describer = &mut Describer::new(desk.algebra, var);
    let mut entries = Vec::new();
    for Critical { at, y, turn, shape } in &found {
        let mut words = describer.solution(at);
        if at.period.is_none() || period.is_some() {
            words = words.words(", where ").maths(named).and(y.stated(describer.algebra));
        }
        entries.push(Entry::Labelled(
            turn.label(),
            words.words(&shape.map_or(String::new(), |own| format!(", at {own}"))),
        ));
    }
    entries.extend(level.stretches.iter().map(|own| {
        Entry::Labelled("level", Prose::from("every point with ").and(describer.inequality(own)))
    }));
    if entries.is_empty() && doubts.is_empty() {
        entries.push(Entry::Sentence("no critical points".into()));
    }
    entries.extend(
        [describer.counting(), describer.doubts(&doubts)]
            .into_iter()
            .flatten()
            .map(Entry::Sentence),
    );
    Ok(Reported { found, entries, is_complete: doubts.is_empty() && level.is_empty() })
}

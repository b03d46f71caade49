//! A whole curve sketch.

use std::cmp::Ordering;

use super::arguments::Argument::{self, Range, Variable};
use super::arguments::Slot::Optional;
use super::arguments::{Arguments, SETTINGS, SUBJECT};
use super::critical::{charted, signed_derivative};
use super::desk::Desk;
use super::families::Family;
use super::finding::{Finding, OnLine, Study};
use super::question::{About, Group, Question, Solved};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::Derivation;
use crate::kernel::expr::{Fault, Features, Id, Outcome, Parity, Side, decided, optional};
use crate::kernel::number::{Relation, Sign};
use crate::language::failure::Done;
use crate::language::notation::{Prose, Table};
use crate::real::curve::{Curve, Joint, Turn, asymptote, is_invariant, least_period};
use crate::real::limits::{Approach, End, one_sided};
use crate::real::search::Doubt;
use crate::real::solve::{
    Height, Point, Real, SignTable, Solver, Told, Window, changes_at, domain_of, infinity,
    scattered_powers, solve,
};

pub static STUDY: Question = Question {
    about: About {
        group: Group::Curves,
        usage: ":study EXPR[, VAR=FROM..TO]",
        summary: "A whole curve sketch",
        example: ":study x^3-3*x",
    },
    slots: &[
        SUBJECT,
        SETTINGS,
        Optional(Variable),
        Optional(Range),
        Optional(Argument::Bounds),
        SETTINGS,
    ],
    answer: study,
};

fn height_cell(algebra: &mut Algebra, height: Height) -> Outcome<Prose> {
    Ok(match height {
        Height::Finite(value) => Point::neat(algebra, value)?.brief(algebra),
        Height::Infinite(sign) => infinity(sign),
        Height::Missing => Prose::default(),
    })
}

/// The signs of the first two derivatives, and the function's values and limits with arrows between.
fn variations(
    solver: &mut Solver,
    curve: &Curve,
    bends: &[Told<Sign>],
    name: &str,
) -> Outcome<Table> {
    let is_break =
        |place: usize| curve.formulas[place].is_none() && curve.neighbours(place) != [None; 2];
    let mut table = SignTable::new(solver, &curve.chart, |place| {
        changes_at(&curve.slopes, place) || changes_at(bends, place) || is_break(place)
    })?;
    table.signs(format!("{name}'").into(), &curve.slopes)?;
    table.signs(format!("{name}''").into(), bends)?;
    let mut ends: [Prose; 2] = Default::default();
    for (end, (place, side)) in
        ends.iter_mut().zip([(0, Side::Right), (bends.len() - 1, Side::Left)])
    {
        if let Some(formula) = curve.formulas[place].filter(|_| !curve.chart.places[place].is_point)
        {
            let height = decided(solver.height(formula, None, side))?;
            *end = height_cell(solver.algebra, height.unwrap_or(Height::Missing))?;
        }
    }
    let algebra = &mut *solver.algebra;
    table.row_with_ends(name.into(), ends, |place| match curve.joints[place] {
        None if curve.chart.places[place].is_doubtful => Ok("?".into()),
        None => Ok(curve.slopes[place]
            .known()
            .map_or("×", |sign| ["↘", "→", "↗"][sign as usize])
            .into()),
        Some(joint) if let Some(height) = joint.value.or(joint.hole) => {
            height_cell(algebra, Height::Finite(height))
        }
        Some(Joint { heights: [left, right], .. }) => {
            Ok(height_cell(algebra, left)?.words("‖").and(height_cell(algebra, right)?))
        }
    })?;
    table.row_with_ends(Prose::default(), Default::default(), |place| {
        Ok(Prose::from(match curve.turn(place) {
            Some(turn @ (Turn::Max | Turn::Min)) => turn.name(),
            _ if curve.is_inflection(bends, place) => "infl.",
            _ if curve.joints[place].is_some_and(|joint| joint.hole.is_some()) => "hole",
            _ => "",
        }))
    })?;
    Ok(table.finished())
}

/// What the signs of the first two derivatives say.
fn shape(solver: &mut Solver, curve: &mut Curve, bend: Id, name: &str) -> Outcome<Study> {
    let mut bends = curve.chart.signs(solver, bend)?;
    for (place, bend) in bends.iter_mut().enumerate() {
        match (curve.slopes[place], *bend) {
            (Told::Is(_), Told::NoValue) if !curve.chart.places[place].is_point => {
                curve.chart.places[place].is_doubtful = true
            }
            (Told::Is(_), _) => {}
            (lack, _) => *bend = lack,
        }
    }
    let is_unbroken = |joint: &Joint| joint.is_continuous == [true; 2];
    let is_pole = |joint: &Option<Joint>| {
        joint.is_some_and(|joint| {
            joint.heights.iter().any(|height| matches!(height, Height::Infinite(_)))
        })
    };
    let mut study = Study {
        increasing: curve.stretches_with(solver, &curve.slopes, Sign::Positive, is_unbroken)?,
        decreasing: curve.stretches_with(solver, &curve.slopes, Sign::Negative, is_unbroken)?,
        concave_up: curve
            .stretches_with(solver, &bends, Sign::Positive, |joint| joint.kink.is_none())?,
        concave_down: curve
            .stretches_with(solver, &bends, Sign::Negative, |joint| joint.kink.is_none())?,
        critical: curve.critical_points(solver.algebra)?,
        vertical: curve
            .chart
            .set(solver, &Vec::from_iter(curve.joints.iter().map(is_pole)))?
            .points()
            .cloned()
            .collect(),
        variations: Some(variations(solver, curve, &bends, name)?),
        ..Study::default()
    };
    for place in curve.chart.listed.clone() {
        match curve.joints[place] {
            Some(Joint { hole: Some(height), .. }) => {
                study.holes.push(curve.listed(solver.algebra, place, height)?)
            }
            Some(Joint { value: Some(height), .. }) if curve.is_inflection(&bends, place) => {
                study.inflections.push(curve.listed(solver.algebra, place, height)?)
            }
            _ => {}
        }
    }
    Ok(study)
}

/// Whether a function is even or odd, on a window that is its own mirror image.
fn parity(solver: &mut Solver, source: Id) -> Outcome<Option<Parity>> {
    let [from, to] =
        [&solver.window.from, &solver.window.to].map(|end| end.as_ref().map(|end| end.value));
    let mirrored = solver.algebra.negate(solver.var);
    if from.map(|end| solver.algebra.negate(end)) == to {
        for (sign, parity) in [(Sign::Positive, Parity::Even), (Sign::Negative, Parity::Odd)] {
            if is_invariant(solver, source, mirrored, sign)? {
                return Ok(Some(parity));
            }
        }
    }
    Ok(None)
}

fn explain_asymptotes(desk: &mut Desk, source: Id, var: Id, study: &Study) -> Outcome<()> {
    let (mut derivation, algebra) = (Derivation::default(), &mut *desk.algebra);
    for point in study.vertical.iter().filter(|point| point.exact.is_some()).take(4) {
        for approach in
            [Side::Left, Side::Right].map(|side| Approach { var, point: point.value, side })
        {
            if let Some(End::Tends(value)) =
                decided(one_sided(algebra, &desk.context, source, approach))?
            {
                let (limit, value) = (approach.of(algebra, source), algebra.written(value));
                derivation.state("vertical asymptote", algebra.equation(limit, value));
            }
        }
    }
    if study.vertical.is_empty() {
        derivation.say(
            "no vertical asymptote",
            "It grows without bound at no point, so it has no vertical asymptote.".into(),
        );
    }
    let is_open = [study.window.from.is_none(), study.window.to.is_none()];
    for ((line, direction), is_open) in study.asymptotes.into_iter().zip([-1, 1]).zip(is_open) {
        let point = algebra.with_coefficient(Id::INFINITY, direction.into());
        let Some(line) = line else {
            let far =
                Approach { var, point, side: if direction < 0 { Side::Right } else { Side::Left } };
            if is_open
                && let Some(End::Tends(value)) =
                    decided(one_sided(algebra, &desk.context, source, far))?.filter(|end| {
                        end.value().is_some_and(|value| algebra.has(value, Features::INFINITY))
                    })
            {
                let (limit, value) = (far.of(algebra, source), algebra.written(value));
                derivation.state("no horizontal asymptote", algebra.equation(limit, value));
            }
            continue;
        };
        let (name, body, value) = match algebra.contains(line, var) {
            true => ("slant asymptote", algebra.difference(source, line), Id::ZERO),
            false => ("horizontal asymptote", source, line),
        };
        let limit = Approach { var, point, side: Side::Both }.of(algebra, body);
        derivation.state(name, algebra.equation(limit, value));
    }
    desk.continue_with(derivation);
    Ok(())
}

fn study(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let source = arguments.subject(desk)?;
    let finding = match Family::of(desk, arguments, source)? {
        Some(family) => family.study(desk, source)?,
        None => {
            let (var, window) = arguments.line(desk, source, "a study")?;
            Finding::Study(sketch(desk, source, var, &window)?.into())
        }
    };
    Solved::plainly(Prose::new("sketch {}", &[source]), source, finding)
}

pub(super) fn sketch(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Done<OnLine<Study>> {
    let slope = signed_derivative(desk, [source; 2], 1, var, window)?;
    let bend = signed_derivative(desk, [source, slope], 2, var, window)?;
    let (name, period) = (
        desk.free_name(["f", "g", "h"], source),
        least_period(desk.algebra, &desk.context, source, var)?,
    );
    let solver = &mut desk.solver(var, window);
    let mut curve = charted(solver, source, &[slope, bend], period)?;
    let mut study = shape(solver, &mut curve, bend, name)?;
    let mut search = curve.chart.search(solver.algebra, ())?;
    // As a range, so that no zero is sought at a power's scattered values outside the domain.
    let bounds = [Relation::AtLeast, Relation::AtMost]
        .map(|relation| solver.algebra.relate(source, relation, Id::ZERO));
    let equation = match solver.algebra.has(source, Features::SYMBOLIC_POWER)
        && !scattered_powers(solver.algebra, solver.context, source, var)?.is_empty()
    {
        true => solver.algebra.all(&bounds),
        false => solver.algebra.equation(source, Id::ZERO),
    };
    for (set, found) in [
        (&mut study.domain, domain_of(solver, source)?),
        (&mut study.zeros, solve(solver, equation)?),
    ] {
        // Where the shape is in doubt, that has been said.
        *set = if search.is_complete() { search.absorb(found) } else { found.found };
    }
    let origin = Real::new(solver.algebra, Id::ZERO);
    let mut is_beyond = |end: &Option<Real>, beyond| {
        Ok::<_, Fault>(
            end.as_ref().map(|end| solver.compare(end, &origin)).transpose()? == Some(beyond),
        )
    };
    if !is_beyond(&window.from, Ordering::Greater)? && !is_beyond(&window.to, Ordering::Less)? {
        let height = optional(solver.at(&origin).value(source))?;
        study.intercept = height.map(|height| Point::neat(solver.algebra, height)).transpose()?;
    }
    for (index, (side, end)) in [(Side::Right, &window.from), (Side::Left, &window.to)]
        .into_iter()
        .enumerate()
        .filter(|_| period.is_none())
    {
        match optional(asymptote(solver, source, side))? {
            Some(line) => study.asymptotes[index] = line,
            None if end.is_none() && search.is_complete() => {
                search.doubt(Doubt::Whether("the curve has an asymptote far out"))
            }
            None => {}
        }
    }
    (study.parity, study.period) =
        (parity(solver, source)?, period.map(|period| solver.algebra.written(period)));
    (study.source, study.window) = (Some(source), window.clone());
    if desk.is_explaining() {
        explain_asymptotes(desk, source, var, &study)?;
    }
    Ok(OnLine::new(var, window, search.map(|()| study)))
}

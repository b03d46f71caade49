//! A function of one variable on a chart: its value, slope and limits at each place.

use std::cmp::Ordering;

use super::{Desk, resolve};
use crate::algebra::context::breaks;
use crate::algebra::eval::{Effort, settle};
use crate::algebra::rules::{Derivation, Line};
use crate::algebra::simplify::{Level, exact_signs};
use crate::kernel::expr::{Features, Id, Outcome, Side, defined};
use crate::kernel::number::{NoValue, Sign};
use crate::language::notation::Prose;
use crate::language::trouble::{Found, refuse};
use crate::real::solve::{Chart, Height, Point, Real, Solver, Window, explain_zeros};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Max,
    Min,
    Neither,
    Saddle,
    Undecided,
}

impl Turn {
    /// The heading of a critical point in a list of them.
    pub fn label(self) -> &'static str {
        match self {
            Turn::Max => "local max",
            Turn::Min => "local min",
            other => other.name(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Turn::Max => "max",
            Turn::Min => "min",
            Turn::Neither => "neither",
            Turn::Saddle => "saddle",
            Turn::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Critical {
    pub at: Point,
    pub y: Point,
    pub turn: Turn,
    /// What is there in place of a level tangent.
    pub shape: Option<&'static str>,
}

/// What happens at a point of a chart. Each pair is for its left and its right.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub heights: [Height; 2],
    pub is_continuous: [bool; 2],
    /// The sign of the slope, if there is one.
    pub slope: Option<Sign>,
    pub shape: Option<&'static str>,
}

pub struct Curve {
    pub chart: Chart,
    /// The canonical formula at each place that is in the domain.
    pub formulas: Vec<Option<Id>>,
    pub slopes: Vec<Option<Sign>>,
    /// Nothing for a gap.
    pub joints: Vec<Option<Joint>>,
}

/// The simplified derivative, with its steps and those that find its zeros.
pub fn derivative_on_the_board(
    desk: &mut Desk,
    source: Id,
    var: Id,
    order: usize,
    lower: Id,
    window: &Window,
) -> Found<Id> {
    if desk.algebra.has(source, Features::UNKNOWN) {
        return refuse("this needs a formula, but {} has an unknown function", &[source]);
    }
    let (pending, level) =
        (desk.algebra.diff(lower, var), std::mem::replace(&mut desk.level, Level::Full));
    let slope = resolve(desk, pending);
    desk.level = level;
    let slope = slope?;
    if desk.is_explaining() && desk.algebra.contains(slope, var) {
        let named = desk.named_at(source, order, var);
        let [wanted, equation] = [named, slope].map(|side| desk.algebra.equation(side, Id::ZERO));
        let mut derivation =
            Derivation { start: Some(Line::Statement(wanted)), by: Some(var), steps: Vec::new() };
        derivation.state("that is", equation);
        let solver = &mut Solver::new(desk.algebra, var, window.clone(), desk.digits);
        explain_zeros(solver, [slope, Id::ZERO], &mut derivation)?;
        for cut in solver.cuts(slope)?.into_iter().take(8) {
            if solver.formula_at(slope, &cut)?.is_none() {
                let place = Prose::new("{} = ", &[var]).and(solver.point(&cut)?.alone());
                let verdict = if solver.formula_at(source, &cut)?.is_some() {
                    ", which is in the domain"
                } else {
                    ", but that is outside the domain"
                };
                derivation.say(
                    "no value",
                    Prose::new("{} has no value at ", &[named]).and(place).words(verdict),
                );
            }
        }
        desk.record(derivation);
    }
    Ok(slope)
}

/// How the values of two canonical formulas compare, each at its own point. Values that agree to
/// hundreds of digits count as equal.
pub fn compare_values(
    solver: &mut Solver,
    own: (Id, &Real),
    other: (Id, &Real),
) -> Outcome<Ordering> {
    let points = [solver.value_at(own.0, own.1)?, solver.value_at(other.0, other.1)?];
    if let (false, Some(first), Some(second)) =
        (points[0].is_near(&points[1]), points[0].value, points[1].value)
    {
        return Ok(first.total_cmp(&second));
    } else if let [Some(first), Some(second)] = [points[0].exact, points[1].exact] {
        let gap = solver.algebra.fill("u - v", &[first, second])?;
        return Ok(exact_signs(solver.algebra, gap)?
            .certain()
            .map_or(Ordering::Equal, |sign| sign.cmp(&Sign::Zero)));
    }
    let sign = settle(&solver.algebra.meter, 64, Effort::Quick, |precision| {
        let balls = [
            solver.ball_of(own.0, own.1, precision)?,
            solver.ball_of(other.0, other.1, precision)?,
        ];
        precision.subtract(&balls[0], &balls[1]).sign().ok_or(NoValue::Unsure)
    })?;
    Ok(sign.map_or(Ordering::Equal, |sign| sign.cmp(&Sign::Zero)))
}

impl Curve {
    /// `slope` is the written derivative of `source`, and the chart has its signs.
    pub fn new(solver: &mut Solver, chart: Chart, source: Id, slope: Id) -> Outcome<Curve> {
        let (mut formulas, mut slopes) = (Vec::new(), Vec::new());
        for place in &chart.places {
            let formula =
                if place.is_doubtful { None } else { solver.formula_at(source, &place.at)? };
            formulas.push(formula);
            slopes.push(if formula.is_some() { solver.sign_at(slope, &place.at)? } else { None });
        }
        let mut curve = Curve { joints: vec![None; formulas.len()], chart, formulas, slopes };
        let subjects = breaks(solver.algebra, source, solver.var)?;
        for place in (0..curve.formulas.len())
            .filter(|&own| curve.chart.places[own].is_point)
            .collect::<Vec<_>>()
        {
            let mut is_break = false;
            for &subject in &subjects {
                is_break = is_break
                    || solver.sign_at(subject, &curve.chart.places[place].at)? == Some(Sign::Zero);
            }
            let joint = match curve.formulas[place] {
                Some(formula) if !is_break => Joint {
                    heights: [Height::Finite(formula); 2],
                    is_continuous: [true; 2],
                    slope: curve.slopes[place],
                    shape: None,
                },
                _ => curve.at_break(solver, slope, place)?,
            };
            (curve.slopes[place], curve.joints[place]) = (joint.slope, Some(joint));
        }
        Ok(curve)
    }

    /// The gaps on each side of a point, where they are in the domain.
    pub fn neighbours(&self, place: usize) -> [Option<usize>; 2] {
        [place.checked_sub(1), Some(place + 1)]
            .map(|gap| gap.filter(|&own| self.formulas.get(own).is_some_and(Option::is_some)))
    }

    /// The canonical height of the hole at a place, if there is one.
    pub fn hole(&self, solver: &mut Solver, place: usize) -> Outcome<Option<Id>> {
        let (at, heights) =
            (&self.chart.places[place].at, self.joints[place].map(|own| own.heights));
        let (Some([Height::Finite(left), Height::Finite(right)]), None) =
            (heights, self.formulas[place])
        else {
            return Ok(None);
        };
        Ok(compare_values(solver, (left, at), (right, at))?.is_eq().then_some(left))
    }

    fn at_break(&self, solver: &mut Solver, slope: Id, place: usize) -> Outcome<Joint> {
        let at = &self.chart.places[place].at;
        let mut joint = Joint {
            heights: [Height::Missing; 2],
            is_continuous: [false; 2],
            slope: None,
            shape: None,
        };
        let mut slopes = [Height::Missing; 2];
        for (index, (gap, side)) in
            self.neighbours(place).into_iter().zip([Side::Left, Side::Right]).enumerate()
        {
            let Some((formula, sample)) =
                gap.and_then(|own| Some((self.formulas[own]?, &self.chart.places[own].at)))
            else {
                continue;
            };
            joint.heights[index] = solver.height(formula, Some(at), side, sample)?;
            if let (Height::Finite(height), Some(value)) =
                (joint.heights[index], self.formulas[place])
            {
                joint.is_continuous[index] =
                    defined(compare_values(solver, (height, at), (value, at)))?
                        .is_some_and(Ordering::is_eq);
            }
            if joint.is_continuous[index]
                && let Some(formula) = solver.formula_at(slope, sample)?
            {
                slopes[index] = solver.height(formula, Some(at), side, sample)?;
            }
            if joint.heights[index] == Height::Undecided || slopes[index] == Height::Undecided {
                solver.doubt_at(at);
            }
        }
        // By the mean value theorem, the slope on each side is the limit of the slopes there.
        match slopes {
            _ if joint.is_continuous != [true; 2] => joint.shape = Some("a jump"),
            [Height::Finite(left), Height::Finite(right)]
                if compare_values(solver, (left, at), (right, at))?.is_eq() =>
            {
                joint.slope = solver.sure_sign(left, at)?;
            }
            [Height::Infinite(left), Height::Infinite(right)] => {
                joint.shape = Some(if left == right { "a vertical tangent" } else { "a cusp" })
            }
            _ => joint.shape = Some("a corner"),
        }
        Ok(joint)
    }

    /// How the curve just beside a point compares with its value there.
    fn beside(
        &self,
        solver: &mut Solver,
        place: usize,
        joint: &Joint,
        index: usize,
    ) -> Outcome<Option<Ordering>> {
        let (at, gap) = (&self.chart.places[place].at, [place - 1, place + 1][index]);
        Ok(match (joint.heights[index], self.formulas[place]) {
            _ if joint.is_continuous[index] => self.slopes[gap]
                .map(|sign| if index == 0 { sign.opposite() } else { sign }.cmp(&Sign::Zero)),
            (Height::Finite(height), Some(value)) => {
                Some(compare_values(solver, (height, at), (value, at))?)
            }
            (Height::Infinite(sign), _) => Some(sign.cmp(&Sign::Zero)),
            _ => None,
        })
    }

    /// The critical point at a place, if it is one: inside the domain, with a slope of 0 or none.
    pub fn critical(&self, solver: &mut Solver, place: usize) -> Outcome<Option<Critical>> {
        let (Some(joint), Some(formula), [Some(_), Some(_)]) =
            (self.joints[place], self.formulas[place], self.neighbours(place))
        else {
            return Ok(None);
        };
        if joint.slope.is_some_and(|own| own != Sign::Zero) {
            return Ok(None);
        }
        use Ordering::{Equal, Greater, Less};
        let turn = match [
            self.beside(solver, place, &joint, 0)?,
            self.beside(solver, place, &joint, 1)?,
        ] {
            [Some(Equal), Some(Equal)] => return Ok(None),
            [Some(Less | Equal), Some(Less | Equal)] => Turn::Max,
            [Some(Greater | Equal), Some(Greater | Equal)] => Turn::Min,
            _ => Turn::Neither,
        };
        let at = &self.chart.places[place].at;
        let period = self.chart.period.map(|own| solver.algebra.written(own));
        Ok(Some(Critical {
            at: Point { period, ..solver.point(at)? },
            y: solver.value_at(formula, at)?,
            turn,
            shape: joint.shape,
        }))
    }

    /// The places that make up the stretches on which a row has one sign. A point joins two gaps
    /// only if the curve `goes_on` through it.
    pub fn stretches_with(
        &self,
        row: &[Option<Sign>],
        sign: Sign,
        goes_on: impl Fn(&Joint) -> bool,
    ) -> Vec<bool> {
        let is_in = |gap: Option<usize>| gap.is_some_and(|own| row[own] == Some(sign));
        let wanted = |(place, joint): (usize, &Option<Joint>)| match joint {
            Some(joint) => self.neighbours(place).into_iter().all(is_in) && goes_on(joint),
            None => self.formulas[place].is_some() && is_in(Some(place)),
        };
        self.joints.iter().enumerate().map(wanted).collect()
    }
}

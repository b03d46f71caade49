//! A function of one variable on a chart: its value, slope and limits at each place.

use std::cmp::Ordering;

use crate::algebra::context::{Locality, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{order_in, sign_in};
use crate::kernel::expr::{Fault, Id, Outcome, Side, defined, optional};
use crate::kernel::number::Sign;
use crate::real::solve::{Chart, Height, Place, Point, Solver, Stretch, Told};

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

/// What is at a point in place of a slope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kink {
    Corner,
    Cusp,
    VerticalTangent,
    Jump,
}

impl Kink {
    pub fn words(self) -> &'static str {
        match self {
            Kink::Corner => "a corner",
            Kink::Cusp => "a cusp",
            Kink::VerticalTangent => "a vertical tangent",
            Kink::Jump => "a jump",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Critical {
    pub at: Point,
    pub y: Point,
    pub turn: Turn,
    pub kink: Option<Kink>,
}

/// What happens at a point of a chart. Each pair is for its left and its right.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    /// Canonical.
    pub value: Option<Id>,
    pub heights: [Height; 2],
    pub is_continuous: [bool; 2],
    /// The canonical height that both sides tend to, if there is no value.
    pub hole: Option<Id>,
    /// How the curve just beside the point compares with its value there, if that is known.
    pub beside: [Option<Ordering>; 2],
    pub kink: Option<Kink>,
}

pub struct Curve {
    pub chart: Chart,
    /// The canonical formula at each place that is known to be in the domain.
    pub formulas: Vec<Option<Id>>,
    pub slopes: Vec<Told<Sign>>,
    /// Nothing for a gap, and for a point that is in doubt.
    pub joints: Vec<Option<Joint>>,
}

impl Curve {
    /// `slope` is the written derivative of `source`, and the chart has its signs.
    pub fn new(solver: &mut Solver, mut chart: Chart, source: Id, slope: Id) -> Outcome<Curve> {
        let formulas = chart.row(solver, |spot| spot.formula(source))?;
        let mut slopes =
            chart.row(solver, |spot| spot.formula(source).and_then(|_| spot.sign_of(slope)))?;
        for ((place, formula), slope) in chart.places.iter_mut().zip(&formulas).zip(&mut slopes) {
            if !place.is_point && formula.known().is_some() && *slope == Told::NoValue {
                (place.is_doubtful, *slope) = (true, Told::Unknown);
            }
        }
        let is_known =
            |(place, formula): (&Place, Told<Id>)| formula.known().filter(|_| !place.is_doubtful);
        let formulas: Vec<Option<Id>> = chart.places.iter().zip(formulas).map(is_known).collect();
        let mut curve = Curve { joints: vec![None; formulas.len()], chart, formulas, slopes };
        let subjects = breaks(solver.algebra, source, solver.var)?;
        for place in 0..curve.formulas.len() {
            if curve.chart.places[place].is_point && !curve.chart.places[place].is_doubtful {
                curve.joints[place] = optional(curve.joint(solver, place, slope, &subjects))?;
                curve.chart.places[place].is_doubtful = curve.joints[place].is_none();
            }
        }
        Ok(curve)
    }

    /// The gaps on each side of a point, where they are in the domain.
    pub fn neighbours(&self, place: usize) -> [Option<usize>; 2] {
        [place.checked_sub(1), Some(place + 1)]
            .map(|gap| gap.filter(|&gap| self.formulas.get(gap).is_some_and(Option::is_some)))
    }

    /// Works out a point, and its slope too if the point is a break.
    fn joint(
        &mut self,
        solver: &mut Solver,
        place: usize,
        slope: Id,
        breaks: &[Id],
    ) -> Outcome<Joint> {
        let at = &self.chart.places[place].at;
        let value = self.formulas[place].map(|formula| solver.at(at).put(formula)).transpose()?;
        let mut is_break = value.is_none();
        for &subject in breaks {
            is_break = is_break || defined(solver.at(at).sign_of(subject))? == Some(Sign::Zero);
        }
        let height = value.filter(|_| !is_break).map_or(Height::Missing, Height::Finite);
        let mut joint = Joint {
            value,
            heights: [height; 2],
            is_continuous: [!is_break; 2],
            hole: None,
            beside: [None; 2],
            kink: None,
        };
        let mut slopes = [Height::Missing; 2];
        for (index, side) in [Side::Left, Side::Right].into_iter().enumerate() {
            let Some(gap) = self.neighbours(place)[index] else { continue };
            if let Some(formula) = self.formulas[gap].filter(|_| is_break) {
                joint.heights[index] = solver.height(formula, Some(at), side)?;
            }
            joint.beside[index] = match (joint.heights[index], value) {
                (Height::Finite(height), Some(value)) => {
                    Some(order_in(solver.algebra, solver.context, height, value)?)
                }
                (Height::Infinite(sign), _) => Some(sign.cmp(&Sign::Zero)),
                _ => None,
            };
            if joint.beside[index] == Some(Ordering::Equal) {
                let outwards = |sign: Sign| if side == Side::Left { sign.opposite() } else { sign };
                joint.is_continuous[index] = true;
                joint.beside[index] =
                    self.slopes[gap].known().map(|sign| outwards(sign).cmp(&Sign::Zero));
                if is_break {
                    let formula = solver.at(&self.chart.places[gap].at).formula(slope)?;
                    slopes[index] = solver.height(formula, Some(at), side)?;
                }
            }
        }
        let mut common = |pair: [Height; 2]| match pair {
            [Height::Finite(left), Height::Finite(right)] => Ok::<_, Fault>(
                order_in(solver.algebra, solver.context, left, right)?.is_eq().then_some(left),
            ),
            _ => Ok(None),
        };
        if is_break {
            joint.hole = if value.is_none() { common(joint.heights)? } else { None };
            // By the mean value theorem, the slope on each side is the limit of the slopes there.
            let shared = common(slopes)?;
            joint.kink = match slopes {
                _ if joint.is_continuous != [true; 2] => Some(Kink::Jump),
                _ if shared.is_some() => None,
                [Height::Infinite(left), Height::Infinite(right)] if left == right => {
                    Some(Kink::VerticalTangent)
                }
                [Height::Infinite(_), Height::Infinite(_)] => Some(Kink::Cusp),
                _ => Some(Kink::Corner),
            };
            let sign =
                shared.map(|slope| sign_in(solver.algebra, solver.context, slope)).transpose()?;
            self.slopes[place] = sign.map_or(Told::NoValue, Told::Is);
        }
        Ok(joint)
    }

    /// How the curve turns at a critical point: one inside the domain, with a slope of 0 or none.
    pub fn turn(&self, place: usize) -> Option<Turn> {
        use Ordering::{Equal, Greater, Less};
        let joint = self.joints[place].filter(|joint| joint.value.is_some())?;
        if self.neighbours(place).contains(&None)
            || self.slopes[place].known().is_some_and(|sign| sign != Sign::Zero)
        {
            return None;
        }
        match joint.beside {
            [Some(Equal), Some(Equal)] => None,
            [Some(Less | Equal), Some(Less | Equal)] => Some(Turn::Max),
            [Some(Greater | Equal), Some(Greater | Equal)] => Some(Turn::Min),
            [Some(_), Some(_)] => Some(Turn::Neither),
            _ => Some(Turn::Undecided),
        }
    }

    /// A point that an answer lists, with its period, and a canonical height there.
    pub fn listed(&self, algebra: &mut Algebra, place: usize, height: Id) -> Outcome<[Point; 2]> {
        let period = self.chart.period.map(|period| algebra.written(period));
        Ok([Point { period, ..self.chart.point(algebra, place)? }, Point::neat(algebra, height)?])
    }

    pub fn critical_points(&self, algebra: &mut Algebra) -> Outcome<Vec<Critical>> {
        let mut found = Vec::new();
        for place in self.chart.listed.clone() {
            if let (Some(turn), Some(Joint { value: Some(value), kink, .. })) =
                (self.turn(place), self.joints[place])
            {
                let [at, y] = self.listed(algebra, place, value)?;
                found.push(Critical { at, y, turn, kink });
            }
        }
        Ok(found)
    }

    /// The stretches on which a row has one sign. A point joins two gaps only if the curve `goes_on`
    /// through it.
    pub fn stretches_with(
        &self,
        solver: &mut Solver,
        row: &[Told<Sign>],
        sign: Sign,
        goes_on: impl Fn(&Joint) -> bool,
    ) -> Outcome<Vec<Stretch>> {
        let is_in = |gap: Option<usize>| gap.is_some_and(|gap| row[gap] == Told::Is(sign));
        let is_wanted = |place: usize| match &self.joints[place] {
            Some(joint) => self.neighbours(place).into_iter().all(is_in) && goes_on(joint),
            None => {
                !self.chart.places[place].is_point
                    && self.formulas[place].is_some()
                    && is_in(Some(place))
            }
        };
        let set = self.chart.set(solver, &Vec::from_iter((0..row.len()).map(is_wanted)))?;
        Ok(set.stretches().cloned().collect())
    }

    pub fn is_inflection(&self, bends: &[Told<Sign>], place: usize) -> bool {
        let [Some(left), Some(right)] = self.neighbours(place) else { return false };
        let signs = bends[left].known().zip(bends[right].known());
        signs.is_some_and(|(before, after)| before.times(after) == Sign::Negative)
            && self.joints[place].is_some_and(|joint| joint.is_continuous == [true; 2])
    }
}

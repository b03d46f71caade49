//! The points of a curve or a surface that have a name. They are found exactly, by the questions
//! that a student would ask.

use super::{Extent, Mark, Place, Sign};
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, Id, Ids, Outcome};
use crate::kernel::number::Number;
use crate::kernel::work::Budgeted;
use crate::language::failure::Failure;
use crate::language::notation::Prose;
use crate::questions::{Arguments, CRITICAL, Desk, Finding, Question, SOLVE, STUDY, Study, Sweep};
use crate::real::curve::{Kink, Turn};
use crate::real::solve::{Coordinates, Point};

/// The work that one question may take. A picture can do without its answer.
const BUDGET: u64 = 1_000_000;
/// How many periods to either side a point is repeated.
const MOST_PERIODS: i64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Zero,
    Critical(Turn),
    Kink(Kink),
    Inflection,
    Hole,
    Pole,
    /// An end of the domain.
    Edge,
    /// Two curves cross or touch.
    Meeting,
}

impl Feature {
    pub fn name(self) -> &'static str {
        match self {
            Feature::Zero => "zero",
            Feature::Critical(Turn::Neither | Turn::Undecided) => "critical point",
            Feature::Critical(turn) => turn.label(),
            Feature::Kink(kink) => kink.words().trim_start_matches("a "),
            Feature::Inflection => "inflection",
            Feature::Hole => "hole",
            Feature::Pole => "vertical asymptote",
            Feature::Edge => "end of the domain",
            Feature::Meeting => "common point",
        }
    }

    fn sign(self) -> Option<Sign> {
        match self {
            Feature::Critical(Turn::Max) => Some(Sign::Max),
            Feature::Critical(Turn::Min) => Some(Sign::Min),
            Feature::Critical(Turn::Saddle) => Some(Sign::Saddle),
            Feature::Inflection => Some(Sign::Inflection),
            Feature::Hole => Some(Sign::Hole),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Landmark {
    pub feature: Feature,
    /// A pole has NaN for its height.
    pub at: Place,
    /// The canonical value of each variable.
    pub exact: Ids,
    /// It comes again after every period.
    pub repeats: bool,
    /// Its coordinates, or nothing if it only repeats another.
    pub words: Prose,
}

impl Landmark {
    pub fn mark(&self) -> Option<Mark> {
        let (sign, name) = (self.feature.sign()?, self.feature.name().trim_start_matches("local "));
        let words = Prose::from(format!("{name} ")).and(self.words.clone());
        Some(Mark {
            at: self.at,
            sign,
            words: if self.words.is_empty() { Prose::default() } else { words },
        })
    }
}

/// What is known of one graph.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// From left to right.
    pub landmarks: Vec<Landmark>,
    /// The heights of its horizontal asymptotes.
    pub levels: Vec<f64>,
    /// The longest distance after which one of its points comes again.
    pub period: Option<f64>,
    /// No landmark can have been missed.
    pub is_complete: bool,
}

/// A question's answer, if it has one within the budget. A value that needs a note is not one.
pub fn asked(
    algebra: &mut Algebra,
    context: &Context,
    question: &Question,
    arguments: &Arguments,
) -> Outcome<Result<Finding, Unanswered>> {
    algebra.within_budget(BUDGET, |algebra| {
        let mut desk = Desk::new(algebra);
        desk.context = context.clone();
        match (question.answer)(&mut desk, arguments) {
            Ok(solved)
                if matches!(solved.finding, Finding::Value(..)) && !desk.notes.is_empty() =>
            {
                Ok(Err(Unanswered::Unknown))
            }
            Ok(solved) => Ok(Ok(solved.finding)),
            Err(Failure::Stopped(Fault::Cancelled)) => Err(Fault::Cancelled),
            Err(Failure::Stopped(Fault::Undefined { .. })) => Ok(Err(Unanswered::NoValue)),
            Err(Failure::Refused(_)) => Ok(Err(Unanswered::Refused)),
            Err(_) => Ok(Err(Unanswered::Unknown)),
        }
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unanswered {
    NoValue,
    Refused,
    Unknown,
}

fn about(algebra: &mut Algebra, formula: Id, var: Id, range: Option<Extent>) -> Arguments {
    let mut end = |at: f64| algebra.constant(Number::from_f64(at).unwrap_or(Number::ZERO));
    let sweep =
        |range: Extent| Sweep { var, ends: [end(range.low), end(range.high)], open: [false; 2] };
    Arguments {
        formulas: Ids::from_slice(&[formula]),
        ranges: range.map(sweep).into_iter().collect(),
        named: Ids::from_slice(&[var]),
        ..Arguments::default()
    }
}

fn pair(algebra: &Algebra, [first, second]: [&Point; 2]) -> Prose {
    Prose::from("(").and(first.brief(algebra)).words(", ").and(second.brief(algebra)).words(")")
}

impl Survey {
    /// Adds a point of a graph, and its repeats.
    fn add(
        &mut self,
        algebra: &mut Algebra,
        source: Id,
        feature: Feature,
        (place, height): (&Point, Option<&Point>),
    ) -> Outcome<()> {
        let period = place.period.map(|period| algebra.tidy(period)).transpose()?;
        let length = period.map(|period| float_at(algebra, period, |_| 0.0));
        self.period = self.period.into_iter().chain(length).reduce(f64::max);
        let reach = if period.is_some() { MOST_PERIODS } else { 0 };
        for turn in -reach..=reach {
            let Some(first) = place.float() else { continue };
            let across = first + turn as f64 * length.unwrap_or(0.0);
            let up = match (feature, height.and_then(Point::float)) {
                (Feature::Pole, _) => f64::NAN,
                (Feature::Zero, _) => 0.0,
                (Feature::Hole, Some(known)) => known,
                (_, Some(known)) if turn == 0 => known,
                _ => float_at(algebra, source, |_| across),
            };
            let shift = algebra.scale(period.unwrap_or(Id::ZERO), &turn.into())?;
            let words = height.filter(|_| turn == 0).map(|height| pair(algebra, [place, height]));
            self.landmarks.push(Landmark {
                feature,
                at: [across, up],
                repeats: period.is_some(),
                exact: Ids::from_slice(&[algebra.add(&[place.value, shift])?]),
                words: words.unwrap_or_default(),
            });
        }
        Ok(())
    }

    pub fn of_study(algebra: &mut Algebra, study: &Study, is_complete: bool) -> Outcome<Survey> {
        let mut survey = Survey { is_complete, ..Survey::default() };
        let Some(source) = study.source else { return Ok(survey) };
        let mut add = |feature, point| survey.add(algebra, source, feature, point);
        for critical in &study.critical {
            let point = (&critical.at, Some(&critical.y));
            critical.kink.map_or(Ok(()), |kink| add(Feature::Kink(kink), point))?;
            add(Feature::Critical(critical.turn), point)?;
        }
        for (feature, all) in
            [(Feature::Inflection, &study.inflections), (Feature::Hole, &study.holes)]
        {
            all.iter().try_for_each(|[place, height]| add(feature, (place, Some(height))))?;
        }
        study.zeros.points().try_for_each(|place| add(Feature::Zero, (place, None)))?;
        study.vertical.iter().try_for_each(|place| add(Feature::Pole, (place, None)))?;
        let ends = study.domain.stretches().flat_map(|stretch| {
            let ends = [&stretch.from, &stretch.to].into_iter().flatten();
            ends.map(|end| Point { period: stretch.period, ..end.clone() })
        });
        let window = study.window.bounds();
        for end in ends.collect::<Vec<_>>() {
            let at = end.float().unwrap_or(f64::NAN);
            let is_named = |other: &Landmark| {
                matches!(other.feature, Feature::Pole | Feature::Hole | Feature::Edge)
                    && is_same_place(other.at[0], at)
            };
            let is_cut = [window.low, window.high].iter().any(|&cut| is_same_place(cut, at));
            if !is_cut && !survey.landmarks.iter().any(is_named) {
                survey.add(algebra, source, Feature::Edge, (&end, None))?;
            }
        }
        survey.landmarks.retain(|own| (window.low..=window.high).contains(&own.at[0]));
        survey.landmarks.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]));
        let lines = study.asymptotes.into_iter().flatten();
        let level = lines.filter(|&line| algebra.is_numeric(line));
        survey.levels = level.map(|line| float_at(algebra, line, |_| 0.0)).collect();
        Ok(survey)
    }

    /// What can be found of a graph: on the whole line if that can be done, and else near 0.
    pub fn of_graph(
        algebra: &mut Algebra,
        context: &Context,
        [id, var]: [Id; 2],
        range: Option<Extent>,
    ) -> Outcome<Survey> {
        const NEAR: Extent = Extent { low: -8.0, high: 8.0 };
        for tried in [range].into_iter().chain(range.is_none().then_some(Some(NEAR))) {
            let arguments = about(algebra, id, var, tried);
            if let Ok(Finding::Study(line)) = asked(algebra, context, &STUDY, &arguments)? {
                let is_complete = line.search.is_complete() && tried == range;
                return Survey::of_study(algebra, &line.search.found, is_complete);
            }
        }
        Ok(Survey::default())
    }

    /// Where two graphs cross or touch.
    pub fn of_meetings(
        algebra: &mut Algebra,
        context: &Context,
        [first, second]: [Id; 2],
        var: Id,
    ) -> Outcome<Survey> {
        let equation = algebra.equation(first, second);
        let (arguments, mut survey) = (about(algebra, equation, var, None), Survey::default());
        if let Ok(Finding::Solutions(line)) = asked(algebra, context, &SOLVE, &arguments)? {
            for place in line.search.found.points() {
                survey.add(algebra, first, Feature::Meeting, (place, None))?;
            }
        }
        Ok(survey)
    }

    /// The critical points of a function of two variables.
    pub fn of_surface(
        algebra: &mut Algebra,
        context: &Context,
        id: Id,
        axes: [Id; 2],
    ) -> Outcome<Survey> {
        let arguments = Arguments { formulas: Ids::from_slice(&[id]), ..in_plane(axes) };
        let mut survey = Survey::default();
        if let Ok(Finding::Stationary(search)) = asked(algebra, context, &CRITICAL, &arguments)? {
            survey.is_complete = search.is_complete() && search.found.curves.is_empty();
            let each = search.found.isolated.iter();
            survey.landmarks = each
                .filter_map(|own| located(algebra, &own.at, axes, Feature::Critical(own.turn)))
                .collect();
        }
        survey
            .landmarks
            .sort_by(|a, b| a.at.partial_cmp(&b.at).unwrap_or(std::cmp::Ordering::Equal));
        Ok(survey)
    }
}

/// Whether no picture could tell two places apart.
pub fn is_same_place(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-11 * first.abs().min(second.abs()).max(1e-3)
}

fn in_plane(axes: [Id; 2]) -> Arguments {
    let variables = Ids::from_slice(&axes);
    Arguments { named: variables.clone(), variables, ..Arguments::default() }
}

fn located(
    algebra: &Algebra,
    at: &Coordinates,
    axes: [Id; 2],
    feature: Feature,
) -> Option<Landmark> {
    let [across, up] = axes.map(|axis| at.iter().find(|own| own.0 == axis).map(|own| &own.1));
    let points = [across?, up?];
    Some(Landmark {
        feature,
        at: [points[0].float()?, points[1].float()?],
        exact: points.iter().map(|point| point.value).collect(),
        repeats: false,
        words: pair(algebra, points),
    })
}

/// The separate points of the plane at which some expressions are all 0.
pub fn common_zeros(
    algebra: &mut Algebra,
    context: &Context,
    zeros: &[Id],
    axes: [Id; 2],
) -> Outcome<Vec<Place>> {
    let formulas = zeros.iter().map(|&id| algebra.equation(id, Id::ZERO)).collect();
    let found = asked(algebra, context, &SOLVE, &Arguments { formulas, ..in_plane(axes) })?;
    let Ok(Finding::System(search)) = found else { return Ok(Vec::new()) };
    let each = search.found.isolated.iter();
    Ok(each.filter_map(|at| Some(located(algebra, at, axes, Feature::Meeting)?.at)).collect())
}

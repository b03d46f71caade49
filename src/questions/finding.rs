//! The closed set of types that an answer has. The tutor and the output know these, and no question.

use super::graph::Backprop;
use super::parts::Parts;
use crate::algebra::eval::Approximation;
use crate::kernel::expr::{Id, Ids, Parity};
use crate::language::notation::{Prose, Table};
use crate::real::curve::{Breaks, Critical, Extrema, Turn};
use crate::real::parameters::Parametric;
use crate::real::search::Search;
use crate::real::solve::{Coordinates, Point, Set, Stretch, Told, Window};

#[derive(Clone, Debug)]
pub struct Matrix {
    pub variables: Ids,
    pub row_labels: Ids,
    pub rows: Vec<Vec<Id>>,
}

#[derive(Clone, Debug)]
pub struct Gradient {
    pub variables: Ids,
    pub partials: Vec<Id>,
    /// At a point, the digits of each that is a number.
    pub digits: Vec<Option<Approximation>>,
    /// The expression, if its derivative trees may be drawn.
    pub drawn: Option<Id>,
}

/// Each is written, and nothing where there is no such limit.
#[derive(Clone, Debug)]
pub struct Tendency {
    pub result: Option<Id>,
    pub sides: [Option<Id>; 2],
    /// Why there is no result.
    pub lack: Prose,
    /// The limit in each case, if parameters make several.
    pub cases: Vec<Case>,
}

/// An answer for some values of the parameters.
#[derive(Clone, Debug)]
pub struct Case {
    /// Written statements, all of which hold.
    pub conditions: Ids,
    pub finding: Finding,
}

/// What was found along one variable.
#[derive(Clone, Debug)]
pub struct OnLine<T> {
    pub var: Id,
    pub is_whole_line: bool,
    pub search: Search<T>,
}

#[derive(Clone, Debug)]
pub struct Turns {
    pub points: Vec<Critical>,
    /// Where every point is critical.
    pub level: Vec<Stretch>,
    /// The function at its variable, if its values repeat whenever the points do.
    pub named: Option<Id>,
}

#[derive(Clone, Debug)]
pub struct Stationary {
    pub at: Coordinates,
    pub y: Point,
    pub turn: Turn,
}

/// Points in several variables.
#[derive(Clone, Debug)]
pub struct Scatter<T> {
    pub isolated: Vec<T>,
    /// Written statements that hold along the curves of further points.
    pub curves: Ids,
    /// One of infinitely many more.
    pub example: Option<Coordinates>,
    /// What is known of all of those.
    pub remark: Prose,
}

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
    pub parity: Option<Parity>,
    pub intercept: Option<Point>,
    pub variations: Option<Table>,
    /// The written function, and where it was studied.
    pub source: Option<Id>,
    pub window: Window,
}

/// A line or a plane: one variable, and its written formula in the others.
#[derive(Clone, Copy, Debug)]
pub struct Flat {
    pub height: Id,
    pub formula: Id,
    /// It is not solved for the last variable, so its formula alone would mislead.
    pub is_upright: bool,
}

/// A line in space, with its written coordinates.
#[derive(Clone, Debug)]
pub struct Ray {
    pub variables: Ids,
    pub parameter: Id,
    pub coordinates: Ids,
}

/// Rows of numbers under their written headings.
#[derive(Clone, Debug)]
pub struct Columns {
    pub headings: Ids,
    pub rows: Vec<Vec<Told<Point>>>,
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// Written, like every expression here.
    Expression(Id),
    /// With its digits, if it is a number.
    Value(Id, Option<Approximation>),
    Gradient(Gradient),
    Matrix(Matrix),
    Limit(Tendency),
    Solutions(OnLine<Set>),
    Conditional(OnLine<Parametric>),
    System(Search<Scatter<Coordinates>>),
    Domain(OnLine<Set>),
    /// The conditions for a value, in several variables.
    Region(Ids),
    Critical(OnLine<Turns>),
    Stationary(Search<Scatter<Stationary>>),
    Extrema(Id, Box<Extrema>),
    Study(Box<OnLine<Study>>),
    /// The variable's values in turn, and how it ended.
    Iterates(Id, Vec<Point>, Prose),
    Table(Columns),
    Backprop(Backprop),
    Flat(Flat),
    Ray(Ray),
    Breaks(OnLine<Breaks>),
    /// Yes or no, and the words for it.
    Verdict(bool, Prose),
    /// A part that an answer does not have, and why, if that is worth saying.
    Lack(Prose),
    Parts(Parts),
    /// Exactly one of these holds.
    Cases(Vec<Case>),
    /// The written equation that the answer meets, which has no solution in closed form.
    Reduced(Id),
}

impl<T> OnLine<T> {
    pub fn new(var: Id, window: &Window, search: Search<T>) -> OnLine<T> {
        OnLine { var, is_whole_line: window.is_whole_line(), search }
    }
}

impl Finding {
    /// The one expression that the answer is, if it is one.
    pub fn expression(&self) -> Option<Id> {
        match self {
            Finding::Gradient(gradient) if let [only] = gradient.partials[..] => Some(only),
            Finding::Expression(id) | Finding::Value(id, _) => Some(*id),
            Finding::Limit(limit) => limit.result,
            Finding::Flat(flat) => Some(flat.formula),
            Finding::Parts(parts) => parts
                .parts
                .iter()
                .find(|part| part.heading.key == "result")?
                .solved
                .finding
                .expression(),
            _ => None,
        }
    }

    /// The one part that is shown, if there is only one and it is plain; or else the finding itself.
    pub fn shown(&self) -> &Finding {
        let Finding::Parts(parts) = self else { return self };
        let mut shown = parts.parts.iter().filter(|part| part.is_shown());
        match (shown.next(), shown.next()) {
            (Some(only), None) => &only.solved.finding,
            _ => self,
        }
    }

    pub fn cases(&self) -> &[Case] {
        match self {
            Finding::Cases(cases) | Finding::Limit(Tendency { cases, .. }) => cases,
            _ => &[],
        }
    }

    /// Whether nothing can have been missed, where that is a question.
    pub fn is_complete(&self) -> Option<bool> {
        Some(match self {
            Finding::Solutions(line) | Finding::Domain(line) => line.search.is_complete(),
            Finding::Conditional(line) => line.search.is_complete(),
            Finding::System(search) => search.is_complete(),
            Finding::Region(_) => true,
            Finding::Reduced(_) => false,
            Finding::Cases(cases) => {
                cases.iter().all(|case| case.finding.is_complete() != Some(false))
            }
            Finding::Critical(line) => line.search.is_complete(),
            Finding::Stationary(search) => search.is_complete(),
            Finding::Extrema(_, extrema) => extrema.max.is_complete() && extrema.min.is_complete(),
            Finding::Study(line) => line.search.is_complete(),
            Finding::Breaks(line) => line.search.is_complete(),
            Finding::Parts(parts) => {
                let each = parts.parts.iter().filter_map(|part| part.solved.finding.is_complete());
                return each.reduce(|all, own| all && own);
            }
            _ => return None,
        })
    }
}

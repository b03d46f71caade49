//! Curves to be drawn: the window that shows what matters in them, and the dots that they pass.

mod frame;
mod sketch;
mod trace;

use crate::kernel::expr::Id;
use crate::language::notation::Prose;

pub use frame::{Figures, plan};
pub use sketch::sketch;
pub use trace::{Dot, Grid, trace};

/// A stretch of one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.low + self.width() * fraction
    }

    /// The smallest extent that holds the finite ones of some values.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Option<Extent> {
        let points = values
            .into_iter()
            .filter(|value| value.abs() < 1e300)
            .map(|value| Extent { low: value, high: value });
        points.reduce(|all, next| Extent {
            low: all.low.min(next.low),
            high: all.high.max(next.high),
        })
    }

    pub fn padded(self, margin: f64) -> Extent {
        Extent { low: self.low - margin, high: self.high + margin }
    }

    /// Whether floats can tell enough places in it apart.
    pub fn is_drawable(self) -> bool {
        self.width() > 1e-12 * self.high.abs().max(1e-200) && self.width() < 1e300
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Stroke {
    /// It is drawn only where `within` has a value too, as a derivative is.
    Graph {
        id: Id,
        within: Id,
    },
    /// The points at which `zero` is 0. `up` is its other variable.
    Equation {
        zero: Id,
        up: Id,
    },
    Parametric {
        coordinates: [Id; 2],
        range: Extent,
    },
}

/// A point that is picked out with a letter.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub at: [f64; 2],
    pub letter: char,
}

#[derive(Clone, Debug)]
pub struct Plot {
    /// Each with its words in the legend.
    pub curves: Vec<(Stroke, Prose)>,
    pub across: Extent,
    pub heights: Extent,
    /// The window may be widened to give both axes one scale.
    pub keeps_shape: bool,
    pub counts_in_pi: bool,
    pub marks: Vec<Mark>,
    /// Where vertical asymptotes stand.
    pub poles: Vec<f64>,
}

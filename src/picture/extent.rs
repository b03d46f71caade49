//! The part of the plane that a picture shows.

/// A point: how far across, and how far up.
pub type Place = [f64; 2];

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

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The smallest extent that holds this one and a value, if that is finite.
    pub fn with(self, value: f64) -> Extent {
        Extent::around([self.low, self.high, value]).unwrap_or(self)
    }

    /// Whether floats can tell enough places in it apart.
    pub fn is_drawable(self) -> bool {
        self.width() > 1e-12 * self.high.abs().max(1e-200) && self.width() < 1e300
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub across: Extent,
    pub heights: Extent,
}

impl Viewport {
    pub fn of([across, heights]: [Extent; 2]) -> Viewport {
        Viewport { across, heights }
    }

    pub fn extents(self) -> [Extent; 2] {
        [self.across, self.heights]
    }

    pub fn contains(self, [across, up]: Place) -> bool {
        self.across.contains(across) && self.heights.contains(up)
    }

    /// The viewport widened so that, at a size, both axes have one scale.
    pub fn squared(self, [width, height]: [f64; 2]) -> Viewport {
        let unit = (self.across.width() / width).max(self.heights.width() / height);
        let widened =
            |extent: Extent, size: f64| extent.padded((unit * size - extent.width()) / 2.0);
        Viewport { across: widened(self.across, width), heights: widened(self.heights, height) }
    }
}

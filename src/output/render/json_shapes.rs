//! The JSON that scripts read, as types. The manual's page on scripts says what each key means.

use serde::Serialize;
use serde_json::{Map, Value};

pub type Keys = Map<String, Value>;

/// The keys of a shape.
pub fn keys(shape: impl Serialize) -> Keys {
    match serde_json::to_value(shape) {
        Ok(Value::Object(keys)) => keys,
        _ => Keys::new(),
    }
}

/// An object whose keys are the user's names, in their order.
#[derive(Default)]
pub struct ByName<T>(pub Vec<(String, T)>);

impl<T: Serialize> Serialize for ByName<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<T> FromIterator<(String, T)> for ByName<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> ByName<T> {
        ByName(entries.into_iter().collect())
    }
}

/// Declares an object. The keys before the `;` are always there, and those after it only when they have a value.
macro_rules! object {
    ($name:ident { $($key:ident: $kind:ty),*; $($(#[$note:meta])* $optional:ident: $optional_kind:ty),* }) => {
        #[derive(Default, Serialize)]
        pub struct $name {
            $(pub $key: $kind,)*
            $($(#[$note])* #[serde(skip_serializing_if = "Option::is_none")] pub $optional: Option<$optional_kind>,)*
        }
    };
}

object!(Point { ;
    value: f64, exact: String, period: String, decimal: String, y: Box<Point>, kind: &'static str,
    #[serde(rename = "if")] conditions: Vec<String>
});
object!(Interval { from: Option<Point>, to: Option<Point>, closed: [bool; 2]; period: String });
object!(Stationary { at: ByName<Point>, y: Point, kind: &'static str; });
object!(Extreme { y: Point, at: Vec<Place>; });
object!(Asymptotes { vertical: Vec<Point>, left: Option<String>, right: Option<String>; });
object!(Study {
    domain: Vec<Interval>, increasing: Vec<Interval>, decreasing: Vec<Interval>,
    concave_up: Vec<Interval>, concave_down: Vec<Interval>, zeros: Vec<Point>,
    inflections: Vec<Point>, critical: Vec<Point>, asymptotes: Asymptotes, holes: Vec<Point>;
    period: String, intervals: Vec<Interval>
});
object!(GraphNode { name: String, formula: String, value: f64, adjoint: f64, local: ByName<f64>; });
object!(TreeNode { part: String, rule: String;
    combined: String, derivative: String, children: Vec<TreeNode>, name: String, left_out: usize
});
object!(Step { rule: String, result: Option<String>;
    line: String, equation: String, text: String, about: String, by: String, assumes: String
});
object!(Slip { rule: String, part: String; explanation: usize });
object!(Counterexample { point: ByName<Option<f64>>, left: Option<f64>, right: Option<f64>; });
object!(Judgement { equal: Option<bool>;
    proved: bool, counterexample: Counterexample, hint: String, slips: Vec<Slip>, unfinished: bool,
    approximate: bool, first_wrong: Option<usize>, done: bool, result: String, aside: bool, gains: Places, loses: Places, lines: Vec<Judgement>
});
object!(Inventory { definitions: ByName<String>, written: ByName<String>;
    unknowns: Vec<String>, given: Vec<String>, assumptions: Vec<String>, rules: ByName<String>
});
object!(Application { part: String, result: String; });
object!(Error { message: String; column: usize });
object!(Mark { student: String, problem: String, answer: String, equal: Option<bool>, points: Value; hint: String, error: String, flagged: bool });
object!(Evaluated { result: String; value: f64, decimal: String });
object!(Gradient { gradient: ByName<String>; values: ByName<f64> });
object!(Limit { result: Option<String>; left: String, right: String });
object!(Solutions { solutions: Vec<Place>; intervals: Vec<Interval> });
object!(Turns { critical: Vec<Point>; intervals: Vec<Interval> });
object!(Remarks { ; named: Named, trees: ByName<TreeNode>, complete: bool, cases: Vec<Joined<If, Found>>, assumes: Vec<String>, answer: String, text: String });
object!(Plain { ;
    defined: String, result: String, places: Vec<Application>, variables: Vec<String>, hint: String,
    tree: TreeNode, trees: ByName<TreeNode>, text: String, steps: Vec<Step>, method: &'static str, methods: Vec<&'static str>, error: Error
});

#[derive(Serialize)]
#[serde(untagged)]
pub enum Place {
    OnLine(Point),
    InSpace(ByName<Point>),
}

/// Some points, or `true` where they cannot be listed.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Places {
    Listed(Vec<Place>),
    Unlisted(bool),
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Named {
    Result(String),
    Gradient(ByName<String>),
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Cell {
    Number(f64),
    /// Beyond what a float can hold.
    Digits(String),
}

/// What a question found.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Found {
    Value(Evaluated),
    Gradient(Gradient),
    Matrix {
        variables: Vec<String>,
        matrix: Vec<Vec<String>>,
    },
    Backprop {
        value: Option<f64>,
        gradient: ByName<f64>,
        nodes: Vec<GraphNode>,
    },
    Limit(Limit),
    Solutions(Solutions),
    Domain {
        domain: Vec<Interval>,
    },
    Region {
        conditions: Vec<String>,
    },
    Study(Box<Study>),
    Turns(Turns),
    Stationary {
        critical: Vec<Stationary>,
    },
    Extrema {
        max: Option<Box<Extreme>>,
        min: Option<Box<Extreme>>,
    },
    Iterates {
        iterates: Vec<Option<Cell>>,
    },
    Table {
        rows: Vec<Vec<Option<Cell>>>,
    },
    Reduced {
        equation: String,
    },
    Flat {
        result: String,
        equation: String,
    },
    Breaks {
        breaks: Vec<Point>,
        #[serde(flatten)]
        holds: Keys,
    },
    Verdict {
        holds: bool,
    },
    Parts(Keys),
    /// All that there is to say is in `cases`.
    ByCase {},
}

/// Two objects as one.
#[derive(Serialize)]
pub struct Joined<A, B> {
    #[serde(flatten)]
    pub first: A,
    #[serde(flatten)]
    pub second: B,
}

pub fn unless_empty<T>(list: Vec<T>) -> Option<Vec<T>> {
    (!list.is_empty()).then_some(list)
}

#[derive(Serialize)]
pub struct If {
    #[serde(rename = "if")]
    pub conditions: Vec<String>,
}

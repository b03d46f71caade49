//! The ways to work a problem that a teacher would name.

macro_rules! methods {
    ($($method:ident: $name:literal $(| $synonym:literal)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Method { $($method),* }

        /// Each method, with its name and then what else it is called.
        const NAMES: &[(Method, &[&str])] = &[$((Method::$method, &[$name $(, $synonym)*])),*];
    };
}

methods! {
    Definition: "definition" | "first principles" | "limit definition",
    ProductRule: "product rule" | "product",
    QuotientRule: "quotient rule" | "quotient",
    Expanding: "expanding" | "multiplying out",
    Logarithms: "logarithms" | "logarithmic differentiation" | "logs",
    ChainRule: "chain rule" | "chain",
    BothSides: "both sides" | "implicit differentiation",
    Partials: "partials" | "partial derivatives",
    Laws: "laws" | "limit laws",
    Factoring: "factoring" | "factorising" | "cancelling",
    Conjugate: "conjugate" | "rationalising" | "rationalizing",
    LeadingPower: "leading power" | "highest power",
    StandardLimit: "standard limit" | "standard limits",
    Squeeze: "squeeze" | "squeeze theorem" | "sandwich",
    Lhopital: "lhopital" | "lhopitals rule" | "lhospital" | "hopital",
    Derivative: "derivative",
    Series: "series" | "taylor series",
    Formula: "formula" | "quadratic formula",
    CompletingTheSquare: "completing the square",
    Substitution: "substitution",
    Elimination: "elimination",
    Bisection: "bisection" | "intermediate value theorem",
    Newton: "newton" | "newtons method",
    Secant: "secant" | "secant method",
    Iteration: "iteration" | "fixed point" | "fixed point iteration",
FirstDerivativeTest: "first derivative test",
    SecondDerivativeTest: "second derivative test",
    Lagrange: "lagrange" | "lagrange multipliers",
}

impl Method {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|(_, names)| names[0])
    }

    pub fn named(typed: &str) -> Option<Method> {
        let plain =
            typed.to_lowercase().replace(['\'', '’'], "").replace('ô', "o").replace('-', " ");
        NAMES
            .iter()
            .find(|(_, names)| names.contains(&plain.trim_start_matches("the ")))
            .map(|entry| entry.0)
    }
}

/// How a line is worked, and how else it could be.
#[derive(Clone, Debug, Default)]
pub struct Methods {
    pub wanted: Option<Method>,
    pub used: Option<Method>,
    pub others: Vec<Method>,
    /// The line's own question has chosen, so those inside it have no choice.
    pub is_chosen: bool,
}

//! The derivative rules as the rule book shows them.

use crate::algebra::rules::{Chapter, Rule};
use crate::kernel::expr::{Family, Func};

const fn rule(name: &'static str, formula: &'static str, example: &'static str) -> Rule {
    Rule::new(Chapter::Derivatives, name, formula, example)
}

pub static CONSTANT: Rule = rule("constant rule", "diff(c, x) = 0", "x^2 + 7");
pub static VARIABLE: Rule = rule("variable rule", "diff(x, x) = 1", "x + x^2");
pub static LINEAR: Rule =
    rule("derivative of a linear function", "diff(c*x + n, x) = c", "3*x + 7");
pub static SUM: Rule = rule("sum rule", "diff(u + v, x) = diff(u, x) + diff(v, x)", "x^2 + x");
pub static DIFFERENCE: Rule =
    rule("difference rule", "diff(u - v, x) = diff(u, x) - diff(v, x)", "x^2 - x");
pub static CONSTANT_FACTOR: Rule = rule("constant factor", "diff(c*u, x) = c*diff(u, x)", "3*x^2")
    .also_called(&["constant multiple rule"]);
pub static PRODUCT: Rule =
    rule("product rule", "diff(u*v, x) = diff(u, x)*v + u*diff(v, x)", "x*sin(x)");
pub static QUOTIENT: Rule =
    rule("quotient rule", "diff(u/v, x) = (diff(u, x)*v - u*diff(v, x))/v^2", "x/(x + 1)");
pub static POWER: Rule = rule("power rule", "diff(x^n, x) = n*x^(n - 1)", "x^5");
pub static AS_POWER: Rule = rule("rewrite as a power", "c/u^2 = c*u^(-2)", "5/x^3");
pub static EXPONENTIAL: Rule =
    rule("exponential rule", "diff(c^x, x) = c^x*ln(c), if c > 0", "2^x");
pub static LOGARITHMIC: Rule = rule(
    "logarithmic differentiation",
    "diff(u^v, x) = u^v*diff(v*ln(u), x), if u > 0",
    "x^sin(x)",
);
pub static LOGARITHM_LAWS: Rule = rule(
    "laws of logarithms",
    "ln(u*v^2) = ln(u) + 2*ln(v), if u > 0 and v > 0",
    "ln(sqrt(x)*(x + 1)^3)",
);
pub static CHAIN: Rule = rule("chain rule", "diff(sin(u), x) = cos(u)*diff(u, x)", "sin(x^2)");
pub static VARIABLE_BASE: Rule = rule(
    "logarithm with a variable base",
    "diff(log(u, v), x) = diff(v, x)/(v*ln(u)) - ln(v)*diff(u, x)/(u*ln(u)^2)",
    "log(x, 2)",
);
pub static PIECES: Rule = rule(
    "differentiate each piece",
    "diff(cases(u if x < 0, v otherwise), x) = cases(diff(u, x) if x < 0, diff(v, x) if x > 0)",
    "cases(x^2 if x < 0, 3*x otherwise)",
);
pub static UNKNOWN: Rule =
    rule("derivative of an unknown function", "diff(f(x), x) = f'(x)", ":unknown f; x*f(x)");
pub static LEIBNIZ: Rule = rule(
    "Leibniz rule",
    "diff(u*v, x, 2) = diff(u, x, 2)*v + 2*diff(u, x)*diff(v, x) + u*diff(v, x, 2)",
    ":set simplify basic; :diff x*e^x, x, 6",
);
pub static BOTH_SIDES: Rule = rule(
    "differentiate both sides",
    "diff(u, x) = diff(v, x) where u = v",
    ":implicit x^2 + y^2 = 25, y, x",
)
.also_called(&["implicit differentiation"]);
pub static BY_PARTIALS: Rule = rule(
    "implicit function rule",
    "dy/dx = -diff(F, x)/diff(F, y) where F = 0",
    ":implicit x^2 + y^2 = 25, y, x, by partials",
);
pub static USE_THE_EQUATION: Rule =
    rule("use the equation", "u + v*F = u where F = 0", ":implicit x^2 + y^2 = 25, y, x, 2");
pub static BY_CASES: Rule =
    rule("write by cases", "max(u, v) = cases(u if u >= v, v otherwise)", "max(x, abs(x))");
pub static AT_THE_EDGE: Rule = rule(
    "slope at an edge",
    "f'(a) = lim (f(a + h) - f(a))/h as h tends to 0",
    "cases(x^2 if x < 1, 2*x - 1 otherwise)",
);
pub static GIVEN_VALUES: Rule = rule(
    "use the given values",
    "f(a) = c where that is given",
    ":unknown f; f(2) = 5; :eval 3*f(x), x=2",
);
pub static POINT_SLOPE: Rule =
    rule("point-slope form", "y - f(a) = f'(a)*(x - a)", ":tangent x^2, x=1");
pub static TAYLOR: Rule = rule(
    "Taylor's formula",
    "P = f(a) + f'(a)*(x - a) + f''(a)*(x - a)^2/2 + ...",
    ":taylor ln(x), x=1, 3",
);
pub static INVERSE: Rule = rule(
    "inverse function rule",
    "g'(f(a)) = 1/f'(a) where g is the inverse of f",
    ":inverse x^3 + x, x=1",
);
pub static PARAMETRIC: Rule =
    rule("parametric differentiation", "dy/dx = (dy/dt)/(dx/dt)", ":parametric t^2, t^3, t");
pub static DIRECTIONAL: Rule = rule(
    "gradient times the unit vector",
    "D = (a*diff(f, x) + b*diff(f, y))/sqrt(a^2 + b^2)",
    ":directional x*y, x=2, y=1, (3, 4)",
);
pub static NEWTON: Rule =
    rule("Newton's method", "x is followed by x - f(x)/f'(x)", ":newton x^2 - 2, x=1");

pub static SUBSTITUTE: Rule = rule("substitute", "f(x) = f(a) where x = a", ":eval x^2, x=3");

/// One function of another that has a rule of its own. `slope` is the derivative of the two
/// together by the innermost argument, `u`.
pub struct Composition {
    pub outer: Func,
    pub inner: Func,
    pub slope: &'static str,
    pub rule: Rule,
}

pub static COMPOSITIONS: &[Composition] = &[Composition {
    outer: Func::Ln,
    inner: Func::Abs,
    slope: "1/u",
    rule: rule("logarithm of an absolute value", "diff(ln(abs(u)), u) = 1/u", "ln(abs(x))"),
}];

/// A function's own rule, from its row.
pub fn standard(func: Func) -> Rule {
    // A logarithm's derivative by its base has a rule of its own.
    let by = usize::from(func == Func::Log);
    let (name, slope, letter) = (func.name(), func.row().slopes[by], ["u", "v"][by]);
    let arguments = ["u", "v"][..func.arity()].join(", ");
    let values = [["x", "2"], ["2", "x"]][by][..func.arity()].join(", ");
    Rule {
        name: format!("derivative of {name}").into(),
        synonyms: &[],
        chapter: Chapter::Derivatives,
        formula: format!("diff({name}({arguments}), {letter}) = {slope}").into(),
        example: format!("cos(x)*{name}({values})").into(),
    }
}

pub fn rules() -> impl Iterator<Item = Rule> {
    let general = [
        &CONSTANT,
        &VARIABLE,
        &LINEAR,
        &SUM,
        &DIFFERENCE,
        &CONSTANT_FACTOR,
        &PRODUCT,
        &QUOTIENT,
        &POWER,
        &AS_POWER,
        &EXPONENTIAL,
        &LOGARITHMIC,
        &LOGARITHM_LAWS,
        &CHAIN,
        &VARIABLE_BASE,
        &PIECES,
        &UNKNOWN,
        &LEIBNIZ,
        &BOTH_SIDES,
        &BY_PARTIALS,
        &USE_THE_EQUATION,
        &SUBSTITUTE,
        &BY_CASES,
        &AT_THE_EDGE,
        &GIVEN_VALUES,
        &POINT_SLOPE,
        &TAYLOR,
        &INVERSE,
        &PARAMETRIC,
        &DIRECTIONAL,
        &NEWTON,
    ];
    let smooth = Func::ALL
        .iter()
        .copied()
        .filter(|func| ![Family::Piecewise, Family::Counting].contains(&func.row().family));
    let compositions = COMPOSITIONS.iter().map(|composition| &composition.rule);
    general.into_iter().chain(compositions).cloned().chain(smooth.map(standard))
}

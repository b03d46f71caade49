//! The function table. A new function is one more row here.

use super::function::Row;
use super::{Course, Family, Parity, Requirement};
use crate::kernel::number::Interval;
use crate::kernel::number::Relation::{Above, AtLeast, Equal, NotEqual};

const POSITIVE: &[Requirement] = &[Requirement("u", Above)];
const NONZERO: &[Requirement] = &[Requirement("u", NotEqual)];
const COSINE_NONZERO: &[Requirement] = &[Requirement("cos(u)", NotEqual)];
const SINE_NONZERO: &[Requirement] = &[Requirement("sin(u)", NotEqual)];
const WITHIN_UNIT: &[Requirement] = &[Requirement("u + 1", AtLeast), Requirement("1 - u", AtLeast)];
const OUTSIDE_UNIT: &[Requirement] = &[Requirement("u^2 - 1", AtLeast)];
const UP_TO_ONE: Interval = Interval::between(0.0, 1.0).without_zero();
// Ranges only have to enclose the values, so pi is rounded up.
const RIGHT_ANGLES: Interval = Interval::between(-1.58, 1.58);
const HALF_TURN: Interval = Interval::between(0.0, 3.15);

macro_rules! functions {
    ($($func:ident { $($field:ident: $value:expr,)* })*) => {
        /// A built-in function. The order here is the order of factors in an answer.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Func {
            $($func,)*
        }

        impl Func {
            pub const ALL: &[Func] = &[$(Func::$func,)*];

            pub fn row(self) -> &'static Row<Func> { static ROWS: &[Row<Func>] = &[$(Row { $($field: $value,)* ..Row::USUAL },)*];
                &ROWS[self as usize]
            }
        }
    };
}

functions! {
    Sin {
        names: &["sin"],
        slopes: &["cos(u)"],
        evaluate: |u, _| u.sin(),
        range: Interval::UNIT,
        parity: Parity::Odd,
        family: Family::Circular,
        values: &[
            ("0", "0"),
            ("pi/12", "(sqrt(6) - sqrt(2))/4"),
            ("pi/6", "1/2"),
            ("pi/4", "sqrt(2)/2"),
            ("pi/3", "sqrt(3)/2"),
            ("5*pi/12", "(sqrt(6) + sqrt(2))/4"),
            ("pi/2", "1"),
        ],
        inverse: Some(Func::Asin),
        latex: Some("sin"),
        python: Some("sin"),
        rust: Some("sin"),
    }
    Cos {
        names: &["cos"],
        slopes: &["-sin(u)"],
        evaluate: |u, _| u.cos(),
        definition: Some("sin(u + pi/2)"),
        range: Interval::UNIT,
        parity: Parity::Even,
        family: Family::Circular,
        inverse: Some(Func::Acos),
        latex: Some("cos"),
        python: Some("cos"),
        rust: Some("cos"),
    }
    Sec {
        names: &["sec"],
        slopes: &["sec(u)*tan(u)"],
        evaluate: |u, _| 1.0 / u.cos(),
        definition: Some("1/cos(u)"),
        requires: COSINE_NONZERO,
        needs: "an angle whose cosine is not 0",
        range: Interval::NONZERO,
        parity: Parity::Even,
        family: Family::Circular,
        inverse: Some(Func::Asec),
        latex: Some("sec"),
    }
    Csc {
        names: &["csc"],
        slopes: &["-csc(u)*cot(u)"],
        evaluate: |u, _| 1.0 / u.sin(),
        definition: Some("1/sin(u)"),
        requires: SINE_NONZERO,
        needs: "an angle whose sine is not 0",
        range: Interval::NONZERO,
        parity: Parity::Odd,
        family: Family::Circular,
        inverse: Some(Func::Acsc),
        latex: Some("csc"),
    }
    Tan {
        names: &["tan"],
        slopes: &["sec(u)^2"],
        evaluate: |u, _| u.tan(),
        definition: Some("sin(u)/cos(u)"),
        requires: COSINE_NONZERO,
        needs: "an angle whose cosine is not 0",
        parity: Parity::Odd,
        family: Family::Circular,
        values: &[("pi/12", "2 - sqrt(3)"), ("5*pi/12", "2 + sqrt(3)")],
        inverse: Some(Func::Atan),
        latex: Some("tan"),
        python: Some("tan"),
        rust: Some("tan"),
    }
    Cot {
        names: &["cot"],
        slopes: &["-csc(u)^2"],
        evaluate: |u, _| 1.0 / u.tan(),
        definition: Some("cos(u)/sin(u)"),
        requires: SINE_NONZERO,
        needs: "an angle whose sine is not 0",
        parity: Parity::Odd,
        family: Family::Circular,
        inverse: Some(Func::Acot),
        latex: Some("cot"),
    }
    Sinh {
        names: &["sinh"],
        slopes: &["cosh(u)"],
        evaluate: |u, _| u.sinh(),
        definition: Some("(e^u - e^(-u))/2"),
        course: Course::Rises,
        parity: Parity::Odd,
        family: Family::Hyperbolic,
        values: &[("0", "0")],
        inverse: Some(Func::Asinh),
        latex: Some("sinh"),
        python: Some("sinh"),
        rust: Some("sinh"),
    }
    Cosh {
        names: &["cosh"],
        slopes: &["sinh(u)"],
        evaluate: |u, _| u.cosh(),
        definition: Some("(e^u + e^(-u))/2"),
        range: Interval::from(1.0),
        parity: Parity::Even,
        family: Family::Hyperbolic,
        values: &[("0", "1")],
        inverse: Some(Func::Acosh),
        latex: Some("cosh"),
        python: Some("cosh"),
        rust: Some("cosh"),
    }
    Sech {
        names: &["sech"],
        slopes: &["-sech(u)*tanh(u)"],
        evaluate: |u, _| 1.0 / u.cosh(),
        definition: Some("1/cosh(u)"),
        range: UP_TO_ONE,
        parity: Parity::Even,
        family: Family::Hyperbolic,
        inverse: Some(Func::Asech),
    }
    Csch {
        names: &["csch"],
        slopes: &["-csch(u)*coth(u)"],
        evaluate: |u, _| 1.0 / u.sinh(),
        definition: Some("1/sinh(u)"),
        requires: NONZERO,
        needs: "an argument other than 0",
        range: Interval::NONZERO,
        parity: Parity::Odd,
        family: Family::Hyperbolic,
        inverse: Some(Func::Acsch),
    }
    Tanh {
        names: &["tanh"],
        slopes: &["sech(u)^2"],
        evaluate: |u, _| u.tanh(),
        definition: Some("sinh(u)/cosh(u)"),
        range: Interval::UNIT,
        course: Course::Rises,
        parity: Parity::Odd,
        family: Family::Hyperbolic,
        inverse: Some(Func::Atanh),
        latex: Some("tanh"),
        python: Some("tanh"),
        rust: Some("tanh"),
    }
    Coth {
        names: &["coth"],
        slopes: &["-csch(u)^2"],
        evaluate: |u, _| 1.0 / u.tanh(),
        definition: Some("cosh(u)/sinh(u)"),
        requires: NONZERO,
        needs: "an argument other than 0",
        range: Interval::NONZERO,
        parity: Parity::Odd,
        family: Family::Hyperbolic,
        inverse: Some(Func::Acoth),
        latex: Some("coth"),
    }
    Asin {
        names: &["asin", "arcsin"],
        slopes: &["1/sqrt(1 - u^2)"],
        evaluate: |u, _| u.asin(),
        definition: Some("2*atan(u/(1 + sqrt(1 - u^2)))"),
        requires: WITHIN_UNIT,
        needs: "an argument from -1 to 1",
        range: RIGHT_ANGLES,
        course: Course::Rises,
        parity: Parity::Odd,
        values: &[
            ("0", "0"),
            ("1/2", "pi/6"),
            ("sqrt(2)/2", "pi/4"),
            ("sqrt(3)/2", "pi/3"),
            ("1", "pi/2"),
        ],
        latex: Some("arcsin"),
        python: Some("asin"),
        rust: Some("asin"),
    }
    Acos {
        names: &["acos", "arccos"],
        slopes: &["-1/sqrt(1 - u^2)"],
        evaluate: |u, _| u.acos(),
        course: Course::Falls,
        definition: Some("pi/2 - asin(u)"),
        requires: WITHIN_UNIT,
        needs: "an argument from -1 to 1",
        range: HALF_TURN,
        latex: Some("arccos"),
        python: Some("acos"),
        rust: Some("acos"),
    }
    Atan {
        names: &["atan", "arctan"],
        slopes: &["1/(1 + u^2)"],
        evaluate: |u, _| u.atan(),
        range: RIGHT_ANGLES,
        course: Course::Rises,
        parity: Parity::Odd,
        values: &[
            ("0", "0"),
            ("2 - sqrt(3)", "pi/12"),
            ("sqrt(3)/3", "pi/6"),
            ("1", "pi/4"),
            ("sqrt(3)", "pi/3"),
            ("2 + sqrt(3)", "5*pi/12"),
        ],
        latex: Some("arctan"),
        python: Some("atan"),
        rust: Some("atan"),
    }
    Acot {
        names: &["acot", "arccot"],
        slopes: &["-1/(1 + u^2)"],
        evaluate: |u, _| 1f64.atan2(u),
        course: Course::Falls,
        definition: Some("pi/2 - atan(u)"),
        range: HALF_TURN.without_zero(),
    }
    Asec {
        names: &["asec", "arcsec"],
        slopes: &["1/(abs(u)*sqrt(u^2 - 1))"],
        evaluate: |u, _| u.recip().acos(),
        definition: Some("acos(1/u)"),
        requires: OUTSIDE_UNIT,
        needs: "an argument that is at least 1 or at most -1",
        range: HALF_TURN,
    }
    Acsc {
        names: &["acsc", "arccsc"],
        slopes: &["-1/(abs(u)*sqrt(u^2 - 1))"],
        evaluate: |u, _| u.recip().asin(),
        definition: Some("asin(1/u)"),
        requires: OUTSIDE_UNIT,
        needs: "an argument that is at least 1 or at most -1",
        range: RIGHT_ANGLES.without_zero(),
        parity: Parity::Odd,
    }
    Asinh {
        names: &["asinh", "arcsinh", "arsinh"],
        slopes: &["1/sqrt(u^2 + 1)"],
        evaluate: |u, _| libm::asinh(u),
        definition: Some("ln(u + sqrt(u^2 + 1))"),
        course: Course::Rises,
        parity: Parity::Odd,
        python: Some("asinh"),
        rust: Some("asinh"),
    }
    Acosh {
        names: &["acosh", "arccosh", "arcosh"],
        slopes: &["1/sqrt(u^2 - 1)"],
        evaluate: |u, _| libm::acosh(u),
        definition: Some("ln(u + sqrt(u^2 - 1))"),
        requires: &[Requirement("u - 1", AtLeast)],
        needs: "an argument of at least 1",
        range: Interval::NON_NEGATIVE,
        course: Course::Rises,
        python: Some("acosh"),
        rust: Some("acosh"),
    }
    Atanh {
        names: &["atanh", "arctanh", "artanh"],
        slopes: &["1/(1 - u^2)"],
        evaluate: |u, _| libm::atanh(u),
        definition: Some("ln((1 + u)/(1 - u))/2"),
        requires: &[Requirement("u + 1", Above), Requirement("1 - u", Above)],
        needs: "an argument strictly between -1 and 1",
        course: Course::Rises,
        parity: Parity::Odd,
        python: Some("atanh"),
        rust: Some("atanh"),
    }
    Acoth {
        names: &["acoth", "arccoth", "arcoth"],
        slopes: &["1/(1 - u^2)"],
        evaluate: |u, _| libm::atanh(u.recip()),
        definition: Some("atanh(1/u)"),
        requires: &[Requirement("u^2 - 1", Above)],
        needs: "an argument above 1 or below -1",
        range: Interval::NONZERO,
        parity: Parity::Odd,
    }
    Asech {
        names: &["asech", "arcsech", "arsech"],
        slopes: &["-1/(u*sqrt(1 - u^2))"],
        evaluate: |u, _| u.recip().acosh(),
        course: Course::Falls,
        definition: Some("acosh(1/u)"),
        requires: &[Requirement("u", Above), Requirement("1 - u", AtLeast)],
        needs: "an argument above 0 and at most 1",
        range: Interval::NON_NEGATIVE,
    }
    Acsch {
        names: &["acsch", "arccsch", "arcsch"],
        slopes: &["-1/(abs(u)*sqrt(u^2 + 1))"],
        evaluate: |u, _| libm::asinh(u.recip()),
        definition: Some("asinh(1/u)"),
        requires: NONZERO,
        needs: "an argument other than 0",
        range: Interval::NONZERO,
        parity: Parity::Odd,
    }
    Ln {
        names: &["ln"],
        slopes: &["1/u"],
        evaluate: |u, _| u.ln(),
        requires: POSITIVE,
        needs: "a positive argument",
        course: Course::Rises,
        family: Family::Logarithm,
        values: &[("1", "0"), ("e", "1")],
        inverse: Some(Func::Exp),
        latex: Some("ln"),
        python: Some("log"),
        rust: Some("ln"),
    }
    Log {
        names: &["log"],
        slopes: &["-ln(v)/(u*ln(u)^2)", "1/(v*ln(u))"],
        evaluate: |u, v| v.ln() / u.ln(),
        definition: Some("ln(v)/ln(u)"),
        requires: &[Requirement("u", Above), Requirement("u - 1", NotEqual), Requirement("v", Above)],
        needs: "a positive base other than 1 and a positive argument",
        family: Family::Logarithm,
    }
    Log2 {
        names: &["log2"],
        slopes: &["1/(u*ln(2))"],
        evaluate: |u, _| u.log2(),
        definition: Some("log(2, u)"),
        requires: POSITIVE,
        needs: "a positive argument",
        course: Course::Rises,
        family: Family::Logarithm,
        latex: Some("log_{2}"),
        python: Some("log2"),
        rust: Some("log2"),
    }
    Log10 {
        names: &["log10"],
        slopes: &["1/(u*ln(10))"],
        evaluate: |u, _| u.log10(),
        definition: Some("log(10, u)"),
        requires: POSITIVE,
        needs: "a positive argument",
        course: Course::Rises,
        family: Family::Logarithm,
        latex: Some("log_{10}"),
        python: Some("log10"),
        rust: Some("log10"),
    }
    Exp {
        names: &["exp"],
        slopes: &["exp(u)"],
        evaluate: |u, _| u.exp(),
        definition: Some("e^u"),
        range: Interval::POSITIVE,
        course: Course::Rises,
        family: Family::Power,
        inverse: Some(Func::Ln),
        latex: Some("exp"),
        python: Some("exp"),
        rust: Some("exp"),
    }
    Sqrt {
        names: &["sqrt"],
        slopes: &["1/(2*sqrt(u))"],
        evaluate: |u, _| u.sqrt(),
        definition: Some("u^(1/2)"),
        requires: &[Requirement("u", AtLeast)],
        needs: "an argument that is not negative",
        range: Interval::NON_NEGATIVE,
        course: Course::Rises,
        family: Family::Power,
        python: Some("sqrt"),
        rust: Some("sqrt"),
    }
    Cbrt {
        names: &["cbrt"],
        slopes: &["1/(3*cbrt(u)^2)"],
        evaluate: |u, _| u.cbrt(),
        breaks_at: Some("u"),
        definition: Some("u^(1/3)"),
        course: Course::Rises,
        parity: Parity::Odd,
        family: Family::Power,
        rust: Some("cbrt"),
    }
    Abs {
        names: &["abs"],
        slopes: &["sign(u)"],
        evaluate: |u, _| u.abs(),
        definition: Some("cases(u if u >= 0, -u otherwise)"),
        breaks_at: Some("u"),
        range: Interval::NON_NEGATIVE,
        parity: Parity::Even,
        family: Family::Magnitude,
        python: Some("fabs"),
        rust: Some("abs"),
    }
    Sign {
        names: &["sign"],
        slopes: &["0"],
        evaluate: |u, _| if u == 0.0 { 0.0 } else { u.signum() },
        definition: Some("cases(1 if u > 0, -1 if u < 0, 0 otherwise)"),
        breaks_at: Some("u"),
        jumps: true,
        range: Interval::UNIT,
        parity: Parity::Odd,
        family: Family::Magnitude,
    }
    Atan2 {
        names: &["atan2"],
        slopes: &["v/(u^2 + v^2)", "-u/(u^2 + v^2)"],
        evaluate: |u, v| (u + 0.0).atan2(v),
        definition: Some(
            "cases(atan(u/v) if v > abs(u), pi/2 - atan(v/u) if u > 0, \
             -pi/2 - atan(v/u) if u < 0, pi otherwise)",
        ),
        requires: &[Requirement("u^2 + v^2", Above)],
        breaks_at: Some("abs(u) + abs(v) + v"),
        jumps: true,
        needs: "a point other than (0, 0)",
        range: Interval::between(-3.15, 3.15),
        python: Some("atan2"),
        rust: Some("atan2"),
    }
    Erf {
        names: &["erf"],
        slopes: &["2*e^(-u^2)/sqrt(pi)"],
        evaluate: |u, _| libm::erf(u),
        range: Interval::UNIT,
        course: Course::Rises,
        parity: Parity::Odd,
        values: &[("0", "0")],
        python: Some("erf"),
    }
    Sigmoid {
        names: &["sigmoid"],
        slopes: &["sigmoid(u)*(1 - sigmoid(u))"],
        evaluate: |u, _| 1.0 / (1.0 + (-u).exp()),
        definition: Some("1/(1 + e^(-u))"),
        range: UP_TO_ONE,
        course: Course::Rises,
    }
    Min {
        names: &["min"],
        slopes: &["cases(1 if u < v, 0 if u > v)", "cases(0 if u < v, 1 if u > v)"],
        evaluate: f64::min,
        definition: Some("cases(u if u <= v, v otherwise)"),
        breaks_at: Some("u - v"),
        family: Family::Piecewise,
        is_reserved: false,
        latex: Some("min"),
        rust: Some("min"),
    }
    Max {
        names: &["max"],
        slopes: &["cases(1 if u > v, 0 if u < v)", "cases(0 if u > v, 1 if u < v)"],
        evaluate: f64::max,
        definition: Some("cases(u if u >= v, v otherwise)"),
        breaks_at: Some("u - v"),
        family: Family::Piecewise,
        is_reserved: false,
        latex: Some("max"),
        rust: Some("max"),
    }
    Relu {
        names: &["relu"],
        slopes: &["cases(1 if u > 0, 0 if u < 0)"],
        evaluate: |u, _| u.max(0.0),
        definition: Some("cases(u if u > 0, 0 otherwise)"),
        breaks_at: Some("u"),
        range: Interval::NON_NEGATIVE,
        family: Family::Piecewise,
        is_reserved: false,
    }
    Softplus {
        names: &["softplus"],
        slopes: &["sigmoid(u)"],
        evaluate: |u, _| u.max(0.0) + (-u.abs()).exp().ln_1p(),
        definition: Some("ln(1 + e^u)"),
        range: Interval::POSITIVE,
        course: Course::Rises,
        is_reserved: false,
    }
    Floor {
        names: &["floor"],
        slopes: &["0"],
        evaluate: |u, _| u.floor(),
        breaks_at: Some("sin(pi*u)"),
        jumps: true,
        family: Family::Steps,
        is_reserved: false,
        python: Some("floor"),
        rust: Some("floor"),
    }
    Ceil {
        names: &["ceil", "ceiling"],
        slopes: &["0"],
        evaluate: |u, _| u.ceil(),
        definition: Some("-floor(-u)"),
        breaks_at: Some("sin(pi*u)"),
        jumps: true,
        family: Family::Steps,
        is_reserved: false,
        python: Some("ceil"),
        rust: Some("ceil"),
    }
    Factorial {
        names: &["factorial"],
        slopes: &["0"],
        evaluate: |u, _| libm::tgamma(u + 1.0),
        requires: &[Requirement("u", AtLeast), Requirement("u - floor(u)", Equal)],
        needs: "a whole number that is not negative",
        range: Interval::POSITIVE,
        family: Family::Counting,
        is_reserved: false,
    }
    Binomial {
        names: &["binomial"],
        slopes: &["0", "0"],
        evaluate: |u, v| (0..v.min(1e4) as u32).map(f64::from).map(|k| (u - k) / (k + 1.0)).product(),
        requires: &[Requirement("v", AtLeast), Requirement("v - floor(v)", Equal)],
        needs: "a second argument that is whole and not negative",
        family: Family::Counting,
        is_reserved: false,
    }
}

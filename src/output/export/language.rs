//! What each language calls a function, and the helpers for those that it lacks or gets wrong.

use crate::kernel::expr::Func;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Python,
    NumPy,
    Rust,
}

/// Library functions that gradus has no use for itself. They travel as unknown functions.
pub const EXPM1: &str = "expm1";
pub const LOG1P: &str = "log1p";
pub const ERFC: &str = "erfc";
pub const HYPOT: &str = "hypot";
pub const LOGADDEXP: &str = "logaddexp";
/// An exponential whose argument is known to be small, so that it needs no guard.
pub const SMALL_EXP: &str = "small_exp";

/// A function that is written out before the one that uses it.
pub struct Helper {
    pub name: &'static str,
    pub code: &'static str,
}

const fn helper(name: &'static str, code: &'static str) -> Helper {
    Helper { name, code }
}

/// Python raises an error where other languages go on with infinity.
static PYTHON: &[Helper] = &[
    helper("sign", "def sign(x):\n    return math.copysign(1.0, x) if x else 0.0\n"),
    helper("exp", "def exp(x):\n    return math.inf if x > 709.782712893384 else math.exp(x)\n"),
    helper(
        EXPM1,
        "def expm1(x):\n    return math.inf if x > 709.782712893384 else math.expm1(x)\n",
    ),
    helper("sinh", "def sinh(x):\n    return x * math.inf if abs(x) > 710.475 else math.sinh(x)\n"),
    helper("divide", "def divide(x, y):\n    return x / y if y else math.nan\n"),
    helper("lenient_log", "def lenient_log(x):\n    return math.log(x) if x > 0 else math.nan\n"),
    helper(
        "lenient_sqrt",
        "def lenient_sqrt(x):\n    return math.sqrt(x) if x >= 0 else math.nan\n",
    ),
    helper("cosh", "def cosh(x):\n    return math.inf if abs(x) > 710.475 else math.cosh(x)\n"),
    helper(
        "power",
        "def power(x, y):
    try:
        return math.pow(x, y)
    except OverflowError:
        return -math.inf if x < 0 and y % 2 else math.inf
    except ValueError:
        return math.nan
",
    ),
    helper(
        LOGADDEXP,
        "def logaddexp(x, y):\n    return max(x, y) + math.log1p(math.exp(-abs(x - y)))\n",
    ),
];

static NUMPY: &[Helper] = &[
    helper("erf", "erf = np.vectorize(math.erf, otypes=[float])\n"),
    helper(ERFC, "erfc = np.vectorize(math.erfc, otypes=[float])\n"),
];

/// Rust's own inverse hyperbolic functions lose digits near the ends of their domains.
static RUST: &[Helper] = &[
    helper("sign", "fn sign(x: f64) -> f64 {\n    if x == 0.0 { 0.0 } else { x.signum() }\n}\n"),
    helper(
        "erf",
        "fn erf(x: f64) -> f64 {
    if x.abs() > 6.0 {
        return x.signum();
    }
    let (mut term, mut sum) = (x, x);
    for n in 1..200 {
        term *= 2.0 * x * x / f64::from(2 * n + 1);
        sum += term;
    }
    sum * (-x * x).exp() * std::f64::consts::FRAC_2_SQRT_PI
}
",
    ),
    helper(
        ERFC,
        "fn erfc(x: f64) -> f64 {
    if x < 2.0 {
        return 1.0 - erf(x);
    }
    let fraction = (1..200).rev().fold(x, |rest, n| x + f64::from(n) / 2.0 / rest);
    (-x * x).exp() / fraction * std::f64::consts::FRAC_2_SQRT_PI / 2.0
}
",
    ),
    helper(
        LOGADDEXP,
        "fn logaddexp(x: f64, y: f64) -> f64 {\n    x.max(y) + (-(x - y).abs()).exp().ln_1p()\n}\n",
    ),
    helper(
        "atanh",
        "fn atanh(x: f64) -> f64 {
    (0.5 * (2.0 * x.abs() / (1.0 - x.abs())).ln_1p()).copysign(x)
}
",
    ),
    helper(
        "asinh",
        "fn asinh(x: f64) -> f64 {
    let size = x.abs();
    if size > 1e150 {
        return (size.ln() + std::f64::consts::LN_2).copysign(x);
    }
    (size + size * size / (1.0 + size.hypot(1.0))).ln_1p().copysign(x)
}
",
    ),
    helper(
        "acosh",
        "fn acosh(x: f64) -> f64 {
    if x > 1e150 {
        return x.ln() + std::f64::consts::LN_2;
    }
    (x - 1.0 + (x - 1.0).sqrt() * (x + 1.0).sqrt()).ln_1p()
}
",
    ),
];

impl Language {
    pub fn helpers(self) -> &'static [Helper] {
        match self {
            Language::Python => PYTHON,
            Language::NumPy => NUMPY,
            Language::Rust => RUST,
        }
    }

    /// A function's name in Python's `math`, or in gradus, if this language can call it.
    pub fn native(self, func: Func) -> Option<&'static str> {
        let row = func.row();
        match self {
            _ if matches!(func, Func::Min | Func::Max | Func::Sign | Func::Erf) => {
                Some(func.name())
            }
            Language::Rust => row.rust,
            _ => row.python,
        }
    }

    /// How a call of such a function starts.
    pub fn spelled(self, name: &str) -> String {
        match (self, name) {
            _ if self.helpers().iter().any(|helper| helper.name == name) => name.to_owned(),
            (Language::Python, SMALL_EXP) => "math.exp".to_owned(),
            (_, SMALL_EXP) => self.spelled("exp"),
            (Language::Python, "min" | "max" | "abs") => name.to_owned(),
            (Language::Python, _) => format!("math.{name}"),
            (Language::NumPy, "min" | "max") => format!("np.{name}imum"),
            (Language::NumPy, "asin" | "acos" | "atan" | "atan2" | "asinh" | "acosh" | "atanh") => {
                format!("np.arc{}", &name[1..])
            }
            (Language::NumPy, _) => format!("np.{name}"),
            (Language::Rust, EXPM1) => "f64::exp_m1".to_owned(),
            (Language::Rust, LOG1P) => "f64::ln_1p".to_owned(),
            (Language::Rust, "power") => "f64::powf".to_owned(),
            (Language::Rust, _) => format!("f64::{name}"),
        }
    }

    /// A constant, by its names in Python and in Rust.
    pub fn constant(self, python: &str, rust: &str) -> String {
        match self {
            Language::Python => format!("math.{python}"),
            Language::NumPy => format!("np.{python}"),
            Language::Rust => rust.to_owned(),
        }
    }
}

//! Identities that are their own patterns. The left side is one term, or two that may share any
//! factor; the right side must have a value wherever the left has one.

use crate::expr::Func::{Log, Log2, Log10};
use crate::rewrite::Chapter::{self, Logarithms, Roots, Trigonometry};
use crate::rewrite::Condition::Familiar;
use crate::rewrite::Rule;
use crate::rewrite::rule::How;

/// The example of an identity is its own left side.
const fn identity(chapter: Chapter, name: &'static str, formula: &'static str) -> Rule {
    Rule { how: How::Identity, ..Rule::new(chapter, name, formula, "").widening() }
}

const fn trig(name: &'static str, formula: &'static str) -> Rule {
    identity(Trigonometry, name, formula)
}

const fn inverse(formula: &'static str) -> Rule {
    trig("function of an inverse function", formula)
}

const PYTHAGORAS: &str = "Pythagorean identity";
const DOUBLE_ANGLE: &str = "double angle";
const ANGLE_SUM: &str = "angle sum";
const SIGN_AND_ABS: &str = "sign and absolute value";

#[rustfmt::skip]
pub static IDENTITIES: &[Rule] = &[
    trig(PYTHAGORAS, "sin(u)^2 + cos(u)^2 = 1"),
    trig(PYTHAGORAS, "1 - sin(u)^2 = cos(u)^2"),
    trig(PYTHAGORAS, "1 - cos(u)^2 = sin(u)^2"),
    trig(PYTHAGORAS, "tan(u)^2 + 1 = sec(u)^2"),
    trig(PYTHAGORAS, "cot(u)^2 + 1 = csc(u)^2"),
    trig(PYTHAGORAS, "cosh(u)^2 - sinh(u)^2 = 1"),
    trig(DOUBLE_ANGLE, "sin(u)*cos(u) = sin(2*u)/2"),
    trig(DOUBLE_ANGLE, "sec(u)*csc(u) = 2*csc(2*u)"),
    trig(DOUBLE_ANGLE, "cos(u)^2 - sin(u)^2 = cos(2*u)"),
    trig(DOUBLE_ANGLE, "2*cos(u)^2 - 1 = cos(2*u)"),
    trig(DOUBLE_ANGLE, "1 - 2*sin(u)^2 = cos(2*u)"),
    trig(DOUBLE_ANGLE, "1 - cos(u) = 2*sin(u/2)^2"),
    trig(DOUBLE_ANGLE, "1 + cos(u) = 2*cos(u/2)^2"),
    trig(DOUBLE_ANGLE, "sinh(u)*cosh(u) = sinh(2*u)/2"),
    trig(DOUBLE_ANGLE, "cosh(u)^2 + sinh(u)^2 = cosh(2*u)"),
    trig(DOUBLE_ANGLE, "2*cosh(u)^2 - 1 = cosh(2*u)"),
    trig(DOUBLE_ANGLE, "2*sinh(u)^2 + 1 = cosh(2*u)"),
    trig(ANGLE_SUM, "sin(u)*cos(v) + cos(u)*sin(v) = sin(u + v)"),
    trig(ANGLE_SUM, "sin(u)*cos(v) - cos(u)*sin(v) = sin(u - v)"),
    trig(ANGLE_SUM, "cos(u)*cos(v) - sin(u)*sin(v) = cos(u + v)"),
    trig(ANGLE_SUM, "cos(u)*cos(v) + sin(u)*sin(v) = cos(u - v)"),
    trig(ANGLE_SUM, "sinh(u)*cosh(v) + cosh(u)*sinh(v) = sinh(u + v)"),
    trig(ANGLE_SUM, "sinh(u)*cosh(v) - cosh(u)*sinh(v) = sinh(u - v)"),
    trig(ANGLE_SUM, "cosh(u)*cosh(v) + sinh(u)*sinh(v) = cosh(u + v)"),
    trig(ANGLE_SUM, "cosh(u)*cosh(v) - sinh(u)*sinh(v) = cosh(u - v)"),
    inverse("sin(asin(u)) = u"),
    inverse("cos(acos(u)) = u"),
    inverse("tan(atan(u)) = u"),
    inverse("cot(acot(u)) = u"),
    inverse("sec(asec(u)) = u"),
    inverse("csc(acsc(u)) = u"),
    inverse("cos(asin(u)) = sqrt(1 - u^2)"),
    inverse("sin(acos(u)) = sqrt(1 - u^2)"),
    inverse("tan(asin(u)) = u/sqrt(1 - u^2)"),
    inverse("tan(acos(u)) = sqrt(1 - u^2)/u"),
    inverse("sec(asin(u)) = 1/sqrt(1 - u^2)"),
    inverse("sec(acos(u)) = 1/u"),
    inverse("sin(atan(u)) = u/sqrt(u^2 + 1)"),
    inverse("cos(atan(u)) = 1/sqrt(u^2 + 1)"),
    inverse("sec(atan(u)) = sqrt(u^2 + 1)"),
    inverse("csc(acot(u)) = sqrt(u^2 + 1)"),
    inverse("sinh(asinh(u)) = u"),
    inverse("cosh(acosh(u)) = u"),
    inverse("tanh(atanh(u)) = u"),
    inverse("cosh(asinh(u)) = sqrt(u^2 + 1)"),
    inverse("sinh(acosh(u)) = sqrt(u^2 - 1)"),
    inverse("asinh(sinh(u)) = u"),
    inverse("atanh(tanh(u)) = u"),
    inverse("acosh(cosh(u)) = abs(u)"),
    trig("complementary angles", "asin(u) + acos(u) = pi/2"),
    trig("complementary angles", "atan(u) + acot(u) = pi/2"),
    identity(Roots, SIGN_AND_ABS, "sign(u)*abs(u) = u"),
    identity(Roots, SIGN_AND_ABS, "u*sign(u) = abs(u)"),
    identity(Roots, SIGN_AND_ABS, "sign(u)/abs(u) = 1/u"),
    identity(Roots, SIGN_AND_ABS, "u/abs(u) = sign(u)"),
    identity(Roots, SIGN_AND_ABS, "abs(u)/u = sign(u)"),
    identity(Roots, SIGN_AND_ABS, "u^2/abs(u) = abs(u)"),
    identity(Logarithms, "sum of exponentials", "cosh(u) + sinh(u) = e^u"),
    identity(Logarithms, "sum of exponentials", "cosh(u) - sinh(u) = e^(-u)"),
    identity(Logarithms, "logarithm of its own base", "log(u, u) = 1"),
    identity(Logarithms, "logarithm of its own base", "log(u, u^v) = v"),
    identity(Logarithms, "logarithm of its own base", "log2(2^u) = u"),
    identity(Logarithms, "logarithm of its own base", "log10(10^u) = u"),
    identity(Logarithms, "power of a logarithm's base", "u^log(u, v) = v"),
    identity(Logarithms, "power of a logarithm's base", "2^log2(u) = u"),
    identity(Logarithms, "power of a logarithm's base", "10^log10(u) = u"),
    identity(Logarithms, "quotient of logarithms", "ln(v)/ln(u) = log(u, v)").when(Familiar(&[Log, Log2, Log10])),
];

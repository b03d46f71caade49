//! The rules of tidying, which are all of `simplify = basic`.

use crate::rewrite::Chapter::{Arithmetic, Logarithms, Roots, Trigonometry};
use crate::rewrite::Rule;

/// Bookkeeping: it is folded into the step that made it needed.
pub static ARITHMETIC: Rule =
    Rule::new(Arithmetic, "arithmetic", "2*u*3 + 0*v = 6*u", ":simplify 2*x*3 + 0");
pub static REORDER: Rule = Rule::new(Arithmetic, "reorder", "1 + v*u = u*v + 1", ":simplify 1 + x");
pub static REMOVE_BRACKETS: Rule =
    Rule::new(Arithmetic, "remove brackets", "-(u - v) = v - u", ":simplify 2 - (x - y)");
pub static LIKE_TERMS: Rule =
    Rule::new(Arithmetic, "collect like terms", "2*u + 3*u = 5*u", ":simplify 2*x + 3*x")
        .widening();
pub static LIKE_POWERS: Rule =
    Rule::new(Arithmetic, "product of powers", "u^2*u^3 = u^5", ":simplify x^2*x^3").widening();
pub static CANCEL: Rule =
    Rule::new(Arithmetic, "cancel", "u*v/u = v", ":simplify x*y/x").widening();
pub static POWER_OF_POWER: Rule =
    Rule::new(Arithmetic, "power of a power", "(u^2)^3 = u^6", ":simplify sqrt(x)^2").widening();
pub static POWER_OF_PRODUCT: Rule =
    Rule::new(Arithmetic, "power of a product", "(u*v)^2 = u^2*v^2", ":simplify (2*x)^2");
pub static ROOT_OF_SQUARE: Rule =
    Rule::new(Roots, "root of an even power", "sqrt(u^2) = abs(u)", ":simplify sqrt(x^2)");
pub static EVEN_POWER_OF_ABS: Rule =
    Rule::new(Roots, "even power of an absolute value", "abs(u)^2 = u^2", ":simplify abs(x)^2");
pub static SURD: Rule =
    Rule::new(Roots, "simplify the surd", "sqrt(12) = 2*sqrt(3)", ":simplify sqrt(12)");
pub static EXACT_VALUE: Rule =
    Rule::new(Trigonometry, "exact value", "sin(pi/6) = 1/2", ":simplify cos(pi/3)");
pub static PARITY: Rule =
    Rule::new(Trigonometry, "odd or even function", "sin(-u) = -sin(u)", ":simplify cos(-x)");
pub static UNDO_EXPONENTIAL: Rule =
    Rule::new(Logarithms, "exp and ln are inverses", "e^ln(u) = u", ":simplify ln(e^x)").widening();

pub static ALL: &[&Rule] = &[
    &ARITHMETIC,
    &REORDER,
    &REMOVE_BRACKETS,
    &LIKE_TERMS,
    &LIKE_POWERS,
    &CANCEL,
    &POWER_OF_POWER,
    &POWER_OF_PRODUCT,
    &ROOT_OF_SQUARE,
    &EVEN_POWER_OF_ABS,
    &SURD,
    &EXACT_VALUE,
    &PARITY,
    &UNDO_EXPONENTIAL,
];

//! Random expressions over every function.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

#[rustfmt::skip]
pub const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch",
    "asin", "acos", "atan", "acot", "asec", "acsc", "asinh", "acosh", "atanh", "acoth", "asech", "acsch",
    "ln", "log2", "log10", "exp", "sqrt", "cbrt", "abs", "sign", "erf", "sigmoid",
];
const COMMON: &[&str] = &["sin", "cos", "tan", "ln", "exp", "sqrt", "sqrt", "abs", "cbrt", "sign"];
const LEAVES: &[&str] = &["x", "x", "x", "x", "x", "y", "y", "1", "2", "3", "4", "0.5", "pi", "0"];
const OPERATORS: &[&str] = &["+", "-", "*", "*", "/"];
const EXPONENTS: &[&str] =
    &["2", "2", "2", "3", "4", "-1", "-2", "1/2", "-1/2", "3/2", "1/3", "2/3", "-1/3", "0"];

/// Shapes in which a part comes twice, so that it can cancel or combine.
const REPEATS: &[&str] =
    &["(U*V+U)", "(U/(U+V))", "(U*(V-U))", "((U+V)^2-U^2)", "(sin(U)*V/cos(U))", "(U*V/abs(U))"];

fn built_from(leaves: &'static [&str], functions: &'static [&str]) -> BoxedStrategy<String> {
    let leaf = select(leaves).prop_map(str::to_owned);
    let grow = move |part: BoxedStrategy<String>| {
        let pair = || (part.clone(), part.clone());
        let call =
            |names| (select(names), part.clone()).prop_map(|(name, u)| format!("{name}({u})"));
        prop_oneof![
            13 => (pair(), select(OPERATORS)).prop_map(|((u, v), sign)| format!("({u}{sign}{v})")),
            4 => (part.clone(), select(EXPONENTS)).prop_map(|(u, power)| format!("({u})^({power})")),
            5 => call(COMMON),
            4 => call(functions),
            3 => (pair(), select(REPEATS)).prop_map(|((u, v), shape)| shape.replace('U', &u).replace('V', &v)),
            1 => part.clone().prop_map(|u| format!("(-{u})")),
            1 => (part.clone(), select(leaves)).prop_map(|(u, v)| format!("({u})^({v})")),
            1 => (pair(), select(&["log", "atan2"][..])).prop_map(|((u, v), name)| format!("{name}({u}, {v})")),
        ]
    };
    leaf.prop_recursive(4, 24, 2, grow).boxed()
}

/// Expressions in `x` and `y`.
pub fn expressions() -> BoxedStrategy<String> {
    built_from(LEAVES, FUNCTIONS)
}

/// Functions of `x` alone.
pub fn curves() -> BoxedStrategy<String> {
    built_from(&["x", "x", "x", "x", "1", "2", "3"], &["sin", "cos", "atan", "tanh", "exp", "asin"])
}

pub fn expression(dice: &mut Rng) -> String {
    let config = Config { rng_seed: RngSeed::Fixed(dice.u64(..)), ..Config::default() };
    expressions().new_tree(&mut TestRunner::new(config)).unwrap().current()
}

//! The table of mistaken rules, likeliest first.

use crate::calculus::{Case, Differentiator};
use crate::expr::{Func, Id};
use crate::rewrite::Engine;

/// A place in the expression, as a mistaken rule sees it.
#[derive(Clone, Copy)]
pub struct Place {
    pub id: Id,
    pub case: Case,
    pub var: Id,
    pub is_term: bool,
}

pub struct Slip {
    /// `{}` is the place. It names the rule, and does not give the answer away.
    pub hint: &'static str,
    /// The wrong derivative, in which `w` and `z` are the derivatives of `u` and `v`.
    pub formula: &'static str,
    /// The `u` and `v` of a place where the slip can be made.
    pub parts: fn(&mut Engine, Place) -> Option<[Id; 2]>,
}

fn product(engine: &mut Engine, place: Place) -> Option<[Id; 2]> {
    let factors = engine.arena.parts(place.id);
    (place.case == Case::Product).then(|| [factors[0], engine.arena.product(&factors[1..])])
}

fn quotient(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Quotient { top, bottom } = place.case { Some([top, bottom]) } else { None }
}

fn power(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Power { base, exponent } = place.case { Some([base, exponent]) } else { None }
}

fn exponential(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Exponential { base, exponent } = place.case {
        Some([base, exponent])
    } else {
        None
    }
}

fn general_power(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::GeneralPower { base, exponent } = place.case {
        Some([base, exponent])
    } else {
        None
    }
}

/// The place and the inner expression that the chain rule goes on to.
fn composite(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    match place.case {
        Case::Power { base: inner, .. }
        | Case::Exponential { exponent: inner, .. }
        | Case::Function { inner, .. } => (inner != place.var).then_some([place.id, inner]),
        _ => None,
    }
}

fn call_of(place: Place, functions: &[Func]) -> Option<[Id; 2]> {
    matches!(place.case, Case::Function { func, .. } if functions.contains(&func))
        .then_some([place.id; 2])
}

pub const WRONG_SIGN: &str = "check the sign of the derivative of `{}`";

pub const SLIPS: &[Slip] = &[
    Slip {
        hint: "chain rule: in `{}`, the derivative of the inner expression is left out",
        formula: "w/z",
        parts: composite,
    },
    Slip {
        hint: "product rule: `{}` is differentiated factor by factor, but each factor takes its turn in a term of its own",
        formula: "w*z",
        parts: product,
    },
    Slip {
        hint: "quotient rule: the top and bottom of `{}` are differentiated separately",
        formula: "w/z",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the two terms of the numerator are the wrong way round, which flips the sign",
        formula: "(u*z - w*v)/v^2",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the denominator is not squared",
        formula: "(w*v - u*z)/v",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the terms of the numerator are added, not subtracted",
        formula: "(w*v + u*z)/v^2",
        parts: quotient,
    },
    Slip {
        hint: "the power rule does not apply to the exponential `{}`, whose variable is in the exponent",
        formula: "v*u^(v - 1)",
        parts: exponential,
    },
    Slip {
        hint: "the power rule does not apply to the exponential `{}`, whose variable is in the exponent",
        formula: "v*u^(v - 1)*z",
        parts: exponential,
    },
    Slip {
        hint: "the power rule does not apply to `{}`, whose exponent varies too",
        formula: "v*u^(v - 1)*w",
        parts: general_power,
    },
    Slip {
        hint: "the exponential rule does not apply to `{}`, whose base varies too; it needs the general power rule",
        formula: "u^v*ln(u)*z",
        parts: general_power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is not lowered",
        formula: "v*u^v*w",
        parts: power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is raised, not lowered",
        formula: "v*u^(v + 1)*w",
        parts: power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is not brought down as a factor",
        formula: "u^(v - 1)*w",
        parts: power,
    },
    Slip {
        hint: "exponential rule: for `{}`, the factor ln of the base is missing",
        formula: "u^v*z",
        parts: exponential,
    },
    Slip {
        hint: "the logarithm `{}` is not the natural one, so its derivative needs ln of the base",
        formula: "z/v",
        parts: |engine, place| {
            call_of(place, &[Func::Log, Func::Log2, Func::Log10])?;
            engine.arena.args(place.id).last().map(|&operand| [operand; 2])
        },
    },
    Slip {
        hint: WRONG_SIGN,
        formula: "-w",
        parts: |_, place| {
            use Func::*;
            call_of(place, &[Cos, Cot, Csc, Sin, Acos, Acot, Cosh])
        },
    },
    Slip {
        hint: "product rule: for `{}`, one of the terms is dropped",
        formula: "w*v",
        parts: product,
    },
    Slip {
        hint: "product rule: for `{}`, one of the terms is dropped",
        formula: "u*z",
        parts: product,
    },
    Slip {
        hint: "product rule: for `{}`, the terms are subtracted, not added",
        formula: "w*v - u*z",
        parts: product,
    },
    Slip {
        hint: "constant rule: `{}` is a constant term, so it is not kept",
        formula: "u",
        parts: |_, place| (place.is_term && place.case == Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "the term `{}` is dropped, but the sum rule differentiates every term",
        formula: "0",
        parts: |_, place| (place.is_term && place.case != Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "the constant factor of `{}` is lost; it stays in the derivative",
        formula: "z",
        parts: |_, place| match place.case {
            Case::ConstantFactor { constant, inner }
            | Case::ConstantDivisor { inner, constant } => Some([constant, inner]),
            _ => None,
        },
    },
    Slip {
        hint: "`{}` is copied without being differentiated",
        formula: "u",
        parts: |_, place| (place.case != Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "chain rule: in `{}`, the inner expression is replaced by its derivative; it should stay, and the derivative multiply",
        formula: "v",
        parts: |engine, place| {
            let [_, inner] = composite(engine, place)?;
            let Case::Function { func, .. } = place.case else { return None };
            let slope = Differentiator::new(place.var)
                .raw(engine, inner)
                .ok()
                .filter(|_| func.arity() == 1)?;
            Some([inner, engine.instantiate(func.row().slopes[0], &[slope])])
        },
    },
];

//! The table of mistaken derivative rules.

use super::slip::{Fits, Operand, Rate, Shape, Slip};
use crate::kernel::expr::Func::{self, *};

const fn core(
    rule: &'static str,
    shape: Shape,
    rate: Rate,
    formula: &'static str,
    hint: &'static str,
) -> Slip {
    Slip {
        rule,
        fits: Fits::Only(shape),
        rate,
        core: Some(formula),
        link: None,
        argument: None,
        hint,
    }
}

const fn chain(rate: Rate, link: &'static str, hint: &'static str) -> Slip {
    Slip {
        rule: CHAIN,
        fits: Fits::Composite,
        rate,
        core: None,
        link: Some(link),
        argument: None,
        hint,
    }
}

const fn bottom(rate: Rate, link: &'static str, hint: &'static str) -> Slip {
    Slip { rule: QUOTIENT, fits: Fits::Only(Shape::Quotient), ..chain(rate, link, hint) }
}

const fn call(
    functions: &'static [Func],
    rate: Rate,
    formula: &'static str,
    hint: &'static str,
) -> Slip {
    Slip { fits: Fits::Calls(functions), ..core("", Shape::Term, rate, formula, hint) }
}

const CHAIN: &str = "chain rule";
const PRODUCT: &str = "product rule";
const QUOTIENT: &str = "quotient rule";
const POWER: &str = "power rule";
const EXPONENTIAL: &str = "exponential rule";
const LOGARITHMIC: &str = "logarithmic differentiation";

const MIXED_UP: &str = "you used another function's derivative for {@}. Its own rule gives {'}.";

use Rate::{Common, Rare, Usual};
use Shape::{Constant, Exponential, GeneralPower, Multiple, Power, Product, Quotient, Term};

pub static SLIPS: &[Slip] = &[
    chain(
        Common,
        "u",
        "you differentiated the outside of {@} and stopped. Now multiply by the derivative of the inside, {u}, which is {=w}.",
    ),
    chain(
        Usual,
        "-u*w",
        "you have the wrong sign for the derivative of the inside of {@}. The derivative of {u} is {=w}.",
    ),
    chain(
        Rare,
        "u + w",
        "you added the derivative of the inside of {@}. Multiply by {=w} instead.",
    ),
    chain(
        Rare,
        "u/w",
        "you divided by the derivative of the inside of {@}, as in integration. Multiply by {=w} instead.",
    ),
    chain(
        Usual,
        "u*v",
        "you multiplied by the inside of {@} itself, {u}. Multiply by its derivative, {=w}.",
    ),
    Slip {
        argument: Some(Operand::InnerSlope),
        ..chain(
            Usual,
            "u",
            "you put the derivative {=w} in place of the inside of {@}. Leave {u} where it is, and multiply by {=w}.",
        )
    },
    Slip {
        argument: Some(Operand::InnerSlope),
        ..chain(
            Rare,
            "u*w",
            "you differentiated the inside of {@} where it stands too. Leave {u} there, and only multiply by {=w}.",
        )
    },
    Slip {
        argument: Some(Operand::Variable),
        ..chain(
            Usual,
            "u*w",
            "you lost the inside of {@}, and wrote just {x} there. Keep {u} inside, and multiply by {=w}.",
        )
    },
    core(
        PRODUCT,
        Product,
        Common,
        "w*z",
        "you multiplied the derivatives of {u} and {v}. Differentiate one factor at a time, keep the other, and add the two terms.",
    ),
    core(
        PRODUCT,
        Product,
        Usual,
        "w*v",
        "you differentiated {u} but not {v}. Add the term in which {v} takes its turn: {u} times {=z}.",
    ),
    core(
        PRODUCT,
        Product,
        Usual,
        "u*z",
        "you differentiated {v} but not {u}. Add the term in which {u} takes its turn: {=w} times {v}.",
    ),
    core(
        PRODUCT,
        Product,
        Usual,
        "w*v - u*z",
        "you subtracted the two terms for {@}, as for a quotient. For a product, add them.",
    ),
    core(
        PRODUCT,
        Product,
        Rare,
        "u*z - w*v",
        "you subtracted the two terms for {@}, as for a quotient. For a product, add them.",
    ),
    core(
        PRODUCT,
        Product,
        Usual,
        "w + z",
        "you added the derivatives of {u} and {v}. Multiply each by the other factor before you add.",
    ),
    core(
        PRODUCT,
        Product,
        Rare,
        "w*v*u*z",
        "you multiplied the two terms for {@}. Add them instead.",
    ),
    Slip {
        link: Some("u"),
        ..core(
            QUOTIENT,
            Quotient,
            Common,
            "w/z",
            "you differentiated the top and the bottom of {@} separately. Take {=w} times the bottom, minus the top times {=z}, all over {v^2}.",
        )
    },
    core(
        QUOTIENT,
        Quotient,
        Common,
        "u*z - w*v",
        "you subtracted the wrong way round for {@}. Start with the derivative of the top, {=w}, times the bottom.",
    ),
    core(
        QUOTIENT,
        Quotient,
        Common,
        "w*v + u*z",
        "you added the two terms for {@}, as for a product. Subtract the second, {u} times {=z}.",
    ),
    core(
        QUOTIENT,
        Quotient,
        Rare,
        "w*v",
        "you treated the bottom of {@} as a constant. Also subtract {u} times its derivative, {=z}.",
    ),
    Slip {
        link: Some("u"),
        ..core(
            QUOTIENT,
            Quotient,
            Usual,
            "u/z",
            "you differentiated the bottom of {@} where it stands. Take {=w} times the bottom, minus the top times {=z}, all over {v^2}.",
        )
    },
    Slip {
        link: Some("u"),
        ..core(
            QUOTIENT,
            Quotient,
            Rare,
            "(w*v - u*z)/u^2",
            "you divided by the square of the top of {@}. Divide by the square of the bottom, {v^2}.",
        )
    },
    bottom(Common, "u/v", "you divided by {v} just once. Divide by its square, {v^2}."),
    bottom(Usual, "u", "you left out the denominator for {@}. Divide by {v^2}."),
    bottom(
        Rare,
        "u/w^2",
        "you divided by the square of the bottom's derivative. Divide by the square of the bottom itself, {v^2}.",
    ),
    core(
        POWER,
        Power,
        Common,
        "v*u^v",
        "you brought the exponent of {@} down, but did not lower it. The new exponent is {v - 1 =}.",
    ),
    core(
        POWER,
        Power,
        Common,
        "v*u^(v + 1)",
        "you added 1 to the exponent of {@}. The new exponent is {v - 1 =}.",
    ),
    core(
        POWER,
        Power,
        Common,
        "u^(v - 1)",
        "you lowered the exponent of {@}, but did not bring it down first. Multiply by {=v}.",
    ),
    core(
        POWER,
        Power,
        Usual,
        "(v - 1)*u^(v - 1)",
        "you multiplied by the new exponent of {@}. Multiply by the old one, {=v}.",
    ),
    Slip {
        fits: Fits::NegativePower,
        ..core(
            POWER,
            Power,
            Usual,
            "-v*u^(v - 1)",
            "you lost the minus sign of the exponent that comes down from {@}. Multiply by {=v}.",
        )
    },
    core(
        POWER,
        Power,
        Rare,
        "v*u^(1 - v)",
        "you have the wrong sign on the new exponent of {@}. It is {v - 1 =}.",
    ),
    core(
        POWER,
        Power,
        Rare,
        "v*u^(v - 2)",
        "you lowered the exponent of {@} too far. The new exponent is {v - 1 =}.",
    ),
    core(
        EXPONENTIAL,
        Exponential,
        Common,
        "u*v^(u - 1)",
        "you used the power rule on {@}, but its variable is in the exponent. An exponential stays as it is: its rule gives {'}.",
    ),
    Slip {
        link: Some("u"),
        ..core(
            EXPONENTIAL,
            Exponential,
            Common,
            "u*v^(u - 1)",
            "you used the power rule on {@}, but its variable is in the exponent. Keep the exponent: the rule gives {'}, times {=w}.",
        )
    },
    core(
        EXPONENTIAL,
        Exponential,
        Common,
        "v^u",
        "you treated {@} like a power of e. For this base, also multiply by {ln(v)}.",
    ),
    core(
        EXPONENTIAL,
        Exponential,
        Usual,
        "v^u/ln(v)",
        "you divided {@} by {ln(v)}, as in integration. Multiply by it instead.",
    ),
    core(
        EXPONENTIAL,
        Exponential,
        Rare,
        "v^u*ln(u)",
        "you took the logarithm of the exponent of {@}. Take that of the base, {ln(v)}.",
    ),
    core(
        LOGARITHMIC,
        GeneralPower,
        Common,
        "v*u^(v - 1)*w",
        "you used the power rule on {@}, but its exponent varies too. Take logarithms, and differentiate {v*ln(u)}.",
    ),
    core(
        LOGARITHMIC,
        GeneralPower,
        Common,
        "u^v*ln(u)*z",
        "you treated the base of {@} as a constant, but it varies too. Take logarithms, and differentiate {v*ln(u)}.",
    ),
    core(
        LOGARITHMIC,
        GeneralPower,
        Common,
        "z*ln(u) + v*w/u",
        "you found the derivative of the logarithm of {@}, and stopped. Now multiply by {@} itself.",
    ),
    core(
        LOGARITHMIC,
        GeneralPower,
        Usual,
        "v*u^(v - 1)*z",
        "you used the power rule on {@}, and then the chain rule on its exponent. Neither fits a power in which both vary. Take logarithms, and differentiate {v*ln(u)}.",
    ),
    core(
        LOGARITHMIC,
        GeneralPower,
        Rare,
        "u^v*z",
        "you treated {@} like a power of e, but its base varies. Take logarithms, and differentiate {v*ln(u)}.",
    ),
    call(
        &[Cos, Cot, Csc, Acos, Acot, Acsc, Sech, Csch, Coth],
        Common,
        "-z",
        "you lost the minus sign in the derivative of {@}. Its rule gives {'}.",
    ),
    call(
        &[Sin, Tan, Sec, Asin, Atan, Sinh, Cosh, Tanh],
        Usual,
        "-z",
        "you put a minus sign in the derivative of {@}. Its rule gives {'}.",
    ),
    call(
        &[Log2, Log10, Log],
        Common,
        "1/u",
        "you treated {@} as a natural logarithm. Also divide by the natural logarithm of the base: its rule gives {'}.",
    ),
    call(
        &[Log2, Log10, Log],
        Usual,
        "1/(u^2*z)",
        "you multiplied by the logarithm of the base of {@}. Divide by it: the rule gives {'}.",
    ),
    Slip {
        argument: Some(Operand::Variable),
        ..call(
            &[Ln],
            Common,
            "1/u",
            "you divided by {x} for {@}. Divide by the whole inside, {u}, and multiply by its derivative, {=w}.",
        )
    },
    call(
        &[Ln],
        Rare,
        "1/ln(u)",
        "you divided by the logarithm {@} itself. Divide by its inside, {u}.",
    ),
    call(&[Ln], Rare, "ln(u)", "you kept {@} as it is, like an exponential. Its rule gives {'}."),
    call(
        &[Tan],
        Usual,
        "sec(u)",
        "you left out the square in the derivative of {@}. Its rule gives {'}.",
    ),
    call(
        &[Cot],
        Usual,
        "-csc(u)",
        "you left out the square in the derivative of {@}. Its rule gives {'}.",
    ),
    call(&[Tan], Usual, "sec(u)*tan(u)", MIXED_UP),
    call(&[Tan], Rare, "cot(u)", MIXED_UP),
    call(&[Tan, Cot], Rare, "csc(u)^2", MIXED_UP),
    call(&[Sec], Usual, "sec(u)^2", MIXED_UP),
    call(&[Sec], Usual, "tan(u)^2", MIXED_UP),
    call(&[Sec], Rare, "tan(u)", MIXED_UP),
    call(&[Cot], Usual, "-csc(u)*cot(u)", MIXED_UP),
    call(&[Csc], Usual, "-csc(u)^2", MIXED_UP),
    call(&[Asin, Acos], Usual, "1/(1 + u^2)", MIXED_UP),
    call(&[Atan], Usual, "1/sqrt(1 - u^2)", MIXED_UP),
    call(&[Atan, Asin], Rare, "1/sqrt(1 + u^2)", MIXED_UP),
    call(&[Atan], Rare, "1/(1 - u^2)", MIXED_UP),
    core(
        "constant factor",
        Multiple,
        Usual,
        "z",
        "you dropped the constant {=u} from {@}. A constant factor stays in the derivative.",
    ),
    core(
        "constant factor",
        Multiple,
        Rare,
        "0",
        "you made all of {@} vanish with its constant. Keep {=u}, and multiply it by the derivative of {v}.",
    ),
    core(
        "constant rule",
        Multiple,
        Rare,
        "v + u*z",
        "you took the derivative of the constant {=u} in {@} as 1. It is 0, so just multiply {=u} by the derivative of {v}.",
    ),
    core(
        "constant rule",
        Constant,
        Common,
        "u",
        "you kept the constant {u}. It does not change with {x}, so its derivative is 0.",
    ),
    core(
        "constant rule",
        Constant,
        Common,
        "v",
        "you differentiated {u} as if it varied. It does not change with {x}, so its derivative is 0.",
    ),
    core(
        "sum rule",
        Term,
        Usual,
        "0",
        "you lost the term {u}. Every term has its own derivative, and this one's is {=w}.",
    ),
    core(
        "sum rule",
        Term,
        Usual,
        "u",
        "you copied the term {u} without differentiating it. Its derivative is {=w}.",
    ),
    core(
        "sum rule",
        Term,
        Usual,
        "-w",
        "you changed the sign of the term {u}. Its derivative is {=w}.",
    ),
];

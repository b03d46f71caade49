//! Numbers as a teacher would leave them.

use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::simplest;
use crate::kernel::expr::{Features, Id, Node, Outcome};
use crate::kernel::number::Number;

/// A canonical number in the form that a teacher would leave it in: `3 + 2*sqrt(2)`, though
/// `(1 + sqrt(2))^2` is shorter.
pub fn neat_number(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    const BUDGET: u64 = 100_000;
    if algebra.args(id).is_empty() || algebra.has(id, Features::ISOLATED) {
        return Ok(id);
    }
    let given = Context::default().needing(id, Need::Value);
    let simple = simplest(algebra, &given, id)?;
    if !algebra.is_numeric(id) {
        return Ok(simple);
    } else if !algebra.has(simple, Features::SUM) {
        return algebra.map_kernels(simple, &mut turned_over);
    }
    let opened = algebra.attempt(BUDGET, |algebra| {
        let opened = algebra.rewrite_up(simple, rationalised)?;
        let fraction = algebra.together(opened)?;
        Ok(if algebra.is_sum(opened) && algebra.size(opened) <= algebra.size(fraction) {
            opened
        } else {
            fraction
        })
    })?;
    let has_brackets = |form: Id| {
        algebra.terms(form).iter().any(|&term| {
            algebra
                .powers(term)
                .iter()
                .filter(|power| algebra.is_sum(power.0) && algebra.is_integer(power.1))
                .map(|power| if power.1 == Id::ONE { 1 } else { 2 })
                .sum::<u32>()
                > 1
        })
    };
    let slack = if has_brackets(simple) { 4 } else { 0 };
    Ok(opened.filter(|&form| algebra.size(form) < algebra.size(simple) + slack).unwrap_or(simple))
}

/// `1/cbrt(250/pi)` as `cbrt(4*pi)/10`: nobody leaves the root of a fraction below a bar.
fn turned_over(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(kernel);
    let index = algebra.number(exponent).filter(|own| own.numerator() == Number::MINUS_ONE);
    let Some(index @ 2..=5) = index.and_then(|own| own.denominator().to_i64()) else {
        return Ok(kernel);
    };
    let number = algebra.coefficient(base).numerator();
    if algebra.node(base) != Node::Product
        || !algebra.has_denominator(base)
        || !number.is_positive()
    {
        return Ok(kernel);
    }
    let (outside, inside) = number.split_root(index as u64);
    let parts =
        [&number * &inside.pow(index - 1), &outside * &inside].map(|own| algebra.constant(own));
    algebra.fill("(u/v)^(-w)/z", &[parts[0], base, exponent, parts[1]])
}

/// A number multiplied out, without a surd in a bracket below the bar.
fn rationalised(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(id);
    if algebra.is_sum(base)
        && algebra.is_integer(exponent)
        && algebra.is_negative_number(exponent)
        && !algebra.has(base, Features::CALL)
        && let Some(conjugate) = crate::algebra::laws::roots::conjugate(algebra, base)?
    {
        let norm = algebra.multiply(&[base, conjugate])?;
        let norm = algebra.expand(norm)?;
        if algebra.number(norm).is_some_and(|value| !value.is_zero()) {
            let power = algebra.fill("(u/v)^(-w)", &[conjugate, norm, exponent])?;
            return algebra.expand(power);
        }
    }
    algebra.expand(id)
}

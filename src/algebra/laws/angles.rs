//! Sines and cosines of different angles.

use super::trig::Ratio;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::kernel::number::Number;

/// A higher multiple of an angle is left alone, since its formula fills a page.
pub const HIGHEST_MULTIPLE: i64 = 12;

/// A circular function without the whole quarter turns in its angle.
pub fn without_quarter_turns(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Some(ratio) = Ratio::of(algebra, kernel).filter(|ratio| ratio.six.curvature < 0) else {
        return Ok(kernel);
    };
    let turned = algebra.terms(ratio.angle).into_iter().find_map(|term| algebra.half_turns(term));
    let quarters = turned.map(|half_turns| &half_turns + &half_turns);
    let quarters = match quarters {
        // An angle that is a number is brought into the first quarter by half turns, where equal
        // values look equal.
        Some(quarters) if !algebra.is_sum(ratio.angle) && quarters > Number::ONE => {
            let half_turns = (&(&quarters + &Number::ONE) * &Number::HALF).floor();
            &half_turns + &half_turns
        }
        Some(quarters) if quarters.is_integer() => quarters,
        _ => return Ok(kernel),
    };
    let shift = algebra.with_coefficient(Id::PI, &quarters * &Number::HALF);
    let angle = algebra.subtract(ratio.angle, shift)?;
    let is_odd = !quarters.has_even_numerator();
    let is_past_half = !(&quarters * &Number::HALF).floor().has_even_numerator();
    let six = ratio.six;
    let (func, is_negative) = match ratio.func {
        func if func == six.tan => (if is_odd { six.cot } else { func }, is_odd),
        func if func == six.cot => (if is_odd { six.tan } else { func }, is_odd),
        func if func == six.sin => (if is_odd { six.cos } else { func }, is_past_half),
        func if func == six.csc => (if is_odd { six.sec } else { func }, is_past_half),
        func if func == six.cos => (if is_odd { six.sin } else { func }, is_past_half != is_odd),
        func => (if is_odd { six.csc } else { func }, is_past_half != is_odd),
    };
    let shifted = algebra.apply(func, &[angle])?;
    Ok(if is_negative { algebra.negate(shifted) } else { shifted })
}

/// A sine or cosine of `first + second`.
fn of_sum(algebra: &mut Algebra, ratio: Ratio, first: Id, second: Id) -> Outcome<Id> {
    let formula = match (ratio.func == ratio.six.sin, ratio.six.curvature < 0) {
        (true, true) => "sin(u)*cos(v) + cos(u)*sin(v)",
        (false, true) => "cos(u)*cos(v) - sin(u)*sin(v)",
        (true, false) => "sinh(u)*cosh(v) + cosh(u)*sinh(v)",
        (false, false) => "cosh(u)*cosh(v) + sinh(u)*sinh(v)",
    };
    algebra.fill(formula, &[first, second])
}

/// A sine or cosine of a sum, in functions of its terms.
pub fn split_sum(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Some(ratio) = Ratio::of(algebra, kernel).filter(|ratio| ratio.is_sine_or_cosine()) else {
        return Ok(kernel);
    };
    let terms = algebra.terms(ratio.angle);
    if terms.len() == 1 {
        return Ok(kernel);
    }
    let rest = algebra.sum(&terms[1..]);
    let split = of_sum(algebra, ratio, terms[0], rest)?;
    algebra.map_kernels(split, &mut split_sum)
}

/// A sine or cosine of a whole multiple of `unit`, in functions of `unit`.
pub fn split_multiple(algebra: &mut Algebra, kernel: Id, unit: Id) -> Outcome<Id> {
    let Some(ratio) = Ratio::of(algebra, kernel).filter(|ratio| ratio.is_sine_or_cosine()) else {
        return Ok(kernel);
    };
    let multiple = multiple_of(algebra, ratio.angle, unit)?.and_then(|count| count.to_i64());
    let Some(multiple @ 2..=HIGHEST_MULTIPLE) = multiple else { return Ok(kernel) };
    // The terms of `(cos + i*sin)^n` that are real, or those that are not.
    let (mut binomial, mut terms) = (Number::ONE, Ids::new());
    for sines in 0..=multiple {
        if (sines % 2 == 1) == (ratio.func == ratio.six.sin) {
            let powers = [(ratio.six.sin, sines), (ratio.six.cos, multiple - sines)];
            let monomial = Ratio { angle: unit, ..ratio }.monomial(algebra, &powers)?;
            let sign = Number::from(ratio.six.curvature).pow(sines / 2);
            terms.push(algebra.scale(monomial, &(&binomial * &sign))?);
        }
        binomial = &binomial * &Number::ratio(multiple - sines, sines + 1);
    }
    algebra.add(&terms)
}

/// The number that one angle is of another, if it is a number.
pub fn multiple_of(algebra: &mut Algebra, angle: Id, unit: Id) -> Outcome<Option<Number>> {
    let [terms_of_angle, other] = [angle, unit].map(|id| algebra.terms(id)[0]);
    if algebra.factors(&terms_of_angle) != algebra.factors(&other) {
        return Ok(None);
    }
    let multiple = algebra.coefficient(terms_of_angle) / algebra.coefficient(other);
    Ok((algebra.scale(unit, &multiple)? == angle).then_some(multiple))
}

/// The functions among an expression's kernels that have an angle.
pub fn ratios(algebra: &Algebra, id: Id) -> Vec<Ratio> {
    algebra.kernels(id).into_iter().filter_map(|kernel| Ratio::of(algebra, kernel)).collect()
}

/// The largest angle of which this one, and all the others that can be, are whole multiples.
pub fn common_unit(algebra: &mut Algebra, angle: Id, others: &[Ratio]) -> Outcome<Id> {
    let mut share = Number::ONE;
    for other in others {
        share = multiple_of(algebra, other.angle, angle)?
            .map_or(share.clone(), |common| share.gcd(&common));
    }
    algebra.scale(angle, &share)
}

/// An expression in sines and cosines, with angles that are multiples of one another made one.
pub fn in_common_angles(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let all = ratios(algebra, id);
    algebra.map_kernels(id, &mut |algebra, kernel| match Ratio::of(algebra, kernel) {
        Some(ratio) => {
            let unit = common_unit(algebra, ratio.angle, &all)?;
            split_multiple(algebra, kernel, unit)
        }
        None => Ok(kernel),
    })
}

/// A term with one product of two sines or cosines turned into a sum, if it has one.
pub fn product_to_sum(algebra: &mut Algebra, term: Id) -> Outcome<Option<Id>> {
    let mut waves = Vec::new();
    for (base, exponent) in algebra.powers(term) {
        let count = algebra.number(exponent).and_then(Number::to_i64).unwrap_or(0).clamp(0, 2);
        let ratio = Ratio::of(algebra, base).filter(|ratio| ratio.is_sine_or_cosine());
        waves.extend(
            ratio.into_iter().flat_map(|ratio| std::iter::repeat_n((ratio, base), count as usize)),
        );
    }
    let is_pair = |pair: &&[(Ratio, Id)]| pair[0].0.six.sin == pair[1].0.six.sin;
    let Some(&[(first, left), (second, right)]) = waves.windows(2).find(is_pair) else {
        return Ok(None);
    };
    let sines = [first, second].iter().filter(|ratio| ratio.func == ratio.six.sin).count();
    // Canonical order puts a sine before a cosine.
    let formula = match (sines, first.six.curvature < 0) {
        (2, true) => "(cos(u - v) - cos(u + v))/2",
        (1, true) => "(sin(u + v) + sin(u - v))/2",
        (_, true) => "(cos(u - v) + cos(u + v))/2",
        (2, false) => "(cosh(u + v) - cosh(u - v))/2",
        (1, false) => "(sinh(u + v) + sinh(u - v))/2",
        (_, false) => "(cosh(u + v) + cosh(u - v))/2",
    };
    let sum = algebra.fill(formula, &[first.angle, second.angle])?;
    let sum = algebra.map_kernels(sum, &mut without_quarter_turns)?;
    let rest = algebra.fill("u/(v*w)", &[term, left, right])?;
    let product = algebra.multiply(&[rest, sum])?;
    algebra.expand(product).map(Some)
}

/// A polynomial multiplied out, with no sine or cosine multiplied by another.
pub fn linearised(algebra: &mut Algebra, polynomial: Id) -> Outcome<Id> {
    let mut sum = algebra.expand(polynomial)?;
    loop {
        let mut terms = algebra.terms(sum);
        for term in &mut terms {
            *term = product_to_sum(algebra, *term)?.unwrap_or(*term);
        }
        let next = algebra.add(&terms)?;
        if next == sum {
            return Ok(sum);
        }
        sum = next;
    }
}

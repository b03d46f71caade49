//! Closing in on an isolated root.

use crate::kernel::expr::IsolatedRoot;
use crate::kernel::number::{NoValue, Number, Precision, Reckoned, Sign};

/// The root's function at a number.
type Function<'a> = &'a dyn Fn(&Number, Precision) -> Reckoned;

/// About the binary logarithm of the size of a number that is not 0.
fn scale(number: &Number) -> i64 {
    number.numerator().bits() as i64 - number.denominator().bits() as i64
}

/// How many more bits the ends need to agree on.
fn missing_bits([low, high]: &[Number; 2], bits: i64) -> i64 {
    let size = if low.sign() == high.sign() { scale(low).min(scale(high)) } else { -bits };
    if low == high { 0 } else { scale(&(high - low)) - size + bits + 2 }
}

/// The function's value, with enough precision to be sure of its sign.
fn signed_value(
    root: &IsolatedRoot,
    function: Function,
    at: &Number,
    precision: Precision,
) -> Reckoned {
    const MOST_LOST_BITS: usize = 1 << 11;
    let mut lost = root.lost_bits.get();
    loop {
        match function(at, precision.guarded(lost)) {
            Ok(ball) if ball.sign().is_some() => {
                root.lost_bits.set(lost);
                return Ok(ball);
            }
            Ok(_) | Err(NoValue::Unsure) if lost < MOST_LOST_BITS => lost = 2 * lost + 64,
            Ok(_) => return Err(NoValue::Unsure),
            Err(why) => return Err(why),
        }
    }
}

/// Cuts the interval into parts and tries the one that the secant points to. The parts get finer as
/// long as that is right, so the digits double with each try.
pub fn narrow(root: &IsolatedRoot, wanted: Precision, function: Function) -> Reckoned<[Number; 2]> {
    const SPARE_BITS: usize = 40;
    let (bits, precision) = (wanted.bits as i64, wanted.guarded(SPARE_BITS));
    let mut ends = root.narrowed.borrow().clone();
    let mut missing = missing_bits(&ends, bits);
    if missing <= 0 {
        return Ok(ends);
    }
    let value_at = |at: &Number| signed_value(root, function, at, precision);
    let mut values = [value_at(&ends[0])?, value_at(&ends[1])?];
    let mut gain = (bits - missing).max(2);
    while missing > 0 {
        gain = gain.min(missing);
        let parts = Number::integer(2).pow(gain);
        let step = &(&ends[1] - &ends[0]) / &parts;
        let rise = precision.subtract(&values[0], &values[1]);
        let share = precision.divide(&values[0], &rise).ok().and_then(|ball| ball.middle());
        let index = (&share.unwrap_or(Number::HALF) * &parts)
            .floor()
            .clamp(Number::ZERO, &parts - &Number::ONE);
        let first = &ends[0] + &(&index * &step);
        for mut probe in [first.clone(), &first + &step] {
            if ends[0] < probe && probe < ends[1] {
                let mut found = value_at(&probe);
                if matches!(found, Err(NoValue::Unsure)) {
                    // The probe may be the root itself.
                    probe =
                        &probe + &(&(&ends[1] - &probe).min(step.clone()) * &Number::ratio(3, 8));
                    found = value_at(&probe);
                }
                let value = found?;
                if value.sign() == Some(Sign::Zero) {
                    ends = [probe.clone(), probe];
                } else {
                    let side = usize::from(value.sign() != values[0].sign());
                    (ends[side], values[side]) = (probe, value);
                }
            }
        }
        gain = if &ends[1] - &ends[0] <= step { 2 * gain } else { (gain / 2).max(1) };
        missing = missing_bits(&ends, bits);
        root.narrowed.replace(ends.clone());
    }
    Ok(ends)
}

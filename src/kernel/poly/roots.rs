//! Real roots, isolated exactly by halving an interval until Descartes' rule of signs counts at
//! most one in each part.

use dashu_base::{BitTest, Signed};
use dashu_int::IBig;

use super::Dense;
use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

/// Exactly one root is strictly between the ends, or else they are equal and are the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Isolated {
    pub low: Number,
    pub high: Number,
}

impl Dense {
    /// The polynomial at `x + 1`.
    fn moved(mut self, meter: &Meter) -> Metered<Dense> {
        self.pay(self.0.len() * self.0.len() / 2, meter)?;
        for start in 0..self.degree() {
            for place in (start..self.degree()).rev() {
                let (lower, higher) = self.0.split_at_mut(place + 1);
                lower[place] += &higher[0];
            }
        }
        Ok(self)
    }

    /// A multiple of the polynomial at `x*2^bits`.
    fn stretched(mut self, bits: isize) -> Dense {
        let degree = self.degree();
        for (power, coefficient) in self.0.iter_mut().enumerate() {
            *coefficient <<= bits.unsigned_abs() * if bits > 0 { power } else { degree - power };
        }
        let twos = self.0.iter().filter_map(IBig::trailing_zeros).min().unwrap_or(0);
        self.0.iter_mut().for_each(|coefficient| *coefficient >>= twos);
        self
    }

    fn sign_changes(&self) -> usize {
        let nonzero = self.0.iter().filter(|coefficient| !coefficient.is_zero());
        let signs: Vec<bool> = nonzero.map(Signed::is_negative).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// Every root is smaller than 2 to this power, by Fujiwara's bound.
    fn root_bits(&self) -> isize {
        let lead = self.lead().bit_len() as isize;
        let reach = |(below, coefficient): (usize, &IBig)| {
            (coefficient.bit_len() as isize - lead + 2).div_euclid(below as isize) + 2
        };
        self.0.iter().rev().enumerate().skip(1).map(reach).max().unwrap_or(0).max(0)
    }
}

/// The positive roots, in no order.
fn positive_roots(poly: &Dense, meter: &Meter) -> Metered<Vec<Isolated>> {
    let bits = poly.root_bits();
    poly.pay(poly.0.len() * poly.0.len() * (1 + bits as usize / 64), meter)?;
    let whole = Isolated { low: Number::ZERO, high: Number::integer(2).pow(bits as i64) };
    // Each polynomial that waits has the roots of its interval moved to between 0 and 1.
    let mut waiting = vec![(poly.clone().stretched(bits), whole)];
    let mut roots = Vec::new();
    while let Some((part, Isolated { low, high })) = waiting.pop() {
        let reversed = Dense(part.0.iter().rev().cloned().collect());
        let count =
            if part.sign_changes() == 0 { 0 } else { reversed.moved(meter)?.sign_changes() };
        if count <= 1 {
            roots.extend((count == 1).then_some(Isolated { low, high }));
            continue;
        }
        let middle = &(&low + &high) * &Number::HALF;
        let left = part.stretched(-1);
        let right = left.clone().moved(meter)?;
        if right.0[0].is_zero() {
            roots.push(Isolated { low: middle.clone(), high: middle.clone() });
        }
        waiting.push((left, Isolated { low, high: middle.clone() }));
        waiting.push((right, Isolated { low: middle, high }));
    }
    Ok(roots)
}

/// The real roots of a square-free polynomial, from left to right. It has opposite signs at the
/// two ends of each interval that is not a single point.
pub fn real_roots(poly: &Dense, meter: &Meter) -> Metered<Vec<Isolated>> {
    let mut mirrored = poly.clone();
    mirrored.0.iter_mut().skip(1).step_by(2).for_each(|odd| *odd = -&*odd);
    let mut roots = positive_roots(poly, meter)?;
    let negative = positive_roots(&mirrored, meter)?;
    roots.extend(negative.iter().map(|root| Isolated { low: -&root.high, high: -&root.low }));
    roots.extend(poly.0[0].is_zero().then_some(Isolated { low: Number::ZERO, high: Number::ZERO }));
    let exact: Vec<Number> =
        roots.iter().filter(|root| root.low == root.high).map(|root| root.low.clone()).collect();
    for root in roots.iter_mut().filter(|root| root.low != root.high) {
        // An end that is another root is moved in, by ever smaller steps, until the sign changes.
        let mut step = &root.high - &root.low;
        let Isolated { low, high } = root.clone();
        while poly.sign_at(&root.low, meter)?.times(poly.sign_at(&root.high, meter)?).unit() >= 0 {
            step = &step * &Number::ratio(1, 4);
            root.low = if exact.contains(&low) { &low + &step } else { low.clone() };
            root.high = if exact.contains(&high) { &high - &step } else { high.clone() };
        }
    }
    roots.sort_by(|a, b| a.low.cmp(&b.low));
    Ok(roots)
}

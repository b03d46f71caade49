//! The functions from which all others are defined, on balls. Each shrinks its argument, sums a
//! series and adds the bound on its tail to the radius. They are written here because they have to
//! stop for Ctrl-C and the work limit, which no library's do.

use std::cell::RefCell;

use super::ball::WIDEST_EXPONENT;
use super::bound::Bound;
use super::{Ball, NoValue, Precision, Reckoned, Sign};

/// Absorbs the rounding in the sum of a series.
const GUARD_BITS: usize = 24;

thread_local! {
    /// Pi at each precision that has been asked for. Never cutting down a longer one keeps a
    /// line's answer independent of earlier lines.
    static PI: RefCell<Vec<(usize, Ball)>> = const { RefCell::new(Vec::new()) };
}

impl Precision<'_> {
    /// An argument is shrunk below 2 to minus this power, which balances shrinking and summing.
    fn shrinking(self) -> i64 {
        2 + self.bits.isqrt() as i64 / 3
    }

    /// How many halvings make an argument small enough.
    fn halvings(self, argument: &Ball) -> usize {
        argument.top().saturating_add(self.shrinking()).max(0) as usize
    }

    /// Sums terms from `first` on. Once `next` has been asked for term `settled`, each term must
    /// be at most half the one before, so that the last one bounds the tail.
    fn series(
        self,
        first: Ball,
        settled: i64,
        mut next: impl FnMut(&Ball, i64) -> Reckoned,
    ) -> Reckoned {
        let (mut sum, mut term) = (first.clone(), first);
        for index in 1.. {
            term = next(&term, index)?;
            sum = self.add(&sum, &term);
            if index >= settled && term.top() <= sum.top().saturating_sub(self.bits as i64) {
                break;
            }
        }
        Ok(sum.widened(term.size()))
    }

    /// `term * factor * top/bottom`.
    fn next_term(self, term: &Ball, factor: &Ball, top: i64, bottom: i64) -> Reckoned {
        let mut term = self.multiply(term, factor)?;
        if top != 1 {
            term = self.multiply(&term, &top.into())?;
        }
        self.divide(&term, &bottom.into())
    }

    /// `small + ratio*small/3 + ratio^2*small/5 + ...`, the series of atan and atanh.
    fn odd_reciprocals(self, small: Ball, ratio: &Ball) -> Reckoned {
        self.series(small, 1, |term, index| {
            self.next_term(term, ratio, 2 * index - 1, 2 * index + 1)
        })
    }

    pub fn exp(self, exponent: &Ball) -> Reckoned {
        let widest = i64::from(WIDEST_EXPONENT.ilog2()) - 2;
        let is_huge = exponent.top() > widest;
        match exponent.sign() {
            Some(Sign::Zero) => return Ok(1.into()),
            Some(Sign::Negative) if is_huge => {
                return Ok(Ball::from(0).widened(Bound::power_of_two(-(1 << (widest - 3)))));
            }
            Some(Sign::Positive) if is_huge => return Err(NoValue::OutOfRange),
            _ if exponent.error_top() > 0 => return Err(NoValue::Unsure),
            _ => {}
        }
        let halvings = self.halvings(exponent);
        let inner = self.guarded(GUARD_BITS + halvings);
        let small = exponent.clone().shifted(-(halvings as i64));
        let mut power =
            inner.series(1.into(), 1, |term, index| inner.next_term(term, &small, 1, index))?;
        for _ in 0..halvings {
            power = inner.multiply(&power, &power)?;
        }
        Ok(self.round(power))
    }

    pub fn ln(self, operand: &Ball) -> Reckoned {
        match operand.sign() {
            Some(Sign::Positive) => {}
            Some(_) => return Err(NoValue::Undefined),
            None => return Err(NoValue::Unsure),
        }
        let inner = self.guarded(GUARD_BITS + self.shrinking() as usize);
        let one = Ball::from(1);
        let (mut near_one, mut roots) = (operand.centre(), 0);
        while inner.subtract(&near_one, &one).top() > -self.shrinking() {
            near_one = inner.sqrt(&near_one)?;
            roots += 1;
        }
        let small = inner.divide(&inner.subtract(&near_one, &one), &inner.add(&near_one, &one))?;
        let square = inner.multiply(&small, &small)?;
        let logarithm = inner.odd_reciprocals(small, &square)?.shifted(roots + 1);
        // The slope is at most 1 over the least value in the ball.
        let spread = self.divide(&Ball::from(0).widened(operand.radius), operand)?.size();
        Ok(self.round(logarithm).widened(spread))
    }

    pub fn atan(self, operand: &Ball) -> Reckoned {
        let inner = self.guarded(GUARD_BITS + self.shrinking() as usize);
        let one = Ball::from(1);
        let (mut small, mut halvings) = (operand.centre(), 0);
        while small.top() > -self.shrinking() {
            let secant = inner.sqrt(&inner.add(&one, &inner.multiply(&small, &small)?))?;
            small = inner.divide(&small, &inner.add(&one, &secant))?;
            halvings += 1;
        }
        let ratio = inner.multiply(&small, &small)?.negated();
        let angle = inner.odd_reciprocals(small, &ratio)?.shifted(halvings);
        // The slope is at most 1, and at most 1 over the size of the operand.
        let flattened = self.divide(&Ball::from(0).widened(operand.radius), operand);
        let spread = flattened.map(|ball| ball.size()).ok().filter(|&less| less < operand.radius);
        Ok(self.round(angle).widened(spread.unwrap_or(operand.radius)))
    }

    pub fn pi(self) -> Reckoned {
        let bits = self.bits.next_power_of_two();
        let known = PI.with_borrow(|known| known.iter().find(|(at, _)| *at == bits).cloned());
        if let Some((_, pi)) = known {
            return Ok(self.round(pi));
        }
        // Finding it is not charged for, or the first line to need it would differ from the next.
        let unmetered = self.meter.clone();
        let pi = Precision { bits, meter: &unmetered }.atan(&1.into())?.shifted(2);
        PI.with_borrow_mut(|known| known.push((bits, pi.clone())));
        Ok(self.round(pi))
    }

    /// The sine and the cosine.
    pub fn sin_cos(self, angle: &Ball) -> Reckoned<[Ball; 2]> {
        let whole_bits = angle.top().max(0) as usize;
        if angle.error_top() > 0 || whole_bits > 2 * self.bits {
            let anywhere = Ball::from(0).widened(Bound::power_of_two(0));
            return Ok([anywhere.clone(), anywhere]);
        }
        let mut reduced = angle.centre();
        if whole_bits > 2 {
            let wide = self.guarded(GUARD_BITS + whole_bits);
            let turn = wide.pi()?.shifted(1);
            let turns = Ball::exactly(wide.divide(&reduced, &turn)?.nearest_whole());
            reduced = wide.subtract(&reduced, &wide.multiply(&turns, &turn)?);
        }
        let halvings = self.halvings(&reduced);
        let inner = self.guarded(GUARD_BITS + 2 * halvings);
        let small = reduced.shifted(-(halvings as i64));
        let ratio = inner.multiply(&small, &small)?.negated();
        let mut sine = inner.series(small, 1, |term, index| {
            inner.next_term(term, &ratio, 1, 2 * index * (2 * index + 1))
        })?;
        let one = Ball::from(1);
        let mut cosine = inner.sqrt(&inner.subtract(&one, &inner.multiply(&sine, &sine)?))?;
        for _ in 0..halvings {
            let doubled = inner.multiply(&sine, &cosine)?.shifted(1);
            cosine = inner.subtract(&one, &inner.multiply(&sine, &sine)?.shifted(1));
            sine = doubled;
        }
        Ok([sine, cosine].map(|value| self.round(value).widened(angle.radius)))
    }

    pub fn erf(self, operand: &Ball) -> Reckoned {
        let reach = operand.to_f64().powi(2);
        if let Some(sign) = operand.sign().filter(|_| reach > 4.0 * self.bits as f64) {
            // Even at half the midpoint, what is missing from 1 is below `e^(-x^2)`.
            return Ok(Ball::from(sign.unit()).widened(Bound::power_of_two(-(self.bits as i64))));
        }
        if operand.error_top() > 0 {
            return Err(NoValue::Unsure);
        }
        let inner = self.guarded(GUARD_BITS);
        let centre = operand.centre();
        let square = inner.multiply(&centre, &centre)?;
        // Every term of this series has one sign, so nothing cancels.
        let sum = inner.series(centre, 2 * reach as i64 + 2, |term, index| {
            inner.next_term(term, &square, 2, 2 * index + 1)
        })?;
        let scale = inner.divide(&inner.exp(&square.negated())?, &inner.sqrt(&inner.pi()?)?)?;
        Ok(self.multiply(&sum, &scale)?.shifted(1).widened(operand.radius.shifted(1)))
    }
}

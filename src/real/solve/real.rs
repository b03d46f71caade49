//! A real number that is known exactly, or as the only root of a function between two numbers.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::algebra::eval::{Effort, ball_at, bounds_over};
use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::{Ball, Interval, NoValue, Number, Precision, Reckoned, Sign};

#[derive(Clone, Debug)]
pub struct Real {
    pub(super) form: Form,
    pub bounds: Interval,
    /// Canonical expressions that are known to be 0 here.
    pub(super) vanishing: Ids,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// Canonical.
    Exact(Id),
    Root(Rc<Root>),
}

/// The one place between two numbers at which a function changes sign.
#[derive(Debug)]
pub(super) struct Root {
    pub function: Id,
    var: Id,
    pub isolating: [Number; 2],
    narrowed: RefCell<[Number; 2]>,
    /// How many bits the function has been seen to lose to cancellation.
    lost_bits: Cell<usize>,
}

/// A stretch of the line. An end that is missing is infinite.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub from: Option<Real>,
    pub to: Option<Real>,
}

impl Window {
    pub fn between(from: Real, to: Real) -> Window {
        Window { from: Some(from), to: Some(to) }
    }

    pub fn is_finite(&self) -> bool {
        self.from.is_some() && self.to.is_some()
    }

    pub fn is_whole_line(&self) -> bool {
        self.from.is_none() && self.to.is_none()
    }

    pub fn bounds(&self) -> Interval {
        let low = self.from.as_ref().map_or(f64::NEG_INFINITY, |end| end.bounds.low);
        Interval::between(low, self.to.as_ref().map_or(f64::INFINITY, |end| end.bounds.high))
    }
}

/// About the binary logarithm of the size of a number that is not 0.
fn scale(number: &Number) -> i64 {
    number.numerator().bits() as i64 - number.denominator().bits() as i64
}

impl Root {
    /// The function's value, with enough precision to be sure of its sign.
    fn value(&self, arena: &Arena, at: &Number, bits: usize) -> Reckoned {
        let mut lost = self.lost_bits.get();
        loop {
            let precision = Precision { bits: bits + lost, meter: &arena.meter };
            match ball_at(arena, self.function, &[(self.var, at.clone())], precision) {
                Ok(ball) if ball.sign().is_some() => {
                    self.lost_bits.set(lost);
                    return Ok(ball);
                }
                Ok(_) | Err(NoValue::Unsure) if lost < Effort::Usual as usize => {
                    lost = 2 * lost + 64
                }
                Ok(_) => return Err(NoValue::Unsure),
                Err(why) => return Err(why),
            }
        }
    }

    /// How many more bits the ends need to agree on.
    fn missing_bits([low, high]: &[Number; 2], bits: i64) -> i64 {
        let size =
            if low.sign() == high.sign() { scale(low).min(scale(high)).max(-bits) } else { -bits };
        if low == high { 0 } else { scale(&(high - low)) - size + bits + 2 }
    }

    /// Cuts the interval into parts and tries the one that the secant points to. The parts get
    /// finer as long as that is right, so the digits double with each try.
    fn narrow(&self, arena: &Arena, bits: usize) -> Reckoned<[Number; 2]> {
        const SPARE_BITS: usize = 40;
        let mut ends = self.narrowed.borrow().clone();
        let mut missing = Root::missing_bits(&ends, bits as i64);
        if missing <= 0 {
            return Ok(ends);
        }
        let precision = Precision { bits: bits + SPARE_BITS, meter: &arena.meter };
        let mut values = [
            self.value(arena, &ends[0], precision.bits)?,
            self.value(arena, &ends[1], precision.bits)?,
        ];
        let mut gain = (bits as i64 - missing).max(2);
        while missing > 0 {
            gain = gain.min(missing);
            let parts = Number::integer(2).pow(gain);
            let step = &(&ends[1] - &ends[0]) / &parts;
            let rise = precision.subtract(&values[0], &values[1]);
            let share = precision.divide(&values[0], &rise).ok().and_then(|own| own.middle());
            let index = (&share.unwrap_or(Number::HALF) * &parts)
                .floor()
                .clamp(Number::ZERO, &parts - &Number::ONE);
            let first = &ends[0] + &(&index * &step);
            for mut probe in [first.clone(), &first + &step] {
                if ends[0] < probe && probe < ends[1] {
                    let mut found = self.value(arena, &probe, precision.bits);
                    if matches!(found, Err(NoValue::Unsure)) {
                        // The probe may be the root itself.
                        probe = &probe
                            + &(&(&ends[1] - &probe).min(step.clone()) * &Number::ratio(3, 8));
                        found = self.value(arena, &probe, precision.bits);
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
            missing = Root::missing_bits(&ends, bits as i64);
            self.narrowed.replace(ends.clone());
        }
        Ok(ends)
    }
}

impl Real {
    /// A canonical expression that stands for one number.
    pub fn exact(arena: &Arena, id: Id) -> Real {
        let bounds =
            bounds_over(arena, id, |_| Interval::ALL).map_or(Interval::ALL, |own| own.values);
        Real { form: Form::Exact(id), bounds, vanishing: Ids::new() }
    }

    pub fn number(arena: &mut Arena, value: Number) -> Real {
        let bounds = Interval::exactly(&value);
        Real { form: Form::Exact(arena.constant(value)), bounds, vanishing: Ids::new() }
    }

    /// The one root between two numbers at which a canonical function has opposite signs.
    pub(super) fn root(
        arena: &Arena,
        function: Id,
        var: Id,
        isolating: [Number; 2],
    ) -> Reckoned<Real> {
        /// Enough for a float, and for the usual digits without a second narrowing.
        const FIRST_BITS: usize = 100;
        let root = Root {
            function,
            var,
            narrowed: isolating.clone().into(),
            isolating,
            lost_bits: 0.into(),
        };
        let [low, high] = match root.narrow(arena, FIRST_BITS) {
            Err(stopped @ NoValue::Stopped(_)) => return Err(stopped),
            _ => root.narrowed.borrow().clone(),
        };
        let bounds = Interval::exactly(&low).hull(Interval::exactly(&high));
        Ok(Real {
            form: Form::Root(Rc::new(root)),
            bounds,
            vanishing: Ids::from_slice(&[function]),
        })
    }

    pub fn as_exact(&self) -> Option<Id> {
        if let Form::Exact(id) = self.form { Some(id) } else { None }
    }

    pub fn ball(&self, arena: &Arena, precision: Precision) -> Reckoned<Ball> {
        match &self.form {
            Form::Exact(id) => ball_at(arena, *id, &[], precision),
            Form::Root(root) => {
                let [low, high] = root.narrow(arena, precision.bits)?;
                Ok(precision.hull(&precision.number(&low)?, &precision.number(&high)?))
            }
        }
    }

    /// The same number, with all that is known about it under either description.
    pub(super) fn merged(mut self, arena: &Arena, mut other: Real) -> Real {
        let length = |own: &Real| own.as_exact().map_or(u32::MAX, |id| arena.size(id));
        if length(&other) < length(&self) {
            std::mem::swap(&mut self, &mut other);
        }
        other.vanishing.retain(|id| !self.vanishing.contains(id));
        self.vanishing.extend(other.vanishing);
        self
    }
}

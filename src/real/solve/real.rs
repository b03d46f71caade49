//! Real numbers, which stay certified: they are compared by proof, and never by their floats.

use std::cmp::Ordering;

use crate::algebra::context::{Condition, Context};
use crate::algebra::eval::{Arithmetic, Effort, ball_at, enclosure, settle};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{order_in, sign_in, vanishes_with};
use crate::kernel::expr::{Arena, Features, Id, Ids, IsolatedRoot, Outcome, Side, UNDECIDED};
use crate::kernel::number::{Interval, NoValue, Number, Precision};

#[derive(Clone, Debug)]
pub struct Real {
    /// Canonical. It may hold isolated roots.
    pub value: Id,
    pub bounds: Interval,
    /// Canonical functions that are 0 here by the way the number was found.
    pub(super) vanishing: Ids,
}

/// A stretch of the line. An end that is missing is infinite.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub from: Option<Real>,
    pub to: Option<Real>,
}

const FLOAT_BITS: usize = f64::MANTISSA_DIGITS as usize;

impl Real {
    /// A canonical expression that stands for one number.
    pub fn new(arena: &Arena, value: Id) -> Real {
        Real { value, bounds: enclosure(arena, value), vanishing: Ids::new() }
    }

    pub fn number(arena: &mut Arena, value: Number) -> Real {
        let bounds = Interval::exactly(&value);
        Real { value: arena.constant(value), bounds, vanishing: Ids::new() }
    }

    /// The one root between two numbers at which a canonical function has opposite signs.
    pub(super) fn root(
        arena: &mut Arena,
        function: Id,
        var: Id,
        ends: [Number; 2],
    ) -> Outcome<Real> {
        /// Enough for a float, and for the usual digits without a second narrowing.
        const FIRST_BITS: usize = 100;
        let (narrowed, lost_bits) = (ends.clone().into(), 0.into());
        let mut root = IsolatedRoot {
            function,
            var,
            isolating: ends,
            bounds: Interval::ALL,
            narrowed,
            lost_bits,
        };
        if let Err(NoValue::Stopped(stop)) =
            (Precision { bits: FIRST_BITS, meter: &arena.meter }).root(arena, &root)
        {
            return Err(stop.into());
        }
        let [low, high] = root.narrowed.borrow().clone();
        root.bounds = Interval::exactly(&low).hull(Interval::exactly(&high));
        let bounds = root.bounds;
        let value = if low == high { arena.constant(low) } else { arena.isolate(root) };
        Ok(Real { value, bounds, vanishing: Ids::from_slice(&[function]) })
    }

    /// The closed form, if it has one.
    pub fn exact(&self, arena: &Arena) -> Option<Id> {
        Some(self.value).filter(|&value| !arena.has(value, Features::ISOLATED))
    }

    pub fn compare(
        &self,
        algebra: &mut Algebra,
        context: &Context,
        other: &Real,
    ) -> Outcome<Ordering> {
        algebra.meter.spend(1)?;
        if self.bounds.high < other.bounds.low || other.bounds.high < self.bounds.low {
            return Ok(self.bounds.low.total_cmp(&other.bounds.low));
        } else if self.is_the_root(algebra, other)? || other.is_the_root(algebra, self)? {
            return Ok(Ordering::Equal);
        }
        order_in(algebra, context, self.value, other.value)
    }

    /// Whether this is a zero of the function that has `root` as its only one hereabouts.
    fn is_the_root(&self, algebra: &mut Algebra, root: &Real) -> Outcome<bool> {
        let Some(root) = algebra.isolated(root.value).cloned() else { return Ok(false) };
        let [low, high] = root.isolating.each_ref().map(Interval::exactly);
        let is_between = low.high < self.bounds.low && self.bounds.high < high.low;
        Ok(is_between && vanishes_with(algebra, root.function, &self.vanishing)?)
    }

    /// The same number, with all that is known about it under either description.
    pub(super) fn merged(mut self, arena: &Arena, mut other: Real) -> Real {
        let length = |real: &Real| real.exact(arena).map_or(u32::MAX, |id| arena.size(id));
        if length(&other) < length(&self) {
            std::mem::swap(&mut self, &mut other);
        }
        other.vanishing.retain(|id| !self.vanishing.contains(id));
        self.vanishing.extend(other.vanishing);
        self
    }
}

/// A number about `2^-bits` from a point on one side, or beyond `2^bits` on the way to infinity.
pub(super) fn near(
    arena: &Arena,
    point: Option<&Real>,
    side: Side,
    bits: usize,
) -> Outcome<Number> {
    let direction = Number::from(if side == Side::Left { -1 } else { 1 });
    let Some(point) = point else {
        return Ok(-&(&direction * &Number::integer(2).pow(bits as i64)));
    };
    let offset = &direction * &Number::integer(2).pow(-(bits as i64));
    if let Some(exact) = arena.number(point.value) {
        return Ok(exact + &offset);
    }
    let middle = settle(&arena.meter, bits + FLOAT_BITS, Effort::Utmost, |precision| {
        let ball = ball_at(arena, point.value, &[], precision)?;
        ball.middle().filter(|_| ball.error_top() < -(bits as i64) - 2).ok_or(NoValue::Unsure)
    })?;
    Ok(&middle.map_err(|_| UNDECIDED)? + &offset)
}

impl Window {
    pub fn between(from: Real, to: Real) -> Window {
        Window { from: Some(from), to: Some(to) }
    }

    /// The closed stretch that those conditions allow which are linear in a variable alone.
    pub fn allowed_by(
        algebra: &mut Algebra,
        context: &Context,
        conditions: &[Condition],
        var: Id,
    ) -> Outcome<Window> {
        let mut window = Window::default();
        for &Condition { subject, relation } in conditions {
            if algebra.variables(subject)[..] != [var] {
                continue;
            }
            let Some(coefficients) = algebra.linear(subject, var)? else { continue };
            let edge = algebra.fill("-u/v", &coefficients)?;
            let (edge, slope) =
                (Real::new(algebra, edge), sign_in(algebra, context, coefficients[1])?);
            let (end, inwards) = match (relation.allows(slope), relation.allows(slope.opposite())) {
                (true, false) => (&mut window.from, Ordering::Greater),
                (false, true) => (&mut window.to, Ordering::Less),
                _ => continue,
            };
            if end.as_ref().map_or(Ok(inwards), |known| edge.compare(algebra, context, known))?
                == inwards
            {
                *end = Some(edge);
            }
        }
        // Ends that meet or cross leave at most one point, which the conditions will pick out.
        if let Window { from: Some(from), to: Some(to) } = &window
            && from.compare(algebra, context, to)?.is_ge()
        {
            let beyond = algebra.add(&[from.value, Id::ONE])?;
            window.to = Some(Real::new(algebra, beyond));
        }
        Ok(window)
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

    /// Whether a point is strictly inside.
    pub fn surrounds(
        &self,
        algebra: &mut Algebra,
        context: &Context,
        point: &Real,
    ) -> Outcome<bool> {
        for (end, inwards) in [(&self.from, Ordering::Greater), (&self.to, Ordering::Less)] {
            if let Some(end) = end
                && point.compare(algebra, context, end)? != inwards
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A simple number well inside, given that the ends differ.
    pub fn sample(&self, arena: &mut Arena) -> Outcome<Real> {
        let [from, to] = [self.from.as_ref(), self.to.as_ref()];
        let mut ends = match (from, to) {
            (None, None) => return Ok(Real::number(arena, Number::ZERO)),
            (Some(_), None) => {
                let beyond = near(arena, from, Side::Right, 0)?;
                return Ok(Real::number(arena, (&beyond + &Number::HALF).floor()));
            }
            (None, Some(_)) => {
                let beyond = near(arena, to, Side::Left, 0)?;
                return Ok(Real::number(arena, -&(&Number::HALF - &beyond).floor()));
            }
            (Some(from), Some(to)) => {
                Number::from_f64(from.bounds.high).zip(Number::from_f64(to.bounds.low))
            }
        };
        let mut bits = 0;
        loop {
            if let Some((low, high)) = ends.filter(|(low, high)| low < high) {
                let margin = &(&high - &low) * &Number::ratio(1, 8);
                let simplest = Number::simplest_between(&(&low + &margin), &(&high - &margin));
                return Ok(Real::number(arena, simplest));
            } else if bits > Effort::Utmost as usize {
                return Err(UNDECIDED);
            }
            bits = 2 * bits + FLOAT_BITS;
            ends =
                Some((near(arena, from, Side::Right, bits)?, near(arena, to, Side::Left, bits)?));
        }
    }
}

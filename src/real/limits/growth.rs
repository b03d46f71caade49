//! A variable that grows without bound, and what is known of expressions in it.

use rustc_hash::FxHashMap;

use crate::algebra::context::{Condition, Context, Locality};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{is_zero, sign_in};
use crate::kernel::expr::{Fault, Features, Id, NO_VALUE, Outcome, UNDECIDED};
use crate::kernel::number::{Interval, Relation, Sign, Truth};

/// An expression is in the end `coefficient` times something positive, which shrinks to 0, tends
/// to 1 or grows without bound as `trend` is negative, zero or positive.
#[derive(Clone, Copy, Debug)]
pub struct Lead {
    pub coefficient: Id,
    pub trend: Sign,
}

pub struct Growth<'a> {
    pub algebra: &'a mut Algebra,
    /// The variable that grows.
    pub x: Id,
    pub context: Context,
    /// What has been taken for granted about parameters.
    pub assumed: Vec<Condition>,
    pub waves: Vec<Wave>,
    pub(super) prepared: FxHashMap<Id, Id>,
    pub(super) leads: FxHashMap<Id, Lead>,
    pub(super) depth: usize,
}

/// A series that still cancels with this many more terms than were wanted is probably 0.
const MOST_EXTRA_TERMS: usize = 48;

impl<'a> Growth<'a> {
    pub fn new(algebra: &'a mut Algebra, context: &Context) -> Growth<'a> {
        let x = algebra.dummy("growing");
        let context = context.bounding(x, Interval::POSITIVE);
        let (assumed, waves, prepared, leads) = Default::default();
        Growth { algebra, x, context, assumed, waves, prepared, leads, depth: 0 }
    }

    pub fn has_wave(&self, id: Id) -> bool {
        self.waves.iter().any(|wave| self.algebra.contains(id, wave.symbol))
    }

    pub fn is_zero(&mut self, id: Id) -> Outcome<bool> {
        if let Some(value) = self.algebra.number(id) {
            return Ok(value.is_zero());
        } else if self.algebra.is_numeric(id) {
            return Ok(self.constant_sign(id)? == Sign::Zero);
        } else if !self.algebra.has(id, Features::SUM | Features::CALL) {
            return Ok(false);
        }
        // A coefficient that is wrongly kept is met again when its sign is asked for.
        Ok(is_zero(self.algebra, &self.context, id)? == Truth::Yes)
    }

    /// The sign of an expression without the growing variable.
    pub fn constant_sign(&mut self, id: Id) -> Outcome<Sign> {
        sign_in(self.algebra, &self.context, id)
    }

    pub fn require(&mut self, subject: Id, relation: Relation) -> Outcome<()> {
        if self.grants(Condition { subject, relation })? { Ok(()) } else { Err(NO_VALUE) }
    }

    /// Repeats a calculation on series with more terms, until enough survive.
    pub fn with_enough_terms<T>(
        &mut self,
        wanted: usize,
        mut work: impl FnMut(&mut Self, usize) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut extra = 1;
        loop {
            match work(self, wanted + extra) {
                Err(Fault::Imprecise) if extra < MOST_EXTRA_TERMS => extra = 2 * extra + 1,
                Err(Fault::Imprecise) => return Err(UNDECIDED),
                other => return other,
            }
        }
    }
}

/// A sine or cosine whose angle grows without bound, or another bounded part without a limit.
#[derive(Clone, Copy, Debug)]
pub struct Wave {
    pub symbol: Id,
    /// The call that it stands for, if it is sure to sweep through all its values.
    pub call: Option<Id>,
}

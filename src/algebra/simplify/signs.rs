//! Signs throughout a context. One that differs within it is undecided, and names what it turns on.

use std::cmp::Ordering;

use super::numbers::exact_signs;
use crate::algebra::context::{Context, Locality};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, Func, Id, NO_VALUE, Node, Outcome, UNDECIDED};
use crate::kernel::number::Sign;

/// The sign of `c*atan(u) + m*pi`, where the arctangent is too small to matter.
fn beyond_arctangent(algebra: &Algebra, id: Id) -> Option<Sign> {
    let terms = algebra.terms(id);
    let turns =
        terms.iter().find_map(|&term| algebra.half_turns(term)).filter(|_| terms.len() == 2)?;
    let is_arctangent = |term: &&Id| matches!(algebra.factors(term), &[only] if matches!(algebra.node(only), Node::Call(Func::Atan, _)));
    let size = algebra.coefficient(*terms.iter().find(is_arctangent)?).abs();
    (&turns.abs() + &turns.abs() >= size).then(|| turns.sign())
}

/// What has the sign of the sine or the cosine of an arctangent.
fn like_its_arctangent(algebra: &Algebra, id: Id) -> Option<Id> {
    let Node::Call(outer, angle) = algebra.node(id) else { return None };
    match (outer, algebra.node(angle)) {
        (Func::Sin, Node::Call(Func::Atan, slope)) => Some(slope),
        (Func::Cos, Node::Call(Func::Atan, _)) => Some(Id::ONE),
        _ => None,
    }
}

/// The sign of a canonical expression throughout a context.
pub fn sign_in(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Sign> {
    if algebra.is_numeric(id) {
        let signs = exact_signs(algebra, id)?;
        return signs.certain().ok_or(if signs.is_empty() { NO_VALUE } else { UNDECIDED });
    } else if let Some(sign) = context.signs(algebra, id)?.certain() {
        return Ok(sign);
    }
    if let Some(sign) = beyond_arctangent(algebra, id) {
        return Ok(sign);
    }
    let product = algebra.factor(id)?;
    let mut sign = algebra.coefficient(product).sign();
    for (base, exponent) in algebra.powers(product) {
        if context.range(algebra, base)?.is_empty() {
            // The context contradicts itself.
            return Err(NO_VALUE);
        }
        let base = like_its_arctangent(algebra, base).unwrap_or(base);
        let power = algebra.raise(base, exponent)?;
        let cause = if algebra.number(exponent).is_some() { base } else { power };
        sign = sign.times(match algebra.is_numeric(power) {
            true => sign_in(algebra, context, power)?,
            false => context
                .signs(algebra, power)?
                .certain()
                .ok_or(Fault::Undecided { on: Some(cause) })?,
        });
    }
    Ok(sign)
}

/// How one canonical expression compares with another throughout a context.
pub fn order_in(
    algebra: &mut Algebra,
    context: &Context,
    left: Id,
    right: Id,
) -> Outcome<Ordering> {
    let gap = algebra.subtract(left, right)?;
    Ok(sign_in(algebra, context, gap)?.cmp(&Sign::Zero))
}

/// Under some conditions, whose signs may fall into cases.
pub struct Within<'a>(pub &'a mut Algebra, pub &'a Context);

impl Locality for Within<'_> {
    fn algebra(&mut self) -> &mut Algebra {
        self.0
    }

    fn varies(&self, id: Id) -> bool {
        !self.0.is_constant(id)
    }

    fn sign(&mut self, formula: Id) -> Outcome<Sign> {
        sign_in(self.0, self.1, formula)
    }
}

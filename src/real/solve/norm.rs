//! Getting rid of roots, by multiplying an expression by its conjugates.

use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::algebra::laws::roots::as_root;
use crate::kernel::expr::{Id, Node, Outcome, UNDECIDED};
use crate::kernel::number::Number;
use crate::kernel::poly::resultant;

/// A canonical expression that is 0 at a kernel, in a stand-in for it, if the kernel is algebraic.
pub fn defining(algebra: &mut Algebra, kernel: Id, stand_in: Id) -> Outcome<Option<Id>> {
    if let Some(root) = algebra.isolated(kernel).cloned() {
        let function = algebra.put(root.function, &[(root.var, stand_in)])?;
        let is_plain = |&part: &Id| part == stand_in || algebra.is_numeric(part);
        return Ok(algebra.kernels(function).iter().all(is_plain).then_some(function));
    }
    let (base, exponent) = algebra.as_power(kernel);
    let Some(index) =
        algebra.number(exponent).filter(|power| !power.is_integer()).map(Number::denominator)
    else {
        return Ok(None);
    };
    let power = algebra.raise_to(stand_in, index)?;
    let gap = algebra.subtract(power, base)?;
    numerator(algebra, gap).map(Some)
}

/// The numerator of a canonical expression, multiplied out.
pub fn numerator(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let fraction = algebra.together(id)?;
    let top = algebra.quotient(fraction)?.top;
    algebra.expand(top)
}

/// An expression with powers of a stand-in for those of an algebraic kernel's root.
pub fn with_stand_in(algebra: &mut Algebra, id: Id, kernel: Id, stand_in: Id) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(kernel);
    let index = algebra.coefficient(exponent).denominator();
    algebra.rewrite_up(id, |algebra, part| match algebra.node(part) {
        Node::Isolated if part == kernel => Ok(stand_in),
        Node::Pow(same, power)
            if same == base
                && let Some(count) = algebra
                    .number(power)
                    .filter(|power| !power.is_integer())
                    .map(|power| power * &index)
                && count.is_integer() =>
        {
            algebra.raise_to(stand_in, count)
        }
        _ => Ok(part),
    })
}

/// The outermost root or isolated root that is not inside a function.
pub fn outermost_root(algebra: &Algebra, id: Id) -> Option<Id> {
    let is_root =
        |&kernel: &Id| algebra.isolated(kernel).is_some() || as_root(algebra, kernel).is_some();
    algebra.kernels(id).into_iter().filter(is_root).max_by_key(|&kernel| algebra.size(kernel))
}

/// A multiple of a canonical expression's numerator that has no roots outside its functions.
pub fn norm(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    const MOST_ROOTS: usize = 6;
    let (mut norm, stand_in) = (numerator(algebra, id)?, algebra.dummy("conjugate"));
    for _ in 0..MOST_ROOTS {
        let Some(kernel) = outermost_root(algebra, norm) else { return Ok(norm) };
        let defining = defining(algebra, kernel, stand_in)?.ok_or(UNDECIDED)?;
        let general = with_stand_in(algebra, norm, kernel, stand_in)?;
        let general = numerator(algebra, general)?;
        let ring = Ring::over(algebra, Roots::Kept, &[stand_in, general, defining])?;
        let kernels = ring.kernels(algebra)?;
        if kernels[1..].iter().any(|&other| algebra.contains(other, stand_in)) {
            return Err(UNDECIDED);
        }
        let [first, second] = [ring.poly(algebra, general)?, ring.poly(algebra, defining)?];
        let product = resultant(&first, &second, 0, &algebra.meter)?;
        norm = ring.expression(algebra, &product.primitive())?;
        if norm == Id::ZERO {
            break;
        }
    }
    Err(UNDECIDED)
}

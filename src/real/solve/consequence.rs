//! What two equations in two variables say of one of them, where the other is only inside waves,
//! an exponential or a logarithm.

use super::norm::numerator;
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::algebra::laws::angles;
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome, UNDECIDED};
use crate::kernel::poly::{Poly, resultant};

/// An equation in polynomial form, or else as it is: `ln(u) - ln(v)` is 0 where `u - v` is.
pub(super) fn without_logarithms(algebra: &mut Algebra, zero: Id) -> Outcome<Id> {
    let mut sides = [Id::ONE; 2];
    for term in algebra.terms(zero) {
        let count = algebra.coefficient(term).clone();
        let operand = match algebra.factors(&term) {
            &[only]
                if let Node::Call(Func::Ln, operand) = algebra.node(only)
                    && count.is_integer() =>
            {
                operand
            }
            _ => return Ok(zero),
        };
        let power = algebra.raise_to(operand, count.abs())?;
        let side = &mut sides[usize::from(count.is_negative())];
        *side = algebra.multiply(&[*side, power])?;
    }
    algebra.subtract(sides[0], sides[1])
}

/// A canonical expression without a variable that is 0 wherever two others are.
pub(super) fn without_variable(algebra: &mut Algebra, zeros: [Id; 2], var: Id) -> Outcome<Id> {
    let mut opened = Ids::new();
    for zero in zeros {
        let plain = algebra.map_kernels(zero, &mut in_sines_and_cosines)?;
        let split = algebra.map_kernels(plain, &mut angles::split_sum)?;
        opened.push(numerator(algebra, split)?);
    }
    let circle = algebra.fill("sin(u)^2 + cos(u)^2 - 1", &[var])?;
    let has_waves = opened.iter().any(|&zero| {
        algebra.kernels(zero).iter().any(|&kernel| algebra.kernels(circle).contains(&kernel))
    });
    opened.extend(has_waves.then_some(circle));
    let ring = Ring::over(algebra, Roots::Kept, &opened)?;
    let kernels = ring.kernels(algebra)?;
    let places: Vec<usize> =
        (0..kernels.len()).filter(|&place| algebra.contains(kernels[place], var)).collect();
    let polys =
        opened.iter().map(|&zero| ring.poly(algebra, zero)).collect::<Outcome<Vec<Poly>>>()?;
    let meter = &algebra.meter;
    let eliminated = match (&places[..], &polys[..]) {
        (&[only], [first, second]) => resultant(first, second, only, meter)?,
        (&[sine, cosine], [first, second, circle]) => {
            let [first, second] =
                [resultant(first, circle, sine, meter)?, resultant(second, circle, sine, meter)?];
            resultant(&first, &second, cosine, meter)?
        }
        _ => return Err(UNDECIDED),
    };
    Some(ring.expression(algebra, &eliminated.primitive())?)
        .filter(|&zero| !algebra.is_constant(zero))
        .ok_or(UNDECIDED)
}

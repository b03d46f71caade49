//! The six functions of one angle, circular or hyperbolic, and how they are related.

use crate::algebra::exact::{Algebra, Roots};
use crate::kernel::expr::{Family, Func, Id, Ids, Node, Outcome, copied};
use crate::kernel::number::Number;

pub struct Six {
    pub sin: Func,
    pub cos: Func,
    pub tan: Func,
    pub cot: Func,
    pub sec: Func,
    pub csc: Func,
    /// `cos^2 = 1 + curvature*sin^2`.
    pub curvature: i64,
}

const CIRCULAR: Six = {
    use Func::*;
    Six { sin: Sin, cos: Cos, tan: Tan, cot: Cot, sec: Sec, csc: Csc, curvature: -1 }
};

const HYPERBOLIC: Six = {
    use Func::*;
    Six { sin: Sinh, cos: Cosh, tan: Tanh, cot: Coth, sec: Sech, csc: Csch, curvature: 1 }
};

/// One of the six, at an angle.
#[derive(Clone, Copy)]
pub struct Ratio {
    pub six: &'static Six,
    pub func: Func,
    pub angle: Id,
}

impl Ratio {
    pub fn of(algebra: &Algebra, id: Id) -> Option<Ratio> {
        let Node::Call(func, angle) = algebra.node(id) else { return None };
        match func.row().family {
            Family::Circular => Some(Ratio { six: &CIRCULAR, func, angle }),
            Family::Hyperbolic => Some(Ratio { six: &HYPERBOLIC, func, angle }),
            _ => None,
        }
    }

    /// Its exponents of the sine and the cosine.
    pub fn exponents(self) -> [i64; 2] {
        let Six { sin, cos, tan, cot, sec, .. } = *self.six;
        let table = [(sin, [1, 0]), (cos, [0, 1]), (tan, [1, -1]), (cot, [-1, 1]), (sec, [0, -1])];
        table.into_iter().find(|&(func, _)| func == self.func).map_or([-1, 0], |(_, powers)| powers)
    }

    pub fn is_sine_or_cosine(self) -> bool {
        self.func == self.six.sin || self.func == self.six.cos
    }

    pub fn shares_angle(self, other: Ratio) -> bool {
        self.angle == other.angle && self.six.sin == other.six.sin
    }

    /// A product of functions of this angle, each to a whole power.
    pub fn monomial(self, algebra: &mut Algebra, powers: &[(Func, i64)]) -> Outcome<Id> {
        let mut factors = Ids::new();
        for &(func, exponent) in powers.iter().filter(|&&(_, exponent)| exponent != 0) {
            let call = algebra.apply(func, &[self.angle])?;
            factors.push(algebra.raise_to(call, exponent.into())?);
        }
        algebra.multiply(&factors)
    }

    /// Its square, in terms of the function that Pythagoras pairs it with.
    fn square(self, algebra: &mut Algebra) -> Outcome<Id> {
        let &Six { sin, cos, tan, cot, sec, csc, curvature } = self.six;
        let (partner, constant, scale) = match self.func {
            func if func == sin => (cos, -curvature, curvature),
            func if func == cos => (sin, 1, curvature),
            func if func == tan => (sec, curvature, -curvature),
            func if func == sec => (tan, 1, -curvature),
            func if func == cot => (csc, curvature, 1),
            _ => (cot, -curvature, 1),
        };

        let square = self.monomial(algebra, &[(partner, 2)])?;
        let parts = [algebra.integer(constant), algebra.scale(square, &scale.into())?];
        algebra.add(&parts)
    }
}

/// Whether a kernel is a sine, a tangent or a cotangent: the first of its Pythagorean pair.
pub fn is_leg(algebra: &Algebra, kernel: Id) -> bool {
    Ratio::of(algebra, kernel)
        .is_some_and(|ratio| [ratio.six.sin, ratio.six.tan, ratio.six.cot].contains(&ratio.func))
}

pub fn in_sines_and_cosines(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Some(ratio) = Ratio::of(algebra, kernel).filter(|ratio| !ratio.is_sine_or_cosine()) else {
        return Ok(kernel);
    };
    let [sines, cosines] = ratio.exponents();
    ratio.monomial(algebra, &[(ratio.six.sin, sines), (ratio.six.cos, cosines)])
}

/// Which half of each Pythagorean pair loses its squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Squares {
    OfSines,
    OfCosines,
}

/// A factor with each square replaced, as `sin(x)^3` by `sin(x)*(1 - cos(x)^2)`.
pub fn replace_squares(algebra: &mut Algebra, factor: Id, squares: Squares) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(factor);
    match (Ratio::of(algebra, base), algebra.number(exponent).and_then(Number::to_i64)) {
        (Some(ratio), Some(count @ 2..))
            if is_leg(algebra, base) == (squares == Squares::OfSines) =>
        {
            let parts = [
                ratio.square(algebra)?,
                algebra.integer(count / 2),
                base,
                algebra.integer(count % 2),
            ];
            algebra.fill("u^v*w^z", &parts)
        }
        _ => Ok(factor),
    }
}

/// A polynomial multiplied out, with no squares of one kind left.
pub fn without_squares(algebra: &mut Algebra, polynomial: Id, squares: Squares) -> Outcome<Id> {
    let expanded = algebra.expand_with(polynomial, Roots::Reduced)?;
    let mut terms = algebra.terms(expanded);
    for term in &mut terms {
        *term = match algebra.node(*term) {
            Node::Product => algebra
                .map_parts(*term, |algebra, factor| replace_squares(algebra, factor, squares))?,
            _ => replace_squares(algebra, *term, squares)?,
        };
    }
    let sum = algebra.add(&terms)?;
    algebra.expand_with(sum, Roots::Reduced)
}

/// The ways to write a term's functions of one angle, plainest first: `sin(x)/cos(x)^2` is also
/// `sin(x)*sec(x)^2` and `sec(x)*tan(x)`. None has a pole that the term lacks.
pub fn spellings(algebra: &mut Algebra, term: Id, ratio: Ratio) -> Outcome<Ids> {
    let (mut sines, mut cosines) = (0i64, 0i64);
    let mut others =
        Ids::from_slice(&[algebra.coefficient(term).clone()].map(|value| algebra.constant(value)));
    for factor in copied(algebra.factors(&term)) {
        let (base, exponent) = algebra.as_power(factor);
        let count = algebra
            .number(exponent)
            .and_then(Number::to_i64)
            .and_then(|count| i32::try_from(count).ok());
        match (Ratio::of(algebra, base).filter(|other| other.shares_angle(ratio)), count) {
            (Some(wave), Some(count)) => {
                sines += wave.exponents()[0] * i64::from(count);
                cosines += wave.exponents()[1] * i64::from(count);
            }
            _ => others.push(factor),
        }
    }
    let &Six { sin, cos, tan, cot, sec, csc, .. } = ratio.six;
    let rest = algebra.multiply(&others)?;
    let paired =
        if sines * cosines < 0 { sines.abs().min(cosines.abs()) * sines.signum() } else { 0 };
    let mut found = Ids::new();
    for tangents in [0, paired] {
        let (sines, cosines) = (sines - tangents, cosines + tangents);
        let quotient = if tangents > 0 { (tan, tangents) } else { (cot, -tangents) };
        let plain = [(sin, sines), (cos, cosines), quotient];
        let above = |func, reciprocal, count: i64| {
            if count < 0 { (reciprocal, -count) } else { (func, count) }
        };
        for powers in [plain, [above(sin, csc, sines), above(cos, sec, cosines), quotient]] {
            let monomial = ratio.monomial(algebra, &powers)?;
            let spelling = algebra.multiply(&[rest, monomial])?;
            found.extend((spelling != term && !found.contains(&spelling)).then_some(spelling));
        }
    }
    Ok(found)
}

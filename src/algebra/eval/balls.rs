//! Balls, which carry their own error at any precision.

use super::narrow::narrow;
use super::{Arithmetic, Evaluator};
use crate::kernel::expr::{Arena, Func, Id, IsolatedRoot};
use crate::kernel::number::{
    Ball, NegativeBase, NoValue, Number, Precision, Reckoned, Sign, Signs,
};

impl Arithmetic for Precision<'_> {
    type Value = Ball;

    fn number(self, value: &Number) -> Reckoned {
        self.meter.spend(value.work())?;
        Precision::number(self, value)
    }

    fn pi(self) -> Reckoned {
        Precision::pi(self)
    }

    fn root(self, arena: &Arena, root: &IsolatedRoot) -> Reckoned {
        let value = |at: &Number, precision: Precision| {
            ball_at(arena, root.function, &[(root.var, at.clone())], precision)
        };
        let [low, high] = narrow(root, self, &value)?;
        Ok(self.hull(&Precision::number(self, &low)?, &Precision::number(self, &high)?))
    }

    fn add(self, left: &Ball, right: &Ball) -> Ball {
        Precision::add(self, left, right)
    }

    fn negate(self, value: &Ball) -> Ball {
        value.negated()
    }

    fn multiply(self, left: &Ball, right: &Ball) -> Reckoned {
        Precision::multiply(self, left, right)
    }

    fn power(self, base: &Ball, exponent: &Number) -> Reckoned {
        if let Some(whole) = exponent.to_i64() {
            return self.whole_power(base, whole);
        } else if let Some(halves) = (exponent + exponent).to_i64() {
            return self.whole_power(&self.sqrt(base)?, halves);
        }
        let sign = base.sign().ok_or(NoValue::Unsure)?;
        if sign == Sign::Zero {
            return Ok(base.clone());
        }
        let logarithm = self.ln(&base.magnitude())?;
        let size =
            self.exp(&Precision::multiply(self, &logarithm, &Precision::number(self, exponent)?)?)?;
        let keeps_sign = NegativeBase::under(exponent) == NegativeBase::KeepsSign;
        Ok(if keeps_sign && sign == Sign::Negative { size.negated() } else { size })
    }

    fn call(self, func: Func, arguments: &[Ball]) -> Option<Reckoned> {
        let operand = &arguments[0];
        Some(match func {
            Func::Exp => self.exp(operand),
            Func::Ln => self.ln(operand),
            Func::Sin => self.sin_cos(operand).map(|[sine, _]| sine),
            Func::Cos => self.sin_cos(operand).map(|[_, cosine]| cosine),
            Func::Atan => self.atan(operand),
            Func::Erf => self.erf(operand),
            Func::Abs => Ok(operand.magnitude()),
            Func::Floor => whole_part(self, operand),
            Func::Factorial => falling(self, operand, operand, false),
            Func::Binomial => falling(self, operand, &arguments[1], true),
            _ => return None,
        })
    }

    fn either(self, first: &Ball, second: &Ball) -> Ball {
        self.hull(first, second)
    }

    fn signs(self, value: &Ball) -> Signs {
        value.signs()
    }

    fn exact(self, value: &Ball) -> Option<Number> {
        value.exact()
    }
}

/// The value with exact numbers for the variables.
pub fn ball_at(arena: &Arena, id: Id, point: &[(Id, Number)], precision: Precision) -> Reckoned {
    let given = |wanted| {
        let (_, value) = point.iter().find(|(var, _)| *var == wanted).ok_or(NoValue::Unsure)?;
        precision.number(value)
    };
    Evaluator::new(arena, precision, &given).value(id)
}

fn whole_part(precision: Precision, value: &Ball) -> Reckoned {
    let whole = value.middle().ok_or(NoValue::Unsure)?.floor();
    let signs_above =
        |edge: &Number| Ok::<_, NoValue>(precision.add(value, &precision.number(&-edge)?).signs());
    let is_between = !signs_above(&whole)?.contains(Signs::NEGATIVE)
        && signs_above(&(&whole + &Number::ONE))? == Signs::NEGATIVE;
    if is_between { precision.number(&whole) } else { Err(NoValue::Unsure) }
}

/// `u*(u - 1)*...` with some number of factors, perhaps over that number's factorial.
fn falling(precision: Precision, top: &Ball, count: &Ball, is_divided: bool) -> Reckoned {
    const MOST_FACTORS: i64 = 2000;
    let count =
        count.exact().and_then(|count| count.to_i64()).filter(|&count| count <= MOST_FACTORS);
    (0..count.ok_or(NoValue::Unsure)?).try_fold(
        precision.number(&Number::ONE)?,
        |product, place| {
            let factor = precision.add(top, &precision.number(&Number::from(-place))?);
            let share =
                precision.number(&Number::ratio(1, if is_divided { place + 1 } else { 1 }))?;
            precision.multiply(&precision.multiply(&product, &factor)?, &share)
        },
    )
}

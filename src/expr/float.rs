//! Values in floating point. A value that does not exist is NaN.

use rustc_hash::FxHashMap;

use super::{Arena, Id, Node, Number};

/// How a rational exponent treats a negative base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NegativeBase {
    Undefined,
    KeepsSign,
    LosesSign,
}

impl NegativeBase {
    pub fn under(exponent: &Number) -> NegativeBase {
        if exponent.has_even_denominator() {
            NegativeBase::Undefined
        } else if exponent.has_even_numerator() {
            NegativeBase::LosesSign
        } else {
            NegativeBase::KeepsSign
        }
    }
}

impl Arena {
    /// The exact value of an expression made only of small numbers and `+ - * /`.
    pub fn rational(&self, id: Id) -> Option<Number> {
        if !self.is_constant(id) || self.size(id) > 64 {
            return None;
        }
        let mut parts = self.args(id).iter().map(|&part| self.rational(part));
        match self.node(id) {
            Node::Number => self.number(id).cloned(),
            Node::Neg(operand) => Some(-&self.rational(operand)?),
            Node::Sum => parts.try_fold(Number::ZERO, |sum, part| Some(&sum + &part?)),
            Node::Product => parts.try_fold(Number::ONE, |product, part| Some(&product * &part?)),
            Node::Div(top, bottom) => {
                let bottom = self.rational(bottom).filter(|bottom| !bottom.is_zero())?;
                Some(&self.rational(top)? / &bottom)
            }
            Node::Pow(base, exponent) => {
                let exponent = self.rational(exponent)?.to_i64().filter(|n| n.abs() <= 16)?;
                let base =
                    self.rational(base).filter(|base| base.bits() < 64 && !base.is_zero())?;
                Some(base.pow(exponent))
            }
            _ => None,
        }
    }

    /// The value of one node, given the values of its children. Variables have none.
    pub fn operate(&self, id: Id, values: &[f64]) -> f64 {
        if values.iter().any(|value| value.is_nan()) {
            return f64::NAN;
        }
        match self.node(id) {
            Node::Number => self.number(id).map_or(f64::NAN, Number::to_f64),
            Node::E => std::f64::consts::E,
            Node::Pi => std::f64::consts::PI,
            Node::Sum => values.iter().sum(),
            Node::Product => values.iter().product(),
            Node::Neg(_) => -values[0],
            Node::Div(..) if values[1] == 0.0 => f64::NAN,
            Node::Div(..) => values[0] / values[1],
            Node::Pow(..) if values[0] == 0.0 && values[1] < 0.0 => f64::NAN,
            Node::Pow(_, exponent) if values[0] < 0.0 => {
                let magnitude = (-values[0]).powf(values[1]);
                match self.rational(exponent).as_ref().map(NegativeBase::under) {
                    Some(NegativeBase::Undefined) => f64::NAN,
                    Some(NegativeBase::KeepsSign) => -magnitude,
                    Some(NegativeBase::LosesSign) => magnitude,
                    None => values[0].powf(values[1]),
                }
            }
            Node::Pow(..) => values[0].powf(values[1]),
            Node::Call(func, _) => {
                let value = (func.row().evaluate)(values[0], values[values.len() - 1]);
                let is_pole = value.is_infinite() && values[0].abs() <= 1.0;
                if is_pole { f64::NAN } else { value }
            }
            Node::Var | Node::Diff(..) | Node::At { .. } => f64::NAN,
        }
    }

    pub fn evaluate(&self, root: Id, variable: &impl Fn(Id) -> f64) -> f64 {
        self.evaluate_shared(root, variable, &mut FxHashMap::default())
    }

    fn evaluate_shared(
        &self,
        id: Id,
        variable: &impl Fn(Id) -> f64,
        known: &mut FxHashMap<Id, f64>,
    ) -> f64 {
        const REMEMBERED_FROM_SIZE: u32 = 32;
        if self.node(id) == Node::Var {
            return variable(id);
        }
        let is_large = self.size(id) >= REMEMBERED_FROM_SIZE;
        if is_large && let Some(&value) = known.get(&id) {
            return value;
        }
        let values: smallvec::SmallVec<[f64; 6]> = self
            .args(id)
            .iter()
            .map(|&child| self.evaluate_shared(child, variable, known))
            .collect();
        let value = self.operate(id, &values);
        if is_large {
            known.insert(id, value);
        }
        value
    }
}

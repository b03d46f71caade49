//! Short ways to build written nodes, and to take apart the less plain ones.

use super::{Arena, Func, Id, Ids, Kind, Node, Unknown};
use crate::kernel::number::{Number, Relation};

/// One line of a `cases`. The last may have no condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub value: Id,
    pub condition: Option<Id>,
}

impl Arena {
    /// A number in written style: a sign, then a whole number, a decimal or a quotient.
    pub fn literal(&mut self, value: &Number, prefer_decimal: bool) -> Id {
        if value.is_negative() {
            let magnitude = self.literal(&-value, prefer_decimal);
            self.neg(magnitude)
        } else if value.is_integer() {
            self.constant(value.clone())
        } else if prefer_decimal && value.decimal_places().is_some() {
            self.decimal(value.clone())
        } else {
            let top = self.constant(value.numerator());
            let bottom = self.constant(value.denominator());
            self.div(top, bottom)
        }
    }

    /// The node that joins parts, of which one stands for itself and none for `empty`.
    #[inline]
    fn joined(&mut self, kind: Kind, parts: &[Id], empty: Id) -> Id {
        match parts {
            [] => empty,
            [only] => *only,
            _ => self.build(kind, parts),
        }
    }

    pub fn sum(&mut self, terms: &[Id]) -> Id {
        self.joined(Kind::Sum, terms, Id::ZERO)
    }

    pub fn product(&mut self, factors: &[Id]) -> Id {
        self.joined(Kind::Product, factors, Id::ONE)
    }

    pub fn difference(&mut self, left: Id, right: Id) -> Id {
        let negated = self.neg(right);
        self.sum(&[left, negated])
    }

    pub fn neg(&mut self, operand: Id) -> Id {
        self.build(Kind::Neg, &[operand])
    }

    pub fn div(&mut self, top: Id, bottom: Id) -> Id {
        self.build(Kind::Div, &[top, bottom])
    }

    pub fn pow(&mut self, base: Id, exponent: Id) -> Id {
        self.build(Kind::Pow, &[base, exponent])
    }

    pub fn call(&mut self, func: Func, argument: Id) -> Id {
        self.build(Kind::Call(func), &[argument])
    }

    pub fn diff(&mut self, body: Id, var: Id) -> Id {
        self.build(Kind::Diff, &[body, var])
    }

    /// A pending derivative of some order by one variable.
    pub fn diff_times(&mut self, body: Id, var: Id, order: usize) -> Id {
        (0..order).fold(body, |inner, _| self.diff(inner, var))
    }

    /// A call of an unknown function that is no quantity, or of one of its derivatives.
    pub fn call_unknown(&mut self, name: &str, orders: Vec<usize>, arguments: &[Id]) -> Id {
        let unknown = Unknown { name: name.to_owned(), orders, variables: Vec::new() };
        self.apply_unknown(unknown.into(), arguments)
    }

    pub fn relate(&mut self, left: Id, relation: Relation, right: Id) -> Id {
        self.build(Kind::Compare(relation), &[left, right])
    }

    pub fn equation(&mut self, left: Id, right: Id) -> Id {
        self.relate(left, Relation::Equal, right)
    }

    /// Statements joined by "and". There must be at least one.
    pub fn all(&mut self, statements: &[Id]) -> Id {
        let flat: Ids = statements.iter().flat_map(|&part| self.conjuncts(part)).collect();
        self.joined(Kind::All, &flat, Id::ONE)
    }

    /// Statements joined by "or". There must be at least one.
    pub fn either(&mut self, statements: &[Id]) -> Id {
        let flat: Ids = statements.iter().flat_map(|&part| self.alternatives(part)).collect();
        self.joined(Kind::Any, &flat, Id::ZERO)
    }

    /// Whether a written node only joins the factors of a term.
    pub fn is_chain(&self, id: Id) -> bool {
        matches!(self.kind(id), Kind::Neg | Kind::Product | Kind::Div)
    }

    pub fn is_statement(&self, id: Id) -> bool {
        matches!(self.kind(id), Kind::Compare(_) | Kind::All | Kind::Any)
    }

    /// The comparisons that a condition joins with "and".
    pub fn conjuncts(&self, condition: Id) -> Ids {
        match self.kind(condition) {
            Kind::All => self.parts(condition),
            _ => Ids::from_slice(&[condition]),
        }
    }

    /// There must be at least one branch.
    pub fn cases(&mut self, branches: &[Branch]) -> Id {
        let parts = branches.iter().flat_map(|branch| [Some(branch.value), branch.condition]);
        self.joined(Kind::Cases, &parts.flatten().collect::<Ids>(), Id::ZERO)
    }

    pub fn branches(&self, cases: Id) -> Vec<Branch> {
        let branch = |pair: &[Id]| Branch { value: pair[0], condition: pair.get(1).copied() };
        self.args(cases).chunks(2).map(branch).collect()
    }

    /// The exact value of an expression made only of small numbers and `+ - * /`.
    pub fn rational(&self, id: Id) -> Option<Number> {
        // This is asked about every exponent, so it must stay cheap.
        const LARGEST: u32 = 64;
        const HIGHEST_POWER: i64 = 16;
        if !self.is_constant(id) || self.size(id) > LARGEST {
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
                let exponent = self.rational(exponent)?.to_i64()?;
                let base =
                    self.rational(base).filter(|base| base.work() == 0 && !base.is_zero())?;
                (exponent.abs() <= HIGHEST_POWER).then(|| base.pow(exponent))
            }
            _ => None,
        }
    }
}

/// The name of the mark `±`, which only a line of working has.
const PLUS_MINUS: &str = "±";

impl Arena {
    pub fn plus_minus(&mut self, operand: Id) -> Id {
        self.call_unknown(PLUS_MINUS, vec![0], &[operand])
    }

    pub fn as_plus_minus(&self, id: Id) -> Option<Id> {
        self.unknown(id).filter(|call| call.name == PLUS_MINUS).map(|_| self.args(id)[0])
    }

    /// The statements that a statement joins with "or".
    pub fn alternatives(&self, statement: Id) -> Ids {
        if self.kind(statement) == Kind::Any {
            self.parts(statement)
        } else {
            Ids::from_slice(&[statement])
        }
    }
}

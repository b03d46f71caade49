//! The same move on every side of an equation or an inequality.

use super::book;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::{Number, Relation, Sign};
use crate::language::notation::{Prose, Style, clipped};

/// Each amount is canonical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Add(Id),
    Multiply(Id),
    Divide(Id),
    Swap,
}

impl Move {
    /// The move that takes a canonical term away.
    pub fn remove(algebra: &mut Algebra, term: Id) -> Move {
        Move::Add(algebra.negate(term))
    }

    fn on_side(self, algebra: &mut Algebra, side: Id) -> Outcome<Id> {
        let factor = match self {
            Move::Swap => return Ok(side),
            Move::Add(amount) => {
                let sum = algebra.fill("u + v", &[side, amount])?;
                return Ok(algebra.written(sum));
            }
            Move::Multiply(factor) => factor,
            Move::Divide(divisor) => algebra.invert(divisor)?,
        };
        let canonical = algebra.tidy(side)?;
        let whole = algebra.multiply(&[canonical, factor])?;
        if algebra.number(factor).is_none() && matches!(self, Move::Divide(_)) {
            let fraction = algebra.together(whole)?;
            return Ok(algebra.written(fraction));
        }
        // Term by term, so that each bracket that was above a bar is still to be seen.
        let mut terms = Ids::new();
        for term in algebra.terms(side) {
            let above = match algebra.node(term) {
                Node::Neg(inner) => inner,
                _ => term,
            };
            let product = algebra.fill("u*v", &[term, factor])?;
            let kept = match algebra.node(above) {
                Node::Div(top, bottom) if algebra.is_sum(top) => {
                    let sign = if above == term { Id::ONE } else { Id::MINUS_ONE };
                    let outside = algebra.fill("u*v/w", &[sign, factor, bottom])?;
                    let outside = algebra.together(outside)?;
                    (!algebra.has_denominator(outside) && algebra.coefficient(outside).is_integer())
                        .then(|| times_bracket(algebra, outside, top))
                }
                _ => None,
            };
            let product =
                if algebra.has_denominator(product) { algebra.together(product)? } else { product };
            let written = kept.unwrap_or_else(|| algebra.written(product));
            terms.extend(algebra.terms(written).into_iter().filter(|&part| part != Id::ZERO));
        }
        Ok(algebra.sum(&terms))
    }

    /// Whether an inequality is turned round. It is undecided if the amount has no one sign.
    fn turns(self, algebra: &mut Algebra, context: &Context, relation: Relation) -> Outcome<bool> {
        Ok(match self {
            Move::Swap => true,
            Move::Multiply(amount) | Move::Divide(amount) if relation.flipped() != relation => {
                sign_in(algebra, context, amount)? == Sign::Negative
            }
            _ => false,
        })
    }

    /// A written statement after the move.
    pub fn make(self, algebra: &mut Algebra, context: &Context, statement: Id) -> Outcome<Id> {
        let Node::Compare(relation, left, right) = algebra.node(statement) else {
            let parts =
                algebra.parts(statement).into_iter().map(|part| self.make(algebra, context, part));
            let parts: Ids = parts.collect::<Outcome<_>>()?;
            return Ok(algebra.rebuild(statement, &parts));
        };
        let (left, right) = if self == Move::Swap {
            (right, left)
        } else {
            (self.on_side(algebra, left)?, self.on_side(algebra, right)?)
        };
        let relation =
            if self.turns(algebra, context, relation)? { relation.flipped() } else { relation };
        Ok(algebra.relate(left, relation, right))
    }

    /// The step that makes the move, named with its amount.
    pub fn step(self, algebra: &mut Algebra, context: &Context, statement: Id) -> Outcome<Step> {
        let line = Line::Statement(self.make(algebra, context, statement)?);
        let (rule, words, amount) = match self {
            Move::Swap => return Ok(Step::by(&book::SWAP, line)),
            Move::Add(amount)
                if algebra
                    .terms(amount)
                    .iter()
                    .all(|&term| algebra.coefficient(term).is_negative()) =>
            {
                (&book::SUBTRACT, "subtract {} from both sides", algebra.negate(amount))
            }
            Move::Add(amount) => (&book::ADD, "add {} to both sides", amount),
            Move::Multiply(amount) => (&book::MULTIPLY, "multiply both sides by {}", amount),
            Move::Divide(amount) => (&book::DIVIDE, "divide both sides by {}", amount),
        };
        let (amount, comparisons) = (algebra.written(amount), algebra.conjuncts(statement));
        let sides = if comparisons.len() > 1 { "each part" } else { "both sides" };
        let name = words
            .replace("both sides", sides)
            .replace("{}", &clipped(algebra, amount, Style::default(), 60));
        let is_turned = matches!(algebra.node(comparisons[0]), Node::Compare(relation, ..) if self.turns(algebra, context, relation)?);
        Ok(Step { name, ..Step::by(rule, line) }.about(Prose::from(if is_turned {
            "it is negative, so the inequality turns round"
        } else {
            ""
        })))
    }
}

/// A canonical factor before a written bracket.
fn times_bracket(algebra: &mut Algebra, factor: Id, bracket: Id) -> Id {
    let is_negative = !algebra.is_sum(factor) && algebra.coefficient(factor) < &Number::ZERO;
    let size = if is_negative { algebra.negate(factor) } else { factor };
    let written = algebra.written(size);
    let product = if size == Id::ONE { bracket } else { algebra.product(&[written, bracket]) };
    if is_negative { algebra.neg(product) } else { product }
}

//! The step of an induction: that differentiating a formula in `n` gives the formula for `n + 1`.
//! Each part with `n` in it is written by one letter of its own, after which algebra decides.

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::is_zero;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome, UNDECIDED};
use crate::kernel::number::{Number, Truth};

/// Further shifts of `n` than this are not met.
const FARTHEST: i64 = 40;

struct Letters {
    order: Id,
    /// The least shift of `n` under any factorial.
    lowest: i64,
    known: Ids,
}

/// A canonical expression with each `atan` taken out of the angles that it is added to, by the
/// angle sum.
pub fn without_phases(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    algebra.rewrite_up(id, |algebra, part| {
        let Node::Call(func @ (Func::Sin | Func::Cos), angle) = algebra.node(part) else {
            return Ok(part);
        };
        let angle = algebra.expand(angle)?;
        for term in algebra.terms(angle) {
            if let &[turn] = algebra.factors(&term)
                && let Node::Call(Func::Atan, slope) = algebra.node(turn)
                && let Some(count) = algebra.coefficient(term).to_i64()
                && count.abs() < FARTHEST
            {
                let rest = algebra.subtract(angle, term)?;
                let mut pair = [algebra.fill("sin(u)", &[rest])?, algebra.fill("cos(u)", &[rest])?];
                let slope = algebra.scale(slope, &count.signum().into())?;
                for _ in 0..count.abs() {
                    let parts = [pair[0], pair[1], slope];
                    pair = [
                        algebra.fill("(u + w*v)/sqrt(1 + w^2)", &parts)?,
                        algebra.fill("(v - w*u)/sqrt(1 + w^2)", &parts)?,
                    ];
                }
                return Ok(pair[usize::from(func == Func::Cos)]);
            }
        }
        algebra.apply(func, &[angle])
    })
}

impl Letters {
    fn letter(&mut self, algebra: &mut Algebra, part: Id) -> Id {
        let place = self.known.iter().position(|&known| known == part).unwrap_or(self.known.len());
        self.known.extend((place == self.known.len()).then_some(part));
        algebra.dummy(&format!("nth{place}"))
    }

    /// How far an expression is from `n`.
    fn shift(&self, algebra: &mut Algebra, id: Id) -> Outcome<i64> {
        let gap = algebra.subtract(id, self.order)?;
        algebra
            .number(gap)
            .and_then(Number::to_i64)
            .filter(|shift| shift.abs() < FARTHEST)
            .ok_or(UNDECIDED)
    }

    fn replaced(&mut self, algebra: &mut Algebra, part: Id) -> Outcome<Id> {
        let order = self.order;
        match algebra.node(part) {
            Node::Pow(base, exponent) if algebra.contains(exponent, order) => {
                let [rest, multiple] = algebra.linear(exponent, order)?.ok_or(UNDECIDED)?;
                // Half powers of one base share a letter with its whole powers.
                let unit = if algebra.is_numeric(base) && base != Id::MINUS_ONE {
                    Id::HALF
                } else {
                    Id::ONE
                };
                let letter = self.letter(algebra, base);
                let count = algebra.divide(multiple, unit)?;
                algebra.fill("u^v*w^z", &[letter, count, base, rest])
            }
            Node::Call(Func::Factorial, operand) if algebra.contains(operand, order) => {
                let mut product = self.letter(algebra, order);
                for shift in self.lowest + 1..=self.shift(algebra, operand)? {
                    let shift = algebra.integer(shift);
                    product = algebra.fill("u*(v + w)", &[product, order, shift])?;
                }
                Ok(product)
            }
            Node::Call(Func::Binomial, top) if algebra.contains(part, order) => {
                let own = algebra.apply(Func::Binomial, &[top, order])?;
                let letter = self.letter(algebra, own);
                match self.shift(algebra, algebra.args(part)[1])? {
                    0 => Ok(letter),
                    1 => algebra.fill("u*(v - w)/(w + 1)", &[letter, top, order]),
                    _ => Err(UNDECIDED),
                }
            }
            Node::Call(func @ (Func::Sin | Func::Cos), angle) if algebra.contains(angle, order) => {
                let [rest, turn] = algebra.linear(angle, order)?.ok_or(UNDECIDED)?;
                let [sine, cosine] = [
                    algebra.fill("sin(u*v)", &[turn, order])?,
                    algebra.fill("cos(u*v)", &[turn, order])?,
                ];
                let (is_turned, sine) = (
                    algebra.leads_with_minus(sine),
                    if algebra.leads_with_minus(sine) { algebra.negate(sine) } else { sine },
                );
                let [sine, cosine] = [sine, cosine].map(|own| self.letter(algebra, own));
                let sine = if is_turned { algebra.negate(sine) } else { sine };
                algebra.fill(
                    if func == Func::Sin { "u*cos(w) + v*sin(w)" } else { "v*cos(w) - u*sin(w)" },
                    &[sine, cosine, rest],
                )
            }
            _ => Ok(part),
        }
    }
}

/// Whether the derivative of a canonical formula is proved to be the same formula at the next order.
pub fn is_inductive(
    algebra: &mut Algebra,
    context: &Context,
    formula: Id,
    [var, order]: [Id; 2],
) -> Outcome<bool> {
    let (slope, next) = (slope_of(algebra, formula, var)?, algebra.add(&[order, Id::ONE])?);
    let next = algebra.put(formula, &[(order, next)])?;
    let gap = algebra.subtract(slope, next)?;
    let mut letters = Letters { order, lowest: 0, known: Ids::new() };
    for part in algebra.post_order(&[gap]) {
        if let Node::Call(Func::Factorial, operand) = algebra.node(part)
            && algebra.contains(operand, order)
        {
            letters.lowest = letters.lowest.min(letters.shift(algebra, operand)?);
        }
    }
    let gap = without_phases(algebra, gap)?;
    let plain = algebra.rewrite_up(gap, |algebra, part| letters.replaced(algebra, part))?;
    Ok(is_zero(algebra, context, plain)? == Truth::Yes)
}

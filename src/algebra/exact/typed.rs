//! What the expression that the user typed says about how to write the answer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Algebra;
use crate::kernel::expr::{Arena, Features, Func, Funcs, Id, Ids, Node, Outcome, defined};

#[derive(Debug, Default)]
pub struct Typed {
    pub has_decimals: bool,
    /// Its brackets, from their canonical form to how they were written.
    pub brackets: FxHashMap<Id, Id>,
    pub functions: Funcs,
    /// The canonical arguments of its circular and hyperbolic functions.
    pub angles: Ids,
    pub divides_by_exponential: bool,
    /// It is a polynomial that has been multiplied out.
    pub is_polynomial: bool,
    /// Each written quotient whose divisor is a sum, with that divisor's canonical form.
    pub divisors: Vec<(Id, Id)>,
}

/// A longer sum is generated rather than typed, so its shape is not worth keeping.
const LONGEST_BRACKET: usize = 64;

/// Smaller parts are quicker to look at again than to remember.
const REMEMBERED_FROM_SIZE: u32 = 48;

fn is_monomial(arena: &Arena, id: Id) -> bool {
    match arena.node(id) {
        _ if arena.is_constant(id) => !arena.has(id, Features::SUM | Features::CALL),
        Node::Var => true,
        Node::Pow(base, exponent) => arena.node(base) == Node::Var && arena.is_integer(exponent),
        Node::Div(top, bottom) => arena.is_constant(bottom) && is_monomial(arena, top),
        Node::Neg(_) | Node::Product => arena.args(id).iter().all(|&part| is_monomial(arena, part)),
        _ => false,
    }
}

/// Whether a written term has an exponential among its factors.
fn has_exponential_factor(arena: &Arena, id: Id) -> bool {
    match arena.node(id) {
        Node::Call(Func::Exp, exponent) => !arena.is_constant(exponent),
        Node::Pow(base, exponent) => arena.is_constant(base) && !arena.is_constant(exponent),
        Node::Product | Node::Neg(_) => {
            arena.args(id).iter().any(|&part| has_exponential_factor(arena, part))
        }
        _ => false,
    }
}

impl Typed {
    /// Fails if a part has no value anywhere, even one that a later step would drop.
    pub fn of(algebra: &mut Algebra, written: Id) -> Outcome<Typed> {
        /// A term that unfolds to more than this is shared many times over, and no monomial.
        const LARGEST_TERM: u32 = 10_000;
        let is_term = |&term: &Id| algebra.size(term) < LARGEST_TERM && is_monomial(algebra, term);
        let mut typed = Typed {
            has_decimals: algebra.has(written, Features::DECIMAL),
            is_polynomial: algebra.is_sum(written) && algebra.args(written).iter().all(is_term),
            ..Typed::default()
        };
        typed.inspect(algebra, written, written, &mut FxHashSet::default())?;
        Ok(typed)
    }

    fn inspect(
        &mut self,
        algebra: &mut Algebra,
        id: Id,
        root: Id,
        seen: &mut FxHashSet<Id>,
    ) -> Outcome<()> {
        let count = algebra.args(id).len();
        if count == 0 || (algebra.size(id) > REMEMBERED_FROM_SIZE && !seen.insert(id)) {
            return Ok(());
        } else if algebra.node(id) == Node::Cases {
            algebra.tidy(id)?;
            for branch in algebra.branches(id) {
                let divisors = self.divisors.len();
                defined(self.inspect(algebra, branch.value, branch.value, seen))?;
                self.divisors.truncate(divisors);
            }
            return Ok(());
        }
        for place in 0..count {
            let part = algebra.args(id)[place];
            if algebra.size(part) > 1 {
                self.inspect(algebra, part, root, seen)?;
            }
        }
        match algebra.node(id) {
            Node::Sum if id != root && count <= LONGEST_BRACKET => {
                self.brackets.insert(algebra.tidy(id)?, id);
            }
            Node::Pow(_, exponent) if algebra.is_integer(exponent) => {}
            Node::Div(_, divisor) => {
                self.divides_by_exponential |= has_exponential_factor(algebra, divisor);
                self.note_divisor(algebra, id, divisor)?;
            }
            Node::Pow(base, exponent) => {
                algebra.tidy(id)?;
                if algebra.rational(exponent).is_some_and(|exponent| exponent.is_negative()) {
                    self.note_divisor(algebra, id, base)?;
                }
            }
            Node::Call(func, operand) => {
                self.functions = self.functions.with(func);
                algebra.tidy(id)?;
                if func == Func::Sigmoid {
                    // Its slope is always written with this bracket, which also keeps its digits.
                    let complement = algebra.difference(Id::ONE, id);
                    self.brackets.insert(algebra.tidy(complement)?, complement);
                } else if func.row().family.features().intersects(Features::TRIG) {
                    let angle = algebra.tidy(operand)?;
                    self.angles.extend((self.angles.len() < LONGEST_BRACKET).then_some(angle));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn note_divisor(&mut self, algebra: &mut Algebra, part: Id, divisor: Id) -> Outcome<()> {
        let canonical = algebra.tidy(divisor)?;
        if canonical == Id::ZERO || algebra.has(canonical, Features::SUM) {
            self.divisors.push((part, canonical));
        }
        Ok(())
    }

    /// Whether a canonical sum was typed, either way round.
    pub fn has_bracket(&self, algebra: &mut Algebra, sum: Id) -> bool {
        let may_be_turned = |&other: &Id| {
            algebra.args(other).len() == algebra.args(sum).len()
                && algebra.leads_with_minus(other) != algebra.leads_with_minus(sum)
        };
        let is_many = self.brackets.len() > LONGEST_BRACKET;
        self.brackets.contains_key(&sum)
            || ((is_many || self.brackets.keys().any(may_be_turned))
                && self.brackets.contains_key(&algebra.negate(sum)))
    }
}

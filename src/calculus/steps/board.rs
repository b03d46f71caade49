//! The blackboard: reading and writing lines, the arithmetic that goes without saying, and telling
//! when two lines differ only in their order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Factor, WrittenTerm};
use crate::algebra::context::Context;
use crate::algebra::exact::{Algebra, Presenter, Typed};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Parity, copied};
use crate::kernel::number::{NegativeBase, Number};
use crate::kernel::work::{Budgeted, Meter};

pub struct Board<'a> {
    pub algebra: &'a mut Algebra,
    pub context: &'a Context,
    presenter: Presenter<'a>,
    /// The line that the steps are to reach, if there is one.
    pub(super) goal: Option<Id>,
    /// The shapes of the goal's parts, which no move needs to change.
    pub(super) finished: FxHashSet<Id>,
    neat: FxHashMap<Id, Id>,
    shapes: FxHashMap<Id, Id>,
}

/// Whether a node is a product, a quotient or a power, or a sign or a root on one.
pub(super) fn is_term(algebra: &Algebra, id: Id) -> bool {
    matches!(
        algebra.node(id),
        Node::Neg(_)
            | Node::Product
            | Node::Div(..)
            | Node::Pow(..)
            | Node::Call(Func::Sqrt | Func::Cbrt | Func::Exp, _)
    )
}

impl<'a> Board<'a> {
    pub fn new(algebra: &'a mut Algebra, context: &'a Context, typed: &'a Typed) -> Board<'a> {
        let (finished, neat, shapes) = Default::default();
        Board {
            algebra,
            context,
            presenter: Presenter::new(typed),
            goal: None,
            finished,
            neat,
            shapes,
        }
    }

    pub fn typed(&self) -> &'a Typed {
        self.presenter.typed
    }

    pub fn present(&mut self, canonical: Id) -> Id {
        self.presenter.present(self.algebra, canonical)
    }

    pub fn term(&mut self, written: Id) -> WrittenTerm {
        WrittenTerm::read(self.algebra, written)
    }

    /// The terms of a sum; anything else is its own only term.
    pub fn terms(&mut self, written: Id) -> Vec<WrittenTerm> {
        self.algebra.terms(written).into_iter().map(|term| self.term(term)).collect()
    }

    pub fn write(&mut self, term: &WrittenTerm) -> Id {
        term.write(self.algebra, self.presenter.typed.has_decimals)
    }

    pub fn write_sum(&mut self, terms: &[WrittenTerm]) -> Id {
        let written: Ids = terms.iter().map(|term| self.write(term)).collect();
        self.join(&written)
    }

    /// A sum without its zeros, and without brackets that only a plus sign stands before.
    pub fn join(&mut self, terms: &[Id]) -> Id {
        let flat = terms.iter().flat_map(|&term| self.algebra.terms(term));
        let flat: Ids = flat.filter(|&term| term != Id::ZERO).collect();
        self.algebra.sum(&flat)
    }

    /// A line with its numbers multiplied, its signs gathered, and its ones and zeros gone.
    pub fn arithmetic(&mut self, id: Id) -> Outcome<Id> {
        if self.algebra.args(id).is_empty() {
            return Ok(id);
        } else if let Some(&neat) = self.neat.get(&id) {
            return Ok(neat);
        }
        self.algebra.meter.spend(1)?;
        let mut parts = self.algebra.parts(id);
        // What a derivative or a limit is still to be taken of stays as it was typed.
        let is_waiting = matches!(self.algebra.node(id), Node::Diff(..) | Node::Limit { .. });
        for part in parts.iter_mut().filter(|_| !is_waiting) {
            *part = self.arithmetic(*part)?;
        }
        let rebuilt = self.algebra.rebuild(id, &parts);
        let neat = match self.algebra.rational(rebuilt) {
            Some(value) => {
                let is_decimal = self.algebra.has(id, Features::DECIMAL);
                self.algebra.literal(&value, is_decimal)
            }
            None if self.algebra.is_sum(rebuilt) => self.join(&parts),
            None if is_term(self.algebra, rebuilt) => {
                let mut term = self.term(rebuilt);
                term.merge(self.algebra, |algebra, first, second| {
                    let is_whole = |factor: &Factor| algebra.is_integer(factor.exponent);
                    first.base == second.base
                        && first.is_below == second.is_below
                        && is_whole(first)
                        && is_whole(second)
                })?;
                self.write(&term)
            }
            None => rebuilt,
        };
        self.neat.insert(id, neat);
        Ok(neat)
    }

    /// The same node for lines that differ only in the order of terms and factors, in which way
    /// round a bracket is, and in how powers are written.
    pub fn shape(&mut self, id: Id) -> Id {
        if let Some(&shape) = self.shapes.get(&id) {
            return shape;
        }
        let shape =
            if let Some(value) = self.algebra.rational(id).filter(|_| !self.algebra.is_sum(id)) {
                self.algebra.constant(value)
            } else if self.algebra.is_sum(id) {
                let mut terms: Ids =
                    self.algebra.parts(id).into_iter().map(|term| self.shape(term)).collect();
                terms.sort_by(|&a, &b| {
                    self.algebra.compare_terms(a, b).then_with(|| self.algebra.compare(a, b))
                });
                self.algebra.sum(&terms)
            } else if is_term(self.algebra, id) || matches!(self.algebra.node(id), Node::Call(..)) {
                self.term_shape(id)
            } else {
                self.inner_shape(id)
            };
        self.shapes.insert(id, shape);
        shape
    }

    fn inner_shape(&mut self, id: Id) -> Id {
        let parts: Ids = self.algebra.parts(id).into_iter().map(|part| self.shape(part)).collect();
        self.algebra.rebuild(id, &parts)
    }

    /// The shape of a sum with each sign changed.
    fn opposite(&mut self, shape: Id) -> Id {
        let mut terms = self.algebra.terms(shape);
        for term in &mut terms {
            let mut factors = copied(self.algebra.factors(term));
            let number = -self.algebra.coefficient(*term);
            if !number.is_one() {
                factors.insert(0, self.algebra.constant(number));
            }
            *term = self.algebra.product(&factors);
        }
        self.algebra.sum(&terms)
    }

    /// A base's shape with its sum the usual way round, and whether that turned it.
    fn base_shape(&mut self, base: Id, power: Option<Number>) -> (Id, bool) {
        let how = power.as_ref().map_or(NegativeBase::Undefined, NegativeBase::under);
        let Node::Call(func, _) = self.algebra.node(base) else {
            let shape = self.shape(base);
            let turns = self.algebra.is_sum(shape)
                && self.algebra.leads_with_minus(shape)
                && how != NegativeBase::Undefined;
            return if turns {
                (self.opposite(shape), how == NegativeBase::KeepsSign)
            } else {
                (shape, false)
            };
        };
        if is_term(self.algebra, base) {
            return (self.shape(base), false);
        }
        let shape = self.inner_shape(base);
        let (operand, parity) = (self.algebra.args(shape)[0], func.row().parity);
        let can_turn = match parity {
            Parity::Even => true,
            Parity::Odd => how != NegativeBase::Undefined,
            Parity::Neither => false,
        };
        if !can_turn || !self.algebra.is_sum(operand) || !self.algebra.leads_with_minus(operand) {
            return (shape, false);
        }
        let turned = self.opposite(operand);
        (
            self.algebra.with_child(shape, 0, turned),
            parity == Parity::Odd && how == NegativeBase::KeepsSign,
        )
    }

    fn term_shape(&mut self, id: Id) -> Id {
        let WrittenTerm { mut number, factors } = self.term(id);
        let mut shapes = Ids::new();
        for factor in factors {
            let mut power = factor.power(self.algebra);
            let (base, is_turned) = self.base_shape(factor.base, power.clone());
            number = if is_turned { -&number } else { number };
            // `1/sqrt(2)` and `sqrt(2)/2` are one number.
            if let (Some(value), Some(count)) = (self.algebra.number(base), &mut power)
                && count.is_negative()
                && *count > Number::MINUS_ONE
                && value.is_positive()
            {
                (number, *count) = (&number / value, &*count + &Number::ONE);
            }
            let exponent = match (power, self.shape(factor.exponent)) {
                (Some(power), _) => self.algebra.constant(power),
                (None, shape) if factor.is_below => self.opposite(shape),
                (None, shape) => shape,
            };
            shapes.push(if exponent == Id::ONE { base } else { self.algebra.pow(base, exponent) });
        }
        shapes.sort_by(|&a, &b| self.algebra.compare(a, b));
        if !number.is_one() {
            shapes.insert(0, self.algebra.constant(number));
        }
        self.algebra.product(&shapes)
    }

    /// Whether a part of a line already is a part of the goal.
    pub(super) fn is_finished(&mut self, id: Id) -> bool {
        !self.finished.is_empty() && {
            let shape = self.shape(id);
            self.finished.contains(&shape)
        }
    }

    pub(super) fn aim_at(&mut self, goal: Id) {
        (self.goal, self.finished) = (Some(goal), FxHashSet::default());
        // What the goal has only in an argument or an exponent may still have to change outside one.
        let mut outside = FxHashSet::default();
        let terms: FxHashSet<Id> = self.algebra.terms(goal).into_iter().collect();
        let exponents: FxHashSet<Id> = self
            .algebra
            .post_order(&[goal])
            .into_iter()
            .map(|part| self.algebra.as_power(part).1)
            .filter(|&exponent| self.algebra.has(exponent, Features::SUM))
            .collect();
        self.algebra.scan(goal, &mut |part| {
            !exponents.contains(&part)
                && outside.insert(part)
                && (is_term(self.algebra, part)
                    || !matches!(self.algebra.node(part), Node::Call(..)))
        });
        for part in self.algebra.post_order(&[goal]) {
            let is_whole = part == goal || terms.contains(&part) || exponents.contains(&part);
            let is_root = matches!(self.algebra.node(part), Node::Call(..));
            if is_whole || is_root || (!is_term(self.algebra, part) && outside.contains(&part)) {
                let shape = self.shape(part);
                self.finished.insert(shape);
                if self.algebra.is_sum(shape) && part != goal {
                    let opposite = self.opposite(shape);
                    self.finished.insert(opposite);
                }
            }
        }
    }

    /// Whether tidying a written part would change no more than its order.
    pub(super) fn is_settled(&mut self, id: Id) -> Outcome<bool> {
        let canonical = self.algebra.tidy(id)?;
        let written = self.present(canonical);
        Ok(self.shape(written) == self.shape(id))
    }

    /// A written part after a law that acts on canonical ones, unless that changes nothing.
    pub(super) fn by_law(
        &mut self,
        id: Id,
        law: impl FnOnce(&mut Algebra, &Context, Id) -> Outcome<Id>,
    ) -> Outcome<Option<Id>> {
        let canonical = self.algebra.tidy(id)?;
        let changed = law(self.algebra, self.context, canonical)?;
        Ok((changed != canonical && self.is_settled(id)?).then(|| self.present(changed)))
    }
}

impl Budgeted for Board<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

/// What a move makes of a part, unless it leaves that alone.
pub(super) type Moved = Outcome<Option<Id>>;

//! The context: all that is known of the letters where a calculation takes place. It is passed
//! down and never changed; a calculation that knows more makes a narrower one.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use super::conditions::{Condition, Need, conditions};
use super::facts::Facts;
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Node, Outcome, Parity};
use crate::kernel::number::{Interval, Relation, Signs, Truth};

#[derive(Clone, Debug, Default)]
pub struct Context(Option<Rc<Layer>>);

#[derive(Debug)]
struct Layer {
    outer: Context,
    known: Known,
    /// Most answers never ask about signs, so what follows is worked out on first use.
    facts: OnceCell<Facts>,
}

#[derive(Debug)]
enum Known {
    Meets(Id, Need),
    Holds(Vec<Condition>),
    /// What the user has said, which limits what is asked.
    Assumed(Vec<Condition>),
    Within(Id, Interval),
}

impl Context {
    fn knowing(&self, known: Known) -> Context {
        Context(Some(Rc::new(Layer { outer: self.clone(), known, facts: OnceCell::new() })))
    }

    /// The part of this context in which an expression has a value, or a slope.
    pub fn needing(&self, id: Id, need: Need) -> Context {
        self.knowing(Known::Meets(id, need))
    }

    pub fn assuming(&self, conditions: &[Condition]) -> Context {
        self.knowing(Known::Holds(conditions.to_vec()))
    }

    /// The context of a user's assumptions.
    pub fn of_assumptions(all: Vec<Condition>) -> Context {
        if all.is_empty() {
            Context::default()
        } else {
            Context::default().knowing(Known::Assumed(all))
        }
    }

    pub fn assumptions(&self) -> &[Condition] {
        match self.0.as_deref() {
            Some(Layer { known: Known::Assumed(all), .. }) => all,
            Some(layer) => layer.outer.assumptions(),
            None => &[],
        }
    }

    /// Whether a canonical expression is even or odd, by what is assumed of its letters.
    pub fn parity(&self, algebra: &mut Algebra, id: Id) -> Outcome<Parity> {
        for (half, parity) in [("u/2", Parity::Even), ("(u - 1)/2", Parity::Odd)] {
            let half = algebra.fill(half, &[id]).and_then(|half| algebra.expand(half))?;
            if self.is_whole(algebra, half) {
                return Ok(parity);
            }
        }
        Ok(Parity::Neither)
    }

    /// Whether a canonical expression is a whole number, by what is assumed of its letters.
    pub fn is_whole(&self, algebra: &Algebra, id: Id) -> bool {
        match algebra.node(id) {
            Node::Number => algebra.is_integer(id),
            Node::Var => self
                .assumptions()
                .iter()
                .any(|condition| condition.whole_letter(algebra) == Some(id)),
            Node::Sum | Node::Product => {
                algebra.args(id).iter().all(|&part| self.is_whole(algebra, part))
            }
            Node::Pow(base, count) => {
                algebra.is_integer(count)
                    && !algebra.is_negative_number(count)
                    && self.is_whole(algebra, base)
            }
            _ => false,
        }
    }

    /// The part in which a canonical expression stays within some bounds.
    pub fn bounding(&self, id: Id, bounds: Interval) -> Context {
        self.knowing(Known::Within(id, bounds))
    }

    fn facts(&self, algebra: &mut Algebra) -> Outcome<Cow<'_, Facts>> {
        let Some(layer) = &self.0 else { return Ok(Cow::default()) };
        if let Some(facts) = layer.facts.get() {
            return Ok(Cow::Borrowed(facts));
        }
        let mut facts = layer.outer.facts(algebra)?.into_owned();
        let all = match &layer.known {
            &Known::Meets(id, need) => conditions(algebra, id, need)?,
            Known::Holds(all) | Known::Assumed(all) => all.clone(),
            &Known::Within(id, bounds) => facts.learn(algebra, id, bounds).map(|()| Vec::new())?,
        };
        // What is learnt late can unlock what came early, as with the factors of a product.
        for &condition in all.iter().chain(if all.len() > 1 { &all[..] } else { &[] }) {
            facts.assume(algebra, condition)?;
        }
        Ok(Cow::Borrowed(layer.facts.get_or_init(|| facts)))
    }

    /// Bounds on a canonical expression, wherever it has a value.
    pub fn range(&self, algebra: &mut Algebra, id: Id) -> Outcome<Interval> {
        Ok(self.facts(algebra)?.range(algebra, id))
    }

    /// The signs that a canonical expression may have.
    pub fn signs(&self, algebra: &mut Algebra, id: Id) -> Outcome<Signs> {
        match algebra.is_numeric(id) {
            true => algebra.constant_signs(id),
            false => Ok(self.range(algebra, id)?.signs()),
        }
    }

    pub fn tells(&self, algebra: &mut Algebra, condition: Condition) -> Outcome<Truth> {
        Ok(condition.relation.holds(self.signs(algebra, condition.subject)?))
    }

    pub fn proves(&self, algebra: &mut Algebra, subject: Id, relation: Relation) -> Outcome<bool> {
        Ok(self.tells(algebra, Condition { subject, relation })? == Truth::Yes)
    }

    pub fn proves_all(&self, algebra: &mut Algebra, conditions: &[Condition]) -> Outcome<bool> {
        for &condition in conditions {
            if self.tells(algebra, condition)? != Truth::Yes {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The signs of an expression at the first of a few arbitrary points of the context at which it
    /// has a value.
    pub fn probe(&self, algebra: &mut Algebra, id: Id) -> Outcome<Option<Signs>> {
        const SCALES: [f64; 4] = [1.0, 11.0, -1.0, -11.0];
        let facts = self.facts(algebra)?;
        Ok(SCALES.into_iter().find_map(|scale| {
            let somewhere = |var: Id| {
                let scramble = |hash: u32, byte: u8| (hash * 31 + u32::from(byte)) % 257;
                let offset = f64::from(algebra.name(var).bytes().fold(0, scramble)) / 512.0;
                match algebra.node(var) {
                    Node::Var => Interval::between(scale * (0.3 + offset), scale * (0.3 + offset)),
                    _ => Interval::ALL,
                }
            };
            let bounds = bounds_over(algebra, id, somewhere)?;
            (!bounds.is_broken && facts.allow(algebra, somewhere)).then(|| bounds.values.signs())
        }))
    }
}

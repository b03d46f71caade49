//! The parts of a line that the user has named, so that answers can be given in those names.

use rustc_hash::FxHashMap;

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::simplified;
use crate::kernel::expr::{Arena, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::{Interval, Signs};

#[derive(Clone, Copy, Debug)]
pub struct Named {
    /// A variable.
    pub name: Id,
    /// Written out.
    pub value: Id,
}

#[derive(Clone, Debug, Default)]
pub struct NamedParts {
    /// Each comes after those that it is made of.
    all: Vec<Named>,
    by_value: FxHashMap<Id, Id>,
    ambiguous: Vec<Id>,
    /// The line's outermost call of a function of several arguments.
    pub call: Option<Call>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Id,
    /// Written in the parameters.
    pub formula: Id,
    pub arguments: Vec<(Id, Id)>,
    /// Written out.
    pub value: Id,
}

impl NamedParts {
    /// Two names for one formula cannot be told apart in it, so neither is used.
    pub fn add(&mut self, more: Vec<Named>) {
        for named in more {
            match self.by_value.get(&named.value) {
                _ if self.ambiguous.contains(&named.value) => {}
                Some(&known) if known != named.name => {
                    self.ambiguous.push(named.value);
                    self.by_value.remove(&named.value);
                    self.all.retain(|other| other.value != named.value);
                }
                Some(_) => {}
                None => {
                    self.by_value.insert(named.value, named.name);
                    self.all.push(named);
                }
            }
        }
    }

    /// A context that knows the signs of the names.
    pub fn context(&self, algebra: &mut Algebra, outer: &Context) -> Outcome<Context> {
        let mut context = outer.clone();
        for named in &self.all {
            if let Some(value) = defined(algebra.tidy(named.value))? {
                let signs = outer.signs(algebra, value)?;
                context = if signs == Signs::all() {
                    context
                } else {
                    context.bounding(named.name, Interval::with_signs(signs))
                };
            }
        }
        Ok(context)
    }

    pub fn all(&self) -> &[Named] {
        &self.all
    }

    pub fn name_of(&self, value: Id) -> Option<Id> {
        self.by_value.get(&value).copied()
    }

    /// An expression with the name of each named part in its place.
    pub fn in_names(&self, arena: &mut Arena, id: Id) -> Id {
        arena
            .substitute(id, &Vec::from_iter(self.all.iter().map(|named| (named.value, named.name))))
    }

    /// The same, but for the parts of the expression only: a name's own formula.
    pub fn formula(&self, arena: &mut Arena, id: Id) -> Id {
        let parts: Ids =
            arena.parts(id).into_iter().map(|part| self.in_names(arena, part)).collect();
        if parts.is_empty() { id } else { arena.rebuild(id, &parts) }
    }

    pub fn written_out(&self, arena: &mut Arena, id: Id) -> Id {
        arena
            .substitute(id, &Vec::from_iter(self.all.iter().map(|named| (named.name, named.value))))
    }

    /// Whether there are names to use beside an expression, none of which is a variable in it.
    pub fn suit(&self, arena: &Arena, id: Id) -> bool {
        /// More names than this come from a program, and looking for each would take long.
        const MOST_NAMES: usize = 100;
        (1..=MOST_NAMES).contains(&self.all.len())
            && self.all.iter().all(|named| !arena.contains(id, named.name))
    }

    /// A written expression with names wherever they shorten it, in whatever form they stand there.
    pub fn shortened(&self, algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Id> {
        const BUDGET: u64 = 1_000_000;
        let folded = algebra.attempt(BUDGET, |algebra| {
            let start = algebra.tidy(id)?;
            let mut best = start;
            for named in &self.all {
                let formula = self.formula(algebra, named.value);
                for pattern in [algebra.tidy(formula)?, algebra.tidy(named.value)?] {
                    let next = algebra.rewrite_up(best, |algebra, part| {
                        with_name(algebra, part, pattern, named.name)
                    })?;
                    best = std::cmp::min_by_key(best, next, |&form| algebra.size(form));
                }
            }
            Ok(if best == start {
                [id; 2]
            } else {
                let context = self.context(algebra, context)?;
                [algebra.written(best), simplified(algebra, &context, best)?]
            })
        })?;
        Ok([id]
            .into_iter()
            .chain(folded.into_iter().flatten())
            .min_by_key(|&form| algebra.size(form))
            .unwrap_or(id))
    }

    /// Follows the line's `e` as it becomes Euler's number.
    pub fn settle_e(&mut self, arena: &mut Arena) {
        let Some(e) = arena.find_variable("e") else { return };
        let mut call = self.call.take();
        if let Some(Call { formula, arguments, value, .. }) = &mut call {
            for part in arguments.iter_mut().map(|(_, argument)| argument).chain([formula, value]) {
                *part = arena.substitute(*part, &[(e, Id::E)]);
            }
        }
        self.call.clone_from(&call);
        if self.all.is_empty() {
            return;
        }
        let values: Vec<Id> = self.all.iter().map(|named| named.value).collect();
        let whole = arena.build(Kind::All, &values);
        let settled = arena.substitute(whole, &[(e, Id::E)]);
        let all = std::mem::take(self).all.into_iter().zip(arena.args(settled));
        self.add(all.map(|(named, &value)| Named { value, ..named }).collect());
        self.call = call;
    }
}

/// A canonical part with a name for a pattern, if it is a power, a multiple or a sum of that.
fn with_name(algebra: &mut Algebra, part: Id, pattern: Id, name: Id) -> Outcome<Id> {
    algebra.meter.spend(1)?;
    let ((base, exponent), (its_base, its_exponent)) =
        (algebra.as_power(part), algebra.as_power(pattern));
    if algebra.args(part).is_empty() || algebra.args(pattern).is_empty() {
        return Ok(part);
    } else if base == its_base {
        let count = algebra.divide(exponent, its_exponent)?;
        return if algebra.is_integer(count) { algebra.raise(name, count) } else { Ok(part) };
    }
    let changed = match (algebra.node(part), algebra.node(pattern)) {
        (Node::Sum, Node::Sum) => {
            let (terms, wanted) = (algebra.terms(part), algebra.terms(pattern));
            let like =
                terms.iter().find(|term| algebra.factors(term) == algebra.factors(&wanted[0]));
            let Some(&like) = like else { return Ok(part) };
            let multiple = algebra.coefficient(like) / algebra.coefficient(wanted[0]);
            let [taken, put] =
                [algebra.scale(pattern, &multiple)?, algebra.scale(name, &multiple)?];
            let taken = algebra.expand(taken)?;
            algebra.fill("u - v + w", &[part, taken, put])?
        }
        (Node::Product, Node::Product)
            if algebra
                .factors(&pattern)
                .iter()
                .all(|factor| algebra.factors(&part).contains(factor)) =>
        {
            algebra.fill("u/v*w", &[part, pattern, name])?
        }
        _ => part,
    };
    Ok(std::cmp::min_by_key(part, changed, |&form| algebra.size(form)))
}

//! What an expression does at one point: its formula, its value and its sign.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::algebra::context::{Context, Locality, Need, chosen, conditions};
use crate::algebra::eval::{Bounds, bounds_over, enclosure};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{exact_signs, sign_in, vanishes_with};
use crate::kernel::expr::{Fault, Features, Id, Kind, NO_VALUE, Outcome, decided, defined};
use crate::kernel::number::{Interval, Sign, Signs, Truth};

/// A variable or a quantity, and the expression that replaces it.
pub type Assignment = (Id, Id);

/// A point, which need not give every letter a value.
pub struct Spot<'a> {
    pub algebra: &'a mut Algebra,
    context: &'a Context,
    values: SmallVec<[Assignment; 2]>,
    /// Bounds on each of the values.
    enclosures: SmallVec<[Interval; 2]>,
    /// Canonical expressions that are 0 here by the way the point was found.
    vanishing: &'a [Id],
}

impl<'a> Spot<'a> {
    pub fn new(algebra: &'a mut Algebra, context: &'a Context, values: &[Assignment]) -> Self {
        let enclosures = values.iter().map(|&(_, value)| enclosure(algebra, value)).collect();
        Spot { algebra, context, values: values.into(), enclosures, vanishing: &[] }
    }

    pub fn on_zeros_of(self, vanishing: &'a [Id]) -> Self {
        Spot { vanishing, ..self }
    }

    /// Bounds on an expression here. Nothing, if it certainly has no value.
    pub fn bounds(&self, id: Id) -> Option<Bounds> {
        bounds_over(self.algebra, id, |var| {
            let place = self.values.iter().position(|(known, _)| *known == var);
            place.map_or(Interval::ALL, |place| self.enclosures[place])
        })
    }

    /// The canonical value of a canonical formula that has one here. A part that is exactly 0, 1
    /// or -1 is written so, since at the edge of a domain no precision could tell that.
    pub fn put(&mut self, formula: Id) -> Outcome<Id> {
        let is_rational = |&(_, value): &Assignment| self.algebra.rational(value).is_some();
        if self.values.iter().all(is_rational) {
            return self.algebra.put(formula, &self.values);
        }
        let mut values: FxHashMap<Id, Id> = FxHashMap::default();
        for &(var, value) in &self.values {
            values.insert(var, self.algebra.tidy(value)?);
        }
        for part in self.algebra.post_order(&[formula]) {
            if !values.contains_key(&part) {
                let value = self.algebra.map_parts(part, |_, inner| Ok(values[&inner]))?;
                values.insert(part, self.pinned(part, value)?);
            }
        }
        Ok(values[&formula])
    }

    fn pinned(&mut self, part: Id, value: Id) -> Outcome<Id> {
        if !self.varies(part)
            || self.algebra.number(value).is_some()
            || self.algebra.is_statement(part)
        {
            return Ok(value);
        }
        let rough = enclosure(self.algebra, value);
        for (special, float) in [(Id::ZERO, 0.0), (Id::ONE, 1.0), (Id::MINUS_ONE, -1.0)] {
            if (rough.low..=rough.high).contains(&float) {
                let gap = self.algebra.subtract(part, special)?;
                let left = self.algebra.subtract(value, special)?;
                if vanishes_with(self.algebra, gap, self.vanishing)?
                    || (self.algebra.is_numeric(left)
                        && exact_signs(self.algebra, left)? == Signs::ZERO)
                {
                    return Ok(special);
                }
            }
        }
        Ok(value)
    }

    /// The canonical value of an expression in either style.
    pub fn value(&mut self, id: Id) -> Outcome<Id> {
        let formula = self.formula(id)?;
        self.put(formula)
    }

    /// The sign of an expression in either style.
    pub fn sign_of(&mut self, id: Id) -> Outcome<Sign> {
        let formula = self.formula(id)?;
        self.sign(formula)
    }

    /// Whether an expression meets a need here. A condition that still has other letters in it is
    /// taken to hold, unless it plainly fails.
    pub fn meets_need(&mut self, id: Id, need: Need) -> Outcome<Truth> {
        Ok(match decided(defined(self.check(id, need)))? {
            Some(met) => (met == Some(true)).into(),
            None => Truth::Unknown,
        })
    }

    fn check(&mut self, id: Id, need: Need) -> Outcome<bool> {
        for condition in conditions(self.algebra, id, need)? {
            let subject = match self.formula(condition.subject) {
                Err(Fault::Undecided { on: Some(_) }) => condition.subject,
                formula => formula?,
            };
            let value = self.put(subject)?;
            let holds = match self.algebra.is_numeric(value) {
                true => condition.relation.allows(sign_in(self.algebra, self.context, value)?),
                false => {
                    self.algebra.together(value)? != Id::ZERO
                        || condition.relation.allows(Sign::Zero)
                }
            };
            if !holds {
                return Ok(false);
            }
        }
        // Off its edges, a `cases` is the one branch that is taken.
        let is_cases = |part| self.algebra.kind(part) == Kind::Cases;
        let Some(&cases) = self.algebra.find_all(id, Features::PIECES, is_cases).first() else {
            return Ok(true);
        };
        let taken = match self.branch(cases) {
            Err(Fault::Undecided { on: Some(_) }) => self.algebra.args(cases)[0],
            taken => taken?,
        };
        let chosen = self.algebra.substitute(id, &[(cases, taken)]);
        self.check(chosen, need)
    }
}

impl Locality for Spot<'_> {
    fn algebra(&mut self) -> &mut Algebra {
        self.algebra
    }

    fn varies(&self, id: Id) -> bool {
        !self.algebra.is_constant(id)
    }

    fn sign(&mut self, formula: Id) -> Outcome<Sign> {
        let rough = self.bounds(formula).ok_or(NO_VALUE)?;
        if let Some(sign) = rough.values.signs().certain() {
            return Ok(sign);
        } else if vanishes_with(self.algebra, formula, self.vanishing)? {
            return Ok(Sign::Zero);
        }
        let value = self.put(formula)?;
        sign_in(self.algebra, self.context, value)
    }

    fn formula(&mut self, id: Id) -> Outcome<Id> {
        let is_plain = !self.algebra.has(id, Features::CHOICES | Features::SYMBOLIC_POWER);
        let formula = match self.bounds(id).ok_or(NO_VALUE)? {
            Bounds { is_broken: false, .. } if is_plain => id,
            _ => chosen(self, id, &mut FxHashMap::default())?,
        };
        self.algebra.tidy(formula)
    }
}

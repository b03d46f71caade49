//! Gruntz's method: find the parts that vary fastest, take a series in them, and go on with its
//! leading coefficient.

use super::expansion::{Expansion, Scale};
use super::growth::{Growth, Lead};
use super::prepare;
use crate::algebra::context::{Condition, Locality};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, Func, Id, Ids, Node, Outcome, UNDECIDED};
use crate::kernel::number::Signs;
use crate::kernel::number::{Relation, Sign, Truth};

/// Each level is one step down a tower of exponentials, or one comparison within another.
const DEEPEST: usize = 64;

impl Growth<'_> {
    pub fn lead(&mut self, id: Id) -> Outcome<Lead> {
        if !self.varies(id) {
            return Ok(Lead { coefficient: id, trend: Sign::Zero });
        } else if id == self.x {
            return Ok(Lead { coefficient: Id::ONE, trend: Sign::Positive });
        } else if let Some(&lead) = self.leads.get(&id) {
            return Ok(lead);
        } else if self.depth == DEEPEST {
            return Err(UNDECIDED);
        }
        self.depth += 1;
        let lead = self.lead_anew(id);
        self.depth -= 1;
        self.leads.insert(id, lead?);
        lead
    }

    fn lead_anew(&mut self, id: Id) -> Outcome<Lead> {
        let prepared = prepare::prepared(self, id)?;
        if prepared != id {
            return self.lead(prepared);
        }
        let fastest = self.fastest(id)?;
        if fastest.len() > 1 && fastest.contains(&self.x) {
            // The limit is the same one level up the tower, where all of them are exponentials.
            let higher = self.algebra.raise(Id::E, self.x)?;
            let raised = self.algebra.put(id, &[(self.x, higher)])?;
            return self.lead(raised);
        }
        let scale = self.scale(&fastest)?;
        let mut has_looked = false;
        let first = self.with_enough_terms(1, |growth, length| {
            let mut expansion = Expansion::new(growth, &scale, length);
            let found = expansion.of(id).and_then(|mut series| expansion.ring.leading(&mut series));
            // No number of terms shows that a series is 0, but algebra may.
            let is_suspect = matches!(found, Err(Fault::Imprecise))
                && length > 2
                && !std::mem::replace(&mut has_looked, true);
            if is_suspect && growth.is_zero(id)? { Ok(None) } else { found }
        })?;
        let Some(first) = first else {
            return Ok(Lead { coefficient: Id::ZERO, trend: Sign::Zero });
        };
        let inner = self.lead(first.coefficient)?;
        Ok(match self.constant_sign(first.exponent)? {
            Sign::Zero => inner,
            exponent => Lead { trend: exponent.opposite(), ..inner },
        })
    }

    fn logarithm_of(&mut self, part: Id) -> Outcome<Id> {
        self.algebra.apply(Func::Ln, &[part])
    }

    /// The variable or the exponentials that vary fastest, all within powers of one another.
    fn fastest(&mut self, id: Id) -> Outcome<Ids> {
        if id == self.x || !self.varies(id) {
            return Ok(Ids::from_iter((id == self.x).then_some(id)));
        }
        let mut found = Ids::new();
        if let Node::Pow(Id::E, exponent) = self.algebra.node(id)
            && self.lead(exponent)?.trend == Sign::Positive
        {
            found.push(id);
        }
        for part in self.algebra.parts(id) {
            let others = self.fastest(part)?;
            let trend = match (found.first(), others.first()) {
                (_, None) => Sign::Positive,
                (None, _) => Sign::Negative,
                _ if others.iter().any(|other| found.contains(other)) => Sign::Zero,
                (Some(&first), Some(&other)) => {
                    let [leader, other] = [self.logarithm_of(first)?, self.logarithm_of(other)?];
                    let ratio = self.algebra.divide(leader, other)?;
                    self.lead(ratio)?.trend
                }
            };
            match trend {
                Sign::Positive => {}
                Sign::Negative => found = others,
                Sign::Zero => found.extend(
                    others.into_iter().filter(|other| !found.contains(other)).collect::<Ids>(),
                ),
            }
        }
        Ok(found)
    }

    fn scale(&mut self, fastest: &[Id]) -> Outcome<Scale> {
        if fastest == [self.x] {
            // The coefficients are then in the logarithm of the variable, which takes its name.
            return Ok(Scale {
                logarithm: self.algebra.negate(self.x),
                fastest: vec![(self.x, Id::MINUS_ONE)],
            });
        }
        // The unit must not have another inside it, and is better without parameters.
        let is_innermost = |&&candidate: &&Id| {
            !self.algebra.any(candidate, |part| part != candidate && fastest.contains(&part))
        };
        let plainness = |&&candidate: &&Id| {
            (self.algebra.variables(candidate).len(), self.algebra.size(candidate))
        };
        let unit = *fastest.iter().filter(is_innermost).min_by_key(plainness).ok_or(UNDECIDED)?;
        let exponent = self.logarithm_of(unit)?;
        let logarithm = match self.sign(exponent)? {
            Sign::Positive => self.algebra.negate(exponent),
            _ => exponent,
        };
        let mut powers = Vec::new();
        for &part in fastest {
            let exponent = self.logarithm_of(part)?;
            let ratio = self.algebra.divide(exponent, logarithm)?;
            let power = self.lead(ratio)?.coefficient;
            powers.push((part, self.algebra.together(power)?));
        }
        Ok(Scale { logarithm, fastest: powers })
    }
}

/// Far enough out.
impl Locality for Growth<'_> {
    fn algebra(&mut self) -> &mut Algebra {
        self.algebra
    }

    fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.x)
    }

    fn sign(&mut self, id: Id) -> Outcome<Sign> {
        let lead = self.lead(id)?;
        self.constant_sign(lead.coefficient)
    }

    fn formula(&mut self, id: Id) -> Outcome<Id> {
        prepare::prepared(self, id)
    }

    /// A condition that only turns on parameters is assumed, since otherwise there would be no
    /// function to take the limit of.
    fn grants(&mut self, Condition { subject: id, relation }: Condition) -> Outcome<bool> {
        let subject = self.lead(id)?.coefficient;
        let signs = match self.algebra.is_numeric(subject) {
            true => self.constant_sign(subject)?.into(),
            false => self.context.signs(self.algebra, subject)?,
        };
        // A coefficient that may be 0 leaves the sign to the terms after it.
        let is_leading = self.varies(id) && signs != Signs::ZERO;
        let strict = Relation::allowing(relation.signs() - Signs::ZERO).filter(|_| is_leading);
        let relation = strict.unwrap_or(relation);
        match relation.holds(signs) {
            Truth::Yes => Ok(true),
            Truth::No => Ok(false),
            Truth::Unknown if self.has_wave(subject) && relation.allows(Sign::Zero) => Ok(true),
            Truth::Unknown if self.has_wave(subject) => Err(Fault::Undecided { on: Some(subject) }),
            Truth::Unknown => {
                let condition = Condition { subject, relation };
                self.assumed.push(condition);
                self.context = self.context.assuming(&[condition]);
                Ok(true)
            }
        }
    }
}

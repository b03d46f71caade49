//! Formulas from the tables, compiled on first use: templates to fill in, and identities to match.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::moves::IDENTITIES;
use super::{Condition, Engine, Rule};
use crate::expr::{Arena, Id, Ids, Kind, Node, Number, Outcome, Stored};
use crate::syntax::read_builtin;

const LETTERS: [&str; 4] = ["u", "v", "w", "z"];

/// The shape of a canonical expression. A wildcard is not a variable, so no input can be one.
#[derive(Debug)]
enum Shape {
    Wildcard(usize),
    Number(Number),
    Node(Kind, Vec<Shape>),
}

#[derive(Debug)]
struct Factor {
    base: Shape,
    exponent: Number,
}

/// An identity whose left side is one term or two.
#[derive(Debug)]
struct Identity {
    rule: &'static Rule,
    /// The factors of the term that binds every wildcard, most telling first.
    factors: Vec<Factor>,
    /// The functions among those factors.
    functions: u64,
    lead: Stored,
    partner: Option<Stored>,
}

#[derive(Debug, Default)]
pub struct Patterns {
    templates: FxHashMap<&'static str, Stored>,
    identities: Option<Rc<[Identity]>>,
}

type Bindings = [Option<Id>; LETTERS.len()];

fn read_over_letters(arena: &mut Arena, formula: &str) -> (Id, [Id; LETTERS.len()]) {
    (read_builtin(arena, formula), LETTERS.map(|letter| arena.variable(letter)))
}

fn shape(arena: &Arena, id: Id, letters: &[Id]) -> Shape {
    match (letters.iter().position(|&letter| letter == id), arena.number(id)) {
        (Some(place), _) => Shape::Wildcard(place),
        (_, Some(value)) => Shape::Number(value.clone()),
        _ => Shape::Node(
            arena.kind(id),
            arena.args(id).iter().map(|&part| shape(arena, part, letters)).collect(),
        ),
    }
}

fn compile(scratch: &mut Engine, rule: &'static Rule) -> Option<Identity> {
    let (left, letters) = read_over_letters(&mut scratch.arena, rule.sides().0);
    let left = scratch.tidy(left).ok()?;
    let arena = &scratch.arena;
    let mut terms = arena.terms(left);
    terms.sort_by_key(|term| std::cmp::Reverse(arena.factors(term).len()));
    let factor = |&factor: &Id| match arena.as_power(factor) {
        (base, exponent) if arena.is_integer(exponent) => Factor {
            base: shape(arena, base, &letters),
            exponent: arena.coefficient(exponent).clone(),
        },
        _ => Factor { base: shape(arena, factor, &letters), exponent: Number::ONE },
    };
    Some(Identity {
        rule,
        factors: arena.factors(&terms[0]).iter().rev().map(factor).collect(),
        functions: functions_of(arena, terms[0]),
        lead: Stored::capture_over(arena, terms[0], &letters),
        partner: terms.get(1).map(|&term| Stored::capture_over(arena, term, &letters)),
    })
}

fn functions_of(arena: &Arena, term: Id) -> u64 {
    let bit = |&factor: &Id| match arena.node(arena.as_power(factor).0) {
        Node::Call(func, _) => func.bit(),
        _ => 0,
    };
    arena.factors(&term).iter().map(bit).fold(0, |set, bit| set | bit)
}

fn fits(arena: &Arena, shape: &Shape, id: Id, bindings: &mut Bindings) -> bool {
    match shape {
        Shape::Wildcard(place) => *bindings[*place].get_or_insert(id) == id,
        Shape::Number(value) => arena.number(id) == Some(value),
        Shape::Node(kind, parts) => {
            arena.kind(id) == *kind
                && arena.args(id).len() == parts.len()
                && parts
                    .iter()
                    .zip(arena.args(id))
                    .all(|(part, &child)| fits(arena, part, child, bindings))
        }
    }
}

/// One way in which a term contains a pattern, and how many times over.
#[derive(Clone, Copy)]
struct Found {
    bindings: Bindings,
    times: Option<i64>,
}

fn find(arena: &Arena, wanted: &[Factor], factors: &[Id], so_far: Found, all: &mut Vec<Found>) {
    let Some((first, others)) = wanted.split_first() else { return all.push(so_far) };
    for (place, &factor) in factors.iter().enumerate() {
        let (base, exponent) = match arena.as_power(factor) {
            (base, exponent) if arena.is_integer(exponent) => (base, exponent),
            _ => (factor, Id::ONE),
        };
        let Some(exponent) = arena.coefficient(exponent).to_i64() else { continue };
        let own = exponent / first.exponent.to_i64().unwrap_or(1);
        let times = match so_far.times {
            Some(earlier) if earlier.signum() != own.signum() => 0,
            Some(earlier) => own.signum() * own.abs().min(earlier.abs()),
            None => own,
        };
        let mut bindings = so_far.bindings;
        if times != 0 && fits(arena, &first.base, base, &mut bindings) {
            let mut rest = Ids::from_slice(factors);
            rest.remove(place);
            find(arena, others, &rest, Found { bindings, times: Some(times) }, all);
        }
    }
}

impl Engine {
    /// A table's formula in written style, with `u`, `v`, `w` and `z` replaced.
    pub fn instantiate(&mut self, formula: &'static str, values: &[Id]) -> Id {
        let template = self.patterns.templates.entry(formula).or_insert_with(|| {
            let mut scratch = Arena::default();
            let (root, letters) = read_over_letters(&mut scratch, formula);
            Stored::capture_over(&scratch, root, &letters)
        });
        template.restore_over(&mut self.arena, values)
    }

    /// The same in canonical style.
    pub fn fill(&mut self, formula: &'static str, values: &[Id]) -> Outcome<Id> {
        let written = self.instantiate(formula, values);
        self.tidy(written)
    }

    /// What each identity would make of a canonical sum or term.
    pub(super) fn identity_proposals(
        &mut self,
        id: Id,
        proposals: &mut Vec<(&'static Rule, Id)>,
    ) -> Outcome<()> {
        let identities = Rc::clone(self.patterns.identities.get_or_insert_with(|| {
            let mut scratch = Engine::default();
            IDENTITIES.iter().filter_map(|rule| compile(&mut scratch, rule)).collect()
        }));
        let terms = self.arena.terms(id);
        for &term in &terms {
            let functions = functions_of(&self.arena, term);
            self.arena.meter.spend(self.arena.factors(&term).len().pow(2) as u64)?;
            for identity in identities.iter() {
                if identity.functions & !functions != 0
                    || identity.partner.is_some() != (terms.len() > 1)
                {
                    continue;
                }
                let mut all = Vec::new();
                let nothing = Found { bindings: Bindings::default(), times: None };
                find(&self.arena, &identity.factors, self.arena.factors(&term), nothing, &mut all);
                for found in all {
                    let result = self.use_identity(identity, found, term, &terms)?;
                    proposals.extend(result.map(|result| (identity.rule, result)));
                }
            }
        }
        Ok(())
    }

    fn use_identity(
        &mut self,
        identity: &Identity,
        found: Found,
        term: Id,
        terms: &[Id],
    ) -> Outcome<Option<Id>> {
        let values: Ids = found.bindings.iter().flatten().copied().collect();
        let holds = match identity.rule.condition {
            Condition::Always | Condition::Widens => true,
            Condition::Positive => values.iter().all(|&value| self.range(value).is_positive()),
            Condition::Familiar(functions) => functions.iter().any(|&func| self.source.uses(func)),
        };
        let times = found.times.unwrap_or(1);
        // Upside down, a pattern with a denominator would have a value in fewer places.
        let can_invert = identity.partner.is_none()
            && identity.factors.iter().all(|factor| factor.exponent.is_positive());
        if !holds || (times < 0 && !can_invert) {
            return Ok(None);
        }
        let lead = identity.lead.restore_over(&mut self.arena, &values);
        let lead = self.tidy(lead)?;
        let Some(partner) = &identity.partner else {
            let right = self.fill(identity.rule.sides().1, &values)?;
            let change =
                [self.raise_to(lead, (-times).into())?, self.raise_to(right, times.into())?];
            return self.multiply(&[term, change[0], change[1]]).map(Some);
        };
        let cofactor = self.divide(term, lead)?;
        let partner = partner.restore_over(&mut self.arena, &values);
        let partner = self.tidy(partner)?;
        let partner = self.multiply(&[cofactor, partner])?;
        if partner == term || !terms.contains(&partner) {
            return Ok(None);
        }
        let right = self.fill(identity.rule.sides().1, &values)?;
        let mut kept: Ids =
            terms.iter().copied().filter(|&other| other != term && other != partner).collect();
        kept.push(self.multiply(&[cofactor, right])?);
        self.add(&kept).map(Some)
    }
}

//! A rule that is its own pattern. It is checked when it is made, and its conditions are enforced.

use super::Rule;
use super::pattern::{Bindings, Pattern};
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id, Ids, Kind, Node, Outcome, Stored, defined};
use crate::kernel::number::Relation;

/// Why an equation cannot be used as a rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("a rule is an equation, `LEFT = RIGHT`")]
    NotAnEquation,
    #[error("`{0}` is not on the left side, so nothing says what it stands for")]
    UnboundLetter(String),
    #[error("the left side is one letter, so it would match everything")]
    MatchesEverything,
    #[error("a rule cannot hold a derivative, `cases` or an unknown function")]
    NotAlgebra,
    #[error("the left side has no value")]
    Undefined,
    #[error("the rule is too long")]
    TooLong,
}

#[derive(Clone, Debug)]
pub struct Identity {
    pub rule: Rule,
    letters: usize,
    /// The left side as it was written.
    literal: Pattern,
    /// The canonical terms of the left side, the most telling first. There are none if tidying
    /// loses a letter, or leaves nothing else.
    terms: Vec<Pattern>,
    /// Each of those terms is a product of calls or is 1, apart from its sign.
    has_like_numbers: bool,
    right: Stored,
    conditions: Vec<Stored>,
}

/// One application to some terms of a sum: they equal `cofactor` times the left side to a power.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pub places: Vec<usize>,
    pub values: Ids,
    pub cofactor: Id,
    pub power: i64,
}

/// How often a term holds each factor of another: twice in `sin(x)^2*cos(x)^3` for
/// `sin(x)*cos(x)`. It is negative if they are all on the other side of the bar.
fn multiplicity(algebra: &Algebra, term: Id, part: Id) -> i64 {
    let powers = algebra.powers(term);
    let count = |&(base, exponent): &(Id, Id)| {
        let (_, found) = powers.iter().find(|(other, _)| *other == base)?;
        match (algebra.number(*found), algebra.number(exponent)) {
            (Some(found), Some(wanted)) => {
                let ratio = found / wanted;
                Some(ratio.abs().floor().to_i64()? * ratio.sign().unit())
            }
            _ => (*found == exponent).then_some(1),
        }
    };
    let counts =
        algebra.powers(part).iter().map(|power| count(power).unwrap_or(0)).collect::<Vec<_>>();
    let is_consistent = counts.windows(2).all(|pair| pair[0].signum() == pair[1].signum());
    counts.into_iter().min_by_key(|count| count.abs()).filter(|_| is_consistent).unwrap_or(0)
}

impl Identity {
    /// From a written equation, and perhaps a written condition.
    pub fn new(
        algebra: &mut Algebra,
        rule: Rule,
        equation: Id,
        condition: Option<Id>,
    ) -> Result<Identity, Flaw> {
        /// Matching takes time that grows quickly with the pattern.
        const LONGEST: u32 = 200;
        let Node::Compare(Relation::Equal, left, right) = algebra.node(equation) else {
            return Err(Flaw::NotAnEquation);
        };
        let whole = algebra.all(&[equation, condition.unwrap_or(equation)]);
        let letters = algebra.variables(left);
        let stray = algebra.variables(whole).into_iter().find(|var| !letters.contains(var));
        if algebra.size(equation) > LONGEST {
            return Err(Flaw::TooLong);
        } else if algebra.has(whole, Features::PENDING | Features::UNKNOWN | Features::PIECES) {
            return Err(Flaw::NotAlgebra);
        } else if let Some(stray) = stray {
            return Err(Flaw::UnboundLetter(algebra.name(stray).to_owned()));
        } else if algebra.node(left) == Node::Var {
            return Err(Flaw::MatchesEverything);
        }
        let canonical = algebra.tidy(left).map_err(|_| Flaw::Undefined)?;
        let mut terms = algebra.terms(canonical);
        terms.sort_by_key(|&term| {
            std::cmp::Reverse((algebra.has(term, Features::CALL), algebra.size(term)))
        });
        if algebra.variables(canonical) != letters || algebra.node(canonical) == Node::Var {
            terms.clear();
        }
        let is_call =
            |&factor: &Id| matches!(algebra.node(algebra.as_power(factor).0), Node::Call(..));
        let is_unit = |term: &Id| {
            algebra.coefficient(*term).abs().is_one() && algebra.factors(term).iter().all(is_call)
        };
        let has_like_numbers = terms.len() > 1 && terms.iter().all(is_unit);
        let conditions = condition.into_iter().flat_map(|condition| algebra.conjuncts(condition));
        Ok(Identity {
            rule,
            letters: letters.len(),
            has_like_numbers,
            literal: Pattern::of(algebra, left, &letters),
            terms: terms.iter().map(|&term| Pattern::of(algebra, term, &letters)).collect(),
            right: Stored::capture_over(algebra, right, &letters),
            conditions: conditions
                .map(|condition| Stored::capture_over(algebra, condition, &letters))
                .collect(),
        })
    }

    /// The right side as it was written, with values for the letters.
    pub fn right(&self, algebra: &mut Algebra, values: &[Id]) -> Id {
        self.right.restore_over(algebra, values)
    }

    /// The first condition, as a written comparison, that is not known to hold for these values.
    pub fn unmet(
        &self,
        algebra: &mut Algebra,
        context: &Context,
        values: &[Id],
    ) -> Outcome<Option<Id>> {
        for condition in &self.conditions {
            let comparison = condition.restore_over(algebra, values);
            match defined(Condition::of(algebra, comparison))?.flatten() {
                Some(needed) if context.proves(algebra, needed.subject, needed.relation)? => {}
                _ => return Ok(Some(comparison)),
            }
        }
        Ok(None)
    }

    /// The letters' values, if a written expression is the left side just as it was written.
    pub fn literal_values(&self, algebra: &Algebra, written: Id) -> Option<Ids> {
        let mut bindings = Bindings::from_elem(None, self.letters);
        let fits = self.literal.fits_literally(algebra, written, &mut bindings);
        fits.then(|| bindings.into_iter().flatten().collect())
    }

    /// Every way in which some canonical terms fit the left side, whatever the conditions say.
    pub fn rewrites(&self, algebra: &mut Algebra, terms: &[Id]) -> Outcome<Vec<Rewrite>> {
        let Some((lead, partners)) =
            self.terms.split_first().filter(|_| self.terms.len() <= terms.len())
        else {
            return Ok(Vec::new());
        };
        let (unbound, mut found) = (Bindings::from_elem(None, self.letters), Vec::new());
        for (place, &term) in terms.iter().enumerate() {
            let size = algebra.coefficient(term).abs();
            let has_its_size = |other: &&Id| algebra.coefficient(**other).abs() == size;
            if !lead.might_divide(algebra, term)
                || (self.has_like_numbers
                    && terms.iter().filter(has_its_size).count() <= partners.len())
            {
                continue;
            }
            let mut candidates = lead.suggested_by(algebra, term, &unbound)?;
            if !partners.is_empty() && !algebra.has(term, Features::CALL) {
                candidates.splice(..0, lead.fits(algebra, term, &unbound)?);
            }
            candidates.dedup();
            for bindings in candidates {
                let Some(instance) = defined(lead.instance(algebra, &bindings))? else { continue };
                let power =
                    if instance == term { 1 } else { multiplicity(algebra, term, instance) };
                let power = if partners.is_empty() { power } else { power.clamp(0, 1) };
                // Turning a quotient over would give it a pole where its top is 0.
                if power == 0 || (power < 0 && algebra.has_denominator(instance)) {
                    continue;
                }
                let taken = algebra.raise_to(instance, power.into())?;
                let cofactor = algebra.divide(term, taken)?;
                let start = Rewrite { places: vec![place], values: Ids::new(), cofactor, power };
                self.complete(algebra, terms, start, &bindings, &mut found)?;
            }
        }
        Ok(found)
    }

    /// Finds the remaining terms of the left side, each with the same cofactor.
    fn complete(
        &self,
        algebra: &mut Algebra,
        terms: &[Id],
        mut rewrite: Rewrite,
        bindings: &Bindings,
        found: &mut Vec<Rewrite>,
    ) -> Outcome<()> {
        let Some(pattern) = self.terms.get(rewrite.places.len()) else {
            rewrite.values = bindings.iter().flatten().copied().collect();
            found.push(rewrite);
            return Ok(());
        };
        let is_bare_letter = matches!(pattern.parts(Kind::Product), [.., Pattern::Letter(_)]);
        if pattern.is_bound(bindings) && !is_bare_letter {
            let Some(instance) = defined(pattern.instance(algebra, bindings))? else {
                return Ok(());
            };
            let wanted = algebra.multiply(&[instance, rewrite.cofactor])?;
            let place = terms
                .iter()
                .position(|&term| term == wanted)
                .filter(|place| !rewrite.places.contains(place));
            let Some(place) = place else { return Ok(()) };
            rewrite.places.push(place);
            return self.complete(algebra, terms, rewrite, bindings, found);
        }
        for (place, &term) in
            terms.iter().enumerate().filter(|(place, _)| !rewrite.places.contains(place))
        {
            let share = algebra.divide(term, rewrite.cofactor)?;
            // Dividing must cancel, or a letter would be left with a pole that the term lacks.
            if is_bare_letter && algebra.size(share) > algebra.size(term) {
                continue;
            }
            for bound in pattern.fits(algebra, share, bindings)? {
                let mut longer = rewrite.clone();
                longer.places.push(place);
                self.complete(algebra, terms, longer, &bound, found)?;
            }
        }
        Ok(())
    }

    /// Each canonical form that one application gives to a sum or a term.
    pub fn results(&self, algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Ids> {
        let (terms, mut results) = (algebra.terms(id), Ids::new());
        for Rewrite { places, values, cofactor, power } in self.rewrites(algebra, &terms)? {
            if self.unmet(algebra, context, &values)?.is_some() {
                continue;
            }
            let right = self.right(algebra, &values);
            let right = algebra.tidy(right)?;
            let right = algebra.raise_to(right, power.into())?;
            let others = terms.iter().enumerate().filter(|(place, _)| !places.contains(place));
            let mut all: Ids = others.map(|(_, &term)| term).collect();
            all.push(algebra.multiply(&[cofactor, right])?);
            results.push(algebra.add(&all)?);
        }
        Ok(results)
    }
}

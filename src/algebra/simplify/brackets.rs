//! The forms of one polynomial in kernels: multiplied out, factored, or gathered in groups.

use super::forms::{grouped, transcendental_part};
use super::{Simplifier, Stage};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};

/// Terms are gathered by at most this many of the commonest kernels.
const KERNELS_TRIED: usize = 3;

/// A longer polynomial gains little from gathering, at a cost that grows with its square.
const MOST_GATHERED: usize = 64;

/// Whether a polynomial whose terms share nothing is `a*k + b` for a kernel `k`, where `a` or `b` is
/// one term. Any factor would have to divide that term.
fn is_plainly_irreducible(algebra: &Algebra, polynomial: Id) -> bool {
    // A root's or a magnitude's square may be other kernels in disguise.
    if algebra.has(polynomial, Features::MAGNITUDE)
        || algebra.args(polynomial).len() > MOST_GATHERED
    {
        return false;
    }
    let terms = algebra.args(polynomial);
    let factors = || terms.iter().flat_map(|term| algebra.factors(term)).copied();
    let is_witness = |kernel: Id| {
        let uses = factors().filter(|&factor| algebra.as_power(factor).0 == kernel);
        let count = uses.clone().count();
        (count == 1 || count + 1 == terms.len()) && uses.into_iter().all(|factor| factor == kernel)
    };
    let is_free = |&factor: &Id| match algebra.node(factor) {
        Node::Call(..) => true,
        Node::Var => !algebra.has(polynomial, Features::ROOT),
        _ => false,
    };
    factors().filter(is_free).any(is_witness)
}

/// Three or four terms are longer only than a product of binomials, whose degrees lie symmetrically.
fn may_factor_shorter(algebra: &Algebra, polynomial: Id) -> bool {
    let degree = |term: &Id| algebra.degree(*term);
    match algebra.args(polynomial) {
        _ if algebra.has(polynomial, Features::ROOT | Features::MAGNITUDE) => true,
        [first, middle, last] => degree(first) + degree(last) == 2.0 * degree(middle),
        [first, second, third, last] => {
            degree(first) + degree(last) == degree(second) + degree(third)
        }
        _ => true,
    }
}

impl Simplifier<'_> {
    /// The best form of a polynomial whose terms share nothing.
    pub(super) fn bracket(&mut self, polynomial: Id) -> Outcome<Id> {
        self.remembered(Stage::Bracket, polynomial, |search, polynomial| {
            let mut best = search.with_best_calls(polynomial)?;
            // No product of sums is shorter than two terms.
            if search.algebra.args(polynomial).len() > 2 {
                if may_factor_shorter(search.algebra, polynomial) {
                    search.offer(&mut best, |search| search.factored(polynomial))?;
                }
                search.offer(&mut best, |search| search.gathered(polynomial))?;
            }
            Ok(best)
        })
    }

    pub(super) fn factored(&mut self, polynomial: Id) -> Outcome<Id> {
        if is_plainly_irreducible(self.algebra, polynomial) {
            return Ok(polynomial);
        }
        let product = self.algebra.factor_sum(polynomial)?;
        if product == polynomial {
            return Ok(polynomial);
        }
        self.map_brackets(product, Self::gathered)
    }

    /// One in a single kernel is never gathered, so no polynomial is nested as `x*(5*x - 4) + 1`.
    fn gathered(&mut self, polynomial: Id) -> Outcome<Id> {
        let terms = self.algebra.terms(polynomial);
        let mut kernels = self.algebra.kernels(polynomial);
        if !(3..=MOST_GATHERED).contains(&terms.len()) || kernels.len() < 2 {
            return Ok(polynomial);
        }
        let exponent = |term: Id, kernel: Id| {
            let is_it =
                |&&factor: &&Id| factor == kernel || self.algebra.as_power(factor).0 == kernel;
            self.algebra.factors(&term).iter().find(is_it).copied()
        };
        let uses =
            |&kernel: &Id| terms.iter().filter(|&&term| exponent(term, kernel).is_some()).count();
        kernels.retain(|kernel| uses(kernel) > 1);
        kernels.sort_by_key(|kernel| std::cmp::Reverse(uses(kernel)));
        let mut groupings = vec![grouped(&terms, |term| transcendental_part(self.algebra, term))];
        for &kernel in kernels.iter().take(KERNELS_TRIED) {
            groupings.push(grouped(&terms, |term| exponent(term, kernel)));
        }
        let mut best = polynomial;
        for (place, groups) in groupings.iter().enumerate() {
            if (2..terms.len()).contains(&groups.len()) && !groupings[..place].contains(groups) {
                self.offer(&mut best, |search| search.sum_of_groups(groups))?;
            }
        }
        Ok(best)
    }

    fn sum_of_groups(&mut self, groups: &[Ids]) -> Outcome<Id> {
        let mut parts = Ids::new();
        for group in groups {
            let mut best = self.algebra.sum(group);
            if group.len() > 1 {
                let common = self.algebra.common_factor(group, false)?;
                let scale = self.algebra.invert(common)?;
                let inner = self.algebra.distribute(scale, group)?;
                let inner = self.bracket(inner)?;
                self.offer(&mut best, |search| search.algebra.multiply(&[common, inner]))?;
            }
            parts.push(best);
        }
        self.algebra.add(&parts)
    }
}

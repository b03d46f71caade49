//! Simplifying inside kernels, and trying other kernels where two of them are related.

use super::cost::SYMBOL;
use super::{Simplifier, Stage};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::logarithms::{self, Wholes};
use crate::algebra::laws::roots::{self, Splitting, as_root};
use crate::algebra::laws::{Law, angles, by_identity};
use crate::algebra::rules::Usage;
use crate::kernel::expr::{Features, Func, Id, Node, Outcome};

/// A typed argument is changed only if that saves this much.
const WORTH_RETYPING: u32 = 3 * SYMBOL;

/// Multiplying out a higher polynomial under a root costs much, and has not been seen to pay.
const HIGHEST_SPLIT_DEGREE: f32 = 12.0;

/// A rewriting of kernels that may let others cancel, and the test of whether it is worth a try.
struct Variant {
    applies: fn(&Algebra, &[Id]) -> bool,
    rewrite: Law,
}

fn count(kernels: &[Id], is_counted: impl Fn(Id) -> bool) -> usize {
    kernels.iter().filter(|&&kernel| is_counted(kernel)).count()
}

fn is_call(algebra: &Algebra, kernel: Id, wanted: Func) -> bool {
    matches!(algebra.node(kernel), Node::Call(func, _) if func == wanted)
}

fn is_exponential(algebra: &Algebra, kernel: Id) -> bool {
    algebra.number(algebra.as_power(kernel).1).is_none()
}

/// Whether a root's base may have a factor that can leave it.
fn may_split(algebra: &Algebra, kernel: Id) -> bool {
    as_root(algebra, kernel).is_some_and(|(base, _)| {
        let terms = algebra.terms(base);
        let is_plain = algebra.is_sum(base)
            && terms.len() == 2
            && algebra.number(terms[1]).is_some()
            && !algebra.has(base, Features::DIVISION | Features::ROOT)
            && !algebra.has(terms[0], Features::SUM)
            && super::numeric_content(algebra, base).abs().is_one();
        let is_modest = !algebra.is_sum(base) || algebra.degree(base) <= HIGHEST_SPLIT_DEGREE;
        !is_plain && is_modest && matches!(algebra.node(base), Node::Sum | Node::Product)
    })
}

/// The distinct bases of the roots that are not numbers.
fn root_bases(algebra: &Algebra, kernels: &[Id]) -> usize {
    let bases = kernels.iter().filter_map(|&kernel| Some(as_root(algebra, kernel)?.0));
    bases.filter(|&base| !algebra.is_constant(base)).collect::<rustc_hash::FxHashSet<Id>>().len()
}

/// A root without its square factors. Nobody trades the root of a sum for a root and an `abs`.
fn without_squares(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    let split = roots::split_root(algebra, context, kernel, Splitting::RepeatedFactors)?;
    let is_clumsier = algebra.is_sum(algebra.as_power(kernel).0)
        && algebra.has(split, Features::MAGNITUDE)
        && !algebra.has(kernel, Features::MAGNITUDE)
        && root_bases(algebra, &algebra.kernels(split)) > 0;
    Ok(if is_clumsier { kernel } else { split })
}

const VARIANTS: &[Variant] = &[
    Variant {
        applies: |algebra, kernels| count(kernels, |kernel| may_split(algebra, kernel)) > 0,
        rewrite: |algebra, context, kernel| match roots::denest(algebra, kernel)? {
            same if same == kernel => without_squares(algebra, context, kernel),
            denested => Ok(denested),
        },
    },
    Variant {
        applies: |algebra, kernels| root_bases(algebra, kernels) > 1,
        rewrite: |algebra, context, kernel| {
            roots::split_root(algebra, context, kernel, Splitting::AllFactors)
        },
    },
    Variant {
        applies: |algebra, kernels| {
            count(kernels, |kernel| algebra.has(kernel, Features::MAGNITUDE)) > 0
        },
        rewrite: |algebra, context, kernel| {
            let quotient = roots::sign_as_quotient(algebra, context, kernel)?;
            algebra.map_kernels(quotient, &mut |algebra, kernel| {
                let split =
                    roots::split_root(algebra, context, kernel, Splitting::RepeatedFactors)?;
                algebra.map_kernels(split, &mut |algebra, kernel| {
                    roots::split_magnitude(algebra, context, kernel)
                })
            })
        },
    },
    Variant {
        applies: |algebra, kernels| {
            let has_power = |kernel| {
                logarithms::operand(algebra, kernel)
                    .is_some_and(|inside| algebra.has(inside, Features::EULER))
            };
            count(kernels, |kernel| logarithms::operand(algebra, kernel).is_some()) > 1
                || count(kernels, has_power) > 0
        },
        rewrite: |algebra, context, kernel| {
            let natural = logarithms::natural(algebra, kernel)?;
            algebra.map_kernels(natural, &mut |algebra, kernel| {
                logarithms::split(algebra, context, kernel, Wholes::InPrimes)
            })
        },
    },
    Variant {
        applies: |algebra, kernels| {
            count(kernels, |kernel| {
                is_exponential(algebra, kernel)
                    && algebra.number(algebra.as_power(kernel).0).is_some()
            }) > 1
        },
        rewrite: |algebra, _, kernel| logarithms::prime_bases(algebra, kernel),
    },
    Variant {
        applies: |algebra, kernels| {
            count(kernels, |kernel| {
                is_exponential(algebra, kernel) && algebra.has(kernel, Features::LOGARITHM)
            }) > 1
        },
        rewrite: |algebra, context, kernel| {
            let exponential = logarithms::as_exponential(algebra, context, kernel)?;
            algebra.map_kernels(exponential, &mut logarithms::power_from_exponent)
        },
    },
    Variant {
        applies: |algebra, kernels| {
            let is_defined_so = |kernel| {
                algebra.has(kernel, Features::HYPERBOLIC) || is_call(algebra, kernel, Func::Sigmoid)
            };
            let has_logarithm =
                |kernel| is_defined_so(kernel) && algebra.has(kernel, Features::LOGARITHM);
            count(kernels, has_logarithm) > 0
                || (count(kernels, is_defined_so) > 0
                    && count(kernels, |kernel| algebra.as_power(kernel).0 == Id::E) > 0)
        },
        rewrite: |algebra, _, kernel| logarithms::in_exponentials(algebra, kernel),
    },
];

impl Simplifier<'_> {
    pub(super) fn best_form(&mut self, id: Id) -> Outcome<Id> {
        self.remembered(Stage::Best, id, |search, id| {
            let clean = search.with_simplest_arguments(id)?;
            let clean = search.in_lowest_terms(clean)?;
            let mut best = clean;
            search.offer(&mut best, |search| search.best_arrangement(clean))?;
            let features = Features::CALL | Features::ROOT | Features::SYMBOLIC_POWER;
            if !search.algebra.has(best, features) {
                return Ok(best);
            }
            let (start, context) = (best, search.context);
            let kernels = search.algebra.kernels(start);
            for variant in VARIANTS {
                if (variant.applies)(search.algebra, &kernels) {
                    search.offer(&mut best, |search| {
                        let rewrite = &mut |algebra: &mut Algebra, kernel| {
                            (variant.rewrite)(algebra, context, kernel)
                        };
                        let other = search.algebra.map_kernels(start, rewrite)?;
                        let other = search.with_simplest_arguments(other)?;
                        if other == start { Ok(start) } else { search.best_arrangement(other) }
                    })?;
                }
            }
            // Roots that have only now come to look alike may let their terms be added.
            if best != clean
                && search.algebra.is_sum(best)
                && root_bases(search.algebra, &search.algebra.kernels(best))
                    < root_bases(search.algebra, &search.algebra.kernels(clean))
            {
                let settled = best;
                search.offer(&mut best, |search| search.best_arrangement(settled))?;
            }
            Ok(best)
        })
    }

    fn with_simplest_arguments(&mut self, id: Id) -> Outcome<Id> {
        match self.algebra.node(id) {
            _ if !self
                .algebra
                .has(id, Features::CALL | Features::ROOT | Features::SYMBOLIC_POWER) =>
            {
                Ok(id)
            }
            Node::Sum | Node::Product => self.map_parts(id, Self::with_simplest_arguments),
            Node::Pow(_, exponent) if self.algebra.is_integer(exponent) => {
                self.map_parts(id, Self::with_simplest_arguments)
            }
            _ => self.remembered(Stage::Kernel, id, Self::simplest_kernel),
        }
    }

    /// An argument, a base or an exponent.
    fn inner(&mut self, id: Id) -> Outcome<Id> {
        if self.algebra.is_statement(id) {
            return self.map_parts(id, Self::inner);
        } else if self.algebra.is_expanded_polynomial(id) && !self.algebra.has(id, Features::CALL) {
            return Ok(id);
        }
        let best = self.best_form(id)?;
        let is_kept = best != id
            && self.algebra.is_sum(id)
            && self.is_typed(id)
            && self.cost(best) + WORTH_RETYPING > self.cost(id);
        Ok(if is_kept { id } else { best })
    }

    fn simplest_kernel(&mut self, kernel: Id) -> Outcome<Id> {
        // An identity that saves little by itself may still undo the root, as in
        // `sqrt(1 - sin(x)^2)`.
        if let Some((base, power)) = as_root(self.algebra, kernel)
            && self.algebra.has(base, Features::TRIG)
            && self.algebra.is_sum(base)
        {
            let best = self.best_form(base)?;
            if !self.algebra.has(best, Features::SUM) {
                let root = self.algebra.raise_to(best, power)?;
                let root = self.with_simplest_arguments(root)?;
                if self.cost(root) < self.cost(kernel) {
                    return Ok(root);
                }
            }
        }
        let inside = self.map_parts(kernel, Self::inner)?;
        let (algebra, context) = (&mut *self.algebra, self.context);
        let has_inner_call =
            algebra.args(inside).iter().any(|&part| algebra.has(part, Features::CALL));
        let mut clean = match algebra.node(inside) {
            _ if inside != kernel => return self.with_simplest_arguments(inside),
            Node::Call(..) | Node::Cases if algebra.has(inside, Features::CHOICES) => {
                roots::known_sign(algebra, context, inside)?
            }
            Node::Pow(Id::E, _) if has_inner_call => {
                logarithms::power_from_exponent(algebra, inside)?
            }
            Node::Pow(..) => roots::power_of_power(algebra, context, inside)?,
            _ => inside,
        };
        if clean == inside {
            clean = angles::without_quarter_turns(algebra, inside)?;
        }
        let is_logarithm =
            logarithms::operand(algebra, inside).is_some() && !is_call(algebra, inside, Func::Ln);
        if clean == inside
            && (has_inner_call || is_logarithm)
            && algebra.size(inside) < LARGEST_MATCHED
        {
            clean = by_identity(algebra, context, Usage::Always, inside)?;
        }
        if clean == inside { Ok(inside) } else { self.with_simplest_arguments(clean) }
    }
}

/// Finding which identities might fit takes a walk, which a deep nest would repeat at each level.
pub(super) const LARGEST_MATCHED: u32 = 200;

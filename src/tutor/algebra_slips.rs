//! Slips in algebra: each rewrites one part of a written expression into something that it is not.

use crate::algebra::exact::Algebra;
use crate::calculus::steps::{Factor, WrittenTerm};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::Number;
use crate::language::notation::Prose;

pub struct Blunder {
    pub rule: &'static str,
    pub part: Id,
    pub wrong: Id,
    pub hint: Prose,
}

struct Finder<'a> {
    algebra: &'a mut Algebra,
    found: Vec<Blunder>,
}

/// Longer sums and products are not what students slip in.
const MOST_PARTS: usize = 6;

impl Finder<'_> {
    fn add(&mut self, rule: &'static str, part: Id, wrong: Id, hint: &str, parts: &[Id]) {
        self.found.push(Blunder { rule, part, wrong, hint: Prose::new(hint, parts) });
    }

    fn neat(&mut self, id: Id) -> Outcome<Id> {
        let canonical = self.algebra.tidy(id)?;
        let expanded = self.algebra.expand(canonical)?;
        Ok(self.algebra.written(expanded))
    }

    /// The written terms of a product of brackets, in the order that multiplying out gives them.
    fn multiplied_out(&mut self, term: &WrittenTerm) -> Ids {
        let mut products = Ids::from_slice(&[self.algebra.literal(&term.number.abs(), false)]);
        for factor in &term.factors {
            let node = if factor.is_below {
                let below = factor.node(self.algebra);
                self.algebra.div(Id::ONE, below)
            } else {
                factor.node(self.algebra)
            };
            let parts = self.algebra.terms(node);
            let pairs: Vec<[Id; 2]> = products
                .iter()
                .flat_map(|&product| parts.iter().map(move |&part| [product, part]))
                .take(MOST_PARTS * MOST_PARTS)
                .collect();
            products = pairs.iter().map(|pair| self.algebra.product(pair)).collect();
        }
        products
    }

    /// `-(a + b)` as `-a + b`.
    fn lost_sign(&mut self, part: Id, term: &WrittenTerm) -> Outcome<()> {
        let products = self.multiplied_out(term);
        let Some((&first, others @ [_, ..])) =
            products.split_first().filter(|_| term.number.is_negative())
        else {
            return Ok(());
        };
        let (negated, right) = (self.algebra.neg(first), self.neat(part)?);
        let wrong = self.algebra.sum(&[&[negated], others].concat());
        let hint = "you let the minus sign in {} reach only the first term. It changes the sign of every term: {}.";
        self.add("remove brackets", part, wrong, hint, &[part, right]);
        Ok(())
    }

    /// `c*(a + b)` as `c*a + b`, where `c` is the number, one other factor, or all of them.
    fn not_distributed(&mut self, part: Id, term: &WrittenTerm) -> Outcome<()> {
        let is_bracket = |factor: &Factor| {
            !factor.is_below && factor.exponent == Id::ONE && self.algebra.is_sum(factor.base)
        };
        for place in (0..term.factors.len())
            .filter(|&place| is_bracket(&term.factors[place]))
            .collect::<Vec<_>>()
        {
            let mut others =
                WrittenTerm { number: term.number.abs(), factors: term.factors.clone() };
            let bracket = others.factors.remove(place).base;
            others.factors.retain(|factor| !factor.is_below);
            let mut multipliers = Ids::from_slice(&[
                self.algebra.literal(&term.number.abs().numerator(), false),
                others.write(self.algebra, false),
            ]);
            multipliers.extend(others.factors.iter().map(|factor| factor.node(self.algebra)));
            for (_, &multiplier) in multipliers.iter().enumerate().filter(|&(index, multiplier)| {
                *multiplier != Id::ONE && !multipliers[..index].contains(multiplier)
            }) {
                let terms = self.algebra.terms(bracket);
                let missed = self.algebra.sum(&terms[1..]);
                let thinned = self.algebra.instantiate("u + v/w", &[terms[0], missed, multiplier]);
                let mut wrong = term.clone();
                wrong.factors[place].base = thinned;
                let (wrong, product) = (
                    wrong.write(self.algebra, false),
                    self.algebra.product(&[multiplier, bracket]),
                );
                let (hint, right) = (
                    "you multiplied only the first term of {} by {}. Multiply every term: {}.",
                    self.neat(product)?,
                );
                self.add("multiply out", part, wrong, hint, &[bracket, multiplier, right]);
            }
        }
        Ok(())
    }

    /// `(a + b)^2` as `a^2 + b^2`, and `(c*a)^2` as `c*a^2`.
    fn shared_power(&mut self, part: Id, base: Id, exponent: Id) -> Outcome<()> {
        let Some(power) =
            self.algebra.rational(exponent).filter(|count| !count.is_one() && count.bits() < 4)
        else {
            return Ok(());
        };
        let inner = WrittenTerm::read(self.algebra, base);
        if self.algebra.is_sum(base) && power.is_positive() {
            let mut sums = [Ids::new(), Ids::new()];
            for term in self.algebra.terms(base) {
                let size = if let Node::Neg(size) = self.algebra.node(term) { size } else { term };
                // A student takes the root of `x^2` for `x`.
                let (inner, first) = self.algebra.as_power(size);
                let raised = self.algebra.instantiate("u^(v*w)", &[inner, first, exponent]);
                sums[0].push(raised);
                sums[1].push(if size == term { raised } else { self.algebra.neg(raised) });
            }
            for wrong in sums.map(|sum| self.algebra.sum(&sum)) {
                match power.is_integer() {
                    true => { let right = self.neat(part)?; self.add("multiply out", part, wrong, "you raised each term of {} by itself, which loses the cross terms. It is {}.", &[part, right]) }
                    false => self.add("root of a sum", part, wrong, "you took the root of each term of {}. A root does not split over a sum, so leave it whole.", &[part]),
                }
            }
        } else if !inner.number.abs().is_one() && !inner.factors.is_empty() {
            let number = self.algebra.literal(&inner.number, false);
            let (wrong, right) = (
                self.algebra.instantiate("u*(v/u)^w", &[number, base, exponent]),
                self.neat(part)?,
            );
            self.add(
                "power of a product",
                part,
                wrong,
                "you did not raise the {} in {} to the power too. It is {}.",
                &[number, part, right],
            );
        } else if let Node::Pow(inner, first) = self.algebra.node(base) {
            let (wrong, right) = (
                self.algebra.instantiate("u^(v + w)", &[inner, first, exponent]),
                self.neat(part)?,
            );
            self.add(
                "power of a power",
                part,
                wrong,
                "you added the exponents in {}. Multiply them: it is {}.",
                &[part, right],
            );
        }
        Ok(())
    }

    /// `x^a*x^b` as `x^(a*b)`.
    fn multiplied_exponents(&mut self, part: Id, term: &WrittenTerm) -> Outcome<()> {
        for (place, first) in term.factors.iter().enumerate() {
            let twin =
                term.factors.iter().skip(place + 1).position(|other| {
                    other.base == first.base && !other.is_below && !first.is_below
                });
            let Some(twin) = twin.map(|offset| offset + place + 1) else { continue };
            let mut wrong = term.clone();
            let second = wrong.factors.remove(twin);
            wrong.factors[place] = Factor {
                exponent: self.algebra.product(&[first.exponent, second.exponent]),
                is_radical: false,
                ..*first
            };
            let nodes = [first.node(self.algebra), second.node(self.algebra)];
            let product = self.algebra.product(&nodes);
            let (wrong, right) = (wrong.write(self.algebra, false), self.neat(product)?);
            self.add(
                "product of powers",
                part,
                wrong,
                "you multiplied the exponents in {}. Add them: it is {}.",
                &[product, right],
            );
        }
        Ok(())
    }

    /// `c*x^(-n)` as `1/(c*x^n)`.
    fn number_taken_below(&mut self, part: Id) -> Outcome<()> {
        let canonical = self.algebra.tidy(part)?;
        let number = self.algebra.coefficient(canonical).abs();
        let is_negative_power = |own| matches!(self.algebra.node(own), Node::Pow(_, exponent) if self.algebra.rational(exponent).is_some_and(|power| power.is_negative()));
        if self.algebra.node(part) == Node::Product
            && self.algebra.args(part).iter().any(|&own| is_negative_power(own))
            && !number.is_one()
            && !number.is_zero()
        {
            let size = self.algebra.literal(&number, false);
            let wrong = self.algebra.instantiate("u/v^2", &[part, size]);
            let hint = "you took {} across the bar in {}. The negative exponent belongs to the power alone.";
            self.add("write with positive exponents", part, wrong, hint, &[size, part]);
        }
        Ok(())
    }

    /// Cancelling what is a factor of only one term above the bar, or is itself just a term.
    fn false_cancelling(&mut self, part: Id, top: Id, bottom: Id) -> Outcome<()> {
        const HINT: &str = "you cancelled {} in {}, but it is not a factor of the whole top and the whole bottom. Factor both before you cancel.";
        let (above, below) = (self.algebra.terms(top), self.algebra.terms(bottom));
        for factor in WrittenTerm::read(self.algebra, bottom)
            .factors
            .iter()
            .map(|factor| factor.base)
            .filter(|_| above.len() > 1)
        {
            let has_it: Vec<bool> = above
                .iter()
                .map(|&term| {
                    WrittenTerm::read(self.algebra, term)
                        .factors
                        .iter()
                        .any(|other| other.base == factor && !other.is_below)
                })
                .collect();
            if has_it.contains(&true) && has_it.contains(&false) {
                let terms: Ids = above
                    .iter()
                    .zip(has_it)
                    .map(|(&term, has)| if has { self.algebra.div(term, factor) } else { term })
                    .collect();
                let sum = self.algebra.sum(&terms);
                let wrong = self.algebra.instantiate("u*v/w", &[sum, factor, bottom]);
                self.add("cancel", part, wrong, HINT, &[factor, part]);
            }
        }
        for &shared in
            above.iter().filter(|factor| below.contains(factor) && above.len() + below.len() > 2)
        {
            for left in [Id::ZERO, Id::ONE] {
                let sides = [&above, &below].map(|side| {
                    let rest: Ids = side
                        .iter()
                        .map(|&factor| {
                            if factor != shared {
                                factor
                            } else if side.len() == 1 {
                                Id::ONE
                            } else {
                                left
                            }
                        })
                        .collect();
                    self.algebra.sum(&rest)
                });
                let wrong = self.algebra.div(sides[0], sides[1]);
                self.add("cancel", part, wrong, HINT, &[shared, part]);
            }
        }
        if below.len() > 1 {
            let pieces: Ids = below.iter().map(|&term| self.algebra.div(top, term)).collect();
            let wrong = self.algebra.sum(&pieces);
            self.add(
                "split the fraction",
                part,
                wrong,
                "you split {} at a plus or minus sign below the bar. Only the top can be split so.",
                &[part],
            );
        }
        Ok(())
    }

    fn at(&mut self, part: Id, is_whole_term: bool) -> Outcome<()> {
        if self.algebra.args(part).len() > MOST_PARTS {
            return Ok(());
        }
        match self.algebra.node(part) {
            Node::Pow(base, exponent) => self.shared_power(part, base, exponent)?,
            Node::Call(Func::Sqrt, base) => self.shared_power(part, base, Id::HALF)?,
            Node::Call(func @ (Func::Ln | Func::Sin | Func::Cos), operand)
                if self.algebra.is_sum(operand) =>
            {
                let pieces: Ids = self
                    .algebra
                    .terms(operand)
                    .into_iter()
                    .map(|term| self.algebra.call(func, term))
                    .collect();
                let wrong = self.algebra.sum(&pieces);
                self.add("function of a sum", part, wrong, "you split {} over its sum. A function of a sum is not the sum of the functions.", &[part]);
            }
            Node::Div(top, bottom) => self.false_cancelling(part, top, bottom)?,
            _ => {}
        }
        if is_whole_term && self.algebra.is_chain(part) {
            self.number_taken_below(part)?;
            let term = WrittenTerm::read(self.algebra, part);
            if term.factors.len() <= MOST_PARTS && term.number != Number::ZERO {
                self.lost_sign(part, &term)?;
                self.not_distributed(part, &term)?;
                self.multiplied_exponents(part, &term)?;
            }
        }
        Ok(())
    }
}

/// Every slip of algebra that can be made in a written expression.
pub fn blunders(algebra: &mut Algebra, root: Id) -> Outcome<Vec<Blunder>> {
    let parts = algebra.post_order(&[root]);

    let whole: Ids = parts
        .iter()
        .filter(|&&part| !algebra.is_chain(part))
        .flat_map(|&part| algebra.parts(part))
        .chain([root])
        .collect();
    let mut finder = Finder { algebra, found: Vec::new() };
    for part in parts {
        if !finder.algebra.has(part, Features::PENDING) {
            defined(finder.at(part, whole.contains(&part)))?;
        }
    }
    Ok(finder.found)
}

//! The moves of a school's algebra that a derivative's steps take for granted: fractions of
//! numbers, surds, powers of products and fractions within fractions.

use super::board::Board;
use super::fractions::Among;
use super::{book, route};
use crate::algebra::rules::{Rule, Step};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::Number;
use crate::language::notation::Prose;

/// What a move makes of one part of a line.
type Made = Outcome<Option<Step>>;

pub(super) static SCHOOL_RULES: [&Rule; 4] =
    [&book::ADD_FRACTIONS, &book::MULTIPLY_FRACTIONS, &book::RECIPROCAL, &book::RATIONALISE];

impl Board<'_> {
    /// The top and the bottom of a written whole number or fraction, not cancelled.
    fn fraction(&self, id: Id) -> Option<[Number; 2]> {
        match self.algebra.node(id) {
            Node::Number if self.algebra.is_integer(id) => {
                Some([self.algebra.number(id)?.clone(), Number::ONE])
            }
            Node::Neg(operand) => self.fraction(operand).map(|[top, bottom]| [-&top, bottom]),
            Node::Div(top, bottom) => match (self.fraction(top)?, self.fraction(bottom)?) {
                ([top, under], [bottom, beneath])
                    if under.is_one()
                        && beneath.is_one()
                        && bottom.is_positive()
                        && !self.is_quotient(id) =>
                {
                    Some([top, bottom])
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether a quotient has another above or below its bar.
    fn is_quotient(&self, id: Id) -> bool {
        self.algebra.args(id).iter().any(|&part| matches!(self.algebra.node(part), Node::Div(..)))
    }

    fn over(&mut self, top: &Number, bottom: &Number) -> Id {
        let [above, below] = [top.abs(), bottom.clone()].map(|part| self.algebra.constant(part));
        let size = if bottom.is_one() { above } else { self.algebra.div(above, below) };
        if top.is_negative() { self.algebra.neg(size) } else { size }
    }

    /// The whole numbers above and below the bar in a chain of them.
    fn gather(&self, id: Id, is_below: bool, sides: &mut [Ids; 2]) -> Option<()> {
        match self.algebra.node(id) {
            Node::Product => self
                .algebra
                .args(id)
                .iter()
                .try_for_each(|&part| self.gather(part, is_below, sides)),
            Node::Div(top, bottom) => {
                self.gather(top, is_below, sides).and(self.gather(bottom, !is_below, sides))
            }
            _ => self
                .fraction(id)
                .filter(|[_, bottom]| bottom.is_one())
                .map(|_| sides[usize::from(is_below)].push(id)),
        }
    }

    fn add_fractions(&mut self, sum: Id) -> Option<Step> {
        let all: Vec<[Number; 2]> = self
            .algebra
            .args(sum)
            .iter()
            .map(|&term| self.fraction(term))
            .collect::<Option<_>>()?;
        let common = all.iter().fold(Number::ONE, |multiple, [_, bottom]| {
            &(&multiple * bottom) / &multiple.gcd(bottom)
        });
        if all.iter().all(|[_, bottom]| *bottom == common) {
            let total = all.iter().fold(Number::ZERO, |total, [top, _]| &total + top);
            let rule = if common.is_one() { &book::ARITHMETIC } else { &book::ADD_FRACTIONS };
            return Some(Step::new(rule, self.over(&total, &common)));
        }
        let terms: Ids = all
            .iter()
            .map(|[top, bottom]| self.over(&(&(top * &common) / bottom), &common))
            .collect();
        Some(
            Step::new(&book::COMMON_DENOMINATOR, self.algebra.sum(&terms))
                .about(common.to_string().into()),
        )
    }

    /// One operation on whole numbers and fractions.
    fn on_numbers(&mut self, id: Id) -> Made {
        let Some(value) =
            self.algebra.rational(id).filter(|_| !self.algebra.has(id, Features::DECIMAL))
        else {
            return Ok(None);
        };
        let (worked_out, mut sides) = (self.algebra.literal(&value, false), Default::default());
        Ok(match (self.algebra.node(id), self.fraction(id)) {
            (Node::Div(..), Some([top, bottom])) if !top.gcd(&bottom).is_one() => Some(
                Step::new(&book::CANCEL, worked_out)
                    .about(format!("the common factor {}", top.gcd(&bottom)).into()),
            ),
            (_, Some(_)) => None,
            (Node::Sum, _) => self.add_fractions(id),
            (Node::Div(top, bottom), _)
                if let Some([above, below]) =
                    self.fraction(bottom).filter(|[_, below]| !below.is_one()) =>
            {
                let turned = self.over(&(&below * &above.sign().unit().into()), &above.abs());
                Some(Step::new(&book::RECIPROCAL, self.algebra.product(&[top, turned])))
            }
            (Node::Product | Node::Div(..), _)
                if self.gather(id, false, &mut sides).is_some() && !sides[1].is_empty() =>
            {
                let [top, bottom] = sides.map(|side| {
                    side.iter()
                        .filter_map(|&factor| self.algebra.rational(factor))
                        .fold(Number::ONE, |all, factor| &all * &factor)
                });
                Some(Step::new(
                    &book::MULTIPLY_FRACTIONS,
                    self.over(&(&top * &bottom.sign().unit().into()), &bottom.abs()),
                ))
            }
            (Node::Pow(base, exponent), _)
                if let Node::Neg(power) = self.algebra.node(exponent) =>
            {
                let formula = if power == Id::ONE { "1/u" } else { "1/u^v" };
                Some(Step::new(
                    &book::POSITIVE_EXPONENTS,
                    self.algebra.instantiate(formula, &[base, power]),
                ))
            }
            _ => Some(Step::new(&book::ARITHMETIC, worked_out)),
        })
    }

    fn surd(&mut self, id: Id) -> Made {
        let Node::Call(func @ (Func::Sqrt | Func::Cbrt), under) = self.algebra.node(id) else {
            return Ok(None);
        };
        let Some(whole) = self
            .algebra
            .number(under)
            .filter(|number| number.is_integer() && number.is_positive())
            .cloned()
        else {
            return Ok(None);
        };
        let index = if func == Func::Sqrt { 2 } else { 3 };
        let (outside, inside) = whole.split_root(index);
        if outside.is_one() {
            return Ok(None);
        }
        let [factor, rest, power] = [outside.clone(), inside, outside.pow(index as i64)]
            .map(|number| self.algebra.constant(number));
        if rest == Id::ONE {
            return Ok(Some(Step::new(&book::SURD, factor)));
        }
        let root = self.algebra.call(func, rest);
        Ok(Some(
            Step::new(&book::SURD, self.algebra.product(&[factor, root]))
                .about(Prose::new("{} = {}*{}", &[under, power, rest])),
        ))
    }

    /// Clears a number's square root from below the bar.
    fn rationalise(&mut self, id: Id) -> Made {
        let Node::Div(top, bottom) = self.algebra.node(id) else { return Ok(None) };
        let mut below = if self.algebra.node(bottom) == Node::Product {
            self.algebra.parts(bottom)
        } else {
            Ids::from_slice(&[bottom])
        };
        let is_surd = |&factor: &Id| matches!(self.algebra.node(factor), Node::Call(Func::Sqrt, under) if self.algebra.is_integer(under));
        let Some(place) = below.iter().position(is_surd) else { return Ok(None) };
        let root = below[place];
        below[place] = self.algebra.args(root)[0];
        let (top, bottom) = (
            if top == Id::ONE { root } else { self.algebra.product(&[top, root]) },
            self.algebra.product(&below),
        );
        Ok(Some(
            Step::new(&book::RATIONALISE, self.algebra.div(top, bottom))
                .about(Prose::new("multiply top and bottom by {}", &[root])),
        ))
    }

    /// Raises each factor of a bracket by itself.
    fn share_power(&mut self, id: Id) -> Made {
        let Node::Pow(base, exponent) = self.algebra.node(id) else { return Ok(None) };
        if !matches!(self.algebra.node(base), Node::Product | Node::Div(..))
            || self.algebra.has(base, Features::SUM | Features::CALL)
            || self.algebra.is_constant(base)
            || !self.algebra.rational(exponent).is_some_and(|power| power.is_integer())
        {
            return Ok(None);
        }
        let canonical = self.algebra.tidy(id)?;
        Ok(Some(Step::new(&book::POWER_OF_PRODUCT, self.present(canonical))))
    }

    /// Joins the fractions on one side of a bar, and then brings their denominator across.
    fn compound_fraction(&mut self, id: Id) -> Made {
        let Node::Div(top, bottom) = self.algebra.node(id) else { return Ok(None) };
        let is_fraction = |part: Id| matches!(self.algebra.node(part), Node::Div(_, below) if !self.algebra.is_constant(below));
        if let Node::Div(above, below) = self.algebra.node(bottom)
            && !self.algebra.is_constant(id)
        {
            let turned = if above == Id::ONE { below } else { self.algebra.div(below, above) };
            return Ok(Some(Step::new(&book::RECIPROCAL, self.algebra.product(&[top, turned]))));
        }
        let has_fractions = |side: Id| {
            self.algebra.is_sum(side)
                && self.algebra.any(side, is_fraction)
                && !self.algebra.has(side, Features::CALL)
        };
        let wanted = [top, bottom].map(has_fractions);
        let mut sides = [top, bottom];
        for (side, _) in sides.iter_mut().zip(wanted).filter(|(_, is_wanted)| *is_wanted) {
            *side = self.common_denominator(*side, Among::All)?.unwrap_or(*side);
        }
        Ok((sides != [top, bottom])
            .then(|| Step::new(&book::COMMON_DENOMINATOR, self.algebra.div(sides[0], sides[1]))))
    }

    /// Factors every bracket of a fraction at once, where several do, so that all cancels together.
    fn factor_throughout(&mut self, line: Id) -> Made {
        let (mut whole, mut count) = (self.term(line), 0);
        for factor in std::mem::take(&mut whole.factors) {
            let is_bracket = factor.exponent == Id::ONE && self.algebra.is_sum(factor.base);
            let polynomial = Some(self.algebra.tidy(factor.base)?)
                .filter(|&sum| is_bracket && !self.algebra.has_denominator(sum));
            let is_plain = !self
                .algebra
                .args(factor.base)
                .iter()
                .any(|&term| self.algebra.has(term, Features::SUM));
            let product =
                polynomial.filter(|_| is_plain).map(|sum| self.algebra.factor(sum)).transpose()?;
            let Some(product) = product.filter(|&product| !self.algebra.is_sum(product)) else {
                whole.factors.push(factor);
                continue;
            };
            let written = self.present(product);
            let inner =
                if factor.is_below { self.term(written).inverted() } else { self.term(written) };
            whole.number = &whole.number * &inner.number;
            whole.factors.extend(inner.factors);
            count += 1;
        }
        let is_fraction = whole.factors.iter().any(|factor| factor.is_below);
        Ok((count > 2 && is_fraction).then(|| Step::new(&book::FACTOR, self.write(&whole))))
    }

    /// The first of these moves that a part takes, as what it makes of that part.
    pub(super) fn school_move(&mut self, part: Id, is_all_numbers: bool) -> Made {
        let moves: &[fn(&mut Self, Id) -> Made] = match is_all_numbers {
            true => &[Self::on_numbers],
            false => &[Self::surd, Self::rationalise, Self::share_power, Self::compound_fraction],
        };
        moves
            .iter()
            .find_map(|make| defined(make(self, part)).map(Option::flatten).transpose())
            .transpose()
    }

    /// Adds the steps from a line that was typed to be simplified, to its answer.
    pub fn simplify_towards(
        &mut self,
        mut line: Id,
        goal: Id,
        steps: &mut Vec<Step>,
    ) -> Outcome<()> {
        const MOST_LINES: usize = 16;
        const LARGEST: u32 = 80;
        let is_all_numbers = self.algebra.rational(line).is_some();
        while steps.len() < MOST_LINES && self.algebra.size(line) <= LARGEST && line != goal {
            let (mut pairs, mut first) = (Vec::new(), None::<Step>);
            for part in self.algebra.post_order(&[line]) {
                let is_taken =
                    pairs.iter().any(|&(inner, _)| self.algebra.any(part, |other| other == inner));
                // Fractions that are about to be added keep their denominators.
                let is_added = self.algebra.any(line, |sum| {
                    self.algebra.is_sum(sum)
                        && self.algebra.args(sum).iter().all(|&term| self.fraction(term).is_some())
                        && self
                            .algebra
                            .args(sum)
                            .iter()
                            .any(|&term| term == part || self.algebra.node(term) == Node::Neg(part))
                });
                if is_taken || is_added || self.algebra.any(goal, |other| other == part) {
                    continue;
                }
                // The same move is made in every place at once.
                let Some(step) = self
                    .school_move(part, is_all_numbers)?
                    .filter(|step| first.as_ref().is_none_or(|first| first.rules == step.rules))
                else {
                    continue;
                };
                pairs.extend(step.result.map(|result| (part, result)));
                first = Some(match first {
                    Some(earlier) => Step {
                        about: Prose::joined(
                            [earlier.about, step.about.clone()]
                                .into_iter()
                                .filter(|about| !about.is_empty()),
                            ", ",
                        ),
                        ..step
                    },
                    None => step,
                });
            }
            let Some(step) = first else { break };
            let before = line;
            line = self.algebra.substitute(before, &pairs);
            let assumes = super::lost_conditions(self.algebra, before, line)?;
            steps.push(Step { assumes, ..Step::new(&step.rules[0], line).about(step.about) });
        }
        if line != goal
            && self.algebra.size(line) <= LARGEST
            && let Some(step) = defined(self.factor_throughout(line))?.flatten()
            && step
                .result
                .is_some_and(|factored| self.algebra.size(factored) > self.algebra.size(goal) + 4)
        {
            line = step.result.unwrap_or(line);
            steps.push(step);
        }
        route(self, line, goal, steps)
    }
}

//! Factoring by the method that a teacher would name, one bracket at a time.

use super::board::Board;
use super::{Factor, WrittenTerm, book, route};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::{Algebra, Order, Presenter, Typed};
use crate::algebra::rules::{Rule, Step};
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::kernel::number::Number;
use crate::language::notation::Prose;

/// What one method makes of one written sum.
type Factored = Outcome<Option<Step>>;

impl Board<'_> {
    /// A canonical polynomial with its highest power first.
    fn falling(&mut self, canonical: Id) -> Id {
        Presenter::new(self.typed()).whole(self.algebra, canonical, Order::FallingDegree)
    }

    fn brackets(&mut self, canonical: &[Id]) -> Id {
        let factors: Ids = canonical.iter().map(|&factor| self.falling(factor)).collect();
        self.algebra.product(&factors)
    }

    /// The canonical term of which a term is a power.
    fn exact_root(&mut self, term: Id, index: u64) -> Outcome<Option<Id>> {
        let number = self.algebra.coefficient(term).clone();
        let Some(root) =
            number.abs().exact_root(index).filter(|_| index % 2 == 1 || number.is_positive())
        else {
            return Ok(None);
        };
        let mut factors = Ids::from_slice(&[self.algebra.constant(if number.is_negative() {
            -&root
        } else {
            root
        })]);
        for (base, exponent) in self.algebra.powers(term) {
            let share = self.algebra.scale(exponent, &Number::ratio(1, index as i64))?;
            if !self.algebra.coefficient(share).is_integer() {
                return Ok(None);
            }
            factors.push(self.algebra.raise(base, share)?);
        }
        self.algebra.multiply(&factors).map(Some)
    }

    fn two_powers(&mut self, mut terms: [Id; 2]) -> Factored {
        terms.sort_by_key(|&term| self.algebra.coefficient(term).is_negative());
        let opposite = self.algebra.negate(terms[1]);
        let (rule, formulas, roots) = match (
            self.exact_root(terms[0], 2)?.zip(self.exact_root(opposite, 2)?),
            self.exact_root(terms[0], 3)?.zip(self.exact_root(terms[1], 3)?),
        ) {
            (Some(roots), _) => (&book::SQUARES, ["u - v", "u + v"], roots),
            (_, Some(roots)) => (&book::CUBES, ["u + v", "u^2 - u*v + v^2"], roots),
            _ => return Ok(None),
        };
        let mut factors = Ids::new();
        for formula in formulas {
            let factor = self.algebra.fill(formula, &[roots.0, roots.1])?;
            factors.push(self.present(factor));
        }
        Ok(Some(Step::new(rule, self.algebra.product(&factors))))
    }

    /// `a*u^2 + b*u + c`, by the two numbers whose product is `a*c` and whose sum is `b`.
    fn trinomial(&mut self, terms: [Id; 3]) -> Factored {
        let [a, b, c] = terms.map(|term| self.algebra.coefficient(term).clone());
        let [high, middle, low] =
            terms.map(|term| self.algebra.with_coefficient(term, Number::ONE));
        let discriminant = &(&b * &b) - &(&(&a * &c) * &4.into());
        let (Some(root), Some(first), Some(last)) =
            (discriminant.abs().exact_root(2), self.exact_root(high, 2)?, self.exact_root(low, 2)?)
        else {
            return Ok(None);
        };
        if discriminant.is_negative()
            || self.algebra.multiply(&[first, last])? != middle
            || !a.is_positive()
        {
            return Ok(None);
        }
        let numbers = [&b - &root, &b + &root].map(|twice| &twice * &Number::HALF);
        let shown = [&numbers[0], &numbers[1], &(&a * &c), &b]
            .map(|number| self.algebra.literal(number, false));
        let about = Prose::new("{} and {} have the product {} and the sum {}", &shown);
        if root.is_zero()
            && let Some(scale) = a.exact_root(2)
        {
            let base = [
                self.algebra.scale(first, &scale)?,
                self.algebra.scale(last, &(&numbers[0] / &scale))?,
            ];
            let base = self.algebra.add(&base)?;
            let base = self.falling(base);
            return Ok(Some(Step::new(&book::PERFECT_SQUARE, self.algebra.pow(base, Id::TWO))));
        } else if a.is_one() {
            let mut factors = Ids::new();
            for number in &numbers {
                let rest = self.algebra.scale(last, number)?;
                factors.push(self.algebra.add(&[first, rest])?);
            }
            return Ok(Some(Step::new(&book::FACTOR, self.brackets(&factors)).about(about)));
        }
        let [more, less] = [&numbers[1], &numbers[0]]
            .map(|number| self.algebra.with_coefficient(middle, number.clone()));
        let all = [terms[0], more, less, terms[2]].map(|term| self.present(term));
        Ok(Some(Step::new(&book::SPLIT_MIDDLE, self.algebra.sum(&all)).about(about)))
    }

    fn in_pairs(&mut self, terms: [Id; 4]) -> Factored {
        for [partner, third, fourth] in [[1, 2, 3], [2, 1, 3]] {
            let mut halves = Vec::new();
            for pair in [[terms[0], terms[partner]], [terms[third], terms[fourth]]] {
                let mut shared = self.algebra.common_factor(&pair, false)?;
                if self.algebra.coefficient(pair[0]).is_negative()
                    != self.algebra.coefficient(shared).is_negative()
                {
                    shared = self.algebra.negate(shared);
                }
                let scale = self.algebra.invert(shared)?;
                halves.push([shared, self.algebra.distribute(scale, &pair)?]);
            }
            if halves[0][1] == halves[1][1] && self.algebra.is_sum(halves[0][1]) {
                let (bracket, mut written) = (self.falling(halves[0][1]), Ids::new());
                for half in &halves {
                    let outside = self.present(half[0]);
                    let mut term = self.term(outside);
                    term.factors.push(Factor::plain(bracket));
                    written.push(self.write(&term));
                }
                return Ok(Some(Step::new(&book::IN_PAIRS, self.algebra.sum(&written))));
            }
        }
        Ok(None)
    }

    fn by_a_root(&mut self, polynomial: Id, product: Id) -> Factored {
        let [var] = self.algebra.kernels(polynomial)[..] else { return Ok(None) };
        let mut roots = Vec::new();
        for (base, _) in self.algebra.powers(product) {
            if let Some(pair) = self.algebra.linear(base, var)? {
                roots.push((self.algebra.fill("-u/v", &pair)?, base));
            }
        }
        // The likeliest guesses come first.
        let Some((root, factor)) = roots.into_iter().min_by_key(|&(root, _)| {
            let number = self.algebra.coefficient(root);
            (!number.is_integer(), number.abs(), number.is_negative())
        }) else {
            return Ok(None);
        };
        let Some(quotient) = self.algebra.exact_quotient(polynomial, factor)? else {
            return Ok(None);
        };
        let about = Prose::new(
            "it is 0 at {} = {}, so divide by {}",
            &[var, self.present(root), self.falling(factor)],
        );
        Ok(Some(Step::new(&book::FACTOR_THEOREM, self.brackets(&[factor, quotient])).about(about)))
    }

    /// The next step in factoring a written sum.
    pub(super) fn factor_once(&mut self, sum: Id) -> Factored {
        if let Some(product) = self.common_factor(sum, super::polynomials::Common::All)? {
            return Ok(Some(Step::new(&book::COMMON_FACTOR, product)));
        }
        let terms: Ids = self
            .algebra
            .terms(sum)
            .into_iter()
            .map(|term| self.algebra.tidy(term))
            .collect::<Outcome<_>>()?;
        let whole = self.algebra.tidy(sum)?;
        let ordered = self.algebra.terms(whole);
        let named = match (&terms[..], &ordered[..]) {
            (&[first, second], [_, _]) => self.two_powers([first, second])?,
            ([_, _, _], &[first, second, third]) => self.trinomial([first, second, third])?,
            (&[first, second, third, fourth], _) => {
                self.in_pairs([first, second, third, fourth])?
            }
            _ => None,
        };
        let (None, Some(polynomial)) = (&named, self.polynomial(sum)?) else { return Ok(named) };
        let product = self.algebra.factor_sum(polynomial)?;
        if product == polynomial || self.algebra.negate(polynomial) == product {
            return Ok(None);
        }
        Ok(self
            .by_a_root(polynomial, product)?
            .or_else(|| Some(Step::new(&book::FACTOR, self.present(product)))))
    }

    /// The next step on the first bracket of a line that factors.
    fn factor_a_bracket(&mut self, line: Id) -> Factored {
        let term = self.term(line);
        for (place, factor) in term.factors.iter().enumerate() {
            if factor.bracket_power(self.algebra).is_none() {
                continue;
            }
            let Some(step) = self.factor_once(factor.base)? else { continue };
            let (Some(changed), mut whole) = (step.result, term.clone()) else { continue };
            let inner = if factor.exponent == Id::ONE {
                self.term(changed)
            } else {
                WrittenTerm {
                    number: Number::ONE,
                    factors: vec![Factor { base: changed, is_below: false, ..*factor }],
                }
            };
            let inner = if factor.is_below { inner.inverted() } else { inner };
            whole.number = &whole.number * &inner.number;
            whole.factors.splice(place..=place, inner.factors);
            return Ok(Some(Step::new(&step.rules[0], self.write(&whole)).about(step.about)));
        }
        Ok(None)
    }

    /// Adds the steps that factor a line, and end on its factored form.
    pub fn factor_towards(&mut self, mut line: Id, goal: Id, steps: &mut Vec<Step>) -> Outcome<()> {
        const MOST_LINES: usize = 16;
        for _ in 0..MOST_LINES {
            let is_done = self.shape(line) == self.shape(goal);
            let Some(step) = (if is_done { None } else { self.factor_a_bracket(line)? }) else {
                break;
            };
            line = step.result.unwrap_or(line);
            steps.push(step);
        }
        let bases: Ids = self.term(line).factors.iter().map(|factor| factor.base).collect();
        let is_repeated = (1..bases.len()).any(|place| bases[..place].contains(&bases[place]));
        let canonical = self.algebra.tidy(line)?;
        if is_repeated
            && canonical == self.algebra.tidy(goal)?
            && !self.algebra.has_denominator(canonical)
        {
            steps.push(Step {
                name: "write the repeated factor as a power".to_owned(),
                ..Step::new(&book::FACTOR, goal)
            });
            return Ok(());
        }
        route(self, line, goal, steps)
    }
}

pub(super) static FACTORING_RULES: [&Rule; 6] = [
    &book::SQUARES,
    &book::CUBES,
    &book::PERFECT_SQUARE,
    &book::SPLIT_MIDDLE,
    &book::IN_PAIRS,
    &book::FACTOR_THEOREM,
];

/// The steps that make a written expression one factored fraction, if it is not one already.
pub fn factoring_steps(algebra: &mut Algebra, context: &Context, line: Id) -> Outcome<Vec<Step>> {
    let (context, typed, mut steps) =
        (context.needing(line, Need::Value), Typed::default(), Vec::new());
    let canonical = algebra.tidy(line)?;
    let product = algebra.factor(canonical)?;
    if product != canonical {
        let board = &mut Board::new(algebra, &context, &typed);
        let goal = board.present(product);
        board.factor_towards(line, goal, &mut steps)?;
    }
    steps.retain(|step| step.rules != [book::REORDER.clone()]);
    Ok(steps)
}

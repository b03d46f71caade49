//! What mistaken rules make of an implicit slope, and of a tangent.

use super::book;
use super::problem::Problem;
use super::sets::is_same_comparison;
use super::slip::{Misstep, Suspect};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::is_zero;
use crate::calculus::derivative::slope_of;
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Truth;
use crate::language::failure::Done;
use crate::questions::{Desk, ImplicitCurve, as_variables};

/// Mistaken derivatives of `u*v`, where `u` has only `x` and `v` only `y`. `w` and `z` are theirs.
const PRODUCTS: [(&str, &str); 3] = [
    ("w*v", "in {} you held the second factor fixed. It varies too, so use the product rule."),
    ("u*z", "in {} you held the first factor fixed. Use the product rule."),
    ("w*z", "in {} you multiplied the two derivatives. Use the product rule."),
];

/// Differentiates along a curve, with a letter for the slope.
struct Along<'a> {
    algebra: &'a mut Algebra,
    curve: ImplicitCurve,
    rate: Id,
}

impl Along<'_> {
    fn total(&mut self, id: Id) -> Outcome<Id> {
        let slopes = [
            slope_of(self.algebra, id, self.curve.x)?,
            slope_of(self.algebra, id, self.curve.y)?,
            self.rate,
        ];
        self.algebra.fill("u + v*w", &slopes)
    }

    /// The canonical products of a part in `x` and a part in `y`, each with those parts.
    fn mixed_products(&mut self, zero: Id) -> Outcome<Vec<[Id; 3]>> {
        let mut found = Vec::new();
        for product in self.algebra.post_order(&[zero]) {
            let (of_y, others): (Ids, Ids) = self
                .algebra
                .args(product)
                .iter()
                .copied()
                .partition(|&own| self.algebra.contains(own, self.curve.y));
            let has_x =
                |factors: &Ids| factors.iter().any(|&own| self.algebra.contains(own, self.curve.x));
            if self.algebra.node(product) == Node::Product
                && !of_y.is_empty()
                && has_x(&others)
                && !has_x(&of_y)
            {
                found.push([
                    product,
                    self.algebra.multiply(&others)?,
                    self.algebra.multiply(&of_y)?,
                ]);
            }
        }
        Ok(found)
    }

    /// The derivative of an expression, with a mistaken rule at some of its products.
    fn with_products(
        &mut self,
        zero: Id,
        products: &[[Id; 3]],
        formula: &'static str,
    ) -> Outcome<Id> {
        let letters: Vec<(Id, Id)> = products
            .iter()
            .enumerate()
            .map(|(place, own)| (own[0], self.algebra.dummy(&format!("product{place}"))))
            .collect();
        let outer = self.algebra.substitute(zero, &letters);
        let mut terms = Ids::from_slice(&[self.total(outer)?]);
        for (&[_, first, second], &(_, letter)) in products.iter().zip(&letters) {
            let parts = [first, second, self.total(first)?, self.total(second)?];
            let factors =
                [slope_of(self.algebra, outer, letter)?, self.algebra.fill(formula, &parts)?];
            terms.push(self.algebra.multiply(&factors)?);
        }
        let (sum, back) = (
            self.algebra.add(&terms)?,
            Vec::from_iter(letters.iter().map(|&(product, letter)| (letter, product))),
        );
        self.algebra.put(sum, &back)
    }

    /// Each gives what would be 0 after differentiating both sides.
    fn suspects(&mut self) -> Outcome<Vec<Suspect>> {
        let (ImplicitCurve { left, right, y, .. }, mut all) = (self.curve, Vec::new());
        let zero = self.algebra.fill("u - v", &[left, right])?;
        let (whole, rate) = (self.total(zero)?, self.curve.rate(self.algebra, 1));
        let of_y: Ids = self
            .algebra
            .terms(zero)
            .into_iter()
            .filter(|&term| self.algebra.contains(term, y))
            .collect();
        for part in [self.algebra.add(&of_y)?].into_iter().chain(of_y) {
            let slope = slope_of(self.algebra, part, y)?;
            let (gives, part) = (
                self.algebra.fill("u + v*(1 - w)", &[whole, slope, self.rate])?,
                self.algebra.written(part),
            );
            let hint = "you differentiated {} as if it were in the variable itself. By the chain rule, multiply by {}.";
            all.push(Suspect {
                gives,
                misstep: Misstep::of(&book::LOST_RATE, part, hint, &[part, rate]),
            });
        }
        if self.algebra.is_constant(right) && right != Id::ZERO {
            let hint = "you left {} as it was. The derivative of a constant is 0.";
            let gives = self.algebra.fill("u - v", &[whole, right])?;
            all.push(Suspect {
                gives,
                misstep: Misstep::of(&book::ONE_SIDE_DIFFERENTIATED, right, hint, &[right]),
            });
        }
        let products = self.mixed_products(zero)?;
        for chosen in products.chunks(1).chain((products.len() > 1).then_some(&products[..])) {
            let part = self.algebra.written(chosen[0][0]);
            for (formula, hint) in PRODUCTS {
                let gives = self.with_products(zero, chosen, formula)?;
                all.push(Suspect {
                    gives,
                    misstep: Misstep::of(&book::HALF_PRODUCT, part, hint, &[part]),
                });
            }
        }
        Ok(all)
    }

    /// What an expression that is 0 says that the slope is, or else the expression itself.
    fn solved(&mut self, zero: Id) -> Outcome<Id> {
        let canonical = self.algebra.tidy(zero)?;
        match self.algebra.linear(canonical, self.rate)? {
            Some(pair) => self.algebra.fill("w + u/v", &[pair[0], pair[1], self.rate]),
            None => Ok(canonical),
        }
    }
}

/// The slip that gives a written expression in a curve's letters and its slope, which is said to be 0.
pub fn implicit_slip(desk: &mut Desk, curve: ImplicitCurve, gap: Id) -> Outcome<Option<Misstep>> {
    let (algebra, context) = (&mut *desk.algebra, &desk.context);
    let (rate, quantity) = (algebra.dummy("slope"), curve.rate(algebra, 1));
    let gap = algebra.substitute(gap, &[(quantity, rate)]);
    let gap = as_variables(algebra, gap, |_| true);
    let along = &mut Along { algebra, curve, rate };
    let search = |along: &mut Along| {
        let given = along.solved(gap)?;
        for Suspect { gives, misstep } in along.suspects()? {
            let gives = along.solved(gives)?;
            let difference = along.algebra.subtract(gives, given)?;
            if is_zero(along.algebra, context, difference)? == Truth::Yes {
                return Ok(Some(misstep));
            }
        }
        Ok(None)
    };
    Ok(optional(search(along))?.flatten())
}

/// The rate whose leaving out gives a written expression in a problem's quantities, which is said to be 0.
pub fn rates_slip(desk: &mut Desk, problem: &Problem, gap: Id) -> Done<Option<Misstep>> {
    let (quantities, time, algebra) = (problem.quantities(desk), problem.var(), &mut *desk.algebra);
    let Node::Compare(_, left, right) = algebra.node(problem.subject) else { return Ok(None) };
    let (zero, gap) = (algebra.difference(left, right), as_variables(algebra, gap, |_| true));
    let (mut terms, mut rates) = (Ids::from_slice(&[slope_of(algebra, zero, time)?]), Ids::new());
    for &letter in &quantities {
        let name = algebra.name(letter).to_owned();
        let factors = [slope_of(algebra, zero, letter)?, quantity(algebra, &name, time, 1)];
        terms.push(algebra.product(&factors));
        rates.push(factors[1]);
    }
    let (whole, given) = (algebra.sum(&terms), algebra.equation(gap, Id::ZERO));
    for (letter, rate) in quantities.into_iter().zip(rates) {
        let without = algebra.substitute(whole, &[(rate, Id::ONE)]);
        let gives = algebra.equation(without, Id::ZERO);
        if is_same_comparison(algebra, gives, given)? {
            let hint = "{} varies with {} too. By the chain rule, multiply by {}.";
            return Ok(Some(Misstep::of(&book::LOST_RATE, letter, hint, &[letter, time, rate])));
        }
    }
    Ok(None)
}

/// The slip that gives a written line in place of a tangent.
pub fn tangent_slip(desk: &mut Desk, problem: &Problem, answer: Id) -> Done<Option<Misstep>> {
    // In the place `u`, the height `v` and the slope `w`; `z` is the variable.
    const LINES: [(&str, &str); 5] = [
        (
            "w*z + v",
            "you used the height at the point as the intercept. The line goes through the point, so start from the point-slope form.",
        ),
        (
            "w*(z + u) + v",
            "the point has the wrong sign in the bracket. Subtract it from the variable.",
        ),
        ("w*(z - u) - v", "the height has the wrong sign. It is added to the rise."),
        ("w*(z - u)", "you left out the height at the point."),
        ("v - (z - u)/w", "that is the normal. The tangent's slope is the derivative itself."),
    ];
    let (var, algebra) = (problem.var(), &mut *desk.algebra);
    let place = problem.arguments.point.iter().find(|given| given.0 == var);
    let (Some(line), Some(&(_, place)), 1) = (problem.value(), place, problem.variables.len())
    else {
        return Ok(None);
    };
    let parts = [place, algebra.put(line, &[(var, place)])?, slope_of(algebra, line, var)?, var];
    let mut suspects =
        Vec::from_iter(LINES.map(|(formula, hint)| (algebra.instantiate(formula, &parts), hint)));
    if problem.curve.is_none() {
        let general = [place, parts[1], slope_of(algebra, problem.subject, var)?, var];
        let hint = "you left the variable in the slope. Put the point into the derivative first.";
        suspects.push((algebra.instantiate("w*(z - u) + v", &general), hint));
    }
    for (gives, hint) in suspects {
        let gap = optional(algebra.fill("u - v", &[gives, answer]))?;
        if gap.map(|gap| is_zero(algebra, &desk.context, gap)).transpose()? == Some(Truth::Yes) {
            return Ok(Some(Misstep::of(&book::TANGENT_FORM, answer, hint, &[])));
        }
    }
    Ok(None)
}

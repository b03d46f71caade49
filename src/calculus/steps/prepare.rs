//! What a teacher rewrites before differentiating: quotients and roots as powers, and logarithms
//! by their laws.

use super::Board;
use super::term::{Factor, WrittenTerm};
use crate::calculus::derivative::{LogTerm, logarithm_terms};
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome};
use crate::kernel::number::{Number, Relation};

impl Board<'_> {
    /// A term as a constant times one power, if its only varying factor is below the bar or under a
    /// root, or if all of them are powers of the variable.
    fn term_as_power(&mut self, written: Id, var: Id) -> Outcome<Option<Id>> {
        let WrittenTerm { number, factors } = self.term(written);
        let (varying, mut constants): (Vec<Factor>, Vec<Factor>) =
            factors.into_iter().partition(|factor| {
                self.algebra.contains(factor.base, var)
                    || self.algebra.contains(factor.exponent, var)
            });
        let Some(first) = varying.first() else { return Ok(None) };
        let is_one_power = varying
            .iter()
            .all(|factor| factor.base == first.base && (factor.base == var || varying.len() == 1));
        if !is_one_power || !varying.iter().any(|factor| factor.is_below || factor.is_radical) {
            return Ok(None);
        }
        let exponents = varying.iter().map(|factor| factor.signed_exponent(self.algebra));
        let exponents: Ids = exponents.collect::<Outcome<_>>()?;
        let (mut base, mut exponent) = (first.base, self.algebra.add(&exponents)?);
        // `1/sqrt(u)^3` is one power too.
        if let Node::Call(Func::Sqrt, radicand) = self.algebra.node(base) {
            (base, exponent) = (radicand, self.algebra.scale(exponent, &Number::HALF)?);
        }
        let exponent = self.present(exponent);
        let power = Factor { base, exponent, is_below: false, is_radical: false };
        if constants.iter().all(|constant| !constant.is_below) {
            constants.push(power);
            return Ok(Some(self.write(&WrittenTerm { number, factors: constants })));
        }
        let constant = self.write(&WrittenTerm { number: number.abs(), factors: constants });
        let power = power.node(self.algebra);
        let product = self.algebra.product(&[constant, power]);
        Ok(Some(if number.is_negative() { self.algebra.neg(product) } else { product }))
    }

    /// A sum of powers of the variable over one such power, divided term by term.
    fn divided_through(&mut self, written: Id, var: Id) -> Outcome<Option<Id>> {
        let Node::Div(top, bottom) = self.algebra.node(written) else { return Ok(None) };
        let is_monomial = |board: &mut Self, id: Id| {
            let factors = WrittenTerm::read(board.algebra, id).factors;
            factors.iter().all(|factor| {
                (factor.base == var || !board.algebra.contains(factor.base, var))
                    && !board.algebra.contains(factor.exponent, var)
            })
        };
        let mut terms = self.algebra.terms(top);
        if terms.len() == 1
            || !self.algebra.contains(bottom, var)
            || !is_monomial(self, bottom)
            || !terms.iter().all(|&term| is_monomial(self, term))
        {
            return Ok(None);
        }
        for term in &mut terms {
            let quotient = self.algebra.div(*term, bottom);
            let power = self.term_as_power(quotient, var)?.unwrap_or(quotient);
            *term = self.arithmetic(power)?;
        }
        Ok(Some(self.join(&terms)))
    }

    fn each_term(
        &mut self,
        body: Id,
        mut change: impl FnMut(&mut Self, Id) -> Outcome<Option<Id>>,
    ) -> Outcome<Option<Id>> {
        let (mut terms, mut has_changed) = (self.algebra.terms(body), false);
        for term in &mut terms {
            let changed = change(self, *term)?;
            has_changed |= changed.is_some();
            *term = changed.unwrap_or(*term);
        }
        Ok(has_changed.then(|| self.join(&terms)).filter(|&changed| changed != body))
    }

    pub fn as_powers(&mut self, body: Id, var: Id) -> Outcome<Option<Id>> {
        self.each_term(body, |board, term| match board.term_as_power(term, var)? {
            None => board.divided_through(term, var),
            power => Ok(power),
        })
    }

    /// Whether two linear factors are positive wherever they have one sign, as `1 + x` and `1 - x` are.
    fn are_never_both_negative(&mut self, factors: [Id; 2], var: Id) -> Outcome<bool> {
        let [first, second] = [self.algebra.tidy(factors[0])?, self.algebra.tidy(factors[1])?];
        let (Some([a, b]), Some([c, d])) =
            (self.algebra.linear(first, var)?, self.algebra.linear(second, var)?)
        else {
            return Ok(false);
        };
        // One rises as the other falls, and where they meet they are above 0.
        let opposed = self.algebra.fill("-u*v", &[b, d])?;
        let weighted = self.algebra.fill("u*abs(z) + w*abs(v)", &[a, b, c, d])?;
        let ratio = self.algebra.divide(first, second)?;
        let product = self.algebra.multiply(&[first, second])?;
        Ok(self.context.proves(self.algebra, opposed, Relation::Above)?
            && self.context.proves(self.algebra, weighted, Relation::Above)?
            && (self.context.proves(self.algebra, ratio, Relation::AtLeast)?
                || self.context.proves(self.algebra, product, Relation::AtLeast)?))
    }

    /// A logarithm as a sum of simpler ones, with `abs` where a sign is not known.
    pub(super) fn split_logarithm(&mut self, id: Id, var: Id) -> Outcome<Option<Id>> {
        let Node::Call(Func::Ln, operand) = self.algebra.node(id) else { return Ok(None) };
        let Some(parts) = logarithm_terms(self.algebra, operand, var) else { return Ok(None) };
        let mut terms = Vec::new();
        let are_positive = match &parts[..] {
            [first, second] => {
                self.are_never_both_negative([first.operand, second.operand], var)?
            }
            _ => false,
        };
        for LogTerm { multiple, operand } in
            parts.into_iter().filter(|part| part.operand != Id::ONE)
        {
            let canonical = self.algebra.tidy(operand)?;
            let is_positive =
                are_positive || self.context.proves(self.algebra, canonical, Relation::AtLeast)?;
            let size = if is_positive { operand } else { self.algebra.call(Func::Abs, operand) };
            let logarithm = self.algebra.call(Func::Ln, size);
            terms.push(WrittenTerm { number: multiple, factors: vec![Factor::plain(logarithm)] });
        }
        Ok(Some(self.write_sum(&terms)))
    }

    pub fn by_logarithm_laws(&mut self, body: Id, var: Id) -> Outcome<Option<Id>> {
        self.each_term(body, |board, term| {
            let varying = board
                .term(term)
                .factors
                .iter()
                .filter(|factor| board.algebra.contains(factor.base, var))
                .count();
            board.each_factor(term, |board, factor| {
                if varying == 1 { board.split_logarithm(factor, var) } else { Ok(None) }
            })
        })
    }
}

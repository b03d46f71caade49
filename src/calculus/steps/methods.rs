//! A derivative by a method that is asked for.

use super::board::Board;
use super::derive::{logarithm_of_power, logarithmic};
use super::{WrittenTerm, book as laws, derivative_steps, route};
use crate::algebra::context::Need;
use crate::algebra::exact::{Algebra, Order, Presenter};
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::rules::{Derivation, Method, Step};
use crate::algebra::simplify::{Level, Subject};
use crate::calculus::derivative::{Case, Differentiator, book};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};

/// The factors of a written term that vary.
fn varying(algebra: &mut Algebra, id: Id, var: Id) -> Vec<super::Factor> {
    let mut factors = WrittenTerm::read(algebra, id).factors;
    factors.retain(|factor| {
        algebra.contains(factor.base, var) || algebra.contains(factor.exponent, var)
    });
    factors
}

/// A lone ratio such as `tan(x)`, written as the quotient that it is.
fn as_quotient(algebra: &mut Algebra, id: Id) -> Outcome<Option<Id>> {
    if !matches!(algebra.node(id), Node::Call(..)) {
        return Ok(None);
    }
    let canonical = algebra.tidy(id)?;
    let quotient = in_sines_and_cosines(algebra, canonical)?;
    Ok((quotient != canonical && algebra.has_denominator(quotient))
        .then(|| algebra.written(quotient)))
}

/// Why a method does not fit a written expression, if it does not.
pub fn why_not(
    algebra: &mut Algebra,
    id: Id,
    var: Id,
    method: Method,
) -> Outcome<Option<&'static str>> {
    const LARGEST_EXPANDED: u32 = 80;
    let factors = varying(algebra, id, var);
    let (fits, lack) = match method {
        Method::ProductRule => (factors.len() > 1, "it is not a product of two parts that vary"),
        Method::QuotientRule => {
            let is_ratio = !factors.is_empty() && as_quotient(algebra, id)?.is_some();
            (
                is_ratio || factors.iter().any(|factor| factor.is_below),
                "it has no denominator that varies",
            )
        }
        Method::Logarithms => {
            let is_power = matches!(
                Differentiator::new(var).case(algebra, id),
                Case::GeneralPower { .. } | Case::Exponential { .. }
            );
            let is_plain = !algebra.has(id, Features::CHOICES | Features::UNKNOWN);
            (
                is_plain && (is_power || factors.len() > 1),
                "it is neither a product, a quotient, nor a power whose exponent varies",
            )
        }
        _ => {
            let canonical = algebra.tidy(id)?;
            let expanded =
                algebra.attempt(20_000, |algebra| algebra.expand(canonical))?.unwrap_or(canonical);
            let is_open =
                |&term: &Id| algebra.powers(term).iter().all(|&(base, _)| !algebra.is_sum(base));
            let is_better = algebra.terms(expanded).iter().all(is_open)
                && algebra.size(expanded) <= LARGEST_EXPANDED;
            (
                is_better
                    && (expanded != canonical
                        || algebra.terms(canonical).len() != algebra.terms(id).len()
                        || (factors.len() > 1
                            && algebra.factors(&canonical).len() < factors.len())),
                "it has no brackets that multiply out",
            )
        }
    };
    Ok((!fits).then_some(lack))
}

impl Board<'_> {
    /// The line with one rule used on the whole of a written expression.
    fn first_rule(&mut self, id: Id, var: Id) -> Outcome<Step> {
        let mut rules = Differentiator::new(var);
        let case = rules.case(self.algebra, id);
        let (rule, about) = rules.describe(self.algebra, id, case);
        let line =
            rules.apply(self.algebra, id, case, |_, algebra, part| Ok(algebra.diff(part, var)))?;
        Ok(Step::new(&rule, line).about(about))
    }

    /// The logarithm of a term, as a sum over its factors.
    fn logarithm_of_term(&mut self, id: Id, var: Id) -> Outcome<(Id, Vec<Id>)> {
        if let Node::Pow(base, exponent) = self.algebra.node(id)
            && self.algebra.contains(exponent, var)
        {
            let (logarithm, assumes) = logarithm_of_power(self, base, exponent)?;
            return Ok((
                logarithm,
                if self.algebra.is_constant(base) { Vec::new() } else { assumes },
            ));
        }
        let whole = self.algebra.call(Func::Ln, id);
        let split = self.split_logarithm(whole, var)?.unwrap_or(whole);
        let powers = self.algebra.find_all(split, Features::LOGARITHM, |part| matches!(self.algebra.node(part), Node::Call(Func::Ln, operand) if self.algebra.as_power(operand).0 == Id::E));
        let undone: Vec<(Id, Id)> = powers
            .iter()
            .map(|&part| (part, self.algebra.as_power(self.algebra.args(part)[0]).1))
            .collect();
        Ok((self.algebra.substitute(split, &undone), Vec::new()))
    }
}

/// The steps of a derivative by a method that fits it, to its known answer.
pub fn derivative_by(
    algebra: &mut Algebra,
    subject: &Subject,
    var: Id,
    method: Method,
    answer: Id,
) -> Outcome<Derivation> {
    let (source, context) =
        (subject.written, subject.context.needing(subject.written, Need::Slope(var)));
    let mut derivation = Derivation::new(algebra.diff(source, var), Some(var));
    let board = &mut Board::new(algebra, &context, &subject.typed);
    if method == Method::Logarithms {
        let logarithm = board.logarithm_of_term(source, var)?;
        derivation = logarithmic(board, source, var, logarithm, answer)?;
        let (line, mut details) = (derivation.latest().unwrap_or(source), Vec::new());
        route(board, line, answer, &mut details)?;
        // A teacher stops before this, so the algebra is there only for those who open it.
        match details.len() {
            0..=2 => derivation.steps.extend(details),
            _ => derivation.steps.push(Step {
                details,
                ..Step::remark("as one fraction", crate::algebra::rules::Line::Continues(answer))
            }),
        }
        return Ok(derivation);
    }
    let term = board.term(source);
    let (rule, restated) = match method {
        Method::ProductRule => {
            let mut term = term;
            for factor in term.factors.iter_mut().filter(|factor| factor.is_below) {
                let exponent = factor.signed_exponent(board.algebra)?;
                *factor = super::Factor {
                    exponent: board.present(exponent),
                    is_below: false,
                    is_radical: false,
                    ..*factor
                };
            }
            (&book::AS_POWER, board.write(&term))
        }
        Method::QuotientRule if matches!(board.algebra.node(source), Node::Div(..)) => {
            (&laws::REORDER, source)
        }
        Method::QuotientRule => match as_quotient(board.algebra, source)? {
            Some(quotient) => (&laws::SINES_AND_COSINES, quotient),
            None => (&laws::MULTIPLY_FRACTIONS, board.write(&term)),
        },
        _ => {
            let canonical = board.algebra.tidy(source)?;
            let expanded = board.algebra.expand(canonical)?;
            let terms: Ids = board.algebra.terms(expanded);
            let rule = if terms.iter().any(|&term| board.algebra.has_denominator(term)) {
                &laws::SPLIT_FRACTION
            } else {
                &laws::MULTIPLY_OUT
            };
            (
                rule,
                Presenter::new(&subject.typed).whole(board.algebra, expanded, Order::FallingDegree),
            )
        }
    };
    let body = if method == Method::ProductRule && !board.algebra.has(source, Features::DIVISION) {
        source
    } else {
        restated
    };
    derivation.push(Step::new(rule, board.algebra.diff(body, var)));
    if method != Method::Expanding {
        derivation.push(board.first_rule(body, var)?);
    }
    let line = derivation.latest().unwrap_or(source);
    derivation.steps.extend(derivative_steps(board, line, Level::Full)?);
    route(board, derivation.latest().unwrap_or(line), answer, &mut derivation.steps)?;
    Ok(derivation)
}

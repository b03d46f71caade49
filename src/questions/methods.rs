//! Choosing a method: the one that was asked for, or else a teacher's first choice.

use super::chain::{Chain, by_names};
use super::desk::Desk;
use super::{Finding, Solved, Task};
use crate::algebra::rules::{Derivation, Method, Notation};
use crate::algebra::simplify::{Level, Subject};
use crate::calculus::derivative::{Case, Differentiator};
use crate::calculus::steps::{WrittenTerm, derivative_by, why_not};
use crate::kernel::expr::{Features, Func, Id, Node, optional};
use crate::kernel::work::Budgeted;
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::limits::difference_quotient;

impl Desk<'_> {
    /// The method to work by, if the line's own question has yet to choose. `fits` refuses a method
    /// that does not apply, with the reason.
    pub(super) fn choose(
        &mut self,
        candidates: &[Method],
        usual: Option<Method>,
        mut fits: impl FnMut(&mut Desk, Method) -> Done<()>,
    ) -> Done<Option<Method>> {
        /// Naming another method is not worth more work than this.
        const BUDGET: u64 = 400_000;
        if !self.is_explaining() || std::mem::replace(&mut self.methods.is_chosen, true) {
            return Ok(None);
        }
        let wanted = self.methods.wanted;
        if let Some(method) = wanted.filter(|&method| Some(method) != usual) {
            let names: Vec<&str> = candidates.iter().map(|method| method.name()).collect();
            let why = match if candidates.contains(&method) {
                self.quietly(|desk| fits(desk, method))
            } else {
                refuse(
                    &format!("the methods for this kind of problem are: {}", names.join(", ")),
                    &[],
                )
            } {
                Err(Failure::Refused(why)) => Some(why),
                other => other.map(|()| None)?,
            };
            if let Some(why) = why {
                return Err(Failure::Refused(
                    Prose::from(format!("`by {}` does not apply: ", method.name())).and(why),
                ));
            }
        }
        self.methods.used = wanted.or(usual);
        for &method in candidates.iter().filter(|&&method| Some(method) != wanted.or(usual)) {
            let tried =
                self.within_budget(BUDGET, |desk| match desk.quietly(|desk| fits(desk, method)) {
                    Err(Failure::Stopped(fault)) => Err(fault),
                    other => Ok(other.is_ok()),
                });
            self.methods.others.extend(
                (Some(method) == usual || optional(tried)? == Some(true)).then_some(method),
            );
        }
        Ok(self.methods.used)
    }

    /// Writes the derivatives of the steps so far with `∂`.
    pub(super) fn write_partials(&mut self) {
        for derivation in self
            .steps
            .iter_mut()
            .flatten()
            .filter(|derivation| derivation.notation == Notation::Operator)
        {
            derivation.notation = Notation::Partial;
        }
    }
}

const OF_A_DERIVATIVE: [Method; 6] = [
    Method::ProductRule,
    Method::QuotientRule,
    Method::ChainRule,
    Method::Expanding,
    Method::Logarithms,
    Method::Definition,
];

/// The part of a written expression that the chain rule would call `u`.
fn inner_part(desk: &mut Desk, body: Id, var: Id) -> Option<Id> {
    let inner = match Differentiator::new(var).case(desk.algebra, body) {
        Case::Negation(inner)
        | Case::ConstantFactor { inner, .. }
        | Case::ConstantDivisor { inner, .. } => return inner_part(desk, inner, var),
        Case::Quotient { top, bottom } if !desk.algebra.contains(top, var) => {
            inner_part(desk, bottom, var).unwrap_or(bottom)
        }
        Case::Power { base: inner, .. }
        | Case::Exponential { exponent: inner, .. }
        | Case::Function { inner, .. }
        | Case::Composition { inner, .. } => inner,
        _ => return None,
    };
    (inner != var && !desk.algebra.has(body, Features::UNKNOWN | Features::PIECES)).then_some(inner)
}

/// The method that the usual steps are by, if they are by one.
fn shown_method(desk: &mut Desk, body: Id, var: Id) -> Option<Method> {
    use crate::calculus::derivative::book;
    let first = desk.steps.as_ref()?.first()?.steps.first()?;
    let known = [
        (&book::PRODUCT, Method::ProductRule),
        (&book::QUOTIENT, Method::QuotientRule),
        (&book::LOGARITHMIC, Method::Logarithms),
        (&book::CHAIN, Method::ChainRule),
    ];
    let shown = known.into_iter().find(|(rule, _)| first.rules.contains(rule)).map(|entry| entry.1);
    let is_sum = desk.algebra.is_sum(body) && shown != Some(Method::ChainRule);
    shown.or(inner_part(desk, body, var).map(|_| Method::ChainRule)).filter(|_| !is_sum)
}

/// Three or more factors, most of them powers or roots, are quickest by logarithms.
fn calls_for_logarithms(desk: &mut Desk, body: Id, var: Id) -> bool {
    let mut factors = WrittenTerm::read(desk.algebra, body).factors;
    factors.retain(|factor| desk.algebra.contains(factor.base, var));
    let is_wave =
        |base| matches!(desk.algebra.node(base), Node::Call(func, _) if func != Func::Sqrt);
    let raised = factors
        .iter()
        .filter(|factor| factor.exponent != Id::ONE && factor.base != var && !is_wave(factor.base))
        .count();
    factors.len() >= 3 && raised >= 2
}

fn by_method(
    desk: &mut Desk,
    method: Method,
    [body, var]: [Id; 2],
    answer: Id,
) -> Done<Vec<Derivation>> {
    let pending = desk.algebra.diff(body, var);
    Ok(match method {
        Method::Definition => {
            let mut derivations =
                difference_quotient(desk.algebra, &desk.context, body, var, None)?.1;
            if let Some(last) = derivations.last_mut()
                && let Some(line) = last.latest()
            {
                last.steps.extend(crate::calculus::steps::steps_between(
                    desk.algebra,
                    &desk.context,
                    line,
                    answer,
                )?);
            }
            derivations
        }
        Method::ChainRule => match (
            Chain::of_call(desk, body, var)?,
            by_names(desk, pending, answer)?,
            inner_part(desk, body, var),
        ) {
            (Some(chain), ..) => vec![chain.explain(desk, pending, answer)?],
            (_, Some(derivation), _) => vec![derivation],
            (.., inner) => vec![
                Chain::through(desk, body, inner.unwrap_or(body), var)?
                    .explain(desk, pending, answer)?,
            ],
        },
        _ => {
            let subject = Subject::new(desk.algebra, &desk.context, body)?;
            vec![derivative_by(desk.algebra, &subject, var, method, answer)?]
        }
    })
}

/// Works the line's derivative again by another method, if one is asked for or is plainly better.
fn derivative_method(desk: &mut Desk, [body, var]: [Id; 2], answer: Id) -> Done<()> {
    const LARGEST_BY_DEFINITION: u32 = 24;
    let (shown, is_call) =
        (shown_method(desk, body, var), Chain::of_call(desk, body, var)?.is_some());
    let usual = match shown {
        _ if is_call => Some(Method::ChainRule),
        _ if calls_for_logarithms(desk, body, var)
            && why_not(desk.algebra, body, var, Method::Logarithms)?.is_none() =>
        {
            Some(Method::Logarithms)
        }
        shown => shown,
    };
    let fits = |desk: &mut Desk, method| match method {
        Method::Definition
            if desk.algebra.size(body) > LARGEST_BY_DEFINITION
                || desk.algebra.has(body, Features::UNKNOWN) =>
        {
            refuse("the difference quotient of {} is too long to work by hand", &[body])
        }
        Method::Definition => {
            difference_quotient(desk.algebra, &desk.context, body, var, None).map(drop)
        }
        Method::ChainRule if inner_part(desk, body, var).is_none() => {
            refuse("{} is not one function of another", &[body])
        }
        Method::ChainRule => Ok(()),
        Method::Expanding if is_call => Ok(()),
        _ => why_not(desk.algebra, body, var, method)?.map_or(Ok(()), |why| refuse(why, &[])),
    };
    let is_asked = desk.methods.wanted.is_some();
    match desk.choose(&OF_A_DERIVATIVE, usual, fits)? {
        // The usual steps have the call written out already.
        Some(Method::Expanding) if is_call => {}
        Some(method)
            if Some(method) != shown || (method == Method::ChainRule && (is_asked || is_call)) =>
        {
            desk.steps = Some(by_method(desk, method, [body, var], answer)?)
        }
        _ => {}
    }
    Ok(())
}

/// Settles the method of a line that has been worked, and the notation of its steps.
pub fn settle_method(desk: &mut Desk, solved: &Solved) -> Done<()> {
    let asked = match (&solved.finding, solved.task, desk.algebra.node(solved.start)) {
        (&Finding::Expression(answer), Task::Derivative, Node::Diff(body, var)) => {
            Some(([body, var], answer))
        }
        (Finding::Gradient(gradient), ..)
            if let ([var], [answer], []) =
                (&gradient.variables[..], &gradient.partials[..], &gradient.digits[..]) =>
        {
            Some(([solved.start, *var], *answer))
        }
        _ => None,
    };
    let is_plain = |desk: &Desk, body| {
        desk.level == Level::Full
            && !desk.algebra.has(body, Features::PENDING | Features::PIECES)
            && desk.algebra.size(body) < 400
    };
    if let Some((derivative, answer)) =
        asked.filter(|([body, _], _)| !desk.methods.is_chosen && is_plain(desk, *body))
    {
        derivative_method(desk, derivative, answer)?;
    }
    let axes = desk
        .algebra
        .variables(solved.start)
        .iter()
        .filter(|&&var| ["x", "y", "z", "t"].contains(&desk.algebra.name(var)))
        .count();
    let is_partial = match &solved.finding {
        Finding::Gradient(gradient) => gradient.variables.len() > 1,
        Finding::Matrix(matrix) => matrix.variables.len() > 1,
        _ => axes > 1 && matches!(solved.task, Task::Derivative | Task::Value),
    };
    if is_partial {
        desk.write_partials();
    }
    match desk.methods.wanted {
        Some(method) if !desk.methods.is_chosen => refuse(
            &format!("`by {}` does not apply: this line has no choice of method", method.name()),
            &[],
        ),
        _ => Ok(()),
    }
}

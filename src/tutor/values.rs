//! Judging one expression or number against the right one.

use super::curve_slips::{implicit_slip, tangent_slip};
use super::diagnose::{Diagnoser, differing_part};
use super::judge::Judge;
use super::judgement::Judgement;
use super::limit_slips::{Reached, limit_slip};
use super::meanings::with_each_sign;
use super::offered::Digits;
use super::rounding::{TOO_ROUGH, unrounded};
use super::slip::Misstep;
use super::unfinished::left_to_do;
use super::{Aim, Offered, Problem};
use crate::algebra::context::Need;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level, order_in, sign_in};
use crate::calculus::derivative::by_level_stretches;
use crate::kernel::expr::{Fault, Features, Id, Ids, NO_VALUE, Node, Outcome, defined, optional};
use crate::kernel::number::{Sign, Truth};
use crate::language::failure::{Done, Failure};
use crate::language::notation::{Prose, derivative_run};
use crate::questions::{Desk, Task, as_variables, limit_in_space, resolve, slopes_at_seams};
use crate::real::solve::{Comparison, Region, Verdict, compare};
use crate::real::spot::Assignment;

/// How many brackets a canonical term has, each counted as often as its power says.
fn brackets(algebra: &Algebra, term: Id) -> f64 {
    let sums = algebra.powers(term).into_iter().filter(|&(base, _)| algebra.is_sum(base));
    sums.map(|(_, exponent)| algebra.coefficient(exponent).abs().to_f64()).sum()
}

/// The canonical numbers in a written answer that a student might round: itself, or else what
/// multiplies each of its terms.
pub(super) fn numbers_in(algebra: &mut Algebra, right: Id) -> Outcome<Ids> {
    let canonical = algebra.tidy(right)?;
    if algebra.is_numeric(canonical) {
        return Ok(Ids::from_slice(&[canonical]));
    }
    let expanded =
        algebra.attempt(20_000, |algebra| algebra.expand(canonical))?.unwrap_or(canonical);
    let (constants, terms): (Ids, Ids) =
        algebra.terms(expanded).into_iter().partition(|&term| algebra.is_constant(term));
    let mut numbers = Ids::from_slice(&[algebra.add(&constants)?]);
    for term in terms {
        let varying: Ids = algebra
            .factors(&term)
            .iter()
            .copied()
            .filter(|&own| !algebra.is_constant(own))
            .collect();
        let part = algebra.multiply(&varying)?;
        numbers.push(algebra.divide(term, part)?);
    }
    Ok(numbers)
}

/// Nothing, for work that meets a part with no value.
pub(super) fn if_defined<T>(work: Done<T>) -> Done<Option<T>> {
    match work {
        Err(Failure::Stopped(Fault::Undefined { .. })) => Ok(None),
        other => other.map(Some),
    }
}

/// One side of a chain.
#[derive(Clone, Copy)]
pub(super) struct Side<'s> {
    /// Written.
    pub line: Id,
    /// The line before, if there is one.
    pub before: Option<Id>,
    pub meanings: &'s [Assignment],
    pub digits: &'s [Digits],
}

impl Judge {
    pub(super) fn scope(&self, desk: &mut Desk) -> Done<Region> {
        Ok(match (&self.problem.solved.task, desk.algebra.node(self.problem.solved.start)) {
            (Task::Derivative, Node::Diff(body, var)) => {
                let source = derivative_run(desk.algebra, body, var).0;
                let source = resolve(desk, source)?;
                Region::Throughout(
                    by_level_stretches(desk.algebra, &desk.context, source, var)?,
                    Need::Slope(var),
                )
            }
            (Task::Implicit(curve), _) => Region::OnCurve {
                zero: desk.algebra.difference(curve.left, curve.right),
                y: curve.y,
            },
            (&Task::Nth { order, first }, _) => {
                let lowest = desk.algebra.integer(first.max(1) as i64);
                Region::Where(desk.algebra.instantiate("u >= v and u = floor(u)", &[order, lowest]))
            }
            (Task::Rewriting(_), _) => {
                Region::Throughout(resolve(desk, self.problem.solved.start)?, Need::Value)
            }
            _ => Region::Throughout(Id::ZERO, Need::Value),
        })
    }

    /// What is wrong with a derivative at a place where only the definition gives the slope. Only
    /// the answer for a function in `cases` has to have a value there.
    fn fault_at_seam(&self, desk: &mut Desk, answer: Id) -> Done<Option<Prose>> {
        let (Task::Derivative, Node::Diff(source, var)) =
            (self.problem.solved.task, desk.algebra.node(self.problem.solved.start))
        else {
            return Ok(None);
        };
        if !desk.algebra.has(source, Features::CHOICES)
            || desk.algebra.has(source, Features::PENDING | Features::UNKNOWN)
            || desk.algebra.variables(source)[..] != [var]
        {
            return Ok(None);
        }
        for (point, slope) in optional(slopes_at_seams(desk, source, var))?.unwrap_or_default() {
            let wanted = desk.algebra.tidy(slope)?;
            let is_wrong = match defined(desk.at(&[(var, point)]).value(answer))? {
                Some(given) => order_in(desk.algebra, &desk.context, given, wanted)?.is_ne(),
                None => desk.algebra.any(source, |part| desk.algebra.node(part) == Node::Cases),
            };
            if is_wrong {
                let place = [var, desk.algebra.written(point)];
                return Ok(Some(Prose::new(
                    "Look again at {} = {}. The function has a slope there, which the definition gives.",
                    &place,
                )));
            }
        }
        Ok(None)
    }

    fn left_to_do(&self, desk: &mut Desk, line: Id, right: Id) -> Done<Option<Prose>> {
        let quantities = self.problem.quantities(desk);
        let names: Vec<String> =
            quantities.iter().map(|&own| desk.algebra.name(own).to_owned()).collect();
        let is_curve = self.problem.curve.is_some();
        let line = as_variables(desk.algebra, line, |name| {
            is_curve && names.iter().any(|own| own == name)
        });
        let has_names = !self.problem.names_in(desk, line).is_empty();
        let algebra = &mut *desk.algebra;
        let is_limit = |part| matches!(algebra.node(part), Node::Limit { .. });
        let varies = matches!(self.problem.solved.task, Task::Limit)
            && self.problem.arguments.approach.is_some_and(|own| algebra.contains(line, own.var));
        let is_in_space = matches!(self.problem.solved.task, Task::LimitInSpace);
        if varies || algebra.any(line, is_limit) || (is_in_space && !algebra.is_constant(line)) {
            return Ok(Some("the limit has still to be taken".into()));
        } else if self.problem.solved.task.height().is_some()
            && !has_names
            && !algebra.has(line, Features::PENDING)
        {
            // A tangent is as well written from its point and its slope.
            return Ok(None);
        } else if has_names && !algebra.has(line, Features::PENDING) {
            return Ok(Some("put in what its names stand for".into()));
        }
        let loose = optional(left_to_do(algebra, line))?.flatten();
        if loose.is_some() || algebra.has(line, Features::PENDING) {
            return Ok(loose.filter(|_| line != right));
        }
        let canonical = algebra.tidy(line)?;

        let has_bracket =
            |id: Id| algebra.terms(id).iter().any(|&term| brackets(algebra, term) > 0.0);
        let advice = match self.problem.solved.task {
            _ if algebra.has(line, Features::UNKNOWN) && !algebra.has(right, Features::UNKNOWN) => {
                "put in what its names stand for"
            }
            Task::Rewriting(Goal::Expand)
                if has_bracket(canonical) && algebra.size(line) != algebra.size(right) =>
            {
                "there are brackets to multiply out"
            }
            Task::Rewriting(Goal::Factor) => {
                let (count, is_sum) = (brackets(algebra, canonical), algebra.is_sum(line));
                let best = algebra.tidy(right)?;

                if count < brackets(algebra, best) || (is_sum && !algebra.is_sum(right)) {
                    "it factors further"
                } else {
                    ""
                }
            }
            Task::Rewriting(Goal::Simplify(_))
                if algebra.size(line) > algebra.size(right) + 2
                    || (line == self.problem.solved.start && line != right) =>
            {
                "it can be made simpler"
            }
            _ => "",
        };
        Ok((!advice.is_empty()).then(|| advice.into()))
    }

    /// Whether all that an unfinished answer lacks is tidying, in a problem whose point was not to tidy.
    pub fn is_only_untidy(&self, desk: &mut Desk, offered: &Offered) -> Done<bool> {
        let Problem { aim, solved, subject, .. } = &self.problem;
        let mut asked = solved.start;
        while let Node::At { body, .. } = desk.algebra.node(asked) {
            asked = body;
        }
        let is_arithmetic = matches!(solved.task, Task::Value)
            && [*subject, asked].iter().all(|&id| !desk.algebra.has(id, Features::PENDING));
        if !matches!(aim, Aim::Value | Aim::Values)
            || matches!(solved.task, Task::Rewriting(_))
            || is_arithmetic
        {
            return Ok(false);
        }
        for formula in offered.formulas() {
            if optional(left_to_do(desk.algebra, formula))?.flatten().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What a side comes to. One that still has the variable of a limit stands under its sign.
    pub(super) fn value_of(&self, desk: &mut Desk, side: Side) -> Done<Id> {
        // In a formula, `a +- b` is the sum of `a` and `-b`.
        let line = with_each_sign(desk, side.line)?[0];
        let mut value = self.problem.worked_out(desk, line, side.meanings)?;
        if let Some(approach) =
            self.problem.arguments.approach.filter(|own| desk.algebra.contains(value, own.var))
        {
            let limit = approach.of(desk.algebra, value);
            value = self.problem.worked_out(desk, limit, &[])?;
        }
        if matches!(self.problem.solved.task, Task::LimitInSpace)
            && !desk.algebra.is_constant(value)
        {
            let found =
                desk.quietly(|desk| limit_in_space(desk, value, &self.problem.arguments.point))?;
            value = found.result.ok_or(NO_VALUE)?;
        }
        if matches!(self.problem.solved.task, Task::Inverse { output, .. } if !desk.algebra.contains(value, output))
        {
            value = self.problem.exchanged(desk, value).unwrap_or(value);
        }
        self.problem.settled(desk, value)
    }

    fn against(&self, desk: &mut Desk, right: Id, answer: Id) -> Done<Verdict> {
        if desk.algebra.has(right, Features::INFINITY)
            || desk.algebra.has(answer, Features::INFINITY)
        {
            return Ok(Verdict::on_sight(desk.algebra.tidy(answer)?, desk.algebra.tidy(right)?));
        }
        let scope = desk.at_level(Level::Basic, |desk| self.scope(desk))?;
        Ok(compare(desk.algebra, &desk.context, Comparison { left: right, right: answer, scope })?)
    }

    /// The verdict on a side, with no search for its slips.
    pub(super) fn verdict_on(&self, desk: &mut Desk, side: Side) -> Done<Judgement> {
        let answer = if_defined(self.value_of(desk, side))?;
        if let (Task::Delta(closeness), Some(answer)) = (self.problem.solved.task, answer) {
            return self.some_delta(desk, closeness, answer);
        }
        let (Some(right), Some(answer)) = (self.problem.value(), answer) else {
            return Ok(match (self.problem.value(), answer) {
                (None, None) => Judgement {
                    unfinished: Some("say whether the limit exists".into()),
                    ..Judgement::right(true)
                },
                (None, _) if matches!(self.problem.solved.task, Task::LimitInSpace) => {
                    Judgement::wrong("Try more paths to the point: lines, and then curves.".into())
                }
                (None, _) => Judgement::wrong(
                    "Look at each side by itself: they have no limit in common.".into(),
                ),
                _ => Judgement::wrong("A part of that has no value.".into()),
            });
        };
        let is_slope = matches!(self.problem.solved.task, Task::Derivative | Task::Implicit(_));
        let names =
            Some([if is_slope { "the derivative" } else { "the right answer" }, "your answer"]);
        let mut judgement = Judgement::of(self.against(desk, right, answer)?, names);
        if desk.algebra.has(right, Features::INFINITY)
            || desk.algebra.has(answer, Features::INFINITY)
        {
            let advice = "Check whether it grows without bound, and with which sign.";
            judgement.remark = (!judgement.is_accepted()).then(|| advice.into());
        } else if judgement.verdict.is_equal() == Truth::No && !side.digits.is_empty() {
            let numbers = numbers_in(desk.algebra, right)?;
            let exact = unrounded(desk.algebra, answer, side.digits, &numbers)?;
            if exact.line != answer
                && self.against(desk, right, exact.line)?.is_equal() == Truth::Yes
            {
                // The first three digits of an estimate are often those of the value that it starts from.
                let is_estimate = matches!(self.problem.solved.task, Task::Estimate(_));
                return Ok(match exact.is_rough {
                    _ if is_estimate && side.digits.iter().all(|digits| digits.count() < 4) => {
                        Judgement::short(
                            "That is near, but an estimate needs at least 4 significant digits."
                                .into(),
                        )
                    }
                    true => Judgement::wrong(TOO_ROUGH.into()),
                    false => Judgement::right(false).rounded(exact.words(desk.algebra)?),
                });
            }
        } else if judgement.is_accepted()
            && !desk.algebra.has(side.line, Features::PENDING)
            && let Some(remark) = self.fault_at_seam(desk, answer)?
        {
            return Ok(Judgement::wrong(remark));
        }
        if judgement.is_accepted() {
            judgement.unfinished = self.left_to_do(desk, side.line, right)?;
        }
        Ok(judgement)
    }

    /// The same in working, where a line on the way may lack a value at points that cancelling restores.
    pub(super) fn verdict_on_the_way(&self, desk: &mut Desk, side: Side) -> Done<Judgement> {
        let judgement = self.verdict_on(desk, side)?;
        if let (Verdict::Different(Some(found)), Some(left)) =
            (&judgement.verdict, self.problem.value())
            && found.right.is_none()
        {
            let right = self.value_of(desk, side)?;
            let verdict = compare(
                desk.algebra,
                &desk.context,
                Comparison { left, right, scope: Region::Common },
            )?;
            if verdict.is_equal() == Truth::Yes {
                let unfinished = Some(
                    found.place(desk.algebra).words("it has no value, though the answer has one"),
                );
                return Ok(Judgement { unfinished, ..Judgement::on_answer(verdict) });
            }
        }
        Ok(judgement)
    }

    /// The slip that is particular to the kind of problem, if one gives an answer.
    fn own_slip(&self, desk: &mut Desk, side: Side, answer: Id) -> Done<Option<Misstep>> {
        let strays = self.problem.names_in(desk, answer);
        if let (&[stray], Some(right), Task::Derivative) =
            (&strays[..], self.problem.value(), self.problem.solved.task)
        {
            let without = desk.algebra.difference(answer, stray);
            if self.against(desk, right, without)?.is_equal() == Truth::Yes {
                let hint = Prose::new(
                    "you added {}, as to an antiderivative. A derivative has no such constant.",
                    &[stray],
                );
                return Ok(Some(Misstep { rule: "constant rule".to_owned(), part: stray, hint }));
            }
        }
        match (self.problem.solved.task, self.problem.arguments.approach) {
            (Task::Limit, Some(approach)) => {
                let reached = match self.problem.body_of(desk, side.line, approach) {
                    Some(body) => {
                        Reached::Formula(self.problem.worked_out(desk, body, side.meanings)?)
                    }
                    None if desk.algebra.any(side.line, |part| part == approach.var) => {
                        return Ok(None);
                    }
                    None => Reached::Value(answer),
                };
                match limit_slip(desk, &self.problem, approach, side.before, reached)? {
                    None if side.before.is_some() => {
                        limit_slip(desk, &self.problem, approach, None, reached)
                    }
                    found => Ok(found),
                }
            }
            (Task::Tangent(_), _) => tangent_slip(desk, &self.problem, answer),
            (Task::Implicit(curve), _) if self.problem.arguments.count().unwrap_or(1) == 1 => {
                let rate = curve.rate(desk.algebra, 1);
                let line = desk.algebra.difference(rate, answer);
                Ok(implicit_slip(desk, curve, line)?)
            }
            _ => Ok(None),
        }
    }

    /// Judges one side, and looks for its slips if it is wrong.
    pub(super) fn side(&mut self, desk: &mut Desk, side: Side) -> Done<Judgement> {
        let mut judgement = self.verdict_on(desk, side)?;
        let (Verdict::Different(found), Some(answer)) =
            (&judgement.verdict, if_defined(self.value_of(desk, side))?)
        else {
            return Ok(judgement);
        };
        let (task, right) = (self.problem.solved.task, self.problem.value());
        if let (Task::Near(_), Some(right)) = (task, right) {
            let gap = desk.algebra.fill("u*(v - u)", &[answer, right]);
            let is_smaller =
                optional(gap.and_then(|own| sign_in(desk.algebra, &desk.context, own)))?
                    == Some(Sign::Positive);
            return Ok(Judgement::wrong(
                if is_smaller {
                    "That δ does, but it is not the greatest."
                } else {
                    "That δ does not do."
                }
                .into(),
            ));
        } else if matches!(task, Task::Delta(_)) {
            return Ok(judgement);
        }
        let only_lacks_value = found.as_ref().is_some_and(|found| found.right.is_none());
        // To say what a number should have been would give it away.
        if found.as_ref().is_some_and(|found| found.point.is_empty() && !only_lacks_value)
            && !matches!(task, Task::Derivative | Task::Rewriting(_))
        {
            judgement.verdict = Verdict::Different(None);
        }
        if self
            .problem
            .arguments
            .approach
            .is_some_and(|own| desk.algebra.contains(side.line, own.var))
        {
            judgement.reason =
                Some(Prose::new("that tends to {}, and the limit is not that", &[answer]));
        }
        // An answer that is right wherever it has a value has made no slip.
        if let Some(left) = right.filter(|_| only_lacks_value)
            && compare(
                desk.algebra,
                &desk.context,
                Comparison { left, right: answer, scope: Region::Common },
            )?
            .is_equal()
                != Truth::No
        {
            return Ok(judgement);
        }
        judgement = judgement.blaming(if_defined(self.own_slip(desk, side, answer))?.flatten());
        let is_finite = |id: &Id| !desk.algebra.has(*id, Features::INFINITY);
        let Some(right) = right.filter(is_finite).filter(|_| is_finite(&answer)) else {
            return Ok(judgement);
        };
        let is_formula = matches!(task, Task::Derivative | Task::Rewriting(_) | Task::Value);
        let before = side.before.filter(|_| !matches!(task, Task::Limit));
        let before =
            before.map(|line| self.problem.meant(desk, line, side.meanings)).transpose()?;
        if let Some(before) = before.filter(|_| judgement.accounts.is_empty()) {
            judgement.accounts = optional(Diagnoser::new(before).accounts(desk.algebra, answer))?
                .unwrap_or_default();
        }
        if judgement.accounts.is_empty()
            && is_formula
            && before.is_none_or(|line| desk.algebra.has(line, Features::PENDING))
        {
            let rewritten =
                if matches!(task, Task::Derivative) { self.rewritten(desk)? } else { None };
            let accounts = match rewritten {
                Some(start) => Diagnoser::new(start).accounts(desk.algebra, answer),
                None => self.diagnoser.accounts(desk.algebra, answer),
            };
            judgement.accounts = optional(accounts)?.unwrap_or_default();
        }
        // The terms of a tangent that was given by its point are not the student's.
        if judgement.remark.is_none() && task.height().is_none() {
            judgement.remark = desk
                .algebra
                .attempt(100_000, |algebra| differing_part(algebra, right, answer))?
                .flatten();
        }
        Ok(judgement)
    }
}

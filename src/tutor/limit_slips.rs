//! What mistaken rules make of a limit.

use super::algebra_slips::{Blunder, blunders};
use super::book;
use super::problem::Problem;
use super::slip::{Misstep, Suspect};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::rules::Rule;
use crate::algebra::simplify::is_zero;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Fault, Features, Func, Id, Node, Outcome, optional};
use crate::kernel::number::{Sign, Truth};
use crate::language::failure::{Done, Failure};
use crate::questions::{Desk, Finding};
use crate::real::limits::{Approach, is_infinite, limit, limit_form};
use crate::real::spot::Assignment;

/// An expression with each call of some functions replaced by what a formula makes of its operand.
fn with_calls(
    algebra: &mut Algebra,
    body: Id,
    funcs: &[Func],
    var: Id,
    formula: &'static str,
) -> Id {
    let calls =
        algebra.post_order(&[body]).into_iter().filter_map(|part| match algebra.node(part) {
            Node::Call(func, operand)
                if funcs.contains(&func) && algebra.contains(operand, var) =>
            {
                Some((part, operand))
            }
            _ => None,
        });
    let calls: Vec<Assignment> = calls.collect();
    let pairs: Vec<Assignment> = calls
        .into_iter()
        .map(|(call, operand)| (call, algebra.instantiate(formula, &[operand, call, var])))
        .collect();
    algebra.substitute(body, &pairs)
}

/// Each gives an expression whose limit the student would reach. The likeliest come first.
fn suspects(
    desk: &mut Desk,
    problem: &Problem,
    body: Id,
    approach: Approach,
) -> Outcome<Vec<Suspect>> {
    let form = limit_form(desk.algebra, &desk.context, body, approach)?;
    let form = form.map(|own| own.plain(desk.algebra, Default::default(), "")).unwrap_or_default();
    let (algebra, var, mut all) = (&mut *desk.algebra, approach.var, Vec::new());
    let mut add = |gives: Id, rule: &Rule, hint: &str| {
        all.extend((gives != body).then(|| Suspect {
            gives,
            misstep: Misstep::of(
                rule,
                body,
                hint,
                &Vec::from_iter(hint.contains("{}").then_some(var)),
            ),
        }));
    };
    if is_infinite(algebra, approach.point) == Some(Sign::Negative) {
        let hint = "you took a square out of a root as if {} were positive. Far to the left it comes out with a minus sign.";
        add(with_calls(algebra, body, &[Func::Sqrt], var, "-v"), &book::ROOT_SIGN, hint);
    }
    if let Finding::Limit(found) = &problem.solved.finding {
        for side in found.sides.into_iter().flatten() {
            add(
                side,
                &book::ONE_SIDE_ONLY,
                "that is the limit from one side. Look at the other too.",
            );
        }
    }
    if let (true, Some(right)) = (form.contains('^'), problem.value()) {
        add(
            Id::ONE,
            &book::FORM_AS_NUMBER,
            &format!(
                "you took {form} to be 1. It is no number: take logarithms, or make a standard limit appear."
            ),
        );
        add(
            algebra.call(Func::Ln, right),
            &book::LEFT_AS_LOGARITHM,
            "that is the limit of the logarithm. Raise e to it.",
        );
    }
    if let (Node::Div(top, bottom), Id::ZERO) = (algebra.node(body), approach.point)
        && algebra.has(body, Features::CIRCULAR)
    {
        if algebra.is_sum(top) || algebra.is_sum(bottom) {
            let hint = "you put {} for a sine or a tangent inside a difference, where what is left over decides.";
            add(
                with_calls(algebra, body, &[Func::Sin, Func::Tan], var, "u"),
                &book::PART_OF_DIFFERENCE,
                hint,
            );
            let canonical = algebra.tidy(body)?;
            let in_sines = algebra.map_kernels(canonical, &mut in_sines_and_cosines)?;
            add(
                with_calls(algebra, in_sines, &[Func::Sin], var, "u"),
                &book::PART_OF_DIFFERENCE,
                hint,
            );
        } else {
            let hint = "you left out the number that multiplies {} in the angle. The standard limit needs the whole angle below the bar.";
            add(
                with_calls(algebra, body, &[Func::Sin, Func::Tan], var, "w"),
                &book::LOST_MULTIPLE,
                hint,
            );
        }
    }
    let is_contest = ["0/0", "∞/∞"].contains(&form.as_str());
    let readings: &[Id] = match form.as_str() {
        "0/0" => &[Id::ZERO, Id::ONE],
        "∞/∞" => &[Id::ONE],
        "0·∞" | "∞ - ∞" => &[Id::ZERO],
        _ => &[],
    };
    for &value in readings {
        add(
            value,
            &book::FORM_AS_NUMBER,
            &format!(
                "{form} is no number. It only says that there is more to do, such as cancelling."
            ),
        );
    }
    if let Node::Div(top, bottom) = algebra.node(body) {
        let slopes = [slope_of(algebra, top, var)?, slope_of(algebra, bottom, var)?];
        match is_contest {
            true => add(
                slope_of(algebra, body, var)?,
                &book::QUOTIENT_FOR_LHOPITAL,
                "you differentiated the quotient as a whole. Differentiate its top and its bottom each by itself.",
            ),
            false => add(
                algebra.div(slopes[0], slopes[1]),
                &book::NEEDLESS_LHOPITAL,
                "you used the rule where the form is not 0/0 or ∞/∞. Put the point in first.",
            ),
        }
    }
    Ok(all)
}

/// What a student's line comes to. Its expressions are written.
#[derive(Clone, Copy)]
pub enum Reached {
    Nothing,
    Value(Id),
    /// An expression under the limit sign.
    Formula(Id),
}

impl Problem {
    /// What a written line has under the sign of the limit, if it is one limit in the problem's letters.
    pub(super) fn body_of(&self, desk: &mut Desk, line: Id, approach: Approach) -> Option<Id> {
        let body = match desk.algebra.node(line) {
            Node::Limit { body, var, .. } if var == approach.var => body,
            _ => line,
        };
        let is_nested =
            desk.algebra.any(body, |part| matches!(desk.algebra.node(part), Node::Limit { .. }));
        let is_plain = !is_nested && !desk.algebra.has(body, Features::PENDING | Features::UNKNOWN);
        (is_plain
            && desk.algebra.contains(body, approach.var)
            && self.names_in(desk, body).is_empty())
        .then_some(body)
    }
}

/// The likeliest slip that leads from the line before to what a student has reached.
pub fn limit_slip(
    desk: &mut Desk,
    problem: &Problem,
    approach: Approach,
    before: Option<Id>,
    reached: Reached,
) -> Done<Option<Misstep>> {
    let body = before.and_then(|line| problem.body_of(desk, line, approach));
    let Some(body) = body.or_else(|| problem.body_of(desk, problem.subject, approach)) else {
        return Ok(None);
    };
    let mut all = optional(suspects(desk, problem, body, approach))?.unwrap_or_default();
    let answer = match reached {
        Reached::Nothing => None,
        Reached::Value(value) => Some(value),
        Reached::Formula(formula) => {
            for Blunder { rule, part, wrong, hint } in
                optional(blunders(desk.algebra, body))?.unwrap_or_default()
            {
                let gives = desk.algebra.substitute(body, &[(part, wrong)]);
                all.push(Suspect { gives, misstep: Misstep { rule: rule.to_owned(), part, hint } });
            }
            for Suspect { gives, misstep } in all {
                let gap = optional(desk.algebra.fill("u - v", &[gives, formula]))?;
                if gap.map(|gap| is_zero(desk.algebra, &desk.context, gap)).transpose()?
                    == Some(Truth::Yes)
                {
                    return Ok(Some(misstep));
                }
            }
            return Ok(None);
        }
    };
    for Suspect { gives, misstep } in all {
        let found = match desk.algebra.contains(gives, approach.var) {
            false => optional(desk.algebra.tidy(gives))?,
            true => match limit(desk.algebra, &desk.context, gives, approach) {
                Ok(found) => found.value,
                Err(Failure::Refused(_)) => continue,
                Err(Failure::Stopped(Fault::Undefined { .. } | Fault::Undecided { .. })) => {
                    continue;
                }
                Err(other) => return Err(other),
            },
        };
        let is_finite = |id: Id| !desk.algebra.has(id, Features::INFINITY);
        let fits = match (found, answer) {
            (found, None) => found.is_none_or(|own| !is_finite(own)),
            (Some(found), Some(answer)) if is_finite(found) && is_finite(answer) => {
                let gap = desk.algebra.fill("u - v", &[found, answer])?;
                is_zero(desk.algebra, &desk.context, gap)? == Truth::Yes
            }
            (found, Some(answer)) => found == Some(desk.algebra.tidy(answer)?),
        };
        if fits {
            return Ok(Some(misstep));
        }
    }
    Ok(None)
}

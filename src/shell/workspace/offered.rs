//! Reading a student's answer in the problem's own terms.

use super::arguments::infinite_sign;
use super::euler::{Use, has_variable_e};
use super::job::Job;
use crate::algebra::context::{Condition, Context};
use crate::algebra::simplify::simplified;
use crate::kernel::expr::{Id, Ids};
use crate::language::failure::{Done, fail, fail_at};
use crate::language::notation::GREEK;
use crate::language::syntax::{Expect, Names, Piece, is_reserved};
use crate::questions::{ImplicitCurve, Solved, Task, as_variables};
use crate::tutor::Offered;

/// Whether the text before an `=` only names what is sought, as `y'`, `f'(x)` and `dy/dx` do.
fn is_label(job: &Job, piece: Piece, solved: &Solved) -> bool {
    let text: String =
        piece.text.replace("\\left", "").replace("\\right", "").split_whitespace().collect();
    let head = text.split('(').next().unwrap_or_default();
    let stem = head.trim_end_matches(['\'', '′', '’', '″']);
    let is_simple =
        |inside: &str| inside.chars().all(|c| c.is_alphanumeric() || "-.,/".contains(c));
    let is_called_once = text[head.len()..].is_empty()
        || text[head.len()..]
            .strip_prefix('(')
            .and_then(|inside| inside.strip_suffix(')'))
            .is_some_and(is_simple);
    let algebra = &*job.desk.algebra;
    let is_own_variable =
        algebra.find_variable(stem).is_some_and(|var| algebra.contains(solved.start, var));
    let is_sought = solved.finding.numbers().is_some()
        || matches!(solved.task, Task::Tangent(height) if algebra.name(height) == stem);
    let is_name = Piece::whole(stem).name().is_some_and(|name| {
        !is_reserved(&name)
            && (name.chars().count() == 1
                || name.contains('_')
                || stem != head
                || ["ans", "answer", "lim", "limit", "slope"].contains(&&*name))
    });
    let plain = text
        .replace("\\frac", "")
        .replace("}{", "/")
        .replace(['{', '}', '^', '²', '³'], "")
        .replace("\\partial", "d")
        .replace('∂', "d");
    let is_rate = |half: &str| {
        half.strip_prefix('d').is_some_and(|rest| {
            !rest.is_empty() && rest.len() <= 7 && rest.chars().all(char::is_alphanumeric)
        })
    };
    let is_leibniz =
        plain.split_once('/').is_some_and(|(top, bottom)| is_rate(top) && is_rate(bottom));
    text.is_empty()
        || is_leibniz
        || (is_name
            && is_called_once
            && (stem != head
                || is_sought
                || (!is_own_variable && !job.state.definitions.contains_key(stem))))
}

/// Reads one line of a student's in the problem's own variables, so that `2xy` is a product.
pub(super) fn student_line(
    job: &mut Job,
    piece: Piece,
    solved: &Solved,
    expect: Expect,
) -> Done<Id> {
    if let Some(sign) = infinite_sign(piece).filter(|_| matches!(solved.task, Task::Limit)) {
        let infinite = job.desk.algebra.with_coefficient(Id::INFINITY, sign.into());
        return Ok(job.desk.algebra.written(infinite));
    }
    let mut known = job.desk.algebra.variables(solved.start);
    known.extend(match solved.task {
        Task::Tangent(height) | Task::Implicit(ImplicitCurve { y: height, .. }) => Some(height),
        _ => None,
    });
    let names: Vec<String> = known
        .iter()
        .map(|&var| job.desk.algebra.name(var).to_owned())
        .filter(|name| name != "e")
        .collect();
    let usual = std::mem::replace(&mut job.state.settings.names, Names::Letters);
    let read = job.formula(piece, expect, &names);
    job.state.settings.names = usual;
    let named: Ids =
        known.iter().copied().filter(|_| has_variable_e(job.desk.algebra, solved.start)).collect();
    let (mut id, mut pairs) = (job.settle_e(read?, Use::Unlisted, &named), Vec::new());
    let spelled = |name: &str| {
        GREEK
            .iter()
            .find(|(_, letter)| name.chars().eq([*letter]))
            .map_or(name.to_lowercase(), |entry| entry.0.to_owned())
    };
    for stray in job.desk.algebra.variables(id).into_iter().filter(|var| !known.contains(var)) {
        match known.iter().find(|&&var| {
            spelled(job.desk.algebra.name(var)) == spelled(job.desk.algebra.name(stray))
        }) {
            Some(&meant) => pairs.push((stray, meant)),
            None => job.reading.note(format!(
                "the answer has a variable `{}`, which the problem does not",
                job.quote(stray)
            )),
        }
    }
    id = job.desk.algebra.substitute(id, &pairs);
    if let Task::Implicit(curve) = solved.task {
        let name = job.desk.algebra.name(curve.y).to_owned();
        id = as_variables(job.desk.algebra, id, |other| other == name);
    }
    Ok(id)
}

/// A line such as `y - 1 = 2*(x - 3)`, solved for its height.
pub(super) fn solved_line(job: &mut Job, piece: Piece, solved: &Solved, height: Id) -> Done<Id> {
    let equation = student_line(job, piece, solved, Expect::Statement)?;
    let algebra = &mut *job.desk.algebra;
    let gap = Condition::of(algebra, equation)?.map_or(Id::ZERO, |condition| condition.subject);
    match algebra.coefficients(gap, height, height, 1)?.as_deref() {
        Some(coefficients @ [_, _]) => {
            let solved = algebra.fill("-u/v", coefficients)?;
            Ok(simplified(algebra, &Context::default(), solved)?)
        }
        _ => fail_at(
            piece,
            format!("expected the equation of a line, with `{}` in it", job.quote(height)),
        ),
    }
}

pub fn offered(job: &mut Job, piece: Piece, solved: &Solved) -> Done<Offered> {
    const NOTHING: [&str; 7] =
        ["none", "dne", "does not exist", "no limit", "undefined", "no solution", "no solutions"];
    let piece = piece.unwrapped();
    if NOTHING.iter().any(|word| word.eq_ignore_ascii_case(piece.text.trim_end_matches('.'))) {
        return Ok(Offered::Nothing);
    }
    let (mut values, is_list) = (Ids::new(), solved.finding.numbers().is_some());
    let mut parts = if is_list { piece.arguments() } else { vec![piece] };
    while let Some((place, (first, second))) =
        parts.iter().enumerate().filter(|_| is_list).find_map(|(place, item)| {
            Some((place, item.split_once(" and ").or(item.split_once(" or "))?))
        })
    {
        parts.splice(place..=place, [first, second]);
    }
    for part in parts {
        let mut sides = part.sides();
        while sides.len() > 1 && is_label(job, sides[0], solved) {
            sides.remove(0);
        }
        match (&solved.task, &sides[..]) {
            (_, []) => return fail("expected an answer"),
            (&Task::Tangent(height), [first, _])
                if first.text.contains(job.desk.algebra.name(height)) =>
            {
                values.push(solved_line(job, part, solved, height)?)
            }
            (_, &[only])
                if is_list
                    && let Some(size) = only
                        .strip_prefix("±")
                        .or(only.strip_prefix("+-"))
                        .or(only.strip_prefix("+/-")) =>
            {
                let size = student_line(job, size, solved, Expect::Expression)?;
                values.extend([size, job.desk.algebra.neg(size)]);
            }
            _ => sides.into_iter().try_for_each(|side| {
                student_line(job, side, solved, Expect::Expression).map(|id| values.push(id))
            })?,
        }
    }
    Ok(Offered::Lines(values))
}

//! What a student would ask after a question.

use super::job::Job;
use crate::kernel::expr::Features;
use crate::language::syntax::Piece;
use crate::questions::{Finding, Question, Solved};

/// The line that would come next, where the same arguments suit another question.
pub fn next_line(job: &Job, question: &Question, rest: Piece, solved: &Solved) -> Option<String> {
    let (algebra, asked) = (&*job.desk.algebra, &job.asked);
    let formula = *asked.formulas.first()?;
    let is_curve = algebra.variables(formula).len() == 1 && !algebra.is_statement(formula);
    let is_number = |id| algebra.is_numeric(id) && !algebra.has(id, Features::INFINITY);
    let name = match (question.about.name(), &solved.finding) {
        ("tangent", _) => "normal",
        _ if !is_curve || !asked.settings.is_empty() => return None,
        ("domain", _) => "continuous",
        ("continuous", _) => "differentiable",
        ("critical", _) => "extrema",
        ("extrema", _) if asked.formulas.len() == 1 => "study",
        ("secant", _) if asked.ranges.iter().any(|own| own.ends.into_iter().all(is_number)) => {
            "mvt"
        }
        ("limit", Finding::Limit(found))
            if is_number(found.result?) && is_number(asked.approach?.point) =>
        {
            "delta"
        }
        _ => return None,
    };
    // The last answer is another one by now.
    let arguments = rest.without_comment();
    let is_spelled_out = !arguments.text.contains('_')
        && arguments
            .arguments()
            .first()?
            .split_once("=")
            .is_none_or(|_| algebra.is_statement(formula));
    (is_spelled_out && !arguments.text.is_empty()).then(|| format!(":{name} {}", arguments.text))
}

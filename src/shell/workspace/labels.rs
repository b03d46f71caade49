//! The names that a student brings into a line: which sides are only names, and which letters vary.

use super::job::Job;
use crate::language::syntax::{Piece, is_reserved};
use crate::questions::Task;
use crate::tutor::Problem;

/// The letters that are functions wherever a bracket follows them.
pub const FUNCTIONS: &str = "fgFPT";

/// Whether a side says no more than "the answer".
pub fn is_idle_label(piece: Piece) -> bool {
    let is_inverse = ["^-1", "^(-1)", "^{-1}", "⁻¹"].iter().any(|mark| {
        piece
            .text
            .get(1..)
            .is_some_and(|rest| piece.text.starts_with(['f', 'g']) && rest.starts_with(mark))
    });
    is_inverse
        || ["", "ans", "answer", "lim", "limit", "slope", "derivative", "value"]
            .iter()
            .any(|word| piece.text.eq_ignore_ascii_case(word))
}

/// Whether the text before an `=` only names what is sought, as `y'`, `f'(x)` and `dy/dx` do.
pub fn is_label(job: &Job, piece: Piece, problem: &Problem) -> bool {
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
    let own = algebra.find_variable(stem).filter(|&var| {
        algebra.contains(problem.solved.start, var) || problem.variables.contains(&var)
    });
    let is_own_variable = own.is_some();
    let is_sought = match (problem.solved.task, problem.value()) {
        (Task::Tangent(height) | Task::Line(height), _) => algebra.name(height) == stem,
        (Task::Inverse { .. }, _) => true,
        (Task::Other, Some(answer)) => own.is_some_and(|var| !algebra.contains(answer, var)),
        _ => false,
    };
    let is_name = Piece::whole(stem).name().is_some_and(|name| {
        !is_reserved(&name) && (name.chars().count() == 1 || name.contains('_') || stem != head)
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
    let is_differential = text.strip_prefix('d').is_some_and(|rest| rest.chars().count() == 1)
        && !is_own_variable
        && !matches!(problem.solved.task, Task::Derivative);
    is_leibniz
        || is_differential
        || text == "delta"
        || (is_name
            && is_called_once
            && (stem != head
                || is_sought
                || (!is_own_variable && !job.state.definitions.contains_key(stem))))
}

/// The names that a text uses as functions: with a prime, in `dy/dx`, or before a bracket.
pub fn function_names(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for (place, letter) in text.char_indices().filter(|own| own.1.is_alphabetic()) {
        let (before, mut after) = (&text[..place], &text[place + letter.len_utf8()..]);
        let subscript = after
            .strip_prefix('_')
            .map_or(0, |rest| 1 + rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let name = &text[place..text.len() - after.len() + subscript];
        after = &after[subscript..];
        let is_primed = ["'", "′", "’", "″", "^{\\prime", "^\\prime"]
            .iter()
            .any(|mark| after.starts_with(mark));
        let opening = before.trim_end_matches([' ', '^', '{', '}', '2', '3', '²', '³']);
        let is_rate = (opening.ends_with(['d', '∂']) || opening.ends_with("partial"))
            && after.trim_start().starts_with(['/', '}']);
        let inside = after.strip_prefix('(').and_then(|rest| rest.split_once(')')).map(|own| own.0);
        let is_plain = |inside: &str| inside.chars().count() == 1 || inside.parse::<f64>().is_ok();
        let is_called = !before.ends_with(|own: char| own.is_alphabetic() || own == '\\')
            && inside.is_some_and(|inside| {
                FUNCTIONS.contains(letter) || (!"abckmn".contains(letter) && is_plain(inside))
            });
        if (is_primed || is_rate || is_called) && !before.ends_with('_') && !"de".contains(letter) {
            names.push(name.to_owned());
        }
    }
    names
}

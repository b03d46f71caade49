//! A line in words gets the command that it most likely asks for.

use super::commands::abouts;
use super::job::Job;
use super::visible::Visible;
use crate::language::syntax::visible;
use crate::language::syntax::{Diagnostic, Piece, stray_word};

/// Each command, after the starts of words that ask for it. The more particular come first.
const CUES: &[(&[&str], &str)] = &[
    (&["implicit"], "implicit"),
    (&["tangent", "linearis", "lineariz"], "tangent"),
    (&["taylor", "maclaurin", "series"], "taylor"),
    (&["critical", "stationary", "turning"], "critical"),
    (&["max", "min", "extrem", "optimi", "largest", "smallest"], "extrema"),
    (&["inflect", "concav", "asymptot", "increasing", "decreasing"], "study"),
    (&["lim", "approach"], "limit"),
    (&["gradient", "partial"], "grad"),
    (&["deriv", "diff", "slope", "respect", "wrt"], "diff"),
    (&["solve", "root", "zero"], "solve"),
    (&["domain"], "domain"),
    (&["plot", "graph", "draw", "sketch"], "plot"),
    (&["factor"], "factor"),
    (&["expand"], "expand"),
    (&["simplif"], "simplify"),
    (&["eval", "value", "calculate", "when"], "eval"),
];

/// A sentence's formulas, joined as a command's arguments.
fn arguments_of(job: &Job, sentence: &str, command: &str) -> String {
    const JOINTS: [(&str, &str); 13] = [
        (" with respect to ", ", "),
        (" wrt ", ", "),
        (" approaches ", "="),
        (" goes to ", "="),
        (" tends to ", "="),
        (" squared", "^2"),
        (" cubed", "^3"),
        (" at ", ", "),
        (" as ", ", "),
        (" for ", ", "),
        (" when ", ", "),
        (" order ", ", "),
        (" infinity", " inf"),
    ];
    let mut text = JOINTS
        .iter()
        .fold(sentence.trim_end_matches(['?', '.']).to_owned(), |text, (words, mark)| {
            text.replace(words, mark)
        });
    if let Some((formula, range)) = text.split_once(" from ") {
        text = format!("{formula}, x={}", range.replace(" to ", ".."));
    }
    let scope = Visible { state: &job.state, parameters: &[] };
    let is_formula = |chunk: &&str| {
        *chunk != "dy/dx" && stray_word(Piece::whole(&format!("{chunk} x")), &scope).is_none()
    };
    let kept = text.split_whitespace().filter(is_formula).collect::<Vec<_>>().join(" ");
    let is_of_a_function = !["solve", "implicit", "limit", "eval"].contains(&command);
    let body = kept
        .split_once('=')
        .filter(|(head, _)| is_of_a_function && ["y", "z", "f(x)", "g(x)"].contains(&head.trim()));
    let order = if command == "diff" && sentence.contains("second") { ", 2" } else { "" };
    format!("{}{order}", body.map_or(&kept[..], |(_, body)| body).trim())
}

/// The error for a line that could not be read, with the likely command if the line is in words.
pub fn explained(job: &mut Job, line: Piece, problem: Diagnostic) -> Diagnostic {
    let is_sentence = stray_word(line, &Visible { state: &job.state, parameters: &[] }).is_some();
    if !is_sentence && !problem.message.starts_with("unknown function") {
        return problem;
    }
    let lower = line.text.to_lowercase();
    let words: Vec<&str> = lower
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .take(if is_sentence { 40 } else { 1 })
        .collect();
    let has = |cues: &[&str]| words.iter().any(|word| cues.iter().any(|cue| word.starts_with(cue)));
    let name = match CUES.iter().find(|(cues, _)| has(cues)) {
        _ if has(&["integra", "antideriv"]) || words.contains(&"int") => {
            return Diagnostic::new("gradus has no integrals; `:help` lists what it does");
        }
        Some((_, name)) => name,
        None if lower.contains("dy/dx") && lower.contains('=') => "implicit",
        None if is_sentence && words.contains(&"at") => "eval",
        None if is_sentence && problem.message.contains("looks like a word") => {
            return Diagnostic {
                message: format!("{}; `:help` lists the commands", problem.message),
                ..problem
            };
        }
        None => return problem,
    };
    let (guess, state, notes) = (
        format!(":{name} {}", arguments_of(job, line.text, name)),
        job.state.clone(),
        job.reading.notes.len(),
    );
    let runs = is_sentence && line.text.len() < 300 && job.run(Piece::whole(&guess)).is_ok();
    (job.state, job.desk.notes) = (state, Vec::new());
    job.reading.notes.truncate(notes);
    job.read.clear();
    if runs {
        return Diagnostic::new(format!(
            "gradus takes formulas and commands, not sentences; for `:{name}`, type `{}`",
            visible(&guess)
        ));
    }
    let example =
        abouts().into_iter().find(|about| about.name() == name).map_or("", |about| about.example);
    Diagnostic::new(format!(
        "gradus takes formulas and commands, not sentences; use `:{name}`, as in `{example}`"
    ))
}

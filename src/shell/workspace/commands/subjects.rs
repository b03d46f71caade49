//! The subjects of a course, and the commands for each.

/// The words by which a subject is looked up, its commands, and its page of the manual.
pub struct Subject {
    pub words: &'static [&'static str],
    pub commands: &'static [&'static str],
    pub page: &'static str,
}

const fn subject(
    words: &'static [&'static str],
    commands: &'static [&'static str],
    page: &'static str,
) -> Subject {
    Subject { words, commands, page }
}

#[rustfmt::skip]
pub static SUBJECTS: &[Subject] = &[
    subject(&["lhopital", "l'hopital", "squeeze"], &["limit", "table", "delta"], "continuity"),
    subject(&["continuity", "discontinuity", "piecewise"], &["continuous", "differentiable", "limit"], "continuity"),
    subject(&["differentiability", "corner", "cusp"], &["differentiable", "definition"], "continuity"),
    subject(&["epsilon", "epsilon-delta", "precise definition"], &["delta"], "continuity"),
    subject(&["ivt", "intermediate value theorem", "roots", "bisection"], &["solve", "newton"], "solving"),
    subject(&["average rate", "rate of change", "secants"], &["secant", "definition"], "applications"),
    subject(&["differentiate", "derivative", "chain rule"], &["diff", "definition", "implicit", "steps"], "steps"),
    subject(&["tangents", "tangent line", "tangent plane"], &["tangent", "normal", "critical"], "applications"),
    subject(&["velocity", "acceleration", "distance"], &["motion", "secant"], "applications"),
    subject(&["related rates"], &["rates", "implicit"], "unknowns"),
    subject(&["linearization", "linear approximation", "differentials", "series"], &["approx", "differential", "taylor"], "applications"),
    subject(&["uncertainty", "error", "measurement"], &["eval", "differential"], "applications"),
    subject(&["mean value theorem", "mean value", "rolle"], &["mvt", "secant"], "applications"),
    subject(&["optimization", "maximum", "minimum", "lagrange"], &["extrema", "critical"], "solving"),
    subject(&["sketching", "concavity", "inflection", "asymptotes", "analyse"], &["study", "critical", "plot"], "solving"),
    subject(&["gradient", "several variables", "steepest"], &["grad", "directional", "tangent", "limit"], "unknowns"),
    subject(&["rewrite", "evaluate"], &["simplify", "expand", "factor", "eval"], "simplifying"),
];

/// The subject that some words name, in either spelling of English.
pub fn subject_named(words: &str) -> Option<&'static Subject> {
    let words = words.to_lowercase().replace("isation", "ization");
    SUBJECTS.iter().find(|subject| subject.words.contains(&words.as_str()))
}

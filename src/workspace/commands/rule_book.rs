//! `:rules`: the rule book, made from the rule tables.

use crate::rewrite::{Chapter, Condition, Rule};
use crate::syntax::{Diagnostic, Piece, excerpt};
use crate::workspace::Answer;
use crate::workspace::job::{Done, Job};
use crate::{calculus, rewrite};

fn all_rules() -> impl Iterator<Item = &'static Rule> {
    calculus::rules().chain(rewrite::rules())
}

pub fn rule_names() -> impl Iterator<Item = &'static str> {
    all_rules().map(|rule| rule.name)
}

fn entry(rule: &Rule) -> String {
    let condition = match rule.condition {
        Condition::Always | Condition::Widens => "It holds wherever its left side has a value.",
        Condition::Positive if rule.chapter == Chapter::Derivatives => "The base must be positive.",
        Condition::Positive => "It is used only where the signs are provably right.",
        Condition::Familiar(_) => "It is used only if the input already has such a function.",
    };
    let example = match rule.example {
        "" => format!(":simplify {}", rule.sides().0),
        example => example.to_owned(),
    };
    format!(
        "## {}\n\n    {}\n\n{condition} Example: `:steps {example}`\n\n",
        rule.name, rule.formula
    )
}

pub fn rules(_: &mut Job, rest: Piece) -> Done {
    use Chapter::*;
    let name = rest.without_comment();
    if name.text.is_empty() {
        let chapter = |chapter| {
            let rules = all_rules().filter(|rule| rule.chapter == chapter);
            let rows: String =
                rules.map(|rule| format!("| {} | `{}` |\n", rule.name, rule.formula)).collect();
            format!("## {chapter:?}\n\n{rows}\n")
        };
        let book = [Derivatives, Arithmetic, Algebra, Roots, Trigonometry, Logarithms]
            .map(chapter)
            .concat();
        return Ok(Answer::Page(book + "`:rules NAME` gives a rule's condition and an example."));
    }
    let wanted = name.text.to_lowercase();
    let is_exact = rule_names().any(|known| known.to_lowercase() == wanted);
    let matches = |rule: &&Rule| {
        if is_exact {
            rule.name.to_lowercase() == wanted
        } else {
            rule.name.to_lowercase().contains(&wanted)
        }
    };
    let page: String = all_rules().filter(matches).map(entry).collect();
    if page.is_empty() {
        let problem = Diagnostic::at(
            name.span(),
            format!("there is no rule called `{}`", excerpt(name.text)),
        );
        return Err(problem
            .suggesting(
                &wanted,
                rule_names().flat_map(|known| [known, known.trim_end_matches(" rule")]),
            )
            .into());
    }
    Ok(Answer::Page(page))
}

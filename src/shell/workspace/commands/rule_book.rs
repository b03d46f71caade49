//! `:rules`, `:rule` and `:apply`.

use std::rc::Rc;

use crate::algebra::context::{Context, Need};
use crate::algebra::rules::{Chapter, Identity, Rule, built_in};
use crate::kernel::expr::{Features, Id, Node};
use crate::language::failure::{Done, Failure, fail, fail_at, misuse};
use crate::language::notation::{Prose, Style, clipped};
use crate::language::syntax::{Diagnostic, Expect, Piece, excerpt};
use crate::output::answer::Answer;
use crate::questions::{Argument, Slot};
use crate::real::solve::{Comparison, Region, Verdict, compare};
use crate::shell::workspace::State;
use crate::shell::workspace::arguments::read_arguments;
use crate::shell::workspace::euler::Use;
use crate::shell::workspace::job::Job;
use crate::tutor::{self, book, find_rules};

fn yours(job: &Job) -> Vec<Rule> {
    job.state.declarations.rules.iter().map(|rule| rule.rule.clone()).collect()
}

fn entry(rule: &Rule) -> String {
    let (equation, condition) = rule.statement();
    let condition = match condition {
        Some(condition) => format!("It is used only where `{condition}` is known to hold."),
        None if [Chapter::Limits, Chapter::Equations, Chapter::Curves, Chapter::Slips]
            .contains(&rule.chapter)
            || equation.contains(" where ") =>
        {
            String::new()
        }
        None if rule.chapter == Chapter::Derivatives => {
            "It holds wherever its parts have slopes.".to_owned()
        }
        None => "It holds wherever its left side has a value.".to_owned(),
    };
    let mut lines: Vec<String> = rule.example.split("; ").map(str::to_owned).collect();
    if let Some(last) =
        lines.last_mut().filter(|line| !line.starts_with(":apply") && !line.starts_with(":check"))
    {
        *last = format!(":steps {last}");
    }
    format!(
        "## {}\n\n    {equation}\n\n{condition} Example: `{}`\n\n",
        rule.name,
        lines.join("`, then `")
    )
}

fn unknown_rule<T>(name: Piece, all: &[Rule]) -> Done<T> {
    let problem =
        Diagnostic::at(name.span(), format!("there is no rule called `{}`", excerpt(name.text)));
    Err(problem
        .suggesting(
            &name.text.to_lowercase(),
            all.iter().flat_map(|known| [&known.name, known.name.trim_end_matches(" rule")]),
        )
        .into())
}

pub fn rules(job: &mut Job, rest: Piece) -> Done<Answer> {
    let (name, all) = (rest.without_comment(), book().chain(yours(job)).collect::<Vec<Rule>>());
    if name.text.is_empty() {
        let chapter = |chapter| {
            let rules = all.iter().filter(|rule| rule.chapter == chapter);
            let rows: String =
                rules.map(|rule| format!("| {} | `{}` |\n", rule.name, rule.formula)).collect();
            if rows.is_empty() {
                rows
            } else {
                format!("## {chapter:?}\n\n{}\n", crate::output::render::rows([rows]))
            }
        };
        return Ok(Answer::Page(
            Chapter::ALL.map(chapter).concat()
                + "`:rules NAME` gives a rule's condition and an example.",
        ));
    }
    // A step's name may list several rules, as in "power rule, derivatives of sin and cos".
    let spelled_out = name.text.replace("derivatives of ", "").replace(" and ", ", ");
    let listed = spelled_out
        .split(", ")
        .flat_map(|listed| [listed.to_owned(), format!("derivative of {listed}")])
        .flat_map(|listed| find_rules(&listed, &[]));
    let containing = all
        .iter()
        .filter(|rule| rule.name.to_lowercase().contains(&name.text.to_lowercase()))
        .cloned();
    let choices = [find_rules(name.text, &yours(job)), containing.collect(), listed.collect()];
    match choices.into_iter().find(|choice| !choice.is_empty()) {
        Some(found) => Ok(Answer::Page(found.iter().map(entry).collect())),
        None => unknown_rule(name, &all),
    }
}

/// Reads a part of a rule, whose letters are no definitions and whose `e` is Euler's number.
fn pattern(job: &mut Job, piece: Piece) -> Done<Id> {
    let mut bare = State::default();
    bare.settings.names = job.state.settings.names;
    let state = std::mem::replace(&mut job.state, bare);
    let read =
        job.formula(piece, Expect::Statement, &[]).map(|id| job.settle_e(id, Use::Unlisted, &[]));
    job.state = state;
    read
}

/// Whether a built-in rule's name is barred. An everyday word for a move, such as `square`, is not:
/// a user's rule of that name comes first.
fn is_protected(rule: &Rule) -> bool {
    rule.chapter == Chapter::Derivatives || !built_in(&rule.name).is_empty()
}

pub fn rule(job: &mut Job, rest: Piece) -> Done<Answer> {
    const LONGEST_NAME: usize = 60;
    let Some((name, statement)) = rest.without_comment().split_once(":") else {
        return misuse("give the rule a name and a colon", &[]);
    };
    let is_plain = name.text.starts_with(char::is_alphabetic)
        && name.text.chars().all(|c| c.is_alphanumeric() || " -'".contains(c));
    if !is_plain || name.text.len() > LONGEST_NAME {
        return fail_at(
            name,
            "a rule's name is a few words, of letters, digits, hyphens and apostrophes",
        );
    } else if find_rules(name.text, &[]).iter().any(is_protected) {
        return fail_at(name, format!("`{}` is a built-in rule; choose another name", name.text));
    }
    let (equation, condition) = match statement.arguments()[..] {
        [equation] => (pattern(job, equation)?, None),
        [equation, condition] if let Some(condition) = condition.strip_prefix("if ") => {
            (pattern(job, equation)?, Some(pattern(job, condition)?))
        }
        _ => return misuse("expected an equation, and perhaps a condition", &[]),
    };
    let algebra = &mut *job.desk.algebra;
    if condition.is_some_and(|statement| !algebra.is_statement(statement)) {
        return misuse("a condition is a comparison, such as `a > 0`", &[]);
    }
    let text = |id| clipped(algebra, id, Style::default(), 1 << 12);
    let formula = text(equation)
        + &condition.map_or(String::new(), |statement| format!(", if {}", text(statement)));
    let example = algebra
        .args(equation)
        .first()
        .map_or(String::new(), |&left| format!(":apply {}, {}", name.text, text(left)));
    let rule = Rule {
        synonyms: &[],
        name: name.text.to_owned().into(),
        chapter: Chapter::Yours,
        formula: formula.clone().into(),
        example: example.into(),
    };
    let identity = Identity::new(algebra, rule, equation, condition)
        .map_err(|flaw| Diagnostic::at(statement.span(), flaw.to_string()))?;
    let Node::Compare(_, left, right) = algebra.node(equation) else {
        return misuse("expected an equation", &[]);
    };
    let scope = condition.map_or(Region::Throughout(Id::ZERO, Need::Value), Region::Where);
    match compare(algebra, &Context::default(), Comparison { left, right, scope })? {
        Verdict::Equal { proof: Some(_), .. } => {}
        Verdict::Equal { .. } => {
            job.reading.note("the rule holds at every point that was tried, but it is not proved")
        }
        Verdict::Different(Some(found)) => {
            let words = found.words(algebra, ["the left side", "the right side"]);
            return Err(Failure::Refused(Prose::from("the rule is false: ").and(words)));
        }
        Verdict::Different(None) | Verdict::Undecided => {
            return fail("too few points meet the rule's conditions for it to be checked");
        }
    }
    job.state.declare().add_rule(Rc::new(identity));
    Ok(Answer::Declared {
        name: name.text.to_owned(),
        words: format!("{}: {formula}", name.text).into(),
    })
}

pub fn apply(job: &mut Job, rest: Piece) -> Done<Answer> {
    let pieces = rest.without_comment().arguments();
    let Some((&name, others)) = pieces.split_first() else { return misuse("name a rule", &[]) };
    let rules = [name.text.to_owned(), format!("{} rule", name.text)]
        .into_iter()
        .map(|spelling| find_rules(&spelling, &yours(job)))
        .find(|found| !found.is_empty());
    let Some(rules) = rules else {
        return unknown_rule(name, &book().chain(yours(job)).collect::<Vec<_>>());
    };
    let slots = [Slot::Subject(Argument::Working), Slot::Optional(Argument::Count)];
    let arguments = read_arguments(job, &slots, others)?;
    let mut line = arguments.formulas[0];
    if rules[0].chapter == Chapter::Derivatives && !job.desk.algebra.has(line, Features::PENDING) {
        let var = job.desk.variable_of(line, None)?;
        line = job.desk.algebra.diff(line, var);
    }
    let places = tutor::apply(
        job.desk.algebra,
        &job.desk.context,
        &rules,
        &job.state.declarations.rules,
        line,
    )?;
    match arguments.count().unwrap_or(1).checked_sub(1).filter(|&place| place < places.len()) {
        Some(chosen) => Ok(Answer::Applied { places, chosen: Some(chosen) }),
        None => fail(format!("the places are numbered from 1 to {}", places.len())),
    }
}

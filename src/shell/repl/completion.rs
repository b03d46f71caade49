//! Tab completion, from the tables of commands, functions, settings, rules and lessons.

use crate::algebra::rules::Method;
use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter};

use super::editing::Helper;
use crate::kernel::expr::Func;
use crate::language::notation::GREEK;
use crate::language::syntax::is_name_part;
use crate::shell::workspace::{Completes, SETTINGS, abouts, commands, help_topics};
use crate::tutor::{LESSONS, Theme, book};

/// How many bytes before the cursor are replaced, and what can replace them.
type Choices = (usize, Vec<String>);

fn starting_with<T: AsRef<str>>(typed: &str, words: impl IntoIterator<Item = T>) -> Choices {
    let mut words: Vec<String> = words
        .into_iter()
        .map(|word| word.as_ref().to_owned())
        .filter(|word| word.starts_with(typed))
        .collect();
    words.sort();
    words.dedup();
    (typed.len(), words)
}

/// The Greek letter that follows a backslash, or else the names that start so.
fn greek(typed: &str) -> Choices {
    let letters = || GREEK.iter().copied().chain([("pi", 'π')]);
    let (length, names) = starting_with(typed, letters().map(|(name, _)| name));
    match letters().find(|&(name, _)| name == typed || names == [name]) {
        Some((_, letter)) => (length + 1, vec![letter.to_string()]),
        None => (length, names),
    }
}

/// The files that start as typed, which may be after a quotation mark.
fn paths(typed: &str) -> Choices {
    let path = typed.strip_prefix(['\'', '"']).unwrap_or(typed);
    let opening = &typed[..typed.len() - path.len()];
    // Inside quotes, the completer leaves spaces as they are.
    let quoted = match path.contains('\'') {
        true => format!("\"{path}"),
        false => format!("'{path}"),
    };
    let (_, found) =
        FilenameCompleter::new().complete_path(&quoted, quoted.len()).unwrap_or_default();
    let closed =
        |file: String| if file.ends_with(std::path::is_separator) { file } else { file + opening };
    (path.len(), found.into_iter().map(|file| closed(file.replacement)).collect())
}

impl Helper {
    fn names(&self, typed: &str) -> Choices {
        if let Some((_, name)) = typed
            .rsplit_once('\\')
            .filter(|(_, name)| name.chars().all(|c| c.is_ascii_alphabetic()))
        {
            return greek(name);
        }
        let word = typed[typed.trim_end_matches(is_name_part).len()..]
            .trim_start_matches(|c: char| c.is_ascii_digit());
        let functions = Func::ALL
            .iter()
            .flat_map(|func| func.row().names)
            .chain(&["pow", "diff", "cases"])
            .map(|name| format!("{name}("));
        let functions = functions.chain(["pi".to_owned()]).filter(|_| !word.is_empty());
        starting_with(
            word,
            functions.chain(
                self.state
                    .definitions
                    .keys()
                    .chain(self.state.declarations.unknowns.keys())
                    .cloned(),
            ),
        )
    }

    fn choices(&self, typed: &str) -> Choices {
        let Some(command) = typed.trim_start().strip_prefix(':') else { return self.names(typed) };
        let Some((name, rest)) = command.split_once(' ') else {
            let (length, mut names) =
                starting_with(command, commands().map(|command| command.about.name()));
            if let [only] = names.as_mut_slice() {
                only.push(' ');
            }
            return (length, names);
        };
        let rest = rest.trim_start();
        match commands()
            .find(|command| command.about.name() == name)
            .map_or(Completes::Nothing, |command| command.completes)
        {
            Completes::Line | Completes::Problem
                if let Some((_, method)) = rest.rsplit_once(", by ") =>
            {
                starting_with(method, Method::names())
            }
            Completes::Line if !rest.starts_with(":step") => self.choices(rest),
            Completes::Language if !rest.contains(',') => starting_with(
                rest,
                ["latex, ", "python, ", "numpy, ", "rust, ", "dot, ", "svg", "tikz"],
            ),
            Completes::Problem
                if rest.trim_start_matches('(').starts_with(':')
                    && !rest.contains(":check")
                    && !rest.contains(":work") =>
            {
                self.choices(rest.trim_start_matches('('))
            }
            Completes::Rule if rest.contains(',') => self.names(rest),
            Completes::Expressions | Completes::Language | Completes::Problem => self.names(rest),
            Completes::Setting => match rest.split_once(' ') {
                None => {
                    starting_with(rest, SETTINGS.iter().map(|setting| format!("{} ", setting.key)))
                }
                Some((key, value)) => starting_with(
                    value,
                    SETTINGS
                        .iter()
                        .filter(|setting| setting.key == key)
                        .flat_map(|setting| setting.values),
                ),
            },
            Completes::HelpTopic => starting_with(rest, help_topics(&abouts())),
            Completes::Rule => starting_with(
                rest,
                book()
                    .chain(self.state.declarations.rules.iter().map(|rule| rule.rule.clone()))
                    .map(|rule| rule.name),
            ),
            Completes::QuizTopic => starting_with(
                rest.rsplit([' ', ',']).next().unwrap_or(rest),
                Theme::all().map(Theme::name),
            ),
            Completes::Lesson if !rest.contains(['/', '.', '~', '\'', '"']) => {
                starting_with(rest, LESSONS.iter().map(|(name, _)| name))
            }
            Completes::Lesson | Completes::Path => {
                paths(if name == "mark" { rest.rsplit(", ").next().unwrap_or(rest) } else { rest })
            }
            Completes::Line | Completes::Nothing => (0, Vec::new()),
        }
    }
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (length, choices) = self.choices(&line[..cursor]);
        Ok((cursor - length, choices))
    }
}

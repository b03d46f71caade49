//! `:help`: pages of the manual, and pages made from the tables.

use super::manage::describe;
use super::subjects::{SUBJECTS, Subject, subject_named};
use crate::kernel::expr::Func;
use crate::language::failure::Done;
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::Answer;
use crate::output::render::rows;
use crate::questions::{About, Group};
use crate::shell::workspace::SETTINGS;
use crate::shell::workspace::job::Job;

macro_rules! pages {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../../assets/manual/", $name, ".md")))),*]
    };
}

static PAGES: &[(&str, &str)] = pages!(
    "start",
    "syntax",
    "commands",
    "names",
    "simplifying",
    "steps",
    "unknowns",
    "continuity",
    "solving",
    "parameters",
    "applications",
    "exploring",
    "pictures",
    "teaching",
    "classes",
    "files",
    "scripts",
    "limits",
    "figures",
    "code",
    "changelog"
);

pub fn help_topics(all: &[About]) -> impl Iterator<Item = &'static str> {
    let pages = PAGES
        .iter()
        .map(|(name, _)| *name)
        .chain(["functions", "settings", "manual"])
        .chain(
            SUBJECTS
                .iter()
                .flat_map(|subject| subject.words)
                .copied()
                .filter(|word| !word.contains(' ')),
        )
        .chain(GROUPS.iter().map(|entry| entry.1));
    let commands = all.iter().map(About::name);
    pages
        .chain(commands)
        .chain(SETTINGS.iter().map(|setting| setting.key))
        .chain(Func::ALL.iter().map(|func| func.name()))
}

/// Each group, its word for `:help`, and what it is for.
const GROUPS: [(Group, &str, &str); 11] = [
    (Group::Rewrite, "algebra", "Algebra"),
    (Group::Limits, "limits", "Limits"),
    (Group::Differentiate, "derivatives", "Derivatives"),
    (Group::Apply, "applications", "Applications"),
    (Group::Curves, "curves", "Curves"),
    (Group::Several, "partials", "Partials"),
    (Group::Explain, "explain", "Explain"),
    (Group::Show, "show", "Show"),
    (Group::Practise, "practise", "Practise"),
    (Group::Teach, "teach", "Teach"),
    (Group::Manage, "manage", "Manage"),
];

fn overview(all: &[About]) -> String {
    let row = |&(group, _, title): &(Group, &str, &str)| {
        let names: Vec<String> = all
            .iter()
            .filter(|about| about.group == group)
            .map(|about| format!(":{}", about.name()))
            .collect();
        format!("| {title} | `{}` |\n", names.join(" "))
    };
    format!(
        "Type an expression for its derivatives, or `f = x^2` to name one.\n\n{}\n\
         `:help TOPIC` takes a heading above, a command, a function, a setting, or a subject such as \
         `optimization`. See also `:help functions`, `:help settings` and `:help manual`.",
        rows(GROUPS.iter().map(row))
    )
}

fn command_rows<'a>(commands: impl Iterator<Item = &'a About>) -> String {
    rows(commands.map(|command| {
        format!("| `{}` | {} |\n", command.usage.replace('|', "\\|"), command.summary)
    }))
}

fn subject_page(all: &[About], subject: &Subject) -> String {
    let named = |name: &&str| all.iter().find(|about| about.name() == *name);
    let commands: Vec<&About> = subject.commands.iter().filter_map(named).collect();
    format!(
        "{}\n    > {}\n\nThere is more in `:help manual {}`.",
        command_rows(commands.iter().copied()),
        commands[0].example,
        subject.page
    )
}

fn function_row(func: Func) -> String {
    let row = func.row();
    let arguments = if func.arity() == 1 { "u" } else { "u, v" };
    let slopes: Vec<String> = row.slopes.iter().map(|slope| format!("`{slope}`")).collect();
    let mut about = format!("derivative {}", slopes.join(" and "));
    if !row.requires.is_empty() {
        about += &format!("; needs {}", row.needs);
    }
    if row.names.len() > 1 {
        about += &format!("; also {}", row.names[1..].join(", "));
    }
    format!("| `{}({arguments})` | {about} |\n", func.name())
}

pub fn help(job: &mut Job, rest: Piece, all: &[About]) -> Done<Answer> {
    let rest = rest.without_comment();
    let topic = rest.text.trim_start_matches(':');
    let page = if topic.is_empty() {
        overview(all)
    } else if topic == "manual" {
        let names: Vec<&str> = PAGES.iter().map(|(name, _)| *name).collect();
        format!("`:help manual PAGE` shows one of: {}.", names.join(", "))
    } else if let Some((_, page)) =
        PAGES.iter().find(|(name, _)| topic.strip_prefix("manual ") == Some(name))
    {
        (*page).to_owned()
    } else if let Some(command) = all.iter().find(|command| command.name() == topic) {
        let mention = format!("\n    > :{topic}");
        let page = PAGES
            .iter()
            .find(|(_, page)| page.contains(&mention) || page.contains(&format!("`:{topic}")));
        let page = PAGES[1..].iter().find(|(_, page)| page.contains(&mention)).or(page);
        let more = page.map_or(String::new(), |(name, _)| {
            format!("\nThere is more in `:help manual {name}`.")
        });
        format!(
            "# {}\n\n{}{}\n\n    > {}\n{more}",
            command.usage,
            command.summary,
            if command.summary.ends_with('?') { "" } else { "." },
            command.example
        )
    } else if let Some(&(group, ..)) =
        GROUPS.iter().find(|entry| entry.1.eq_ignore_ascii_case(topic))
    {
        command_rows(all.iter().filter(|about| about.group == group))
    } else if let Some(subject) = subject_named(topic) {
        subject_page(all, subject)
    } else if let Some((_, page)) = PAGES.iter().find(|(name, _)| *name == topic) {
        (*page).to_owned()
    } else if let Some(func) = Func::named(topic).or(Func::unreserved(topic)) {
        rows([function_row(func)])
    } else if topic == "functions" {
        rows(Func::ALL.iter().copied().map(function_row))
    } else {
        let settings: Vec<_> =
            SETTINGS.iter().filter(|setting| topic == "settings" || setting.key == topic).collect();
        if settings.is_empty() {
            let problem =
                Diagnostic::at(rest.span(), format!("there is no help on `{}`", excerpt(topic)));
            return Err(problem.suggesting(topic, help_topics(all)).into());
        }
        describe(job, &settings)
    };
    Ok(Answer::Page(page))
}

//! `:mark`: a class's answers, by student and by problem.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::files::read_text;
use super::reply::Replier;
use super::writing::{Destination, write_together};
use crate::language::notation::Role;
use crate::language::syntax::{Diagnostic, excerpt, visible};
use crate::output::render::{Text, json_shapes, table};
use crate::shell::workspace::{Marked, Workspace};
use crate::tutor::{RESULTS_HEADER, Submission, read_class, results_file};

const BLANK: &str = "there is no answer";
const VERDICTS: [&str; 4] = ["right", "wrong", "blank", "unreadable"];

/// The place of a mark's verdict among the verdicts.
fn verdict(mark: &Marked) -> usize {
    match mark.equal.known() {
        Some(is_right) => usize::from(!is_right),
        None => 2 + usize::from(mark.error.as_deref() != Some(BLANK)),
    }
}

/// The places of the submissions that share each key, in the order in which the keys first come.
fn grouped<'a>(keys: impl Iterator<Item = &'a str>) -> Vec<(&'a str, Vec<usize>)> {
    let mut groups: Vec<(&str, Vec<usize>)> = Vec::new();
    let mut places = FxHashMap::default();
    for (index, key) in keys.enumerate() {
        let place = *places.entry(key).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, Vec::new())));
        groups[place].1.push(index);
    }
    groups
}

fn mark_all(
    workspace: &mut Workspace,
    submissions: &[Submission],
) -> Result<Vec<Marked>, Diagnostic> {
    let unmarked = |why: &str| Marked { error: Some(why.to_owned()), ..Marked::default() };
    let mut marks: Vec<Marked> =
        submissions.iter().map(|submission| unmarked(submission.fault.unwrap_or(BLANK))).collect();
    for (problem, mut places) in
        grouped(submissions.iter().map(|submission| submission.problem.as_str()))
    {
        places.retain(|&place| {
            submissions[place].fault.is_none() && !submissions[place].answer.is_empty()
        });
        let answers: Vec<&str> =
            places.iter().map(|&place| submissions[place].answer.as_str()).collect();
        for (place, mark) in places.iter().zip(workspace.mark_all(problem, &answers)) {
            marks[*place] = mark;
        }
    }
    if workspace.is_cancelled() { Err(Diagnostic::new("cancelled")) } else { Ok(marks) }
}

/// The rules that were misused, the commonest first.
fn commonest<'a>(marks: impl Iterator<Item = &'a Marked>) -> Vec<(&'a str, usize)> {
    let groups = grouped(marks.flat_map(|mark| &mark.slips).map(String::as_str));
    let mut counts: Vec<(&str, usize)> =
        groups.into_iter().map(|(rule, places)| (rule, places.len())).collect();
    counts.sort_by_key(|count| std::cmp::Reverse(count.1));
    counts
}

fn tally<'a>(
    heading: &str,
    keys: impl Iterator<Item = &'a str>,
    marks: &[Marked],
    width: usize,
) -> Vec<Text> {
    let headings = [heading]
        .into_iter()
        .chain(VERDICTS)
        .chain(["commonest slip"])
        .map(|title| Text::of(Role::Heading, title));
    let mut rows = vec![headings.collect::<Vec<_>>()];
    for (key, places) in grouped(keys) {
        let in_group = || places.iter().map(|&place| &marks[place]);
        let counts = (0..VERDICTS.len())
            .map(|wanted| in_group().filter(|mark| verdict(mark) == wanted).count().to_string());
        let slip = commonest(in_group()).first().map(|(rule, count)| format!("{rule} ({count})"));
        rows.push(
            [visible(key).into_owned()]
                .into_iter()
                .chain(counts)
                .chain(slip)
                .map(Text::from)
                .collect(),
        );
    }
    table(rows, width)
}

fn keys(submission: &Submission, mark: &Marked) -> Value {
    let (student, problem, answer) =
        (submission.student.clone(), submission.problem.clone(), submission.answer.clone());
    json_shapes::keys(json_shapes::Mark {
        student,
        problem,
        answer,
        equal: mark.equal.known(),
        hint: mark.hint.clone(),
        error: mark.error.clone(),
    })
    .into()
}

pub fn mark(
    user: &Workspace,
    answers: &str,
    results: Option<&str>,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    const MOST_SLIPS: usize = 5;
    let is_ours = &|first: &str| first == RESULTS_HEADER;
    let place =
        results.map(|typed| Destination { typed, kind: "a file of results from gradus", is_ours });
    place.as_ref().map_or(Ok(()), Destination::check)?;
    let class = read_class(&read_text(answers)?)
        .map_err(|problem| Diagnostic::new(format!("`{answers}`: {}", problem.message)))?;
    let mut workspace = user.sibling();
    workspace.state = user.state.clone();
    let marks = mark_all(&mut workspace, &class.submissions)?;
    let both = || class.submissions.iter().zip(&marks);
    if let Some(place) = place {
        let row = |(submission, mark): (&Submission, &Marked)| {
            let said = mark.hint.clone().or(mark.error.clone()).unwrap_or_default();
            [
                submission.student.clone(),
                submission.problem.clone(),
                submission.answer.clone(),
                VERDICTS[verdict(mark)].to_owned(),
                said,
            ]
        };
        write_together(&[(place, results_file(both().map(row)))], replier)?;
    }
    class.notes.iter().for_each(|note| replier.note(note.clone()));
    for (problem, places) in
        grouped(class.submissions.iter().map(|submission| submission.problem.as_str()))
            .into_iter()
            .take(1000)
    {
        if let Some(why) = places
            .iter()
            .filter_map(|&place| marks[place].error.as_ref())
            .find(|error| error.starts_with(Marked::BAD_PROBLEM))
        {
            replier.note(format!("`{}`: {why}", excerpt(problem)));
        }
    }
    replier.add_key("marks", || both().map(|(submission, mark)| keys(submission, mark)).collect());
    let width = replier.view.screen.map_or(400, |_| replier.view.width());
    replier.say(Text::lines(tally(
        "student",
        both().map(|pair| pair.0.student.as_str()),
        &marks,
        width,
    )));
    replier.start_paragraph();
    replier.say(Text::lines(tally(
        "problem",
        both().map(|pair| pair.0.problem.as_str()),
        &marks,
        width,
    )));
    let slips: Vec<String> = commonest(marks.iter())
        .into_iter()
        .take(MOST_SLIPS)
        .map(|(rule, count)| format!("{rule} ({count})"))
        .collect();
    if !slips.is_empty() {
        replier.start_paragraph();
        replier.say(Text::lines(
            Text::of(Role::Heading, "Commonest slips: ")
                .then(Role::Plain, &slips.join(", "))
                .wrapped(width, 2),
        ));
    }
    results.into_iter().for_each(|path| replier.confirm(&format!("wrote {path}")));
    Ok(())
}

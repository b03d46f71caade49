//! What a teacher is told of a marked class: each student, each problem, and what needs a look.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::marking::MarkedClass;
use crate::language::notation::Role;
use crate::language::syntax::{excerpt, visible};
use crate::output::render::{Text, View, table};
use crate::shell::workspace::{Grade, Marked};
use crate::tutor::{Points, Submission};

type Pair<'a> = (&'a Submission, &'a Marked);

/// The items that share each key, in the order in which the keys first come.
fn grouped<T, K: Hash + Eq + Copy>(
    items: impl Iterator<Item = T>,
    key_of: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::<(K, Vec<T>)>::new(), FxHashMap::default());
    for item in items {
        let key = key_of(&item);
        let place = *places.entry(key).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, Vec::new())));
        groups[place].1.push(item);
    }
    groups
}

/// The rules that were misused most, each with how often.
fn commonest(pairs: &[Pair], most: usize) -> String {
    let mut groups = grouped(pairs.iter().flat_map(|pair| &pair.1.slips), |rule| rule.as_str());
    groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
    let each = groups.iter().take(most).map(|(rule, all)| format!("{rule} ({})", all.len()));
    each.collect::<Vec<_>>().join(", ")
}

const COUNTED: [&str; 4] = ["right", "wrong", "blank", "to look at"];

fn counts(pairs: &[Pair]) -> [String; 4] {
    let column = |grade: Grade| {
        [Grade::Right, Grade::Wrong, Grade::Blank].iter().position(|&own| own == grade)
    };
    [Some(0), Some(1), Some(2), None].map(|wanted| {
        pairs.iter().filter(|pair| column(pair.1.grade) == wanted).count().to_string()
    })
}

fn headed(headings: &[&str], rows: impl Iterator<Item = Vec<String>>, width: usize) -> Vec<Text> {
    let headings = headings.iter().map(|title| Text::of(Role::Heading, title)).collect();
    let rows = rows.map(|row| row.iter().map(|cell| visible(cell).into_owned().into()).collect());
    table([headings].into_iter().chain(rows).collect(), width)
}

/// The answers to one problem that got no verdict, or none that earns, for a reason that a person should weigh.
fn to_look_at(marked: &MarkedClass, problem: usize, pairs: &[Pair], width: usize) -> Vec<Text> {
    const MOST_SHOWN: usize = 4;
    let doubtful = pairs
        .iter()
        .filter(|pair| pair.1.grade.needs_a_look() && pair.1.grade != Grade::BadProblem);
    let mut groups = grouped(doubtful, |pair| pair.0.answer.as_str());
    groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
    let label = excerpt(&marked.label(problem));
    let each = groups.iter().take(MOST_SHOWN).map(|(answer, all)| {
        let (submission, mark) = all[0];
        let others =
            if all.len() > 1 { format!(" and {} more", all.len() - 1) } else { String::new() };
        let student = excerpt(&marked.class.students[submission.student].name);
        format!(
            "  {label}, {student}{others}: `{}`: {}",
            excerpt(answer),
            mark.remark.as_deref().unwrap_or_default()
        )
    });
    let left = groups.len().checked_sub(MOST_SHOWN).filter(|&left| left > 0);
    let more = left.map(|left| format!("  {label}: {left} more, which a file of results lists"));
    each.chain(more)
        .flat_map(|line| Text::from(visible(&line).into_owned()).wrapped(width, 4))
        .collect()
}

pub fn summary(marked: &MarkedClass, view: View) -> Text {
    let width = view.screen.map_or(400, |_| view.width());
    let students =
        grouped(marked.all(), |pair| pair.0.student).into_iter().map(|(student, pairs)| {
            let total = pairs.iter().map(|&pair| marked.points(pair)).sum::<Points>();
            [
                &[marked.class.students[student].name.clone()][..],
                &counts(&pairs),
                &[total.to_string(), commonest(&pairs, 1)],
            ]
            .concat()
        });
    let mut problems = grouped(marked.all(), |pair| pair.0.problem);
    problems.sort_by_key(|group| group.0);
    let rows = problems.iter().map(|(problem, pairs)| {
        [&[marked.label(*problem)][..], &counts(pairs), &[commonest(pairs, 2)]].concat()
    });
    let mut parts = vec![
        headed(
            &[&["student"][..], &COUNTED, &["marks", "commonest slip"]].concat(),
            students,
            width,
        ),
        headed(&[&["problem"][..], &COUNTED, &["commonest slips"]].concat(), rows, width),
    ];
    let slips = commonest(&marked.all().collect::<Vec<_>>(), 5);
    parts.extend((!slips.is_empty()).then(|| {
        Text::of(Role::Heading, "Commonest slips: ").then(Role::Plain, &slips).wrapped(width, 2)
    }));
    let looks: Vec<Text> = problems
        .iter()
        .flat_map(|(problem, pairs)| to_look_at(marked, *problem, pairs, width))
        .collect();
    parts.extend((!looks.is_empty()).then(|| {
        [vec![Text::of(Role::Heading, "To look at, with no marks so far:")], looks].concat()
    }));
    Text::lines(parts.join(&Text::default()))
}

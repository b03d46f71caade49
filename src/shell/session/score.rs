//! The score of a quiz or a lesson.

use std::collections::BTreeMap;

use crate::language::notation::Role;
use crate::output::render::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    FirstTime,
    Eventually,
    Missed,
}

/// A question that is over. One from a lesson has no topic.
#[derive(Clone, Copy, Debug)]
pub struct Marked {
    pub topic: Option<&'static str>,
    pub mark: Mark,
}

fn tally(questions: &[Marked]) -> String {
    let count = |mark| questions.iter().filter(|question| question.mark == mark).count();
    let right = format!("{} of {}", questions.len() - count(Mark::Missed), questions.len());
    match count(Mark::Eventually) {
        0 => right,
        retried => format!("{right} ({retried} after another try)"),
    }
}

/// The total, then a row for each topic.
pub fn score(questions: &[Marked]) -> Text {
    let mut by_topic: BTreeMap<&str, Vec<Marked>> = BTreeMap::new();
    for &question in questions {
        if let Some(topic) = question.topic {
            by_topic.entry(topic).or_default().push(question);
        }
    }
    let total = Text::of(Role::Heading, &format!("Score: {}", tally(questions)));
    let rows = by_topic.iter().map(|(topic, own)| format!("  {topic:<10}{}", tally(own)).into());
    Text::lines([Text::default(), total].into_iter().chain(rows))
}

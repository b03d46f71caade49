//! The score of a quiz or a lesson.

use std::collections::BTreeMap;

use crate::language::notation::Role;
use crate::output::render::Text;
use crate::tutor::Points;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Credit {
    FirstTime,
    Eventually,
    Missed,
}

/// A question that is over. One from a lesson has no topic.
#[derive(Clone, Copy, Debug)]
pub struct Scored {
    pub topic: Option<&'static str>,
    pub mark: Credit,
    pub worth: Points,
}

fn tally(questions: &[Scored]) -> String {
    let count = |mark| questions.iter().filter(|question| question.mark == mark).count();
    let right = format!("{} of {}", questions.len() - count(Credit::Missed), questions.len());
    match count(Credit::Eventually) {
        0 => right,
        retried => format!("{right} ({retried} after another try)"),
    }
}

/// The total, then a row for each topic.
pub fn score(questions: &[Scored]) -> Text {
    let mut by_topic: BTreeMap<&str, Vec<Scored>> = BTreeMap::new();
    for &question in questions {
        if let Some(topic) = question.topic {
            by_topic.entry(topic).or_default().push(question);
        }
    }
    let mut total = Text::of(Role::Heading, &format!("Score: {}", tally(questions)));
    if questions.iter().any(|question| question.worth != Points::ONE) {
        let earned = questions.iter().filter(|own| own.mark != Credit::Missed).map(|own| own.worth);
        let possible: Points = questions.iter().map(|own| own.worth).sum();
        total = total.then(
            Role::Heading,
            &format!(", for {} of {}", earned.sum::<Points>(), possible.counted()),
        );
    }
    let rows =
        by_topic.iter().map(|(topic, credits)| format!("  {topic:<10}{}", tally(credits)).into());
    Text::lines([Text::default(), total].into_iter().chain(rows))
}

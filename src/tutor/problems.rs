//! Practice problems. A seed always gives the same set, so a class can share one.

use super::topics::{APPLICATIONS, FURTHER, RULES, Topic};
use super::{Cue, Exercise, Lesson};

/// SplitMix64, spelled out because no library promises the same numbers in every version.
pub(super) struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % count as u64) as usize
    }

    fn take<T>(&mut self, pool: &mut Vec<T>) -> T {
        pool.swap_remove(self.below(pool.len()))
    }
}

/// A command with each letter filled in once, and its sums of products in brackets worked out.
fn command(template: &str, mut fill: impl FnMut(char) -> String) -> String {
    let values = ['A', 'B', 'C', 'N', 'M', 'S'].map(|letter| (letter, fill(letter)));
    let filled = values
        .iter()
        .fold(template.to_owned(), |text, (letter, value)| text.replace(*letter, value));
    let product = |term: &str| {
        term.split('*').filter_map(|factor| factor.parse::<u32>().ok()).product::<u32>()
    };
    let worked_out = |part: &str| match part.split_once(']') {
        Some((sum, rest)) => format!("{}{rest}", sum.split('+').map(product).sum::<u32>()),
        None => part.to_owned(),
    };
    filled.split('[').map(worked_out).collect()
}

fn question(topic: &'static Topic, level: usize, dice: &mut Dice) -> Exercise {
    let is_command = topic.levels[level].starts_with(':');
    let template =
        dice.take(&mut topic.levels[level].split(if is_command { " | " } else { "; " }).collect());
    let (mut coefficients, mut exponents) = ((2..=9).collect(), (2..=5).collect());
    let fill = |letter| match letter {
        'A' | 'B' | 'C' => dice.take::<u8>(&mut coefficients).to_string(),
        'N' | 'M' => dice.take::<u8>(&mut exponents).to_string(),
        'S' => ["sin", "cos"][dice.below(2)].to_owned(),
        other => other.to_string(),
    };
    let problem = if is_command {
        command(template, fill)
    } else {
        let expression: String = template.chars().map(fill).collect();
        let var = if template.contains('y') && dice.below(2) == 0 { "y" } else { "x" };
        format!("{expression}, {var}")
    };
    Exercise { topic: Some(topic.name), ..Exercise::new(problem, 0) }
}

/// What a quiz or a part of a worksheet is about.
#[derive(Clone, Copy, Debug)]
pub enum Theme {
    Topic(&'static Topic),
    /// Every rule of differentiation.
    Mixed,
}

impl Theme {
    pub fn all() -> impl Iterator<Item = Theme> {
        Theme::core().chain(FURTHER.iter().map(Theme::Topic))
    }

    /// The rules of differentiation, and their first applications.
    pub fn core() -> impl Iterator<Item = Theme> {
        let each = |topics: &'static [Topic]| topics.iter().map(Theme::Topic);
        each(RULES).chain([Theme::Mixed]).chain(each(APPLICATIONS))
    }

    pub fn name(self) -> &'static str {
        match self {
            Theme::Topic(topic) => topic.name,
            Theme::Mixed => "mixed",
        }
    }

    fn topics(self) -> Vec<&'static Topic> {
        match self {
            Theme::Topic(topic) => vec![topic],
            Theme::Mixed => RULES.iter().collect(),
        }
    }
}

/// Distinct questions of rising difficulty, from each topic in turn. There are fewer than `count`
/// if the topics run out.
pub fn worksheet(themes: &[Theme], count: usize, seed: u64) -> Vec<Exercise> {
    const MOST_TRIES: usize = 200;
    let topics: Vec<&Topic> = themes.iter().flat_map(|theme| theme.topics()).collect();
    let (mut dice, mut questions) = (Dice(seed), Vec::<Exercise>::new());
    for (index, topic) in topics.iter().cycle().take(count).enumerate() {
        let levels = topic.levels.len();
        // A level that has run out hands over to the next.
        let mut tries = (0..MOST_TRIES).map(|tried| {
            question(topic, (index * levels / count + tried / 20) % levels, &mut dice)
        });
        let fresh = tries.find(|trie| questions.iter().all(|known| known.problem != trie.problem));
        questions.extend(fresh);
    }
    questions
}

pub fn quiz(theme: Theme, seed: u64) -> Lesson {
    let (mut dice, mut topics) = (Dice(seed), theme.topics());
    let questions: Vec<Exercise> = match theme {
        Theme::Mixed => [0, 1, 1, 2, 2, 3, 4]
            .map(|level| question(dice.take(&mut topics), level, &mut dice))
            .into(),
        Theme::Topic(topic) => {
            (0..topic.levels.len()).map(|level| question(topic, level, &mut dice)).collect()
        }
    };
    let name = theme.name();
    let title = Cue::Title(format!("Quiz: {name} (the same again with `:quiz {name}, {seed}`)"));
    Lesson { cues: [title].into_iter().chain(questions.into_iter().map(Cue::Ask)).collect() }
}

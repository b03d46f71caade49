//! Practice problems. A seed always gives the same set, so a class can share one.

use super::{Cue, Exercise, Lesson};

#[derive(Debug)]
pub struct Topic {
    pub name: &'static str,
    /// Templates from easy to hard, as alternatives split by `;`. `A`, `B` and `C` are
    /// coefficients, `N` and `M` exponents, and `S` is `sin` or `cos`. A command is split by `|`
    /// instead, and in it a letter is the same number each time, so that `[A*A]` can be worked out.
    levels: [&'static str; 5],
}

/// The rules of differentiation. A topic added here would change the questions of a mixed quiz.
static RULES: &[Topic] = &[
    Topic {
        name: "power",
        levels: [
            "x^N; A*x^N",
            "A*x^N + B*x + C; A*x^N - B*x^M; x^N - A*x^M + B",
            "A/x^N; A*sqrt(x) + B; x^N + A/x",
            "A*x^(N/7) - B*x; A*x^N - B/x^M + C; A/sqrt(x) + x^N",
            "A*sqrt(x) - B/x^N + C*x^M; A*x^(-N/7) + B*cbrt(x)",
        ],
    },
    Topic {
        name: "product",
        levels: [
            "x*S(x); x^N*e^x",
            "x^N*S(x); x^N*ln(x); (A*x + B)*e^x",
            "(x^N + A)*(B*x - C); A*e^x*S(x); sqrt(x)*S(x)",
            "(A*x^N - B)*ln(x); x^N*tan(x) + A*x; (x^N + A*x)*S(x)",
            "x^N*e^x*S(x); A*x*ln(x)*S(x)",
        ],
    },
    Topic {
        name: "quotient",
        levels: [
            "x/(x + A); (x - A)/(x + B)",
            "(A*x + B)/(x^2 + C); x^N/(A*x - B)",
            "S(x)/x^N; e^x/(x + A); ln(x)/x^N",
            "(x^N - A)/(x^M + B); S(x)/(A + cos(x))",
            "x*e^x/(x^2 + A); (e^x - A)/(e^x + B); sqrt(x)/(A*x + B)",
        ],
    },
    Topic {
        name: "chain",
        levels: [
            "(A*x + B)^N; S(A*x); e^(A*x)",
            "(x^N + A)^M; S(x^N); sqrt(A*x + B)",
            "ln(x^2 + A); S(x)^N; e^(A*x^N - B)",
            "sqrt(A*x^2 + B); A/(x^N + B)^M; e^(S(A*x))",
            "S(A*x + B)^N; ln(A + S(x^N)); sqrt(A + e^(B*x))",
        ],
    },
    Topic {
        name: "trig",
        levels: [
            "A*S(x); A*sin(x) - B*cos(x)",
            "A*tan(x) + B*x; A*cot(x) - S(x); A*sec(x)",
            "A*cos(B*x); tan(A*x); csc(A*x)",
            "sin(A*x)*cos(B*x); atan(A*x); asin(x/A)",
            "tan(x^N)^M; cot(A*x)*x^N; sec(A*x)^N",
        ],
    },
    Topic {
        name: "exp-log",
        levels: [
            "A*e^x + B; A*ln(x) - B*x",
            "A^x; e^(A*x) + ln(x); log(A, x)",
            "ln(A*x + B); A^(B*x); A*e^(-x^2)",
            "x^N*A^x; ln(x)^N; e^(A*x)*ln(x)",
            "x^(A*x); ln(e^(A*x) + B); A^(x^N)*x",
        ],
    },
    Topic {
        name: "partial",
        levels: [
            "A*x^N + B*y^M; A*x*y + B*y",
            "A*x^N*y^M; x^N*y + A*x*y^M",
            "x^N*S(y) + A*y; e^(A*x*y); y*ln(x) + x*y^N",
            "S(x^N*y); ln(x^2 + A*y^2); x/(x + A*y)",
            "x*e^(A*x*y); sqrt(A*x^2 + B*y^2); x*y/(x^2 + A*y^2)",
        ],
    },
];

static APPLICATIONS: &[Topic] = &[
    Topic {
        name: "higher",
        levels: [
            ":diff A*x^[N+2] - B*x^2, x, 2 | :diff x^[N+1] + A*x, x, 2",
            ":diff S(A*x), x, 2 | :diff e^(A*x), x, 3 | :diff A/x, x, 2",
            ":diff x*e^(A*x), x, 2 | :diff ln(A*x + B), x, 2 | :diff (A*x + B)^[N+1], x, 2",
            ":diff x^N*ln(x), x, 2 | :diff x*S(A*x), x, 2 | :diff sqrt(A*x + B), x, 2",
            ":diff x/(x + A), x, 3 | :diff e^(-A*x^2), x, 2 | :diff e^x*S(A*x), x, 2",
        ],
    },
    Topic {
        name: "implicit",
        levels: [
            ":implicit x^2 + y^2 = [A*A], y, x | :implicit A*x^2 + B*y^2 = C, y, x",
            ":implicit x^N + y^M = A, y, x | :implicit x*y = A, y, x | :implicit y^N = A*x + B, y, x",
            ":implicit x^2 + A*x*y + y^2 = B, y, x | :implicit x^2*y + y^3 = A, y, x",
            ":implicit x^3 + y^3 = A*x*y, y, x | :implicit S(y) + A*y = x^N, y, x",
            ":implicit S(x*y) = A*x, y, x | :implicit e^(x*y) = A*x + y, y, x",
        ],
    },
    Topic {
        name: "tables",
        levels: [
            ":unknown f, g; f'(N) = A; g'(N) = -B; :eval diff(C*f(x) + g(x), x), x=N",
            ":unknown f, g; f(N) = A; f'(N) = B; g(N) = C; g'(N) = -M; :eval diff(f(x)*g(x), x), x=N",
            ":unknown f, g; f(N) = A; f'(N) = -B; g(N) = M; g'(N) = C; :eval diff(f(x)/g(x), x), x=N",
            ":unknown f, g; g(N) = M; g'(N) = A; f'(N) = B; f'(M) = C; :eval diff(f(g(x)), x), x=N",
            ":unknown f; f(N) = A; f'(N) = B; :eval diff(x*f(x)^2, x), x=N | :unknown f; f'(N) = A; f'([N*N]) = B; :eval diff(f(x^2), x), x=N",
        ],
    },
    Topic {
        name: "limits",
        levels: [
            ":limit x^2 + A*x - B, x=N | :limit (x + A)/(x + B), x=N",
            ":limit (x^2 - [A*A])/(x - A), x=A | :limit (x^2 + [A+B]*x + [A*B])/(x + A), x=-A",
            ":limit (A*x^N + B)/(C*x^N - x), x=inf | :limit sin(A*x)/(B*x), x=0",
            ":limit (sqrt(x + [A*A]) - A)/x, x=0 | :limit (e^(A*x) - 1)/sin(B*x), x=0",
            ":limit (1 - cos(A*x))/x^2, x=0 | :limit (1 + A/x)^x, x=inf | :limit sqrt(x^2 + A*x) - x, x=inf",
        ],
    },
    Topic {
        name: "tangents",
        levels: [
            ":tangent x^2 + A, x=N | :tangent A*x^2, x=N",
            ":tangent x^3 - A*x, x=N | :tangent A/x, x=N",
            ":tangent A*sqrt(x), x=[N*N] | :tangent A*e^(B*x), x=0",
            ":tangent x/(x + A), x=N | :tangent A*x*ln(x) + B, x=1",
            ":tangent x^2 + y^2 = [A*A+B*B], x=A, y=B | :tangent (x^2 + A)*e^(B*x), x=0",
        ],
    },
    Topic {
        name: "critical",
        levels: [
            ":critical x^2 - [2*A]*x + B | :critical B + [2*A]*x - x^2",
            ":critical x^3 - [3*A*A]*x | :critical x^3 + [3*A]*x^2 + B",
            ":critical x + [A*A]/x | :critical x^4 - [2*A*A]*x^2",
            ":critical x^N*e^(-A*x) | :critical x/(x^2 + [A*A])",
            ":critical x^N*(x - A)^2 | :critical x*sqrt(A - x) | :critical ln(x)/x^N",
        ],
    },
];

/// SplitMix64, spelled out because no library promises the same numbers in every version.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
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
    Exercise { problem, topic: Some(topic.name), number: 0 }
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

//! Practice problems. A seed always gives the same set, so a class can share one.

use super::{Cue, Lesson, Question};

#[derive(Debug)]
pub struct Topic {
    pub name: &'static str,
    /// Templates from easy to hard, as alternatives split by `;`. `A`, `B` and `C` are
    /// coefficients, `N` and `M` exponents, and `S` is `sin` or `cos`.
    levels: [&'static str; 5],
}

const MIXED: &str = "mixed";

pub static TOPICS: &[Topic] = &[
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
    Topic { name: MIXED, levels: [""; 5] },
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

fn question(topic: &'static Topic, level: usize, dice: &mut Dice) -> Question {
    let template = dice.take(&mut topic.levels[level].split("; ").collect());
    let (mut coefficients, mut exponents) = ((2..=9).collect(), (2..=5).collect());
    let mut fill = |letter| match letter {
        'A' | 'B' | 'C' => dice.take::<u8>(&mut coefficients).to_string(),
        'N' | 'M' => dice.take::<u8>(&mut exponents).to_string(),
        'S' => ["sin", "cos"][dice.below(2)].to_owned(),
        other => other.to_string(),
    };
    let expression: String = template.chars().map(&mut fill).collect();
    let var = if template.contains('y') && dice.below(2) == 0 { "y" } else { "x" };
    Question { problem: format!("{expression}, {var}"), topic: Some(topic.name) }
}

pub fn quiz(topic: &'static Topic, seed: u64) -> Lesson {
    let mut dice = Dice(seed);
    let mut questions = Vec::new();
    if topic.name == MIXED {
        let mut topics: Vec<&Topic> = TOPICS.iter().filter(|topic| topic.name != MIXED).collect();
        for level in [0, 1, 1, 2, 2, 3, 4] {
            questions.push(question(dice.take(&mut topics), level, &mut dice));
        }
    } else {
        questions.extend((0..topic.levels.len()).map(|level| question(topic, level, &mut dice)));
    }
    let name = topic.name;
    let title = Cue::Title(format!("Quiz: {name} (the same again with `:quiz {name}, {seed}`)"));
    Lesson { cues: [title].into_iter().chain(questions.into_iter().map(Cue::Ask)).collect() }
}

//! Seeded expressions over every function. Parts are reused, so that they cancel and combine.

use fastrand::Rng;

#[rustfmt::skip]
pub const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch",
    "asin", "acos", "atan", "acot", "asec", "acsc", "asinh", "acosh", "atanh", "acoth", "asech", "acsch",
    "ln", "log2", "log10", "exp", "sqrt", "cbrt", "abs", "sign", "erf", "sigmoid",
];
const COMMON: &[&str] = &["sin", "cos", "tan", "ln", "exp", "sqrt", "sqrt", "abs", "cbrt", "sign"];
const LEAVES: &[&str] = &["x", "x", "x", "x", "x", "y", "y", "1", "2", "3", "4", "0.5", "pi", "0"];
const EXPONENTS: &[&str] =
    &["2", "2", "2", "3", "4", "-1", "-2", "1/2", "-1/2", "3/2", "1/3", "2/3", "-1/3", "0"];

struct Maker {
    dice: Rng,
    made: Vec<String>,
}

impl Maker {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.dice.usize(..choices.len())]
    }

    fn part(&mut self, depth: u32) -> String {
        if depth == 0 || self.dice.u8(..10) == 0 {
            return self.pick(LEAVES).to_owned();
        }
        if let Some(earlier) = self.dice.choice(&self.made).filter(|_| self.dice.u8(..6) == 0) {
            return earlier.clone();
        }
        let u = self.part(depth - 1);
        let made = match self.dice.u8(..32) {
            0..=15 => {
                format!("({u}{}{})", self.pick(&["+", "-", "*", "*", "/"]), self.part(depth - 1))
            }
            16..=19 => format!("({u})^({})", self.pick(EXPONENTS)),
            20..=24 => format!("{}({u})", self.pick(COMMON)),
            25..=28 => format!("{}({u})", self.pick(FUNCTIONS)),
            29 => format!("(-{u})"),
            30 => format!("({u})^({})", self.part(1)),
            _ => format!("{}({u}, {})", self.pick(&["log", "atan2"]), self.part(1)),
        };
        self.made.push(made.clone());
        made
    }
}

pub fn expression(seed: u64) -> String {
    let mut maker = Maker { dice: Rng::with_seed(seed), made: Vec::new() };
    let depth = maker.dice.u32(2..=4);
    maker.part(depth)
}

//! Mangled lines must get an answer or an error: no panic, and no raw control character.

use fastrand::Rng;
use gradus::Session;

use crate::random::{FUNCTIONS, expression};
use crate::support::{cases, json};

/// `{}` is a formula. No shape writes a file.
#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "{}", "{}", "{}", "f = {}", "g(x) = {}", "h(x, y) = {}", "e = {}", "g({})", "f'", "g''({})", "d/dx {}",
    "diff({}, x, 2, y)", ":grad {}, x", ":diff {}, x, 3", ":simplify {}", ":expand {}", ":factor {}",
    ":tree {}, x", ":ast {}", ":steps {}", ":step :factor {}", ":steps", ":eval {}, x={}, y=2",
    ":hessian {}", ":jacobian {}, {}", ":taylor {}, x={}, 3", ":tangent {}, x=1", ":implicit {}={}, y, x",
    ":backprop {}, x=0.5, y=-1", ":step :backprop {}, x=2, y=0", ":plot {}", ":plot {}, x={}..{}", ":pretty {}",
    ":export latex, {}", ":export python, {}", ":export rust, {}", ":export dot, {}", ":check {}, {}, x",
    ":equal {}, {}", ":vars", ":vars {}", ":unset f g", ":undo", ":reset", ":rules {}", ":help {}",
    ":quiz chain, 3", "hint", "skip", "quit", ":set names letters", ":set display pretty",
    ":set simplify basic", ":set simplify none", ":set e variable", ":set trees on",
    ":limit {}, x=0", ":steps :limit {}, x=inf", r"\lim_{x\to 1^-} {}", ":definition {}, x", "cases({} if x < {}, {} otherwise)",
    "max({}, {})", ":solve {} = {}, x", ":steps :solve {} < 1, x", ":solve {} = 1, x + y = 2", ":domain {}", ":critical {}",
    ":study {}, x=-2..3", ":extrema {}, x=0..1", ":extrema {}, x^2 + y^2 = 1", ":newton {}, x=1", ":table {}, x=0..1",
    ":explore {}", ":export svg", ":export tikz", ":plot {} = y", ":plot ({}, {}), x=0..1", ":unknown g, y(x)", "g(2) = {}", ":rates {} = y, t, y' = 1, x = 2",
    ":inverse {}, y=1", ":parametric {}, {}, x, 2", ":directional {}, x=1, y=2, (3, 4)", ":work {}", "back", "show",
    ":check (:diff {}, x, 2), {} = {}", ":rule mine: {} = {}", ":apply mine, {}", ":apply factor, {}", ":quiz limits, 2",
    ":set steps every", ":set digits 40",
];

#[rustfmt::skip]
const SCRAPS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "|", "^", "^{", "**", "-", "+", "*", "/", ",", "=", "'", "_", ".", "..", "#",
    ":", "$", " ", "\t", "\\", "\\frac", "\\sqrt[", "\\left(", "\\right", "\\log_", "\\operatorname{", "\\(",
    "\\frac{d}{dx}", "d/dx", "d^2/dx^2", "diff(", "²", "⁻¹", "₁", "√", "π", "θ", "漢", "é", "−", "\u{a0}", "\u{301}",
    "\u{1b}[31m", "\0", "\u{202e}", "\u{fffd}", "e", "f", "g", "x", "0", "1e-3", "1e308", "999999999999", "0.",
    "<", "<=", "!=", " if ", " otherwise", " and ", "inf", "->", "→∞", "%e", "np.", ".^", "Sin[", "\\begin{cases}", "&", "\\\\",
    "\\partial", "\\mathrm {d}", "\\bigl ", "F_12(", "y''",
];

fn formula(dice: &mut Rng) -> String {
    let plain = expression(dice);
    match dice.u8(..8) {
        0 => {
            let latex = json(&format!(":export latex, {plain}"));
            latex["result"].as_str().map_or(plain, |latex| format!("${latex}$"))
        }
        1 => (0..dice.usize(1..8)).map(|_| dice.choice(SCRAPS).copied().unwrap()).collect(),
        2 => plain.replace('*', " ").replacen('x', ["f", "_", "e"][dice.usize(..3)], 1),
        _ => plain,
    }
}

fn line(dice: &mut Rng) -> String {
    let mut line = dice.choice(SHAPES).copied().unwrap().to_owned();
    for _ in 0..line.matches("{}").count() {
        line = line.replacen("{}", &formula(dice), 1);
    }
    for _ in 0..dice.usize(..6).saturating_sub(2) {
        let start = line.floor_char_boundary(dice.usize(..=line.len()));
        let end = line.floor_char_boundary(start + dice.usize(..3));
        let scraps = if dice.u8(..6) == 0 { FUNCTIONS } else { SCRAPS };
        line.replace_range(start..end, dice.choice(scraps).unwrap());
    }
    line
}

/// Names the line that was running if the program panics.
struct Running<'a>(u64, &'a str);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}, line {:?}", self.0, self.1);
        }
    }
}

#[test]
fn mangled_lines_get_an_answer_or_an_error() {
    for seed in cases(150) {
        let (mut dice, mut session) = (Rng::with_seed(seed), Session::new());
        for _ in 0..12 {
            let line = line(&mut dice);
            let _running = Running(seed, &line);
            let shown = if dice.bool() {
                let reply = session.run(&line);
                reply.text() + &reply.notes().concat() + reply.error().unwrap_or("")
            } else {
                let Some(object) = session.run_json(&line) else { continue };
                assert!(serde_json::from_str::<serde_json::Value>(&object).unwrap().is_object());
                object
            };
            assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
        }
    }
}

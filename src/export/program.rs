//! A Python or Rust function for a value and its gradient, with each shared part computed once.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Arena, Func, Id, Ids, NegativeBase, Node, Number, Outcome};
use crate::notation::{GREEK, Slot, needs_brackets};
use crate::rewrite::Engine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Python,
    Rust,
}

/// The keywords of both languages, and the names that generated code itself uses.
const TAKEN: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield \
    abstract become box const crate do dyn enum extern false final fn gen impl let loop macro match mod move \
    mut override priv pub ref self Self static struct super trait true type typeof unsafe unsized use virtual \
    where Some Ok Err math std f64 float";

const RUST_SIGN: &str =
    "fn sign(x: f64) -> f64 {\n    if x == 0.0 { 0.0 } else { x.signum() }\n}\n";
const PYTHON_SIGN: &str = "def sign(x):\n    return math.copysign(1.0, x) if x else 0.0\n\n";
const RUST_ERF: &str = "fn erf(x: f64) -> f64 {
    if x.abs() > 6.0 {
        return x.signum();
    }
    let (mut term, mut sum) = (x, x);
    for n in 1..200 {
        term *= 2.0 * x * x / f64::from(2 * n + 1);
        sum += term;
    }
    sum * (-x * x).exp() * std::f64::consts::FRAC_2_SQRT_PI
}
";

impl Language {
    fn native(self, func: Func) -> Option<&'static str> {
        match self {
            Language::Python => func.row().python,
            Language::Rust => func.row().rust,
        }
    }
}

/// Replaces the functions that the language lacks by their definitions.
fn lower(engine: &mut Engine, id: Id, language: Language, done: &mut FxHashMap<Id, Id>) -> Id {
    if let Some(&lowered) = done.get(&id) {
        return lowered;
    }
    let parts: Ids = engine
        .arena
        .parts(id)
        .into_iter()
        .map(|part| lower(engine, part, language, done))
        .collect();
    let lowered = match engine.arena.node(id) {
        Node::Pow(Id::E, _) => engine.arena.call(Func::Exp, parts[1]),
        Node::Call(func, _)
            if language.native(func).is_none()
                && let Some(definition) = func.row().definition =>
        {
            let defined = engine.instantiate(definition, &parts);
            lower(engine, defined, language, done)
        }
        _ => engine.arena.rebuild(id, &parts),
    };
    done.insert(id, lowered);
    lowered
}

/// An ASCII identifier for a user's name, unlike every one in `taken`.
fn identifier(name: &str, taken: &mut FxHashSet<String>) -> String {
    let spelled = |letter: char| match GREEK.iter().find(|(_, greek)| *greek == letter) {
        Some((spelled, _)) => (*spelled).to_owned(),
        None if letter.is_ascii() => letter.to_string(),
        None => format!("u{:x}", u32::from(letter)),
    };
    let mut identifier: String = name.chars().map(spelled).collect();
    while !taken.insert(identifier.clone()) {
        identifier.push('_');
    }
    identifier
}

/// `outputs` are the value, then the derivative by each of the variables.
pub fn program(
    engine: &mut Engine,
    language: Language,
    variables: &[Id],
    outputs: &[Id],
) -> Outcome<String> {
    /// A longer expression gets a line of its own, which keeps compilers' recursion shallow.
    const LONGEST_INLINE: usize = 400;
    let mut done = FxHashMap::default();
    let outputs: Vec<Id> =
        outputs.iter().map(|&output| lower(engine, output, language, &mut done)).collect();
    let order = engine.arena.post_order(&outputs);
    engine.arena.meter.spend(8 * order.len() as u64)?;
    let arena = &engine.arena;
    let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
    for &id in &order {
        // An odd root mentions its base twice.
        let is_odd_root = matches!(arena.node(id), Node::Pow(_, exponent) if arena.rational(exponent).is_some_and(|n| !n.is_integer() && !n.has_even_denominator()));
        for (place, &part) in arena.args(id).iter().enumerate() {
            *uses.entry(part).or_default() += 1 + usize::from(is_odd_root && place == 0);
        }
    }
    outputs.iter().for_each(|&output| *uses.entry(output).or_default() += 1);
    let mut taken: FxHashSet<String> = TAKEN.split_whitespace().map(str::to_owned).collect();
    let mut writer =
        Writer { arena, language, names: FxHashMap::default(), inline: FxHashMap::default() };
    writer.names =
        variables.iter().map(|&var| (var, identifier(arena.name(var), &mut taken))).collect();
    let mut lines = Vec::new();
    for &id in order.iter().filter(|&&id| arena.node(id) != Node::Var) {
        let code = writer.code(id);
        let is_trivial = arena.args(id).is_empty() || arena.rational(id).is_some();
        if !is_trivial && (uses[&id] > 1 || code.len() > LONGEST_INLINE) {
            let name = identifier(&format!("t{}", lines.len() + 1), &mut taken);
            lines.push(match language {
                Language::Python => format!("    {name} = {code}\n"),
                Language::Rust => format!("    let {name} = {code};\n"),
            });
            writer.names.insert(id, name);
        } else {
            writer.inline.insert(id, code);
        }
    }
    let uses_function = |func| {
        order.iter().any(|&id| matches!(arena.node(id), Node::Call(used, _) if used == func))
    };
    let helper =
        |func, code: &str| if uses_function(func) { format!("{code}\n") } else { String::new() };
    let results: Vec<String> =
        outputs.iter().map(|&output| writer.operand(output, Slot::Free)).collect();
    let (value, gradient, body) = (&results[0], results[1..].join(", "), lines.concat());
    let parameters = |suffix: &str| {
        variables
            .iter()
            .map(|var| format!("{}{suffix}", writer.names[var]))
            .collect::<Vec<_>>()
            .join(", ")
    };
    Ok(match language {
        Language::Python => format!(
            "import math\n\n\n{}def value_and_gradient({}):\n{body}    return {value}, [{gradient}]",
            helper(Func::Sign, PYTHON_SIGN),
            parameters(""),
        ),
        Language::Rust => format!(
            "{}{}#[allow(non_snake_case)]\npub fn value_and_gradient({}) -> (f64, [f64; {}]) {{\n{body}    ({value}, [{gradient}])\n}}",
            helper(Func::Sign, RUST_SIGN),
            helper(Func::Erf, RUST_ERF),
            parameters(": f64"),
            variables.len(),
        ),
    })
}

struct Writer<'a> {
    arena: &'a Arena,
    language: Language,
    names: FxHashMap<Id, String>,
    inline: FxHashMap<Id, String>,
}

impl Writer<'_> {
    fn operand(&self, id: Id, slot: Slot) -> String {
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        // Rust's powers are calls, so they never need brackets.
        let is_call =
            self.language == Language::Rust && matches!(self.arena.node(id), Node::Pow(..));
        match !is_call && needs_brackets(self.arena, id, slot, true) {
            true => format!("({})", self.inline[&id]),
            false => self.inline[&id].clone(),
        }
    }

    /// Always a float, so that no division is an integer division.
    fn number(&self, value: &Number) -> String {
        match (value.to_f64(), self.language) {
            (float, _) if float.is_finite() => format!("{float:?}"),
            (_, Language::Python) => "math.inf".to_owned(),
            (_, Language::Rust) => "f64::INFINITY".to_owned(),
        }
    }

    fn call(&self, python: &str, rust: &str, arguments: &[String]) -> String {
        match self.language {
            Language::Python => format!("math.{python}({})", arguments.join(", ")),
            Language::Rust => format!("f64::{rust}({})", arguments.join(", ")),
        }
    }

    fn code(&self, id: Id) -> String {
        let arena = self.arena;
        let list = |first: Slot, others: Slot, between: &str| {
            let slots = std::iter::once(first).chain(std::iter::repeat(others));
            arena
                .args(id)
                .iter()
                .zip(slots)
                .map(|(&part, slot)| self.operand(part, slot))
                .collect::<Vec<_>>()
                .join(between)
        };
        match (arena.node(id), self.language) {
            (Node::E, Language::Python) => "math.e".to_owned(),
            (Node::Pi, Language::Python) => "math.pi".to_owned(),
            (Node::E, Language::Rust) => "std::f64::consts::E".to_owned(),
            (Node::Pi, Language::Rust) => "std::f64::consts::PI".to_owned(),
            (Node::Sum, _) => list(Slot::FirstTerm, Slot::FirstTerm, " + ").replace(" + -", " - "),
            (Node::Product, _) => list(Slot::FirstFactor, Slot::Factor, " * "),
            (Node::Div(..), _) => list(Slot::FirstFactor, Slot::Factor, " / "),
            (Node::Neg(operand), _) => format!("-{}", self.operand(operand, Slot::Negated)),
            (Node::Pow(base, exponent), _) => self.power(base, exponent),
            (Node::Call(func, _), language) => match language.native(func) {
                Some(native) => self.call(native, native, &[list(Slot::Free, Slot::Free, ", ")]),
                None => format!("{}({})", func.name(), list(Slot::Free, Slot::Free, ", ")),
            },
            _ => self.number(arena.coefficient(id)),
        }
    }

    fn power(&self, base: Id, exponent: Id) -> String {
        let [plain_base, plain_exponent] =
            [base, exponent].map(|part| self.operand(part, Slot::Free));
        let rational = self.arena.rational(exponent);
        if let Some(whole) =
            rational.as_ref().and_then(Number::to_i64).and_then(|whole| i32::try_from(whole).ok())
        {
            return match self.language {
                Language::Python => format!("{}**{whole}", self.operand(base, Slot::Base)),
                Language::Rust => format!("f64::powi({plain_base}, {whole})"),
            };
        }
        let on_negative = rational.as_ref().map_or(NegativeBase::Undefined, NegativeBase::under);
        if on_negative == NegativeBase::Undefined {
            return self.call("pow", "powf", &[plain_base, plain_exponent]);
        }
        let size = self.call("fabs", "abs", std::slice::from_ref(&plain_base));
        let magnitude = self.call("pow", "powf", &[size, plain_exponent]);
        match on_negative {
            NegativeBase::KeepsSign => self.call("copysign", "copysign", &[magnitude, plain_base]),
            _ => magnitude,
        }
    }
}

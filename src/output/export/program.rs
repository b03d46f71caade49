//! A Python or Rust function for a value and its gradient, with each shared part computed once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::stable::{self, ERFC, EXPM1, LOG1P, Language};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Func, Id, Node, Outcome};
use crate::kernel::number::{NegativeBase, Number, Relation};
use crate::language::notation::{GREEK, Position, needs_brackets};

/// The keywords of both languages, and the names that generated code itself uses.
const TAKEN: &str = "\
    False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while \
    with yield abstract become box const crate do dyn enum extern false final fn gen impl let \
    loop macro match mod move mut override priv pub ref self Self static struct super trait \
    true type typeof unsafe unsized use virtual where Some Ok Err math std f64 float min max \
    sign erf erfc";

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

const RUST_ERFC: &str = "fn erfc(x: f64) -> f64 {
    if x < 2.0 {
        return 1.0 - erf(x);
    }
    let fraction = (1..200).rev().fold(x, |rest, n| x + f64::from(n) / 2.0 / rest);
    (-x * x).exp() / fraction * std::f64::consts::FRAC_2_SQRT_PI / 2.0
}
";

impl Language {
    pub(super) fn native(self, func: Func) -> Option<&'static str> {
        match self {
            Language::Python if matches!(func, Func::Min | Func::Max) => Some(func.name()),
            Language::Python => func.row().python,
            Language::Rust => func.row().rust,
        }
    }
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
    algebra: &mut Algebra,
    language: Language,
    variables: &[Id],
    outputs: &[Id],
) -> Outcome<String> {
    /// A longer expression gets a line of its own, which keeps compilers' recursion shallow.
    const LONGEST_INLINE: usize = 400;
    let outputs = stable::in_floats(algebra, language, outputs)?;
    let (arena, order) = (&algebra.arena, algebra.post_order(&outputs));
    arena.meter.spend(8 * order.len() as u64)?;
    // What only a branch needs may be worked out only once that branch is taken.
    let mut is_needed = FxHashSet::from_iter(outputs.iter().copied());
    for &id in order.iter().rev() {
        if arena.node(id) == Node::Cases {
            arena.meter.spend(100 * u64::from(arena.size(id)))?;
        } else if is_needed.contains(&id) {
            is_needed.extend(arena.args(id));
        }
    }
    let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
    for &id in &order {
        // An odd root mentions its base twice.
        let is_odd_root = match arena.node(id) {
            Node::Pow(_, exponent) => arena
                .rational(exponent)
                .is_some_and(|n| !n.is_integer() && !n.has_even_denominator()),
            _ => false,
        };
        for (place, &part) in arena.args(id).iter().enumerate() {
            *uses.entry(part).or_default() += 1 + usize::from(is_odd_root && place == 0);
        }
    }
    outputs.iter().for_each(|&output| *uses.entry(output).or_default() += 1);
    let mut taken: FxHashSet<String> = TAKEN.split_whitespace().map(str::to_owned).collect();
    let mut writer =
        Coder { arena, language, names: FxHashMap::default(), inline: FxHashMap::default() };
    writer.names =
        variables.iter().map(|&var| (var, identifier(arena.name(var), &mut taken))).collect();
    let mut lines = Vec::new();
    for &id in order.iter().filter(|&&id| arena.node(id) != Node::Var) {
        let code = writer.code(id);
        let is_trivial = arena.args(id).is_empty() || arena.rational(id).is_some();
        if !is_trivial && is_needed.contains(&id) && (uses[&id] > 1 || code.len() > LONGEST_INLINE)
        {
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
    let uses_erfc = order.iter().any(|&id| arena.unknown(id).is_some_and(|call| call.name == ERFC));
    let helper = |func, code: &str| {
        if uses_function(func) || (func == Func::Erf && uses_erfc) {
            format!("{code}\n")
        } else {
            String::new()
        }
    };
    let results: Vec<String> =
        outputs.iter().map(|&output| writer.operand(output, Position::Free)).collect();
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
            helper(
                Func::Erf,
                &if uses_erfc { format!("{RUST_ERF}\n{RUST_ERFC}") } else { RUST_ERF.to_owned() }
            ),
            parameters(": f64"),
            variables.len(),
        ),
    })
}

struct Coder<'a> {
    arena: &'a Arena,
    language: Language,
    names: FxHashMap<Id, String>,
    inline: FxHashMap<Id, String>,
}

impl Coder<'_> {
    fn operand(&self, id: Id, slot: Position) -> String {
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        // Rust's powers are calls, so they never need brackets.
        let is_call =
            self.language == Language::Rust && matches!(self.arena.node(id), Node::Pow(..));
        let is_choice = self.arena.node(id) == Node::Cases
            && (slot != Position::Free || self.language == Language::Python);
        match is_choice || (!is_call && needs_brackets(self.arena, id, slot, true)) {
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
        let list = |first: Position, others: Position, between: &str| {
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
            (Node::Sum, _) => {
                list(Position::FirstTerm, Position::FirstTerm, " + ").replace(" + -", " - ")
            }
            (Node::Product, _) => list(Position::FirstFactor, Position::Factor, " * "),
            (Node::Div(..), _) => list(Position::FirstFactor, Position::Factor, " / "),
            (Node::Neg(operand), _) => format!("-{}", self.operand(operand, Position::Negated)),
            (Node::Pow(base, exponent), _) => self.power(base, exponent),
            (Node::Call(func, _), language) => match language.native(func) {
                Some(native) if language != Language::Python || func.row().python.is_some() => {
                    self.call(native, native, &[list(Position::Free, Position::Free, ", ")])
                }
                _ => format!("{}({})", func.name(), list(Position::Free, Position::Free, ", ")),
            },
            (Node::Unknown, language) => match (
                arena.unknown(id).map_or("", |call| &call.name),
                [list(Position::Free, Position::Free, ", ")],
            ) {
                (EXPM1, argument) => self.call(EXPM1, "exp_m1", &argument),
                (LOG1P, argument) => self.call(LOG1P, "ln_1p", &argument),
                (name, argument) if language == Language::Python => {
                    self.call(name, name, &argument)
                }
                (name, [argument]) => format!("{name}({argument})"),
            },
            (Node::Cases, _) => self.cases(id),
            (Node::Compare(relation, ..), _) => list(
                Position::FirstTerm,
                Position::FirstTerm,
                &format!(" {} ", if relation == Relation::Equal { "==" } else { relation.ascii() }),
            ),
            (Node::All, Language::Python) => list(Position::Free, Position::Free, " and "),
            (Node::All, Language::Rust) => list(Position::Free, Position::Free, " && "),
            (Node::Number, _) => self.number(arena.coefficient(id)),
            (
                Node::Var
                | Node::Any
                | Node::Diff(..)
                | Node::At { .. }
                | Node::Limit { .. }
                | Node::Infinity
                | Node::Isolated,
                _,
            ) => self.nothing().to_owned(),
        }
    }

    fn nothing(&self) -> &'static str {
        if self.language == Language::Python { "math.nan" } else { "f64::NAN" }
    }

    fn cases(&self, id: Id) -> String {
        let mut branches = self.arena.branches(id);
        let last = branches
            .pop_if(|branch| branch.condition.is_none())
            .map_or(self.nothing().to_owned(), |branch| self.operand(branch.value, Position::Free));
        let each = branches.iter().filter_map(|branch| {
            let [value, condition] =
                [branch.value, branch.condition?].map(|part| self.operand(part, Position::Free));
            Some(match self.language {
                Language::Python => format!("{value} if {condition} else "),
                Language::Rust => format!("if {condition} {{ {value} }} else "),
            })
        });
        each.collect::<String>()
            + &if self.language == Language::Rust { format!("{{ {last} }}") } else { last }
    }

    fn power(&self, base: Id, exponent: Id) -> String {
        let [plain_base, plain_exponent] =
            [base, exponent].map(|part| self.operand(part, Position::Free));
        let rational = self.arena.rational(exponent);
        if let Some(whole) =
            rational.as_ref().and_then(Number::to_i64).and_then(|whole| i32::try_from(whole).ok())
        {
            return match self.language {
                Language::Python => format!("{}**{whole}", self.operand(base, Position::Base)),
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

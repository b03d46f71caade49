//! One node as code.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::language::Language;
use crate::algebra::eval::bounds_over;
use crate::kernel::expr::{Arena, Func, Id, Node};
use crate::kernel::number::{Interval, NegativeBase, Number, Relation};
use crate::language::notation::{Position, needs_brackets};

pub struct Coder<'a> {
    pub arena: &'a Arena,
    pub language: Language,
    pub names: FxHashMap<Id, String>,
    pub inline: FxHashMap<Id, String>,
    /// The parts of the value, as against those that only a slope has.
    pub in_value: FxHashSet<Id>,
    /// The functions that have been called.
    pub called: RefCell<FxHashSet<String>>,
}

impl Coder<'_> {
    pub fn operand(&self, id: Id, position: Position) -> String {
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        let has_brackets = match self.arena.node(id) {
            Node::Pow(..) => {
                self.inline[&id].contains(" * ")
                    && !self.inline[&id].ends_with(')')
                    && matches!(position, Position::Factor | Position::Base)
            }
            Node::Cases if self.language != Language::NumPy => {
                position != Position::Free || self.language == Language::Python
            }
            // NumPy's `&` binds more tightly than a comparison.
            Node::Compare(..) => self.language == Language::NumPy && position != Position::Free,
            Node::All | Node::Any => position != Position::Free,
            _ => needs_brackets(self.arena, id, position, true),
        };
        if has_brackets { format!("({})", self.inline[&id]) } else { self.inline[&id].clone() }
    }

    /// Always a float, so that no division is an integer division.
    fn number(&self, value: &Number) -> String {
        let float = value.to_f64();
        if float.is_finite() {
            format!("{float:?}")
        } else {
            self.language.constant("inf", "f64::INFINITY")
        }
    }

    fn call(&self, name: &str, arguments: &[String]) -> String {
        self.called.borrow_mut().insert(name.to_owned());
        format!("{}({})", self.language.spelled(name), arguments.join(", "))
    }

    pub fn code(&self, id: Id) -> String {
        let (arena, language) = (self.arena, self.language);
        let parts = |first: Position, others: Position| -> Vec<String> {
            let positions = std::iter::once(first).chain(std::iter::repeat(others));
            arena
                .args(id)
                .iter()
                .zip(positions)
                .map(|(&part, position)| self.operand(part, position))
                .collect()
        };
        let arguments = || parts(Position::Free, Position::Free);
        let joined = |words: [&str; 3]| {
            parts(Position::Factor, Position::Factor).join(words[language as usize])
        };
        match arena.node(id) {
            Node::E => language.constant("e", "std::f64::consts::E"),
            Node::Pi => language.constant("pi", "std::f64::consts::PI"),
            Node::Number => self.number(arena.coefficient(id)),
            Node::Sum => {
                parts(Position::FirstTerm, Position::FirstTerm).join(" + ").replace(" + -", " - ")
            }
            Node::Product => parts(Position::FirstFactor, Position::Factor).join(" * "),
            // A slope that is missing must not take the value with it by raising an error.
            Node::Div(_, bottom) if self.may_raise(id, bottom) => self.call("divide", &arguments()),
            Node::Call(Func::Ln, operand) if self.may_raise(id, operand) => {
                self.call("lenient_log", &arguments())
            }
            Node::Call(Func::Sqrt, operand) if self.may_raise(id, operand) => {
                self.call("lenient_sqrt", &arguments())
            }
            Node::Div(..) => parts(Position::FirstFactor, Position::Factor).join(" / "),
            Node::Neg(operand) => format!("-{}", self.operand(operand, Position::Negated)),
            Node::Pow(base, exponent) => self.power(base, exponent),
            // Adding 0 turns -0 into 0, which has the angle pi and not -pi.
            Node::Call(Func::Atan2, height) if !arena.is_constant(height) => {
                self.call("atan2", &[format!("{} + 0.0", arguments()[0]), arguments().remove(1)])
            }
            Node::Call(func, _) => {
                self.call(language.native(func).unwrap_or_default(), &arguments())
            }
            Node::Unknown => {
                self.call(arena.unknown(id).map_or("", |call| &call.name), &arguments())
            }
            Node::Cases => self.cases(id),
            Node::Compare(Relation::Equal, ..) => {
                parts(Position::FirstTerm, Position::FirstTerm).join(" == ")
            }
            Node::Compare(relation, ..) => parts(Position::FirstTerm, Position::FirstTerm)
                .join(&format!(" {} ", relation.ascii())),
            Node::All => joined([" and ", " & ", " && "]),
            Node::Any => joined([" or ", " | ", " || "]),
            Node::Var
            | Node::Diff(..)
            | Node::At { .. }
            | Node::Limit { .. }
            | Node::Infinity
            | Node::Isolated => self.nothing(),
        }
    }

    fn may_raise(&self, id: Id, operand: Id) -> bool {
        let is_safe = || {
            bounds_over(self.arena, operand, |_| Interval::ALL)
                .is_some_and(|rough| rough.values.low > 0.0)
        };
        self.language == Language::Python && !self.in_value.contains(&id) && !is_safe()
    }

    fn nothing(&self) -> String {
        self.language.constant("nan", "f64::NAN")
    }

    fn cases(&self, id: Id) -> String {
        let mut branches = self.arena.branches(id);
        let last = branches
            .pop_if(|branch| branch.condition.is_none())
            .map_or(self.nothing(), |branch| self.operand(branch.value, Position::Free));
        let last = if self.language == Language::Rust { format!("{{ {last} }}") } else { last };
        branches.iter().rev().fold(last, |rest, branch| {
            let [value, condition] = [branch.value, branch.condition.unwrap_or(Id::ONE)]
                .map(|part| self.operand(part, Position::Free));
            match self.language {
                Language::Python => format!("{value} if {condition} else {rest}"),
                Language::NumPy => format!("np.where({condition}, {value}, {rest})"),
                Language::Rust => format!("if {condition} {{ {value} }} else {rest}"),
            }
        })
    }

    fn power(&self, base: Id, exponent: Id) -> String {
        let [plain_base, plain_exponent] =
            [base, exponent].map(|part| self.operand(part, Position::Free));
        let rational = self.arena.rational(exponent);
        let whole =
            rational.as_ref().and_then(Number::to_i64).and_then(|whole| i32::try_from(whole).ok());
        match (whole, rational.as_ref().map_or(NegativeBase::Undefined, NegativeBase::under)) {
            (Some(2), _) if self.names.contains_key(&base) => {
                format!("{plain_base} * {plain_base}")
            }
            (Some(whole), _) if self.language == Language::Rust => {
                format!("f64::powi({plain_base}, {whole})")
            }
            (Some(_), _) | (_, NegativeBase::Undefined) => {
                self.call("power", &[plain_base, plain_exponent])
            }
            (_, on_negative) => {
                let size = self.call(
                    "power",
                    &[self.call("abs", std::slice::from_ref(&plain_base)), plain_exponent],
                );
                if on_negative == NegativeBase::KeepsSign {
                    self.call("copysign", &[size, plain_base])
                } else {
                    size
                }
            }
        }
    }
}

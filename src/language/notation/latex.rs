//! LaTeX that compiles with `amsmath` and that the LaTeX reader takes back.

use super::infix::{Position, rough_digits};
use super::{Style, continues_chain, derivative_run, is_bare, marked_name, needs_brackets, plain};
use crate::kernel::expr::{Arena, Family, Func, Id, Node, Side};
use crate::kernel::number::Relation;

/// LaTeX's Greek letters, apart from `\pi`.
#[rustfmt::skip]
pub const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ϵ'),
    ("varepsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("rho", 'ρ'), ("varrho", 'ϱ'), ("sigma", 'σ'), ("varsigma", 'ς'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("phi", 'ϕ'), ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("hbar", 'ℏ'), ("ell", 'ℓ'),
];

pub fn latex(arena: &Arena, id: Id, style: Style) -> String {
    let mut writer = Writer { arena, style, text: String::new() };
    writer.node(id);
    writer.text
}

/// A name in one piece. A letter that LaTeX has no command for is written by its code point.
pub(super) fn escaped(name: &str) -> String {
    let escape = |letter: char| match GREEK.iter().find(|(_, greek)| *greek == letter) {
        Some((command, _)) => format!("{{\\{command}}}"),
        None if letter == '_' => "\\_".to_owned(),
        None if letter.is_ascii_alphanumeric() => letter.to_string(),
        None => format!("U{:04X}", u32::from(letter)),
    };
    name.chars().map(escape).collect()
}

pub fn latex_name(name: &str) -> String {
    let (stem, subscript) = match name.split_once('_') {
        Some((stem, subscript)) if !subscript.is_empty() => (stem, Some(subscript)),
        _ => (name, None),
    };
    let greek =
        GREEK.iter().find(|(command, letter)| stem == *command || stem.chars().eq([*letter]));
    let stem = match greek {
        Some((command, _)) => format!("\\{command}"),
        _ if stem.len() == 1 => stem.to_owned(),
        _ => format!("\\mathit{{{}}}", escaped(stem)),
    };
    match subscript {
        Some(subscript) => format!("{stem}_{{{}}}", escaped(subscript)),
        None => stem,
    }
}

struct Writer<'a> {
    arena: &'a Arena,
    style: Style<'a>,
    text: String,
}

impl Writer<'_> {
    fn around(&mut self, open: &str, id: Id, close: &str) {
        self.text.push_str(open);
        self.node(id);
        self.text.push_str(close);
    }

    fn bracketed(&mut self, id: Id) {
        self.around("\\left(", id, "\\right)");
    }

    fn child(&mut self, id: Id, slot: Position) {
        let is_clear = slot == Position::Factor && matches!(self.arena.node(id), Node::Div(..));
        if !is_clear && needs_brackets(self.arena, id, slot, self.style.exp_as_call) {
            self.bracketed(id);
        } else {
            self.node(id);
        }
    }

    fn node(&mut self, id: Id) {
        let arena = self.arena;
        match arena.node(id) {
            Node::Number => self.text += &plain(arena, id, Default::default()),
            Node::Var => self.name(arena.name(id)),
            Node::E if self.style.exp_as_call => self.text += "\\exp\\left(1\\right)",
            Node::E => self.text += "e",
            Node::Pi => self.text += "\\pi",
            Node::Sum => self.sum(arena.args(id)),
            Node::Product => self.product(arena.args(id)),
            Node::Neg(operand) => {
                self.text += "-";
                self.child(operand, Position::Negated);
            }
            Node::Div(top, bottom) => {
                self.around("\\frac{", top, "}");
                self.around("{", bottom, "}");
            }
            Node::Pow(Id::E, exponent) => self.call(Func::Exp, &[exponent]),
            Node::Pow(base, exponent)
                if let Node::Call(func, angle) = arena.node(base)
                    && matches!(func.row().family, Family::Circular | Family::Hyperbolic)
                    && arena.is_integer(exponent) =>
            {
                self.function_name(func);
                self.around("^{", exponent, "}");
                self.bracketed(angle);
            }
            Node::Pow(base, exponent) => {
                self.child(base, Position::Base);
                self.around("^{", exponent, "}");
            }
            Node::Call(func, _) => self.call(func, arena.args(id)),
            Node::Diff(body, var) => {
                let (body, order) = derivative_run(arena, body, var);
                let power = if order > 1 { format!("^{{{order}}}") } else { String::new() };
                let name = latex_name(arena.name(var));
                let d = if self.style.partial { "\\partial " } else { "d" };
                if self.style.leibniz && arena.node(body) == Node::Var && order == 1 {
                    return self.text +=
                        &format!("\\frac{{{d}{}}}{{{d}{name}}}", latex_name(arena.name(body)));
                }
                self.text += &format!("\\frac{{{d}{power}}}{{{d}{name}{power}}}");
                self.around("\\left[", body, "\\right]");
            }
            Node::At { body, var, value } => {
                self.around("\\left.", body, "\\right|");
                self.around("_{", var, "=");
                self.around("", value, "}");
            }
            Node::Unknown if let Some(operand) = arena.as_plus_minus(id) => {
                self.text += "\\pm ";
                self.child(operand, Position::Negated);
            }
            Node::Unknown => {
                let name = marked_name(arena, id);
                let stem = name.trim_end_matches('\'');
                self.name(stem);
                self.text += &name[stem.len()..];
                if !is_bare(arena, id) {
                    self.arguments(arena.args(id));
                }
            }
            Node::Cases => self.cases(id),
            Node::Compare(_, left, _) => {
                self.node(left);
                self.comparison_end(id);
            }
            Node::All => self.statements(id, " \\text{ and } "),
            Node::Any => self.statements(id, " \\text{ or } "),
            Node::Limit { body, var, point, side } => {
                self.around("\\lim_{", var, " \\to ");
                let end = match side {
                    Side::Left => "^{-}} ",
                    Side::Right => "^{+}} ",
                    Side::Both => "} ",
                };
                self.around("", point, end);
                self.child(body, Position::FirstFactor);
            }
            Node::Isolated => self.text += &rough_digits(self.arena, id),
            Node::Infinity => self.text += "\\infty",
        }
    }

    /// `θ` beside a variable `theta` is set as a word, so that the two stay apart.
    fn name(&mut self, name: &str) {
        let has_twin = |(command, letter): &(&str, char)| {
            name.chars().eq([*letter]) && self.arena.find_variable(command).is_some()
        };
        self.text += &match GREEK.iter().any(has_twin) {
            true => format!("\\mathit{{{}}}", escaped(name)),
            false => latex_name(name),
        };
    }

    fn arguments(&mut self, arguments: &[Id]) {
        for (place, &argument) in arguments.iter().enumerate() {
            self.around(if place == 0 { "\\left(" } else { ", " }, argument, "");
        }
        self.text += "\\right)";
    }

    /// A comparison from its relation on.
    fn comparison_end(&mut self, id: Id) {
        let Node::Compare(relation, _, right) = self.arena.node(id) else { return };
        let sign = match relation {
            Relation::NotEqual => "\\ne",
            Relation::AtMost => "\\le",
            Relation::AtLeast => "\\ge",
            Relation::Equal | Relation::Below | Relation::Above => relation.ascii(),
        };
        self.around(&format!(" {sign} "), right, "");
    }

    fn statements(&mut self, id: Id, word: &str) {
        let parts = self.arena.args(id);
        self.node(parts[0]);
        for pair in parts.windows(2) {
            match self.arena.node(id) == Node::All && continues_chain(self.arena, pair[0], pair[1])
            {
                true => self.comparison_end(pair[1]),
                false => self.around(word, pair[1], ""),
            }
        }
    }

    fn cases(&mut self, id: Id) {
        for (place, branch) in self.arena.branches(id).into_iter().enumerate() {
            self.around(if place == 0 { "\\begin{cases} " } else { " \\\\ " }, branch.value, " & ");
            match branch.condition {
                Some(condition) => self.around("\\text{if } ", condition, ""),
                None => self.text += "\\text{otherwise}",
            }
        }
        self.text += " \\end{cases}";
    }

    fn sum(&mut self, terms: &[Id]) {
        self.child(terms[0], Position::first_of(self.arena, terms));
        for &term in &terms[1..] {
            let (sign, operand) = match self.arena.node(term) {
                Node::Neg(operand) => (" - ", operand),
                _ if let Some(operand) = self.arena.as_plus_minus(term) => (" \\pm ", operand),
                _ => (" + ", term),
            };
            self.text += sign;
            self.child(operand, Position::Added);
        }
    }

    fn product(&mut self, factors: &[Id]) {
        self.child(factors[0], Position::FirstFactor);
        for pair in factors.windows(2) {
            let (base, _) = self.arena.as_power(pair[1]);
            // Side by side, these would look like one number, a mixed number or a call.
            let needs_dot = match self.arena.node(base) {
                Node::Number | Node::Div(..) => true,
                Node::Sum | Node::Neg(_) | Node::Product => {
                    self.arena.node(pair[0]) == Node::Var || is_bare(self.arena, pair[0])
                }
                _ => false,
            };
            self.text += if needs_dot { " \\cdot " } else { " " };
            self.child(pair[1], Position::Factor);
        }
    }

    fn function_name(&mut self, func: Func) {
        self.text += &match func.row().latex {
            Some(command) => format!("\\{command}"),
            // GitHub refuses `\operatorname`.
            None => format!("\\mathrm{{{}}}", func.name()),
        };
    }

    fn call(&mut self, func: Func, arguments: &[Id]) {
        match (func, arguments) {
            (Func::Exp, &[exponent]) if !self.style.exp_as_call => {
                self.around("e^{", exponent, "}")
            }
            (Func::Sqrt, &[radicand]) => self.around("\\sqrt{", radicand, "}"),
            (Func::Cbrt, &[radicand]) => self.around("\\sqrt[3]{", radicand, "}"),
            (Func::Abs, &[operand]) => self.around("\\left|", operand, "\\right|"),
            (Func::Floor, &[operand]) => {
                self.around("\\left\\lfloor ", operand, "\\right\\rfloor ")
            }
            (Func::Ceil, &[operand]) => self.around("\\left\\lceil ", operand, "\\right\\rceil "),
            (Func::Factorial, &[operand]) if self.arena.size(operand) == 1 => {
                self.around("", operand, "!")
            }
            (Func::Factorial, &[operand]) => self.around("\\left(", operand, "\\right)!"),
            (Func::Log, &[base, operand]) => {
                self.around("\\log_{", base, "}");
                self.bracketed(operand);
            }
            _ => {
                self.function_name(func);
                self.arguments(arguments);
            }
        }
    }
}

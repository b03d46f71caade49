//! One line at work: reading its arguments, recording its steps, and wording its failures.

use std::collections::VecDeque;
use std::rc::Rc;

use super::euler::{Use, has_variable_e};
use super::state::Visible;
use super::{Answer, Past, State};
use crate::calculus::{resolve, simplify};
use crate::expr::{Fault, Features, Id, Ids, Limit, Node, Stored, Undefined, limits};
use crate::notation::{Style, clipped, printed_length};
use crate::rewrite::{Derivation, Engine, Goal};
use crate::syntax::{self, Binding, Diagnostic, Piece, Reading, excerpt, is_reserved};

#[derive(Debug)]
pub enum Failure {
    Typed(Diagnostic),
    Stopped(Fault),
}

impl From<Diagnostic> for Failure {
    fn from(problem: Diagnostic) -> Failure {
        Failure::Typed(problem)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Stopped(fault)
    }
}

pub type Done<T = Answer> = Result<T, Failure>;

pub fn fail<T>(message: impl Into<String>) -> Done<T> {
    Err(Diagnostic::new(message).into())
}

pub fn fail_at<T>(piece: Piece, message: impl Into<String>) -> Done<T> {
    Err(Diagnostic::at(piece.span(), message).into())
}

pub struct Job<'a> {
    pub engine: &'a mut Engine,
    pub state: State,
    pub history: &'a VecDeque<Past>,
    pub screen_rows: Option<usize>,
    pub reading: Reading,
    /// Each formula as it was read.
    pub read: Ids,
    /// The steps so far, if they were asked for.
    pub derivations: Option<Vec<Derivation>>,
    pub has_steps: bool,
    pub e_is_variable: bool,
    /// The running command's usage.
    pub usage: &'static str,
}

impl<'a> Job<'a> {
    pub fn new(
        engine: &'a mut Engine,
        state: State,
        history: &'a VecDeque<Past>,
        screen_rows: Option<usize>,
    ) -> Job<'a> {
        Job {
            engine,
            state,
            history,
            screen_rows,
            reading: Reading::default(),
            read: Ids::new(),
            derivations: None,
            has_steps: false,
            e_is_variable: false,
            usage: "",
        }
    }

    pub fn misuse<T>(&self, problem: &str) -> Done<T> {
        fail(format!("{problem}; usage: {}", self.usage))
    }

    pub fn misuse_at<T>(&self, piece: Piece, problem: &str) -> Done<T> {
        fail_at(piece, format!("{problem}; usage: {}", self.usage))
    }

    /// The start of an expression, for a message.
    pub fn quote(&self, id: Id) -> String {
        clipped(&self.engine.arena, id, self.style(), 60)
    }

    pub fn style(&self) -> Style<'static> {
        Style { exp_as_call: self.e_is_variable, ..Style::default() }
    }

    /// Reads a formula, with `e` not yet settled.
    pub fn formula(&mut self, piece: Piece, parameters: &[String]) -> Done<Id> {
        let scope = Visible { state: &self.state, parameters };
        let id = syntax::read(&mut self.engine.arena, piece, &scope, &mut self.reading)?;
        self.read.push(id);
        if std::mem::take(&mut self.reading.has_spaced_product)
            && self.usage.contains(',')
            && !self.usage.ends_with(", EXPR")
        {
            let typed = excerpt(piece.text);
            self.reading.note(format!(
                "`{typed}` is read as one product; put a comma between separate arguments"
            ));
        }
        for name in std::mem::take(&mut self.reading.constants) {
            let name = self.engine.arena.name(name);
            let is_usual_variable = ["x", "y", "z", "t", "e"].contains(&name);
            if name != "_"
                && (is_usual_variable
                    || (self.engine.arena.is_constant(id) && self.engine.arena.size(id) > 1))
            {
                self.note_defined(&excerpt(name));
            }
        }
        Ok(id)
    }

    fn note_defined(&mut self, name: &str) {
        self.reading.note(format!(
            "`{name}` is defined, so it is not a variable here; `:unset {name}` makes it one again"
        ));
    }

    /// A command's first argument, which is `_` if left out.
    pub fn subject(&mut self, piece: Option<Piece>) -> Done<Id> {
        match piece {
            Some(piece) => self.formula(piece, &[]),
            None if self.state.last.is_none() => {
                self.misuse("there is no last answer to use, so give an expression")
            }
            None => self.formula(Piece::whole("_"), &[]),
        }
    }

    /// Settles `e` and takes the derivatives that a formula asks for.
    pub fn prepared(&mut self, id: Id, purpose: Use, named: &[Id]) -> Done<Id> {
        let id = self.settle_e(id, purpose, named);
        let id = self.resolved(id)?;
        self.engine.adopt(id)?;
        Ok(id)
    }

    /// Takes the pending derivatives, and remembers where they exist.
    pub fn resolved(&mut self, id: Id) -> Done<Id> {
        if !self.engine.arena.has(id, Features::PENDING) {
            return Ok(id);
        }
        self.reading.guards.push(id);
        Ok(resolve(self.engine, id, self.state.settings.simplify, None)?)
    }

    /// The only argument of a command, as it was read.
    pub fn only_subject(&mut self, arguments: &[Piece]) -> Done<Id> {
        if let Some(&extra) = arguments.get(1) {
            return self.misuse_at(extra, "too many arguments");
        }
        self.subject(arguments.first().copied())
    }

    /// The only argument of a command, ready to use.
    pub fn only_expression(&mut self, arguments: &[Piece]) -> Done<Id> {
        let id = self.only_subject(arguments)?;
        self.prepared(id, Use::Unlisted, &[])
    }

    /// An expression ready to use, and the variable to differentiate it by.
    pub fn problem(&mut self, expression: Option<Piece>, var: Option<Piece>) -> Done<(Id, Id)> {
        let id = self.subject(expression)?;
        let named = var.map(|piece| self.variable(piece)).transpose()?;
        let source = self.prepared(id, Use::Unlisted, named.as_slice())?;
        Ok((source, self.variable_of(source, named)?))
    }

    pub fn variable(&mut self, piece: Piece) -> Done<Id> {
        match piece.name() {
            Some(name) if !is_reserved(&name) => Ok(self.engine.arena.variable(&name)),
            _ => self.misuse_at(piece, "expected a variable"),
        }
    }

    pub fn variables(&mut self, pieces: &[Piece]) -> Done<Ids> {
        pieces.iter().map(|&piece| self.variable(piece)).collect()
    }

    /// Notes each named variable that is not in the expression.
    pub fn note_absent(&mut self, id: Id, named: &[Id]) {
        for &var in named.iter().take(8) {
            let name = excerpt(self.engine.arena.name(var));
            if self.engine.arena.contains(id, var) {
                continue;
            } else if self.state.definitions.contains_key(&name) {
                self.note_defined(&name);
            } else {
                self.reading.note(format!("`{name}` does not occur in the expression"));
            }
        }
    }

    /// The variable that was named, or else the only one there is.
    pub fn variable_of(&mut self, id: Id, named: Option<Id>) -> Done<Id> {
        if let Some(var) = named {
            self.note_absent(id, &[var]);
            return Ok(var);
        }
        match self.engine.arena.variables(id).as_slice() {
            [] => Ok(self.engine.arena.variable("x")),
            &[only] => Ok(only),
            several => {
                let names: Vec<_> = several.iter().take(6).map(|&var| self.quote(var)).collect();
                self.misuse(&format!(
                    "there are several variables ({}), so name one",
                    names.join(", ")
                ))
            }
        }
    }

    /// An argument such as `x=pi/4`.
    pub fn assignment<'p>(&mut self, piece: Piece<'p>) -> Done<(Id, Piece<'p>)> {
        match piece.split_once("=") {
            Some((name, value)) => Ok((self.variable(name)?, value)),
            None => self.misuse_at(piece, "expected a variable and its value, such as `x=2`"),
        }
    }

    /// A derivative's order or a polynomial's degree.
    pub fn order(&self, piece: Piece) -> Done<usize> {
        if piece.text.is_empty() || !piece.text.bytes().all(|byte| byte.is_ascii_digit()) {
            let is_power = piece.text.starts_with(|c: char| c.is_ascii_digit())
                && piece.text.contains(['^', 'e']);
            let limit = if is_power { " within the limit of 1,000, in digits" } else { "" };
            return self.misuse_at(piece, &format!("expected a whole number{limit}"));
        }
        match piece.text.parse() {
            Ok(order) if order <= limits::ORDER => Ok(order),
            _ => fail_at(piece, Limit::Order.to_string()),
        }
    }

    /// Rewrites an expression, taking its derivatives first, and records the steps if asked to.
    pub fn rewritten(&mut self, id: Id, goal: Goal) -> Done<Id> {
        self.has_steps = true;
        let by = if let Node::Diff(_, var) = self.engine.arena.node(id) { Some(var) } else { None };
        let mut derivation = self.derivations.is_some().then(|| Derivation::new(id, by));
        if derivation.is_some() {
            // Each derivation prints the whole expression, however few of its terms matter.
            let printing = 4 * u64::from(self.engine.arena.size(id));
            self.engine.arena.meter.spend(printing)?;
        }
        let result = simplify(self.engine, id, goal, derivation.as_mut())?;
        self.derivations.iter_mut().for_each(|derivations| derivations.extend(derivation.take()));
        if self.engine.arena.has(id, Features::PENDING) {
            self.reading.guards.push(id);
        }
        Ok(result)
    }

    pub fn binding(&self, body: Id, parameters: Vec<String>, guards: &[Id]) -> Binding {
        let arena = &self.engine.arena;
        Binding {
            parameters,
            body: Stored::capture(arena, body),
            pins_e: self.e_is_variable && has_variable_e(arena, body),
            guards: guards.iter().map(|&guard| Stored::capture(arena, guard)).collect(),
        }
    }

    /// Checks that an answer can be printed, and makes it `_`.
    pub fn printable(&mut self, answer: Answer) -> Done {
        const MOST_GUARDS: usize = 8;
        let arena = &self.engine.arena;
        let (mut longest, mut total) = (0, 0usize);
        answer.printed(&mut |id| {
            let bound = (arena.size(id) as usize).saturating_mul(arena.longest_leaf() + 8);
            let length =
                if bound < 1 << 16 { arena.size(id) as usize } else { printed_length(arena, id) };
            (longest, total) = (longest.max(length), total.saturating_add(length));
        });
        if longest > limits::PRINTED_BYTES || total > 8 * limits::PRINTED_BYTES {
            return Err(Fault::from(Limit::Printed).into());
        }
        let mut inner = &answer;
        if let Answer::Explained { answer, .. } = inner {
            inner = answer;
        }
        let last = match inner {
            Answer::Gradient { partials, .. } if partials.len() == 1 => Some(partials[0]),
            Answer::Value(id) | Answer::Pretty(id) | Answer::Evaluated { result: id, .. } => {
                Some(*id)
            }
            Answer::Gradient { .. } | Answer::Matrix(_) => None,
            _ => return Ok(answer),
        };
        // The guards of the lowest orders are the ones that matter.
        self.reading.guards.truncate(MOST_GUARDS);
        self.state.last =
            last.map(|id| Rc::new(self.binding(id, Vec::new(), &self.reading.guards)));
        Ok(answer)
    }

    pub fn diagnostic(&mut self, failure: Failure) -> Diagnostic {
        Diagnostic::new(match failure {
            Failure::Typed(problem) => return problem,
            Failure::Stopped(Fault::Cancelled) => "cancelled".to_owned(),
            Failure::Stopped(Fault::Limit(limit)) => limit.to_string(),
            Failure::Stopped(Fault::OutOfBudget) => Limit::Work.to_string(),
            Failure::Stopped(Fault::Undefined { part, why }) => {
                let part = part
                    .map_or("a part of this".to_owned(), |part| format!("`{}`", self.quote(part)));
                let why = match why {
                    Undefined::DivisionByZero => "division by zero".to_owned(),
                    Undefined::EvenRootOfNegative => {
                        "an even root of a negative number is not real".to_owned()
                    }
                    Undefined::IrrationalPowerOfNegative => {
                        "an irrational power of a negative number is not real".to_owned()
                    }
                    Undefined::OutsideDomain(func) => {
                        format!("{} needs {}", func.name(), func.row().needs)
                    }
                };
                format!("{part} is undefined: {why}")
            }
        })
    }
}

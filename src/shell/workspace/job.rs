//! One line at work: reading its formulas, keeping its answer, and wording its failures.

use std::collections::VecDeque;
use std::rc::Rc;

use super::euler::{self, Use, has_variable_e};
use super::settings::Euler;
use super::state::Visible;
use super::{Past, State};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Subject};
use crate::kernel::expr::{Fault, Features, Id, Ids, Limit, Stored, Undefined};
use crate::kernel::work::{Stop, limits};
use crate::language::notation::{Prose, Style, clipped, printed_length};
use crate::language::syntax::{self, Binding, Diagnostic, Expect, Piece, Reading, excerpt};
use crate::language::trouble::Trouble;
use crate::output::answer::Answer;
use crate::questions::{Desk, ONLY_THE_FORMULA, guards, is_regular, resolve, rewrite};
use crate::real::spot::Assignment;
use crate::tutor::Task;

#[derive(Debug)]
pub enum Failure {
    Typed(Diagnostic),
    Met(Trouble),
}

impl From<Diagnostic> for Failure {
    fn from(problem: Diagnostic) -> Failure {
        Failure::Typed(problem)
    }
}

impl From<Trouble> for Failure {
    fn from(trouble: Trouble) -> Failure {
        Failure::Met(trouble)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Met(fault.into())
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Met(stop.into())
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
    pub desk: Desk<'a>,
    pub state: State,
    pub history: &'a VecDeque<Past>,
    pub screen_rows: Option<usize>,
    pub reading: Reading,
    /// Each formula as it was read.
    pub read: Ids,
    pub has_steps: bool,
    pub e_is_variable: bool,
    /// The running command's usage.
    pub usage: &'static str,
    /// The line is being put as a problem, and this is what it has asked so far.
    pub posed: Option<Option<Task>>,
}

impl<'a> Job<'a> {
    pub fn new(
        algebra: &'a mut Algebra,
        state: State,
        history: &'a VecDeque<Past>,
        screen_rows: Option<usize>,
    ) -> Job<'a> {
        let desk = Desk {
            algebra,
            context: Context::default(),
            level: state.settings.simplify,
            digits: 0,
            givens: Vec::new(),
            steps: None,
            notes: Vec::new(),
        };
        let (reading, read) = Default::default();
        let mut job = Job {
            desk,
            state,
            history,
            screen_rows,
            reading,
            read,
            has_steps: false,
            e_is_variable: false,
            usage: "",
            posed: None,
        };
        job.refresh();
        job
    }

    /// Brings the desk into line with the state.
    pub fn refresh(&mut self) {
        (self.desk.level, self.desk.digits) =
            (self.state.settings.simplify, self.state.settings.digits.0);
        let algebra = &mut *self.desk.algebra;
        let givens = self.state.declarations.givens.iter();
        self.desk.givens = givens
            .map(|given| (given.call.restore(algebra), given.value.body.restore(algebra)))
            .collect();
    }

    pub fn misuse<T>(&self, problem: &str) -> Done<T> {
        fail(format!("{problem}; usage: {}", self.usage))
    }

    pub fn misuse_at<T>(&self, piece: Piece, problem: &str) -> Done<T> {
        fail_at(piece, format!("{problem}; usage: {}", self.usage))
    }

    /// The start of an expression, for a message.
    pub fn quote(&self, id: Id) -> String {
        clipped(self.desk.algebra, id, self.style(), 60)
    }

    pub fn style(&self) -> Style<'static> {
        Style { exp_as_call: self.e_is_variable, ..Style::default() }
    }

    /// Words for a message, with their expressions in backquotes.
    pub fn worded(&self, prose: &Prose) -> String {
        prose.plain(self.desk.algebra, self.style(), "`")
    }

    /// Says what a line that is being put as a problem asks for.
    pub fn pose(&mut self, task: impl FnOnce(&mut Algebra) -> Task) {
        if let Some(posed) = &mut self.posed {
            *posed = Some(task(self.desk.algebra));
        }
    }

    /// Reads a formula, with `e` not yet settled.
    pub fn formula(&mut self, piece: Piece, expect: Expect, parameters: &[String]) -> Done<Id> {
        let scope = Visible { state: &self.state, parameters };
        let id = syntax::read(self.desk.algebra, piece, expect, &scope, &mut self.reading)?;
        self.read.push(id);
        for name in std::mem::take(&mut self.reading.constants) {
            let name = self.desk.algebra.name(name);
            let is_usual_variable = ["x", "y", "z", "t", "e"].contains(&name);
            if name != "_"
                && (is_usual_variable
                    || (self.desk.algebra.is_constant(id) && self.desk.algebra.size(id) > 1))
            {
                self.note_defined(&excerpt(name));
            }
        }
        Ok(id)
    }

    pub fn expression(&mut self, piece: Piece) -> Done<Id> {
        self.formula(piece, Expect::Expression, &[])
    }

    fn note_defined(&mut self, name: &str) {
        self.reading.note(format!(
            "`{name}` is defined, so it is not a variable here; `:unset {name}` makes it one again"
        ));
    }

    /// Replaces the variable `e` by the number, unless it is to stay a variable.
    pub fn settle_e(&mut self, id: Id, purpose: Use, named: &[Id]) -> Id {
        let setting = self.state.settings.e;
        let settled =
            euler::settled(self.desk.algebra, &mut self.reading, setting, id, purpose, named);
        self.e_is_variable |= settled.is_none()
            || setting == Euler::Variable
            || self.state.definitions.contains_key("e");
        settled.unwrap_or(id)
    }

    /// Settles `e` and takes the derivatives that a formula asks for.
    pub fn prepared(&mut self, id: Id, purpose: Use, named: &[Id]) -> Done<Id> {
        let id = self.settle_e(id, purpose, named);
        self.resolved(id)
    }

    /// Takes the pending derivatives and remembers where they exist. Fails if a part has no value.
    pub fn resolved(&mut self, mut id: Id) -> Done<Id> {
        if self.desk.algebra.has(id, Features::PENDING) {
            self.reading.guards.push(id);
            id = self.desk.quietly(|desk| resolve(desk, id))?;
        }
        Subject::new(self.desk.algebra, &self.desk.context, id)?;
        Ok(id)
    }

    /// Notes each named variable that is not in the expression.
    pub fn note_absent(&mut self, id: Id, named: &[Id]) {
        for &var in named.iter().take(8) {
            let name = excerpt(self.desk.algebra.name(var));
            if name.is_empty() || self.desk.algebra.contains(id, var) {
                continue;
            } else if self.state.definitions.contains_key(&name) {
                self.note_defined(&name);
            } else if let Some(variables) =
                self.state.declarations.unknowns.get(&name).filter(|own| !own.is_empty())
            {
                self.reading.note(format!(
                    "`{name}` varies with `{}`, so it is not a variable here",
                    excerpt(&variables.join(", "))
                ));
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
        match self.desk.algebra.variables(id).as_slice() {
            [] => Ok(self.desk.algebra.variable("x")),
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

    /// Fails unless an expression has a number for each value of the given variables.
    pub fn require_formula(&mut self, id: Id, variables: &[Id], job: &str) -> Done<()> {
        let algebra = &*self.desk.algebra;
        if let Some(&unknown) =
            algebra.find_all(id, Features::UNKNOWN, |own| algebra.unknown(own).is_some()).first()
        {
            return fail(format!(
                "{job} needs a formula, but `{}` is an unknown function",
                self.quote(unknown)
            ));
        }
        let Some(other) = algebra.variables(id).into_iter().find(|own| !variables.contains(own))
        else {
            return Ok(());
        };
        let names: Vec<String> = variables.iter().map(|&var| self.quote(var)).collect();
        let (count, other) =
            (if names.len() == 1 { "one variable" } else { "the variables" }, self.quote(other));
        fail(format!(
            "{job} has {count}, `{}`; give `{other}` a value first, with `:eval` or `{other} = 1`",
            names.join("`, `")
        ))
    }

    /// Rewrites an expression, taking its derivatives first, and records the steps if asked to.
    pub fn rewritten(&mut self, id: Id, goal: Goal) -> Done<Id> {
        self.has_steps = true;
        let result = rewrite(&mut self.desk, id, goal)?;
        if self.desk.algebra.has(id, Features::PENDING) {
            self.reading.guards.push(id);
        }
        Ok(result)
    }

    /// Notes if the value comes from a derivative that does not exist at the point.
    pub fn note_unless_smooth(&mut self, point: &[Assignment]) -> Done<()> {
        for guard in std::mem::take(&mut self.reading.guards) {
            for part in guards(&mut self.desk, guard)? {
                if !is_regular(self.desk.algebra, part, point)? {
                    self.reading.note(ONLY_THE_FORMULA);
                    return Ok(());
                }
            }
            // The answer may still hold other variables, which get their values later.
            if point.is_empty() {
                self.reading.guards.push(guard);
            }
        }
        Ok(())
    }

    pub fn binding(&self, body: Id, parameters: Vec<String>, guards: &[Id]) -> Binding {
        let arena = &*self.desk.algebra;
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
        let arena = &*self.desk.algebra;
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
        let inner = if let Answer::Explained { answer, .. } = &answer { answer } else { &answer };
        let last = answer.expression().filter(|&own| !arena.has(own, Features::INFINITY));
        if last.is_some() || matches!(inner, Answer::Gradient { .. } | Answer::Matrix(_)) {
            // The guards of the lowest orders are the ones that matter.
            self.reading.guards.truncate(MOST_GUARDS);
            self.state.last =
                last.map(|id| Rc::new(self.binding(id, Vec::new(), &self.reading.guards)));
        }
        Ok(answer)
    }

    pub fn diagnostic(&mut self, failure: Failure) -> Diagnostic {
        Diagnostic::new(match failure {
            Failure::Typed(problem) => return problem,
            Failure::Met(Trouble::Refused(reason)) => self.worded(&reason),
            Failure::Met(Trouble::Stopped(Fault::Cancelled)) => "cancelled".to_owned(),
            Failure::Met(Trouble::Stopped(Fault::Limit(limit))) => limit.to_string(),
            Failure::Met(Trouble::Stopped(Fault::Undecided { .. } | Fault::Imprecise)) => {
                "gradus cannot decide this: it turns on a sign that it cannot prove".to_owned()
            }
            Failure::Met(Trouble::Stopped(Fault::OutOfBudget)) => Limit::Work.to_string(),
            Failure::Met(Trouble::Stopped(Fault::Undefined { part, why })) => {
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
                    Undefined::OutOfReach => "that is outside its domain".to_owned(),
                    Undefined::NoCaseHolds => "none of its cases holds".to_owned(),
                };
                format!("{part} is undefined: {why}")
            }
        })
    }
}

//! One line at work: reading its formulas, keeping its answer, and wording its failures.

use std::collections::VecDeque;

use super::State;
use super::euler::{self, Use};
use super::expansion::{Bench, Constant, Expander, Own};
use super::last::last_answers;
use super::past::Past;
use super::settings::Euler;
use super::visible::Visible;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, Features, Id, Ids, Kind, Limit, Node, Undefined};
use crate::kernel::work::limits;
use crate::language::failure::{Done, Failure, fail_at, refuse};
use crate::language::notation::{Prose, Style, clipped, printed_length};
use crate::language::syntax::{self, Diagnostic, Expect, Piece, Reading, Scope, excerpt};
use crate::output::answer::Answer;
use crate::questions::{Arguments, Desk, quantity_named, resolved};

/// What is noted of a variable that a derivative is taken by in vain.
pub const ABSENT: &str = "does not occur in the expression, so the derivative is 0";

type RunLine = fn(&mut Job, Piece) -> Done<Answer>;

pub struct Job<'a> {
    pub desk: Desk<'a>,
    pub state: State,
    pub history: &'a VecDeque<Past>,
    pub screen_rows: Option<usize>,
    pub reading: Reading,
    /// Each formula as it was read.
    pub read: Ids,

    pub e_is_variable: bool,
    /// The arguments of the last question that was answered.
    pub asked: Arguments,
    /// The formulas are a problem's, into which numbers have been put.
    pub has_numbers_put_in: bool,
    /// The running command's usage.
    pub usage: &'static str,
    /// Runs a line, for the commands that hold one.
    run_line: RunLine,
}

impl<'a> Job<'a> {
    pub fn new(
        algebra: &'a mut Algebra,
        state: State,
        history: &'a VecDeque<Past>,
        screen_rows: Option<usize>,
        run_line: RunLine,
    ) -> Job<'a> {
        let desk = Desk::new(algebra);
        let (reading, read) = Default::default();
        let mut job = Job {
            desk,
            state,
            history,
            screen_rows,
            reading,
            read,

            e_is_variable: false,
            asked: Arguments::default(),
            has_numbers_put_in: false,
            usage: "",
            run_line,
        };
        job.refresh();
        job
    }

    /// Brings the desk into line with the state.
    pub fn refresh(&mut self) {
        (self.desk.level, self.desk.algebra.digits) =
            (self.state.settings.simplify, self.state.settings.digits.0);
        let algebra = &mut *self.desk.algebra;
        self.desk.context =
            super::assumptions::context_of(algebra, &self.state.declarations.assumptions);
        let givens = self.state.declarations.givens.iter();
        self.desk.givens = givens
            .map(|given| (given.call.restore(algebra), given.value.restore(algebra)))
            .collect();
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

    /// Reads a formula as it is written, with its names in it.
    pub fn written(&mut self, piece: Piece, expect: Expect, parameters: &[String]) -> Done<Id> {
        let scope = Visible { state: &self.state, parameters };
        let id = syntax::read(self.desk.algebra, piece, expect, &scope, &mut self.reading)?;
        self.read.push(id);
        Ok(id)
    }

    /// A formula with its names written out, apart from the line's own variables.
    pub fn expanded(&mut self, written: Id, own: &Own) -> Done<Id> {
        let mut id = written;
        if self.reading.has_names {
            self.earn_work(written);
            let mut expander = Expander::new(Bench::Desk(&mut self.desk), &self.state);
            id = expander.line(written, own)?;
            let Expander { names, constants, call, pins_e, .. } = expander;
            self.desk.names.call = call;
            self.reading.pins_e |= pins_e;
            self.desk.names.add(names);
            let is_number = self.desk.algebra.is_constant(id) && self.desk.algebra.size(id) > 1;
            for Constant { name, .. } in constants.into_iter().take(8) {
                let name = excerpt(self.desk.algebra.name(name));
                let is_asked_for = self.desk.algebra.name(written) == name
                    || !self.usage.is_empty()
                        && !self.usage.starts_with(":grad")
                        && !self.usage.starts_with(":diff");
                if !name.starts_with('_')
                    && !is_asked_for
                    && (["x", "y", "z", "t", "e"].contains(&name.as_str()) || is_number)
                {
                    self.note_defined(&name);
                }
            }
        }
        self.refuse_parametric_slope(id)?;
        self.note_absent_variables(id);
        Ok(id)
    }

    /// A line may work as long as it could if the definitions that it uses were typed out in it.
    fn earn_work(&mut self, written: Id) {
        const BYTES_PER_NODE: usize = 2;
        const MOST_NODES: usize = 1 << 22;
        let arena = &*self.desk.algebra;
        let name = |id: Id| arena.unknown(id).map_or(arena.name(id), |call| &call.name);
        let used = arena
            .post_order(&[written])
            .into_iter()
            .filter_map(|id| self.state.definition(name(id)));
        let nodes = used.map(|own| own.inherited.saturating_add(own.formula.written.node_count()));
        let nodes = nodes.fold(0, usize::saturating_add).min(MOST_NODES);
        self.desk.algebra.meter.allow_input(BYTES_PER_NODE * nodes);
    }

    /// After `x = t^2` and `y = t^3`, `dy/dx` is no partial derivative, and so it is not 0.
    fn refuse_parametric_slope(&mut self, id: Id) -> Done<()> {
        let arena = &mut *self.desk.algebra;
        let Node::Diff(body, var) = arena.node(id) else { return Ok(()) };
        let (scope, own) =
            (Visible { state: &self.state, parameters: &[] }, arena.free_variables(body));
        match own[..] {
            [only]
                if only != var
                    && self.state.definitions.contains_key(arena.name(var))
                    && scope.variables(arena, var) == own =>
            {
                refuse(
                    "both depend on {}; for the slope of the curve use `:parametric X, Y, VAR`",
                    &[only],
                )
            }
            _ => Ok(()),
        }
    }

    /// Notes a derivative by a variable that is not there.
    fn note_absent_variables(&mut self, root: Id) {
        let arena = &*self.desk.algebra;
        for pending in
            arena.find_all(root, Features::PENDING, |part| arena.kind(part) == Kind::Diff)
        {
            let [body, var] = [0, 1].map(|place| arena.args(pending)[place]);
            let is_there = arena.contains(body, var) || quantity_named(arena, body, var).is_some();
            if !is_there
                && arena.kind(body) != Kind::Diff
                && !arena.is_constant(body)
                && arena.name(var) != "e"
                && !self.reading.is_full()
            {
                self.reading.note(format!("`{}` {ABSENT}", excerpt(arena.name(var))));
            }
        }
    }

    /// Reads a formula and writes its names out, with `e` not yet settled.
    pub fn formula(&mut self, piece: Piece, expect: Expect, parameters: &[String]) -> Done<Id> {
        let written = self.written(piece, expect, parameters)?;
        let own = Visible { state: &self.state, parameters }.own(self.desk.algebra);
        self.expanded(written, &own)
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
            euler::settled(&mut self.desk, &mut self.reading, setting, id, purpose, named);
        self.e_is_variable |= settled.is_none()
            || setting == Euler::Variable
            || self.state.definitions.contains_key("e");
        if settled.is_some_and(|settled| settled != id) {
            self.desk.names.settle_e(self.desk.algebra);
        }
        settled.unwrap_or(id)
    }

    /// Settles `e` and takes the derivatives that a formula asks for.
    pub fn prepared(&mut self, id: Id, named: &[Id]) -> Done<Id> {
        let id = self.settle_e(id, Use::Unlisted, named);
        resolved(&mut self.desk, id)
    }

    pub fn run(&mut self, line: Piece) -> Done<Answer> {
        (self.run_line)(self, line)
    }

    /// Puts what the desk has noticed into words.
    pub fn gather_notes(&mut self) {
        for var in std::mem::take(&mut self.desk.absent) {
            let name = excerpt(self.desk.algebra.name(var));
            match self
                .state
                .declarations
                .unknowns
                .get(&name)
                .filter(|variables| !variables.is_empty())
            {
                Some(variables) => self.reading.note(format!(
                    "`{name}` varies with `{}`, so it is not a variable here",
                    excerpt(&variables.join(", "))
                )),
                None => self.reading.note(format!("`{name}` does not occur in the expression")),
            }
        }
        for words in std::mem::take(&mut self.desk.notes) {
            self.reading.note(self.worded(&words));
        }
    }

    /// Checks that an answer can be printed, and makes it `_`.
    pub fn printable(&mut self, answer: Answer) -> Done<Answer> {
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

        if let Some(last) = last_answers(&mut self.desk, &self.state, &answer, self.e_is_variable) {
            self.state.last = last.into();
        }
        Ok(answer)
    }

    pub fn diagnostic(&mut self, failure: Failure) -> Diagnostic {
        Diagnostic::new(match failure {
            Failure::Typed(problem) => return problem,
            Failure::Refused(reason) => self.worded(&reason),
            Failure::Misused(problem) => {
                format!("{}; usage: {}", self.worded(&problem), self.usage)
            }
            Failure::Stopped(Fault::Cancelled) => "cancelled".to_owned(),
            Failure::Stopped(Fault::Limit(limit)) => limit.to_string(),
            Failure::Stopped(Fault::Undecided { .. } | Fault::Imprecise) => {
                "gradus cannot decide this: it turns on a sign that it cannot prove".to_owned()
            }
            Failure::Stopped(Fault::OutOfBudget) => Limit::Work.to_string(),
            Failure::Stopped(Fault::Undefined { part, why }) => {
                let part = part
                    .map_or("a part of this".to_owned(), |part| format!("`{}`", self.quote(part)));
                if why == Undefined::OnlyWhole {
                    return Diagnostic::new(format!(
                        "{part} has values only at whole numbers, so it has no derivative by them; name another variable, as in `:diff x^n/n!, x`"
                    ));
                }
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
                    Undefined::OutOfReach | Undefined::OnlyWhole => {
                        "that is outside its domain".to_owned()
                    }
                    Undefined::NoCaseHolds => "none of its cases holds".to_owned(),
                };
                format!("{part} is undefined: {why}")
            }
        })
    }
}

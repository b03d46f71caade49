//! A question is one entry: how it is asked, and how it is answered. Its steps, judging, JSON and
//! help all follow from that.

use super::arguments::{Arguments, Slot};
use super::delta::Closeness;
use super::desk::Desk;
use super::finding::Finding;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::Goal;
use crate::calculus::steps::quantity;
use crate::kernel::expr::Id;
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::real::limits::Approach;

/// What people want to do, by which `:help` sorts the commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Rewrite,
    Limits,
    Differentiate,
    Apply,
    Curves,
    Several,
    Explain,
    Show,
    Practise,
    Teach,
    Manage,
}

/// What `:help` says of a command.
#[derive(Clone, Copy)]
pub struct About {
    pub group: Group,
    /// Starts with the colon and the name.
    pub usage: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
}

impl About {
    pub fn name(&self) -> &'static str {
        self.usage[1..].split(' ').next().unwrap_or_default()
    }
}

pub struct Question {
    pub about: About,
    pub slots: &'static [Slot],
    pub answer: fn(&mut Desk, &Arguments) -> Done<Solved>,
}

/// A question and its answer.
#[derive(Clone, Debug)]
pub struct Solved {
    /// The question, as it is put to a student.
    pub ask: Prose,
    /// The written line from which working starts. It holds every letter that an answer may have.
    pub start: Id,
    pub task: Task,
    pub finding: Finding,
}

/// What a student has to do with the start.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    /// It is a derivative, pending.
    Derivative,
    Rewriting(Goal),
    Implicit(ImplicitCurve),
    /// The variable that stands for the line's height.
    Tangent(Id),
    /// The same for any other line or plane.
    Line(Id),
    /// Any δ that is small enough is right.
    Delta(Closeness),
    /// The working is about what holds near a point.
    Near(Approach),
    /// It is an estimate of this written value.
    Estimate(Id),
    /// Any multiple of the vector is right.
    Direction,
    /// The value comes with this written uncertainty.
    Measured(Id),
    LimitInSpace,
    /// The letter for the derivative's order, and its least value.
    Nth {
        order: Id,
        first: usize,
    },
    /// The variables that stand for a function's input and its output.
    Inverse {
        input: Id,
        output: Id,
    },
    Limit,
    Rates,
    Value,
    Other,
}

impl Task {
    /// The variable that a line or a plane is solved for.
    pub fn height(self) -> Option<Id> {
        if let Task::Tangent(height) | Task::Line(height) = self { Some(height) } else { None }
    }
}

impl Solved {
    /// An answer that a student reaches by no fixed way.
    pub fn plainly(ask: Prose, start: Id, finding: Finding) -> Done<Solved> {
        Ok(Solved { ask, start, task: Task::Other, finding })
    }

    /// The same where the answer is one expression, which may bring in letters of its own.
    pub fn expression(algebra: &mut Algebra, ask: Prose, source: Id, result: Id) -> Done<Solved> {
        Solved::plainly(ask, algebra.sum(&[source, result]), Finding::Expression(result))
    }
}

/// Written sides, in which `y` is a plain variable.
#[derive(Clone, Copy, Debug)]
pub struct ImplicitCurve {
    pub left: Id,
    pub right: Id,
    pub y: Id,
    pub x: Id,
}

impl ImplicitCurve {
    pub(super) fn zero(self, algebra: &mut Algebra) -> Id {
        let mut terms = algebra.terms(self.left);
        terms.extend((self.right != Id::ZERO).then(|| algebra.neg(self.right)));
        algebra.sum(&terms)
    }

    /// `y` as a quantity that varies with `x`, or one of its derivatives.
    pub fn rate(self, algebra: &mut Algebra, order: usize) -> Id {
        let name = algebra.name(self.y).to_owned();
        quantity(algebra, &name, self.x, order)
    }
}

//! An answer with several named parts. Each is a question of its own to the tutor.

use super::arguments::Arguments;
use super::desk::Desk;
use super::finding::Finding;
use super::question::{Solved, Task};
use crate::kernel::expr::{Id, Ids};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::solve::Point;
use crate::real::spot::Assignment;

/// What a part is called.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heading {
    /// In JSON. A part without one is not shown.
    pub key: &'static str,
    /// Beside it in an answer.
    pub words: &'static str,
    /// By a student: in a word, or as the left side of an equation.
    pub label: Option<Label>,
    pub letter: Option<&'static str>,
}

/// What a part counts for in a student's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Needed,
    /// It is on the way, and is known even without its name.
    OnTheWay,
    /// It is judged only if it is given by name.
    Extra,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub heading: Heading,
    pub weight: Weight,
    pub solved: Solved,
    pub arguments: Arguments,
    /// What is said in place of its finding.
    pub words: Option<Prose>,
    /// What is said before it, and after it.
    pub lead: Prose,
    pub remark: Prose,
}

#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub parts: Vec<Part>,
    /// Names that need no definition in working, as variables, and their written formulas.
    pub names: Vec<[Id; 2]>,
    /// A letter that stands for another, as `c` does for `x`.
    pub alias: Option<[Id; 2]>,
}

impl Heading {
    pub const HIDDEN: Heading = Heading::new("", "");

    pub const fn new(key: &'static str, words: &'static str) -> Heading {
        Heading { key, words, label: None, letter: None }
    }

    pub const fn labelled(self, label: Label) -> Heading {
        Heading { label: Some(label), ..self }
    }

    pub const fn lettered(self, letter: &'static str) -> Heading {
        Heading { letter: Some(letter), ..self }
    }
}

impl Part {
    /// A part about a written function or statement, in some variables.
    pub fn new(heading: Heading, subject: Id, variables: &[Id], finding: Finding) -> Part {
        Part {
            heading,
            weight: Weight::Extra,
            solved: Solved { ask: Prose::default(), start: subject, task: Task::Other, finding },
            arguments: Arguments {
                formulas: Ids::from_slice(&[subject]),
                named: variables.into(),
                ..Arguments::default()
            },
            words: None,
            lead: Prose::default(),
            remark: Prose::default(),
        }
    }

    /// A part that is not shown, by which remarks on a written function are judged.
    pub fn remarks(source: Id, variables: &[Id]) -> Part {
        let finding = Finding::Verdict(true, Prose::default());
        Part::new(Heading::HIDDEN, source, variables, finding).weighing(Weight::OnTheWay)
    }

    /// A part that is not shown, for the written derivative that working goes through.
    pub fn derivative(desk: &mut Desk, source: Id, var: Id, slope: Id) -> Part {
        let mut part = Part::new(Heading::HIDDEN, source, &[var], Finding::Expression(slope));
        part.solved.start = desk.algebra.diff(source, var);
        part.doing(Task::Derivative).weighing(Weight::OnTheWay)
    }

    /// The same part, about a point.
    pub fn at(mut self, point: &[Assignment]) -> Part {
        self.arguments.point = point.to_vec();
        self
    }

    pub fn worded(self, words: Prose) -> Part {
        Part { words: Some(words), ..self }
    }

    pub fn weighing(self, weight: Weight) -> Part {
        Part { weight, ..self }
    }

    pub fn doing(self, task: Task) -> Part {
        Part { solved: Solved { task, ..self.solved }, ..self }
    }

    pub fn after(self, lead: Prose) -> Part {
        Part { lead, ..self }
    }

    pub fn remarking(self, remark: impl Into<Prose>) -> Part {
        Part { remark: remark.into(), ..self }
    }

    pub fn is_shown(&self) -> bool {
        !self.heading.key.is_empty()
    }
}

impl Parts {
    pub fn of(parts: Vec<Part>) -> Parts {
        Parts { parts, ..Parts::default() }
    }

    /// Lets a name stand for a formula in working, unless the formula uses that letter.
    pub fn naming(mut self, desk: &mut Desk, name: &str, formula: Id) -> Parts {
        let letter = desk.algebra.variable(name);
        self.names.extend((!desk.algebra.contains(formula, letter)).then_some([letter, formula]));
        self
    }

    pub fn needed(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.weight == Weight::Needed)
    }

    pub fn solved(self, desk: &mut Desk, ask: Prose) -> Done<Solved> {
        let starts = self.parts.iter().flat_map(|part| {
            [part.solved.start].into_iter().chain(part.solved.finding.expression())
        });
        let starts: Ids = starts.chain(self.alias.into_iter().flatten()).collect();
        let letters: Ids = starts.iter().flat_map(|&own| desk.algebra.variables(own)).collect();
        let task = self.needed().next().map_or(Task::Other, |part| part.solved.task);
        Ok(Solved { ask, start: desk.algebra.sum(&letters), task, finding: Finding::Parts(self) })
    }
}

/// A written value, with its digits if it is a number.
pub(super) fn valued(desk: &mut Desk, written: Id) -> Done<Finding> {
    let canonical = desk.algebra.tidy(written)?;
    Ok(Finding::Value(written, Point::new(desk.algebra, canonical)?.digits))
}

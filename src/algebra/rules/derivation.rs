//! Lines of working, each with what was done to reach it.

use super::Rule;
use crate::kernel::expr::Id;
use crate::language::notation::{Prose, Table};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// A written expression that equals the one on the line before.
    Continues(Id),
    /// A written equation or inequality that stands by itself.
    Statement(Id),
    /// The same, where it is one case or a side calculation, and need not follow from the problem.
    Aside(Id),
    Words(Prose),
    Table(Table),
}

#[derive(Clone, Debug)]
pub struct Step {
    /// What happened to this expression, in a few words.
    pub name: String,
    pub rules: Vec<Rule>,
    pub line: Line,
    /// An expression for what is sought, which is pending until that is known.
    pub result: Option<Id>,
    /// What the rule's letters stand for, or why it applies.
    pub about: Prose,
    /// Written conditions that the line before needed, and that this one no longer shows.
    pub assumes: Vec<Id>,
    /// The smaller steps that this one is made of.
    pub details: Vec<Step>,
}

impl Step {
    /// A step that is no rule's doing.
    pub fn remark(name: &str, line: Line) -> Step {
        let result = if let Line::Continues(result) = line { Some(result) } else { None };
        Step {
            name: name.to_owned(),
            rules: Vec::new(),
            line,
            result,
            about: Prose::default(),
            assumes: Vec::new(),
            details: Vec::new(),
        }
    }

    pub fn by(rule: &Rule, line: Line) -> Step {
        Step { rules: vec![rule.clone()], ..Step::remark(&rule.name, line) }
    }

    pub fn new(rule: &Rule, result: Id) -> Step {
        Step::by(rule, Line::Continues(result))
    }

    pub fn about(self, about: Prose) -> Step {
        Step { about, ..self }
    }

    /// The same as a remark beside the work, which does not go on from it.
    pub fn aside(self) -> Step {
        let Line::Statement(statement) = self.line else { return self };
        Step { line: Line::Aside(statement), ..self }
    }

    pub fn seeking(self, result: Id) -> Step {
        Step { result: Some(result), ..self }
    }

    /// Leaves the lines as they are, but makes each result a part of something larger.
    pub fn seek_within(&mut self, whole: &mut impl FnMut(Id) -> Id) {
        self.result = self.result.map(&mut *whole);
        self.details.iter_mut().for_each(|detail| detail.seek_within(whole));
    }

    /// Shows the step, and its details, within a larger line: `place` gives that line, and what is
    /// sought, from the step's own expression.
    pub fn within(&mut self, place: &mut impl FnMut(Id) -> (Line, Id)) {
        if let Line::Continues(part) = self.line {
            let (line, result) = place(part);
            (self.line, self.result) = (line, Some(result));
        }
        self.details.iter_mut().for_each(|detail| detail.within(place));
    }
}

/// Ends some steps on the goal itself, which their last line differs from only in its order.
pub fn end_at(steps: &mut [Step], goal: Id) {
    if let Some(last) = steps.last_mut() {
        (last.line, last.result) = (Line::Continues(goal), Some(goal));
    }
}

/// How a derivation writes a derivative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `d/dx[u]`.
    #[default]
    Operator,
    /// `∂/∂x[u]`.
    Partial,
    /// `du/dx`, of a name.
    Leibniz { is_partial: bool },
    /// The same, with `∂` by the names and `d` by the one variable that they all depend on.
    Total,
}

#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub notation: Notation,
    /// The problem, unless the first step states it.
    pub start: Option<Line>,
    /// The variable in play.
    pub by: Option<Id>,
    pub steps: Vec<Step>,
}

impl Derivation {
    pub fn new(start: Id, by: Option<Id>) -> Derivation {
        Derivation {
            start: Some(Line::Continues(start)),
            by,
            steps: Vec::new(),
            ..Derivation::default()
        }
    }

    /// Steps with no first line before them.
    pub fn of(steps: Vec<Step>) -> Derivation {
        Derivation { steps, ..Derivation::default() }
    }

    pub fn stating(statement: Id, by: Option<Id>) -> Derivation {
        Derivation { start: Some(Line::Statement(statement)), by, ..Derivation::default() }
    }

    /// The latest expression for what is sought.
    pub fn latest(&self) -> Option<Id> {
        let start = if let Some(Line::Continues(start)) = self.start { Some(start) } else { None };
        self.steps.iter().rev().find_map(|step| step.result).or(start)
    }

    /// Adds a step, unless it changes nothing.
    pub fn push(&mut self, step: Step) {
        if self.steps.last().map(|last| &last.line).or(self.start.as_ref()) != Some(&step.line) {
            self.steps.push(step);
        }
    }

    /// Adds a sentence.
    pub fn say(&mut self, name: &str, words: Prose) {
        self.push(Step::remark(name, Line::Words(words)));
    }

    /// Adds an equation or inequality.
    pub fn state(&mut self, name: &str, statement: Id) {
        self.push(Step::remark(name, Line::Statement(statement)));
    }

    /// Gives every small rule a line of its own.
    pub fn unfold(&mut self) {
        let mut waiting: Vec<Step> = self.steps.drain(..).rev().collect();
        while let Some(mut step) = waiting.pop() {
            let Some(last) = step.details.last_mut() else {
                self.push(step);
                continue;
            };
            last.assumes.append(&mut step.assumes);
            (last.line, last.result) = (step.line, step.result);
            waiting.extend(step.details.into_iter().rev());
        }
    }
}

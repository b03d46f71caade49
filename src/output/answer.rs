//! What a line can answer. Expressions are ids, which last until the next line is run.

use crate::algebra::eval::Approximation;
use crate::algebra::rules::{Derivation, Line};
use crate::calculus::derivative::Tree;
use crate::calculus::steps::Place;
use crate::kernel::expr::{Id, Ids};
use crate::language::notation::{Entry, Prose};
use crate::language::syntax::Binding;
use crate::picture::Plot;
use crate::questions::{Backprop, Critical, Extrema, Stationary, Study};
use crate::real::solve::{Point, Set, Stretch};
use crate::tutor::{Judgement, Topic};

#[derive(Debug)]
pub struct Listed {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Id,
    pub exp_as_call: bool,
}

/// Everything that has a name.
#[derive(Debug, Default)]
pub struct Inventory {
    pub definitions: Vec<Listed>,
    /// As they were declared: `f` or `y(x)`.
    pub unknowns: Vec<String>,
    /// Written equations.
    pub givens: Ids,
    /// Each rule's name and formula.
    pub rules: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Matrix {
    pub variables: Ids,
    pub row_labels: Ids,
    pub rows: Vec<Vec<Id>>,
}

/// What a program is given of a report.
#[derive(Debug)]
pub enum Findings {
    /// Each is written, and nothing where there is no such limit.
    Limit {
        result: Option<Id>,
        sides: [Option<Id>; 2],
    },
    Solutions(Set),
    /// Each solution's written conditions.
    Conditional(Vec<(Point, Ids)>),
    System(Vec<Vec<(Id, Point)>>),
    Domain(Vec<Stretch>),
    /// The written conditions for a value, in several variables.
    Region(Ids),
    Study(Box<Study>),
    Critical(Vec<Critical>),
    Stationary(Vec<Stationary>),
    Extrema(Extrema),
    Iterates(Vec<Point>),
    Rows(Vec<Vec<Option<Point>>>),
}

/// An answer that is more than an expression.
#[derive(Debug)]
pub struct Report {
    pub findings: Findings,
    pub entries: Vec<Entry>,
    /// Whether nothing can have been missed, where that is a question.
    pub is_complete: Option<bool>,
    pub plot: Option<Plot>,
}

/// One line of a student's working.
#[derive(Debug)]
pub struct Worked {
    pub line: Id,
    /// The rule that gave it, if it was not typed.
    pub rule: Option<String>,
    pub judgement: Judgement,
}

#[derive(Debug)]
pub struct Worksheet {
    pub topics: Vec<&'static Topic>,
    pub count: usize,
    pub seed: u64,
    pub path: String,
}

/// What only the session around the workspace can do.
#[derive(Debug)]
pub enum Request {
    Quit,
    Save(String),
    Load(String),
    Handout(String),
    Lesson(String),
    Quiz { topic: &'static Topic, seed: u64 },
    Work(String),
    Worksheet(Worksheet),
    Mark { answers: String, results: Option<String> },
}

#[derive(Debug)]
pub enum Answer {
    Nothing,
    Gradient {
        variables: Ids,
        partials: Vec<Id>,
        trees: Vec<Tree>,
    },
    Defined(Listed),
    /// An unknown function, a given value or a rule, by name, and the confirmation.
    Declared {
        name: String,
        words: Prose,
    },
    Value(Id),
    Pretty(Id),
    Evaluated {
        result: Id,
        value: Option<Approximation>,
    },
    /// `is_paced` steps wait for keys, and an `is_repeat` explains an earlier line.
    Explained {
        answer: Box<Answer>,
        derivations: Vec<Derivation>,
        is_paced: bool,
        is_repeat: bool,
    },
    Inventory(Inventory),
    Variables(Ids),
    Matrix(Matrix),
    Tree(Tree),
    Backprop(Backprop),
    Plot(Plot),
    Report(Box<Report>),
    /// Every place where a rule applies, and which of them was taken.
    Applied {
        places: Vec<Place>,
        chosen: Option<usize>,
    },
    /// Text in another notation, to be printed exactly.
    Exported(String),
    Judged(Judgement),
    /// A question, as it is put.
    Posed(Prose),
    Hint(Prose),
    Worked(Box<Worked>),
    /// Markdown.
    Page(String),
    /// A confirmation, which only a person at a terminal needs.
    Done(String),
    Undone {
        line: String,
    },
    Request(Request),
}

impl Answer {
    /// The one expression that the answer is, if it is one.
    pub fn expression(&self) -> Option<Id> {
        match self {
            Answer::Gradient { partials, .. } if partials.len() == 1 => Some(partials[0]),
            Answer::Value(id) | Answer::Pretty(id) | Answer::Evaluated { result: id, .. } => {
                Some(*id)
            }
            Answer::Explained { answer, .. } => answer.expression(),
            Answer::Applied { places, chosen } => Some(places[(*chosen)?].line),
            Answer::Report(report) if let Findings::Limit { result, .. } = report.findings => {
                result
            }
            _ => None,
        }
    }

    /// Whether the answer says more than the last line of its steps.
    pub fn adds_to_its_steps(&self) -> bool {
        match self {
            Answer::Matrix(_) | Answer::Evaluated { value: Some(_), .. } => true,
            Answer::Report(_) => self.expression().is_none(),
            _ => false,
        }
    }

    /// The expressions that will be printed in full.
    pub fn printed(&self, visit: &mut impl FnMut(Id)) {
        match self {
            Answer::Gradient { partials, .. } => partials.iter().copied().for_each(visit),
            Answer::Matrix(matrix) => matrix.rows.iter().flatten().copied().for_each(visit),
            Answer::Applied { places, .. } => places.iter().for_each(|place| visit(place.line)),
            Answer::Worked(worked) => visit(worked.line),
            Answer::Explained { answer, derivations, .. } => {
                answer.printed(visit);
                for derivation in derivations {
                    derivation.steps.iter().filter_map(|step| step.result).for_each(&mut *visit);
                    for line in derivation
                        .start
                        .iter()
                        .chain(derivation.steps.iter().map(|step| &step.line))
                    {
                        if let Line::Continues(id) | Line::Statement(id) = line {
                            visit(*id);
                        }
                    }
                }
            }
            other => other.expression().into_iter().for_each(visit),
        }
    }
}

impl Listed {
    pub fn of(name: &str, binding: &Binding, body: Id, exp_as_call: bool) -> Listed {
        Listed {
            name: name.to_owned(),
            parameters: binding.parameters.clone(),
            body,
            exp_as_call: exp_as_call || binding.pins_e,
        }
    }

    /// The left side of a definition: `f` or `g(t, u)`.
    pub fn head_of(name: &str, parameters: &[String]) -> String {
        match parameters {
            [] => name.to_owned(),
            _ => format!("{name}({})", parameters.join(", ")),
        }
    }
}

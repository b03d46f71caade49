//! What a line can answer. Expressions are ids, which last until the next line is run.

use crate::calculus::Tree;
use crate::expr::{Id, Ids};
use crate::numeric::{Backprop, Plot, Verdict};
use crate::rewrite::Derivation;
use crate::syntax::Binding;
use crate::teach::Topic;

#[derive(Debug)]
pub struct Listed {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Id,
    pub exp_as_call: bool,
}

#[derive(Debug)]
pub struct Matrix {
    pub variables: Ids,
    pub row_labels: Ids,
    pub rows: Vec<Vec<Id>>,
}

#[derive(Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// An answer was checked against a derivative, rather than two functions compared.
    pub is_check: bool,
    pub hint: Option<String>,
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
    Value(Id),
    Pretty(Id),
    Evaluated {
        result: Id,
        value: Option<f64>,
    },
    /// `is_paced` steps wait for keys, and an `is_repeat` explains an earlier line.
    Explained {
        answer: Box<Answer>,
        derivations: Vec<Derivation>,
        is_paced: bool,
        is_repeat: bool,
    },
    Definitions(Vec<Listed>),
    Variables(Ids),
    Matrix(Matrix),
    Tree(Tree),
    Backprop(Backprop),
    Plot(Plot),
    /// Text in another notation, to be printed exactly.
    Exported(String),
    Judged(Judgement),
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
    /// The expressions that will be printed in full.
    pub fn printed(&self, visit: &mut impl FnMut(Id)) {
        match self {
            Answer::Gradient { partials, .. } => partials.iter().copied().for_each(visit),
            Answer::Value(id) | Answer::Pretty(id) | Answer::Evaluated { result: id, .. } => {
                visit(*id)
            }
            Answer::Matrix(matrix) => matrix.rows.iter().flatten().copied().for_each(visit),
            Answer::Explained { answer, derivations, .. } => {
                answer.printed(visit);
                for derivation in derivations {
                    visit(derivation.start);
                    derivation.steps.iter().for_each(|step| visit(step.result));
                }
            }
            _ => {}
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

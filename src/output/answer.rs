//! What a line can answer. Expressions are ids, which last until the next line is run.

use crate::algebra::rules::Methods;
use crate::algebra::rules::{Derivation, Line};
use crate::calculus::steps::Application;
use crate::kernel::expr::{Id, Ids};
use crate::language::notation::{Entry, Prose};
use crate::output::drawing::Format;
use crate::picture::{Exploration, Plot};
use crate::questions::{Finding, Forest, Solved};
use crate::tutor::{Accepted, Judgement, Theme};

#[derive(Debug)]
pub struct Listed {
    pub name: String,
    pub parameters: Vec<String>,
    pub written: Id,
    /// With its names written out, where that is wanted.
    pub value: Option<Id>,
    /// A name in it has had another definition since.
    pub is_behind: bool,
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
    pub assumptions: Vec<String>,
    /// Each rule's name and formula.
    pub rules: Vec<(String, String)>,
}

/// A question's answer, with what is shown of it.
#[derive(Debug)]
pub struct Report {
    pub solved: Solved,
    /// Its words, unless it is only expressions.
    pub entries: Vec<Entry>,
    /// The answer as it would be handed in, where that is wanted.
    pub one_line: Option<Prose>,
    /// Written statements outside which it says nothing.
    pub assumes: Ids,
    pub plot: Option<Plot>,
    pub trees: Forest,
    /// Its expressions in the user's names, where those shorten them.
    pub named: Vec<Option<Id>>,
    /// A line that a student might type next.
    pub next: Option<String>,
}

/// One line of a student's working.
#[derive(Debug)]
pub struct Worked {
    /// The line and the name of the rule or the move that gave it, if it was not typed.
    pub made: Option<(Id, String)>,
    /// What it adds to the work.
    pub entries: Vec<Accepted>,
    pub judgement: Judgement,
}

/// A teacher's problem set, and the seed that draws its numbers.
#[derive(Debug)]
pub struct SetFile {
    pub path: String,
    pub seed: Option<u64>,
}

#[derive(Debug)]
pub enum Problems {
    Topics { topics: Vec<Theme>, count: usize, seed: u64 },
    Set(SetFile),
}

#[derive(Debug)]
pub struct Worksheet {
    pub problems: Problems,
    pub path: String,
}

#[derive(Debug)]
pub struct Marking {
    pub answers: String,
    pub results: Option<String>,
    pub set: Option<SetFile>,
}

/// What only the session around the workspace can do.
#[derive(Debug)]
pub enum Request {
    Quit,
    Save(String),
    Load(String),
    Handout(String),
    /// The last picture, printed or else written to a file.
    Picture {
        format: Format,
        file: Option<String>,
    },
    Lesson(String),
    Quiz {
        topic: Theme,
        seed: u64,
    },
    SetQuiz(SetFile),
    Work(String),
    Worksheet(Worksheet),
    Mark(Marking),
}

#[derive(Debug)]
pub enum Answer {
    Nothing,
    Found(Box<Report>),
    Defined(Listed),
    /// An unknown function, a given value or a rule, by name, and the confirmation.
    Declared {
        name: String,
        words: Prose,
    },
    Pretty(Id),
    /// `is_paced` steps wait for keys, and an `is_repeat` explains an earlier line.
    Explained {
        answer: Box<Answer>,
        derivations: Vec<Derivation>,
        methods: Methods,
        is_paced: bool,
        is_repeat: bool,
    },
    Inventory(Inventory),
    Variables(Ids),
    Tree(Forest),
    Plot(Box<Plot>),
    Explore(Box<Exploration>),
    /// Every place where a rule applies, and which of them was taken.
    Applied {
        places: Vec<Application>,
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
    /// What a question found, with or without its steps.
    pub fn finding(&self) -> Option<&Finding> {
        match self {
            Answer::Found(report) => Some(&report.solved.finding),
            Answer::Explained { answer, .. } => answer.finding(),
            _ => None,
        }
    }

    /// The one expression that the answer is, if it is one.
    pub fn expression(&self) -> Option<Id> {
        match self {
            Answer::Pretty(id) => Some(*id),
            Answer::Applied { places, chosen } => Some(places[(*chosen)?].line),
            other => other.finding()?.expression(),
        }
    }

    /// Whether the answer says more than the last line of its steps.
    pub fn adds_to_its_steps(&self) -> bool {
        match self.finding().map(Finding::shown) {
            Some(Finding::Value(_, digits)) => digits.is_some(),
            Some(Finding::Parts(_)) => true,
            None | Some(Finding::Gradient(_) | Finding::Backprop(_)) => false,
            Some(other) => other.expression().is_none(),
        }
    }

    /// The expressions that will be printed in full.
    pub fn printed(&self, visit: &mut impl FnMut(Id)) {
        match self {
            Answer::Found(report) => match &report.solved.finding {
                Finding::Gradient(gradient) => gradient.partials.iter().copied().for_each(visit),
                Finding::Matrix(matrix) => matrix.rows.iter().flatten().copied().for_each(visit),
                other => other.expression().into_iter().for_each(visit),
            },
            Answer::Applied { places, .. } => places.iter().for_each(|place| visit(place.line)),
            Answer::Worked(worked) => worked.made.iter().for_each(|made| visit(made.0)),
            Answer::Explained { answer, derivations, .. } => {
                answer.printed(visit);
                for derivation in derivations {
                    derivation.steps.iter().filter_map(|step| step.result).for_each(&mut *visit);
                    for line in derivation
                        .start
                        .iter()
                        .chain(derivation.steps.iter().map(|step| &step.line))
                    {
                        if let Line::Continues(id) | Line::Statement(id) | Line::Aside(id) = line {
                            visit(*id);
                        }
                    }
                }
            }
            Answer::Tree(forest) => forest
                .trees
                .iter()
                .flat_map(|tree| &tree.rows[0].slopes)
                .for_each(|slope| visit(slope.derivative)),
            other => other.expression().into_iter().for_each(visit),
        }
    }
}

impl Listed {
    /// The left side of a definition: `f` or `g(t, u)`.
    pub fn head_of(name: &str, parameters: &[String]) -> String {
        match parameters {
            [] => name.to_owned(),
            _ => format!("{name}({})", parameters.join(", ")),
        }
    }
}

impl Report {
    pub fn named(&self, place: usize) -> Option<Id> {
        *self.named.get(place)?
    }
}

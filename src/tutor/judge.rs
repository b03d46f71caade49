//! A student's work on one problem: the lines so far, and the judging of the next or of an answer.

use super::diagnose::Diagnoser;
use super::judgement::{Judgement, Standing};
use super::meanings::Meanings;
use super::offered::{Item, Offered};
use super::parts::PartJudge;
use super::problem::{Aim, Problem};
use crate::kernel::expr::{Features, Id, Node};
use crate::kernel::number::Truth;
use crate::language::failure::Done;
use crate::language::syntax::answers::Label;
use crate::questions::Desk;
use crate::real::limits::limit_form;

/// A line that was accepted. Its formulas are written.
#[derive(Clone, Debug)]
pub struct Accepted<T = Id> {
    pub line: T,
    /// The same in the problem's own letters, with nothing pending.
    pub meant: T,
    pub is_aside: bool,
    /// Its left side, if it was typed as an equation such as `y - 1 = 8*(x - 2)`.
    pub left_side: Option<T>,
    /// What is supposed in the case that it belongs to.
    pub case: Option<T>,
    /// For each name that it brought in, an equation that says what that stands for.
    pub meanings: Vec<T>,
    /// The parts of the answer that it gave in full.
    pub labels: Vec<Label>,
    /// Where the answer has named parts, the one that it is for, and whether it gives that in full.
    pub part: usize,
    pub completes: bool,
}

impl Accepted {
    /// An entry that only records how far the answer has got.
    pub(super) fn mark() -> Accepted {
        Accepted {
            line: Id::ZERO,
            meant: Id::ZERO,
            is_aside: true,
            left_side: None,
            case: None,
            meanings: Vec::new(),
            labels: Vec::new(),
            part: 0,
            completes: false,
        }
    }
}

impl<T> Accepted<T> {
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Accepted<U> {
        Accepted {
            line: change(&self.line),
            meant: change(&self.meant),
            is_aside: self.is_aside,
            left_side: self.left_side.as_ref().map(&mut change),
            case: self.case.as_ref().map(&mut change),
            meanings: self.meanings.iter().map(change).collect(),
            labels: self.labels.clone(),
            part: self.part,
            completes: self.completes,
        }
    }
}

pub struct Judge {
    pub problem: Problem,
    pub entries: Vec<Accepted>,
    /// It keeps what it works out for the next answer.
    pub(super) diagnoser: Diagnoser,
    pub(super) parts: Vec<PartJudge>,
}

impl Judge {
    pub fn new(mut problem: Problem) -> Judge {
        let each = std::mem::take(&mut problem.parts).into_iter().map(|own| PartJudge {
            heading: own.heading,
            weight: own.weight,
            judge: Judge::new(own.problem),
        });
        Judge {
            diagnoser: Diagnoser::new(problem.solved.start),
            parts: each.collect(),
            problem,
            entries: Vec::new(),
        }
    }

    /// What the student's names stand for by now.
    pub(super) fn meanings(&self, desk: &Desk) -> Meanings {
        let equations = self.entries.iter().rev().flat_map(|entry| &entry.meanings);
        equations.map(|&own| (desk.algebra.args(own)[0], desk.algebra.args(own)[1])).collect()
    }

    /// The last line that the work goes on from.
    pub(super) fn latest(&self) -> Option<&Accepted> {
        self.entries.iter().rev().find(|entry| !entry.is_aside)
    }

    /// The written line that a rule or a move is applied to.
    pub fn line_in_hand(&self, desk: &mut Desk) -> Id {
        let problem = &self.problem;
        match (self.latest(), problem.arguments.approach, problem.aim) {
            (Some(entry), ..) => entry.line,
            (_, Some(approach), _) => approach.of(desk.algebra, problem.subject),
            (.., Aim::Solutions) => problem.subject,
            (.., Aim::Critical | Aim::Extrema | Aim::Study) => {
                desk.algebra.diff(problem.subject, problem.var())
            }
            _ => problem.solved.start,
        }
    }

    pub(super) fn keep(
        &mut self,
        desk: &mut Desk,
        [line, meant]: [Id; 2],
        judgement: &Judgement,
        meanings: &Meanings,
    ) {
        let known = self.meanings(desk);
        let new = meanings.iter().filter(|own| !known.contains(own));
        let meanings = new.map(|&(name, formula)| desk.algebra.equation(name, formula)).collect();
        self.entries.push(Accepted {
            line,
            meant,
            is_aside: judgement.is_aside(),
            case: if let Standing::Case(case) = judgement.standing { Some(case) } else { None },
            meanings,
            ..Accepted::mark()
        });
    }

    /// Judges the answer to the whole problem.
    pub fn answer(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        match self.problem.aim {
            _ if !self.parts.is_empty() => {
                self.answer_in_parts(desk, offered).map(|own| self.in_students_letter(desk, own))
            }
            Aim::Verdict => self.verdict(offered),
            Aim::Breaks => self.breaks(desk, offered),
            Aim::Value => self.one_value(desk, offered),
            Aim::Values => self.several_values(desk, offered),
            Aim::Solutions | Aim::Domain => self.solutions(desk, offered),
            Aim::Critical | Aim::Extrema | Aim::Study => self.places(desk, offered, false),
        }
    }

    /// Judges the next line of working, and keeps it if it is accepted.
    pub fn step(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let kept = self.entries.len();
        let judged = match self.problem.aim {
            _ if !self.parts.is_empty() => {
                self.step_in_parts(desk, offered).map(|own| self.in_students_letter(desk, own))
            }
            Aim::Verdict | Aim::Breaks => self.breaks_step(desk, offered),
            Aim::Value | Aim::Values => self.value_step(desk, offered),
            _ => self.statement_step(desk, offered),
        };
        if !judged.as_ref().is_ok_and(Judgement::is_accepted) {
            self.entries.truncate(kept);
        }
        let left_side = self.left_side(desk, offered);
        self.entries.iter_mut().skip(kept).for_each(|entry| entry.left_side = left_side);
        judged
    }

    /// The sum on the left of a line, where the work is in equations.
    fn left_side(&self, desk: &Desk, offered: &Offered) -> Option<Id> {
        let is_in_equations = matches!(self.problem.aim, Aim::Solutions)
            || self.problem.solved.task.height().is_some();
        let Item::Chain(chain) = &offered.clauses[0].item else { return None };
        match chain.sides()[..] {
            [left, _, ..] if is_in_equations && offered.clauses.len() == 1 => {
                desk.algebra.is_sum(left).then_some(left)
            }
            _ => None,
        }
    }

    /// Gives a line that starts with `=` the left side of the equation before it.
    pub fn restore_left_side(&self, offered: &mut Offered) {
        if let Some(left) = self.latest().and_then(|entry| entry.left_side)
            && let Item::Chain(chain) = &mut offered.clauses[0].item
            && chain.names.is_empty()
        {
            chain.values.insert(0, left);
        }
    }

    /// Judges lines that each follow from the one before, of which the last is the answer.
    pub fn chain(&mut self, desk: &mut Desk, lines: &[Offered]) -> Done<Judgement> {
        let mut judged: Vec<Judgement> = Vec::new();
        for line in lines {
            if judged.iter().all(Judgement::is_accepted) {
                judged.push(self.step(desk, line)?);
            }
        }
        let first_wrong = judged.iter().position(|line| !line.is_accepted()).map(|place| place + 1);
        let whole = match (first_wrong, &judged[..], lines.last()) {
            (None, [.., last], Some(answer)) if !last.is_done() => self.answer(desk, answer)?,
            _ => judged[judged.len() - 1].clone(),
        };
        self.entries.clear();
        let is_wrong = whole.verdict.is_equal() == Truth::No;
        let first_wrong = Some(first_wrong.or(Some(lines.len())).filter(|_| is_wrong));
        Ok(Judgement { first_wrong, lines: judged, ..whole })
    }

    /// Judges a line that only names the form of a limit, such as `0/0`.
    pub fn form(&self, desk: &mut Desk, named: &str) -> Done<Option<Judgement>> {
        let Some(approach) = self.problem.arguments.approach else { return Ok(None) };
        let latest =
            self.latest().and_then(|entry| self.problem.body_of(desk, entry.line, approach));
        for body in latest.into_iter().chain([self.problem.subject]) {
            let form = limit_form(desk.algebra, &desk.context, body, approach)?;
            if form.is_some_and(|own| {
                own.plain(desk.algebra, Default::default(), "").replace(' ', "") == named
            }) {
                return Ok(Some(Judgement::aside("that is the form, so there is more to do")));
            }
        }
        Ok(Some(Judgement::wrong(
            "That is not the form. Put the point into each part again.".into(),
        )))
    }

    /// Whether an answer leaves the work to gradus, as a pending derivative or limit does.
    pub fn is_evasive(&self, desk: &mut Desk, offered: &Offered) -> Done<bool> {
        let formulas = offered.formulas();
        let last = match offered.clauses[0].item {
            Item::Chain(_) | Item::Row(..) => desk.algebra.sum(&formulas),
            _ => return Ok(false),
        };
        let (algebra, problem) = (&*desk.algebra, &self.problem);
        let is_unworked = |part| match (algebra.node(part), algebra.unknown(part)) {
            (Node::Limit { .. }, _) => true,
            (_, Some(call)) => {
                call.orders.iter().any(|&order| order > 0)
                    && !algebra.uses_unknown(problem.solved.start, &call.name)
            }
            _ => false,
        };
        let varies = problem.arguments.approach.is_some_and(|own| algebra.contains(last, own.var));
        if varies || algebra.has(last, Features::PENDING) || algebra.any(last, is_unworked) {
            return Ok(true);
        }
        if !self.parts.is_empty() && problem.aim != Aim::Value {
            return Ok(false);
        }
        let readings = problem.readings(desk, last, &[])?;
        Ok(problem.aim != Aim::Extrema && !readings[0].is_empty())
    }
}

//! Answers as the keys of a JSON object.

use super::answers::LONGEST_LISTED;
use super::json_shapes::{self as shape, ByName, Joined, Keys, Plain, keys, unless_empty};
use super::{Renderer, Text};
use crate::algebra::rules::Method;
use crate::algebra::rules::Notation;
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::Id;
use crate::kernel::number::Truth;
use crate::language::notation::{Style, clipped, plain};
use crate::language::syntax::Diagnostic;
use crate::output::answer::Worked;
use crate::output::answer::{Answer, Inventory, Listed};
use crate::real::solve::{Point, Verdict};
use crate::tutor::{Judgement, Standing};

pub fn error_keys(problem: &Diagnostic, line: &str) -> Keys {
    let column = problem
        .span
        .and_then(|span| line.get(..span.start))
        .map(|before| before.chars().count() + 1);
    keys(Plain {
        error: Some(shape::Error { message: problem.message.clone(), column }),
        ..Plain::default()
    })
}

impl Renderer<'_> {
    pub(super) fn text(&self, id: Id) -> String {
        plain(self.arena, id, self.style)
    }

    pub(super) fn texts(&self, ids: &[Id]) -> Vec<String> {
        ids.iter().map(|&id| self.text(id)).collect()
    }

    pub(super) fn expression(&self, id: Option<Id>) -> Option<String> {
        id.map(|id| self.text(id))
    }

    /// A step whose line is no expression for what is sought keeps the one before it.
    fn step_shapes(&self, derivation: &Derivation, sought: &mut Option<Id>) -> Vec<shape::Step> {
        *sought = sought.or(if let Some(Line::Continues(start)) = derivation.start {
            Some(start)
        } else {
            derivation.by
        });
        let each = derivation.steps.iter().map(|step| {
            *sought = step.result.or(*sought);
            let (equation, text) = match &step.line {
                Line::Continues(_) => (None, None),
                Line::Statement(statement) | Line::Aside(statement) => {
                    (Some(self.text(*statement)), None)
                }
                Line::Words(words) => (None, Some(self.prose(words).plain)),
                Line::Table(table) => (None, Some(Text::lines(self.table(table, 0)).plain)),
            };
            let assumed =
                step.assumes.iter().map(|&assume| self.on_the_board().infix(assume).plain);
            shape::Step {
                rule: step.name.clone(),
                result: self.expression(*sought),
                line: match step.line {
                    Line::Continues(line) | Line::Statement(line) => Some(plain(
                        self.arena,
                        line,
                        Style {
                            blackboard: true,
                            leibniz: derivation.notation != Notation::Operator
                                && derivation.notation != Notation::Partial,
                            ..self.style
                        },
                    )),
                    _ => None,
                },
                equation,
                text,
                about: (!step.about.is_empty()).then(|| self.prose_within(&step.about, 200).plain),
                by: self.expression(derivation.by),
                assumes: unless_empty(assumed.collect()).map(|all| all.join(", ")),
            }
        });
        each.collect()
    }

    fn judgement_shape(&self, judgement: &Judgement) -> shape::Judgement {
        let slips = judgement.accounts.iter().enumerate().flat_map(|(place, account)| {
            let explanation = (judgement.accounts.len() > 1).then_some(place + 1);
            account.iter().map(move |misstep| shape::Slip {
                rule: misstep.rule.clone(),
                part: self.text(misstep.part),
                explanation,
            })
        });
        let (proved, counterexample) = match &judgement.verdict {
            Verdict::Equal { proof, .. } => (Some(proof.is_some()), None),
            Verdict::Undecided | Verdict::Different(None) => (None, None),
            Verdict::Different(Some(found)) => {
                let point = found
                    .point
                    .iter()
                    .map(|(var, value)| (self.text(*var), value.float()))
                    .collect();
                let [left, right] =
                    [&found.left, &found.right].map(|side| side.as_ref().and_then(Point::float));
                (None, Some(shape::Counterexample { point, left, right }))
            }
        };
        let is_wrong_answer = judgement.compared.is_some()
            && judgement.verdict.is_equal() == Truth::No
            && !judgement.is_accepted();
        let is_wider = matches!(judgement.standing, Standing::Wider);
        shape::Judgement {
            equal: judgement.verdict.is_equal().known(),
            proved,
            counterexample,
            hint: judgement.hint().map(|hint| self.quoted(&hint)),
            slips: is_wrong_answer.then(|| slips.collect()),
            unfinished: judgement.unfinished.as_ref().map(|_| true),
            approximate: judgement.exact.as_ref().map(|_| true),
            first_wrong: judgement.first_wrong,
            aside: judgement.is_aside().then_some(true),
            gains: (is_wider || judgement.reason.is_some() && judgement.gains.is_some())
                .then(|| self.extra_shape(judgement.gains.as_ref())),
            loses: judgement.loses.as_ref().map(|lost| self.extra_shape(Some(lost))),
            lines: unless_empty(judgement.lines.iter().map(|line| self.line_shape(line)).collect()),
            ..Default::default()
        }
    }

    fn line_shape(&self, judgement: &Judgement) -> shape::Judgement {
        let judged = self.judgement_shape(judgement);
        shape::Judgement {
            // Every line but the last is unfinished, which needs no hint.
            hint: judged.hint.filter(|_| judged.unfinished.is_none()),
            unfinished: None,
            done: Some(judgement.is_done()),
            ..judged
        }
    }

    fn worked_shape(&self, worked: &Worked) -> shape::Judgement {
        let result = self.expression(worked.made.as_ref().map(|made| made.0));
        shape::Judgement { result, ..self.line_shape(&worked.judgement) }
    }

    fn inventory_shape(&self, inventory: &Inventory) -> shape::Inventory {
        let each = |pick: fn(&Listed) -> Id| {
            let entry = |listed: &Listed| {
                let style = Style { exp_as_call: listed.exp_as_call, ..Style::default() };
                (listed.name.clone(), clipped(self.arena, pick(listed), style, LONGEST_LISTED))
            };
            inventory.definitions.iter().map(entry).collect()
        };
        shape::Inventory {
            definitions: each(|listed| listed.value.unwrap_or(listed.written)),
            written: each(|listed| listed.written),
            unknowns: unless_empty(inventory.unknowns.clone()),
            given: unless_empty(self.texts(&inventory.givens)),
            assumptions: unless_empty(inventory.assumptions.clone()),
            rules: unless_empty(inventory.rules.clone()).map(ByName),
        }
    }

    pub fn answer_keys(&self, answer: &Answer) -> Keys {
        let (drawn, mut plain) = (|| self.answer(answer).map(|text| text.plain), Plain::default());
        match answer {
            Answer::Found(report) => return keys(self.report_shape(report)),
            Answer::Inventory(inventory) => return keys(self.inventory_shape(inventory)),
            Answer::Judged(judgement) => return keys(self.judgement_shape(judgement)),
            Answer::Worked(worked) => return keys(self.worked_shape(worked)),
            Answer::Explained { answer, derivations, methods, .. } => {
                let mut sought = None;
                plain.method = methods.used.map(Method::name);
                plain.methods = methods
                    .is_chosen
                    .then(|| methods.others.iter().map(|method| method.name()).collect());
                plain.steps = Some(
                    derivations
                        .iter()
                        .flat_map(|derivation| self.step_shapes(derivation, &mut sought))
                        .collect(),
                );
                return keys(Joined { first: self.answer_keys(answer), second: plain });
            }
            Answer::Defined(Listed { name, .. }) | Answer::Declared { name, .. } => {
                plain.defined = Some(name.clone())
            }
            Answer::Exported(exported) => plain.result = Some(exported.clone()),
            Answer::Variables(variables) => plain.variables = Some(self.texts(variables)),
            Answer::Applied { places, .. } => {
                let each = places.iter().map(|place| shape::Application {
                    part: self.text(place.part),
                    result: self.text(place.line),
                });
                plain.result = self.expression(answer.expression());
                plain.places = (places.len() > 1).then(|| each.collect());
            }
            Answer::Hint(words) => plain.hint = Some(self.quoted(words)),
            Answer::Done(message) => plain.text = Some(message.clone()),
            Answer::Undone { line } => plain.text = Some(format!("undid `{line}`")),
            Answer::Tree(forest) => {
                match &forest.trees[..] {
                    [only] => plain.tree = Some(self.tree_node(only, &only.rows[0])),
                    _ => plain.trees = self.trees(forest),
                }
                plain.text = drawn();
            }
            Answer::Pretty(_)
            | Answer::Plot(_)
            | Answer::Explore(_)
            | Answer::Posed(_)
            | Answer::Page(_) => plain.text = drawn(),
            Answer::Nothing | Answer::Request(_) => {}
        }
        keys(plain)
    }
}

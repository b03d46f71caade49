//! Answers as the keys of a JSON object.

use serde_json::{Map, Value, json};

use super::answers::LONGEST_LISTED;
use super::{Renderer, Text};
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::Id;
use crate::kernel::number::Truth;
use crate::language::notation::{Style, clipped, plain};
use crate::language::syntax::Diagnostic;
use crate::output::answer::{Answer, Inventory, Listed};
use crate::real::solve::{Point, Verdict};
use crate::tutor::Judgement;

pub type Keys = Map<String, Value>;

/// The keys of an object, without those that are optional and have no value.
pub(super) fn keys<const N: usize>(object: Value, optional: [(&str, Option<Value>); N]) -> Keys {
    let mut all = if let Value::Object(keys) = object { keys } else { Keys::new() };
    all.extend(optional.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
    all
}

pub fn error_keys(problem: &Diagnostic, line: &str) -> Keys {
    let column = problem
        .span
        .and_then(|span| line.get(..span.start))
        .map(|before| (before.chars().count() + 1).into());
    keys(json!({ "error": keys(json!({ "message": problem.message }), [("column", column)]) }), [])
}

pub(super) fn unless_empty(list: Value) -> Option<Value> {
    Some(list).filter(|value| {
        value.as_array().is_none_or(|all| !all.is_empty())
            && value.as_object().is_none_or(|all| !all.is_empty())
    })
}

impl Renderer<'_> {
    pub(super) fn text(&self, id: Id) -> String {
        plain(self.arena, id, self.style)
    }

    pub(super) fn texts(&self, ids: &[Id]) -> Value {
        ids.iter().map(|&id| self.text(id)).collect()
    }

    pub(super) fn expression(&self, id: Option<Id>) -> Option<Value> {
        id.map(|id| self.text(id).into())
    }

    /// A step whose line is no expression for what is sought keeps the one before it.
    fn step_keys(&self, derivation: &Derivation, sought: &mut Option<Id>) -> Vec<Keys> {
        *sought = sought.or(if let Some(Line::Continues(start)) = derivation.start {
            Some(start)
        } else {
            derivation.by
        });
        let each = derivation.steps.iter().map(|step| {
            *sought = step.result.or(*sought);
            let (equation, words) = match &step.line {
                Line::Continues(_) => (None, None),
                Line::Statement(statement) => (Some(*statement), None),
                Line::Words(words) => (None, Some(self.prose(words).plain)),
                Line::Table(table) => (None, Some(Text::lines(self.table(table, 0)).plain)),
            };
            let assumed: Vec<String> = step
                .assumes
                .iter()
                .map(|&assume| self.on_the_board().infix(assume).plain)
                .collect();
            let optional = [
                ("equation", self.expression(equation)),
                ("text", words.map(Value::from)),
                (
                    "about",
                    (!step.about.is_empty())
                        .then(|| self.prose_within(&step.about, 200).plain.into()),
                ),
                ("by", self.expression(derivation.by)),
                ("assumes", (!assumed.is_empty()).then(|| assumed.join(", ").into())),
            ];
            keys(json!({ "rule": step.name, "result": self.expression(*sought) }), optional)
        });
        each.collect()
    }

    fn judgement_keys(&self, judgement: &Judgement) -> Keys {
        let slips = judgement.accounts.iter().enumerate().flat_map(|(place, account)| {
            let numbered = (judgement.accounts.len() > 1).then(|| Value::from(place + 1));
            account.iter().map(move |misstep| {
                keys(
                    json!({ "rule": misstep.rule, "part": self.text(misstep.part) }),
                    [("explanation", numbered.clone())],
                )
            })
        });
        let verdict = match &judgement.verdict {
            Verdict::Equal { proof, .. } => json!({ "equal": true, "proved": proof.is_some() }),
            Verdict::Undecided => json!({ "equal": null }),
            Verdict::Different(None) => json!({ "equal": false }),
            Verdict::Different(Some(found)) => {
                let point = Keys::from_iter(
                    found.point.iter().map(|(var, value)| (self.text(*var), value.float().into())),
                );
                let [left, right] =
                    [&found.left, &found.right].map(|side| side.as_ref().and_then(Point::float));
                let counterexample = json!({ "point": point, "left": left, "right": right });
                json!({ "equal": false, "counterexample": counterexample })
            }
        };
        let is_wrong_answer =
            judgement.expected.is_some() && judgement.verdict.is_equal() == Truth::No;
        let optional = [
            ("hint", judgement.hint().map(|hint| self.quoted(&hint).into())),
            ("slips", is_wrong_answer.then(|| slips.collect())),
            ("unfinished", judgement.unfinished.as_ref().map(|_| true.into())),
            ("approximate", judgement.exact.as_ref().map(|_| true.into())),
            ("first_wrong", judgement.first_wrong.map(Value::from)),
        ];
        keys(verdict, optional)
    }

    fn inventory_keys(&self, inventory: &Inventory) -> Keys {
        let body = |id, exp_as_call| {
            clipped(self.arena, id, Style { exp_as_call, ..Style::default() }, LONGEST_LISTED)
        };
        let each =
            |pick: fn(&Listed) -> Id| {
                Keys::from_iter(inventory.definitions.iter().map(|listed| {
                    (listed.name.clone(), body(pick(listed), listed.exp_as_call).into())
                }))
            };
        let rules = Keys::from_iter(
            inventory.rules.iter().map(|(name, formula)| (name.clone(), formula.clone().into())),
        );
        let optional = [
            ("unknowns", json!(inventory.unknowns)),
            ("given", self.texts(&inventory.givens)),
            ("rules", rules.into()),
        ];
        keys(
            json!({ "definitions": each(|listed| listed.value.unwrap_or(listed.written)), "written": each(|listed| listed.written) }),
            optional.map(|(key, list)| (key, unless_empty(list))),
        )
    }

    pub fn answer_keys(&self, answer: &Answer) -> Keys {
        let drawn = || self.answer(answer).map(|text| text.plain.into());
        let object = match answer {
            Answer::Found(report) => return self.report_keys(report),
            Answer::Defined(listed) => json!({ "defined": listed.name }),
            Answer::Declared { name, .. } => json!({ "defined": name }),
            Answer::Exported(exported) => json!({ "result": exported }),
            Answer::Explained { answer, derivations, .. } => {
                let mut sought = None;
                let steps = derivations
                    .iter()
                    .flat_map(|derivation| self.step_keys(derivation, &mut sought));
                return keys(self.answer_keys(answer).into(), [("steps", Some(steps.collect()))]);
            }
            Answer::Inventory(inventory) => return self.inventory_keys(inventory),
            Answer::Variables(variables) => json!({ "variables": self.texts(variables) }),
            Answer::Applied { places, .. } => {
                let each = places.iter().map(
                    |place| json!({ "part": self.text(place.part), "result": self.text(place.line) }),
                );
                return keys(
                    Value::Null,
                    [
                        ("result", self.expression(answer.expression())),
                        ("places", (places.len() > 1).then(|| each.collect())),
                    ],
                );
            }
            Answer::Judged(judgement) => return self.judgement_keys(judgement),
            Answer::Worked(worked) => {
                let mut all = self.judgement_keys(&worked.judgement);
                // Every line but the last is unfinished, which needs no hint.
                all.retain(|key, _| {
                    worked.judgement.unfinished.is_none()
                        || !["hint", "unfinished"].contains(&key.as_str())
                });
                let made = self.expression(worked.rule.as_ref().map(|_| worked.line));
                return keys(
                    all.into(),
                    [("done", Some(worked.judgement.is_done().into())), ("result", made)],
                );
            }
            Answer::Hint(words) => json!({ "hint": self.quoted(words) }),
            Answer::Done(message) => json!({ "text": message }),
            Answer::Undone { line } => json!({ "text": format!("undid `{line}`") }),
            Answer::Tree(forest) => {
                let shape = match &forest.trees[..] {
                    [only] => ("tree", Some(self.tree_keys(only))),
                    _ => ("trees", self.forest_keys(forest)),
                };
                return keys(Value::Null, [shape, ("text", drawn())]);
            }
            Answer::Pretty(_) | Answer::Plot(_) | Answer::Posed(_) | Answer::Page(_) => {
                return keys(Value::Null, [("text", drawn())]);
            }
            Answer::Nothing | Answer::Request(_) => Value::Null,
        };
        keys(object, [])
    }
}

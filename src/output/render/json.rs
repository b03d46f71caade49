//! Answers as the keys of a JSON object.

use serde_json::{Map, Value, json};

use super::answers::LONGEST_LISTED;
use super::{Renderer, Text};
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::Id;
use crate::language::notation::{Style, clipped, plain};
use crate::language::syntax::Diagnostic;
use crate::output::answer::{Answer, Findings, Inventory, Report};
use crate::questions::{Backprop, Critical, Extreme, Location, Study};
use crate::real::solve::{Point, Stretch, Verdict};
use crate::tutor::Judgement;

pub type Keys = Map<String, Value>;

/// The keys of an object, without those that are optional and have no value.
fn keys<const N: usize>(object: Value, optional: [(&str, Option<Value>); N]) -> Keys {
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

fn unless_empty(list: Value) -> Option<Value> {
    Some(list).filter(|own| {
        own.as_array().is_none_or(|all| !all.is_empty())
            && own.as_object().is_none_or(|all| !all.is_empty())
    })
}

impl Renderer<'_> {
    fn text(&self, id: Id) -> String {
        plain(self.arena, id, self.style)
    }

    fn texts(&self, ids: &[Id]) -> Value {
        ids.iter().map(|&id| self.text(id)).collect()
    }

    fn expression(&self, id: Option<Id>) -> Option<Value> {
        id.map(|own| self.text(own).into())
    }

    fn point(&self, point: &Point) -> Keys {
        // A float cannot hold every number, nor every digit that was asked for.
        let decimal = point
            .decimal
            .as_ref()
            .map(ToString::to_string)
            .filter(|own| point.value.is_none() || own.len() > 17);
        let optional = [
            ("value", point.value.map(Value::from)),
            ("exact", self.expression(point.exact)),
            ("period", self.expression(point.period)),
            ("decimal", decimal.map(Value::from)),
        ];
        keys(Value::Null, optional)
    }

    fn points<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Value {
        points.into_iter().map(|own| self.point(own)).collect()
    }

    fn coordinates(&self, at: &[(Id, Point)]) -> Keys {
        at.iter().map(|(var, point)| (self.text(*var), self.point(point).into())).collect()
    }

    fn stretches(&self, all: &[Stretch]) -> Value {
        let each = |own: &Stretch| {
            let [from, to] =
                [&own.from, &own.to].map(|end| end.as_ref().map(|point| self.point(point)));
            keys(
                json!({ "from": from, "to": to, "closed": own.closed }),
                [("period", self.expression(own.period))],
            )
        };
        all.iter().map(each).collect()
    }

    fn critical(&self, all: &[Critical]) -> Value {
        let each = |own: &Critical| {
            keys(
                self.point(&own.at).into(),
                [("y", Some(self.point(&own.y).into())), ("kind", Some(own.turn.name().into()))],
            )
        };
        all.iter().map(each).collect()
    }

    fn extreme(&self, extreme: Option<&Extreme>) -> Value {
        let location = |own: &Location| match own {
            Location::On(point) => self.point(point),
            Location::In(at) => self.coordinates(at),
        };
        extreme.map_or(Value::Null, |own| {
            let at = Value::from_iter(own.at.iter().map(location));
            json!({ "y": self.point(&own.y), "at": at })
        })
    }

    fn study(&self, study: &Study) -> Value {
        let with_heights = |all: &[[Point; 2]]| {
            Value::from_iter(
                all.iter()
                    .map(|[x, y]| keys(self.point(x).into(), [("y", Some(self.point(y).into()))])),
            )
        };
        let [left, right] = study.asymptotes.map(|own| self.expression(own));
        let always = json!({
            "domain": self.stretches(&study.domain.clone().into_stretches()),
            "increasing": self.stretches(&study.increasing),
            "decreasing": self.stretches(&study.decreasing),
            "concave_up": self.stretches(&study.concave_up),
            "concave_down": self.stretches(&study.concave_down),
            "zeros": self.points(&study.zeros.points),
            "inflections": with_heights(&study.inflections),
            "critical": self.critical(&study.critical),
            "asymptotes": { "vertical": self.points(&study.vertical), "left": left, "right": right },
            "holes": with_heights(&study.holes),
        });
        keys(
            always,
            [
                ("period", self.expression(study.period)),
                ("intervals", unless_empty(self.stretches(&study.zeros.stretches))),
            ],
        )
        .into()
    }

    fn report_keys(&self, report: &Report) -> Keys {
        let found = match &report.findings {
            Findings::Limit { result, sides: [left, right] } => keys(
                json!({ "result": self.expression(*result) }),
                [("left", self.expression(*left)), ("right", self.expression(*right))],
            )
            .into(),
            Findings::Solutions(set) => keys(
                json!({ "solutions": self.points(&set.points) }),
                [("intervals", unless_empty(self.stretches(&set.stretches)))],
            )
            .into(),
            Findings::Conditional(all) => {
                let each = all.iter().map(|(point, conditions)| {
                    keys(self.point(point).into(), [("if", unless_empty(self.texts(conditions)))])
                });
                json!({ "solutions": Value::from_iter(each) })
            }
            Findings::System(all) => {
                json!({ "solutions": Value::from_iter(all.iter().map(|own| self.coordinates(own))) })
            }
            Findings::Domain(stretches) => json!({ "domain": self.stretches(stretches) }),
            Findings::Region(all) => json!({ "conditions": self.texts(all) }),
            Findings::Study(study) => self.study(study),
            Findings::Critical(all) => json!({ "critical": self.critical(all) }),
            Findings::Stationary(all) => {
                let each = all.iter().map(|own| {
                    let (at, y) = (self.coordinates(&own.at), self.point(&own.y));
                    json!({ "at": at, "y": y, "kind": own.turn.name() })
                });
                json!({ "critical": Value::from_iter(each) })
            }
            Findings::Extrema(extrema) => {
                let [max, min] = [&extrema.max, &extrema.min].map(|own| self.extreme(own.as_ref()));
                json!({ "max": max, "min": min })
            }
            Findings::Iterates(all) => {
                json!({ "iterates": Value::from_iter(all.iter().map(|own| own.value)) })
            }
            Findings::Rows(rows) => {
                let rows = rows
                    .iter()
                    .map(|row| Value::from_iter(row.iter().map(|own| own.as_ref()?.value)));
                json!({ "rows": Value::from_iter(rows) })
            }
        };
        let has_result = matches!(report.findings, Findings::Limit { result: Some(_), .. });
        let words = (!has_result).then(|| Text::lines(self.entries(&report.entries)).plain.into());
        keys(found, [("complete", report.is_complete.map(Value::from)), ("text", words)])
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
            let assumed: Vec<String> =
                step.assumes.iter().map(|&own| self.on_the_board().infix(own).plain).collect();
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

    fn backprop_keys(&self, passes: &Backprop) -> Value {
        let nodes = passes.nodes.iter().map(|node| {
            let locals = node
                .locals
                .iter()
                .map(|local| (self.text(passes.nodes[local.input].name), local.value.value.into()));
            json!({
                "name": self.text(node.name),
                "formula": self.text(node.formula.unwrap_or(node.name)),
                "value": node.value.value,
                "adjoint": node.adjoint.value,
                "local": Keys::from_iter(locals),
            })
        });
        let gradient = passes
            .gradient
            .iter()
            .map(|partial| (self.text(partial.var), partial.reverse.value.into()));
        json!({ "value": passes.nodes.last().map(|own| own.value.value), "gradient": Keys::from_iter(gradient), "nodes": Value::from_iter(nodes) })
    }

    fn judgement_keys(&self, judgement: &Judgement) -> Keys {
        let slips = judgement.accounts.iter().enumerate().flat_map(|(place, account)| {
            let numbered = (judgement.accounts.len() > 1).then(|| Value::from(place + 1));
            account.iter().map(move |own| {
                keys(
                    json!({ "rule": own.rule, "part": self.text(own.part) }),
                    [("explanation", numbered.clone())],
                )
            })
        });
        let verdict = match &judgement.verdict {
            Verdict::Equal { proved, .. } => json!({ "equal": true, "proved": proved }),
            Verdict::Undecided => json!({ "equal": null }),
            Verdict::Different(None) => json!({ "equal": false }),
            Verdict::Different(Some(found)) => {
                let point = Keys::from_iter(
                    found.point.iter().map(|(var, value)| (self.text(*var), value.value.into())),
                );
                let [left, right] =
                    [&found.left, &found.right].map(|side| side.as_ref().and_then(|own| own.value));
                let counterexample = json!({ "point": point, "left": left, "right": right });
                json!({ "equal": false, "counterexample": counterexample })
            }
        };
        let is_wrong_answer =
            judgement.expected.is_some() && judgement.verdict.is_equal() == Some(false);
        let optional = [
            ("hint", judgement.hint().map(|own| self.quoted(&own).into())),
            ("slips", is_wrong_answer.then(|| slips.collect())),
            ("unfinished", judgement.unfinished.as_ref().map(|_| true.into())),
            ("first_wrong", judgement.first_wrong.map(Value::from)),
        ];
        keys(verdict, optional)
    }

    fn inventory_keys(&self, inventory: &Inventory) -> Keys {
        let body = |id, exp_as_call| {
            clipped(self.arena, id, Style { exp_as_call, ..Style::default() }, LONGEST_LISTED)
        };
        let definitions = inventory
            .definitions
            .iter()
            .map(|listed| (listed.name.clone(), body(listed.body, listed.exp_as_call).into()));
        let rules = Keys::from_iter(
            inventory.rules.iter().map(|(name, formula)| (name.clone(), formula.clone().into())),
        );
        let optional = [
            ("unknowns", json!(inventory.unknowns)),
            ("given", self.texts(&inventory.givens)),
            ("rules", rules.into()),
        ];
        keys(
            json!({ "definitions": Keys::from_iter(definitions) }),
            optional.map(|(key, list)| (key, unless_empty(list))),
        )
    }

    pub fn answer_keys(&self, answer: &Answer) -> Keys {
        let drawn = || self.answer(answer).map(|own| own.plain.into());
        let object = match answer {
            Answer::Gradient { variables, partials, .. } => {
                let each = variables
                    .iter()
                    .zip(partials)
                    .map(|(&var, &partial)| (self.text(var), self.text(partial).into()));
                json!({ "gradient": Keys::from_iter(each) })
            }
            Answer::Defined(listed) => json!({ "defined": listed.name }),
            Answer::Declared { name, .. } => json!({ "defined": name }),
            Answer::Value(id) => json!({ "result": self.text(*id) }),
            Answer::Evaluated { result, value } => {
                let (float, decimal) = (
                    value.as_ref().and_then(|own| own.float),
                    value.as_ref().map(|own| own.decimal.to_string()),
                );
                return keys(
                    json!({ "result": self.text(*result) }),
                    [("value", float.map(Value::from)), ("decimal", decimal.map(Value::from))],
                );
            }
            Answer::Exported(exported) => json!({ "result": exported }),
            Answer::Explained { answer, derivations, .. } => {
                let mut sought = None;
                let steps = derivations.iter().flat_map(|own| self.step_keys(own, &mut sought));
                return keys(self.answer_keys(answer).into(), [("steps", Some(steps.collect()))]);
            }
            Answer::Inventory(inventory) => return self.inventory_keys(inventory),
            Answer::Variables(variables) => json!({ "variables": self.texts(variables) }),
            Answer::Matrix(matrix) => {
                let rows = Value::from_iter(matrix.rows.iter().map(|row| self.texts(row)));
                json!({ "variables": self.texts(&matrix.variables), "matrix": rows })
            }
            Answer::Backprop(passes) => self.backprop_keys(passes),
            Answer::Report(report) => return self.report_keys(report),
            Answer::Applied { places, .. } => {
                let each = places.iter().map(
                    |own| json!({ "part": self.text(own.part), "result": self.text(own.line) }),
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
            Answer::Pretty(_)
            | Answer::Tree(_)
            | Answer::Plot(_)
            | Answer::Posed(_)
            | Answer::Page(_) => return keys(Value::Null, [("text", drawn())]),
            Answer::Nothing | Answer::Request(_) => Value::Null,
        };
        keys(object, [])
    }
}

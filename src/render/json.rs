//! Answers as the keys of a JSON object.

use serde_json::{Map, Value, json};

use super::answers::LONGEST_LISTED;
use super::{Renderer, View};
use crate::expr::Id;
use crate::notation::{Style, clipped, plain};
use crate::numeric::{Backprop, Verdict};
use crate::rewrite::{Derivation, Step};
use crate::syntax::Diagnostic;
use crate::workspace::{Answer, Judgement};

pub type Keys = Map<String, Value>;

fn keys(object: Value) -> Keys {
    if let Value::Object(keys) = object { keys } else { Keys::new() }
}

pub fn error_keys(problem: &Diagnostic, line: &str) -> Keys {
    let mut error = keys(json!({ "message": problem.message }));
    let column = problem
        .span
        .and_then(|span| line.get(..span.start))
        .map(|before| before.chars().count() + 1);
    error.extend(column.map(|column| ("column".to_owned(), column.into())));
    keys(json!({ "error": error }))
}

pub fn answer_keys(renderer: &Renderer, answer: &Answer) -> Keys {
    let arena = renderer.arena;
    let text = |id: &Id| plain(arena, *id, renderer.style);
    let texts = |ids: &[Id]| ids.iter().map(text).collect::<Vec<_>>();
    keys(match answer {
        Answer::Gradient { variables, partials, .. } => {
            json!({ "gradient": Keys::from_iter(variables.iter().zip(partials).map(|(var, partial)| (text(var), text(partial).into()))) })
        }
        Answer::Defined(listed) => json!({ "defined": listed.name }),
        Answer::Value(id) | Answer::Evaluated { result: id, value: None } => {
            json!({ "result": text(id) })
        }
        Answer::Evaluated { result, value } => json!({ "result": text(result), "value": value }),
        Answer::Exported(exported) => json!({ "result": exported }),
        Answer::Explained { answer, derivations, .. } => {
            let steps = derivations.iter().flat_map(|derivation| {
                derivation.steps.iter().map(move |step| step_keys(renderer, derivation, step))
            });
            let mut all = answer_keys(renderer, answer);
            all.insert("steps".to_owned(), steps.collect());
            all.into()
        }
        Answer::Definitions(all) => {
            let body = |id, exp_as_call| {
                clipped(arena, id, Style { exp_as_call, ..Style::default() }, LONGEST_LISTED)
            };
            json!({ "definitions": Keys::from_iter(all.iter().map(|listed| (listed.name.clone(), body(listed.body, listed.exp_as_call).into()))) })
        }
        Answer::Variables(variables) => json!({ "variables": texts(variables) }),
        Answer::Matrix(matrix) => {
            json!({ "variables": texts(&matrix.variables), "matrix": matrix.rows.iter().map(|row| texts(row)).collect::<Vec<_>>() })
        }
        Answer::Backprop(passes) => backprop_keys(passes, &text),
        Answer::Judged(judgement) => judgement_keys(judgement, &text),
        Answer::Done(message) => json!({ "text": message }),
        Answer::Undone { line } => json!({ "text": format!("undid `{line}`") }),
        _ => renderer.answer(answer).map_or(json!({}), |drawing| json!({ "text": drawing.plain })),
    })
}

fn step_keys(renderer: &Renderer, derivation: &Derivation, step: &Step) -> Value {
    let mut keys = keys(
        json!({ "rule": step.rule.name, "result": plain(renderer.arena, step.result, renderer.style) }),
    );
    keys.extend(derivation.by.map(|var| ("by".to_owned(), renderer.arena.name(var).into())));
    if !step.assumes.is_empty() {
        let renderer = Renderer { view: View { colour: false, ..renderer.view }, ..*renderer };
        let all: Vec<String> =
            step.assumes.iter().map(|assumption| renderer.assumption(assumption).plain).collect();
        keys.insert("assumes".to_owned(), all.join(", ").into());
    }
    keys.into()
}

fn backprop_keys(passes: &Backprop, text: &impl Fn(&Id) -> String) -> Value {
    let nodes = passes.nodes.iter().map(|node| {
        let locals = node
            .locals
            .iter()
            .map(|local| (text(&passes.nodes[local.input].name), local.value.into()));
        json!({
            "name": text(&node.name),
            "formula": text(&node.formula.unwrap_or(node.name)),
            "value": node.value,
            "adjoint": node.adjoint,
            "local": Keys::from_iter(locals),
        })
    });
    let gradient =
        passes.gradient.iter().map(|partial| (text(&partial.var), partial.reverse.into()));
    json!({ "value": passes.value(), "gradient": Keys::from_iter(gradient), "nodes": Value::from_iter(nodes) })
}

fn judgement_keys(judgement: &Judgement, text: &impl Fn(&Id) -> String) -> Value {
    match &judgement.verdict {
        Verdict::Equal { proved, .. } => json!({ "equal": true, "proved": proved }),
        Verdict::Undecided => json!({ "equal": null }),
        Verdict::Different(found) => {
            let point = Keys::from_iter(
                found.point.iter().map(|(var, value)| (text(var), value.to_f64().into())),
            );
            let mut keys = keys(
                json!({ "equal": false, "counterexample": { "point": point, "left": found.left, "right": found.right } }),
            );
            keys.extend(judgement.hint.clone().map(|hint| ("hint".to_owned(), hint.into())));
            keys.into()
        }
    }
}

//! What must hold for every expression, tried on seeded ones at points of both signs and at 0.

use std::cell::RefCell;

use gradus::Session;
use serde_json::Value;

use crate::oracle::{Formula, mismatch};
use crate::random::expressions;
use crate::support::{Tried, for_all, json, json_of};

const XS: [f64; 9] = [0.0, 1.0, -1.0, 0.375, -0.625, 1.75, -2.25, 3.0, -2.0];
const YS: [f64; 4] = [0.0, 1.5, -0.75, 1.0];

type Checked = Result<(), String>;

/// Checks that `answer` has the value of `source` wherever that has one.
pub fn keeps_value(source: &str, answer: &str) -> Checked {
    let (source, found) = (Formula::parse(source), Formula::parse(answer));
    for point in XS.into_iter().flat_map(|x| YS.map(|y| [("x", x), ("y", y)])) {
        if let Some(why) =
            source.value(&point).ok().and_then(|value| mismatch(value, &found, &point))
        {
            return Err(format!("{answer} {why}"));
        }
    }
    Ok(())
}

/// The result of a line, which may fail only if `source` has no value anywhere.
fn result(reply: &Value, source: &str) -> Result<Option<String>, String> {
    match reply["result"].as_str() {
        Some(result) => Ok(Some(result.to_owned())),
        None => keeps_value(source, "1/0").map(|()| None).map_err(|_| reply.to_string()),
    }
}

fn same(what: &str, first: &str, second: &Value) -> Checked {
    if second == first { Ok(()) } else { Err(format!("{what}: {first}, then {second}")) }
}

fn for_every_expression(usual: u64, check: impl Fn(&mut Session, &str) -> Checked) {
    // One session sees them all, which shows that no line affects a later one.
    let session = RefCell::new(Session::new());
    session.borrow_mut().run(":set e constant");
    for_all(usual, expressions(), |typed| {
        check(&mut session.borrow_mut(), &typed)?;
        let has_values = keeps_value(&typed, "1/0").is_err();
        Ok(if has_values { Tried::Checked } else { Tried::Skipped })
    });
}

/// Checks a line's answer and each of its steps, and that neither tracing nor history matters.
fn explained(session: &mut Session, line: &str, source: &str) -> Result<Option<String>, String> {
    let Some(answer) = result(&json_of(session, line), source)? else { return Ok(None) };
    keeps_value(source, &answer)?;
    let traced = json(&format!(":steps {line}"));
    same("traced in a new session", &answer, &traced["result"])?;
    let steps = traced["steps"].as_array().unwrap();
    for step in steps {
        let shown = step["result"].as_str().unwrap();
        keeps_value(source, shown).map_err(|why| format!("{}: {why}", step["rule"]))?;
    }
    let is_idle =
        |pair: &&[Value]| ["result", "equation"].iter().all(|key| pair[0][key] == pair[1][key]);
    if let Some(pair) = steps.windows(2).find(is_idle) {
        return Err(format!("{} changes nothing", pair[1]["rule"]));
    }
    steps.last().map_or(Ok(()), |last| same("the last step", &answer, &last["result"]))?;
    Ok(Some(answer))
}

#[test]
fn derivatives_and_their_steps_agree_with_dual_numbers() {
    for_every_expression(400, |session, typed| {
        explained(session, &format!(":diff {typed}, x"), &format!("diff({typed}, x)")).map(drop)
    });
}

#[test]
fn raw_and_basic_derivatives_agree_with_dual_numbers() {
    for_every_expression(400, |session, typed| {
        ["none", "basic"].iter().try_for_each(|level| {
            session.run(&format!(":set simplify {level}"));
            let source = format!("diff({typed}, x)");
            let answer = result(&json_of(session, &source), &source)?;
            answer.map_or(Ok(()), |answer| keeps_value(&source, &answer))
        })
    });
}

#[test]
fn simplifying_keeps_the_value_and_settles() {
    for_every_expression(400, |session, typed| {
        let Some(answer) = explained(session, &format!(":simplify {typed}"), typed)? else {
            return Ok(());
        };
        same(
            "simplified again",
            &answer,
            &json_of(session, &format!(":simplify {answer}"))["result"],
        )
    });
}

#[test]
fn expanding_and_factoring_keep_the_value() {
    for_every_expression(300, |session, typed| {
        explained(session, &format!(":expand {typed}"), typed)?;
        explained(session, &format!(":factor {typed}"), typed).map(drop)
    });
}

#[test]
fn printed_text_and_latex_read_back() {
    for_every_expression(600, |session, typed| {
        let mut printed = |formula: &str| {
            session
                .run(&format!("f = {formula}"))
                .error()
                .is_none()
                .then(|| json_of(session, ":vars"))
        };
        let Some(first) = printed(typed) else { return Ok(()) };
        let text = first["definitions"]["f"].as_str().unwrap();
        keeps_value(typed, text)?;
        let again = printed(text).ok_or(format!("{text} is refused"))?;
        let again = again["definitions"]["f"].as_str().unwrap();
        // A sign before a product is read as the whole product's, which can only save brackets.
        if again != text && !text.contains("(-") {
            return Err(format!("{text} reads back as {again}"));
        }
        keeps_value(typed, again)?;
        let latex = json(&format!(":export latex, {typed}"))["result"].as_str().unwrap().to_owned();
        let read = printed(&format!("${latex}$")).ok_or(format!("{latex} is refused"))?;
        keeps_value(typed, read["definitions"]["f"].as_str().unwrap())
    });
}

/// Whether each row's combination and derivative are its part's slope.
fn rows_agree(node: &Value) -> Checked {
    let slope = format!("diff({}, x)", node["part"].as_str().unwrap());
    keeps_value(&slope, node["combined"].as_str().unwrap())?;
    keeps_value(&slope, node["derivative"].as_str().unwrap())?;
    node["children"].as_array().unwrap().iter().try_for_each(rows_agree)
}

#[test]
fn each_row_of_a_tree_combines_to_its_derivative() {
    for_every_expression(300, |session, typed| {
        let reply = json_of(session, &format!(":tree {typed}, x"));
        if reply["tree"].is_null() {
            keeps_value(&format!("diff({typed}, x)"), "1/0")
        } else {
            rows_agree(&reply["tree"])
        }
    });
}

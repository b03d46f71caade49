//! Each question's answer is held against `:eval`, and commands against each other.

use proptest::sample::select;
use serde_json::Value;

use crate::random::curves;
use crate::support::{Tried, for_all, json};

/// Simple numbers, where edges fall, and others.
const PLACES: &[&str] = &["-3", "-2", "-1", "-7/11", "0", "5/13", "1", "17/11", "2", "3"];

fn value(curve: &str, at: &str) -> Option<f64> {
    json(&format!(":eval {curve}, x={at}"))["value"].as_f64()
}

fn is_close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 1e-9 * (1.0 + left.abs())
}

fn holds(is_so: bool, fault: impl Fn() -> String) -> Result<Tried, String> {
    if is_so { Ok(Tried::Checked) } else { Err(fault()) }
}

/// A reply that claims to have missed nothing.
fn complete(line: &str) -> Option<Value> {
    Some(json(line)).filter(|reply| reply["complete"] == true)
}

fn contains(intervals: &Value, x: f64) -> bool {
    let is_within = |stretch: &Value, shift: f64| {
        let [from, to] = [("from", f64::NEG_INFINITY), ("to", f64::INFINITY)]
            .map(|(end, far)| stretch[end]["value"].as_f64().unwrap_or(far) + shift);
        (from < x || from == x && stretch["closed"][0] == true)
            && (x < to || x == to && stretch["closed"][1] == true)
    };
    intervals.as_array().unwrap().iter().any(|stretch| {
        let period = stretch["period"].as_str().and_then(|period| value(period, "0"));
        (-40..40).any(|turns| is_within(stretch, period.unwrap_or(0.0) * f64::from(turns)))
    })
}

#[test]
fn a_domain_is_where_there_is_a_value() {
    for_all(150, (curves(), select(PLACES)), |(curve, at)| {
        let Some(found) = complete(&format!(":domain {curve}, x")) else {
            return Ok(Tried::Skipped);
        };
        let reply = json(&format!(":eval {curve}, x={at}"));
        let is_listed = contains(&found["domain"], value("x", at).unwrap());
        // A power's scattered values below 0 are outside its domain.
        if !is_listed && found["notes"].to_string().contains("exponent") {
            return Ok(Tried::Skipped);
        }
        holds(is_listed == reply["decimal"].is_string(), || format!("{found} against {reply}"))
    });
}

#[test]
fn no_value_lies_beyond_an_extremum() {
    for_all(100, curves(), |curve| {
        let Some(found) = complete(&format!(":extrema {curve}, x=-3..3")) else {
            return Ok(Tried::Skipped);
        };
        let domain = json(&format!(":domain {curve}, x=-3..3"));
        let inside = PLACES.iter().filter(|at| {
            domain["domain"].is_array() && contains(&domain["domain"], value("x", at).unwrap())
        });
        for height in inside.filter_map(|at| value(&curve, at)) {
            for (key, side) in [("max", 1.0), ("min", -1.0)] {
                let Some(extreme) = found[key]["y"]["value"].as_f64() else { continue };
                holds(side * (extreme - height) > 0.0 || is_close(extreme, height), || {
                    format!("{height} beats {found}")
                })?;
            }
        }
        Ok(Tried::Checked)
    });
}

#[test]
fn an_exact_solution_solves_its_equation() {
    for_all(100, curves(), |curve| {
        let Some(found) = complete(&format!(":solve {curve} = x/2, x=-3..3")) else {
            return Ok(Tried::Skipped);
        };
        for root in
            found["solutions"].as_array().unwrap().iter().filter_map(|root| root["exact"].as_str())
        {
            let gap = value(&format!("1 + {curve} - x/2"), root);
            holds(gap.is_none_or(|gap| is_close(gap, 1.0)), || {
                format!("{root} is off by {gap:?}")
            })?;
        }
        Ok(Tried::Checked)
    });
}

#[test]
fn a_tangent_a_taylor_polynomial_and_the_definition_share_a_slope() {
    for_all(100, (curves(), select(&["5/13", "17/11"][..])), |(curve, at)| {
        let Some(slope) = value(&format!("diff({curve}, x)"), at) else {
            return Ok(Tried::Skipped);
        };
        let quotient = format!(
            "({curve} - ({}))/(x - {at})",
            json(&format!(":eval {curve}, x={at}"))["result"].as_str().unwrap_or("0")
        );
        for (line, shape) in [
            (format!(":tangent {curve}, x={at}"), "diff(R, x)"),
            (format!(":taylor {curve}, x={at}, 2"), "diff(R, x)"),
            (format!(":limit {quotient}, x={at}"), "R"),
        ] {
            let found = json(&line)["result"]
                .as_str()
                .and_then(|result| value(&shape.replace('R', result), at));
            holds(found.is_none_or(|found| is_close(found, slope)), || {
                format!("{line}: {found:?}, not {slope}")
            })?;
        }
        Ok(Tried::Checked)
    });
}

#[test]
fn a_study_has_the_critical_points_and_zeros_of_the_other_commands() {
    let places = |points: &Value| -> Vec<Option<f64>> {
        points.as_array().unwrap().iter().map(|point| point["value"].as_f64()).collect()
    };
    for_all(60, curves(), |curve| {
        let lines = [
            format!(":study {curve}"),
            format!(":critical {curve}"),
            format!(":solve {curve} > 0"),
        ];
        let [Some(study), Some(critical), Some(positive)] =
            lines.map(|line| complete(&format!("{line}, x=-3..3")))
        else {
            return Ok(Tried::Skipped);
        };
        holds(places(&study["critical"]) == places(&critical["critical"]), || {
            format!("{study} against {critical}")
        })?;
        let is_positive =
            |zero: f64| positive["intervals"].is_array() && contains(&positive["intervals"], zero);
        holds(!places(&study["zeros"]).into_iter().flatten().any(is_positive), || {
            format!("{study} against {positive}")
        })
    });
}

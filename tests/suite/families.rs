//! An answer in terms of a letter, with a number put in, is the answer for that number.

use gradus::Session;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::support::{Tried, for_all, json, json_of};

/// `A` and `B` stand for coefficients.
const FAMILIES: &[&str] = &[
    ":solve A*x^2 + x = B, x",
    ":solve A*x = B, x",
    ":solve sqrt(x + A) = B, x",
    ":solve abs(x - A) = B, x",
    ":solve e^(A*x) = B, x",
    ":critical x^3 - A*x, x",
    ":critical A*x^3 + B*x^2, x",
    ":critical x + A/x, x",
    ":critical (x + B)*e^(A*x), x",
    ":critical A*ln(x) - x, x",
    ":extrema x*(A - x), x=0..1",
    ":extrema A*x^2 + B*x, x=-1..2",
    ":extrema x^2 + A*x, x=0..inf",
];

/// Each changes sign at a whole number, so that [`VALUES`] meets the borders between cases.
const COEFFICIENTS: &[&str] = &["a", "(a - 1)", "(2 - a)", "(a + 2)", "a^2", "2", "(-1)"];
const VALUES: &[&str] = &["-3", "-2", "-1", "-1/4", "0", "1/2", "1", "2", "3"];

fn entries(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// A session in which `a` has a value.
struct Instance(Session);

impl Instance {
    fn number(&mut self, formula: &str) -> Option<f64> {
        json_of(&mut self.0, &format!(":eval {formula}"))["value"].as_f64()
    }

    fn holds(&mut self, conditions: &Value) -> bool {
        entries(conditions).all(|condition| {
            let test = format!("cases(1 if {}, 0 otherwise)", condition.as_str().unwrap());
            self.number(&test) == Some(1.0)
        })
    }

    fn rounded(&mut self, point: &Value) -> String {
        let value = point["value"].as_f64().or_else(|| self.number(point["exact"].as_str()?));
        // Adding zero turns -0 into 0.
        value.map_or("no value".to_owned(), |value| format!("{:.6}", value + 0.0))
    }

    /// All that an answer claims, in numbers.
    fn claims(&mut self, reply: &Value) -> Vec<String> {
        let mut claims = Vec::new();
        for point in entries(&reply["solutions"]).chain(entries(&reply["critical"])) {
            if self.holds(&point["if"]) {
                claims.push(format!("{} {}", point["kind"], self.rounded(point)));
            }
        }
        for key in ["max", "min"].into_iter().filter(|key| reply[key].is_object()) {
            claims.push(format!("the {key} is {}", self.rounded(&reply[key]["y"])));
        }
        claims.sort();
        claims.dedup();
        claims
    }
}

fn agrees(family: &str, [first, second]: [&str; 2], value: &str) -> Result<Tried, String> {
    let line = family.replace('A', first).replace('B', second);
    let general = json(&line);
    let mut instance = Instance(Session::new());
    json_of(&mut instance.0, &format!("a = {value}"));
    let special = json_of(&mut instance.0, &line);
    let is_list = |reply: &Value| {
        reply["error"].is_null()
            && reply["complete"] != false
            && entries(&reply["intervals"]).count() == 0
    };
    if !is_list(&general) || !is_list(&special) || !instance.holds(&general["assumes"]) {
        return Ok(Tried::Skipped);
    }
    let cases = general["cases"].as_array().cloned().unwrap_or(vec![general]);
    let fitting: Vec<_> = cases.iter().filter(|case| instance.holds(&case["if"])).collect();
    let [case] = fitting[..] else {
        return Err(format!("{line}: {} cases hold at a = {value}", fitting.len()));
    };
    let (found, wanted) = (instance.claims(case), instance.claims(&special));
    if found == wanted {
        Ok(Tried::Checked)
    } else {
        Err(format!("{line}: at a = {value}, {found:?} should be {wanted:?}"))
    }
}

#[test]
fn a_family_agrees_with_each_of_its_members() {
    let coefficients = [select(COEFFICIENTS), select(COEFFICIENTS)];
    let strategy = (select(FAMILIES), coefficients, select(VALUES)).no_shrink();
    for_all(300, strategy, |(family, coefficients, value)| agrees(family, coefficients, value));
}

//! Every step of every method follows from the line before, as the oracle sees it.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::oracle::{Formula, NoValue, Point};
use crate::properties::keeps_value;
use crate::random::curves;
use crate::support::{Tried, for_all, json};

type Checked = Result<(), String>;

/// Checks the steps of a question, by each method that applies.
fn by_every_method(
    question: &str,
    check: impl Fn(&Value, &[Value]) -> Checked,
) -> Result<Tried, String> {
    let usual = json(&format!(":steps {question}"));
    if usual["error"].is_object() {
        return Ok(Tried::Skipped);
    }
    let others = usual["methods"].as_array().into_iter().flatten();
    let others = others.map(|name| json(&format!(":steps {question}, by {}", text(name))));
    for reply in others.chain([usual.clone()]) {
        let steps = reply["steps"].as_array().ok_or(format!("{question}: {reply}"))?;
        check(&reply, steps).map_err(|why| format!("{question}, by {}: {why}", reply["method"]))?;
    }
    Ok(Tried::Checked)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn lines(steps: &[Value]) -> impl Iterator<Item = &str> {
    steps.iter().filter_map(|step| step["line"].as_str())
}

/// Templates with small numbers for `A`, `B` and `C`.
pub fn filled(templates: &'static [&'static str]) -> impl Strategy<Value = String> {
    let fill = |(template, [a, b, c]): (&str, [u8; 3])| {
        let pairs = [('A', a), ('B', b), ('C', c)];
        pairs
            .iter()
            .fold(template.to_owned(), |text, (letter, n)| text.replace(*letter, &n.to_string()))
    };
    (select(templates), [1..6u8, 1..6u8, 2..5u8]).prop_map(fill)
}

/// Whether a line brings in a letter of its own, as a substitution does.
fn has_other_letter(line: &str, known: &[&str]) -> bool {
    let mut words = line.split(|next: char| !next.is_alphanumeric() && next != '\'');
    let is_letter = |word: &str| word.trim_end_matches('\'').chars().count() == 1;
    words.any(|word| {
        is_letter(word) && word.parse::<u8>().is_err() && word != "e" && !known.contains(&word)
    })
}

/// A chain of comparisons at a point, where a side with no value fails.
fn chain_holds(chain: &str, point: Point) -> bool {
    let signs = [" <= ", " >= ", " != ", " < ", " > ", " = "];
    let first = |text: &str| signs.iter().filter_map(|sign| Some((text.find(sign)?, *sign))).min();
    let Some((place, sign)) = first(chain) else { return true };
    let (left, rest) = (&chain[..place], &chain[place + sign.len()..]);
    let right = &rest[..first(rest).map_or(rest.len(), |(place, _)| place)];
    let gap = match Formula::parse(&format!("({left}) - ({right})")).value(point) {
        Ok(gap) => gap.value,
        Err(why) => return why == NoValue::Unsure,
    };
    let is_met = match gap {
        _ if gap.abs() < 1e-9 => sign.contains('=') && !sign.contains('!'),
        _ => sign.contains('!') || sign.contains(if gap < 0.0 { '<' } else { '>' }),
    };
    is_met && chain_holds(rest, point)
}

fn holds(statement: &str, point: Point) -> bool {
    let is_met = |all: &str| {
        let is_grouped =
            all.contains(" and ") && statement.contains(" or ") && all.starts_with('(');
        let all = if is_grouped { &all[1..all.len() - 1] } else { all };
        all.split(" and ").all(|chain| chain_holds(chain, point))
    };
    let signed = [statement.replace(" +- ", " + ").replace("+-", ""), statement.replace("+-", "-")];
    signed.iter().any(|line| line.split(" or ").any(is_met))
}

#[test]
fn each_line_of_a_derivative_has_its_value() {
    for_all(60, curves(), |curve| {
        let source = format!("diff({curve}, x)");
        by_every_method(&format!(":diff {curve}, x"), |reply, steps| {
            if reply["method"] == "definition" {
                let is_pending = |step: &&Value| text(&step["line"]).starts_with("lim");
                let mut settled = steps.iter().filter(|step| !is_pending(step));
                let settled = settled.next_back().map_or("", |step| text(&step["result"]));
                return keeps_value(&source, settled);
            }
            // Logarithms assume that no factor is 0, so such points prove nothing.
            let source = match text(&reply["method"]) {
                "logarithms" => format!("{source} + 0/({curve})"),
                _ => source.clone(),
            };
            steps.iter().try_for_each(|step| keeps_value(&source, text(&step["result"])))
        })
    });
}

pub const LIMITS: &[&str] = &[
    "(x^2 - A^2)/(x - A), x=A",
    "(x^2 + B*x - A*x - A*B)/(x^2 - A^2), x=A",
    "(x^3 + A)/(x + B), x=C",
    "(sqrt(x + A^2) - A)/(B*x), x=0",
    "(1/(A + x) - 1/A)/x, x=0",
    "sin(A*x)/(B*x), x=0",
    "tan(A*x)/sin(B*x), x=0",
    "(1 - cos(A*x))/x^2, x=0",
    "(e^(A*x) - 1)/(C*x), x=0",
    "ln(1 + A*x)/x, x=0",
    "x^C*sin(A/x), x=0",
    "(A*x^2 + x)/(B*x^2 - C), x=inf",
    "sqrt(x^2 + A*x) - x, x=inf",
    "sqrt(x^2 + A*x) + x, x=-inf",
    "(1 + 1/(A*x))^x, x=inf",
];

#[test]
fn each_line_of_a_limit_has_its_value() {
    for_all(120, filled(LIMITS), |problem| {
        let point = problem.rsplit_once("x=").unwrap().1;
        let near = (point.parse::<f64>().unwrap() + 1e-5).clamp(-1e5, 1e5);
        let value = |line: &str| {
            let body = line.replace(&format!("lim[x->{point}]"), "");
            let found = Formula::parse(&body).value(&[("x", near)]);
            found.map(|own| own.value).map_err(|_| format!("{line} has no value"))
        };
        by_every_method(&format!(":limit {problem}"), |_, steps| {
            let mut before = value(problem.split_once(',').unwrap().0)?;
            let is_value = |line: &&str| !line.contains(" = ") && !has_other_letter(line, &["x"]);
            for line in lines(steps).filter(is_value) {
                let now = value(line)?;
                if (now - before).abs() > 1e-3 * (1.0 + before.abs()) {
                    return Err(format!("{line} is near {now}, not {before}"));
                }
                before = now;
            }
            Ok(())
        })
    });
}

pub const STATEMENTS: &[&str] = &[
    "C*(x + A) = x - B",
    "x/C + A = x - B",
    "x^2 + A*x - B*x = A*B",
    "x^2 + C*x = A",
    "C*x^2 = A*x",
    "(x - A)^2 = B^2",
    "x^3 - A*x^2 - x + A = 0",
    "x^4 + A^2 = (A^2 + 1)*x^2",
    "sqrt(x + A*(A - 1)) = x",
    "abs(C*x - A) = x + B",
    "A/(x - 1) = B/(x + 1)",
    "ln(x) + ln(x - A) = ln(A + 1)",
    "C^(x + A) = C^(2*x)",
    "A - C*x > B",
    "x^2 - A*x <= 0",
    "(x - A)/(x + B) >= 2",
    "abs(x - A) < B",
    "x + y = A, x - y = B",
    "C*x + y = A, x - C*y = B",
    "x^2 + y^2 = A^2 + B^2, x + y = A + B",
];

/// The moves that may gain solutions, which a later check removes.
const WIDENING: &[&str] = &["square both", "multiply both", "logarithm", "cross", "absolute value"];

#[test]
fn each_line_of_an_equation_keeps_the_solutions() {
    let grid: Vec<f64> = (-40..=40).map(|quarters| f64::from(quarters) / 4.0).collect();
    for_all(150, filled(STATEMENTS), |problem| {
        let (is_system, statement) = (problem.contains('y'), problem.replace(", ", " and "));
        by_every_method(&format!(":solve {problem}"), |reply, steps| {
            let number = |point: &Value| point["value"].as_f64();
            let solutions = reply["solutions"].as_array().into_iter().flatten();
            let points: Vec<[f64; 2]> = if is_system {
                solutions.filter_map(|own| Some([number(&own["x"])?, number(&own["y"])?])).collect()
            } else {
                solutions.filter_map(number).chain(grid.clone()).map(|x| [x, 0.0]).collect()
            };
            let is_own = |step: &&Value| {
                step["line"].is_string() && !has_other_letter(text(&step["line"]), &["x", "y"])
            };
            let mut before = statement.as_str();
            for step in steps.iter().filter(is_own) {
                let line = text(&step["line"]);
                let may_gain = WIDENING.iter().any(|words| text(&step["rule"]).contains(words));
                for &[x, y] in &points {
                    let [first, earlier, now] =
                        [&statement, before, line].map(|own| holds(own, &[("x", x), ("y", y)]));
                    if (first && !now) || (now && !earlier && !may_gain) {
                        return Err(format!("{before}, then {line}, differ at {x}"));
                    }
                }
                before = line;
            }
            Ok(())
        })
    });
}

pub const CURVES: &[&str] =
    &["x^2 + A*y^2", "x*y + y^C", "x^3 + y^3 - A*x*y", "sin(x*y) + B*y", "e^y*x^C + A*y"];

#[test]
fn each_line_of_an_implicit_slope_holds_of_the_true_slope() {
    for_all(30, filled(CURVES), |curve| {
        let slope = format!("(-diff({curve}, x)/diff({curve}, y))");
        by_every_method(&format!(":implicit {curve} = 7, y, x"), |_, steps| {
            let worked = lines(steps).filter(|line| line.contains("y'") && !line.contains("d/dx"));
            let mut count = 0;
            for line in worked.filter(|line| !line.contains('F')) {
                count += 1;
                if !holds(&line.replace("y'", &slope), &[("x", 0.625), ("y", 1.375)]) {
                    return Err(format!("{line} is false"));
                }
            }
            if count > 0 { Ok(()) } else { Err("no line gives the slope".to_owned()) }
        })
    });
}

pub const OPTIMA: &[&str] = &[
    ":critical x^3 - 3*A^2*x",
    ":critical x^4 - 2*A^2*x^2",
    ":critical x*e^(-A*x)",
    ":critical x + A^2/x",
    ":extrema x*y, x + C*y = A",
    ":extrema x^2 + y^2, A*x + y = B",
];

#[test]
fn each_equation_on_the_way_to_an_optimum_holds_there() {
    for_all(40, filled(OPTIMA), |question| {
        by_every_method(&question, |reply, steps| {
            let coordinate = |point: &Value| point["value"].as_f64().unwrap();
            let on_line = reply["critical"].as_array().into_iter().flatten();
            let mut points: Vec<[f64; 2]> = on_line.map(|own| [coordinate(own), 0.0]).collect();
            let places = ["max", "min"].iter().filter_map(|key| reply[key]["at"].as_array());
            points.extend(places.flatten().map(|own| ["x", "y"].map(|var| coordinate(&own[var]))));
            let is_own = |line: &&str| line.contains(" = ") && !has_other_letter(line, &["x", "y"]);
            for line in lines(steps).filter(is_own) {
                if !points.iter().all(|&[x, y]| holds(line, &[("x", x), ("y", y)])) {
                    return Err(format!("{line} fails at one of {points:?}"));
                }
            }
            if points.is_empty() { Err("no point was found".to_owned()) } else { Ok(()) }
        })
    });
}

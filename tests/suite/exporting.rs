//! Generated code and graphs. That LaTeX reads back is among the properties.

use std::fmt::Write;
use std::process::Command;

use crate::random::FUNCTIONS;
use crate::support::{answer, assert_contains, json};

/// A formula, and its variables in byte order with their values.
struct Case {
    formula: String,
    point: &'static [(&'static str, f64)],
}

impl Case {
    /// The value and the gradient, by `:eval`.
    fn expected(&self) -> Option<Vec<f64>> {
        let Case { formula, point } = self;
        let values: String = point.iter().map(|(name, at)| format!(", {name}={at}")).collect();
        let partials = point.iter().map(|(name, _)| format!("diff({formula}, {name})"));
        let value = |part| json(&format!(":eval {part}{values}"))["value"].as_f64();
        [formula.clone()].into_iter().chain(partials).map(value).collect()
    }
}

fn cases() -> Vec<Case> {
    let mut cases = vec![
        Case {
            formula: "fn^(1/3) + lambda/2 + θ^(2/3)*(1/2)".into(),
            point: &[("fn", -8.0), ("lambda", 3.0), ("θ", -2.0)],
        },
        Case {
            formula: "self*Self + t1*sin(t1)^2".into(),
            point: &[("Self", 2.0), ("self", 3.0), ("t1", 0.5)],
        },
        Case {
            formula: "log(x, y) + atan2(y, -x) + x^y - 2^-x".into(),
            point: &[("x", 1.5), ("y", 2.5)],
        },
        Case { formula: "(-x)^3 - x^-2 + x^(-5/3) + 10^30*x/10^29".into(), point: &[("x", -1.5)] },
    ];
    let extremes: [(&str, &[_]); 12] = [
        ("-y*ln(sigmoid(x)) - (1 - y)*ln(1 - sigmoid(x))", &[("x", 60.0), ("y", 0.25)]),
        ("(2*a)^b + b", &[("a", 0.0), ("b", 2.0)]),
        ("x*atan2(-y, -1)", &[("x", 1.0), ("y", -0.5)]),
        ("atanh(x)", &[("x", -0.9990234375)]),
        ("asinh(x)", &[("x", -1e100)]),
        ("exp(-x^2)", &[("x", 27.0)]),
        ("tanh(x)", &[("x", 711.0)]),
        ("sigmoid(x)", &[("x", -750.0)]),
        ("sigmoid(x)", &[("x", 40.0)]),
        ("ln(1 + e^x)", &[("x", 800.0)]),
        ("1e400*x/1e399", &[("x", 2.0)]),
        ("cases(x^2 if x < 1, ln(x) otherwise)", &[("x", -2.0)]),
    ];
    cases.extend(extremes.map(|(formula, point)| Case { formula: formula.into(), point }));
    let points: [&[_]; 4] = [&[("x", -1.5)], &[("x", -0.5)], &[("x", 0.5)], &[("x", 1.5)]];
    for name in FUNCTIONS {
        cases.extend(points.map(|point| Case { formula: format!("x*{name}(x)"), point }));
    }
    cases.retain(|case| case.expected().is_some());
    cases
}

#[test]
fn exported_rust_compiles_and_agrees_with_eval() {
    let cases = cases();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (place, Case { formula, point }) in cases.iter().enumerate() {
        let code = answer(&format!(":export rust, {formula}"));
        let values: Vec<String> = point.iter().map(|(_, at)| format!("{at:?}")).collect();
        writeln!(modules, "mod case{place} {{\n{code}\n}}").unwrap();
        let call = format!("case{place}::value_and_gradient({})", values.join(", "));
        writeln!(calls, r#"let (v, g) = {call}; println!("{{:?}}", [&[v], &g[..]].concat());"#)
            .unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let [source, binary] = ["main.rs", "main.exe"].map(|name| folder.path().join(name));
    std::fs::write(&source, format!("{modules}fn main() {{\n{calls}}}")).unwrap();
    let compiler =
        Command::new("rustc").args(["-Dwarnings", "-o"]).arg(&binary).arg(source).output().unwrap();
    assert!(compiler.status.success(), "{}", String::from_utf8_lossy(&compiler.stderr));
    let printed = String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap();
    assert!(cases.len() > 100 && printed.lines().count() == cases.len());
    for (case, line) in cases.iter().zip(printed.lines()) {
        let found: Vec<f64> = serde_json::from_str(line).expect(&case.formula);
        for (found, expected) in found.into_iter().zip(case.expected().unwrap()) {
            let is_close = (found - expected).abs() <= 1e-9 * expected.abs() + 1e-300;
            assert!(is_close, "{}: {found}, not {expected}", case.formula);
        }
    }
}

#[test]
fn python_renames_keywords_and_shares_work() {
    let code = answer(":export python, lambda*sin(math*θ)");
    assert_contains(&code, "def value_and_gradient(lambda_, math_, theta):");
    assert_eq!(code.matches("math.sin(").count(), 1, "{code}");
}

#[test]
fn a_graph_has_each_shared_part_once() {
    let graph = answer(":export dot, sin(x)*sin(x) + x");
    assert_eq!([r#""sin""#, r#""x""#, "->"].map(|part| graph.matches(part).count()), [1, 1, 5]);
}

#[test]
fn names_stay_text_in_latex() {
    assert_eq!(answer(":export latex, a_b_c + theta"), r"a_{b\_c} + \theta");
    assert_eq!(answer(":export latex, θ*erf(x)"), r"\theta \mathrm{erf}\left(x\right)");
    assert_eq!(answer("f = x^(sin(x))\n:vars"), "f = x^sin(x)");
}

#[test]
fn a_long_sum_is_exported_in_short_lines() {
    let terms: Vec<String> = (1..=3000).map(|power| format!("x^{power}")).collect();
    let code = answer(&format!(":export python, {}", terms.join("+")));
    assert!(code.lines().all(|line| line.matches('+').count() < 200));
}

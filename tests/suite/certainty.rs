//! Digits and verdicts that rounding or sampling would get wrong.

use dashu_base::Abs;
use dashu_ratio::RBig;
use proptest::sample::select;

use crate::oracle::{Approximate, Formula};
use crate::random::curves;
use crate::support::{
    Tried, answer, assert_answers, assert_contains, assert_errors, for_all, json, reply,
};

#[test]
fn a_small_term_is_not_lost() {
    for (arguments, decimal) in [
        ("(1+1/n)^n, n=10^78", "2.71828182846"),
        ("(1-cos(x))/x^2, x=1e-160", "0.5"),
        ("x*exp(x^2)*(1-erf(x)), x=35", "0.563959583489"),
        ("sin(10^22)", "-0.852200849767"),
        ("ln(1+exp(-200))", "1.38389652674e-87"),
    ] {
        assert_eq!(json(&format!(":eval {arguments}"))["decimal"], decimal, "{arguments}");
    }
    let digits = answer(":set digits 40\n:eval pi");
    assert_eq!(digits, "pi ≈ 3.141592653589793238462643383279502884197");
}

#[test]
fn a_zero_is_proved_or_left_undecided() {
    let sign = json(":eval sign(cos(pi/9)*cos(2*pi/9)*cos(4*pi/9)-1/8)");
    assert!(sign["value"] == 0.0 || sign["value"].is_null(), "{sign}");
    let shown = reply(":eval sin(exp(10^7))");
    assert_contains(&(shown.notes().concat() + shown.error().unwrap_or("")), "cannot be settled");
}

#[test]
fn verdicts_are_not_fooled() {
    for (line, is_equal) in [
        (":equal acos(tanh(x)), 2*atan(exp(-x))", true),
        (":equal (1-erf(20))*exp(400), 0", false),
        (":equal (-5)^k, 5^k", false),
        (":check abs((x-7)^2+(y-3)^2-1), 2*(x-7), x", false),
        (":check abs(ln(x)-25), -1/x", false),
        (":check abs(sin(x)+0.9999), cos(x)", false),
        (":check x^2, 2*x*(x^2-2)/(x^2-2)", false),
    ] {
        assert_eq!(json(line)["equal"], is_equal, "{line}");
    }
    let huge = answer(":equal exp(x^2+1000), 2*exp(x^2+1000)");
    assert!(huge.contains("e434") && !huge.contains("inf"), "{huge}");
}

#[test]
fn an_assumption_is_checked_when_values_come() {
    assert_answers(&[
        (":eval diff(sqrt(x^(2*n)), x), x=-2, n=1", "-1"),
        (":eval diff(x^m, x, 3), m=2, x=0", "0"),
    ]);
}

#[test]
fn a_jump_or_a_pole_is_named() {
    assert_errors(&[
        (":tangent sign(x), x=0", "jump"),
        (":backprop tan(x), x=pi/2", "needs `cos(x) != 0`"),
        (":backprop 1/(x-0.1-0.2), x=0.3", "needs `x != 3/10`"),
    ]);
}

#[test]
fn eulers_number_is_never_captured() {
    assert_answers(&[
        ("f = e^x\ng(e) = f*e\n:simplify g(2)", "2*e^x"),
        ("e = 5\nf = exp(x)\n:vars", "e = 5\nf = exp(x)"),
    ]);
}

/// A decimal exactly.
fn exactly(decimal: &str) -> Option<RBig> {
    let (digits, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent =
        exponent.parse::<isize>().ok().filter(|size| size.abs() < 9999)? - places.len() as isize;
    let scale = RBig::from(10).pow(exponent.abs());
    let digits: RBig = format!("{whole}{places}").parse().unwrap();
    Some(if exponent < 0 { digits / scale } else { digits * scale })
}

/// Whether a decimal of 12 digits is one of 40 digits, rounded.
fn rounds_to(long: &RBig, short: &RBig) -> bool {
    (long - short).abs() <= short.clone().abs() * exactly("5.1e-12").unwrap()
}

#[test]
fn printed_digits_agree_with_the_oracle_and_survive_more_precision() {
    let points = select(&["0.375", "-1.75", "10^30", "1/10^40", "1 + 1/10^25", "355/226"][..]);
    for_all(300, (curves(), points), |(curve, point)| {
        let line = format!(":eval {curve}, x={point}");
        let found = json(&line);
        let Some(decimal) = found["decimal"].as_str() else { return Ok(Tried::Skipped) };
        // The oracle reads the point as a formula too, and so carries its rounding error.
        let expected = Formula::parse(
            &curve.replace("exp", "EXP").replace('x', &format!("({point})")).replace("EXP", "exp"),
        )
        .value(&[])
        .ok();
        let value = found["value"].as_f64().map(Approximate::from);
        if expected.zip(value).is_some_and(|(expected, value)| expected.differs_from(value)) {
            return Err(format!("{decimal} is not {expected:?}"));
        }
        let mut session = gradus::Session::new();
        session.run(":set digits 40");
        let long = crate::support::json_of(&mut session, &line);
        match (long["decimal"].as_str().and_then(exactly), exactly(decimal)) {
            (Some(long), Some(short)) if rounds_to(&long, &short) => Ok(Tried::Checked),
            (Some(_), Some(_)) => Err(format!("{decimal} is not {}", long["decimal"])),
            _ => Ok(Tried::Skipped),
        }
    });
}

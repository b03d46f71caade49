//! Maths as people type and paste it.

use gradus::Session;

use crate::support::{assert_answers, assert_contains, assert_errors, json, json_of, reply};

/// How a formula was read, with nothing simplified, and the notes on it.
fn read(typed: &str) -> (String, String) {
    let mut session = Session::new();
    let reply = session.run(&format!("read = {typed}"));
    assert_eq!(reply.error(), None, "{typed}");
    let listed = json_of(&mut session, ":vars");
    (listed["definitions"]["read"].as_str().unwrap().to_owned(), reply.notes().concat())
}

#[track_caller]
fn assert_read_quietly(cases: &[(&str, &str)]) {
    for &(typed, plain) in cases {
        assert_eq!(read(typed), (plain.to_owned(), String::new()), "{typed}");
    }
}

#[test]
fn products_need_no_sign() {
    assert_read_quietly(&[
        ("2x", "2*x"),
        ("x y", "x*y"),
        ("2(x+1)", "2*(x + 1)"),
        ("(x+1)(x-1)", "(x + 1)*(x - 1)"),
        ("x(x+1)", "x*(x + 1)"),
        ("2e^x", "2*e^x"),
        ("2exp(x)", "2*e^x"),
        ("2pi", "2*pi"),
    ]);
}

#[test]
fn every_function_works_without_brackets_in_capitals_and_with_a_power() {
    assert_read_quietly(&[
        ("sin x cos x", "sin(x)*cos(x)"),
        ("ln x + 1", "ln(x) + 1"),
        ("Sin(x)", "sin(x)"),
    ]);
    for name in crate::random::FUNCTIONS {
        let [once, doubled, squared] =
            ["(x)", "(2*x)", "(x)^2"].map(|rest| read(&format!("{name}{rest}")).0);
        assert_read_quietly(&[
            (&format!("{name} x"), &once),
            (&format!("{name} 2x"), &doubled),
            (&format!("{}(x)", name.to_uppercase()), &once),
            (&format!("{name}^2(x)"), &squared),
            (&format!("{name}^2 x"), &squared),
            (&format!("{name}²x"), &squared),
        ]);
    }
}

#[test]
fn symbols_from_documents_mean_what_they_look_like() {
    assert_read_quietly(&[
        ("x**2", "x^2"),
        ("x²", "x^2"),
        ("x⁻¹", "x^(-1)"),
        ("√x", "sqrt(x)"),
        ("π", "pi"),
        ("x−1", "x - 1"),
        ("x–1", "x - 1"),
        ("2×x·y", "2*x*y"),
        ("x÷2", "x/2"),
        ("2[x+1]", "2*(x + 1)"),
        (".5", "0.5"),
        ("x\u{a0}+\u{202f}1", "x + 1"),
        ("|x|", "abs(x)"),
        ("ln|x-1|", "ln(abs(x - 1))"),
        ("|x|+|y|", "abs(x) + abs(y)"),
        ("||x|-1|", "abs(abs(x) - 1)"),
    ]);
}

#[test]
fn a_doubtful_reading_has_a_note() {
    for (typed, plain, note) in [
        ("sin^-1(x)", "asin(x)", "`1/sin(x)`"),
        ("tanh⁻¹x", "atanh(x)", "`1/tanh(x)`"),
        ("1/2x", "1/2*x", "/(2*x)"),
        ("e^2x", "e^2*x", "`e^(2*x)`"),
        ("ax^2+bx+c", "ax^2 + bx + c", "`a*x^2+b*x+c`, or use `:set names letters`"),
        ("x2 + 3x", "x2 + 3*x", "`x^2`"),
        ("f(x)", "f*x", "`f` is not defined"),
        ("dy/dx", "dy/dx", "`:unknown"),
        (r"\frac{dy}{dx}", "d*y/(d*x)", "`:unknown"),
        ("f(g(x))", "f*(g*x)", "`:unknown"),
        (r"\log_28x", "log(2, 8*x)", "one digit"),
        ("E^x", "E^x", "the constant is `e`"),
        ("2*Pi", "2*Pi", "the constant is `pi`"),
        ("log(x, 2)", "log(x, 2)", "base"),
        ("d/dx (x^2+1) + 5x", "2*x + 5*x", "bracket"),
        ("x^x^x", "x^(x^x)", "groups to the right"),
        ("log(x)", "ln(x)", "natural logarithm"),
        ("1e-3*e^x", "0.001*e^x", "one number"),
    ] {
        let (found, notes) = read(typed);
        assert_eq!(found, plain);
        assert_contains(&notes, note);
    }
    for line in [":diff x^2 x", ":plot sin(x) cos(x)"] {
        assert_contains(&reply(line).notes().concat(), "comma");
    }
}

#[test]
fn a_convention_is_noted_once_and_an_ambiguity_every_time() {
    assert_eq!(reply("log(x)\nlog(y)").notes().len(), 0);
    assert_eq!(reply("1/2x\n1/2x").notes().len(), 1);
}

#[test]
fn names_can_be_split_into_letters() {
    assert_answers(&[
        (":set names letters\nxy", "x: y\ny: x"),
        (":set names letters\nsinx", "x: cos(x)"),
        (":set names letters\ntheta^2", "theta: 2*theta"),
        ("area = r^2\n:set names letters\n2area", "r: 4*r"),
    ]);
}

#[test]
fn d_by_dx_takes_a_bracket_or_all_the_rest() {
    assert_answers(&[
        ("d/dx x^2+x", "2*x + 1"),
        ("d/dx(x^2)+x", "3*x"),
        ("d/dx -x^2", "-2*x"),
        ("d^2/dx^2 x^3", "6*x"),
        (r"\frac{d}{dx} x^2", "2*x"),
    ]);
    assert_eq!(read("d/dx*y").0, "d/dx*y");
    assert_eq!(read("d/dx-1").0, "d/dx - 1");
}

#[test]
fn latex_is_read() {
    assert_read_quietly(&[
        (r"\frac{x^2}{\sqrt{1-x}}", "x^2/sqrt(1 - x)"),
        (r"$e^{2x}\sin^2 3x$", "e^(2*x)*sin(3*x)^2"),
        (r"\(\left(x+1\right)\cdot y\)", "(x + 1)*y"),
        (r"\big(x\,y\big)\;z", "x*y*z"),
        (r"\sqrt[3]{x}", "cbrt(x)"),
        (r"\log_2 x", "log(2, x)"),
        (r"\log_{b}(x)", "log(b, x)"),
        (r"\frac12", "1/2"),
        (r"\dfrac xy", "x/y"),
        (r"\operatorname{erf}(x)", "erf(x)"),
        (r"\mathrm{e}^{x}", "e^x"),
        (r"\theta x_{1}", "theta*x_1"),
        ("e^{2x}*sin(x)", "e^(2*x)*sin(x)"),
        ("$xy$", "x*y"),
    ]);
    assert_eq!(read(r"\sin^{-1} x").0, "asin(x)");
    assert_answers(&[(":diff $xe^{2x}$, x", "(2*x + 1)*e^(2*x)")]);
    assert_errors(&[(r"\int x", r"`\int`")]);
}

#[test]
fn pastes_from_other_programs_are_read() {
    assert_read_quietly(&[
        (r"{\bigl (}x+1{\bigr )}^{2}", "(x + 1)^2"),
        (r"x^{2}.", "x^2"),
        (r"\sqrt{x},", "sqrt(x)"),
        (r"\sin{\left(x+1\right)^2}", "sin((x + 1)^2)"),
        ("%e^x*%pi", "e^x*pi"),
        ("np.sin(x) + math.exp(x)", "sin(x) + e^x"),
        ("x.^2", "x^2"),
        ("Sin[Pi*x]*E^x", "sin(pi*x)*e^x"),
    ]);
    assert_answers(&[
        (r"{\frac {\mathrm {d} }{\mathrm {d} x}}\sin x", "cos(x)"),
        (r"\frac{d\sin x}{dx}", "cos(x)"),
        (r"{\frac {d}{dx}}x^{2}", "2*x"),
        (r"\frac{\partial^{2}}{\partial y\partial x} x^{2} y^{2}", "4*x*y"),
        ("f\\left(x\\right)=x^{2}\nf'(3)", "6"),
        ("\\( f(x) = x^2 \\)\nf'(3)", "6"),
        (r"\lim_{x\to 0^+} \frac{1}{x}", "inf"),
    ]);
    assert_errors(&[("Floor[x]", "`Floor`")]);
    assert_errors(&[("f(x) = x^3\n(f^-1)'(3)", ":inverse")]);
}

#[test]
fn a_subscript_is_never_the_last_answer() {
    assert_answers(&[
        ("t^3\n\\log _{2}x", "x: 1/(x*ln(2))"),
        ("t^3\n\\sigma _{x}^{2}", "sigma_x: 2*sigma_x"),
    ]);
    assert!(!reply("t^3\n$x_{n+1}$").text().contains('t'));
}

#[test]
fn an_error_points_at_its_cause_and_suggests_a_fix() {
    for (line, column, message) in [
        ("sinn(x)", 1, "did you mean `sin`?"),
        (":grd", 2, "did you mean `:grad`?"),
        ("sin(x", 4, "never closed"),
        ("x+", 3, "ends too soon"),
        ("1,5*x", 2, "1.5"),
        ("2 3", 3, "two numbers"),
        ("漢字+*x", 4, "before `*`"),
        (":set simplfy full", 6, "did you mean `simplify`?"),
        (":help synax", 7, "did you mean `syntax`?"),
        (":quiz chian", 7, "did you mean `chain`?"),
        ("atan2(x)", 1, "usage: atan2(y, x)"),
        ("x^2+y^2=25", 8, ":implicit"),
    ] {
        let error = &json(line)["error"];
        assert_contains(error["message"].as_str().unwrap(), message);
        assert_eq!(error["column"], column, "{line}");
    }
}

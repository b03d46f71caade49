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
fn a_function_is_found_inside_a_word_and_an_operator_inside_brackets() {
    crate::support::assert_answers(&[
        (":diff Tanx + Secx, x", "1/(1 - sin(x))"),
        (":diff SINX, X", "cos(X)"),
        (":diff log_2x, x", "1/(x*ln(2))"),
        (":eval xlog_10x, x=100", "200"),
        (":eval xlog_2(x), x=8", "24"),
        (":diff arc tan(2x), x", "2/(4*x^2 + 1)"),
        ("(d/dx)(4^x)", "4^x*ln(4)"),
        ("(d^2/dx^2)x^3", "6*x"),
        (":diff Cost^2, Cost", "2*Cost"),
        (":diff 3*arc, arc", "3"),
    ]);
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
    assert_errors(&[("Round[x]", "`Round`")]);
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

#[test]
fn a_run_of_letters_is_a_product_where_the_line_shows_it() {
    assert_read_quietly(&[
        ("x^2 + 3xy", "x^2 + 3*x*y"),
        ("2ax + b", "2*a*x + b"),
        ("sin2x + x^2*lnx", "sin(2*x) + x^2*ln(x)"),
        ("xsin(x)", "x*sin(x)"),
        ("Acos(wt)", "A*cos(w*t)"),
        ("cos(pix)", "cos(pi*x)"),
        ("cosec(2x)", "csc(2*x)"),
        ("3x^2y", "3*x^2*y"),
        ("Ae^(kt)", "A*e^(k*t)"),
        ("aa + ab", "aa + ab"),
        ("rate*time", "rate*time"),
        ("cost*n + 2x", "cost*n + 2*x"),
        ("2x1 + 3eta + v_ab", "2*x1 + 3*eta + v_ab"),
    ]);
    assert_answers(&[
        (":implicit x^3+y^3=6xy, y, x", "(2*y - x^2)/(y^2 - 2*x)"),
        (":implicit xy=1", "-y/x"),
        (":diff xe^x, x", "(x + 1)*e^x"),
        (":limit sinx/x, x=0", "1"),
        ("g(s, t) = st\ng(2, 3)", "6"),
        (":solve xy=2, 2x=4", "x = 2, y = 1"),
        (":diff 2xy^2, xy", "4*xy"),
        ("ab = 5\n2ab", "10"),
        ("xx^2/xy*xy+a^a+x*y", "a: a^a*(ln(a) + 1)\nx: y\nxx: 2*xx\nxy: 0\ny: x"),
        (":set names words\n2xy", "xy: 2"),
    ]);
}

#[test]
fn derivatives_of_a_name_are_read_in_every_notation() {
    let surface = ["f_x", "∂f/∂x", "f_xy", "∂²f/∂x∂y", "d^2f/dxdy", "f_x(1, 2)"];
    for (line, right) in
        surface.into_iter().zip(["2*x*y^3", "2*x*y^3", "6*x*y^2", "6*x*y^2", "6*x*y^2", "16"])
    {
        assert_answers(&[(&format!("f = x^2*y^3\n{line}"), right)]);
    }
    for (line, right) in [
        ("df/dx", "4*x^3"),
        ("d²f/dx²", "12*x^2"),
        ("f^(3)(x)", "24*x"),
        ("f^{(3)}(2)", "48"),
        ("f^2(3)", "6561"),
        (r"f^{\prime\prime}(1)", "12"),
        (r"f^{\doubleprime}\left(1\right)", "12"),
        ("d(f + x)/dx", "4*x^3 + 1"),
    ] {
        assert_answers(&[(&format!("f(x) = x^4\n{line}"), right)]);
    }
    assert_contains(&reply("f(x) = x^4\nf^2(3)").notes().concat(), "`f(3)^2`");
    assert_contains(&reply(":diff x^n, x, n").notes().concat(), "`:nth`");
}

#[test]
fn limits_and_commands_need_no_colon_and_sentences_are_refused() {
    assert_answers(&[
        ("lim x->0 sinx/x", "1"),
        ("lim_(x->0+) ln x", "-inf"),
        ("lim[x → ∞] 1/x", "0"),
        ("solve x^2 = 4", "x = -2\nx = 2"),
        ("exit", ""),
        ("step + 1", "step: 1"),
        ("plot = 2\nplot", "2"),
        (":check d/dx x^3, 3x^2", "Right: proved by rewriting."),
    ]);
    assert_eq!(crate::support::answer("plot x^2"), crate::support::answer(":plot x^2"));
    assert_errors(&[
        ("what is the derivative of x^2?", "`:diff`"),
        ("find the maximum of x(1-x)", "`:extrema`"),
        ("x^2 at x=3", "`:eval x^2, x=3`"),
        ("x = t^2\ny = t^3\ndy/dx", ":parametric"),
        (":diff x^2 with respect to x", "looks like a word"),
        (":taylor x/(x+1), x=inf, 2", "`inf` is not a number"),
        ("1/inf", "`:limit`"),
    ]);
}

#[test]
fn what_editors_write_is_read() {
    assert_read_quietly(&[
        (r"\exponentialE^{2x}", "e^(2*x)"),
        (r"3\sec^23x", "3*sec(3*x)^2"),
        (r"\Delta x^2", "Δx^2"),
        (r"\left\{x<0:-x,x^{2}\right\}", "cases(-x if x < 0, x^2 otherwise)"),
        (r"x^{2}\left\{x>0\right\}", "cases(x^2 if x > 0)"),
        (
            r"\begin{cases}1 & x<0 \text{ or } x>1 \\[4pt] x & \text{otherwise}\end{cases}",
            "cases(1 if x < 0, 1 if x > 1, x otherwise)",
        ),
    ]);
    assert_answers(&[
        (r"\frac{\differentialD}{\differentialD x}x^2", "2*x"),
        ("f\\coloneq x^2\nf'", "2*x"),
        (r":solve \begin{cases} x+y &= 3 \\ x-y = 1 \end{cases}", "x = 2, y = 1"),
    ]);
}

//! Snapshots of whatever is laid out in two dimensions.

use insta::assert_snapshot;

use crate::support::run;

/// Each line with all that it prints.
fn transcript(flags: &[&str], lines: &[&str]) -> String {
    let shown = |line: &&str| {
        let done = run(flags, line.as_bytes());
        format!("> {line}\n{}{}\n", done.err, done.out)
    };
    lines.iter().map(shown).collect()
}

#[test]
fn trees() {
    let lines = [
        ":tree x^2*sin(3*y), y",
        ":tree ln(x)/(x^2 + 1)",
        ":ast -a + b^c/2",
        ":ast diff(x*e^x, x)",
    ];
    assert_snapshot!(transcript(&[], &lines) + &transcript(&["--ascii"], &lines[..1]));
}

#[test]
fn errors() {
    let lines = ["2*(x + sin(x)", "漢字+*x", "\tx +\t)", "x\x1b[2J", ":taylor x", "x + ln(1 - 2)"];
    assert_snapshot!(transcript(&[], &lines).replace('\x1b', "ESC").replace('\t', "TAB"));
}

#[test]
fn plots() {
    let lines = [":plot tan(x)", ":plot 1/x", ":plot sqrt(x)", ":plot 3"];
    assert_snapshot!(
        transcript(&[], &lines) + &transcript(&["--ascii"], &[":plot sin(x), x/2, x=0..2*pi"])
    );
}

#[test]
fn pretty() {
    let lines =
        [":diff sqrt((x + 1)/(x - 1))", ":pretty (1 + 1/n)^(n*x)", ":hessian x/y", ":steps 1/x"];
    assert_snapshot!(transcript(&["--set", "display=pretty"], &lines));
}

#[test]
fn colours() {
    assert_snapshot!(
        transcript(&["--color", "always"], &[":tree 2*sin(x*y), x"]).replace('\x1b', "␛")
    );
}

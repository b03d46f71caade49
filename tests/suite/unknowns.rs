//! Functions with no formula, beyond the transcripts in their page of the manual.

use crate::support::{answer, assert_answers, assert_contains, assert_errors};

#[test]
fn an_unknown_function_works_wherever_no_number_is_needed() {
    let with = |line| answer(&format!(":unknown f, y(x)\n{line}"));
    assert_eq!(with(":diff f(x^2), x, 2"), "4*x^2*f''(x^2) + 2*f'(x^2)");
    assert_contains(&with(":tree x*f(x)"), "f'(x)");
    assert_contains(&with(":pretty f'(x)/y"), "f'(x)");
    assert_contains(&with(":export latex, f'(x)"), "f'");
    assert_contains(&with(":check x*f(x), f(x) + x f'(x)"), "Right");
    assert_contains(&with(":check f(2*x), f'(2x)"), "chain rule");
    assert_errors(&[
        (":unknown f\n:plot f(x)", "unknown function"),
        (":unknown f\n:export python, f(x)", "unknown function"),
    ]);
}

#[test]
fn a_declaration_can_be_undone() {
    assert_answers(&[
        (":unknown f\n:undo\n:diff f(x), x", "f"),
        (":unknown y(x)\n:unset y\nx*y", "x: y\ny: x"),
    ]);
}

#[test]
fn a_rate_needs_every_other_quantity_to_be_certain() {
    assert_answers(&[(":rates x*y = 12, t, x' = 1, x = 3", "-4/3")]);
    assert_errors(&[(":rates x^2 + y^2 = 25, t, x' = 1, x = 3", "`y`")]);
    assert_errors(&[
        (":inverse x^3, x=0", "0"),
        (":tangent x^2 + y^2 = 25, x=1, y=1", "not on the curve"),
    ]);
}

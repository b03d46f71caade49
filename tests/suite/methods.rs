//! Each question is worked by a method that a teacher names.

use crate::support::{answer, assert_answers, assert_contains, assert_errors, json};

/// The steps of a line mention these, in this order.
#[track_caller]
fn assert_steps(line: &str, wanted: &[&str]) {
    let text = answer(&format!(":steps {line}"));
    let flowed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rest = flowed.as_str();
    for words in wanted {
        let place = rest.find(words).unwrap_or_else(|| panic!("no `{words}` next in:\n{text}"));
        rest = &rest[place + words.len()..];
    }
}

#[test]
fn a_linear_equation_is_solved_by_moves_on_both_sides() {
    assert_steps(
        ":solve 2*(x+3)=5*x-9",
        &["multiply out", "subtract 2*x from both sides", "add 9", "divide both sides by 3"],
    );
}

#[test]
fn a_quadratic_has_its_coefficients_put_into_the_formula() {
    assert_steps(
        ":solve 3*x^2+5*x=1",
        &["sqrt(5^2 - 4*3*(-1))", "a = 3, b = 5, c = -1", "also by: completing the square"],
    );
}

#[test]
fn a_cubic_is_factored_by_a_rational_root() {
    assert_steps(":factor x^3-6x^2+11x-6", &["factor theorem: it is 0 at x = 1"]);
}

#[test]
fn school_algebra_is_simplified_by_named_moves() {
    assert_answers(&[
        (":simplify ((x+h)^3-x^3)/h", "h^2 + 3*h*x + 3*x^2"),
        (":simplify sqrt(12*x^4)", "2*sqrt(3)*x^2"),
        (":simplify 3/sqrt(2)", "3*sqrt(2)/2"),
    ]);
    assert_steps(":simplify 10/15", &["cancel: the common factor 5"]);
}

#[test]
fn a_long_product_of_powers_is_differentiated_by_logarithms() {
    assert_steps("x^(3/4)*sqrt(x^2+1)/(3x+2)^5", &["take logarithms"]);
}

#[test]
fn a_root_far_to_the_left_shows_its_sign() {
    assert_steps(":limit sqrt(x^2+5x)+x, x=-inf", &["sqrt(x^2) = -x, as x < 0"]);
}

#[test]
fn extrema_in_two_variables_are_worked_to_the_end() {
    assert_steps(":extrema x*y, x^2+y^2=2", &["λ = 1/2"]);
    assert_steps(":extrema x*y-x, x=0..2, y=0..3", &["along this edge", "along this edge"]);
    assert_steps(":critical x^3+y^3-3*x*y", &["f_xx = 6*x", "f_yy = 6*y"]);
}

#[test]
fn a_sign_is_probed_at_a_simple_number() {
    let text = answer(":steps :solve (x-1)*(x+2)*(x-4) > 0");
    assert!(!text.contains('/'), "{text}");
}

#[test]
fn a_range_that_is_not_symmetric_has_no_parity() {
    assert_contains(&answer(":study x^3"), "odd");
    assert!(!answer(":study x^3, x=1..3").contains("odd"));
}

#[test]
fn several_variables_take_the_partial_sign() {
    assert_steps("x^2*y", &["∂/∂x", "∂/∂y"]);
}

#[test]
fn a_method_can_be_asked_for() {
    for (line, method) in [
        ("x^2", "definition"),
        ("(x+1)*(x-2)", "expanding"),
        (":implicit x^2+y^2=25, y, x", "partials"),
        (":limit (x^2-4)/(x-2), x=2", "lhopital"),
        (":limit (1-cos(x))/x^2, x=0", "series"),
        (":solve x^2+6*x=1", "completing the square"),
        (":solve x+y=3, x-y=1", "elimination"),
        (":critical x^3-3*x", "second derivative test"),
        (":extrema x*y, x+y=10", "substitution"),
    ] {
        assert_eq!(json(&format!(":steps {line}, by {method}"))["method"], method, "{line}");
    }
    assert_errors(&[(":steps :limit (x+2)/(x+1), x=0, by lhopital", "the form is 2/1, not 0/0")]);
}

#[test]
fn a_move_on_an_equation_can_be_applied() {
    assert_contains(&answer(":apply quadratic formula, x^2 + 3*x + 1 = 0"), "x = (-3 ± sqrt(");
}

#[test]
fn squaring_is_followed_by_a_check() {
    assert_steps(
        ":solve sin(x)+cos(x)=1",
        &["square both sides", "x = 2*pi*k or x = pi/2 + 2*pi*k keep those that satisfy"],
    );
    assert_steps(":solve sqrt(2*x+3)-sqrt(x+1)=1", &["multiply out", "x = 3 makes both sides 1"]);
}

#[test]
fn logarithms_keep_their_base() {
    assert_steps(":solve log(2,x-1) = 2", &["x - 1 = 4"]);
    assert_steps(
        ":solve log(2,x)+log(2,x-2) = 3",
        &["log(2, x*(x - 2)) = 3", "x = -2 is rejected"],
    );
}

#[test]
fn a_form_that_is_indeterminate_on_one_side_is_not_left_to_the_laws() {
    assert_steps(":limit 1/x-1/x^2, x=0", &["∞ - ∞", "common denominator"]);
}

#[test]
fn a_corner_has_no_slope_in_the_steps() {
    assert_steps(":critical abs(x^2-4)", &["f'(x) has no value at x = -2", "- × + 0 - × +"]);
}

#[test]
fn the_cases_of_a_system_are_numbered() {
    assert_steps(":critical 7x^2*y+9x*y^2", &["y = 0 case 1", "y = -14*x/9 case 2"]);
    assert_steps(":critical x^3+y^3-300x-75y", &["the equation in x", "the equation in y"]);
}

#[test]
fn a_difference_quotient_of_a_power_below_the_bar_cancels() {
    assert_answers(&[(":simplify (1/(x+h)^2-1/x^2)/h", "-(h + 2*x)/(x^2*(x + h)^2)")]);
}

#[test]
fn a_limit_is_tidied_as_on_a_blackboard() {
    assert_steps(":limit (1+3x)^(1/x), x=0", &["make a standard limit appear", "e^3"]);
    assert_steps(":limit (2-sqrt(x+3))/(x-1), x=1", &["(2 + sqrt(x + 3))", "conjugate"]);
    assert_steps(":limit x*ln(x), x=0+", &["L'Hôpital", "clear the inner fractions"]);
}

#[test]
fn a_derivative_keeps_the_angles_that_it_was_given() {
    assert_answers(&[("sin(2x)^3*cos(x)", "x: sin(2*x)^2*(6*cos(x)*cos(2*x) - sin(x)*sin(2*x))")]);
}

#[test]
fn a_system_is_worked_with_its_equations_as_given() {
    assert_steps(":solve 2x+4y=10, 3x-y=1", &["2*1 + 4*y = 10", "4*y = 8"]);
    assert_steps(":solve x+y=16, x*y=48", &["(x = 4 and y = 12) or (x = 12 and y = 4)"]);
}

#[test]
fn a_double_angle_is_put_in_where_it_stands() {
    assert_steps(":solve cos(2x)+3sin(x)=2", &["1 - 2*sin(x)^2 + 3*sin(x) = 2 double angle"]);
    assert_steps(":solve cos(2x)=cos(x)", &["2*cos(x)^2 - 1 = cos(x) double angle"]);
    assert_steps(":simplify sin(2x)/(1+cos(2x))", &["2*cos(x)^2", "double angle", "tan(x)"]);
}

#[test]
fn a_rejected_root_has_its_reason() {
    assert_steps(":solve sqrt(x+2)=x", &["it makes the sides 1 and -1"]);
    assert_steps(":solve log(2,x+2)+log(2,x-4)=4", &["x = -4 is rejected", "x > 4"]);
    assert_steps(":solve e^(2x)-e^x-6=0", &["e^x = -2 has no solution", "take logarithms"]);
}

#[test]
fn roots_and_exponents_are_tidied_by_named_moves() {
    for formula in ["1/sqrt(3x)", "sqrt(6x^3+7x^2)", "exp((7t^4+8t^2)^4)", "(x^4-7x^2+6)^5*ln(2x)"]
    {
        let steps = answer(&format!(":steps {formula}"));
        assert!(!steps.contains("no single rule") && !steps.contains("abs"), "{steps}");
    }
}

#[test]
fn a_vanishing_denominator_is_factored_for_its_sign() {
    assert_steps(
        ":limit (x^2-2x-8)/(x^2-5x+6), x=2+",
        &["factor", "a number over 0", "x - 2 tends to 0 from above"],
    );
}

#[test]
fn extrema_start_from_the_domain() {
    assert_steps(":extrema x*sqrt(8-x^2)", &["the domain is", "an end of the domain"]);
}

#[test]
fn factors_stay_as_they_are_written() {
    assert_steps(":limit (sqrt(3x+1)-4)/(x^2-25), x=5", &["3*(x - 5)/((x - 5)*(x + 5)"]);
    assert_steps(":critical (x^2-3)*e^(-x)", &["3 - x = 0 or x + 1 = 0", "e^(-x) never is"]);
    assert_steps(":solve y = x^2-2x, y = 6-x", &["6 - x = x^2 - 2*x substitute for y"]);
    assert_contains(&answer(":extrema 2*pi*r^2 + 1000/r, r=0..inf"), "150*cbrt(4*pi)");
}

#[test]
fn a_ratio_is_differentiated_as_the_quotient_that_it_is() {
    assert_steps("tan x, by quotient rule", &["sin(x)/cos(x)", "quotient rule", "= sec(x)^2"]);
    assert_steps("csc x, by quotient rule", &["1/sin(x)", "quotient rule", "csc(x)"]);
}

#[test]
fn lhopitals_rule_is_kept_to_once_it_is_begun() {
    assert_steps(":limit (sin x - x)/x^2, x=0", &["L'Hôpital", "L'Hôpital", "= 0"]);
}

#[test]
fn bisection_starts_from_the_range_that_is_given() {
    assert_steps(":solve cos(t) = t^3, t=0.86..0.87, by bisection", &["(0.86, 0.87)", "0.865"]);
}

#[test]
fn a_quotient_of_exponentials_ends_in_lowest_terms() {
    assert_steps("e^x/(1 + e^x)^2", &["= e^x*(1 - e^x)/(1 + e^x)^3 cancel"]);
}

#[test]
fn a_square_is_eliminated_from_related_rates() {
    let line = ":rates V = pi*h*(3*r^2+h^2)/6, r^2 + (10 - h)^2 = 100, t, V' = 2, h = 5, h'";
    assert_steps(line, &["r^2 = h*(20 - h) solve for r^2", "put it in", "h' = 2/(75*pi)"]);
}

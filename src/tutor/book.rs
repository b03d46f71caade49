//! The mistaken rules for equations, limits and curves, as the rule book shows them.

use crate::algebra::rules::{Chapter, Rule, rule_book};

rule_book! {
    LOST_FACTOR: Slips, "dividing by what may be 0", "u*v = u*w does not give v = w alone, since u = 0 solves it too", ":check (:solve x^2 = 5*x), 5";
    ONE_SIGN: Slips, "dropping the ±", "u^2 = c does not give u = sqrt(c) alone, nor abs(u) = c only u = c", ":check (:solve x^2 = 9), 3";
    ONE_ANGLE: Slips, "missing an angle", "sin(u) = sin(c) does not give u = c alone", ":check (:solve sin(x) = 1/2, x=0..pi), pi/6";
    UNTURNED: Slips, "not turning an inequality", "-u < c does not give u < -c", ":check (:solve -2*x > 6), x > -3";
    UNKNOWN_SIGN: Slips, "multiplying by an unknown sign", "u/v < c does not give u < c*v, since v may be negative", ":check (:solve 1/x < 2), x > 1/2";
    WRONG_ENDS: Slips, "mistaking the ends", "u >= c holds at c, and u > c does not", ":check (:solve x^2 <= 4), -2 < x < 2";
    UNCHECKED: Slips, "not checking", "a root of u^2 = v^2 need not be one of u = v", ":check (:solve sqrt(x + 2) = x), 2, -1";
    UNCHANGED_SIGN: Slips, "moving a term with its sign", "u + c = v does not give u = v + c", ":check (:solve x + 3 = 5), 8";
    FORM_AS_NUMBER: Slips, "reading a form as a number", "0/0, inf/inf, 0*inf, inf - inf and 1^inf are no numbers", ":check (:limit (x^2 - 4)/(x - 2), x=2), 0";
    NEEDLESS_LHOPITAL: Slips, "l'Hôpital's rule on a settled form", "u/v and u'/v' have one limit only in the forms 0/0 and inf/inf", ":check (:limit (x + 2)/(x + 1), x=0), 1";
    QUOTIENT_FOR_LHOPITAL: Slips, "the quotient rule for l'Hôpital's", "l'Hôpital's rule takes u'/v', not (u/v)'", ":check (:limit (e^x - 1)/x, x=0), 1/2";
    ROOT_SIGN: Slips, "a root with the wrong sign", "sqrt(x^2) is -x where x < 0", ":check (:limit sqrt(x^2 + 4)/x, x=-inf), 1";
    ONE_SIDE_ONLY: Slips, "one side only", "a limit needs the same value from both sides", ":check (:limit abs(x)/x, x=0), 1";
    LEFT_AS_LOGARITHM: Slips, "leaving the logarithm", "if ln(u) tends to c, then u tends to e^c", ":check (:limit x^x, x=0+), 0";
    LOST_MULTIPLE: Slips, "a standard limit without its factor", "sin(k*x)/x tends to k, not 1", ":check (:limit sin(3*x)/x, x=0), 1";
    PART_OF_DIFFERENCE: Slips, "a limit taken inside a difference", "sin(x) is near x, but sin(x) - x is not 0", ":check (:limit (tan(x) - sin(x))/x^3, x=0), 0";
    LOST_RATE: Slips, "forgetting y'", "the derivative of f(y) is f'(y)*y'", ":check (:implicit x^2 + y^2 = 25, y, x), 2*x + 2*y = 0 => -x/y";
    HALF_PRODUCT: Slips, "a product with y", "the derivative of x*y is y + x*y'", ":check (:implicit x*y + y^2 = 1, y, x), -1/2";
    ONE_SIDE_DIFFERENTIATED: Slips, "differentiating one side", "u = c gives u' = 0", ":check (:implicit x^2 + y^2 = 25, y, x), (25 - 2*x)/(2*y)";
    TANGENT_FORM: Slips, "the form of a tangent", "the tangent at a is f(a) + f'(a)*(x - a)", ":check (:tangent x^2, x=3), y = 6*x + 9";
    NO_CORNERS: Slips, "missing where there is no slope", "a point of the domain with no slope is critical too", ":check (:critical x^(2/3)*(x - 5)), 2";
    WRONG_QUANTITY: Slips, "finding something else", "a critical point is where f' is 0, and an extreme value is f there", ":check (:critical x^3 - 3*x), 2, -2";
    NO_ENDS: Slips, "forgetting the ends", "an extreme value may be at an end of the range", ":check (:extrema x^3 - 3*x, x=-2..3), max 2";
}

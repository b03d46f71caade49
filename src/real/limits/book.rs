//! The methods for limits, as the rule book shows them.

use crate::algebra::rules::{Chapter, Rule, rule_book};

rule_book! {
    CONTINUITY: Limits, "substitute the point", "lim f(x) = f(a) where f is continuous at a", ":limit x^2 + 1, x=2";
    LAWS: Limits, "limit laws", "lim u*v = (lim u)*(lim v), and so for any form that is not indeterminate", ":limit 3 + 1/x, x=inf";
    SUM_LAW: Limits, "sum law", "lim (u + v) = lim u + lim v, and so for a difference", ":limit x^2 + x, x=2, by laws", ["difference law"];
    MULTIPLE_LAW: Limits, "constant multiple law", "lim c*u = c*lim u", ":limit 3*x, x=2, by laws";
    PRODUCT_LAW: Limits, "product law", "lim u*v = (lim u)*(lim v)", ":limit x*(x + 1), x=2, by laws";
    QUOTIENT_LAW: Limits, "quotient law", "lim u/v = (lim u)/(lim v) where lim v is not 0", ":limit x/(x + 1), x=2, by laws";
    POWER_LAW: Limits, "power law", "lim u^n = (lim u)^n", ":limit x^3, x=2, by laws";
    ROOT_LAW: Limits, "root law", "lim sqrt(u) = sqrt(lim u) where lim u is positive", ":limit sqrt(x), x=4, by laws";
    COMPOSITE_LAW: Limits, "limit inside a continuous function", "lim f(u) = f(lim u) where f is continuous there", ":limit sin(2*x), x=1, by laws";
    OVER_ZERO: Limits, "a number over 0", "u/v grows without bound where v tends to 0 and u does not, with the sign of u/v", ":limit (x + 1)/(x - 2), x=2+";
BASIC: Limits, "basic limits", "lim x = a and lim c = c as x tends to a", ":limit x + 1, x=2, by laws";
    OUT_OF_ROOT: Limits, "take the power out of the root", "sqrt(x^2*u) = abs(x)*sqrt(u)", ":limit sqrt(x^2 + 1)/x, x=-inf";
    AS_DERIVATIVE: Limits, "recognise a derivative", "lim (f(x) - f(a))/(x - a) = f'(a)", ":limit (2^x - 8)/(x - 3), x=3, by derivative";
    ONE_SIDE: Limits, "on this side", "abs(u) = -u where u < 0", ":limit abs(x)/x, x=0-";
    LEADING_POWER: Limits, "divide by the leading power", "u/v = (u/x^n)/(v/x^n)", ":limit (2*x + 1)/(x - 3), x=inf";
    LEADING_TERM: Limits, "take out the leading term", "u + v = u*(1 + v/u)", ":limit x^3 - x, x=inf";
    STANDARD: Limits, "standard limit", "sin(u)/u, (e^u - 1)/u and ln(1 + u)/u tend to 1 as u tends to 0", ":limit sin(5*x)/x, x=0";
    SQUEEZE: Limits, "squeeze theorem", "lim u*v = 0 where u tends to 0 and v is bounded", ":limit x*sin(1/x), x=0";
    LOGARITHMS: Limits, "take logarithms", "lim u^v = e^(lim v*ln(u))", ":limit x^x, x=0+";
    AS_QUOTIENT: Limits, "write as a quotient", "u*v = u/(1/v)", ":limit x*ln(x), x=0+";
    LHOPITAL: Limits, "L'Hôpital's rule", "lim u/v = lim u'/v' where u/v is 0/0 or inf/inf, and the second limit exists", ":limit (e^x - 1 - x)/x^2, x=0", ["l'hôpital", "lhôpital", "lhôpital's rule"];
    SERIES: Limits, "leading terms of the series", "lim u/v = lim of the first terms of their series", ":limit e^x*(e^(1/x - e^(-x)) - e^(1/x)), x=inf";
    ONE_VARIABLE: Limits, "one letter for a part", "lim f(u) is the limit of f at lim u", ":limit sin(x^2 + y^2)/(x^2 + y^2), x=0, y=0";
    POLAR: Limits, "polar coordinates", "x is r*cos(θ), y is r*sin(θ), and r tends to 0", ":limit x*ln(x^2 + y^2), x=0, y=0";
    TWO_PATHS: Limits, "two paths", "there is no limit where two paths give different ones", ":limit x*y/(x^2 + y^2), x=0, y=0";
    BUILT_UP: Limits, "built from continuous functions", "sums, products, quotients and compositions keep continuity and slopes", ":continuous sin(x)/x";
    THREE_PARTS: Limits, "three-part test", "f(a) has a value, f has a limit at a, and the two are equal", ":continuous sin(x)/x, x=0";
    EPSILON_DELTA: Limits, "definition of a limit", "for each ε > 0, some δ > 0 keeps f within ε of its limit", ":delta 2*x + 1, x=3";
DEFINITION: Limits, "definition of the derivative", "f'(x) = lim (f(x + h) - f(x))/h as h tends to 0", ":definition x^2";
}

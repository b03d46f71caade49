//! The moves on equations and inequalities, as the rule book shows them.

use crate::algebra::rules::{Chapter, Rule, rule_book};

rule_book! {
    ADD: Equations, "add to both sides", "u = v gives u + c = v + c", ":solve x - 2 = 5";
    SUBTRACT: Equations, "subtract from both sides", "u = v gives u - c = v - c", ":solve x + 2 = 5";
    MULTIPLY: Equations, "multiply both sides", "u = v gives c*u = c*v; a negative c turns an inequality round", ":solve x/2 = 5";
    DIVIDE: Equations, "divide both sides", "u = v gives u/c = v/c where c is not 0; a negative c turns an inequality round", ":solve 2*x = 5";
    SWAP: Equations, "swap the sides", "u = v gives v = u", ":solve 5 = x + 2";
    ONE_SIDE: Equations, "bring everything to one side", "u = v gives u - v = 0", ":solve x^2 + x = 2*x + 6";
    EACH: Equations, "solve each", "a*x + b = 0 gives x = -b/a", ":solve (x - 1)*(2*x + 3) = 0";
    ZERO_PRODUCT: Equations, "one factor is 0", "u*v = 0 gives u = 0 or v = 0", ":solve x^2 - x = 0", ["zero product", "zero product property", "null factor law"];
    NONZERO_FACTORS: Equations, "the other factors are never 0", "u*v = 0 gives u = 0 where v is never 0", ":solve (x - 1)*e^x = 0";
    ZERO_FRACTION: Equations, "a fraction is 0 where its top is", "u/v = 0 gives u = 0", ":solve (x - 1)/(x + 2) = 0";
    FORMULA: Equations, "quadratic formula", "a*x^2 + b*x + c = 0 gives x = (-b +- sqrt(b^2 - 4*a*c))/(2*a)", ":solve 3*x^2 + 5*x = 1";
    COMPLETE_SQUARE: Equations, "complete the square", "x^2 + 2*b*x = c gives (x + b)^2 = c + b^2", ":solve x^2 + 6*x = 1, by completing the square", ["completing the square"];
    COMPLETE_POWER: Equations, "complete the power", "x^3 + 3*x^2 + 3*x = c gives (x + 1)^3 = c + 1", ":solve x^3 + 3*x^2 + 3*x = 1";
    NEW_LETTER: Equations, "substitute a letter", "g(f(x)) = 0 gives g(u) = 0 where u = f(x)", ":solve x^4 - 5*x^2 + 4 = 0";
    ISOLATE: Equations, "isolate", "a*f(x) + b = 0 gives f(x) = -b/a", ":solve 2*e^x - 6 = 0";
    ROOTS: Equations, "take roots", "u^2 = c gives u = +-sqrt(c)", ":solve x^2 = 5", ["square root", "take square roots"];
    SQUARE: Equations, "square both sides", "u = v gives u^2 = v^2, which may gain solutions", ":solve sqrt(x + 2) = x", ["square"];
    RAISE: Equations, "raise both sides to a power", "u^(1/n) = v gives u = v^n", ":solve cbrt(x + 1) = 2";
    ZERO_BASE: Equations, "the base is 0", "u^n = 0 gives u = 0", ":solve (x - 1)^3 = 0";
    LOGARITHMS: Equations, "take logarithms of both sides", "e^u = c gives u = ln(c)", ":solve e^(2*x) = 5", ["take logs"];
    EXPONENTS: Equations, "equate the exponents", "a^u = a^v gives u = v", ":solve 2^(x + 1) = 8";
    EXPONENTIALS: Equations, "take exponentials", "ln(u) = c gives u = e^c", ":solve ln(x + 1) = 2", ["exponentiate"];
    INVERSE: Equations, "apply the inverse function", "f(u) = c gives u = g(c) where g undoes f", ":solve atan(x) = 1";
    ANGLES: Equations, "find the angles", "sin(u) = sin(c) gives u = c or u = pi - c, with whole turns", ":solve sin(x) = 1/2";
    EITHER_SIGN: Equations, "either sign", "abs(u) = v gives u = v or u = -v, and abs(u) < v gives -v < u < v", ":solve abs(2*x - 1) = 5";
    BY_CASES: Equations, "take each case", "abs(u) is u where u >= 0, and -u where u < 0", ":solve abs(x) + abs(x - 1) = 3";
    DIVIDE_BY_POWER: Equations, "divide by a power", "a^x = c*b^x gives (a/b)^x = c", ":solve 4^x + 6^x = 9^x";
    DIVIDE_BY_COSINE: Equations, "divide by the cosine", "sin(u) = c*cos(u) gives tan(u) = c, since cos(u) is not 0 there", ":solve sin(x) = 2*cos(x)";
    CHECK: Equations, "check", "a candidate that does not satisfy the original is rejected", ":solve sqrt(x + 2) = x";
    SIGNS: Equations, "table of signs", "a product or quotient keeps its sign between the zeros of its factors", ":solve x^2 < 4", ["sign table", "sign chart"];
    BISECTION: Equations, "intermediate value theorem", "a continuous function that changes sign has a zero in between", ":solve cos(x) = x";
    SOLVE_FOR: Equations, "solve one equation for a variable", "x + y = c gives y = c - x", ":solve x + y = 7, x*y = 12";
    PUT_IN: Equations, "put it in the others", "y = u and F(x, y) = 0 give F(x, u) = 0", ":solve x + y = 7, x*y = 12";
    ELIMINATE: Equations, "eliminate", "u = a and v = b give m*u - n*v = m*a - n*b", ":solve x + y = 3, x - y = 1";
    FIRST_TEST: Curves, "first derivative test", "where f' changes from + to - there is a local max, and from - to + a local min", ":critical x^3 - 3*x";
    SECOND_TEST: Curves, "second derivative test", "at a critical point f'' < 0 gives a local max and f'' > 0 a local min; in two variables D < 0 gives a saddle", ":critical x^2 + x*y + y^2";
    LAGRANGE: Curves, "Lagrange's equations", "at an extremum on g = c, the gradient of f is a multiple of that of g", ":extrema x*y, x^2 + y^2 = 2";
    AVERAGE_RATE: Curves, "average rate of change", "a secant's slope is the change in f over the change in x", ":secant x^2, x=1..3";
    NORMAL: Curves, "slope of the normal", "the slopes of lines at right angles have the product -1", ":normal x^2, x=1";
    MEAN_VALUE: Curves, "mean value theorem", "somewhere between a and b, the tangent has the secant's slope", ":mvt x^2, x=0..2";
    ROLLE: Curves, "Rolle's theorem", "between two equal values, the tangent is somewhere level", ":mvt x^2, x=-1..1";
    DISTANCE: Curves, "add up the legs", "the distance is the sum of the lengths from turn to turn", ":motion t^2 - 2*t, t=0..3";
    REMAINDER: Curves, "Lagrange's bound", "degree n is off by at most M*h^(n + 1)/(n + 1)!, where M bounds derivative n + 1", ":approx sqrt(x), x=4, 4.1";
    DIFFERENTIAL: Curves, "differential", "the sum of each slope times its variable's step", ":differential x^2*y";
    QUADRATURE: Curves, "add in quadrature", "independent uncertainties add as the root of the sum of their squares", ":eval x*y, x=2±0.1, y=3±0.2";
COMPARE: Curves, "compare the candidates", "an extreme value is at a critical point, or at an end or an edge", ":extrema x^3 - 3*x, x=0..2";
}

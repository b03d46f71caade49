//! The rules of algebra that are not patterns, as the rule book shows them.

use crate::algebra::rules::Chapter::{Algebra, Arithmetic, Logarithms, Roots, Trigonometry};
use crate::algebra::rules::Rule;

macro_rules! rules {
    ($($name:ident: $chapter:ident, $title:literal, $formula:literal, $example:literal $(, $synonyms:expr)?;)*) => {
        $(pub static $name: Rule = Rule::new($chapter, $title, $formula, $example)$(.also_called(&$synonyms))?;)*

        pub fn rules() -> impl Iterator<Item = Rule> {
            [$(&$name),*].into_iter().cloned()
        }
    };
}

rules! {
    ARITHMETIC: Arithmetic, "arithmetic", "2*u*3 + 0*v = 6*u", ":simplify 2*x*3 + 0";
    REORDER: Arithmetic, "reorder", "1 + v*u = u*v + 1", ":simplify 1 + y*x + x^3";
    REMOVE_BRACKETS: Arithmetic, "remove brackets", "-(u - v) = v - u", ":simplify 2 - (x - y)";
    LIKE_TERMS: Arithmetic, "collect like terms", "2*u + 3*u = 5*u", ":simplify 2*x + 3*x";
    LIKE_POWERS: Arithmetic, "product of powers", "u^2*u^3 = u^5", ":simplify e^x*e^y";
    CANCEL: Arithmetic, "cancel", "u*v/u = v", ":simplify x*y/x";
    POWER_OF_POWER: Arithmetic, "power of a power", "(u^2)^3 = u^6", ":simplify sqrt(x)^2";
    POWER_OF_PRODUCT: Arithmetic, "power of a product", "(u*v)^2 = u^2*v^2", ":simplify (2*x)^2";
    POSITIVE_EXPONENTS: Arithmetic, "write with positive exponents", "u^(-2) = 1/u^2", ":simplify x^(-2)";
    MULTIPLY_OUT: Algebra, "multiply out", "(u + v)^2 = u^2 + 2*u*v + v^2", ":expand (x + 1)^2", ["expand", "distributive law"];
    SPLIT_FRACTION: Algebra, "split the fraction", "(u + v)/w = u/w + v/w", ":expand (x + 1)/x";
    COMMON_DENOMINATOR: Algebra, "common denominator", "u/v + w = (u + v*w)/v", ":simplify 1 - x/(x + 1)";
    COMMON_FACTOR: Algebra, "take out the common factor", "u*v + u*w = u*(v + w)", "x*e^x", ["factor", "factorise"];
    FACTOR: Algebra, "factor", "u^2 + 3*u + 2 = (u + 1)*(u + 2)", ":factor x^2 + 3*x + 2", ["factorise"];
    FACTOR_POWERS: Algebra, "factor a difference or sum of powers", "u^2 - v^2 = (u - v)*(u + v)", ":factor x^3 - 8", ["factor", "factorise"];
    GROUP: Algebra, "group terms", "u*v + u*w + 1 = u*(v + w) + 1", ":simplify x^2*sin(x) + y*sin(x) + 1";
    AS_ROOT: Roots, "write as a root", "u^(1/2) = sqrt(u)", ":simplify x^(1/2)";
    ROOT_OF_SQUARE: Roots, "root of an even power", "sqrt(u^2) = abs(u)", ":simplify sqrt(x^2)";
    EVEN_POWER_OF_ABS: Roots, "even power of an absolute value", "abs(u)^2 = u^2", ":simplify abs(x)^2";
    SURD: Roots, "simplify the surd", "sqrt(12) = 2*sqrt(3)", ":simplify sqrt(12)";
    DENEST: Roots, "denest the surd", "sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)", ":simplify sqrt(11 + 6*sqrt(2))";
    ROOT_OF_PRODUCT: Roots, "root of a product", "sqrt(u*v) = sqrt(u)*sqrt(v), if u > 0 and v > 0", ":simplify sqrt(2*x)/sqrt(x)";
    SAME_EXPONENT: Roots, "same exponent", "sqrt(u)*sqrt(v) = sqrt(u*v)", ":simplify sqrt(x - 1)*sqrt(x + 1)";
    CONJUGATE: Roots, "multiply by the conjugate", "1/(sqrt(u + 1) + sqrt(u)) = sqrt(u + 1) - sqrt(u)", ":simplify 1/(sqrt(2) + 1)";
    KNOWN_SIGN: Roots, "the sign is known", "abs(u) = u, if u > 0", ":simplify abs(x^2 + 1)";
    SPLIT_MAGNITUDE: Roots, "absolute value of a product", "abs(u*v) = abs(u)*abs(v)", ":simplify abs(x*y)/abs(x)";
    SIGN_AS_QUOTIENT: Roots, "write the sign as a quotient", "sign(u) = u/abs(u), if u != 0", ":simplify sign(x)*(x + 1) - x/abs(x)";
    EXACT_VALUE: Trigonometry, "exact value", "sin(pi/6) = 1/2", ":simplify cos(pi/3)";
    PARITY: Trigonometry, "odd or even function", "sin(-u) = -sin(u)", ":simplify cos(-x)";
    QUARTER_TURNS: Trigonometry, "shift by quarter turns", "sin(u + pi/2) = cos(u)", ":simplify sin(x + pi/2)";
    SINES_AND_COSINES: Trigonometry, "write with sine and cosine", "tan(u) = sin(u)/cos(u)", ":simplify (tan(x) + 1)/(sin(x) + cos(x))";
    RATIOS: Trigonometry, "quotient and reciprocal identities", "sin(u)/cos(u) = tan(u)", ":simplify sin(x)/cos(x)";
    PYTHAGORAS: Trigonometry, "Pythagorean identity", "sin(u)^2 = 1 - cos(u)^2", ":simplify sin(x)^2/(1 - cos(x))";
    SPLIT_SUM: Trigonometry, "split the angle sum", "sin(u + v) = sin(u)*cos(v) + cos(u)*sin(v)", ":expand sin(x + y)";
    SPLIT_MULTIPLE: Trigonometry, "split the multiple angle", "sin(2*u) = 2*sin(u)*cos(u)", ":expand sin(3*x)";
    PRODUCT_TO_SUM: Trigonometry, "product to sum", "2*sin(u)*cos(v) = sin(u + v) + sin(u - v)", ":simplify 2*sin(3*x)*cos(x) - sin(2*x)";
    UNDO_EXPONENTIAL: Logarithms, "exp and ln are inverses", "e^ln(u) = u", ":simplify ln(e^x)";
    POWER_FROM_EXPONENT: Logarithms, "exponential of a logarithm", "e^(v*ln(u)) = u^v", ":simplify e^(2*ln(x))";
    AS_EXPONENTIAL: Logarithms, "write as a power of e", "u^v = e^(v*ln(u)), if u > 0", ":simplify x^ln(y) - y^ln(x)";
    SAME_BASE: Logarithms, "write as a power of the same base", "4^u/2^u = 2^u", ":simplify 4^x/2^x";
    SPLIT_LOGARITHM: Logarithms, "logarithm of a product or power", "ln(u*v^2) = ln(u) + 2*ln(v), if u > 0 and v > 0", ":simplify ln(x^3)/ln(x)";
    JOIN_LOGARITHMS: Logarithms, "sum of logarithms", "ln(u) + ln(v) = ln(u*v)", ":simplify ln(x) - ln(y)";
    CHANGE_OF_BASE: Logarithms, "change of base", "log(u, v) = ln(v)/ln(u)", ":simplify log2(x)*ln(2)";
    IN_EXPONENTIALS: Logarithms, "write with exponentials", "cosh(u) = (e^u + e^(-u))/2", ":simplify 2*cosh(x) - e^x";
    CHOOSE: Algebra, "choose the case", "cases(u if 1 < 2, v otherwise) = u", ":eval cases(x^2 if x < 1, x otherwise), x=3";
}

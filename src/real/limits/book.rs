//! The methods for limits, as the rule book shows them.

use crate::algebra::rules::{Chapter, Rule};

macro_rules! methods {
    ($($name:ident: $title:literal, $formula:literal, $example:literal;)*) => {
        $(pub static $name: Rule = Rule::new(Chapter::Limits, $title, $formula, $example);)*

        pub fn rules() -> impl Iterator<Item = Rule> {
            [$(&$name),*].into_iter().cloned()
        }
    };
}

methods! {
    CONTINUITY: "substitute the point", "lim f(x) = f(a) where f is continuous at a", ":limit x^2 + 1, x=2";
    LAWS: "limit laws", "lim u*v = (lim u)*(lim v), and so for any form that is not indeterminate", ":limit 3 + 1/x, x=inf";
    ONE_SIDE: "on this side", "abs(u) = -u where u < 0", ":limit abs(x)/x, x=0-";
    LEADING_POWER: "divide by the leading power", "u/v = (u/x^n)/(v/x^n)", ":limit (2*x + 1)/(x - 3), x=inf";
    LEADING_TERM: "take out the leading term", "u + v = u*(1 + v/u)", ":limit x^3 - x, x=inf";
    STANDARD: "standard limit", "sin(u)/u, (e^u - 1)/u and ln(1 + u)/u tend to 1 as u tends to 0", ":limit sin(5*x)/x, x=0";
    SQUEEZE: "squeeze theorem", "lim u*v = 0 where u tends to 0 and v is bounded", ":limit x*sin(1/x), x=0";
    LOGARITHMS: "take logarithms", "lim u^v = e^(lim v*ln(u))", ":limit x^x, x=0+";
    AS_QUOTIENT: "write as a quotient", "u*v = u/(1/v)", ":limit x*ln(x), x=0+";
    LHOPITAL: "L'Hôpital's rule", "lim u/v = lim u'/v' where u/v is 0/0 or inf/inf, and the second limit exists", ":limit (e^x - 1 - x)/x^2, x=0";
    SERIES: "leading terms of the series", "lim u/v = lim of the first terms of their series", ":limit e^x*(e^(1/x - e^(-x)) - e^(1/x)), x=inf";
    DEFINITION: "definition of the derivative", "f'(x) = lim (f(x + h) - f(x))/h as h tends to 0", ":definition x^2";
}

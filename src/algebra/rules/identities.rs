//! The built-in identities. Each right side has a value wherever its left side has one.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Chapter, Identity, Rule};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Family, Func, Funcs};
use crate::language::syntax::read_builtin;
use Usage::{Always, IfShorter, InSteps, ToFactor};

/// When the simplifier uses an identity. Steps and `:apply` may use any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// On every kernel that fits.
    Always,
    /// Where it makes a better answer.
    IfShorter,
    /// On every bracket at once, to see whether something cancels.
    ToFactor,
    /// Never, because its algebra already covers the identity.
    InSteps,
}

struct Listing {
    chapter: Chapter,
    name: &'static str,
    usage: Usage,
    formula: &'static str,
}

const fn trig(name: &'static str, usage: Usage, formula: &'static str) -> Listing {
    Listing { chapter: Chapter::Trigonometry, name, usage, formula }
}

const fn roots(name: &'static str, usage: Usage, formula: &'static str) -> Listing {
    Listing { chapter: Chapter::Roots, name, usage, formula }
}

const fn logs(name: &'static str, usage: Usage, formula: &'static str) -> Listing {
    Listing { chapter: Chapter::Logarithms, name, usage, formula }
}

const PYTHAGORAS: &str = "Pythagorean identity";
const DOUBLE_ANGLE: &str = "double angle";
pub const HALF_ANGLE: &str = "half angle";
const ANGLE_SUM: &str = "angle sum";
const INVERSE: &str = "function of an inverse function";
const SIGN_AND_ABS: &str = "sign and absolute value";
const OWN_BASE: &str = "logarithm of its own base";
const BASE_POWER: &str = "power of a logarithm's base";

#[rustfmt::skip]
static ENTRIES: &[Listing] = &[
    trig(PYTHAGORAS, InSteps, "sin(u)^2 + cos(u)^2 = 1"),
    trig(PYTHAGORAS, InSteps, "1 - sin(u)^2 = cos(u)^2"),
    trig(PYTHAGORAS, InSteps, "1 - cos(u)^2 = sin(u)^2"),
    trig(PYTHAGORAS, InSteps, "tan(u)^2 + 1 = sec(u)^2"),
    trig(PYTHAGORAS, InSteps, "sec(u)^2 - 1 = tan(u)^2"),
    trig(PYTHAGORAS, InSteps, "sec(u)^2 - tan(u)^2 = 1"),
    trig(PYTHAGORAS, InSteps, "cot(u)^2 + 1 = csc(u)^2"),
    trig(PYTHAGORAS, InSteps, "csc(u)^2 - 1 = cot(u)^2"),
    trig(PYTHAGORAS, InSteps, "csc(u)^2 - cot(u)^2 = 1"),
    trig(PYTHAGORAS, InSteps, "cosh(u)^2 - sinh(u)^2 = 1"),
    trig(PYTHAGORAS, InSteps, "sinh(u)^2 + 1 = cosh(u)^2"),
    trig(PYTHAGORAS, InSteps, "cosh(u)^2 - 1 = sinh(u)^2"),
    trig(PYTHAGORAS, InSteps, "1 - tanh(u)^2 = sech(u)^2"),
    trig(DOUBLE_ANGLE, IfShorter, "2*sin(u)*cos(u) = sin(2*u)"),
    trig(DOUBLE_ANGLE, IfShorter, "sec(u)*csc(u) = 2*csc(2*u)"),
    trig(DOUBLE_ANGLE, IfShorter, "2*sinh(u)*cosh(u) = sinh(2*u)"),
    trig(DOUBLE_ANGLE, IfShorter, "2*tan(u)/(1 - tan(u)^2) = tan(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "cos(u)^2 - sin(u)^2 = cos(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "2*cos(u)^2 - 1 = cos(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "1 - 2*sin(u)^2 = cos(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "cosh(u)^2 + sinh(u)^2 = cosh(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "2*cosh(u)^2 - 1 = cosh(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "2*sinh(u)^2 + 1 = cosh(2*u)"),
    trig(DOUBLE_ANGLE, InSteps, "sin(2*u) = 2*sin(u)*cos(u)"),
    trig(DOUBLE_ANGLE, InSteps, "cos(2*u) = cos(u)^2 - sin(u)^2"),
    trig(HALF_ANGLE, IfShorter, "1 - cos(u) = 2*sin(u/2)^2"),
    trig(HALF_ANGLE, IfShorter, "1 + cos(u) = 2*cos(u/2)^2"),
    trig(HALF_ANGLE, IfShorter, "(1 - cos(u))/sin(u) = tan(u/2)"),
    trig(HALF_ANGLE, IfShorter, "sin(u)/(1 + cos(u)) = tan(u/2)"),
    trig(HALF_ANGLE, IfShorter, "sqrt(1 - cos(u)) = sqrt(2)*abs(sin(u/2))"),
    trig(HALF_ANGLE, IfShorter, "sqrt(1 + cos(u)) = sqrt(2)*abs(cos(u/2))"),
    trig(HALF_ANGLE, InSteps, "sin(u)^2 = (1 - cos(2*u))/2"),
    trig(HALF_ANGLE, InSteps, "cos(u)^2 = (1 + cos(2*u))/2"),
    trig(ANGLE_SUM, InSteps, "sin(u)*cos(v) + cos(u)*sin(v) = sin(u + v)"),
    trig(ANGLE_SUM, InSteps, "sin(u)*cos(v) - cos(u)*sin(v) = sin(u - v)"),
    trig(ANGLE_SUM, InSteps, "cos(u)*cos(v) - sin(u)*sin(v) = cos(u + v)"),
    trig(ANGLE_SUM, InSteps, "cos(u)*cos(v) + sin(u)*sin(v) = cos(u - v)"),
    trig(ANGLE_SUM, InSteps, "sinh(u)*cosh(v) + cosh(u)*sinh(v) = sinh(u + v)"),
    trig(ANGLE_SUM, InSteps, "sinh(u)*cosh(v) - cosh(u)*sinh(v) = sinh(u - v)"),
    trig(ANGLE_SUM, InSteps, "cosh(u)*cosh(v) + sinh(u)*sinh(v) = cosh(u + v)"),
    trig(ANGLE_SUM, InSteps, "cosh(u)*cosh(v) - sinh(u)*sinh(v) = cosh(u - v)"),
    trig("sum to product", ToFactor, "sin(u) + sin(v) = 2*sin((u + v)/2)*cos((u - v)/2)"),
    trig("sum to product", ToFactor, "sin(u) - sin(v) = 2*cos((u + v)/2)*sin((u - v)/2)"),
    trig("sum to product", ToFactor, "cos(u) + cos(v) = 2*cos((u + v)/2)*cos((u - v)/2)"),
    trig("sum to product", ToFactor, "cos(u) - cos(v) = -2*sin((u + v)/2)*sin((u - v)/2)"),
    trig(INVERSE, Always, "sin(asin(u)) = u"),
    trig(INVERSE, Always, "cos(acos(u)) = u"),
    trig(INVERSE, Always, "tan(atan(u)) = u"),
    trig(INVERSE, Always, "cot(acot(u)) = u"),
    trig(INVERSE, Always, "sec(asec(u)) = u"),
    trig(INVERSE, Always, "csc(acsc(u)) = u"),
    trig(INVERSE, Always, "cos(asin(u)) = sqrt(1 - u^2)"),
    trig(INVERSE, Always, "sin(acos(u)) = sqrt(1 - u^2)"),
    trig(INVERSE, Always, "tan(asin(u)) = u/sqrt(1 - u^2)"),
    trig(INVERSE, Always, "tan(acos(u)) = sqrt(1 - u^2)/u"),
    trig(INVERSE, Always, "sec(asin(u)) = 1/sqrt(1 - u^2)"),
    trig(INVERSE, Always, "sec(acos(u)) = 1/u"),
    trig(INVERSE, Always, "sin(atan(u)) = u/sqrt(u^2 + 1)"),
    trig(INVERSE, Always, "cos(atan(u)) = 1/sqrt(u^2 + 1)"),
    trig(INVERSE, Always, "sec(atan(u)) = sqrt(u^2 + 1)"),
    trig(INVERSE, Always, "csc(acot(u)) = sqrt(u^2 + 1)"),
    trig(INVERSE, Always, "sinh(asinh(u)) = u"),
    trig(INVERSE, Always, "cosh(acosh(u)) = u"),
    trig(INVERSE, Always, "tanh(atanh(u)) = u"),
    trig(INVERSE, Always, "cosh(asinh(u)) = sqrt(u^2 + 1)"),
    trig(INVERSE, Always, "sinh(acosh(u)) = sqrt(u^2 - 1)"),
    trig(INVERSE, Always, "asinh(sinh(u)) = u"),
    trig(INVERSE, Always, "atanh(tanh(u)) = u"),
    trig(INVERSE, Always, "acosh(cosh(u)) = abs(u)"),
    trig("complementary angles", IfShorter, "asin(u) + acos(u) = pi/2"),
    trig("complementary angles", IfShorter, "atan(u) + acot(u) = pi/2"),
    trig("complementary angles", IfShorter, "acos(-u) - asin(u) = pi/2"),
    trig("complementary angles", IfShorter, "acot(-u) - atan(u) = pi/2"),
    roots(SIGN_AND_ABS, IfShorter, "sign(u)*abs(u) = u"),
    roots(SIGN_AND_ABS, IfShorter, "u*sign(u) = abs(u)"),
    roots(SIGN_AND_ABS, IfShorter, "sign(u)/abs(u) = 1/u"),
    roots(SIGN_AND_ABS, IfShorter, "u/abs(u) = sign(u)"),
    roots(SIGN_AND_ABS, IfShorter, "u^2/abs(u) = abs(u)"),
    roots(SIGN_AND_ABS, IfShorter, "abs(u)/u^2 = 1/abs(u)"),
    roots(SIGN_AND_ABS, IfShorter, "abs(u)/u = sign(u)"),
    roots(SIGN_AND_ABS, IfShorter, "1/sign(u) = sign(u)"),
    roots(SIGN_AND_ABS, IfShorter, "sign(u)^2 = 1, if u != 0"),
    logs("sum of exponentials", IfShorter, "cosh(u) + sinh(u) = e^u"),
    logs("sum of exponentials", IfShorter, "cosh(u) - sinh(u) = e^(-u)"),
    logs(OWN_BASE, Always, "log(u, u) = 1"),
    logs(OWN_BASE, Always, "log(u, u^v) = v"),
    logs(OWN_BASE, Always, "log2(2^u) = u"),
    logs(OWN_BASE, Always, "log10(10^u) = u"),
    logs(BASE_POWER, Always, "u^log(u, v) = v"),
    logs(BASE_POWER, Always, "2^log2(u) = u"),
    logs(BASE_POWER, Always, "10^log10(u) = u"),
    logs("quotient of logarithms", IfShorter, "ln(v)/ln(u) = log(u, v)"),
    logs("exchange base and argument", InSteps, "u^ln(v) = v^ln(u), if u > 0"),
];

impl Listing {
    fn left(&self) -> &'static str {
        self.formula.split(" = ").next().unwrap_or_default()
    }

    fn rule(&self) -> Rule {
        // A positive letter meets every condition in the table.
        let value = if self.formula.contains(", if ") { "(x^2 + 1)" } else { "x" };
        let left = self.left().replace('u', value).replace('v', "y");
        let example = format!(":apply {}, {left}", self.name).into();
        Rule { example, ..Rule::new(self.chapter, self.name, self.formula, "") }
    }

    /// The functions that an expression must have for the left side to fit.
    fn functions(&self) -> Funcs {
        let named = self.left().split(|c: char| !c.is_ascii_alphanumeric()).filter_map(Func::named);
        named.filter(|func| func.row().family != Family::Power).collect()
    }

    /// # Panics
    /// If the entry is not a sound pattern. The tests make every one.
    fn identity(&self) -> Identity {
        let (mut scratch, rule) = (Algebra::default(), self.rule());
        let (equation, condition) = rule.statement();
        let equation = read_builtin(&mut scratch, equation);
        let condition = condition.map(|condition| read_builtin(&mut scratch, condition));
        let made = Identity::new(&mut scratch, rule, equation, condition);
        made.unwrap_or_else(|flaw| panic!("built-in identity {}: {flaw}", self.formula))
    }
}

/// An entry, which is read only when an expression has its functions.
struct Shelved {
    entry: &'static Listing,
    functions: Funcs,
    identity: OnceCell<Rc<Identity>>,
}

thread_local! {
    static SHELF: Vec<Shelved> = ENTRIES
        .iter()
        .map(|entry| Shelved { entry, functions: entry.functions(), identity: OnceCell::new() })
        .collect();
}

fn fetch(is_wanted: impl Fn(&Shelved) -> bool) -> Vec<Rc<Identity>> {
    let read =
        |entry: &Shelved| entry.identity.get_or_init(|| entry.entry.identity().into()).clone();
    SHELF.with(|shelf| shelf.iter().filter(|entry| is_wanted(entry)).map(read).collect())
}

/// The identities that might fit an expression with these functions: those of one usage, or all.
pub fn with_functions(functions: Funcs, usage: Option<Usage>) -> Vec<Rc<Identity>> {
    fetch(|shelved| {
        functions.covers(shelved.functions)
            && usage.is_none_or(|usage| usage == shelved.entry.usage)
    })
}

/// The identities of a name.
pub fn built_in(name: &str) -> Vec<Rc<Identity>> {
    fetch(|shelved| shelved.entry.name.eq_ignore_ascii_case(name))
}

pub fn built_in_rules() -> impl Iterator<Item = Rule> {
    ENTRIES.iter().map(Listing::rule)
}

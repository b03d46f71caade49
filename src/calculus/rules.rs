//! The derivative rules. Each is written once, and serves answers, steps, trees and diagnosis.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::expr::{Arena, Func, Id, Ids, Kind, Node, Number, Outcome};
use crate::rewrite::{Chapter, Condition, Engine, Rule};

const fn rule(name: &'static str, formula: &'static str, example: &'static str) -> Rule {
    Rule::new(Chapter::Derivatives, name, formula, example)
}

pub static CONSTANT: Rule = rule("constant rule", "diff(c, x) = 0", "x^2 + 7");
pub static VARIABLE: Rule = rule("variable rule", "diff(x, x) = 1", "x + x^2");
pub static VARIABLE_AND_CONSTANT: Rule =
    rule("variable rule and constant rule", "diff(x, x) + diff(c, x) = 1", "x + 7");
pub static SUM: Rule = rule("sum rule", "diff(u + v, x) = diff(u, x) + diff(v, x)", "x^2 + x");
pub static DIFFERENCE: Rule =
    rule("difference rule", "diff(u - v, x) = diff(u, x) - diff(v, x)", "x^2 - x");
pub static CONSTANT_FACTOR: Rule = rule("constant factor", "diff(c*u, x) = c*diff(u, x)", "3*x^2");
static PRODUCT: Rule =
    rule("product rule", "diff(u*v, x) = diff(u, x)*v + u*diff(v, x)", "x*sin(x)");
static QUOTIENT: Rule =
    rule("quotient rule", "diff(u/v, x) = (diff(u, x)*v - u*diff(v, x))/v^2", "x/(x + 1)");
static POWER: Rule = rule("power rule", "diff(x^n, x) = n*x^(n - 1)", "x^5");
static EXPONENTIAL: Rule =
    rule("exponential rule", "diff(c^x, x) = c^x*ln(c)", "2^x").when(Condition::Positive);
static GENERAL_POWER: Rule =
    rule("general power rule", "diff(u^v, x) = u^v*(diff(v, x)*ln(u) + v*diff(u, x)/u)", "x^x")
        .when(Condition::Positive);
static CHAIN: Rule = rule("chain rule", "diff(sin(u), x) = cos(u)*diff(u, x)", "sin(x^2)");
static VARIABLE_BASE: Rule = rule(
    "logarithm with a variable base",
    "diff(log(u, v), x) = diff(v, x)/(v*ln(u)) - ln(v)*diff(u, x)/(u*ln(u)^2)",
    "log(x, 2)",
);
pub static LEIBNIZ: Rule = rule(
    "Leibniz rule",
    "diff(u*v, x, 2) = diff(u, x, 2)*v + 2*diff(u, x)*diff(v, x) + u*diff(v, x, 2)",
    ":diff x*e^x, x, 6  # at simplify = basic",
);
pub static IMPLICIT: Rule = rule(
    "implicit differentiation",
    "dy/dx = -diff(F, x)/diff(F, y)",
    ":implicit x^2 + y^2 = 25, y, x",
);
pub static USE_THE_EQUATION: Rule =
    rule("use the equation", "u + v*F = u where F = 0", ":implicit x^2 + y^2 = 25, y, x, 2");
pub static SUBSTITUTE: Rule = rule("substitute", "f(x) = f(a) where x = a", ":eval x^2, x=3");

/// One rule for each function, made from its row.
static STANDARD: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let standard = |func: &Func| {
        // A logarithm's derivative by its base has a rule of its own.
        let by = usize::from(*func == Func::Log);
        let (name, slope, letter) = (func.name(), func.row().slopes[by], ["u", "v"][by]);
        let arguments = ["u", "v"][..func.arity()].join(", ");
        let example = [["x", "2"], ["2", "x"]][by][..func.arity()].join(", ");
        rule(
            format!("derivative of {name}").leak(),
            format!("diff({name}({arguments}), {letter}) = {slope}").leak(),
            format!("{name}({example})").leak(),
        )
    };
    Func::ALL.iter().map(standard).collect()
});

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let general = [
        &CONSTANT,
        &VARIABLE,
        &VARIABLE_AND_CONSTANT,
        &SUM,
        &DIFFERENCE,
        &CONSTANT_FACTOR,
        &PRODUCT,
        &QUOTIENT,
        &POWER,
        &EXPONENTIAL,
        &GENERAL_POWER,
        &CHAIN,
        &VARIABLE_BASE,
        &LEIBNIZ,
        &IMPLICIT,
        &USE_THE_EQUATION,
        &SUBSTITUTE,
    ];
    general.into_iter().chain(STANDARD.iter())
}

/// Which rule an expression takes, with the parts that the rule names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Constant,
    Variable,
    Sum,
    Negation(Id),
    ConstantFactor {
        constant: Id,
        inner: Id,
    },
    ConstantDivisor {
        inner: Id,
        constant: Id,
    },
    Product,
    Quotient {
        top: Id,
        bottom: Id,
    },
    Power {
        base: Id,
        exponent: Id,
    },
    Exponential {
        base: Id,
        exponent: Id,
    },
    GeneralPower {
        base: Id,
        exponent: Id,
    },
    /// `inner` is the first argument that holds the variable.
    Function {
        func: Func,
        inner: Id,
    },
}

/// Differentiates by one variable, each shared part once.
pub struct Differentiator {
    pub var: Id,
    /// Raw derivatives. An entry put here beforehand takes the place of the rules.
    pub known: FxHashMap<Id, Id>,
    depends: FxHashMap<Id, bool>,
    /// Remember small parts too, which otherwise are quicker to do again.
    remembers_all: bool,
    /// Leave out `+ 0`, `*1` and `3 - 1`, when no one will see the raw output.
    is_lean: bool,
}

impl Differentiator {
    pub fn new(var: Id) -> Differentiator {
        Differentiator {
            var,
            known: FxHashMap::default(),
            depends: FxHashMap::default(),
            remembers_all: false,
            is_lean: false,
        }
    }

    pub fn lean(var: Id) -> Differentiator {
        Differentiator { is_lean: true, ..Differentiator::new(var) }
    }

    pub fn remembering(var: Id) -> Differentiator {
        Differentiator { remembers_all: true, ..Differentiator::new(var) }
    }

    fn depends(&mut self, arena: &Arena, id: Id) -> bool {
        if let Some(answer) = arena.quickly_contains(id, self.var) {
            return answer;
        }
        if arena.size(id) < 16 {
            return id == self.var || arena.args(id).iter().any(|&part| self.depends(arena, part));
        }
        if let Some(&answer) = self.depends.get(&id) {
            return answer;
        }
        let answer = arena.args(id).iter().any(|&part| self.depends(arena, part));
        self.depends.insert(id, answer);
        answer
    }

    pub fn case(&mut self, arena: &mut Arena, id: Id) -> Case {
        if !self.depends(arena, id) {
            return Case::Constant;
        }
        match arena.node(id) {
            Node::Sum => Case::Sum,
            Node::Neg(operand) => Case::Negation(operand),
            Node::Product => {
                let (varying, constants): (Ids, Ids) =
                    arena.args(id).iter().copied().partition(|&part| self.depends(arena, part));
                match constants.is_empty() {
                    true => Case::Product,
                    false => Case::ConstantFactor {
                        constant: arena.product(&constants),
                        inner: arena.product(&varying),
                    },
                }
            }
            Node::Div(top, bottom) if self.depends(arena, bottom) => Case::Quotient { top, bottom },
            Node::Div(inner, constant) => Case::ConstantDivisor { inner, constant },
            Node::Pow(base, exponent) => {
                match (self.depends(arena, base), self.depends(arena, exponent)) {
                    (true, false) => Case::Power { base, exponent },
                    (true, true) => Case::GeneralPower { base, exponent },
                    // Wherever `0^x` is smooth, it is 0.
                    _ if base == Id::ZERO => Case::Constant,
                    _ => Case::Exponential { base, exponent },
                }
            }
            Node::Call(Func::Exp, exponent) => Case::Exponential { base: Id::E, exponent },
            Node::Call(func, first) => {
                let inner = if self.depends(arena, first) { first } else { arena.args(id)[1] };
                Case::Function { func, inner }
            }
            _ => Case::Variable,
        }
    }

    /// The raw derivative of a written expression.
    pub fn raw(&mut self, engine: &mut Engine, id: Id) -> Outcome<Id> {
        if id == self.var && !self.remembers_all {
            return Ok(Id::ONE);
        }
        let is_remembered = self.remembers_all || engine.arena.size(id) >= 24;
        if is_remembered && let Some(&known) = self.known.get(&id) {
            return Ok(known);
        }
        let case = self.case(&mut engine.arena, id);
        let result = self.apply(engine, id, case, Differentiator::raw)?;
        if is_remembered {
            self.known.insert(id, result);
        }
        Ok(result)
    }

    /// Applies one rule, with `inner` for the derivatives that it calls for.
    pub fn apply(
        &mut self,
        engine: &mut Engine,
        id: Id,
        case: Case,
        mut inner: impl FnMut(&mut Differentiator, &mut Engine, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        engine.arena.meter.spend(1)?;
        Ok(match case {
            Case::Constant => Id::ZERO,
            Case::Variable => Id::ONE,
            Case::Sum => {
                let mut terms = engine.arena.parts(id);
                if self.is_lean {
                    terms.retain(|term| self.depends(&engine.arena, *term));
                }
                for term in &mut terms {
                    *term = match engine.arena.node(*term) {
                        Node::Neg(operand) => {
                            let slope = inner(self, engine, operand)?;
                            engine.arena.neg(slope)
                        }
                        _ => inner(self, engine, *term)?,
                    };
                }
                engine.arena.sum(&terms)
            }
            Case::Negation(operand) => {
                let slope = inner(self, engine, operand)?;
                engine.arena.neg(slope)
            }
            Case::ConstantFactor { constant, inner: varying } => {
                match inner(self, engine, varying)? {
                    Id::ONE if self.is_lean => constant,
                    slope => engine.arena.product(&[constant, slope]),
                }
            }
            Case::ConstantDivisor { inner: top, constant } => {
                let slope = inner(self, engine, top)?;
                engine.arena.div(slope, constant)
            }
            Case::Product => {
                let mut terms = engine.arena.parts(id);
                engine.arena.meter.spend((terms.len() as u64).pow(2) / 2)?;
                for (place, term) in terms.iter_mut().enumerate() {
                    let slope = inner(self, engine, *term)?;
                    *term = engine.arena.with_child(id, place, slope);
                }
                engine.arena.sum(&terms)
            }
            Case::Quotient { top, bottom } => {
                let slopes = [inner(self, engine, top)?, inner(self, engine, bottom)?];
                let arena = &mut engine.arena;
                let (first, second) =
                    (arena.product(&[slopes[0], bottom]), arena.product(&[top, slopes[1]]));
                let (above, below) = (arena.difference(first, second), arena.pow(bottom, Id::TWO));
                arena.div(above, below)
            }
            Case::Power { base, exponent } => {
                let lowered = match engine.arena.number(exponent).and_then(Number::to_i64) {
                    Some(whole @ 1..) if self.is_lean => engine.arena.integer(whole - 1),
                    _ => engine.arena.difference(exponent, Id::ONE),
                };
                let power = engine.arena.pow(base, lowered);
                self.chained(engine, &[exponent, power], base, &mut inner)?
            }
            Case::Exponential { base: Id::E, exponent } => {
                self.chained(engine, &[id], exponent, &mut inner)?
            }
            Case::Exponential { base, exponent } => {
                let logarithm = engine.arena.call(Func::Ln, base);
                self.chained(engine, &[id, logarithm], exponent, &mut inner)?
            }
            Case::GeneralPower { base, exponent } => {
                let slopes = [inner(self, engine, base)?, inner(self, engine, exponent)?];
                engine.instantiate("u^v*(z*ln(u) + v*w/u)", &[base, exponent, slopes[0], slopes[1]])
            }
            Case::Function { func, .. } => {
                let arguments = engine.arena.parts(id);
                let mut terms = Ids::new();
                for (&argument, slope) in arguments.iter().zip(func.row().slopes) {
                    if self.depends(&engine.arena, argument) {
                        let outer = engine.instantiate(slope, &arguments);
                        terms.push(self.chained(engine, &[outer], argument, &mut inner)?);
                    }
                }
                engine.arena.sum(&terms)
            }
        })
    }

    /// The chain rule: an outer derivative times that of its argument.
    fn chained(
        &mut self,
        engine: &mut Engine,
        outer: &[Id],
        argument: Id,
        inner: &mut impl FnMut(&mut Differentiator, &mut Engine, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        let mut factors = Ids::from_slice(outer);
        if argument != self.var {
            factors.push(inner(self, engine, argument)?);
        }
        Ok(engine.arena.product(&factors))
    }

    /// The rule's entry in the rule book, and what its letters stand for.
    pub fn describe(
        &self,
        arena: &Arena,
        id: Id,
        case: Case,
    ) -> (&'static Rule, Vec<(&'static str, Id)>) {
        let lettered =
            |parts: &[Id]| ["u", "v", "w"].into_iter().zip(parts.iter().copied()).collect();
        let chain_unless_plain = |rule, inner| {
            if inner == self.var { (rule, Vec::new()) } else { (&CHAIN, lettered(&[inner])) }
        };
        match case {
            Case::Constant => (&CONSTANT, Vec::new()),
            Case::Variable => (&VARIABLE, Vec::new()),
            Case::Sum if arena.args(id)[1..].iter().all(|&term| arena.kind(term) == Kind::Neg) => {
                (&DIFFERENCE, Vec::new())
            }
            Case::Sum => (&SUM, Vec::new()),
            Case::Negation(_) | Case::ConstantFactor { .. } | Case::ConstantDivisor { .. } => {
                (&CONSTANT_FACTOR, Vec::new())
            }
            Case::Product if arena.args(id).len() > 3 => (&PRODUCT, Vec::new()),
            Case::Product => (&PRODUCT, lettered(arena.args(id))),
            Case::Quotient { top, bottom } => (&QUOTIENT, lettered(&[top, bottom])),
            Case::Power { base, .. } => chain_unless_plain(&POWER, base),
            Case::Exponential { base: Id::E, exponent } => {
                chain_unless_plain(&STANDARD[Func::Exp as usize], exponent)
            }
            Case::Exponential { exponent, .. } => chain_unless_plain(&EXPONENTIAL, exponent),
            Case::GeneralPower { base, exponent } => (&GENERAL_POWER, lettered(&[base, exponent])),
            Case::Function { func: Func::Log, inner } if inner == arena.args(id)[0] => {
                (&VARIABLE_BASE, lettered(arena.args(id)))
            }
            Case::Function { func, inner } => chain_unless_plain(&STANDARD[func as usize], inner),
        }
    }

    /// The parts whose derivatives the rule calls for.
    pub fn parts(&mut self, engine: &mut Engine, id: Id, case: Case) -> Outcome<Ids> {
        let mut parts = Ids::new();
        self.apply(engine, id, case, |_, _, part| {
            parts.push(part);
            Ok(part)
        })?;
        Ok(parts)
    }
}

//! The derivative rules. Each is written once, and serves answers, steps, trees and diagnosis.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::book::{self, COMPOSITIONS};
use super::pieces::open_branches;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::Rule;
use crate::kernel::expr::{
    Arena, Family, Fault, Func, Id, Ids, Kind, Node, Outcome, Undefined, Unknown,
};
use crate::kernel::number::Number;
use crate::language::notation::Prose;

/// Smaller parts are quicker to do again than to remember.
const REMEMBERED_FROM_SIZE: u32 = 24;

/// `multiple*ln(abs(operand))`, as one term of the logarithm of a product.
pub struct LogTerm {
    pub multiple: Number,
    pub operand: Id,
}

fn gather_logarithms(arena: &Arena, id: Id, multiple: Number, found: &mut Vec<LogTerm>) {
    let mut open = |part, scale: Number| gather_logarithms(arena, part, &multiple * &scale, found);
    match arena.node(id) {
        _ if arena.is_constant(id) => found.push(LogTerm { multiple, operand: id }),
        Node::Product => arena.args(id).iter().for_each(|&part| open(part, Number::ONE)),
        Node::Neg(part) | Node::Call(Func::Abs, part) => open(part, Number::ONE),
        Node::Div(top, bottom) => {
            open(top, Number::ONE);
            open(bottom, Number::MINUS_ONE);
        }
        Node::Call(Func::Sqrt, part) => open(part, Number::HALF),
        Node::Call(Func::Cbrt, part) => open(part, Number::ratio(1, 3)),
        Node::Pow(base, exponent)
            if let Some(power) = arena.rational(exponent).filter(|value| !value.is_zero()) =>
        {
            open(base, power)
        }
        _ => found.push(LogTerm { multiple, operand: id }),
    }
}

/// The terms that the laws of logarithms make of `ln(operand)`, if a teacher would use them first:
/// when two factors vary, or a bracket has a power.
pub fn logarithm_terms(arena: &Arena, operand: Id, var: Id) -> Option<Vec<LogTerm>> {
    /// Shared parts could unfold without end.
    const LARGEST: u32 = 2000;
    if arena.size(operand) > LARGEST || matches!(arena.node(operand), Node::Var | Node::Sum) {
        return None;
    }
    let mut terms = Vec::new();
    gather_logarithms(arena, operand, Number::ONE, &mut terms);
    let mut varying = terms.iter().filter(|term| arena.contains(term.operand, var));
    let first = varying.next()?;
    let is_raised_bracket = !first.multiple.is_one() && first.operand != var;
    (is_raised_bracket || varying.next().is_some()).then_some(terms)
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
    /// One function of another, by its place among the compositions that have rules.
    Composition {
        place: usize,
        inner: Id,
    },
    Unknown,
    /// A `cases`, or the one that defines `min` or `max`.
    Pieces,
}

/// Differentiates by one variable, each shared part once.
pub struct Differentiator {
    pub var: Id,
    /// Raw derivatives. An entry put here beforehand takes the place of the rules.
    pub known: FxHashMap<Id, Id>,
    depends: FxHashMap<Id, bool>,
    /// Leave out `+ 0`, `*1` and `3 - 1`, when no one will see the raw output.
    is_lean: bool,
}

impl Differentiator {
    pub fn new(var: Id) -> Differentiator {
        Differentiator {
            var,
            known: FxHashMap::default(),
            depends: FxHashMap::default(),

            is_lean: false,
        }
    }

    pub fn lean(var: Id) -> Differentiator {
        Differentiator { is_lean: true, ..Differentiator::new(var) }
    }

    fn depends(&mut self, arena: &Arena, id: Id) -> bool {
        if let Some(answer) = arena.quickly_contains(id, self.var) {
            return answer;
        }
        if arena.size(id) < REMEMBERED_FROM_SIZE {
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
            Node::Call(func, _) if func.row().family == Family::Piecewise => Case::Pieces,
            Node::Call(outer, operand)
                if let Node::Call(func, inner) = arena.node(operand)
                    && let Some(place) = COMPOSITIONS
                        .iter()
                        .position(|entry| (entry.outer, entry.inner) == (outer, func)) =>
            {
                Case::Composition { place, inner }
            }
            Node::Call(func, first) => {
                let inner = if self.depends(arena, first) { first } else { arena.args(id)[1] };
                Case::Function { func, inner }
            }
            Node::Var => Case::Variable,
            Node::Unknown => Case::Unknown,
            Node::Cases => Case::Pieces,
            Node::Number | Node::E | Node::Pi | Node::Infinity | Node::Isolated => Case::Constant,
            Node::Diff(..)
            | Node::At { .. }
            | Node::Limit { .. }
            | Node::Compare(..)
            | Node::All
            | Node::Any => unreachable!(
                "what is pending is resolved first, and a statement is never an operand"
            ),
        }
    }

    /// The raw derivative of a written expression.
    pub fn raw(&mut self, algebra: &mut Algebra, id: Id) -> Outcome<Id> {
        if id == self.var {
            return Ok(Id::ONE);
        }
        let is_remembered = algebra.size(id) >= REMEMBERED_FROM_SIZE;
        if is_remembered && let Some(&known) = self.known.get(&id) {
            return Ok(known);
        }
        let result = match algebra.node(id) {
            Node::Call(Func::Ln, operand)
                if self.is_lean
                    && let Some(terms) = logarithm_terms(algebra, operand, self.var) =>
            {
                self.of_logarithms(algebra, &terms)?
            }
            _ => {
                let case = self.case(algebra, id);
                self.apply(algebra, id, case, Differentiator::raw)?
            }
        };
        if is_remembered {
            self.known.insert(id, result);
        }
        Ok(result)
    }

    fn of_logarithms(&mut self, algebra: &mut Algebra, terms: &[LogTerm]) -> Outcome<Id> {
        let mut slopes = Ids::new();
        for LogTerm { multiple, operand } in terms {
            if self.depends(algebra, *operand) {
                let values =
                    [algebra.constant(multiple.clone()), self.raw(algebra, *operand)?, *operand];
                slopes.push(algebra.instantiate("u*v/w", &values));
            }
        }
        Ok(algebra.sum(&slopes))
    }

    /// Applies one rule, with `inner` for the derivatives that it calls for.
    pub fn apply(
        &mut self,
        algebra: &mut Algebra,
        id: Id,
        case: Case,
        mut inner: impl FnMut(&mut Differentiator, &mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        algebra.meter.spend(1)?;
        Ok(match case {
            Case::Constant => Id::ZERO,
            Case::Variable => Id::ONE,
            Case::Sum => {
                let mut terms = algebra.parts(id);
                if self.is_lean {
                    terms.retain(|term| self.depends(algebra, *term));
                }
                for term in &mut terms {
                    *term = match algebra.node(*term) {
                        Node::Neg(operand) => {
                            let slope = inner(self, algebra, operand)?;
                            algebra.neg(slope)
                        }
                        _ => inner(self, algebra, *term)?,
                    };
                }
                algebra.sum(&terms)
            }
            Case::Negation(operand) => {
                let slope = inner(self, algebra, operand)?;
                algebra.neg(slope)
            }
            Case::ConstantFactor { constant, inner: varying } => {
                match inner(self, algebra, varying)? {
                    Id::ONE if self.is_lean => constant,
                    slope => algebra.product(&[constant, slope]),
                }
            }
            Case::ConstantDivisor { inner: top, constant } => {
                let slope = inner(self, algebra, top)?;
                algebra.div(slope, constant)
            }
            Case::Product => {
                let mut terms = algebra.parts(id);
                algebra.meter.spend((terms.len() as u64).pow(2) / 2)?;
                for (place, term) in terms.iter_mut().enumerate() {
                    let slope = inner(self, algebra, *term)?;
                    *term = algebra.with_child(id, place, slope);
                }
                algebra.sum(&terms)
            }
            Case::Quotient { top, bottom } => {
                let slopes = [inner(self, algebra, top)?, inner(self, algebra, bottom)?];
                let arena = &mut algebra.arena;
                let (first, second) =
                    (arena.product(&[slopes[0], bottom]), arena.product(&[top, slopes[1]]));
                let (above, below) = (arena.difference(first, second), arena.pow(bottom, Id::TWO));
                arena.div(above, below)
            }
            Case::Power { base, exponent } => {
                let lowered = match algebra.number(exponent).and_then(Number::to_i64) {
                    Some(whole @ 1..) if self.is_lean => algebra.integer(whole - 1),
                    _ => algebra.difference(exponent, Id::ONE),
                };
                let power = algebra.pow(base, lowered);
                self.chained(algebra, &[exponent, power], base, &mut inner)?
            }
            Case::Exponential { base: Id::E, exponent } => {
                self.chained(algebra, &[id], exponent, &mut inner)?
            }
            Case::Exponential { base, exponent } => {
                let logarithm = algebra.call(Func::Ln, base);
                self.chained(algebra, &[id, logarithm], exponent, &mut inner)?
            }
            Case::GeneralPower { base, exponent } => {
                let slopes = [inner(self, algebra, base)?, inner(self, algebra, exponent)?];
                algebra
                    .instantiate("u^v*(z*ln(u) + v*w/u)", &[base, exponent, slopes[0], slopes[1]])
            }
            Case::Function { func, .. } if func.row().family == Family::Counting => {
                return Err(Fault::Undefined { part: Some(id), why: Undefined::OnlyWhole });
            }
            Case::Function { func, .. } => {
                let arguments = algebra.parts(id);
                let mut terms = Ids::new();
                for (&argument, slope) in arguments.iter().zip(func.row().slopes) {
                    if self.depends(algebra, argument) {
                        let outer = algebra.instantiate(slope, &arguments);
                        terms.push(self.chained(algebra, &[outer], argument, &mut inner)?);
                    }
                }
                algebra.sum(&terms)
            }
            Case::Composition { place, inner: argument } => {
                let outer = algebra.instantiate(COMPOSITIONS[place].slope, &[argument]);
                self.chained(algebra, &[outer], argument, &mut inner)?
            }
            Case::Unknown => {
                let (arguments, mut terms) = (algebra.parts(id), Ids::new());
                for (place, &argument) in arguments.iter().enumerate() {
                    if let Some(unknown) =
                        algebra.unknown(id).cloned().filter(|_| self.depends(algebra, argument))
                    {
                        let mut partial = Unknown::clone(&unknown);
                        partial.orders[place] += 1;
                        let outer = algebra.apply_unknown(Rc::new(partial), &arguments);
                        terms.push(self.chained(algebra, &[outer], argument, &mut inner)?);
                    }
                }
                algebra.sum(&terms)
            }
            Case::Pieces => {
                let cases = match algebra.node(id) {
                    Node::Call(func, _) if let Some(definition) = func.row().definition => {
                        let arguments = algebra.parts(id);
                        algebra.instantiate(definition, &arguments)
                    }
                    _ => id,
                };
                let mut branches = open_branches(algebra, cases, self.var)?;
                if branches.is_empty() {
                    return Err(Undefined::NoCaseHolds.into());
                }
                for branch in &mut branches {
                    branch.value = inner(self, algebra, branch.value)?;
                }
                algebra.cases(&branches)
            }
        })
    }

    /// The chain rule: an outer derivative times that of its argument.
    fn chained(
        &mut self,
        algebra: &mut Algebra,
        outer: &[Id],
        argument: Id,
        inner: &mut impl FnMut(&mut Differentiator, &mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        let mut factors = Ids::from_slice(outer);
        if argument != self.var {
            factors.push(inner(self, algebra, argument)?);
        }
        Ok(algebra.product(&factors))
    }

    /// The rule's entry in the rule book, and what its letters stand for.
    pub fn describe(&self, arena: &Arena, id: Id, case: Case) -> (Rule, Prose) {
        let lettered = |parts: &[Id]| {
            let is_own_letter = |(letter, &part): (&str, &Id)| {
                arena.unknown(part).is_some_and(|call| call.name == letter)
            };
            if ["u", "v", "w"].into_iter().zip(parts).all(is_own_letter) {
                return Prose::default();
            }
            // A letter that the problem has cannot also stand for a part of it.
            let is_free = |letter: &&str| arena.free_name(&[letter], &[id]).is_some();
            let named = ["u", "v", "w", "p", "q", "r", "s"].into_iter().filter(is_free).zip(parts);
            Prose::joined(
                named.map(|(letter, &part)| Prose::from(format!("{letter} = ")).maths(part)),
                ", ",
            )
        };
        let plain = |rule: &Rule| (rule.clone(), Prose::default());
        let chain_unless_plain = |rule: &Rule, inner| match inner == self.var {
            true => plain(rule),
            false => (book::CHAIN.clone(), lettered(&[inner])),
        };
        let parts = arena.args(id);
        match case {
            Case::Constant => plain(&book::CONSTANT),
            Case::Variable => plain(&book::VARIABLE),
            Case::Sum if parts[1..].iter().all(|&term| arena.kind(term) == Kind::Neg) => {
                plain(&book::DIFFERENCE)
            }
            Case::Sum => plain(&book::SUM),
            Case::Negation(_) | Case::ConstantFactor { .. } | Case::ConstantDivisor { .. } => {
                plain(&book::CONSTANT_FACTOR)
            }
            Case::Product if parts.len() > 3 => plain(&book::PRODUCT),
            Case::Product => (book::PRODUCT.clone(), lettered(parts)),
            Case::Quotient { top, bottom } => (book::QUOTIENT.clone(), lettered(&[top, bottom])),
            Case::Power { base, .. } => chain_unless_plain(&book::POWER, base),
            Case::Exponential { base: Id::E, exponent } => {
                chain_unless_plain(&book::standard(Func::Exp), exponent)
            }
            Case::Exponential { exponent, .. } => chain_unless_plain(&book::EXPONENTIAL, exponent),
            Case::GeneralPower { base, exponent } => {
                (book::LOGARITHMIC.clone(), lettered(&[base, exponent]))
            }
            Case::Function { func: Func::Log, inner } if inner == parts[0] => {
                (book::VARIABLE_BASE.clone(), lettered(parts))
            }
            Case::Function { func, inner } => chain_unless_plain(&book::standard(func), inner),
            Case::Composition { place, inner } => {
                chain_unless_plain(&COMPOSITIONS[place].rule, inner)
            }
            Case::Unknown
                if parts
                    .iter()
                    .all(|&part| part == self.var || !arena.contains(part, self.var)) =>
            {
                plain(&book::UNKNOWN)
            }
            Case::Unknown if parts.len() == 1 => (book::CHAIN.clone(), lettered(parts)),
            Case::Unknown => plain(&book::CHAIN),
            Case::Pieces => plain(&book::PIECES),
        }
    }

    /// The parts whose derivatives the rule calls for.
    pub fn parts(&mut self, algebra: &mut Algebra, id: Id, case: Case) -> Outcome<Ids> {
        // The product rule's formula is as long as the square of the product.
        if matches!(case, Case::Product) {
            return Ok(algebra.parts(id));
        }
        let mut parts = Ids::new();
        self.apply(algebra, id, case, |_, _, part| {
            parts.push(part);
            Ok(part)
        })?;
        Ok(parts)
    }
}

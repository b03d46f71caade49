//! The walk, which also decides where an expression has a value.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::kernel::expr::{Arena, Func, Id, IsolatedRoot, Node};
use crate::kernel::number::{Exponent, NoValue, Number, Reckoned, Relation, Signs, Truth};
use crate::language::syntax::read_builtin;

/// A kind of number. The walk checks domains first, so no operation has to.
pub trait Arithmetic: Copy {
    type Value: Clone;

    /// Whether a value stands for a whole stretch, so that the part of it without a value can be
    /// left out. Otherwise a doubt about the domain ends the calculation.
    const IS_STRETCH: bool = false;

    fn number(self, value: &Number) -> Reckoned<Self::Value>;
    fn pi(self) -> Reckoned<Self::Value>;
    fn root(self, arena: &Arena, root: &IsolatedRoot) -> Reckoned<Self::Value>;
    fn add(self, left: &Self::Value, right: &Self::Value) -> Self::Value;
    fn negate(self, value: &Self::Value) -> Self::Value;
    fn multiply(self, left: &Self::Value, right: &Self::Value) -> Reckoned<Self::Value>;
    fn power(self, base: &Self::Value, exponent: &Number) -> Reckoned<Self::Value>;
    /// Nothing, if the function is to be worked out from its definition.
    fn call(self, func: Func, arguments: &[Self::Value]) -> Option<Reckoned<Self::Value>>;
    /// A value that covers both.
    fn either(self, first: &Self::Value, second: &Self::Value) -> Self::Value;
    fn signs(self, value: &Self::Value) -> Signs;
    /// The one number that the value stands for, if it does.
    fn exact(self, value: &Self::Value) -> Option<Number>;
}

/// A function's formulas, read once.
struct Formulas {
    arena: Arena,
    definition: Option<Id>,
    requires: Vec<Id>,
    breaks_at: Option<Id>,
}

thread_local! {
    static FORMULAS: Vec<OnceCell<Formulas>> = Func::ALL.iter().map(|_| OnceCell::new()).collect();
}

impl Formulas {
    fn of(func: Func) -> Formulas {
        let (mut arena, row) = (Arena::default(), func.row());
        let mut read = |formula| read_builtin(&mut arena, formula);
        let requires = row.requires.iter().map(|requirement| read(requirement.0)).collect();
        let [definition, breaks_at] =
            [row.definition, row.breaks_at].map(|formula| formula.map(&mut read));
        Formulas { arena, definition, requires, breaks_at }
    }
}

/// A function's value from its definition in simpler ones.
pub fn from_definition<A: Arithmetic>(
    kind: A,
    func: Func,
    arguments: &[A::Value],
) -> Reckoned<A::Value> {
    FORMULAS.with(|all| {
        let formulas = all[func as usize].get_or_init(|| Formulas::of(func));
        let argument = |var| Ok(arguments[usize::from(formulas.arena.name(var) == "v")].clone());
        let definition = formulas.definition.ok_or(NoValue::Unsure)?;
        Evaluator::new(&formulas.arena, kind, &argument).value(definition)
    })
}

type Narrow<'a, V> = &'a dyn Fn(Id, V) -> V;

pub struct Evaluator<'a, A: Arithmetic> {
    arena: &'a Arena,
    arithmetic: A,
    /// The value of each variable, and of each unknown function.
    given: &'a dyn Fn(Id) -> Reckoned<A::Value>,
    narrow: Option<Narrow<'a, A::Value>>,
    known: FxHashMap<Id, Reckoned<A::Value>>,
    /// Somewhere in the stretch there may be no value, or a jump.
    pub is_broken: bool,
}

/// Smaller parts are quicker to work out again than to look up.
const REMEMBERED_FROM_SIZE: u32 = 8;

impl<'a, A: Arithmetic> Evaluator<'a, A> {
    pub fn new(
        arena: &'a Arena,
        arithmetic: A,
        given: &'a dyn Fn(Id) -> Reckoned<A::Value>,
    ) -> Evaluator<'a, A> {
        let known = FxHashMap::default();
        Evaluator { arena, arithmetic, given, narrow: None, known, is_broken: false }
    }

    /// Lets what is known about a part tighten its value.
    pub fn narrowed(self, narrow: Narrow<'a, A::Value>) -> Evaluator<'a, A> {
        Evaluator { narrow: Some(narrow), ..self }
    }

    pub fn value(&mut self, id: Id) -> Reckoned<A::Value> {
        let is_remembered = self.arena.size(id) >= REMEMBERED_FROM_SIZE;
        if is_remembered && let Some(known) = self.known.get(&id) {
            return known.clone();
        }
        self.arena.meter.record(2);
        let mut value = self.operate(id);
        if let Some(narrow) = self.narrow {
            value = value.map(|value| narrow(id, value));
        }
        if is_remembered {
            self.known.insert(id, value.clone());
        }
        value
    }

    /// The values of a node's children. One that certainly has none outranks one that is in doubt.
    fn operands(&mut self, id: Id) -> Reckoned<SmallVec<[A::Value; 4]>> {
        let (mut values, mut doubt) = (SmallVec::new(), None);
        for &part in self.arena.args(id) {
            match self.value(part) {
                Ok(value) => values.push(value),
                Err(why @ (NoValue::Undefined | NoValue::Stopped(_))) => return Err(why),
                Err(why @ (NoValue::Unsure | NoValue::OutOfRange)) => doubt = Some(why),
            }
        }
        doubt.map_or(Ok(values), Err)
    }

    fn operate(&mut self, id: Id) -> Reckoned<A::Value> {
        let kind = self.arithmetic;
        match self.arena.node(id) {
            Node::Number => kind.number(self.arena.coefficient(id)),
            Node::Var | Node::Unknown => (self.given)(id),
            Node::Pi => kind.pi(),
            Node::Isolated => {
                kind.root(self.arena, self.arena.isolated(id).ok_or(NoValue::Unsure)?)
            }
            Node::E => self.call(Func::Exp, &[kind.number(&Number::ONE)?]),
            Node::Sum => {
                let terms = self.operands(id)?;
                Ok(terms[1..].iter().fold(terms[0].clone(), |sum, term| kind.add(&sum, term)))
            }
            Node::Product => {
                let factors = self.operands(id)?;
                let first = factors[0].clone();
                factors[1..].iter().try_fold(first, |all, factor| kind.multiply(&all, factor))
            }
            Node::Neg(operand) => Ok(kind.negate(&self.value(operand)?)),
            Node::Div(..) => {
                let sides = self.operands(id)?;
                kind.multiply(&sides[0], &self.power(&sides[1], &Number::MINUS_ONE)?)
            }
            Node::Pow(Id::E, exponent) => {
                let exponent = self.value(exponent)?;
                self.call(Func::Exp, &[exponent])
            }
            Node::Pow(base, exponent) => match self.arena.rational(exponent) {
                Some(exponent) => self.value(base).and_then(|base| self.power(&base, &exponent)),
                None => self.operands(id).and_then(|sides| self.any_power(&sides[0], &sides[1])),
            },
            Node::Call(func, _) => self.operands(id).and_then(|values| self.call(func, &values)),
            Node::Cases => self.cases(id),
            Node::Diff(..) | Node::At { .. } | Node::Limit { .. } => Err(NoValue::Unsure),
            Node::Compare(..) | Node::All | Node::Any | Node::Infinity => Err(NoValue::Undefined),
        }
    }

    fn doubt(&mut self) -> Reckoned<()> {
        self.is_broken = true;
        if A::IS_STRETCH { Ok(()) } else { Err(NoValue::Unsure) }
    }

    fn require(&mut self, value: &A::Value, relation: Relation) -> Reckoned<()> {
        match relation.holds(self.arithmetic.signs(value)) {
            Truth::Yes => Ok(()),
            Truth::No => Err(NoValue::Undefined),
            Truth::Unknown => self.doubt(),
        }
    }

    fn power(&mut self, base: &A::Value, exponent: &Number) -> Reckoned<A::Value> {
        if let Some(relation) = Exponent::Rational(exponent).needs() {
            self.require(base, relation)?;
        }
        self.arithmetic.power(base, exponent)
    }

    /// A base that is not positive has a power only for some exponents.
    fn any_power(&mut self, base: &A::Value, exponent: &A::Value) -> Reckoned<A::Value> {
        let kind = self.arithmetic;
        let [bases, exponents] = [base, exponent].map(|value| kind.signs(value));
        if bases != Signs::POSITIVE {
            if let Some(exponent) = kind.exact(exponent) {
                return self.power(base, &exponent);
            } else if bases == Signs::ZERO && exponents.certain().is_some() {
                let needed = Exponent::Other(exponents).needs();
                needed.map_or(Ok(()), |relation| self.require(base, relation))?;
                return Ok(base.clone());
            }
            self.doubt()?;
        }
        if bases == Signs::ZERO {
            return Ok(kind.either(base, &kind.number(&Number::ONE)?));
        }
        let size = self.call(Func::Abs, std::slice::from_ref(base))?;
        let logarithm = self.call(Func::Ln, &[size])?;
        let mut power = self.call(Func::Exp, &[kind.multiply(&logarithm, exponent)?])?;
        if bases.contains(Signs::ZERO) {
            power = kind.either(&power, &kind.number(&Number::ZERO)?);
        }
        let may_be_negative = bases.contains(Signs::NEGATIVE);
        Ok(if may_be_negative { kind.either(&power, &kind.negate(&power)) } else { power })
    }

    pub fn call(&mut self, func: Func, arguments: &[A::Value]) -> Reckoned<A::Value> {
        let (kind, row) = (self.arithmetic, func.row());
        if row.requires.is_empty()
            && !row.jumps
            && let Some(value) = kind.call(func, arguments)
        {
            return value;
        }
        FORMULAS.with(|all| {
            let formulas = all[func as usize].get_or_init(|| Formulas::of(func));
            let argument =
                |var| Ok(arguments[usize::from(formulas.arena.name(var) == "v")].clone());
            let mut inner = Evaluator::new(&formulas.arena, kind, &argument);
            for (&formula, requirement) in formulas.requires.iter().zip(row.requires) {
                self.require(&inner.value(formula)?, requirement.1)?;
            }
            if let Some(formula) = formulas.breaks_at.filter(|_| row.jumps) {
                self.is_broken |= kind.signs(&inner.value(formula)?).contains(Signs::ZERO);
            }
            kind.call(func, arguments).unwrap_or_else(|| from_definition(kind, func, arguments))
        })
    }

    fn holds(&mut self, statement: Id) -> Reckoned<Truth> {
        let kind = self.arithmetic;
        if let Node::Compare(relation, ..) = self.arena.node(statement) {
            let sides = self.operands(statement)?;
            return Ok(relation.holds(kind.signs(&kind.add(&sides[0], &kind.negate(&sides[1])))));
        }
        let is_any = self.arena.node(statement) == Node::Any;
        let mut verdict = Truth::from(!is_any);
        for &part in self.arena.args(statement) {
            match self.holds(part)? {
                Truth::Unknown => verdict = Truth::Unknown,
                found if found == is_any.into() => return Ok(found),
                Truth::Yes | Truth::No => {}
            }
        }
        Ok(verdict)
    }

    /// Covers every branch that may be the one taken. The others need have no value.
    fn cases(&mut self, id: Id) -> Reckoned<A::Value> {
        let mut covered: Option<A::Value> = None;
        for branch in self.arena.branches(id) {
            let is_taken =
                branch.condition.map_or(Ok(Truth::Yes), |condition| self.holds(condition))?;
            if is_taken == Truth::No {
                continue;
            }
            self.is_broken |= is_taken == Truth::Unknown;
            match (self.value(branch.value), &covered) {
                (Ok(value), None) => covered = Some(value),
                (Ok(value), Some(known)) => covered = Some(self.arithmetic.either(known, &value)),
                (Err(NoValue::Undefined), known)
                    if is_taken == Truth::Unknown || known.is_some() =>
                {
                    self.doubt()?
                }
                (Err(why), _) => return Err(why),
            }
            if is_taken == Truth::Yes {
                return covered.ok_or(NoValue::Undefined);
            }
        }
        let covered = covered.ok_or(NoValue::Undefined)?;
        self.doubt().map(|()| covered)
    }
}

//! Expressions rewritten so that floats can follow them: no part overflows while the whole fits,
//! and the usual small differences keep their digits.

use rustc_hash::FxHashMap;

use super::language::{ERFC, EXPM1, HYPOT, LOG1P, LOGADDEXP, Language, SMALL_EXP};
use crate::algebra::eval::{Approximation, Effort, bounds_over, float_at};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::by_definition;
use crate::kernel::expr::{Features, Func, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::{Interval, Number};

/// Formulas that do not overflow, for functions that the languages lack.
const TAME: [(Func, &str); 9] = [
    (Func::Asec, "atan2(sqrt(abs(u) - 1)*sqrt(abs(u) + 1), sign(u))"),
    (Func::Acsc, "atan2(sign(u), sqrt(abs(u) - 1)*sqrt(abs(u) + 1))"),
    (Func::Asech, "ln(1 + sqrt((1 - u)*(1 + u))) - ln(u)"),
    (Func::Acoth, "sign(u)*ln(1 + 2/(abs(u) - 1))/2"),
    (Func::Sigmoid, "exp(min(u, 0))/(1 + exp(-abs(u)))"),
    (Func::Sech, "2*exp(-abs(u))/(1 + exp(-2*abs(u)))"),
    (Func::Csch, "2*exp(-abs(u))/(1 + exp(-2*abs(u)))/tanh(u)"),
    (Func::Coth, "1/tanh(u)"),
    (Func::Acot, "atan2(1, u)"),
];

/// A compiler recurses once for each term of a sum, so a longer one is added up in parts.
const LONGEST_SUM: usize = 64;

struct Rewriter<'a> {
    algebra: &'a mut Algebra,
    language: Language,
    /// The written form of each canonical one that is an argument somewhere.
    forms: FxHashMap<Id, Id>,
    tamed: FxHashMap<Id, Id>,
    lowered: FxHashMap<Id, Id>,
}

impl Rewriter<'_> {
    fn library(&mut self, name: &str, arguments: &[Id]) -> Id {
        self.algebra.call_unknown(name, vec![0; arguments.len()], arguments)
    }

    fn exponent_in(&self, term: Id) -> Id {
        self.algebra
            .powers(term)
            .into_iter()
            .find(|power| power.0 == Id::E)
            .map_or(Id::ZERO, |power| power.1)
    }

    /// The greatest exponent of `e` in a canonical sum, and the sum over `e` to that.
    fn scaled(&mut self, sum: Id) -> Outcome<Option<[Id; 2]>> {
        let (terms, mut exponents) = (self.algebra.terms(sum), Ids::new());
        for exponent in terms.iter().map(|&term| self.exponent_in(term)) {
            exponents.extend((!exponents.contains(&exponent)).then_some(exponent));
        }
        // `e^x - 1` has its own function, which scaling would spoil.
        let cancels = terms.len() == 2
            && self.algebra.coefficient(terms[0]) == &-self.algebra.coefficient(terms[1]);
        if exponents.len() < 2
            || exponents.len() > 16
            || exponents.iter().all(|&exponent| self.algebra.is_constant(exponent))
        {
            return Ok(None);
        }
        let greatest = exponents[1..].iter().try_fold(exponents[0], |all, &exponent| {
            self.algebra.apply(Func::Max, &[all, exponent])
        })?;
        let shrink = self.algebra.fill("e^(-u)", &[greatest])?;
        let mut rest = self.algebra.distribute(shrink, &terms)?;
        if cancels
            && terms.iter().all(|&term| {
                self.algebra.factors(&term).len() <= usize::from(self.exponent_in(term) != Id::ZERO)
            })
        {
            let gap = self.algebra.subtract(exponents[0], exponents[1])?;
            let size = self.algebra.fill("-abs(u)", &[gap])?;
            let number = self.algebra.coefficient(terms[0]).clone();
            let values = [self.algebra.constant(number), gap, self.library(EXPM1, &[size])];
            rest = self.algebra.fill("-u*sign(v)*w", &values)?;
        }
        Ok(Some([greatest, rest]))
    }

    /// A written term with its exponentials gathered above the bar, so that they meet before they
    /// are worked out.
    fn gathered(&mut self, term: Id) -> Outcome<Id> {
        let canonical = self.algebra.tidy(term)?;
        let number = self.algebra.coefficient(canonical).clone();
        let mut factors = Ids::from_slice(&[self.algebra.constant(number)]);
        for (base, exponent) in self.algebra.powers(canonical) {
            let is_below = self.algebra.is_negative_number(exponent);
            factors.push(match self.algebra.node(base) {
                Node::Call(Func::Cosh, angle) if is_below => {
                    self.algebra.fill("sech(u)^(-v)", &[angle, exponent])?
                }
                Node::Call(Func::Sinh, angle) if is_below => {
                    self.algebra.fill("csch(u)^(-v)", &[angle, exponent])?
                }
                Node::Sum if let Some([greatest, rest]) = self.scaled(base)? => {
                    self.algebra.fill("e^(u*w)*v^w", &[greatest, rest, exponent])?
                }
                _ => self.algebra.raise(base, exponent)?,
            });
        }
        let product = self.algebra.multiply(&factors)?;
        Ok(if self.algebra.is_sum(canonical) { term } else { self.algebra.written(product) })
    }

    fn can_overflow(&self, id: Id) -> bool {
        let grows = |part| match self.algebra.node(part) {
            Node::Pow(Id::E, exponent)
            | Node::Call(Func::Exp | Func::Sinh | Func::Cosh | Func::Sigmoid, exponent) => {
                !self.algebra.is_constant(exponent)
            }
            _ => false,
        };
        self.algebra.size(id) < 2000 && self.algebra.any(id, grows)
    }

    /// The logarithm of a canonical sum of exponentials, each with a positive number before it.
    fn logarithm_of_sum(&mut self, sum: Id) -> Outcome<Option<Id>> {
        let mut exponents = Ids::new();
        for term in self.algebra.terms(sum) {
            let exponent = self.exponent_in(term);
            let number = self.algebra.fill("u/e^v", &[term, exponent])?;
            if !self.algebra.number(number).is_some_and(Number::is_positive) {
                let parts =
                    self.scaled(sum)?.map(|parts| parts.map(|part| self.algebra.written(part)));
                return Ok(parts.map(|parts| self.algebra.instantiate("u + ln(v)", &parts)));
            }
            let whole = self.algebra.fill("ln(u) + v", &[number, exponent])?;
            exponents.push(self.known_form(whole)?);
        }
        Ok(exponents.into_iter().reduce(|all, next| self.library(LOGADDEXP, &[all, next])))
    }

    /// A canonical expression as it was written, or as the opposite of that, so that it is shared.
    fn known_form(&mut self, canonical: Id) -> Outcome<Id> {
        let opposite = self.algebra.negate(canonical);
        Ok(match (self.forms.get(&canonical), self.forms.get(&opposite)) {
            (Some(&written), _) => written,
            (_, Some(&written)) => self.algebra.neg(written),
            _ => self.algebra.written(canonical),
        })
    }

    /// `ln(1 + e^u)`, `ln(sigmoid(u))`, `ln(1 - sigmoid(u))` and their kin.
    fn logarithm(&mut self, id: Id, operand: Id) -> Outcome<Id> {
        let canonical = self.algebra.tidy(operand)?;
        let plain = self.algebra.map_kernels(canonical, &mut |algebra, kernel| match algebra
            .node(kernel)
        {
            Node::Call(Func::Sigmoid | Func::Cosh, _) => by_definition(algebra, kernel),
            _ => Ok(kernel),
        })?;
        let fraction = if self.algebra.has(plain, Features::DIVISION) {
            self.algebra.together(plain)?
        } else {
            plain
        };
        let sums: Vec<(Id, Id)> =
            self.algebra.powers(fraction).into_iter().filter(|&(base, _)| base != Id::E).collect();
        let &[(sum, count)] = &sums[..] else {
            return Ok(if sums.is_empty() {
                self.logarithm_of_sum(fraction)?.unwrap_or(id)
            } else {
                id
            });
        };
        // The other factors go into the sum, where they cancel before they are worked out.
        let rest = self.algebra.fill("(u/v^w)^(1/w)", &[fraction, sum, count])?;
        if !self.algebra.is_sum(sum)
            || !self.algebra.coefficient(fraction).is_positive()
            || ![Id::ONE, Id::MINUS_ONE].contains(&count)
        {
            return Ok(id);
        }
        let whole = self.algebra.distribute(rest, &self.algebra.terms(sum))?;
        Ok(self
            .logarithm_of_sum(whole)?
            .map_or(id, |found| if count == Id::ONE { found } else { self.algebra.neg(found) }))
    }

    /// A product in which `u^v*ln(u)` is 0 where `u` is, as the slope of a power is there.
    fn at_zero_base(&mut self, product: Id) -> Outcome<Option<Id>> {
        let factors = self.algebra.parts(product);
        for &power in &factors {
            let Node::Pow(base, exponent) = self.algebra.node(power) else { continue };
            for &factor in factors
                .iter()
                .filter(|_| !self.algebra.is_constant(base) && !self.algebra.is_constant(exponent))
                .collect::<Vec<_>>()
            {
                let has_logarithm = self.algebra.any(factor, |part| matches!(self.algebra.node(part), Node::Call(Func::Ln, operand) if self.algebra.variables(operand) == self.algebra.variables(base)));
                if has_logarithm && !self.algebra.has(factor, Features::DIVISION) {
                    return Ok(Some(self.algebra.instantiate(
                        "cases(0 if u = 0 and v > 0, w otherwise)",
                        &[base, exponent, product],
                    )));
                }
            }
        }
        Ok(None)
    }

    fn tame(&mut self, id: Id) -> Outcome<Id> {
        if let Some(&known) = self.tamed.get(&id) {
            return Ok(known);
        }
        let tamed = match self.algebra.node(id) {
            Node::Call(Func::Ln, operand)
                if let Node::Call(Func::Cosh, angle) = self.algebra.node(operand) =>
            {
                let far = self.logarithm(id, operand)?;
                self.algebra.instantiate(
                    "cases(ln(1 + 2*sinh(u/2)^2) if abs(u) < 1, v otherwise)",
                    &[angle, far],
                )
            }
            // The square below the bar may overflow where the quotient does not.
            Node::Div(top, bottom)
                if let Node::Pow(base, Id::TWO) = self.algebra.node(bottom)
                    && self.algebra.is_sum(base)
                    && !self.can_overflow(base) =>
            {
                let parts = [self.tame(top)?, self.tame(base)?];
                self.algebra.instantiate("u/v/v", &parts)
            }
            Node::Div(_, bottom) if self.can_overflow(bottom) => {
                defined(self.gathered(id))?.unwrap_or(id)
            }
            Node::Call(Func::Ln, operand)
                if self.can_overflow(operand)
                    && let Some(better) =
                        defined(self.logarithm(id, operand))?.filter(|&better| better != id) =>
            {
                better
            }
            _ if self.algebra.args(id).is_empty() => id,
            _ => {
                let parts = self
                    .algebra
                    .parts(id)
                    .into_iter()
                    .map(|part| self.tame(part))
                    .collect::<Outcome<Ids>>()?;
                let rebuilt = self.algebra.rebuild(id, &parts);
                let guarded = if self.algebra.kind(id) == Kind::Product {
                    self.at_zero_base(rebuilt)?
                } else {
                    None
                };
                guarded.unwrap_or(rebuilt)
            }
        };
        self.tamed.insert(id, tamed);
        Ok(tamed)
    }

    /// `1 - f(u)` or `f(u) - 1` without the subtraction, where `f` comes near to 1.
    fn without_cancelling(&mut self, sum: Id) -> Option<Id> {
        let (call, is_turned) = match *self.algebra.args(sum) {
            [Id::ONE, other] | [other, Id::ONE]
                if let Node::Call(Func::Erf, operand) = self.algebra.node(other) =>
            {
                let opposite = self.algebra.neg(operand);
                return Some(self.library(ERFC, &[opposite]));
            }
            [Id::ONE, other] if let Node::Neg(call) = self.algebra.node(other) => (call, false),
            [call, other] if self.algebra.node(other) == Node::Neg(Id::ONE) => (call, true),
            _ => return None,
        };
        let from_one = match self.algebra.node(call) {
            Node::Pow(base, Id::TWO) => self.algebra.instantiate("(1 - u)*(1 + u)", &[base]),
            Node::Call(Func::Sigmoid, operand) => {
                self.algebra.instantiate("sigmoid(-u)", &[operand])
            }
            Node::Call(Func::Tanh, operand) => {
                self.algebra.instantiate("2*sigmoid(-2*u)", &[operand])
            }
            Node::Call(Func::Cos, operand) => self.algebra.instantiate("2*sin(u/2)^2", &[operand]),
            Node::Call(Func::Erf, operand) => self.library(ERFC, &[operand]),
            Node::Pow(Id::E, operand) | Node::Call(Func::Exp, operand) => {
                let call = self.library(EXPM1, &[operand]);
                return Some(if is_turned { call } else { self.algebra.neg(call) });
            }
            _ => return None,
        };
        Some(if is_turned { self.algebra.neg(from_one) } else { from_one })
    }

    /// The two whose squares a sum is.
    fn legs(&self, sum: Id) -> Option<[Id; 2]> {
        let root = |square| match self.algebra.node(square) {
            Node::Pow(base, Id::TWO) => Some(base),
            _ => (square == Id::ONE).then_some(square),
        };
        let (&[first, second], true) = (self.algebra.args(sum), self.algebra.is_sum(sum)) else {
            return None;
        };
        Some([root(first)?, root(second)?])
    }

    fn is_never_positive(&self, id: Id) -> bool {
        let is_capped = self.algebra.kind(id) == Kind::Call(Func::Min)
            && self.algebra.args(id).contains(&Id::ZERO);
        is_capped
            || bounds_over(self.algebra, id, |_| Interval::ALL)
                .is_some_and(|rough| rough.values.is_non_positive())
    }

    /// A number that floats would get wrong, as the float that it is.
    fn folded(&mut self, id: Id) -> Outcome<Option<Id>> {
        let exact = Approximation::of(self.algebra, id, 1, Effort::Quick)?
            .ok()
            .and_then(|digits| digits.float);
        let plain = float_at(self.algebra, id, |_| f64::NAN);
        let is_off = |exact: &f64| plain.is_nan() || (plain - exact).abs() > 1e-14 * exact.abs();
        Ok(exact.filter(is_off).and_then(Number::from_f64).map(|value| {
            let size = self.algebra.constant(value.abs());
            if value.is_negative() { self.algebra.neg(size) } else { size }
        }))
    }

    /// Replaces the functions that the language lacks by their definitions.
    fn lower(&mut self, id: Id) -> Outcome<Id> {
        if let Some(&known) = self.lowered.get(&id) {
            return Ok(known);
        } else if self.algebra.args(id).is_empty() {
            return Ok(id);
        }
        self.algebra.meter.spend(1)?;
        let lowered = match self.algebra.node(id) {
            _ if self.algebra.is_numeric(id)
                && self.algebra.size(id) < 200
                && !self.algebra.is_statement(id)
                && let Some(number) = self.folded(id)? =>
            {
                number
            }
            Node::Sum if let Some(better) = self.without_cancelling(id) => self.lower(better)?,
            Node::Call(Func::Ln, operand)
                if let [Id::ONE, small] | [small, Id::ONE] = *self.algebra.args(operand)
                    && self.algebra.is_sum(operand) =>
            {
                let small = self.lower(small)?;
                self.library(LOG1P, &[small])
            }
            Node::Call(Func::Sqrt, operand) if let Some(sides) = self.legs(operand) => {
                let sides = [self.lower(sides[0])?, self.lower(sides[1])?];
                self.library(HYPOT, &sides)
            }
            Node::Call(Func::Exp, exponent) if self.is_never_positive(exponent) => {
                let exponent = self.lower(exponent)?;
                self.library(SMALL_EXP, &[exponent])
            }
            _ => self.by_parts(id)?,
        };
        self.lowered.insert(id, lowered);
        Ok(lowered)
    }

    fn by_parts(&mut self, id: Id) -> Outcome<Id> {
        let definition = match self.algebra.node(id) {
            Node::Pow(Id::E, _) => Some("exp(v)"),
            Node::Call(func, _) if self.language.native(func).is_none() => TAME
                .iter()
                .find(|entry| entry.0 == func)
                .map(|entry| entry.1)
                .or(func.row().definition),
            _ => None,
        };
        let mut parts = self.algebra.parts(id);
        if let Some(definition) = definition {
            let defined = self.algebra.instantiate(definition, &parts);
            return self.lower(defined);
        }
        parts = parts.into_iter().map(|part| self.lower(part)).collect::<Outcome<_>>()?;
        while parts.len() > LONGEST_SUM
            && matches!(self.algebra.kind(id), Kind::Sum | Kind::Product)
        {
            parts = parts
                .chunks(LONGEST_SUM)
                .map(
                    |chunk| {
                        if let [only] = chunk { *only } else { self.algebra.rebuild(id, chunk) }
                    },
                )
                .collect();
        }
        Ok(self.algebra.rebuild(id, &parts))
    }
}

/// Written expressions as the language can best work them out.
pub fn in_floats(algebra: &mut Algebra, language: Language, outputs: &[Id]) -> Outcome<Ids> {
    let mut forms = FxHashMap::default();
    for call in algebra.find_all(outputs[0], Features::CALL | Features::EULER, |part| {
        matches!(
            algebra.node(part),
            Node::Call(Func::Exp | Func::Sigmoid | Func::Cosh, _) | Node::Pow(Id::E, _)
        )
    }) {
        let argument = algebra.args(call)[algebra.args(call).len() - 1];
        let argument =
            if let Node::Neg(operand) = algebra.node(argument) { operand } else { argument };
        forms.extend(defined(algebra.tidy(argument))?.map(|canonical| (canonical, argument)));
    }
    let mut rewriter = Rewriter {
        algebra,
        language,
        forms,
        tamed: FxHashMap::default(),
        lowered: FxHashMap::default(),
    };
    let each = outputs.iter().map(|&output| {
        let algebra = &mut *rewriter.algebra;
        let is_beyond = |part: Id| {
            algebra.is_numeric(part)
                && part != Id::ZERO
                && !algebra.has(part, Features::SUM | Features::CALL)
                && !algebra.is_statement(part)
                && !float_at(algebra, part, |_| f64::NAN).is_normal()
        };
        // Numbers beyond the range of floats may cancel.
        let output = if algebra.any(output, is_beyond) {
            algebra.tidy(output).map(|tidied| algebra.written(tidied))?
        } else {
            output
        };
        let tamed = rewriter.tame(output)?;
        rewriter.lower(tamed)
    });
    each.collect()
}

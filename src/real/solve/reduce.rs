//! One step from an equation to simpler ones. Solving and explaining both follow these steps.

use super::book;
use super::neat::neat_number;
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::algebra::laws::by_definition;
use crate::algebra::rules::Rule;
use crate::algebra::simplify::exact_signs;
use crate::calculus::steps::book as laws;
use crate::kernel::expr::{Family, Func, Id, Ids, Node, Outcome, Parity, defined};
use crate::kernel::number::{Interval, Number, Sign, Signs};
use crate::language::notation::Prose;

/// Both sides are canonical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Equation {
    pub left: Id,
    pub right: Id,
}

impl Equation {
    pub fn zero(left: Id) -> Equation {
        Equation { left, right: Id::ZERO }
    }
}

/// Squaring multiplies `gap = 0` by its conjugate, whose zeros need not be solutions.
#[derive(Clone, Copy)]
pub struct Squared {
    pub gap: Id,
    pub conjugate: Id,
}

/// Every solution of the equation that was reduced solves one of `next`.
pub struct Reduction {
    pub rule: &'static Rule,
    /// A canonical product that is 0, if that is shown on the way.
    pub factored: Option<Id>,
    pub next: Vec<Equation>,
    /// Any whole multiple of this may be added to each right side.
    pub period: Option<Id>,
    pub squared: Option<Squared>,
    /// The written equations that are shown on the way, and what gives each.
    pub prepared: Vec<(&'static Rule, Id)>,
    /// What the step rests on, or why nothing comes next.
    pub reason: Prose,
}

impl Reduction {
    pub fn new(rule: &'static Rule, next: Vec<Equation>) -> Reduction {
        Reduction {
            rule,
            factored: None,
            next,
            period: None,
            squared: None,
            prepared: Vec::new(),
            reason: Prose::default(),
        }
    }

    pub fn to(rule: &'static Rule, left: Id, right: Id) -> Reduction {
        Reduction::new(rule, vec![Equation { left, right }])
    }

    fn values(rule: &'static Rule, left: Id, values: &[Id]) -> Reduction {
        Reduction::new(rule, values.iter().map(|&right| Equation { left, right }).collect())
    }
}

/// The work that factoring may take, before repeated factors alone are set apart.
const FACTORING_BUDGET: u64 = 1_500_000;
/// No closed form is looked for in a polynomial with more terms than this.
const MOST_TERMS: usize = 9;

/// A canonical expression in factors, as far as that can be had in time.
pub fn factored(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    if let Some(product) = algebra.attempt(FACTORING_BUDGET, |algebra| algebra.factor(id))? {
        return Ok(product);
    }
    let fraction = algebra.together(id)?;
    algebra.map_brackets(fraction, &mut Algebra::square_free_sum)
}

/// The highest power comes first.
pub struct InUnit {
    pub unit: Id,
    pub exponents: Vec<i32>,
    pub coefficients: Ids,
}

/// Finds the next step for equations in one variable.
pub struct Reducer<'a> {
    pub algebra: &'a mut Algebra,
    pub var: Id,
}

impl Reducer<'_> {
    pub fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.var)
    }

    /// The bases of a canonical product that can make it 0.
    pub fn vanishing_bases(&mut self, product: Id) -> Ids {
        if self.algebra.is_sum(product) {
            return Ids::from_iter(self.varies(product).then_some(product));
        }
        let powers = self.algebra.powers(product).into_iter();
        powers
            .filter(|&(base, exponent)| {
                self.varies(base) && !self.algebra.is_negative_number(exponent)
            })
            .map(|(base, _)| base)
            .collect()
    }

    fn impossible(&mut self, template: &str, parts: &[Id]) -> Outcome<Option<Reduction>> {
        let parts: Ids = parts.iter().map(|&part| self.algebra.written(part)).collect();
        Ok(Some(Reduction {
            reason: Prose::new(template, &parts),
            ..Reduction::new(&book::CHECK, Vec::new())
        }))
    }

    pub(super) fn reduce(
        &mut self,
        Equation { left, right }: Equation,
    ) -> Outcome<Option<Reduction>> {
        self.algebra.meter.spend(8)?;
        if !self.varies(right)
            && matches!(self.algebra.node(left), Node::Pow(..) | Node::Call(..))
            && let Some(inverted) = defined(self.invert(left, right))?.flatten()
        {
            return Ok(Some(inverted));
        }
        let gap = self.algebra.subtract(left, right)?;
        let product = factored(self.algebra, gap)?;
        if product == Id::ZERO {
            return Ok(None);
        } else if !self.varies(product) {
            return self.impossible("the two sides differ by {}", &[product]);
        }
        let bases = self.vanishing_bases(product);
        let varying =
            self.algebra.factors(&product).iter().filter(|&&factor| self.varies(factor)).count();
        let is_whole = |&base: &Id| {
            self.algebra.is_sum(product)
                || (varying == 1 && self.algebra.factors(&product).contains(&base))
        };
        let [only] = bases[..] else { return self.by_factors(product, &bases) };
        if !is_whole(&only) || (!self.algebra.is_sum(only) && only != left) {
            return self.by_factors(product, &bases);
        }
        if let Some(found) = self.in_one_unit(only)? {
            return Ok(Some(found));
        }
        let range = bounds_over(self.algebra, only, |_| Interval::ALL)
            .map_or(Interval::POSITIVE, |rough| rough.values);
        if range.is_positive() || range.is_negative() {
            return self.impossible("{} is never 0", &[only]);
        }
        defined(self.transform(only)).map(Option::flatten)
    }

    fn by_factors(&mut self, product: Id, bases: &[Id]) -> Outcome<Option<Reduction>> {
        if bases.is_empty() {
            return self.impossible("{} is never 0", &[product]);
        }
        let next = bases.iter().map(|&base| Equation::zero(base)).collect();
        let rule = match (bases, &self.algebra.powers(product)[..]) {
            ([_], &[(_, exponent)]) if exponent != Id::ONE => &book::ZERO_BASE,
            ([_], _) => &book::NONZERO_FACTORS,
            _ => &book::ZERO_PRODUCT,
        };
        Ok(Some(Reduction { factored: Some(product), ..Reduction::new(rule, next) }))
    }

    fn sign_of(&mut self, constant: Id) -> Outcome<Option<Sign>> {
        Ok(exact_signs(self.algebra, constant)?.certain())
    }

    /// A sum as a polynomial with a constant term, in one thing that varies.
    pub fn in_unit(&mut self, sum: Id) -> Outcome<Option<InUnit>> {
        let ring = Ring::over(self.algebra, Roots::Kept, &[sum])?;
        let kernels = ring.kernels(self.algebra)?.into_iter().enumerate();
        let units: Vec<_> = kernels.filter(|&(_, kernel)| self.varies(kernel)).collect();
        let [(variable, unit)] = units[..] else { return Ok(None) };
        let poly = ring.poly(self.algebra, sum)?;
        let exponents = poly.exponents_of(variable);
        if exponents.len() > MOST_TERMS || exponents.last() != Some(&0) || exponents.len() < 2 {
            return Ok(None);
        }
        let mut coefficient =
            |exponent| ring.expression(self.algebra, &poly.coefficient(variable, exponent));
        let coefficients =
            exponents.iter().map(|&exponent| coefficient(exponent)).collect::<Outcome<Ids>>()?;
        Ok(Some(InUnit { unit, exponents: exponents.to_vec(), coefficients }))
    }

    /// A polynomial in one thing that varies, if it is linear or quadratic in a power of that.
    fn in_one_unit(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let Some(InUnit { unit, exponents, coefficients }) = self.in_unit(sum)? else {
            return Ok(None);
        };
        if self.sign_of(coefficients[0])?.is_none_or(|sign| sign == Sign::Zero) {
            return Ok(None);
        }
        match exponents[..] {
            [high, 0] => {
                let power = self.algebra.raise_to(unit, i64::from(high).into())?;
                let value = self.algebra.fill("-v/u", &coefficients)?;
                let value = neat_number(self.algebra, value)?;
                Ok(Some(Reduction::to(&book::ISOLATE, power, value)))
            }
            [high, middle, 0] if high == 2 * middle => {
                let power = self.algebra.raise_to(unit, i64::from(middle).into())?;
                self.quadratic(power, &coefficients)
            }
            [high @ 3..=8, next, ..] if unit == self.var && next == high - 1 => {
                self.shifted(sum, high, &coefficients)
            }
            _ => Ok(None),
        }
    }

    fn quadratic(&mut self, unit: Id, coefficients: &[Id]) -> Outcome<Option<Reduction>> {
        let discriminant = self.algebra.fill("v^2 - 4*u*w", coefficients)?;
        let discriminant = neat_number(self.algebra, discriminant)?;
        let formulas: &[&str] = match self.sign_of(discriminant)? {
            None => return Ok(None),
            Some(Sign::Negative) => {
                return self.impossible("the discriminant, {}, is negative", &[discriminant]);
            }
            Some(Sign::Zero) => &["-v/(2*u)"],
            Some(Sign::Positive) => &["(-v - sqrt(w))/(2*u)", "(-v + sqrt(w))/(2*u)"],
        };
        let mut values = Ids::new();
        for formula in formulas {
            let value =
                self.algebra.fill(formula, &[coefficients[0], coefficients[1], discriminant])?;
            values.push(neat_number(self.algebra, value)?);
        }
        Ok(Some(Reduction::values(&book::FORMULA, unit, &values)))
    }

    /// A polynomial such as `(x - 1)^3 - 2`, multiplied out.
    fn shifted(&mut self, sum: Id, degree: i32, coefficients: &[Id]) -> Outcome<Option<Reduction>> {
        let degree = self.algebra.integer(degree.into());
        let shift = self.algebra.fill("v/(w*u)", &[coefficients[0], coefficients[1], degree])?;
        let [back, forth] =
            [self.algebra.subtract(self.var, shift)?, self.algebra.add(&[self.var, shift])?];
        let centred = self.algebra.put(sum, &[(self.var, back)])?;
        let centred = self.algebra.expand(centred)?;
        let Some(mut found) = self.in_one_unit(centred)? else { return Ok(None) };
        for equation in &mut found.next {
            equation.left = self.algebra.put(equation.left, &[(self.var, forth)])?;
        }
        Ok(Some(Reduction { rule: &book::COMPLETE_POWER, ..found }))
    }

    /// Undoes the outermost function of one side, where the other is a constant.
    fn invert(&mut self, left: Id, value: Id) -> Outcome<Option<Reduction>> {
        let Some(sign) = self.sign_of(value)? else { return Ok(None) };
        match self.algebra.node(left) {
            Node::Pow(base, _) if !self.varies(base) && sign != Sign::Positive => {
                self.impossible("{} is always positive", &[left])
            }
            Node::Pow(base, exponent) if !self.varies(base) => {
                let logarithm = self.algebra.fill("ln(v)/ln(u)", &[base, value])?;
                Ok(Some(Reduction::to(
                    &book::LOGARITHMS,
                    exponent,
                    neat_number(self.algebra, logarithm)?,
                )))
            }
            Node::Pow(base, exponent) if !self.varies(exponent) => {
                self.invert_power(left, [base, exponent], value, sign)
            }
            Node::Call(Func::Log | Func::Log2 | Func::Log10, _)
                if let Some([base, operand]) = self.as_logarithm(left) =>
            {
                let power = self.algebra.raise(base, value)?;
                Ok(Some(Reduction::to(&book::EXPONENTIALS, operand, power)))
            }
            Node::Call(func, operand) if func.arity() == 1 => {
                self.invert_call(left, func, operand, value)
            }
            _ => Ok(None),
        }
    }

    fn invert_power(
        &mut self,
        left: Id,
        [base, exponent]: [Id; 2],
        value: Id,
        sign: Sign,
    ) -> Outcome<Option<Reduction>> {
        let power = self.algebra.number(exponent).cloned();
        let is_even = power.as_ref().is_some_and(Number::has_even_numerator);
        let is_odd = !is_even && power.as_ref().is_some_and(|count| !count.has_even_denominator());
        match sign {
            Sign::Zero if self.sign_of(exponent)? != Some(Sign::Positive) => {
                return self.impossible("{} is never 0", &[left]);
            }
            Sign::Zero => return Ok(Some(Reduction::to(&book::ZERO_BASE, base, Id::ZERO))),
            Sign::Negative if !is_odd => return self.impossible("{} is never negative", &[left]),
            Sign::Negative | Sign::Positive => {}
        }
        let size = self.algebra.scale(value, &sign.unit().into())?;
        let root = self.algebra.fill("u^(1/v)", &[size, exponent])?;
        let root = neat_number(self.algebra, root)?;
        let opposite = self.algebra.negate(root);
        let rule = match power {
            _ if exponent == Id::HALF => &book::SQUARE,
            Some(power) if power.is_integer() && power.abs() > Number::ONE => &book::ROOTS,
            _ => &book::RAISE,
        };
        let values: &[Id] = match sign {
            _ if is_even => &[opposite, root],
            Sign::Negative => &[opposite],
            _ => &[root],
        };
        Ok(Some(Reduction::values(rule, base, values)))
    }

    fn invert_call(
        &mut self,
        left: Id,
        func: Func,
        operand: Id,
        value: Id,
    ) -> Outcome<Option<Reduction>> {
        let undone = Func::ALL.iter().copied().find(|other| other.row().inverse == Some(func));
        let Some(inverse) = func.row().inverse.or(undone) else {
            let defined = by_definition(self.algebra, left)?;
            return Ok(
                (defined != left).then(|| Reduction::to(&laws::IN_EXPONENTIALS, defined, value))
            );
        };
        let found = defined(self.algebra.apply(inverse, &[value]))?;
        let back =
            found.map(|value| defined(self.algebra.apply(func, &[value]))).transpose()?.flatten();
        let gap = back.map(|returned| self.algebra.subtract(returned, value)).transpose()?;
        // A value outside the range comes back as quite another.
        let signs = gap.map(|gap| exact_signs(self.algebra, gap)).transpose()?;
        let is_in_range = signs.is_some_and(|signs| signs.contains(Signs::ZERO));
        let Some(found) = found.filter(|_| is_in_range) else {
            return self.impossible("{} is never {}", &[left, value]);
        };
        let first = neat_number(self.algebra, found)?;
        let mut values = Ids::from_slice(&[first]);
        if func.row().family != Family::Circular {
            let opposite = self.algebra.negate(first);
            values.insert_many(
                0,
                (func.row().parity == Parity::Even && first != Id::ZERO).then_some(opposite),
            );
            let rule = if func == Func::Ln { &book::EXPONENTIALS } else { &book::INVERSE };
            return Ok(Some(Reduction::values(rule, operand, &values)));
        }
        let mut period = self.algebra.fill("2*pi", &[])?;
        let second = self
            .algebra
            .fill(if func.row().parity == Parity::Even { "-u" } else { "pi - u" }, &[first])?;
        let gap = self.algebra.subtract(first, second)?;
        match self.algebra.half_turns(gap).filter(Number::is_integer) {
            _ if matches!(func, Func::Tan | Func::Cot) => period = Id::PI,
            Some(turns) if !turns.has_even_numerator() => period = Id::PI,
            Some(_) => {}
            None if gap == Id::ZERO => {}
            None => values.push(second),
        }
        Ok(Some(Reduction {
            period: Some(period),
            ..Reduction::values(&book::ANGLES, operand, &values)
        }))
    }
}

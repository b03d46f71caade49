//! Steps that bring an equation in several functions down to one: by the laws of logarithms, by
//! trigonometric identities, or by raising both sides to a power.

use super::book;
use super::neat::neat_number;
use super::reduce::{Reducer, Reduction, Squared};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::roots::as_root;
use crate::algebra::laws::trig::{Ratio, Squares, in_sines_and_cosines, without_squares};
use crate::algebra::laws::{angles, by_identity, logarithms};
use crate::algebra::rules::Rule;
use crate::algebra::rules::Usage;
use crate::algebra::simplify::exact_signs;
use crate::calculus::steps::book as laws;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::{Number, Sign};

/// Beyond this, a power that clears roots or logarithms makes a worse equation than it had.
const HIGHEST_POWER: i64 = 12;

impl Reducer<'_> {
    fn varying_kernels(&self, id: Id) -> Ids {
        self.algebra.kernels(id).into_iter().filter(|&kernel| self.varies(kernel)).collect()
    }

    /// The fixed base and the operand of a logarithm.
    pub(super) fn as_logarithm(&mut self, id: Id) -> Option<[Id; 2]> {
        match self.algebra.node(id) {
            Node::Call(Func::Ln, operand) => Some([Id::E, operand]),
            Node::Call(Func::Log2, operand) => Some([Id::TWO, operand]),
            Node::Call(Func::Log10, operand) => Some([self.algebra.integer(10), operand]),
            Node::Call(Func::Log, base) if !self.varies(base) => {
                Some([base, self.algebra.args(id)[1]])
            }
            _ => None,
        }
    }

    /// An equation `sum = 0` in a form that is nearer to having one function in it.
    pub(super) fn transform(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let kernels = self.varying_kernels(sum);
        let is_circular = |&kernel: &Id| {
            Ratio::of(self.algebra, kernel).is_some_and(|ratio| ratio.six.sin == Func::Sin)
        };
        if kernels.iter().all(is_circular) {
            return self.by_trigonometry(sum, &kernels);
        }
        if let Some(joined) = self.by_joining_logarithms(sum)? {
            return Ok(Some(joined));
        }
        type Law = fn(&mut Algebra, Id) -> Outcome<Id>;
        let laws: [(&'static Rule, Law); 3] = [
            (&laws::IN_EXPONENTIALS, logarithms::in_exponentials),
            (&laws::CHANGE_OF_BASE, logarithms::natural),
            (&laws::SAME_BASE, logarithms::prime_bases),
        ];
        for (rule, law) in laws {
            let var = self.var;
            let changed = self.algebra.map_kernels(sum, &mut |algebra, kernel| {
                if algebra.contains(kernel, var) { law(algebra, kernel) } else { Ok(kernel) }
            })?;
            if changed != sum {
                return Ok(Some(Reduction::to(rule, changed, Id::ZERO)));
            }
        }
        for method in
            [Self::by_taking_logarithms, Self::by_dividing_by_a_power, Self::by_clearing_a_root]
        {
            if let Some(found) = method(self, sum)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Two terms, each a constant times exponentials.
    fn by_taking_logarithms(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let [first, second] = self.algebra.terms(sum)[..] else { return Ok(None) };
        let ratio = self.algebra.fill("-u/v", &[first, second])?;
        let (mut constant, mut exponents) = (ratio, Ids::new());
        for (base, exponent) in self.algebra.powers(ratio) {
            if self.varies(base) {
                return Ok(None);
            } else if self.varies(exponent) {
                constant = self.algebra.fill("w/u^v", &[base, exponent, constant])?;
                exponents.push(self.algebra.fill("v*ln(u)", &[base, exponent])?);
            }
        }
        if exact_signs(self.algebra, constant)?.certain() != Some(Sign::Positive) {
            return Ok(None);
        }
        let (left, right) =
            (self.algebra.add(&exponents)?, self.algebra.fill("-ln(u)", &[constant])?);

        Ok(Some(Reduction::to(&book::LOGARITHMS, left, right)))
    }

    /// Powers of two bases with one exponent, of the same degree in every term, are a polynomial in
    /// the power of their quotient.
    fn by_dividing_by_a_power(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let (mut bases, mut terms, mut total) = (Ids::new(), Ids::new(), None);
        for term in self.algebra.terms(sum) {
            let (mut rest, mut exponents, mut first) = (term, Ids::new(), Id::ZERO);
            for (base, exponent) in self.algebra.powers(term) {
                if self.varies(exponent) && self.algebra.is_positive_constant(base)? {
                    bases.extend((!bases.contains(&base)).then_some(base));
                    rest = self.algebra.fill("w/u^v", &[base, exponent, rest])?;
                    first = if base == bases[0] { exponent } else { first };
                    exponents.push(exponent);
                }
            }
            let degree = self.algebra.add(&exponents)?;
            if self.varies(rest) || *total.get_or_insert(degree) != degree {
                return Ok(None);
            }
            terms.extend([rest, first]);
        }
        let [top, bottom] = bases[..] else { return Ok(None) };
        let powers = terms
            .chunks(2)
            .map(|pair| self.algebra.fill("u*(w/z)^v", &[pair[0], pair[1], top, bottom]));
        let powers = powers.collect::<Outcome<Ids>>()?;
        Ok(Some(Reduction::to(&book::DIVIDE_BY_POWER, self.algebra.add(&powers)?, Id::ZERO)))
    }

    /// Multiples of logarithms to one base, and a constant.
    fn by_joining_logarithms(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let (varying, constants): (Ids, Ids) =
            self.algebra.terms(sum).into_iter().partition(|&term| self.varies(term));
        if varying.is_empty() {
            return Ok(None);
        }
        let (mut sides, mut scale, mut shared) = ([Id::ONE; 2], None, None);
        let mut model = sum;
        let is_turned = varying.iter().all(|&term| self.algebra.coefficient(term).is_negative());
        let sign = if is_turned { Number::MINUS_ONE } else { Number::ONE };
        for term in varying {
            let [logarithm] = self.varying_kernels(term)[..] else { return Ok(None) };
            let multiple = self.algebra.divide(term, logarithm)?;
            let unit = *scale.get_or_insert(self.algebra.with_coefficient(multiple, sign.clone()));
            let power = self.algebra.divide(multiple, unit)?;
            let power = self
                .algebra
                .number(power)
                .filter(|count| count.abs() <= HIGHEST_POWER.into())
                .cloned();
            let Some([base, operand]) = self.as_logarithm(logarithm) else { return Ok(None) };
            model = logarithm;
            let is_alike = *shared.get_or_insert(base) == base && !self.varies(multiple);
            let Some(power) = power.filter(|_| is_alike) else { return Ok(None) };
            let (side, raised) =
                (usize::from(power.is_negative()), self.algebra.raise_to(operand, power.abs())?);
            sides[side] = self.algebra.multiply(&[sides[side], raised])?;
        }
        let constant = self.algebra.add(&constants)?;
        let base = shared.unwrap_or(Id::E);
        let factor = self.algebra.fill("w^(-u/v)", &[constant, scale.unwrap_or(Id::ONE), base])?;
        let factor = neat_number(self.algebra, factor)?;
        let right = self.algebra.multiply(&[factor, sides[1]])?;
        let parts =
            [sides[0], sides[1], self.algebra.fill("-u/v", &[constant, scale.unwrap_or(Id::ONE)])?]
                .map(|part| self.algebra.written(part));
        let logarithm = |algebra: &mut Algebra, operand| {
            let call = algebra.written(model);
            let last = algebra.args(call).len() - 1;
            algebra.with_child(call, last, operand)
        };
        let (inside, other) = match parts {
            [top, Id::ONE, value] => (top, value),
            [top, bottom, Id::ZERO] => (top, logarithm(self.algebra, bottom)),
            [top, bottom, value] => (self.algebra.div(top, bottom), value),
        };
        let left = logarithm(self.algebra, inside);
        let joined = self.algebra.equation(left, other);
        Ok(Some(Reduction {
            prepared: vec![(&laws::JOIN_LOGARITHMS, joined)],
            ..Reduction::to(&book::EXPONENTIALS, sides[0], right)
        }))
    }

    /// Puts the terms with the outermost root on one side, and raises both sides to its index.
    fn by_clearing_a_root(&mut self, sum: Id) -> Outcome<Option<Reduction>> {
        let roots = self
            .varying_kernels(sum)
            .into_iter()
            .filter_map(|kernel| as_root(self.algebra, kernel));
        let Some((base, _)) = roots.max_by_key(|&(base, _)| self.algebra.size(base)) else {
            return Ok(None);
        };
        if self.algebra.has(sum, Features::TRIG | Features::LOGARITHM | Features::SYMBOLIC_POWER) {
            return Ok(None);
        }
        let (mut sides, mut residue) = ([Ids::new(), Ids::new()], None);
        for term in self.algebra.terms(sum) {
            let exponent = self
                .algebra
                .powers(term)
                .into_iter()
                .find(|power| power.0 == base)
                .and_then(|power| self.algebra.number(power.1));
            let fraction = exponent.map_or(Number::ZERO, |count| count - &count.floor());
            if !fraction.is_zero() && *residue.get_or_insert(fraction.clone()) != fraction {
                return Ok(None);
            }
            sides[usize::from(fraction.is_zero())].push(term);
        }
        let Some(index @ ..=HIGHEST_POWER) =
            residue.and_then(|fraction| fraction.denominator().to_i64())
        else {
            return Ok(None);
        };
        let (rooted, others) = (self.algebra.add(&sides[0])?, self.algebra.add(&sides[1])?);
        let left = self.algebra.raise_to(rooted, index.into())?;
        let right = self.algebra.negate(others);
        let right = self.algebra.raise_to(right, index.into())?;
        let rule = if index == 2 { &book::SQUARE } else { &book::RAISE };
        let squared = Squared { gap: sum, conjugate: self.algebra.subtract(rooted, others)? };
        let left = self.algebra.expand(left)?;
        let mut apart = [rooted, self.algebra.negate(others)];
        if self.algebra.leads_with_minus(rooted) {
            apart = apart.map(|side| self.algebra.negate(side));
        }
        let [root, rest] = apart.map(|side| self.algebra.written(side));
        Ok(Some(Reduction {
            prepared: vec![(&book::ISOLATE, self.algebra.equation(root, rest))],
            squared: (index % 2 == 0).then_some(squared),
            ..Reduction::to(rule, left, right)
        }))
    }

    fn by_trigonometry(&mut self, sum: Id, kernels: &[Id]) -> Outcome<Option<Reduction>> {
        let ratios: Vec<Ratio> =
            kernels.iter().filter_map(|&kernel| Ratio::of(self.algebra, kernel)).collect();
        let Some(&first) = ratios.first().filter(|_| ratios.len() > 1) else { return Ok(None) };
        let rewritten = |rule, changed| {
            Ok(Some(Reduction::to(rule, changed, Id::ZERO)).filter(|_| changed != sum))
        };
        if !ratios.iter().all(|ratio| ratio.is_sine_or_cosine()) {
            return rewritten(
                &laws::SINES_AND_COSINES,
                self.algebra.map_kernels(sum, &mut in_sines_and_cosines)?,
            );
        } else if ratios.iter().all(|ratio| ratio.shares_angle(first)) {
            return self.in_one_angle(sum, first.angle);
        }
        let product = by_identity(
            self.algebra,
            &Context::default().needing(sum, Need::Value),
            Usage::ToFactor,
            sum,
        )?;
        if !self.algebra.is_sum(product) {
            return rewritten(&laws::FACTOR, product);
        }
        let split = self.algebra.map_kernels(sum, &mut angles::split_sum)?;
        rewritten(&laws::SPLIT_MULTIPLE, angles::in_common_angles(self.algebra, split)?)
    }

    /// A polynomial in the sine and the cosine of one angle.
    fn in_one_angle(&mut self, sum: Id, angle: Id) -> Outcome<Option<Reduction>> {
        let [sine, cosine] =
            [self.algebra.apply(Func::Sin, &[angle])?, self.algebra.apply(Func::Cos, &[angle])?];
        let degree = |term: Id| {
            let exponents = self
                .algebra
                .powers(term)
                .into_iter()
                .filter(|power| power.0 == sine || power.0 == cosine);
            exponents.fold(Number::ZERO, |all, power| &all + self.algebra.coefficient(power.1))
        };
        let terms = self.algebra.terms(sum);
        let is_homogeneous = terms.iter().all(|&term| degree(term) == degree(terms[0]));
        for squares in [Squares::OfSines, Squares::OfCosines] {
            let reduced = without_squares(self.algebra, sum, squares)?;
            if self.varying_kernels(reduced).len() <= 1 {
                return Ok(Some(Reduction::to(&laws::PYTHAGORAS, reduced, Id::ZERO)));
            }
        }
        if is_homogeneous {
            let tangent = self.algebra.apply(Func::Tan, &[angle])?;
            let divided = self.algebra.put(sum, &[(sine, tangent), (cosine, Id::ONE)])?;
            return Ok(Some(Reduction::to(&book::DIVIDE_BY_COSINE, divided, Id::ZERO)));
        }
        let reduced = without_squares(self.algebra, sum, Squares::OfSines)?;
        let rest = self.algebra.put(reduced, &[(sine, Id::ZERO)])?;
        let odd = self.algebra.subtract(reduced, rest)?;
        let gap = self.algebra.fill("u^2 - v^2", &[odd, rest])?;
        let gap = without_squares(self.algebra, gap, Squares::OfSines)?;
        let squared = Some(Squared { gap: reduced, conjugate: self.algebra.subtract(odd, rest)? });
        let sides = [odd, self.algebra.negate(rest)].map(|side| self.algebra.written(side));
        let prepared = [(&book::ISOLATE, "u = v"), (&book::SQUARE, "u^2 = v^2")]
            .map(|(rule, line)| (rule, self.algebra.instantiate(line, &sides)));
        let reduction = Reduction::to(&laws::PYTHAGORAS, gap, Id::ZERO);
        Ok(Some(Reduction { squared, prepared: prepared.into(), ..reduction }))
    }
}

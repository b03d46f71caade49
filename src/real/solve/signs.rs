//! What an expression does at one real number, and how two of them compare.

use std::cmp::Ordering;
use std::rc::Rc;

use super::real::Form;
use super::{Real, Solver, Window};
use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::eval::{Effort, Evaluator, bounds_over, settle};
use crate::algebra::simplify::exact_signs;
use crate::kernel::expr::{Family, Features, Func, Id, Ids, Node, Outcome, Side, decided, defined};
use crate::kernel::number::{Ball, NoValue, Number, Precision, Reckoned, Relation, Sign};
use crate::real::limits::{Approach, End, is_infinite, one_sided};

/// What a function tends to on one side of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Height {
    /// The value of this canonical expression at the point.
    Finite(Id),
    Infinite(Sign),
    /// It oscillates, or has no values there.
    Missing,
    Undecided,
}

const FLOAT_BITS: usize = f64::MANTISSA_DIGITS as usize;

impl Solver<'_> {
    pub fn doubt_at(&mut self, point: &Real) {
        self.doubts.push(Window::between(point.clone(), point.clone()));
    }

    pub fn ball_of(&self, id: Id, at: &Real, precision: Precision) -> Reckoned<Ball> {
        let place = at.ball(self.algebra, precision)?;
        Evaluator::new(self.algebra, precision, &|_| Ok(place.clone())).value(id)
    }

    fn settled_sign(
        &self,
        effort: Effort,
        mut ball: impl FnMut(Precision) -> Reckoned<Ball>,
    ) -> Outcome<Option<Sign>> {
        let sign = settle(&self.algebra.meter, FLOAT_BITS, effort, |own| {
            ball(own)?.sign().ok_or(NoValue::Unsure)
        })?;
        Ok(sign.ok())
    }

    fn gap_sign(&self, left: &Real, right: &Real, effort: Effort) -> Outcome<Option<Sign>> {
        self.settled_sign(effort, |precision| {
            Ok(precision.subtract(
                &left.ball(self.algebra, precision)?,
                &right.ball(self.algebra, precision)?,
            ))
        })
    }

    /// Two numbers that cannot be told apart count as equal, with a doubt unless that is proved.
    pub fn compare(&mut self, left: &Real, right: &Real) -> Outcome<Ordering> {
        self.algebra.meter.spend(1)?;
        if left.bounds.high < right.bounds.low || right.bounds.high < left.bounds.low {
            return Ok(left.bounds.low.total_cmp(&right.bounds.low));
        }
        let sign = match (&left.form, &right.form) {
            (Form::Root(own), Form::Root(other)) if Rc::ptr_eq(own, other) => Some(Sign::Zero),
            (&Form::Exact(own), &Form::Exact(other)) => {
                let gap = self.algebra.subtract(own, other)?;
                exact_signs(self.algebra, gap)?.certain()
            }
            _ if self.is_the_root(left, right)? || self.is_the_root(right, left)? => {
                Some(Sign::Zero)
            }
            _ => self.gap_sign(left, right, Effort::Usual)?,
        };
        if sign.is_none() {
            self.doubt_at(left);
        }
        Ok(sign.map_or(Ordering::Equal, |own| own.cmp(&Sign::Zero)))
    }

    /// Whether `other` is a root of the function that defines `root`, where that has only one.
    fn is_the_root(&mut self, root: &Real, other: &Real) -> Outcome<bool> {
        let Form::Root(root) = &root.form else { return Ok(false) };
        for (end, wanted) in root.isolating.iter().zip([Sign::Positive, Sign::Negative]) {
            let end = Real::number(self.algebra, end.clone());
            if self.gap_sign(other, &end, Effort::Quick)? != Some(wanted) {
                return Ok(false);
            }
        }
        Ok(self.vanishes(root.function, other)?
            || self.exact_sign(root.function, other)? == Some(Sign::Zero))
    }

    /// A number within `2^-bits` of a point on one side, or beyond `2^bits` on the way to infinity.
    pub(super) fn near(
        &mut self,
        point: Option<&Real>,
        side: Side,
        bits: usize,
    ) -> Outcome<Option<Number>> {
        let direction = Number::from(if side == Side::Left { -1 } else { 1 });
        let Some(point) = point else {
            return Ok(Some(-&(&direction * &Number::integer(2).pow(bits as i64))));
        };
        let offset = &direction * &Number::integer(2).pow(-(bits as i64));
        if let Some(exact) = point.as_exact().and_then(|own| self.algebra.number(own)) {
            return Ok(Some(exact + &offset));
        }
        let middle = settle(&self.algebra.meter, bits + FLOAT_BITS, Effort::Usual, |precision| {
            let ball = point.ball(self.algebra, precision)?;
            ball.middle().filter(|_| ball.error_top() < -(bits as i64) - 2).ok_or(NoValue::Unsure)
        })?;
        Ok(middle.ok().map(|middle| &middle + &offset))
    }

    /// A simple number well inside a window whose ends differ.
    pub(super) fn inside(&mut self, window: &Window) -> Outcome<Number> {
        let bounds = [&window.from, &window.to].map(|end| end.as_ref().map(|own| own.bounds));
        let floats = (
            bounds[0].and_then(|own| Number::from_f64(own.high)),
            bounds[1].and_then(|own| Number::from_f64(own.low)),
        );
        let mut ends = match floats {
            (Some(low), Some(high)) if low < high => Some((low, high)),
            (None, None) if window.from.is_none() && window.to.is_none() => {
                return Ok(Number::ZERO);
            }
            _ => None,
        };
        let mut bits = 0;
        while ends.is_none() {
            let low = self.near(window.from.as_ref(), Side::Right, bits)?;
            let high = self.near(window.to.as_ref(), Side::Left, bits)?;
            match (low, high) {
                (Some(low), _) if window.to.is_none() => return Ok(low.floor()),
                (_, Some(high)) if window.from.is_none() => return Ok(-&(-&high).floor()),
                (Some(low), Some(high)) if low < high => ends = Some((low, high)),
                _ if bits > Effort::Utmost as usize => {
                    return Err(self.algebra.meter.refuse().into());
                }
                _ => bits = 2 * bits + FLOAT_BITS,
            }
        }
        let (low, high) = ends.unwrap_or((Number::ZERO, Number::ONE));
        let margin = &(&high - &low) * &Number::ratio(1, 8);
        Ok(Number::simplest_between(&(&low + &margin), &(&high - &margin)))
    }

    /// Whether what is known about a point shows that a canonical expression is 0 there.
    fn vanishes(&mut self, id: Id, at: &Real) -> Outcome<bool> {
        if at.vanishing.is_empty() || !self.varies(id) {
            return Ok(false);
        } else if at.vanishing.contains(&id) || at.vanishing.contains(&self.algebra.negate(id)) {
            return Ok(true);
        }
        let inner = match self.algebra.node(id) {
            Node::Product => self.algebra.parts(id),
            Node::Pow(base, exponent)
                if self.algebra.number(exponent).is_some_and(Number::is_positive) =>
            {
                Ids::from_slice(&[base])
            }
            Node::Call(Func::Ln, operand) => {
                Ids::from_slice(&[self.algebra.subtract(operand, Id::ONE)?])
            }
            Node::Call(func, operand)
                if func.arity() == 1 && (func.row().evaluate)(0.0, 0.0) == 0.0 =>
            {
                Ids::from_slice(&[operand])
            }
            Node::Sum => {
                let product = self.factored(id)?;
                if self.algebra.is_sum(product) {
                    // Factoring may only have rewritten it, and a second time would change nothing.
                    let known = [product, self.algebra.negate(product)];
                    return Ok(known.iter().any(|own| at.vanishing.contains(own)));
                }
                self.algebra.factors(&product).iter().copied().filter(|&own| own != id).collect()
            }
            _ => Ids::new(),
        };
        for part in inner {
            if self.vanishes(part, at)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A canonical expression with the values of those parts that are known to be 0, 1 or -1 at a
    /// point. At the edge of a domain, no precision could tell that.
    pub(super) fn pinned(&mut self, id: Id, at: &Real) -> Outcome<Id> {
        let is_rational = at.as_exact().is_some_and(|own| self.algebra.number(own).is_some());
        if is_rational || at.vanishing.is_empty() {
            return Ok(id);
        }
        let mut pairs = Vec::new();
        for part in self.algebra.post_order(&[id]) {
            let is_value =
                self.varies(part) && !self.algebra.is_statement(part) && part != self.var;
            let Some(rough) = bounds_over(self.algebra, part, |_| at.bounds).filter(|_| is_value)
            else {
                continue;
            };
            for (value, float) in [(Id::ZERO, 0.0), (Id::ONE, 1.0), (Id::MINUS_ONE, -1.0)] {
                if (rough.values.low..=rough.values.high).contains(&float) {
                    let gap = self.algebra.subtract(part, value)?;
                    pairs.extend(self.vanishes(gap, at)?.then_some((part, value)));
                }
            }
        }
        self.algebra.put(id, &pairs)
    }

    fn exact_sign(&mut self, id: Id, at: &Real) -> Outcome<Option<Sign>> {
        let Some(point) = at.as_exact() else { return Ok(None) };
        let Some(value) = defined(self.algebra.put(id, &[(self.var, point)]))? else {
            return Ok(None);
        };
        Ok(exact_signs(self.algebra, value)?.certain())
    }

    /// The sign of a canonical expression that has a value at the point, if that can be told.
    pub fn sure_sign(&mut self, id: Id, at: &Real) -> Outcome<Option<Sign>> {
        let rough = bounds_over(self.algebra, id, |_| at.bounds);
        if let Some(sign) = rough.and_then(|own| own.values.signs().certain()) {
            return Ok(Some(sign));
        } else if self.vanishes(id, at)? {
            return Ok(Some(Sign::Zero));
        }
        let Some(pinned) = defined(self.pinned(id, at))? else { return Ok(None) };
        match at.as_exact() {
            Some(_) => self.exact_sign(pinned, at),
            None => {
                self.settled_sign(Effort::Usual, |precision| self.ball_of(pinned, at, precision))
            }
        }
    }

    /// The same, where what cannot be told from 0 counts as 0 and leaves a doubt.
    fn known_sign(&mut self, id: Id, at: &Real) -> Outcome<Sign> {
        let sign = self.sure_sign(id, at)?;
        if sign.is_none() {
            self.doubt_at(at);
        }
        Ok(sign.unwrap_or(Sign::Zero))
    }

    /// An expression with each `abs`, `sign` and `cases` replaced by the branch taken at a point.
    pub fn chosen(&mut self, id: Id, at: &Real) -> Outcome<Option<Id>> {
        if !self.algebra.has(id, Features::CHOICES) || !self.varies(id) {
            return Ok(Some(id));
        }
        self.algebra.meter.spend(1)?;
        if self.algebra.node(id) == Node::Cases {
            return self.branch_at(id, at)?.map_or(Ok(None), |value| self.chosen(value, at));
        }
        let mut parts = self.algebra.parts(id);
        for part in &mut parts {
            let Some(chosen) = self.chosen(*part, at)? else { return Ok(None) };
            *part = chosen;
        }
        match self.algebra.node(id) {
            Node::Call(func, _)
                if matches!(func.row().family, Family::Magnitude | Family::Piecewise) =>
            {
                let cases = self.algebra.instantiate(func.row().definition.unwrap_or("u"), &parts);
                self.branch_at(cases, at)
            }
            _ => Ok(Some(self.algebra.rebuild(id, &parts))),
        }
    }

    fn branch_at(&mut self, cases: Id, at: &Real) -> Outcome<Option<Id>> {
        for branch in self.algebra.branches(cases) {
            match branch.condition.map_or(Ok(Some(true)), |own| self.holds(own, at))? {
                Some(true) => return Ok(Some(branch.value)),
                Some(false) => {}
                None => break,
            }
        }
        Ok(None)
    }

    /// Whether comparisons all hold at a point. Nothing, if a side has no value there.
    pub fn holds(&mut self, statement: Id, at: &Real) -> Outcome<Option<bool>> {
        for comparison in self.algebra.conjuncts(statement) {
            let Node::Compare(relation, left, right) = self.algebra.node(comparison) else {
                continue;
            };
            let gap = self.algebra.difference(left, right);
            match self.sign_at(gap, at)? {
                Some(sign) if relation.allows(sign) => {}
                other => return Ok(other.map(|_| false)),
            }
        }
        Ok(Some(true))
    }

    /// The canonical formula that an expression has at a point, unless it has no value there.
    pub fn formula_at(&mut self, id: Id, at: &Real) -> Outcome<Option<Id>> {
        let Some(rough) = bounds_over(self.algebra, id, |_| at.bounds) else { return Ok(None) };
        let Some(formula) = self.chosen(id, at)? else { return Ok(None) };
        if rough.is_broken || self.algebra.has(id, Features::SYMBOLIC_POWER) {
            let Some(mut all) = defined(conditions(self.algebra, formula, Need::Value))? else {
                return Ok(None);
            };
            // As a function on the line, a power whose exponent varies needs a positive base.
            for power in self.algebra.find_all(formula, Features::SYMBOLIC_POWER, |own| {
                matches!(self.algebra.node(own), Node::Pow(..))
            }) {
                let (base, exponent) = self.algebra.as_power(power);
                if self.varies(exponent) && base != Id::E && base != Id::ZERO {
                    all.extend(
                        defined(self.algebra.tidy(base))?
                            .map(|subject| Condition { subject, relation: Relation::Above }),
                    );
                }
            }
            for Condition { subject, relation } in all {
                if !relation.allows(self.known_sign(subject, at)?) {
                    return Ok(None);
                }
            }
        }
        defined(self.algebra.tidy(formula))
    }

    /// The sign of an expression in either style, unless it has no value at the point.
    pub fn sign_at(&mut self, id: Id, at: &Real) -> Outcome<Option<Sign>> {
        if !self.algebra.has(id, Features::SYMBOLIC_POWER | Features::PIECES)
            && let Some(rough) =
                bounds_over(self.algebra, id, |_| at.bounds).filter(|own| !own.is_broken)
            && let Some(sign) = rough.values.signs().certain()
        {
            return Ok(Some(sign));
        }
        self.formula_at(id, at)?.map(|formula| self.known_sign(formula, at)).transpose()
    }

    /// What a canonical formula tends to at a point or at infinity, from the side that `sample` is
    /// on. It has no break between the two.
    pub fn height(
        &mut self,
        formula: Id,
        point: Option<&Real>,
        side: Side,
        sample: &Real,
    ) -> Outcome<Height> {
        let mut approach = Approach { var: self.var, point: Id::INFINITY, side };
        let (mut body, mut facts) = (formula, Context::default());
        match point {
            None if side == Side::Right => approach.point = self.algebra.negate(Id::INFINITY),
            None => {}
            Some(point)
                if bounds_over(self.algebra, formula, |_| point.bounds)
                    .is_some_and(|own| !own.is_broken) =>
            {
                return Ok(Height::Finite(formula));
            }
            Some(point) if let Some(exact) = point.as_exact() => approach.point = exact,
            // The factor that vanishes there goes to 0, and the variable stays within its bounds.
            Some(point) => {
                let small = self.algebra.dummy("small");
                body = self.algebra.rewrite_up(formula, |algebra, own| algebra.factor(own))?;
                for &factor in &point.vanishing {
                    let sign = self.known_sign(factor, sample)?;
                    let signed = self.algebra.scale(small, &sign.unit().into())?;
                    let pairs = [
                        (factor, signed),
                        (self.algebra.negate(factor), self.algebra.negate(signed)),
                    ];
                    if self.algebra.any(body, |own| own == pairs[0].0 || own == pairs[1].0) {
                        body = self.algebra.substitute(body, &pairs);
                        break;
                    }
                }
                facts = facts.bounding(self.var, point.bounds);
                approach = Approach { var: small, point: Id::ZERO, side: Side::Right };
            }
        }
        Ok(match decided(one_sided(self.algebra, &facts, body, approach))? {
            Some(End::Tends(value)) => {
                is_infinite(self.algebra, value).map_or(Height::Finite(value), Height::Infinite)
            }
            Some(End::Oscillates | End::Outside) => Height::Missing,
            None => Height::Undecided,
        })
    }
}

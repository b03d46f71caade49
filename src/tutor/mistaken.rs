//! Differentiating as a student might, with slips at chosen places.

use super::slip::{Fits, Misstep, Operand, Shape, Slip};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::simplified;
use crate::calculus::derivative::{Case, Differentiator, book};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Unknown, defined};
use crate::language::notation::Prose;

/// A part to which a derivative rule is applied, as the mistaken rules see it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Occasion {
    pub id: Id,
    pub var: Id,
    pub shape: Shape,
    pub parts: [Id; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Committed {
    pub place: Occasion,
    pub slip: &'static Slip,
}

pub(super) fn place_of(algebra: &mut Algebra, id: Id, var: Id) -> Outcome<Option<Occasion>> {
    let (shape, parts) = match Differentiator::new(var).case(algebra, id) {
        Case::Product => {
            let factors = algebra.parts(id);
            (Shape::Product, [factors[0], algebra.product(&factors[1..])])
        }
        Case::Quotient { top, bottom } => (Shape::Quotient, [top, bottom]),
        Case::Power { base, exponent } => (Shape::Power, [base, exponent]),
        Case::Exponential { base, exponent } => (Shape::Exponential, [exponent, base]),
        Case::GeneralPower { base, exponent } => (Shape::GeneralPower, [base, exponent]),
        Case::Function { func: Func::Log, inner } if algebra.args(id)[0] != inner => {
            (Shape::Call(Func::Log), [inner, algebra.args(id)[0]])
        }
        Case::Function { .. } | Case::Composition { .. }
            if let (Node::Call(func, inner), 1) = (algebra.node(id), algebra.args(id).len()) =>
        {
            (Shape::Call(func), [inner; 2])
        }
        Case::Unknown
            if let (Some(unknown), &[inner]) = (algebra.unknown(id), algebra.args(id))
                && inner != var =>
        {
            let primed = Unknown { orders: vec![unknown.orders[0] + 1], ..Unknown::clone(unknown) };
            (Shape::Unknown, [inner, algebra.apply_unknown(primed.into(), &[inner])])
        }
        Case::ConstantFactor { constant, inner } => (Shape::Multiple, [constant, inner]),
        Case::ConstantDivisor { inner, constant } => {
            (Shape::Multiple, [algebra.div(Id::ONE, constant), inner])
        }
        Case::Constant => {
            // Its innermost part is taken for the variable, as `pi` in `pi^2`.
            let blank = algebra.dummy("constant");
            let inner = algebra
                .args(id)
                .iter()
                .copied()
                .find(|&part| algebra.number(part).is_none())
                .or(algebra.args(id).first().copied())
                .unwrap_or(id);
            let varied = if inner == id {
                blank
            } else {
                let place = algebra.args(id).iter().position(|&part| part == inner).unwrap_or(0);
                algebra.with_child(id, place, blank)
            };
            let slope = Differentiator::lean(blank).raw(algebra, varied)?;
            (Shape::Constant, [id, algebra.substitute(slope, &[(blank, inner)])])
        }
        _ => return Ok(None),
    };
    Ok(Some(Occasion { id, var, shape, parts }))
}

impl Occasion {
    pub(super) fn is_composite(self) -> bool {
        matches!(self.shape, Shape::Power | Shape::Exponential | Shape::Call(_) | Shape::Unknown)
    }

    pub fn is_negative_power(self, algebra: &Algebra) -> bool {
        self.shape == Shape::Power
            && algebra.rational(self.parts[1]).is_some_and(|power| power.is_negative())
    }

    pub(super) fn takes(self, algebra: &Algebra, slip: &Slip) -> bool {
        let has_inside = self.is_composite() && self.parts[0] != self.var;
        (slip.argument.is_none() || (has_inside && self.shape != Shape::Unknown))
            && match slip.fits {
                Fits::Only(shape) => shape == self.shape,
                Fits::Composite => has_inside,
                Fits::NegativePower => self.is_negative_power(algebra),
                Fits::Calls(functions) => {
                    matches!(self.shape, Shape::Call(func) if functions.contains(&func))
                }
            }
    }

    /// The right core and link.
    fn stages(self) -> [&'static str; 2] {
        match self.shape {
            Shape::Product => ["w*v + u*z", "u"],
            Shape::Quotient => ["w*v - u*z", "u/v^2"],
            Shape::Power => ["v*u^(v - 1)", "u*w"],
            Shape::Exponential if self.parts[1] == Id::E => ["v^u", "u*w"],
            Shape::Exponential => ["v^u*ln(v)", "u*w"],
            Shape::GeneralPower => ["u^v*(z*ln(u) + v*w/u)", "u"],
            Shape::Call(Func::Log) => ["1/(u*ln(v))", "u*w"],
            Shape::Call(func) => [func.row().slopes[0], "u*w"],
            Shape::Unknown => ["v", "u*w"],
            Shape::Multiple => ["u*z", "u"],
            Shape::Constant => ["0", "u"],
            Shape::Term => ["w", "u"],
        }
    }
}

/// Differentiates with some slips, and can list the places that it passes.
pub(super) struct Deriver<'a> {
    pub algebra: &'a mut Algebra,
    pub made: &'a [Committed],
    pub passed: Option<Vec<Occasion>>,
}

impl Deriver<'_> {
    pub fn line(&mut self, id: Id) -> Outcome<Id> {
        if !self.algebra.has(id, Features::PENDING) {
            return Ok(id);
        }
        let parts = self
            .algebra
            .parts(id)
            .into_iter()
            .map(|part| self.line(part))
            .collect::<Outcome<Ids>>()?;
        match self.algebra.node(id) {
            Node::Diff(body, var) if body == parts[0] => self.slope(body, var),
            // A lower derivative is tidied before it is differentiated again.
            Node::Diff(_, var) => {
                let canonical = self.algebra.tidy(parts[0])?;
                let written = self.algebra.written(canonical);
                self.slope(written, var)
            }
            Node::At { var, .. } => Ok(self.algebra.substitute(parts[0], &[(var, parts[2])])),
            _ => Ok(self.algebra.rebuild(id, &parts)),
        }
    }

    pub fn slope(&mut self, id: Id, var: Id) -> Outcome<Id> {
        if let Some(place) = place_of(self.algebra, id, var)? {
            return self.at(place);
        }
        let mut rules = Differentiator::new(var);
        let case = rules.case(self.algebra, id);
        let mut slopes = Vec::new();
        for part in rules.parts(self.algebra, id, case)? {
            let term = Occasion { id: part, var, shape: Shape::Term, parts: [part; 2] };
            let is_term = case == Case::Sum && self.algebra.contains(part, var);
            slopes.push(if is_term { self.at(term)? } else { self.slope(part, var)? });
        }
        let mut slopes = slopes.into_iter();
        rules.apply(self.algebra, id, case, |_, _, _| Ok(slopes.next().unwrap_or(Id::ZERO)))
    }

    fn at(&mut self, place: Occasion) -> Outcome<Id> {
        if let Some(passed) = self.passed.as_mut().filter(|places| !places.contains(&place)) {
            passed.push(place);
        }
        let Occasion { var, shape, parts: [u, v], .. } = place;
        let w = if matches!(shape, Shape::Multiple | Shape::Constant) {
            Id::ZERO
        } else {
            self.slope(u, var)?
        };
        let z = if matches!(
            shape,
            Shape::Product | Shape::Quotient | Shape::GeneralPower | Shape::Multiple
        ) {
            self.slope(v, var)?
        } else {
            Id::ZERO
        };
        let slips = || {
            self.made
                .iter()
                .filter(|committed| committed.place == place)
                .map(|committed| committed.slip)
        };
        let argument = match slips().find_map(|slip| slip.argument) {
            Some(Operand::InnerSlope) => w,
            Some(Operand::Variable) => var,
            None => u,
        };
        let [core, link] = place.stages();
        let right = self.algebra.instantiate(core, &[argument, v, w, z]);
        let last = if place.is_composite() { right } else { z };
        let core = slips()
            .find_map(|slip| slip.core)
            .map_or(right, |formula| self.algebra.instantiate(formula, &[argument, v, w, last]));
        let inner = if shape == Shape::Quotient { [v, z] } else { [u, w] };
        Ok(self.algebra.instantiate(
            slips().find_map(|slip| slip.link).unwrap_or(link),
            &[core, inner[0], inner[1]],
        ))
    }
}

pub(super) fn derived(algebra: &mut Algebra, line: Id, made: &[Committed]) -> Outcome<Id> {
    Deriver { algebra, made, passed: None }.line(line)
}

impl Committed {
    pub(super) fn goes_with(&self, other: &Committed) -> bool {
        let (ours, theirs) = (self.slip, other.slip);
        self.place != other.place
            || ((ours.core.is_none() || theirs.core.is_none())
                && (ours.link.is_none() || theirs.link.is_none())
                && (ours.argument.is_none() || theirs.argument.is_none()))
    }

    pub(super) fn finding(&self, algebra: &mut Algebra) -> Outcome<Misstep> {
        let Occasion { id, var, shape, parts: [u, v] } = self.place;
        let values = [
            u,
            v,
            Differentiator::lean(var).raw(algebra, u)?,
            Differentiator::lean(var).raw(algebra, v)?,
        ];
        let mut hint = Prose::default();
        for (index, piece) in self.slip.hint.split(['{', '}']).enumerate() {
            let formula =
                if piece == "'" { self.place.stages()[0] } else { piece.trim_matches(['=', ' ']) };
            hint = match piece {
                _ if index % 2 == 0 => hint.words(piece),
                "@" => hint.maths(id),
                "x" => hint.maths(var),
                _ => {
                    let plain = algebra.instantiate(formula, &values);
                    let simple =
                        defined(simplified(algebra, &Context::default(), plain))?.unwrap_or(plain);
                    hint.maths(if piece.ends_with('=') {
                        algebra.equation(plain, simple)
                    } else if piece.starts_with('=') {
                        simple
                    } else {
                        plain
                    })
                }
            };
        }
        let rule = match shape {
            Shape::Call(func) if self.slip.rule.is_empty() => {
                book::standard(func).name.into_owned()
            }
            _ => self.slip.rule.to_owned(),
        };
        Ok(Misstep { rule, part: id, hint })
    }
}

//! The conditions for a value, and the places where a formula may break.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{
    Features, Func, Id, Ids, Node, Outcome, Requirement, UNDECIDED, defined,
};
use crate::kernel::number::{Exponent, Number, Relation};

/// A canonical expression, and how it must compare with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub subject: Id,
    pub relation: Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Value,
    /// A value at the point and all around it along this variable, with no jump.
    Continuity(Id),
    /// A slope by this variable, from the rules alone.
    Slope(Id),
}

impl Condition {
    /// The written comparison, with the number on the right: `x > 1` for `x - 1 > 0`.
    pub fn statement(self, algebra: &mut Algebra) -> Outcome<Id> {
        let Condition { mut subject, mut relation } = self;
        if algebra.leads_with_minus(subject) {
            (subject, relation) = (algebra.negate(subject), relation.flipped());
        }
        let terms = algebra.terms(subject);
        let is_kept =
            |&term: &Id| !algebra.is_constant(term) && algebra.coefficient(term).is_positive();
        let (left, right): (Ids, Ids) = terms.iter().copied().partition(is_kept);
        let (mut left, right) = (algebra.sum(&left), algebra.sum(&right));
        let mut right = algebra.negate(right);
        if left == Id::ZERO {
            (left, right) = (subject, Id::ZERO);
        } else if !algebra.is_sum(left) && algebra.is_constant(right) {
            let scale = algebra.coefficient(left).recip();
            (left, right) = (algebra.scale(left, &scale)?, algebra.scale(right, &scale)?);
        }
        // A square goes first, as in `b^2 > 4*a*c`.
        if algebra.node(left) == Node::Product
            && matches!(algebra.node(right), Node::Pow(..))
            && !algebra.is_constant(right)
        {
            (left, right, relation) = (right, left, relation.flipped());
        }
        let [left, right] = [left, right].map(|side| algebra.written(side));
        Ok(algebra.relate(left, relation, right))
    }

    /// That a letter is a whole number.
    pub fn whole(algebra: &mut Algebra, letter: Id) -> Outcome<Condition> {
        Ok(Condition {
            subject: algebra.fill("u - floor(u)", &[letter])?,
            relation: Relation::Equal,
        })
    }

    /// The letter that this says is a whole number, as `n = floor(n)` does.
    pub fn whole_letter(self, algebra: &Algebra) -> Option<Id> {
        let [first, second] = <[Id; 2]>::try_from(algebra.args(self.subject))
            .ok()
            .filter(|_| self.relation == Relation::Equal)?;
        let is_its_floor = |&(letter, other): &(Id, Id)| matches!(algebra.factors(&other), &[floor] if algebra.node(floor) == Node::Call(Func::Floor, letter));
        [(first, second), (second, first)].into_iter().find(is_its_floor).map(|pair| pair.0)
    }

    /// The condition that a comparison states.
    pub fn of(algebra: &mut Algebra, comparison: Id) -> Outcome<Option<Condition>> {
        let Node::Compare(relation, left, right) = algebra.node(comparison) else {
            return Ok(None);
        };
        Ok(Some(Condition { subject: algebra.fill("u - v", &[left, right])?, relation }))
    }
}

/// The conditions of one node, apart from those of its parts. The node may be in either style.
pub fn own_conditions(algebra: &mut Algebra, id: Id, need: Need) -> Outcome<Vec<Condition>> {
    let varies = |algebra: &Algebra, part| match need {
        Need::Value => false,
        Need::Continuity(var) | Need::Slope(var) => algebra.contains(part, var),
    };
    let needs_slope = matches!(need, Need::Slope(_));
    let mut found = Vec::new();
    match algebra.node(id) {
        Node::Div(_, divisor) => found.push((algebra.tidy(divisor)?, Relation::NotEqual)),
        Node::Pow(base, exponent) if base != Id::E => {
            let (base, exponent) = (algebra.tidy(base)?, algebra.tidy(exponent)?);
            match algebra.number(exponent) {
                Some(power) => {
                    found
                        .extend(Exponent::Rational(power).needs().map(|relation| (base, relation)));
                    let is_steep = !power.is_integer() && *power < Number::ONE;
                    found.extend(
                        (is_steep && needs_slope && varies(algebra, base))
                            .then_some((base, Relation::NotEqual)),
                    );
                }
                None if base == Id::ZERO => {
                    found.extend(varies(algebra, exponent).then_some((exponent, Relation::Above)))
                }
                None if varies(algebra, exponent) || algebra.is_numeric(exponent) => {
                    let needed = Exponent::Other(algebra.constant_signs(exponent)?).needs();
                    found.extend(needed.map(|relation| (base, relation)));
                }
                None => {}
            }
        }
        Node::Call(func, _) => {
            let (row, arguments) = (func.row(), algebra.parts(id));
            for &Requirement(formula, relation) in row.requires {
                found.push((algebra.fill(formula, &arguments)?, relation));
            }
            if let Some(formula) =
                row.breaks_at.filter(|_| (needs_slope || row.jumps) && varies(algebra, id))
            {
                found.push((algebra.fill(formula, &arguments)?, Relation::NotEqual));
            }
        }
        Node::Cases if varies(algebra, id) => {
            for edge in edges(algebra, id)? {
                found.extend(varies(algebra, edge).then_some((edge, Relation::NotEqual)));
            }
        }
        _ => {}
    }
    let condition = |(subject, relation)| match relation {
        Relation::AtLeast if varies(algebra, subject) => {
            Condition { subject, relation: Relation::Above }
        }
        _ => Condition { subject, relation },
    };
    Ok(found.into_iter().map(condition).collect())
}

/// What is 0 where a `cases` may change its branch.
fn edges(algebra: &mut Algebra, cases: Id) -> Outcome<Ids> {
    let mut found = Ids::new();
    for condition in algebra.branches(cases).into_iter().filter_map(|branch| branch.condition) {
        for comparison in algebra.conjuncts(condition) {
            found.extend(
                defined(Condition::of(algebra, comparison))?
                    .flatten()
                    .map(|condition| condition.subject),
            );
        }
    }
    Ok(found)
}

/// The distinct nodes that have conditions, innermost first, perhaps without those inside `cases`.
fn demanding(algebra: &Algebra, root: Id, enters_cases: bool) -> Vec<Id> {
    let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    algebra.scan(root, &mut |id| {
        let node = algebra.node(id);
        let can_demand =
            matches!(node, Node::Div(..) | Node::Pow(..) | Node::Call(..) | Node::Cases);
        let goes_on = algebra.has(id, Features::DEMANDS) && (!can_demand || seen.insert(id));
        found.extend((goes_on && can_demand).then_some(id));
        goes_on && (enters_cases || node != Node::Cases)
    });
    found.sort_by_key(|&id| algebra.size(id));
    found
}

/// What must hold wherever an expression meets a need, innermost first. Without `cases`, whose
/// branches have conditions only where they are taken, that is also enough.
pub fn conditions(algebra: &mut Algebra, root: Id, need: Need) -> Outcome<Vec<Condition>> {
    let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    for id in demanding(algebra, root, false) {
        let needed = own_conditions(algebra, id, need)?.into_iter();
        found.extend(needed.filter(|condition| {
            algebra
                .number(condition.subject)
                .is_none_or(|value| !condition.relation.allows(value.sign()))
                && seen.insert(*condition)
        }));
    }
    Ok(found)
}

/// Canonical expressions, innermost first, between whose zeros an expression either has no value or
/// is given by one smooth formula.
pub fn breaks(algebra: &mut Algebra, root: Id, var: Id) -> Outcome<Ids> {
    let mut found = Ids::new();
    for id in demanding(algebra, root, true) {
        algebra.meter.spend(1 + found.len() as u64 / 16)?;
        if algebra.counts_with(id, var) {
            return Err(UNDECIDED);
        }
        let mut subjects: Ids = defined(own_conditions(algebra, id, Need::Slope(var)))?
            .into_iter()
            .flatten()
            .map(|condition| condition.subject)
            .collect();
        // `x^(4/3)` has a slope at 0, but not every higher derivative.
        if let Node::Pow(base, exponent) = algebra.node(id)
            && algebra.rational(exponent).is_none_or(|power| !power.is_integer())
        {
            subjects.extend(defined(algebra.tidy(base))?);
            // Where the base is 0 on a whole stretch, the exponent's sign decides.
            if base == Id::ZERO || algebra.has(base, Features::CHOICES) {
                subjects.extend(defined(algebra.tidy(exponent))?);
            }
        }
        for subject in subjects {
            if algebra.contains(subject, var) && !found.contains(&subject) {
                found.push(subject);
            }
        }
    }
    Ok(found)
}

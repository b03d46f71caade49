//! The places along a variable at which anything can change, as formulas in order. Each question
//! about their order may split the cell.

use std::cmp::Ordering;

use super::roots::{Rearranger, Root};
use crate::algebra::context::{Condition, Context, Need, breaks, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{order_in, sign_in, simplest};
use crate::kernel::expr::{Features, Id, Ids, NO_VALUE, Node, Outcome, UNDECIDED, defined};
use crate::kernel::number::Truth;

/// What a problem along one variable looks at. Its expressions are written.
pub struct Survey<'a> {
    pub var: Id,
    /// Their zeros and breaks matter.
    pub signed: &'a [Id],
    /// Only its breaks do, and it has to have a value somewhere.
    pub source: Id,
    /// What the variable has to meet.
    pub range: &'a [Condition],
}

#[derive(Clone, Default)]
pub struct Marks {
    /// Canonical, from left to right, with the ends of the range among them.
    pub places: Ids,
    /// The canonical ends of the range.
    pub ends: [Option<Id>; 2],
    /// The distances at which some repeat. Only a few turns of those are listed.
    pub periods: Ids,
}

impl Root {
    /// Whether it is a root throughout a context.
    pub(super) fn holds(&self, algebra: &mut Algebra, context: &Context) -> Outcome<bool> {
        let needed = defined(conditions(algebra, self.value, Need::Value))?.unwrap_or_default();
        for Condition { subject, relation } in self.conditions.iter().chain(&needed).copied() {
            if context.tells(algebra, Condition { subject, relation })? == Truth::Yes {
                continue;
            }
            let subject = simplest(algebra, context, subject)?;
            if !defined(sign_in(algebra, context, subject))?
                .is_some_and(|sign| relation.allows(sign))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The roots of a canonical expression throughout a context.
pub(super) fn roots_in(
    algebra: &mut Algebra,
    context: &Context,
    gap: Id,
    var: Id,
) -> Outcome<Vec<Root>> {
    let Rearranger { roots, generic, .. } = Rearranger::of(algebra, context, gap, var)?;
    for divisor in generic {
        sign_in(algebra, context, divisor)?;
    }
    let mut found = Vec::new();
    for root in roots {
        if root.holds(algebra, context)? {
            found.push(Root { value: simplest(algebra, context, root.value)?, ..root });
        }
    }
    Ok(found)
}

impl Marks {
    /// Adds a place, unless it is there or is outside the range. Says on which side it is outside.
    fn insert(&mut self, algebra: &mut Algebra, context: &Context, value: Id) -> Outcome<Ordering> {
        for (end, beyond) in self.ends.into_iter().zip([Ordering::Less, Ordering::Greater]) {
            if let Some(end) = end
                && order_in(algebra, context, value, end)? == beyond
            {
                return Ok(beyond);
            }
        }
        let mut place = 0;
        while let Some(&known) = self.places.get(place) {
            match order_in(algebra, context, known, value)? {
                Ordering::Less => place += 1,
                Ordering::Equal => return Ok(Ordering::Equal),
                Ordering::Greater => break,
            }
        }
        self.places.insert(place, value);
        Ok(Ordering::Equal)
    }

    fn insert_turns(
        &mut self,
        algebra: &mut Algebra,
        context: &Context,
        start: Id,
        period: Id,
    ) -> Outcome<()> {
        const MOST_TURNS: i64 = 6;
        let (is_bounded, sign) = (!self.ends.contains(&None), sign_in(algebra, context, period)?);
        let period = algebra.scale(period, &sign.unit().into())?;
        self.periods.extend((!is_bounded).then_some(period));
        for (step, beyond) in [(1, Ordering::Greater), (-1, Ordering::Less)] {
            let mut is_out = !is_bounded;
            for count in 0..if is_bounded { MOST_TURNS } else { 3 } {
                let count = algebra.integer(step * count);
                let value = algebra.fill("u + v*w", &[start, period, count])?;
                if self.insert(algebra, context, value)? == beyond {
                    is_out = true;
                    break;
                }
            }
            if !is_out {
                return Err(UNDECIDED);
            }
        }
        Ok(())
    }
}

impl Survey<'_> {
    /// The ends that the linear conditions of the range give. It has no value if they cross.
    fn ends(&self, algebra: &mut Algebra, context: &Context) -> Outcome<[Option<Id>; 2]> {
        let mut ends = [None, None];
        for &Condition { subject, relation } in self.range {
            let subject = algebra.tidy(subject)?;
            if !algebra.contains(subject, self.var)
                && !relation.allows(sign_in(algebra, context, subject)?)
            {
                return Err(NO_VALUE);
            }
            let Some(pair) = algebra.linear(subject, self.var)? else { continue };
            let slope = sign_in(algebra, context, pair[1])?;
            let edge = algebra.fill("-u/v", &pair)?;
            let (end, inwards) = match (relation.allows(slope), relation.allows(slope.opposite())) {
                (true, false) => (&mut ends[0], Ordering::Greater),
                (false, true) => (&mut ends[1], Ordering::Less),
                _ => continue,
            };
            if end.map_or(Ok(inwards), |known| order_in(algebra, context, edge, known))? == inwards
            {
                *end = Some(simplest(algebra, context, edge)?);
            }
        }
        match ends {
            [Some(from), Some(to)] if order_in(algebra, context, from, to)?.is_ge() => {
                Err(NO_VALUE)
            }
            _ => Ok(ends),
        }
    }

    pub fn marks(&self, algebra: &mut Algebra, context: &Context) -> Outcome<Marks> {
        for Condition { subject, relation } in conditions(algebra, self.source, Need::Value)? {
            if !algebra.contains(subject, self.var)
                && !relation.allows(sign_in(algebra, context, subject)?)
            {
                return Err(NO_VALUE);
            }
        }
        let ends = self.ends(algebra, context)?;
        let mut marks =
            Marks { ends, places: ends.into_iter().flatten().collect(), ..Marks::default() };
        let mut subjects: Ids = self
            .range
            .iter()
            .map(|condition| condition.subject)
            .chain(self.signed.iter().copied())
            .collect();
        for &id in self.signed.iter().chain([&self.source]) {
            subjects.extend(breaks(algebra, id, self.var)?);
            // Whether a power rises or falls, and how steeply it starts, turns on its exponent.
            for power in algebra.find_all(id, Features::SYMBOLIC_POWER, |part| matches!(algebra.node(part), Node::Pow(base, exponent) if algebra.contains(base, self.var) && !algebra.contains(exponent, self.var))) {
                let exponent = algebra.tidy(algebra.args(power)[1])?;
                sign_in(algebra, context, exponent)?;
            }
        }
        let mut seen = Ids::new();
        for subject in subjects {
            let canonical = algebra.tidy(subject)?;
            if canonical == Id::ZERO || seen.contains(&canonical) {
                continue;
            }
            seen.push(canonical);
            for Root { value, period, .. } in roots_in(algebra, context, canonical, self.var)? {
                match period {
                    Some(period) => marks.insert_turns(algebra, context, value, period)?,
                    None => drop(marks.insert(algebra, context, value)?),
                }
            }
        }
        Ok(marks)
    }
}

//! The greatest and least values of a family: the tops of its rises, compared as formulas.

use std::cmp::Ordering;

use super::along::Family;
use super::lift::Member;
use crate::algebra::context::{Condition, Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Features, Id, Ids, NO_VALUE, Outcome, Side, UNDECIDED};
use crate::kernel::number::{Relation, Sign, Truth};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::questions::desk::Desk;
use crate::questions::finding::Finding;
use crate::real::curve::{Candidate, Extrema, Extreme, Sites, best, compared, extreme};
use crate::real::search::Search;
use crate::real::solve::{Height, Part, Point, Set, Stretch, infinity, period_of};
use crate::real::spot::Spot;

/// A mark or a gap.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Mark(usize),
    /// The one before a mark, on which the function is level.
    Gap(usize),
}

struct Terrain<'a> {
    member: &'a Member,
    /// The sign of the slope in each gap that is in the domain.
    slopes: Vec<Option<Sign>>,
    /// Whether each mark is in the domain, and whether the function is continuous there by the rules.
    marks: Vec<(bool, bool)>,
}

impl Terrain<'_> {
    fn of<'a>(algebra: &mut Algebra, member: &'a Member, slope: Id) -> Outcome<Terrain<'a>> {
        let (mut slopes, mut marks, sampled) =
            (Vec::new(), Vec::new(), member.sampled(algebra, member.source));
        for place in 0..=member.numbers.len() {
            let inside = member.gap(place).map(|gap| gap.sample(algebra)).transpose()?;
            slopes
                .push(inside.map(|at| member.sign_at(algebra, slope, &at)).transpose()?.flatten());
        }
        for number in &member.numbers {
            let is_in = member.sign_at(algebra, Id::ONE, number)?.is_some();
            let need = if algebra.has(sampled, Features::CHOICES) {
                Need::Continuity(member.var)
            } else {
                Need::Value
            };
            let is_plain = Spot::new(algebra, &Context::default(), &[(member.var, number.value)])
                .meets_need(sampled, need)?
                == Truth::Yes;
            marks.push((is_in, is_in && is_plain));
        }
        Ok(Terrain { member, slopes, marks })
    }

    /// Where the function stops going up, or else down, and its height there.
    fn candidates(&self, algebra: &mut Algebra, upwards: Sign) -> Outcome<Vec<Candidate<Site>>> {
        let (member, mut found) = (self.member, Vec::new());
        let at = |algebra: &mut Algebra, sign: &str, place: Id| {
            Prose::default().maths(member.var).words(sign).maths(algebra.written(place))
        };
        for (place, &(is_in, is_plain)) in self.marks.iter().enumerate() {
            let is_beaten = is_plain
                && (self.slopes[place] == Some(upwards.opposite())
                    || self.slopes[place + 1] == Some(upwards));
            if is_in && !is_beaten {
                let mark = member.marks.places[place];
                found.push(Candidate {
                    height: Height::Finite(member.height(algebra, mark)?),
                    site: Some(Site::Mark(place)),
                    words: at(algebra, " = ", mark),
                });
            }
        }
        for (gap, slope) in self.slopes.iter().enumerate() {
            let Some(slope) = *slope else { continue };
            let (mark, side) = if slope == upwards {
                (Some(gap).filter(|&next| next < self.marks.len()), Side::Left)
            } else {
                (gap.checked_sub(1), Side::Right)
            };
            if slope != Sign::Zero && mark.is_some_and(|mark| self.marks[mark].1) {
                continue;
            }
            let place = mark.map(|mark| member.marks.places[mark]);
            let words = match place {
                _ if slope == Sign::Zero => "where it is level".into(),
                Some(place) => at(algebra, " → ", place).words(if side == Side::Left {
                    " from the left"
                } else {
                    " from the right"
                }),
                None => Prose::new("{} → ", &[member.var]).and(infinity(if side == Side::Left {
                    Sign::Positive
                } else {
                    Sign::Negative
                })),
            };
            let height = Some(member.tendency(algebra, member.source, place, side)?)
                .filter(|&height| height != Height::Missing)
                .ok_or(UNDECIDED)?;
            found.push(Candidate {
                height,
                site: (slope == Sign::Zero).then_some(Site::Gap(gap)),
                words,
            });
        }
        Ok(found)
    }

    fn sites(&self, algebra: &mut Algebra, best: &[&Site]) -> Outcome<Sites> {
        let (mut set, mut examples) = (Set::default(), Vec::new());
        let point = |algebra: &mut Algebra, place: usize| {
            self.member.marks.places.get(place).map(|&mark| Point::new(algebra, mark)).transpose()
        };
        for place in 0..=self.marks.len() {
            let closed =
                [place.wrapping_sub(1), place].map(|mark| best.contains(&&Site::Mark(mark)));
            if best.contains(&&Site::Gap(place)) {
                let (from, to) = (point(algebra, place.wrapping_sub(1))?, point(algebra, place)?);
                set.parts.push(Part::Stretch(Stretch { from, to, closed, period: None }.into()));
            } else if closed[1] && !best.contains(&&Site::Gap(place + 1)) {
                set.parts.extend(point(algebra, place)?.map(Part::Point));
            }
            examples.extend(point(algebra, place)?.filter(|_| closed[1]));
        }
        Ok(Sites::OnLine { set, examples })
    }

    fn bound(
        &self,
        algebra: &mut Algebra,
        all: &[Candidate<Site>],
        wanted: Ordering,
    ) -> Outcome<Search<Extreme>> {
        let context = &self.member.context;
        let finite: Ids = all
            .iter()
            .filter_map(
                |own| if let Height::Finite(value) = own.height { Some(value) } else { None },
            )
            .collect();
        // Each comparison may split the cell, unless there is no bound anyway.
        if !all.iter().any(|own| own.height == Height::Infinite(wanted.into())) {
            let mut leader = finite.first().copied().unwrap_or(Id::ZERO);
            for value in finite {
                leader = if order_in(algebra, context, value, leader)? == wanted {
                    value
                } else {
                    leader
                };
            }
        }
        let best = best(algebra, context, all, wanted)?;
        let found = extreme(algebra, &best.found, |algebra, sites| self.sites(algebra, &sites))?;
        Ok(best.map(|_| found))
    }
}

impl Family {
    /// `placed` may restate each case's answer, given its member.
    pub(super) fn extrema_with(
        mut self,
        desk: &mut Desk,
        source: Id,
        placed: impl Fn(&mut Desk, &Member, &mut Extrema) -> Outcome<()>,
    ) -> Done<Finding> {
        self.keep_bases_positive(desk, source)?;
        let var = self.var;
        self.explain_slope(desk, source)?;
        let found = self.answer(
            desk,
            source,
            |desk, source| Family::derivatives(desk, source, var, 1),
            |desk, member, rows| {
                if !member.marks.periods.is_empty() {
                    return Err(UNDECIDED.into());
                }
                let (terrain, algebra) =
                    (Terrain::of(desk.algebra, member, rows[0].1)?, &mut *desk.algebra);
                let (tops, bottoms) = (
                    terrain.candidates(algebra, Sign::Positive)?,
                    terrain.candidates(algebra, Sign::Negative)?,
                );
                if tops.is_empty() {
                    return Err(NO_VALUE.into());
                }
                let (max, min) = (
                    terrain.bound(algebra, &tops, Ordering::Greater)?,
                    terrain.bound(algebra, &bottoms, Ordering::Less)?,
                );
                let mut extrema = Extrema {
                    max,
                    min,
                    compared: [compared(algebra, &tops)?, compared(algebra, &bottoms)?].concat(),
                };
                placed(desk, member, &mut extrema)?;
                Ok(Finding::Extrema(var, extrema.into()))
            },
        )?;
        found.map_or_else(|| self.reduced(desk, source), Ok)
    }

    pub fn extrema(mut self, desk: &mut Desk, source: Id) -> Done<Finding> {
        let period = period_of(desk.algebra, &[source], self.var)?;
        let Some(period) = period.filter(|_| self.range.is_empty()) else {
            return self.extrema_with(desk, source, |_, _, _| Ok(()));
        };
        // One period shows every value.
        let past_the_end = desk.algebra.subtract(self.var, period)?;
        self.range = vec![
            Condition { subject: self.var, relation: Relation::AtLeast },
            Condition { subject: past_the_end, relation: Relation::AtMost },
        ];
        self.extrema_with(desk, source, |desk, _, extrema| {
            let written = desk.algebra.written(period);
            for bound in [&mut extrema.max.found, &mut extrema.min.found] {
                let Extreme::Attained { at: Sites::OnLine { set, .. }, .. } = bound else {
                    continue;
                };
                set.parts.retain(|part| !matches!(part, Part::Point(end) if end.value == period));
                for part in &mut set.parts {
                    match part {
                        Part::Point(point) => point.period = Some(written),
                        Part::Stretch(stretch) => stretch.period = Some(written),
                    }
                }
            }
            Ok(())
        })
    }
}

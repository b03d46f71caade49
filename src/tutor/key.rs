//! The right answer, as the statements that a student's are held against.

use super::sets::{all_of, always, any_of};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids};
use crate::kernel::number::Relation;
use crate::language::syntax::answers::Label;
use crate::questions::{Finding, Study};
use crate::real::curve::{Breaks, Critical, Extreme, Sites, Turn};
use crate::real::solve::{Coordinates, Point, Set, Stretch};

/// `var` is `start`, or that and any whole number of periods.
pub fn every_turn(algebra: &mut Algebra, [var, start, period]: [Id; 3]) -> Id {
    algebra.instantiate("sin(pi*(u - v)/w) = 0", &[var, start, period])
}

/// `var` is strictly between two ends, or that and any whole number of periods.
pub fn every_stretch(algebra: &mut Algebra, [var, from, to, period]: [Id; 4]) -> Id {
    algebra.instantiate("sin(pi*(u - v)/z)*sin(pi*(w - u)/z) > 0", &[var, from, to, period])
}

/// Writes findings as statements, and gathers the numbers in them.
pub struct Key<'a> {
    pub algebra: &'a mut Algebra,
    /// Canonical.
    pub numbers: Ids,
}

fn turn_of(label: Label) -> &'static [Turn] {
    match label {
        Label::Max => &[Turn::Max],
        Label::Min => &[Turn::Min],
        Label::Saddle | Label::Neither | Label::Inflection => &[Turn::Saddle, Turn::Neither],
        _ => &[],
    }
}

fn is_labelled(label: Option<Label>, turn: Turn) -> bool {
    label.is_none_or(|label| turn_of(label).contains(&turn))
}

impl Key<'_> {
    fn value(&mut self, point: &Point) -> Id {
        self.numbers.push(point.value);
        self.algebra.written(point.value)
    }

    pub fn point(&mut self, var: Id, point: &Point) -> Id {
        let value = self.value(point);
        match point.period {
            Some(period) => every_turn(self.algebra, [var, value, period]),
            None => self.algebra.equation(var, value),
        }
    }

    fn stretch(&mut self, var: Id, stretch: &Stretch) -> Id {
        let ends =
            [&stretch.from, &stretch.to].map(|end| end.as_ref().map(|point| self.value(point)));
        if let ([Some(from), Some(to)], Some(period)) = (ends, stretch.period) {
            let mut ways = Ids::from_slice(&[every_stretch(self.algebra, [var, from, to, period])]);
            for (end, is_closed) in [from, to].into_iter().zip(stretch.closed) {
                ways.extend(is_closed.then(|| every_turn(self.algebra, [var, end, period])));
            }
            return self.algebra.either(&ways);
        }
        let relations = [[Relation::Above, Relation::AtLeast], [Relation::Below, Relation::AtMost]];
        let bound = |place: usize| {
            Some(self.algebra.relate(
                var,
                relations[place][usize::from(stretch.closed[place])],
                ends[place]?,
            ))
        };
        let bounds: Ids = (0..2).filter_map(bound).collect();
        all_of(self.algebra, &bounds)
    }

    fn stretches<'s>(&mut self, var: Id, all: impl IntoIterator<Item = &'s Stretch>) -> Ids {
        all.into_iter().map(|stretch| self.stretch(var, stretch)).collect()
    }

    fn set(&mut self, var: Id, set: &Set) -> Ids {
        let points: Ids = set.points().map(|point| self.point(var, point)).collect();
        points.into_iter().chain(self.stretches(var, set.stretches())).collect()
    }

    fn coordinates(&mut self, at: &Coordinates) -> Id {
        let each: Ids = at.iter().map(|(var, point)| self.point(*var, point)).collect();
        all_of(self.algebra, &each)
    }

    fn critical(&mut self, var: Id, all: &[Critical], label: Option<Label>) -> Ids {
        self.numbers.extend(all.iter().map(|own| own.y.value));
        all.iter()
            .filter(|own| is_labelled(label, own.turn))
            .map(|own| self.point(var, &own.at))
            .collect()
    }

    fn study(&mut self, var: Id, study: &Study, label: Label) -> Ids {
        match label {
            Label::Domain => self.set(var, &study.domain),
            Label::Zeros => self.set(var, &study.zeros),
            Label::Increasing => self.stretches(var, &study.increasing),
            Label::Decreasing => self.stretches(var, &study.decreasing),
            Label::ConcaveUp => self.stretches(var, &study.concave_up),
            Label::ConcaveDown => self.stretches(var, &study.concave_down),
            Label::Inflection => {
                self.numbers.extend(study.inflections.iter().map(|own| own[1].value));
                study.inflections.iter().map(|own| self.point(var, &own[0])).collect()
            }
            Label::Asymptote => study.vertical.iter().map(|own| self.point(var, own)).collect(),
            _ => self.critical(var, &study.critical, Some(label)),
        }
    }

    fn bounds(finding: &Finding, label: Option<Label>) -> Vec<(&Point, &Sites)> {
        let Finding::Extrema(_, extrema) = finding else { return Vec::new() };
        let both = [(Label::Max, &extrema.max.found), (Label::Min, &extrema.min.found)];
        let wanted = both.into_iter().filter(|own| label.is_none_or(|label| label == own.0));
        wanted
            .filter_map(
                |own| if let Extreme::Attained { y, at } = own.1 { Some((y, at)) } else { None },
            )
            .collect()
    }

    fn by_cases(
        &mut self,
        finding: &Finding,
        each: &mut impl FnMut(&mut Self, &Finding) -> Ids,
    ) -> Id {
        let Finding::Cases(cases) = finding else {
            let ways = each(self, finding);
            return any_of(self.algebra, &ways);
        };
        let with_conditions = |case: &crate::questions::Case| {
            let own = self.by_cases(&case.finding, each);
            self.algebra.all(&[&case.conditions[..], &[own]].concat())
        };
        let ways: Ids = cases.iter().map(with_conditions).collect();
        any_of(self.algebra, &ways)
    }

    /// The statement that holds at just the places that have a label, or at all that were found.
    pub fn places(&mut self, finding: &Finding, label: Option<Label>) -> Id {
        self.by_cases(finding, &mut |key, finding| match finding {
            Finding::Solutions(line) | Finding::Domain(line) => {
                key.set(line.var, &line.search.found)
            }
            Finding::Conditional(line) => {
                let each = line.search.found.solutions.iter().map(|own| {
                    let place = key.point(line.var, &own.point);
                    key.algebra.all(&[&[place], &own.conditions[..]].concat())
                });
                each.collect()
            }
            Finding::System(search) => {
                let points = search.found.isolated.iter().map(|at| key.coordinates(at));
                points.chain(search.found.curves.iter().copied()).collect()
            }
            Finding::Region(all) if all.is_empty() => Ids::from_slice(&[always(key.algebra)]),
            Finding::Region(all) => Ids::from_slice(&[key.algebra.all(all)]),
            Finding::Breaks(line) => {
                let kind = label.and_then(super::breaks::flaw_of);
                let own =
                    line.search.found.flawed().filter(|own| kind.is_none_or(|kind| kind == own.1));
                own.map(|(junction, _)| key.point(line.var, &junction.at)).collect()
            }
            Finding::Reduced(equation) => Ids::from_slice(&[*equation]),
            Finding::Critical(line) => {
                let level = line.search.found.level.iter().filter(|_| label.is_none());
                [
                    key.critical(line.var, &line.search.found.points, label),
                    key.stretches(line.var, level),
                ]
                .concat()
                .into()
            }
            Finding::Stationary(search) => {
                key.numbers.extend(search.found.isolated.iter().map(|own| own.y.value));
                let points =
                    search.found.isolated.iter().filter(|own| is_labelled(label, own.turn));
                let curves = search.found.curves.iter().copied().filter(|_| label.is_none());
                points.map(|own| key.coordinates(&own.at)).chain(curves).collect()
            }
            Finding::Extrema(var, _) => {
                let each =
                    Key::bounds(finding, label).into_iter().flat_map(|(_, sites)| match sites {
                        Sites::OnLine { set, .. } => key.set(*var, set),
                        Sites::InSpace { points, .. } => {
                            points.iter().map(|at| key.coordinates(at)).collect()
                        }
                    });
                each.collect()
            }
            Finding::Study(line) => match label {
                Some(label) => key.study(line.var, &line.search.found, label),
                None => key.critical(line.var, &line.search.found.critical, None),
            },
            _ => Ids::new(),
        })
    }

    /// The statement that holds where a function has no break.
    pub fn holding(&mut self, var: Id, found: &Breaks) -> Id {
        let ways = match &found.holds {
            Some(set) => self.set(var, set),
            None => found
                .junctions
                .iter()
                .filter(|own| own.flaw.is_none())
                .map(|own| self.point(var, &own.at))
                .collect(),
        };
        any_of(self.algebra, &ways)
    }

    /// The statement that `height` is the greatest value, or the least, or either.
    pub fn heights(&mut self, finding: &Finding, label: Option<Label>, height: Id) -> Id {
        self.by_cases(finding, &mut |key, finding| {
            Key::bounds(finding, label).into_iter().map(|(y, _)| key.point(height, y)).collect()
        })
    }
}

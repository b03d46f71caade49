//! What an answer says, apart from how it is put, so that cases which agree can be told.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::questions::finding::Finding;
use crate::real::curve::{Critical, Extreme, Sites};
use crate::real::parameters::Signature;
use crate::real::solve::{Coordinates, Stretch, differences};

fn of_stretch(algebra: &mut Algebra, tag: &'static str, stretch: &Stretch) -> (&'static str, Ids) {
    let ends = [&stretch.from, &stretch.to]
        .map(|end| end.as_ref().map_or(Id::INFINITY, |point| point.value));
    let closed = stretch.closed.map(|is_closed| algebra.integer(is_closed.into()));
    (tag, ends.into_iter().chain(closed).chain(stretch.period).collect())
}

fn of_stretches(algebra: &mut Algebra, tag: &'static str, all: &[Stretch]) -> Signature {
    all.iter().map(|stretch| of_stretch(algebra, tag, stretch)).collect()
}

fn of_critical(all: &[Critical]) -> Signature {
    all.iter()
        .map(|Critical { at, y, turn, .. }| {
            (turn.name(), [at.value, y.value].into_iter().chain(at.period).collect())
        })
        .collect()
}

fn of_curves(algebra: &mut Algebra, statements: &[Id]) -> Signature {
    statements.iter().map(|&statement| ("curve", differences(algebra, statement))).collect()
}

fn values(at: &Coordinates) -> impl Iterator<Item = Id> {
    at.iter().map(|(_, point)| point.value)
}

pub(super) fn signature(algebra: &mut Algebra, finding: &Finding) -> Outcome<Signature> {
    let mut all = match finding {
        Finding::Solutions(line) | Finding::Domain(line) => {
            of_stretches(algebra, "set", &line.search.found.as_stretches())
        }
        Finding::Critical(line) => [
            of_critical(&line.search.found.points),
            of_stretches(algebra, "level", &line.search.found.level),
        ]
        .concat(),
        Finding::System(search) => {
            let points = search.found.isolated.iter().map(|at| ("solution", values(at).collect()));
            points.chain(of_curves(algebra, &search.found.curves)).collect()
        }
        Finding::Stationary(search) => search
            .found
            .isolated
            .iter()
            .map(|point| (point.turn.name(), values(&point.at).collect()))
            .chain(of_curves(algebra, &search.found.curves))
            .collect(),
        Finding::Extrema(_, extrema) => {
            let mut all = Vec::new();
            for ([value, place, near], found) in [
                (["max", "max at", "sup"], &extrema.max.found),
                (["min", "min at", "inf"], &extrema.min.found),
            ] {
                match found {
                    Extreme::Attained { y, at } => {
                        all.push((value, Ids::from_slice(&[y.value])));
                        all.extend(match at {
                            Sites::OnLine { set, .. } => {
                                of_stretches(algebra, place, &set.as_stretches())
                            }
                            Sites::InSpace { points, .. } => {
                                points.iter().map(|at| (place, values(at).collect())).collect()
                            }
                        });
                    }
                    Extreme::Approached { y, .. } => all.push((near, Ids::from_slice(&[y.value]))),
                    Extreme::Unbounded { .. } | Extreme::Unattained => {}
                }
            }
            all
        }
        Finding::Study(line) => {
            let study = &line.search.found;
            let stretches = [
                ("domain", &study.domain.as_stretches()),
                ("zeros", &study.zeros.as_stretches()),
                ("up", &study.increasing),
                ("down", &study.decreasing),
                ("convex", &study.concave_up),
                ("concave", &study.concave_down),
            ];
            let mut all: Signature = stretches
                .into_iter()
                .flat_map(|(tag, own)| of_stretches(algebra, tag, own))
                .collect();
            all.extend(of_critical(&study.critical));
            all.extend(
                study
                    .inflections
                    .iter()
                    .map(|[at, _]| ("inflection", Ids::from_slice(&[at.value]))),
            );
            all.extend(study.vertical.iter().map(|at| ("pole", Ids::from_slice(&[at.value]))));
            all.push((
                "asymptotes",
                study.asymptotes.iter().map(|line| line.unwrap_or(Id::INFINITY)).collect(),
            ));
            all
        }
        _ => Vec::new(),
    };
    for id in all.iter_mut().flat_map(|remark| &mut remark.1) {
        *id = algebra.tidy(*id)?;
    }
    Ok(all)
}

//! An answer as one line that `:check` accepts.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::Id;
use crate::language::notation::Prose;
use crate::questions::{Finding, Parts, Study};
use crate::real::curve::{Breaks, Extreme, Turn};
use crate::real::solve::{Part, Set, tuple};

fn maths(id: Id) -> Prose {
    Prose::default().maths(id)
}

fn set(algebra: &mut Algebra, set: &Set, var: Id) -> Prose {
    let otherwise = if set.parts.is_empty() { "no solution" } else { "all real numbers" };
    set.statement(algebra, var).map_or(otherwise.into(), maths)
}

fn at(turn: Turn, place: Prose) -> Prose {
    Prose::from(if turn == Turn::Undecided {
        String::new()
    } else {
        format!("{} at ", turn.name())
    })
    .and(place)
}

fn listed(all: Vec<Prose>) -> Prose {
    if all.is_empty() { "none".into() } else { Prose::joined(all, ", ") }
}

/// Where a curve rises and falls and bends each way, and where that changes.
fn studied(algebra: &mut Algebra, study: &Study, var: Id) -> Option<Prose> {
    let mut parts = Vec::new();
    let trends = [
        ("increasing", &study.increasing),
        ("decreasing", &study.decreasing),
        ("concave up", &study.concave_up),
        ("concave down", &study.concave_down),
    ];
    for (name, stretches) in trends.into_iter().filter(|trend| !trend.1.is_empty()) {
        let all = Set {
            parts: stretches.iter().map(|own| Part::Stretch(own.clone().into())).collect(),
            fills_period: false,
        };
        parts.push(Prose::from(format!("{name} on ")).and(set(algebra, &all, var)));
    }
    let turns = study.critical.iter().filter(|own| matches!(own.turn, Turn::Max | Turn::Min));
    let bends = study.inflections.iter().map(|own| ("inflection", &own[0]));
    for (name, point) in turns.map(|own| (own.turn.name(), &own.at)).chain(bends) {
        let place = point.formula(algebra, var, point.period)?;
        parts.push(Prose::from(format!("{name} at ")).and(maths(algebra.equation(var, place))));
    }
    (!parts.is_empty()).then(|| listed(parts))
}

/// Each break by its kind, or else where there is none.
fn broken(algebra: &mut Algebra, found: &Breaks, var: Id) -> Option<Prose> {
    let mut each = Vec::new();
    for (junction, flaw) in found.flawed() {
        let place = junction.at.formula(algebra, var, junction.at.period)?;
        each.push(Prose::new(&format!("{} at {{}}", flaw.name()), &[algebra.equation(var, place)]));
    }
    Some(match &found.holds {
        _ if !each.is_empty() => listed(each),
        Some(holds) => set(algebra, holds, var),
        None => "yes".into(),
    })
}

/// The parts that are needed, by name if there are several.
fn in_parts(algebra: &mut Algebra, parts: &Parts) -> Option<Prose> {
    let (mut each, is_alone) = (Vec::new(), parts.needed().count() == 1);
    for part in parts.needed() {
        let own = part
            .words
            .clone()
            .filter(|_| part.solved.finding.expression().is_some())
            .or_else(|| one_line(algebra, &part.solved.finding))?;
        let name = part
            .heading
            .label
            .filter(|_| !is_alone)
            .map_or(String::new(), |label| format!("{}: ", label.name()));
        each.push(Prose::from(name).and(own));
    }
    let mut line = Prose::joined(each, "; ");
    if let Some([letter, meant]) = parts.alias {
        line.substitute(algebra, (meant, letter));
    }
    Some(line)
}

/// Nothing, for an answer that is not complete or that no one line gives.
pub fn one_line(algebra: &mut Algebra, finding: &Finding) -> Option<Prose> {
    let row = |ids: &[Id]| tuple(ids.iter().copied().map(maths));
    Some(match finding {
        Finding::Parts(parts) => return in_parts(algebra, parts),
        Finding::Flat(flat) if flat.is_upright => {
            maths(algebra.equation(flat.height, flat.formula))
        }
        _ if let Some(id) = finding.expression() => maths(id),
        Finding::Ray(ray) => row(&ray.coordinates),
        Finding::Verdict(holds, _) => if *holds { "yes" } else { "no" }.into(),
        _ if finding.is_complete() == Some(false) => return None,
        Finding::Gradient(gradient) => row(&gradient.partials),
        Finding::Matrix(matrix) if let [only] = &matrix.rows[..] => row(only),
        Finding::Matrix(matrix) => tuple(matrix.rows.iter().map(|entries| row(entries))),
        Finding::Limit(_) => "does not exist".into(),
        Finding::Solutions(line) | Finding::Domain(line) => {
            set(algebra, &line.search.found, line.var)
        }
        Finding::Conditional(line) => {
            let each = line.search.found.solutions.iter().map(|own| {
                let value = own.point.formula(algebra, line.var, own.point.period)?;
                let equation = maths(algebra.equation(line.var, value));
                Some(match own.conditions[..] {
                    [] => equation,
                    _ => equation.words(" if (").maths(algebra.all(&own.conditions)).words(")"),
                })
            });
            listed(each.collect::<Option<_>>()?)
        }
        Finding::Region(all) if all.is_empty() => "everywhere".into(),
        Finding::Region(all) => maths(algebra.all(all)),
        Finding::System(search) => {
            search.found.statement(algebra).map_or("no solution".into(), maths)
        }
        Finding::Critical(line) => {
            let each = line.search.found.points.iter().map(|critical| {
                let place = critical.at.formula(algebra, line.var, critical.at.period)?;
                Some(at(critical.turn, maths(algebra.equation(line.var, place))))
            });
            listed(each.collect::<Option<_>>()?)
        }
        Finding::Stationary(search) => listed(
            search
                .found
                .isolated
                .iter()
                .map(|point| at(point.turn, tuple(point.at.iter().map(|(_, value)| value.alone()))))
                .collect(),
        ),
        Finding::Extrema(_, extrema) => {
            let bound = |(name, found): (&str, &Extreme)| match found {
                Extreme::Attained { y, .. } => Prose::from(format!("{name} ")).and(y.alone()),
                _ => format!("no {name}").into(),
            };
            listed([("max", &extrema.max.found), ("min", &extrema.min.found)].map(bound).into())
        }
        Finding::Breaks(line) => broken(algebra, &line.search.found, line.var)?,
        Finding::Study(line) => studied(algebra, &line.search.found, line.var)?,
        Finding::Iterates(_, iterates, _) => iterates.last()?.decimal()?.to_string().into(),
        _ => return None,
    })
}

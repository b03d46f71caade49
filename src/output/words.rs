//! Findings as sentences, lists and tables, which each output then writes in its own notation.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Parity};
use crate::language::notation::{Entry, Prose, Table};
use crate::questions::Case;
use crate::questions::{Columns, Finding, OnLine, Scatter, Stationary, Study, Turns};
use crate::real::curve::{Critical, Extreme, Sites, Turn};
use crate::real::parameters::{Conditional, Parametric};
use crate::real::search::Search;
use crate::real::solve::{Describer, Part, Point, Set, Told, position, tuple};

fn sentences(lines: impl IntoIterator<Item = Option<Prose>>) -> Vec<Entry> {
    lines.into_iter().flatten().map(Entry::Sentence).collect()
}

fn set(algebra: &mut Algebra, line: &OnLine<Set>, nothing: &str, is_one_line: bool) -> Vec<Entry> {
    let (describer, search) = (&mut Describer::new(algebra, line.var), &line.search);
    let mut lines = describer.parts(&search.found);
    // On lines of their own, two inequalities might be taken to hold together.
    if lines.is_empty() {
        lines.push(search.nothing(nothing));
    } else if is_one_line || search.found.stretches().count() > 0 {
        lines = vec![Prose::joined(lines, " or ")];
    }
    sentences(lines.into_iter().map(Some).chain([describer.counting(), search.shortfall()]))
}

fn conditional(algebra: &mut Algebra, line: &OnLine<Parametric>) -> Vec<Entry> {
    let (Parametric { solutions, assumed, .. }, mut lines) = (&line.search.found, Vec::new());
    let describer = &mut Describer::new(algebra, line.var);
    for Conditional { point, conditions } in solutions {
        let further: Ids =
            conditions.iter().copied().filter(|condition| !assumed.contains(condition)).collect();
        let words = describer.solution(point);
        lines.push(Some(if further.is_empty() {
            words
        } else {
            words.and(Prose::new(", if {}", &[describer.algebra.all(&further)]))
        }));
    }
    lines.push(describer.counting());
    lines.push(solutions.is_empty().then(|| line.search.nothing("no real solutions")));
    lines.push(
        (!assumed.is_empty()).then(|| Prose::new("this assumes {}", &[algebra.all(assumed)])),
    );
    sentences(lines)
}

fn scatter<T>(
    search: &Search<Scatter<T>>,
    what: &str,
    none: &str,
    each: impl FnMut(&T) -> Entry,
) -> Vec<Entry> {
    let Scatter { isolated, curves, example, remark } = &search.found;
    let more = example.as_ref().map(|at| {
        let each = curves.iter().map(|&curve| Prose::default().maths(curve));
        let places = Prose::from(if curves.is_empty() { "" } else { ", where " })
            .and(Prose::joined(each, " or "));
        Prose::from(format!("there are infinitely many {what}"))
            .and(places)
            .words(", such as ")
            .and(position(at))
            .and(remark.clone())
    });
    let nothing = (isolated.is_empty() && example.is_none()).then(|| search.nothing(none));
    isolated.iter().map(each).chain(sentences([more, nothing, search.shortfall()])).collect()
}

fn turns(algebra: &mut Algebra, line: &OnLine<Turns>) -> Vec<Entry> {
    let (describer, search, mut entries) =
        (&mut Describer::new(algebra, line.var), &line.search, Vec::new());
    for Critical { at, y, turn, kink } in &search.found.points {
        let height = search
            .found
            .named
            .map(|named| Prose::new(", where {}", &[named]).and(y.stated(describer.algebra)));
        let kink = kink.map_or(String::new(), |kink| format!(", at {}", kink.words()));
        entries.push(Entry::Labelled(
            turn.label(),
            describer.solution(at).and(height.unwrap_or_default()).words(&kink),
        ));
    }
    for stretch in &search.found.level {
        let is_everywhere = stretch.from.is_none() && stretch.to.is_none();
        let opening = if is_everywhere { "" } else { "every point with " };
        entries.push(Entry::Labelled(
            "level",
            Prose::from(opening).and(describer.inequality(stretch)),
        ));
    }
    let nothing = entries.is_empty().then(|| search.nothing("no critical points"));
    [entries, sentences([nothing, describer.counting(), search.shortfall()])].concat()
}

fn extreme(algebra: &mut Algebra, var: Id, search: &Search<Extreme>, beyond: &str) -> Prose {
    let opening = Prose::from(if search.is_complete() { "" } else { "of the values found, " });
    match &search.found {
        Extreme::Attained { y, at: Sites::OnLine { set, .. } } => {
            let describer = &mut Describer::new(algebra, var);
            let places = Prose::joined(describer.parts(set), " and ");
            let counting = describer.counting().map(|words| Prose::from(", ").and(words));
            opening
                .and(y.valued(algebra))
                .words(" at ")
                .and(places)
                .and(counting.unwrap_or_default())
        }
        Extreme::Attained { y, at: Sites::InSpace { points, is_endless } } => {
            let places = Prose::joined(points.iter().map(|at| position(at)), " and ");
            opening.and(y.valued(algebra)).words(" at ").and(places).words(if *is_endless {
                ", among infinitely many points"
            } else {
                ""
            })
        }
        Extreme::Approached { y, how } => {
            let ending = if search.is_complete() { ", but never gets there" } else { "" };
            search
                .nothing("none")
                .words(": it approaches ")
                .and(y.valued(algebra))
                .words(" as ")
                .and(how.clone())
                .words(ending)
        }
        Extreme::Unbounded { how } => search
            .nothing("none")
            .words(&format!(": it is unbounded {beyond}, as "))
            .and(how.clone()),
        Extreme::Unattained => search.nothing("none is attained"),
    }
}

fn pair(describer: &mut Describer, [x, y]: [&Point; 2], repeats_height: bool) -> Prose {
    match x.period {
        Some(_) if !repeats_height => {
            Prose::new("at {} = ", &[describer.var]).and(describer.brief(x))
        }
        _ => tuple([describer.brief(x), y.brief(describer.algebra)]),
    }
}

fn asymptotes(describer: &mut Describer, study: &Study) -> Vec<Prose> {
    let var = describer.var;
    let height = if describer.algebra.name(var) == "y" { "z" } else { "y" };
    let line = |id: Option<Id>, side: &str| {
        id.map(|id| Prose::from(format!("{height} = ")).maths(id).words(side))
    };
    let lines = match study.asymptotes {
        [left, right] if left == right => [line(left, ""), None],
        [left, right] => [line(left, " on the left"), line(right, " on the right")],
    };
    let vertical =
        study.vertical.iter().map(|point| Prose::new("{} = ", &[var]).and(describer.brief(point)));
    vertical.chain(lines.into_iter().flatten()).collect()
}

fn study(algebra: &mut Algebra, OnLine { var, search, .. }: &OnLine<Study>) -> Vec<Entry> {
    let (describer, study) = (&mut Describer::new(algebra, *var), &search.found);
    let repeats = study.period.is_some();
    let parity =
        study.parity.map(|parity| Prose::from(if parity == Parity::Even { "even" } else { "odd" }));
    let symmetry =
        parity.into_iter().chain(study.period.map(|period| Prose::new("period {}", &[period])));
    let zeros = study.zeros.parts.iter().map(|part| match part {
        Part::Point(point) => describer.brief(point),
        Part::Stretch(stretch) => describer.interval(stretch),
    });
    let zeros: Vec<Prose> = zeros.collect();
    let [maxima, minima, others] =
        [&[Turn::Max][..], &[Turn::Min], &[Turn::Neither, Turn::Undecided]].map(|turns| {
            let described = |Critical { at, y, kink, .. }: &Critical| {
                pair(describer, [at, y], repeats)
                    .words(&kink.map_or(String::new(), |kink| format!(" at {}", kink.words())))
            };
            Vec::from_iter(
                study
                    .critical
                    .iter()
                    .filter(|critical| turns.contains(&critical.turn))
                    .map(described),
            )
        });
    let no_extrema = (maxima.is_empty() && minima.is_empty()).then(|| search.nothing("none"));
    let [holes, inflections] = [&study.holes, &study.inflections]
        .map(|all| all.iter().map(|[x, y]| pair(describer, [x, y], repeats)).collect());
    let stretches = [&study.increasing, &study.decreasing, &study.concave_up, &study.concave_down];
    let [up, down, convex, concave] =
        stretches.map(|all| all.iter().map(|stretch| describer.interval(stretch)).collect());
    let domain = Prose::joined(describer.parts(&study.domain), " or ");
    let rows: [(&str, Vec<Prose>); 16] = [
        ("domain", vec![if domain.is_empty() { search.nothing("nothing") } else { domain }]),
        ("symmetry", symmetry.collect()),
        ("zeros", if zeros.is_empty() { vec![search.nothing("none")] } else { zeros }),
        (
            "y-intercept",
            Vec::from_iter(study.intercept.as_ref().map(|point| point.brief(describer.algebra))),
        ),
        (
            "asymptotes",
            Some(asymptotes(describer, study))
                .filter(|all| !all.is_empty())
                .unwrap_or_else(|| vec![search.nothing("none")]),
        ),
        ("holes", holes),
        ("increasing", up),
        ("decreasing", down),
        ("local max", maxima),
        ("local min", minima),
        ("extrema", Vec::from_iter(no_extrema)),
        ("also critical", others),
        ("concave up", convex),
        ("concave down", concave),
        ("inflections", inflections),
        ("", Vec::from_iter(describer.counting())),
    ];
    let rows = rows.into_iter().filter(|(_, parts)| !parts.is_empty());
    let listed = rows.map(|(label, parts)| Entry::Labelled(label, Prose::joined(parts, ", ")));
    listed
        .chain(study.variations.clone().map(Entry::Table))
        .chain(sentences([search.shortfall()]))
        .collect()
}

fn columns(headings: Vec<Prose>, rows: impl Iterator<Item = Vec<Prose>>) -> Entry {
    Entry::Table(Table::Columns([headings].into_iter().chain(rows).collect()))
}

fn digits(point: &Point) -> Prose {
    point.decimal().map_or("?".into(), |decimal| decimal.to_string().into())
}

/// The words of a finding. There are none for one that is only expressions.
pub fn entries(algebra: &mut Algebra, finding: &Finding) -> Vec<Entry> {
    match finding {
        Finding::Expression(_)
        | Finding::Value(..)
        | Finding::Gradient(_)
        | Finding::Matrix(_)
        | Finding::Backprop(_) => Vec::new(),
        _ if !finding.cases().is_empty() => {
            let each = |case: &Case| {
                Entry::Case(
                    Prose::new("if {}", &[algebra.all(&case.conditions)]),
                    entries(algebra, &case.finding),
                )
            };
            finding.cases().iter().map(each).collect()
        }
        Finding::Cases(_) => Vec::new(),
        Finding::Flat(flat) => {
            sentences([Some(Prose::default().maths(algebra.equation(flat.height, flat.formula)))])
        }
        Finding::Ray(ray) => {
            let [names, values] = [&ray.variables, &ray.coordinates]
                .map(|all| tuple(all.iter().map(|&own| Prose::default().maths(own))));
            sentences([Some(names.words(" = ").and(values))])
        }
        Finding::Breaks(line) => super::parts::breaks(algebra, line),
        Finding::Verdict(_, words) | Finding::Lack(words) => sentences([Some(words.clone())]),
        Finding::Parts(parts) => super::parts::parts(algebra, parts),
        Finding::Reduced(equation) => sentences([
            Some(Prose::new("the slope is 0 where {}", &[*equation])),
            Some(
                "that has no solution in closed form; give the other letters values to go on"
                    .into(),
            ),
        ]),
        Finding::Limit(limit) => sentences([Some(
            limit.result.map_or(limit.lack.clone(), |id| Prose::default().maths(id)),
        )]),
        Finding::Solutions(line) if line.is_whole_line => {
            set(algebra, line, "no real solutions", false)
        }
        Finding::Solutions(line) => set(algebra, line, "no solutions in that range", false),
        Finding::Domain(line) => set(algebra, line, "it has no value anywhere", true),
        Finding::Conditional(line) => conditional(algebra, line),
        Finding::Region(all) if all.is_empty() => sentences([Some("everywhere".into())]),
        Finding::Region(all) => sentences([Some(Prose::default().maths(algebra.all(all)))]),
        Finding::System(search) => scatter(search, "solutions", "no real solutions", |at| {
            let stated = |(var, point): &(Id, Point)| {
                Prose::default()
                    .maths(*var)
                    .words(if point.exact.is_some() { " = " } else { " ≈ " })
                    .and(point.alone())
            };
            Entry::Sentence(Prose::joined(at.iter().map(stated), ", "))
        }),
        Finding::Critical(line) => turns(algebra, line),
        Finding::Stationary(search) => scatter(
            search,
            "critical points",
            "no critical points",
            |Stationary { at, y, turn }| {
                let silence = if *turn == Turn::Undecided {
                    "; the second-derivative test is silent"
                } else {
                    ""
                };
                Entry::Labelled(
                    turn.label(),
                    position(at).words(", with value ").and(y.valued(algebra)).words(silence),
                )
            },
        ),
        Finding::Extrema(var, extrema) => {
            let mut doubts = extrema.max.doubts_alone();
            doubts.absorb(extrema.min.doubts_alone());
            let bounds = [("max", &extrema.max, "above"), ("min", &extrema.min, "below")];
            let bounds = bounds.map(|(label, search, beyond)| {
                Entry::Labelled(label, extreme(algebra, *var, search, beyond))
            });
            bounds.into_iter().chain(sentences([doubts.shortfall()])).collect()
        }
        Finding::Study(line) => study(algebra, line),
        Finding::Iterates(var, points, ending) => {
            let rows = points
                .iter()
                .enumerate()
                .map(|(index, point)| vec![index.to_string().into(), digits(point)]);
            vec![
                columns(vec!["n".into(), Prose::default().maths(*var)], rows),
                Entry::Sentence(ending.clone()),
            ]
        }
        Finding::Table(Columns { headings, rows }) => {
            let cell = |told: &Told<Point>| match told {
                Told::Is(point) => digits(point),
                Told::NoValue => "undefined".into(),
                Told::Unknown => "?".into(),
            };
            let headings = headings.iter().map(|&id| Prose::default().maths(id)).collect();
            vec![columns(headings, rows.iter().map(|row| row.iter().map(cell).collect()))]
        }
    }
}

//! The words for breaks, and for an answer in parts.

use super::words::entries;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id};
use crate::language::notation::{Entry, Prose};
use crate::questions::{Finding, OnLine, Part, Parts};
use crate::real::curve::{Breaks, Flaw};
use crate::real::solve::{Describer, Point, position, tuple};

/// More breaks than this are only listed, by their kinds.
const MOST_DESCRIBED: usize = 8;

pub(super) fn breaks(algebra: &mut Algebra, line: &OnLine<Breaks>) -> Vec<Entry> {
    let (search, found) = (&line.search, &line.search.found);
    let (describer, name) = (&mut Describer::new(algebra, line.var), found.quality.name());
    let Some(holds) = &found.holds else {
        let each = found.junctions.iter().map(|junction| {
            let verdict = junction
                .flaw
                .map_or(format!("{name}: "), |flaw| format!("not {name}, with {}: ", flaw.words()));
            Entry::Sentence(Prose::from(verdict).and(junction.reason(describer.algebra)))
        });
        return each.collect();
    };
    let is_long = found.flawed().count() > MOST_DESCRIBED;
    let set = if is_long {
        "inside its domain, between these breaks".into()
    } else {
        Prose::joined(describer.parts(holds), " or ")
    };
    let mut all =
        vec![Entry::Labelled(name, if set.is_empty() { search.nothing("nowhere") } else { set })];
    let mut kinds: Vec<Flaw> = Vec::new();
    for (junction, flaw) in found.flawed() {
        if is_long {
            if !kinds.contains(&flaw) {
                let own = found
                    .flawed()
                    .filter(|own| own.1 == flaw)
                    .map(|own| describer.brief(&own.0.at));
                all.push(Entry::Labelled(
                    flaw.name(),
                    Prose::new("{} = ", &[line.var]).and(Prose::joined(own, ", ")),
                ));
            }
            kinds.push(flaw);
            continue;
        }
        let reason = junction.reason(describer.algebra);
        let is_repeated = junction.at.period.is_some() && flaw != Flaw::Infinite;
        let lead = if is_repeated {
            Prose::from(": at ").and(junction.at.alone()).words(", ")
        } else {
            ": ".into()
        };
        all.push(Entry::Labelled(
            flaw.name(),
            describer.solution(&junction.at).and(lead).and(reason),
        ));
    }
    all.extend(
        [describer.counting(), search.shortfall()].into_iter().flatten().map(Entry::Sentence),
    );
    all
}

/// A written value, with its digits if they say more.
fn number(algebra: &mut Algebra, written: Id) -> Prose {
    let point = algebra.tidy(written).and_then(|canonical| Point::new(algebra, canonical));
    let Some(point) = point.ok().filter(|own| own.digits.is_some()) else {
        return Prose::default().maths(written);
    };
    let is_fraction = algebra.number(point.value).is_some_and(|own| !own.is_integer())
        && !algebra.has(written, Features::DECIMAL);
    let point = Point { exact: point.exact.map(|_| written), ..point };
    match point.decimal().filter(|_| is_fraction) {
        Some(digits) if digits.to_number().as_ref() == algebra.number(point.value) => {
            point.alone().words(&format!(" = {digits}"))
        }
        Some(digits) => point.alone().words(&format!(" ≈ {digits}")),
        None => point.valued(algebra),
    }
}

/// The entries of a part, as one line where they can be.
fn part_entries(algebra: &mut Algebra, part: &Part, is_alone: bool) -> Vec<Entry> {
    let words = match &part.solved.finding {
        _ if let Some(words) = &part.words => words.clone(),
        Finding::Value(_, Some(digits)) if part.heading.key != "result" => {
            digits.decimal.shortened(6).unwrap_or(digits.decimal.clone()).to_string().into()
        }
        Finding::Expression(id) if is_alone && part.lead.is_empty() => Prose::default().maths(*id),
        Finding::Expression(id) | Finding::Value(id, _) => number(algebra, *id),
        Finding::Flat(flat) => Prose::default().maths(algebra.equation(flat.height, flat.formula)),
        Finding::Matrix(matrix) => {
            tuple(matrix.rows[0].iter().map(|&own| Prose::default().maths(own)))
        }
        Finding::System(search) if !is_alone && search.found.example.is_none() => {
            let places = search.found.isolated.iter().map(|at| position(at));
            let places = Prose::joined(places, ", ");
            if places.is_empty() { search.nothing("none") } else { places }
        }
        Finding::Solutions(line) if line.search.found.parts.is_empty() => {
            line.search.nothing("no point")
        }
        other => {
            let own = entries(algebra, other);
            let sentence = |entry: &Entry| {
                if let Entry::Sentence(words) = entry { Some(words.clone()) } else { None }
            };
            match own.iter().map(sentence).collect::<Option<Vec<Prose>>>().filter(|_| !is_alone) {
                Some(sentences) => Prose::joined(sentences, ", "),
                None => return own,
            }
        }
    };
    let line = part.lead.clone().and(words.clone()).and(part.remark.clone());
    let entry = if part.heading.words.is_empty() {
        Entry::Sentence(line)
    } else {
        Entry::Labelled(part.heading.words, line)
    };
    Vec::from_iter((!words.is_empty()).then_some(entry))
}

pub(super) fn parts(algebra: &mut Algebra, parts: &Parts) -> Vec<Entry> {
    let shown: Vec<&Part> = parts.parts.iter().filter(|part| part.is_shown()).collect();
    let mut all: Vec<Entry> =
        shown.iter().flat_map(|part| part_entries(algebra, part, shown.len() == 1)).collect();
    let shortfall =
        shown.iter().filter(|_| shown.len() > 1).find_map(|part| match &part.solved.finding {
            Finding::System(search) => search.shortfall(),
            _ => None,
        });
    all.extend(shortfall.map(Entry::Sentence));
    all
}

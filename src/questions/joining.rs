//! The values of parameters at which the pieces of a function join.

use super::arguments::Arguments;
use super::desk::{Desk, listed};
use super::finding::Finding;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::Solved;
use super::resolve::resolve;
use super::systems::system;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Features, Id, Ids, Node, Side, defined};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::curve::{Quality, breaks_on_line};
use crate::real::limits::{Approach, book, limit_in_every_case};
use crate::real::solve::{Describer, Window, differences, position, solve};
use crate::real::spot::Assignment;

/// The written conditions of every piece.
fn piece_conditions(desk: &mut Desk, source: Id) -> Ids {
    let algebra = &*desk.algebra;
    let all = algebra.find_all(source, Features::PIECES, |part| algebra.node(part) == Node::Cases);
    all.into_iter()
        .flat_map(|cases| algebra.branches(cases))
        .filter_map(|own| own.condition)
        .collect()
}

/// The canonical places at which one piece gives way to another.
fn seams(desk: &mut Desk, conditions: &[Id], var: Id) -> Done<Ids> {
    let mut found = Ids::new();
    let gaps: Ids = conditions.iter().flat_map(|&own| differences(desk.algebra, own)).collect();
    for gap in gaps {
        let mut places = Ids::new();
        let gap = desk.algebra.tidy(gap)?;
        if let Some(pair) =
            desk.algebra.linear(gap, var)?.filter(|own| desk.algebra.is_numeric(own[1]))
        {
            places.push(desk.algebra.fill("-u/v", &pair)?);
        } else if desk.algebra.variables(gap)[..] == [var] {
            let equation = desk.algebra.equation(gap, Id::ZERO);
            let search = solve(&mut desk.solver(var, &Window::default()), equation)?;
            match search.found.finite().filter(|_| search.is_complete()) {
                Some(points) => places.extend(points.iter().map(|point| point.value)),
                None => return refuse("the pieces meet at too many places to list", &[]),
            }
        } else {
            return refuse(
                "gradus cannot tell where the pieces meet; give the other letters values",
                &[],
            );
        }
        places.retain(|place| !found.contains(place));
        found.extend(places);
    }
    Ok(found)
}

struct Joiner {
    source: Id,
    var: Id,
    /// The written equations so far.
    equations: Ids,
    derivation: Derivation,
}

impl Joiner {
    /// The written limit of a function on one side, and so the equations that keep it finite.
    fn limit(&mut self, desk: &mut Desk, body: Id, approach: Approach) -> Done<Option<Id>> {
        let found = limit_in_every_case(desk.algebra, &desk.context, body, approach)?;
        let algebra = &mut *desk.algebra;
        let is_finite = |value: &Id| !algebra.has(*value, Features::INFINITY);
        let finite: Vec<_> = found
            .cases
            .iter()
            .filter(|case| case.answer.value.as_ref().is_some_and(is_finite))
            .collect();
        let is_equation =
            |&own: &Id| matches!(algebra.node(own), Node::Compare(Relation::Equal, ..));
        let value = match finite[..] {
            _ if found.cases.is_empty() => found.value.filter(is_finite),
            [] => None,
            [only] if !only.conditions.iter().any(is_equation) => {
                desk.assumes.extend(only.conditions.iter().copied());
                only.answer.value
            }
            [only] if only.conditions.iter().all(is_equation) => {
                for &condition in &only.conditions {
                    self.require("for a finite limit", condition);
                }
                only.answer.value
            }
            _ => {
                return refuse(
                    "the limit where the pieces meet turns on the other letters in a way that gradus cannot follow",
                    &[],
                );
            }
        };
        desk.assumes.extend(found.assumed.iter().copied());
        Ok(value.map(|value| algebra.written(value)))
    }

    fn require(&mut self, why: &str, equation: Id) {
        if !self.equations.contains(&equation) {
            self.equations.push(equation);
            self.derivation.push(Step::remark(why, Line::Aside(equation)));
        }
    }

    /// Requires the two sides of the function, or of its slope, to agree at a seam.
    fn join(&mut self, desk: &mut Desk, function: Id, order: usize, point: Id) -> Done<()> {
        let (var, place, mut values) = (self.var, desk.algebra.written(point), Vec::new());
        let named = desk.named_at(self.source, order, var);
        for side in [Side::Left, Side::Right] {
            let approach = Approach { var, point, side };
            let value = self.limit(desk, function, approach)?;
            let sign = approach.of(desk.algebra, named);
            self.derivation.push(match value {
                Some(value) => {
                    Step::by(&book::ONE_SIDE, Line::Aside(desk.algebra.equation(sign, value)))
                }
                None => Step::remark(
                    "no limit",
                    Line::Words(Prose::new("{} is never a number.", &[sign])),
                ),
            });
            values.push(value);
        }
        if order == 0 {
            let there = desk.algebra.substitute(function, &[(var, place)]);
            let (value, named) =
                (defined(desk.simplified(there))?, desk.named_at(self.source, 0, place));
            self.derivation.push(Step::remark(
                "the value",
                match value {
                    Some(value) => Line::Aside(desk.algebra.equation(named, value)),
                    None => Line::Words(Prose::new("{} has no value.", &[named])),
                },
            ));
            values.push(value);
        }
        let Some(mut values) = values.into_iter().collect::<Option<Vec<Id>>>() else {
            self.equations.push(desk.algebra.equation(Id::ZERO, Id::ONE));
            return Ok(());
        };
        let mut seen = Ids::new();
        for value in std::mem::take(&mut values) {
            let canonical = desk.algebra.tidy(value).and_then(|own| desk.algebra.expand(own))?;
            values.extend((!seen.contains(&canonical)).then_some(value));
            seen.push(canonical);
        }
        for &other in &values[1..] {
            self.require("these have to agree", desk.algebra.equation(values[0], other));
        }
        Ok(())
    }
}

/// Whether a piece may jump, or have a corner, by itself.
fn has_rough_piece(desk: &mut Desk, source: Id, var: Id, quality: Quality) -> Done<bool> {
    let algebra = &mut *desk.algebra;
    let jumps = |part| algebra.is_jumping_call(part) && algebra.contains(part, var);
    let has_jump = algebra.any(source, jumps);
    if has_jump || quality == Quality::Continuous {
        return Ok(has_jump);
    }
    Ok(algebra.any(source, |part| {
        let is_root = algebra.has(part, Features::ROOT | Features::MAGNITUDE)
            && !algebra.has(part, Features::PIECES);
        is_root && algebra.contains(part, var)
    }))
}

/// Keeps the values that leave no break inside a piece either. A place with no value is only noted.
fn without_other_breaks(
    desk: &mut Desk,
    source: Id,
    var: Id,
    quality: Quality,
    found: &mut Finding,
) -> Done<()> {
    let Finding::System(search) = found else { return Ok(()) };
    let mut is_sure = search.found.example.is_none();
    for at in std::mem::take(&mut search.found.isolated) {
        let values: Vec<Assignment> =
            at.iter().map(|(letter, point)| (*letter, point.value)).collect();
        let (function, window) = (desk.algebra.substitute(source, &values), Window::default());
        let breaks = breaks_on_line(&mut desk.solver(var, &window), function, quality)?;
        let first =
            |has_value| breaks.found.flawed().find(|own| own.0.value.is_some() == has_value);
        if let Some((junction, flaw)) = first(true) {
            let place = Describer::new(desk.algebra, var).solution(&junction.at);
            let words = Prose::from("with ")
                .and(position(&at))
                .words(&format!(" the pieces join, but there is still {} at ", flaw.words()));
            desk.notes.push(words.and(place));
            continue;
        } else if let Some((junction, _)) = first(false) {
            let place = Describer::new(desk.algebra, var).solution(&junction.at);
            desk.notes.push(Prose::from("that is on its domain; it has no value at ").and(place));
        }
        is_sure &= breaks.is_complete();
        search.found.isolated.push(at);
    }
    if !is_sure && has_rough_piece(desk, source, var, quality)? {
        return refuse(
            "the pieces can be joined, but one may break by itself; give a point, or the other letters values",
            &[],
        );
    }
    Ok(())
}

pub(super) fn joining_values(
    desk: &mut Desk,
    source: Id,
    arguments: &Arguments,
    quality: Quality,
) -> Done<Solved> {
    let pieces = piece_conditions(desk, source);
    let whole = desk.algebra.all(&pieces);
    let usual = desk.algebra.find_variable("x").filter(|&x| desk.algebra.contains(whole, x));
    let var = desk.variable_of(whole, arguments.named.first().copied().or(usual))?;
    let mut letters = desk.algebra.variables(source);
    letters.retain(|letter| *letter != var);
    if arguments.named.is_empty() && letters.iter().any(|&own| desk.algebra.name(own) == "y") {
        return refuse("with pieces in several variables, give a point, as in `x=0, y=0`", &[]);
    }
    let places = match arguments.point[..] {
        [(_, place)] => Ids::from_slice(&[desk.algebra.tidy(place)?]),
        _ => seams(desk, &pieces, var)?,
    };
    let mut joiner =
        Joiner { source, var, equations: Ids::new(), derivation: Derivation::default() };
    let pending = desk.algebra.diff(source, var);
    for &place in &places {
        joiner.join(desk, source, 0, place)?;
        if quality == Quality::Differentiable {
            let slope = desk.quietly(|desk| resolve(desk, pending))?;
            joiner.join(desk, slope, 1, place)?;
        }
    }
    let Joiner { mut equations, derivation, .. } = joiner;
    desk.record(derivation);
    let is_free = equations.is_empty();
    equations.extend(is_free.then(|| desk.algebra.equation(Id::ZERO, Id::ZERO)));
    let (mut finding, whole) = (system(desk, &equations, &letters)?, desk.algebra.all(&equations));
    if arguments.point.is_empty() {
        without_other_breaks(desk, source, var, quality, &mut finding)?;
    }
    let mut sought = Part::new(Heading::new("solutions", ""), whole, &letters, finding);
    sought.words = is_free.then(|| Prose::from("any value of ").and(listed(&letters, " and ")));
    let ask = Prose::from("the values of ").and(listed(&letters, " and "));
    let ask = ask.and(Prose::new(&format!(" that make {{}} {}", quality.name()), &[source]));
    let parts = vec![sought.weighing(Weight::Needed), Part::remarks(source, &[var])];
    Parts::of(parts).naming(desk, "f", source).solved(desk, ask)
}

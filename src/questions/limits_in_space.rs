//! Limits in several variables: claimed only with a proof, and denied only by paths.

use super::desk::{Desk, listed, point_words};
use super::finding::{Finding, Tendency};
use super::limits::limit_steps;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{Solved, Task};
use super::resolve::rewrite;
use crate::algebra::exact::Typed;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, Level};
use crate::calculus::steps::{Board, book as laws, steps_between};
use crate::kernel::expr::{Id, Ids, Side, optional};
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::limits::{Approach, Nearing, Path, Trial, along_paths, book, is_infinite};
use crate::real::solve::{factored, tuple};
use crate::real::spot::Assignment;

/// How far into a function its parts' limits are sought.
const DEPTH: usize = 4;

fn along(path: &Path) -> Prose {
    let side = match path.approach.side {
        Side::Both => Prose::default(),
        Side::Left => Prose::new(" with {} rising", &[path.approach.var]),
        Side::Right => Prose::new(" with {} falling", &[path.approach.var]),
    };
    Prose::from("along ").and(point_words(&path.others)).and(side)
}

fn denial(desk: &mut Desk, paths: &[Path]) -> Done<Tendency> {
    let mut clauses = Vec::new();
    for path in paths {
        let mut heading = Derivation::default();
        let simplest = desk.simplified(path.body)?;
        let words =
            Prose::from("Going ").and(along(path)).and(Prose::new(", it is {}", &[path.body]));
        let is_same = simplest == path.body;
        heading.say(
            "a path",
            words.and(if is_same { ".".into() } else { Prose::new(" = {}.", &[simplest]) }),
        );
        desk.record(heading);
        if !desk.algebra.is_constant(simplest) {
            limit_steps(desk, simplest, path.approach)?;
        }
        let ending = match path.end.value() {
            Some(value) => Prose::new(" it tends to {}", &[desk.algebra.written(value)]),
            None => " it oscillates".into(),
        };
        clauses.push(along(path).and(ending));
    }
    let words = "A limit is the same along every path, so there is none.";
    let step = Step::by(&book::TWO_PATHS, Line::Words(words.into()));
    desk.record(Derivation::of(vec![step]));
    let lack = Prose::from("no limit: ").and(Prose::joined(clauses, ", but "));
    Ok(Tendency { result: None, sides: [None; 2], lack, cases: Vec::new() })
}

/// A written function with a factor cancelled that was 0 at the point, and the steps to that.
fn cancelled(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<Option<Id>> {
    let (typed, mut starts) = (Typed::of(desk.algebra, source)?, vec![source]);
    for is_top in [true, false] {
        let board = &mut Board::new(desk.algebra, &desk.context, &typed);
        starts.extend(optional(board.by_conjugate(source, is_top, false))?.flatten());
    }
    for start in starts {
        let simplest = desk.quietly(|desk| rewrite(desk, start, Goal::Simplify(Level::Basic)))?;
        let canonical = desk.algebra.tidy(simplest)?;
        let quotient =
            desk.algebra.together(canonical).and_then(|own| desk.algebra.quotient(own))?;
        let [top, bottom] = [quotient.top, quotient.bottom].map(|own| factored(desk.algebra, own));
        let lowest = desk.algebra.divide(top?, bottom?)?;
        for form in [desk.simplified(start)?, desk.algebra.written(lowest)] {
            let mut nearing = Nearing::new(desk.algebra, &desk.context, point);
            if nearing.by_continuity(form)?.is_some() {
                let mut derivation = Derivation::new(source, None);
                derivation.push(Step::new(&laws::CONJUGATE, start));
                if desk.is_explaining() {
                    let steps = steps_between(desk.algebra, &desk.context, start, form)?;
                    let is_named = steps.iter().all(|step| !step.rules.is_empty());
                    derivation.steps.extend(if is_named {
                        steps
                    } else {
                        vec![Step::new(&laws::CANCEL, form)]
                    });
                }
                desk.record(derivation);
                return Ok(Some(form));
            }
        }
    }
    Ok(None)
}

/// The written limit by putting the point in, perhaps after cancelling.
fn by_substituting(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<Option<Id>> {
    let mut nearing = Nearing::new(desk.algebra, &desk.context, point);
    let form = if nearing.by_continuity(source)?.is_some() {
        Some(source)
    } else {
        cancelled(desk, source, point)?
    };
    let Some(form) = form else { return Ok(None) };
    let places: Vec<Assignment> =
        point.iter().map(|&(var, place)| (var, desk.algebra.written(place))).collect();
    let there = desk.algebra.substitute(form, &places);
    let value = desk.quietly(|desk| rewrite(desk, there, Goal::FULL))?;
    let words = Prose::new(
        "{} is continuous at the point, so the limit is {} = {}.",
        &[form, there, value],
    );
    let step = Step::by(&book::CONTINUITY, Line::Words(words)).seeking(value);
    desk.record(Derivation::of(vec![step]));
    Ok(Some(value))
}

/// The limit of a written function at a point, with its steps.
pub fn limit_in_space(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<Tendency> {
    let tidied = |&(var, place): &Assignment| Ok((var, desk.algebra.tidy(place)?));
    let point = &point.iter().map(tidied).collect::<Done<Vec<Assignment>>>()?;
    let source = Nearing::new(desk.algebra, &desk.context, point).without_the_point(source)?;
    let found = |result| {
        Ok(Tendency {
            result: Some(result),
            sides: [None; 2],
            lack: Prose::default(),
            cases: Vec::new(),
        })
    };
    let path = match along_paths(desk.algebra, &desk.context, source, point)? {
        Trial::Fail(paths) => return denial(desk, &paths),
        Trial::Outside => {
            return refuse(
                "gradus found no path to that point along which the function has values",
                &[],
            );
        }
        Trial::Agree(path) => path,
    };
    if let Some(value) = by_substituting(desk, source, point)? {
        return found(value);
    }
    let (canonical, likely) = (desk.algebra.tidy(source)?, path.end.value().unwrap_or(Id::ZERO));
    let mut nearing = Nearing::new(desk.algebra, &desk.context, point);
    let mut value = nearing.proved(canonical, DEPTH)?;
    if value.is_none() && likely != Id::ZERO && is_infinite(nearing.algebra, likely).is_none() {
        let gap = nearing.algebra.subtract(canonical, likely)?;
        let gap = nearing.algebra.together(gap)?;
        let parts = [likely, gap].map(|own| nearing.algebra.written(own));
        nearing.steps.push(Step::remark(
            "subtract",
            Line::Words(Prose::new("It differs from {} by {}.", &parts)),
        ));
        value = (nearing.proved(gap, DEPTH)? == Some(Id::ZERO)).then_some(likely);
    }
    let (mut steps, shown) = (nearing.steps, desk.algebra.written(value.unwrap_or(likely)));
    if value.is_none() {
        let words = "every path that gradus tried gives {}, but paths that agree prove nothing, and it found no proof";
        return Err(Failure::Refused(Prose::new(words, &[shown])));
    }
    steps.push(
        Step::remark("so", Line::Words(Prose::new("The limit is {}.", &[shown]))).seeking(shown),
    );
    desk.record(Derivation::of(steps));
    found(shown)
}

pub(super) fn limit_question(desk: &mut Desk, source: Id, approaches: &[Approach]) -> Done<Solved> {
    let variables: Ids = approaches.iter().map(|own| own.var).collect();
    let is_plain = |own: &Approach| {
        own.side == Side::Both
            && desk.algebra.is_numeric(own.point)
            && is_infinite(desk.algebra, own.point).is_none()
    };
    if !approaches.iter().all(is_plain) {
        return refuse(
            "in several variables, the point is made of numbers, with no sides and no infinity",
            &[],
        );
    } else if desk.variables_of(source, &variables).len() < variables.len() {
        return refuse("each variable has one place to go to", &[]);
    }
    desk.require_formula(source, &variables, "this limit")?;
    desk.note_absent(source, &variables);
    let point: Vec<Assignment> =
        approaches.iter().map(|own| (own.var, desk.algebra.written(own.point))).collect();
    let finding = Finding::Limit(limit_in_space(desk, source, &point)?);
    let places = tuple(point.iter().map(|own| Prose::default().maths(own.1)));
    let ask = Prose::new("the limit of {} as (", &[source])
        .and(listed(&variables, ", "))
        .words(") → ")
        .and(places);
    let part = Part::new(Heading::new("result", ""), source, &variables, finding).at(&point);
    Parts::of(vec![part.doing(Task::LimitInSpace).weighing(Weight::Needed)]).solved(desk, ask)
}

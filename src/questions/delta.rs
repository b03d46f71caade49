//! ε and δ: the greatest δ for a number, or a δ in ε with its proof.

use super::arguments::Argument::{self, Number, Value};
use super::arguments::Slot::{One, Optional};
use super::arguments::{Arguments, SUBJECT, require_number};
use super::delta_proof::proved_delta;
use super::desk::Desk;
use super::finding::{Finding, Tendency};
use super::limits::limit_of;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{order_in, sign_in};
use crate::kernel::expr::{Features, Id, Ids, Outcome, Side, UNDECIDED};
use crate::kernel::number::{Relation, Sign};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::limits::{Approach, book, is_infinite};
use crate::real::solve::{Chart, Point, Real, Told, Window};

pub static DELTA: Question = Question {
    about: About {
        group: Group::Limits,
        usage: ":delta EXPR, VAR=POINT[, EPSILON]",
        summary: "The greatest delta, or one in epsilon, proved",
        example: ":delta x^2, x=2, 0.1",
    },
    slots: &[SUBJECT, One(Argument::Approach), Optional(Number), Optional(Value)],
    answer: delta,
};

/// A limit that is to be met.
#[derive(Clone, Copy, Debug)]
pub struct Closeness {
    /// Written.
    pub source: Id,
    pub approach: Approach,
    /// Canonical, and perhaps infinite.
    pub limit: Id,
    /// The variable `ε`, or `M` for an infinite limit.
    pub tolerance: Id,
}

impl Closeness {
    /// The written statement that the function is within a written tolerance, or beyond it.
    pub fn goal(self, desk: &mut Desk, tolerance: Id) -> Id {
        let parts = [self.source, desk.algebra.written(self.limit), tolerance];
        let template = match is_infinite(desk.algebra, self.limit) {
            Some(Sign::Negative) => "u < -w",
            Some(_) => "u > w",
            None if self.limit == Id::ZERO => "abs(u) < w",
            None => "abs(u - v) < w",
        };
        desk.algebra.instantiate(template, &parts)
    }

    /// On each side, the nearest canonical place at which the function is not within a positive
    /// number of its limit.
    fn nearest_failures(self, desk: &mut Desk, tolerance: Id) -> Outcome<Ids> {
        let Approach { var, point, side } = self.approach;
        let templates: &[&str] = match is_infinite(desk.algebra, self.limit) {
            Some(Sign::Negative) => &["-u - w"],
            Some(_) => &["u - w"],
            None => &["u - v + w", "v + w - u"],
        };
        let parts = [self.source, desk.algebra.written(self.limit), tolerance];
        let margins: Ids =
            templates.iter().map(|own| desk.algebra.instantiate(own, &parts)).collect();
        let mut found = Ids::new();
        for own in
            [Side::Left, Side::Right].into_iter().filter(|&own| side == Side::Both || side == own)
        {
            let end = Some(Real::new(desk.algebra, point));
            let window = if own == Side::Left {
                Window { from: None, to: end }
            } else {
                Window { from: end, to: None }
            };
            let solver = &mut desk.solver(var, &window);
            let mut chart = Chart::over(solver, None, &margins, &[self.source])?;
            let within = chart.row(solver, |spot| {
                margins.iter().try_fold(true, |all, &margin| {
                    Ok(all && spot.sign_of(margin)? == Sign::Positive)
                })
            })?;
            let mut outwards: Vec<usize> = (0..within.len()).collect();
            if own == Side::Left {
                outwards.reverse();
            }
            for &place in &outwards[1..] {
                match within[place] {
                    Told::Unknown => return Err(UNDECIDED),
                    Told::Is(false) => {
                        let edge = if own == Side::Left {
                            chart.after(place)
                        } else {
                            chart.before(place)
                        };
                        found.extend(edge.map(|edge| edge.value));
                        break;
                    }
                    _ => {}
                }
            }
        }
        Ok(found)
    }

    /// The greatest canonical δ for a positive number. Nothing, if every δ does.
    pub fn greatest_delta(self, desk: &mut Desk, tolerance: Id) -> Outcome<Option<Id>> {
        let failures = self.nearest_failures(desk, tolerance)?;
        self.least_distance(desk, &failures)
    }

    fn least_distance(self, desk: &mut Desk, places: &[Id]) -> Outcome<Option<Id>> {
        let mut least = None;
        for &place in places {
            let gap = desk.algebra.subtract(place, self.approach.point)?;
            let is_left = sign_in(desk.algebra, &desk.context, gap)? == Sign::Negative;
            let distance = if is_left { desk.algebra.negate(gap) } else { gap };
            if least
                .map(|own| order_in(desk.algebra, &desk.context, distance, own))
                .transpose()?
                .is_none_or(|own| own.is_lt())
            {
                least = Some(distance);
            }
        }
        Ok(least)
    }

    fn for_number(self, desk: &mut Desk, tolerance: Id) -> Done<Finding> {
        let failures = self.nearest_failures(desk, tolerance)?;
        let (goal, mut derivation) = (self.goal(desk, tolerance), Derivation::default());
        derivation.push(
            Step::by(&book::EPSILON_DELTA, Line::Aside(goal)).about("this has to hold".into()),
        );
        if is_infinite(desk.algebra, self.limit).is_none() {
            let mut ends = Ids::new();
            for template in ["u - v", "u + v"] {
                let end = desk.algebra.fill(template, &[self.limit, tolerance])?;
                ends.push(desk.as_decimal(end));
            }
            let between =
                desk.algebra.instantiate("u < w and w < v", &[ends[0], ends[1], self.source]);
            derivation.push(Step::remark("that is", Line::Aside(between)));
        }
        for &place in &failures {
            let distance = self.least_distance(desk, &[place])?.unwrap_or(Id::ZERO);
            let [place, distance] =
                [Point::neat(desk.algebra, place)?, Point::neat(desk.algebra, distance)?];
            let words = Prose::new("It first fails at {}", &[self.approach.var])
                .and(place.stated(desk.algebra));
            let digits = distance.rounded(5).map_or(distance.alone(), |own| own.to_string().into());
            derivation.say("solve", words.words(", which is ").and(digits).words(" away."));
        }
        let least = self.least_distance(desk, &failures)?;
        derivation.say(
            "the nearer",
            match least {
                Some(_) => "δ is the least distance at which it fails.".into(),
                None => "It never fails, so every δ does.".into(),
            },
        );
        desk.record(derivation);
        let Some(least) = least else { return Ok(Finding::Value(Id::INFINITY, None)) };
        let point = Point::neat(desk.algebra, least)?;
        Ok(Finding::Value(
            point.exact.unwrap_or_else(|| desk.algebra.written(point.value)),
            point.digits,
        ))
    }
}

/// The proof that there is no limit, where the two sides have different numbers.
fn without_limit(desk: &mut Desk, mut found: Tendency) -> Done<Tendency> {
    if let [Some(left), Some(right)] = found.sides
        && [left, right].iter().all(|&own| !desk.algebra.has(own, Features::INFINITY))
    {
        let third = desk.algebra.instantiate("abs(u - v)/3", &[left, right]);
        let third = desk.simplified(third)?;
        let words = Prose::new(
            "However small δ is, the values within it come near both {} and {}. No number is within {} of all of them.",
            &[left, right, third],
        );
        desk.record(Derivation::of(vec![Step::by(&book::EPSILON_DELTA, Line::Words(words))]));
        found.lack = found.lack.and(Prose::new(", so no δ does for ε = {}", &[third]));
    }
    Ok(found)
}

fn delta(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let source = arguments.subject(desk)?;
    let Some(approach) = arguments.approach.filter(|own| {
        desk.algebra.is_numeric(own.point) && is_infinite(desk.algebra, own.point).is_none()
    }) else {
        return misuse("δ is a distance from a number, as in `x=2`", &[]);
    };
    desk.require_formula(source, &[approach.var], "a search for δ")?;
    let solved = desk.quietly(|desk| limit_of(desk, source, approach))?;
    let Finding::Limit(found) = solved.finding else { return Err(UNDECIDED.into()) };
    let Some(shown) = found.result else {
        let finding = Finding::Limit(without_limit(desk, found)?);
        return Solved::plainly(
            Prose::from("a δ for ").and(solved.ask).words(", or that there is no limit"),
            source,
            finding,
        );
    };
    let limit = desk.algebra.tidy(shown)?;
    let letter = if is_infinite(desk.algebra, limit).is_some() { "M" } else { "ε" };
    let closeness = Closeness { source, approach, limit, tolerance: desk.algebra.variable(letter) };
    let (sign, name) = (approach.of(desk.algebra, source), desk.algebra.variable("δ"));
    let claim = desk.algebra.relate(sign, Relation::Equal, shown);
    let given = arguments.numbers.first().copied().or(arguments.point.first().map(|own| own.1));
    let (ask, finding, task) = match given {
        Some(tolerance) => {
            require_number(desk.algebra, tolerance)?;
            let canonical = desk.algebra.tidy(tolerance)?;
            if is_infinite(desk.algebra, canonical).is_some()
                || sign_in(desk.algebra, &desk.context, canonical)? != Sign::Positive
            {
                return refuse("{} has to be a positive number", &[closeness.tolerance]);
            }
            let tolerance = desk.as_decimal(canonical);
            let ask = Prose::new(
                "the greatest δ for {} = {} in {}",
                &[closeness.tolerance, tolerance, claim],
            );
            (ask, closeness.for_number(desk, tolerance)?, Task::Near(approach))
        }
        None => {
            let ask =
                Prose::new("a δ in terms of {} that proves {}", &[closeness.tolerance, claim]);
            (ask, Finding::Expression(proved_delta(desk, closeness)?), Task::Delta(closeness))
        }
    };
    let parts = vec![
        Part::new(Heading::new("result", ""), source, &[approach.var], finding)
            .after(Prose::new("{} = ", &[name]))
            .doing(task)
            .weighing(Weight::Needed),
        Part::new(
            Heading::new("limit", "").lettered("L"),
            source,
            &[approach.var],
            Finding::Expression(shown),
        )
        .worded(Prose::new("for {}", &[claim])),
    ];
    Parts::of(parts).naming(desk, "L", shown).solved(desk, ask)
}

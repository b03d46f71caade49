//! Motion along a line.

use super::arguments::Argument::{Interval, Range, Value, Variable};
use super::arguments::Slot::Optional;
use super::arguments::{Arguments, SUBJECT, Sweep};
use super::desk::{Desk, at_words};
use super::finding::{Finding, OnLine};
use super::mean_value::failure;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::{resolve, rewrite};
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::kernel::expr::{Features, Id, Ids, Outcome, optional};
use crate::kernel::number::{Relation, Sign};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::curve::Quality;
use crate::real::solve::{Chart, Point, Told, Window, book, explain_zeros, sign_table, solve};

pub static MOTION: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":motion EXPR[, TIME=FROM..TO]",
        summary: "Velocity, acceleration, direction, distance",
        example: ":motion t^3-6*t^2+9*t, t=0..5",
    },
    slots: &[SUBJECT, Optional(Variable), Optional(Range), Optional(Value), Optional(Interval)],
    answer: motion,
};

const RATES: [Heading; 2] = [
    Heading::new("velocity", "velocity").labelled(Label::Velocity).lettered("v"),
    Heading::new("acceleration", "acceleration").labelled(Label::Acceleration).lettered("a"),
];
const DISTANCE: Heading = Heading::new("distance", "distance").labelled(Label::Distance);

/// Its formulas are written.
#[derive(Clone, Copy)]
struct Motion {
    time: Id,
    position: Id,
    velocity: Id,
    acceleration: Id,
}

impl Motion {
    fn part(self, heading: Heading, finding: Finding) -> Part {
        Part::new(heading, self.position, &[self.time], finding)
    }

    /// When it is at rest, which way it goes, and when it gains or loses speed.
    fn phases(self, desk: &mut Desk, range: Sweep, window: &Window) -> Done<Vec<Part>> {
        let both = desk.algebra.product(&[self.velocity, self.acceleration]);
        let phases = [
            (Heading::new("rest", "at rest").labelled(Label::Rest), self.velocity, Relation::Equal),
            (
                Heading::new("forwards", "forwards").labelled(Label::Forwards),
                self.velocity,
                Relation::Above,
            ),
            (
                Heading::new("backwards", "backwards").labelled(Label::Backwards),
                self.velocity,
                Relation::Below,
            ),
            (
                Heading::new("speeding_up", "speeding up").labelled(Label::SpeedingUp),
                both,
                Relation::Above,
            ),
            (
                Heading::new("slowing_down", "slowing down").labelled(Label::SlowingDown),
                both,
                Relation::Below,
            ),
        ];
        let mut parts = Vec::new();
        for (heading, signed, relation) in phases {
            let statement = desk.algebra.relate(signed, relation, Id::ZERO);
            let search = solve(&mut desk.solver(self.time, window), statement)?;
            let stops = search.found.finite().filter(|_| relation == Relation::Equal);
            let finding = Finding::Solutions(OnLine::new(self.time, window, search));
            let mut part = Part::new(heading, statement, &[self.time], finding);
            part.arguments.ranges = Vec::from_iter((!window.is_whole_line()).then_some(range));
            if relation == Relation::Equal {
                let remark = self.at_stops(desk, &stops.unwrap_or_default())?;
                part = part.weighing(Weight::OnTheWay).remarking(remark);
            }
            parts.push(part);
        }
        Ok(parts)
    }

    /// The position and the acceleration at each of a few times.
    fn at_stops(self, desk: &mut Desk, stops: &[Point]) -> Outcome<Prose> {
        let mut words = Prose::default();
        for (name, formula) in
            [(", at position ", self.position), (", with acceleration ", self.acceleration)]
        {
            let mut values = Vec::new();
            for stop in stops.iter().filter(|_| stops.len() <= 3) {
                let Some(value) = optional(desk.at(&[(self.time, stop.value)]).value(formula))?
                else {
                    return Ok(words);
                };
                values.push(Point::neat(desk.algebra, value)?.brief(desk.algebra));
            }
            if !values.is_empty() {
                words = words.words(name).and(Prose::joined(values, " and "));
            }
        }
        Ok(words)
    }

    fn explain_signs(self, desk: &mut Desk, window: &Window) -> Done<()> {
        for (name, formula) in [("v", self.velocity), ("a", self.acceleration)] {
            if desk.algebra.contains(formula, self.time) {
                let mut derivation = Derivation::default();
                derivation.push(Step::remark(
                    &format!("where {name} is 0"),
                    Line::Aside(desk.algebra.equation(formula, Id::ZERO)),
                ));
                explain_zeros(&mut desk.solver(self.time, window), formula, &mut derivation)?;
                derivation.steps = derivation.steps.into_iter().map(Step::aside).collect();
                desk.record(derivation);
            }
        }
        let rows = [self.velocity, self.acceleration];
        let table = sign_table(&mut desk.solver(self.time, window), &rows, &[self.position])?;
        let words = "It goes the way of v's sign, and speeds up where v and a have the same sign.";
        let steps = vec![
            Step::by(&book::SIGNS, Line::Table(table)),
            Step::remark("read the table", Line::Words(words.into())),
        ];
        desk.record(Derivation::of(steps));
        Ok(())
    }

    /// The lengths of the legs between its turns, added up.
    fn distance(self, desk: &mut Desk, window: &Window) -> Done<Finding> {
        if let Some(why) = failure(desk, self.position, (self.time, window), Quality::Continuous)? {
            return Ok(Finding::Lack(Prose::from("none, as ").and(why)));
        }
        let solver = &mut desk.solver(self.time, window);
        let mut chart = Chart::over(solver, None, &[self.velocity], &[self.position])?;
        let signs = chart.signs(solver, self.velocity)?;
        let (mut legs, mut start) = (Ids::new(), 0);
        for gap in (1..signs.len()).step_by(2) {
            let Told::Is(sign) = signs[gap] else {
                return Ok(Finding::Lack("gradus could not find all of its turns".into()));
            };
            if signs.get(gap + 2) != Some(&signs[gap]) {
                let mut ends = [Id::ZERO; 2];
                for (end, place) in ends.iter_mut().zip([gap + 1, start]) {
                    let height = solver.at(&chart.places[place].at).value(self.position)?;
                    let height = Point::neat(solver.algebra, height)?.value;
                    *end = solver.algebra.written(height);
                }
                ends.rotate_left(usize::from(sign == Sign::Negative));
                legs.push(solver.algebra.instantiate("abs(u - v)", &ends));
                start = gap + 1;
            }
        }
        let plain: Ids = legs.iter().map(|&leg| desk.algebra.args(leg)[0]).collect();
        let (sum, plain) = (desk.algebra.sum(&legs), desk.algebra.sum(&plain));
        let total = desk.quietly(|desk| rewrite(desk, plain, Goal::FULL))?;
        if !desk.algebra.has(total, Features::ISOLATED) {
            let step = Step::by(&book::DISTANCE, Line::Aside(desk.algebra.equation(sum, total)));
            desk.record(Derivation::of(vec![step]));
        }
        Ok(Finding::Expression(total))
    }

    fn over_range(self, desk: &mut Desk, arguments: &Arguments) -> Done<Vec<Part>> {
        let from_zero = Sweep { var: self.time, ends: [Id::ZERO, Id::INFINITY], open: [false; 2] };
        let range = arguments.ranges.first().copied().unwrap_or(from_zero);
        let repeats =
            desk.algebra.has(self.velocity, Features::CIRCULAR) && arguments.ranges.is_empty();
        let window = if repeats { Window::default() } else { range.window(desk)? };
        if arguments.ranges.is_empty() && !repeats {
            desk.notes.push(Prose::new(
                "this is for {} ≥ 0; a range also gives the distance",
                &[self.time],
            ));
        }
        desk.differentiated = Ids::from_slice(&[self.position]);
        let mut parts = self.phases(desk, range, &window)?;
        if desk.is_explaining() {
            self.explain_signs(desk, &window)?;
        }
        desk.differentiated.clear();
        let distance = match window.is_finite() {
            true => self.distance(desk, &window)?,
            false => Finding::Lack(Prose::default()),
        };
        if distance.expression().is_some() {
            let ends =
                range.ends.map(|end| desk.algebra.substitute(self.position, &[(self.time, end)]));
            let change = desk.algebra.difference(ends[1], ends[0]);
            let heading =
                Heading::new("displacement", "displacement").labelled(Label::Displacement);
            parts.push(self.part(heading, Finding::Expression(desk.simplified(change)?)));
        }
        let weight = if distance.expression().is_some() { Weight::Needed } else { Weight::Extra };
        parts.push(self.part(DISTANCE, distance).weighing(weight));
        Ok(parts)
    }
}

fn motion(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (position, arguments) = (arguments.subject(desk)?, &arguments.with_interval(desk)?);
    let usual = desk.algebra.find_variable("t").filter(|&t| desk.algebra.contains(position, t));
    let time = desk.variable_of(position, arguments.named.first().copied().or(usual))?;
    let (point, mut rates, mut parts) =
        (arguments.fixed_point(desk.algebra)?, vec![position], Vec::new());
    for (order, heading) in RATES.into_iter().enumerate() {
        let pending = desk.algebra.diff(rates[order], time);
        rates.push(resolve(desk, pending)?);
        let mut part = Part::new(heading, position, &[time], Finding::Expression(rates[order + 1]));
        if point.is_empty() {
            (part.solved.start, part.solved.task) = (pending, Task::Derivative);
        } else {
            let whole = desk.algebra.diff_times(position, time, order + 1);
            desk.quietly(|desk| value_at(desk, whole, point))?;
            part.solved.finding = Finding::Expression(value_at(desk, rates[order + 1], point)?);
            part.arguments.point = point.to_vec();
        }
        parts.push(part.weighing(Weight::Needed));
    }
    let motion = Motion { time, position, velocity: rates[1], acceleration: rates[2] };
    let is_plain = desk.algebra.variables(position).iter().all(|&letter| letter == time)
        && !desk.algebra.has(position, Features::UNKNOWN);
    if point.is_empty() && (is_plain || !arguments.ranges.is_empty()) {
        desk.require_formula(position, &[time], "motion over a range")?;
        parts.extend(motion.over_range(desk, arguments)?);
    }
    let mut ask = Prose::new("the velocity and the acceleration of the position {}", &[position])
        .and(at_words(point));
    if let Some(range) = arguments
        .ranges
        .first()
        .filter(|_| parts.last().is_some_and(|last| last.weight == Weight::Needed))
    {
        let [from, to] = range.ends.map(|end| desk.algebra.written(end));
        ask = ask.and(Prose::new(", and the distance from {} = {} to {}", &[time, from, to]));
    }
    let named = [
        ("s", position),
        ("f", position),
        ("x", position),
        ("v", motion.velocity),
        ("a", motion.acceleration),
    ];
    let parts = named
        .into_iter()
        .fold(Parts::of(parts), |parts, (name, own)| parts.naming(desk, name, own));
    parts.solved(desk, ask)
}

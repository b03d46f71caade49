//! Where a function is continuous or differentiable.

use super::arguments::Argument::{Bounds, Place, Range, Value, Variable};
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT, Slot, require_number};
use super::desk::{Desk, at_words};
use super::equations::region;
use super::finding::{Finding, OnLine};
use super::joining::joining_values;
use super::limits::limit_steps;
use super::limits_in_space::limit_in_space;
use super::question::{About, Group, Question, Solved};
use crate::algebra::context::{Need, breaks, conditions};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Side, defined};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::curve::{Breaks, Junction, Quality, breaks_at, breaks_on_line, formulas_beside};
use crate::real::limits::{Approach, book};
use crate::real::solve::{Point, Window};
use crate::real::spot::Assignment;

const SLOTS: &[Slot] = &[SUBJECT, Many(&[Variable, Range, Value, Place, Bounds])];

pub static CONTINUOUS: Question = Question {
    about: About {
        group: Group::Limits,
        usage: ":continuous EXPR[, VAR[=POINT]]",
        summary: "Where it is continuous, and each break",
        example: ":continuous x/(x^2-x)",
    },
    slots: SLOTS,
    answer: |desk, arguments| answer(desk, arguments, Quality::Continuous),
};

pub static DIFFERENTIABLE: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":differentiable EXPR[, VAR[=POINT]]",
        summary: "Where it has a slope, and each corner",
        example: ":differentiable abs(x^2-1)",
    },
    slots: SLOTS,
    answer: |desk, arguments| answer(desk, arguments, Quality::Differentiable),
};

/// The steps of the limits of some formulas, one for each side of a point.
fn sided_limits(desk: &mut Desk, sides: [Option<Id>; 2], var: Id, point: Id) -> Done<()> {
    let each = match sides {
        [left, right] if left == right => vec![(left, Side::Both)],
        [left, right] => vec![(left, Side::Left), (right, Side::Right)],
    };
    for (formula, side) in each {
        if let Some(formula) = formula {
            limit_steps(desk, formula, Approach { var, point, side })?;
        }
    }
    Ok(())
}

/// What each absolute value that is 0 at a point is on one side of it.
fn bars_resolved(
    desk: &mut Desk,
    source: Id,
    var: Id,
    junction: &Junction,
    side: Relation,
) -> Done<Prose> {
    let algebra = &*desk.algebra;
    let bars = algebra.find_all(source, Features::MAGNITUDE, |part| {
        matches!(algebra.node(part), Node::Call(Func::Abs, _))
    });
    let (mut words, window) = (Prose::default(), Window::default());
    for bar in bars.into_iter().filter(|&bar| bar != source).take(2) {
        let sides = formulas_beside(&mut desk.solver(var, &window), bar, junction.at.value)?;
        if let Some(own) =
            sides[usize::from(side == Relation::Above)].filter(|_| sides[0] != sides[1])
        {
            words = words.and(Prose::new("{} = {}, so ", &[bar, desk.algebra.written(own)]));
        }
    }
    Ok(words)
}

/// The value, the limits and the verdict at one point.
fn explain_junction(desk: &mut Desk, source: Id, var: Id, junction: &Junction) -> Done<()> {
    let Some(place) = junction.at.exact else { return Ok(()) };
    let (named, mut first) = (desk.named_at(source, 0, place), Derivation::default());
    let value = junction.value.map(|value| Point::neat(desk.algebra, value)).transpose()?;
    let words = match &value {
        Some(value) => Prose::new("{}", &[named]).and(value.stated(desk.algebra)),
        None => Prose::new("{} has no value", &[named]),
    };
    first.say("the value", Prose::new("At {} = {}: ", &[var, place]).and(words).words("."));
    desk.record(first);
    let is_one_formula = !desk.algebra.has(source, Features::CHOICES);
    if !is_one_formula
        && let [Some(left), Some(right)] = junction.formulas
        && left != right
    {
        let (mut pieces, parts) =
            (Derivation::default(), [left, right].map(|own| desk.algebra.written(own)));
        let shown = if desk.algebra.has(source, Features::PIECES) {
            desk.named_at(source, 0, var)
        } else {
            source
        };
        for (formula, relation) in parts.into_iter().zip([Relation::Below, Relation::Above]) {
            let side = desk.algebra.relate(var, relation, place);
            let words = Prose::new("For {} nearby, ", &[side])
                .and(bars_resolved(desk, source, var, junction, relation)?);
            pieces.say("one side", words.and(Prose::new("{} = {}.", &[shown, formula])));
        }
        desk.record(pieces);
    }
    let sides = junction
        .formulas
        .map(|own| own.map(|own| if is_one_formula { source } else { desk.algebra.written(own) }));
    sided_limits(desk, sides, var, junction.at.value)?;
    if let Some(value) = value.and_then(|own| own.exact).filter(|_| junction.slopes != [None; 2]) {
        let quotients = sides.map(|formula| {
            let [rise, run] = [(formula?, value), (var, place)].map(|(whole, less)| {
                if less == Id::ZERO { whole } else { desk.algebra.difference(whole, less) }
            });
            Some(desk.algebra.div(rise, run))
        });
        sided_limits(desk, quotients, var, junction.at.value)?;
    }
    let rule = if junction.slopes == [None; 2] { &book::THREE_PARTS } else { &book::DEFINITION };
    let verdict = junction.flaw.map_or("no break".into(), |flaw| Prose::from(flaw.words()));
    let reason = junction.reason(desk.algebra);
    let line = Line::Words(Prose::from("So ").and(reason).words(": ").and(verdict).words("."));
    desk.record(Derivation::of(vec![Step::by(rule, line)]));
    Ok(())
}

fn explain(desk: &mut Desk, source: Id, var: Id, found: &Breaks) -> Done<()> {
    const MOST_EXPLAINED: usize = 4;
    if found.holds.is_some() {
        let subjects = breaks(desk.algebra, source, var)?;
        let zero = |subject| {
            let subject = desk.algebra.written(subject);
            desk.algebra.equation(subject, Id::ZERO)
        };
        let (zeros, name): (Ids, _) =
            (subjects.into_iter().map(zero).collect(), found.quality.name());
        let words = match zeros[..] {
            [] => format!("It is made of functions that are {name} everywhere.").into(),
            _ => Prose::new(
                &format!("Its parts are {name} inside their domains, so only look where {{}}."),
                &[desk.algebra.either(&zeros)],
            ),
        };
        let step = Step::by(&book::BUILT_UP, Line::Words(words));
        desk.record(Derivation::of(vec![step]));
    }
    let listed = found.junctions.iter().take(MOST_EXPLAINED);
    listed.into_iter().try_for_each(|junction| explain_junction(desk, source, var, junction))
}

/// The three-part test in several variables.
fn at_point_in_space(desk: &mut Desk, source: Id, point: &[Assignment]) -> Done<Finding> {
    let Some(value) = defined(desk.at(point).value(source))? else {
        let mut derivation = Derivation::default();
        derivation.say("the value", "Putting the point in gives no value.".into());
        desk.record(derivation);
        return Ok(Finding::Verdict(false, "not continuous: it has no value there".into()));
    };
    let (found, shown) = (limit_in_space(desk, source, point)?, desk.algebra.written(value));
    let Some(limit) = found.result else {
        return Ok(Finding::Verdict(false, Prose::from("not continuous, with ").and(found.lack)));
    };
    let canonical = desk.algebra.tidy(limit)?;
    let is_equal = !desk.algebra.has(limit, Features::INFINITY)
        && order_in(desk.algebra, &desk.context, canonical, value)?.is_eq();
    let words = match is_equal {
        true => Prose::new("continuous: its limit and its value are both {}", &[limit]),
        false => Prose::new("not continuous: it tends to {}, but its value is {}", &[limit, shown]),
    };
    Ok(Finding::Verdict(is_equal, words))
}

fn at_point(desk: &mut Desk, source: Id, point: &[Assignment], quality: Quality) -> Done<Finding> {
    let variables: Ids = point.iter().map(|given| given.0).collect();
    desk.require_formula(source, &variables, "this test")?;
    let &[(var, place)] = point else {
        if quality == Quality::Continuous {
            return at_point_in_space(desk, source, point);
        }
        for var in variables {
            if !desk.is_smooth(source, var, point)? {
                return refuse(
                    "the function is undefined or not smooth at that point, and in several variables gradus cannot tell more",
                    &[],
                );
            }
        }
        return Ok(Finding::Verdict(
            true,
            "differentiable: its partial derivatives are continuous there".into(),
        ));
    };
    require_number(desk.algebra, place)?;
    let (place, window) = (desk.algebra.tidy(place)?, Window::default());
    let Some(search) = breaks_at(&mut desk.solver(var, &window), source, place, quality)? else {
        return refuse("the function has no values near that point", &[]);
    };
    if desk.is_explaining() {
        explain(desk, source, var, &search.found)?;
    }
    Ok(Finding::Breaks(OnLine::new(var, &window, search)))
}

/// In several variables, a formula without pieces or jumps is continuous on its whole domain.
fn in_space(desk: &mut Desk, source: Id, quality: Quality) -> Done<Finding> {
    let algebra = &*desk.algebra;
    let jumps = |part| algebra.is_jumping_call(part);
    if algebra.has(source, Features::PIECES) || algebra.any(source, jumps) {
        return refuse(
            "with pieces or jumps in several variables, give a point, as in `x=0, y=0`",
            &[],
        );
    }
    let needs = desk.context.needing(source, Need::Value);
    for var in desk.algebra.variables(source).into_iter().filter(|_| quality != Quality::Continuous)
    {
        let needed = conditions(desk.algebra, source, Need::Slope(var))?;
        if !needs.proves_all(desk.algebra, &needed)? {
            return refuse(
                "it is not smooth on all of its domain, and in several variables gradus cannot tell more",
                &[],
            );
        }
    }
    let words = format!("It is made of {0} functions, so it is {0} on its domain.", quality.name());
    let step = Step::by(&book::BUILT_UP, Line::Words(words.into()));
    desk.record(Derivation::of(vec![step]));
    Ok(Finding::Region(region(desk, source)?))
}

/// The breaks in a window, with their steps.
pub(super) fn on_line(
    desk: &mut Desk,
    source: Id,
    var: Id,
    window: &Window,
    quality: Quality,
) -> Done<OnLine<Breaks>> {
    let search = breaks_on_line(&mut desk.solver(var, window), source, quality)?;
    if desk.is_explaining() {
        explain(desk, source, var, &search.found)?;
    }
    Ok(OnLine::new(var, window, search))
}

fn answer(desk: &mut Desk, arguments: &Arguments, quality: Quality) -> Done<Solved> {
    let source = arguments.subject(desk)?;
    let (arguments, name) = (&arguments.located(desk)?, quality.name());
    let point = arguments.fixed_point(desk.algebra)?;
    let letters = desk.algebra.variables(source);
    let has_others = letters.len() > point.len().max(1);
    if has_others && desk.algebra.has(source, Features::PIECES) && point.len() < 2 {
        return joining_values(desk, source, arguments, quality);
    } else if !point.is_empty() {
        let ask = Prose::new(&format!("whether {{}} is {name}"), &[source]).and(at_words(point));
        return Solved::plainly(ask, source, at_point(desk, source, point, quality)?);
    }
    let ask =
        Prose::new(&format!("where {{}} is not {name}, and what kind of break each is"), &[source]);
    if has_others && arguments.ranges.is_empty() {
        let ask = Prose::new(&format!("where {{}} is {name}"), &[source]);
        return Solved::plainly(ask, source, in_space(desk, source, quality)?);
    }
    let (var, window) = arguments.line(desk, source, "this test")?;
    Solved::plainly(ask, source, Finding::Breaks(on_line(desk, source, var, &window, quality)?))
}

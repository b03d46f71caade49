//! Implicit differentiation. The answer on the curve `F = 0` is `-F_x/F_y`. The steps reach it as a
//! class does, by differentiating both sides.

use super::arguments::Argument::{Count, Place, Statement, Value, Variable};
use super::arguments::Slot::{Many, One, Optional};
use super::arguments::{Arguments, sides};
use super::both_sides::{both_sides, simplify_right_side, solve_for_rate};
use super::desk::{Desk, as_variables, at_words, plain_point};
use super::finding::Finding;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, ImplicitCurve, Question, Solved, Task};
use super::rates::missing_value;
use super::resolve::rewrite;
use super::values::value_at;
use crate::algebra::context::Condition;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::algebra::simplify::{Goal, Level, exact_signs, simplified};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Fault, Features, Id, Ids, Outcome, defined};
use crate::kernel::number::{Relation, Signs};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::{Prose, marked_name};
use crate::real::search::Search;
use crate::real::solve::{Wanted, witnesses};
use crate::real::spot::Assignment;

pub static IMPLICIT: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":implicit EQUATION, Y, X[, N][, POINT]",
        summary: "dY/dX along a curve",
        example: ":implicit x^2+y^2=25, y, x",
    },
    slots: &[One(Statement), Many(&[Variable]), Optional(Count), Many(&[Value, Place])],
    answer: implicit,
};

/// Gives the steps that have no expression for what is sought the pending one.
fn still_seeking(steps: &mut [Step], pending: Id) {
    for step in steps {
        step.result = step.result.or(Some(pending));
        still_seeking(&mut step.details, pending);
    }
}

fn explain_first(desk: &mut Desk, curve: ImplicitCurve, pending: Id, answer: Id) -> Outcome<()> {
    let algebra = &mut *desk.algebra;
    let (varying, rate) = (curve.rate(algebra, 0), curve.rate(algebra, 1));
    let [left, right] = [curve.left, curve.right].map(|side| {
        let side = algebra.substitute(side, &[(curve.y, varying)]);
        algebra.diff(side, curve.x)
    });
    let start = Some(Line::Statement(algebra.equation(curve.left, curve.right)));
    let mut derivation =
        Derivation { start, by: Some(curve.x), steps: Vec::new(), ..Derivation::default() };
    let equation = algebra.equation(left, right);
    let last = both_sides(algebra, equation, &mut derivation)?;
    let last = algebra.substitute(last, &[(varying, curve.y)]);
    solve_for_rate(desk, last, rate, answer, &mut derivation)?;
    still_seeking(&mut derivation.steps, pending);
    desk.record(derivation);
    Ok(())
}

fn explain_by_partials(desk: &mut Desk, curve: ImplicitCurve, answer: Id) -> Done<()> {
    let zero = curve.zero(desk.algebra);
    let (name, rate) = (desk.free_variable(["F", "G", "H"], zero), curve.rate(desk.algebra, 1));
    let mut derivation = Derivation::default();
    derivation.state("the curve is where this is 0", desk.algebra.equation(name, zero));
    let (mut names, mut slopes) = (Ids::new(), Ids::new());
    for (var, other) in [(curve.x, curve.y), (curve.y, curve.x)] {
        let pending = desk.algebra.diff(zero, var);
        slopes.push(desk.quietly(|desk| rewrite(desk, pending, Goal::FULL))?);
        let partial = format!("{}_{}", desk.algebra.name(name), desk.algebra.name(var));
        names.push(desk.algebra.variable(&partial));
        let line = desk.algebra.equation(names[names.len() - 1], slopes[slopes.len() - 1]);
        derivation.push(
            Step::remark("differentiate", Line::Statement(line))
                .about(Prose::new("with {} held fixed", &[other])),
        );
    }
    let [formula, put_in] = [names, slopes].map(|parts| desk.algebra.instantiate("-u/v", &parts));
    derivation
        .push(Step::by(&book::BY_PARTIALS, Line::Statement(desk.algebra.equation(rate, formula))));
    derivation.push(
        Step::remark("put them in", Line::Statement(desk.algebra.equation(rate, put_in)))
            .seeking(put_in),
    );
    simplify_right_side(desk, rate, put_in, answer, &mut derivation)?;
    still_seeking(&mut derivation.steps, put_in);
    desk.record(derivation);
    Ok(())
}

/// The steps from one derivative to the next, before the equation is used again.
fn explain_higher(
    desk: &mut Desk,
    curve: ImplicitCurve,
    order: usize,
    [first, latest, answer]: [Id; 3],
) -> Outcome<Derivation> {
    let algebra = &mut *desk.algebra;
    let [varying, slope, lower, rate] =
        [0, 1, order - 1, order].map(|count| curve.rate(algebra, count));
    let body = algebra.substitute(latest, &[(curve.y, varying)]);
    let start = Some(Line::Statement(algebra.equation(lower, body)));
    let mut derivation =
        Derivation { start, by: Some(curve.x), steps: Vec::new(), ..Derivation::default() };
    let pending = algebra.diff(body, curve.x);
    let equation = algebra.equation(rate, pending);
    let last = both_sides(algebra, equation, &mut derivation)?;
    let right = algebra.args(last)[1];
    let plain = algebra.substitute(right, &[(varying, curve.y), (slope, first)]);
    if algebra.any(right, |part| part == slope) {
        let name = format!("put in {}", marked_name(algebra, slope));
        derivation.push(
            Step::remark(&name, Line::Statement(algebra.equation(rate, plain))).seeking(plain),
        );
    }
    simplify_right_side(desk, rate, plain, answer, &mut derivation)?;
    Ok(derivation)
}

/// Each sum in a canonical expression, with what is left of it when a multiple of `zero` cancels
/// some of its terms.
fn reductions(algebra: &mut Algebra, canonical: Id, zero: Id) -> Outcome<Vec<(Id, Id)>> {
    const MOST_TERMS: usize = 24;
    let (mut found, lead) = (Vec::new(), algebra.terms(zero)[0]);
    for sum in algebra.post_order(&[canonical]) {
        let terms = algebra.terms(sum);
        for &term in terms.iter().filter(|_| (2..=MOST_TERMS).contains(&terms.len())) {
            let multiple = algebra.fill("-u/v", &[term, lead])?;
            let taken = algebra.terms(zero);
            let taken = algebra.distribute(multiple, &taken)?;
            let rest = algebra.add(&[sum, taken])?;
            if !algebra.has_denominator(multiple) && algebra.size(rest) < algebra.size(sum) {
                found.push((sum, rest));
            }
        }
    }
    Ok(found)
}

/// Uses the equation, `zero = 0`, where that makes a derivative shorter.
fn on_the_curve(Desk { algebra, context, .. }: &mut Desk, zero: Id, written: Id) -> Outcome<Id> {
    const LARGEST: u32 = 300;
    if algebra.size(written).max(algebra.size(zero)) > LARGEST {
        return Ok(written);
    }
    let [canonical, zero] = [algebra.tidy(written)?, algebra.tidy(zero)?];
    let (factored, mut best) = (algebra.factor(canonical)?, written);
    for reduction in reductions(algebra, factored, zero)? {
        if let Some(replaced) = defined(algebra.put(factored, &[reduction]))? {
            let candidate = simplified(algebra, context, replaced)?;
            best = std::cmp::min_by_key(best, candidate, |&form| algebra.size(form));
        }
    }
    Ok(best)
}

/// Refuses an equation that is proved to hold along no curve.
fn require_a_curve(desk: &mut Desk, zero: Id) -> Done<()> {
    const BUDGET: u64 = 300_000;
    let (variables, curve) =
        (desk.algebra.variables(zero), [Condition { subject: zero, relation: Relation::Equal }]);
    if desk.algebra.has(zero, Features::UNKNOWN) || variables.len() > 3 {
        return Ok(());
    }
    let points = desk.algebra.attempt(BUDGET, |algebra| {
        witnesses(algebra, &desk.context, &curve, &variables, Wanted::AnyEndless)
    })?;
    match points.filter(Search::is_complete).as_ref().map(|points| &points.found[..]) {
        Some([]) => refuse("the curve has no points, so it has no slope", &[]),
        Some(all) if variables.len() > 1 && all.iter().all(|point| !point.is_endless) => {
            refuse("the equation holds only at isolated points, so it has no slope", &[])
        }
        _ => Ok(()),
    }
}

pub fn implicit_curve(desk: &mut Desk, statement: Id, [y, x]: [Id; 2]) -> Done<ImplicitCurve> {
    if y == x {
        return misuse("the two variables must differ", &[]);
    }
    let name = desk.algebra.name(y).to_owned();
    let statement = as_variables(desk.algebra, statement, |quantity| quantity == name);
    desk.note_absent(statement, &[y, x]);
    if desk.algebra.uses_unknown(statement, &name) {
        return misuse("the equation may hold {} only as itself", &[y]);
    }
    let [left, right] = sides(desk.algebra, statement)?;
    Ok(ImplicitCurve { left, right, y, x })
}

/// Refuses a point at which the written sides of an equation differ.
fn require_on_curve(desk: &mut Desk, sides: [Id; 2], point: &[Assignment]) -> Done<()> {
    let sides = desk.quietly(|desk| {
        Ok::<_, Failure>([value_at(desk, sides[0], point)?, value_at(desk, sides[1], point)?])
    })?;
    let gap = desk.algebra.fill("u - v", &sides)?;
    if desk.algebra.is_numeric(gap) && !exact_signs(desk.algebra, gap)?.contains(Signs::ZERO) {
        return refuse(
            "the point is not on the curve: there the left side is {}, but the right side is {}",
            &sides,
        );
    } else if desk.algebra.has(gap, Features::UNKNOWN)
        || (gap != Id::ZERO && !desk.algebra.is_numeric(gap))
    {
        let equation = desk.algebra.equation(sides[0], sides[1]);
        desk.notes
            .push(Prose::new("the point is taken to be on the curve, so that {}", &[equation]));
    }
    Ok(())
}

/// The written gradient of an equation at a point on it, where it is smooth and not 0.
pub(super) fn partials_at(
    desk: &mut Desk,
    curve: ImplicitCurve,
    point: &[Assignment],
) -> Done<Ids> {
    require_on_curve(desk, [curve.left, curve.right], point)?;
    let (zero, mut partials) = (curve.zero(desk.algebra), Ids::new());
    for &(var, _) in point {
        let pending = desk.algebra.diff(zero, var);
        partials.push(match desk.quietly(|desk| value_at(desk, pending, point)) {
            Err(Failure::Stopped(Fault::Undefined { .. }) | Failure::Refused(_)) => {
                return refuse(
                    "the equation is not smooth at that point, so its derivatives give no tangent",
                    &[],
                );
            }
            other => other?,
        });
    }
    if partials.iter().all(|&own| own == Id::ZERO) {
        let all = if point.len() == 2 { "both" } else { "all its" };
        return refuse(
            &format!("the curve is singular at that point: {all} partial derivatives are 0 there"),
            &[],
        );
    }
    Ok(partials)
}

/// A point with its height, which the equation gives if it is left out.
fn with_height(
    desk: &mut Desk,
    curve: ImplicitCurve,
    given: &[Assignment],
) -> Done<Vec<Assignment>> {
    let mut point = plain_point(desk.algebra, given);
    let equation = desk.algebra.equation(curve.left, curve.right);
    if let Some(found) = missing_value(desk, equation, &point, &[])?
        .filter(|own| [curve.x, curve.y].contains(&own.0))
    {
        let mut derivation = Derivation::default();
        derivation.push(Step::remark(
            "from the equation",
            Line::Aside(desk.algebra.equation(found.0, found.1)),
        ));
        desk.record(derivation);
        point.push(found);
    }
    if [curve.x, curve.y].iter().any(|var| point.iter().all(|own| own.0 != *var)) {
        return misuse("give each coordinate of the point, as in `x=3, y=4`", &[]);
    }
    Ok(point)
}

/// The derivative of some order at a point, after its formula.
fn at_point(
    desk: &mut Desk,
    arguments: &Arguments,
    curve: ImplicitCurve,
    formula: Solved,
) -> Done<Solved> {
    let point = with_height(desk, curve, &arguments.point)?;
    let partials = partials_at(desk, curve, &point)?;
    if point.iter().zip(&partials).any(|(own, &partial)| own.0 == curve.y && partial == Id::ZERO) {
        return refuse("the tangent there is vertical, so {} has no slope", &[curve.y]);
    }
    let slope = formula.finding.expression().unwrap_or(Id::ZERO);
    let value = value_at(desk, slope, &point)?;
    let last = Part::new(Heading::new("result", ""), slope, &[curve.x], Finding::Expression(value))
        .at(&point);
    let ask = formula.ask.clone().words(",").and(at_words(&point));
    let general = Part {
        solved: formula,
        arguments: Arguments { point, ..arguments.clone() },
        ..Part::new(Heading::HIDDEN, slope, &[], Finding::Expression(slope))
    };
    let parts = vec![last.weighing(Weight::Needed), general.weighing(Weight::OnTheWay)];
    Parts::of(parts).solved(desk, ask)
}

fn implicit(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let arguments = &arguments.located(desk)?;
    let pair = match arguments.variables[..] {
        [] => ["y", "x"].map(|name| desk.algebra.variable(name)),
        [y, x] => [y, x],
        _ => return misuse("wrong number of arguments", &[]),
    };
    let (statement, order) = (arguments.subject(desk)?, arguments.count().unwrap_or(1));
    let curve = implicit_curve(desk, statement, pair)?;
    desk.choose(&[Method::BothSides, Method::Partials], Some(Method::BothSides), |_, _| Ok(()))?;
    let finding = Finding::Expression(implicit_slope(desk, curve, order)?);
    let parts = [curve.rate(desk.algebra, order), desk.algebra.equation(curve.left, curve.right)];
    let start = desk.algebra.difference(curve.left, curve.right);
    let ask = Prose::new("find {}, where {}", &parts);
    let formula = Solved { ask, start, task: Task::Implicit(curve), finding };
    if desk.algebra.variables(statement).len() > 2
        && arguments.variables.len() == 2
        && desk.algebra.name(curve.y) == "z"
    {
        desk.write_partials();
    }
    if arguments.point.is_empty() { Ok(formula) } else { at_point(desk, arguments, curve, formula) }
}

/// The written derivative of the given order.
pub fn implicit_slope(desk: &mut Desk, curve: ImplicitCurve, order: usize) -> Done<Id> {
    let (ImplicitCurve { y, x, .. }, zero, goal) =
        (curve, curve.zero(desk.algebra), Goal::Simplify(desk.level));
    let by_y = desk.algebra.diff(zero, y);
    if desk.quietly(|desk| rewrite(desk, by_y, Goal::FULL))? == Id::ZERO {
        return refuse("the equation does not depend on {}, so it does not define it", &[y]);
    }
    require_a_curve(desk, zero)?;
    let (mut first, mut latest) = (y, y);
    for reached in 1..=order {
        let differentiated = if reached == 1 { zero } else { latest };
        let partials =
            [desk.algebra.diff(differentiated, x), desk.algebra.diff(differentiated, y), first];
        let pending =
            desk.algebra.instantiate(if reached == 1 { "-u/v" } else { "u + v*w" }, &partials);
        let found = desk.quietly(|desk| rewrite(desk, pending, goal))?;
        let shorter = if reached > 1 && desk.level == Level::Full {
            on_the_curve(desk, zero, found)?
        } else {
            found
        };
        if desk.is_explaining() && reached == 1 && desk.methods.used == Some(Method::Partials) {
            explain_by_partials(desk, curve, found)?;
        } else if desk.is_explaining() && reached == 1 {
            explain_first(desk, curve, pending, found)?;
        } else if desk.is_explaining() {
            let mut derivation = explain_higher(desk, curve, reached, [first, latest, found])?;
            let (rate, equation) =
                (curve.rate(desk.algebra, reached), desk.algebra.equation(curve.left, curve.right));
            let used = Step::by(
                &book::USE_THE_EQUATION,
                Line::Statement(desk.algebra.equation(rate, shorter)),
            );
            derivation.push(used.seeking(shorter).about(Prose::default().maths(equation)));
            still_seeking(&mut derivation.steps, pending);
            desk.record(derivation);
        }
        (first, latest) = (if reached == 1 { shorter } else { first }, shorter);
    }
    Ok(latest)
}

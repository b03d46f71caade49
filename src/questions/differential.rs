//! Differentials, and the changes that they estimate.

use super::arguments::Argument::{Range, Statement, Value, Variable};
use super::arguments::Slot::{Many, One};
use super::arguments::{Arguments, sides};
use super::desk::{Desk, at_words};
use super::finding::Finding;
use super::parts::{Heading, Part, Parts, Weight, valued};
use super::question::{About, Group, Question, Solved};
use super::resolve::{resolve, rewrite};
use super::taylor::slope_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::kernel::expr::{Id, Ids, Node, defined};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::solve::{Point, book};
use crate::real::spot::Assignment;

pub static DIFFERENTIAL: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":differential EXPR[, VAR=VALUE, dVAR=STEP...]",
        summary: "The differential, and the change it estimates",
        example: ":differential 4/3*pi*r^3, r=21, dr=0.05",
    },
    slots: &[One(Statement), Many(&[Variable, Range, Value])],
    answer: differential,
};

/// A variable that changes.
struct Change {
    var: Id,
    /// Its letter, such as `dx`.
    step: Id,
}

/// A written slope times a step, with the step last and a sign in front.
fn times(desk: &mut Desk, slope: Id, step: Id) -> Id {
    match desk.algebra.node(slope) {
        _ if slope == Id::ONE => step,
        Node::Neg(size) => {
            let term = times(desk, size, step);
            desk.algebra.neg(term)
        }
        Node::Product => {
            let factors = [&desk.algebra.parts(slope)[..], &[step]].concat();
            desk.algebra.product(&factors)
        }
        _ => desk.algebra.product(&[slope, step]),
    }
}

fn total(desk: &mut Desk, slopes: &[Id], steps: &[Id]) -> Id {
    let pairs = slopes.iter().zip(steps).filter(|pair| *pair.0 != Id::ZERO);
    let terms: Ids = pairs.map(|(&slope, &step)| times(desk, slope, step)).collect();
    desk.algebra.sum(&terms)
}

/// The variables that change, and every value that is given. A range gives a value and a step.
fn changes(
    desk: &mut Desk,
    source: Id,
    arguments: &Arguments,
) -> Done<(Vec<Change>, Vec<Assignment>)> {
    let mut given = arguments.point.clone();
    let mut changes = Vec::new();
    for var in desk.variables_of(source, &arguments.variables) {
        let name = format!("d{}", desk.algebra.name(var));
        let step = desk.algebra.variable(&name);
        if desk.algebra.contains(source, step) {
            return refuse("{} is a letter of the formula, so it cannot be a step", &[step]);
        }
        for range in arguments.ranges.iter().filter(|range| range.var == var) {
            let length = desk.algebra.subtract(range.ends[1], range.ends[0])?;
            given.extend([(var, desk.as_decimal(range.ends[0])), (step, desk.as_decimal(length))]);
        }
        changes.push(Change { var, step });
    }
    let is_known = |letter: Id| {
        desk.algebra.contains(source, letter) || changes.iter().any(|own| own.step == letter)
    };
    match arguments.named.iter().find(|&&letter| !is_known(letter)) {
        Some(&stray) => {
            refuse("{} is neither a variable of the formula nor the step of one", &[stray])
        }
        None => Ok((changes, given)),
    }
}

/// The relative change and the true one, where everything has a number.
fn comparisons(
    desk: &mut Desk,
    source: Id,
    changes: &[Change],
    given: &[Assignment],
    change: Id,
) -> Done<Vec<Part>> {
    let moved: Vec<Assignment> =
        changes.iter().map(|own| (own.var, desk.algebra.sum(&[own.var, own.step]))).collect();
    let after = desk.algebra.substitute(source, &moved);
    let [before, after] = [source, after].map(|own| desk.algebra.substitute(own, given));
    let variables: Ids = changes.iter().map(|own| own.var).collect();
    let mut parts = Vec::new();
    let ratio = desk.algebra.div(change, before);
    if let Some(ratio) =
        defined(desk.simplified(ratio))?.filter(|&own| desk.algebra.is_numeric(own))
    {
        let percent = desk.algebra.fill("100*u", &[ratio])?;
        let percent = Point::with_digits(desk.algebra, percent, 3)?;
        let remark =
            percent.decimal().map_or(String::new(), |digits| format!(", or about {digits}%"));
        let heading = Heading::new("relative", "relative change").labelled(Label::Relative);
        parts.push(
            Part::new(heading, source, &variables, valued(desk, ratio)?)
                .remarking(Prose::from(remark)),
        );
    }
    let actual = desk.algebra.difference(after, before);
    if let Some(actual) =
        defined(desk.simplified(actual))?.filter(|&own| desk.algebra.is_numeric(own))
    {
        parts.push(Part::new(
            Heading::new("actual", "true change"),
            source,
            &variables,
            valued(desk, actual)?,
        ));
    }
    Ok(parts)
}

fn differential(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let subject = arguments.subject(desk)?;
    let (source, own_name) = match sides(desk.algebra, subject)? {
        [left, _] if left == subject => (subject, None),
        [left, right]
            if desk.algebra.node(left) == Node::Var && !desk.algebra.contains(right, left) =>
        {
            (right, Some(left))
        }
        _ => return refuse("expected a formula, or a name and its formula, as in `V = x^3`", &[]),
    };
    let arguments = &Arguments { formulas: Ids::from_slice(&[source]), ..arguments.clone() };
    let (changes, given) = changes(desk, source, arguments)?;
    let (variables, steps): (Ids, Ids) = changes.iter().map(|own| (own.var, own.step)).unzip();
    let pending: Ids = variables.iter().map(|&var| desk.algebra.diff(source, var)).collect();
    let slopes: Ids = pending.iter().map(|&own| resolve(desk, own)).collect::<Done<_>>()?;
    if variables.len() > 1 {
        desk.write_partials();
    }
    let is_in_x = variables.iter().all(|&var| desk.algebra.name(var) == "x");
    let name = format!(
        "d{}",
        desk.free_name(if is_in_x { ["y", "f", "g"] } else { ["f", "g", "h"] }, source)
    );
    let name = own_name.map_or(name, |own| format!("d{}", desk.algebra.name(own)));
    let (name, formula) = (desk.algebra.variable(&name), total(desk, &slopes, &steps));
    let mut derivation = Derivation::default();
    derivation.push(
        Step::by(&book::DIFFERENTIAL, Line::Statement(desk.algebra.equation(name, formula)))
            .seeking(formula),
    );
    let ask = Prose::new("the differential of {}", &[source]).and(at_words(&given));
    let each = variables.iter().zip(&slopes);
    let on_the_way: Vec<Part> =
        each.map(|(&var, &slope)| Part::derivative(desk, source, var, slope)).collect();
    if given.is_empty() {
        desk.record(derivation);
        let part =
            Part::new(Heading::new("result", ""), source, &variables, Finding::Expression(formula));
        let mut parts = vec![part.weighing(Weight::Needed)];
        parts.extend(on_the_way);
        return Parts::of(parts).solved(desk, ask);
    }
    let (mut values, mut place) = (Ids::new(), given.clone());
    place.retain(|own| !steps.contains(&own.0));
    for &slope in &pending {
        values.push(desk.quietly(|desk| slope_at(desk, slope, &place, 1, "differential"))?);
    }
    let there = total(desk, &values, &steps);
    let (put_in, mut change) =
        (desk.algebra.substitute(formula, &given), desk.algebra.substitute(there, &given));
    if change != there || desk.algebra.is_numeric(change) {
        change = desk.quietly(|desk| rewrite(desk, change, Goal::FULL))?;
    }
    derivation.state("put the values in", desk.algebra.equation(name, put_in));
    derivation.push(
        Step::remark("work it out", Line::Statement(desk.algebra.equation(name, change)))
            .seeking(change),
    );
    desk.record(derivation);
    let first =
        Part::new(Heading::new("result", "change"), source, &variables, valued(desk, change)?)
            .at(&given);
    let general = Part::new(
        Heading::new("differential", "differential"),
        source,
        &variables,
        Finding::Expression(formula),
    );
    let mut parts = vec![first.weighing(Weight::Needed), general.weighing(Weight::OnTheWay)];
    parts.extend(on_the_way);
    parts.extend(comparisons(desk, source, &changes, &given, change)?);
    Parts::of(parts).solved(desk, ask)
}

//! An inverse function: its formula, or its slope at a point.

use super::arguments::{Argument, Arguments, SUBJECT, Slot};
use super::desk::{Desk, point_words};
use super::finding::Finding;
use super::lines::through;
use super::question::{About, Group, Question, Solved, Task};
use super::rates::{all_solutions, alternatives};
use super::related::conclude;
use super::resolve::resolve;
use super::values::value_at;
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Branch, Features, Id, Node, Outcome, defined};
use crate::kernel::number::{Relation, Signs, Truth};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::parameters::{
    Conditional, Parametric, is_possible, solve_with_parameters, without_implied,
};
use crate::real::solve::{Point, Window};
use crate::real::spot::Assignment;

pub static INVERSE: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":inverse EXPR[, VAR=VALUE or RANGE]",
        summary: "The inverse function, or its slope at a point",
        example: ":inverse x^3+x, y=2",
    },
    slots: &[
        SUBJECT,
        Slot::Many(&[Argument::Variable, Argument::Value, Argument::Range, Argument::Bounds]),
    ],
    answer: inverse,
};

/// The slope of the inverse function where the original's input is the given one.
pub fn inverse_slope(desk: &mut Desk, source: Id, input: Assignment) -> Done<Id> {
    let pending = desk.algebra.diff(source, input.0);
    let output = desk.quietly(|desk| value_at(desk, source, &[input]))?;
    let slope = value_at(desk, pending, &[input])?;
    if slope == Id::ZERO {
        return refuse(
            "the slope at {} = {} is 0, so the inverse has no slope there",
            &[input.0, input.1],
        );
    }
    let inverse = desk.free_name(["g", "h", "k"], source);
    let (name, formula) =
        (desk.algebra.call_unknown(inverse, vec![1], &[output]), desk.algebra.div(Id::ONE, slope));
    let about = Prose::new("the input {} gives the output {}", &[input.1, output]);
    let step = Step::new(&book::INVERSE, formula).about(about);
    let result = conclude(desk, Derivation::default(), step, name, formula)?;
    if desk.is_explaining() && desk.algebra.is_numeric(result) {
        let [across, up] = ["x", "y"].map(|name| desk.algebra.variable(name));
        let line = desk.quietly(|desk| {
            through(desk, (up, input.1), &[((across, output), result)], Derivation::default())
        })?;
        let parts = [output, input.1, desk.algebra.equation(up, line.formula)];
        let mut derivation = Derivation::default();
        derivation
            .say("its tangent", Prose::new("So the inverse's tangent at ({}, {}) is {}.", &parts));
        derivation.steps[0].result = Some(result);
        desk.record(derivation);
    }
    Ok(result)
}

/// The same where the original's output is given, from which its input has to be found in a window.
pub fn inverse_slope_at_output(
    desk: &mut Desk,
    source: Id,
    var: Id,
    output: Id,
    window: &Window,
) -> Done<Id> {
    let equation = desk.algebra.equation(source, output);
    let mut inputs = Vec::new();
    if desk.algebra.has(source, Features::UNKNOWN) {
        for (call, _) in desk.givens.clone() {
            let (input, wanted) = (desk.algebra.args(call)[0], desk.algebra.tidy(output)?);
            let value = desk.quietly(|desk| value_at(desk, source, &[(var, input)])).ok();
            if value.map(|output| desk.algebra.tidy(output)).transpose()? == Some(wanted)
                && !inputs.iter().any(|known: &Point| known.exact == Some(input))
            {
                inputs.push(Point { value: input, exact: Some(input), digits: None, period: None });
            }
        }
    } else if desk.algebra.variables(equation).len() > 1 {
        return refuse("with other variables the input cannot be found; give it, as in `x=1`", &[]);
    } else {
        let Some(all) = all_solutions(desk, equation, var, window)? else {
            return refuse(
                "gradus cannot show that just one input gives {}; give the input, as in `x=1`",
                &[output],
            );
        };
        inputs = all;
    }
    let only = match &inputs[..] {
        [] => return refuse("no input is known to give the output {}", &[output]),
        [only] => only,
        _ => {
            return Err(Failure::Refused(
                Prose::from("the function is not one-to-one: choose ").and(alternatives(
                    desk.algebra,
                    var,
                    &inputs,
                )),
            ));
        }
    };
    let mut derivation = Derivation {
        start: Some(Line::Statement(equation)),
        by: Some(var),
        steps: Vec::new(),
        ..Derivation::default()
    };
    derivation.say("find the input", alternatives(desk.algebra, var, &inputs));
    desk.record(derivation);
    if let Some(input) = only.exact {
        return inverse_slope(desk, source, (var, input));
    }
    // The input has no closed form, so the slope is a decimal.
    let pending = desk.algebra.diff(source, var);
    let slope = resolve(desk, pending)?;
    let reciprocal = desk.algebra.div(Id::ONE, slope);
    let value = defined(desk.at(&[(var, only.value)]).value(reciprocal))?;
    let value = value.map(|value| Point::new(desk.algebra, value)).transpose()?;
    let Some(value) = value.and_then(|value| value.decimal()?.to_number()) else {
        return refuse("the inverse has no slope there", &[]);
    };
    desk.notes.push(
        Prose::new("the input has no closed form, so the slope is rounded: {}", &[var])
            .and(only.stated(desk.algebra)),
    );
    let answer = desk.algebra.literal(&value, true);
    desk.record(Derivation {
        steps: vec![Step::new(&book::INVERSE, answer)],
        ..Derivation::new(reciprocal, None)
    });
    Ok(answer)
}

/// Whether a solution is one at a few outputs alone, such as the end of another.
fn is_lone(desk: &mut Desk, solution: &Conditional) -> Outcome<bool> {
    let mut strict = desk.context.assumptions().to_vec();
    for &statement in &solution.conditions {
        let Some(condition) = Condition::of(desk.algebra, statement)? else { continue };
        match Relation::allowing(condition.relation.signs() - Signs::ZERO) {
            Some(relation) => strict.push(Condition { relation, ..condition }),
            None => return Ok(true),
        }
    }
    Ok(is_possible(desk.algebra, &strict)? == Truth::No)
}

/// Whether two solutions give different inputs for some one output.
fn clash(desk: &mut Desk, first: &Conditional, second: &Conditional) -> Outcome<Truth> {
    let gap = desk.algebra.subtract(first.point.value, second.point.value)?;
    let mut all =
        [desk.context.assumptions(), &[Condition { subject: gap, relation: Relation::NotEqual }]]
            .concat();
    for &statement in first.conditions.iter().chain(&second.conditions) {
        all.extend(Condition::of(desk.algebra, statement)?);
    }
    is_possible(desk.algebra, &all)
}

/// Fails unless no two of the solutions give different inputs for one output.
fn require_one_input(desk: &mut Desk, source: Id, found: &Parametric, output: Id) -> Done<()> {
    let solutions = &found.solutions;
    let mut is_many = found.has_stretch
        || solutions.is_empty()
        || solutions.iter().any(|solution| solution.point.period.is_some());
    // Only a function in pieces can be level at an output that was set aside.
    let mut is_open = desk.algebra.has(source, Features::CHOICES)
        && found.assumed.iter().any(|&statement| desk.algebra.contains(statement, output));
    for (place, second) in solutions.iter().enumerate() {
        for first in &solutions[..place] {
            match clash(desk, first, second)? {
                Truth::Yes => is_many = true,
                Truth::Unknown => is_open |= !is_lone(desk, first)? && !is_lone(desk, second)?,
                Truth::No => {}
            }
        }
    }
    let has_parameters = desk.algebra.variables(source).len() > 1;
    let why = match (is_many, has_parameters) {
        (true, false) => {
            "{} is not one-to-one there, so it has no inverse; give a range on which it is, such as `x=0..inf`"
        }
        (true, true) => {
            "for some values of its other letters {} is not one-to-one there; give a range on which it is, or narrow them with `:assume`"
        }
        _ if is_open => {
            "gradus cannot show that {} is one-to-one there; give a range on which it is, such as `x=0..inf`"
        }
        _ => return Ok(()),
    };
    refuse(why, &[source])
}

fn formula(desk: &mut Desk, arguments: &Arguments, source: Id) -> Done<Solved> {
    let usual = desk.algebra.find_variable("x").filter(|&var| desk.algebra.contains(source, var));
    let var = desk.variable_of(source, arguments.named.first().copied().or(usual))?;
    let output = desk.free_variable(["y", "x", "z"], source);
    let (equation, range) = (
        desk.algebra.equation(source, output),
        [arguments.conditions(desk.algebra)?, desk.assumed_of(&[var])].concat(),
    );
    let found = match solve_with_parameters(desk.algebra, &desk.context, equation, var, &range) {
        Err(Failure::Refused(_)) => {
            return refuse(
                "gradus finds no formula for the inverse of {}; for its slope give a point, as in `y=2`",
                &[source],
            );
        }
        other => other?.found,
    };
    require_one_input(desk, source, &found, output)?;
    let Parametric { solutions, assumed, derivation, .. } = found;
    let (mut branches, mut others) = (Vec::new(), Vec::new());
    for solution in &solutions {
        let Conditional { point, conditions } = solution;
        let branch = Branch {
            value: desk.algebra.written(point.value),
            condition: (!conditions.is_empty()).then(|| desk.algebra.all(conditions)),
        };
        branches.push(branch);
        others.extend((!is_lone(desk, solution)?).then_some(branch));
    }
    let is_closed = |branch: &Branch| {
        let comparisons =
            branch.condition.map(|all| desk.algebra.conjuncts(all)).unwrap_or_default();
        comparisons.iter().any(|&own| {
            matches!(
                desk.algebra.node(own),
                Node::Compare(Relation::AtLeast | Relation::AtMost, ..)
            )
        })
    };

    if others.len() == 1 || (others.len() == 2 && others.iter().any(is_closed)) {
        branches = others;
    }
    let mut assumed = assumed;
    let result = if let [only] = branches[..] {
        assumed.extend(only.condition.into_iter().flat_map(|all| desk.algebra.conjuncts(all)));
        only.value
    } else {
        desk.algebra.cases(&branches)
    };
    desk.assumes.extend(without_implied(desk.algebra, desk.context.assumptions(), assumed)?);
    let (mut derivation, line) = (derivation, desk.algebra.equation(var, result));
    derivation.push(Step::remark("the inverse", Line::Statement(line)).seeking(result));
    desk.record(derivation);
    let start = desk.algebra.sum(&[source, result]);
    Ok(Solved {
        ask: Prose::new("the inverse of {}, in terms of {}", &[source, output]),
        start,
        task: Task::Inverse { input: var, output },
        finding: Finding::Expression(result),
    })
}

fn inverse(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let source = arguments.subject(desk)?;
    let given = match arguments.fixed_point(desk.algebra)? {
        [] => return formula(desk, arguments, source),
        &[given] => given,
        _ => return misuse("give one point", &[]),
    };
    let result = if desk.algebra.contains(source, given.0) {
        inverse_slope(desk, source, given)?
    } else if desk.algebra.name(given.0) == "y" {
        let var = desk.variable_of(source, None)?;
        let window = arguments.ranges.first().map(|range| range.window(desk)).transpose()?;
        desk.restrictions = arguments.conditions(desk.algebra)?;
        inverse_slope_at_output(desk, source, var, given.1, &window.unwrap_or_default())?
    } else {
        return misuse("give the input by the function's own variable, or the output as `y=`", &[]);
    };
    let ask =
        Prose::new("the slope of the inverse of {}, where ", &[source]).and(point_words(&[given]));
    Solved::expression(desk.algebra, ask, source, result)
}

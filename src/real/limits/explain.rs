//! A whole limit explained: by which tools, and on which sides.

use super::forms::Workings;
use super::methods::{BUDGET, MOST_TURNS};
use super::{Approach, End, Tending, book};
use crate::algebra::context::Context;
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::rules::Method;
use crate::algebra::rules::{Derivation, Line, Rule, Step, end_at};
use crate::kernel::expr::{Features, Id, Node, Outcome, Side, optional};
use crate::kernel::work::Budgeted;
use crate::language::notation::Prose;

/// What the steps of a limit may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tools {
    Any,
    /// L'Hôpital's rule and series would be circular in the definition of a derivative.
    WithoutDerivatives,
    StartingWith(Method),
}

pub(super) fn one_limit(
    algebra: &mut Algebra,
    context: &Context,
    body: Id,
    approach: Approach,
    value: Id,
    tools: Tools,
) -> Outcome<Option<Derivation>> {
    let typed = Typed::of(algebra, body)?;
    let start = approach.of(algebra, body);
    let found = algebra.within_budget(BUDGET, |algebra| {
        let mut working =
            Workings::new(algebra, context, approach, &typed, tools != Tools::WithoutDerivatives);
        let mut attempt = |turns| match tools {
            Tools::StartingWith(method) => working.by(method, body, turns),
            _ => working.solve(body, turns),
        };
        // The fewest turns first, so that no method is used where a simpler one would do.
        let Some(mut steps) = [1, 2, 4, MOST_TURNS]
            .into_iter()
            .find_map(|turns| attempt(turns).transpose())
            .transpose()?
        else {
            return Ok(None);
        };
        let names_form = steps.first().is_some_and(|step| {
            step.rules.iter().any(|rule| {
                [&book::LHOPITAL, &book::AS_QUOTIENT, &book::LOGARITHMS].contains(&rule)
            })
        });
        if tools != Tools::WithoutDerivatives
            && !names_form
            && working.hard_parts(body)?[..] == [body]
            && let Some(form) = working.form_in_words(body)?
        {
            let opening = match working.is_at_infinity() {
                true => Prose::from("The form is "),
                false => {
                    let point = working.algebra.written(approach.point);
                    let put_in = working.algebra.substitute(body, &[(approach.var, point)]);
                    Prose::new(
                        "Putting in {} = {} gives {}, of the form ",
                        &[approach.var, point, put_in],
                    )
                }
            };
            steps.insert(
                0,
                Step::remark(
                    "the form",
                    Line::Words(opening.and(form).words(", which is indeterminate.")),
                )
                .seeking(body),
            );
        }
        Ok(Some(steps))
    });
    let value = algebra.written(value);
    let steps = match optional(found)?.flatten() {
        Some(steps) => steps,
        None if tools == Tools::Any => vec![
            Step::new(&book::SERIES, value)
                .about(super::quotients::leading_terms(algebra, body, approach)?),
        ],
        None => return Ok(None),
    };
    let mut derivation = Derivation::new(start, Some(approach.var));
    steps.into_iter().for_each(|step| derivation.push(step));
    end_at(&mut derivation.steps, value);
    Ok(Some(derivation))
}

/// The derivations of a limit whose value is known: one, or one for each side where they differ.
/// There are none if the tools do not do it.
pub fn explain_limit(
    algebra: &mut Algebra,
    context: &Context,
    body: Id,
    approach: Approach,
    limit: &Tending,
    tools: Tools,
) -> Outcome<Vec<Derivation>> {
    let ends = [(Side::Left, limit.left), (Side::Right, limit.right)];
    let is_whole = ends.iter().all(|(_, end)| *end != Some(End::Outside));
    if let Some(value) = limit.value.filter(|_| is_whole) {
        let whole = one_limit(algebra, context, body, approach, value, tools)?;
        let is_by_series = whole.as_ref().is_none_or(|solved| {
            solved.steps.iter().any(|step| step.rules == [book::SERIES.clone()])
        });
        let has_choice =
            algebra.has(body, Features::CHOICES) && limit.left.is_some() && limit.right.is_some();
        if !(is_by_series && has_choice) {
            return Ok(Vec::from_iter(whole));
        }
    }
    let mut derivations = Vec::new();
    for (side, end) in ends {
        let approach = approach.on_side(side);
        match end {
            Some(End::Tends(value)) => {
                match one_limit(algebra, context, body, approach, value, tools)? {
                    Some(derivation) => derivations.push(derivation),
                    None => return Ok(Vec::new()),
                }
            }
            Some(End::Oscillates) if derivations.is_empty() || limit.left != limit.right => {
                let mut derivation =
                    Derivation::new(approach.of(algebra, body), Some(approach.var));
                let typed = Typed::default();
                let reasons = optional(
                    Workings::new(algebra, context, approach, &typed, true).oscillation(body),
                )?
                .unwrap_or_default();
                for words in
                    reasons.into_iter().chain(["It keeps coming back to different values.".into()])
                {
                    derivation.say("oscillation", words);
                }
                derivations.push(derivation);
            }
            _ => {}
        }
    }
    Ok(derivations)
}

/// What putting the point into a written expression gives, such as `2/0`.
pub fn limit_form(
    algebra: &mut Algebra,
    context: &Context,
    body: Id,
    approach: Approach,
) -> Outcome<Option<Prose>> {
    Ok(optional(
        Workings::new(algebra, context, approach, &Typed::default(), true).form_in_words(body),
    )?
    .flatten())
}

/// What one rule makes of a written limit, if it fits.
pub fn limit_rule(
    algebra: &mut Algebra,
    context: &Context,
    limit: Id,
    rule: &Rule,
) -> Outcome<Option<Id>> {
    let Node::Limit { body, var, point, side } = algebra.node(limit) else { return Ok(None) };
    let (approach, typed) = (Approach { var, point: algebra.tidy(point)?, side }, Typed::default());
    let working = &mut Workings::new(algebra, context, approach, &typed, true);
    if let Some((_, line)) =
        working.one_law(body)?.filter(|(law, _)| *law == rule || *rule == book::LAWS)
    {
        return Ok(Some(line));
    }
    let steps = match super::METHODS.iter().find(|(_, rules)| rules.contains(&rule)) {
        Some(&(method, _)) => working.by(method, body, MOST_TURNS)?,
        None => working.solve(body, MOST_TURNS)?,
    };
    let is_first = |(place, step): &(usize, Step)| step.rules.contains(rule) && *place < 2;
    let step = steps.into_iter().flatten().enumerate().find(is_first);
    Ok(step.and_then(
        |(_, step)| if let Line::Continues(line) = step.line { Some(line) } else { step.result },
    ))
}

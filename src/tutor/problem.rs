//! A question as it is put to a student: what it is about, and what kind of answer it wants.

use super::Terms;
use crate::algebra::context::Condition;
use crate::kernel::expr::{Id, Ids, Node, Outcome, optional};
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Phrase;
use crate::language::syntax::answers::Label;
use crate::questions::{
    Arguments, Desk, Finding, Heading, ImplicitCurve, Part, Parts, Solved, Task, Weight,
    as_variables, implicit_curve, plain_point, resolve, sides,
};
use crate::real::curve::{Extreme, Sites};
use crate::real::solve::{Window, solve};
use crate::real::spot::Assignment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// One expression or number.
    Value,
    /// Several in order, as in a gradient.
    Values,
    Solutions,
    Domain,
    Critical,
    Extrema,
    Study,
    Breaks,
    /// Yes or no.
    Verdict,
}

/// One named part of a problem.
pub struct Posed {
    pub heading: Heading,
    pub weight: Weight,
    pub problem: Problem,
}

pub struct Problem {
    pub solved: Solved,
    pub arguments: Arguments,
    pub aim: Aim,
    /// The written function that it is about, or the statement to be solved.
    pub subject: Id,
    /// There is at least one.
    pub variables: Ids,
    /// The equation by which one letter varies with another.
    pub curve: Option<ImplicitCurve>,
    /// Written statements outside which the answer says nothing.
    pub assumes: Ids,
    /// Names that need no definition, as variables, and their written formulas.
    pub names: Vec<[Id; 2]>,
    /// With parts, the rest of it is as for the first that is needed.
    pub parts: Vec<Posed>,
    /// Of the greatest and the least value, the only one that is asked for.
    pub only: Option<Label>,
}

/// The finding of the first case, which is of the kind that they all are.
fn model(finding: &Finding) -> &Finding {
    match finding {
        Finding::Cases(cases) if let Some(first) = cases.first() => &first.finding,
        other => other,
    }
}

fn aim_of(finding: &Finding) -> Option<Aim> {
    Some(match model(finding) {
        Finding::Expression(_) | Finding::Value(..) | Finding::Limit(_) | Finding::Iterates(..) => {
            Aim::Value
        }
        Finding::Flat(_) => Aim::Value,
        Finding::Gradient(gradient) if gradient.partials.len() == 1 => Aim::Value,
        Finding::Gradient(_) | Finding::Matrix(_) | Finding::Ray(_) => Aim::Values,
        Finding::Breaks(_) => Aim::Breaks,
        Finding::Verdict(..) => Aim::Verdict,
        Finding::Lack(_) | Finding::Parts(_) => return None,
        Finding::Solutions(_) | Finding::Conditional(_) | Finding::System(_) => Aim::Solutions,
        Finding::Domain(_) | Finding::Region(_) => Aim::Domain,
        Finding::Critical(_) | Finding::Stationary(_) | Finding::Reduced(_) => Aim::Critical,
        Finding::Extrema(..) => Aim::Extrema,
        Finding::Study(_) => Aim::Study,
        Finding::Table(_) | Finding::Backprop(_) | Finding::Cases(_) => return None,
    })
}

/// The variables that a finding names itself.
fn variables_in(finding: &Finding) -> Option<Ids> {
    let var = match model(finding) {
        Finding::Solutions(line) | Finding::Domain(line) => line.var,
        Finding::Conditional(line) => line.var,
        Finding::Critical(line) => line.var,
        Finding::Study(line) => line.var,
        Finding::Breaks(line) => line.var,
        Finding::Gradient(gradient) => return Some(gradient.variables.clone()),
        Finding::Matrix(matrix) => return Some(matrix.variables.clone()),
        Finding::Extrema(var, extrema) => {
            return [&extrema.max.found, &extrema.min.found].into_iter().find_map(
                |bound| match bound {
                    Extreme::Attained { at: Sites::InSpace { points, .. }, .. } => {
                        Some(points.first()?.iter().map(|own| own.0).collect())
                    }
                    Extreme::Attained { .. } => Some(Ids::from_slice(&[*var])),
                    _ => None,
                },
            );
        }
        _ => return None,
    };
    Some(Ids::from_slice(&[var]))
}

impl Problem {
    /// The problem as a teacher's terms narrow it.
    pub fn on(mut self, terms: Terms) -> Problem {
        self.only = terms.only.filter(|_| self.aim == Aim::Extrema);
        if let (Some(only), Some(Phrase::Words(words))) = (self.only, self.solved.ask.0.first_mut())
        {
            let asked = if only == Label::Max { "greatest value" } else { "least value" };
            *words = words.replace("greatest and least values", asked);
        }
        self
    }

    fn in_parts(desk: &mut Desk, solved: Solved, all: &Parts) -> Done<Problem> {
        let posed = |desk: &mut Desk, part: &Part| {
            let problem = Problem::new(desk, part.solved.clone(), part.arguments.clone())?;
            Ok::<_, Failure>(Problem { names: all.names.clone(), ..problem })
        };
        let mut parts = Vec::new();
        for part in all.parts.iter().filter(|part| aim_of(&part.solved.finding).is_some()) {
            parts.push(Posed {
                heading: part.heading,
                weight: part.weight,
                problem: posed(desk, part)?,
            });
        }
        let Some(first) = all.needed().next() else {
            return refuse("that has no one answer to judge", &[]);
        };
        let (first, curve) = (posed(desk, first)?, parts.iter().find_map(|own| own.problem.curve));
        // A student's `f(x)` is in the variables of the function, and not in those that are sought.
        let has_function = |own: &&Posed| {
            own.problem.curve.is_some() || !desk.algebra.is_statement(own.problem.subject)
        };
        let variables = parts
            .iter()
            .find(has_function)
            .map_or(&first.variables, |own| &own.problem.variables)
            .clone();
        let equations: Ids = parts.iter().map(|own| own.problem.subject).collect();
        let subject = if matches!(solved.task, Task::Rates) {
            desk.algebra.all(&equations)
        } else {
            first.subject
        };
        Ok(Problem { solved, curve, parts, variables, subject, ..first })
    }

    pub fn new(desk: &mut Desk, solved: Solved, arguments: Arguments) -> Done<Problem> {
        if let Finding::Parts(parts) = &solved.finding {
            let parts = parts.clone();
            return Problem::in_parts(desk, solved, &parts);
        }
        let arguments = if solved.task.height().is_some() {
            arguments.located_on_graph(desk)?
        } else {
            arguments
        };
        let Some(aim) = aim_of(&solved.finding) else {
            return refuse(
                "a table has no one answer to judge; ask for one of its entries with `:eval`",
                &[],
            );
        };
        let mut named: Ids =
            arguments.named.iter().copied().chain(arguments.approach.map(|own| own.var)).collect();
        let mut subject = match solved.task {
            Task::Derivative | Task::Rewriting(_) => solved.start,
            _ => arguments.formulas.first().copied().unwrap_or(solved.start),
        };
        while let (Task::Derivative, Node::Diff(body, var)) =
            (solved.task, desk.algebra.node(subject))
        {
            subject = body;
            named.insert(0, var);
        }
        if !matches!(solved.task, Task::Rewriting(_)) {
            subject = desk.quietly(|desk| resolve(desk, subject))?;
        }
        let mut curve = None;
        match solved.task {
            Task::Implicit(own) => (curve, named) = (Some(own), Ids::from_slice(&[own.x])),
            Task::Rates => named = arguments.variables.clone(),
            Task::Tangent(height) | Task::Line(height) if desk.algebra.is_statement(subject) => {
                named.retain(|var| *var != height);
                match arguments.point.iter().any(|given| given.0 == height) {
                    true => curve = Some(implicit_curve(desk, subject, [height, named[0]])?),
                    false => subject = sides(desk.algebra, subject)?[1],
                }
            }
            _ if aim == Aim::Solutions => {
                let mut all = arguments.subjects(desk)?;
                for statement in all
                    .iter_mut()
                    .filter(|own| !desk.algebra.is_statement(**own))
                    .collect::<Vec<_>>()
                {
                    *statement = desk.algebra.equation(*statement, Id::ZERO);
                }
                let whole = desk.algebra.all(&all);
                subject = as_variables(desk.algebra, whole, |_| true);
            }
            _ => {}
        }
        let whole = desk.algebra.all(&[&arguments.formulas[..], &[subject]].concat());
        if aim == Aim::Extrema && arguments.formulas.len() > 1 {
            named = arguments.variables.clone();
        }
        let mut variables =
            variables_in(&solved.finding).unwrap_or_else(|| desk.variables_of(whole, &named));
        if variables.is_empty() {
            variables.push(desk.algebra.variable("x"));
        }
        Ok(Problem {
            solved,
            arguments,
            aim,
            subject,
            variables,
            curve,
            assumes: desk.assumes.clone(),
            names: Vec::new(),
            parts: Vec::new(),
            only: None,
        })
    }

    pub fn var(&self) -> Id {
        self.variables[0]
    }

    /// The one right value, written.
    pub fn value(&self) -> Option<Id> {
        match &self.solved.finding {
            Finding::Iterates(_, iterates, _) => iterates.last().map(|last| last.value),
            other => other.expression(),
        }
    }

    /// The letters that vary with the variable, and that are read as quantities.
    pub fn quantities(&self, desk: &Desk) -> Ids {
        let mut all = match (self.solved.task, self.curve) {
            (Task::Rates, _) => desk.algebra.variables(self.subject),
            (_, curve) => curve.into_iter().map(|own| own.y).collect(),
        };
        all.retain(|letter| *letter != self.var());
        all
    }

    /// Every letter that the problem or its answer has.
    pub fn letters(&self, desk: &mut Desk) -> Ids {
        let parts = [self.solved.start, self.subject].into_iter().chain(self.value());
        let ends = self.arguments.ranges.iter().flat_map(|range| range.ends);
        let all: Ids = parts
            .chain(ends)
            .chain(self.arguments.formulas.clone())
            .chain(self.variables.clone())
            .collect();
        let whole = desk.algebra.sum(&all);
        desk.algebra.variables(whole)
    }

    /// The written statements that its ranges make.
    pub fn range(&self, desk: &mut Desk) -> Outcome<Ids> {
        let assumed = desk.assumed_of(&self.variables);
        let all: Vec<Condition> = [self.arguments.conditions(desk.algebra)?, assumed].concat();
        all.into_iter().map(|condition| condition.statement(desk.algebra)).collect()
    }

    pub fn window(&self, desk: &mut Desk) -> Window {
        let range = self.arguments.ranges.first().filter(|_| self.variables.len() == 1);
        range.and_then(|range| range.window(desk).ok()).unwrap_or_default()
    }

    /// The values that are given, and the one that its equation then leaves to another letter.
    pub fn instant(&self, desk: &mut Desk) -> Outcome<Vec<Assignment>> {
        let mut values = plain_point(desk.algebra, &self.arguments.point);
        // A limit is about every place but the point.
        values.retain(|_| !matches!(self.solved.task, Task::LimitInSpace));
        let there = desk.algebra.substitute(self.subject, &values);
        if let (Task::Rates, &[missing]) = (self.solved.task, &desk.algebra.variables(there)[..])
            && let Some(found) =
                optional(solve(&mut desk.solver(missing, &Window::default()), there))?
            && let Some([only]) = found.found.finite().as_deref()
        {
            values.push((missing, only.value));
        }
        Ok(values)
    }
}

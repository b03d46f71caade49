//! The steps that go on from a student's own last line.

use super::apply::next_steps;
use super::judge::{Accepted, Judge};
use super::problem::Aim;
use super::statements::left_to_solve;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::kernel::expr::{Features, Func, Id, Node, optional};
use crate::kernel::number::Relation;
use crate::language::failure::Done;
use crate::language::notation::{Prose, marked_name};
use crate::questions::{Desk, Finding, Task, as_variables, rewrite};
use crate::real::limits::{Approach, Tools, explain_limit, limit};
use crate::real::solve::{Window, book, explain_equation, explain_statement, solve};

/// The steps that solve a written statement for a letter.
fn solving(desk: &mut Desk, statement: Id, var: Id, window: &Window) -> Done<Vec<Step>> {
    let mut derivation = Derivation::stating(statement, Some(var));
    let ways = desk.algebra.alternatives(statement);
    let mut open = None;
    for &way in ways.iter().rev() {
        open = left_to_solve(desk.algebra, way, &[var])?.map(|_| way).or(open);
    }
    let (Some(way), solver) = (open, &mut desk.solver(var, window)) else { return Ok(Vec::new()) };
    if matches!(solver.algebra.node(way), Node::Compare(Relation::Equal, ..)) {
        optional(explain_equation(solver, way, None, &mut derivation))?;
    } else if let Some(solved) = optional(solve(solver, way))? {
        derivation = optional(explain_statement(solver, way, &solved))?.unwrap_or(derivation);
    }
    // The other alternatives stay on each line.
    for step in &mut derivation.steps {
        if let Line::Statement(line) = &mut step.line {
            let all: Vec<Id> =
                ways.iter().map(|&own| if own == way { *line } else { own }).collect();
            *line = desk.algebra.either(&all);
        }
    }
    Ok(derivation.steps)
}

impl Judge {
    fn after_limit(&self, desk: &mut Desk, line: Id, own: Approach) -> Done<Vec<Step>> {
        let (body, approach) = match desk.algebra.node(line) {
            Node::Limit { body, var, point, side } => {
                (body, Approach { var, point: desk.algebra.tidy(point)?, side })
            }
            _ if desk
                .algebra
                .any(line, |part| matches!(desk.algebra.node(part), Node::Limit { .. })) =>
            {
                return Ok(Vec::new());
            }
            _ => (line, own),
        };
        let body = self.problem.worked_out(desk, body, &self.meanings(desk))?;
        let found = limit(desk.algebra, &desk.context, body, approach)?;
        let worked =
            explain_limit(desk.algebra, &desk.context, body, approach, &found, Tools::Any)?;
        Ok(worked.into_iter().flat_map(|derivation| derivation.steps).collect())
    }

    /// An equation in the rate that is sought, solved for that.
    fn after_rates(&self, desk: &mut Desk, line: Id) -> Done<Vec<Step>> {
        let worked = self.problem.worked_out(desk, line, &self.meanings(desk))?;
        if desk.algebra.has(line, Features::PENDING) {
            return Ok(vec![Step::remark(
                "take each derivative, by the chain rule",
                Line::Statement(worked),
            )]);
        }
        let is_rate = |part| {
            desk.algebra
                .unknown(part)
                .is_some_and(|call| call.orders.iter().any(|&order| order > 0))
        };
        let (rates, mut given) = (
            desk.algebra.find_all(worked, Features::UNKNOWN, is_rate),
            self.problem.instant(desk)?,
        );
        let is_given = |rate: &Id| {
            let name = desk.algebra.unknown(*rate).map(|call| call.name.as_str());
            self.problem
                .arguments
                .rates
                .iter()
                .find(|own| Some(desk.algebra.name(own.0)) == name)
                .map(|own| (*rate, own.1))
        };
        given.extend(rates.iter().filter_map(is_given));
        let Some(&sought) = rates.iter().find(|rate| given.iter().all(|own| own.0 != **rate))
        else {
            return Ok(Vec::new());
        };
        let plain = as_variables(desk.algebra, worked, |_| true);
        let there = desk.algebra.substitute(plain, &given);
        let mut steps = Vec::from_iter(
            (there != plain).then(|| Step::remark("put in the values", Line::Statement(there))),
        );
        let name = marked_name(desk.algebra, sought);
        let letter = desk.algebra.variable(&name);
        let equation = desk.algebra.substitute(there, &[(sought, letter)]);
        steps.extend(solving(desk, equation, letter, &Window::default())?);
        Ok(steps)
    }

    /// The next move of a method that a remark has begun: logarithms, a named part, or one equation of several.
    fn after_remark(&self, desk: &mut Desk, remark: &Accepted) -> Done<Vec<Step>> {
        let (problem, var) = (&self.problem, self.problem.var());
        if let (&[letter], true) =
            (&desk.algebra.variables(remark.line)[..], desk.algebra.is_statement(remark.line))
            && problem.variables.len() > 1
            && problem.variables.contains(&letter)
        {
            return solving(desk, remark.line, letter, &Window::default());
        }
        let Some(answer) =
            problem.value().filter(|_| matches!(problem.solved.task, Task::Derivative))
        else {
            return Ok(Vec::new());
        };
        let step = match desk.algebra.node(remark.line) {
            Node::Compare(_, left, right)
                if matches!(desk.algebra.node(left), Node::Call(Func::Ln, _))
                    && !problem.names_in(desk, left).is_empty() =>
            {
                let [left, right] = [left, right].map(|side| desk.algebra.diff(side, var));
                Step::remark(
                    "differentiate both sides",
                    Line::Statement(desk.algebra.equation(left, right)),
                )
            }
            Node::Compare(_, left, right)
                if let Node::Div(_, name) = desk.algebra.node(left)
                    && problem.names_in(desk, name).len() == 1 =>
            {
                let line = desk.algebra.product(&[name, right]);
                Step::remark(
                    &format!("multiply by {}", marked_name(desk.algebra, name)),
                    Line::Continues(line),
                )
            }
            _ => {
                let Some(&(name, part)) =
                    self.meanings(desk).iter().find(|own| own.1 != problem.subject)
                else {
                    return Ok(Vec::new());
                };
                let pending = desk.algebra.diff(problem.subject, var);
                let mut steps =
                    next_steps(desk.algebra, &desk.context, problem.subject, pending, answer)?;
                steps
                    .iter_mut()
                    .take(1)
                    .for_each(|step| step.about = Prose::new("your {} is {}", &[name, part]));
                return Ok(steps);
            }
        };
        Ok(vec![step])
    }

    /// Ends the solving of a line that has gained solutions with the check that removes them.
    fn with_check(&self, desk: &mut Desk, line: Id, mut steps: Vec<Step>) -> Done<Vec<Step>> {
        let Finding::Solutions(solved) = &self.problem.solved.finding else { return Ok(steps) };
        let wanted = self.wanted(desk, None).statement;
        if self.comparer(Window::default()).excess(desk, line, wanted)?.extra().is_some() {
            let kept = solved.search.found.statement(desk.algebra, solved.var);
            let line =
                kept.map_or(Line::Words("None of them is a solution.".into()), Line::Statement);
            steps.push(
                Step::by(&book::CHECK, line)
                    .about("put each into the problem as it was given".into()),
            );
        }
        Ok(steps)
    }

    fn after_own_line(&self, desk: &mut Desk) -> Done<Vec<Step>> {
        let (problem, last) = (&self.problem, self.entries.last());
        if !self.parts.is_empty() || matches!(problem.aim, Aim::Breaks | Aim::Verdict) {
            return Ok(Vec::new());
        }
        if let Some(remark) = last.filter(|entry| {
            entry.is_aside && (self.latest().is_none() || problem.variables.len() > 1)
        }) && let steps @ [_, ..] = &self.after_remark(desk, remark)?[..]
        {
            return Ok(steps.to_vec());
        }
        let is_along = problem.variables.len() == 1
            && matches!(problem.aim, Aim::Critical | Aim::Extrema | Aim::Study);
        let Some(entry) = self.latest().or(last.filter(|entry| is_along && entry.line != Id::ZERO))
        else {
            return Ok(Vec::new());
        };
        let line = entry.line;
        match (problem.solved.task, problem.arguments.approach, problem.value()) {
            (Task::Implicit(_) | Task::Rates, ..) if desk.algebra.is_statement(line) => {
                self.after_rates(desk, line)
            }
            (_, Some(approach), _) => self.after_limit(desk, line, approach),
            (.., Some(answer)) => {
                let meant = problem.meant(desk, line, &self.meanings(desk))?;
                let named = (meant != line).then(|| {
                    Step::remark("put in what the names stand for", Line::Continues(meant))
                });
                let rest =
                    next_steps(desk.algebra, &desk.context, problem.solved.start, meant, answer)?;
                Ok(named.into_iter().chain(rest).collect())
            }
            _ if entry.is_aside => {
                let pending = desk.algebra.diff(problem.subject, problem.var());
                let slope = desk.quietly(|desk| rewrite(desk, pending, Goal::FULL))?;
                let (equation, window) =
                    (desk.algebra.equation(slope, Id::ZERO), problem.window(desk));
                let first = Step::remark("set the derivative to 0", Line::Statement(equation));
                Ok([vec![first], solving(desk, equation, problem.var(), &window)?].concat())
            }
            _ if problem.variables.len() > 1 => Ok(Vec::new()),
            _ => {
                let names = problem.names_in(desk, line);
                let known = self.meanings(desk);
                // Work in a letter of the student's goes on in that letter, until it is solved.
                if let ([name], false) = (&names[..], desk.algebra.contains(line, problem.var()))
                    && known.iter().any(|own| own.0 == *name)
                {
                    let mut steps = solving(desk, line, *name, &Window::default())?;
                    let back = Step::remark(
                        &format!("put back {}", desk.algebra.name(*name)),
                        Line::Statement(entry.meant),
                    );
                    steps.extend(steps.is_empty().then_some(back));
                    return Ok(steps);
                }
                let (line, window) =
                    (if names.is_empty() { line } else { entry.meant }, problem.window(desk));
                let steps = solving(desk, line, problem.var(), &window)?;
                self.with_check(desk, entry.meant, steps)
            }
        }
    }

    /// The steps that come next. `own` are those by which gradus answers the problem.
    pub fn continuation(&self, desk: &mut Desk, own: Vec<Derivation>) -> Done<Vec<Step>> {
        let steps = self.after_own_line(desk)?;
        if !steps.is_empty()
            || (self.latest().is_some()
                && self.parts.is_empty()
                && self.problem.aim == Aim::Value
                && self.problem.arguments.approach.is_none())
        {
            return Ok(steps);
        }
        let mut all: Vec<Step> = own.into_iter().flat_map(|derivation| derivation.steps).collect();
        let is_solved = match self.latest() {
            Some(entry) if desk.algebra.is_statement(entry.line) => {
                left_to_solve(desk.algebra, entry.line, &self.problem.variables)?.is_none()
            }
            _ => false,
        };
        let mut reached = 0;
        for (place, step) in all.iter().enumerate() {
            let (Line::Continues(line) | Line::Statement(line) | Line::Aside(line)) = step.line
            else {
                continue;
            };
            let is_written = self.entries.iter().any(|entry| entry.line == line);
            let is_last_of_solving = is_solved
                && desk.algebra.is_statement(line)
                && !matches!(step.line, Line::Aside(_))
                && left_to_solve(desk.algebra, line, &self.problem.variables)?.is_none();
            reached = if is_written || is_last_of_solving { place + 1 } else { reached };
        }
        Ok(all.split_off(reached))
    }
}

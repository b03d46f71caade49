//! What a student's own names stand for, and a line with all that it asks for worked out.

use super::problem::{Aim, Problem};
use crate::algebra::context::Condition;
use crate::algebra::simplify::Level;
use crate::kernel::expr::{Features, Id, Ids, NO_VALUE, Node, Outcome};
use crate::language::failure::Done;
use crate::questions::{Desk, Task, as_variables, implicit_slope, resolve, with_givens};
use crate::real::limits::{Approach, limit};
use crate::real::spot::Assignment;

/// More readings of one line than this would let a false line find a true one.
const MOST_READINGS: usize = 48;

/// Each name, as a variable, and its written formula in the problem's letters.
pub type Meanings = Vec<Assignment>;

struct Interpreter<'p, 'd, 'a> {
    problem: &'p Problem,
    desk: &'d mut Desk<'a>,
    meanings: Meanings,
}

impl Interpreter<'_, '_, '_> {
    fn meaning(&self, name: &str) -> Option<Id> {
        self.meanings.iter().find(|own| self.desk.algebra.name(own.0) == name).map(|own| own.1)
    }

    fn limit(&mut self, body: Id, approach: Approach) -> Done<Id> {
        let outer = self.meanings.clone();
        self.meanings.retain(|own| own.0 != approach.var);
        let body = self.part(body).and_then(|body| resolve(self.desk, body));
        self.meanings = outer;
        let point = self.desk.algebra.tidy(approach.point)?;
        let found =
            limit(self.desk.algebra, &self.desk.context, body?, Approach { point, ..approach })?;
        Ok(self.desk.algebra.written(found.value.ok_or(NO_VALUE)?))
    }

    /// A call of a name that has a meaning, or of one of its derivatives.
    fn call(&mut self, id: Id, mut formula: Id) -> Done<Id> {
        let Some(call) = self.desk.algebra.unknown(id).cloned() else { return Ok(formula) };
        let mut at = Vec::new();
        for ((name, &order), argument) in
            call.variables.iter().zip(&call.orders).zip(self.desk.algebra.parts(id))
        {
            let var = self.desk.algebra.variable(name);
            formula = self.desk.algebra.diff_times(formula, var, order);
            at.push((var, self.part(argument)?));
        }
        if at.iter().all(|(var, argument)| var == argument) {
            return Ok(formula);
        }
        let resolved = resolve(self.desk, formula)?;
        Ok(self.desk.algebra.substitute(resolved, &at))
    }

    fn part(&mut self, id: Id) -> Done<Id> {
        self.desk.algebra.meter.spend(1)?;
        let var = self.problem.var();
        match self.desk.algebra.node(id) {
            Node::Var => return Ok(self.meaning(self.desk.algebra.name(id)).unwrap_or(id)),
            Node::Limit { body, var, point, side } => {
                return self.limit(body, Approach { var, point, side });
            }
            // The rate by a named part is the quotient of their rates.
            Node::Diff(body, by) if let Some(inner) = self.meaning(self.desk.algebra.name(by)) => {
                let rates = [self.part(body)?, inner].map(|own| self.desk.algebra.diff(own, var));
                return Ok(self.desk.algebra.div(rates[0], rates[1]));
            }
            Node::Unknown
                if let Some(formula) =
                    self.desk.algebra.unknown(id).and_then(|call| self.meaning(&call.name)) =>
            {
                return self.call(id, formula);
            }
            _ => {}
        }
        let parts = self.desk.algebra.parts(id).into_iter().map(|part| self.part(part));
        let parts: Ids = parts.collect::<Done<_>>()?;
        Ok(if parts.is_empty() { id } else { self.desk.algebra.rebuild(id, &parts) })
    }
}

impl Problem {
    /// A written line with its names written out and its limits taken. Its derivatives stay pending.
    pub fn meant(&self, desk: &mut Desk, line: Id, meanings: &[Assignment]) -> Done<Id> {
        let is_limit = |part| matches!(desk.algebra.node(part), Node::Limit { .. });
        if meanings.is_empty() && !desk.algebra.any(line, is_limit) {
            return Ok(line);
        }
        desk.quietly(|desk| {
            Interpreter { problem: self, desk, meanings: meanings.to_vec() }.part(line)
        })
    }

    /// The same with its derivatives taken. A quantity keeps its rates.
    pub fn worked_out(&self, desk: &mut Desk, line: Id, meanings: &[Assignment]) -> Done<Id> {
        let meant = self.meant(desk, line, meanings)?;
        let resolved =
            desk.at_level(Level::Basic, |desk| desk.quietly(|desk| resolve(desk, meant)))?;
        Ok(with_givens(desk, resolved)?)
    }

    /// A line that has been worked out, with each quantity as a letter and each rate as its value.
    pub fn settled(&self, desk: &mut Desk, line: Id) -> Done<Id> {
        let (quantities, mut rates) = (self.quantities(desk), Vec::new());
        let names: Vec<String> =
            quantities.iter().map(|&own| desk.algebra.name(own).to_owned()).collect();
        for part in desk
            .algebra
            .find_all(line, Features::UNKNOWN, |part| desk.algebra.unknown(part).is_some())
        {
            let Some(call) = desk.algebra.unknown(part).cloned() else { continue };
            let Some(place) = names.iter().position(|name| *name == call.name) else { continue };
            let given = self.arguments.rates.iter().find(|rate| rate.0 == quantities[place]);
            rates.extend(match (self.curve, call.orders[0]) {
                (_, 0) => Some((part, quantities[place])),
                (Some(curve), order) => {
                    Some((part, desk.quietly(|desk| implicit_slope(desk, curve, order))?))
                }
                (None, 1) => given.map(|rate| rate.1).or(self.value()).map(|rate| (part, rate)),
                (None, _) => None,
            });
        }
        let line = desk.algebra.substitute(line, &rates);
        let line = as_variables(desk.algebra, line, |name| names.iter().any(|own| own == name));
        let instant = match (self.solved.task, self.value()) {
            (Task::Rates, _) => self.instant(desk)?,
            (Task::Inverse { input, .. }, Some(answer)) if desk.algebra.is_statement(line) => {
                vec![(input, answer)]
            }
            _ => Vec::new(),
        };
        Ok(desk.algebra.substitute(line, &instant))
    }

    /// The names in a line that are neither the problem's nor bound by a limit, as variables.
    pub fn names_in(&self, desk: &mut Desk, line: Id) -> Ids {
        let (letters, mut bound, mut names) = (self.letters(desk), Ids::new(), Ids::new());
        for part in desk.algebra.post_order(&[line]) {
            let name = match (desk.algebra.node(part), desk.algebra.unknown(part).cloned()) {
                (Node::Var, _) => part,
                (Node::Limit { var, .. }, _) => {
                    bound.push(var);
                    continue;
                }
                (_, Some(call))
                    if desk.algebra.as_plus_minus(part).is_none()
                        && !desk.algebra.uses_unknown(self.solved.start, &call.name) =>
                {
                    desk.algebra.variable(&call.name)
                }
                _ => continue,
            };
            names.extend((!letters.contains(&name) && !names.contains(&name)).then_some(name));
        }
        names.retain(|name| !bound.contains(name));
        names
    }

    /// A partial derivative that a name such as `f_xy` stands for.
    fn partial(&self, desk: &mut Desk, name: &str) -> Option<Id> {
        let (_, letters) = name.split_once('_')?;
        let function = match self.curve {
            Some(curve) => desk.algebra.difference(curve.left, curve.right),
            None if desk.algebra.is_statement(self.subject) => return None,
            None => self.subject,
        };
        letters.chars().try_fold(function, |body, letter| {
            let var = desk.algebra.find_variable(&letter.to_string())?;
            desk.algebra.contains(function, var).then(|| desk.algebra.diff(body, var))
        })
    }

    /// The multiplier, which points one way or the other, at a point where the gradients are parallel.
    fn multipliers(&self, desk: &mut Desk) -> Ids {
        let [_, constraint, ..] = self.arguments.formulas[..] else { return Ids::new() };
        let Node::Compare(_, left, right) = desk.algebra.node(constraint) else {
            return Ids::new();
        };
        let (algebra, mut sums) = (&mut *desk.algebra, [Ids::new(), Ids::new()]);
        let wall = algebra.difference(left, right);
        for &var in &self.variables {
            let slopes = [self.subject, wall].map(|own| algebra.diff(own, var));
            sums[0].push(algebra.product(&slopes));
            sums[1].push(algebra.pow(slopes[1], Id::TWO));
        }
        let [top, bottom] = sums.map(|terms| algebra.sum(&terms));
        let multiplier = algebra.div(top, bottom);
        Ids::from_slice(&[multiplier, algebra.neg(multiplier)])
    }

    /// The written function in each one variable, where one equation gives the other.
    pub fn along_the_constraint(&self, desk: &mut Desk) -> Outcome<Ids> {
        let ([_, constraint, ..], [_, _], Aim::Extrema) =
            (&self.arguments.formulas[..], &self.variables[..], self.aim)
        else {
            return Ok(Ids::new());
        };
        let (wall, mut all) = (Condition::of(desk.algebra, *constraint)?, Ids::new());
        for (wall, &var) in wall.into_iter().cycle().zip(self.variables.iter().rev()) {
            if let Some(pair) = desk.algebra.linear(wall.subject, var)? {
                let value = desk.algebra.fill("-u/v", &pair)?;
                let value = desk.algebra.written(value);
                all.push(desk.algebra.substitute(self.subject, &[(var, value)]));
            }
        }
        Ok(all)
    }

    /// A line about an inverse with its two letters exchanged, as many write it.
    pub fn exchanged(&self, desk: &mut Desk, line: Id) -> Option<Id> {
        let Task::Inverse { input, output } = self.solved.task else { return None };
        Some(desk.algebra.substitute(line, &[(input, output), (output, input)]))
    }

    /// What a name usually stands for in a problem of this kind, where nobody has said.
    pub fn usual_meanings(&self, desk: &mut Desk, name: Id) -> Done<Ids> {
        if let Some(&[_, formula]) = self.names.iter().find(|own| own[0] == name) {
            return Ok(Ids::from_slice(&[formula]));
        }
        let (name, var) = (desk.algebra.name(name).to_owned(), self.var());
        let function = Some(self.subject).filter(|&own| !desk.algebra.is_statement(own));
        let mut all: Ids = match (name.as_str(), self.solved.task) {
            ("m", Task::Line(_)) => {
                let both =
                    self.value().into_iter().chain(function.filter(|_| self.curve.is_none()));
                let slopes: Ids = both.map(|own| desk.algebra.diff(own, var)).collect();
                let resolved =
                    slopes.into_iter().map(|own| desk.quietly(|desk| resolve(desk, own)));
                let resolved: Ids = resolved.collect::<Done<_>>()?;
                resolved
                    .into_iter()
                    .map(|own| desk.algebra.substitute(own, &self.arguments.point))
                    .collect()
            }
            ("m", Task::Tangent(_)) => {
                self.value().map(|line| desk.algebra.diff(line, var)).into_iter().collect()
            }
            ("b" | "c", Task::Tangent(_) | Task::Line(_)) => self
                .value()
                .map(|line| desk.algebra.substitute(line, &[(var, Id::ZERO)]))
                .into_iter()
                .collect(),
            (
                "L" | "P" | "T" | "p" | "y" | "z",
                Task::Tangent(_) | Task::Line(_) | Task::Other | Task::Limit,
            ) if self.aim == Aim::Value => function
                .filter(|_| name == "y" || name == "z")
                .into_iter()
                .chain(self.value())
                .collect(),
            ("λ" | "lambda" | "L", _) if self.aim == Aim::Extrema => self.multipliers(desk),
            ("D" | "H", _) if let (&[x, y], Some(_)) = (&self.variables[..], function) => {
                let seconds = [[x, x], [y, y], [x, y]].map(|by| {
                    by.into_iter().fold(self.subject, |body, var| desk.algebra.diff(body, var))
                });
                Ids::from_slice(&[desk.algebra.instantiate("u*v - w^2", &seconds)])
            }
            ("f" | "y" | "z" | "F", _) => {
                function.into_iter().chain(self.along_the_constraint(desk)?).collect()
            }
            _ => self.partial(desk, &name).into_iter().collect(),
        };
        for meaning in &mut all {
            *meaning = desk.quietly(|desk| resolve(desk, *meaning))?;
        }
        Ok(all)
    }

    /// The function and its parts, for any of which a name may stand.
    fn parts(&self, desk: &Desk) -> Ids {
        let is_part = |&part: &Id| {
            !desk.algebra.is_statement(part) && desk.algebra.contains(part, self.var())
        };
        desk.algebra
            .post_order(&[self.subject])
            .into_iter()
            .rev()
            .filter(is_part)
            .take(16)
            .collect()
    }

    /// Each way of giving meanings to the names of a line, the likeliest first. A name that is only
    /// a letter has none, unless it is a usual one.
    pub fn readings(&self, desk: &mut Desk, line: Id, known: &[Assignment]) -> Done<Vec<Meanings>> {
        let mut readings = vec![known.to_vec()];
        for name in self
            .names_in(desk, line)
            .into_iter()
            .filter(|name| known.iter().all(|own| own.0 != *name))
        {
            let mut choices = self.usual_meanings(desk, name)?;
            if choices.is_empty() && desk.algebra.uses_unknown(line, desk.algebra.name(name)) {
                choices = self.parts(desk);
            }
            let with = |reading: &Meanings, choice: Id| [&reading[..], &[(name, choice)]].concat();
            if !choices.is_empty() {
                let each = readings
                    .iter()
                    .flat_map(|reading| choices.iter().map(|&choice| with(reading, choice)));
                readings = each.take(MOST_READINGS).collect();
            }
        }
        Ok(readings)
    }
}

/// A written line with every `±` as a minus and as a plus, or else the line alone.
pub fn with_each_sign(desk: &mut Desk, line: Id) -> Outcome<Ids> {
    let algebra = &mut *desk.algebra;
    let mut lines = [line; 2];
    // A sign inside another is replaced with it, so each turn takes the outermost.
    for (line, is_minus) in lines.iter_mut().zip([true, false]) {
        while let Some(&mark) = algebra
            .find_all(*line, Features::UNKNOWN, |part| algebra.as_plus_minus(part).is_some())
            .first()
        {
            algebra.meter.spend(algebra.size(*line).into())?;
            let operand = algebra.args(mark)[0];
            let signed = if is_minus { algebra.neg(operand) } else { operand };
            *line = algebra.substitute(*line, &[(mark, signed)]);
        }
    }
    Ok(Ids::from_slice(&lines[..if lines[0] == lines[1] { 1 } else { 2 }]))
}

//! Where a question is worked: what it is given, and the steps and notes that it leaves.

use super::names::NamedParts;
use crate::algebra::context::{Condition, Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Methods};
use crate::algebra::simplify::{Goal, Level, Subject, simplified};
use crate::calculus::steps::{Board, name_rationalising, route, without_leaps};
use crate::kernel::expr::{Arena, Features, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::{Number, Truth};
use crate::kernel::work::{Budgeted, Meter};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::{Prose, is_bare, marked_name};
use crate::language::syntax::excerpt;
use crate::real::solve::{Solver, Window};
use crate::real::spot::{Assignment, Spot};

pub struct Desk<'a> {
    pub algebra: &'a mut Algebra,
    pub context: Context,
    pub level: Level,
    pub names: NamedParts,
    /// Canonical calls of unknown functions, and the written values that they were given.
    pub givens: Vec<Assignment>,
    /// What has to have a value for the derivatives met so far to exist.
    pub guards: Vec<Id>,
    /// The functions of one variable among those that were differentiated.
    pub differentiated: Ids,
    /// The steps so far, if they were asked for.
    pub steps: Option<Vec<Derivation>>,
    pub methods: Methods,
    pub notes: Vec<Prose>,
    /// Variables that the line names, but that are not in its formula.
    pub absent: Ids,
    /// Written statements outside which the answer says nothing.
    pub assumes: Ids,
    /// The variables of the definitions that the line uses.
    pub own: Ids,
    /// What the variable has to meet, besides being in its window.
    pub restrictions: Vec<Condition>,
}

impl<'a> Desk<'a> {
    pub fn new(algebra: &'a mut Algebra) -> Desk<'a> {
        let (context, level, givens, guards, steps, notes, absent) = Default::default();
        Desk {
            algebra,
            context,
            level,
            givens,
            guards,
            differentiated: Ids::new(),
            assumes: Ids::new(),
            own: Ids::new(),
            restrictions: Vec::new(),
            methods: Methods::default(),
            names: NamedParts::default(),
            steps,
            notes,
            absent,
        }
    }

    pub fn is_explaining(&self) -> bool {
        self.steps.is_some()
    }

    pub fn record(&mut self, derivation: Derivation) {
        if let Some(steps) = &mut self.steps {
            steps.push(derivation);
        }
    }

    /// Does a part of a job whose steps would only be in the way.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let steps = self.steps.take();
        let done = work(self);
        self.steps = steps;
        done
    }

    /// The first of some names that an expression does not use.
    pub(super) fn free_name(&self, names: [&'static str; 3], id: Id) -> &'static str {
        self.algebra.free_name(&names, &[id]).unwrap_or("curve")
    }

    pub(super) fn free_variable(&mut self, names: [&'static str; 3], id: Id) -> Id {
        let name = self.free_name(names, id);
        self.algebra.variable(name)
    }

    /// A canonical value as it is written, in decimals if it has only a few.
    pub(super) fn as_decimal(&mut self, canonical: Id) -> Id {
        let is_decimal = |own: &Number| {
            own.decimal_places().is_some_and(|places| places <= 12) && !own.is_integer()
        };
        match self.algebra.number(canonical).cloned().filter(is_decimal) {
            Some(number) => self.algebra.literal(&number, true),
            None => self.algebra.written(canonical),
        }
    }

    /// `f''(a)`, where `f` names an expression of one variable on the board.
    pub(super) fn named_at(&mut self, source: Id, order: usize, argument: Id) -> Id {
        let name = self.free_name(["f", "g", "h"], source);
        self.algebra.call_unknown(name, vec![order], &[argument])
    }

    /// Adds some steps to the last derivation if they go on from its last line, or else by
    /// themselves.
    pub(super) fn continue_with(&mut self, derivation: Derivation) {
        let last = self.steps.as_mut().and_then(|all| all.last_mut());
        let last_line = |known: &Derivation| {
            known.steps.last().map(|step| step.line.clone()).or(known.start.clone())
        };
        match last {
            Some(last)
                if matches!(derivation.start, Some(Line::Continues(_)))
                    && last_line(last) == derivation.start =>
            {
                last.steps.extend(derivation.steps)
            }
            Some(_) if derivation.steps.is_empty() => {}
            _ => self.record(derivation),
        }
    }

    /// Does a part of a job at another level of simplifying.
    pub fn at_level<T>(&mut self, level: Level, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.level, level);
        let done = work(self);
        self.level = usual;
        done
    }

    pub fn solver(&mut self, var: Id, window: &Window) -> Solver<'_> {
        let mut solver = Solver::new(self.algebra, &self.context, var, window.clone());
        solver.differentiated.clone_from(&self.differentiated);
        solver.restrictions.clone_from(&self.restrictions);
        solver
    }

    pub fn at(&mut self, point: &[Assignment]) -> Spot<'_> {
        Spot::new(self.algebra, &self.context, point)
    }

    /// Whether the rules are proved to give a written expression a slope at a point.
    pub fn is_smooth(&mut self, id: Id, var: Id, point: &[Assignment]) -> Outcome<bool> {
        Ok(self.at(point).meets_need(id, Need::Slope(var))? == Truth::Yes)
    }

    pub fn simplified(&mut self, id: Id) -> Outcome<Id> {
        simplified(self.algebra, &self.context, id)
    }

    pub fn note_absent(&mut self, id: Id, named: &[Id]) {
        let is_absent = |&var: &Id| {
            self.algebra.node(var) == Node::Var
                && !self.algebra.contains(id, var)
                && quantity_named(self.algebra, id, var).is_none()
        };
        self.absent.extend(named.iter().take(8).copied().filter(is_absent));
    }

    /// What the user has assumed of any of some letters.
    pub fn assumed_of(&self, letters: &[Id]) -> Vec<Condition> {
        let is_theirs = |condition: &Condition| {
            letters.iter().any(|&letter| self.algebra.contains(condition.subject, letter))
        };
        self.context.assumptions().iter().copied().filter(is_theirs).collect()
    }

    /// The variables that are named; else a definition's own; else the letters of which nothing is
    /// assumed; else every letter. Any other is a parameter.
    pub fn variables_of(&self, id: Id, named: &[Id]) -> Ids {
        let letters = self.algebra.variables(id);
        let own = letters.iter().copied().filter(|letter| self.own.contains(letter)).collect();
        let free = letters
            .iter()
            .copied()
            .filter(|&letter| self.assumed_of(&[letter]).is_empty())
            .collect();
        let mut distinct = Ids::new();
        named.iter().for_each(|var| distinct.extend((!distinct.contains(var)).then_some(*var)));
        [distinct, own, free].into_iter().find(|choice: &Ids| !choice.is_empty()).unwrap_or(letters)
    }

    /// The variable that was named, or else the only one there is.
    pub fn variable_of(&mut self, id: Id, named: Option<Id>) -> Done<Id> {
        if let Some(var) = named {
            self.note_absent(id, &[var]);
            return Ok(var);
        }
        match self.variables_of(id, &[]).as_slice() {
            [] => Ok(self.algebra.variable("x")),
            &[only] => Ok(only),
            several => {
                let names: Vec<_> =
                    several.iter().take(6).map(|&var| excerpt(self.algebra.name(var))).collect();
                misuse(
                    &format!("there are several variables ({}), so name one", names.join(", ")),
                    &[],
                )
            }
        }
    }

    /// Fails unless an expression has a number for each value of the given variables.
    pub fn require_formula(&mut self, id: Id, variables: &[Id], job: &str) -> Done<()> {
        let algebra = &*self.algebra;
        if let Some(&unknown) =
            algebra.find_all(id, Features::UNKNOWN, |part| algebra.unknown(part).is_some()).first()
        {
            return refuse(
                &format!("{job} needs a formula, but {{}} is an unknown function"),
                &[unknown],
            );
        }
        let Some(other) = algebra.variables(id).into_iter().find(|var| !variables.contains(var))
        else {
            return Ok(());
        };
        let count = if variables.len() == 1 { "one variable" } else { "the variables" };
        let advice = Prose::new(
            "; give {} a value first, with `:eval` or {}",
            &[other, self.algebra.equation(other, Id::ONE)],
        );
        Err(Failure::Refused(
            Prose::from(format!("{job} has {count}, ")).and(listed(variables, ", ")).and(advice),
        ))
    }
}

pub fn listed(parts: &[Id], between: &str) -> Prose {
    Prose::joined(parts.iter().map(|&part| Prose::default().maths(part)), between)
}

/// `x = 1, y = 2`.
pub fn point_words(point: &[Assignment]) -> Prose {
    Prose::joined(point.iter().map(|&(var, value)| Prose::new("{} = {}", &[var, value])), ", ")
}

/// A written expression with each call of an unknown function whose value was given replaced.
pub fn with_givens(desk: &mut Desk, id: Id) -> Outcome<Id> {
    if desk.givens.is_empty() || !desk.algebra.has(id, Features::UNKNOWN) {
        return Ok(id);
    }
    let mut done = rustc_hash::FxHashMap::default();
    for part in desk.algebra.post_order(&[id]) {
        let parts: Ids = desk.algebra.args(part).iter().map(|part| done[part]).collect();
        let mut rebuilt = desk.algebra.rebuild(part, &parts);
        if desk.algebra.node(rebuilt) == Node::Unknown {
            desk.algebra.meter.spend(desk.givens.len() as u64 / 8)?;
            let call = defined(desk.algebra.tidy(rebuilt))?;
            rebuilt = desk
                .givens
                .iter()
                .find(|given| Some(given.0) == call)
                .map_or(rebuilt, |given| given.1);
        }
        done.insert(part, rebuilt);
    }
    Ok(done[&id])
}

/// A point with each of its quantities as a plain variable.
pub fn plain_point(algebra: &mut Algebra, point: &[Assignment]) -> Vec<Assignment> {
    point.iter().map(|&(var, value)| (as_variables(algebra, var, |_| true), value)).collect()
}

/// An expression with its bare quantities of the wanted names as plain variables.
pub fn as_variables(algebra: &mut Algebra, id: Id, is_wanted: impl Fn(&str) -> bool) -> Id {
    let is_plain = |part: Id| {
        algebra.unknown(part).is_some_and(|unknown| {
            is_wanted(&unknown.name) && unknown.orders.iter().all(|&order| order == 0)
        }) && is_bare(algebra, part)
    };
    let quantities = algebra.find_all(id, Features::UNKNOWN, is_plain);
    let variable = |part: Id| {
        let name = algebra.unknown(part)?.name.clone();
        Some((part, algebra.variable(&name)))
    };
    let pairs: Vec<(Id, Id)> = quantities.into_iter().filter_map(variable).collect();
    algebra.substitute(id, &pairs)
}

/// A point with `y` and then `z` after its other variables.
pub fn in_order_of_axes(desk: &Desk, point: &[Assignment]) -> Vec<Assignment> {
    let mut point = point.to_vec();
    point.sort_by_key(|own| ["y", "z"].iter().position(|name| *name == desk.algebra.name(own.0)));
    point
}

/// ` at x = 1, y = 2`, or nothing.
pub fn at_words(point: &[Assignment]) -> Prose {
    Prose::from(if point.is_empty() { "" } else { " at " }).and(point_words(point))
}

impl Budgeted for Desk<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

/// The quantity or rate in an expression that a variable such as `y` or `q'` names.
pub fn quantity_named(arena: &Arena, id: Id, var: Id) -> Option<Id> {
    let is_named = |part| is_bare(arena, part) && marked_name(arena, part) == arena.name(var);
    arena.find_all(id, Features::UNKNOWN, is_named).first().copied()
}

/// The steps from a subject to its rewritten form. Those of an `exercise` in algebra go at a school's pace.
pub fn explain_rewriting(
    desk: &mut Desk,
    subject: &Subject,
    result: Id,
    exercise: Option<Goal>,
) -> Outcome<Derivation> {
    let (mut derivation, given) = (
        Derivation::new(subject.written, None),
        subject.context.needing(subject.written, Need::Value),
    );
    let board = &mut Board::new(desk.algebra, &given, &subject.typed);
    match exercise {
        Some(Goal::Factor) => {
            board.factor_towards(subject.written, result, &mut derivation.steps)?
        }
        Some(Goal::FULL) => {
            board.simplify_towards(subject.written, result, &mut derivation.steps)?;
            derivation.steps = without_leaps(desk.algebra, subject.written, derivation.steps)?;
        }
        _ => route(board, subject.written, result, &mut derivation.steps)?,
    }
    name_rationalising(desk.algebra, subject.written, &mut derivation.steps);
    Ok(derivation)
}

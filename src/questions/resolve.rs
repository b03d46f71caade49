//! Taking the derivatives that an expression asks for, and then rewriting it as a whole.

use super::rewriting::as_at_school;
use crate::kernel::expr::optional;
use rustc_hash::FxHashMap;

use super::chain::by_names;
use super::desk::{Desk, explain_rewriting, quantity_named, with_givens};
use super::slopes::{slope_by_definition, with_edges};
use crate::algebra::rules::{Derivation, Step};
use crate::algebra::simplify::{Goal, Level, Subject};
use crate::calculus::derivative::{book, derivative, leibniz};
use crate::calculus::steps::explain_derivative;
use crate::kernel::expr::{Features, Id, Node, Outcome};
use crate::language::failure::Done;
use crate::language::notation::derivative_run;
use crate::real::solve::neat_number;

pub const ONLY_THE_FORMULA: &str = "this is only the value of the derivative's formula: the function is undefined or not smooth at that point";

struct Resolver<'d, 'a> {
    desk: &'d mut Desk<'a>,
    /// The whole expression as far as it has got, while steps are kept.
    whole: Id,
    done: FxHashMap<Id, Id>,
    /// For how many orders in a row a derivative has been longer than the one before.
    rises: usize,
    /// Searching for the best form of each order would take too long.
    is_hurried: bool,
}

/// What is still to be done to a part once it is resolved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Above {
    Nothing,
    /// It is differentiated, at first this many times by one variable.
    Derivatives {
        var: Id,
        orders: u64,
    },
}

impl Above {
    fn orders_by(self, wanted: Id) -> u64 {
        match self {
            Above::Derivatives { var, orders } if var == wanted => orders,
            _ => 0,
        }
    }
}

impl Resolver<'_, '_> {
    fn part(&mut self, id: Id, above: Above) -> Done<Id> {
        if !self.desk.algebra.has(id, Features::PENDING) {
            return Ok(id);
        } else if let Some(&done) = self.done.get(&id) {
            return Ok(done);
        }
        let result = match self.by_leibniz(id)? {
            Some(result) => result,
            None => match self.at_awkward_point(id)? {
                Some(result) => result,
                None => self.by_parts(id, above)?,
            },
        };
        self.done.insert(id, result);
        Ok(result)
    }

    fn by_parts(&mut self, id: Id, above: Above) -> Done<Id> {
        let over_parts = match self.desk.algebra.node(id) {
            Node::Diff(_, var) => Above::Derivatives { var, orders: above.orders_by(var) + 1 },
            _ => Above::Nothing,
        };
        let mut parts = self.desk.algebra.parts(id);
        let is_higher =
            above != Above::Nothing || self.desk.algebra.has(parts[0], Features::PENDING);
        for part in &mut parts {
            *part = self.part(*part, over_parts)?;
        }
        let ready = self.desk.algebra.rebuild(id, &parts);
        Ok(match self.desk.algebra.node(ready) {
            Node::Diff(body, var) => {
                let goal = if self.is_hurried && above != Above::Nothing {
                    Goal::Gather
                } else if is_higher {
                    Goal::Compact(self.desk.level)
                } else {
                    Goal::Simplify(self.desk.level)
                };
                let before = self.desk.algebra.meter.used();
                let slope = self.differentiate(ready, body, var, goal)?;
                let work = self.desk.algebra.meter.used() - before;
                self.look_ahead([body, slope], goal, work.saturating_mul(above.orders_by(var)))?;
                slope
            }
            Node::At { body, var, value } => {
                let result = self.desk.algebra.substitute(body, &[(var, value)]);
                self.lift(ready, result, |_| {
                    Ok(Derivation {
                        steps: vec![Step::new(&book::SUBSTITUTE, result)],
                        ..Derivation::new(ready, None)
                    })
                })?;
                result
            }
            _ => ready,
        })
    }

    /// Derivatives that keep growing, and are no polynomial's, take no less work at each order to
    /// come. So a high order is hurried, or refused, long before it is reached.
    fn look_ahead(&mut self, [body, slope]: [Id; 2], goal: Goal, least_work: u64) -> Outcome<()> {
        const STEADY: usize = 8;
        const GROWTH_ALLOWED_FOR: u64 = 4;
        let algebra = &*self.desk.algebra;
        let has_risen =
            algebra.size(slope) > algebra.size(body) && algebra.has(slope, Features::DEMANDS);
        self.rises = if has_risen { self.rises + 1 } else { 0 };
        if self.rises >= STEADY && goal.level() == Level::Full {
            self.is_hurried =
                algebra.meter.foresee(least_work.saturating_mul(GROWTH_ALLOWED_FOR)).is_err();
            self.rises = if self.is_hurried { 0 } else { self.rises };
        } else if self.rises >= STEADY {
            algebra.meter.foresee(least_work)?;
        }
        Ok(())
    }

    fn differentiate(&mut self, pending: Id, body: Id, var: Id, goal: Goal) -> Outcome<Id> {
        if let Some(quantity) = quantity_named(self.desk.algebra, body, var) {
            let plain = self.desk.algebra.substitute(body, &[(quantity, var)]);
            let slope = self.differentiate(pending, plain, var, goal)?;
            return Ok(self.desk.algebra.substitute(slope, &[(var, quantity)]));
        }
        let subject = Subject::new(self.desk.algebra, &self.desk.context, body)?;
        let inside = derivative(self.desk.algebra, &subject, var, goal)?;
        let answer = if goal.level() == Level::None {
            inside
        } else {
            with_edges(self.desk, body, inside, var)?
        };
        self.lift(pending, answer, |desk| {
            if let Some(derivation) = by_names(desk, pending, answer)? {
                return Ok(derivation);
            }
            let mut derivation =
                explain_derivative(desk.algebra, &subject, var, goal.level(), inside)?;
            derivation
                .steps
                .extend((answer != inside).then(|| Step::new(&book::AT_THE_EDGE, answer)));
            Ok(derivation)
        })?;
        Ok(answer)
    }

    /// The full simplifier does better order by order, so this is for `basic` alone.
    fn by_leibniz(&mut self, id: Id) -> Done<Option<Id>> {
        let sum = (self.desk.level == Level::Basic).then(|| leibniz(self.desk.algebra, id));
        let Some(sum) = sum.flatten() else { return Ok(None) };
        self.lift(id, sum, |_| {
            Ok(Derivation {
                steps: vec![Step::new(&book::LEIBNIZ, sum)],
                ..Derivation::new(id, None)
            })
        })?;
        let resolved = self.part(sum, Above::Nothing)?;
        let subject = Subject::new(self.desk.algebra, &self.desk.context, resolved)?;
        let result = subject.rewritten(self.desk.algebra, Goal::Simplify(Level::Basic))?;
        self.lift(resolved, result, |desk| explain_rewriting(desk, &subject, result, None))?;
        Ok(Some(result))
    }

    /// A derivative at a number where the rules do not apply comes from the definition.
    fn at_awkward_point(&mut self, id: Id) -> Done<Option<Id>> {
        let Node::At { body, var, value } = self.desk.algebra.node(id) else { return Ok(None) };
        let (source, order) = match self.desk.algebra.node(body) {
            Node::Diff(inner, by) if by == var => derivative_run(self.desk.algebra, inner, var),
            _ => return Ok(None),
        };
        let (source, value) = (
            self.part(source, Above::Derivatives { var, orders: order as u64 })?,
            self.part(value, Above::Nothing)?,
        );
        let algebra = &mut *self.desk.algebra;
        if !algebra.is_numeric(value)
            || algebra.has(source, Features::UNKNOWN)
            || algebra.variables(source)[..] != [var]
        {
            return Ok(None);
        }
        let point = algebra.tidy(value)?;
        if self.desk.is_smooth(source, var, &[(var, point)])? {
            return Ok(None);
        }
        let Some(slope) = slope_by_definition(self.desk, source, var, point, order)? else {
            self.desk.notes.push(ONLY_THE_FORMULA.into());
            return Ok(None);
        };
        let pending = self.desk.algebra.diff_times(source, var, order);
        let ready = self.desk.algebra.rebuild(id, &[pending, var, value]);
        self.whole = self.desk.algebra.substitute(self.whole, &[(ready, slope)]);
        Ok(Some(slope))
    }

    /// Keeps the steps of one part. Each shows that part alone, but its result is the whole.
    fn lift(
        &mut self,
        part: Id,
        result: Id,
        explain: impl FnOnce(&mut Desk) -> Outcome<Derivation>,
    ) -> Outcome<()> {
        if self.desk.is_explaining() {
            let (mut derivation, whole) = (explain(self.desk)?, self.whole);
            for step in &mut derivation.steps {
                step.seek_within(&mut |inner| {
                    self.desk.algebra.substitute(whole, &[(part, inner)])
                });
            }
            self.whole = self.desk.algebra.substitute(whole, &[(part, result)]);
            self.desk.record(derivation);
        }
        Ok(())
    }
}

/// Takes every pending derivative, simplifying between orders, and leaves the rest as written.
pub fn resolve(desk: &mut Desk, id: Id) -> Done<Id> {
    Resolver { desk, whole: id, done: FxHashMap::default(), rises: 0, is_hurried: false }
        .part(id, Above::Nothing)
}

/// An answer is read afresh, as the user's next line would read it, until that changes nothing.
fn settled(desk: &mut Desk, written: Id, mut result: Id) -> Outcome<Id> {
    const MOST_PASSES: usize = 3;
    const LARGEST: u32 = 10_000;
    let algebra = &mut *desk.algebra;
    let mut source = written;
    for _ in 0..MOST_PASSES {
        if result == source || algebra.size(result) > LARGEST {
            break;
        }
        source = result;
        result = Subject::new(algebra, &desk.context, source)?.rewritten(algebra, Goal::FULL)?;
    }
    if algebra.is_numeric(result) {
        let canonical = algebra.tidy(result)?;
        let neat = neat_number(algebra, canonical)?;
        return Ok(if algebra.size(neat) < algebra.size(canonical) {
            algebra.written(neat)
        } else {
            result
        });
    }
    Ok(result)
}

/// Resolves a written expression and rewrites it as a whole.
pub fn rewrite(desk: &mut Desk, id: Id, goal: Goal) -> Done<Id> {
    rewrite_for(desk, id, goal, false)
}

/// The same, where the rewriting may be the exercise itself.
pub(super) fn rewrite_for(desk: &mut Desk, id: Id, goal: Goal, is_exercise: bool) -> Done<Id> {
    let resolved = desk.at_level(goal.level(), |desk| resolve(desk, id))?;
    let written = with_givens(desk, resolved)?;
    if written == resolved
        && matches!((goal, desk.algebra.node(id)), (Goal::Simplify(_), Node::Diff(..)))
    {
        return Ok(written);
    }
    let subject = Subject::new(desk.algebra, &desk.context, written)?;
    let mut result = subject.rewritten(desk.algebra, goal)?;
    if goal == Goal::FULL {
        result = settled(desk, written, result)?;
        if is_exercise {
            result = optional(as_at_school(desk, &subject, result))?.unwrap_or(result);
        }
    }
    if desk.is_explaining() {
        let mut derivation = Derivation::new(resolved, None);
        derivation.push(Step::new(&book::GIVEN_VALUES, written));
        derivation
            .steps
            .extend(explain_rewriting(desk, &subject, result, is_exercise.then_some(goal))?.steps);
        desk.continue_with(derivation);
    }
    Ok(result)
}

/// Takes the pending derivatives and remembers where they exist. Fails if a part has no value.
pub fn resolved(desk: &mut Desk, mut id: Id) -> Done<Id> {
    if desk.algebra.has(id, Features::PENDING) {
        desk.guards.push(id);
        id = desk.quietly(|desk| resolve(desk, id))?;
    }
    Subject::new(desk.algebra, &desk.context, id)?;
    Ok(id)
}

/// Rewrites an expression as an answer, and remembers where its derivatives exist.
pub fn rewritten(desk: &mut Desk, id: Id, goal: Goal) -> Done<Id> {
    desk.guards.extend(desk.algebra.has(id, Features::PENDING).then_some(id));
    rewrite(desk, id, goal)
}

//! The kinds of argument that a command declares, and what it is then given.

use super::desk::{Desk, as_variables, quantity_named};
use super::resolve::resolved;
use super::values::note_differentiated;
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Id, Ids, Node, Outcome};
use crate::kernel::number::{Relation, Sign, Signs};
use crate::language::failure::{Done, misuse, refuse};
use crate::real::limits::{Approach, is_infinite};
use crate::real::solve::{Real, Window};
use crate::real::spot::Assignment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Expression,
    /// An equation or inequality, or else an expression.
    Statement,
    /// The same, or several joined by `or`.
    Alternatives,
    /// A line of working, which may hold a `±` or a pending limit.
    Working,
    /// An expression, or an equation such as `y = x^2` that is not the start of a point.
    Curve,
    Variable,
    /// `x=2`.
    Value,
    /// `a=2`, which gives a letter of the formulas a value for this line.
    Setting,
    /// `V'=2` or `dV/dt=2`, by the variable before it.
    Rate,
    /// `x=0..1`.
    Range,
    /// `0 < x < 1`, which is a range that may be open.
    Bounds,
    /// `x=0+` or `x->inf`.
    Approach,
    Count,
    /// An expression that is no formula to work on.
    Number,
    /// `(3, 4)`.
    Tuple,
    /// `3i + 4j`, which is a tuple.
    Vector,
    /// `(1, 2)` as a point.
    Place,
    /// `[0, 2]` as a range.
    Interval,
    /// `(cos(t), sin(t))`, before a value of its parameter.
    Path,
    /// `x=1.00±0.01`.
    Measure,
    /// `h'`, `dh/dt` or `h`, with no value.
    Sought,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// A first argument that is `_` when it is left out.
    Subject(Argument),
    /// The same, for an expression all of whose variables are listed unless some are named.
    Listed,
    One(Argument),
    Optional(Argument),
    /// As many as there are, of any of these kinds and in any order.
    Many(&'static [Argument]),
}

impl Slot {
    pub fn kinds(&self) -> &[Argument] {
        match self {
            Slot::Listed => &[Argument::Expression],
            Slot::Subject(kind) | Slot::One(kind) | Slot::Optional(kind) => {
                std::slice::from_ref(kind)
            }
            Slot::Many(kinds) => kinds,
        }
    }
}

pub const SETTINGS: Slot = Slot::Many(&[Argument::Setting]);
pub const SUBJECT: Slot = Slot::Subject(Argument::Expression);

#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub var: Id,
    /// Canonical, and perhaps infinite.
    pub ends: [Id; 2],
    pub open: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub value: usize,
    /// How many variables came before it.
    pub after: usize,
}

/// The quantity that is to be found, or whose rate is.
#[derive(Clone, Copy, Debug)]
pub struct Sought {
    pub var: Id,
    pub is_rate: bool,
}

/// The arguments of each kind, in the order given.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    /// Expressions and statements, with their derivatives still pending.
    pub formulas: Ids,
    pub variables: Ids,
    pub point: Vec<Assignment>,
    pub settings: Vec<Assignment>,
    pub rates: Vec<Assignment>,
    pub ranges: Vec<Sweep>,
    pub approach: Option<Approach>,
    /// Those of the other variables, in a limit in several.
    pub other_approaches: Vec<Approach>,
    /// The uncertainty of each value that has one.
    pub spreads: Vec<Assignment>,
    pub sought: Option<Sought>,
    /// The coordinates of a point or the ends of a range, whose variables were not named.
    pub places: Ids,
    /// The last tuple was written with `i`, `j` and `k`.
    pub has_vector: bool,
    pub counts: Vec<Count>,
    pub numbers: Ids,
    pub tuples: Vec<Ids>,
    /// Every variable that an argument names.
    pub named: Ids,
}

impl Arguments {
    pub fn count(&self) -> Option<usize> {
        self.counts.first().map(|count| count.value)
    }

    /// A formula with its derivatives taken. A quantity that is named as a variable becomes one.
    fn ready(&self, desk: &mut Desk, id: Id) -> Done<Id> {
        let id = resolved(desk, id)?;
        let pairs: Vec<Assignment> = self
            .variables
            .iter()
            .filter_map(|&var| Some((quantity_named(desk.algebra, id, var)?, var)))
            .collect();
        Ok(if pairs.is_empty() { id } else { desk.algebra.substitute(id, &pairs) })
    }

    /// The first formula, ready to use.
    pub fn subject(&self, desk: &mut Desk) -> Done<Id> {
        self.ready(desk, self.formulas[0])
    }

    pub fn subjects(&self, desk: &mut Desk) -> Done<Ids> {
        self.formulas.iter().map(|&id| self.ready(desk, id)).collect()
    }

    /// The variables of a formula in the order of their axes. There are at least `count`, where
    /// `x`, `y` and `z` can make them up.
    pub fn axes(&self, desk: &mut Desk, id: Id, count: usize) -> Ids {
        let plain = as_variables(desk.algebra, id, |_| true);
        let own = desk.variables_of(plain, &self.variables);
        let usual: Ids =
            ["x", "y", "z"].iter().take(count).map(|name| desk.algebra.variable(name)).collect();
        let mut known = own.clone();
        known.retain(|var| usual.contains(var));
        let is_usual = known == own || (known.len() == count && count > 0);
        if self.variables.is_empty() && count > 0 && is_usual { usual } else { own }
    }

    /// The same arguments, with a point such as `(1, 2)` given to its variables.
    pub fn located(&self, desk: &mut Desk) -> Done<Arguments> {
        self.with_point(desk, self.places.len())
    }

    /// The same, where the first of two tuples is the point.
    pub fn with_first_tuple_as_point(&self, desk: &mut Desk) -> Done<Arguments> {
        let mut arguments = self.clone();
        if arguments.tuples.len() == 2 {
            arguments.places = arguments.tuples.remove(0);
        }
        arguments.located(desk)
    }

    /// The same on a graph, where the point may end in its height. That is left in `numbers`.
    pub fn located_on_graph(&self, desk: &mut Desk) -> Done<Arguments> {
        let letters = desk.variables_of(self.formulas[0], &[]);
        let axis =
            |&var: &Id| ["x", "y", "z"].iter().position(|name| *name == desk.algebra.name(var));
        let reach = letters.iter().filter_map(axis).max().map_or(letters.len(), |last| last + 1);
        let has_height = !desk.algebra.is_statement(self.formulas[0]) && reach < self.places.len();
        self.with_point(desk, self.places.len() - usize::from(has_height))
    }

    fn with_point(&self, desk: &mut Desk, count: usize) -> Done<Arguments> {
        let (mut located, places) = (self.clone(), &self.places);
        if places.is_empty() {
            return Ok(located);
        }
        let axes = Arguments::default().axes(desk, self.formulas[0], count);
        if axes.len() != count || !self.point.is_empty() {
            return misuse(
                "give the point once, with a value for each variable, as in `x=1, y=2`",
                &[],
            );
        }
        located.point = axes.iter().copied().zip(places.iter().copied()).collect();
        located.numbers.extend(places.get(count).copied());
        located.named.extend(axes);
        located.places.clear();
        Ok(located)
    }

    /// The same arguments, with an interval such as `[0, 2]` as a range of the one variable.
    pub fn with_interval(&self, desk: &mut Desk) -> Done<Arguments> {
        let mut ranged = self.clone();
        match self.places[..] {
            [] => {}
            [from, to] => {
                let var = desk.variable_of(self.formulas[0], self.named.first().copied())?;
                let ends = [desk.algebra.tidy(from)?, desk.algebra.tidy(to)?];
                ranged.ranges.push(Sweep { var, ends, open: [false; 2] });
                ranged.named.push(var);
            }
            _ => return misuse("an interval has two ends", &[]),
        }
        Ok(ranged)
    }

    /// The point, which may not depend on its own variables.
    pub fn fixed_point(&self, arena: &Arena) -> Done<&[Assignment]> {
        let is_circular = |&(var, _): &Assignment| {
            self.point.iter().take(64).any(|&(_, value)| arena.any(value, |part| part == var))
        };
        match self.point.iter().find(|&&(var, _)| arena.node(var) != Node::Var) {
            Some(&(quantity, _)) => {
                refuse("{} is an unknown function here, not a variable", &[quantity])
            }
            None if self.point.iter().any(is_circular) => {
                misuse("the point cannot depend on its own variables", &[])
            }
            None => Ok(&self.point),
        }
    }

    /// What the ranges say of their variables.
    pub fn conditions(&self, algebra: &mut Algebra) -> Outcome<Vec<Condition>> {
        let mut all = Vec::new();
        for Sweep { var, ends, open } in &self.ranges {
            for (place, closed) in [Relation::AtLeast, Relation::AtMost].into_iter().enumerate() {
                let strict =
                    Relation::allowing(closed.signs() - Signs::ZERO).filter(|_| open[place]);
                if is_infinite(algebra, ends[place]).is_none() {
                    all.push(Condition {
                        subject: algebra.subtract(*var, ends[place])?,
                        relation: strict.unwrap_or(closed),
                    });
                }
            }
        }
        Ok(all)
    }

    /// The one variable of a formula, and its range.
    pub fn line(&self, desk: &mut Desk, id: Id, job: &str) -> Done<(Id, Window)> {
        if self.named.iter().any(|&var| var != self.named[0]) || self.ranges.len() > 1 {
            return misuse("name one variable, with at most one range", &[]);
        }
        let var = desk.variable_of(id, self.named.first().copied())?;
        desk.require_formula(id, &[var], job)?;
        note_differentiated(desk, var)?;
        let mut window =
            self.ranges.first().map(|range| range.window(desk)).transpose()?.unwrap_or_default();
        let (range, assumed) = (self.conditions(desk.algebra)?, desk.assumed_of(&[var]));
        if !assumed.is_empty() {
            window = Window::allowed_by(
                desk.algebra,
                &Context::default(),
                &[&range[..], &assumed].concat(),
                var,
            )?;
        }
        desk.restrictions = range
            .into_iter()
            .filter(|condition| !assumed.is_empty() || !condition.relation.allows(Sign::Zero))
            .chain(assumed.iter().copied())
            .collect();
        Ok((var, window))
    }
}

impl Sweep {
    /// The range that a written statement such as `0 < x <= 1` gives a variable, if that is all it says.
    pub fn of(algebra: &mut Algebra, statement: Id, var: Id) -> Outcome<Option<Sweep>> {
        let mut sweep =
            Sweep { var, ends: [algebra.negate(Id::INFINITY), Id::INFINITY], open: [false; 2] };
        for comparison in algebra.conjuncts(statement) {
            let (relation, end) = match algebra.node(comparison) {
                Node::Compare(relation, left, end) if left == var => (relation, end),
                Node::Compare(relation, end, right) if right == var => (relation.flipped(), end),
                _ => return Ok(None),
            };
            let place = usize::from(relation.allows(Sign::Negative));
            if relation.flipped() == relation
                || algebra.contains(end, var)
                || is_infinite(algebra, sweep.ends[place]).is_none()
            {
                return Ok(None);
            }
            (sweep.ends[place], sweep.open[place]) =
                (algebra.tidy(end)?, !relation.allows(Sign::Zero));
        }
        Ok(Some(sweep))
    }

    pub fn window(&self, desk: &mut Desk) -> Done<Window> {
        let backwards = || refuse("the range must run from a lower number to a higher one", &[]);
        let mut ends = [None, None];
        for ((end, id), allowed) in
            ends.iter_mut().zip(self.ends).zip([Sign::Negative, Sign::Positive])
        {
            match is_infinite(desk.algebra, id) {
                Some(sign) if sign == allowed => {}
                None if desk.algebra.is_numeric(id) => *end = Some(Real::new(desk.algebra, id)),
                _ => return backwards(),
            }
        }
        match ends {
            [Some(from), Some(to)] if from.compare(desk.algebra, &desk.context, &to)?.is_ge() => {
                backwards()
            }
            [from, to] => Ok(Window { from, to }),
        }
    }
}

/// The two sides of an equation. An expression is equal to 0.
pub fn sides(arena: &Arena, statement: Id) -> Done<[Id; 2]> {
    match arena.node(statement) {
        Node::Compare(Relation::Equal, left, right) => Ok([left, right]),
        _ if arena.is_statement(statement) => misuse("expected one equation", &[]),
        _ => Ok([statement, Id::ZERO]),
    }
}

pub fn require_number(arena: &Arena, value: Id) -> Done<()> {
    if arena.is_numeric(value) { Ok(()) } else { refuse("{} is not a number", &[value]) }
}

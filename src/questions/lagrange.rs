//! The steps of extrema in several variables: the inside, then each edge, by substitution or by
//! Lagrange's multipliers.

use super::critical::{derivative_on_the_board, gradient_on_the_board};
use super::desk::Desk;
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Node, Outcome, defined};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{System, Window, book};
use crate::real::spot::Assignment;

/// A written function, with its written partials.
pub(super) struct Constrained<'a> {
    pub source: Id,
    pub slopes: &'a [Id],
    pub variables: &'a [Id],
}

/// The canonical difference of a comparison's sides.
fn gap(desk: &mut Desk, comparison: Id) -> Outcome<Id> {
    let sides = desk.algebra.parts(comparison);
    desk.algebra.fill("u - v", &sides)
}

impl Constrained<'_> {
    /// The variable that an equation gives in terms of the only other one, and its canonical value.
    fn solved_for(&self, desk: &mut Desk, equation: Id) -> Outcome<Option<Assignment>> {
        let (zero, mut best) = (gap(desk, equation)?, None::<Assignment>);
        for &var in self.variables.iter().rev().filter(|_| self.variables.len() == 2) {
            if let Some(pair) = desk.algebra.linear(zero, var)?
                && !desk.algebra.is_sum(pair[1])
            {
                let value = desk.algebra.fill("-u/v", &pair)?;
                best = best
                    .filter(|known| desk.algebra.size(known.1) <= desk.algebra.size(value))
                    .or(Some((var, value)));
            }
        }
        Ok(best)
    }

    fn by_substitution(
        &self,
        desk: &mut Desk,
        (var, value): Assignment,
        opening: &str,
        others: &[Id],
    ) -> Done<()> {
        let free = self.variables[usize::from(self.variables[0] == var)];
        let (written, mut derivation) = (desk.algebra.written(value), Derivation::default());
        let line = desk.algebra.equation(var, written);
        derivation.push(Step::remark(
            opening,
            if others.is_empty() { Line::Statement(line) } else { Line::Aside(line) },
        ));
        let along = desk.algebra.substitute(self.source, &[(var, written)]);
        let Some(along) = defined(desk.simplified(along))? else { return Ok(()) };
        let named = desk.named_at(along, 0, free);
        derivation
            .push(Step::remark("put it in", Line::Aside(desk.algebra.equation(named, along))));
        let mut limits = Vec::new();
        for &other in others {
            let there = desk.algebra.substitute(other, &[(var, value)]);
            limits.extend(defined(Condition::of(desk.algebra, there))?.flatten());
        }
        if !desk.algebra.contains(along, free) {
            derivation.say("level", "It is the same all along.".into());
            desk.record(derivation);
            return Ok(());
        }
        desk.record(derivation);
        let (window, first) = (
            Window::allowed_by(desk.algebra, &desk.context, &limits, free)?,
            desk.steps.as_ref().map_or(0, Vec::len),
        );
        if others.is_empty() {
            return derivative_on_the_board(desk, [along; 2], 1, free, &window).map(drop);
        }
        // An edge is one of several, so its derivative takes one line.
        let slope =
            desk.quietly(|desk| derivative_on_the_board(desk, [along; 2], 1, free, &window))?;
        let (named, mut solving) = (desk.named_at(along, 1, free), Derivation::default());
        solving
            .push(Step::remark("differentiate", Line::Aside(desk.algebra.equation(named, slope))));
        match desk.algebra.contains(slope, free) {
            true => crate::real::solve::explain_zeros(
                &mut desk.solver(free, &window),
                slope,
                &mut solving,
            )?,
            false => solving.say("no critical point", "That is never 0.".into()),
        }
        if let Some(edge) = desk.steps.as_mut().and_then(|all| all.get_mut(first - 1)) {
            edge.steps.extend(solving.steps.into_iter().map(Step::aside));
        }
        Ok(())
    }

    /// Solves for a gradient that is a combination of those of some equations, of which there may be none.
    fn by_multipliers(
        &self,
        desk: &mut Desk,
        equations: &[Id],
        opening: Option<Prose>,
    ) -> Outcome<()> {
        let names = ["λ", "μ", "λ_3", "λ_4", "λ_5"];
        let multipliers: Ids =
            names.iter().take(equations.len()).map(|name| desk.algebra.variable(name)).collect();
        let walls: Ids =
            equations.iter().map(|&equation| gap(desk, equation)).collect::<Outcome<_>>()?;
        let (algebra, mut lines, mut zeros) = (&mut *desk.algebra, Ids::new(), Ids::new());
        for (&var, &slope) in self.variables.iter().zip(self.slopes) {
            let mut terms = Ids::new();
            for (&multiplier, &wall) in multipliers.iter().zip(&walls) {
                let across = slope_of(algebra, wall, var)?;
                terms.push(algebra.multiply(&[multiplier, across])?);
            }
            let right = algebra.add(&terms)?;
            let right = algebra.written(right);
            lines.push(algebra.equation(slope, right));
            zeros.push(algebra.difference(slope, right));
        }
        let (mut derivation, line) = (
            Derivation::default(),
            Line::Statement(algebra.all(&[&lines[..], equations].concat())),
        );
        let is_one_of_several = opening.is_some();
        opening.into_iter().for_each(|words| derivation.say("where", words));
        derivation.push(if equations.is_empty() {
            Step::remark("set the gradient to 0", line)
        } else {
            let about = match equations {
                [_] => {
                    Prose::new("each partial is λ times that of {}", &[algebra.written(walls[0])])
                }
                _ => Prose::default(),
            };
            Step::by(&book::LAGRANGE, line).about(about)
        });
        zeros.extend(walls);
        let unknowns = [self.variables, &multipliers].concat();
        System { zeros: &zeros, conditions: &[], within: self.source, variables: &unknowns }
            .solve(algebra, &desk.context, Some(&mut derivation))?;
        if is_one_of_several {
            derivation.steps = derivation.steps.into_iter().map(Step::aside).collect();
        }
        desk.record(derivation);
        Ok(())
    }

    /// Records the steps that find the candidates under some written comparisons.
    pub fn explain(&self, desk: &mut Desk, comparisons: &[Id]) -> Done<()> {
        let (equations, bounds): (Ids, Ids) =
            comparisons.iter().copied().partition(|&comparison| {
                matches!(desk.algebra.node(comparison), Node::Compare(Relation::Equal, ..))
            });
        let solved = if let [only] = equations[..] { self.solved_for(desk, only)? } else { None };
        let fits = |_: &mut Desk, method| match method {
            Method::Substitution if solved.is_none() => {
                refuse("no one constraint gives a variable in terms of the other", &[])
            }
            Method::Lagrange if comparisons.is_empty() => refuse("there is no constraint", &[]),
            _ => Ok(()),
        };
        let is_asked = desk.methods.wanted.is_some();
        let method = desk.choose(
            &[Method::Lagrange, Method::Substitution],
            (!equations.is_empty()).then_some(Method::Lagrange),
            fits,
        )?;
        if let Some(solved) = solved.filter(|_| method == Some(Method::Substitution)) {
            return self.by_substitution(desk, solved, "from the constraint", &[]);
        }
        gradient_on_the_board(desk, self.source, self.variables)?;
        let has_edges = !bounds.is_empty() && equations.len() + 1 < self.variables.len();
        self.by_multipliers(desk, &equations, has_edges.then(|| "Inside the region:".into()))?;
        for &bound in bounds.iter().filter(|_| has_edges) {
            let Node::Compare(relation, left, right) = desk.algebra.node(bound) else { continue };
            let (edge, others) = (
                desk.algebra.equation(left, right),
                Ids::from_iter(bounds.iter().copied().filter(|&other| other != bound)),
            );
            match self.solved_for(desk, edge)?.filter(|_| !is_asked && !others.is_empty()) {
                _ if matches!(relation, Relation::Below | Relation::Above | Relation::NotEqual) => {
                }
                Some(solved) => self.by_substitution(desk, solved, "along this edge", &others)?,
                None => self.by_multipliers(
                    desk,
                    &[&equations[..], &[edge]].concat(),
                    Some(Prose::new("Along the edge {}:", &[edge])),
                )?,
            }
        }
        let is_closed = |&bound: &Id| {
            matches!(
                desk.algebra.node(bound),
                Node::Compare(Relation::AtLeast | Relation::AtMost, ..)
            )
        };
        if bounds.len() + equations.len() > 1 && bounds.iter().any(is_closed) {
            let mut derivation = Derivation::default();
            derivation.say(
                "corners",
                "The candidates are those of these points that are in the region, and its corners."
                    .into(),
            );
            desk.record(derivation);
        }
        Ok(())
    }
}

//! Families in several variables: systems, critical points, and extrema under constraints.

use super::along::Family;
use super::scaling::Scaling;
use super::{Worked, by_cases, no_closed_form, parameters_of};
use crate::algebra::context::{Condition, Context, Locality};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Within, order_in, sign_in, simplest};
use crate::kernel::expr::{Id, Ids, NO_VALUE, Outcome, UNDECIDED, defined};
use crate::kernel::number::Relation;
use crate::language::failure::Done;
use crate::questions::critical::gradient_on_the_board;
use crate::questions::desk::Desk;
use crate::questions::finding::{Finding, Scatter, Stationary};
use crate::real::curve::{Extreme, Sites, determinant, extrema_in_region, partial_slopes};
use crate::real::parameters::{Cell, Determined, by_determinants, isolated_points};
use crate::real::solve::{
    Coordinates, Point, Witness, compare_points, coordinates_of, insert_point, position,
};
use crate::real::spot::Assignment;

pub struct InSpace<'a> {
    variables: &'a [Id],
    parameters: Ids,
}

/// The points of one cell as formulas, and the values in it at which they are told apart.
struct Points {
    general: Vec<Vec<Assignment>>,
    sample: Vec<Assignment>,
}

impl Points {
    fn sampled(&self, algebra: &mut Algebra, cell: &Cell, id: Id) -> Id {
        let (pinned, written) = (
            cell.pin(algebra, id),
            Vec::from_iter(
                self.sample.iter().map(|&(letter, value)| (letter, algebra.written(value))),
            ),
        );
        algebra.substitute(pinned, &written)
    }

    /// The formulas that a member's point is the value of.
    fn lifted(&self, algebra: &mut Algebra, at: &mut Coordinates) -> Outcome<&[Assignment]> {
        let numbers: Vec<Assignment> = at.iter().map(|(var, point)| (*var, point.value)).collect();
        for general in &self.general {
            let there = general
                .iter()
                .map(|&(var, value)| Ok((var, algebra.put(value, &self.sample)?)))
                .collect::<Outcome<Vec<_>>>()?;
            if compare_points(algebra, &Context::default(), &there, &numbers)?.is_eq() {
                *at = coordinates_of(algebra, general)?;
                return Ok(general);
            }
        }
        Err(UNDECIDED)
    }
}

fn value_at(desk: &mut Desk, id: Id, at: &[Assignment]) -> Outcome<Id> {
    let value = desk.algebra.put(id, at)?;
    simplest(desk.algebra, &desk.context, value)
}

/// Asks a question of one member, of which nothing is assumed.
fn of_member<T>(desk: &mut Desk, question: impl FnOnce(&mut Desk) -> Done<T>) -> Done<T> {
    let usual = std::mem::take(&mut desk.context);
    let answer = desk.quietly(question);
    desk.context = usual;
    answer
}

impl<'a> InSpace<'a> {
    pub fn of(desk: &mut Desk, formulas: &[Id], variables: &'a [Id]) -> Option<InSpace<'a>> {
        let parameters = parameters_of(desk, formulas, variables);
        (!parameters.is_empty() && variables.len() > 1).then_some(InSpace { variables, parameters })
    }

    /// Whether every parameter has one value in a cell, so that the problem is one in numbers.
    fn is_fixed(&self, cell: &Cell) -> bool {
        self.parameters.iter().all(|letter| cell.pinned.iter().any(|pin| pin.0 == *letter))
    }

    /// The distinct points at which all of one of some lists of written expressions are 0.
    fn points(&self, desk: &mut Desk, cell: &Cell, systems: &[Ids], within: Id) -> Outcome<Points> {
        let (algebra, context, mut found) = (&mut *desk.algebra, &cell.context, Vec::new());
        let within = cell.pin(algebra, within);
        for zeros in systems {
            let zeros: Ids = zeros
                .iter()
                .map(|&zero| algebra.put(zero, &cell.pinned))
                .collect::<Outcome<_>>()?;
            for at in isolated_points(algebra, context, &zeros, self.variables)? {
                let there = algebra.substitute(within, &at);
                if defined(Within(algebra, context).formula(there))?.is_some() {
                    insert_point(algebra, context, &mut found, Witness { at, is_endless: false })?;
                }
            }
        }
        Ok(Points {
            general: found.into_iter().map(|witness| witness.at).collect(),
            sample: Vec::new(),
        })
    }

    fn sample(&self, desk: &mut Desk, cell: &Cell, points: &mut Points) -> Outcome<()> {
        let free: Ids = self
            .parameters
            .iter()
            .copied()
            .filter(|letter| cell.pinned.iter().all(|pin| pin.0 != *letter))
            .collect();
        points.sample = cell.sample(desk.algebra, &free)?;
        Ok(())
    }

    fn listing(desk: &mut Desk, points: &Points) -> Outcome<Vec<Step>> {
        let each = points.general.iter().map(|at| {
            Ok(Step::remark("solve", Line::Words(position(&coordinates_of(desk.algebra, at)?))))
        });
        each.collect()
    }

    pub fn system(&self, desk: &mut Desk, zeros: &Ids) -> Done<Finding> {
        if self.parameters.len() > 2
            && let Some(Determined { solution, determinant, derivation }) =
                by_determinants(desk.algebra, &desk.context, zeros, self.variables)?
        {
            desk.record(derivation);
            if !desk.context.proves(desk.algebra, determinant, Relation::NotEqual)? {
                let condition = Condition { subject: determinant, relation: Relation::NotEqual };
                desk.assumes.push(condition.statement(desk.algebra)?);
            }
            let only = |at| Scatter {
                isolated: vec![at],
                curves: Ids::new(),
                example: None,
                remark: Default::default(),
            };
            return Ok(Finding::System(solution.map(only)));
        }
        let whole = desk.algebra.sum(zeros);
        let found = by_cases(desk, self.variables, &self.parameters, |desk, cell| {
            if self.is_fixed(cell) {
                let pinned = zeros.iter().map(|&zero| {
                    let left = cell.pin(desk.algebra, zero);
                    desk.algebra.equation(left, Id::ZERO)
                });
                let equations: Ids = pinned.collect();
                let finding = of_member(desk, |desk| {
                    crate::questions::systems::system(desk, &equations, self.variables)
                })?;
                return Ok(Worked { finding, steps: Vec::new() });
            }
            let mut points = self.points(desk, cell, std::slice::from_ref(zeros), whole)?;
            self.sample(desk, cell, &mut points)?;
            let equations: Ids = zeros
                .iter()
                .map(|&zero| points.sampled(desk.algebra, cell, zero))
                .collect::<Ids>()
                .into_iter()
                .map(|zero| desk.algebra.equation(zero, Id::ZERO))
                .collect();
            let mut finding = of_member(desk, |desk| {
                crate::questions::systems::system(desk, &equations, self.variables)
            })?;
            if let Finding::System(search) = &mut finding {
                search
                    .found
                    .isolated
                    .iter_mut()
                    .try_for_each(|at| points.lifted(desk.algebra, at).map(drop))?;
            }
            Ok(Worked { finding, steps: InSpace::listing(desk, &points)? })
        })?;
        found.map_or_else(no_closed_form, Ok)
    }

    pub fn critical(&self, desk: &mut Desk, source: Id) -> Done<Finding> {
        let slopes = gradient_on_the_board(desk, source, self.variables)?;
        let hessian = partial_slopes(desk.algebra, &slopes, self.variables)?;
        let found = by_cases(desk, self.variables, &self.parameters, |desk, cell| {
            if self.is_fixed(cell) {
                let pinned = cell.pin(desk.algebra, source);
                let finding = of_member(desk, |desk| {
                    crate::questions::critical::in_space(desk, pinned, self.variables)
                })?;
                return Ok(Worked { finding, steps: Vec::new() });
            }
            let mut points = self.points(desk, cell, std::slice::from_ref(&slopes), source)?;
            // The kind of each point turns on the signs of the leading minors.
            for (at, size) in
                points.general.iter().flat_map(|at| (1..=hessian.len()).map(move |size| (at, size)))
            {
                let minor = determinant(desk.algebra, &hessian[..size], &Vec::from_iter(0..size))?;
                let minor = cell.pin(desk.algebra, minor);
                let value = value_at(desk, minor, at)?;
                sign_in(desk.algebra, &cell.context, value)?;
            }
            self.sample(desk, cell, &mut points)?;
            let (sampled, pinned) =
                (points.sampled(desk.algebra, cell, source), cell.pin(desk.algebra, source));
            let mut finding = of_member(desk, |desk| {
                crate::questions::critical::in_space(desk, sampled, self.variables)
            })?;
            if let Finding::Stationary(search) = &mut finding {
                for Stationary { at, y, .. } in &mut search.found.isolated {
                    let general = points.lifted(desk.algebra, at)?;
                    let value = value_at(desk, pinned, general)?;
                    *y = Point::new(desk.algebra, value)?;
                }
            }
            Ok(Worked { finding, steps: InSpace::listing(desk, &points)? })
        })?;
        found.map_or_else(no_closed_form, Ok)
    }

    /// Extrema along the one variable that is left when an equation gives the other.
    fn by_substitution(
        &self,
        desk: &mut Desk,
        source: Id,
        region: &[Condition],
    ) -> Done<Option<Finding>> {
        let (first, second, mut best) = (self.variables[0], self.variables[1], None);
        for (place, condition) in
            region.iter().enumerate().filter(|(_, own)| own.relation == Relation::Equal)
        {
            for (var, free) in [(second, first), (first, second)] {
                let Some(pair) = desk.algebra.linear(condition.subject, var)? else { continue };
                let value = desk.algebra.fill("-u/v", &pair)?;
                let is_safe =
                    !desk.algebra.contains(pair[1], free) || !desk.algebra.contains(pair[0], free);
                let along = desk.algebra.substitute(source, &[(var, value)]);
                let cost = desk.algebra.size(along);
                if is_safe
                    && best
                        .as_ref()
                        .is_none_or(|known: &(u32, usize, Id, Id, [Id; 2])| cost < known.0)
                {
                    best = Some((cost, place, var, free, pair));
                }
            }
        }
        let Some((_, place, var, free, pair)) = best else { return Ok(None) };
        let value = desk.algebra.fill("-u/v", &pair)?;
        let written = desk.simplified(value)?;
        let mut range = vec![Condition { subject: pair[1], relation: Relation::NotEqual }];
        range.extend(
            desk.algebra
                .contains(pair[1], free)
                .then_some(Condition { subject: pair[0], relation: Relation::NotEqual }),
        );
        for (_, &own) in region.iter().enumerate().filter(|&(other, _)| other != place) {
            range.push(Condition {
                subject: desk.algebra.put(own.subject, &[(var, value)])?,
                ..own
            });
        }
        let along = desk.algebra.substitute(source, &[(var, written)]);
        let (along, mut derivation) = (desk.simplified(along)?, Derivation::default());
        derivation.state("from the constraint", desk.algebra.equation(var, written));
        let named = desk.named_at(along, 0, free);
        derivation
            .push(Step::remark("put it in", Line::Aside(desk.algebra.equation(named, along))));
        desk.record(derivation);
        let family = Family { var: free, parameters: self.parameters.clone(), range };
        let finding = family.extrema_with(desk, along, |desk, member, extrema| {
            for bound in [&mut extrema.max.found, &mut extrema.min.found] {
                let Extreme::Attained { at, .. } = bound else { continue };
                let Sites::OnLine { set, examples } = &*at else { continue };
                let mut points = Vec::new();
                for example in examples {
                    let pinned = desk.algebra.put(value, &member.pinned)?;
                    let mut both = [
                        (free, example.value),
                        (var, value_at(desk, pinned, &[(free, example.value)])?),
                    ];
                    both.sort_by_key(|own| own.0 != first);
                    points.push(coordinates_of(desk.algebra, &both)?);
                }
                *at = Sites::InSpace { points, is_endless: set.stretches().count() > 0 };
            }
            Ok(())
        })?;
        Ok(Some(finding))
    }

    /// Extrema of a written function where some canonical conditions hold.
    pub fn extrema(&self, desk: &mut Desk, source: Id, region: &[Condition]) -> Done<Finding> {
        if self.variables.len() == 2
            && let Some(finding) = self.by_substitution(desk, source, region)?
        {
            return Ok(finding);
        }
        let slopes = gradient_on_the_board(desk, source, self.variables)?;
        let mut systems = Vec::from_iter(
            region.iter().all(|own| own.relation != Relation::Equal).then(|| slopes.clone()),
        );
        match region {
            [] => {}
            [wall] => {
                // Lagrange's condition: the two gradients are parallel.
                let (across, mut zeros) = (
                    partial_slopes(desk.algebra, &[wall.subject], self.variables)?.remove(0),
                    Ids::from_slice(&[wall.subject]),
                );
                for (first, second) in (0..slopes.len())
                    .flat_map(|second| (0..second).map(move |first| (first, second)))
                {
                    zeros.push(desk.algebra.fill(
                        "u*v - w*z",
                        &[slopes[first], across[second], slopes[second], across[first]],
                    )?);
                }
                let lines: Ids = zeros
                    .iter()
                    .rev()
                    .map(|&zero| {
                        let left = desk.algebra.written(zero);
                        desk.algebra.equation(left, Id::ZERO)
                    })
                    .collect();
                let step = Step::by(
                    &crate::real::solve::book::LAGRANGE,
                    Line::Statement(desk.algebra.all(&lines)),
                );
                desk.record(Derivation::of(vec![step.about("the gradients are parallel".into())]));
                systems.push(zeros);
            }
            _ => {
                let Some(scaling) = Scaling::of(desk.algebra, source, region, self.variables)?
                else {
                    return no_closed_form();
                };
                let work = |desk: &mut Desk, cell: &Cell| scaling.within(desk, cell);
                return by_cases(desk, self.variables, &self.parameters, work)?
                    .map_or_else(no_closed_form, Ok);
            }
        }
        let found = by_cases(desk, self.variables, &self.parameters, |desk, cell| {
            let (mut points, pinned, mut values) = (
                self.points(desk, cell, &systems, source)?,
                cell.pin(desk.algebra, source),
                Ids::new(),
            );
            for at in &points.general {
                for own in region {
                    let subject = cell.pin(desk.algebra, own.subject);
                    let there = value_at(desk, subject, at)?;
                    sign_in(desk.algebra, &cell.context, there)?;
                }
                let value = value_at(desk, pinned, at)?;
                values.iter().try_for_each(|&other| {
                    order_in(desk.algebra, &cell.context, value, other).map(drop)
                })?;
                values.push(value);
            }
            self.sample(desk, cell, &mut points)?;
            let sampled = points.sampled(desk.algebra, cell, source);
            let walls: Vec<Condition> = region
                .iter()
                .map(|&own| Condition {
                    subject: points.sampled(desk.algebra, cell, own.subject),
                    ..own
                })
                .collect();
            let mut extrema = extrema_in_region(
                desk.algebra,
                &Context::default(),
                sampled,
                &walls,
                self.variables,
            )?
            .ok_or(NO_VALUE)?;
            for bound in [&mut extrema.max.found, &mut extrema.min.found] {
                match bound {
                    Extreme::Attained {
                        y,
                        at: Sites::InSpace { points: sites, is_endless: false },
                    } => {
                        for at in sites {
                            let general = points.lifted(desk.algebra, at)?;
                            let value = value_at(desk, pinned, general)?;
                            *y = Point::new(desk.algebra, value)?;
                        }
                    }
                    Extreme::Unbounded { how } => *how = "the point moves away".into(),
                    _ => return Err(UNDECIDED.into()),
                }
            }
            Ok(Worked {
                finding: Finding::Extrema(self.variables[0], extrema.into()),
                steps: InSpace::listing(desk, &points)?,
            })
        })?;
        found.map_or_else(no_closed_form, Ok)
    }
}

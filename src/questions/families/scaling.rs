//! Extrema where the parameters only set the scale, as the volume of a box does.

use super::Worked;
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::{sign_in, simplest};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Outcome, UNDECIDED};
use crate::kernel::number::{Number, Sign};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::questions::desk::Desk;
use crate::questions::extrema::in_region;
use crate::questions::finding::Finding;
use crate::real::curve::{Extreme, Sites};
use crate::real::parameters::Cell;
use crate::real::solve::Point;

/// A problem all of whose parts are homogeneous, but for a size on one side of one constraint.
pub(super) struct Scaling<'a> {
    source: Id,
    region: &'a [Condition],
    variables: &'a [Id],
    /// Which constraint has the size.
    place: usize,
    /// Canonical, as is what the constraint compares with it.
    size: Id,
    measure: Id,
    measure_degree: Number,
    source_degree: Number,
}

/// The degree of an expression in the variables alone, if it is homogeneous by Euler's test.
fn degree(algebra: &mut Algebra, id: Id, variables: &[Id]) -> Outcome<Option<Number>> {
    let (id, mut terms) = (algebra.tidy(id)?, Ids::new());
    if id == Id::ZERO || algebra.variables(id).iter().any(|letter| !variables.contains(letter)) {
        return Ok(None);
    }
    for &var in variables {
        let slope = slope_of(algebra, id, var)?;
        terms.push(algebra.multiply(&[var, slope])?);
    }
    let outwards = algebra.add(&terms)?;
    let ratio = algebra.divide(outwards, id)?;
    let ratio = simplest(algebra, &Context::default(), ratio)?;
    Ok(algebra.number(ratio).cloned())
}

impl<'a> Scaling<'a> {
    pub fn of(
        algebra: &mut Algebra,
        source: Id,
        region: &'a [Condition],
        variables: &'a [Id],
    ) -> Outcome<Option<Self>> {
        let mut sized = Vec::new();
        for (place, wall) in region.iter().enumerate() {
            let varies = |&term: &Id| variables.iter().any(|&var| algebra.contains(term, var));
            let (varying, fixed): (Ids, Ids) =
                algebra.terms(wall.subject).into_iter().partition(varies);
            let (measure, rest) = (algebra.add(&varying)?, algebra.add(&fixed)?);
            let Some(own) = degree(algebra, measure, variables)? else { return Ok(None) };
            sized.extend((rest != Id::ZERO).then(|| (place, algebra.negate(rest), measure, own)));
        }
        let (Some(source_degree), Some((place, size, measure, measure_degree)), []) =
            (degree(algebra, source, variables)?, sized.pop(), &sized[..])
        else {
            return Ok(None);
        };
        let scaling = Scaling {
            source,
            region,
            variables,
            place,
            size,
            measure,
            measure_degree,
            source_degree,
        };
        Ok(Some(scaling).filter(|own| !own.measure_degree.is_zero()))
    }

    /// The answer for a size of 1 or -1, stretched.
    pub fn within(&self, desk: &mut Desk, cell: &Cell) -> Done<Worked> {
        let (algebra, context) = (&mut *desk.algebra, &cell.context);
        let size = algebra.put(self.size, &cell.pinned)?;
        let sign = sign_in(algebra, context, size)?;
        let (unit, mut walls) = (algebra.integer(sign.unit()), self.region.to_vec());
        walls[self.place].subject = algebra.subtract(self.measure, unit)?;
        let statements = walls.into_iter().map(|wall| wall.statement(algebra));
        let statements: Ids = statements.collect::<Outcome<_>>()?;
        let mut extrema = in_region(desk, self.source, &statements, self.variables)?;
        // The partials are on the board already, and only they have a line to start from.
        let worked = desk.steps.as_mut().map(std::mem::take).unwrap_or_default();
        let worked = worked.into_iter().filter(|derivation| derivation.start.is_none());
        let algebra = &mut *desk.algebra;
        let [measure_degree, source_degree] =
            [&self.measure_degree, &self.source_degree].map(|own| algebra.constant(own.clone()));
        let factor = match sign {
            Sign::Zero => Id::ONE,
            _ => algebra.fill("(u*v)^(1/w)", &[size, unit, measure_degree])?,
        };
        let stretch = |algebra: &mut Algebra, point: &mut Point, degree: Id| {
            let value = algebra.fill("u*v^w", &[point.exact.ok_or(UNDECIDED)?, factor, degree])?;
            let value = simplest(algebra, context, value)?;
            Point::new(algebra, value).map(|stretched| *point = stretched)
        };
        let words = Prose::new(
            "Multiplying every variable by {} takes the problem in which {} is {} to this one, so solve that first.",
            &[factor, self.measure, unit].map(|part| algebra.written(part)),
        );
        let mut steps = vec![Step::remark("scale", Line::Words(words))];
        steps.extend(worked.flat_map(|derivation| derivation.steps).map(Step::aside));
        for bound in [&mut extrema.max.found, &mut extrema.min.found] {
            match bound {
                Extreme::Attained { y, at: Sites::InSpace { points, .. } } => {
                    stretch(algebra, y, source_degree)?;
                    points
                        .iter_mut()
                        .flatten()
                        .try_for_each(|(_, own)| stretch(algebra, own, Id::ONE))?;
                }
                Extreme::Approached { y, how } => {
                    stretch(algebra, y, source_degree)?;
                    *how = "the point nears an edge or moves away".into();
                }
                Extreme::Unbounded { how } => *how = "the point nears an edge or moves away".into(),
                Extreme::Attained { .. } | Extreme::Unattained => {}
            }
        }
        Ok(Worked { finding: Finding::Extrema(self.variables[0], extrema.into()), steps })
    }
}

//! A square linear system in several parameters, by Cramer's rule.

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::simplest;
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::language::notation::Prose;
use crate::real::curve::determinant;
use crate::real::search::Search;
use crate::real::solve::{Coordinates, coordinates_of};

/// A determinant of more rows than this is too long to read.
const MOST_ROWS: usize = 4;

/// The coefficients of a linear expression, and last the opposite of its constant term.
fn row(algebra: &mut Algebra, zero: Id, variables: &[Id]) -> Outcome<Option<Ids>> {
    let (mut rest, mut row) = (algebra.tidy(zero)?, Ids::new());
    for &var in variables {
        let [others, coefficient] = match algebra.linear(rest, var)? {
            Some(pair) => pair,
            None if algebra.contains(rest, var) => return Ok(None),
            None => [rest, Id::ZERO],
        };
        if variables.iter().any(|&other| algebra.contains(coefficient, other)) {
            return Ok(None);
        }
        rest = others;
        row.push(coefficient);
    }
    row.push(algebra.negate(rest));
    Ok(Some(row))
}

pub struct Determined {
    pub solution: Search<Coordinates>,
    /// Canonical. The solution is the only one where this is not 0.
    pub determinant: Id,
    pub derivation: Derivation,
}

pub fn by_determinants(
    algebra: &mut Algebra,
    context: &Context,
    zeros: &[Id],
    variables: &[Id],
) -> Outcome<Option<Determined>> {
    let size = variables.len();
    let rows = zeros.iter().map(|&zero| row(algebra, zero, variables));
    let rows = rows.collect::<Outcome<Option<Vec<Ids>>>>()?;
    let Some(rows) = rows.filter(|rows| rows.len() == size && size <= MOST_ROWS) else {
        return Ok(None);
    };
    let with_constants_at = |algebra: &mut Algebra, place: Option<usize>| {
        let columns = (0..size).map(|column| if Some(column) == place { size } else { column });
        let value = determinant(algebra, &rows, &Vec::from_iter(columns))?;
        algebra.expand(value)
    };
    let divisor = with_constants_at(algebra, None)?;
    if divisor == Id::ZERO {
        return Ok(None);
    }
    let (mut derivation, mut at) = (Derivation::default(), Vec::new());
    let written = algebra.written(divisor);
    derivation
        .say("determinant", Prose::new("The determinant of the coefficients is {}.", &[written]));
    for (place, &var) in variables.iter().enumerate() {
        let top = with_constants_at(algebra, Some(place))?;
        let (value, top) = (algebra.divide(top, divisor)?, algebra.written(top));
        at.push((var, simplest(algebra, context, value)?));
        let quotient = algebra.div(top, written);
        let step = Step::remark("Cramer's rule", Line::Aside(algebra.equation(var, quotient)));
        derivation.push(
            step.about(Prose::new("the right sides take the place of the column of {}", &[var])),
        );
    }
    let solution = Search::new(coordinates_of(algebra, &at)?, Vec::new());
    Ok(Some(Determined { solution, determinant: divisor, derivation }))
}

//! Matrices of slopes, and their minors.

use crate::algebra::exact::Algebra;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Outcome};

pub fn determinant(algebra: &mut Algebra, rows: &[Ids], columns: &[usize]) -> Outcome<Id> {
    let Some((first, others)) = rows.split_first() else { return Ok(Id::ONE) };
    let mut terms = Ids::new();
    for (place, &column) in columns.iter().enumerate() {
        let minor =
            determinant(algebra, others, &[&columns[..place], &columns[place + 1..]].concat())?;
        let sign = if place % 2 == 0 { Id::ONE } else { Id::MINUS_ONE };
        terms.push(algebra.multiply(&[sign, first[column], minor])?);
    }
    algebra.add(&terms)
}

/// Each way to choose `size` of `count` places.
pub fn choices(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let members =
        move |mask: usize| Vec::from_iter((0..count).filter(|place| mask >> place & 1 == 1));
    (0..1 << count).map(members).filter(move |chosen| chosen.len() == size)
}

pub fn partial_slopes(
    algebra: &mut Algebra,
    functions: &[Id],
    variables: &[Id],
) -> Outcome<Vec<Ids>> {
    functions
        .iter()
        .map(|&id| variables.iter().map(|&var| slope_of(algebra, id, var)).collect())
        .collect()
}

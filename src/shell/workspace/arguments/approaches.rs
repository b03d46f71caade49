//! Reading where the variables of a limit go.

use super::kinds::expected;
use super::shapes::named_tuple;
use super::{end, inside_tuple, named_value, variable};
use crate::kernel::expr::Side;
use crate::language::failure::Done;
use crate::language::syntax::{ARROWS, Piece};
use crate::questions::Argument;
use crate::real::limits::Approach;
use crate::shell::workspace::job::Job;

/// Where each variable goes: one, as in `x=0+`, or several, as in `(x, y) -> (0, 0)`.
pub fn approaches(job: &mut Job, piece: Piece) -> Done<Vec<Approach>> {
    let pairs: Vec<(Piece, Piece)> = match named_tuple(piece) {
        Some(both) => {
            let [names, places] = [both.0, both.1].map(|own| inside_tuple(own).unwrap_or_default());
            names.into_iter().zip(places).collect()
        }
        None => Vec::from_iter(named_value(piece, ARROWS)),
    };
    if pairs.is_empty() {
        return job.misuse_at(piece, expected(Argument::Approach));
    }
    pairs.into_iter().map(|(name, place)| approach_of(job, name, place)).collect()
}

pub fn approach(job: &mut Job, piece: Piece) -> Done<Approach> {
    match approaches(job, piece)?[..] {
        [only] => Ok(only),
        _ => job.misuse_at(piece, "for several variables, write `:limit EXPR, x=0, y=0`"),
    }
}

fn approach_of(job: &mut Job, name: Piece, place: Piece) -> Done<Approach> {
    const MARKS: [(&[&str], Side); 2] =
        [(&["^{+}", "^+", "+", "⁺"], Side::Right), (&["^{-}", "^-", "-", "⁻", "−"], Side::Left)];
    let sided = MARKS.iter().find_map(|(marks, side)| {
        Some((marks.iter().find_map(|mark| place.strip_suffix(mark))?, *side))
    });
    let (place, side) = sided.unwrap_or((place, Side::Both));
    let (var, point) = (variable(job, name)?, end(job, place)?);
    if job.desk.algebra.contains(point, var) {
        return job.misuse_at(place, "the point cannot depend on its own variable");
    }
    Ok(Approach { var, point, side })
}

//! Arguments with a shape of their own: vectors, measurements, and points with their names.

use super::inside_tuple;
use crate::language::syntax::{ARROWS, Piece};

/// The two sides of `(x, y) -> (0, 0)`.
pub(super) fn named_tuple(piece: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>)> {
    let are_alike = |(names, places): &(Piece, Piece)| {
        inside_tuple(*names)
            .zip(inside_tuple(*places))
            .is_some_and(|own| own.0.len() == own.1.len())
    };
    ARROWS.iter().find_map(|sign| piece.split_once(sign).filter(are_alike))
}

/// The two sides of `1.00 ± 0.01`.
pub(super) fn spread(value: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>)> {
    ["±", "+/-", "+-", "\\pm"]
        .iter()
        .find_map(|sign| value.split_once(sign))
        .filter(|own| !own.0.text.is_empty())
}

/// The name in `h'`, `dh/dt` or `h`, and whether its rate is meant.
pub(super) fn sought(piece: Piece<'_>) -> Option<(Piece<'_>, bool)> {
    let leibniz = || {
        piece
            .split_once("/")
            .filter(|(_, bottom)| bottom.text.starts_with('d') && bottom.name().is_some())?
            .0
            .strip_prefix("d")
    };
    let rate = ["'", "′", "’"].iter().find_map(|prime| piece.strip_suffix(prime)).or_else(leibniz);
    let name = rate.unwrap_or(piece);
    name.name().map(|_| (name, rate.is_some()))
}

/// One term of a vector such as `3i - 4j`.
pub(super) struct Component<'a> {
    pub axis: usize,
    pub is_negative: bool,
    /// Nothing, if it is 1.
    pub size: Option<Piece<'a>>,
}

pub(super) fn components(piece: Piece<'_>) -> Option<Vec<Component<'_>>> {
    let terms = piece.split_on(&["+", "-", "−"]).into_iter().filter(|own| !own.1.text.is_empty());
    let each = terms.map(|(sign, term)| {
        let (axis, size) = ["i", "j", "k"]
            .iter()
            .enumerate()
            .find_map(|(axis, unit)| Some((axis, term.strip_suffix(unit)?)))?;
        let is_in_a_name = term.text[..term.text.len() - 1].ends_with(char::is_alphabetic);
        let size = Some(size.strip_suffix("*").unwrap_or(size)).filter(|own| !own.text.is_empty());
        (!is_in_a_name).then_some(Component { axis, is_negative: !["", "+"].contains(&sign), size })
    });
    each.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty() && !piece.text.contains('='))
}

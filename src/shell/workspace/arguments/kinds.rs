//! Telling which kind of argument each piece of a line is.

use super::shapes::{components, named_tuple, sought, spread};
use super::{inside_tuple, named_order, named_rate, named_value, variable_name};
use crate::language::failure::{Done, misuse};
use crate::language::syntax::{ARROWS, Piece};
use crate::questions::{Argument, Slot};
use crate::shell::workspace::job::Job;

/// Whether the first of some pieces looks like an argument of a kind.
pub(super) fn fits(job: &mut Job, kind: Argument, pieces: &[Piece]) -> bool {
    let (piece, assigned) = (pieces[0], named_value(pieces[0], &["="]));
    let is_range = assigned.is_some_and(|(_, value)| value.text.contains(".."));
    match kind {
        Argument::Expression | Argument::Number => {
            assigned.is_none() && inside_tuple(piece).is_none()
        }
        Argument::Working | Argument::Statement | Argument::Alternatives => {
            !is_range && inside_tuple(piece).is_none()
        }
        // `y=x^2` is a curve if the point after it is in `x`.
        Argument::Curve if pieces.get(1).is_some_and(|next| inside_tuple(*next).is_some()) => true,
        Argument::Curve => assigned.is_none_or(|(_, formula)| {
            pieces[1..]
                .iter()
                .filter_map(|later| later.split_once("="))
                .any(|(name, _)| formula.text.contains(name.text))
        }),
        Argument::Variable => variable_name(job, piece).is_some(),
        Argument::Value => assigned.is_some() && !is_range,
        // In a plot, `y=2` is a line.
        Argument::Setting => {
            !is_range
                && assigned.is_some_and(|(name, value)| {
                    !["x", "y"].contains(&name.text) && !value.text.contains(['x', 'y', 't'])
                })
        }
        Argument::Rate => named_rate(piece).is_some(),
        Argument::Range => is_range,
        Argument::Bounds => {
            piece.text.contains(['<', '>', '≤', '≥'])
                && !piece.text.contains("->")
                && inside_tuple(piece).is_none()
        }
        Argument::Approach => named_value(piece, ARROWS).or(named_tuple(piece)).is_some(),
        Argument::Place | Argument::Interval => inside_tuple(piece).is_some(),
        Argument::Path => inside_tuple(piece).is_some() && pieces.len() > 1,
        Argument::Vector => components(piece).is_some(),
        Argument::Measure => assigned.is_some_and(|(_, value)| spread(value).is_some()),
        Argument::Sought => sought(piece).is_some(),
        Argument::Count => {
            piece.text.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                || named_order(job, piece).is_some()
        }
        Argument::Tuple => inside_tuple(piece).is_some(),
    }
}

pub(super) fn expected(kind: Argument) -> &'static str {
    match kind {
        Argument::Working
        | Argument::Expression
        | Argument::Statement
        | Argument::Alternatives
        | Argument::Curve => "expected an expression",
        Argument::Number => "expected a number",
        Argument::Variable => "expected a variable",
        Argument::Value | Argument::Setting | Argument::Measure => {
            "expected a variable and its value, such as `x=2`"
        }
        Argument::Rate => "expected a value or a rate, such as `r = 2` or `r' = 3`",
        Argument::Range | Argument::Bounds | Argument::Interval => {
            "expected a range such as `x=-3..3`"
        }
        Argument::Approach => "expected a variable and its point, such as `x=0`, `x=0+` or `x=inf`",
        Argument::Count => "expected a whole number",
        Argument::Tuple | Argument::Vector => "expected a direction such as `(3, 4)`",
        Argument::Place => "expected a point such as `(1, 2)`",
        Argument::Path => "expected an expression, an equation or a path",
        Argument::Sought => "expected the rate or the quantity that is sought, such as `h'`",
    }
}

/// The kind of each piece. An optional slot takes what fits it and is not needed later.
pub(super) fn kinds(job: &mut Job, slots: &[Slot], pieces: &[Piece]) -> Done<Vec<Argument>> {
    let (mut found, mut wanted) = (Vec::new(), None);
    for (place, slot) in slots.iter().enumerate() {
        let needed =
            slots[place + 1..].iter().filter(|later| matches!(later, Slot::One(_))).count();
        let (choices, most) =
            (slot.kinds(), if matches!(slot, Slot::Many(_)) { usize::MAX } else { 1 });
        // The time ends the equations of related rates, and what follows it is given.
        let ends_at_variable = choices == [Argument::Variable, Argument::Statement];
        for _ in 0..most {
            if found.last() == Some(&Argument::Path) && matches!(slot, Slot::Subject(_))
                || (ends_at_variable && found.last() == Some(&Argument::Variable))
            {
                break;
            }
            let rest = &pieces[found.len()..];
            let next = rest.first().filter(|_| needed < rest.len() || matches!(slot, Slot::One(_)));
            // A name for a whole number is an order only straight after a variable.
            let is_order =
                choices.contains(&Argument::Count) && found.last() == Some(&Argument::Variable);
            let mut tried = is_order.then_some(&Argument::Count).into_iter().chain(choices);
            match (next, next.and_then(|_| tried.find(|&&kind| fits(job, kind, rest))), slot) {
                (_, Some(&kind), _)
                | (
                    Some(_),
                    None,
                    &Slot::One(kind @ (Argument::Expression | Argument::Statement)),
                ) => {
                    found.push(kind);
                    wanted = None;
                }
                (Some(&piece), None, Slot::One(kind)) => {
                    return job.misuse_at(piece, expected(wanted.unwrap_or(*kind)));
                }
                (None, _, Slot::One(_)) => return misuse("wrong number of arguments", &[]),
                _ => {
                    wanted = wanted.or(next.map(|_| choices[0]));
                    break;
                }
            }
        }
    }
    match (pieces.get(found.len()), wanted) {
        (None, _) => Ok(found),
        // The reader has the best words for what is wrong with a formula.
        (Some(_), Some(Argument::Expression)) if found.is_empty() => Ok(vec![Argument::Expression]),
        (Some(&piece), wanted) => {
            job.misuse_at(piece, wanted.map_or("too many arguments", expected))
        }
    }
}

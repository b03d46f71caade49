//! Expressions too long to print: measuring them, and showing just their start.

use rustc_hash::FxHashMap;

use super::{Role, Sink, Style, write_infix};
use crate::kernel::expr::{Arena, Id, Kind};

/// Passes on the first `room` characters, then `...`.
pub struct Clipped<'a, S> {
    sink: &'a mut S,
    room: Option<usize>,
}

impl<'a, S: Sink> Clipped<'a, S> {
    pub fn new(sink: &'a mut S, room: usize) -> Clipped<'a, S> {
        Clipped { sink, room: Some(room) }
    }
}

impl<S: Sink> Sink for Clipped<'_, S> {
    fn put(&mut self, role: Role, text: &str) {
        let Some(room) = self.room else { return };
        let cut = text.char_indices().nth(room).map(|(cut, _)| cut);
        self.sink.put(role, &text[..cut.unwrap_or(text.len())]);
        self.room = if cut.is_some() { None } else { Some(room - text.chars().count()) };
        if cut.is_some() {
            self.sink.put(Role::Faint, "...");
        }
    }

    fn is_full(&self) -> bool {
        self.room.is_none()
    }
}

pub fn clipped(arena: &Arena, id: Id, style: Style, room: usize) -> String {
    let mut text = String::new();
    write_infix(arena, id, style, &mut Clipped::new(&mut text, room));
    text
}

/// About how many bytes an expression prints with, found without unfolding its shared parts.
pub fn printed_length(arena: &Arena, id: Id) -> usize {
    measure(arena, id, &mut FxHashMap::default())
}

fn measure(arena: &Arena, id: Id, known: &mut FxHashMap<Id, usize>) -> usize {
    let is_shared = arena.size(id) >= 64;
    if is_shared && let Some(&length) = known.get(&id) {
        return length;
    }
    let parts = arena.args(id);
    let brackets = |&&part: &&Id| matches!(arena.kind(part), Kind::Sum);
    let node_length = match arena.kind(id) {
        Kind::Number(_) | Kind::Decimal(_) => arena.coefficient(id).digits() as usize + 1,
        Kind::Var(_) => arena.name(id).len(),
        Kind::Sum => {
            3 * (parts.len() - 1)
                - parts[1..].iter().filter(|&&term| arena.kind(term) == Kind::Neg).count()
        }
        Kind::Call(func) => func.name().len() + 2 * parts.len(),
        Kind::Unknown(_) => super::marked_name(arena, id).len() + 2 * parts.len(),
        Kind::Diff | Kind::At | Kind::Limit(_) | Kind::Cases | Kind::All | Kind::Any => {
            4 * parts.len()
        }
        _ => parts.len().max(2) - 1 + 2 * parts.iter().filter(brackets).count(),
    };
    let length = parts
        .iter()
        .fold(node_length, |length, &part| length.saturating_add(measure(arena, part, known)));
    if is_shared {
        known.insert(id, length);
    }
    length
}

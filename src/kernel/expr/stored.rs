//! Expressions that outlive their arena. The arena is emptied before each line, so nothing from a
//! failed or forgotten line stays in memory, and no earlier line can affect an answer.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Arena, Id, Ids, Kind, Unknown};
use crate::kernel::number::Number;

/// One instruction of a stack program that rebuilds the graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Instruction {
    Integer(i64),
    Number(Box<Number>),
    Decimal(Box<Number>),
    Var(Rc<str>),
    /// Stands for the variable at this place in a list given to `restore_over`.
    Placeholder(usize),
    Operation {
        kind: Kind,
        arity: u32,
    },
    Unknown(Rc<Unknown>),
    /// The node made this many cells earlier, which keeps shared parts shared.
    Repeat(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stored(Rc<[Instruction]>);

struct Recorder<'a> {
    arena: &'a Arena,
    /// Sorted by name.
    placeholders: &'a [Id],
    cells: Vec<Instruction>,
    written: FxHashMap<Id, usize>,
}

impl Recorder<'_> {
    /// Small parts are cheaper to write again than to look up.
    const SHARED_FROM_SIZE: u32 = 96;

    fn write(&mut self, id: Id) {
        let arena = self.arena;
        let children = arena.args(id);
        if children.is_empty() {
            return self.cells.push(self.leaf(id));
        }
        let is_shared = arena.size(id) >= Self::SHARED_FROM_SIZE;
        if is_shared && let Some(&place) = self.written.get(&id) {
            return self.cells.push(Instruction::Repeat(self.cells.len() - place));
        }
        for &child in children {
            self.write(child);
        }
        if is_shared {
            self.written.insert(id, self.cells.len());
        }
        self.cells.push(match arena.unknown(id) {
            Some(unknown) => Instruction::Unknown(unknown.clone()),
            None => Instruction::Operation { kind: arena.kind(id), arity: children.len() as u32 },
        });
    }

    #[inline]
    fn leaf(&self, id: Id) -> Instruction {
        let arena = self.arena;
        if let Some(name) = arena.shared_name(id) {
            if self.placeholders.is_empty() {
                return Instruction::Var(name.clone());
            }
            let place = self.placeholders.binary_search_by_key(&&**name, |&var| arena.name(var));
            return place.map_or_else(|_| Instruction::Var(name.clone()), Instruction::Placeholder);
        }
        match (arena.kind(id), arena.number(id)) {
            (Kind::Decimal(_), Some(value)) => Instruction::Decimal(value.clone().into()),
            (_, Some(value)) => value
                .to_i64()
                .map_or_else(|| Instruction::Number(value.clone().into()), Instruction::Integer),
            (kind, None) => Instruction::Operation { kind, arity: 0 },
        }
    }
}

impl Stored {
    pub fn capture(arena: &Arena, root: Id) -> Stored {
        Stored::capture_over(arena, root, &[])
    }

    /// Captures the shape of an expression, with the given variables left as numbered blanks.
    pub fn capture_over(arena: &Arena, root: Id, placeholders: &[Id]) -> Stored {
        let cells = Vec::with_capacity(arena.size(root).min(64) as usize);
        let mut writer = Recorder { arena, placeholders, cells, written: FxHashMap::default() };
        writer.write(root);
        Stored(writer.cells.into())
    }

    pub fn restore(&self, arena: &mut Arena) -> Id {
        self.restore_over(arena, &[])
    }

    pub fn restore_over(&self, arena: &mut Arena, placeholders: &[Id]) -> Id {
        let mut made = SmallVec::<[Id; 16]>::with_capacity(self.node_count());
        let mut stack = Ids::new();
        for cell in self.0.iter() {
            let id = match cell {
                Instruction::Integer(value) => arena.integer(*value),
                Instruction::Number(value) => arena.constant(Number::clone(value)),
                Instruction::Decimal(value) => arena.decimal(Number::clone(value)),
                Instruction::Var(name) => arena.variable(name),
                Instruction::Placeholder(place) => placeholders[*place],
                Instruction::Repeat(distance) => made[made.len() - distance],
                Instruction::Unknown(unknown) => {
                    let arguments: Ids =
                        stack.drain(stack.len() - unknown.orders.len()..).collect();
                    arena.apply_unknown(unknown.clone(), &arguments)
                }
                Instruction::Operation { kind, arity } => {
                    let first = stack.len() - *arity as usize;
                    let id = arena.build(*kind, &stack[first..]);
                    stack.truncate(first);
                    id
                }
            };
            made.push(id);
            stack.push(id);
        }
        stack[0]
    }

    /// How many nodes it takes to store, which can be far fewer than it takes to print.
    pub fn node_count(&self) -> usize {
        self.0.len()
    }

    pub fn has_letters(&self) -> bool {
        self.0.iter().any(|cell| matches!(cell, Instruction::Var(_)))
    }
}

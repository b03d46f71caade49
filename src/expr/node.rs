//! The vocabulary of the graph: ids, node kinds, and what a node is known to contain.

use std::ops::BitOr;

use smallvec::SmallVec;

use super::Func;

/// A node in an [`Arena`](super::Arena). Equal ids mean equal expressions. Ids have no order on
/// purpose: sorting by id would let the history of a computation show in its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub(super) u32);

const INLINE_IDS: usize = 6;
pub type Ids = SmallVec<[Id; INLINE_IDS]>;

/// A copy of a list. Most are so short that a call to `memcpy` would be most of the cost.
#[inline(always)]
pub fn copied(ids: &[Id]) -> Ids {
    if ids.len() > INLINE_IDS {
        return Ids::from_slice(ids);
    }
    let padded = std::array::from_fn(|place| ids.get(place).copied().unwrap_or(Id::ZERO));
    Ids::from_buf_and_len(padded, ids.len())
}

impl Id {
    pub const ZERO: Id = Id(0);
    pub const ONE: Id = Id(1);
    pub const MINUS_ONE: Id = Id(2);
    pub const TWO: Id = Id(3);
    pub const HALF: Id = Id(4);
    pub const E: Id = Id(5);
    pub const PI: Id = Id(6);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node without its children. Leaves carry an index into the arena's numbers or names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Number(u32),
    /// A number written with a decimal point.
    Decimal(u32),
    Var(u32),
    E,
    Pi,
    Sum,
    Product,
    Pow,
    Neg,
    Div,
    Call(Func),
    /// A derivative not yet taken: the expression, then the variable.
    Diff,
    /// A substitution that waits for a derivative: the expression, the variable, the value.
    At,
}

/// A node unpacked for matching. Sums, products and later arguments come from `Arena::args`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Number,
    Var,
    E,
    Pi,
    Sum,
    Product,
    Pow(Id, Id),
    Neg(Id),
    Div(Id, Id),
    Call(Func, Id),
    Diff(Id, Id),
    At { body: Id, var: Id, value: Id },
}

/// What occurs anywhere inside an expression, so that passes skip parts that cannot concern them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u16);

impl Features {
    pub const NONE: Features = Features(0);
    pub const PENDING: Features = Features(1);
    pub const DECIMAL: Features = Features(1 << 1);
    pub const EULER: Features = Features(1 << 2);
    pub const CALL: Features = Features(1 << 3);
    pub const CIRCULAR: Features = Features(1 << 4);
    pub const HYPERBOLIC: Features = Features(1 << 5);
    pub const LOGARITHM: Features = Features(1 << 6);
    pub const MAGNITUDE: Features = Features(1 << 7);
    pub const ROOT: Features = Features(1 << 8);
    pub const SUM: Features = Features(1 << 9);
    pub const DIVISION: Features = Features(1 << 10);
    pub const SYMBOLIC_POWER: Features = Features(1 << 11);
    pub const TRIG: Features = Features::CIRCULAR.or(Features::HYPERBOLIC);

    pub const fn or(self, other: Features) -> Features {
        Features(self.0 | other.0)
    }

    pub fn intersects(self, other: Features) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Features {
    type Output = Features;

    fn bitor(self, other: Features) -> Features {
        self.or(other)
    }
}

/// A table from nodes to nodes, for passes that visit most of the arena. It is in pages, so that
/// a small pass in a large arena stays cheap.
#[derive(Debug, Default)]
pub struct Memo(Vec<Vec<u32>>);

impl Memo {
    const EMPTY: u32 = u32::MAX;
    const PAGE: usize = 1 << 12;

    #[inline]
    pub fn get(&self, id: Id) -> Option<Id> {
        let slot = *self.0.get(id.index() / Memo::PAGE)?.get(id.index() % Memo::PAGE)?;
        (slot != Memo::EMPTY).then_some(Id(slot))
    }

    #[inline]
    pub fn set(&mut self, id: Id, value: Id) {
        let (page, place) = (id.index() / Memo::PAGE, id.index() % Memo::PAGE);
        if page >= self.0.len() {
            self.0.resize(page + 1, Vec::new());
        }
        let page = &mut self.0[page];
        if place >= page.len() {
            page.resize((place + 1).next_multiple_of(128), Memo::EMPTY);
        }
        page[place] = value.0;
    }

    pub fn clear(&mut self) {
        self.0.truncate(1);
        self.0.iter_mut().for_each(Vec::clear);
    }
}

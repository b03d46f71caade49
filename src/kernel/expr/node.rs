//! The vocabulary of the graph: ids, node kinds, and what a node is known to contain.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use super::Func;
use super::function::Family;
use crate::kernel::number::{Interval, Number, Relation};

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
    pub const INFINITY: Id = Id(7);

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
    /// A function with no formula, by its place among the arena's unknowns, at its arguments.
    Unknown(u32),
    /// Values and their conditions in turn, and perhaps a last value for every other case.
    Cases,
    Compare(Relation),
    /// Statements that all hold.
    All,
    /// Statements of which one holds.
    Any,
    /// A limit on a line of working: the expression, the variable, the point.
    Limit(Side),
    /// Only as a limit's point or value, or as the end of a range.
    Infinity,
    /// A number with no closed form, by its place among the arena's isolated roots.
    Isolated(u32),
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
    Unknown,
    Cases,
    Compare(Relation, Id, Id),
    All,
    Any,
    Limit { body: Id, var: Id, point: Id, side: Side },
    Infinity,
    Isolated,
}

/// The side from which a point is approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
    Both,
}

/// A function with no formula, or one of its derivatives.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unknown {
    pub name: String,
    /// How often it has been differentiated by each of its arguments.
    pub orders: Vec<usize>,
    /// What a quantity that varies depends on. At these arguments it is written bare, as `y`.
    pub variables: Vec<String>,
}

/// The one place between two numbers at which a function changes sign.
#[derive(Debug)]
pub struct IsolatedRoot {
    /// Canonical, and continuous between the two.
    pub function: Id,
    pub var: Id,
    pub isolating: [Number; 2],
    pub bounds: Interval,
    /// The closest ends that have been worked out so far.
    pub narrowed: RefCell<[Number; 2]>,
    /// How many bits the function has been seen to lose to cancellation.
    pub lost_bits: Cell<usize>,
}

bitflags::bitflags! {
    /// What occurs anywhere inside an expression, so that passes skip parts that cannot concern
    /// them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u16 {
        const PENDING = 1;
        const DECIMAL = 1 << 1;
        const EULER = 1 << 2;
        const CALL = 1 << 3;
        const CIRCULAR = 1 << 4;
        const HYPERBOLIC = 1 << 5;
        const LOGARITHM = 1 << 6;
        const MAGNITUDE = 1 << 7;
        const ROOT = 1 << 8;
        const SUM = 1 << 9;
        const DIVISION = 1 << 10;
        const SYMBOLIC_POWER = 1 << 11;
        const UNKNOWN = 1 << 12;
        /// `cases`, `min` or `max`.
        const PIECES = 1 << 13;
        const INFINITY = 1 << 14;
        const ISOLATED = 1 << 15;
        /// What makes an expression take one formula in one place and another elsewhere.
        const CHOICES = Self::PIECES.bits() | Self::MAGNITUDE.bits();
        /// What may leave a part without a value.
        const DEMANDS = Self::CALL.bits() | Self::DIVISION.bits() | Self::ROOT.bits() | Self::SYMBOLIC_POWER.bits();
        const TRIG = Self::CIRCULAR.bits() | Self::HYPERBOLIC.bits();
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

impl Family {
    pub fn features(self) -> Features {
        match self {
            Family::Circular => Features::CIRCULAR,
            Family::Hyperbolic => Features::HYPERBOLIC,
            Family::Logarithm => Features::LOGARITHM,
            Family::Magnitude | Family::Steps => Features::MAGNITUDE,
            Family::Piecewise => Features::PIECES,
            Family::Power | Family::Counting | Family::Other => Features::empty(),
        }
    }
}

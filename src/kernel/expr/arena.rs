//! The hash-consed store of nodes. Building a node never simplifies it.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use super::entry::Record;
use super::node::IsolatedRoot;
use super::{Features, Id, Ids, Kind, Node, Unknown, copied};
use crate::kernel::number::Number;
use crate::kernel::work::Meter;

#[derive(Clone, Copy, Debug)]
struct Bucket {
    id: Id,
    hash: u32,
}

impl Bucket {
    /// The table takes its tag from the top bits and its position from the bottom ones.
    fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(0x9e37_79b1_0000_0001)
    }
}

#[derive(Clone, Debug)]
pub struct Arena {
    entries: Vec<Record>,
    children: Vec<Id>,
    numbers: Vec<Number>,
    names: Vec<Rc<str>>,
    unknowns: Vec<Rc<Unknown>>,
    roots: Vec<(Id, Rc<IsolatedRoot>)>,
    unknown_places: FxHashMap<Rc<Unknown>, u32>,
    table: HashTable<Bucket>,
    small_integers: [Option<Id>; SMALL_INTEGERS],
    longest_leaf: usize,
    pub meter: Meter,
}

const SMALL_INTEGERS: usize = 64;
const LOWEST_SMALL_INTEGER: i64 = -16;
/// Capacity kept between lines. More is given back, so one huge line does not hold memory.
const KEPT_NODES: usize = 1 << 10;

impl Default for Arena {
    fn default() -> Arena {
        let mut arena = Arena {
            entries: Vec::new(),
            children: Vec::new(),
            numbers: Vec::new(),
            names: Vec::new(),
            unknowns: Vec::new(),
            roots: Vec::new(),
            unknown_places: FxHashMap::default(),
            table: HashTable::new(),
            small_integers: [None; SMALL_INTEGERS],
            longest_leaf: 0,
            meter: Meter::default(),
        };
        arena.clear();
        arena
    }
}

impl Arena {
    /// Forgets every node but the constants that [`Id`] names.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.children.clear();
        self.numbers.clear();
        self.names.clear();
        self.unknowns = Vec::new();
        self.roots = Vec::new();
        self.unknown_places = FxHashMap::default();
        self.table.clear();
        if self.table.capacity() > 4 * KEPT_NODES {
            self.table = HashTable::with_capacity(KEPT_NODES);
            self.entries.shrink_to(KEPT_NODES);
            self.children.shrink_to(KEPT_NODES);
            self.numbers.shrink_to(KEPT_NODES);
            self.names.shrink_to(KEPT_NODES);
        }
        self.small_integers = [None; SMALL_INTEGERS];
        self.longest_leaf = 20;
        for value in [0, 1, -1, 2] {
            self.integer(value);
        }
        self.constant(Number::HALF);
        self.push_leaf(Kind::E);
        self.push_leaf(Kind::Pi);
        self.push_leaf(Kind::Infinity);
    }

    #[inline]
    fn entry(&self, id: Id) -> &Record {
        &self.entries[id.index()]
    }

    #[inline]
    pub fn kind(&self, id: Id) -> Kind {
        self.entry(id).kind
    }

    #[inline]
    pub fn args(&self, id: Id) -> &[Id] {
        let entry = self.entry(id);
        &self.children[entry.first_child as usize..][..entry.child_count as usize]
    }

    /// The children, copied so that the arena can grow while they are visited.
    #[inline]
    pub fn parts(&self, id: Id) -> Ids {
        copied(self.args(id))
    }

    #[inline(always)]
    pub fn node(&self, id: Id) -> Node {
        let entry = self.entry(id);
        let child = |place: usize| self.children[entry.first_child as usize + place];
        match entry.kind {
            Kind::Number(_) | Kind::Decimal(_) => Node::Number,
            Kind::Var(_) => Node::Var,
            Kind::E => Node::E,
            Kind::Pi => Node::Pi,
            Kind::Sum => Node::Sum,
            Kind::Product => Node::Product,
            Kind::Pow => Node::Pow(child(0), child(1)),
            Kind::Neg => Node::Neg(child(0)),
            Kind::Div => Node::Div(child(0), child(1)),
            Kind::Call(func) => Node::Call(func, child(0)),
            Kind::Diff => Node::Diff(child(0), child(1)),
            Kind::At => Node::At { body: child(0), var: child(1), value: child(2) },
            Kind::Unknown(_) => Node::Unknown,
            Kind::Cases => Node::Cases,
            Kind::Compare(relation) => Node::Compare(relation, child(0), child(1)),
            Kind::All => Node::All,
            Kind::Any => Node::Any,
            Kind::Limit(side) => {
                Node::Limit { body: child(0), var: child(1), point: child(2), side }
            }
            Kind::Infinity => Node::Infinity,
            Kind::Isolated(_) => Node::Isolated,
        }
    }

    #[inline]
    pub fn number(&self, id: Id) -> Option<&Number> {
        match self.kind(id) {
            Kind::Number(index) | Kind::Decimal(index) => Some(&self.numbers[index as usize]),
            _ => None,
        }
    }

    pub(super) fn shared_name(&self, id: Id) -> Option<&Rc<str>> {
        match self.kind(id) {
            Kind::Var(index) => Some(&self.names[index as usize]),
            _ => None,
        }
    }

    /// The name of a variable; empty for any other node.
    pub fn name(&self, id: Id) -> &str {
        self.shared_name(id).map_or("", |name| name)
    }

    /// How many numbers, names and operators the expression prints with: the measure of shortness.
    pub fn size(&self, id: Id) -> u32 {
        self.entry(id).size
    }

    pub fn degree(&self, id: Id) -> f32 {
        self.entry(id).degree
    }

    /// Levels of brackets, calls, signs and exponents. A flat sum or product has none.
    pub fn nesting(&self, id: Id) -> usize {
        self.entry(id).nesting.into()
    }

    pub fn has(&self, id: Id, any_of: Features) -> bool {
        self.entry(id).features.intersects(any_of)
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.entry(id).variable_bits == 0
    }

    /// Whether an expression stands for one number: it has no variable and no unknown function.
    pub fn is_numeric(&self, id: Id) -> bool {
        self.is_constant(id) && !self.has(id, Features::UNKNOWN | Features::INFINITY)
    }

    /// False only if the two certainly have no variable in common.
    pub fn may_share_variables(&self, first: Id, second: Id) -> bool {
        self.entry(first).variable_bits & self.entry(second).variable_bits != 0
    }

    /// Whether `var` occurs in `id`, when that can be told without a walk.
    pub fn quickly_contains(&self, id: Id, var: Id) -> Option<bool> {
        if !self.may_share_variables(id, var) {
            return Some(false);
        }
        (self.names.len() <= u32::BITS as usize).then_some(true)
    }

    /// An upper bound on the printed length of one number or name.
    pub fn longest_leaf(&self) -> usize {
        self.longest_leaf
    }

    fn find(&self, hash: u32, is_wanted: impl Fn(Id) -> bool) -> Option<Id> {
        let found =
            self.table.find(Bucket::spread(hash), |slot| slot.hash == hash && is_wanted(slot.id));
        found.map(|slot| slot.id)
    }

    #[inline]
    fn push_leaf(&mut self, kind: Kind) -> Id {
        self.entries.push(Record::bare(kind));
        Id(self.entries.len() as u32 - 1)
    }

    fn push(&mut self, kind: Kind, children: &[Id]) -> Id {
        let mut entry = Record::of(kind, children, &self.entries, &self.numbers);
        entry.first_child = self.children.len() as u32;
        self.entries.push(entry);
        self.children.extend(children.iter().copied());
        Id(self.entries.len() as u32 - 1)
    }

    fn insert(&mut self, hash: u32, kind: Kind, children: &[Id]) -> Id {
        let id = self.push(kind, children);
        let slot = Bucket { id, hash };
        self.table.insert_unique(Bucket::spread(hash), slot, |slot| Bucket::spread(slot.hash));
        id
    }

    #[inline]
    fn is(&self, id: Id, kind: Kind, children: &[Id]) -> bool {
        let entry = self.entry(id);
        entry.child_count as usize == children.len()
            && entry.kind == kind
            && self.args(id).iter().zip(children).all(|(child, wanted)| child == wanted)
    }

    /// The node of a kind that is not a number or a variable.
    pub fn build(&mut self, kind: Kind, children: &[Id]) -> Id {
        if children.is_empty() {
            return match kind {
                Kind::E => Id::E,
                Kind::Pi => Id::PI,
                _ => Id::INFINITY,
            };
        }
        self.meter.record(1 + children.len() as u64 / 2);
        let newest = children.iter().map(|child| child.index()).max().unwrap_or(0);
        match self.entries[newest].first_parent {
            Id::ZERO => {
                let id = self.push(kind, children);
                self.entries[newest].first_parent = id;
                id
            }
            parent if self.is(parent, kind, children) => parent,
            _ => {
                let mut hasher = FxHasher::default();
                kind.hash(&mut hasher);
                children.iter().for_each(|child| child.hash(&mut hasher));
                let hash = hasher.finish() as u32;
                self.find(hash, |id| self.is(id, kind, children))
                    .unwrap_or_else(|| self.insert(hash, kind, children))
            }
        }
    }

    /// The same node with other children.
    pub fn rebuild(&mut self, id: Id, children: &[Id]) -> Id {
        if self.is(id, self.kind(id), children) { id } else { self.build(self.kind(id), children) }
    }

    fn leaf_number(&mut self, value: Number, kind: fn(u32) -> Kind) -> Id {
        let hash = FxBuildHasher.hash_one(&value) as u32;
        let is_same = |id| match self.kind(id) {
            found @ (Kind::Number(index) | Kind::Decimal(index)) => {
                found == kind(index) && self.numbers[index as usize] == value
            }
            _ => false,
        };
        if let Some(id) = self.find(hash, is_same) {
            return id;
        }
        // A decimal can have as many places as its denominator has bits.
        self.longest_leaf = self.longest_leaf.max(value.bits() as usize);
        self.meter.record(1 + value.bits() / 256);
        self.numbers.push(value);
        self.insert(hash, kind(self.numbers.len() as u32 - 1), &[])
    }

    /// A number in canonical style: one node, whatever its sign and denominator.
    #[inline]
    pub fn constant(&mut self, value: Number) -> Id {
        let place = value.to_i64().map(|whole| whole.wrapping_sub(LOWEST_SMALL_INTEGER) as usize);
        let Some(place @ ..SMALL_INTEGERS) = place else {
            return self.leaf_number(value, Kind::Number);
        };
        // A small integer has a slot of its own, so it needs no hashing.
        self.small_integers[place].unwrap_or_else(|| {
            self.numbers.push(value);
            let id = self.push_leaf(Kind::Number(self.numbers.len() as u32 - 1));
            *self.small_integers[place].insert(id)
        })
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Id {
        let known = self.small_integers.get(value.wrapping_sub(LOWEST_SMALL_INTEGER) as usize);
        known.copied().flatten().unwrap_or_else(|| self.constant(value.into()))
    }

    /// A terminating decimal that is not negative.
    pub fn decimal(&mut self, value: Number) -> Id {
        self.leaf_number(value, Kind::Decimal)
    }

    pub fn find_variable(&self, name: &str) -> Option<Id> {
        self.find(FxBuildHasher.hash_one(name) as u32, |id| self.name(id) == name)
    }

    pub fn variable(&mut self, name: &str) -> Id {
        if let Some(id) = self.find_variable(name) {
            return id;
        }
        self.longest_leaf = self.longest_leaf.max(name.len());
        self.names.push(name.into());
        let kind = Kind::Var(self.names.len() as u32 - 1);
        self.insert(FxBuildHasher.hash_one(name) as u32, kind, &[])
    }

    pub fn unknown(&self, id: Id) -> Option<&Rc<Unknown>> {
        match self.kind(id) {
            Kind::Unknown(index) => Some(&self.unknowns[index as usize]),
            _ => None,
        }
    }

    pub fn isolated(&self, id: Id) -> Option<&Rc<IsolatedRoot>> {
        match self.kind(id) {
            Kind::Isolated(index) => Some(&self.roots[index as usize].1),
            _ => None,
        }
    }

    /// The number that a root is.
    pub fn isolate(&mut self, root: IsolatedRoot) -> Id {
        self.meter.record(1 + self.roots.len() as u64 / 16);
        let is_same = |known: &IsolatedRoot| {
            (known.function, known.var, &known.isolating)
                == (root.function, root.var, &root.isolating)
        };
        if let Some(&(id, _)) = self.roots.iter().find(|(_, known)| is_same(known)) {
            return id;
        }
        let id = self.push_leaf(Kind::Isolated(self.roots.len() as u32));
        self.roots.push((id, root.into()));
        id
    }

    /// An unknown function at its arguments, of which there is at least one.
    pub fn apply_unknown(&mut self, unknown: Rc<Unknown>, arguments: &[Id]) -> Id {
        let primes: usize = unknown.orders.iter().sum();
        self.longest_leaf = self.longest_leaf.max(unknown.name.len() + primes);
        let place = *self.unknown_places.entry(unknown).or_insert_with_key(|unknown| {
            self.unknowns.push(unknown.clone());
            self.unknowns.len() as u32 - 1
        });
        self.build(Kind::Unknown(place), arguments)
    }
}

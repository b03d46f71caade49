//! What the arena keeps about each node. It is all worked out once, from the children's entries.

use super::{Features, Id, Kind};
use crate::kernel::number::Number;

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub kind: Kind,
    pub first_child: u32,
    pub child_count: u32,
    /// Numbers, names and operators in the unfolded expression, saturating.
    pub size: u32,
    pub degree: f32,
    /// One bit per variable; exact while there are few enough names.
    pub variable_bits: u32,
    pub nesting: u16,
    pub features: Features,
    /// How tightly the node binds. A child that binds tighter than its parent is no deeper, and
    /// since binding can only tighten a few times, nesting also bounds the depth of every
    /// recursion.
    tightness: u8,
    /// The first node built with this as its newest child. It is found here and not in the table,
    /// which spares most nodes any hashing. No parent has the id of zero, so that means none.
    pub first_parent: Id,
}

/// Far past what can be printed, with room left for sums and small multiples of sizes.
const LARGEST_SIZE: u64 = 1 << 28;
const HIGHEST_DEGREE: f32 = 1e18;

impl Record {
    /// The entry of a node apart from its children.
    #[inline(always)]
    pub fn bare(kind: Kind) -> Record {
        let (tightness, features) = match kind {
            Kind::Sum => (0, Features::SUM),
            Kind::Neg => (1, Features::empty()),
            Kind::Div => (2, Features::DIVISION),
            Kind::Product => (3, Features::empty()),
            Kind::Pow => (4, Features::empty()),
            Kind::Decimal(_) => (5, Features::DECIMAL),
            Kind::E => (5, Features::EULER),
            Kind::Diff | Kind::At | Kind::Limit(_) => (5, Features::PENDING),
            Kind::Unknown(_) => (5, Features::CALL | Features::UNKNOWN),
            Kind::Cases => (5, Features::CALL | Features::PIECES),
            Kind::Infinity => (5, Features::INFINITY),
            Kind::Isolated(_) => (5, Features::ISOLATED),
            Kind::Compare(_) | Kind::All | Kind::Any => (5, Features::empty()),
            Kind::Call(func) => (5, Features::CALL | func.row().family.features()),
            Kind::Number(_) | Kind::Var(_) | Kind::Pi => (5, Features::empty()),
        };
        let (degree, variable_bits) = match kind {
            Kind::Var(index) => (1.0, 1 << (index % u32::BITS)),
            _ => (0.0, 0),
        };
        Record {
            kind,
            first_child: 0,
            child_count: 0,
            size: 1,
            degree,
            variable_bits,
            nesting: 0,
            features,
            tightness,
            first_parent: Id::ZERO,
        }
    }

    #[inline(always)]
    pub fn of(kind: Kind, children: &[Id], entries: &[Record], numbers: &[Number]) -> Record {
        let mut entry = Record::bare(kind);
        let (mut size, mut degree) = (0, 0.0);
        for child in children {
            let inner = &entries[child.index()];
            size += u64::from(inner.size);
            degree += inner.degree;
            entry.variable_bits |= inner.variable_bits;
            entry.features |= inner.features;
            let level = u16::from(inner.tightness <= entry.tightness);
            entry.nesting = entry.nesting.max(inner.nesting.saturating_add(level));
        }
        let child = |place: usize| &entries[children[place].index()];
        match kind {
            Kind::Sum => {
                entry.degree = child(0).degree;
                for term in (1..children.len()).map(child) {
                    // A subtracted term has counted its sign already.
                    size += u64::from(term.kind != Kind::Neg);
                    entry.degree =
                        if term.degree > entry.degree { term.degree } else { entry.degree };
                }
            }
            Kind::Product => {
                size += children.len() as u64 - 1;
                entry.degree = degree.clamp(-HIGHEST_DEGREE, HIGHEST_DEGREE);
            }
            Kind::Pow => {
                // `e^` is one symbol, like `exp`.
                size += u64::from(children[0] != Id::E);
                entry.raise(child(0), child(1), numbers);
            }
            _ => size += 1,
        }
        if kind == Kind::Diff {
            // The limit on a derivative's order covers a run of these.
            entry.nesting = child(0).nesting;
        }
        Record { size: size.min(LARGEST_SIZE) as u32, child_count: children.len() as u32, ..entry }
    }

    #[inline(always)]
    fn raise(&mut self, base: &Record, exponent: &Record, numbers: &[Number]) {
        self.nesting = self.nesting.max(exponent.nesting.saturating_add(1));
        let (Kind::Number(index) | Kind::Decimal(index)) = exponent.kind else {
            self.features |= Features::SYMBOLIC_POWER;
            return;
        };
        let power = &numbers[index as usize];
        let root = if power.is_integer() { Features::empty() } else { Features::ROOT };
        let division = if power.is_negative() { Features::DIVISION } else { Features::empty() };
        self.features |= root | division;
        let degree = base.degree * power.to_f64().clamp(-1e12, 1e12) as f32;
        self.degree = degree.clamp(-HIGHEST_DEGREE, HIGHEST_DEGREE);
    }
}

//! What a student gives, once its formulas have been read.

use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::Number;
use crate::language::syntax::answers::{Joint, Label};

/// Its formulas are written.
#[derive(Clone, Debug)]
pub enum Item {
    Nothing,
    Everything,
    /// Yes or no.
    Verdict(bool),
    /// Sides that are said to be equal.
    Chain(Chain),
    Statement(Id),
    /// A point or an interval, and whether each end has a square bracket.
    Row(Vec<Item>, [bool; 2]),
}

#[derive(Clone, Debug, Default)]
pub struct Chain {
    /// The sides at the start that may only name what is sought, as `y'` does.
    pub names: Ids,
    /// There is at least one.
    pub values: Ids,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub joint: Joint,
    pub label: Option<Label>,
    pub item: Item,
    pub place: Option<Item>,
    /// It follows `at`, so a bare number in it is no value of the function.
    pub is_place: bool,
    pub condition: Option<Id>,
}

/// A number as it was typed, since its zeros at the end say how exact it is meant to be.
#[derive(Clone, Debug)]
pub struct Digits {
    pub value: Number,
    pub places: usize,
}

/// One line, of at least one clause.
#[derive(Clone, Debug, Default)]
pub struct Offered {
    pub clauses: Vec<Clause>,
    pub digits: Vec<Digits>,
    /// It starts with `if` or `case`, and so need not hold of every solution.
    pub is_case: bool,
}

impl Chain {
    pub fn sides(&self) -> Ids {
        self.names.iter().chain(&self.values).copied().collect()
    }

    pub fn last(&self) -> Id {
        self.values[self.values.len() - 1]
    }
}

impl Item {
    /// A line of working that gradus made.
    pub fn of(arena: &Arena, line: Id) -> Item {
        match arena.is_statement(line) {
            true => Item::Statement(line),
            false => Item::Chain(Chain { names: Ids::new(), values: Ids::from_slice(&[line]) }),
        }
    }

    fn map(&self, change: &mut impl FnMut(Id) -> Id) -> Item {
        match self {
            Item::Chain(Chain { names, values }) => {
                let [names, values] =
                    [names, values].map(|all| all.iter().map(|&own| change(own)).collect());
                Item::Chain(Chain { names, values })
            }
            Item::Statement(statement) => Item::Statement(change(*statement)),
            Item::Row(items, closed) => {
                Item::Row(items.iter().map(|own| own.map(change)).collect(), *closed)
            }
            other => other.clone(),
        }
    }

    /// The last side of each chain in it, and each statement.
    pub fn formulas(&self) -> Ids {
        match self {
            Item::Nothing | Item::Everything | Item::Verdict(_) => Ids::new(),
            Item::Chain(chain) => Ids::from_slice(&[chain.last()]),
            Item::Statement(statement) => Ids::from_slice(&[*statement]),
            Item::Row(items, _) => items.iter().flat_map(Item::formulas).collect(),
        }
    }
}

impl Offered {
    /// The same line with each formula changed.
    pub fn map(&self, change: &mut impl FnMut(Id) -> Id) -> Offered {
        let each = self.clauses.iter().map(|clause| Clause {
            item: clause.item.map(change),
            place: clause.place.as_ref().map(|own| own.map(change)),
            condition: clause.condition.map(&mut *change),
            ..*clause
        });
        Offered { clauses: each.collect(), ..self.clone() }
    }

    pub fn of(item: Item) -> Offered {
        let clause = Clause {
            joint: Joint::Comma,
            label: None,
            item,
            place: None,
            is_place: false,
            condition: None,
        };
        Offered { clauses: vec![clause], ..Offered::default() }
    }

    pub fn formulas(&self) -> Ids {
        self.clauses.iter().flat_map(|clause| clause.item.formulas()).collect()
    }
}

//! The plain syntax, with no needless brackets. What is printed here reads back the same.

use super::{Role, Sink};
use crate::kernel::expr::{Arena, Func, Id, Kind, Node, Side};
use crate::kernel::number::{Decimal, Relation};

/// One occurrence of a part. The whole expression is its own parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub parent: Id,
    pub child: Id,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style<'a> {
    /// Write `exp(x)`, because `e` names a variable.
    pub exp_as_call: bool,
    /// Write `d/dx[u]` rather than `diff(u, x)`.
    pub blackboard: bool,
    /// On the blackboard, write `∂` rather than `d`.
    pub partial: bool,
    /// Write `≤` and `∞` rather than `<=` and `inf`.
    pub symbols: bool,
    /// On the blackboard, write `du/dx` for a name.
    pub leibniz: bool,
    /// A name's derivative by the variable in play is no partial one.
    pub is_total: bool,
    pub focus: Option<Id>,
    /// Parts that each take one role throughout.
    pub tinted: &'a [(Edge, Role)],
}

/// Where a part stands in its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Free,
    FirstTerm,
    /// After a `+`.
    Added,
    /// After a `-`.
    Negated,
    /// A first factor or a numerator.
    FirstFactor,
    Factor,
    Base,
    Exponent,
    /// Beside an "and" or an "or".
    Joined,
}

impl Position {
    /// A sum's first term needs no brackets, but a series in powers of `(x - 1)` keeps them.
    pub fn first_of(arena: &Arena, terms: &[Id]) -> Position {
        let is_series = arena.is_sum(terms[0])
            && arena.size(terms[1]) < 256
            && arena.any(
                terms[1],
                |part| matches!(arena.node(part), Node::Pow(base, _) if base == terms[0]),
            );
        if is_series { Position::FirstTerm } else { Position::Free }
    }
}

fn starts_with_minus(arena: &Arena, id: Id) -> bool {
    match arena.node(id) {
        Node::Neg(_) => true,
        Node::Product | Node::Div(..) => starts_with_minus(arena, arena.args(id)[0]),
        _ => arena.number(id).is_some_and(|value| value.is_negative()),
    }
}

#[inline]
pub fn needs_brackets(arena: &Arena, id: Id, slot: Position, exp_as_call: bool) -> bool {
    slot != Position::Free
        && !matches!(arena.kind(id), Kind::Var(_))
        && binds_too_loosely(arena, id, slot, exp_as_call)
}

fn binds_too_loosely(arena: &Arena, id: Id, slot: Position, exp_as_call: bool) -> bool {
    let kind = match arena.kind(id) {
        Kind::Call(Func::Exp) if !exp_as_call => Kind::Pow,
        Kind::Pow if exp_as_call && arena.args(id)[0] == Id::E => Kind::Call(Func::Exp),
        Kind::E if exp_as_call => Kind::Call(Func::Exp),
        Kind::Number(_) if !arena.is_integer(id) || starts_with_minus(arena, id) => Kind::Div,
        Kind::Unknown(_)
            if slot == Position::Base && is_bare(arena, id) && has_primes(arena, id) =>
        {
            Kind::Pow
        }
        // A limit reaches as far to the right as a product does.
        Kind::Limit(_) if matches!(slot, Position::FirstFactor) => Kind::Sum,
        Kind::Limit(_) => Kind::Product,
        kind => kind,
    };
    let is_compound = matches!(kind, Kind::Sum | Kind::Neg | Kind::Product | Kind::Div);
    match slot {
        Position::Free => false,
        // One solution of a system is set apart from the next.
        Position::Joined if kind == Kind::All => {
            matches!(arena.node(arena.args(id)[0]), Node::Compare(Relation::Equal, ..))
        }
        Position::Joined => kind == Kind::Any,
        Position::FirstTerm | Position::FirstFactor => kind == Kind::Sum,
        Position::Added | Position::Negated => kind == Kind::Sum || starts_with_minus(arena, id),
        Position::Factor => is_compound,
        Position::Base => is_compound || matches!(kind, Kind::Pow | Kind::Diff),
        Position::Exponent => is_compound || matches!(kind, Kind::Pow | Kind::Diff),
    }
}

/// Whether an unknown is a quantity at its own variables, which is written without them.
pub fn is_bare(arena: &Arena, id: Id) -> bool {
    let names = arena.args(id).iter().map(|&argument| arena.name(argument));
    arena.unknown(id).is_some_and(|unknown| {
        names.eq(&unknown.variables) && (unknown.orders.len() == 1 || !has_primes(arena, id))
    })
}

fn has_primes(arena: &Arena, id: Id) -> bool {
    arena.unknown(id).is_some_and(|unknown| unknown.orders.iter().any(|&order| order > 0))
}

/// An unknown's name, with its primes or the places of its partial derivatives.
pub fn marked_name(arena: &Arena, id: Id) -> String {
    let Some(unknown) = arena.unknown(id) else { return String::new() };
    let place = |(place, &order): (usize, &usize)| (place + 1).to_string().repeat(order);
    match unknown.orders[..] {
        [order] => format!("{}{}", unknown.name, "'".repeat(order)),
        _ if !has_primes(arena, id) => unknown.name.clone(),
        _ => format!(
            "{}_{}",
            unknown.name,
            unknown.orders.iter().enumerate().map(place).collect::<String>()
        ),
    }
}

/// Whether a comparison goes on from the one before it, as in `0 < x < 1`.
pub fn continues_chain(arena: &Arena, before: Id, next: Id) -> bool {
    matches!(
        (arena.node(before), arena.node(next)),
        (Node::Compare(_, _, right), Node::Compare(_, left, _)) if right == left && !arena.is_constant(left) )
}

impl Style<'_> {
    #[inline]
    pub fn tint_of(self, edge: Edge) -> Option<Role> {
        self.tinted.iter().find(|(tinted, _)| *tinted == edge).map(|&(_, role)| role)
    }

    pub fn relation(self, relation: Relation) -> &'static str {
        match relation {
            Relation::NotEqual if self.symbols => "≠",
            Relation::AtMost if self.symbols => "≤",
            Relation::AtLeast if self.symbols => "≥",
            _ => relation.ascii(),
        }
    }

    /// The arrow of a limit, and the mark of its side.
    pub fn approach(self, side: Side) -> [&'static str; 2] {
        let marks = if self.symbols { ["→", "⁻", "⁺"] } else { ["->", "-", "+"] };
        match side {
            Side::Left => [marks[0], marks[1]],
            Side::Right => [marks[0], marks[2]],
            Side::Both => [marks[0], ""],
        }
    }
}

/// What is inside a run of derivatives by the same variable, and the length of the run.
pub fn derivative_run(arena: &Arena, mut body: Id, var: Id) -> (Id, usize) {
    let mut order = 1;
    while let Node::Diff(inner, by) = arena.node(body)
        && by == var
    {
        (body, order) = (inner, order + 1);
    }
    (body, order)
}

pub fn write_infix(arena: &Arena, id: Id, style: Style, sink: &mut impl Sink) {
    Printer { arena, style, sink, tint: None }.child(id, id, Position::Free);
}

pub fn plain(arena: &Arena, id: Id, style: Style) -> String {
    let mut text = String::new();
    write_infix(arena, id, style, &mut text);
    text
}

struct Printer<'a, S> {
    arena: &'a Arena,
    style: Style<'a>,
    sink: &'a mut S,
    tint: Option<Role>,
}

impl<S: Sink> Printer<'_, S> {
    #[inline]
    fn put(&mut self, role: Role, text: &str) {
        self.sink.put(self.tint.unwrap_or(role), text);
    }

    #[inline]
    fn mark(&mut self, text: &str) {
        self.put(Role::Plain, text);
    }

    /// Takes on the tint of a part, and gives the one to go back to.
    #[inline]
    fn enter(&mut self, edge: Edge) -> Option<Role> {
        let outer = self.tint;
        self.tint = outer.or_else(|| self.style.tint_of(edge));
        outer
    }

    fn child(&mut self, parent: Id, child: Id, slot: Position) {
        if self.sink.is_full() {
            return;
        }
        let outer = self.enter(Edge { parent, child });
        let is_leaf = matches!(self.arena.kind(child), Kind::Var(_));
        if !is_leaf && needs_brackets(self.arena, child, slot, self.style.exp_as_call) {
            self.mark("(");
            self.node(child);
            self.mark(")");
        } else {
            self.node(child);
        }
        self.tint = outer;
    }

    fn node(&mut self, id: Id) {
        let arena = self.arena;
        match arena.node(id) {
            Node::Number => self.number(id),
            Node::Var if self.style.focus == Some(id) => self.put(Role::Focus, arena.name(id)),
            Node::Var => self.put(Role::Variable, arena.name(id)),
            Node::E if self.style.exp_as_call => self.call(id, "exp", &[Id::ONE]),
            Node::E => self.put(Role::Number, "e"),
            Node::Pi => self.put(Role::Number, "pi"),
            Node::Sum => self.sum(id),
            Node::Product => {
                self.child(id, arena.args(id)[0], Position::FirstFactor);
                for &factor in &arena.args(id)[1..] {
                    self.mark("*");
                    self.child(id, factor, Position::Factor);
                }
            }
            Node::Neg(operand) => {
                self.mark("-");
                self.child(id, operand, Position::Negated);
            }
            Node::Div(top, bottom) => {
                // In a line of working, a fraction of fractions shows which bar is the main one.
                let is_stacked = self.style.blackboard && arena.kind(top) == Kind::Div;
                self.child(
                    id,
                    top,
                    if is_stacked { Position::Factor } else { Position::FirstFactor },
                );
                self.mark("/");
                // `u/d/dx[v]` would look like two divisions.
                let is_operator = self.style.blackboard && arena.kind(bottom) == Kind::Diff;
                self.child(id, bottom, if is_operator { Position::Base } else { Position::Factor });
            }
            Node::Pow(Id::E, exponent) | Node::Call(Func::Exp, exponent) => {
                if self.style.exp_as_call {
                    return self.call(id, "exp", &[exponent]);
                }
                self.put(Role::Number, "e");
                self.mark("^");
                self.child(id, exponent, Position::Exponent);
            }
            Node::Pow(base, exponent) => {
                self.child(id, base, Position::Base);
                self.mark("^");
                self.child(id, exponent, Position::Exponent);
            }
            Node::Call(Func::Factorial, operand)
                if arena.size(operand) == 1
                    && !needs_brackets(arena, operand, Position::Base, false) =>
            {
                self.child(id, operand, Position::Free);
                self.mark("!");
            }
            Node::Call(Func::Factorial, operand) => {
                self.mark("(");
                self.child(id, operand, Position::Free);
                self.mark(")!");
            }
            Node::Call(func, _) => self.call(id, func.name(), arena.args(id)),
            Node::Diff(body, var) => self.derivative(id, body, var),
            Node::At { body, var, value } => {
                self.mark("(");
                self.child(id, body, Position::Free);
                self.mark(&format!(" at {} = ", arena.name(var)));
                self.child(id, value, Position::Free);
                self.mark(")");
            }
            Node::Unknown if let Some(operand) = arena.as_plus_minus(id) => {
                self.mark(if self.style.symbols { "±" } else { "+-" });
                self.child(id, operand, Position::Negated);
            }
            Node::Unknown if is_bare(arena, id) => {
                self.put(Role::Variable, &marked_name(arena, id))
            }
            Node::Unknown => self.call(id, &marked_name(arena, id), arena.args(id)),
            Node::Cases => self.cases(id),
            Node::Compare(_, left, _) => {
                self.child(id, left, Position::Free);
                self.comparison_end(id);
            }
            Node::All => self.statements(id, " and "),
            Node::Any => self.statements(id, " or "),
            Node::Limit { body, var, point, side } => {
                let [arrow, mark] = self.style.approach(side);
                self.put(Role::Rule, &format!("lim[{}{arrow}", arena.name(var)));
                self.child(id, point, Position::Free);
                self.put(Role::Rule, &format!("{mark}] "));
                self.child(id, body, Position::FirstFactor);
            }
            Node::Isolated => self.put(Role::Number, &rough_digits(self.arena, id)),
            Node::Infinity => self.put(Role::Number, if self.style.symbols { "∞" } else { "inf" }),
        }
    }

    /// A comparison from its relation on.
    fn comparison_end(&mut self, id: Id) {
        if let Node::Compare(relation, _, right) = self.arena.node(id) {
            self.mark(&format!(" {} ", self.style.relation(relation)));
            self.child(id, right, Position::Free);
        }
    }

    fn statements(&mut self, id: Id, word: &str) {
        let parts = self.arena.args(id);
        self.child(id, parts[0], Position::Joined);
        for pair in parts.windows(2) {
            if self.arena.node(id) == Node::All && continues_chain(self.arena, pair[0], pair[1]) {
                self.comparison_end(pair[1]);
            } else {
                self.mark(word);
                self.child(id, pair[1], Position::Joined);
            }
        }
    }

    fn cases(&mut self, id: Id) {
        self.put(Role::Function, "cases");
        for (place, branch) in self.arena.branches(id).into_iter().enumerate() {
            self.mark(if place == 0 { "(" } else { ", " });
            self.child(id, branch.value, Position::Free);
            self.mark(if branch.condition.is_some() { " if " } else { " otherwise" });
            branch
                .condition
                .into_iter()
                .for_each(|condition| self.child(id, condition, Position::Free));
        }
        self.mark(")");
    }

    fn number(&mut self, id: Id) {
        let Some(value) = self.arena.number(id) else { return };
        match (self.arena.kind(id), value.to_i64()) {
            (Kind::Decimal(_), _) => self.put(Role::Number, &value.to_decimal()),
            (_, Some(whole)) => self.put(Role::Number, itoa::Buffer::new().format(whole)),
            _ => self.put(Role::Number, &value.to_string()),
        }
    }

    fn sum(&mut self, id: Id) {
        let terms = self.arena.args(id);
        self.child(id, terms[0], Position::first_of(self.arena, terms));
        for &term in &terms[1..] {
            if let Node::Neg(operand) = self.arena.node(term) {
                self.mark(" ");
                let outer = self.enter(Edge { parent: id, child: term });
                self.mark("- ");
                self.child(term, operand, Position::Negated);
                self.tint = outer;
            } else if let Some(operand) = self.arena.as_plus_minus(term) {
                self.mark(if self.style.symbols { " ± " } else { " +- " });
                self.child(term, operand, Position::Negated);
            } else {
                self.mark(" + ");
                self.child(id, term, Position::Added);
            }
        }
    }

    fn call(&mut self, id: Id, name: &str, arguments: &[Id]) {
        self.put(Role::Function, name);
        for (place, &argument) in arguments.iter().enumerate() {
            self.mark(if place == 0 { "(" } else { ", " });
            self.child(id, argument, Position::Free);
        }
        self.mark(")");
    }

    fn derivative(&mut self, id: Id, body: Id, var: Id) {
        let (body, order) = derivative_run(self.arena, body, var);
        let name = self.arena.name(var);
        let d = if self.style.partial
            && !(self.style.is_total
                && self.style.focus == Some(var)
                && self.arena.node(body) == Node::Var)
        {
            '∂'
        } else {
            'd'
        };
        if self.style.blackboard
            && self.style.leibniz
            && self.arena.node(body) == Node::Var
            && order == 1
        {
            return self.put(Role::Rule, &format!("{d}{}/{d}{name}", self.arena.name(body)));
        }
        let (operator, open, close) = match (self.style.blackboard, order) {
            (true, 1) => (format!("{d}/{d}{name}"), "[", "]".to_owned()),
            (true, _) => (format!("{d}^{order}/{d}{name}^{order}"), "[", "]".to_owned()),
            (false, 1) => ("diff".to_owned(), "(", format!(", {name})")),
            (false, _) => ("diff".to_owned(), "(", format!(", {name}, {order})")),
        };
        self.put(Role::Rule, &operator);
        self.mark(open);
        self.child(id, body, Position::Free);
        self.mark(&close);
    }
}

/// The first digits of a number with no closed form, as a line of working shows it.
pub fn rough_digits(arena: &Arena, id: Id) -> String {
    const DIGITS: usize = 6;
    let Some(root) = arena.isolated(id) else { return String::new() };
    let value = &root.narrowed.borrow()[0];
    let digits = Decimal::of_number(value, DIGITS);
    if value.is_negative() { format!("({digits})") } else { digits.to_string() }
}

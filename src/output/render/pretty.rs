//! Two-dimensional layout: stacked fractions, raised powers, roots and tall brackets.

use super::{Renderer, Text};
use crate::kernel::expr::{Func, Id, Node};
use crate::kernel::number::Relation;
use crate::language::notation::{
    Edge, Position, Role, Style, continues_chain, derivative_run, is_bare, marked_name,
    needs_brackets,
};

/// Rows of equal width, one of which sits on the line of text.
#[derive(Clone, Debug)]
pub struct Picture {
    pub rows: Vec<Text>,
    pub baseline: usize,
}

impl From<Text> for Picture {
    fn from(text: Text) -> Picture {
        Picture { rows: vec![text], baseline: 0 }
    }
}

impl Picture {
    pub fn of(role: Role, text: &str) -> Picture {
        Text::of(role, text).into()
    }

    /// Lines of any widths, the first of which is on the line of text.
    pub fn from_rows(rows: Vec<Text>) -> Picture {
        let width = rows.iter().map(Text::width).max().unwrap_or(0);
        Picture { rows: rows.into_iter().map(|row| row.padded(width)).collect(), baseline: 0 }
    }

    /// The pictures one under another, with the middle row on the line of text.
    fn column(pictures: impl IntoIterator<Item = Picture>) -> Picture {
        let whole =
            Picture::from_rows(pictures.into_iter().flat_map(|picture| picture.rows).collect());
        Picture { baseline: whole.rows.len() / 2, ..whole }
    }

    pub fn width(&self) -> usize {
        self.rows[0].width()
    }

    pub fn beside(self, right: Picture) -> Picture {
        let baseline = self.baseline.max(right.baseline);
        let height =
            baseline + (self.rows.len() - self.baseline).max(right.rows.len() - right.baseline);
        let row_of = |picture: &Picture, row: usize| {
            let place = (row + picture.baseline)
                .checked_sub(baseline)
                .and_then(|place| picture.rows.get(place));
            place.cloned().unwrap_or_default().padded(picture.width())
        };
        Picture {
            rows: (0..height).map(|row| row_of(&self, row).and(&row_of(&right, row))).collect(),
            baseline,
        }
    }

    pub fn centred(self, width: usize) -> Picture {
        let margin = Text::default().padded((width - self.width()) / 2);
        Picture {
            rows: self.rows.iter().map(|row| margin.clone().and(row).padded(width)).collect(),
            ..self
        }
    }

    /// A column as tall as this picture: the glyph for a single row, else the top, middle and
    /// bottom.
    pub fn edge(&self, role: Role, [single, top, middle, bottom]: [&str; 4]) -> Picture {
        let last = self.rows.len() - 1;
        let glyph = |row| match row {
            _ if last == 0 => single,
            0 => top,
            _ if row == last => bottom,
            _ => middle,
        };
        Picture {
            rows: (0..=last).map(|row| Text::of(role, glyph(row))).collect(),
            baseline: self.baseline,
        }
    }
}

struct Layout<'a> {
    renderer: &'a Renderer<'a>,
    tint: Option<Role>,
}

impl Renderer<'_> {
    /// An expression stacked, if it fits in `room` columns, and otherwise on one line.
    pub fn stacked(&self, id: Id, room: usize) -> Picture {
        let picture = (self.arena.size(id) as usize <= 2 * room)
            .then(|| Layout { renderer: self, tint: None }.child(id, id, Position::Free));
        picture.filter(|picture| picture.width() <= room).unwrap_or_else(|| self.infix(id).into())
    }

    /// An expression stacked, with a sum or an equation that is too wide running on over several
    /// rows. Nothing, if even that does not fit.
    pub fn stacked_in_rows(&self, id: Id, room: usize) -> Option<Picture> {
        let layout = Layout { renderer: self, tint: None };
        let pieces =
            (self.arena.size(id) as usize <= 8 * room).then(|| layout.within(id, id).pieces(id))?;
        let mut rows: Vec<Picture> = Vec::new();
        for piece in pieces {
            match rows.pop_if(|last| last.width() + piece.width() <= room) {
                Some(last) => rows.push(last.beside(piece)),
                None => rows.push(piece),
            }
        }
        let baseline = rows[0].baseline;
        Some(Picture { baseline, ..Picture::column(rows) })
            .filter(|picture| picture.width() <= room)
    }

    /// An expression as the `display` setting has it.
    pub fn picture(&self, id: Id, room: usize) -> Picture {
        if self.stacks { self.stacked(id, room) } else { self.infix(id).into() }
    }

    pub fn square_brackets(&self, role: Role, inside: Picture) -> Picture {
        let left = inside.edge(role, self.view.glyph(["[", "⎡", "⎢", "⎣"], ["["; 4]));
        let right = inside.edge(role, self.view.glyph(["]", "⎤", "⎥", "⎦"], ["]"; 4]));
        left.beside(inside).beside(right)
    }
}

impl Layout<'_> {
    fn role(&self, role: Role) -> Role {
        self.tint.unwrap_or(role)
    }

    fn relation(&self, relation: Relation) -> Picture {
        let style = Style { symbols: !self.renderer.view.ascii, ..self.renderer.style };
        self.mark(&format!(" {} ", style.relation(relation)))
    }

    fn mark(&self, text: &str) -> Picture {
        Picture::of(self.role(Role::Plain), text)
    }

    fn within(&self, parent: Id, child: Id) -> Layout<'_> {
        Layout { tint: self.tint.or(self.renderer.style.tint_of(Edge { parent, child })), ..*self }
    }

    fn round_brackets(&self, inside: Picture) -> Picture {
        let (view, role) = (self.renderer.view, self.role(Role::Plain));
        let left = inside.edge(role, view.glyph(["(", "⎛", "⎜", "⎝"], ["(", "/", "|", "\\"]));
        let right = inside.edge(role, view.glyph([")", "⎞", "⎟", "⎠"], [")", "\\", "|", "/"]));
        left.beside(inside).beside(right)
    }

    fn child(&self, parent: Id, child: Id, slot: Position) -> Picture {
        let (inner, arena) = (self.within(parent, child), self.renderer.arena);
        let picture = inner.node(child);
        let is_clear = slot == Position::Factor && matches!(arena.node(child), Node::Div(..));
        let is_root_base = slot == Position::Base
            && matches!(arena.node(child), Node::Call(Func::Sqrt | Func::Cbrt, _));
        let is_bracketed = is_root_base
            || (!is_clear && needs_brackets(arena, child, slot, self.renderer.style.exp_as_call));
        if is_bracketed { inner.round_brackets(picture) } else { picture }
    }

    fn fraction(&self, top: Picture, bottom: Picture) -> Picture {
        let width = top.width().max(bottom.width());
        let bar =
            Text::of(self.role(Role::Plain), &self.renderer.view.glyph("─", "-").repeat(width));
        let baseline = top.rows.len();
        Picture {
            rows: [top.centred(width).rows, vec![bar], bottom.centred(width).rows].concat(),
            baseline,
        }
    }

    fn raised(&self, base: Picture, exponent: Picture) -> Picture {
        const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let digits: Option<String> = exponent.rows[0]
            .plain
            .chars()
            .map(|c| Some(DIGITS[c.to_digit(10)? as usize]))
            .collect();
        match digits.filter(|_| exponent.rows.len() == 1 && !self.renderer.view.ascii) {
            Some(digits) => {
                let baseline = base.baseline;
                base.beside(Picture::of(self.role(Role::Number), &digits).lifted(baseline))
            }
            None => {
                let above = base.baseline + exponent.rows.len();
                base.beside(exponent.lifted(above))
            }
        }
    }

    fn root(&self, index: &str, radicand: Picture) -> Picture {
        let (view, role) = (self.renderer.view, self.role(Role::Plain));
        let sign =
            radicand.edge(role, view.glyph(["╲╱", " │", " │", "╲│"], ["\\/", " |", " |", "\\|"]));
        let roof = Text::of(role, &format!("{index:<2}{}", "_".repeat(radicand.width())));
        let body = sign.beside(radicand);
        Picture { rows: [vec![roof], body.rows].concat(), baseline: body.baseline + 1 }
    }

    /// A sum or an equation in pieces, each of which but the first starts with its operator.
    fn pieces(&self, id: Id) -> Vec<Picture> {
        let arena = self.renderer.arena;
        match arena.node(id) {
            Node::Sum => {
                let later = arena.args(id)[1..].iter().map(|&term| match arena.node(term) {
                    Node::Neg(operand) => self.mark(" - ").beside(self.within(id, term).child(
                        term,
                        operand,
                        Position::Negated,
                    )),
                    _ if let Some(operand) = arena.as_plus_minus(term) => self
                        .mark(self.renderer.view.glyph(" ± ", " +- "))
                        .beside(self.child(term, operand, Position::Negated)),
                    _ => self.mark(" + ").beside(self.child(id, term, Position::Added)),
                });
                [self.child(id, arena.args(id)[0], Position::first_of(arena, arena.args(id)))]
                    .into_iter()
                    .chain(later)
                    .collect()
            }
            Node::Compare(relation, left, right) => {
                let mut later = self.within(id, right).pieces(right);
                later[0] = self.relation(relation).beside(later[0].clone());
                [self.within(id, left).pieces(left), later].concat()
            }
            _ => vec![self.node(id)],
        }
    }

    fn call(&self, id: Id, name: &str) -> Picture {
        let arguments =
            self.renderer.arena.args(id).iter().map(|&part| self.child(id, part, Position::Free));
        let arguments = arguments
            .reduce(|all, next| all.beside(self.mark(", ")).beside(next))
            .unwrap_or_else(|| self.mark(""));
        Picture::of(self.role(Role::Function), name).beside(self.round_brackets(arguments))
    }

    fn cases(&self, id: Id) -> Picture {
        let branches = self.renderer.arena.branches(id);
        let values: Vec<Picture> =
            branches.iter().map(|branch| self.child(id, branch.value, Position::Free)).collect();
        let width = values.iter().map(Picture::width).max().unwrap_or(0);
        let rows = values.into_iter().zip(&branches).map(|(value, branch)| {
            let gap = " ".repeat(width - value.width() + 3);
            let condition = branch.condition.map_or(self.mark("otherwise"), |condition| {
                self.mark("if ").beside(self.child(id, condition, Position::Free))
            });
            self.mark(" ").beside(value).beside(self.mark(&gap)).beside(condition)
        });
        let body = Picture::column(rows);
        body.edge(self.role(Role::Plain), self.renderer.view.glyph(["{", "⎧", "⎪", "⎩"], ["{"; 4]))
            .beside(body)
    }

    fn statements(&self, id: Id, joint: &str) -> Picture {
        let (arena, parts) = (self.renderer.arena, self.renderer.arena.args(id));
        parts.array_windows().fold(
            self.child(id, parts[0], Position::Free),
            |all, &[before, next]| match arena.node(next) {
                Node::Compare(relation, _, right)
                    if arena.node(id) == Node::All && continues_chain(arena, before, next) =>
                {
                    all.beside(self.relation(relation)).beside(self.child(
                        next,
                        right,
                        Position::Free,
                    ))
                }
                _ => all.beside(self.mark(joint)).beside(self.child(id, next, Position::Free)),
            },
        )
    }

    fn node(&self, id: Id) -> Picture {
        let Renderer { arena, view, style, .. } = *self.renderer;
        let free = |part| self.child(id, part, Position::Free);
        match arena.node(id) {
            Node::Sum | Node::Compare(..) => {
                self.pieces(id).into_iter().reduce(Picture::beside).unwrap_or_else(|| self.mark(""))
            }
            Node::Product => arena.args(id)[1..].iter().fold(
                self.child(id, arena.args(id)[0], Position::FirstFactor),
                |product, &factor| {
                    product.beside(self.mark(view.glyph("·", "*"))).beside(self.child(
                        id,
                        factor,
                        Position::Factor,
                    ))
                },
            ),
            Node::Neg(operand) => {
                let is_fraction = matches!(arena.node(operand), Node::Div(..));
                self.mark(if is_fraction { "- " } else { "-" }).beside(self.child(
                    id,
                    operand,
                    Position::Negated,
                ))
            }
            Node::Div(top, bottom) => {
                // The main bar is longer than any inside it.
                let widened = |part| {
                    let picture = free(part);
                    let width = picture.width()
                        + if matches!(arena.node(part), Node::Div(..)) { 2 } else { 0 };
                    picture.centred(width)
                };
                self.fraction(widened(top), widened(bottom))
            }
            Node::Pow(Id::E, exponent) | Node::Call(Func::Exp, exponent) => match style.exp_as_call
            {
                true => Picture::of(self.role(Role::Function), "exp")
                    .beside(self.round_brackets(free(exponent))),
                false => self
                    .raised(Picture::of(self.role(Role::Number), "e"), self.exponent(id, exponent)),
            },
            Node::Pow(base, exponent) => {
                self.raised(self.child(id, base, Position::Base), self.exponent(id, exponent))
            }
            Node::Call(Func::Sqrt, radicand) => self.root("", free(radicand)),
            Node::Call(Func::Cbrt, radicand) => self.root("3", free(radicand)),
            Node::Call(Func::Abs, operand) => {
                let inside = free(operand);
                let bar = inside.edge(self.role(Role::Plain), [view.glyph("│", "|"); 4]);
                bar.clone().beside(inside).beside(bar)
            }
            Node::Call(func, _) => self.call(id, func.name()),
            Node::Unknown if !is_bare(arena, id) && arena.as_plus_minus(id).is_none() => {
                self.call(id, &marked_name(arena, id))
            }
            Node::Cases => self.cases(id),
            Node::All => self.statements(id, " and "),
            Node::Any => self.statements(id, " or "),
            Node::Limit { body, var, point, side } => {
                let [arrow, mark] = style.approach(side);
                let under = Picture::of(
                    self.role(Role::Rule),
                    &format!(
                        "{}{arrow}{}{mark}",
                        arena.name(var),
                        self.renderer.infix(point).plain
                    ),
                );
                let sign = Picture::of(self.role(Role::Rule), "lim").centred(under.width().max(3));
                Picture { baseline: 0, ..Picture::column([sign, under]) }
                    .beside(self.mark(" "))
                    .beside(self.child(id, body, Position::FirstFactor))
            }
            Node::Diff(body, var) => {
                let (body, order) = derivative_run(arena, body, var);
                let side = |text: &str| {
                    let letters = Picture::of(self.role(Role::Rule), text);
                    if order == 1 {
                        letters
                    } else {
                        self.raised(letters, self.mark(&order.to_string()))
                    }
                };
                let d = if style.partial { "∂" } else { "d" };
                let operator = self.fraction(side(d), side(&format!("{d}{}", arena.name(var))));
                operator.beside(self.renderer.square_brackets(self.role(Role::Plain), free(body)))
            }
            Node::Pi if !view.ascii => Picture::of(self.role(Role::Number), "π"),
            Node::Number
            | Node::Var
            | Node::E
            | Node::Pi
            | Node::Infinity
            | Node::Isolated
            | Node::Unknown
            | Node::At { .. } => {
                let text = self.renderer.infix(id);
                if self.tint.is_some() { self.mark(&text.plain) } else { text.into() }
            }
        }
    }

    /// A fraction in an exponent reads better on one line.
    fn exponent(&self, parent: Id, exponent: Id) -> Picture {
        match self.renderer.arena.rational(exponent) {
            Some(_) => Picture::of(self.role(Role::Number), &self.renderer.infix(exponent).plain),
            None => self.child(parent, exponent, Position::Free),
        }
    }
}

impl Picture {
    /// The same picture with its top row `rows` above the line of text.
    fn lifted(mut self, rows: usize) -> Picture {
        let blank = Text::default().padded(self.width());
        self.rows.resize(self.rows.len().max(rows + 1), blank);
        Picture { baseline: rows, ..self }
    }
}

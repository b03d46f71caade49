//! Tokens, the state that both lexers share, and a token stream that nom can read.

use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::{Input, Needed};

use super::working::PointEnd;
use super::{Diagnostic, Piece, Reading, Scope, Span};
use crate::kernel::expr::{Arena, Func, Id, Side};
use crate::kernel::number::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    /// LaTeX's `\{`.
    Curly,
    /// LaTeX's invisible group.
    Brace,
    /// `\left|` and `\right|`, which say which end they are.
    Bar,
    /// The ends of a run of superscript characters.
    Raised,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Func(Func),
    Pow,
    Diff,
    Cases,
    /// The `log` of programming libraries.
    LogWithBaseLast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Number(Id),
    Constant(Id),
    Name(Id),
    Callee(Callee),
    /// `d/dx` or `d^2/dx^2`.
    Derivative {
        var: Id,
        order: u16,
        /// Another follows that is part of the same operator.
        is_mixed: bool,
    },
    /// `dy/dx`, where `y` is declared.
    Rate {
        of: Id,
        var: Id,
        order: u16,
    },
    /// `√` and its kin, with the index.
    Radical(u8),
    TexFraction,
    TexRoot,
    /// The `_` before a logarithm's base.
    Subscript,
    Plus,
    Minus,
    PlusMinus,
    /// `lim[x->`, which the point and a closing bracket follow.
    Limit(Id),
    /// The mark after a limit's point.
    Side(Side),
    Factorial,
    Degree,
    Star,
    Slash,
    Caret,
    Open(Bracket),
    Close(Bracket),
    Bar,
    Comma,
    Prime,
    Relation(Relation),
    If,
    Otherwise,
    And,
    Or,
    Colon,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub symbol: Symbol,
    /// White space comes just before it.
    pub spaced: bool,
    start: u32,
    end: u32,
}

impl Token {
    pub fn span(&self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }
}

pub struct Lexer<'a> {
    pub arena: &'a mut Arena,
    pub scope: &'a dyn Scope,
    pub reading: &'a mut Reading,
    pub piece: Piece<'a>,
    pub rest: &'a str,
    pub spaced: bool,
    /// Where a number such as `1e-3` stands.
    pub scientific: Option<Span>,
    pub doubts_scientific: bool,
    pub reads_statement: bool,
    pub reads_working: bool,
    pub point_end: Option<PointEnd<'a>>,
    /// A variable of several letters has been met.
    pub has_long_name: bool,
    /// The words that are to be split into letters.
    pub products: rustc_hash::FxHashSet<Id>,
    /// Worked out when it first matters.
    pub is_mathematica: Option<bool>,
    /// When this many bytes are left, a group closes and reading goes on from the text.
    pub skips: Vec<(usize, &'a str)>,
    /// How many brackets are open.
    pub depth: usize,
    /// The depth outside each `cases` that is open.
    cases: Vec<usize>,
    tokens: Vec<Token>,
}

impl<'a> Lexer<'a> {
    pub fn new(
        arena: &'a mut Arena,
        piece: Piece<'a>,
        scope: &'a dyn Scope,
        reading: &'a mut Reading,
    ) -> Lexer<'a> {
        let tokens = Vec::with_capacity(piece.text.len().min(4096) + 1);
        let rest = piece.text;
        Lexer {
            arena,
            scope,
            reading,
            piece,
            rest,
            spaced: false,
            scientific: None,
            doubts_scientific: false,
            reads_statement: false,
            reads_working: false,
            point_end: None,
            has_long_name: false,
            products: Default::default(),
            is_mathematica: None,
            skips: Vec::new(),
            depth: 0,
            cases: Vec::new(),
            tokens,
        }
    }

    /// The span from here up to where `rest` begins.
    pub fn span_to(&self, rest: &str) -> Span {
        let end = self.piece.span().end;
        Span { start: end - self.rest.len(), end: end - rest.len() }
    }

    /// Adds a token without moving on, for text that stands for several.
    pub fn insert(&mut self, symbol: Symbol, rest: &str) {
        let Span { start, end } = self.span_to(rest);
        let spaced = std::mem::take(&mut self.spaced);
        match symbol {
            Symbol::Open(_) => self.depth += 1,
            Symbol::Close(_) => {
                self.depth = self.depth.saturating_sub(1);
                self.cases.pop_if(|outside| *outside == self.depth);
            }
            _ => {}
        }
        self.tokens.push(Token { symbol, spaced, start: start as u32, end: end as u32 });
    }

    pub fn emit(&mut self, symbol: Symbol, rest: &'a str) {
        self.insert(symbol, rest);
        self.rest = rest;
    }

    /// Takes back the last token, if it is this one.
    pub fn retract(&mut self, symbol: Symbol) -> bool {
        let is_last = self.tokens.pop_if(|token| token.symbol == symbol).is_some();
        self.depth -= usize::from(is_last && matches!(symbol, Symbol::Open(_)) && self.depth > 0);
        is_last
    }

    pub fn open_cases(&mut self) {
        self.cases.push(self.depth);
    }

    pub fn is_in_cases(&self) -> bool {
        !self.cases.is_empty()
    }

    pub fn count(&self) -> usize {
        self.tokens.len()
    }

    pub fn previous(&self) -> Option<Symbol> {
        self.tokens.last().map(|token| token.symbol)
    }

    pub fn before_previous(&self) -> Option<Symbol> {
        self.tokens.iter().nth_back(1).map(|token| token.symbol)
    }

    pub fn error(&self, rest: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span_to(rest), message)
    }

    pub fn finish(mut self) -> Vec<Token> {
        if let Some(span) = self.scientific {
            let e = self.arena.find_variable("e").map(Symbol::Name);
            let is_e = |symbol| Some(symbol) == e || symbol == Symbol::Constant(Id::E);
            if self.doubts_scientific || self.tokens.iter().any(|token| is_e(token.symbol)) {
                let typed = self.piece.quote(span);
                self.reading.note(format!(
                    "`{typed}` is one number, in powers of ten; write `*e` to multiply by e"
                ));
            }
        }
        self.insert(Symbol::End, "");
        self.tokens
    }
}

/// The tokens still to read. The last is always `End`, which no parser takes.
#[derive(Clone, Copy, Debug)]
pub struct Tokens<'a>(pub &'a [Token]);

impl Tokens<'_> {
    pub fn first(&self) -> Token {
        self.0[0]
    }

    pub fn peek(&self, ahead: usize) -> Symbol {
        self.0.get(ahead).map_or(Symbol::End, |token| token.symbol)
    }

    /// The span of the tokens read on the way to `rest`.
    pub fn span_to(&self, rest: Tokens) -> Span {
        let last = (self.0.len() - rest.0.len()).saturating_sub(1);
        Span { start: self.first().span().start, end: self.0[last].span().end }
    }
}

impl<'a> Input for Tokens<'a> {
    type Item = Token;
    type Iter = Copied<Iter<'a, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.0.len()
    }

    fn take(&self, index: usize) -> Self {
        Tokens(&self.0[..index])
    }

    fn take_from(&self, index: usize) -> Self {
        Tokens(&self.0[index..])
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.0.iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.0.len() { Ok(count) } else { Err(Needed::Unknown) }
    }
}

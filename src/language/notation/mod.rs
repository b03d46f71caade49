//! Expressions as text: plain syntax and LaTeX. Text is marked with roles, not
//! colours, so nothing here knows of terminals.

mod infix;
mod latex;
mod latex_prose;
mod length;
mod prose;
mod typed_latex;

pub use infix::{
    Edge, Position, Style, continues_chain, derivative_run, is_bare, marked_name, needs_brackets,
    plain, write_infix,
};
pub use latex::{GREEK, latex, latex_name};
pub use latex_prose::{Run, latex_runs, latex_text, latex_words};
pub use length::{Clipped, clipped, printed_length};
pub use prose::{Entry, Phrase, Prose, Table};
pub use typed_latex::{checked_maths, plain_maths};

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Number,
    Variable,
    /// The variable in play.
    Focus,
    Function,
    Rule,
    Heading,
    Faint,
    /// The part that a step changed.
    Changed,
    Good,
    Bad,
    Note,
    Curve(u8),
}

/// Somewhere to write marked text.
pub trait Sink {
    fn put(&mut self, role: Role, text: &str);

    /// Whether to stop, which makes it safe to start on an expression too large to print.
    fn is_full(&self) -> bool {
        false
    }
}

impl Sink for String {
    #[inline]
    fn put(&mut self, _: Role, text: &str) {
        self.push_str(text);
    }
}

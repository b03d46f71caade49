//! Text to expressions. Two nom lexers, one for what people type and one for LaTeX, feed one nom
//! grammar, which builds written-style nodes straight into the arena and never evaluates.

mod ambiguity;
mod calls;
mod diagnostic;
mod grammar;
mod latex;
mod latex_calculus;
mod line;
mod named;
mod names;
mod pasted;
mod piece;
mod plain;
mod reading;
mod statements;
mod token;
mod unicode;
mod unknowns;
mod words;

pub use diagnostic::{Convention, Diagnostic, Note, Span, excerpt, visible};
pub use line::{LineKind, split_line};
pub use names::{is_name, is_name_part};
pub use piece::Piece;
pub use reading::{Expect, Guess, Names, Reading, Scope};
pub use words::is_reserved;

use crate::kernel::expr::{Arena, Id, Limit};
use crate::kernel::work::limits;
use reading::Source;

/// Reads one formula. What was noticed on the way is added to `reading`.
pub fn read(
    arena: &mut Arena,
    piece: Piece,
    expect: Expect,
    scope: &dyn Scope,
    reading: &mut Reading,
) -> Result<Id, Diagnostic> {
    let is_latex = piece.is_latex();
    let mut lexer = token::Lexer::new(arena, piece, scope, reading);
    lexer.reads_statement = expect == Expect::Statement;
    if is_latex { latex::scan(&mut lexer) } else { plain::scan(&mut lexer) }?;
    let tokens = lexer.finish();
    let source = Source { piece, scope, is_latex };
    let id = grammar::Grammar::new(source, arena, reading).run(&tokens, expect)?;
    if arena.nesting(id) > limits::NESTING {
        return Err(Diagnostic::new(Limit::Nesting.to_string()));
    }
    Ok(id)
}

/// Reads a formula from one of the program's own tables, in which `e` is Euler's number.
///
/// # Panics
/// If the formula is malformed. The tests read every table.
pub fn read_builtin(arena: &mut Arena, formula: &str) -> Id {
    match read(
        arena,
        Piece::whole(formula),
        Expect::Statement,
        &reading::Builtin,
        &mut Reading::default(),
    ) {
        Ok(id) => id,
        Err(problem) => panic!("built-in formula {formula}: {}", problem.message),
    }
}

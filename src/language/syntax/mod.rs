//! Text to expressions. Two nom lexers, one for what people type and one for LaTeX, feed one nom
//! grammar, which builds written-style nodes straight into the arena and never evaluates.

mod ambiguity;
pub mod answers;
mod calls;
mod desmos;
mod diagnostic;
mod grammar;
mod latex;
mod latex_calculus;
mod line;
mod named;
mod names;
mod notations;
mod pasted;
mod piece;
mod plain;
mod reading;
mod runs;
mod sentence;
mod statements;
mod token;
mod unicode;
mod unknowns;
mod words;
mod working;

pub use diagnostic::{Convention, Diagnostic, Note, Span, excerpt, visible};
pub use line::{ARROWS, LineKind, split_line};
pub use names::{is_name, is_name_part};
pub use piece::Piece;
pub use reading::{Expect, Names, Reading, Scope};
pub use runs::Clues;
pub use sentence::stray_word;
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
    let has_limit = expect == Expect::Working && piece.text.contains("lim");
    if !is_latex && !scope.is_saved() && !has_limit {
        sentence::refuse_words(piece, scope)?;
    }
    let scan = |arena: &mut Arena, reading: &mut Reading, products| {
        let mut lexer = token::Lexer::new(arena, piece, scope, reading);
        (lexer.reads_statement, lexer.products) = (expect != Expect::Expression, products);
        lexer.reads_working = expect == Expect::Working;
        if is_latex { latex::scan(&mut lexer) } else { plain::scan(&mut lexer) }?;
        Ok((lexer.has_long_name, lexer.finish()))
    };
    let (has_long_name, mut tokens) = scan(arena, reading, Default::default())?;
    if has_long_name && !scope.is_saved() {
        let wording = runs::Wording { arena, scope, tokens: &tokens };
        match (scope.names() == Names::Auto).then(|| wording.products(reading.clues.clone())) {
            Some(products) if !products.is_empty() => {
                reading.is_informal = true;
                tokens = scan(arena, reading, products)?.1;
            }
            _ => wording.note_long_names(piece, reading),
        }
    }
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

/// The tokens of a typed formula, before any run of letters is split.
fn whole_words(arena: &mut Arena, piece: Piece, scope: &dyn Scope) -> Option<Vec<token::Token>> {
    let mut unheeded = Reading::default();
    let mut lexer = token::Lexer::new(arena, piece, scope, &mut unheeded);
    lexer.reads_statement = true;
    (!piece.is_latex() && plain::scan(&mut lexer).is_ok()).then(|| lexer.finish())
}

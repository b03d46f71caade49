//! Files as arguments.

use crate::language::syntax::Piece;

/// A path without the quotes around it or the comment after it.
pub fn path(rest: Piece) -> String {
    for quote in ['"', '\''] {
        if let Some((quoted, _)) =
            rest.text.strip_prefix(quote).and_then(|text| text.split_once(quote))
        {
            return quoted.to_owned();
        }
    }
    let uncommented = [" #", "\t#"]
        .iter()
        .fold(rest, |rest, mark| rest.split_once(mark).map_or(rest, |(path, _)| path));
    if rest.text.starts_with('#') { String::new() } else { uncommented.text.to_owned() }
}

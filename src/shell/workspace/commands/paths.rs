//! Files as arguments.

use crate::language::syntax::Piece;

/// The pieces of a line between the commas that are not in quotes.
pub fn files(rest: Piece) -> Vec<Piece> {
    let closing = |text: &str| {
        ["\"", "'"].iter().find_map(|quote| Some(text.strip_prefix(quote)?.find(quote)? + 2))
    };
    let start = closing(rest.text).unwrap_or(0);
    let comment = [" #", "\t#"].iter().filter_map(|mark| rest.text[start..].find(mark)).min();
    match rest.text[start..].find(',').filter(|&comma| comment.is_none_or(|own| comma < own)) {
        Some(comma) => {
            let (first, others) = rest.text.split_at(start + comma);
            let mut all = vec![rest.part(first)];
            all.extend(if others.matches(',').count() > 8 {
                vec![rest.part(&others[1..])]
            } else {
                files(rest.part(&others[1..]))
            });
            all
        }
        None => vec![rest],
    }
}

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

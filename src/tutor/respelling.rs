//! Other ways to read an answer that was typed into a form, or on a phone. Each is taken only if it is
//! right, so none can cost a student anything.

/// The longer of two that start alike comes first.
const UNITS: [&str; 22] = [
    "square", "cubic", "units", "unit", "metres", "meters", "feet", "sec", "min", "rad", "cm",
    "mm", "km", "cc", "ml", "kg", "ft", "in", "m", "s", "h", "l",
];

fn is_decimal(text: &str) -> bool {
    text.contains('.') && text.trim().parse::<f64>().is_ok()
}

/// `sqrt(2)` for `sqrt(2) ≈ 1.414` or `sqrt(2) (1.414)`, and `432` for `3*12*12 = 432`.
fn without_aside(text: &str) -> &str {
    let is_arithmetic = |side: &str| !side.contains(char::is_alphabetic) && !side.trim().is_empty();
    let bracketed = text.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    match text.rsplit_once(['≈', '~', '=']).or(bracketed) {
        Some((exact, digits))
            if is_decimal(digits) && exact.contains(|c: char| c.is_ascii_digit() || c == 'π') =>
        {
            exact.trim_end()
        }
        Some((working, value))
            if is_arithmetic(working) && is_arithmetic(value) && text.contains('=') =>
        {
            value
        }
        _ => text,
    }
}

/// A number without its unit, unless the unit's letters may be the problem's.
fn without_unit<'a>(text: &'a str, letters: &[String]) -> &'a str {
    let mut rest = text.trim_end();
    loop {
        let bare =
            rest.strip_suffix(['2', '3', '²', '³']).map_or(rest, |own| own.trim_end_matches('^'));
        let is_unit = |unit: &&&str| {
            bare.ends_with(**unit)
                && !letters.iter().any(|letter| unit.contains(letter.as_str()) && unit.len() < 3)
        };
        let Some(unit) = UNITS.iter().find(is_unit) else { break };
        rest = bare[..bare.len() - unit.len()].trim_end_matches([' ', '/']);
    }
    if rest.ends_with(|c: char| c.is_ascii_digit() || "π)".contains(c)) || rest.ends_with("pi") {
        rest
    } else {
        text
    }
}

/// `max at x = 4` for `x = 4 (max)`, `max(4, 9)` or `g(4) = 9 max`.
fn with_label_first(clause: &str) -> String {
    let clause = clause.trim();
    for label in ["max", "min"] {
        let stem = [format!("({label})"), format!(" {label}")]
            .iter()
            .find_map(|end| clause.strip_suffix(end.as_str()));
        let call = stem.and_then(|stem| stem.get(1..)?.strip_prefix('(')?.split_once(")="));
        match (stem, call, clause.strip_prefix(label).filter(|rest| rest.starts_with('('))) {
            (_, Some((place, height)), _) => return format!("{label} at ({place}, {height})"),
            (Some(place), ..) | (.., Some(place)) => return format!("{label} at {place}"),
            _ => {}
        }
    }
    clause.to_owned()
}

/// The real numbers without a set, as an inequality or a union.
fn as_complement(text: &str, var: &str) -> Option<String> {
    let removed =
        text.strip_prefix(['r', 'ℝ'])?.trim_start().strip_prefix(['\\', '-', '∖'])?.trim();
    let inside = removed.get(1..removed.len().checked_sub(1)?)?;
    if removed.starts_with('{') {
        return Some(
            inside
                .split(',')
                .map(|point| format!("{var} != {point}"))
                .collect::<Vec<_>>()
                .join(" and "),
        );
    }
    let (low, high) = inside.split_once(',')?;
    let [close, open] = [
        if removed.starts_with('[') { ')' } else { ']' },
        if removed.ends_with(']') { '(' } else { '[' },
    ];
    Some(format!("(-inf, {low}{close} U {open}{high}, inf)"))
}

/// The parts of a text between the commas that are outside brackets.
fn clauses(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |letter| {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        letter == ',' && depth == 0
    })
}

/// The answer with its habits of typing undone, if it has any. `letters` are the problem's own.
pub fn respelled(answer: &str, letters: &[String]) -> Option<String> {
    let has_capitals = letters.iter().any(|letter| letter.contains(char::is_uppercase));
    let mut text = if has_capitals { answer.to_owned() } else { answer.to_lowercase() };
    for (close, open) in [(')', '('), (')', '['), (']', '('), (']', '[')] {
        for union in ["u", "U", " u "] {
            text = text.replace(&format!("{close}{union}{open}"), &format!("{close} U {open}"));
        }
    }
    let text = letters.first().and_then(|var| as_complement(&text, var)).unwrap_or(text);
    let text = text.replace(" when ", " at ").replace("infinity", "inf");
    let each = clauses(&text).map(|clause| {
        with_label_first(without_unit(without_aside(without_unit(clause.trim(), letters)), letters))
    });
    let text = each.collect::<Vec<_>>().join(", ");
    (text.replace(' ', "") != answer.replace(' ', "") || text.contains(" U ")).then_some(text)
}

/// The answer with `e^(6x)` for `e^6x`, if it has such a power.
pub fn with_whole_exponents(answer: &str) -> Option<String> {
    let mut pieces = answer.split("e^");
    let first = pieces.next()?.to_owned();
    let text = pieces.fold(first, |text, piece| {
        let number = piece.trim_start_matches('-').trim_start_matches(|c: char| c.is_ascii_digit());
        match number
            .chars()
            .next()
            .filter(|next| next.is_alphabetic() && number.len() < piece.len())
        {
            Some(letter) => {
                let (exponent, rest) =
                    piece.split_at(piece.len() - number.len() + letter.len_utf8());
                format!("{text}e^({exponent}){rest}")
            }
            None => format!("{text}e^{piece}"),
        }
    });
    (text != answer).then_some(text)
}

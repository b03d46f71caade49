//! The characters that word processors and web pages put in place of ASCII.

const SUPERSCRIPTS: (&str, &str) =
    ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ", "0123456789+-()/abcdefghijklmnoprstuvwxyz");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ", "0123456789aehijklmnoprstx");

fn look_up((fancy, ascii): (&str, &str), c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    fancy.chars().zip(ascii.chars()).find(|&(listed, _)| listed == c).map(|(_, plain)| plain)
}

pub fn superscript(c: char) -> Option<char> {
    look_up(SUPERSCRIPTS, c)
}

pub fn subscript(c: char) -> Option<char> {
    look_up(SUBSCRIPTS, c)
}

/// The numerator and denominator of a character such as `½`.
pub fn vulgar_fraction(c: char) -> Option<(i64, i64)> {
    Some(match c {
        '½' => (1, 2),
        '⅓' => (1, 3),
        '⅔' => (2, 3),
        '¼' => (1, 4),
        '¾' => (3, 4),
        '⅕' => (1, 5),
        '⅙' => (1, 6),
        '⅛' => (1, 8),
        _ => return None,
    })
}

/// White space, and the invisible marks that equation editors leave between symbols.
#[inline]
pub fn is_space(c: char) -> bool {
    if c.is_ascii() {
        return matches!(c, ' ' | '\t');
    }
    let is_invisible = matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2062}' | '\u{feff}');
    (c.is_whitespace() && !c.is_control()) || is_invisible
}

/// The everyday character that this one is a variant of.
pub fn everyday(c: char) -> char {
    let shifted = |from: char, to: char, modulus: u32| {
        char::from_u32(u32::from(to) + (u32::from(c) - u32::from(from)) % modulus).unwrap_or(c)
    };
    match c {
        '\0'..='\u{7f}' => c,
        '−' | '‐'..='―' | '﹣' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' | '•' | '✕' | '⨯' => '*',
        '÷' | '∕' | '⁄' => '/',
        '′' | '’' => '\'',
        '∣' | '│' => '|',
        'ˆ' => '^',
        'ℎ' => 'h',
        'ℯ' | 'ⅇ' => 'e',
        'ⅆ' => 'd',
        'µ' => 'μ',
        '！'..='～' => shifted('！', '!', 94),
        // Alphabets of bold, italic and other mathematical letters, capitals first.
        '\u{1d400}'..='\u{1d6a3}' => match shifted('\u{1d400}', 'A', 52) {
            capital @ 'A'..='Z' => capital,
            beyond => (beyond as u8 + 6).into(),
        },
        '\u{1d6fc}'..='\u{1d714}' => shifted('\u{1d6fc}', 'α', 25),
        '\u{1d7ce}'..='\u{1d7ff}' => shifted('\u{1d7ce}', '0', 10),
        _ => c,
    }
}

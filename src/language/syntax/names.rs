//! What a name may be made of, and how it is spelled.

use nom::bytes::complete::take_while;
use nom::character::complete::satisfy;
use nom::combinator::recognize;
use nom::{IResult, Parser};

use super::unicode::{everyday, subscript, superscript};

#[inline]
pub fn is_letter(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphabetic();
    }
    let plain = everyday(c);
    plain.is_alphabetic() && plain != 'π' && superscript(c).is_none() && subscript(c).is_none()
}

#[inline]
pub fn is_name_part(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        is_letter(c) || subscript(c).is_some()
    }
}

pub fn word(input: &str) -> IResult<&str, &str, ()> {
    recognize((satisfy(is_letter), take_while(is_name_part))).parse(input)
}

pub fn is_name(text: &str) -> bool {
    matches!(word(text), Ok(("", _)))
}

/// A name with styled letters made plain and `x₁` made `x_1`.
pub fn spelling(typed: &str) -> String {
    let mut name = String::new();
    let mut lowered = false;
    for c in typed.chars() {
        if subscript(c).is_some() && !std::mem::replace(&mut lowered, true) {
            name.push('_');
        }
        name.push(subscript(c).unwrap_or(everyday(c)));
    }
    name
}

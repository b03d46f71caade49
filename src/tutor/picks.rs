//! `pick`, which draws a number for a problem, and the wording that shows what was drawn.

use pulldown_cmark::{Event, Options, Parser};

use super::problems::Dice;
use crate::kernel::expr::Func;
use crate::language::notation::GREEK;
use crate::language::syntax::{LineKind, Piece, excerpt, split_line};

/// A name, and its value as it would be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drawn {
    pub name: String,
    pub value: String,
    /// In LaTeX.
    pub typeset: String,
}

/// One `pick(...)`, by where it stands in its line.
struct Pick {
    span: std::ops::Range<usize>,
    choices: Vec<String>,
}

/// A problem's line, with the places in it that are drawn.
pub struct Template<'a> {
    line: &'a str,
    picks: Vec<Pick>,
    /// The names without parameters that are defined before the problem, from the first that is drawn.
    pub names: Vec<String>,
}

fn choices_of(list: Piece) -> Result<Vec<String>, String> {
    const MOST_IN_RANGE: i64 = 10_000;
    let mut choices = Vec::new();
    for piece in list.arguments() {
        match piece
            .split_once("..")
            .map(|(from, to)| [from, to].map(|end| end.text.parse::<i32>().map(i64::from)))
        {
            None if piece.text.is_empty() => return Err("a value is missing in `pick`".to_owned()),
            None => choices.push(piece.text.to_owned()),
            Some([Ok(from), Ok(to)]) if (0..MOST_IN_RANGE).contains(&(to - from)) => {
                choices.extend((from..=to).map(|value| value.to_string()))
            }
            Some(_) => {
                return Err(format!(
                    "`{}` is no range for `pick`: it runs up through at most 10,000 whole numbers, as `2..9` does",
                    excerpt(piece.text)
                ));
            }
        }
    }
    Ok(choices)
}

/// Each `pick` in the body of a definition. With one value and no range, `pick(x)` is a product.
fn picks_in(body: Piece) -> Result<Vec<Pick>, String> {
    let mut picks: Vec<Pick> = Vec::new();
    for (place, _) in body.text.match_indices("pick") {
        let is_whole_word = !body.text[..place].ends_with(|c: char| c.is_alphabetic() || c == '_');
        let Some(rest) =
            body.text[place + 4..].trim_start().strip_prefix('(').filter(|_| is_whole_word)
        else {
            continue;
        };
        let mut depth = 1;
        let closes = |letter: char| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            depth == 0
        };
        let Some(end) = rest.find(closes) else { continue };
        let (choices, start) = (choices_of(body.part(&rest[..end]))?, body.span().start + place);
        let span = start..body.span().start + body.text.len() - rest.len() + end + 1;
        if picks.last().is_some_and(|outer| outer.span.contains(&start)) {
            return Err("a `pick` cannot hold another; give that one a name of its own".to_owned());
        } else if choices.len() > 1
            || rest[..end].contains("..")
            || rest[..end].trim().parse::<f64>().is_ok()
        {
            picks.push(Pick { span, choices });
        }
    }
    Ok(picks)
}

impl<'a> Template<'a> {
    pub fn read(line: &'a str) -> Result<Template<'a>, String> {
        let (mut template, mut rest) = (
            Template { line, picks: Vec::new(), names: Vec::new() },
            Piece::whole(line).without_comment(),
        );
        while let Some((first, others)) = rest.split_once(";") {
            if let LineKind::Definition { name, parameters, body } = split_line(first) {
                template.picks.extend(picks_in(body)?);
                template
                    .names
                    .extend(name.name().filter(|_| parameters.is_empty() && template.is_drawn()));
            }
            rest = others;
        }
        match picks_in(rest)?.is_empty() {
            true => Ok(template),
            false => Err(
                "`pick` goes in a definition before the problem, as in `k = pick(2..9); sin(k*x)`"
                    .to_owned(),
            ),
        }
    }

    pub fn is_drawn(&self) -> bool {
        !self.picks.is_empty()
    }

    /// The line with a value for each `pick`, again and again.
    pub fn draws(&self, seed: u64) -> impl Iterator<Item = String> {
        let mut dice = Dice(seed);
        std::iter::repeat_with(move || {
            let (mut text, mut done) = (String::new(), 0);
            for Pick { span, choices } in &self.picks {
                let choice = &choices[dice.below(choices.len())];
                let stands_alone = self.line[..span.start].trim_end().ends_with('=')
                    && self.line[span.end..].trim_start().starts_with(';');
                text += &self.line[done..span.start];
                text += &if stands_alone { choice.clone() } else { format!("({choice})") };
                done = span.end;
            }
            text + &self.line[done..]
        })
    }
}

/// Adds a value to a formula, with the brackets that it needs before `after` and without a needless 1 or `+ -`.
fn put_value(text: &mut String, drawn: &Drawn, after: &str, is_latex: bool) {
    let mut value = if is_latex { drawn.typeset.as_str() } else { &drawn.value };
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let (before, next) = (text.trim_end(), after.trim_start());
    let is_in_command = before
        .rsplit(|c: char| !c.is_alphabetic() && c != '\\')
        .next()
        .is_some_and(|word| word.starts_with('\\'));
    let follows_factor =
        before.ends_with(|c: char| c.is_alphanumeric() || ")}".contains(c)) && !is_in_command;
    let precedes_number = next.starts_with(|c: char| c.is_ascii_digit())
        || next.starts_with("\\frac")
        || next.starts_with("\\dfrac");
    let mut is_first = before.is_empty() || before.ends_with(['=', '(', '[', '{', ',', '<', '>']);
    if let Some(size) = value
        .strip_prefix('-')
        .filter(|size| is_number(size) && !next.starts_with('^') && !follows_factor)
    {
        let sign = match before.chars().next_back() {
            Some('+') => Some("-"),
            Some('-') => Some("+"),
            _ => None,
        };
        if sign.is_some() || is_first {
            *text = format!(
                "{}{}",
                &before[..before.len() - usize::from(sign.is_some())],
                sign.unwrap_or("-")
            );
            (value, is_first) = (size, true);
        }
    }
    let is_coefficient =
        next.starts_with(|c: char| c.is_alphabetic() || c == '(') && !text.ends_with(['^', '/']);
    let stands_alone = is_first && !next.starts_with('^') && !drawn.value[1..].contains(['+', '-']);
    let is_bare = !follows_factor && !precedes_number && (is_number(value) || stands_alone);
    *text += &match (is_latex, is_bare) {
        _ if value == "1" && is_coefficient && !is_in_command => String::new(),
        (true, true) => format!("{{{value}}}"),
        (true, false) => format!("{{({value})}}"),
        (false, true) => value.to_owned(),
        (false, false) => format!("({value})"),
    };
}

/// A formula with values for its names. In LaTeX, and in a run such as `kx`, each letter is a name.
fn with_values(formula: &str, values: &[Drawn], is_latex: bool, used: &mut Vec<String>) -> String {
    let (mut text, mut rest) = (String::new(), formula);
    while let Some(first) = rest.chars().next() {
        let tail = &rest[first.len_utf8()..];
        let word = tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()) + first.len_utf8();
        let is_text = ["\\text{", "\\mathrm{", "\\begin{", "\\end{"]
            .iter()
            .any(|start| rest.starts_with(start));
        let is_named = |name: &str| {
            rest.strip_prefix(name)
                .is_some_and(|after| !after.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
        };
        let is_kept = |word: &str| {
            !is_latex
                && (Func::named(word).is_some()
                    || word.len() > 3
                    || word == "pi"
                    || GREEK.iter().any(|own| own.0 == word))
        };
        let length = match values
            .iter()
            .find(|own| is_named(&own.name) || is_named(&format!("\\{}", own.name)))
        {
            Some(own) => own.name.len() + usize::from(first == '\\'),
            None if is_text => rest.find('}').unwrap_or(word),
            None if first == '\\' || (first.is_alphabetic() && is_kept(&rest[..word])) => word,
            None => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        match values.iter().find(|own| {
            own.name == token.trim_start_matches('\\')
                && !after.starts_with('_')
                && !text.ends_with('_')
        }) {
            Some(own)
                if !(own.name == "d"
                    && after.starts_with(|c: char| c.is_alphabetic() || "/}^".contains(c))
                    && formula.contains(['/', '\\'])) =>
            {
                put_value(&mut text, own, after, is_latex);
                used.push(own.name.clone());
            }
            _ => text += token,
        }
        rest = after;
    }
    text
}

/// A wording with what was drawn in its code and its mathematics, and whether it has shown all that.
pub fn worded(wording: &str, values: &[Drawn]) -> (String, bool) {
    let (mut text, mut done, mut used) = (String::new(), 0, Vec::new());
    for (event, span) in Parser::new_ext(wording, Options::ENABLE_MATH).into_offset_iter() {
        let (formula, is_latex, fence) = match &event {
            Event::Code(code) => (code, false, "`"),
            Event::InlineMath(maths) => (maths, true, "$"),
            Event::DisplayMath(maths) => (maths, true, "$$"),
            _ => continue,
        };
        // In `L = 40`, or in `k = k`, the name on the left is what is being spoken of.
        let named = formula
            .split_once('=')
            .filter(|(left, _)| values.iter().any(|own| own.name == left.trim()));
        let kept = named.map_or(0, |(left, _)| left.len() + 1);
        let filled = format!(
            "{}{}",
            &formula[..kept],
            with_values(&formula[kept..], values, is_latex, &mut used)
        );
        if filled != **formula {
            let is_number =
                !is_latex && filled.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
            let fence = if is_number { "" } else { fence };
            text += &format!("{}{fence}{filled}{fence}", &wording[done..span.start]);
            done = span.end;
        }
    }
    (text + &wording[done..], values.iter().all(|own| used.contains(&own.name)))
}

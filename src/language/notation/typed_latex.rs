//! Mathematics that a user wrote in LaTeX. Only commands that set a symbol or a shape are let
//! through, so it can neither leave mathematics nor touch a file.

use super::GREEK;
use super::latex_prose::latex_symbol;

/// Commands that are one sign, with that sign.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("cdot", "·"), ("times", "×"), ("div", "/"), ("pm", "±"), ("mp", "∓"), ("ast", "*"), ("circ", "°"),
    ("le", "≤"), ("leq", "≤"), ("ge", "≥"), ("geq", "≥"), ("ne", "≠"), ("neq", "≠"), ("lt", "<"), ("gt", ">"),
    ("approx", "≈"), ("equiv", "≡"), ("sim", "~"), ("propto", "∝"), ("to", "→"), ("rightarrow", "→"),
    ("mapsto", "→"), ("Rightarrow", "=>"), ("implies", "=>"), ("iff", "<=>"), ("Leftrightarrow", "<=>"),
    ("infty", "∞"), ("partial", "∂"), ("nabla", "∇"), ("prime", "'"), ("in", " in "), ("notin", " not in "),
    ("cup", "∪"), ("cap", "∩"), ("subset", "⊂"), ("subseteq", "⊆"), ("setminus", "\\"), ("emptyset", "∅"),
    ("forall", "∀"), ("exists", "∃"), ("sum", "Σ"), ("prod", "Π"), ("int", "∫"), ("ldots", "..."),
    ("cdots", "..."), ("dots", "..."), ("mid", "|"), ("vert", "|"), ("lvert", "|"), ("rvert", "|"),
    ("Vert", "‖"), ("|", "‖"), ("langle", "<"), ("rangle", ">"), ("lfloor", "⌊"), ("rfloor", "⌋"),
    ("lceil", "⌈"), ("rceil", "⌉"), ("lbrace", "{"), ("rbrace", "}"), ("{", "{"), ("}", "}"), ("%", "%"),
    ("$", "$"), ("colon", ":"), ("angle", "∠"), ("perp", "⊥"), ("parallel", "∥"), ("ell", "l"), ("pi", "π"),
    ("varepsilon", "ε"), ("varphi", "φ"), ("vartheta", "θ"), (",", " "), (";", " "), (":", " "), (" ", " "),
    ("!", ""), ("quad", " "), ("qquad", " "), ("\\", "; "),
];

/// Commands that are a word.
const WORDS: &str = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp ln log lim \
    max min sup inf det deg sqrt";

/// Commands that only shape what follows them.
const SHAPES: &str = "frac dfrac tfrac binom left right big Big bigl bigr Bigl Bigr displaystyle limits \
    text textbf mathrm mathbf mathit mathbb mathcal boldsymbol operatorname vec hat bar dot ddot tilde \
    overline underline boxed begin end";

const ENVIRONMENTS: [&str; 5] = ["{cases}", "{pmatrix}", "{bmatrix}", "{vmatrix}", "{aligned}"];

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// Without its backslash.
    Command(&'a str),
    Letter(char),
}

fn next_token(text: &str) -> Option<(Token<'_>, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    if first != '\\' {
        return Some((Token::Letter(first), rest));
    }
    let word = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (name, rest) = rest.split_at(word.max(rest.chars().next().map_or(0, char::len_utf8)));
    Some((Token::Command(name), rest))
}

/// What a command that may be used is in plain text.
fn plain_command(name: &str) -> Option<String> {
    let is_in = |list: &str| list.split_whitespace().any(|own| own == name);
    let sign = SIGNS.iter().find(|own| own.0 == name).map(|own| own.1.to_owned());
    let greek = || GREEK.iter().find(|own| own.0 == name).map(|own| own.1.to_string());
    sign.or_else(greek)
        .or(is_in(WORDS).then(|| name.to_owned()))
        .or(is_in(SHAPES).then(String::new))
}

/// The mathematics in ASCII, or else the part of it that is not allowed.
pub fn checked_maths(typed: &str) -> Result<String, String> {
    let (mut text, mut rest, mut closers) = (String::new(), typed, Vec::new());
    // TeX reads `^^5c` as a backslash.
    if typed.contains("^^") {
        return Err("^^".to_owned());
    }
    while let Some((token, after)) = next_token(rest) {
        let own = &rest[..rest.len() - after.len()];
        let environment = ENVIRONMENTS.into_iter().find(|name| after.starts_with(name));
        let is_in_rows = closers.last().is_some_and(|closer| ENVIRONMENTS.contains(closer));
        let is_allowed = match token {
            Token::Command("begin") => environment.inspect(|name| closers.push(*name)).is_some(),
            Token::Command("end") => environment.is_some() && closers.pop() == environment,
            Token::Command("left") | Token::Letter('{') => {
                closers.push(if own == "{" { "}" } else { "\\right" });
                true
            }
            Token::Command("right") | Token::Letter('}') => closers.pop() == Some(own),
            Token::Command("\\") | Token::Letter('&') => is_in_rows,
            Token::Command(name) => plain_command(name).is_some(),
            Token::Letter(letter) => !"#$".contains(letter),
        };
        match token {
            _ if !is_allowed => return Err(own.to_owned()),
            Token::Letter('%') => text += "\\%",
            Token::Letter(letter) if letter.is_whitespace() => text.push(' '),
            Token::Letter(letter) if !letter.is_ascii_graphic() => {
                text += &format!("{{{}}}", latex_symbol(letter).unwrap_or_default())
            }
            _ => text += own,
        }
        rest = after;
    }
    closers.pop().map_or(Ok(text), |closer| Err(format!("a missing {closer}")))
}

/// The next group or token, as plain text that is in brackets unless it is one number or name.
fn plain_argument(rest: &mut &str, depth: usize) -> String {
    *rest = rest.trim_start();
    let text = plain_token(rest, depth + 1).unwrap_or_default();
    let is_single = text.chars().all(|letter| letter.is_ascii_digit() || letter == '.')
        || text.chars().all(char::is_alphabetic);
    if is_single { text } else { format!("({text})") }
}

/// Nothing at the end of the text or of a group.
fn plain_token(rest: &mut &str, depth: usize) -> Option<String> {
    const DEEPEST: usize = 40;
    let (token, after) = next_token(rest)?;
    *rest = after;
    Some(match token {
        Token::Letter('}') if depth > 0 => return None,
        Token::Letter(letter) if depth > DEEPEST => letter.to_string(),
        Token::Letter('{') => std::iter::from_fn(|| plain_token(rest, depth + 1)).collect(),
        Token::Letter(sign @ ('^' | '_')) => {
            format!("{sign}{}", plain_argument(rest, depth)).replace("^°", "°")
        }
        Token::Letter('&') => " ".to_owned(),
        Token::Letter(letter) => letter.to_string(),
        Token::Command(name) if depth > DEEPEST => name.to_owned(),
        Token::Command("frac" | "dfrac" | "tfrac") => {
            let quotient =
                format!("{}/{}", plain_argument(rest, depth), plain_argument(rest, depth));
            let is_followed =
                rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(^".contains(c));
            if is_followed { format!("({quotient})") } else { quotient }
        }
        Token::Command("sqrt") if !rest.starts_with('[') => {
            format!("sqrt({})", plain_token(rest, depth + 1).unwrap_or_default())
        }
        Token::Command("begin" | "end") => plain_token(rest, depth + 1).map(|_| String::new())?,
        Token::Command(name) => plain_command(name).unwrap_or_else(|| format!("\\{name}")),
    })
}

/// The mathematics as it can be read on a terminal.
pub fn plain_maths(mut typed: &str) -> String {
    std::iter::from_fn(|| plain_token(&mut typed, 0)).collect()
}

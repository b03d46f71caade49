//! An answer as people write it, cut into phrases: the words and marks around its formulas.

use super::Piece;
use super::words::{callee, is_greek};

/// What comes between a phrase and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Or,
    And,
    Comma,
    Except,
}

/// What a phrase says that its points or stretches are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Max,
    Min,
    Saddle,
    Neither,
    Inflection,
    Increasing,
    Decreasing,
    ConcaveUp,
    ConcaveDown,
    Domain,
    Zeros,
    Asymptote,
    Horizontal,
    Vertical,
    Continuous,
    Differentiable,
    Broken,
    Kinked,
    Removable,
    Jump,
    Infinite,
    Oscillating,
    Corner,
    Cusp,
    Velocity,
    Acceleration,
    Distance,
    Displacement,
    Rest,
    Forwards,
    Backwards,
    SpeedingUp,
    SlowingDown,
    Error,
    Bound,
    Relative,
    Direction,
}

#[derive(Clone, Debug)]
pub enum Said<'a> {
    Nothing,
    Everything,
    /// Yes or no.
    Verdict(bool),
    /// Sides with `=` between them.
    Sides(Vec<Piece<'a>>),
    /// It has some other comparison in it.
    Statement(Piece<'a>),
    /// A point or an interval, and whether each end has a square bracket.
    Row(Vec<Said<'a>>, [bool; 2]),
}

#[derive(Clone, Debug)]
pub struct Phrase<'a> {
    pub joint: Joint,
    pub label: Option<Label>,
    pub said: Said<'a>,
    /// What follows `at`, after a value.
    pub place: Option<Said<'a>>,
    /// It starts with `at`, after its label.
    pub is_place: bool,
    /// What follows `if`.
    pub condition: Option<Piece<'a>>,
}

/// The longer spellings of each come first. The first of all is the label's name.
#[rustfmt::skip]
const LABELS: &[(Label, &[&str])] = &[
    (Label::Max, &["max", "abs max", "maximum", "maxima", "greatest", "largest"]),
    (Label::Min, &["min", "abs min", "minimum", "minima", "least", "smallest"]),
    (Label::Saddle, &["saddle"]),
    (Label::Neither, &["neither", "no extremum", "not an extremum"]),
    (Label::Inflection, &["inflection", "inflections", "inflexion"]),
    (Label::Increasing, &["increasing", "increases"]),
    (Label::Decreasing, &["decreasing", "decreases"]),
    (Label::ConcaveUp, &["concave up", "convex"]),
    (Label::ConcaveDown, &["concave down"]),
    (Label::Domain, &["domain"]),
    (Label::Zeros, &["zeros", "zeroes", "roots"]),
    (Label::Asymptote, &["asymptotes", "asymptote", "vertical asymptotes", "vertical asymptote", "horizontal asymptotes", "horizontal asymptote"]),
    (Label::Horizontal, &["horizontal"]),
    (Label::Vertical, &["vertical"]),
    (Label::Continuous, &["continuous"]),
    (Label::Differentiable, &["differentiable"]),
    (Label::Kinked, &["not differentiable"]),
    (Label::Broken, &["not continuous", "discontinuous", "discontinuities", "discontinuity"]),
    (Label::Removable, &["removable", "holes", "hole"]),
    (Label::Jump, &["jump", "jumps"]),
    (Label::Infinite, &["infinite", "pole"]),
    (Label::Oscillating, &["oscillating", "oscillates", "essential"]),
    (Label::Corner, &["corner", "corners"]),
    (Label::Cusp, &["cusp", "cusps"]),
    (Label::Velocity, &["velocity"]),
    (Label::Acceleration, &["acceleration"]),
    (Label::Distance, &["distance", "total distance"]),
    (Label::Displacement, &["displacement"]),
    (Label::Rest, &["rest", "stops", "stopped"]),
    (Label::Forwards, &["forwards", "forward", "moving forwards", "moving forward", "moving right"]),
    (Label::Backwards, &["backwards", "backward", "moving backwards", "moving backward", "moving left"]),
    (Label::SpeedingUp, &["speeding up", "speeds up"]),
    (Label::SlowingDown, &["slowing down", "slows down"]),
    (Label::Error, &["error", "off by", "uncertainty"]),
    (Label::Bound, &["bound"]),
    (Label::Relative, &["relative change", "relative error"]),
    (Label::Direction, &["direction", "in the direction"]),
];

/// Words that add nothing before a formula.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "so", "then", "therefore", "hence", "thus", "let", "set", "we get", "we have", "the", "it is",
    "there is", "there are", "is", "are", "limit is", "answer is", "derivative is", "slope is",
    "tangent line", "tangent", "solutions", "solution", "critical", "stationary", "points", "point",
    "numbers", "values", "value", "local", "global", "absolute", "relative", "tangents", "normal line", "normal", "secant line", "secant", "estimate", "travelled", "traveled", "oblique", "slant", "only", "about", "approximately", "of", "on", "at", "when",
    "for", "rel.", "rel", "loc", "breaks", "break", "answer:", "ans:", ":", "∴",
];

#[rustfmt::skip]
const NOTHING: &[&str] = &[
    "none", "d.n.e", "dne", "does not exist", "doesn't exist", "doesn’t exist", "limit does not exist",
    "limit doesn't exist", "it does not exist", "undefined", "no limit", "no solution",
    "no solutions", "no real solution", "no real solutions", "no real roots", "no roots",
    "no critical points", "nowhere", "empty set", "empty", "∅", "{}", "\\emptyset",
];

#[rustfmt::skip]
const EVERYTHING: &[&str] = &[
    "all real numbers", "all reals", "all real x", "every real x", "every real number",
    "any real number", "all x", "everywhere", "ℝ", "R", "\\mathbb{R}", "x ∈ ℝ", "x ∈ R", "x in R",
];

const YES: &[&str] = &["yes", "true", "applies", "it applies", "continuous", "differentiable"];

#[rustfmt::skip]
const NO: &[&str] = &[
    "no", "false", "does not apply", "it does not apply", "doesn't apply", "not applicable",
    "not continuous", "discontinuous", "not differentiable",
];

/// Words that add nothing after a label.
const KINDS: &[&str] = &["discontinuities", "discontinuity", "breaks", "break"];

/// What is said after a value that is no solution.
#[rustfmt::skip]
const REJECTED: &[&str] = &[
    "is extraneous", "extraneous", "is rejected", "rejected", "reject", "is not a solution",
    "not a solution", "is not valid", "not valid", "invalid", "does not work", "doesn't work",
    "impossible", "not possible", "not in the domain", "is not in the domain", "not in domain",
];

/// How a remark ends which says that a letter counts turns.
const WHOLE: &[&str] = &["integer", "∈ Z", "∈Z", "∈ ℤ", "∈ℤ", "in Z", "\\mathbb{Z}"];

#[rustfmt::skip]
const JOINTS: &[(&str, Joint)] = &[
    (", or ", Joint::Or), (", and ", Joint::And), (" or ", Joint::Or), (" U ", Joint::Or),
    ("∪", Joint::Or), ("\\cup", Joint::Or), (" and ", Joint::And), (" & ", Joint::And),
    (" then ", Joint::And), (", but ", Joint::And), (" but ", Joint::And),
    (",", Joint::Comma), (";", Joint::Comma), (" except ", Joint::Except), ("R\\", Joint::Except),
    ("ℝ\\", Joint::Except), (" \\ ", Joint::Except), ("∖", Joint::Except),
    ("\\setminus", Joint::Except),
];

#[rustfmt::skip]
const UNITS: &[&str] = &[
    "mm", "cm", "m", "km", "in", "ft", "mi", "s", "sec", "min", "h", "hr", "g", "kg", "L", "ml", "N",
    "J", "W", "rad", "mph", "unit", "units", "meters", "metres", "feet", "inches", "miles",
    "second", "seconds", "minute", "minutes", "hour", "hours", "day", "days", "year", "years",
    "dollars", "radians", "per", "square", "cubic",
];

impl Label {
    pub fn name(self) -> &'static str {
        LABELS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1[0])
    }
}

/// What follows the first of some words that starts a piece, in any letter case.
pub fn after_word<'a>(piece: Piece<'a>, words: &[&str]) -> Option<Piece<'a>> {
    words.iter().find_map(|word| {
        let (head, rest) = piece.text.split_at_checked(word.len())?;
        let is_whole = !word.ends_with(char::is_alphabetic)
            || rest.is_empty()
            || rest.starts_with([' ', ':', '=']);
        (head.eq_ignore_ascii_case(word) && is_whole).then(|| piece.part(rest))
    })
}

fn without_fillers(mut piece: Piece) -> Piece {
    // In `value = 3` the word is a name.
    let is_label = |piece| after_word(piece, &["relative change", "relative error"]).is_some();
    while let Some(rest) =
        after_word(piece, FILLERS).filter(|rest| !rest.text.starts_with('=') && !is_label(piece))
    {
        piece = rest;
    }
    piece
}

fn is_among(piece: Piece, all: &[&str]) -> bool {
    all.iter().any(|words| {
        piece.text == *words || (words.len() > 1 && piece.text.eq_ignore_ascii_case(words))
    })
}

/// A line without a reason after it, such as `since x > 4` or `by the squeeze theorem`.
fn without_reason(line: Piece) -> Piece {
    const OPENINGS: [&str; 7] =
        [" since ", " (since ", " because ", " (because ", " by the ", " so use ", " so apply "];
    let place = OPENINGS.iter().filter_map(|words| line.text.find(words)).min();
    place.map_or(line, |place| line.part(line.text[..place].trim_end_matches([',', ' '])))
}

/// A line without a reason or words in brackets after it, such as `(chain rule)`.
pub fn without_remark(line: Piece) -> Piece {
    const SHORT: [&str; 7] = ["by", "as", "for", "use", "sum", "add", "let"];
    let line = without_reason(line.part(line.text.trim_end_matches(['✓', ' '])));
    let mut depth = 0;
    let opening = line.text.char_indices().rev().find(|&(_, next)| {
        depth += i32::from(")]".contains(next)) - i32::from("([".contains(next));
        depth <= 0
    });
    let Some((place, '(' | '[')) = opening.filter(|&(place, _)| line.text[..place].ends_with(' '))
    else {
        return line;
    };
    let word = line.text[place + 1..].split([' ', ')', ']', ',', ':']).next().unwrap_or_default();
    let lower = word.to_lowercase();
    let next = line.text[place + 1 + word.len()..].strip_prefix(' ');
    let opens_words = SHORT.contains(&lower.as_str())
        && next.is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_lhopital = ["l'h", "l’h"].iter().any(|start| lower.starts_with(start));
    let is_word = word.chars().all(|next| next.is_alphabetic() || "'’-".contains(next))
        && !word.ends_with('\'')
        && (word.chars().count() > 3 || SHORT.contains(&lower.as_str()))
        && !lower.split('-').any(|part| is_greek(part) || callee(part).is_some() || part.len() < 2)
        && !super::runs::is_run(word);
    if is_word || opens_words || is_lhopital { line.part(&line.text[..place]) } else { line }
}

/// The indeterminate form that a line ends in, as gradus writes it but with no spaces.
pub fn named_form(line: Piece) -> Option<&'static str> {
    const FORMS: [&str; 7] = ["0/0", "∞/∞", "0·∞", "∞-∞", "1^∞", "0^0", "∞^0"];
    let last = without_remark(line).text.rsplit('=').next()?.to_lowercase();
    let spellings = [
        ("infinity", "∞"),
        ("inf", "∞"),
        ("oo", "∞"),
        ("*", "·"),
        ("∞·0", "0·∞"),
        ("-∞/", "∞/"),
        ("·-∞", "·∞"),
        ("·(-∞)", "·∞"),
    ];
    let words = last
        .split([' ', '"', '[', ']'])
        .filter(|word| !["the", "form", "is", "type", "indeterminate"].contains(word));
    let plain =
        spellings.iter().fold(words.collect::<String>(), |text, (from, to)| text.replace(from, to));
    FORMS.into_iter().find(|form| *form == plain)
}

/// A number without the unit after it. A letter of the problem's is no unit.
pub fn without_unit<'a>(piece: Piece<'a>, letters: &[String]) -> Piece<'a> {
    let is_unit = |chunk: &str| {
        let mut names = chunk
            .split(['/', '*', '·'])
            .map(|name| name.trim_end_matches(['^', '2', '3', '²', '³', '-', '1']));
        names.all(|name| UNITS.contains(&name) && !letters.iter().any(|letter| letter == name))
    };
    let mut text = piece.text;
    while let Some((rest, _)) = text.rsplit_once(' ').filter(|(rest, last)| {
        is_unit(last)
            && rest.trim_end().ends_with(|end: char| end.is_alphanumeric() || ")²³".contains(end))
    }) {
        text = rest.trim_end();
    }
    piece.part(text)
}

/// The inside of the brackets that are around a whole piece, and the brackets.
fn enclosed<'a>(piece: Piece<'a>) -> Option<(Piece<'a>, [char; 2])> {
    let text = piece.text.trim_start_matches("\\left").trim_start_matches('\\');
    let ends = [text.chars().next()?, text.chars().next_back()?];
    if !"([{".contains(ends[0]) || !")]}".contains(ends[1]) || text.len() < 2 {
        return None;
    }
    let (inside, mut depth) = (&text[1..text.len() - 1], 0);
    let is_balanced = inside.chars().all(|next| {
        depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
        depth >= 0
    });
    let inside = inside.trim_end_matches('\\').trim_end_matches("\\right");
    is_balanced.then(|| (piece.part(inside), ends))
}

/// The brackets after a name for them, as in `x ∈ (0, 1)` or `(x, y) = (1, 2)`.
fn unnamed(piece: Piece) -> Piece {
    match piece.split_on(&["∈", " in ", "\\in ", "="])[..] {
        [(_, name), (_, rest)]
            if !name.text.ends_with(['<', '>', '!'])
                && enclosed(rest).is_some_and(|(inside, ends)| {
                    ends[0] == '{' || inside.arguments().len() > 1
                }) =>
        {
            rest
        }
        _ => piece,
    }
}

fn said(piece: Piece, depth: usize) -> Said {
    const RELATIONS: &[&str] =
        &["->", "<", ">", "!=", "≤", "≥", "≠", "⩽", "⩾", "\\le", "\\ge", "\\ne", "\\lt", "\\gt"];
    if is_among(piece, NOTHING) {
        return Said::Nothing;
    } else if is_among(piece, EVERYTHING) {
        return Said::Everything;
    }
    if let Some((inside, ends)) = enclosed(unnamed(piece)).filter(|_| depth < 3)
        && let parts @ [_, _, ..] = &inside.arguments()[..]
    {
        let parts = parts.iter().map(|&part| said(part, depth + 1));
        return Said::Row(parts.collect(), [ends[0] == '[', ends[1] == ']']);
    }
    let compares = |&(sign, rest): &(&str, Piece)| {
        !["", "->"].contains(&sign) && (sign != "\\le" || !rest.text.starts_with("ft"))
    };
    match piece.split_on(RELATIONS).iter().any(compares) {
        true => Said::Statement(piece),
        false => Said::Sides(
            piece.split_on(&["==", "=", "≈", "\\approx"]).into_iter().map(|side| side.1).collect(),
        ),
    }
}

/// The label that starts or ends a piece, and the rest.
fn labelled(piece: Piece) -> (Option<Label>, Piece) {
    if after_word(piece, &["neither"]).is_some_and(|rest| rest.text.contains(" nor ")) {
        let place =
            piece.split_on(&[" at "]).get(1).map_or(piece.part(&piece.text[..0]), |own| own.1);
        return (Some(Label::Neither), place);
    }
    for &(label, spellings) in LABELS {
        if let Some(rest) = after_word(piece, spellings) {
            // `max (a, b)` is a point, since the function takes its bracket at once.
            let rest = without_fillers(after_word(rest, KINDS).unwrap_or(rest));
            return (Some(label), rest.strip_prefix("=").unwrap_or(rest));
        }
        if let [(_, first), (_, rest)] = piece.split_on(&[" is a ", " is the ", " is ", ": "])[..]
            && after_word(without_fillers(rest), spellings).is_some_and(|end| {
                without_fillers(after_word(end, KINDS).unwrap_or(end)).text.is_empty()
            })
        {
            return (Some(label), first);
        }
    }
    (None, piece)
}

/// The yes or the no that a piece is, with a reason after it or not. The name of a break is a no.
fn verdict(piece: Piece) -> Option<(bool, Option<Label>)> {
    let piece = piece.split_on(&[" because ", " since ", " as "])[0].1;
    let piece = after_word(piece, &["mvt", "the theorem", "it is", "f is"]).unwrap_or(piece);
    let (label, rest) = labelled(after_word(piece, &["a", "an"]).unwrap_or(piece));
    let kinds = [
        Label::Removable,
        Label::Jump,
        Label::Infinite,
        Label::Oscillating,
        Label::Corner,
        Label::Cusp,
        Label::Vertical,
    ];
    match label.filter(|label| rest.text.is_empty() && kinds.contains(label)) {
        _ if is_among(piece, YES) => Some((true, label)),
        _ if is_among(piece, NO) => Some((false, label)),
        label => label.map(|label| (false, Some(label))),
    }
}

fn phrase(joint: Joint, piece: Piece) -> Phrase {
    if let Some((holds, label)) = verdict(piece) {
        return Phrase {
            joint,
            label,
            said: Said::Verdict(holds),
            place: None,
            is_place: false,
            condition: None,
        };
    }
    let (piece, condition) = match piece.split_on(&[" if ", " for ", " when ", " provided "])[..] {
        [(_, first), (_, condition)] if !labelled(without_fillers(first)).1.text.is_empty() => {
            (first, Some(condition))
        }
        _ => (piece, None),
    };
    let piece = if is_among(piece, NOTHING) { piece } else { without_fillers(piece) };
    let denied = after_word(piece, &["no"]).map(without_fillers).and_then(|rest| labelled(rest).0);
    let (label, rest) = labelled(piece);
    let (said, place) = match rest.split_on(&[" at "])[..] {
        _ if denied.is_some() => (Said::Nothing, None),

        [(_, value), (_, place)] => (said(value, 0), Some(said(place, 0))),
        _ => (said(rest, 0), None),
    };
    let is_place = place.is_none() && piece.text.contains(" at ");
    Phrase { joint, label: denied.or(label), said, place, is_place, condition }
}

/// The value of which a piece says that it is no solution, as `x = -2 (rejected)` does.
fn rejected(piece: Piece) -> Option<Piece> {
    let text = piece.text.trim_end_matches([')', ']']);
    let before = REJECTED.iter().find_map(|words| text.strip_suffix(words));
    let value = before.map(|text| piece.part(text.trim_end_matches([' ', '(', '[', ':'])));
    value.or(after_word(piece, &["reject", "discard"]))
}

/// The condition of a set such as `{x | x > 0}`.
fn membership(piece: Piece) -> Option<Piece> {
    let (inside, _) = enclosed(piece).filter(|own| own.1[0] == '{')?;
    let (member, condition) = inside.text.split_once(['|', ':'])?;
    let name = member.split(['∈', ' ']).next()?;
    let is_member = name.chars().count() == 1 && !member.contains(['<', '>', '=', '+', '-']);
    is_member.then(|| inside.part(condition))
}

/// Whether a piece is words that name no place, as the reason after a no is.
fn is_reason(piece: Piece) -> bool {
    let is_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    piece.text.split(' ').any(is_word)
        && !piece.text.contains(['=', '<', '>', '≠', '≤', '≥'])
        && !piece.text.contains(" at ")
}

/// The phrases of a line. The members of a set in braces are phrases too.
pub fn phrases(line: Piece) -> Vec<Phrase> {
    let line = line.unwrapped();
    let line = if rejected(line).is_some() { line } else { without_remark(line) };
    let line = membership(line).unwrap_or(line);
    let line = line.part(line.text.trim_end_matches('.'));
    let separators: Vec<&str> = JOINTS.iter().map(|joint| joint.0).collect();
    let (mut all, mut exceptions): (Vec<Phrase>, Vec<Phrase>) = Default::default();
    for (separator, piece) in line.split_on(&separators) {
        let joint =
            JOINTS.iter().find(|joint| joint.0 == separator).map_or(Joint::Comma, |joint| joint.1);
        if matches!(all[..], [Phrase { said: Said::Verdict(false), label: None, .. }])
            && is_reason(piece)
        {
            continue;
        }
        let counting = piece.split_on(&[" for ", " where "]);
        let counts = |part: Piece| {
            WHOLE.iter().any(|end| part.text.contains(end)) || part.text.contains("whole number")
        };
        let piece = match counting[..] {
            [(_, first), (_, remark)] if counts(remark) => first,
            _ if counts(piece) || piece.text.is_empty() => continue,
            _ => piece,
        };
        if let Some(value) = rejected(piece) {
            // Words alone are said of the value before them.
            let own = if value.text.is_empty() { all.pop() } else { Some(phrase(joint, value)) };
            exceptions.extend(own.map(|own| Phrase { joint: Joint::Except, ..own }));
            continue;
        } else if !is_among(piece, YES)
            && !is_among(piece, NO)
            && let (label @ Some(_), rest) = labelled(without_fillers(piece))
            && rest.text.is_empty()
            && let Some(last) = all.last_mut().filter(|last| last.label.is_none())
        {
            (last.label, last.is_place) = (label, true);
            continue;
        }
        match enclosed(unnamed(without_fillers(piece))) {
            Some((inside, ['{', _])) if !inside.text.is_empty() => {
                let members = inside.arguments().into_iter().enumerate();
                let joint_of =
                    |place| if place == 0 || joint == Joint::Except { joint } else { Joint::Comma };
                all.extend(members.map(|(place, member)| phrase(joint_of(place), member)));
            }
            _ => all.push(phrase(joint, piece)),
        }
    }
    all.extend(exceptions);
    all
}

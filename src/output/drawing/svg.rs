//! A scene as SVG. Its formulas are text, with raised exponents.

use super::{MARGIN, Sheet, colour, radius_of, stroke_of};
use crate::language::syntax::visible;
use crate::output::render::Renderer;
use crate::picture::{Anchor, Label, Line, Mark, Pen, Place, Sign};

/// Where the exponent at the start of a text ends.
fn exponent_length(text: &str) -> usize {
    let mut depth = 0;
    let end = text.char_indices().find(|&(place, letter)| {
        let was_closed = depth == 0 && text[..place].ends_with(')');
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        let goes_on =
            letter.is_alphanumeric() || "._".contains(letter) || (place == 0 && letter == '-');
        depth < 0
            || (was_closed && letter != '^')
            || (depth == 0 && !goes_on && !")^".contains(letter))
    });
    end.map_or(text.len(), |(place, _)| place)
}

/// `2√3` for `2*√(3)`. Other products get a dot.
fn without_needless_signs(text: &str) -> String {
    let (mut kept, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        let under_root = rest.strip_prefix('(').and_then(|inner| inner.split_once(')'));
        let is_coefficient = || {
            let before = kept.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            before.len() < kept.len()
                && !before.ends_with(|c: char| c.is_alphabetic() || "^/_√".contains(c))
        };
        match (letter, under_root) {
            ('*', _) if is_coefficient() && !rest.starts_with(|c: char| c.is_ascii_digit()) => {}
            ('*', _) => kept.push('·'),
            ('√', Some((under, later)))
                if under.chars().all(char::is_alphanumeric) && !later.starts_with('^') =>
            {
                kept += &format!("√{under}");
                rest = later;
            }
            _ => kept.push(letter),
        }
    }
    kept
}

/// A formula in a printer's signs, as runs that are raised or not.
fn typeset(text: &str) -> Vec<(String, bool)> {
    let words = text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let text: String = words
        .map(|word| match word.strip_prefix("pi") {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => format!("π{rest}"),
            _ if word == "sqrt(" => "√(".to_owned(),
            _ => word.to_owned(),
        })
        .collect();
    let text = without_needless_signs(&text).replace('-', "−");
    let (mut runs, mut rest) = (Vec::new(), text.as_str());
    while let Some((base, after)) = rest.split_once('^') {
        let (exponent, later) = after.split_at(exponent_length(after));
        let bare = exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        runs.extend([
            (base.to_owned(), false),
            (bare.filter(|own| !own.contains('^')).unwrap_or(exponent).to_owned(), true),
        ]);
        rest = later;
    }
    runs.push((rest.to_owned(), false));
    runs
}

/// About how many characters wide a formula is when it is set.
pub fn typeset_length(text: &str) -> f64 {
    let share = |letter: char| match letter {
        ' ' | '(' | ')' | ',' | '.' | ':' | '·' | '/' | 'i' | 'l' | 't' | 'r' | 'f' | '\'' => 0.7,
        '+' | '−' | '=' | 'm' | 'w' | '√' | 'A'..='Z' => 1.5,
        _ if letter > '\u{2e80}' => 2.0,
        _ => 1.0,
    };
    let length = |(run, is_raised): &(String, bool)| {
        run.chars().map(share).sum::<f64>() * if *is_raised { 0.85 } else { 1.0 }
    };
    typeset(text).iter().map(length).sum()
}

fn escaped(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub fn written(renderer: &Renderer, sheet: &Sheet) -> String {
    let [width, height] = sheet.size.map(|size| (size + 2.0 * MARGIN).ceil());
    let point = |[across, up]: Place| [across + MARGIN, height - MARGIN - up];
    let mut rows = vec![
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Times New Roman, Times, Liberation Serif, serif\" \
             font-size=\"10\" stroke-linejoin=\"round\" stroke-linecap=\"round\">"
        ),
        format!("<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>"),
    ];
    for Line { points, pen } in &sheet.scene.lines {
        let (thickness, dashes) = stroke_of(*pen);
        let dashes: Vec<String> = dashes.iter().map(f64::to_string).collect();
        let dashes = if dashes.is_empty() {
            String::new()
        } else {
            format!(" stroke-dasharray=\"{}\"", dashes.join(" "))
        };
        let points: Vec<String> =
            points.iter().map(|&at| point(at)).map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
        rows.push(format!(
            "<polyline fill=\"none\" stroke=\"#{}\" stroke-width=\"{thickness}\"{dashes} points=\"{}\"/>",
            colour(*pen),
            points.join(" ")
        ));
    }
    for Label { at, anchor, words, pen } in &sheet.scene.labels {
        let ([x, y], ink) = (point(*at), colour(*pen));
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let mut lift = 0.0;
        let runs = typeset(&renderer.lettering(words)).into_iter().filter(|run| !run.0.is_empty());
        let spans = runs.map(|(run, is_raised)| {
            let (size, wanted) = if is_raised { (7.5, -3.5) } else { (10.0, 0.0) };
            let shift = wanted - std::mem::replace(&mut lift, wanted);
            format!("<tspan dy=\"{shift}\" font-size=\"{size}\">{}</tspan>", escaped(&run))
        });
        let (spans, y) = (spans.collect::<String>(), y + 3.2);
        // A white outline under the words keeps a grid or a contour from running through them.
        for paint in [
            "fill=\"white\" stroke=\"white\" stroke-width=\"4\" aria-hidden=\"true\"".to_owned(),
            format!("fill=\"#{ink}\""),
        ] {
            rows.push(format!(
                "<text x=\"{x:.2}\" y=\"{y:.2}\" text-anchor=\"{anchor}\" {paint} xml:space=\"preserve\">{spans}</text>"
            ));
        }
    }
    for Mark { at, sign, .. } in &sheet.scene.marks {
        let ([x, y], ink) = (point(*at), colour(Pen::Ink));
        let fill = if *sign == Sign::Hole { "FFFFFF" } else { ink };
        let radius = radius_of(*sign);
        rows.push(format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" fill=\"#{fill}\" stroke=\"#{ink}\" stroke-width=\"0.7\"/>"));
    }
    rows.push("</svg>".to_owned());
    rows.join("\n")
}

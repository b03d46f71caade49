//! A scene as a TikZ picture. It needs no TikZ library, and defines nothing outside itself.

use super::{LONGEST_MATHS, MARGIN, Sheet, colour, radius_of, stroke_of};
use crate::language::notation::{Phrase, Prose, printed_length};
use crate::output::render::{Markup, Renderer};
use crate::picture::{Anchor, Label, Line, Mark, Pen, Place, Sign};

fn point([across, up]: Place) -> String {
    format!("({across:.2},{up:.2})")
}

/// A long expression is cut in its plain form, since LaTeX cannot be.
fn words_of(renderer: &Renderer, words: &Prose) -> String {
    let phrases = words.0.iter().map(|phrase| match *phrase {
        Phrase::Maths(id) if printed_length(renderer.arena, id) > LONGEST_MATHS => {
            Phrase::Words("(too long to show)".to_owned())
        }
        _ => phrase.clone(),
    });
    renderer.paragraph(&Prose(phrases.collect()), Markup::Latex).replace("\\displaystyle ", "")
}

pub fn written(renderer: &Renderer, sheet: &Sheet) -> String {
    const POINTS_PER_ROW: usize = 5;
    let scene = &sheet.scene;
    let pens =
        scene.lines.iter().map(|line| line.pen).chain(scene.labels.iter().map(|own| own.pen));
    let mut colours: Vec<&str> = pens.chain([Pen::Ink]).map(colour).collect();
    colours.sort_unstable();
    colours.dedup();
    let mut rows = vec![
        "\\begin{tikzpicture}[x=1pt, y=1pt, line join=round, line cap=round, font=\\fontsize{9}{11}\\selectfont]".to_owned(),
    ];
    rows.extend(colours.iter().map(|code| format!("\\definecolor{{ink{code}}}{{HTML}}{{{code}}}")));
    rows.push(format!(
        "\\path {} {};",
        point([-MARGIN; 2]),
        point(sheet.size.map(|size| size + MARGIN))
    ));
    for Line { points, pen } in &scene.lines {
        let (thickness, dashes) = stroke_of(*pen);
        let pattern: Vec<String> =
            dashes.chunks(2).map(|pair| format!("on {}pt off {}pt", pair[0], pair[1])).collect();
        let pattern = if pattern.is_empty() {
            String::new()
        } else {
            format!(", dash pattern={}", pattern.join(" "))
        };
        let row =
            |points: &[Place]| points.iter().map(|&at| point(at)).collect::<Vec<_>>().join(" -- ");
        let path: Vec<String> = points.chunks(POINTS_PER_ROW).map(row).collect();
        rows.push(format!(
            "\\draw[ink{}, line width={thickness}pt{pattern}] {};",
            colour(*pen),
            path.join("\n  -- ")
        ));
    }
    for Label { at, anchor, words, pen } in &scene.labels {
        let anchor = match anchor {
            Anchor::Start => "west",
            Anchor::Middle => "center",
            Anchor::End => "east",
        };
        let (ink, words) = (colour(*pen), words_of(renderer, words));
        rows.push(format!("\\node[anchor={anchor}, text=ink{ink}, fill=white, inner sep=0.7pt] at {} {{{words}}};", point(*at)));
    }
    for Mark { at, sign, .. } in &scene.marks {
        let ink = format!("ink{}", colour(Pen::Ink));
        let fill = if *sign == Sign::Hole { "white" } else { &ink };
        rows.push(format!(
            "\\filldraw[draw={ink}, fill={fill}] {} circle ({}pt);",
            point(*at),
            radius_of(*sign)
        ));
    }
    rows.push("\\end{tikzpicture}".to_owned());
    rows.join("\n")
}

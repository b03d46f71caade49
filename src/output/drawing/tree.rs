//! A tree on a page: a box for each part, with its rule and its derivative, above its children.

use super::{LETTER, Sheet};
use crate::language::notation::Prose;
use crate::output::render::Renderer;
use crate::picture::{Anchor, Pen, Scene};
use crate::questions::Tree;

/// With more boxes than this, a page could not be read.
const MOST_BOXES: usize = 40;
const PADDING: f64 = 4.0;
const GAPS: [f64; 2] = [10.0, 18.0];

struct Caption {
    words: Prose,
    pen: Pen,
    height: f64,
}

impl Renderer<'_> {
    /// The height of a line of words, whose fractions and cases are stacked in LaTeX.
    pub(super) fn height_of(&self, words: &Prose) -> f64 {
        let text = self.lettering(words);
        let cases = if text.contains("cases") { text.matches(',').count() + 1 } else { 1 };
        let stacking =
            0.35 * text.matches('/').count().min(3) as f64 + 0.15 * f64::from(text.contains('^'));
        LETTER[1] * (cases as f64 * if cases > 1 { 1.3 } else { 1.0 } + stacking)
    }

    fn captions(&self, tree: &Tree, place: usize, is_cut: bool) -> Vec<Caption> {
        let row = &tree.rows[place];
        let name = row.name.map(|name| Prose::new("{} = ", &[name]));
        let letter = row.letter.map(|letter| Prose::from(format!("{letter} = ")));
        let rule = format!("{}{}", row.label, if is_cut { " (parts not shown)" } else { "" });
        let mut lines = vec![
            (name.or(letter).unwrap_or_default().maths(row.shown), Pen::Ink),
            (rule.into(), Pen::Curve(2)),
        ];
        for (&var, slope) in tree.variables.iter().zip(&row.shown_slopes) {
            let lead = match (row.name, row.letter) {
                _ if tree.variables.len() > 1 || place == 0 => {
                    Prose::new("derivative by {}: ", &[var])
                }
                (Some(name), _) => Prose::new("{}' = ", &[name]),
                (None, Some(letter)) => format!("{letter}' = ").into(),
                (None, None) => "derivative: ".into(),
            };
            lines.push((lead.maths(slope.derivative), Pen::Curve(0)));
        }
        lines
            .into_iter()
            .map(|(words, pen)| Caption { height: self.height_of(&words), words, pen })
            .collect()
    }

    /// A row's box above those of its children. Only the first `count` rows are drawn.
    fn branch(&self, tree: &Tree, place: usize, count: usize) -> Sheet {
        let row = &tree.rows[place];
        let is_open = row.children.iter().all(|&child| child < count);
        let captions = self.captions(tree, place, !is_open || row.left_out > 0);
        let below: Vec<Sheet> = row
            .children
            .iter()
            .filter(|_| is_open)
            .map(|&child| self.branch(tree, child, count))
            .collect();
        let widest =
            captions.iter().map(|caption| self.extent_of(&caption.words)).fold(0.0, f64::max);
        let own =
            [widest + 2.0 * PADDING, captions.iter().map(|own| own.height).sum::<f64>() + PADDING];
        let spread = below.iter().map(|sheet| sheet.size[0] + GAPS[0]).sum::<f64>() - GAPS[0];
        let bottom = below.iter().map(|sheet| sheet.size[1] + GAPS[1]).fold(0.0, f64::max);
        let size = [own[0].max(spread), bottom + own[1]];
        let (mut scene, middle) = (Scene::default(), size[0] / 2.0);
        let mut start = middle - spread / 2.0;
        for sheet in below {
            let top = bottom - GAPS[1];
            scene.line(Pen::Ink, &[[middle, bottom], [start + sheet.size[0] / 2.0, top]]);
            scene.add(sheet.scene, [start, top - sheet.size[1]]);
            start += sheet.size[0] + GAPS[0];
        }
        let [left, right] = [middle - own[0] / 2.0, middle + own[0] / 2.0];
        scene.line(
            Pen::Ink,
            &[[left, bottom], [right, bottom], [right, size[1]], [left, size[1]], [left, bottom]],
        );
        let mut top = size[1] - PADDING / 2.0;
        for Caption { words, pen, height } in captions {
            scene.label(pen, Anchor::Middle, [middle, top - height / 2.0], words);
            top -= height;
        }
        Sheet { scene, size }
    }

    pub(super) fn tree_sheet(&self, tree: &Tree) -> Sheet {
        self.branch(tree, 0, MOST_BOXES)
    }
}

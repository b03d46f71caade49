//! A frame of `:explore`: the picture, with the values and the keys under it. Each part has a fixed
//! number of rows, so that nothing jumps from one frame to the next.

use super::plot::AXIS_ROWS;
use super::{Renderer, Text, table};
use crate::language::notation::Role;
use crate::picture::{Detail, Exploration};

/// Each key, its word in the last line, and what it does with one variable and with two.
const KEYS: [(&str, &str, &str, &str); 10] = [
    ("arrows", "", "move the point, with its tangent", "move the point, with its gradient"),
    ("] [", "jump", "the next or last zero, turn or bend", "the next or last critical point"),
    ("+ -", "zoom", "zoom at the point, until the curve is its tangent", "zoom at the point"),
    ("tab", "", "pick a parameter; up and down slide it", "pick a parameter; up and down slide it"),
    ("d", "f'", "draw f' below, as far as the point has gone; again, f''", ""),
    ("s", "secant", "a secant, whose h shrinks each time; S goes back", ""),
    ("t", "Taylor", "the Taylor polynomial, a degree higher each time; T goes back", ""),
    ("n", "step", "a step of Newton's method", "a step down the gradient"),
    ("?", "keys", "these keys", "these keys"),
    ("q", "quit", "leave, and keep the picture", "leave, and keep the picture"),
];

fn spaced(parts: impl IntoIterator<Item = Text>, gap: &str) -> Text {
    parts.into_iter().reduce(|all, part| all.then(Role::Plain, gap).and(&part)).unwrap_or_default()
}

impl Renderer<'_> {
    /// The values at the point, with the longest exact forms that fit in one row.
    fn values_row(&self, exploration: &Exploration) -> Text {
        let row = |(longest, has_both)| {
            let values = exploration.values(Detail { longest, has_both });
            spaced(values.iter().map(|own| self.prose(own)), "   ")
        };
        let details = [(40, true), (16, true), (24, false), (16, false), (10, false), (6, false)];
        let fitting = details.into_iter().map(row).find(|row| row.width() <= self.view.width());
        fitting.unwrap_or_else(|| row((3, false)))
    }

    fn remarks_row(&self, exploration: &Exploration) -> Text {
        let parameters = exploration.parameters().map(|(words, is_picked)| match is_picked {
            true => Text::of(Role::Focus, &format!("[{}]", self.prose(&words).plain)),
            false => self.prose(&words),
        });
        let remarks = exploration.remarks().into_iter();
        let remarks =
            remarks.map(|words| Text::of(Role::Heading, &self.prose_within(&words, 400).plain));
        spaced(parameters.chain(remarks), "   ")
    }

    /// The picture and what is known of its point, in some rows.
    pub fn explored(&self, exploration: &Exploration, rows: usize) -> Vec<Text> {
        let (renderer, plot) =
            (Renderer { arena: exploration.arena(), ..*self }, exploration.plot());
        let width = self.view.width();
        let entries = renderer.curve_entries(&plot, width / 2);
        let values = renderer.values_row(exploration);
        let mut words = vec![spaced(entries, "")];
        // A narrow window gives the values two rows.
        words.extend(
            values
                .wrapped(width, 0)
                .into_iter()
                .chain([Text::default()])
                .take(1 + usize::from(width < 76)),
        );
        words.push(renderer.remarks_row(exploration));
        let rows = rows.saturating_sub(words.len() + AXIS_ROWS).max(3);
        let words = words.into_iter().map(|row| row.cut(width));
        renderer.panels(&plot, width, rows).into_iter().chain(words).collect()
    }

    pub fn key_row(&self, exploration: &Exploration) -> Text {
        let arrows = self.view.glyph(["←→", "←↑↓→", "tab ↑↓"], ["arrows", "arrows", "tab"]);
        let mut keys = vec![(arrows[usize::from(exploration.is_map())], "move")];
        keys.extend(exploration.has_sliders().then_some((arrows[2], "slide")));
        let usable = KEYS
            .iter()
            .filter(|key| !(key.1.is_empty() || (exploration.is_map() && key.3.is_empty())));
        keys.extend(usable.map(|key| (key.0, key.1)));
        let row = |keys: &[(&str, &str)]| {
            let each = keys.iter().map(|(key, word)| {
                Text::of(Role::Heading, &key.replace("] [", "[]").replace("+ -", "+-"))
                    .then(Role::Faint, &format!(" {word}"))
            });
            spaced(each, "  ")
        };
        // `?` and `q` stay to the last.
        while keys.len() > 2 && row(&keys).width() > self.view.width() {
            keys.remove(keys.len() - 3);
        }
        row(&keys)
    }

    pub fn key_page(&self, exploration: &Exploration) -> Vec<Text> {
        let rows = KEYS.iter().filter_map(|&(key, _, on_graph, on_map)| {
            let words = if exploration.is_map() { on_map } else { on_graph };
            (!words.is_empty())
                .then(|| vec![Text::of(Role::Heading, key), Text::of(Role::Plain, words)])
        });
        let closing = [
            "",
            "M, m, i, S and o mark a max, a min, an inflection, a saddle and a hole.",
            "Any key goes back.",
        ];
        let closing = closing
            .into_iter()
            .flat_map(|line| Text::of(Role::Faint, line).wrapped(self.view.width(), 0));
        table(rows.collect(), self.view.width()).into_iter().chain(closing).collect()
    }
}

//! `:step :tree`: a derivative tree that is worked out row by row, leaves first.

use rustc_hash::FxHashSet;

use super::key::Key;
use super::screen::{Easel, Flow, Screen};
use crate::language::notation::Role;
use crate::output::render::{Renderer, Text, Twig, View};
use crate::questions::{Forest, Tree};

#[derive(Debug)]
pub struct TreeWalk {
    easel: Easel,
    trees: Vec<Tree>,
    /// Which tree is shown.
    current: usize,
    /// How many of its rows have been worked out.
    done: usize,
    chosen: usize,
    folded: FxHashSet<usize>,
}

/// The rows under one, and then that one.
fn leaves_first(tree: &Tree, place: usize) -> Vec<usize> {
    tree.rows[place]
        .children
        .iter()
        .flat_map(|&child| leaves_first(tree, child))
        .chain([place])
        .collect()
}

impl TreeWalk {
    pub fn new(easel: Easel, trees: Vec<Tree>) -> TreeWalk {
        TreeWalk { easel, trees, current: 0, done: 0, chosen: 0, folded: FxHashSet::default() }
    }

    fn tree(&self) -> &Tree {
        &self.trees[self.current]
    }

    fn parent(&self, place: usize) -> Option<usize> {
        self.tree().rows.iter().position(|row| row.children.contains(&place))
    }

    /// Chooses a row, and opens those above it.
    fn choose(&mut self, place: usize) {
        self.chosen = place;
        for above in
            Vec::from_iter(std::iter::successors(self.parent(place), |&row| self.parent(row)))
        {
            self.folded.remove(&above);
        }
    }

    fn twigs(&self, view: View) -> Vec<Twig> {
        self.easel.renderer(view).twigs(self.tree(), &|place| self.folded.contains(&place))
    }

    /// The chosen row in full, with its rule.
    fn detail(&self, renderer: &Renderer, is_done: bool) -> Vec<Text> {
        let (tree, width) = (self.tree(), renderer.view.width());
        let row = &tree.rows[self.chosen];
        let mut lines = vec![Text::of(Role::Faint, &renderer.view.glyph("─", "-").repeat(width))];
        lines.extend(renderer.part_cell(tree, &Twig::alone(self.chosen), width).rows);
        lines.extend(
            Text::of(Role::Rule, &row.label)
                .then(Role::Faint, &format!(": {}", row.formula))
                .wrapped(width, 2),
        );
        lines.extend(
            is_done
                .then(|| renderer.slope_cell(tree, self.chosen, width, true).rows)
                .into_iter()
                .flatten(),
        );
        lines
    }
}

impl Screen for TreeWalk {
    fn frame(&mut self, view: View) -> Vec<Text> {
        let (tree, twigs, width) = (self.tree(), self.twigs(view), view.width());
        let var = tree.variables[0];
        let renderer = self.easel.renderer(view).focused(Some(var));
        let order = leaves_first(tree, 0);
        let is_done = |place| order[..self.done].contains(&place);
        let next = if self.done == order.len() { "finish" } else { "next" };
        let tab = if self.trees.len() > 1 { "  [tab] variable" } else { "" };
        let keys = format!("  [enter] {next}  [b] back  [arrows] move, fold{tab}  [q] quit");
        let status = Text::of(Role::Heading, &format!("{}/{}", self.done, order.len()))
            .then(Role::Faint, &keys)
            .wrapped(width, 2);
        let mut detail = self.detail(&renderer, is_done(self.chosen));
        detail.truncate(view.height().saturating_sub(status.len() + 3));
        let mut lines = renderer.outline(tree, &twigs, self.chosen, &is_done);
        let room = view.height().saturating_sub(status.len() + detail.len() + 1);
        let chosen = twigs.iter().position(|twig| twig.place == self.chosen).unwrap_or(0);
        let first = chosen.saturating_sub(room / 2).min(twigs.len().saturating_sub(room));
        lines.drain(1..=first);
        lines.resize(room + 1, Text::default());
        [lines, detail, status].concat()
    }

    fn press(&mut self, key: Key, view: View) -> Flow {
        let (order, twigs) = (leaves_first(self.tree(), 0), self.twigs(view));
        let place = twigs.iter().position(|twig| twig.place == self.chosen).unwrap_or(0);
        let is_open = !self.tree().rows[self.chosen].children.is_empty()
            && !self.folded.contains(&self.chosen);
        match key {
            _ if key == Key::Quit || (key.is_next() && self.done == order.len()) => {
                return Flow::Leave;
            }
            _ if key.is_next() => {
                self.choose(order[self.done]);
                self.done += 1;
            }
            _ if key.is_back() => {
                self.done = self.done.saturating_sub(1);
                self.choose(order[self.done]);
            }
            Key::Letter('e') | Key::End => (self.done, self.chosen) = (order.len(), 0),
            Key::Up => self.chosen = twigs[place.saturating_sub(1)].place,
            Key::Down => self.chosen = twigs[(place + 1).min(twigs.len() - 1)].place,
            Key::Left if is_open => drop(self.folded.insert(self.chosen)),
            Key::Left => self.chosen = self.parent(self.chosen).unwrap_or(0),
            Key::Right => drop(self.folded.remove(&self.chosen)),
            Key::Tab => {
                (self.current, self.done, self.chosen) =
                    ((self.current + 1) % self.trees.len(), 0, 0);
                self.folded.clear();
            }
            _ => {}
        }
        Flow::Stay
    }

    fn remains(&mut self, view: View) -> Text {
        self.easel
            .renderer(view)
            .forest(&Forest { trees: vec![self.tree().clone()], columns: None }, 0)
    }
}

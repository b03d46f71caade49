//! Trees: a row for each part, with its rule and how its children's derivatives make its own.

use super::Renderer;
use super::pretty::Picture;
use super::table::{GAP, table};
use super::text::Text;
use crate::kernel::expr::Id;
use crate::language::notation::{Edge, Role, Style, printed_length};
use crate::questions::{Forest, Slope, Tree, TreeRow};

/// A row's place in the drawing.
#[derive(Clone)]
pub struct Twig {
    pub place: usize,
    /// The lines before its first line of text, and before its others.
    lead: String,
    under: String,
    /// How many rows below it are not shown.
    pub hidden: usize,
}

impl Twig {
    pub fn alone(place: usize) -> Twig {
        Twig { place, lead: String::new(), under: String::new(), hidden: 0 }
    }
}

/// A derivative needs at least this many columns beside the part and its rule.
const NARROWEST: usize = 24;

fn descendants(tree: &Tree, place: usize) -> usize {
    let row = &tree.rows[place];
    row.left_out + row.children.iter().map(|&child| 1 + descendants(tree, child)).sum::<usize>()
}

/// Neighbouring rows have different colours.
fn colour(place: usize) -> Role {
    Role::Curve(((place + 5) % 6) as u8)
}

fn widest(pictures: impl Iterator<Item = usize>) -> usize {
    pictures.max().unwrap_or(0)
}

impl Renderer<'_> {
    /// The rows from top to bottom, without those under one that is folded.
    pub fn twigs(&self, tree: &Tree, is_folded: &dyn Fn(usize) -> bool) -> Vec<Twig> {
        let [middle, last, through] = self.view.glyph(["├─ ", "└─ ", "│  "], ["|- ", "`- ", "|  "]);
        let (mut twigs, mut waiting) = (Vec::new(), vec![(0, String::new(), String::new())]);
        while let Some((place, lead, guides)) = waiting.pop() {
            let row = &tree.rows[place];
            let children = if is_folded(place) { &[][..] } else { &row.children };
            // Deep levels stop moving right, so that they keep room for their text.
            let guides: String = guides.chars().take(self.view.room() / 3).collect();
            let under = format!("{guides}{}", if children.is_empty() { "  " } else { through });
            twigs.push(Twig {
                place,
                lead,
                under,
                hidden: if is_folded(place) { descendants(tree, place) } else { row.left_out },
            });
            for (index, &child) in children.iter().enumerate().rev() {
                let (joint, below) =
                    if index + 1 == children.len() { (last, "   ") } else { (middle, through) };
                waiting.push((child, format!("{guides}{joint}"), format!("{guides}{below}")));
            }
        }
        twigs
    }

    /// An expression after a label, stacked if that is the setting, and else broken to fit. Only an
    /// answer may take more than a few lines.
    fn fitted(&self, label: Text, id: Id, room: usize, most_lines: usize) -> Picture {
        let stacked = self
            .stacks
            .then(|| self.stacked_in_rows(id, room.saturating_sub(label.width())))
            .flatten();
        if let Some(picture) = stacked {
            return Picture::from(label).beside(picture);
        }
        let text = label.and(&self.clipped(id, room.saturating_mul(most_lines)));
        Picture::from_rows(text.broken_at_operators(room, 2))
    }

    /// A part with its name, and with the lines that lead to it.
    pub fn part_cell(&self, tree: &Tree, twig: &Twig, room: usize) -> Picture {
        let row = &tree.rows[twig.place];
        let name = row.name.map(|name| self.arena.name(name)).or(row.letter);
        let tint = if twig.place == 0 || tree.variables.len() != 1 {
            Role::Heading
        } else {
            colour(twig.place)
        };
        let label =
            name.map_or(Text::default(), |name| Text::of(tint, name).then(Role::Plain, " = "));
        let mut picture = self.fitted(
            label,
            row.shown,
            room.saturating_sub(twig.lead.chars().count()).max(12),
            4,
        );
        if twig.hidden > 0 {
            picture = picture.beside(Text::of(Role::Faint, &format!(" [+{}]", twig.hidden)).into());
        }
        let above: String = twig
            .lead
            .replace(['├', '└'], "│")
            .replace("|-", "| ")
            .replace("`-", "| ")
            .replace('─', " ");
        let below: String = twig.under.chars().take(twig.lead.chars().count()).collect();
        for (index, line) in picture.rows.iter_mut().enumerate() {
            let lead =
                [&above, &twig.lead, &below][(index.cmp(&picture.baseline) as i8 + 1) as usize];
            *line = Text::of(Role::Faint, lead).and(line);
        }
        picture
    }

    pub fn rule_cell(&self, row: &TreeRow, room: usize) -> Text {
        let label = Text::of(Role::Rule, row.label.strip_suffix(" rule").unwrap_or(&row.label));
        let patterned = row.pattern.map(|pattern| {
            label.clone().then(Role::Plain, ": ").and(&self.clipped(pattern, room + 4))
        });
        patterned.filter(|text| text.width() <= room).unwrap_or(label)
    }

    /// A row's combination, with each child's share in that child's colour, and then its derivative.
    pub fn slope_cell(&self, tree: &Tree, place: usize, room: usize, is_whole: bool) -> Picture {
        let (row, most_lines) = (&tree.rows[place], if is_whole { usize::MAX } else { 4 });
        let Some(&Slope { combined, derivative }) = row.shown_slopes.first() else {
            return Text::default().into();
        };
        let shares: Vec<(Edge, Role)> =
            row.shares.iter().map(|&(edge, child)| (edge, colour(child))).collect();
        let whole = [(Edge { parent: derivative, child: derivative }, colour(place))];
        let tinted = |tinted| Renderer { style: Style { tinted, ..self.style }, ..*self };
        let last = tinted(if place == 0 { &[] } else { &whole });
        let is_same = printed_length(self.arena, combined) > 4 * room
            || self.infix(combined).plain == self.clipped(derivative, 4 * room + 8).plain;
        if is_same {
            let shown = if place == 0 && combined == derivative { tinted(&shares) } else { last };
            return shown.fitted(Text::default(), derivative, room, most_lines);
        }
        let first = tinted(&shares).fitted(Text::default(), combined, room, 4);
        let second = last.fitted(Text::of(Role::Plain, "= "), derivative, room, most_lines);
        match first.width() + 1 + second.width() <= room
            && (self.stacks || first.rows.len() + second.rows.len() == 2)
        {
            true => first.beside(Text::of(Role::Plain, " ").into()).beside(second),
            false => Picture { rows: [first.rows, second.rows].concat(), ..first },
        }
    }

    /// Cells side by side, with the guide lines carried down under the first.
    fn joined(&self, twig: &Twig, part: Picture, others: Vec<(usize, Picture)>) -> Vec<Text> {
        let (top, height) = (part.baseline, part.rows.len());
        let mut line = part;
        for (column, cell) in others {
            let gap = Text::default().padded(column.saturating_sub(line.width()));
            line = line.beside(gap.into()).beside(cell);
        }
        let first_below = line.baseline - top + height;
        for row in line.rows.iter_mut().skip(first_below) {
            *row = Text::of(Role::Faint, &twig.under)
                .and(&row.without_indent(twig.under.chars().count()));
        }
        line.rows
    }

    fn heading(&self, tree: &Tree) -> String {
        format!("derivative by {}", self.arena.name(tree.variables[0]))
    }

    /// Three columns, of which the first has at most a given width.
    fn in_columns(&self, tree: &Tree, twigs: &[Twig], widest_part: usize) -> Option<Vec<Text>> {
        let room = self.view.room();
        let parts: Vec<Picture> =
            twigs.iter().map(|twig| self.part_cell(tree, twig, widest_part)).collect();
        let rules: Vec<Text> = twigs
            .iter()
            .map(|twig| self.rule_cell(&tree.rows[twig.place], (room / 3).min(40)))
            .collect();
        let second = widest(parts.iter().map(Picture::width)).max(4) + GAP;
        let third = second + widest(rules.iter().map(Text::width)).max(4) + GAP;
        let left = room
            .checked_sub(third)
            .filter(|&left| left >= NARROWEST || tree.variables.is_empty())?;
        let titles = (!tree.variables.is_empty()).then(|| {
            Text::of(Role::Faint, "part")
                .padded(second)
                .then(Role::Faint, "rule")
                .padded(third)
                .then(Role::Faint, &self.heading(tree))
        });
        let rows = twigs.iter().zip(parts).zip(rules).flat_map(|((twig, part), rule)| {
            self.joined(
                twig,
                part,
                vec![
                    (second, rule.into()),
                    (third, self.slope_cell(tree, twig.place, left, twig.place == 0)),
                ],
            )
        });
        Some(titles.into_iter().chain(rows).collect())
    }

    /// A heading, and one line for each row. Only those that are done show their derivatives.
    pub fn outline(
        &self,
        tree: &Tree,
        twigs: &[Twig],
        chosen: usize,
        is_done: &dyn Fn(usize) -> bool,
    ) -> Vec<Text> {
        let (flat, room) = (Renderer { stacks: false, ..*self }, self.view.width());
        let first_line = |picture: Picture| picture.rows.into_iter().next().unwrap_or_default();
        let titles =
            ["  part", "rule", &self.heading(tree)].map(|title| Text::of(Role::Faint, title));
        let cells = twigs.iter().map(|twig| {
            let mark = Text::of(Role::Focus, if twig.place == chosen { "> " } else { "  " });
            let slope = is_done(twig.place)
                .then(|| first_line(flat.slope_cell(tree, twig.place, 4 * room, false)));
            vec![
                mark.and(&first_line(flat.part_cell(tree, twig, 4 * room))),
                flat.rule_cell(&tree.rows[twig.place], room / 3),
                slope.unwrap_or(Text::of(Role::Faint, "?")),
            ]
        });
        // The last column has the same width before its rows are worked out as after.
        let mut rows: Vec<Vec<Text>> = [titles.to_vec()].into_iter().chain(cells).collect();
        rows[0][2] = rows[0][2].clone().padded(room / 3);
        Text::lines(table(rows, room)).split_lines()
    }

    /// Each derivative under its part, for a tree too wide for columns.
    fn one_above_another(&self, tree: &Tree, twigs: &[Twig]) -> Vec<Text> {
        let room = self.view.room();
        let mut lines = Vec::from_iter(
            tree.variables.first().map(|_| Text::of(Role::Faint, &self.heading(tree))),
        );
        for twig in twigs {
            let mut part = self.part_cell(tree, twig, room);
            let left = room.saturating_sub(part.width() + GAP);
            let rule = self.rule_cell(&tree.rows[twig.place], left.min(40));
            if rule.width() <= left {
                part = part.beside(Text::default().padded(GAP).and(&rule).into());
            } else {
                part.rows.push(
                    Text::of(Role::Faint, &twig.under)
                        .and(&self.rule_cell(&tree.rows[twig.place], 40)),
                );
            }
            lines.extend(part.rows);
            let [arrow, blank] = self.view.glyph(["→ ", "  "], ["-> ", "   "]);
            let slope = self.slope_cell(
                tree,
                twig.place,
                room.saturating_sub(twig.under.chars().count() + blank.len()),
                twig.place == 0,
            );
            for (index, line) in
                slope.rows.iter().enumerate().filter(|_| !tree.variables.is_empty())
            {
                lines.push(
                    Text::of(Role::Faint, &twig.under)
                        .then(Role::Faint, if index == slope.baseline { arrow } else { blank })
                        .and(line),
                );
            }
        }
        lines
    }

    /// A tree down to a depth, in whichever layout takes the fewest lines.
    fn laid_out(&self, tree: &Tree, depth: usize) -> Vec<Text> {
        let (twigs, room) =
            (self.twigs(tree, &|place| tree.rows[place].depth >= depth), self.view.room());
        let this = self.focused(tree.variables.first().copied());
        let columns = [room / 2, room / 3]
            .into_iter()
            .filter_map(|widest_part| this.in_columns(tree, &twigs, widest_part));
        let mut lines = columns
            .chain([this.one_above_another(tree, &twigs)])
            .min_by_key(Vec::len)
            .unwrap_or_default();
        lines.extend(self.folded_note(&twigs));
        lines
    }

    fn folded_note(&self, twigs: &[Twig]) -> Option<Text> {
        let hidden: usize = twigs.iter().map(|twig| twig.hidden).sum();
        let advice = if self.view.screen.is_some() { "; `:step :tree` opens them" } else { "" };
        let rows = if hidden == 1 { "row is" } else { "rows are" };
        (hidden > 0)
            .then(|| Text::of(Role::Faint, &format!("{hidden} deeper {rows} folded{advice}")))
    }

    /// One tree with a column for each variable, as many as fit. Says whether nothing was left out.
    fn side_by_side(&self, tree: &Tree, depth: usize) -> (Vec<Text>, bool) {
        let (twigs, room) =
            (self.twigs(tree, &|place| tree.rows[place].depth >= depth), self.view.room());
        let parts: Vec<Picture> =
            twigs.iter().map(|twig| self.part_cell(tree, twig, room / 3)).collect();
        let (mut start, mut is_whole) =
            (widest(parts.iter().map(Picture::width)).max(4) + GAP, true);
        let (mut titles, mut cells) =
            (Text::of(Role::Faint, "part"), vec![Vec::new(); twigs.len()]);
        let share = (room.saturating_sub(start) / tree.variables.len()).saturating_sub(GAP);
        let length = |index: usize| {
            widest(twigs.iter().map(|twig| {
                printed_length(self.arena, tree.rows[twig.place].shown_slopes[index].derivative)
            }))
        };
        let is_roomy = start
            + (0..tree.variables.len()).map(|index| length(index).max(5) + GAP).sum::<usize>()
            <= room + GAP;
        for (index, &var) in tree.variables.iter().enumerate() {
            let (title, width) = (
                format!("{0}/{0}{1}", self.view.glyph('∂', 'd'), self.arena.name(var)),
                if is_roomy { room } else { share.max(16) },
            );
            let cell = |twig: &Twig| {
                self.focused(Some(var)).fitted(
                    Text::default(),
                    tree.rows[twig.place].shown_slopes[index].derivative,
                    width,
                    if twig.place == 0 { usize::MAX } else { 4 },
                )
            };
            let column: Vec<Picture> = twigs.iter().map(cell).collect();
            let end = start + widest(column.iter().map(Picture::width)).max(title.chars().count());
            is_whole &= end <= room;
            if !is_whole {
                break;
            }
            titles = titles.padded(start).then(Role::Faint, &title);
            cells.iter_mut().zip(column).for_each(|(row, cell)| row.push((start, cell)));
            start = end + GAP;
        }
        let rows = twigs
            .iter()
            .zip(parts)
            .zip(cells)
            .flat_map(|((twig, part), others)| self.joined(twig, part, others));
        let lacking = (!is_whole).then(|| {
            Text::of(Role::Faint, "the other variables do not fit; `:tree EXPR, VAR` draws one")
        });
        (
            [titles]
                .into_iter()
                .chain(rows)
                .chain(self.folded_note(&twigs))
                .chain(lacking)
                .collect(),
            is_whole,
        )
    }

    /// The fullest drawing that fits on the screen under some rows that are used already.
    pub fn forest(&self, forest: &Forest, used: usize) -> Text {
        let height =
            self.view.screen.map_or(usize::MAX, |(_, rows)| rows.saturating_sub(used + 2).max(6));
        let deepest = widest(
            forest
                .trees
                .iter()
                .chain(&forest.columns)
                .flat_map(|tree| &tree.rows)
                .map(|row| row.depth),
        );
        let mut shortest: Option<Vec<Text>> = None;
        for depth in
            (0..=deepest + 1).rev().filter(|&depth| depth > deepest || depth < 12 && depth > 0)
        {
            let separate = forest
                .trees
                .iter()
                .map(|tree| self.laid_out(tree, depth))
                .reduce(|all, next| [all, vec![Text::default()], next].concat());
            let together = forest.columns.as_ref().map(|tree| self.side_by_side(tree, depth));
            for (lines, is_whole) in separate.map(|lines| (lines, true)).into_iter().chain(together)
            {
                if lines.len() <= height && is_whole {
                    return Text::lines(lines);
                }
                shortest = shortest
                    .filter(|known| known.len() <= lines.len() || known.len() <= height)
                    .or(Some(lines));
            }
        }
        Text::lines(shortest.unwrap_or_default())
    }
}

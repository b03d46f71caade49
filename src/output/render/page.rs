//! Markdown for a terminal: headings, paragraphs, lists, tables and examples.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::table::{GAP, natural_width};
use super::{Text, View};
use crate::language::notation::{Role, Sink, plain_maths};

/// Words with their `code` marked. Without colour, the backquotes stay to mark it.
pub fn inline(words: &str, view: View) -> Text {
    words.split('`').enumerate().fold(Text::default(), |text, (place, piece)| match place % 2 {
        0 => text.then(Role::Plain, piece),
        _ => text.and(&code(piece, view)),
    })
}

fn code(text: &str, view: View) -> Text {
    let quote = if view.colour { "" } else { "`" };
    Text::of(Role::Variable, &format!("{quote}{text}{quote}"))
}

fn table(rows: Vec<Vec<Text>>, view: View) -> Vec<Text> {
    let room = view.width() - 2;
    if natural_width(&rows) <= room {
        return super::table::table(rows, room)
            .iter()
            .map(|line| Text::default().padded(2).and(line))
            .collect();
    }
    // Too wide for columns: the first cell hangs, and the others flow beside or under it.
    let hang = rows
        .iter()
        .map(|row| row[0].width() + 2 + GAP)
        .filter(|&width| width <= room * 2 / 5)
        .max()
        .unwrap_or(6);
    let flowed = |row: &Vec<Text>| {
        let head = Text::default().padded(2).and(&row[0]);
        let cells = row[1..].iter().filter(|cell| !cell.plain.is_empty());
        let rest = cells.fold(Text::default(), |all, cell| {
            if all.plain.is_empty() {
                all.and(cell)
            } else {
                all.then(Role::Faint, " | ").and(cell)
            }
        });
        match head.width() < hang {
            true => head.padded(hang).and(&rest).wrapped(view.width(), hang),
            false => [
                head.wrapped(view.width(), 4),
                Text::default().padded(hang).and(&rest).wrapped(view.width(), hang),
            ]
            .concat(),
        }
    };
    rows.iter().flat_map(flowed).collect()
}

fn example(line: &str) -> Text {
    match line.strip_prefix("> ") {
        Some(typed) => Text::of(Role::Faint, "  > ").then(Role::Heading, typed),
        None => Text::of(Role::Plain, &format!("  {line}")),
    }
}

/// A page as it is being laid out.
#[derive(Default)]
struct Page {
    view: View,
    lines: Vec<Text>,
    /// The block or cell that is being filled.
    text: Text,
    rows: Vec<Vec<Text>>,
    /// The next number of each list that is open, if it has numbers.
    lists: Vec<Option<u64>>,
    /// How far a list item's later lines are indented.
    hang: usize,
}

impl Page {
    fn end_block(&mut self) {
        let text = std::mem::take(&mut self.text);
        if !text.plain.is_empty() {
            self.lines
                .extend(text.wrapped(self.view.width().min(100), std::mem::take(&mut self.hang)));
        }
    }

    fn start(&mut self, tag: &Tag, follows_gap: bool) {
        let is_block = matches!(
            tag,
            Tag::Paragraph
                | Tag::Heading { .. }
                | Tag::CodeBlock(_)
                | Tag::List(_)
                | Tag::Table(_)
                | Tag::HtmlBlock
        );
        if is_block && follows_gap && self.lists.is_empty() && !self.lines.is_empty() {
            self.lines.push(Text::default());
        }
        match tag {
            Tag::List(first) => {
                self.end_block();
                self.lists.push(*first);
            }
            Tag::Item => {
                let number = self
                    .lists
                    .last_mut()
                    .and_then(Option::as_mut)
                    .map(|next| std::mem::replace(next, *next + 1));
                let mark = number.map_or("- ".to_owned(), |number| format!("{number}. "));
                self.text = Text::default()
                    .padded(2 * self.lists.len().saturating_sub(1).min(8))
                    .then(Role::Plain, &mark);
                self.hang = self.text.width();
            }
            Tag::TableHead | Tag::TableRow => self.rows.push(Vec::new()),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(_) => {
                self.text = Text::of(Role::Heading, &self.text.plain);
                self.end_block();
            }
            TagEnd::Paragraph | TagEnd::Item | TagEnd::HtmlBlock => self.end_block(),
            TagEnd::List(_) => drop(self.lists.pop()),
            TagEnd::CodeBlock => {
                self.lines.extend(std::mem::take(&mut self.text).plain.lines().map(example))
            }
            TagEnd::TableCell => {
                let cell = std::mem::take(&mut self.text);
                // A cell that is all code needs no quotes.
                let bare = cell
                    .plain
                    .strip_prefix('`')
                    .and_then(|code| code.strip_suffix('`'))
                    .filter(|code| !code.contains('`'));
                let cell = bare.map(|code| Text::of(Role::Variable, code)).unwrap_or(cell);
                self.rows.last_mut().into_iter().for_each(|row| row.push(cell.clone()));
            }
            TagEnd::Table => {
                let mut rows = std::mem::take(&mut self.rows);
                rows.retain(|row| row.iter().any(|cell| !cell.plain.is_empty()));
                self.lines.extend(table(rows, self.view));
            }
            _ => {}
        }
    }
}

/// Rows of two cells, as a table with no heading.
pub fn rows(rows: impl IntoIterator<Item = String>) -> String {
    "| | |\n|-|-|\n".to_owned() + &rows.into_iter().collect::<String>()
}

pub fn page(markdown: &str, view: View) -> Text {
    let (markdown, mut page) = (view.spelled(markdown), Page { view, ..Page::default() });
    for (event, span) in
        Parser::new_ext(&markdown, Options::ENABLE_TABLES | Options::ENABLE_MATH).into_offset_iter()
    {
        match event {
            // In `a*b*c` the stars are products.
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => {
                page.text.put(Role::Plain, &markdown[span.start..=span.start])
            }
            Event::Start(tag) => {
                page.start(&tag, markdown[..span.start].trim_end_matches(' ').ends_with("\n\n"))
            }
            Event::End(tag) => page.end(tag),
            Event::Code(text) => page.text.append(&code(&text, view)),
            Event::InlineMath(maths) | Event::DisplayMath(maths) => {
                let text = plain_maths(&maths);
                page.text
                    .put(Role::Variable, &view.spelled(&crate::language::syntax::visible(&text)))
            }
            Event::Text(text) => {
                // An entity such as `&#27;` may stand for a control character.
                let lines: Vec<_> =
                    text.split('\n').map(crate::language::syntax::visible).collect();
                page.text.put(Role::Plain, &lines.join("\n"));
            }
            Event::Html(text) | Event::InlineHtml(text) => {
                page.text.put(Role::Plain, &text.replace('\n', " "))
            }
            Event::SoftBreak | Event::HardBreak => page.text.put(Role::Plain, " "),
            _ => {}
        }
    }
    Text::lines(page.lines)
}

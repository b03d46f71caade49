//! The manual's Markdown for a terminal: headings, paragraphs, lists, tables and examples.

use super::table::{GAP, natural_width};
use super::{Text, View};
use crate::language::notation::Role;
use crate::tutor::starts_item;

/// Text with its `code` marked. Without colour, the backquotes stay to mark it.
pub fn inline(markdown: &str, view: View) -> Text {
    let quote = if view.colour { "" } else { "`" };
    markdown.split('`').enumerate().fold(Text::default(), |text, (place, piece)| match place % 2 {
        0 => text.then(Role::Plain, &without_links(&piece.replace("**", ""))),
        _ => text.then(Role::Variable, &format!("{quote}{piece}{quote}")),
    })
}

/// `[limits](limits.md)` as `limits`.
fn without_links(text: &str) -> String {
    let link = text
        .split_once(".md)")
        .and_then(|(before, after)| Some((before.rsplit_once("](")?.0.rsplit_once('[')?, after)));
    match link {
        Some(((before, label), after)) => format!("{before}{label}{}", without_links(after)),
        None => text.to_owned(),
    }
}

fn table(lines: &[&str], view: View) -> Vec<Text> {
    let cell = |cell: &str| {
        let cell = cell.trim().replace('\0', "|");
        match cell
            .strip_prefix('`')
            .and_then(|code| code.strip_suffix('`'))
            .filter(|code| !code.contains('`'))
        {
            Some(code) => Text::of(Role::Variable, code),
            None => inline(&cell, view),
        }
    };
    let row =
        |line: &&str| line.replace("\\|", "\0").trim_matches('|').split('|').map(cell).collect();
    let rows: Vec<Vec<Text>> =
        lines.iter().filter(|line| !line.starts_with("|--")).map(row).collect();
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

pub fn page(markdown: &str, view: View) -> Text {
    let markdown = view.spelled(markdown);
    let lines: Vec<&str> = markdown.trim_end().lines().collect();
    let is_prose =
        |line: &str| !line.is_empty() && !line.starts_with(['|', '#']) && !line.starts_with("    ");
    let belong_together = |a: &&str, b: &&str| {
        (a.starts_with('|') && b.starts_with('|'))
            || (is_prose(a) && is_prose(b) && !starts_item(b))
    };
    let block = |block: &[&str]| match block[0] {
        first if first.starts_with('|') => table(block, view),
        first if first.starts_with('#') => {
            Text::of(Role::Heading, first.trim_start_matches(['#', ' '])).wrapped(view.width(), 0)
        }
        first if first.starts_with("    > ") => {
            vec![Text::of(Role::Faint, "  > ").then(Role::Heading, &first[6..])]
        }
        first if !is_prose(first) => vec![Text::of(Role::Plain, first.get(2..).unwrap_or(""))],
        first => {
            let paragraph: Vec<&str> = block.iter().map(|line| line.trim()).collect();
            inline(&paragraph.join(" "), view).wrapped(
                view.width().min(100),
                first.find(' ').filter(|_| starts_item(first)).map_or(0, |mark| mark + 1),
            )
        }
    };
    Text::lines(lines.chunk_by(belong_together).flat_map(block))
}

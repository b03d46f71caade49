//! Cells in aligned columns that fit a width.

use super::Text;

pub const GAP: usize = 3;

/// Lines for the rows. The widest columns give way first, and their cells are cut.
pub fn table(rows: Vec<Vec<Text>>, room: usize) -> Vec<Text> {
    let mut widths: Vec<usize> = Vec::new();
    for row in &rows {
        widths.resize(widths.len().max(row.len()), 0);
        row.iter().zip(&mut widths).for_each(|(cell, width)| *width = cell.width().max(*width));
    }
    let total = |widths: &[usize]| widths.iter().map(|width| width + GAP).sum::<usize>();
    while total(&widths) > room + GAP
        && let Some(widest) = widths.iter_mut().max().filter(|widest| **widest > 6)
    {
        *widest -= 1 + *widest / 64;
    }
    let line = |row: Vec<Text>| {
        let cells =
            row.into_iter().zip(&widths).map(|(cell, &width)| cell.cut(width).padded(width + GAP));
        cells.fold(Text::default(), |line, cell| line.and(&cell))
    };
    rows.into_iter().map(line).collect()
}

/// The width of the rows if nothing is cut.
pub fn natural_width(rows: &[Vec<Text>]) -> usize {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(Text::width).max().unwrap_or(0) + GAP
    };
    (0..columns).map(widest).sum::<usize>().saturating_sub(GAP)
}

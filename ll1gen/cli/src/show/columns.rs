//! Aligned text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr as _;

/// A wider cell sticks out, so that one long cell does not pad every line.
const MAX_WIDTH: usize = 60;

/// Writes rows with their columns aligned. Those with an index in `right` are aligned on the right.
pub fn write(out: &mut dyn Write, rows: &[Vec<String>], right: &[usize]) -> io::Result<()> {
    let widths = widths(rows);
    for row in rows {
        let mut line = String::new();
        for (index, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let pad = " ".repeat(width.saturating_sub(cell.width()));
            line.extend(if right.contains(&index) {
                [&pad, cell, "  "]
            } else {
                [cell, &pad, "  "]
            });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

pub fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = cell.width().min(MAX_WIDTH).max(*width));
    }
    widths
}

pub fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

/// A number with its noun.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The first `most` words, and a sign if there are more.
pub fn abridged(words: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> Vec<String> {
    let word = |(index, word): (usize, &str)| if index == most { "…" } else { word }.to_string();
    words
        .into_iter()
        .take(most + 1)
        .enumerate()
        .map(|(index, text)| word((index, text.as_ref())))
        .collect()
}

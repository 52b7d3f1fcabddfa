//! `cargo xtask recovery`: how well recovery does on real files with mistakes, held against the manual's figures.

mod counts;
mod peer;
mod trees;

use anyhow::{Context as _, Result, ensure};

use crate::corpus::Language;
use crate::system::{self, root};

/// The files in a row of a table.
const FILES: usize = 1_000;
/// How many points a share may differ from the one in the manual.
const TOLERANCE: f64 = 2.0;

/// The first cells of a row in one of the manual's tables, and its shares.
struct Row {
    heads: [String; 2],
    shares: Vec<f64>,
}

pub fn run() -> Result<()> {
    let mut corpora = Vec::new();
    for language in Language::RECOVERED {
        corpora.push((language, language.originals(language.files()?)?));
    }
    let mut rows = counts::table(&corpora)?;
    rows.extend(trees::table(&corpora)?);
    let page = system::read(&root().join("docs/recovery.md"))?;
    rows.iter().try_for_each(|row| check(row, &page))
}

fn check(row: &Row, page: &str) -> Result<()> {
    let start = format!("| {} |", row.heads.join(" | ")).to_lowercase();
    let line = page
        .lines()
        .find(|line| line.to_lowercase().starts_with(&start));
    let cells = line
        .with_context(|| format!("docs/recovery.md lacks the row {start}"))?
        .split('|');
    let published: Vec<f64> = cells
        .filter_map(|cell| cell.trim().strip_suffix('%')?.parse().ok())
        .collect();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= TOLERANCE;
    ensure!(
        published.len() >= row.shares.len() && row.shares.iter().zip(&published).all(is_near),
        "docs/recovery.md has {published:?} for the row {start}"
    );
    Ok(())
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole as f64
}

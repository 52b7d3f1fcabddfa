//! `cargo xtask recovery`: how often each mistake gets exactly one report.

use std::cmp::Ordering;

use anyhow::{Context as _, Result, ensure};
use fastrand::Rng;

use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{File, Language, Verdict};
use crate::system::{self, root};

const FILES: usize = 1_000;
/// Mistakes are at least this many tokens apart.
const DISTANCE: usize = 60;
/// Mutations that are tried for each mistake, since some leave a valid text.
const CANDIDATES: usize = 3;

/// How many points a share may differ from the one in `docs/recovery.md`.
const TOLERANCE: f64 = 2.0;

pub fn run() -> Result<()> {
    println!(
        "language  mistakes  files  exact   fewer    more  bytes skipped a mistake  most in a file"
    );
    let page = system::read(&root().join("docs/recovery.md"))?;
    for language in [Language::Lua, Language::Python, Language::Json] {
        let files = language.originals()?;
        for mistakes in [1, 3] {
            let measured = measure(language, &files, mistakes)?;
            let published = published(&page, language, mistakes)?;
            let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= TOLERANCE;
            ensure!(
                measured.iter().zip(&published).all(is_near),
                "docs/recovery.md has {published:?} for this row"
            );
        }
    }
    Ok(())
}

/// Prints one row, and returns its shares of files with exactly as many errors as mistakes, fewer and more.
fn measure(language: Language, files: &[File], mistakes: usize) -> Result<[f64; 3]> {
    let texts = broken(language, files, mistakes)?;
    let results: Vec<_> = texts.iter().map(|text| language.recover(text)).collect();
    let count = results.len();
    let percent = |order| {
        let alike = results
            .iter()
            .filter(|result| result.errors.cmp(&mistakes) == order);
        100.0 * alike.count() as f64 / count as f64
    };
    let [exact, fewer, more] = [Ordering::Equal, Ordering::Less, Ordering::Greater].map(percent);
    let skipped = || results.iter().map(|result| result.skipped_bytes);
    let mean = skipped().sum::<usize>() as f64 / (mistakes * count) as f64;
    let most = skipped().max().unwrap_or(0);
    let name = format!("{language:?}");
    println!(
        "{name:<8}{mistakes:>10}{count:>7}{exact:>6.1}%{fewer:>7.1}%{more:>7.1}%{mean:>25.1}{most:>16}"
    );
    Ok([exact, fewer, more])
}

/// The same shares, from the manual's table.
fn published(page: &str, language: Language, mistakes: usize) -> Result<[f64; 3]> {
    let start = format!("| {language:?} | {mistakes} |").to_lowercase();
    let row = page
        .lines()
        .find(|line| line.to_lowercase().starts_with(&start));
    let cells = row.context("the manual lacks this row")?.split('|');
    let shares: Vec<f64> = cells
        .filter_map(|cell| cell.trim().strip_suffix('%')?.parse().ok())
        .collect();
    shares.try_into().ok().context("the row lacks a share")
}

/// Texts with this many mistakes, one in each equal part, each of which is a syntax error on its own.
fn broken(language: Language, files: &[File], mistakes: usize) -> Result<Vec<String>> {
    let random = &mut Rng::with_seed(mistakes as u64);
    let files: Vec<_> = files
        .iter()
        .map(|file| (&file.text, language.tokens(&file.text)))
        .filter(|(_, tokens)| mistakes == 1 || tokens.len() >= 2 * mistakes * DISTANCE)
        .collect();
    let mut texts = Vec::new();
    while texts.len() < FILES {
        let chosen: Vec<_> = (0..100)
            .map(|_| &files[random.usize(..files.len())])
            .collect();
        let mut candidates = Vec::new();
        for (text, tokens) in &chosen {
            let part = tokens.len() / mistakes;
            let ranges = (0..mistakes)
                .map(|index| index * part + DISTANCE * index.min(1)..(index + 1) * part);
            candidates.extend(
                ranges
                    .flat_map(|among| std::iter::repeat_n(among, CANDIDATES))
                    .map(|among| (text, Mutation::new(text, tokens, among, random))),
            );
        }
        let alone: Vec<_> = candidates
            .iter()
            .map(|(text, mutation)| mutants::apply(text, std::slice::from_ref(mutation)))
            .collect();
        let judged: Vec<_> = candidates
            .into_iter()
            .zip(language.judge(alone.iter().map(String::as_str))?)
            .collect();
        for of_file in judged.chunks(mistakes * CANDIDATES) {
            let confirmed = of_file.chunks(CANDIDATES).map(|tried| {
                tried
                    .iter()
                    .find(|(_, verdict)| matches!(verdict, Verdict::Invalid(_)))
            });
            let mutations: Option<Vec<_>> =
                confirmed.map(|found| Some(found?.0.1.clone())).collect();
            texts.extend(mutations.map(|mutations| mutants::apply(of_file[0].0.0, &mutations)));
        }
    }
    texts.truncate(FILES);
    Ok(texts)
}

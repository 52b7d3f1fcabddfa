//! How often each mistake gets exactly one report.

use std::cmp::Ordering;

use anyhow::Result;
use fastrand::Rng;

use super::{FILES, Row, percent};
use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{File, Language, Verdict};

/// Mistakes are at least this many tokens apart.
const DISTANCE: usize = 60;
/// Mutations that are tried for each mistake, since some leave a valid text.
const CANDIDATES: usize = 3;

pub(super) fn table(corpora: &[(Language, Vec<File>)]) -> Result<Vec<Row>> {
    println!(
        "language  mistakes  files  exact   fewer    more  bytes skipped a mistake  most in a file"
    );
    let mut rows = Vec::new();
    for (language, files) in corpora {
        for mistakes in [1, 3] {
            rows.push(Row {
                heads: [format!("{language:?}"), mistakes.to_string()],
                shares: measure(*language, files, mistakes)?.to_vec(),
            });
        }
    }
    Ok(rows)
}

/// Prints one row, and returns its shares of files with exactly as many errors as mistakes, fewer and more.
fn measure(language: Language, files: &[File], mistakes: usize) -> Result<[f64; 3]> {
    let texts = broken(language, files, mistakes)?;
    let results: Vec<_> = texts.iter().map(|text| language.recover(text)).collect();
    let count = results.len();
    let share = |order| {
        let alike = results
            .iter()
            .filter(|result| result.error_lines.len().cmp(&mistakes) == order);
        percent(alike.count(), count)
    };
    let [exact, fewer, more] = [Ordering::Equal, Ordering::Less, Ordering::Greater].map(share);
    let skipped = || results.iter().map(|result| result.skipped_bytes);
    let mean = skipped().sum::<usize>() as f64 / (mistakes * count) as f64;
    let most = skipped().max().unwrap_or(0);
    let name = format!("{language:?}");
    println!(
        "{name:<10}{mistakes:>8}{count:>7}{exact:>6.1}%{fewer:>7.1}%{more:>7.1}%{mean:>25.1}{most:>16}"
    );
    Ok([exact, fewer, more])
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

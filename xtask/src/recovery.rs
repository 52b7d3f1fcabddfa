//! `cargo xtask recovery`: how often each mistake gets exactly one report.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{File, Language, Verdict};

const FILES: usize = 1_000;
/// Mistakes are at least this many tokens apart.
const DISTANCE: usize = 60;
/// Mutations that are tried for each mistake, since some leave a valid text.
const CANDIDATES: usize = 3;

pub fn run() -> Result<()> {
    println!(
        "language  mistakes  files  exact   fewer    more  bytes skipped a mistake  most in a file"
    );
    for language in [Language::Lua, Language::Python, Language::Json] {
        let files = language.originals()?;
        for (mistakes, lua_floor) in [(1, 85.0), (3, 65.0)] {
            let results: Vec<_> = broken(language, &files, mistakes)?
                .iter()
                .map(|text| language.recover(text))
                .collect();
            let percent = |order| {
                100.0
                    * results
                        .iter()
                        .filter(|result| result.errors.cmp(&mistakes) == order)
                        .count() as f64
                    / results.len() as f64
            };
            let [exact, fewer, more] = [
                std::cmp::Ordering::Equal,
                std::cmp::Ordering::Less,
                std::cmp::Ordering::Greater,
            ]
            .map(percent);
            let skipped = || results.iter().map(|result| result.skipped_bytes);
            let mean = skipped().sum::<usize>() as f64 / (mistakes * results.len()) as f64;
            let most = skipped().max().unwrap_or(0);
            println!(
                "{:<8}{mistakes:>10}{:>7}{exact:>6.1}%{fewer:>7.1}%{more:>7.1}%{mean:>25.1}{most:>16}",
                format!("{language:?}"),
                results.len()
            );
            ensure!(
                language != Language::Lua || exact >= lua_floor,
                "recovery on Lua is below {lua_floor}%"
            );
        }
    }
    Ok(())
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

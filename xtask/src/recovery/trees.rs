//! How often the tree is the one that was meant, and the error is where the mistake is.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;

use super::{FILES, Row, percent};
use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{File, Language, Recovered, Verdict};

const CLOSERS: [&str; 5] = [")", "]", "}", "end", "until"];

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Mistake {
    LostCloser,
    /// Another keyword, or other punctuation.
    LostSign,
    Stray,
}

/// A text with one mistake.
struct Case<'a> {
    intact: &'a str,
    text: String,
    /// The line of the mistake, from 1.
    line: usize,
}

impl Mistake {
    const ALL: [Self; 3] = [Self::LostCloser, Self::LostSign, Self::Stray];

    /// The tokens that it can be made at.
    fn targets(self, language: Language, text: &str) -> Vec<Range<usize>> {
        if self == Self::Stray {
            return language.tokens(text);
        }
        let mut literals = language.literals(text);
        literals
            .retain(|span| CLOSERS.contains(&&text[span.clone()]) == (self == Self::LostCloser));
        literals
    }

    fn name(self) -> &'static str {
        match self {
            Self::LostCloser => "lost closer",
            Self::LostSign => "other lost keyword or sign",
            Self::Stray => "stray token",
        }
    }
}

pub(super) fn table(corpora: &[(Language, Vec<File>)]) -> Result<Vec<Row>> {
    println!(
        "\nlanguage  mistake                       same tree  within a line   tree-sitter: both"
    );
    let mut rows = Vec::new();
    for (language, files) in corpora {
        // Recovery's weights were chosen on the other half.
        let held_out: Vec<_> = files.iter().skip(1).step_by(2).collect();
        for mistake in Mistake::ALL {
            let cases = cases(*language, &held_out, mistake)?;
            let ours = shares(&cases, |text| language.recover(text));
            let shares = [&ours[..], &of_peer(*language, &cases)].concat();
            let heads = [format!("{language:?}"), mistake.name().to_string()];
            let cells: String = shares
                .iter()
                .map(|share| format!("{share:>12.1}%"))
                .collect();
            println!("{:<11}{:<26}{cells}", heads[0], heads[1]);
            rows.push(Row { heads, shares });
        }
    }
    Ok(rows)
}

fn of_peer(language: Language, cases: &[Case<'_>]) -> Vec<f64> {
    match language {
        Language::Lua => shares(cases, super::peer::lua()).to_vec(),
        _ => Vec::new(),
    }
}

/// The share of trees that are the intact file's, and that of errors within a line of the mistake.
fn shares(cases: &[Case<'_>], mut recover: impl FnMut(&str) -> Recovered) -> [f64; 2] {
    let (mut same, mut near, mut errors) = (0, 0, 0);
    for of_file in cases.chunk_by(|a, b| std::ptr::eq(a.intact, b.intact)) {
        let intact = recover(of_file[0].intact).kinds;
        for case in of_file {
            let Recovered {
                kinds, error_lines, ..
            } = recover(&case.text);
            same += usize::from(kinds == intact);
            near += error_lines
                .iter()
                .filter(|line| line.abs_diff(case.line) <= 1)
                .count();
            errors += error_lines.len();
        }
    }
    [percent(same, cases.len()), percent(near, errors)]
}

/// Texts with one such mistake that is a syntax error. Each file is as likely as any other.
fn cases<'a>(language: Language, files: &[&'a File], mistake: Mistake) -> Result<Vec<Case<'a>>> {
    let random = &mut Rng::with_seed(mistake as u64);
    let mut sources = Vec::new();
    for file in files {
        let tokens = language.tokens(&file.text);
        let targets = mistake.targets(language, &file.text);
        sources.extend((!targets.is_empty()).then_some((file.text.as_str(), tokens, targets)));
    }
    let mut cases = Vec::new();
    while cases.len() < FILES {
        let draw = |_| {
            let (intact, tokens, targets) = &sources[random.usize(..sources.len())];
            let target = targets[random.usize(..targets.len())].clone();
            let line = intact[..target.start].matches('\n').count() + 1;
            let mutation = match mistake {
                Mistake::Stray => Mutation::insertion(
                    intact,
                    target,
                    &intact[tokens[random.usize(..tokens.len())].clone()],
                ),
                _ => Mutation::replacement(intact, target, None),
            };
            let text = mutants::apply(intact, &[mutation]);
            Case { intact, text, line }
        };
        let drawn: Vec<_> = (0..FILES / 4).map(draw).collect();
        let verdicts = language.judge(drawn.iter().map(|case| case.text.as_str()))?;
        let is_error = |(case, verdict): &(Case<'_>, Verdict)| {
            matches!(verdict, Verdict::Invalid(_)) && language.error(&case.text).is_some()
        };
        cases.extend(
            drawn
                .into_iter()
                .zip(verdicts)
                .filter(is_error)
                .map(|(case, _)| case),
        );
    }
    cases.truncate(FILES);
    cases.sort_by_key(|case| case.intact);
    Ok(cases)
}

//! A grammar beside its language's own parser: on real files, on their mutants, and on the sampler's sentences.

use anyhow::{Result, ensure};
use fastrand::Rng;
use ll1gen_test::tooling::Suite;

use crate::corpus::mutants::{self, Mutation};
use crate::corpus::{File, Language, Verdict};
use crate::system::{self, root};
use crate::transcript;

const MUTANTS: usize = 2_000;
const SAMPLES: usize = 3_000;
/// The share of the judge's valid files that must parse, and of the sampler's sentences that it must take.
const LEAST_OF_FILES: f64 = 99.9;
const LEAST_OF_SAMPLES: f64 = 99.0;
/// How many bytes on each side of a difference are printed.
const CONTEXT: usize = 50;

pub(super) fn files(language: Language, files: &[File]) -> Result<()> {
    let verdicts = language.judge(files.iter().map(|file| file.text.as_str()))?;
    let valid = files
        .iter()
        .zip(verdicts)
        .filter(|judged| judged.1 == Verdict::Valid);
    let (mut parsed, mut wrong) = (Vec::new(), 0);
    for (file, _) in valid {
        let Some((line, error)) = language.error(&file.text) else {
            parsed.push(file);
            continue;
        };
        let name = system::name(&file.path);
        let text = file.text.lines().nth(line - 1).unwrap_or_default();
        println!("  {name}:{error:.150}, in `{:.100}`", text.trim());
        wrong += 1;
    }
    let count = parsed.len() + wrong;
    println!(
        "{language:?}: {} of {count} valid files parse",
        parsed.len()
    );
    let is_exact = matches!(language, Language::Lua | Language::Python | Language::C);
    let least = if is_exact { 100.0 } else { LEAST_OF_FILES };
    ensure!(
        reaches(parsed.len(), count, least),
        "{language:?}: too few files parse"
    );
    models(language, &parsed)?;
    binary_expressions(language, &parsed)
}

/// The default limit on a model's depth must be above what real files need.
fn models(language: Language, files: &[&File]) -> Result<()> {
    let mut built = 0;
    for file in files {
        match language.model_error(&file.text) {
            Some(error) => println!("  {}:{error:.150}", system::name(&file.path)),
            None => built += 1,
        }
    }
    println!("{language:?}: {built} of those have a model");
    ensure!(
        reaches(built, files.len(), LEAST_OF_FILES),
        "{language:?}: too few files have a model"
    );
    Ok(())
}

fn reaches(part: usize, whole: usize, percent: f64) -> bool {
    whole > 0 && 100.0 * part as f64 >= percent * whole as f64
}

fn binary_expressions(language: Language, files: &[&File]) -> Result<()> {
    let texts: Vec<_> = files.iter().map(|file| file.text.as_str()).collect();
    let Some(judged) = language.judge_binary(&texts)? else {
        return Ok(());
    };
    let (mut count, mut differing) = (0, 0);
    for (file, mut theirs) in files.iter().zip(judged) {
        let mut ours = language.binary_spans(&file.text);
        ours.sort_unstable();
        theirs.sort_unstable();
        count += theirs.len();
        if ours != theirs {
            let first = ours.iter().zip(&theirs).find(|(our, their)| our != their);
            println!(
                "  {}: the first difference is {first:?}",
                file.path.display()
            );
            differing += 1;
        }
    }
    println!("{language:?}: {count} binary expressions; their spans differ in {differing} files");
    ensure!(
        count > 0 && differing == 0,
        "{language:?}: the trees differ"
    );
    Ok(())
}

pub(super) fn mutants(language: Language, files: Vec<File>, least_percent: f64) -> Result<()> {
    let files = language.originals(files)?;
    ensure!(
        !files.is_empty(),
        "{language:?}: no file is fit for mutating"
    );
    let random = &mut Rng::with_seed(1);
    let mutant = |_| {
        let text = &files[random.usize(..files.len())].text;
        let tokens = language.tokens(text);
        // The first half of a C file is mostly headers, which all files share.
        let first = if language == Language::C {
            tokens.len() / 2
        } else {
            0
        };
        let mutation = Mutation::new(text, &tokens, first..tokens.len(), random);
        (mutation.offset(), mutants::apply(text, &[mutation]))
    };
    let texts: Vec<_> = (0..MUTANTS).map(mutant).collect();
    compare(language, "mutants", &texts, least_percent)
}

/// The inputs of the language's cases, which the tests hold the grammar to. A case's name says if the judge is known to
/// get it wrong, and such cases are left out.
pub(super) fn cases(language: Language) -> Result<()> {
    let grammar = root().join(format!("grammars/{language:?}.ll").to_lowercase());
    let suite = Suite::open(&grammar).map_err(anyhow::Error::msg)?;
    let cases = suite
        .cases
        .iter()
        .filter(|case| !case.name().ends_with("(the judge differs)"));
    let texts = Vec::from_iter(cases.map(|case| (0, case.input().to_string())));
    compare(language, "cases", &texts, 100.0)
}

pub(super) fn samples() -> Result<()> {
    let grammar = root().join("grammars/sqlite.ll").display().to_string();
    let count = SAMPLES.to_string();
    let arguments = [
        "sample",
        &grammar,
        "--start",
        "statement",
        "--count",
        &count,
        "--format",
        "json",
    ];
    let sentence = |line| Ok((0, serde_json::from_str(line)?));
    let printed = transcript::run(&arguments, "");
    let texts = printed.lines().map(sentence).collect::<Result<Vec<_>>>()?;
    compare(Language::Sqlite, "samples", &texts, LEAST_OF_SAMPLES)
}

/// Each text comes with the offset to show if the verdicts differ.
fn compare(
    language: Language,
    what: &str,
    texts: &[(usize, String)],
    least_percent: f64,
) -> Result<()> {
    let verdicts = language.judge(texts.iter().map(|(_, text)| text.as_str()))?;
    let (mut later, mut differing) = (0, 0);
    for ((offset, text), verdict) in texts.iter().zip(verdicts) {
        let difference = match (verdict, language.error(text)) {
            (Verdict::Invalid(message), None) => format!("only the judge: {message}"),
            (Verdict::Valid, Some((_, message))) => format!("only ll1gen: {message}"),
            (verdict, error) => {
                later += usize::from(verdict == Verdict::Later && error.is_none());
                continue;
            }
        };
        let start = offset.saturating_sub(CONTEXT);
        let near = &text.as_bytes()[start..text.len().min(start + 2 * CONTEXT)];
        let words = String::from_utf8_lossy(near);
        println!(
            "  {difference:.100}, near `{}`",
            Vec::from_iter(words.split_whitespace()).join(" ")
        );
        differing += 1;
    }
    let (count, agreed) = (texts.len(), texts.len() - later - differing);
    println!(
        "{language:?}: the verdicts agree on {agreed} of {count} {what}; {later} more are set aside for later-pass checks"
    );
    ensure!(
        reaches(agreed, count - later, least_percent),
        "{language:?}: too few verdicts on {what} agree"
    );
    Ok(())
}

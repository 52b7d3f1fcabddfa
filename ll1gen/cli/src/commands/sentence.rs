//! Reads the input of `trace` and `derive`, and reports errors in it.

use std::path::Path;

use ll1gen::tooling::files::decode;
use ll1gen::tooling::{Built, Diagnostics, Written};
use ll1gen_runtime::Error;
use ll1gen_runtime::internal::Dynamic;

use crate::console::{Failure, Outcome, cannot};
use crate::course::sentence::{MAX_TOKENS, Sentence};
use crate::job::Job;

const MAX_BYTES: u64 = 1 << 20;

/// Reads and lexes the input. It also returns the real parser, or the diagnostics of a grammar that does not build.
pub fn read(
    job: &mut Job<'_, '_>,
    written: &Written<'_>,
    entry: usize,
    input: &str,
) -> Outcome<(Sentence, Result<Built, Diagnostics>)> {
    let grammar = written.plain.grammar;
    job.check(grammar.require_patterns())?;
    let scanner = job.run.scan(written);
    let scanner = job.require(scanner)?;
    let text = text(job, input)?;
    let built = job.run.try_parser(written, &scanner);
    let sentence = Sentence::new(grammar, &scanner, built.as_ref().ok(), entry, text);
    if sentence.tokens.len() > MAX_TOKENS {
        let message =
            format!("too many tokens to show: the limit is {MAX_TOKENS}; `parse` has none");
        return Err(sentence.reject_at(job, MAX_TOKENS, &message));
    }
    Ok((sentence, built))
}

impl Sentence {
    pub(super) fn reject(&self, job: &mut Job<'_, '_>, error: &Error<Dynamic>) -> Failure {
        job.console.tell(&format!("{}\n", error.draw(&self.text)));
        Failure::Rejected
    }

    /// Reports an error at the token with this index, or at the end.
    pub(super) fn reject_at(&self, job: &mut Job<'_, '_>, index: usize, message: &str) -> Failure {
        self.reject(job, &Error::custom(&self.text, self.span(index), message))
    }
}

/// The text that an argument stands for. A word such as `a` is far more likely a sentence than a file, so the argument
/// is taken as a path only if it has a dot or a slash.
fn text(job: &mut Job<'_, '_>, input: &str) -> Outcome<String> {
    let path = Path::new(input);
    if input != "-" && !(input.contains(['.', '/', '\\']) && path.is_file()) {
        return Ok(input.to_string());
    }
    let bytes = job
        .console
        .read(path, MAX_BYTES)
        .map_err(|cause| Failure::Usage(cannot("read", path, &cause)))?;
    let too_large = (bytes.len() as u64 > MAX_BYTES)
        .then(|| format!("too many bytes to show: the limit is {MAX_BYTES}"));
    too_large
        .map_or_else(|| decode(bytes).map_err(|fault| fault.message), Err)
        .map_err(|message| {
            job.console.complain(&format!("{input}: {message}"));
            Failure::Rejected
        })
}

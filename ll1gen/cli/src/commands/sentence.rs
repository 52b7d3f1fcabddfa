//! The input of `trace` and `derive`: its text and its tokens, for a grammar that may not build.

use std::ops::Range;
use std::path::Path;

use ll1gen::tooling::files::decode;
use ll1gen::tooling::{Built, Diagnostics, Run, TokenId, Written};
use ll1gen_runtime::internal::{self, Dynamic};
use ll1gen_runtime::{Error, Parser, Token};

use crate::console::{Failure, Outcome, cannot};
use crate::job::Job;

/// Every step shows the input, so a longer one would give nothing that can be read.
const MAX_TOKENS: usize = 2_000;
const MAX_BYTES: u64 = 1 << 20;

pub struct Sentence {
    pub text: String,
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
    /// The real parser, or why the grammar does not build.
    pub built: Result<Built, Diagnostics>,
}

impl Sentence {
    pub fn read(
        job: &mut Job<'_, '_>,
        written: &Written<'_>,
        entry: usize,
        input: &str,
    ) -> Outcome<Self> {
        let grammar = written.plain.grammar;
        job.require_lexer(grammar)?;
        let scanner = job.run.scan(written);
        let scanner = job.require(scanner)?;
        let mut text = text(job, input)?;
        let built = job.run.try_parser(written, &scanner);
        let lexer = Run::lexer_tables(grammar, &scanner);
        // Books end a sentence with `$`. That is no part of it, unless the grammar has such a token.
        if let Some(last) = internal::tokens::<Dynamic>(&lexer, &text).last()
            && (last.text(), TokenId(last.kind().into())) == ("$", TokenId::UNKNOWN)
        {
            text.truncate(text[..last.span().start].trim_end().len());
        }
        let tables = built.as_ref().map_or(&lexer, |built| &built.tables);
        let describe = |token: Token<'_, Dynamic>| (TokenId(token.kind().into()), token.span());
        // Only the tree says whether a soft keyword is a name.
        let (tokens, spans): (Vec<_>, Vec<_>) = match built
            .as_ref()
            .ok()
            .and_then(|_| Parser::new(tables, entry).parse(&text).ok())
        {
            Some::<ll1gen_runtime::Tree<'_, Dynamic>>(tree) => {
                tree.walk().tokens().map(describe).unzip()
            }
            None => internal::tokens(tables, &text).map(describe).unzip(),
        };
        let sentence = Self {
            text,
            tokens,
            spans,
            built,
        };
        if sentence.tokens.len() > MAX_TOKENS {
            return Err(sentence.reject_at(
                job,
                MAX_TOKENS,
                &format!("too many tokens to show: the limit is {MAX_TOKENS}; `parse` has none"),
            ));
        }
        Ok(sentence)
    }

    /// The real parser, if the grammar builds.
    pub fn parser(&self, entry: usize) -> Option<Parser<'_, Dynamic>> {
        Some(self.built.as_ref().ok()?.parser(entry))
    }

    pub fn reject(&self, job: &mut Job<'_, '_>, error: &Error<Dynamic>) -> Failure {
        job.console.tell(&format!("{}\n", error.draw(&self.text)));
        Failure::Rejected
    }

    /// Reports an error at the token with this index, or at the end.
    pub fn reject_at(&self, job: &mut Job<'_, '_>, index: usize, message: &str) -> Failure {
        let span = self
            .spans
            .get(index)
            .cloned()
            .unwrap_or(self.text.len()..self.text.len());
        self.reject(job, &Error::custom(&self.text, span, message))
    }
}

/// A word such as `a` is far more likely a sentence than a file, so only a name with a dot or a slash can be one.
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

//! What the stages' unit tests share.

use crate::grammar::Grammar;
use crate::pipeline::Run;

/// The grammar of a `.ll` text, whose names must all resolve.
#[track_caller]
pub(crate) fn grammar(text: &str) -> Grammar {
    let mut run = Run::default();
    let grammar = run.read_text("test.ll", text);
    assert!(run.is_clean(), "{:?}", run.diagnostics);
    grammar.unwrap()
}

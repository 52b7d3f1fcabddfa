//! The index of a `.bnf` file, from the words that the generator's reader finds.

use ll1gen::tooling::{Role, Run, TypedWord};

use super::{Definition, Index, Name, Sort, Space};
use crate::protocol::highlights::Highlight;

pub(super) fn index(text: &str) -> Index {
    let mut run = Run::default();
    run.check_syntax("indexed.bnf".as_ref(), text.into());
    let mut index = Index::default();
    for words in run.typed.words.chunk_by(|_, next| next.role != Role::Head) {
        let extent = words[0].span.start as usize..words[words.len() - 1].span.end as usize;
        for word in words {
            let definition = Definition {
                sort: Sort::Rule,
                extent: extent.start..extent.end.max(word.span.end as usize),
            };
            match word.role {
                Role::Head => index.names.push(name(text, word, Some(definition))),
                Role::Name => index.names.push(name(text, word, None)),
                Role::Terminal => index
                    .highlights
                    .push((word.span.range(), Highlight::String)),
                Role::Sign => index
                    .highlights
                    .push((word.span.range(), Highlight::Operator)),
            }
        }
    }
    let comments = run.typed.comments.iter();
    let comments = comments.map(|(span, _)| (span.range(), Highlight::Comment));
    index.highlights.extend(comments);
    index.highlights.sort_by_key(|(span, _)| span.start);
    // An arrow alone continues a rule, and repeats its head.
    index.names.sort_by_key(|name| name.span.start);
    index.names.dedup_by_key(|name| name.span.start);
    index
}

/// Its span leaves out angle brackets, which a new name keeps.
fn name(text: &str, word: &TypedWord, definition: Option<Definition>) -> Name {
    let mut span = word.span.range();
    let written = &text[span.clone()];
    if written.len() > 2 && written.starts_with('<') && written.ends_with('>') {
        span = span.start + 1..span.end - 1;
    }
    Name {
        text: word.text.clone(),
        span,
        space: Space::Symbols,
        definition,
    }
}

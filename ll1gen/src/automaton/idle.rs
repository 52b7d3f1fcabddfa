//! Warns of each `@prefer` and `@commit` that can be removed without changing the parser.
//!
//! A mark that wins no choice may still be needed, because it keeps another mark from winning:
//!
//! ```text
//! s = @commit "a" "b" | @commit "a" "c";      without the first mark, the second would rule out `a b`
//! ```
//!
//! So a mark is idle only if it wins nothing, and no other mark of its sort can be entered before the same token.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::left::LeftRecursion;
use super::nfa::{Kind, Nfa};
use crate::analysis::written::Written;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::grammar::TokenId;

/// One place of a mark. A mark in a template or in a counted repetition has several.
struct Mark {
    word: &'static str,
    span: Span,
    place: usize,
    /// At least every column that can be next when the mark is entered.
    next_columns: BitSet,
}

/// `settling` has the marks that have won some choice.
pub(super) fn warn_of_idle_marks(
    written: &Written<'_>,
    columns: &Columns<'_>,
    nfa: &Nfa,
    left: &LeftRecursion,
    settling: &BTreeSet<Span>,
    diagnostics: &mut Diagnostics,
) {
    let grammar = written.plain.grammar;
    let prefers = grammar.prefers.iter().map(|&span| ("@prefer", span));
    let commits = grammar.commits.iter().map(|&span| ("@commit", span));
    let mut idle = Vec::from_iter(prefers.chain(commits));
    idle.retain(|(_, span)| !settling.contains(span));
    if idle.is_empty() {
        return;
    }
    let marks = marks(written, columns, nfa, left);
    let has_rival = |mark: &Mark| marks.iter().any(|other| are_rivals(nfa, mark, other));
    for (word, span) in idle {
        let mut places = marks.iter().filter(|mark| mark.span == span);
        if !places.any(has_rival) {
            let message = format!("this `{word}` settles nothing");
            diagnostics.push(Diagnostic::new(Code::Unused, span, message).help("remove it"));
        }
    }
}

/// Whether two marks may meet at one choice. A `@commit` never competes with one that is inside it.
fn are_rivals(nfa: &Nfa, a: &Mark, b: &Mark) -> bool {
    let are_nested = nfa.is_inside(a.place, b.place) || nfa.is_inside(b.place, a.place);
    let are_alike = a.word == b.word && a.span != b.span;
    are_alike && !are_nested && a.next_columns.meets(&b.next_columns)
}

fn marks(
    written: &Written<'_>,
    columns: &Columns<'_>,
    nfa: &Nfa,
    left: &LeftRecursion,
) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (place, own) in nfa.places.iter().enumerate() {
        let (word, span) = match own.kind {
            Kind::Prefer(span, _) => ("@prefer", span),
            Kind::Commit(span, ..) => ("@commit", span),
            _ => continue,
        };
        marks.push(Mark {
            word,
            span,
            place,
            next_columns: columns.of(tokens_after(written, nfa, left, place)),
        });
    }
    marks
}

/// The tokens that can come next at a place. A mark on a left-recursive alternative applies after the left operand, so
/// the tokens after that operand count too.
fn tokens_after(
    written: &Written<'_>,
    nfa: &Nfa,
    left: &LeftRecursion,
    start: usize,
) -> BTreeSet<TokenId> {
    let mut tokens = BTreeSet::new();
    let mut seen = BTreeSet::from([start]);
    let mut open = vec![start];
    while let Some(place) = open.pop() {
        for next in nfa.next_places(place) {
            let own = &nfa.places[next.place];
            let Kind::Symbol(symbol, after) = own.kind else {
                tokens.extend(written.follow(own.rule).iter().map(TokenId));
                continue;
            };
            tokens.extend(written.first_tokens(symbol));
            let is_passed =
                written.symbol_is_nullable(&symbol) || left.corners.contains(&next.place);
            if is_passed && seen.insert(after) {
                open.push(after);
            }
        }
    }
    tokens
}

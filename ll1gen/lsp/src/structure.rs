//! What any tree tells an editor: where it folds, and how a selection grows.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use ll1gen_runtime::{Event, Grammar, Node, Tree};
use serde_json::{Value, json};

use crate::protocol::{Capabilities, Positions};

/// The most ranges around one position. They nest in JSON, which clients read by recursion.
const MOST_SELECTIONS: usize = 64;

/// Of the nodes and comments that start on a line and end on another, the longest folds. A node that has only
/// other nodes in it is a list, whose first line heads nothing.
pub fn folds<G: Grammar>(
    client: &Capabilities,
    positions: &Positions<'_>,
    tree: &Tree<'_, G>,
) -> Value {
    let has_own_text = |node: &Node<'_, G>| {
        let mut tokens = node.children().tokens();
        tokens.any(|token| !token.text().trim().is_empty())
    };
    let mut folds = BTreeMap::new();
    for event in tree.walk().with_trivia() {
        let (span, is_comment) = match event {
            Event::Enter(node) if !node.is_error() && has_own_text(&node) => (node.span(), false),
            Event::Token(token) => (token.span(), token.is_trivia()),
            _ => continue,
        };
        let text = positions.text[span.clone()].trim_end();
        let [first, last] =
            [span.start, span.start + text.len()].map(|at| positions.line_and_column(at).0);
        if first < last {
            let fold = folds.entry(first).or_insert((last, is_comment));
            *fold = (last, is_comment).max(*fold);
        }
    }
    let folds = folds.into_iter().map(|(first, (last, is_comment))| Fold {
        first,
        last,
        is_comment,
    });
    describe_folds(client, folds.collect())
}

/// Some lines that can be folded.
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

/// If there are more folds than the client wants, it gets the longest.
pub fn describe_folds(client: &Capabilities, mut folds: Vec<Fold>) -> Value {
    folds.sort_by_key(|fold| Reverse(fold.last - fold.first));
    folds.truncate(client.most_folds());
    folds.sort_by_key(|fold| fold.first);
    let describe = |fold: Fold| {
        let mut described = json!({ "startLine": fold.first, "endLine": fold.last });
        if fold.is_comment {
            described["kind"] = "comment".into();
        }
        described
    };
    folds.into_iter().map(describe).collect()
}

/// For each of the request's positions: its token, and the nodes around that.
pub fn selections<G: Grammar>(
    positions: &Positions<'_>,
    tree: &Tree<'_, G>,
    params: &Value,
) -> Option<Value> {
    let selection = |position| {
        let offset = positions.offset(position)?;
        let mut nested = Value::Null;
        for span in spans_around(tree, offset).into_iter().rev() {
            let parent = nested;
            nested = json!({ "range": positions.range(span) });
            if !parent.is_null() {
                nested["parent"] = parent;
            }
        }
        Some(nested)
    };
    params["positions"]
        .as_array()?
        .iter()
        .map(selection)
        .collect()
}

/// From the innermost to the whole text.
fn spans_around<G: Grammar>(tree: &Tree<'_, G>, offset: usize) -> Vec<Range<usize>> {
    let before = || tree.token_at(offset.checked_sub(1)?);
    let token = tree.token_at(offset).or_else(before);
    let innermost = token.map_or_else(|| tree.node_at(offset), |token| token.parent());
    let nodes = std::iter::successors(innermost, Node::parent).map(|node| node.span());
    let mut spans = Vec::from_iter(token.map(|token| token.span()).into_iter().chain(nodes));
    spans.dedup();
    spans.truncate(MOST_SELECTIONS - 1);
    spans.push(0..tree.text().len());
    spans.dedup();
    spans
}

/// The start of the word that ends at an offset. Completion asks what could be typed there.
pub fn word_start(text: &str, offset: usize) -> usize {
    let is_letter = |own: char| own.is_alphanumeric() || own == '_';
    text[..offset].trim_end_matches(is_letter).len()
}

//! Writes the two trees of an ambiguous sentence, cut down to where they differ.
//!
//! Only the nodes that one tree has and the other lacks get brackets, and tokens far from all of those are
//! left out: `… then [if a then a else a] …`.

use super::examples::Examples;
use crate::analysis::reading::{Extent, Reading};
use crate::base::render::printable;
use crate::grammar::Grammar;

/// How many tokens are shown on each side of a bracket, where the sentence is longer than `SHORT`.
const CONTEXT: usize = 3;
const SHORT: usize = 16;

/// How much is said of a node. More is said only if the trees would look alike with less.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Brackets,
    Rules,
    Alternatives,
}

/// `None` if the readings differ only inside rules that make no node.
pub(super) fn two_trees(
    grammar: &Grammar,
    examples: &Examples<'_>,
    readings: &[Reading; 2],
) -> Option<[String; 2]> {
    [Detail::Brackets, Detail::Rules, Detail::Alternatives]
        .into_iter()
        .find_map(|detail| {
            let own = [0, 1].map(|side| differing(&readings[side], &readings[1 - side], detail));
            if detail == Detail::Brackets && own.iter().any(Vec::is_empty) {
                return None;
            }
            let writer = Writer {
                grammar,
                examples,
                detail,
                is_shown: shown_tokens(readings, &own),
            };
            let trees = [0, 1].map(|side| writer.tree(&readings[side], &own[side]));
            (trees[0] != trees[1]).then_some(trees)
        })
}

/// The indices of the nodes that a reading has and another lacks, as far as the detail tells them apart.
fn differing(reading: &Reading, other: &Reading, detail: Detail) -> Vec<usize> {
    let identity = |node: &Extent| {
        let rule = (detail != Detail::Brackets).then_some(node.rule);
        let alternative = node.alternative.filter(|_| detail == Detail::Alternatives);
        (node.start, node.end, rule, alternative)
    };
    let mut others: Vec<_> = other.nodes.iter().map(identity).collect();
    let mut own = Vec::new();
    for (index, node) in reading.nodes.iter().enumerate() {
        let twin = others.iter().position(|other| *other == identity(node));
        match (detail, twin) {
            (Detail::Brackets, None) if node.end > node.start + 1 => {
                // One pair of brackets stands for all nodes around the same tokens.
                others.push(identity(node));
                own.push(index);
            }
            (Detail::Brackets, _) => {}
            (_, Some(twin)) => drop(others.swap_remove(twin)),
            (_, None) => own.push(index),
        }
    }
    if own.is_empty() && detail == Detail::Alternatives && others.is_empty() {
        // The same nodes are nested in another way.
        return (0..reading.nodes.len()).collect();
    }
    without_middles(reading, &own)
}

/// Of a chain of nodes around the same tokens, keeps the innermost and the outermost.
fn without_middles(reading: &Reading, nodes: &[usize]) -> Vec<usize> {
    let is_chain = |a: &usize, b: &usize| {
        let (inner, outer) = (reading.nodes[*a], reading.nodes[*b]);
        (inner.start, inner.end) == (outer.start, outer.end) && inner.start < inner.end
    };
    let ends = |chain: &[usize]| match *chain {
        [innermost, _, .., outermost] => vec![innermost, outermost],
        _ => chain.to_vec(),
    };
    nodes.chunk_by(is_chain).flat_map(ends).collect()
}

/// For each token, whether it is near a bracket of either tree.
fn shown_tokens(readings: &[Reading; 2], nodes: &[Vec<usize>; 2]) -> Vec<bool> {
    let count = readings[0].tokens.len();
    let mut is_shown = vec![count <= SHORT; count];
    for (reading, nodes) in readings.iter().zip(nodes) {
        for edge in nodes
            .iter()
            .flat_map(|&node| [reading.nodes[node].start, reading.nodes[node].end])
        {
            is_shown[edge.saturating_sub(CONTEXT)..count.min(edge + CONTEXT)].fill(true);
        }
    }
    is_shown
}

struct Writer<'a> {
    grammar: &'a Grammar,
    examples: &'a Examples<'a>,
    detail: Detail,
    is_shown: Vec<bool>,
}

impl Writer<'_> {
    /// The tokens, with brackets around the nodes at some indices, which are in order.
    fn tree(&self, reading: &Reading, bracketed: &[usize]) -> String {
        // Finished pieces of text, each with the numbers of tokens and of nodes that came before it.
        let mut pieces: Vec<((usize, usize), String)> = Vec::new();
        let mut written = 0;
        for (index, node) in reading.nodes.iter().enumerate() {
            for at in written..node.end {
                pieces.extend(self.token(reading, at).map(|text| ((at, index), text)));
            }
            written = node.end;
            if bracketed.binary_search(&index).is_ok() {
                let start = (node.start, node.first_inner);
                let inside = pieces.split_off(pieces.partition_point(|(at, _)| *at < start));
                pieces.push((start, format!("{}[{}]", self.name(node), join(inside))));
            }
        }
        join(pieces)
    }

    /// A token's text, or `…` for the first of some that are left out.
    fn token(&self, reading: &Reading, at: usize) -> Option<String> {
        if self.is_shown[at] {
            return Some(printable(&self.examples.text(&reading.tokens[at..=at])));
        }
        (at == 0 || self.is_shown[at - 1]).then(|| "…".to_string())
    }

    fn name(&self, node: &Extent) -> String {
        let rule = &self.grammar.rules[node.rule].name;
        match (self.detail, node.alternative) {
            (Detail::Brackets, _) => String::new(),
            (Detail::Alternatives, Some(index)) => format!("{rule}#{}", index + 1),
            _ => rule.clone(),
        }
    }
}

fn join<T>(pieces: Vec<(T, String)>) -> String {
    let texts: Vec<_> = pieces.into_iter().map(|(_, text)| text).collect();
    texts.join(" ")
}

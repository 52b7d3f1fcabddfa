//! The two trees of an ambiguous sentence in full, for tools that draw them.

use super::examples::Examples;
use crate::analysis::reading::{Extent, Reading};
use crate::base::diagnostic::TreeNode;
use crate::grammar::Grammar;

/// They have the nodes that a parser would make. If that leaves them alike, hidden rules get nodes too, and
/// each node the number of its alternative.
pub(super) fn whole_trees(
    grammar: &Grammar,
    examples: &Examples<'_>,
    readings: &[Reading; 2],
) -> Vec<Vec<TreeNode>> {
    let both = |label: &dyn Fn(&Extent) -> Option<String>| {
        Vec::from_iter(
            readings
                .iter()
                .map(|reading| tree(examples, reading, label)),
        )
    };
    let name = |extent: &Extent| &grammar.rules[grammar.rules[extent.rule].original].name;
    let made = both(&|extent| {
        let node = grammar.rules[extent.rule].alternatives[extent.alternative?].node?;
        Some(match &grammar.nodes[node].name {
            Some(alternative) => format!("{}: {alternative}", name(extent)),
            None => name(extent).clone(),
        })
    });
    if made[0] != made[1] {
        return made;
    }
    both(&|extent| {
        Some(match extent.alternative {
            Some(index) => format!("{}, alternative {}", name(extent), index + 1),
            None => name(extent).clone(),
        })
    })
}

/// A reading has each node after those inside it. So going backwards, a node comes before its children, and
/// they come last first.
fn tree(
    examples: &Examples<'_>,
    reading: &Reading,
    label: &dyn Fn(&Extent) -> Option<String>,
) -> Vec<TreeNode> {
    // A node is listed when it is left, which makes the reversed list the order that is wanted.
    let mut backwards = Vec::new();
    let mut open: Vec<(&Extent, String)> = Vec::new();
    let mut tokens_left = reading.tokens.len();
    let mut list_tokens = |backwards: &mut Vec<TreeNode>, down_to: usize, depth| {
        backwards.extend((down_to..tokens_left).rev().map(|at| TreeNode {
            depth,
            label: examples.text(&reading.tokens[at..=at]),
            is_token: true,
        }));
        tokens_left = tokens_left.min(down_to);
    };
    let nodes = reading.nodes.iter().enumerate().rev().map(Some);
    for next in nodes.chain([None]) {
        let is_over = |(node, _): &mut (&Extent, String)| {
            next.is_none_or(|(index, _)| index < node.first_inner)
        };
        while let Some((node, label)) = open.pop_if(is_over) {
            list_tokens(&mut backwards, node.start, open.len() + 1);
            backwards.push(TreeNode {
                depth: open.len(),
                label,
                is_token: false,
            });
        }
        if let Some((_, node)) = next
            && let Some(label) = label(node)
        {
            list_tokens(&mut backwards, node.end, open.len());
            open.push((node, label));
        }
    }
    backwards.reverse();
    backwards
}

//! The summary of a build, and its diagnostics with the two trees of each ambiguity.

use ll1gen::tooling::{Diagnostic, Run, TreeNode, printable, render};

use super::markup::{escape, headed_row};
use super::tree;

/// A larger tree would show nothing that the diagnostic's own excerpt does not.
const MOST_NODES: usize = 300;

pub fn summary(lines: &[[String; 2]]) -> String {
    let rows = lines
        .iter()
        .map(|[heading, text]| headed_row(heading, &escape(text)));
    format!("<table>\n{}</table>\n", String::from_iter(rows))
}

pub fn diagnostics(run: &Run) -> String {
    let draw = |diagnostic: &Diagnostic| {
        let text = escape(&render(diagnostic, &run.sources, false));
        let class = diagnostic.severity.name();
        format!(
            "<pre class=\"{class}\">{text}</pre>\n{}",
            two_trees(&diagnostic.whole_trees)
        )
    };
    run.diagnostics.sorted().into_iter().map(draw).collect()
}

fn two_trees(trees: &[Vec<TreeNode>]) -> String {
    if trees.is_empty() || trees.iter().any(|tree| tree.len() > MOST_NODES) {
        return String::new();
    }
    let node = |node: &TreeNode| tree::Node {
        depth: node.depth,
        label: printable(&node.label),
        class: if node.is_token { "token" } else { "rule" },
    };
    let figures = trees
        .iter()
        .zip(["first", "second"])
        .map(|(nodes, caption)| {
            let drawn = tree::draw(&Vec::from_iter(nodes.iter().map(node)));
            format!("<figure><figcaption>{caption}</figcaption>{drawn}</figure>\n")
        });
    format!(
        "<div class=\"trees\">\n{}</div>\n",
        String::from_iter(figures)
    )
}

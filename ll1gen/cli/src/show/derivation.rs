//! A derivation tree as a list of forms, as indented text and as Graphviz.

use std::io::{self, Write};

use super::columns::abridged;
use super::dot;
use super::symbols::{Symbols, or_empty};
use crate::course::tree::Tree;

/// The most symbols that are shown on each side of the rule that is expanded, and the deepest indentation.
const CONTEXT: usize = 30;
const MAX_INDENT: usize = 40;

pub fn write_forms(
    out: &mut dyn Write,
    tree: &Tree,
    symbols: &Symbols<'_>,
    is_rightmost: bool,
) -> io::Result<()> {
    let mut arrow = "  ";
    tree.forms(is_rightmost, |form, next| {
        let from = next.unwrap_or(0).saturating_sub(CONTEXT);
        let shown = abridged(
            form[from..]
                .iter()
                .map(|&node| symbols.symbol(tree.0[node].0)),
            2 * CONTEXT,
        )
        .join(" ");
        writeln!(
            out,
            "{} {}{}",
            std::mem::replace(&mut arrow, "=>"),
            if from > 0 { "… " } else { "" },
            or_empty(shown)
        )
    })
}

/// The lines that join the nodes of a tree in text.
#[derive(Default)]
pub struct Rails {
    /// For each level down to the present node, whether its node is the last child.
    lasts: Vec<bool>,
}

impl Rails {
    /// What stands before the next node, each parent coming before its children.
    pub fn before(&mut self, depth: usize, is_last: bool) -> String {
        self.lasts.truncate(depth);
        let above = self.lasts.iter().skip(1).take(MAX_INDENT);
        let mut text = String::from_iter(above.map(|&is_last| if is_last { "   " } else { "│  " }));
        self.lasts.push(is_last);
        if depth > 0 {
            text += if is_last { "└─ " } else { "├─ " };
        }
        if depth > MAX_INDENT + 1 {
            text += &format!("[depth {depth}] ");
        }
        text
    }
}

pub fn write_tree(out: &mut dyn Write, tree: &Tree, symbols: &Symbols<'_>) -> io::Result<()> {
    let mut open = vec![(Some(0), 0, true)];
    let mut rails = Rails::default();
    while let Some((node, depth, is_last)) = open.pop() {
        let name = node.map_or("ε", |node| symbols.symbol(tree.0[node].0));
        writeln!(out, "{}{name}", rails.before(depth, is_last))?;
        if let Some(children) = node
            .filter(|&node| tree.rule(node).is_some())
            .map(|node| &tree.0[node].1)
        {
            open.extend(
                children
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(index, &child)| (Some(child), depth + 1, index == 0)),
            );
            open.extend(children.is_empty().then_some((None, depth + 1, true)));
        }
    }
    Ok(())
}

/// `beside` is more of the same graph.
pub fn write_dot(
    out: &mut dyn Write,
    trees: &[Tree],
    symbols: &Symbols<'_>,
    beside: &str,
) -> io::Result<()> {
    writeln!(
        out,
        "digraph derivation {{\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];"
    )?;
    for (number, tree) in trees.iter().enumerate() {
        for (node, (symbol, children)) in tree.0.iter().enumerate() {
            let id = format!("t{number}_{node}");
            let shape = if tree.rule(node).is_none() {
                ", shape=box"
            } else {
                ""
            };
            writeln!(
                out,
                "  {id} [label={}{shape}];",
                dot::label(&[symbols.symbol(*symbol)])
            )?;
            children
                .iter()
                .try_for_each(|child| writeln!(out, "  {id} -> t{number}_{child};"))?;
            if children.is_empty() && tree.rule(node).is_some() {
                writeln!(out, "  {id}_empty [label=\"ε\"];\n  {id} -> {id}_empty;")?;
            }
        }
    }
    writeln!(out, "{beside}}}")
}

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

pub fn write_tree(out: &mut dyn Write, tree: &Tree, symbols: &Symbols<'_>) -> io::Result<()> {
    // For each level down to the present node, whether its node is the last child.
    let mut open = vec![(Some(0), 0, true)];
    let mut lasts = Vec::new();
    while let Some((node, depth, is_last)) = open.pop() {
        lasts.truncate(depth);
        lasts.push(is_last);
        let rails = lasts[..depth]
            .iter()
            .skip(1)
            .take(MAX_INDENT)
            .map(|&is_last| if is_last { "   " } else { "│  " });
        let branch = (depth > 0).then_some(if is_last { "└─ " } else { "├─ " });
        let deep = if depth > MAX_INDENT + 1 {
            format!("[depth {depth}] ")
        } else {
            String::new()
        };
        writeln!(
            out,
            "{}{deep}{}",
            rails.chain(branch).collect::<String>(),
            node.map_or("ε", |node| symbols.symbol(tree.0[node].0))
        )?;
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

pub fn write_dot(out: &mut dyn Write, trees: &[Tree], symbols: &Symbols<'_>) -> io::Result<()> {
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
    writeln!(out, "}}")
}

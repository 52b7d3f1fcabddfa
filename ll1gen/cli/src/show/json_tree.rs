//! A tree as JSON, written as it is walked: a `serde_json::Value` would recurse.

use std::io::{self, Write};

use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Element, Node, Token, Tree};
use serde_json::Value;

pub fn write(out: &mut dyn Write, tree: &Tree<'_, Dynamic>) -> io::Result<()> {
    out.write_all(b"{")?;
    open_node(out, tree.root())?;
    let mut open = vec![tree.root().labelled_children().enumerate()];
    while let Some(siblings) = open.last_mut() {
        let Some((index, (label, child))) = siblings.next() else {
            open.pop();
            out.write_all(b"]}")?;
            continue;
        };
        out.write_all(if index == 0 { b"{" } else { b",{" })?;
        if let Some(label) = label {
            write!(out, r#""label":{},"#, Value::from(label))?;
        }
        match child {
            Element::Node(node) => {
                open_node(out, node)?;
                open.push(node.labelled_children().enumerate());
            }
            Element::Token(token) => finish_token(out, token)?,
        }
    }
    Ok(())
}

/// Writes a node's keys, up to the bracket that opens its children.
fn open_node(out: &mut dyn Write, node: Node<'_, Dynamic>) -> io::Result<()> {
    write!(out, r#""rule":{}"#, Value::from(node.rule()))?;
    if let Some(name) = node.alternative() {
        write!(out, r#","alternative":{}"#, Value::from(name))?;
    }
    if node.is_error() {
        write!(out, r#","error":true"#)?;
    }
    let span = node.span();
    write!(
        out,
        r#","start":{},"end":{},"children":["#,
        span.start, span.end
    )
}

/// Writes a token's keys, and the brace after them.
fn finish_token(out: &mut dyn Write, token: Token<'_, Dynamic>) -> io::Result<()> {
    let (name, text) = (Value::from(token.name()), Value::from(token.text()));
    let span = token.span();
    write!(
        out,
        r#""token":{name},"text":{text},"start":{},"end":{}"#,
        span.start, span.end
    )?;
    if token.is_missing() {
        write!(out, r#","missing":true"#)?;
    }
    out.write_all(b"}")
}

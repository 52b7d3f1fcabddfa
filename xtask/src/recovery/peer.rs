//! What tree-sitter makes of broken Lua.

use tree_sitter::{Parser, Tree};

use crate::corpus::Recovered;

pub(super) fn lua() -> impl FnMut(&str) -> Recovered {
    let mut parser = Parser::new();
    let language = tree_sitter_lua::LANGUAGE.into();
    parser
        .set_language(&language)
        .expect("the versions of tree-sitter agree");
    move |text| measure(&parser.parse(text, None).expect("nothing cancels a parse"))
}

/// An error is an outermost `ERROR` node or a missing token. Comments are left out, as they are from our trees.
fn measure(tree: &Tree) -> Recovered {
    let mut recovered = Recovered::default();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        if node.is_error() || node.is_missing() {
            recovered.error_lines.push(node.start_position().row + 1);
        }
        if node.is_error() {
            recovered.skipped_bytes += node.byte_range().len();
        } else if !node.is_extra() {
            recovered.add(cursor.depth() as usize, node.kind());
            if cursor.goto_first_child() {
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return recovered;
            }
        }
    }
}

//! Ways to write things down: symbols, aligned columns, Graphviz, JSON trees and HTML.

pub mod ambiguities;
pub mod columns;
pub mod derivation;
pub mod dot;
pub mod example;
pub mod html;
pub mod json_tree;
pub mod reasons;
pub mod search_tree;
pub mod set_rows;
pub mod summary;
pub mod symbols;
pub mod trace_log;

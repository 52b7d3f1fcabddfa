//! Ways to write things down: symbols, aligned columns, Graphviz, JSON trees and the HTML report.

pub mod ambiguities;
pub mod columns;
pub mod derivation;
pub mod dot;
pub mod json_tree;
pub mod page;
pub mod railroad;
pub mod summary;
pub mod symbols;

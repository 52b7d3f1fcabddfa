//! Top-down parsing as a compiler course teaches it. All of it works on the plain grammar, and none is in a parser.

pub mod all_trees;
pub mod diagram;
pub mod growth;
pub mod rewrite;
pub mod search;
pub mod sentence;
pub mod settlement;
pub mod table;
pub mod trace;
pub mod tree;

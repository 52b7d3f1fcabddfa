//! The lossless syntax tree: one flat array, and `Copy` handles on it.

mod builder;
mod children;
mod dump;
mod element;
mod highlight;
mod index;
mod labels;
mod navigation;
mod node;
mod once;
mod rewrite;
mod storage;
mod token;
mod traversal;
mod trees;
mod trivia;
mod untyped;
mod walk;

pub(crate) use builder::{Builder, TreeSize};
pub use children::Children;
pub use element::Element;
pub use highlight::{Highlight, is_word};
pub(crate) use labels::Fields;
pub use node::{Node, NodeId};
pub use rewrite::{RewriteError, Rewriter, Target};
pub(crate) use storage::Storage;
pub use token::Token;
#[cfg(feature = "std")]
pub(crate) use traversal::Traversal;
pub(crate) use traversal::Visit;
pub use trees::{OwnedTree, Tree};
pub(crate) use untyped::Untyped;
pub use walk::{Event, Flow, Visitor, Walk};

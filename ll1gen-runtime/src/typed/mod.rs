//! What typed views and actions are made of.

mod actions;
mod debug;
mod views;

pub(crate) use actions::Translator;
pub use actions::{FinishedNode, Reduce, Translate, put, take, take_all};
pub use debug::debug_view;
pub use views::{Entry, Many, View, many, one, optional, present};

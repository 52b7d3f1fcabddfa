//! What typed views and actions are made of.

mod actions;
mod shape;
mod views;

pub(crate) use actions::Translator;
pub use actions::{FinishedNode, Reduce, Translate, put, take, take_all};
pub use shape::{Edge, NO_FIELD, NO_STATE, Shape};
pub use views::{Entry, Many, View, many, one, optional, present};

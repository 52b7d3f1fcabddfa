//! What a parser returns: trees, typed views, the values of actions, and streams of trees.

mod comments;
mod navigation;
mod nodes_and_tokens;
mod printing;
mod streams;
mod views_and_actions;

//! Builds a model from a tree, which may have errors.
//!
//! A model never holds what recovery guessed. So a node is broken if recovery inserted or skipped a token among its
//! children. The exception is a node that holds a list, such as a block: it survives skipped text and a lost `,` or
//! `}`, so that one mistake does not cost all of its elements. The root survives skipped text too.

use alloc::vec::Vec;

use super::child::{BROKEN, Child};
use super::sink::{Build, ModelSink, Take};
use super::source::Source;
use crate::error::{Details, Error, ErrorKind};
use crate::grammar::Grammar;
use crate::tree::{Element, Event, Node, Token};
use crate::typed::present;

/// A node that has been entered and not left.
#[derive(Default)]
struct Open {
    mark: usize,
    has_skipped_text: bool,
    has_missing_token: bool,
}

/// The work of a view's `to_model`.
pub fn to_model<G: Grammar, B: Build, T>(
    element: Element<'_, G>,
    max_depth: Option<usize>,
    take: Take<B, T>,
) -> Result<T, Error<G>> {
    let tree = match element {
        Element::Node(node) => Some(node.tree),
        Element::Token(token) => token.tree(),
    };
    let Some(tree) = tree else {
        return Err(Error::custom("", 0..0, "this token is not from a tree"));
    };
    let source =
        Source::new(tree.tables(), &tree.text, 1, max_depth).in_stream(tree.base, tree.position());
    let mut sink = ModelSink::new(source);
    let first_repair = match element {
        Element::Node(node) => sink.replay(node),
        Element::Token(token) => sink.replay_token(token),
    };
    if let Some(repair) = first_repair {
        let span = repair.span().start - tree.base..repair.span().end - tree.base;
        let message = "this has a syntax error, so it has no model";
        sink.source
            .report(Details::new(ErrorKind::Syntax, span, message));
    }
    sink.finish(take)
}

impl<B: Build> ModelSink<'_, B> {
    /// Builds a node and all that is under it. Returns the first error node or missing token that it meets.
    pub(crate) fn replay<'t, G: Grammar>(&mut self, root: Node<'t, G>) -> Option<Element<'t, G>> {
        let mut first_repair = None;
        let mut open: Vec<Open> = Vec::new();
        let mut walk = root.walk();
        while let Some(event) = walk.next() {
            match event {
                Event::Enter(node) if node.is_error() => {
                    walk.skip_subtree();
                    present(open.last_mut()).has_skipped_text = true;
                    first_repair = first_repair.or(Some(Element::Node(node)));
                }
                Event::Leave(node) if node.is_error() => {}
                Event::Enter(_) => open.push(Open {
                    mark: self.children.len(),
                    ..Open::default()
                }),
                Event::Leave(node) => self.replay_node(node, &present(open.pop()), node == root),
                Event::Token(token) => {
                    let repair = self.replay_token(token);
                    present(open.last_mut()).has_missing_token |= repair.is_some();
                    first_repair = first_repair.or(repair);
                }
            }
        }
        first_repair
    }

    /// Adds a token to the children. Returns the token if it is missing.
    fn replay_token<'t, G: Grammar>(&mut self, token: Token<'t, G>) -> Option<Element<'t, G>> {
        let mut child = Child::new(token.lexeme.kind, token.lexeme.start..token.lexeme.end);
        if token.is_missing() {
            child.slot = BROKEN;
        }
        self.children.push(child);
        token.is_missing().then_some(Element::Token(token))
    }

    fn replay_node<G: Grammar>(&mut self, node: Node<'_, G>, open: &Open, is_root: bool) {
        let (kind, span) = (node.located.kind, node.located.start..node.located.end);
        let is_repaired = open.has_missing_token || open.has_skipped_text && !is_root;
        let is_made_up = open.has_missing_token && span.is_empty();
        if is_made_up || is_repaired && !B::holds_list(kind) {
            self.children.truncate(open.mark);
            self.children.push(Child {
                slot: BROKEN,
                ..Child::new(kind, span)
            });
        } else {
            self.build(kind, open.mark, span);
        }
    }
}

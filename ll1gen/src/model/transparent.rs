//! Finds the one child that a `@transparent` alternative stands for.
//!
//! The model is built from the kinds of a node's children, and a node's kind does not say which of its alternatives
//! matched. So if one alternative of a node is transparent, each of the others must be too, or be a single symbol.

use super::member::{Member, distinct};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::grammar::{Alternative, Grammar, NodeId};
use crate::schema::{self, ChildEdge, Children, FieldName, Schema};

/// What the child of a node with a transparent alternative can be.
#[derive(Default)]
pub(super) struct Transparent {
    pub members: Vec<Member>,
    /// Those of the members that are whole alternatives, and not marked `@transparent`.
    pub bare: Vec<Member>,
}

/// For each node, its child if it has a transparent alternative.
pub(super) fn children(
    grammar: &Grammar,
    schema: &Schema,
    diagnostics: &mut Diagnostics,
) -> Vec<Option<Transparent>> {
    let mut marks = vec![None; grammar.nodes.len()];
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        if let (Some(node), Some(mark)) = (alternative.node, alternative.transparent) {
            marks[node] = Some(mark);
        }
    }
    let child = |(node, mark): (usize, Option<Span>)| {
        let mut child = Transparent::default();
        let mark = mark?;
        for alternative in grammar.alternatives_of(NodeId(node)) {
            let members = diagnostics.check(members(grammar, schema, alternative, mark))?;
            if alternative.transparent.is_none() {
                child.bare.extend(&members);
            }
            child.members.extend(members);
        }
        child.members = distinct(child.members);
        Some(child)
    };
    marks.into_iter().enumerate().map(child).collect()
}

/// What the one child of an alternative can be. `mark` is a `@transparent` in the same node.
fn members(
    grammar: &Grammar,
    schema: &Schema,
    alternative: &Alternative,
    mark: Span,
) -> Result<Vec<Member>, Diagnostic> {
    let body = &alternative.body;
    let children = Children::new(grammar, &schema.choice_of_rule, &[body], &mut 0);
    let children = children.ok_or_else(|| schema::too_large(body.span))?;
    let is_in_model = |edge: &ChildEdge| {
        let is_labelled = edge
            .field
            .is_some_and(|field| matches!(children.fields[field], FieldName::Label(_)));
        is_labelled || !Member::from(edge.symbol).is_literal(grammar)
    };
    let is_single = children.has_exactly_one(|_| true);
    match alternative.transparent {
        _ if is_single => {}
        Some(_) if children.has_exactly_one(is_in_model) => {}
        Some(own_mark) => return Err(not_one_child(body.span, own_mark)),
        None => return Err(shares_node(body.span, mark)),
    }
    let edges = children
        .edges
        .iter()
        .filter(|edge| is_single || is_in_model(edge));
    let member = |edge: &ChildEdge| {
        if edge.is_any_token {
            Member::AnyToken
        } else {
            edge.symbol.into()
        }
    };
    Ok(edges.map(member).collect())
}

fn not_one_child(body: Span, mark: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Misplaced,
        mark,
        "a transparent alternative must always have exactly one child",
    )
    .there(body, "this can have none, or several")
    .note("a literal counts as a child only if it has a label")
    .help("remove `@transparent`, and the alternative gets a struct with a field for each child")
}

fn shares_node(body: Span, mark: Span) -> Diagnostic {
    let message = "this alternative makes the same kind of node as a transparent one";
    Diagnostic::new(Code::Misplaced, body, message)
        .there(mark, "the transparent one")
        .help("give it a name of its own, with `-> Name`")
}

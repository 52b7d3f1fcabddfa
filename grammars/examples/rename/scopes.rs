//! Which declaration a name in a Lua program stands for.

use ll1gen_grammars::lua::ast::{self, Statement};
use ll1gen_grammars::lua::{Element, Node, NodeKind, Token, TokenKind};

/// What a variable is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding<'t> {
    /// A local variable or a parameter, with the name that declares it.
    Local(Token<'t>),
    /// The `self` of the method with this body.
    Receiver(Node<'t>),
    Global(&'t str),
}

/// The variable that a token is. `None` for a field, a label and anything that is no name.
pub fn binding(token: Token<'_>) -> Option<Binding<'_>> {
    let parent = token.parent().filter(|_| token.kind() == TokenKind::Name)?;
    let is_first = token.previous_sibling().is_none();
    let is_after = |text| {
        token
            .previous_token()
            .is_some_and(|last| last.text() == text)
    };
    if declared_by(parent).contains(&token) {
        return Some(Binding::Local(token));
    }
    let is_variable = match parent.kind() {
        NodeKind::Label | NodeKind::Goto | NodeKind::LocalName => false,
        NodeKind::Named => !is_first,
        _ => !is_after(".") && !is_after(":"),
    };
    is_variable.then(|| look_up(token))
}

/// The names among a node's own children that it declares.
fn declared_by(node: Node<'_>) -> Vec<Token<'_>> {
    if let Some(name) = node.cast::<ast::LocalName>() {
        return vec![name.name()];
    }
    if let Some(body) = node.cast::<ast::FunctionBody>() {
        return body.parameters().collect();
    }
    match node.cast() {
        Some(Statement::LocalFunction(function)) => vec![function.name()],
        Some(Statement::NumericFor(numeric)) => vec![numeric.name()],
        Some(Statement::GenericFor(generic)) => generic.names().collect(),
        _ => Vec::new(),
    }
}

/// Goes outwards from a use of a name, to the nearest declaration that is in scope there.
fn look_up(used: Token<'_>) -> Binding<'_> {
    let is_it = |name: &Token<'_>| name.text() == used.text();
    let mut inner = Element::Token(used);
    for outer in used.ancestors() {
        if let Some(name) = in_scope(outer, inner).find(is_it) {
            return Binding::Local(name);
        }
        if used.text() == "self" && is_method(outer) {
            return Binding::Receiver(outer);
        }
        inner = Element::Node(outer);
    }
    Binding::Global(used.text())
}

/// The names that a node puts in scope for one of its children, the latest first.
fn in_scope<'t>(outer: Node<'t>, inner: Element<'t>) -> Box<dyn Iterator<Item = Token<'t>> + 't> {
    let inner_kind = inner.as_node().map(|node| node.kind());
    match (outer.kind(), inner_kind) {
        (NodeKind::Block, _) => {
            let earlier =
                std::iter::successors(inner.previous_sibling(), Element::previous_sibling);
            Box::new(earlier.flat_map(left_by))
        }
        (_, Some(NodeKind::Block | NodeKind::FunctionBody)) => {
            Box::new(declared_by(outer).into_iter().rev())
        }
        // The condition of a `repeat` sees the variables of its block.
        (NodeKind::Repeat, _) => {
            let block = outer.cast::<ast::Repeat>().map(|repeat| repeat.block());
            Box::new(
                block
                    .into_iter()
                    .flat_map(|block| block.children().rev())
                    .flat_map(left_by),
            )
        }
        _ => Box::new(std::iter::empty()),
    }
}

/// The names that a statement leaves in scope for those after it, the latest first.
fn left_by(statement: Element<'_>) -> Vec<Token<'_>> {
    let mut names = match statement.as_node().and_then(Node::cast) {
        Some(Statement::Local(local)) => local.names().map(|name| name.name()).collect(),
        Some(Statement::LocalFunction(function)) => vec![function.name()],
        _ => Vec::new(),
    };
    names.reverse();
    names
}

fn is_method(body: Node<'_>) -> bool {
    let function = body
        .parent()
        .and_then(Node::cast::<ast::FunctionDeclaration>);
    body.kind() == NodeKind::FunctionBody
        && function.is_some_and(|function| function.name().method().is_some())
}

//! From the tree of a `.ll` file to declarations. It recurses on brackets, whose nesting has been checked.

use super::comments::{Comment, Comments, breaks_before};
use super::declaration::{Block, Declaration, Definition, Form};
use super::piece::{Choice, Piece, flat_choices};
use crate::notation::ll::{Element, Node, NodeKind, Tree};

pub(super) fn file(tree: &Tree<'_>) -> Block {
    let mut reader = Reader {
        text: tree.text(),
        comments: Comments::of(tree),
    };
    let items = Vec::from_iter(tree.root().children().nodes());
    reader.block(&items, tree.text().len())
}

struct Reader<'t> {
    text: &'t str,
    comments: Comments,
}

impl Reader<'_> {
    /// `end` is where the block's comments end.
    fn block(&mut self, items: &[Node<'_>], end: usize) -> Block {
        let mut block = Block::default();
        for (index, &item) in items.iter().enumerate() {
            let span = item.span();
            let next = items.get(index + 1).map_or(end, |next| next.span().start);
            let before = self.comments.before(span.start);
            let form = self.form(item);
            let mut after = self.comments.before(span.end);
            after.extend(self.trailing(next));
            block.declarations.push(Declaration {
                before,
                has_gap: breaks_before(self.text, span.start) > 1,
                form,
                after,
            });
        }
        block.after = self.comments.before(end);
        block
    }

    /// The comments before an offset that share a line with what is before them.
    fn trailing(&mut self, offset: usize) -> Vec<Comment> {
        self.comments
            .take_while(|comment| comment.start < offset && !comment.starts_line)
    }

    fn form(&mut self, item: Node<'_>) -> Form {
        let children = Vec::from_iter(item.children());
        match (item.kind(), &children[..]) {
            (NodeKind::Item, [Element::Node(inner)]) => self.form(*inner),
            (NodeKind::Rule, _) => Form::Definition(self.definition("", &children)),
            (NodeKind::Token, [role, rest @ ..]) => {
                Form::Definition(self.definition(role.text(), rest))
            }
            (NodeKind::Extend | NodeKind::Override, [word, Element::Node(inner)]) => {
                let mut form = self.form(*inner);
                if let Form::Definition(Definition { role, head, .. }) = &mut form {
                    let words = [word.text(), &std::mem::take(role), head].map(String::from);
                    *head =
                        Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join(" ");
                }
                form
            }
            (NodeKind::Mode, [_, rest @ .., closer]) => {
                let brace = rest.iter().position(|part| token_text(part) == "{");
                let (names, inside) = rest.split_at(brace.unwrap_or(0));
                let members = Vec::from_iter(inside.iter().filter_map(|member| member.as_node()));
                let first = members
                    .first()
                    .map_or(closer.span(), |member| member.span());
                Form::Mode {
                    opening: format!("mode {} {{", spelt(names)),
                    comments: self.trailing(first.start),
                    block: self.block(&members, closer.span().start),
                }
            }
            _ => Form::List {
                word: children[0].text().to_string(),
                is_level: item.kind() == NodeKind::Precedence,
                members: self.words(&children[1..children.len() - 1]),
            },
        }
    }

    /// Tokens with spaces between them, but none before a comma.
    fn words(&mut self, tokens: &[Element<'_>]) -> Vec<Piece> {
        let mut row = Vec::new();
        for token in tokens {
            match row.last_mut() {
                Some(Piece::Word(last)) if token.text() == "," => last.push(','),
                _ => {
                    self.add_comments(&mut row, token.span().start);
                    row.push(Piece::Word(token.text().to_string()));
                }
            }
        }
        row
    }

    fn add_comments(&mut self, row: &mut Vec<Piece>, offset: usize) {
        let comments = self.comments.before(offset);
        row.extend(comments.into_iter().map(Piece::of_comment));
    }

    fn definition(&mut self, role: &str, parts: &[Element<'_>]) -> Definition {
        let is_sign = |part: &Element<'_>| ["=", "->", ";"].contains(&token_text(part));
        let head_end = parts.iter().position(is_sign).unwrap_or(0);
        let (head, rest) = parts.split_at(head_end);
        let (choices, ending) = match rest {
            [sign, Element::Node(body), ending @ ..] if sign.text() == "=" => {
                let end = ending.first().unwrap_or(sign).span().start;
                (self.body(*body, end), ending)
            }
            _ => (Vec::new(), rest),
        };
        let space = if ending.len() > 1 { " " } else { "" };
        Definition {
            role: role.to_string(),
            head: spelt(head),
            choices,
            ending: format!("{space}{}", spelt(ending)),
        }
    }

    /// The alternatives of a definition, which end at an offset.
    fn body(&mut self, body: Node<'_>, end: usize) -> Vec<Choice> {
        if matches!(body.kind(), NodeKind::Nested | NodeKind::Delimited) {
            let before = self.comments.before(body.span().start);
            let row = vec![Piece::Word(spelt(&[Element::Node(body)]))];
            return vec![Choice {
                before,
                row,
                ..Choice::default()
            }];
        }
        self.choices(body, end, true)
    }

    /// `are_own` is whether they are those of a definition, and not of a group.
    fn choices(&mut self, list: Node<'_>, end: usize, are_own: bool) -> Vec<Choice> {
        let children = Vec::from_iter(list.children());
        let mut choices: Vec<Choice> = Vec::new();
        for (index, child) in children.iter().enumerate() {
            let Some(node) = child.as_node() else {
                continue;
            };
            let limit = children.get(index + 1).map_or(end, |bar| bar.span().start);
            let start = node.first_token().map_or(limit, |first| first.span().start);
            if let Some(previous) = choices.last_mut() {
                let is_trailing = |comment: &Comment| !comment.starts_line && comment.ends_line;
                let trailing = self
                    .comments
                    .take_while(|comment| comment.start < start && is_trailing(comment));
                previous.after.extend(trailing);
            }
            let mut choice = Choice::default();
            if are_own || index > 0 {
                choice.before = self
                    .comments
                    .take_while(|comment| comment.start < start && !comment.is_inline());
            }
            self.fill(&mut choice, node, are_own);
            let is_last = index + 1 == children.len();
            if !is_last {
                choice.after = self.trailing(limit);
            } else if !are_own {
                self.add_comments(&mut choice.row, limit);
            } else if choice.arrow.is_none() {
                let is_inside = |comment: &Comment| comment.start < limit && comment.is_inline();
                choice.after = self.comments.take_while(is_inside);
            }
            // What stays inside a line keeps the alternative in one piece.
            while choice.arrow.is_none() && choice.after.first().is_some_and(Comment::is_inline) {
                choice.row.push(Piece::of_comment(choice.after.remove(0)));
            }
            choices.push(choice);
        }
        choices
    }

    fn fill(&mut self, choice: &mut Choice, alternative: Node<'_>, is_own: bool) {
        let children = Vec::from_iter(alternative.children());
        let mut rest = &children[..];
        while let Some(first) = rest.first() {
            let length = match token_text(first) {
                "@error" => 4,
                "->" => 2,
                _ => 1,
            };
            let part;
            (part, rest) = rest.split_at(length);
            self.add_comments(&mut choice.row, first.span().start);
            match first.as_node() {
                Some(element) => choice.row.push(self.element(element)),
                None if is_own && first.text() == "->" => choice.arrow = Some(spelt(part)),
                None => choice.row.push(Piece::Word(spelt(part))),
            }
        }
    }

    fn element(&mut self, element: Node<'_>) -> Piece {
        let children = Vec::from_iter(element.children());
        let is_bracketed = |child: &Element<'_>| {
            let kind = child.as_node().map(|node| node.kind());
            matches!(kind, Some(NodeKind::Group | NodeKind::AnyOrder))
        };
        let mut parts = children.split(is_bracketed);
        let (before, after) = (parts.next().unwrap_or_default(), parts.next());
        let inner = children.get(before.len()).and_then(|child| child.as_node());
        let Some((inner, after)) = inner.zip(after) else {
            return Piece::Word(spelt(&children));
        };
        let (opener, choices) = match inner.children().nodes().next() {
            Some(list) if inner.kind() == NodeKind::Group => {
                ("(", self.choices(list, inner.span().end - 1, false))
            }
            _ => ("@any_order(", vec![self.clauses(inner)]),
        };
        Piece::Group {
            opener: spelt(before) + opener,
            choices,
            closer: format!("){}", spelt(after)),
        }
    }

    /// The items of `@any_order` as one row, so that a line can break after each comma.
    fn clauses(&mut self, any_order: Node<'_>) -> Choice {
        let mut row = Vec::new();
        let mut clauses = any_order.children().nodes().peekable();
        while let Some(clause) = clauses.next() {
            self.add_comments(&mut row, clause.span().start);
            let comma = if clauses.peek().is_some() { "," } else { "" };
            row.push(Piece::Word(spelt_node(clause) + comma));
        }
        self.add_comments(&mut row, any_order.span().end);
        Choice {
            row,
            ..Choice::default()
        }
    }
}

/// Empty for a node.
fn token_text<'t>(element: &Element<'t>) -> &'t str {
    element.as_token().map_or("", |token| token.text())
}

/// Some parts as one word, which is never broken and holds no comment.
fn spelt(parts: &[Element<'_>]) -> String {
    let mut text = String::new();
    let mut previous = None;
    for part in parts {
        let kind = part.as_node().map(|node| node.kind());
        let is_annotation =
            ["@shown", "@lookahead", "@priority", "@value"].contains(&token_text(part));
        let follows_setting = kind == Some(NodeKind::Setting) && previous == kind;
        if is_annotation || follows_setting || text.ends_with(',') || text.ends_with("->") {
            text.push(' ');
        }
        text += &part
            .as_node()
            .map_or_else(|| part.text().to_string(), spelt_node);
        previous = kind;
    }
    text
}

fn spelt_node(node: Node<'_>) -> String {
    match node.kind() {
        NodeKind::Alternatives | NodeKind::Pattern => {
            let mut reader = Reader {
                text: "",
                comments: Comments::default(),
            };
            flat_choices(&reader.choices(node, 0, false)).unwrap_or_default()
        }
        NodeKind::Count => node.children().map(|token| token.text()).collect(),
        _ => spelt(&Vec::from_iter(node.children())),
    }
}

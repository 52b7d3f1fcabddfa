//! The index of a `.ll` file, from the tree that recovery gives.

use std::collections::HashSet;

use ll1gen_format::notation::ll::{self, Event, Node, NodeKind, Token, TokenKind};

use super::{Definition, Index, Name, Sort, Space};
use crate::protocol::highlights::Highlight;

pub(super) fn index(text: &str) -> Index {
    let (tree, _) = ll::parse_recovering(text);
    let declarations = tree
        .walk()
        .nodes()
        .filter(|node| node.kind() == NodeKind::Token);
    let names = declarations.filter_map(|declaration| declaration.children().nth(1));
    let mut indexer = Indexer {
        declared_tokens: names.map(|name| name.text()).collect(),
        ..Indexer::default()
    };
    for event in tree.walk().with_trivia() {
        match event {
            Event::Enter(node) => indexer.enter(node),
            Event::Leave(_) => drop(indexer.open.pop()),
            Event::Token(token) => indexer.token(token),
        }
    }
    indexer.index
}

#[derive(Default)]
struct Indexer<'t> {
    index: Index,
    /// The open nodes, each with the kinds of the tokens that it has had so far.
    open: Vec<(Node<'t>, Vec<TokenKind>)>,
    /// Where the present declaration starts, and its parameters.
    start: usize,
    parameters: HashSet<&'t str>,
    /// The names that `token` declares. `external` declares any other name itself.
    declared_tokens: HashSet<&'t str>,
}

impl<'t> Indexer<'t> {
    fn enter(&mut self, node: Node<'t>) {
        if self.open.len() == 1 {
            self.start = node.span().start;
            self.parameters.clear();
        }
        self.open.push((node, Vec::new()));
    }

    fn token(&mut self, token: Token<'t>) {
        if !token.is_missing() {
            let highlight = match token.kind() {
                TokenKind::Name => self.name(token),
                _ => self.other(token),
            };
            let highlight = highlight.map(|highlight| (token.span(), highlight));
            self.index.highlights.extend(highlight);
        }
        if let Some((_, before)) = self.open.last_mut().filter(|_| !token.is_trivia()) {
            before.push(token.kind());
        }
    }

    fn other(&mut self, token: Token<'t>) -> Option<Highlight> {
        let text = token.text();
        let parent = self.open.last().map(|(node, _)| node.kind());
        Some(match token.kind() {
            TokenKind::Comment | TokenKind::BlockComment => Highlight::Comment,
            TokenKind::Literal => {
                if parent == Some(NodeKind::Import) {
                    self.index.imports.push((path_in(text), token.span()));
                }
                Highlight::String
            }
            TokenKind::Regex => Highlight::Regexp,
            TokenKind::Number => Highlight::Number,
            TokenKind::Space | TokenKind::Unknown => return None,
            _ if text.ends_with(char::is_alphabetic) => Highlight::Keyword,
            _ if text.starts_with(['(', ')', '[', ']', '{', '}', ',', ';']) => return None,
            _ => Highlight::Operator,
        })
    }

    /// Adds a name to the index. A word that only looks like one gets a highlight instead.
    fn name(&mut self, token: Token<'t>) -> Option<Highlight> {
        let (parent, before) = self.open.last()?;
        let follows = |kind| before.last() == Some(&kind);
        let (space, sort) = match parent.kind() {
            NodeKind::TypePath => return Some(Highlight::Type),
            NodeKind::Element => return Some(Highlight::Property),
            NodeKind::Rule if before.is_empty() => {
                let is_template = parent.children().any(|child| child.text() == "<");
                (
                    Space::Symbols,
                    Some(if is_template {
                        Sort::Template
                    } else {
                        Sort::Rule
                    }),
                )
            }
            NodeKind::Rule if follows(TokenKind::LParen) => return Some(Highlight::Keyword),
            NodeKind::Rule => {
                self.parameters.insert(token.text());
                (Space::Parameters(self.start), Some(Sort::Parameter))
            }
            NodeKind::Token if follows(TokenKind::Fragment) => {
                (Space::Symbols, Some(Sort::Fragment))
            }
            NodeKind::Token if follows(TokenKind::Skip) => (Space::Symbols, Some(Sort::Skip)),
            NodeKind::Token => (Space::Symbols, Some(Sort::Token)),
            // The keyword and the three tokens that it declares come before the brackets.
            NodeKind::Layout if before.len() <= 3 => (Space::Symbols, Some(Sort::Token)),
            NodeKind::External if !self.declared_tokens.contains(token.text()) => {
                (Space::Symbols, Some(Sort::Token))
            }
            NodeKind::Alternative => (Space::Alternatives(self.start), Some(Sort::Alternative)),
            NodeKind::Precedence => (Space::Ranked, None),
            NodeKind::Flag if follows(TokenKind::Flag) => (Space::Flags, Some(Sort::Flag)),
            NodeKind::ItemSetting if follows(TokenKind::Eq) && sets_mode(*parent) => {
                (Space::Modes, None)
            }
            NodeKind::Flag | NodeKind::ItemSetting => return Some(Highlight::Keyword),
            NodeKind::Condition | NodeKind::Setting => (Space::Flags, None),
            NodeKind::Mode => (Space::Modes, Some(Sort::Mode)),
            NodeKind::Switch => (Space::Modes, None),
            _ if self.parameters.contains(token.text()) => (Space::Parameters(self.start), None),
            _ => (Space::Symbols, None),
        };
        let definition = sort.map(|sort| Definition {
            sort,
            extent: parent.span(),
        });
        self.index.names.push(Name {
            text: token.text().to_string(),
            span: token.span(),
            space,
            definition,
        });
        None
    }
}

/// Whether an `option` declaration is `option mode = ...;`.
fn sets_mode(option: Node<'_>) -> bool {
    option
        .children()
        .nth(1)
        .is_some_and(|name| name.text() == "mode")
}

/// The text of a literal, with the escapes that a path can have.
fn path_in(literal: &str) -> String {
    let mut characters = literal.trim_end_matches('i').chars();
    characters.next();
    characters.next_back();
    let mut path = String::new();
    while let Some(character) = characters.next() {
        path.extend(if character == '\\' {
            characters.next()
        } else {
            Some(character)
        });
    }
    path
}

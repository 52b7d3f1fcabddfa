//! Handles on a tree's nodes and tokens, and the iterator over a node's children.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::Untyped;
use super::storage::Located;
use crate::grammar::Grammar;
use crate::lex::Lexeme;
use crate::tables::Tables;

/// A node of a [`Tree`](crate::Tree). Two nodes are equal if they are the same node of the same tree.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" [1, {}] ")?;
/// let array = tree.root().children().nodes().next().unwrap();
/// assert_eq!((array.rule(), array.text()), ("array", "[1, {}]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'t, G> {
    tree: &'t Untyped<'t>,
    located: Located,
    grammar: PhantomData<G>,
}

impl<'t, G: Grammar> Node<'t, G> {
    pub(super) fn root(tree: &'t Untyped<'t>) -> Self {
        Self {
            tree,
            located: tree.storage.root(tree.tables.tokens.len()),
            grammar: PhantomData,
        }
    }

    /// The named alternative that made the node, else its rule.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("1")?.root().kind(), json::NodeKind::Json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> G::NodeKind {
        G::node_kind(self.located.kind - self.tree.tables.error_node())
    }

    /// The name of the rule that made the node; `error` for an error node.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse("1")?.root().rule(), "json");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rule(&self) -> &'t str {
        &self.tree.tables.node(self.located.kind).rule
    }

    /// The name after the `->` of the alternative that made the node.
    ///
    /// ```
    /// # use ll1gen_grammars::lua;
    /// let tree = lua::parse("break")?;
    /// let statement = tree.walk().nodes().last().unwrap();
    /// assert_eq!((statement.rule(), statement.alternative()), ("statement", Some("Break")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn alternative(&self) -> Option<&'t str> {
        Some(&*self.tree.tables.node(self.located.kind).alternative).filter(|name| !name.is_empty())
    }

    /// Whether the node holds text that recovery skipped.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, _) = json::parse_recovering("1 :");
    /// assert_eq!(tree.walk().nodes().find(|node| node.is_error()).unwrap().text(), ":");
    /// ```
    pub fn is_error(&self) -> bool {
        self.located.kind == self.tree.tables.error_node()
    }

    /// The bytes from the start of the node's first token to the end of its last.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" [] ")?.root().span(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.located.start as usize..self.located.end as usize
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parse(" [] ")?.root().text(), "[]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'t str {
        &self.tree.text[self.span()]
    }

    /// The nodes and tokens directly under this node, in order.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().map(|child| child.text()).eq(["[", "1", ",", "{}", "]"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn children(&self) -> Children<'t, G> {
        Children {
            parent: *self,
            next: self.located.first,
            covered: None,
        }
    }

    fn is_root(&self) -> bool {
        self.located.last as usize + 1 == self.tree.storage.entries.len()
    }
}

impl<G> PartialEq for Node<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.located == other.located
    }
}

impl<G> Eq for Node<'_, G> {}

impl<G: Grammar> fmt::Debug for Node<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule())?;
        self.alternative()
            .map_or(Ok(()), |name| write!(f, ":{name}"))?;
        write!(f, " {:?}", self.span())
    }
}

/// A token: its kind and its text. Two tokens are equal if their kinds, spans and texts are.
///
/// ```
/// # use ll1gen_grammars::json;
/// let token = json::tokens(" 42").next().unwrap();
/// assert_eq!(format!("{:?}", token), r#"NUMBER 1..3 "42""#);
/// ```
#[derive(Clone, Copy)]
pub struct Token<'a, G> {
    tables: &'a Tables,
    source: &'a str,
    lexeme: Lexeme,
    missing: bool,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar> Token<'a, G> {
    #[inline(always)]
    pub(crate) fn new(tables: &'a Tables, source: &'a str, lexeme: Lexeme) -> Self {
        Self {
            tables,
            source,
            lexeme,
            missing: false,
            grammar: PhantomData,
        }
    }

    /// Its kind.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.kind(), json::TokenKind::Number);
    /// ```
    #[inline]
    pub fn kind(&self) -> G::TokenKind {
        G::token_kind(self.lexeme.kind)
    }

    /// Its declared name, else its literal text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::tokens("[42").map(|token| token.name()).eq(["[", "NUMBER"]));
    /// ```
    pub fn name(&self) -> &'a str {
        &self.tables.token(self.lexeme.kind).name
    }

    /// Its bytes in the input.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.span(), 1..3);
    /// ```
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.lexeme.start as usize..self.lexeme.end as usize
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let token = json::tokens(" 42").next().unwrap();
    /// assert_eq!(token.text(), "42");
    /// ```
    #[inline]
    pub fn text(&self) -> &'a str {
        &self.source[self.span()]
    }

    /// Whether recovery made the token up. Such a token has no text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, _) = json::parse_recovering("[");
    /// assert!(tree.walk().tokens().map(|token| token.is_missing()).eq([false, true]));
    /// ```
    pub fn is_missing(&self) -> bool {
        self.missing
    }

    /// Whether it is a skipped token, such as a comment or white space.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::tokens(" 1").with_trivia().map(|token| token.is_trivia()).eq([true, false]));
    /// ```
    pub fn is_trivia(&self) -> bool {
        self.lexeme.kind >= self.tables.lexer.first_skip
    }
}

impl<G: Grammar> PartialEq for Token<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        (self.lexeme, self.missing, self.text()) == (other.lexeme, other.missing, other.text())
    }
}

impl<G: Grammar> Eq for Token<'_, G> {}

impl<G: Grammar> fmt::Debug for Token<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let literal = &self.tables.token(self.lexeme.kind).text;
        if literal == self.name() {
            write!(f, "{literal:?}")
        } else {
            f.write_str(self.name())
        }?;
        write!(f, " {:?}", self.span())?;
        match self.text() {
            _ if self.missing => f.write_str(" missing"),
            text if text == self.name() && text == literal => Ok(()),
            text => write!(f, " {text:?}"),
        }
    }
}

/// A node or a token.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" 42")?;
/// let child = tree.root().children().next().unwrap();
/// assert!(matches!(child, json::Element::Token(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element<'t, G: Grammar> {
    /// A node.
    Node(Node<'t, G>),
    /// A token.
    Token(Token<'t, G>),
}

impl<'t, G: Grammar> Element<'t, G> {
    /// The node, if it is one.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.as_node(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_node(self) -> Option<Node<'t, G>> {
        if let Self::Node(node) = self {
            Some(node)
        } else {
            None
        }
    }

    /// The token, if it is one.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.as_token().unwrap().name(), "NUMBER");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_token(self) -> Option<Token<'t, G>> {
        if let Self::Token(token) = self {
            Some(token)
        } else {
            None
        }
    }

    /// Its bytes in the input.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.span(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The text of the span.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" 42")?;
    /// let child = tree.root().children().next().unwrap();
    /// assert_eq!(child.text(), "42");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &'t str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }

    #[inline]
    pub(crate) fn raw_kind(&self) -> u16 {
        match self {
            Self::Node(node) => node.located.kind,
            Self::Token(token) => token.lexeme.kind,
        }
    }
}

/// The children of a [`Node`], in order.
///
/// ```
/// # use ll1gen_grammars::json;
/// let tree = json::parse(" [1, {}] ")?;
/// let array = tree.root().children().nodes().next().unwrap();
/// assert_eq!(array.children().count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Children<'t, G: Grammar> {
    pub(super) parent: Node<'t, G>,
    /// The first entry of the next child.
    next: u32,
    /// If skipped tokens are wanted, the offset up to which text was yielded.
    covered: Option<u32>,
}

impl<'t, G: Grammar> Children<'t, G> {
    /// Also yields the skipped tokens between the children. Those before the first token of the input and after its
    /// last belong to the root. Call it before the first `next`.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let texts = tree.root().children().with_trivia().map(|child| child.text());
    /// assert!(texts.eq([" ", "[1, {}]", " "]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_trivia(self) -> Self {
        Self {
            covered: Some(if self.parent.is_root() {
                0
            } else {
                self.parent.located.start
            }),
            ..self
        }
    }

    /// Only the children that are nodes.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().nodes().map(|node| node.text()).eq(["{}"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nodes(self) -> impl Iterator<Item = Node<'t, G>> + Clone {
        self.filter_map(Element::as_node)
    }

    /// Only the children that are tokens.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tree = json::parse(" [1, {}] ")?;
    /// let array = tree.root().children().nodes().next().unwrap();
    /// assert!(array.children().tokens().map(|token| token.text()).eq(["[", "1", ",", "]"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tokens(self) -> impl Iterator<Item = Token<'t, G>> + Clone {
        self.filter_map(Element::as_token)
    }

    /// The next skipped token before `child`, or before the parent's end.
    #[inline(never)]
    fn trivia(&mut self, covered: u32, child: Option<&Located>) -> Option<Token<'t, G>> {
        let tree = self.parent.tree;
        let end = if self.parent.is_root() {
            tree.text.len() as u32
        } else {
            self.parent.located.end
        };
        let until = child.map_or(end, |child| child.start);
        let lexeme = Lexeme::in_gap(
            &tree.storage.trivia,
            tree.tables.lexer.blank,
            covered..until,
        );
        self.covered = Some(
            lexeme
                .map_or(child.map_or(end, |child| child.end), |lexeme| lexeme.end)
                .max(covered),
        );
        Some(Token::new(tree.tables, tree.text, lexeme?))
    }
}

impl<'t, G: Grammar> Iterator for Children<'t, G> {
    type Item = Element<'t, G>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Node {
            tree,
            located: parent,
            ..
        } = self.parent;
        let tokens = tree.tables.tokens.len();
        let child =
            (self.next < parent.last).then(|| tree.storage.child(tokens, &parent, self.next));
        if let Some(token) = self
            .covered
            .and_then(|covered| self.trivia(covered, child.as_ref()))
        {
            return Some(Element::Token(token));
        }
        let located @ Located {
            kind, start, end, ..
        } = child?;
        self.next = located.last + 1;
        Some(if usize::from(kind) < tokens {
            let missing =
                start == end && tree.storage.missing.binary_search(&located.first).is_ok();
            Element::Token(Token {
                missing,
                ..Token::new(tree.tables, tree.text, Lexeme::new(kind, start, end))
            })
        } else {
            Element::Node(Node {
                located,
                ..self.parent
            })
        })
    }
}

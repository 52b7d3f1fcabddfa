//! The parser as users hold it: options, reusable memory, and every way to parse.

mod model;
mod partial;
mod prefix;
mod run;
mod scanning;
mod supplied;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

#[cfg(feature = "std")]
pub(crate) use run::depth_error;

use crate::error::Error;
use crate::external::{NoScanner, Scans};
use crate::grammar::Grammar;
use crate::lex::{Lexer, List};
use crate::machine::Stack;
use crate::recover::Strategy;
use crate::tables::Tables;
use crate::tree::{Storage, Tree};
use crate::typed::Translate;

/// A parser for one entry point, with options and with memory that it keeps from one input to the next.
///
/// A generated module's `parser()` makes one. Its `parse`, `validate` and `parse_recovering` are shortcuts for a new
/// parser with the default options.
///
/// ```
/// # use ll1gen_grammars::json;
/// let mut parser = json::parser().max_depth(8);
/// for text in ["1", "[2]"] {
///     assert_eq!(parser.parse(text)?.text(), text);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser<'g, G, const ENTRY: usize = 0, S = NoScanner> {
    pub(crate) tables: &'g Tables,
    pub(crate) entry: usize,
    strategy: Strategy,
    max_errors: usize,
    pub(crate) max_depth: Option<usize>,
    stack: Stack,
    spare: Option<Storage>,
    /// Each parse starts with a clone of it.
    scanner: S,
    grammar: PhantomData<G>,
}

impl<'g, G: Grammar, const ENTRY: usize> Parser<'g, G, ENTRY> {
    #[doc(hidden)]
    pub fn new(tables: &'g Tables, entry: usize) -> Self {
        Self {
            tables,
            entry,
            strategy: Strategy::Repair,
            max_errors: 100,
            max_depth: None,
            stack: Stack::default(),
            spare: None,
            scanner: NoScanner,
            grammar: PhantomData,
        }
    }
}

impl<'g, G: Scans<S>, const ENTRY: usize, S: Clone> Parser<'g, G, ENTRY, S> {
    /// Gives the parser a scanner for the grammar's `external` tokens. Each text is parsed with a clone of it.
    ///
    /// ```
    /// # use ll1gen_grammars::{xml, xml_scanner};
    /// let mut parser = xml::parser().scanner(xml_scanner::Tags::default());
    /// assert!(parser.validate("<a></a>").is_ok() && parser.validate("<a></b>").is_err());
    /// ```
    #[must_use]
    pub fn scanner<T: Clone>(self, scanner: T) -> Parser<'g, G, ENTRY, T>
    where
        G: Scans<T>,
    {
        Parser {
            tables: self.tables,
            entry: self.entry,
            strategy: self.strategy,
            max_errors: self.max_errors,
            max_depth: self.max_depth,
            stack: self.stack,
            spare: self.spare,
            scanner,
            grammar: PhantomData,
        }
    }

    /// Chooses how to recover from errors. The default is [`Strategy::Repair`].
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let mut parser = json::parser().strategy(ll1gen_runtime::Strategy::Panic);
    /// assert_eq!(parser.parse_recovering("[1 : 2]").1.len(), 1);
    /// ```
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Caps the number of errors, at 100 by default and at least 1. Past the cap, recovery goes on in panic mode
    /// without reporting.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let text = "[1 2, 3, 4, 5 6]";
    /// assert_eq!(json::parser().parse_recovering(text).1.len(), 2);
    /// assert_eq!(json::parser().max_errors(1).parse_recovering(text).1.len(), 1);
    /// ```
    #[must_use]
    pub fn max_errors(self, count: usize) -> Self {
        Self {
            max_errors: count.max(1),
            ..self
        }
    }

    /// Refuses an input whose tree is more than `depth` nodes deep, for the sake of code of yours that recurses.
    ///
    /// A tree has no limit by default. Checking takes a walk of the tree, which `validate` and `parse_with` then
    /// have to build first. `parse_recovering` returns the deep tree with an error of kind `Limit`.
    ///
    /// For [`Self::parse_model`], this replaces the default limit, and needs no tree.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let error = json::parser().max_depth(3).parse("[[[1]]]").unwrap_err();
    /// assert_eq!(error.kind(), ll1gen_runtime::ErrorKind::Limit);
    /// ```
    #[must_use]
    pub fn max_depth(self, depth: usize) -> Self {
        Self {
            max_depth: Some(depth),
            ..self
        }
    }

    /// Takes back a tree, so that the next parse can use its memory.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let mut parser = json::parser();
    /// for text in ["[1]", "[2]"] {
    ///     let tree = parser.parse(text)?;
    ///     assert_eq!(tree.element_count(), 5);
    ///     parser.recycle(tree);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn recycle(&mut self, tree: Tree<'_, G, ENTRY>) {
        self.spare = Some(tree.untyped.storage);
    }

    /// Parses a text into a tree.
    ///
    /// # Errors
    /// The first error in the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert_eq!(json::parser().parse(" [1] ")?.root().text(), "[1]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse<'a>(&mut self, text: &'a str) -> Result<Tree<'a, G, ENTRY>, Error<G>>
    where
        'g: 'a,
    {
        self.check_size(text)?;
        Lexer::padded::<G, _>(self.tables, text, |lexer| self.tree(text, lexer))
    }

    /// Checks a text, and builds nothing.
    ///
    /// # Errors
    /// The first error in the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// assert!(json::parser().validate("[1]").is_ok());
    /// ```
    pub fn validate(&mut self, text: &str) -> Result<(), Error<G>> {
        self.check_size(text)?;
        Lexer::padded::<G, _>(self.tables, text, |lexer| {
            self.run_within_depth(text, lexer, &mut ())
        })
    }

    /// Parses a text into a tree even if it has errors. Returns the tree, and the errors in the order of the text.
    ///
    /// Tokens that recovery deletes are in error nodes, and tokens that it inserts are marked as missing. Apart from
    /// error nodes, every node matches its rule.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (tree, errors) = json::parser().parse_recovering("[1");
    /// assert_eq!(errors.len(), 1);
    /// assert!(tree.walk().tokens().last().unwrap().is_missing());
    /// ```
    pub fn parse_recovering<'a>(&mut self, text: &'a str) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>)
    where
        'g: 'a,
    {
        match self
            .check_size(text)
            .and_then(|()| self.check_fallbacks(text))
        {
            Ok(()) if G::HAS_SCANNER => self.recover_with_scanner(text),
            Ok(()) => self.recover(text, &mut Lexer::new::<G>(self.tables, text)),
            Err(error) => self.refuse(error),
        }
    }

    /// Like [`Self::parse`], with the tokens of your own lexer: their kinds, and their spans in `text`, in order.
    ///
    /// Skipped tokens may be given or left out. Give the kind `Unknown` for text that is no token.
    ///
    /// # Errors
    /// The first error in the tokens, or a span that is out of order or no part of `text`.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tokens = [(json::TokenKind::Number, 0..4)];
    /// assert_eq!(json::parser().parse_tokens("0xff", tokens)?.root().text(), "0xff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_tokens<'a>(
        &mut self,
        text: &'a str,
        tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
    ) -> Result<Tree<'a, G, ENTRY>, Error<G>>
    where
        'g: 'a,
    {
        let tokens = self.list(text, tokens)?;
        self.tree(text, &mut List::new(&tokens))
    }

    /// Like [`Self::parse_recovering`], with the tokens of your own lexer.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tokens = [(json::TokenKind::LBracket, 0..1)];
    /// let (_, errors) = json::parser().parse_tokens_recovering("[", tokens);
    /// assert_eq!(errors[0].suggestion(), Some("insert `]`"));
    /// ```
    pub fn parse_tokens_recovering<'a>(
        &mut self,
        text: &'a str,
        tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
    ) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>)
    where
        'g: 'a,
    {
        match self.list(text, tokens) {
            Ok(tokens) => self.recover(text, &mut List::new(&tokens)),
            Err(error) => self.refuse(error),
        }
    }

    /// Parses a text into your own values, by calling an action as each node ends. It builds no tree.
    ///
    /// # Errors
    /// The first error of an action or in the text.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// use ll1gen_grammars::json_value::{Builder, Value};
    ///
    /// // `Builder` implements the module's trait `Actions`.
    /// assert_eq!(json::parser().parse_with("7", &mut Builder)?, Value::Integer(7));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_with<'a, A: ?Sized>(
        &mut self,
        text: &'a str,
        actions: &mut A,
    ) -> Result<G::Output, G::Error>
    where
        'g: 'a,
        G: Translate<'a, A, ENTRY>,
    {
        self.check_size(text)?;
        Lexer::padded::<G, _>(self.tables, text, |lexer| {
            self.translate(text, lexer, actions)
        })
    }

    /// Like [`Self::parse_with`], with the tokens of your own lexer.
    ///
    /// # Errors
    /// The first error of an action or in the tokens.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// use ll1gen_grammars::json_value::{Builder, Value};
    ///
    /// let tokens = [(json::TokenKind::True, 0..3)];
    /// assert_eq!(json::parser().parse_tokens_with("yes", tokens, &mut Builder)?, Value::Bool(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_tokens_with<'a, A: ?Sized>(
        &mut self,
        text: &'a str,
        tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
        actions: &mut A,
    ) -> Result<G::Output, G::Error>
    where
        'g: 'a,
        G: Translate<'a, A, ENTRY>,
    {
        let tokens = self.list(text, tokens)?;
        self.translate(text, &mut List::new(&tokens), actions)
    }
}

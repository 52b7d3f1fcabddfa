//! The parser as users hold it: options, reusable memory, and every way to parse.

mod partial;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::error::{Details, Error, Locator};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Input, Lexer, PADDING};
use crate::parse::{DEFAULT_DEPTH, Driver, Place, Sink, Stack, descend};
use crate::recover::{Strategy, windows};
use crate::source::{Source, too_deep, too_large};
use crate::tables::Tables;
use crate::tree::{Builder, Event, Node, Storage, Tree};
use crate::typed::{Translate, Translator};

/// The longest texts that are padded: in a buffer on the stack, and at all. In a longer one the end counts for little.
const SHORT_TEXT: usize = 175;
const PADDED_TEXT: usize = 4_096;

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
pub struct Parser<'g, G, const ENTRY: usize = 0> {
    pub(crate) tables: &'g Tables,
    pub(crate) entry: usize,
    strategy: Strategy,
    max_errors: usize,
    pub(crate) max_depth: Option<usize>,
    stack: Stack,
    spare: Option<Storage>,
    grammar: PhantomData<G>,
}

impl<'g, G: Grammar, const ENTRY: usize> Parser<'g, G, ENTRY> {
    #[doc(hidden)]
    pub fn new(tables: &'g Tables, entry: usize) -> Self {
        let strategy = Strategy::Repair;
        let stack = Stack::default();
        let grammar = PhantomData;
        Self {
            tables,
            entry,
            strategy,
            max_errors: 100,
            max_depth: None,
            stack,
            spare: None,
            grammar,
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
    /// There is no limit by default. Checking takes a walk of the tree, which `validate` and `parse_with` then have
    /// to build first. `parse_recovering` returns the deep tree with an error of kind `Limit`.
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
        self.source(text, None)
            .and_then(|mut source| self.tree::<false>(&mut source))
            .map_err(|error| locate(error, text, self.tables))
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
        let checked = self
            .source(text, None)
            .and_then(|mut source| self.run_within_depth::<false>(&mut source, &mut ()));
        checked.map_err(|error| locate(error, text, self.tables))
    }

    /// Parses a text into a tree whatever its errors, and returns those too, in the order of the text.
    ///
    /// Skipped tokens are in error nodes and made-up ones are marked missing. Apart from error nodes, every node
    /// matches its rule.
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
        self.recover::<false>(text, None)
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
        let source = self.source(text, Some(&mut indexed::<G>(tokens)));
        source
            .and_then(|mut source| self.tree::<true>(&mut source))
            .map_err(|error| locate(error, text, self.tables))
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
        self.recover::<true>(text, Some(&mut indexed::<G>(tokens)))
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
        self.translate::<A, false>(text, None, actions)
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
        self.translate::<A, true>(text, Some(&mut indexed::<G>(tokens)), actions)
    }

    fn translate<'a, A: ?Sized, const SUPPLIED: bool>(
        &mut self,
        text: &'a str,
        tokens: Option<Supplied<'_>>,
        actions: &mut A,
    ) -> Result<G::Output, G::Error>
    where
        'g: 'a,
        G: Translate<'a, A, ENTRY>,
    {
        let mut reducer = G::reducer(actions);
        let mut sink = Translator::new(self.tables, text, &mut reducer);
        let outcome = self
            .source(text, tokens)
            .and_then(|mut source| self.run_within_depth::<SUPPLIED>(&mut source, &mut sink));
        if let Some(failure) = sink.failure {
            return Err(failure);
        }
        outcome.map_err(|error| locate(error, text, self.tables))?;
        Ok(G::output(reducer))
    }

    fn source<'a>(
        &self,
        text: &'a str,
        tokens: Option<Supplied<'_>>,
    ) -> Result<Source<'a>, Box<Details>>
    where
        'g: 'a,
    {
        let mut source = Source::text(self.tables, self.entry, text)?;
        tokens.map_or(Ok(()), |tokens| source.supply(tokens))?;
        Ok(source)
    }

    fn tree<'a, const SUPPLIED: bool>(
        &mut self,
        source: &mut Source<'a>,
    ) -> Result<Tree<'a, G, ENTRY>, Box<Details>> {
        let (mut builder, is_recycled) = self.builder(source);
        self.run::<SUPPLIED>(source, &mut builder)?;
        let tree = Tree::new(source.tables, source.text, finish(builder, is_recycled)?);
        self.depth_error(&tree).map_or(Ok(tree), Err)
    }

    /// A builder, and whether it has the memory of an old tree.
    fn builder(&mut self, source: &Source<'_>) -> (Builder, bool) {
        let is_recycled = self.spare.is_some();
        let storage = self.spare.take().unwrap_or_default();
        (
            Builder::new(self.tables, storage, source.text.len()),
            is_recycled,
        )
    }

    /// The tree and the errors of any input, if that takes no careful reading of all of it.
    fn skim<const SUPPLIED: bool>(
        &mut self,
        source: &mut Source<'_>,
    ) -> Option<(Storage, Vec<Details>)> {
        let (mut builder, is_recycled) = self.builder(source);
        let is_global = matches!(self.strategy, Strategy::Global { .. });
        let errors = if !SUPPLIED && !is_global && source.can_be_skimmed::<G>() {
            let main = source.main_loop::<G, _>(&mut self.stack);
            windows::parse(main, &mut builder, self.strategy, self.max_errors)?
        } else {
            self.run::<SUPPLIED>(source, &mut builder).ok()?;
            Vec::new()
        };
        Some((finish(builder, is_recycled).ok()?, errors))
    }

    fn recover<'a, const SUPPLIED: bool>(
        &mut self,
        text: &'a str,
        tokens: Option<Supplied<'_>>,
    ) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>)
    where
        'g: 'a,
    {
        let mut source = match self.source(text, tokens) {
            Ok(source) => source,
            Err(error) => {
                let storage = Source::placeholder(self.tables, self.entry);
                return (
                    Tree::new(self.tables, &text[..0], storage),
                    vec![locate(error, text, self.tables)],
                );
            }
        };
        let (storage, mut errors) = self
            .skim::<SUPPLIED>(&mut source)
            .unwrap_or_else(|| source.recover(self.strategy, self.max_errors));
        errors.sort_by_key(|error| error.span.start);
        errors.truncate(self.max_errors);
        let tree = Tree::new(self.tables, text, storage);
        // The depth error must never be lost to the cap: it is what keeps the caller from recursing.
        if let Some(error) = self.depth_error(&tree) {
            errors.truncate(self.max_errors - 1);
            errors.insert(
                errors.partition_point(|other| other.span.start <= error.span.start),
                *error,
            );
        }
        let mut locator = Locator::new(text);
        (
            tree,
            errors
                .into_iter()
                .map(|error| Error::new(error.into(), &mut locator).named(self.tables))
                .collect(),
        )
    }

    fn depth_error(&self, tree: &Tree<'_, G, ENTRY>) -> Option<Box<Details>> {
        let limit = self.max_depth?;
        depth_error(tree.root(), limit)
    }

    fn run_within_depth<const SUPPLIED: bool>(
        &mut self,
        source: &mut Source<'_>,
        sink: &mut impl Sink,
    ) -> Result<(), Box<Details>> {
        if self.max_depth.is_some() {
            self.tree::<SUPPLIED>(source)?;
        }
        self.run::<SUPPLIED>(source, sink)
    }

    /// A sink that stops the parse keeps its own reason, so that is no error here.
    /// `SUPPLIED` says that the tokens are the user's; other callers then do not link the code for a list.
    fn run<const SUPPLIED: bool>(
        &mut self,
        source: &mut Source<'_>,
        sink: &mut impl Sink,
    ) -> Result<(), Box<Details>> {
        let lexes_first = G::CONTEXTUAL && G::DESCENT.is_some();
        if lexes_first {
            source.lex_in_context()?;
        }
        let outcome = match source.list() {
            Some(mut list) if SUPPLIED || lexes_first => self.run_on(&mut list, sink),
            _ => self.run_on_text(source.text, sink),
        };
        match outcome {
            Ok(()) | Err((Stop::Sink, _)) => Ok(()),
            Err((stop, suspected)) => Err(source.explain::<G>(stop, suspected, &mut self.stack)),
        }
    }

    fn run_on_text(&mut self, text: &str, sink: &mut impl Sink) -> Result<(), (Stop, u32)> {
        let (mut short, long);
        let mut lexer = Lexer::new::<G>(self.tables, text);
        if text.len() <= SHORT_TEXT {
            short = [PADDING[0]; SHORT_TEXT + PADDING.len()];
            short[..text.len()].copy_from_slice(text.as_bytes());
            lexer.pad(&short[..text.len() + PADDING.len()]);
        } else if text.len() <= PADDED_TEXT {
            long = [text.as_bytes(), &PADDING].concat();
            lexer.pad(&long);
        }
        self.run_on(&mut lexer, sink)
    }

    /// A failure comes with an offset that no syntax error lies before.
    fn run_on(&mut self, input: &mut impl Input, sink: &mut impl Sink) -> Result<(), (Stop, u32)> {
        if let Some(start) = G::DESCENT {
            let max_depth = self.max_depth.unwrap_or(0).max(DEFAULT_DEPTH);
            return descend(start, self.entry, input, sink, max_depth).map_err(|stop| (stop, 0));
        }
        let mut driver = Driver::new(self.tables, Place::start(self.tables, self.entry));
        match driver.run::<G, _>(input, sink, &mut self.stack, u32::MAX) {
            Ok(_) => Ok(()),
            Err(stop) => Err((stop, driver.suspected().start)),
        }
    }
}

/// The error at the first node that lies deeper than a limit.
pub(crate) fn depth_error<G: Grammar>(root: Node<'_, G>, limit: usize) -> Option<Box<Details>> {
    let mut walk = root.walk();
    loop {
        if let Event::Enter(node) = walk.next()?
            && walk.depth() > limit
        {
            return Some(too_deep(node.span()));
        }
    }
}

/// The storage of a finished tree. Recycled memory keeps its size, for the next tree.
#[inline]
fn finish(builder: Builder, is_recycled: bool) -> Result<Storage, Box<Details>> {
    let mut storage = builder.finish();
    if u32::try_from(storage.entries.len()).is_err() {
        return Err(too_large());
    }
    if !is_recycled {
        storage.entries.shrink_to_fit();
        storage.trivia.shrink_to_fit();
    }
    Ok(storage)
}

type Supplied<'a> = &'a mut dyn Iterator<Item = (u16, Range<usize>)>;

fn indexed<G: Grammar>(
    tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
) -> impl Iterator<Item = (u16, Range<usize>)> {
    tokens
        .into_iter()
        .map(|(kind, span)| (G::token_index(kind), span))
}

#[cold]
fn locate<G: Grammar>(error: Box<Details>, text: &str, tables: &Tables) -> Error<G> {
    Error::new(error, &mut Locator::new(text)).named(tables)
}

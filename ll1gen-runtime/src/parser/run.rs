//! What all the ways to parse have in common: they run the parser from a token source into a sink.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Parser, supplied};
use crate::error::{Details, Error, Locator};
use crate::external::Scans;
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexeme, Lexer, MAX_INPUT, Role, TokenSource};
use crate::parse::{DEFAULT_DEPTH, Driver, ResumePoint, Sink, descend};
use crate::recover::{self, Input, Strategy};
use crate::tree::{Builder, Event, Node, Tree};
use crate::typed::{Translate, Translator};

impl<'g: 'a, 'a, G: Scans<S>, const ENTRY: usize, S: Clone> Parser<'g, G, ENTRY, S> {
    #[cold]
    pub(super) fn locate(&self, error: Box<Details>, text: &str) -> Error<G> {
        Error::new(error, &mut Locator::new(text), self.tables)
    }

    #[inline]
    pub(super) fn check_size(&self, text: &str) -> Result<(), Error<G>> {
        if text.len() > MAX_INPUT {
            return Err(self.locate(Details::too_large().into(), text));
        }
        Ok(())
    }

    /// The user's own tokens, as a list for the parser to read.
    pub(super) fn list(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
    ) -> Result<Vec<(Lexeme, Role)>, Error<G>> {
        self.check_size(text)?;
        let mut tokens = tokens
            .into_iter()
            .map(|(kind, span)| (G::token_index(kind), span));
        supplied::list(self.tables, text, &mut tokens).map_err(|error| self.locate(error, text))
    }

    /// Parses into a sink. A sink that stops the parse keeps its own reason, so that is no error here.
    #[inline]
    pub(super) fn run(
        &mut self,
        text: &str,
        source: &mut impl TokenSource,
        sink: &mut impl Sink,
    ) -> Result<(), Error<G>> {
        if G::EXTERNAL && source.needs_parser() {
            if G::HAS_SCANNER {
                return self.run_with_scanner(text, sink);
            }
            self.check_fallbacks(text)?;
        }
        let outcome = self.attempt(source, sink);
        outcome.map_err(|failure| self.explain(text, source, failure))
    }

    /// Parses into a sink. A failure says why the parse has stopped, and an offset before which there is no error.
    #[inline(always)]
    pub(super) fn attempt(
        &mut self,
        source: &mut impl TokenSource,
        sink: &mut impl Sink,
    ) -> Result<(), (Stop, u32)> {
        let outcome = if let Some(start) = G::DESCENT {
            let max_depth = self.max_depth.unwrap_or(0).max(DEFAULT_DEPTH);
            descend::<G>(start, self.tables, self.entry, source, sink, max_depth)
        } else {
            let mut driver = Driver::new(self.tables, ResumePoint::start(self.tables, self.entry));
            let progress = driver.run::<G, _>(source, sink, &mut self.stack, u32::MAX);
            progress
                .map(drop)
                .map_err(|stop| (stop, driver.suspected().start))
        };
        match outcome {
            Err((Stop::Sink, _)) => Ok(()),
            other => other,
        }
    }

    /// The error for a failure of [`Self::attempt`].
    pub(super) fn explain(
        &mut self,
        text: &str,
        source: &mut impl TokenSource,
        (stop, suspected): (Stop, u32),
    ) -> Error<G> {
        let mut input = Input::<G, _>::new(self.tables, self.entry, text, source);
        let error = input.explain(&mut self.stack, stop, suspected);
        self.locate(error, text)
    }

    /// Like [`Self::run`], but a limit on the depth is checked first, on a tree that is built for that.
    pub(super) fn run_within_depth(
        &mut self,
        text: &'a str,
        source: &mut impl TokenSource,
        sink: &mut impl Sink,
    ) -> Result<(), Error<G>> {
        if self.max_depth.is_some() {
            self.tree(text, source)?;
            source.pause_from(u32::MAX, &Cursor::default());
        }
        self.run(text, source, sink)
    }

    pub(super) fn tree(
        &mut self,
        text: &'a str,
        source: &mut impl TokenSource,
    ) -> Result<Tree<'a, G, ENTRY>, Error<G>> {
        let mut builder = Builder::new(self.tables, self.spare.take(), text.len());
        self.run(text, source, &mut builder)?;
        self.check_tree_size(text, &builder)?;
        if self.max_depth.is_some() {
            return self.within_depth(Tree::new(self.tables, text, builder.finish()));
        }
        // Nothing borrows this tree, so it is written straight into the result.
        Ok(Tree::new(self.tables, text, builder.finish()))
    }

    #[inline(always)]
    fn check_tree_size(&self, text: &str, builder: &Builder) -> Result<(), Error<G>> {
        match u32::try_from(builder.written().records) {
            Ok(_) => Ok(()),
            Err(_) => Err(self.locate(Details::too_large().into(), text)),
        }
    }

    #[inline(never)]
    fn within_depth(&self, tree: Tree<'a, G, ENTRY>) -> Result<Tree<'a, G, ENTRY>, Error<G>> {
        match depth_error(|| tree.root(), self.max_depth) {
            Some(error) => Err(self.locate(error.into(), tree.text())),
            None => Ok(tree),
        }
    }

    pub(super) fn translate<A: ?Sized>(
        &mut self,
        text: &'a str,
        source: &mut impl TokenSource,
        actions: &mut A,
    ) -> Result<G::Output, G::Error>
    where
        G: Translate<'a, A, ENTRY>,
    {
        let mut reducer = G::reducer(actions);
        let mut sink = Translator::new(self.tables, text, &mut reducer);
        let outcome = self.run_within_depth(text, source, &mut sink);
        if let Some(failure) = sink.failure {
            return Err(failure);
        }
        outcome?;
        Ok(G::output(reducer))
    }

    pub(super) fn recover(
        &mut self,
        text: &'a str,
        source: &mut impl TokenSource,
    ) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>) {
        let mut builder = Builder::new(self.tables, self.spare.take(), text.len());
        let mut input = Input::<G, _>::new(self.tables, self.entry, text, source);
        let errors = recover::parse(
            &mut input,
            &mut builder,
            &mut self.stack,
            self.strategy,
            self.max_errors,
        );
        self.recovered(text, builder, errors)
    }

    /// The result of a parse that has recovered from some errors.
    pub(super) fn recovered(
        &mut self,
        text: &'a str,
        builder: Builder,
        mut errors: Vec<Details>,
    ) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>) {
        if let Err(error) = self.check_tree_size(text, &builder) {
            return self.refuse(error);
        }
        let tree = Tree::new(self.tables, text, builder.finish());
        errors.sort_by_key(|error| error.span.start);
        errors.truncate(self.max_errors);
        // The depth error must never be lost to the cap, since it is what keeps the caller from recursing.
        if let Some(error) = depth_error(|| tree.root(), self.max_depth) {
            errors.truncate(self.max_errors - 1);
            let index = errors.partition_point(|other| other.span.start <= error.span.start);
            errors.insert(index, error);
        }
        let mut locator = Locator::new(text);
        let locate = |error: Details| Error::new(error.into(), &mut locator, self.tables);
        (tree, errors.into_iter().map(locate).collect())
    }

    /// What recovery gives for an input that cannot be read at all: a shortest sentence with no text, and the error.
    #[cold]
    pub(super) fn refuse(&mut self, error: Error<G>) -> (Tree<'a, G, ENTRY>, Vec<Error<G>>) {
        let mut lexer = Lexer::new::<G>(self.tables, "");
        let mut parser = Parser::<G, ENTRY>::new(self.tables, self.entry).strategy(Strategy::Panic);
        (parser.recover("", &mut lexer).0, vec![error])
    }
}

/// The error at the first node that lies deeper than a limit. Without a limit, not even the root is decoded.
#[inline]
pub(crate) fn depth_error<'t, G: Grammar>(
    root: impl FnOnce() -> Node<'t, G>,
    limit: Option<usize>,
) -> Option<Details> {
    let limit = limit?;
    let mut walk = root().walk();
    loop {
        if let Event::Enter(node) = walk.next()?
            && walk.depth() > limit
        {
            return Some(Details::too_deep(node.span()));
        }
    }
}

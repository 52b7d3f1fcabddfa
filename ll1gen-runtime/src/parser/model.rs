//! The ways to parse that give a model.

use alloc::vec::Vec;
use core::ops::Range;

use super::Parser;
use crate::error::Error;
use crate::external::Scans;
use crate::lex::{Lexer, List, TokenSource};
use crate::model::{Model, ModelSink, Source};

impl<G: Model<ENTRY> + Scans<S>, const ENTRY: usize, S: Clone> Parser<'_, G, ENTRY, S> {
    /// Parses a text into the plain data of the module's `model`. It builds no tree.
    ///
    /// # Errors
    /// The first syntax error. If there is none, the first token that `@value` cannot convert, or the first node that
    /// is deeper than the model's `MAX_DEPTH` or than [`Self::max_depth`].
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let json::model::Value::Array(array) = json::parser().parse_model("[1, 2]")? else { panic!() };
    /// assert_eq!(array.values.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_model(&mut self, text: &str) -> Result<G::Root, Error<G>> {
        self.check_size(text)?;
        Lexer::padded::<G, _>(self.tables, text, |lexer| self.model(text, lexer))
    }

    /// Like [`Self::parse_model`], with the tokens of your own lexer.
    ///
    /// # Errors
    /// As for [`Self::parse_model`] and [`Self::parse_tokens`].
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let tokens = [(json::TokenKind::True, 0..3)];
    /// assert_eq!(json::parser().parse_tokens_model("yes", tokens)?, json::model::Value::True(0..3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_tokens_model(
        &mut self,
        text: &str,
        tokens: impl IntoIterator<Item = (G::TokenKind, Range<usize>)>,
    ) -> Result<G::Root, Error<G>> {
        let tokens = self.list(text, tokens)?;
        self.model(text, &mut List::new(&tokens))
    }

    /// Parses a text into its model even if it has errors, and returns those too, in the order of the text.
    ///
    /// An element of a list that has an error is left out. There is no model if the root is broken.
    ///
    /// ```
    /// # use ll1gen_grammars::json;
    /// let (value, errors) = json::parser().parse_model_recovering(r#"{"a": 1, "b": , "c": 3}"#);
    /// let Some(json::model::Value::Object(object)) = value else { panic!() };
    /// assert_eq!((object.members.len(), errors.len()), (2, 1));
    /// ```
    pub fn parse_model_recovering(&mut self, text: &str) -> (Option<G::Root>, Vec<Error<G>>) {
        if let Err(error) = self.check_size(text) {
            return (None, Vec::from([error]));
        }
        // The sink checks the depth, so the tree need not.
        let max_depth = self.max_depth.take();
        let (tree, mut errors) = self.parse_recovering(text);
        self.max_depth = max_depth;

        let mut sink = ModelSink::new(Source::new(self.tables, text, self.max_errors, max_depth));
        sink.replay(tree.root());
        let root = sink.take_root(G::take_root);
        errors.extend(sink.source.into_errors());
        errors.sort_by_key(|error| error.span().start);
        errors.truncate(self.max_errors);
        (root, errors)
    }

    fn model(&mut self, text: &str, tokens: &mut impl TokenSource) -> Result<G::Root, Error<G>> {
        let mut sink = ModelSink::new(Source::new(self.tables, text, 1, self.max_depth));
        self.run(text, tokens, &mut sink)?;
        sink.finish(G::take_root)
    }
}

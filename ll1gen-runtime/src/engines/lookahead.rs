//! Reads tokens for the main loop and for its engines, and keeps those that the engines have read ahead.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::meta::Start;
use super::probe::Probe;
use super::{Config, Oracle, Position, Recogniser, guide};
use crate::grammar::Grammar;
use crate::lex::{Cursor, Lexeme, Prediction, TokenSource, Trivia, accepting};
use crate::tables::{END, Tables, TokenInfo, UNKNOWN};

/// The tokens that come after the main loop's position, as far as they have been read.
///
/// They are kept because a thousand rules may end at one token, each after a decision that looks at the same tokens.
pub(crate) struct Lookahead<'t> {
    pub(super) tables: &'t Tables,
    pub tokens: Vec<Lexeme>,
    /// The cursor after the first of the tokens.
    after_first: Cursor,
    /// The cursor after the last of the tokens.
    pub after_last: Cursor,
    /// What answers the lexer's questions. It is made at the first token that needs the parser.
    engines: Option<Box<(Recogniser<'t>, Probe)>>,
    /// How many of the tokens the recogniser has taken, and its configuration after them.
    recognised: Option<(usize, Option<Config>)>,
}

impl<'t> Lookahead<'t> {
    #[inline]
    pub fn new(tables: &'t Tables) -> Self {
        Self {
            tables,
            tokens: Vec::new(),
            after_first: Cursor::default(),
            after_last: Cursor::default(),
            engines: None,
            recognised: None,
        }
    }

    /// Forgets all tokens, since the main loop has taken the present one.
    #[inline]
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.recognised = None;
    }

    /// Starts at the main loop's present token, which ends at `cursor`.
    pub fn start_at(&mut self, present: Lexeme, cursor: Cursor) {
        // The cursor alone does not tell, since it need not move at the end of input.
        if self.tokens.first() != Some(&present) || self.after_first != cursor {
            self.tokens.clear();
            self.tokens.push(present);
            (self.after_first, self.after_last) = (cursor, cursor);
        }
        self.recognised = None;
    }

    /// The token at an index, where the present token has the index 0.
    #[inline]
    pub fn get<G: Grammar>(
        &mut self,
        index: usize,
        position: Position<'_>,
        source: &mut impl TokenSource,
    ) -> Lexeme {
        while self.tokens.len() <= index {
            let mut cursor = self.after_last;
            // The parser's state is not known this far ahead, and a contextual lexer's quick path always needs it.
            let mut token = Lexeme::default();
            if G::CONTEXTUAL || !read_quickly::<G>(source, &mut cursor, (), &mut (), &mut token) {
                token = self.read::<G>(position, source, &mut cursor, &mut ());
            }
            self.after_last = cursor;
            self.tokens.push(token);
        }
        self.tokens[index]
    }

    /// Reads and takes the token at a cursor, which must lie after the tokens that are kept.
    #[inline(always)]
    pub fn read<G: Grammar>(
        &mut self,
        position: Position<'_>,
        source: &mut impl TokenSource,
        cursor: &mut Cursor,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        if G::EXTERNAL
            && source.has_live_scanner()
            && let Some(fixed) = source.next_replayed(cursor)
        {
            return fixed;
        }
        if G::ASKS_PARSER && source.needs_parser() {
            self.read_guided(position, source, cursor, trivia)
        } else {
            source.next(cursor, trivia)
        }
    }

    #[inline(always)]
    fn read_guided(
        &mut self,
        position: Position<'_>,
        source: &mut impl TokenSource,
        cursor: &mut Cursor,
        trivia: &mut dyn Trivia,
    ) -> Lexeme {
        let make = || Box::new((Recogniser::new(self.tables), Probe::default()));
        let (recogniser, probe) = &mut **self.engines.get_or_insert_with(make);
        let (start, tokens) = match self.recognised {
            Some((count, config)) => (Start::Recogniser(config), &self.tokens[count..]),
            None => (Start::MainLoop(position, probe), &self.tokens[..]),
        };
        let mut oracle = Oracle {
            recogniser,
            start,
            tokens,
        };
        let mut lexeme = guide::read_in_place(&mut oracle, source, cursor, trivia);
        if let Start::Recogniser(config) = oracle.start {
            self.recognised = Some((self.tokens.len() - oracle.tokens.len(), config));
        }
        source.take(cursor, lexeme);
        // The recogniser has run out of steps, so the token would be a guess. No rule takes an unknown token, so the
        // main loop stops here.
        if oracle.recogniser.is_exhausted {
            lexeme.kind = UNKNOWN;
        }
        lexeme
    }

    /// Whether the first `count` tokens will be read the same again, once a decision has led to a position.
    ///
    /// A token that competes only where it fits may have fitted another outcome of the decision. If the outcome that
    /// was taken cannot have that token, the text is no sentence, but the lexer would now find a token that does fit.
    pub(super) fn is_read_alike(&mut self, position: Position<'_>, count: usize) -> bool {
        let (tables, tokens) = (self.tables, &self.tokens[..count]);
        let Some((recogniser, probe)) = self.engines.as_deref_mut() else {
            return true;
        };
        let is_contextual = |token: &Lexeme| tables.token(token.kind).is(TokenInfo::CONTEXTUAL);
        let may_differ = tables.lexer.is_contextual() || tokens[1..].iter().any(is_contextual);
        // A fork looks at the next token even at the end of input, and no reading takes that twice.
        if !may_differ || tokens[0].kind == END {
            return true;
        }
        let start = Start::MainLoop(position, probe);
        let mut oracle = Oracle {
            recogniser,
            start,
            tokens,
        };
        oracle.has_reading()
    }

    /// The recogniser, if some token has needed the parser.
    #[inline(always)]
    pub fn recogniser(&mut self) -> Option<&mut Recogniser<'t>> {
        Some(&mut self.engines.as_mut()?.0)
    }
}

/// The source's quick path as a function, since only the main loop needs to inline it. It says whether it has read a
/// token into `token`. A token that is returned would be copied in wider pieces than it was written in, which stalls
/// the CPU.
#[inline(never)]
pub(crate) fn read_quickly<G: Grammar>(
    source: &impl TokenSource,
    cursor: &mut Cursor,
    prediction: impl Prediction,
    trivia: &mut dyn Trivia,
    token: &mut Lexeme,
) -> bool {
    let read = source.next_quickly::<G>(cursor, prediction, accepting(trivia));
    read.map(|read| *token = read).is_some()
}

//! A scanner with state for the random grammars. Its answers depend on a hash of all that it has heard, so a token or a
//! node that is told too early, too late or twice soon changes a tree.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use ll1gen_runtime::{Dynamic, Grammar, Token, Wanted};

/// The external tokens of the random grammars. `X` and `Y` are `§`, `TN` is the name `x`, and `E` is empty.
pub const EXTERNALS: [&str; 4] = ["E", "TN", "X", "Y"];

/// How much of what it hears a scanner heeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heeds {
    /// The texts of the tokens. Any grammar must tell those rightly.
    Texts,
    /// Also their kinds, and how many nodes have ended before each.
    Shape,
    /// Also the spans of those nodes.
    Spans,
    /// Also the nodes that have ended since the last token.
    All,
}

/// What a scanner makes of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A token with this name and length.
    Token(&'static str, usize),
    /// A refusal of this many bytes.
    Refusal(usize),
}

/// The scanner's state, which knows tokens by their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    /// What goes into its hashes.
    pub heeds: Heeds,
    /// The hash up to the last token, and the hash of all.
    settled: u64,
    whole: u64,
    tokens: usize,
    is_after_empty: bool,
    /// How many tokens it had heard when it last gave one. Only answering changes this.
    pub(crate) gave_after: usize,
}

impl Memory {
    /// A scanner that has heard nothing.
    pub fn new(heeds: Heeds) -> Self {
        Self {
            heeds,
            settled: 0,
            whole: 0,
            tokens: 0,
            is_after_empty: false,
            gave_after: 0,
        }
    }

    /// Hears of a token.
    pub fn token(&mut self, name: &str, text: &str) {
        // Layout's tokens have any white space or none, and a literal may have any case.
        let kind = (self.heeds > Heeds::Texts).then(|| name.to_lowercase());
        self.whole = hash((self.whole, text.trim(), kind));
        self.settled = self.whole;
        self.tokens += 1;
        self.is_after_empty = text.is_empty();
    }

    /// Hears of a node.
    pub fn node(&mut self, span: Range<usize>) {
        if self.heeds > Heeds::Texts {
            self.whole = hash((self.whole, (self.heeds > Heeds::Shape).then_some(span)));
        }
    }

    /// Is asked for a token.
    pub fn answer(&mut self, rest: &str, is_wanted: impl Fn(&str) -> bool) -> Option<Answer> {
        let heard = if self.heeds == Heeds::All {
            self.whole
        } else {
            self.settled
        };
        let bits = hash((heard, self.gave_after));
        let is_set = |bit: u32| bits >> bit & 1 == 1;
        // A token may begin with text that the lexer would skip.
        let after_space = rest.strip_prefix(' ').filter(|_| is_set(0)).unwrap_or(rest);
        let sign = ["X", "Y"][usize::from(is_set(1))];
        let answer = if is_wanted("E") && is_set(2) && !self.is_after_empty {
            Answer::Token("E", 0)
        } else if rest.starts_with("§!") {
            Answer::Refusal("§!".len())
        } else if is_wanted(sign) && after_space.starts_with('§') {
            Answer::Token(sign, rest.len() - after_space.len() + '§'.len_utf8())
        } else if is_wanted("TN") && is_set(3) && rest.starts_with('x') {
            Answer::Token("TN", 1)
        } else {
            return None;
        };
        self.gave_after = self.tokens + 1;
        Some(answer)
    }

    /// The work of `Scanner::scan`, for any grammar whose kinds have these names.
    pub fn scan<G: Grammar>(
        &mut self,
        rest: &str,
        wanted: Wanted<'_, G>,
        has_name: impl Fn(G::TokenKind, &str) -> bool,
    ) -> Option<(G::TokenKind, usize)> {
        let kind_of = |name: &str| wanted.kinds().find(|&kind| has_name(kind, name));
        match self.answer(rest, |name| kind_of(name).is_some())? {
            Answer::Token(name, length) => Some((kind_of(name)?, length)),
            Answer::Refusal(length) => wanted.refuse(length, "refused"),
        }
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The scanner for a grammar that is loaded at run time.
#[derive(Clone)]
pub struct DynamicScanner {
    /// Its state.
    pub memory: Memory,
    /// The name of each kind of token.
    pub names: Rc<[String]>,
}

impl ll1gen_runtime::Scanner for DynamicScanner {
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(u16, usize)> {
        let has_name = |kind, name: &str| self.names[usize::from(kind)] == name;
        self.memory.scan(rest, wanted, has_name)
    }

    fn token(&mut self, token: Token<'_, Dynamic>) {
        self.memory.token(token.name(), token.text());
    }

    fn node(&mut self, _: u16, span: Range<usize>) {
        self.memory.node(span);
    }
}

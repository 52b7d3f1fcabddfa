//! What a generated module implements and calls: the trait that ties the runtime to one grammar.

mod descent;

use core::fmt::Debug;
use core::hash::Hash;

pub(crate) use descent::Port;
pub use descent::{Descent, DescentEntry};

use crate::tables::{Op, Tables};

/// A grammar's kinds of token and node. Generated modules implement it; it is not for implementing by hand.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_runtime::{Grammar, Tree};
///
/// // A function for the trees of any grammar.
/// fn count_nodes<G: Grammar>(tree: &Tree<'_, G>) -> usize {
///     tree.walk().nodes().count()
/// }
///
/// assert_eq!(count_nodes(&json::parse("[[]]")?), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Grammar: Copy + Debug + Eq + Send + Sync + 'static {
    /// The module's `TokenKind`.
    type TokenKind: Copy + Debug + Ord + Hash + Send + Sync + 'static;
    /// The module's `NodeKind`.
    type NodeKind: Copy + Debug + Ord + Hash + Send + Sync + 'static;

    // These repeat what the tables say, as constants, so that an unused feature compiles to nothing.
    /// Whether some token has one of the flags in `TokenInfo::SPECIAL`.
    #[doc(hidden)]
    const SPECIAL_TOKENS: bool = true;
    /// Whether the lexer makes tokens from line breaks and indentation.
    #[doc(hidden)]
    const LAYOUT: bool = true;
    /// With layout, the token that ends a line.
    #[doc(hidden)]
    const NEWLINE: u16 = 0;
    /// Whether layout has blocks that open `after` a token.
    #[doc(hidden)]
    const OFFSIDE_BLOCKS: bool = false;
    /// Whether the grammar has `option lexer = contextual;`.
    #[doc(hidden)]
    const CONTEXTUAL: bool = true;
    /// For each token of a contextual lexer, whether no other token could be read in its place. The lexer need not ask
    /// whether such a token fits: if it does not, the parse fails there either way.
    #[doc(hidden)]
    const UNRIVALLED: &'static [bool] = &[];
    /// Whether the main loop runs programs itself. If not, it pauses and the driver runs them.
    #[doc(hidden)]
    const PROGRAMS: bool = true;
    /// Whether the grammar has decisions that only the explorer can make.
    #[doc(hidden)]
    const EXPLORES: bool = false;
    /// Whether the grammar has `split`, `contextual` or `external` tokens.
    #[doc(hidden)]
    const GUIDED: bool = false;
    /// Whether the grammar has `external` tokens.
    #[doc(hidden)]
    const EXTERNAL: bool = false;
    /// Whether it has a scanner that hears of nodes.
    #[doc(hidden)]
    const TELLS_NODES: bool = false;
    /// Whether the lexer may have to ask the parser what a token is.
    #[doc(hidden)]
    const ASKS_PARSER: bool = Self::GUIDED || Self::CONTEXTUAL;
    /// Whether the grammar has guards that look at the space before a token.
    #[doc(hidden)]
    const SPACING: bool = false;
    /// Whether the table has cells that several tokens share.
    #[doc(hidden)]
    const SHARES: bool = false;
    /// What a line break, and no space at all, add to a token's column.
    #[doc(hidden)]
    const SPACING_OFFSETS: [u16; 2] = [0; 2];
    /// Whether the grammar has `option new_line = unicode;`.
    #[doc(hidden)]
    const UNICODE_LINES: bool = false;
    /// Whether any decision looks past the next token.
    #[doc(hidden)]
    const DECIDES: bool = true;
    /// An upper bound on the frames that one step adds.
    #[doc(hidden)]
    const GROWTH: usize = Op::MAX_GROWTH;
    /// The parser's cells and operations. As constants they take no registers.
    #[doc(hidden)]
    const ROWS: Option<(&'static [u64], &'static [u32])> = None;
    /// Whether the grammar has error productions or `@any_order`.
    #[doc(hidden)]
    const REPORTS: bool = true;
    /// Whether `scan` can find a skipped token.
    #[doc(hidden)]
    const TRIVIA: bool = true;

    /// The first skipped kind and the blank kind. `None` turns the lexer's quick path off.
    #[doc(hidden)]
    const FIRST_SKIP_AND_BLANK: Option<(u16, u16)> = None;

    /// The recursive-descent parser, which replaces the table-driven loop where it exists.
    #[doc(hidden)]
    const DESCENT: Option<DescentEntry> = None;

    /// The grammar's tables, unless they are made at run time.
    #[doc(hidden)]
    fn tables() -> Option<&'static Tables> {
        None
    }

    #[doc(hidden)]
    fn token_kind(index: u16) -> Self::TokenKind;
    #[doc(hidden)]
    fn token_index(kind: Self::TokenKind) -> u16;
    #[doc(hidden)]
    fn node_kind(index: u16) -> Self::NodeKind;

    /// Whether `scan` moves its start past a blank token, so that the lexer need not look for one.
    #[doc(hidden)]
    const SKIPS_BLANK: bool = false;

    /// Without `SKIPS_BLANK`: whether a single space before a visible character is always a blank token.
    #[doc(hidden)]
    const PASSES_SPACE: bool = false;

    /// The lexer's automaton as code: a token's marked kind and its end, or `None` to leave the token to the tables.
    /// A contextual lexer is given a context in place of the mode.
    #[doc(hidden)]
    #[inline(always)]
    fn scan(_bytes: &[u8], _start: &mut usize, _mode: u16) -> Option<(u16, usize)> {
        None
    }
}

/// Why a parse ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The input is no sentence.
    Syntax,
    /// An error production matched, or a clause of `@any_order` is repeated or missing.
    Reported,
    /// The sink asked to stop.
    Sink,
    /// Recursive descent met its depth limit at the token with this span.
    TooDeep(u32, u32),
    /// An engine ran out of steps at the token with this span.
    TooManyReadings(u32, u32),
}

/// The grammar of a language that is loaded at run time, as `ll1gen::Language` does. Its kinds are numbers, so
/// go by a node's `rule` and a token's `name`.
///
/// ```
/// use ll1gen_runtime::{Dynamic, Tree};
///
/// fn rules<'t>(tree: &'t Tree<'_, Dynamic>) -> Vec<&'t str> {
///     tree.walk().nodes().map(|node| node.rule()).collect()
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dynamic;

impl Grammar for Dynamic {
    type TokenKind = u16;
    type NodeKind = u16;

    const EXPLORES: bool = true;
    const GUIDED: bool = true;
    const EXTERNAL: bool = true;
    const TELLS_NODES: bool = true;
    const SPACING: bool = true;
    const SHARES: bool = true;

    fn token_kind(index: u16) -> u16 {
        index
    }

    fn token_index(kind: u16) -> u16 {
        kind
    }

    fn node_kind(index: u16) -> u16 {
        index
    }
}

/// Whether a module written by this version of the generator can use this runtime.
pub const fn same_version(generator: &str) -> bool {
    let generator = generator.as_bytes();
    let runtime = env!("CARGO_PKG_VERSION").as_bytes();
    let mut same = 0;
    while same < generator.len() && same < runtime.len() && generator[same] == runtime[same] {
        same += 1;
    }
    same == generator.len() && same == runtime.len()
}

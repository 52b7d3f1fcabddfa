//! The limits on a grammar, which keep the generator's time, memory and stack small. `docs/limits.md` lists them.

/// Bytes in a grammar and its imports together.
pub const SOURCE_BYTES: usize = 4 << 20;
/// Files in a grammar.
pub const FILES: usize = 256;
/// Levels of brackets in a rule, token or regex, and of fragments, templates or imports inside each other.
pub const NESTING: usize = 50;
/// Levels of an expression once its fragments or templates are expanded.
pub const EXPANDED_NESTING: usize = 200;
/// Symbols and operators in all rules once templates are expanded; and the same in all tokens' patterns.
pub const SYMBOLS: usize = 250_000;
/// Kinds of token.
pub const TOKENS: usize = 8_000;
/// Rules and named alternatives.
pub const NODES: usize = 30_000;
/// Steps in the shortest derivation of a rule.
pub const SHORTEST_DERIVATION: u64 = 500_000;
/// States of the lexer.
pub const LEXER_STATES: usize = 30_000;
/// Steps in building the lexer.
pub const LEXER_WORK: usize = 12_000_000;
/// Characters that a `!` or `&` in a token's pattern can read.
pub const TOKEN_LOOKAHEAD: usize = 64;
/// States of the lexer for one closer that is a regex. Each of them may cost a step at each character.
pub const CLOSER_STATES: usize = 256;
/// States of the parser.
pub const PARSER_STATES: usize = 300_000;
/// Items in all states of the parser.
pub const PARSER_WORK: usize = 2_000_000;
/// The lookahead unless the grammar sets it.
pub const DEFAULT_LOOKAHEAD: usize = 5;
/// The most lookahead that a grammar can set.
pub const LOOKAHEAD: usize = ll1gen_runtime::internal::MAX_LOOKAHEAD;
/// Steps in building one decision's lookahead automaton.
pub const DECISION_WORK: usize = 300_000;
/// Steps in building all lookahead automata.
pub const LOOKAHEAD_WORK: usize = 10_000_000;
/// Steps in the search for places where a token can never come.
pub const DEAD_TOKEN_WORK: usize = 2_000_000;
/// Steps in the search for places where a scanner is asked before it has heard of a node.
pub const UNHEARD_WORK: usize = 2_000_000;
/// Cells in the parser's table.
pub const CELLS: usize = 2_000_000;
/// Diagnostics that one run reports.
pub const DIAGNOSTICS: usize = 100;
/// The largest number in `{n,m}`.
pub const COUNT: usize = 1_000;
/// The flags of a grammar.
pub const FLAGS: usize = 64;
/// The settings of its flags that one rule is used with.
pub const FLAG_COPIES: usize = 32;
/// The modes that one `mode` block names.
pub const MODES_OF_A_BLOCK: usize = 100;
/// The characters of a token that is named by `split`.
pub const SPLIT_LENGTH: usize = 8;
/// Conversions between the enums of a module's views. A module that would have more has none.
pub const CONVERSIONS: usize = 2_000;

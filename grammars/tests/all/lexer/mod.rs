//! The lexer: which tokens a text has.

mod external_scanners;
mod guided_tokens;
mod indentation;
mod longest_match;
mod lookaheads;
mod offside_blocks;
mod regex_closers;
mod shared_tokens;
mod token_edges;
mod token_rules;

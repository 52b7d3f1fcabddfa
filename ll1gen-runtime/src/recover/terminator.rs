//! Finds the terminator or separator that is missing before an error. It uses the grammar alone, so it needs no
//! recovery.
//!
//! A lost `;` shows only at the token after it, which is mostly on the next line, and every operator could have come in
//! its place. But the `;` is the only expected token that ends a construct and lets the next token fit.

use alloc::vec::Vec;

use super::evidence::line_breaks;
use super::window::Window;
use crate::engines::Config;
use crate::lex::Lexeme;
use crate::tables::TokenInfo;

/// Open rules are counted only up to this depth when tokens are ranked.
pub(super) const DEPTH_CAP: usize = 64;

/// A token that seems to be lost before an error.
#[derive(Clone, Copy)]
pub(super) struct Terminator {
    pub kind: u16,
    /// The end of the token that it would follow.
    pub at: usize,
    /// Whether a message can say that it is missing, and name nothing else.
    pub is_sure: bool,
}

/// How much a token looks like a terminator. The lowest value is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// After it, fewer tokens finish the sentence.
    EndsConstruct,
    /// After it, this many rules are open.
    Depth(usize),
}

impl Window<'_> {
    /// The terminator that is lost before the token `found`, if one stands out. `continuations` are the tokens
    /// that could come instead, and `are_many` says whether they are too many to list.
    pub(super) fn terminator(
        &mut self,
        continuations: &[(u16, Config)],
        found: Lexeme,
        are_many: bool,
    ) -> Option<Terminator> {
        let (tables, at) = (self.tables, self.last_end as usize);
        // No terminator comes first in a text, or after a token that ends its line.
        let last = self.text[..at].chars().next_back();
        if last.is_none_or(char::is_whitespace) {
            return None;
        }
        let ends_line = line_breaks(self.text, at, found.start as usize) > 0;
        // Inside a line, a short list of expected tokens says enough, unless a line break could be what is missing.
        if !ends_line && !are_many && tables.lexer.spacings == 1 {
            return None;
        }
        let recogniser = &mut self.recogniser;
        let cost = recogniser.cost(self.here.config);
        // Each token after which `found` fits.
        let mut bridges = Vec::new();
        for &(column, config) in continuations {
            if !config.is_accepted() && recogniser.after(config, found.column()).is_some() {
                let rank = if recogniser.cost(config) < cost {
                    Rank::EndsConstruct
                } else {
                    Rank::Depth(recogniser.depth(config, DEPTH_CAP))
                };
                bridges.push((rank, tables.kind_in(column)));
            }
        }
        let &(rank, kind) = bridges.iter().min()?;
        let mut rivals = bridges.iter().filter(|bridge| bridge.1 != kind).peekable();
        let is_alone = rivals.peek().is_none();
        // A lost closer is reported at its opener, and a token that switches modes changes what is found.
        let roles = TokenInfo::CLOSER | TokenInfo::SWITCHES_MODE;
        let token = tables.token(kind);
        if rivals.any(|rival| rival.0 == rank) || token.text.is_empty() || token.is(roles) {
            return None;
        }
        let ends_construct = rank == Rank::EndsConstruct;
        let is_sure = if ends_line {
            ends_construct || are_many && !token.is(TokenInfo::KEYWORD | TokenInfo::OPENER)
        } else {
            ends_construct && are_many && is_alone
        };
        Some(Terminator { kind, at, is_sure })
    }
}

//! What the runtime must know of a token that only the automaton can tell.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Scanner;
use crate::grammar::{Grammar, Pattern, Token};

impl Scanner {
    /// The flags of each token in the tables.
    pub fn flags(&self, grammar: &Grammar) -> Vec<u32> {
        let own = |token: &Token| match token.literal() {
            Some(literal) if literal.text.starts_with(char::is_alphabetic) => {
                token.flags | TokenInfo::KEYWORD
            }
            None if token.is_above_signs => token.flags | TokenInfo::ABOVE_SIGNS,
            _ => token.flags,
        };
        let mut flags: Vec<_> = grammar.tokens.iter().map(own).collect();
        if grammar.contextual {
            for (flags, token) in flags.iter_mut().zip(&grammar.tokens) {
                if matches!(&token.pattern, Pattern::Regex(regex) if !token.is_skipped && !has_any_byte(regex, b" \t\n"))
                {
                    *flags |= TokenInfo::WORD;
                }
            }
        } else {
            for token in grammar
                .token_ids()
                .filter(|&token| self.contests.has(token))
            {
                flags[token] |= TokenInfo::CONTESTED;
            }
        }
        flags
    }
}

/// Whether some part of a pattern can match one of some ASCII characters.
pub(super) fn has_any_byte(regex: &Hir, bytes: &[u8]) -> bool {
    let mut open = vec![regex];
    while let Some(part) = open.pop() {
        let has = |byte: u8| match part.kind() {
            HirKind::Literal(literal) => literal.0.contains(&byte),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&byte.into())),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&byte)),
            _ => false,
        };
        if bytes.iter().copied().any(has) {
            return true;
        }
        open.extend(part.kind().subs());
    }
    false
}

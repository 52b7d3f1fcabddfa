//! What the runtime must know of a token that only the automaton can tell.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Scanner;
use crate::grammar::{Grammar, Pattern, Token};

impl Scanner {
    /// The flags of each token in the tables.
    pub fn flags(&self, grammar: &Grammar) -> Vec<u16> {
        let own = |token: &Token| match token.literal() {
            Some(literal) if literal.text.starts_with(char::is_alphabetic) => {
                token.flags | TokenInfo::KEYWORD
            }
            _ => token.flags,
        };
        let mut flags: Vec<_> = grammar.tokens.iter().map(own).collect();
        if grammar.contextual {
            for (flags, token) in flags.iter_mut().zip(&grammar.tokens) {
                if matches!(&token.pattern, Pattern::Regex(regex) if !token.is_skipped && !has_white_space(regex))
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

fn has_white_space(regex: &Hir) -> bool {
    let mut open = vec![regex];
    while let Some(part) = open.pop() {
        let has = |blank: u8| match part.kind() {
            HirKind::Literal(literal) => literal.0.contains(&blank),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&blank.into())),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&blank)),
            _ => false,
        };
        if b" \t\n".iter().copied().any(has) {
            return true;
        }
        open.extend(part.kind().subs());
    }
    false
}

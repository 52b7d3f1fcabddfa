//! What the runtime must know of a token that only the automaton can tell.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Scanner;
use crate::base::graph;
use crate::grammar::{Grammar, Pattern, TokenId};

impl Scanner {
    /// The flags of each token in the tables.
    pub fn flags(&self, grammar: &Grammar) -> Vec<u16> {
        let mut flags: Vec<_> = grammar.tokens.iter().map(|token| token.flags).collect();
        if grammar.contextual {
            for (flags, token) in flags.iter_mut().zip(&grammar.tokens) {
                if matches!(&token.pattern, Pattern::Regex(regex) if !token.is_skipped && !has_white_space(regex))
                {
                    *flags |= TokenInfo::WORD;
                }
            }
        } else {
            for token in self.contested() {
                flags[token] |= TokenInfo::CONTESTED;
            }
        }
        flags
    }

    /// The tokens that can begin with a character that a `contextual` token or one with `^` begins with.
    /// The lexer's code knows nothing of those, so it must not have the last word on these.
    fn contested(&self) -> Vec<TokenId> {
        let dfa = &self.dfa;
        let mut tokens = Vec::new();
        let mut seconds = Vec::new();
        for starts in dfa.placed_starts() {
            for class in 0..dfa.classes {
                let [inside, at_line, at_text, .., contextual] =
                    starts.map(|start| dfa.row(start)[class]);
                if contextual != 0 {
                    tokens.push(TokenId::UNKNOWN);
                    seconds.extend([at_line, at_text]);
                }
                if contextual != 0 || at_line != inside {
                    seconds.push(inside);
                }
            }
        }
        if !seconds.is_empty() {
            let is_reached = graph::reachable(&dfa.successors(), seconds);
            let reached = dfa.accepts.iter().zip(is_reached).filter(|state| state.1);
            tokens.extend(reached.flat_map(|(accepts, _)| accepts));
        }
        tokens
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

//! Finds two mistakes with line breaks: a token that takes the start of the next line, and one that joins no lines.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Scanner;
use super::flags::has_any_byte;
use super::nfa::PLACES;
use crate::grammar::{Anchor, Grammar, Pattern, TokenId};

/// A token with `^` that cannot match on some lines, because another token takes both the line break and the line's
/// first character.
///
/// With `skip SPACE = /\s+/;`, the pattern `/^ *#/` never sees the start of an indented line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LostLineStart {
    pub token: TokenId,
    /// The token that takes a line break and then `character`.
    pub taker: TokenId,
    pub character: char,
}

/// A skipped token that is meant to join two lines, and does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdleJoin {
    /// It is a fixed sign and a line break, as `"...\n"` is, but `join` does not name it.
    Unnamed(TokenId),
    /// `join` names it, but it never has a line break.
    WithoutBreak(TokenId),
}

impl Scanner {
    pub(crate) fn lost_line_starts(&self, grammar: &Grammar) -> Vec<LostLineStart> {
        let dfa = &self.dfa;
        let has_line_anchor = |&id: &TokenId| {
            let mut branches = grammar.tokens[id].branches.iter();
            branches.any(|branch| branch.anchor == Anchor::Line)
        };
        let anchored: Vec<_> = grammar.token_ids().filter(has_line_anchor).collect();
        if anchored.is_empty() {
            return Vec::new();
        }
        let reach = dfa.reach(grammar.tokens.len());
        let of_classes = self
            .alphabet
            .members
            .iter()
            .filter_map(|ranges| char::from_u32(ranges.first()?.0));
        let characters = [' ', '\t'].into_iter().chain(of_classes);
        let characters: Vec<_> = characters
            .filter(|character| !"\r\n".contains(*character))
            .collect();
        let lost_in = |token: TokenId, mode: usize| {
            let own = &grammar.tokens[token];
            let after_break = self.state_after(mode, "\n");
            let taker = dfa.sure_accepts(after_break).find(|&taker| {
                let taker = &grammar.tokens[taker];
                taker.switches.is_empty() && (taker.is_skipped || !grammar.contextual)
            })?;
            let is_contextual = own.flags & TokenInfo::CONTEXTUAL != 0;
            let starts = &dfa.placed_starts().get(mode)?[usize::from(is_contextual) * PLACES / 2..];
            let character = characters.iter().copied().find(|&character| {
                let next = |state: usize| dfa.row(state)[self.alphabet.class(character)];
                let can_start =
                    |anchor: Anchor| reach[next(starts[anchor as usize])].contains(token.0);
                can_start(Anchor::Line)
                    && !can_start(Anchor::Anywhere)
                    && dfa
                        .sure_accepts(next(after_break))
                        .any(|longer| longer == taker)
            })?;
            Some(LostLineStart {
                token,
                taker,
                character,
            })
        };
        let lost = |token: TokenId| {
            grammar.tokens[token]
                .modes
                .iter()
                .find_map(|&mode| lost_in(token, mode))
        };
        anchored.into_iter().filter_map(lost).collect()
    }

    pub(crate) fn idle_joins(&self, grammar: &Grammar) -> Vec<IdleJoin> {
        let may_be_one = |&id: &TokenId| {
            let token = &grammar.tokens[id];
            let is_fixed = match &token.pattern {
                Pattern::Literal(_) => true,
                Pattern::Regex(regex) => !has_free_text(regex),
                _ => false,
            };
            token.is_declared
                && token.is_skipped
                && token.is_in(0)
                && token.switches.is_empty()
                && token.flags & TokenInfo::JOINS == 0
                && is_fixed
        };
        let candidates: Vec<_> = grammar.token_ids().filter(may_be_one).collect();
        let lacks_break = |&id: &TokenId| {
            let token = &grammar.tokens[id];
            let has_break = match &token.pattern {
                Pattern::Literal(literal) => literal.text.contains(['\n', '\r']),
                Pattern::Regex(regex) => has_any_byte(regex, b"\n\r"),
                _ => true,
            };
            token.flags & TokenInfo::JOINS != 0 && !has_break
        };
        let mut joins = Vec::from_iter(
            grammar
                .token_ids()
                .filter(lacks_break)
                .map(IdleJoin::WithoutBreak),
        );
        if grammar.layout.is_none() || candidates.is_empty() {
            return joins;
        }
        let texts = self.shortest_texts(grammar);
        let idle = |token: TokenId| {
            let (sign, tail) = texts[token].split_at(texts[token].trim_ascii_end().len());
            let sign = sign.trim_ascii_start();
            let is_idle =
                tail.contains(['\n', '\r']) && !sign.trim().is_empty() && !sign.starts_with('\\');
            is_idle.then_some(IdleJoin::Unnamed(token))
        };
        joins.extend(candidates.into_iter().filter_map(idle));
        joins
    }
}

/// Whether a pattern repeats more than white space without a limit, as a comment's does. A comment is meant to end its
/// line.
fn has_free_text(regex: &Hir) -> bool {
    let mut open = vec![(regex, false)];
    while let Some((part, is_repeated)) = open.pop() {
        let is_blank = match part.kind() {
            HirKind::Literal(literal) => literal.0.trim_ascii().is_empty(),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .flat_map(|range| range.start()..=range.end())
                .all(char::is_whitespace),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .flat_map(|range| range.start()..=range.end())
                .all(|byte| char::from(byte).is_whitespace()),
            _ => true,
        };
        if is_repeated && !is_blank {
            return true;
        }
        let repeats =
            matches!(part.kind(), HirKind::Repetition(repetition) if repetition.max.is_none());
        open.extend(
            part.kind()
                .subs()
                .iter()
                .map(|inner| (inner, is_repeated || repeats)),
        );
    }
    false
}

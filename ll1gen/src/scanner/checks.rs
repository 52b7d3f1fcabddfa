//! Finds tokens that match nothing, that tie or that never win, and what each soft keyword is otherwise.

use std::collections::BTreeSet;

use super::Scanner;
use super::dfa::rank;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::grammar::{Grammar, Pattern, TokenId, quoted};

/// The automaton must still list every token that ends in a state.
pub(super) fn check(grammar: &Grammar, scanner: &mut Scanner, diagnostics: &mut Diagnostics) {
    let (paths, dfa) = (scanner.paths(grammar), &scanner.dfa);
    let empty: BTreeSet<_> = dfa.starts[..grammar.modes.len()]
        .iter()
        .flat_map(|&start| dfa.accepts[start].iter().copied())
        .collect();
    for token in empty.iter().map(|&token| &grammar.tokens[token]) {
        let name = if token.is_declared {
            format!("`{}`", token.name)
        } else {
            "this literal".to_string()
        };
        let error = Diagnostic::new(
            Code::EmptyToken,
            token.span,
            format!("{name} matches empty text"),
        );
        diagnostics.push(error.help(
            "a token takes at least one character: write `+` for `*`, and put `?` where a rule uses it",
        ));
    }
    let mut wins = empty.clone();
    let mut tied = BTreeSet::new();
    let mut ties = Vec::new();
    for &state in &paths.order {
        let accepts = &dfa.accepts[state];
        wins.extend(
            accepts
                .iter()
                .take(if grammar.contextual { usize::MAX } else { 1 }),
        );
        let equals =
            accepts.chunk_by(|&a, &b| rank(&grammar.tokens[a]) == rank(&grammar.tokens[b]));
        for equal in equals.take(if grammar.contextual { usize::MAX } else { 1 }) {
            let pairs = equal
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| equal[at + 1..].iter().map(move |&b| (a, b)));
            for (a, b) in pairs.take(limits::TOKENS) {
                if ties.len() < 10 * limits::TOKENS
                    && !empty.contains(&a)
                    && !empty.contains(&b)
                    && tied.insert((a, b))
                {
                    wins.insert(b);
                    ties.push((a, b, paths.text(state)));
                }
            }
        }
    }
    for id in grammar.token_ids().filter(|id| !wins.contains(id)) {
        let token = &grammar.tokens[id];
        if token.is_declared && !matches!(token.pattern, Pattern::BuiltIn | Pattern::Supplied) {
            let warning = Diagnostic::new(
                Code::Shadowed,
                token.span,
                format!("the lexer never makes the token `{}`", token.name),
            );
            diagnostics.push(
                warning.note("it matches no text, or another token wins on all that it matches"),
            );
        }
    }
    if grammar.contextual {
        scanner.ties = ties;
    } else {
        ties.iter()
            .for_each(|tie| diagnostics.push(tie_error(grammar, tie)));
    }
    find_names(grammar, scanner, diagnostics);
}

fn tie_error(grammar: &Grammar, (a, b, text): &(TokenId, TokenId, String)) -> Diagnostic {
    let first = &grammar.tokens[*a];
    let second = &grammar.tokens[*b];
    let message = format!(
        "`{}` and `{}` both match {}",
        first.name,
        second.name,
        quoted(text)
    );
    let role = if second.is_skipped { "skip" } else { "token" };
    let help = format!(
        "make them differ, or say which wins: `{role} {} @priority({}) = ...;`",
        second.name,
        i64::from(second.priority) + 1
    );
    let error = Diagnostic::new(Code::TokenTie, second.span, message)
        .there(first.span, "the other token")
        .help(help);
    Diagnostic {
        examples: vec![text.clone()],
        ..error
    }
}

/// Reports the ties of a contextual lexer that matter: `contexts` gives pairs of sets whose tokens compete.
pub fn check_contexts(
    grammar: &Grammar,
    scanner: &Scanner,
    contexts: impl Iterator<Item = (BitSet, BitSet)>,
    diagnostics: &mut Diagnostics,
) {
    if scanner.ties.is_empty() {
        return;
    }
    let has =
        |set: &BitSet, token: TokenId| set.contains(token.0) || grammar.tokens[token].is_skipped;
    for (own, all) in contexts.collect::<BTreeSet<_>>() {
        let competes = |(a, b, _): &&(TokenId, TokenId, String)| {
            has(&own, *a) && has(&all, *b) || has(&own, *b) && has(&all, *a)
        };
        for tie in scanner.ties.iter().filter(competes) {
            if !diagnostics.is_full() {
                diagnostics.push(
                    tie_error(grammar, tie)
                        .note("there is a place where the parser can take either"),
                );
            }
        }
    }
}

fn find_names(grammar: &Grammar, scanner: &mut Scanner, diagnostics: &mut Diagnostics) {
    for id in grammar.token_ids() {
        let keyword = &grammar.tokens[id];
        let Some((span, literal)) = keyword.soft.zip(keyword.literal()) else {
            continue;
        };
        let is_name = |&token: &TokenId| {
            let token = &grammar.tokens[token];
            matches!(token.pattern, Pattern::Regex(_))
                && !token.is_skipped
                && token.flags & crate::grammar::STEERS_LEXER == 0
        };
        let names: Vec<_> = scanner.dfa.accepts[scanner.state_after(keyword.mode, &literal.text)]
            .iter()
            .copied()
            .filter(is_name)
            .collect();
        if names.is_empty() {
            let message = format!(
                "no token's pattern matches {}, so it cannot be anything but a keyword",
                quoted(&literal.text)
            );
            diagnostics.push(Diagnostic::new(Code::Unsupported, span, message));
        }
        names
            .into_iter()
            .take(if grammar.contextual { usize::MAX } else { 1 })
            .for_each(|name| scanner.soft[name].push(id));
    }
}

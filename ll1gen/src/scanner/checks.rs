//! Finds tokens that match nothing, that tie or that never win, and what each soft keyword is otherwise.

use std::collections::BTreeSet;

use ll1gen_runtime::internal::TokenInfo;

use super::Scanner;
use super::dfa::Dfa;
use super::rank::Rank;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Edit;
use crate::grammar::{Grammar, Pattern, TokenId, quoted};

/// The automaton must still list every token that ends in a state.
pub(super) fn check(grammar: &Grammar, scanner: &mut Scanner, diagnostics: &mut Diagnostics) {
    let (paths, dfa) = (scanner.paths(grammar), &scanner.dfa);
    let empty: BTreeSet<_> = dfa
        .token_starts(grammar)
        .flat_map(|start| dfa.accepts[start].iter().copied())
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
        diagnostics.push(error.help(match token.literal() {
            Some(_) if !token.is_declared => "for an empty alternative, write `ε` or nothing at all",
            Some(_) => "a token takes at least one character: remove it, and write `ε` where a rule uses it",
            None => "a token takes at least one character: write `+` for `*`, and put `?` where a rule uses it",
        }));
    }
    let mut wins = empty.clone();
    let mut tied = BTreeSet::new();
    let mut ties = Vec::new();
    for &state in &paths.order {
        let accepts = &dfa.accepts[state];
        let contenders = dfa.contenders(grammar, state);
        wins.extend(&accepts[..contenders]);
        let ends: Vec<_> = accepts.iter().copied().zip(&dfa.tests[state]).collect();
        let equals = ends.chunk_by(|a, b| Rank::of(grammar, a.0) == Rank::of(grammar, b.0));
        for equal in equals.filter(|equal| accepts[..contenders].contains(&equal[0].0)) {
            let pairs = equal
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| equal[at + 1..].iter().map(move |&b| (a, b)));
            for ((a, &a_test), (b, &b_test)) in pairs.take(limits::TOKENS) {
                let mut passes = dfa.passes[a_test].iter().zip(&dfa.passes[b_test]);
                if !passes.any(|(a, b)| a & b) {
                    continue;
                }
                if ties.len() < 10 * limits::TOKENS
                    && !empty.contains(&a)
                    && !empty.contains(&b)
                    && tied.insert((a, b))
                {
                    wins.insert(b);
                    ties.push(Tie {
                        tokens: [a, b],
                        text: paths.text(state),
                        winner: Some(b),
                    });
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
    // Finding a winner reads the whole automaton, and only so many ties are ever shown.
    for tie in ties.iter_mut().take(10 * limits::DIAGNOSTICS) {
        tie.winner = narrower(dfa, tie.tokens);
    }
    for tie in ties {
        if grammar.contextual || grammar.tokens[tie.tokens[0]].flags & TokenInfo::CONTEXTUAL != 0 {
            scanner.ties.push(tie);
        } else {
            diagnostics.push(tie_error(grammar, &tie));
        }
    }
    scanner.order_matters = grammar.has_ordered_tokens && order_matters(grammar, &scanner.dfa);
    if grammar.has_ordered_tokens && !scanner.order_matters {
        let span = grammar.option_values["ties"];
        let warning = Diagnostic::new(Code::Unused, span, "the order of the tokens settles no tie");
        diagnostics.push(warning.help("remove the option"));
    }
    find_names(grammar, scanner, diagnostics);
}

/// Whether some text would tie, or be another token, without `option ties = first;`.
fn order_matters(grammar: &Grammar, dfa: &Dfa) -> bool {
    (0..dfa.states()).any(|state| {
        let usual = |&token: &TokenId| Rank::usual(&grammar.tokens[token]);
        let ranks: Vec<_> = dfa.accepts[state].iter().map(usual).collect();
        let mut contenders = 0..dfa.contenders(grammar, state);
        contenders.any(|index| {
            ranks[index + 1..]
                .iter()
                .any(|later| *later >= ranks[index])
        })
    })
}

/// Two patterns that match the same text, with the same priority.
#[derive(Clone, Debug)]
pub struct Tie {
    tokens: [TokenId; 2],
    text: String,
    /// The one to give a higher priority, so that the other is still made of some text. `None` if they match
    /// just the same texts.
    winner: Option<TokenId>,
}

/// Of two tokens, one that may win all their ties: the other also matches a text that it does not.
fn narrower(dfa: &Dfa, [first, second]: [TokenId; 2]) -> Option<TokenId> {
    let has_own_text = |token, other| {
        dfa.accepts
            .iter()
            .any(|accepts| accepts.contains(&token) && !accepts.contains(&other))
    };
    if has_own_text(first, second) {
        Some(second)
    } else {
        has_own_text(second, first).then_some(first)
    }
}

fn tie_error(grammar: &Grammar, tie: &Tie) -> Diagnostic {
    let [first, second] = tie.tokens.map(|token| &grammar.tokens[token]);
    let message = format!(
        "`{}` and `{}` both match {}",
        first.name,
        second.name,
        quoted(&tie.text)
    );
    let mut error =
        Diagnostic::new(Code::TokenTie, second.span, message).there(first.span, "the other token");
    error.examples = vec![tie.text.clone()];
    let Some(winner) = tie.winner.map(|token| &grammar.tokens[token]) else {
        return error.help("they match just the same texts: use one token for both");
    };
    let loser = if std::ptr::eq(winner, first) {
        second
    } else {
        first
    };
    if loser.is_skipped && !winner.is_skipped {
        error = error.note(format!(
            "a longer match wins whatever the priorities, so `{}` may still skip a `{}` as a part of itself",
            loser.name, winner.name
        ));
    }
    let Some(priority) = winner.priority.checked_add(1) else {
        return error.help("make them differ, or lower the priority of one");
    };
    error.edits = vec![match winner.priority_span {
        Some(span) => Edit {
            span,
            text: priority.to_string(),
        },
        None => Edit {
            span: winner.span.after(),
            text: format!(" @priority({priority})"),
        },
    }];
    let role = if winner.is_skipped { "skip" } else { "token" };
    error.help(format!(
        "make them differ, or say which wins: `{role} {} @priority({priority}) = ...;`",
        winner.name
    ))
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
        let competes = |Tie { tokens: [a, b], .. }: &&Tie| {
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

//! Finds the tokens that match empty text, the closers that have an end which is never read, an `option ties = first;`
//! that settles nothing, and the token that each soft keyword can also be read as.

use std::collections::BTreeSet;

use super::Scanner;
use super::dfa::Dfa;
use super::overlaps::Overlaps;
use super::rank::Rank;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::{graph, limits};
use crate::grammar::{Grammar, Pattern, TokenId, quoted};

/// The automaton must still list every token that ends in a state.
pub(super) fn check(grammar: &Grammar, scanner: &mut Scanner, diagnostics: &mut Diagnostics) {
    let dfa = &scanner.dfa;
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
            None if matches!(&token.pattern, Pattern::Regex(regex) if !token.branches.is_empty() && regex.properties().maximum_len() == Some(0)) => {
                r#"a lookahead or an anchor takes no text: put what the token takes after it, as in `(!"{{" /(?s)./)+`"#
            }
            None => "a token takes at least one character: write `+` for `*`, and put `?` where a rule uses it",
        }));
    }
    check_closers(grammar, dfa, diagnostics);
    scanner.overlaps = Overlaps::new(grammar, scanner, &empty);
    scanner.order_matters = grammar.has_ordered_tokens && order_matters(grammar, &scanner.dfa);
    if grammar.has_ordered_tokens && !scanner.order_matters {
        let span = grammar.option_values["ties"];
        let warning = Diagnostic::new(Code::Unused, span, "the order of the tokens settles no tie");
        diagnostics.push(warning.help("remove the option"));
    }
    find_names(grammar, scanner, diagnostics);
}

/// Checks the size of each closer that is a regex, and its end. After its first match, a closer goes on only
/// over characters with which it still matches. So `/end(if)?/` would never take its `if`.
fn check_closers(grammar: &Grammar, dfa: &Dfa, diagnostics: &mut Diagnostics) {
    let mut successors = None;
    for (_, block, starts) in dfa.blocks(grammar) {
        let Some(span) = block.regex_closer else {
            continue;
        };
        let successors = successors.get_or_insert_with(|| dfa.successors());
        let pieces = &starts[block.parts_to_find().len()..];
        let is_used = graph::reachable(successors, pieces.iter().copied());
        if is_used.iter().filter(|&&is_used| is_used).count() > limits::CLOSER_STATES {
            diagnostics.push(Diagnostic::limit(
                span,
                "states in a closer",
                limits::CLOSER_STATES,
            ));
        }
        let last = pieces.last().filter(|_| !block.is_line);
        let is_reached = graph::reachable(successors, last.copied());
        let is_end = |state: usize| !dfa.accepts[state].is_empty();
        let mut ends = (0..dfa.states()).filter(|&state| is_reached[state] && is_end(state));
        if ends.any(|end| !successors[end].iter().all(|&next| is_end(next))) {
            let message = "the token ends as soon as this closer matches, so it would never take the closer's optional end";
            let error = Diagnostic::new(Code::Pattern, span, message);
            diagnostics.push(error.help("a closer can end in a repetition of single characters, such as `#*`; leave anything longer to the next token"));
        }
    }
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
        let names_in = |&mode: &usize| {
            let accepts = &scanner.dfa.accepts[scanner.state_after(mode, &literal.text)];
            let most = if grammar.contextual { usize::MAX } else { 1 };
            Vec::from_iter(accepts.iter().copied().filter(is_name).take(most))
        };
        let names = names_in(&keyword.modes[0]);
        if keyword.modes.iter().any(|mode| names_in(mode) != names) {
            let message = "a soft keyword must stand for the same token in each of its modes";
            let error = Diagnostic::new(Code::Unsupported, span, message);
            diagnostics.push(error.help("share that token among the modes too, with `use`"));
            continue;
        }
        if names.is_empty() {
            let message = format!(
                "no token's pattern matches {}, so it cannot be anything but a keyword",
                quoted(&literal.text)
            );
            diagnostics.push(Diagnostic::new(Code::Unsupported, span, message));
        }
        for name in names {
            scanner.soft[name].push(id);
        }
    }
}

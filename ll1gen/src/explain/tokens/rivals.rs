//! Reports two tokens that match the same text, with the edit that keeps what the rules say.
//!
//! A priority always removes a tie, but it often breaks the grammar. In `pair = KEY "=" VALUE;`, where both tokens
//! match `a`, raising `KEY` makes the parser reject `a = a`. So each edit is tried on sentences that have the shared
//! text, and each token's own text, at the places of both tokens. The first edit that parses them all is offered. If
//! none does, the best is offered, with a sentence that it loses and another edit would keep.

use std::collections::BTreeSet;

use ll1gen_runtime::Parser;
use ll1gen_runtime::internal::Dynamic;

use super::remedies::{self, Remedy};
use super::sentences::Sentences;
use super::trial::{EditedParser, TokenTrials};
use crate::automaton::Automaton;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Symbol, TokenId, quoted};
use crate::scanner::Rivalry;

/// Reports the ties that are errors whatever the rules are, and the tokens that the lexer never makes.
pub fn report_rivals(trials: &mut TokenTrials<'_>, diagnostics: &mut Diagnostics) {
    let (grammar, rivals) = (trials.grammar, &trials.scanner.rivals);
    for tie in rivals.certain_ties(grammar) {
        if !diagnostics.is_full() {
            diagnostics.push(tie_error(trials, tie));
        }
    }
    for (token, rivalry) in &rivals.shadowed {
        diagnostics.push(shadowed_warning(trials, *token, rivalry.as_ref()));
    }
}

/// Reports the ties of a contextual lexer whose tokens compete at some place.
pub fn report_competing_ties(
    trials: &mut TokenTrials<'_>,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let rivals = &trials.scanner.rivals;
    for tie in rivals.competing_ties(trials.grammar, automaton.contexts()) {
        let mut error = tie_error(trials, tie);
        error.notes.insert(
            0,
            "there is a place where the parser can take either".into(),
        );
        diagnostics.push(error);
    }
}

fn tie_error(trials: &mut TokenTrials<'_>, tie: &Rivalry) -> Diagnostic {
    let grammar = trials.grammar;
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
    // The one that is raised must leave the other some text.
    let (tie, [narrow, wide]) = match tie.own_texts {
        [None, None] => {
            return error.help("they match just the same texts: use one token for both");
        }
        [Some(_), _] => (tie.clone(), [second, first]),
        [None, Some(_)] => (tie.reversed(), [first, second]),
    };
    if wide.is_skipped && !narrow.is_skipped {
        error = error.note(format!(
            "a longer match wins whatever the priorities, so `{}` may still skip a `{}` as a part of itself",
            wide.name, narrow.name
        ));
    }
    let names = tie.names(grammar);
    let is_mended = |parser: &EditedParser| !parser.ties.contains(&names);
    let otherwise = "make them differ, or give the one that should win a higher `@priority`";
    advise(trials, &tie, &is_mended, error.help(otherwise))
}

fn shadowed_warning(
    trials: &mut TokenTrials<'_>,
    id: TokenId,
    rivalry: Option<&Rivalry>,
) -> Diagnostic {
    let grammar = trials.grammar;
    let token = &grammar.tokens[id];
    let message = format!("the lexer never makes the token `{}`", token.name);
    let mut warning = Diagnostic::new(Code::Shadowed, token.span, message);
    let Some(rivalry) = rivalry else {
        return warning.note("its pattern matches no text");
    };
    let winner = format!("this token wins on {}", quoted(&rivalry.text));
    warning.examples = vec![rivalry.text.clone()];
    let warning = warning
        .there(grammar.tokens[rivalry.tokens[0]].span, winner)
        .note("another token wins on every text that it matches")
        .help("remove it, or let it match a text that no other token wins");
    let mut is_used = token.is_skipped;
    for rule in &grammar.rules {
        rule.symbols(|symbol, _| is_used |= symbol == Symbol::Token(id));
    }
    if !is_used {
        return warning;
    }
    let is_mended = |parser: &EditedParser| !parser.shadowed.contains(&token.name);
    advise(trials, rivalry, &is_mended, warning)
}

/// What an edited grammar should do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Goal {
    /// It parses the example with this index.
    Parses(usize),
    /// The token with this name is in the tree of some example.
    Makes(String),
}

/// Gives a diagnostic the best remedy that mends it, if there is one. The second token of the rivalry is the narrower.
fn advise(
    trials: &mut TokenTrials<'_>,
    rivalry: &Rivalry,
    is_mended: &dyn Fn(&EditedParser) -> bool,
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    if !trials.can_try() {
        return diagnostic;
    }
    let examples = examples(trials, rivalry);
    let tokens = rivalry.tokens.map(|token| &trials.grammar.tokens[token]);
    let visible = tokens.iter().filter(|token| !token.is_skipped);
    let names: Vec<_> = visible.map(|token| token.name.as_str()).collect();
    let mut possible = BTreeSet::new();
    let mut best: Option<(Remedy, BTreeSet<Goal>)> = None;
    let mut conflicts = None;
    for remedy in remedies::candidates(trials, rivalry) {
        let Some(parser) = trials.parser(&remedy.edits) else {
            continue;
        };
        let goals = goals(&parser, &examples, &names);
        possible.extend(goals.iter().cloned());
        // The first candidates leave the rules alone, so they have the conflicts that the grammar has.
        let has_new_conflict = parser.conflicts > *conflicts.get_or_insert(parser.conflicts);
        if has_new_conflict || !is_mended(&parser) || has_new_rivals(trials, &parser) {
            continue;
        }
        let is_perfect = goals.len() == examples.len() + names.len();
        if best
            .as_ref()
            .is_none_or(|(_, best)| goals.len() > best.len())
        {
            best = Some((remedy, goals));
        }
        if is_perfect {
            break;
        }
    }
    let Some((remedy, goals)) = best else {
        return diagnostic;
    };
    let mut words = remedy.words;
    match possible
        .difference(&goals)
        .min_by_key(|goal| matches!(goal, Goal::Parses(_)))
    {
        Some(Goal::Parses(index)) => {
            words += &format!(
                "\nbut then the parser rejects {}",
                quoted(&examples[*index].1)
            )
        }
        Some(Goal::Makes(_)) => return diagnostic,
        None => {}
    }
    diagnostic.edits = remedy.edits;
    diagnostic.help(words)
}

/// Texts that the rules derive, each with its entry point.
fn examples(trials: &mut TokenTrials<'_>, rivalry: &Rivalry) -> Vec<(usize, String)> {
    let (written, scanner) = (trials.written, trials.scanner);
    let sentences = Sentences::new(written);
    trials.spend(written.machine.states.len());
    let mut examples = Vec::new();
    for (&token, own_text) in rivalry.tokens.iter().zip(&rivalry.own_texts) {
        for sentence in sentences.with_token(token) {
            let words = own_text.iter().chain([&rivalry.text]);
            examples
                .extend(words.map(|word| (sentence.entry, sentence.text(written, scanner, word))));
        }
    }
    examples
}

fn goals(parser: &EditedParser, examples: &[(usize, String)], names: &[&str]) -> BTreeSet<Goal> {
    let mut goals = BTreeSet::new();
    for (index, (entry, text)) in examples.iter().enumerate() {
        if let Ok(tree) = Parser::<Dynamic>::new(&parser.tables, *entry).parse(text) {
            goals.insert(Goal::Parses(index));
            let made = tree
                .walk()
                .tokens()
                .filter(|token| names.contains(&token.name()));
            goals.extend(made.map(|token| Goal::Makes(token.name().into())));
        }
    }
    goals
}

/// Whether an edit has brought a tie or a shadowed token that the grammar did not have.
fn has_new_rivals(trials: &TokenTrials<'_>, parser: &EditedParser) -> bool {
    let (grammar, rivals) = (trials.grammar, &trials.scanner.rivals);
    let ties: BTreeSet<_> = rivals.ties.iter().map(|tie| tie.names(grammar)).collect();
    let shadowed = rivals
        .shadowed
        .iter()
        .map(|&(token, _)| &grammar.tokens[token].name);
    let shadowed: BTreeSet<_> = shadowed.collect();
    parser.ties.iter().any(|tie| !ties.contains(tie))
        || parser.shadowed.iter().any(|name| !shadowed.contains(name))
}

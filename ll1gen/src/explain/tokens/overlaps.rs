//! Reports two tokens that match the same text, and suggests an edit after which the parser still accepts what the
//! rules derive.
//!
//! A priority always removes a tie, but it often breaks the grammar. In `pair = KEY "=" VALUE;`, where both tokens
//! match `a`, raising `KEY` makes the parser reject `a = a`. So each edit is tried on example sentences. At each place
//! of either token, one example has the shared text, and one has a text that only that token matches. The first edit
//! that parses all the examples is offered. If none does, the best edit is offered, with a sentence that it loses and
//! another edit would keep.

use std::collections::BTreeSet;

use ll1gen_runtime::Parser;
use ll1gen_runtime::internal::Dynamic;

use super::fixes::{self, Fix};
use super::sentences::SentenceFinder;
use super::trial::{EditedParser, TokenTrials};
use crate::automaton::Automaton;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Pattern, Symbol, Token, TokenId, quoted};
use crate::scanner::Overlap;

const MAKE_THEM_DIFFER: &str =
    "make them differ, or give the one that should win a higher `@priority`";

/// Reports the ties that are errors whatever the rules are, and the tokens that the lexer never makes.
pub fn report_overlaps(trials: &mut TokenTrials<'_>, diagnostics: &mut Diagnostics) {
    let (grammar, overlaps) = (trials.grammar, &trials.scanner.overlaps);
    for tie in overlaps.certain_ties(grammar) {
        if !diagnostics.is_full() {
            diagnostics.push(tie_error(trials, tie));
        }
    }
    for (token, overlap) in &overlaps.shadowed {
        diagnostics.push(shadowed_warning(trials, *token, overlap.as_ref()));
    }
}

/// Reports the ties of a contextual lexer whose tokens compete at some place.
pub fn report_competing_ties(
    trials: &mut TokenTrials<'_>,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let overlaps = &trials.scanner.overlaps;
    for tie in overlaps.competing_ties(trials.grammar, automaton.contexts()) {
        let mut error = tie_error(trials, tie);
        error.notes.insert(
            0,
            "there is a place where the parser can take either".into(),
        );
        diagnostics.push(error);
    }
}

fn tie_error(trials: &mut TokenTrials<'_>, tie: &Overlap) -> Diagnostic {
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
    // The second token is the one whose priority is raised, so the first must be a token that has a text of its own.
    let (tie, otherwise) = match tie.own_texts {
        [None, None] => (
            tie.clone(),
            "they match just the same texts: use one token for both",
        ),
        [Some(_), _] => (tie.clone(), MAKE_THEM_DIFFER),
        [None, Some(_)] => (tie.reversed(), MAKE_THEM_DIFFER),
    };
    if can_swallow(trials, &tie) {
        let [wide, narrow] = tie.tokens.map(|token| &grammar.tokens[token].name);
        error = error.note(format!(
            "a longer match wins whatever the priorities, so `{wide}` still takes the text of a `{narrow}` that comes right after its own; to prevent that, narrow the pattern of `{wide}`"
        ));
    }
    let names = tie.names(grammar);
    let is_mended = |parser: &EditedParser, _: &_| !parser.overlaps.ties.contains(&names);
    advise(trials, &tie, &is_mended, error.help(otherwise))
}

/// Whether the wider token of a tie runs on over the narrower, where no skipped token comes between them.
fn can_swallow(trials: &TokenTrials<'_>, tie: &Overlap) -> bool {
    let (tokens, scanner) = (&trials.grammar.tokens, trials.scanner);
    let [wide, narrow] = tie.tokens.map(|token| &tokens[token]);
    let mode = wide
        .modes
        .iter()
        .copied()
        .find(|&mode| narrow.is_in(mode))
        .unwrap_or(0);
    let has_skip = tokens
        .iter()
        .any(|token| token.is_skipped && token.is_in(mode));
    let can_touch = !narrow.is_skipped && (wide.is_skipped || !has_skip);
    let both = tie.own_texts[0]
        .as_ref()
        .map(|own| format!("{own}{}", tie.text));
    let takes_both = |both: String| {
        scanner.dfa.accepts[scanner.state_after(mode, &both)].contains(&tie.tokens[0])
    };
    can_touch && both.is_some_and(takes_both)
}

fn shadowed_warning(
    trials: &mut TokenTrials<'_>,
    id: TokenId,
    overlap: Option<&Overlap>,
) -> Diagnostic {
    let grammar = trials.grammar;
    let token = &grammar.tokens[id];
    let message = format!("the lexer never makes the token `{}`", token.name);
    let mut warning = Diagnostic::new(Code::Shadowed, token.span, message);
    let Some(overlap) = overlap else {
        let is_block = |other: &Token| matches!(other.pattern, Pattern::Block(_));
        if !grammar.tokens.iter().any(is_block) {
            return warning.note("its pattern matches no text");
        }
        return warning
            .note("its pattern matches no text, or only text that starts with the opener of a `nested` or `delimited` token")
            .help("such an opener wins over any pattern, so make this token `nested` or `delimited` too, with a longer opener");
    };
    let winner = format!("this token wins on {}", quoted(&overlap.text));
    warning.examples = vec![overlap.text.clone()];
    let warning = warning
        .there(grammar.tokens[overlap.tokens[0]].span, winner)
        .note("another token wins on every text that it matches")
        .help("remove it, or let it match a text that no other token wins");
    let mut is_used = token.is_skipped;
    for rule in &grammar.rules {
        rule.symbols(|symbol, _| is_used |= symbol == Symbol::Token(id));
    }
    if !is_used {
        return warning;
    }
    // A contextual lexer reports no token as shadowed, although a keyword may still win at each of its places. So the
    // token must also appear in the tree of some example.
    let is_mended = |parser: &EditedParser, goals: &BTreeSet<Expectation>| {
        let is_made = token.is_skipped || goals.contains(&Expectation::Makes(token.name.clone()));
        is_made && !parser.overlaps.shadowed.contains(&token.name)
    };
    advise(trials, overlap, &is_mended, warning)
}

/// What an edited grammar should do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Expectation {
    /// The edited grammar parses the example with this index.
    Parses(usize),
    /// The token with this name is in the tree of some example.
    Makes(String),
}

/// Gives a diagnostic the best fix that mends it, if there is one. The second token of the overlap is the narrower.
fn advise(
    trials: &mut TokenTrials<'_>,
    overlap: &Overlap,
    is_mended: &dyn Fn(&EditedParser, &BTreeSet<Expectation>) -> bool,
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    if !trials.can_try() {
        return diagnostic;
    }
    let examples = examples(trials, overlap);
    let tokens = overlap.tokens.map(|token| &trials.grammar.tokens[token]);
    let visible = tokens.iter().filter(|token| !token.is_skipped);
    let names: Vec<_> = visible.map(|token| token.name.as_str()).collect();
    let mut possible = BTreeSet::new();
    let mut best: Option<(Fix, BTreeSet<Expectation>)> = None;
    let mut conflicts = None;
    for fix in fixes::candidates(trials, overlap) {
        let Some(parser) = trials.parser(&fix.edits) else {
            continue;
        };
        let goals = goals(&parser, &examples, &names);
        possible.extend(goals.iter().cloned());
        // The first candidates leave the rules alone, so they have the conflicts that the grammar has.
        let has_new_conflict = parser.conflicts > *conflicts.get_or_insert(parser.conflicts);
        if has_new_conflict || !is_mended(&parser, &goals) || parser.overlaps.has_new(trials) {
            continue;
        }
        let is_perfect = goals.len() == examples.len() + names.len();
        if best
            .as_ref()
            .is_none_or(|(_, best)| goals.len() > best.len())
        {
            best = Some((fix, goals));
        }
        if is_perfect {
            break;
        }
    }
    let Some((fix, goals)) = best else {
        return diagnostic;
    };
    let mut words = fix.words;
    match possible
        .difference(&goals)
        .min_by_key(|goal| matches!(goal, Expectation::Parses(_)))
    {
        Some(Expectation::Parses(index)) => {
            words += &format!(
                "\nbut then the parser rejects {}",
                quoted(&examples[*index].1)
            )
        }
        Some(Expectation::Makes(_)) => return diagnostic,
        None => {}
    }
    diagnostic.edits = fix.edits;
    diagnostic.help(words)
}

/// Texts that the rules derive, each with its entry point.
fn examples(trials: &mut TokenTrials<'_>, overlap: &Overlap) -> Vec<(usize, String)> {
    let (written, scanner) = (trials.written, trials.scanner);
    let sentences = SentenceFinder::new(written);
    trials.spend(written.machine.states.len());
    let mut examples = Vec::new();
    for (&token, own_text) in overlap.tokens.iter().zip(&overlap.own_texts) {
        for sentence in sentences.with_token(token) {
            let words = own_text.iter().chain([&overlap.text]);
            examples
                .extend(words.map(|word| (sentence.entry, sentence.text(written, scanner, word))));
        }
    }
    examples
}

fn goals(
    parser: &EditedParser,
    examples: &[(usize, String)],
    names: &[&str],
) -> BTreeSet<Expectation> {
    let mut goals = BTreeSet::new();
    for (index, (entry, text)) in examples.iter().enumerate() {
        if let Ok(tree) = Parser::<Dynamic>::new(&parser.tables, *entry).parse(text) {
            goals.insert(Expectation::Parses(index));
            let made = tree
                .walk()
                .tokens()
                .filter(|token| names.contains(&token.name()));
            goals.extend(made.map(|token| Expectation::Makes(token.name().into())));
        }
    }
    goals
}

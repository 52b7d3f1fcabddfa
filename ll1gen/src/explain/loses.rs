//! The warning `loses`: a sentence that the grammar derives, and that a `@prefer` or a soft keyword makes the
//! parser reject.
//!
//! With bounded lookahead, a `@prefer` or a soft keyword gets every input that the lookahead leaves open, even an
//! input that only its rival could have parsed. Such a decision is a *guess*. To find what a guess loses, the same
//! machine is given a second set of tables, in which the runtime makes those decisions, and the two parsers are
//! compared. Where the lookahead proves that the `@prefer` is always right, as it does for the dangling `else`,
//! there is nothing to search for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use ll1gen_runtime::internal::Tables;

use super::examples::Examples;
use super::lost::Comparison;
use crate::analysis::lookahead::{Choice, Clash, Guess};
use crate::analysis::witness::{Goal, Witnesses};
use crate::automaton::{Automaton, Walk};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::render::printable;
use crate::base::source::Span;
use crate::grammar::{Grammar, TokenId};
use crate::scanner::Scanner;
use crate::tables;

/// The most guesses that are searched, and the most ways to each.
const MAX_GUESSES: usize = 30;
const MAX_APPROACHES: usize = 24;
/// The steps of the search from the start of the input, and of that from each guess.
const START_STEPS: u64 = 60_000;
const GUESS_STEPS: u64 = 20_000;
/// The most lost sentences that are traced to their cause in one search.
const MAX_TRACED: usize = 20;

/// Warns of each `@prefer` and soft keyword for which a lost sentence is found. `tables` are those of the automaton.
pub fn warn_of_losses(
    grammar: &Grammar,
    scanner: &Scanner,
    automaton: &Automaton,
    tables: &Tables,
    diagnostics: &mut Diagnostics,
) {
    let losses = losses(grammar, scanner, automaton, tables).sentences;
    if losses.is_empty() {
        return;
    }
    let examples = Examples::new(grammar, scanner);
    for (cause, sentence) in losses {
        let text = examples.text(&sentence);
        let (subject, if_meant) = if grammar.prefers.contains(&cause) {
            ("this `@prefer`", "use `@commit`")
        } else {
            ("this soft keyword", "put `@commit` on its alternative")
        };
        let message = format!("{subject} makes the parser reject a sentence of the grammar");
        let warning = Diagnostic::new(Code::Loses, cause, message)
            .here("it wins where the lookahead cannot tell yet")
            .note(format!("rejected: {}", printable(&text)))
            .help(format!(
                "to parse it too, write `option lookahead = any;`; if the loss is meant, {if_meant}"
            ));
        diagnostics.push(Diagnostic {
            examples: vec![text],
            ..warning
        });
    }
}

#[derive(Default)]
pub(super) struct Losses {
    /// A lost sentence for each `@prefer` and soft keyword that one is found for.
    pub sentences: BTreeMap<Span, Vec<TokenId>>,
    /// The steps of the search.
    pub work: usize,
}

pub(super) fn losses(
    grammar: &Grammar,
    scanner: &Scanner,
    automaton: &Automaton,
    tables: &Tables,
) -> Losses {
    if automaton.decisions.guesses.is_empty() {
        return Losses::default();
    }
    let Automaton {
        machine,
        flow,
        decisions,
    } = automaton;
    let exact = Automaton {
        machine: machine.clone(),
        flow: flow.clone(),
        decisions: decisions.without_guesses(machine, flow, grammar.lookahead),
    };
    let may_be_wrong = |Guess { clash, .. }: &&Guess| {
        let choice = |of: &Automaton| {
            of.decisions
                .on_token(machine, clash.state, Some(clash.word[0]))
        };
        !matches!(choice(automaton), Some(Choice::Move(_))) || choice(automaton) != choice(&exact)
    };
    let guesses: Vec<_> = decisions.guesses.iter().filter(may_be_wrong).collect();
    if guesses.is_empty() {
        return Losses::default();
    }
    let Ok((exact_tables, _)) = tables::with_rows(grammar, scanner, &exact, &[]) else {
        return Losses::default();
    };
    let mut search = Search {
        grammar,
        automaton,
        exact: &exact,
        exact_tables: &exact_tables,
        found: BTreeMap::new(),
    };
    let mut comparison = Comparison::new(automaton, &exact_tables, tables);
    let all: BTreeSet<_> = guesses
        .iter()
        .flat_map(|guess| search.causes(guess))
        .collect();
    search.run(&mut comparison, &[Vec::new()], START_STEPS, &all);
    let witnesses = Witnesses::new(machine, flow);
    // The copies of a rule guess alike, so different places go first.
    let mut seen = BTreeSet::new();
    let (first, others): (Vec<_>, Vec<_>) = guesses
        .into_iter()
        .partition(|guess| seen.insert(search.causes(guess)));
    for guess in first
        .into_iter()
        .chain(others.into_iter().take(MAX_GUESSES))
    {
        let wanted = search.causes(guess);
        if !search.has_all(&wanted) {
            search.run(
                &mut comparison,
                &starts(&witnesses, &guess.clash, grammar.lookahead),
                GUESS_STEPS,
                &wanted,
            );
        }
    }
    Losses {
        sentences: search.found,
        work: comparison.steps() as usize + witnesses.work.get(),
    }
}

/// Where a sentence that a guess loses is likely to begin: those that keep the rivals together for as long
/// as the lookahead reaches, and the ways to the guess through its rule's callers.
fn starts(witnesses: &Witnesses<'_>, guess: &Clash, cap: usize) -> Vec<Vec<TokenId>> {
    let readings = [1, cap + 1].map(|shared| {
        witnesses.search(
            guess.state,
            [guess.moves[0], guess.moves[1]],
            &guess.word,
            Goal::Lookahead(shared),
        )
    });
    let mut starts: Vec<_> = readings
        .into_iter()
        .flatten()
        .flatten()
        .map(|reading| reading.tokens)
        .collect();
    for approach in witnesses.approaches(guess.state, MAX_APPROACHES) {
        starts.push([&approach[..], &guess.word[..1]].concat());
    }
    starts
}

struct Search<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    exact: &'a Automaton,
    exact_tables: &'a Tables,
    found: BTreeMap<Span, Vec<TokenId>>,
}

impl Search<'_> {
    /// The `@prefer`s that have a part in a guess, and the declarations of the soft keywords that may have.
    fn causes(&self, guess: &Guess) -> BTreeSet<Span> {
        let keywords = self.soft_keywords(&guess.clash.word);
        guess.prefers.iter().copied().chain(keywords).collect()
    }

    fn soft_keywords(&self, columns: &[TokenId]) -> impl Iterator<Item = Span> {
        let kinds = columns
            .iter()
            .map(|&column| self.automaton.machine.kind(column));
        kinds.filter_map(|kind| self.grammar.tokens[kind].soft)
    }

    fn has_all(&self, wanted: &BTreeSet<Span>) -> bool {
        wanted.iter().all(|span| self.found.contains_key(span))
    }

    fn run(
        &mut self,
        comparison: &mut Comparison<'_>,
        starts: &[Vec<TokenId>],
        steps: u64,
        wanted: &BTreeSet<Span>,
    ) {
        let mut traced = 0;
        let _ = comparison.search(starts, steps, &mut |entry, sentence| {
            if let Some(cause) = self.culprit(entry, &sentence) {
                self.found.entry(cause).or_insert(sentence);
            }
            traced += 1;
            if traced == MAX_TRACED || self.has_all(wanted) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
    }

    /// The `@prefer` or soft keyword at which the real parser first leaves the way that leads to a sentence.
    fn culprit(&self, entry: usize, sentence: &[TokenId]) -> Option<Span> {
        let Automaton {
            machine, decisions, ..
        } = self.automaton;
        let mut walk = Walk::new(self.exact, self.exact_tables, entry, sentence);
        loop {
            let rest = sentence.get(walk.taken()..)?;
            let (state, right) = walk.next_move()?.0?;
            if decisions.choose(machine, state, rest).contains(&right) {
                continue;
            }
            let own = &machine.step((state, right)).prefers;
            let guesses = decisions
                .guesses
                .iter()
                .filter(|guess| guess.clash.state == state);
            let mut prefers = guesses.flat_map(|guess| &guess.prefers).copied();
            let in_sight = &rest[..rest.len().min(self.grammar.lookahead)];
            let winner = prefers.clone().find(|prefer| !own.contains(prefer));
            return winner
                .or(self.soft_keywords(in_sight).next())
                .or(prefers.next());
        }
    }
}

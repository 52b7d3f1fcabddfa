//! Looks for a sentence that one parser accepts and another rejects.
//!
//! Whether there is one cannot be decided in general, so this is a search within a budget. It runs both
//! parsers' recognisers over ever longer prefixes, shortest first, and ends each prefix in the shortest way.
//! What it finds is checked by both, so it is never wrong; it may only miss.

use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;

use ll1gen_runtime::internal::{Config, Recogniser, Tables};
use rustc_hash::FxHashSet;

use crate::automaton::Automaton;
use crate::grammar::TokenId;

/// No sentence is completed with more tokens than this, and no more entry points are tried.
const MAX_COMPLETION: usize = 200;
const MAX_ENTRIES: usize = 8;
/// To try each of its starts, a search may take this many times its steps.
const STARTS_FACTOR: u64 = 4;

pub(super) struct Comparison<'a> {
    full: Recogniser<'a>,
    lesser: Recogniser<'a>,
    entries: usize,
    end: TokenId,
    /// The columns of the soft keywords.
    soft: Vec<u16>,
}

/// Some tokens that the full parser takes, and where each parser then is.
#[derive(Clone)]
struct Prefix {
    entry: usize,
    tokens: Vec<TokenId>,
    full: Config,
    lesser: Option<Config>,
}

/// Whether some entry point accepts the tokens.
pub(super) fn accepts(tables: &Tables, tokens: &[TokenId]) -> bool {
    let mut recogniser = Recogniser::new(tables);
    (0..tables.parser.entries.len()).any(|entry| {
        let start = recogniser.start(entry);
        after(&mut recogniser, start, tokens)
            .and_then(|last| recogniser.after(last, tables.end_column()))
            .is_some()
    })
}

fn after(recogniser: &mut Recogniser<'_>, config: Config, tokens: &[TokenId]) -> Option<Config> {
    tokens.iter().try_fold(config, |config, token| {
        recogniser.after(config, token.0 as u16)
    })
}

impl<'a> Comparison<'a> {
    /// Both parsers must have the same tokens and entry points.
    pub fn new(automaton: &Automaton, full: &'a Tables, lesser: &'a Tables) -> Self {
        let soft = BTreeSet::from_iter(automaton.machine.soft.iter().flatten());
        Self {
            soft: soft.iter().map(|column| column.0 as u16).collect(),
            full: Recogniser::new(full),
            lesser: Recogniser::new(lesser),
            end: TokenId(full.end_column().into()),
            entries: full.parser.entries.len().min(MAX_ENTRIES),
        }
    }

    /// Shows `found` each lost sentence and its entry point, among those that begin with one of `starts`.
    /// Each of those is tried, and then longer prefixes until `steps` are spent.
    pub fn search(
        &mut self,
        starts: &[Vec<TokenId>],
        steps: u64,
        found: &mut dyn FnMut(usize, Vec<TokenId>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut open = VecDeque::new();
        for entry in 0..self.entries {
            open.extend(
                starts
                    .iter()
                    .filter_map(|tokens| self.prefix(entry, tokens)),
            );
        }
        let mut untried = open.len();
        let before = self.steps();
        let allowance = |untried| {
            if untried > 0 {
                STARTS_FACTOR * steps
            } else {
                steps
            }
        };
        let mut seen = FxHashSet::default();
        while let Some(prefix) = open.pop_front()
            && self.steps() - before < allowance(untried)
        {
            untried = untried.saturating_sub(1);
            if let Some(sentence) = self.lost_completion(&prefix) {
                found(prefix.entry, sentence)?;
                // Every longer sentence with this prefix is lost for the same reason.
                if prefix.lesser.is_none() {
                    continue;
                }
            }
            for (kind, full) in self.continuations(prefix.full) {
                let lesser = prefix
                    .lesser
                    .and_then(|lesser| self.lesser.after(lesser, kind));
                if !full.is_accepted() && seen.insert((full, lesser)) {
                    let tokens = [&prefix.tokens[..], &[TokenId(kind.into())]].concat();
                    open.push_back(Prefix {
                        tokens,
                        full,
                        lesser,
                        ..prefix
                    });
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Each token that the full parser can take next, with where it leads.
    fn continuations(&mut self, config: Config) -> Vec<(u16, Config)> {
        let mut continuations = self.full.continuations(config);
        // That list leaves out a soft keyword which fits only as a name, and the lookahead may guess wrongly at one.
        for &keyword in &self.soft {
            if continuations.iter().all(|&(column, _)| column != keyword) {
                let next = self.full.after(config, keyword);
                continuations.extend(next.map(|next| (keyword, next)));
            }
        }
        continuations
    }

    pub fn steps(&self) -> u64 {
        self.full.steps + self.lesser.steps
    }

    fn prefix(&mut self, entry: usize, tokens: &[TokenId]) -> Option<Prefix> {
        let (full, lesser) = (self.full.start(entry), self.lesser.start(entry));
        Some(Prefix {
            entry,
            tokens: tokens.to_vec(),
            full: after(&mut self.full, full, tokens)?,
            lesser: after(&mut self.lesser, lesser, tokens),
        })
    }

    /// The shortest sentence with a prefix, if the lesser parser rejects it.
    fn lost_completion(&mut self, prefix: &Prefix) -> Option<Vec<TokenId>> {
        let path = self.full.completion(prefix.full, MAX_COMPLETION);
        if !path.last()?.1.is_accepted() {
            return None;
        }
        let mut rest: Vec<_> = path.iter().map(|&(kind, _)| TokenId(kind.into())).collect();
        if std::mem::replace(rest.last_mut()?, self.end) != self.end {
            after(&mut self.full, prefix.full, &rest)?;
        }
        let is_accepted = prefix
            .lesser
            .and_then(|config| after(&mut self.lesser, config, &rest))
            .is_some();
        if is_accepted || self.lesser.is_exhausted {
            return None;
        }
        rest.pop();
        Some([&prefix.tokens[..], &rest].concat())
    }
}

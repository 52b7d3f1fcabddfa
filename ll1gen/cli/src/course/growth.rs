//! FIRST and FOLLOW as they are worked out by hand: go through the productions in order, add what each
//! shows, and do that again until a round adds nothing.
//!
//! ```text
//! S -> A b      round 1 gives FIRST(A) a and ε;
//! A -> a | ε    round 2 gives FIRST(S) a and b
//! ```
//!
//! The generator has a faster way. This one remembers why each token was added.

use ll1gen::tooling::collections::BitSet;
use ll1gen::tooling::{Diagnostic, RuleId, Symbol, TokenId, Written};

/// The most words of sets that are gone through, and the most tokens that are added.
const WORK: usize = 100_000_000;
const ENTRIES: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    First,
    Follow,
}

pub struct Addition {
    pub set: Set,
    /// From 1. The end of input is added in round 0.
    pub round: usize,
    pub rule: RuleId,
    pub tokens: Vec<TokenId>,
    /// A rule and the index of its production. `None` for the end of input after an entry point.
    pub production: Option<(RuleId, usize)>,
    pub source: Source,
}

/// Where in a production the tokens come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// FIRST of this symbol, which can come first, or can come right after the rule.
    First(Symbol),
    /// FOLLOW of the production's own rule, since the rule can come last.
    Follow(RuleId),
    /// The whole right side can be empty, so ε is added.
    Empty,
    Entry,
}

pub struct Growth {
    pub additions: Vec<Addition>,
    /// For FIRST and for FOLLOW: the round that added nothing.
    pub last_rounds: [usize; 2],
}

/// FIRST of some symbols, and whether they can all be empty.
pub fn first_of(written: &Written<'_>, symbols: &[Symbol]) -> (BitSet, bool) {
    let mut first = BitSet::new(written.plain.grammar.tokens.len());
    for symbol in symbols {
        match *symbol {
            Symbol::Token(token) => first.insert(token.0),
            Symbol::Rule(rule) => first.add(written.first(rule)),
        }
        if !written.symbol_is_nullable(symbol) {
            return (first, false);
        }
    }
    (first, true)
}

impl Growth {
    pub fn new(written: &Written<'_>) -> Result<Self, Diagnostic> {
        let plain = &written.plain;
        let none = vec![BitSet::new(plain.grammar.tokens.len()); plain.rules.len()];
        let mut worker = Worker {
            written,
            sets: [none.clone(), none],
            is_nullable: vec![false; plain.rules.len()],
            additions: Vec::new(),
            round: 0,
            work: 0,
            entries: 0,
        };
        let last_rounds = worker.run().ok_or_else(|| {
            let span = plain.span(plain.grammar.entries[0]);
            Diagnostic::limit(span, "steps to show in working out the sets", ENTRIES)
        })?;
        Ok(Self {
            additions: worker.additions,
            last_rounds,
        })
    }

    /// How a token got into a set: its addition there, then its addition to the set that it came from, and so on.
    pub fn history(&self, set: Set, rule: RuleId, token: TokenId) -> Vec<&Addition> {
        let mut wanted = Some((set, rule));
        let is_next = |addition: &&Addition| {
            let is_it =
                wanted == Some((addition.set, addition.rule)) && addition.tokens.contains(&token);
            if is_it {
                wanted = match addition.source {
                    Source::First(Symbol::Rule(rule)) => Some((Set::First, rule)),
                    Source::Follow(rule) => Some((Set::Follow, rule)),
                    _ => None,
                };
            }
            is_it
        };
        self.additions.iter().rev().filter(is_next).collect()
    }
}

struct Worker<'a> {
    written: &'a Written<'a>,
    /// FIRST and FOLLOW so far.
    sets: [Vec<BitSet>; 2],
    is_nullable: Vec<bool>,
    additions: Vec<Addition>,
    round: usize,
    work: usize,
    entries: usize,
}

type Production = (RuleId, usize);

impl Worker<'_> {
    /// `None` past a limit.
    fn run(&mut self) -> Option<[usize; 2]> {
        let first = self.rounds(Self::grow_first)?;
        self.round = 0;
        for &entry in &self.written.plain.grammar.entries {
            self.add(Set::Follow, entry, None, Source::Entry)?;
        }
        Some([first, self.rounds(Self::grow_follow)?])
    }

    fn rounds(
        &mut self,
        grow: fn(&mut Self, Production, &[Symbol]) -> Option<()>,
    ) -> Option<usize> {
        let plain = &self.written.plain;
        loop {
            self.round += 1;
            let known = self.additions.len();
            for rule in plain.rule_ids() {
                for (index, production) in plain.rules[rule].productions.iter().enumerate() {
                    grow(self, (rule, index), &production.symbols)?;
                }
            }
            if self.additions.len() == known {
                return Some(self.round);
            }
        }
    }

    fn grow_first(&mut self, production: Production, symbols: &[Symbol]) -> Option<()> {
        let rule = production.0;
        if self.add_first_of(Set::First, rule, production, symbols)? && !self.is_nullable[rule] {
            self.is_nullable[rule] = true;
            self.record(
                Set::First,
                rule,
                Vec::new(),
                Some(production),
                Source::Empty,
            );
        }
        Some(())
    }

    /// A rule that no entry point reaches is in no sentence, so it says nothing of what follows.
    fn grow_follow(&mut self, production: Production, symbols: &[Symbol]) -> Option<()> {
        let head = production.0;
        for (at, symbol) in symbols.iter().enumerate() {
            if let Some(rule) = symbol.rule().filter(|_| self.written.is_used(head))
                && self.add_first_of(Set::Follow, rule, production, &symbols[at + 1..])?
            {
                self.add(Set::Follow, rule, Some(production), Source::Follow(head))?;
            }
        }
        Some(())
    }

    /// Adds FIRST of some symbols to a set, and says whether they can all be empty.
    fn add_first_of(
        &mut self,
        set: Set,
        rule: RuleId,
        production: Production,
        symbols: &[Symbol],
    ) -> Option<bool> {
        for &symbol in symbols {
            self.add(set, rule, Some(production), Source::First(symbol))?;
            if !symbol.rule().is_some_and(|inner| self.is_nullable[inner]) {
                return Some(false);
            }
        }
        Some(true)
    }

    fn add(
        &mut self,
        set: Set,
        rule: RuleId,
        production: Option<Production>,
        source: Source,
    ) -> Option<()> {
        let single = |token: TokenId| {
            let mut set = BitSet::new(self.written.plain.grammar.tokens.len());
            set.insert(token.0);
            set
        };
        let mut new = match source {
            Source::First(Symbol::Token(token)) => single(token),
            Source::First(Symbol::Rule(from)) => self.sets[Set::First as usize][from].clone(),
            Source::Follow(from) => self.sets[Set::Follow as usize][from].clone(),
            Source::Empty | Source::Entry => single(TokenId::END),
        };
        let own = &mut self.sets[set as usize][rule];
        new.subtract(own);
        own.add(&new);
        // Making a set costs about as much as going through this many of its words.
        self.work += 20 + new.words().len();
        if !new.is_empty() {
            self.record(
                set,
                rule,
                new.iter().map(TokenId).collect(),
                production,
                source,
            );
        }
        (self.work <= WORK && self.entries <= ENTRIES).then_some(())
    }

    fn record(
        &mut self,
        set: Set,
        rule: RuleId,
        tokens: Vec<TokenId>,
        production: Option<Production>,
        source: Source,
    ) {
        self.entries += tokens.len();
        self.additions.push(Addition {
            set,
            round: self.round,
            rule,
            tokens,
            production,
            source,
        });
    }
}

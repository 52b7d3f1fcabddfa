//! The strong LL(k) table, from the definitions. Its columns are k-tuples, so its size has a limit.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen::tooling::{Diagnostic, Plain, RuleId, Symbol, TokenId, Written};

/// The most tuples that are made, and the most entries in a table.
const WORK: usize = 2_000_000;
const ENTRIES: usize = 1_000_000;

/// Up to k tokens; fewer if the last is the end of input.
pub type Word = Vec<TokenId>;
type Words = BTreeSet<Word>;

pub struct LlTable {
    /// The productions in each cell that has any.
    pub cells: BTreeMap<(RuleId, Word), Vec<usize>>,
    /// The empty cells whose word can follow the rule.
    pub synch: BTreeSet<(RuleId, Word)>,
}

/// The columns of an LL(1) table: every token that a parser sees, with the end of input last.
pub fn columns(plain: &Plain<'_>) -> Vec<TokenId> {
    let grammar = plain.grammar;
    let own = grammar
        .token_ids()
        .filter(|&token| token > TokenId::UNKNOWN);
    let seen = own.filter(|&token| !grammar.tokens[token].is_skipped);
    seen.chain([TokenId::END]).collect()
}

/// For each rule, the number of its first production. They count from 1.
pub fn first_numbers(plain: &Plain<'_>) -> Vec<usize> {
    let mut next = 1;
    let counts = plain.rules.iter().map(|rule| rule.productions.len());
    counts
        .map(|count| {
            next += count;
            next - count
        })
        .collect()
}

impl LlTable {
    pub fn new(written: &Written<'_>, k: usize) -> Result<Self, Diagnostic> {
        let too_large = || {
            let span = written.plain.span(written.plain.grammar.entries[0]);
            let error = Diagnostic::limit(span, &format!("entries in the LL({k}) table"), ENTRIES);
            error.help("`check` finds the least k without making the table")
        };
        if k == 1 {
            let words = |set: &ll1gen::tooling::collections::BitSet| {
                Some(set.iter().map(|token| vec![TokenId(token)]).collect())
            };
            return Self::fill(written, |rule, index| {
                words(&index.map_or_else(
                    || written.follow(rule).clone(),
                    |index| written.predict(rule, index),
                ))
            })
            .ok_or_else(too_large);
        }
        let mut sets = LookaheadSets::new(written, k).ok_or_else(too_large)?;
        Self::fill(written, |rule, index| {
            let symbols = index.map_or(&[][..], |index| {
                &written.plain.rules[rule].productions[index].symbols
            });
            sets.first_of(symbols, sets.follow[rule].clone())
        })
        .ok_or_else(too_large)
    }

    /// `words` gives what predicts a production, and for no production, what follows the rule.
    fn fill(
        written: &Written<'_>,
        mut words: impl FnMut(RuleId, Option<usize>) -> Option<Words>,
    ) -> Option<Self> {
        let mut table = Self {
            cells: BTreeMap::new(),
            synch: BTreeSet::new(),
        };
        let mut entries = 0;
        for rule in written.plain.rule_ids() {
            for index in (0..written.plain.rules[rule].productions.len())
                .map(Some)
                .chain([None])
            {
                for key in words(rule, index)?.into_iter().map(|word| (rule, word)) {
                    match index {
                        Some(index) => table.cells.entry(key).or_default().push(index),
                        None => table
                            .synch
                            .extend((!table.cells.contains_key(&key)).then_some(key)),
                    }
                    entries += 1;
                }
                if entries > ENTRIES {
                    return None;
                }
            }
        }
        Some(table)
    }
}

/// FIRST and FOLLOW for k tokens.
struct LookaheadSets {
    k: usize,
    first: Vec<Words>,
    follow: Vec<Words>,
    work: usize,
}

impl LookaheadSets {
    fn new(written: &Written<'_>, k: usize) -> Option<Self> {
        let plain = &written.plain;
        let none = vec![Words::new(); plain.rules.len()];
        let mut sets = Self {
            k,
            first: none.clone(),
            follow: none,
            work: 0,
        };
        let productions = || {
            plain.rule_ids().flat_map(|rule| {
                plain.rules[rule]
                    .productions
                    .iter()
                    .map(move |p| (rule, &p.symbols))
            })
        };
        let size = |sets: &[Words]| sets.iter().map(Words::len).sum::<usize>();
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, size(&sets.first)) != before {
            for (rule, symbols) in productions().collect::<Vec<_>>().into_iter().rev() {
                let first = sets.first_of(symbols, Words::from([Word::new()]))?;
                sets.first[rule].extend(first);
            }
        }
        plain
            .grammar
            .entries
            .iter()
            .for_each(|&entry| sets.follow[entry].extend([vec![TokenId::END]]));
        before = usize::MAX;
        while std::mem::replace(&mut before, size(&sets.follow)) != before {
            for (rule, symbols) in productions() {
                let mut after = sets.follow[rule].clone();
                for symbol in symbols.iter().rev() {
                    if let Symbol::Rule(callee) = *symbol {
                        sets.follow[callee].extend(after.iter().cloned());
                    }
                    after = sets.first_of(&[*symbol], after)?;
                }
            }
        }
        Some(sets)
    }

    /// The words that some symbols can begin, when one of `after` comes next.
    fn first_of(&mut self, symbols: &[Symbol], mut after: Words) -> Option<Words> {
        self.work += 1 + after.len();
        for symbol in symbols.iter().rev() {
            let heads = match *symbol {
                Symbol::Token(token) => &Words::from([vec![token]]),
                Symbol::Rule(rule) => &self.first[rule],
            };
            let mut words = Words::new();
            let tails = |head: &Word| {
                if head.len() == self.k {
                    after.len().min(1)
                } else {
                    after.len()
                }
            };
            self.work += heads.iter().map(tails).sum::<usize>();
            if self.work > WORK {
                return None;
            }
            for head in heads {
                for tail in after.iter().take(tails(head)) {
                    words.insert(head.iter().chain(tail).take(self.k).copied().collect());
                }
            }
            after = words;
        }
        (self.work <= WORK).then_some(after)
    }
}

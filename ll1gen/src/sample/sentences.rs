//! Random sequences of tokens that a grammar derives, each steered to a production that is not yet covered.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use ll1gen_runtime::internal::Tally;

use super::random::Random;
use crate::analysis::written::Written;
use crate::grammar::{RuleId, Symbol, TokenId};

/// A rule, and the index of one of its productions.
type ProductionId = (RuleId, usize);

/// A production, and the index of one of its symbols.
type Use = (ProductionId, usize);

struct CostedProduction {
    symbols: Vec<Symbol>,
    /// How many more tokens it needs than the rule's shortest. `None` for an error production.
    extra: Option<u64>,
}

pub(super) struct Sentences {
    entry: RuleId,
    productions: Vec<Vec<CostedProduction>>,
    /// For each rule, the production that ends soonest.
    shortest: Vec<usize>,
    least_tokens: u64,
    /// For each rule, its use in a shortest sentence that has it.
    uses: Vec<Option<Use>>,
    uncovered: BTreeSet<ProductionId>,
    /// The rules of whole `@any_order` groups, whose symbols are shuffled.
    unordered: BTreeSet<RuleId>,
}

pub(super) struct Sentence {
    pub tokens: Vec<TokenId>,
    productions: Vec<ProductionId>,
}

impl Sentences {
    /// The grammar must have [its clauses in order](crate::grammar::Grammar::with_ordered_clauses).
    pub fn new(written: &Written<'_>, entry: RuleId) -> Self {
        let plain = &written.plain;
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Token(_) => 1,
            Symbol::Rule(rule) => written.shortest.cost[written.start(rule)].tokens,
        };
        let production = |rule: RuleId, index: usize| {
            let symbols = plain.rules[rule].productions[index].symbols.clone();
            let extra = symbols
                .iter()
                .map(length)
                .sum::<u64>()
                .saturating_sub(length(&Symbol::Rule(rule)));
            CostedProduction {
                symbols,
                extra: (!plain.is_error(rule, index)).then_some(extra),
            }
        };
        let of_rule = |rule: RuleId| {
            (0..plain.rules[rule].productions.len())
                .map(|index| production(rule, index))
                .collect()
        };
        let is_group =
            |&rule: &RuleId| matches!(plain.grammar.rules[rule].tally(), Some(Tally::End(_)));
        let mut this = Self {
            entry,
            productions: plain.rule_ids().map(of_rule).collect(),
            shortest: plain
                .rule_ids()
                .map(|rule| written.shortest.via[written.start(rule)])
                .collect(),
            least_tokens: length(&Symbol::Rule(entry)),
            uses: vec![None; plain.rules.len()],
            uncovered: BTreeSet::new(),
            unordered: plain.grammar.rule_ids().filter(is_group).collect(),
        };
        this.find_uses();
        this
    }

    fn find_uses(&mut self) {
        let mut seen = vec![false; self.uses.len()];
        let mut open = BinaryHeap::from([Reverse((0, self.entry, None))]);
        while let Some(Reverse((distance, rule, by))) = open.pop() {
            if std::mem::replace(&mut seen[rule], true) {
                continue;
            }
            self.uses[rule] = by;
            for (index, production) in self.productions[rule].iter().enumerate() {
                let Some(extra) = production.extra else {
                    continue;
                };
                self.uncovered.insert((rule, index));
                for (at, symbol) in production.symbols.iter().enumerate() {
                    if let Symbol::Rule(callee) = *symbol {
                        open.push(Reverse((
                            distance + extra,
                            callee,
                            Some(((rule, index), at)),
                        )));
                    }
                }
            }
        }
    }

    /// A sentence of at most `size` tokens, unless its target needs more.
    pub fn sentence(&self, size: usize, random: &mut Random) -> Sentence {
        let target = self.uncovered.first().map(|&target| (target, usize::MAX));
        let mut way: Vec<Use> =
            std::iter::successors(target, |((rule, _), _)| self.uses[*rule]).collect();
        let extra = |(rule, index): ProductionId| self.productions[rule][index].extra;
        let needed = self.least_tokens + way.iter().filter_map(|step| extra(step.0)).sum::<u64>();
        let mut slack = (size as u64).saturating_sub(needed);
        let mut sentence = Sentence {
            tokens: Vec::new(),
            productions: Vec::new(),
        };
        // Each symbol that is still to come, with whether the way to the target leads through it.
        let mut open = vec![(Symbol::Rule(self.entry), true)];
        while let Some((symbol, is_on_way)) = open.pop() {
            let rule = match symbol {
                Symbol::Token(token) => {
                    sentence.tokens.push(token);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let (id, onward) = way.pop_if(|_| is_on_way).unwrap_or_else(|| {
                // Rules that derive nothing cost no tokens, so steps are bounded too.
                let free = (sentence.productions.len() < 100 * size)
                    .then(|| self.choose(rule, slack, random));
                let id = (rule, free.flatten().unwrap_or(self.shortest[rule]));
                slack -= extra(id).unwrap_or(0);
                (id, usize::MAX)
            });
            sentence.productions.push(id);
            let symbols = self.productions[rule][id.1].symbols.iter().enumerate();
            let first = open.len();
            open.extend(symbols.rev().map(|(at, &symbol)| (symbol, at == onward)));
            if self.unordered.contains(&rule) {
                random.shuffle(&mut open[first..]);
            }
        }
        sentence
    }

    fn choose(&self, rule: RuleId, slack: u64, random: &mut Random) -> Option<usize> {
        let productions = &self.productions[rule];
        let fits = |index: &usize| {
            productions[*index]
                .extra
                .is_some_and(|extra| extra <= slack)
        };
        let fitting: Vec<_> = (0..productions.len()).filter(fits).collect();
        let first = random.pick(&fitting)?;
        let second = random.pick(&fitting)?;
        let is_new = |index| self.uncovered.contains(&(rule, index));
        Some(
            if is_new(second)
                || !is_new(first)
                    && slack > 20
                    && productions[second].extra > productions[first].extra
            {
                second
            } else {
                first
            },
        )
    }

    pub fn cover(&mut self, sentence: &Sentence) {
        for id in &sentence.productions {
            self.uncovered.remove(id);
        }
    }

    pub fn give_up_target(&mut self) {
        self.uncovered.pop_first();
    }
}

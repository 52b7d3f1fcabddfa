//! Random sequences of tokens that a grammar derives, each steered to a production that is not yet covered.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use ll1gen_runtime::internal::Tally;

use super::random::Random;
use crate::analysis::shortest::Cost;
use crate::analysis::written::Written;
use crate::grammar::{RuleId, Symbol, TokenId};

/// A rule, and the index of one of its productions.
pub type ProductionId = (RuleId, usize);

/// A production, and the index of one of its symbols.
type Use = (ProductionId, usize);

/// The most productions in a sentence from [`Sentences::sentence_with`]. Even a shortest one can have exponentially many.
const MAX_PRODUCTIONS: usize = 20_000;

struct CostedProduction {
    symbols: Vec<Symbol>,
    /// How many more tokens it needs than the rule's shortest. `None` for an error production, and for one that
    /// derives no sentence.
    extra: Option<u64>,
}

/// What one sentence is to be like.
struct Plan {
    target: Option<ProductionId>,
    /// The most tokens, unless the target needs more.
    size: usize,
    max_productions: usize,
    /// Whether to use the target again where that is possible. Only `a - b - c` shows the associativity of `-`.
    repeats_target: bool,
}

/// Derives sentences from one entry point.
pub struct Sentences {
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

/// A derived sentence.
#[derive(Default)]
pub struct Sentence {
    /// Guards have not been tested on these.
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
            let tokens = symbols.iter().map(length).fold(0, u64::saturating_add);
            let is_usable = tokens != Cost::NEVER.tokens && !plain.is_error(rule, index);
            CostedProduction {
                symbols,
                extra: is_usable.then(|| tokens.saturating_sub(length(&Symbol::Rule(rule)))),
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

    /// The productions that some sentence has, and that no sentence has covered yet.
    pub fn uncovered(&self) -> impl Iterator<Item = ProductionId> {
        self.uncovered.iter().copied()
    }

    /// Whether some sentence uses a rule.
    pub fn reaches(&self, rule: RuleId) -> bool {
        rule == self.entry || self.uses[rule].is_some()
    }

    /// The uses that lead from the entry point to a production, last first.
    fn way_to(&self, target: Option<ProductionId>) -> impl Iterator<Item = Use> {
        let last = target.map(|target| (target, usize::MAX));
        std::iter::successors(last, |((rule, _), _)| self.uses[*rule])
    }

    fn extra(&self, (rule, index): ProductionId) -> u64 {
        self.productions[rule][index].extra.unwrap_or(0)
    }

    /// The length of a shortest sentence that has a production, or of any if there is no target.
    pub fn least_tokens_with(&self, target: Option<ProductionId>) -> u64 {
        let extras = self.way_to(target).map(|(id, _)| self.extra(id));
        extras.fold(self.least_tokens, u64::saturating_add)
    }

    /// A sentence of at most `size` tokens, unless the first uncovered production needs more.
    pub(super) fn sentence(&self, size: usize, random: &mut Random) -> Sentence {
        let plan = Plan {
            target: self.uncovered.first().copied(),
            size,
            max_productions: usize::MAX,
            repeats_target: false,
        };
        self.derive(&plan, random).unwrap_or_default()
    }

    /// A sentence that has a production, perhaps several times, and at most `addition` tokens more than it needs for
    /// that. The production's rule must be [reached](Self::reaches). `None` if the sentence would be huge.
    pub fn sentence_with(
        &self,
        target: ProductionId,
        addition: usize,
        random: &mut Random,
    ) -> Option<Sentence> {
        let least = self.least_tokens_with(Some(target));
        let plan = Plan {
            target: Some(target),
            size: least.min(MAX_PRODUCTIONS as u64) as usize + addition,
            max_productions: MAX_PRODUCTIONS,
            repeats_target: addition > 0 && random.below(2) == 0,
        };
        self.derive(&plan, random)
    }

    fn derive(&self, plan: &Plan, random: &mut Random) -> Option<Sentence> {
        let way = Vec::from_iter(self.way_to(plan.target));
        let mut slack = (plan.size as u64).saturating_sub(self.least_tokens_with(plan.target));
        let mut sentence = Sentence::default();
        // Each symbol that is still to come, with its index in the way if the way leads through it.
        let mut open = vec![(Symbol::Rule(self.entry), way.len().checked_sub(1))];
        while let Some((symbol, mut step)) = open.pop() {
            let rule = match symbol {
                Symbol::Token(token) => {
                    sentence.tokens.push(token);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            if sentence.productions.len() == plan.max_productions {
                return None;
            }
            if step.is_none() && plan.repeats_target && random.below(2) == 0 {
                step = self.rejoin(&way, rule, &mut slack);
            }
            let (id, onward) = step.map(|step| way[step]).unwrap_or_else(|| {
                // Rules that derive nothing cost no tokens, so steps are bounded too.
                let free = (sentence.productions.len() < 100 * plan.size)
                    .then(|| self.choose(rule, slack, random));
                let id = (rule, free.flatten().unwrap_or(self.shortest[rule]));
                slack = slack.saturating_sub(self.extra(id));
                (id, usize::MAX)
            });
            sentence.productions.push(id);
            let symbols = self.productions[rule][id.1].symbols.iter().enumerate();
            let next_step = |at| step.filter(|_| at == onward)?.checked_sub(1);
            let first = open.len();
            open.extend(symbols.rev().map(|(at, &symbol)| (symbol, next_step(at))));
            if self.unordered.contains(&rule) {
                random.shuffle(&mut open[first..]);
            }
        }
        Some(sentence)
    }

    /// The index at which a way passes a rule, if the slack pays for following it again from there.
    fn rejoin(&self, way: &[Use], rule: RuleId, slack: &mut u64) -> Option<usize> {
        let step = way.iter().position(|((own, _), _)| *own == rule)?;
        let extras = way[..=step].iter().map(|&(id, _)| self.extra(id));
        // It costs at least one, so that the repeats come to an end.
        *slack = slack.checked_sub(extras.fold(0, u64::saturating_add).max(1))?;
        Some(step)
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

    pub(super) fn cover(&mut self, sentence: &Sentence) {
        for id in &sentence.productions {
            self.uncovered.remove(id);
        }
    }

    pub(super) fn give_up_target(&mut self) {
        self.uncovered.pop_first();
    }
}

//! Earley's algorithm, which parses with any context-free grammar: ambiguous, cyclic or left-recursive.
//!
//! An *item* is a production with a dot in it, and the column at which the production began. A *column* holds all items
//! that fit the tokens so far. With `S -> S a | a`, the text `a a` gives:
//!
//! ```text
//! column 0    S -> . S a (0)     S -> . a (0)
//! column 1    S -> a . (0)       S -> S . a (0)
//! column 2    S -> S a . (0)     S -> S . a (0)
//! ```
//!
//! A column refers only to earlier ones and never changes. So a caller can also follow many texts in one chart, by
//! adding several columns after the same one.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use ll1gen::tooling::{Plain, RuleId, Symbol, TokenId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub production: usize,
    pub dot: usize,
    pub origin: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}

/// The first way in which an item's dot got past the symbol before it.
#[derive(Clone, Copy)]
enum Cause {
    /// The symbol is a token of the text, or the dot is at the start.
    Read,
    /// The symbol is a guard that holds.
    Passed,
    /// The symbol is the rule of this finished item.
    Finished(Item),
}

#[derive(Default)]
pub struct Column {
    pub items: Vec<Item>,
    causes: HashMap<Item, Cause>,
    /// For each rule, the items whose dot is before it.
    waiting: HashMap<RuleId, Vec<Item>>,
    finished: HashMap<RuleId, Vec<Item>>,
}

impl Column {
    fn add(&mut self, item: Item, cause: Cause) {
        if let Entry::Vacant(place) = self.causes.entry(item) {
            place.insert(cause);
            self.items.push(item);
        }
    }

    pub fn has(&self, item: Item) -> bool {
        self.causes.contains_key(&item)
    }

    /// The items of a rule whose dot is at the end.
    pub fn finished(&self, rule: RuleId) -> &[Item] {
        self.finished.get(&rule).map_or(&[], Vec::as_slice)
    }

    /// The finished items of a rule that span the whole text so far.
    pub fn roots(&self, rule: RuleId) -> impl DoubleEndedIterator<Item = Item> {
        let finished = self.finished(rule).iter().copied();
        finished.filter(|item| item.origin == 0)
    }
}

/// A piece of a derivation.
pub enum Use {
    /// A finished item, and the column at which it ends.
    Production(Item, usize),
    /// The symbol that has matched the token with this index.
    Token(TokenId, usize),
}

pub struct Chart {
    /// For each rule, the symbols of each production.
    productions: Vec<Vec<Vec<Symbol>>>,
    pub columns: Vec<Column>,
    /// The steps that the columns have taken.
    pub work: usize,
}

impl Chart {
    pub fn new(productions: Vec<Vec<Vec<Symbol>>>) -> Self {
        Self {
            productions,
            columns: Vec::new(),
            work: 0,
        }
    }

    /// A chart for a plain grammar, which has no guards.
    pub fn of(plain: &Plain<'_>) -> Self {
        let of_rule = |rule: RuleId| {
            let productions = plain.rules[rule].productions.iter();
            productions.map(|own| own.symbols.clone()).collect()
        };
        Self::new(plain.rule_ids().map(of_rule).collect())
    }

    /// Makes a production match nothing.
    pub fn rule_out(&mut self, rule: RuleId, production: usize) {
        self.productions[rule.0][production] = vec![Symbol::Token(TokenId::UNKNOWN)];
    }

    /// The items that start a rule at a column.
    pub fn predictions(&self, rule: RuleId, origin: usize) -> impl Iterator<Item = Item> + use<> {
        (0..self.productions[rule.0].len()).map(move |production| Item {
            rule,
            production,
            dot: 0,
            origin,
        })
    }

    fn next_symbol(&self, item: Item) -> Option<Symbol> {
        let symbols = &self.productions[item.rule.0][item.production];
        symbols.get(item.dot).copied()
    }

    /// The items of a column that can take a token, with their dots moved past it.
    pub fn scan(&mut self, column: usize, matches: impl Fn(TokenId) -> bool) -> Vec<Item> {
        let items = &self.columns[column].items;
        self.work += items.len();
        let takes = |item: &&Item| matches!(self.next_symbol(**item), Some(Symbol::Token(token)) if matches(token));
        items
            .iter()
            .filter(takes)
            .map(|item| item.advanced())
            .collect()
    }

    /// Adds a column with some items and all that follow from them, and returns its index. `passes` says which tokens
    /// of the grammar stand for a guard that holds here, and so take no text.
    pub fn add_column(
        &mut self,
        kernel: impl IntoIterator<Item = Item>,
        passes: impl Fn(TokenId) -> bool,
    ) -> usize {
        let at = self.columns.len();
        let mut column = Column::default();
        for item in kernel {
            column.add(item, Cause::Read);
        }
        let mut next = 0;
        while let Some(&item) = column.items.get(next) {
            (next, self.work) = (next + 1, self.work + 1);
            match self.next_symbol(item) {
                Some(Symbol::Token(token)) if passes(token) => {
                    column.add(item.advanced(), Cause::Passed)
                }
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Rule(rule)) => self.call(&mut column, item, rule),
                None => self.finish(&mut column, item),
            }
        }
        self.columns.push(column);
        at
    }

    fn call(&mut self, column: &mut Column, caller: Item, rule: RuleId) {
        let at = self.columns.len();
        let waiting = column.waiting.entry(rule).or_default();
        waiting.push(caller);
        if waiting.len() == 1 {
            for item in self.predictions(rule, at) {
                column.add(item, Cause::Read);
            }
        }
        // The rule may have derived the empty text here before this caller came.
        let finished = column.finished(rule);
        self.work += finished.len();
        if let Some(&empty) = finished.iter().find(|item| item.origin == at) {
            column.add(caller.advanced(), Cause::Finished(empty));
        }
    }

    fn finish(&mut self, column: &mut Column, item: Item) {
        column.finished.entry(item.rule).or_default().push(item);
        let origin = self.columns.get(item.origin).unwrap_or(column);
        let callers = origin.waiting.get(&item.rule).cloned().unwrap_or_default();
        self.work += callers.len();
        for caller in callers {
            column.add(caller.advanced(), Cause::Finished(item));
        }
    }

    /// Starts afresh and reads a text of `length` tokens, so that column `n` comes after `n` of them. `matches` and
    /// `passes` get the index of a token. The result is `None` if that takes more than `max_work` steps.
    pub fn read(
        &mut self,
        start: impl IntoIterator<Item = Item>,
        length: usize,
        matches: impl Fn(usize, TokenId) -> bool,
        passes: impl Fn(usize, TokenId) -> bool,
        max_work: usize,
    ) -> Option<&Column> {
        self.columns.clear();
        self.work = 0;
        self.add_column(start, |guard| passes(0, guard));
        for at in 0..length {
            let kernel = self.scan(at, |token| matches(at, token));
            self.add_column(kernel, |guard| passes(at + 1, guard));
            if self.work > max_work {
                return None;
            }
        }
        self.columns.last()
    }

    /// After [`Self::read`], one derivation of a finished item of the last column. Its pieces are in no order.
    pub fn derivation(&self, root: Item) -> Vec<Use> {
        let mut uses = Vec::new();
        let mut open = vec![(root, self.columns.len() - 1)];
        // An empty derivation can use the same item exponentially often.
        let mut seen = HashSet::new();
        while let Some((mut item, mut at)) = open.pop() {
            if !seen.insert((item, at)) {
                continue;
            }
            uses.push(Use::Production(item, at));
            while item.dot > 0 {
                let cause = self.columns[at].causes[&item];
                item.dot -= 1;
                match (cause, self.next_symbol(item)) {
                    (Cause::Finished(callee), _) => {
                        open.push((callee, at));
                        at = callee.origin;
                    }
                    (Cause::Read, Some(Symbol::Token(token))) => {
                        at -= 1;
                        uses.push(Use::Token(token, at));
                    }
                    _ => {}
                }
            }
        }
        uses
    }
}

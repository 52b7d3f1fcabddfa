//! The tokens that can come right after each rule, and after each token.

use ll1gen::tooling::Repetition;
use ll1gen::tooling::collections::{BitSet, Interner, propagate};

use super::{Document, Expr, Facts, Kind, Terminal};

pub struct Follow {
    terminals: Interner<Terminal>,
    /// For each item, and then for each terminal.
    sets: Vec<BitSet>,
}

impl Follow {
    pub fn of(document: &Document, facts: &Facts) -> Self {
        let mut terminals = Interner::default();
        for rule in document.rules() {
            rule.walk(|expr| {
                if let Some(terminal) = facts.terminal(expr) {
                    terminals.intern(terminal);
                }
            });
        }
        let (items, symbols) = (document.items.len(), document.items.len() + terminals.len());
        let none = BitSet::new(terminals.len());
        let mut finder = Finder {
            facts,
            items,
            first: vec![none.clone(); symbols],
            follow: vec![none.clone(); symbols],
            ends: vec![Vec::new(); symbols],
            terminals,
        };
        let rules = || (0..items).filter(|&index| document.items[index].role.is_rule());
        let mut starts = vec![Vec::new(); symbols];
        for rule in rules() {
            starts[rule] = finder.symbols_at_front(facts.body(rule));
        }
        for (terminal, first) in finder.first[items..].iter_mut().enumerate() {
            first.insert(terminal);
        }
        propagate(&mut finder.first, &starts);
        for rule in rules() {
            finder.visit(facts.body(rule), &none, Some(rule));
        }
        propagate(&mut finder.follow, &finder.ends);
        Self {
            terminals: finder.terminals,
            sets: finder.follow,
        }
    }

    /// What can follow the rule with an index.
    pub fn of_rule(&self, index: usize) -> impl Iterator<Item = &Terminal> {
        self.sets[index]
            .iter()
            .map(|terminal| &self.terminals[terminal])
    }

    /// Each token that the rules use, with what can follow it.
    pub fn of_terminals(
        &self,
    ) -> impl Iterator<Item = (&Terminal, impl Iterator<Item = &Terminal>)> {
        let first = self.sets.len() - self.terminals.len();
        self.terminals
            .iter()
            .zip((first..self.sets.len()).map(|index| self.of_rule(index)))
    }
}

/// A symbol is the index of an item, or that of a terminal after all those.
struct Finder<'a> {
    facts: &'a Facts,
    items: usize,
    terminals: Interner<Terminal>,
    first: Vec<BitSet>,
    follow: Vec<BitSet>,
    /// For each symbol, the rules that can end with it.
    ends: Vec<Vec<usize>>,
}

impl Finder<'_> {
    fn symbol(&mut self, expr: &Expr) -> Option<usize> {
        match (self.facts.terminal(expr), &expr.kind) {
            (Some(terminal), _) => Some(self.items + self.terminals.intern(terminal)),
            (None, Kind::Name(name)) => self.facts.rule(name),
            (None, _) => None,
        }
    }

    fn symbols_at_front(&mut self, expr: &Expr) -> Vec<usize> {
        let front = self.facts.edge(std::slice::from_ref(expr), false);
        front
            .into_iter()
            .filter_map(|part| self.symbol(part))
            .collect()
    }

    fn add_first(&mut self, expr: &Expr, tokens: &mut BitSet) {
        for symbol in self.symbols_at_front(expr) {
            tokens.add(&self.first[symbol]);
        }
    }

    /// `next` can come after the expression in its rule. `ending` is that rule, if it can end there.
    fn visit(&mut self, expr: &Expr, next: &BitSet, mut ending: Option<usize>) {
        if let Some(symbol) = self.symbol(expr) {
            self.follow[symbol].add(next);
            return self.ends[symbol].extend(ending);
        }
        let mut next = next.clone();
        match &expr.kind {
            Kind::Sequence(parts) => {
                for part in parts.iter().rev() {
                    self.visit(part, &next, ending);
                    if !self.facts.is_optional(part) {
                        (next, ending) = (BitSet::new(self.terminals.len()), None);
                    }
                    self.add_first(part, &mut next);
                }
            }
            Kind::Repeat(part, Repetition::Star | Repetition::Plus) | Kind::Count(part, _) => {
                self.add_first(part, &mut next);
                self.visit(part, &next, ending);
            }
            _ => expr
                .parts()
                .iter()
                .for_each(|part| self.visit(part, &next, ending)),
        }
    }
}

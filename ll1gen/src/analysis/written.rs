//! The grammar as written: its sets, and the least k for which it is strong LL(k).

use super::flow::Flow;
use super::lookahead::{Clash, Decisions};
use super::machine::{Action, Machine, Move, StateId, Unit, UnitId};
use super::shortest::Shortest;
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::grammar::plain::Plain;
use crate::grammar::{Grammar, RuleId, Symbol};

/// A plain grammar as a machine: a unit for each rule, whose first state has a move for each production.
pub struct Written<'g> {
    pub plain: Plain<'g>,
    pub machine: Machine,
    pub flow: Flow,
    pub shortest: Shortest,
}

impl<'g> Written<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let plain = Plain::new(grammar);
        let mut machine = Machine {
            soft: vec![Vec::new(); grammar.tokens.len()],
            ..Machine::default()
        };
        for (number, rule) in plain.rules.iter().enumerate() {
            let unit = UnitId(number);
            let exit =
                machine.add_state(unit, vec![Move::new(Action::Exit(None), StateId(0), None)]);
            let mut moves = Vec::new();
            for (index, production) in rule.productions.iter().enumerate() {
                // The start of a repetition or group makes no node, so only a rule's own productions close one.
                let close = Move::new(
                    Action::Close {
                        rule: rule.owner,
                        alternative: index,
                        slot: 0,
                    },
                    exit,
                    None,
                );
                let mut next = if rule.part.is_none() {
                    machine.add_state(unit, vec![close])
                } else {
                    exit
                };
                for (symbol, span) in production.symbols.iter().zip(&production.spans).rev() {
                    let action = match *symbol {
                        Symbol::Token(token) => Action::Shift(token),
                        Symbol::Rule(callee) => Action::Call(UnitId(callee.0)),
                    };
                    next = machine.add_state(unit, vec![Move::new(action, next, Some(*span))]);
                }
                let is_stray = plain.is_error(RuleId(number), index);
                moves.push(Move {
                    is_stray,
                    ..Move::new(Action::Skip, next, Some(production.span))
                });
            }
            let start = machine.add_state(unit, moves);
            let is_whole_rule = rule.part.is_none();
            machine.units.push(Unit {
                rule: rule.owner,
                is_whole_rule,
                start,
                marks: is_whole_rule.into(),
            });
        }
        grammar
            .entries
            .iter()
            .for_each(|&entry| machine.add_entry(entry, UnitId(entry.0)));
        Self {
            flow: Flow::new(&machine),
            shortest: Shortest::new(&machine),
            plain,
            machine,
        }
    }

    pub fn start(&self, rule: RuleId) -> StateId {
        self.machine.units[rule.0].start
    }

    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.flow.nullable[self.start(rule)]
    }

    pub fn is_used(&self, rule: RuleId) -> bool {
        self.flow.used[rule.0]
    }

    pub fn symbol_is_nullable(&self, symbol: &Symbol) -> bool {
        matches!(*symbol, Symbol::Rule(rule) if self.is_nullable(rule))
    }

    pub fn first(&self, rule: RuleId) -> &BitSet {
        &self.flow.first[self.start(rule)]
    }

    pub fn follow(&self, rule: RuleId) -> &BitSet {
        &self.flow.follow[rule.0]
    }

    pub fn predict(&self, rule: RuleId, production: usize) -> BitSet {
        self.flow
            .predict(&self.machine, (self.start(rule), production))
    }

    /// For each rule, the rules that it can begin with, if need be after symbols that derive nothing.
    pub fn left_corners(&self) -> Vec<Vec<usize>> {
        let corners = |rule: RuleId| {
            let mut corners = Vec::new();
            for production in &self.plain.rules[rule].productions {
                for symbol in &production.symbols {
                    corners.extend(if let Symbol::Rule(corner) = symbol {
                        Some(corner.0)
                    } else {
                        None
                    });
                    if !self.symbol_is_nullable(symbol) {
                        break;
                    }
                }
            }
            corners
        };
        self.plain.rule_ids().map(corners).collect()
    }

    /// One cycle for each set of used rules that are left-recursive through each other.
    pub fn left_recursion(&self) -> Vec<Vec<usize>> {
        let corners = self.left_corners();
        let firsts = graph::cyclic_components(&corners)
            .into_iter()
            .map(|component| component[0]);
        firsts
            .filter(|&rule| self.is_used(RuleId(rule)))
            .filter_map(|rule| graph::path(&corners, rule, rule))
            .collect()
    }

    /// The least k up to `cap` for which the grammar is strong LL(k).
    pub fn least_k(&self, cap: usize) -> Option<usize> {
        if !self.left_recursion().is_empty() {
            return None;
        }
        let decisions = Decisions::new(&self.machine, &self.flow, cap, 1);
        decisions.clashes.is_empty().then(|| decisions.lookahead())
    }

    /// Where one token does not tell the productions apart. The grammar must not be left-recursive.
    pub fn clashes(&self) -> Vec<Clash> {
        Decisions::new(
            &self.machine,
            &self.flow,
            1,
            crate::base::limits::DIAGNOSTICS,
        )
        .clashes
    }
}

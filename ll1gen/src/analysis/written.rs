//! The grammar as written: its sets, and the least k for which it is strong LL(k).

use super::flow::Flow;
use super::lookahead::{Clash, Decisions, Policy, Waste};
use super::machine::{Action, Machine, Move, StateId, Unit, UnitId};
use super::shortest::Shortest;
use crate::base::bitset::BitSet;
use crate::base::graph;
use crate::base::interrupt::Interrupt;
use crate::base::progress::Progress;
use crate::grammar::plain::Plain;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};

/// The grammar as written, with its sets.
///
/// ```
/// use ll1gen::tooling::{RuleId, Run, Written};
///
/// let grammar = Run::default().read_text("g.bnf", "S -> A b\nA -> a | ε").unwrap();
/// let written = Written::new(&grammar);
/// let names = |set: &ll1gen::tooling::collections::BitSet| {
///     Vec::from_iter(set.iter().map(|token| grammar.tokens[token].name.as_str()))
/// };
/// assert_eq!(names(written.first(RuleId(0))), ["b", "a"]);
/// assert_eq!(names(written.follow(RuleId(1))), ["b"]);
/// assert!(written.is_nullable(RuleId(1)));
/// ```
pub struct Written<'g> {
    /// Its productions.
    pub plain: Plain<'g>,
    /// Stops the building of its parser.
    pub interrupt: Interrupt,
    /// Hears how far the building of its parser has come.
    pub progress: Progress,
    /// A unit for each plain rule, whose first state has a move for each production.
    pub(crate) machine: Machine,
    pub(crate) flow: Flow,
    pub(crate) shortest: Shortest,
}

/// The predictive parser of a grammar that is strong LL(k) as written.
pub struct Predictor<'a> {
    written: &'a Written<'a>,
    decisions: Decisions,
}

impl Predictor<'_> {
    /// The most tokens that it looks at.
    pub fn k(&self) -> usize {
        self.decisions.lookahead()
    }

    /// The index of the production that a rule expands to before some tokens, if any does.
    pub fn choose(&self, rule: RuleId, tokens: &[TokenId]) -> Option<usize> {
        let written = self.written;
        let next = tokens.first().unwrap_or(&TokenId::END);
        let chosen = self
            .decisions
            .choose(&written.machine, written.start(rule), tokens);
        let production = *chosen.first()?;
        written
            .predict(rule, production)
            .contains(next.0)
            .then_some(production)
    }
}

/// Adds the unit of a plain rule.
fn add_unit(machine: &mut Machine, plain: &Plain<'_>, id: RuleId) {
    let rule = &plain.rules[id];
    let unit = UnitId(id.0);
    let is_whole_rule = rule.part.is_none();
    let exit = machine.add_state(unit, vec![Move::new(Action::Exit(None), StateId(0), None)]);
    let mut moves = Vec::new();
    for (alternative, production) in rule.productions.iter().enumerate() {
        // A production's path is built from its end. A repetition or group closes no node.
        let mut next = exit;
        if is_whole_rule {
            let close = Action::Close {
                rule: rule.owner,
                alternative,
                slot: 0,
            };
            next = machine.add_state(unit, vec![Move::new(close, exit, None)]);
        }
        for (symbol, span) in production.symbols.iter().zip(&production.spans).rev() {
            let action = match *symbol {
                Symbol::Token(token) => Action::Shift(token),
                Symbol::Rule(callee) => Action::Call(UnitId(callee.0)),
            };
            next = machine.add_state(unit, vec![Move::new(action, next, Some(*span))]);
        }
        moves.push(Move {
            enters_error: plain.is_error(id, alternative),
            ..Move::new(Action::Skip, next, Some(production.span))
        });
    }
    let start = machine.add_state(unit, moves);
    machine.units.push(Unit {
        rule: rule.owner,
        is_whole_rule,
        start,
        marks: is_whole_rule.into(),
    });
}

impl<'g> Written<'g> {
    /// Works out a grammar's sets.
    pub fn new(grammar: &'g Grammar) -> Self {
        let plain = Plain::new(grammar);
        let mut machine = Machine {
            tokens: grammar.tokens.len(),
            soft: vec![Vec::new(); grammar.tokens.len()],
            ..Machine::default()
        };
        for rule in plain.rule_ids() {
            add_unit(&mut machine, &plain, rule);
        }
        for &entry in &grammar.entries {
            machine.add_entry(entry, UnitId(entry.0));
        }
        Self {
            flow: Flow::new(&machine),
            shortest: Shortest::new(&machine),
            interrupt: Interrupt::default(),
            progress: Progress::default(),
            plain,
            machine,
        }
    }

    pub(crate) fn start(&self, rule: RuleId) -> StateId {
        self.machine.units[rule.0].start
    }

    /// Whether a rule derives the empty text.
    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.flow.nullable[self.start(rule)]
    }

    /// Whether an entry point reaches a rule.
    pub fn is_used(&self, rule: RuleId) -> bool {
        self.flow.used[rule.0]
    }

    /// Whether a symbol is a rule that derives the empty text.
    pub fn symbol_is_nullable(&self, symbol: &Symbol) -> bool {
        matches!(*symbol, Symbol::Rule(rule) if self.is_nullable(rule))
    }

    /// The tokens that a rule can start with.
    pub fn first(&self, rule: RuleId) -> &BitSet {
        &self.flow.first[self.start(rule)]
    }

    /// The tokens that a symbol can start with, in order.
    pub(crate) fn first_tokens(&self, symbol: Symbol) -> Vec<TokenId> {
        match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Rule(rule) => self.first(rule).iter().map(TokenId).collect(),
        }
    }

    /// The tokens that can come right after a rule.
    pub fn follow(&self, rule: RuleId) -> &BitSet {
        &self.flow.follow[rule.0]
    }

    /// The tokens that can come next where a production is chosen.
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
                    corners.extend(symbol.rule().map(|corner| corner.0));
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

    /// The cycles of [`Self::left_recursion`] that pass through one of the grammar's own rules. Each other cycle is a
    /// loop whose body could be empty if it had no guards.
    pub fn left_recursive_rules(&self) -> Vec<Vec<usize>> {
        let mut cycles = self.left_recursion();
        cycles.retain(|cycle| self.plain.rules[cycle[0]].part.is_none());
        cycles
    }

    /// The least k up to `cap` for which the grammar is strong LL(k).
    pub fn least_k(&self, cap: usize) -> Option<usize> {
        Some(self.predictor(cap)?.k())
    }

    /// The predictive parser, if the grammar is strong LL(k) for some k up to `cap`.
    pub fn predictor(&self, cap: usize) -> Option<Predictor<'_>> {
        if !self.left_recursion().is_empty() {
            return None;
        }
        let decisions = self.decisions(cap, 1);
        let is_decided = decisions.clashes.is_empty() && decisions.is_complete(&self.machine);
        is_decided.then_some(Predictor {
            written: self,
            decisions,
        })
    }

    /// Where one token does not tell the productions apart. The grammar must not be left-recursive.
    pub(crate) fn clashes(&self) -> Vec<Clash> {
        self.decisions(1, crate::base::limits::DIAGNOSTICS).clashes
    }

    fn decisions(&self, cap: usize, max_conflicts: usize) -> Decisions {
        let policy = Policy::bounded(cap, max_conflicts);
        Decisions::new(&self.machine, &self.flow, policy, &mut Waste::new())
    }
}

#[cfg(test)]
mod tests {
    use super::Written;
    use crate::grammar::{RuleId, TokenId};
    use crate::tests::grammar;

    #[test]
    fn a_predictor_looks_as_far_as_it_must() {
        let grammar = grammar("s = 'a' 'b' | 'a' 'c';");
        let [a, b, c] = [2, 3, 4].map(TokenId);
        let written = Written::new(&grammar);
        assert!(written.predictor(1).is_none());
        let predictor = written.predictor(5).unwrap();
        assert_eq!(predictor.k(), 2);
        assert_eq!(
            [[a, b], [a, c]].map(|tokens| predictor.choose(RuleId(0), &tokens)),
            [Some(0), Some(1)]
        );
    }
}

//! Makes one rule's diagram: an automaton over tokens, calls and the ends of alternatives.
//!
//! A top-down parser must choose an alternative before it reads it. That fails for alternatives that
//! begin alike, and for left recursion. The textbook cure rewrites the grammar, and so its trees. Here
//! the choice is put off instead: a state stands for every place that the rule may be at, as in the
//! subset construction, and an alternative is only named when it ends.
//!
//! ```text
//! e = e "+" N -> Add | N "!" -> Bang | N -> Plain;
//!
//! 0: N            -> 1      Bang and Plain share this move
//! 1: "!"          -> 2
//!    close Plain  -> 3
//! 2: close Bang   -> 3
//! 3: "+"          -> 4      an `e` has ended; it may be the left operand of another
//!    exit
//! 4: N            -> 5
//! 5: close Add    -> 3
//! ```
//!
//! A `close` makes a node of all that came since a mark, which is set when the rule is called. So `Add`
//! wraps the `e` before it, and the tree leans left as it was written. [`super::left`] says how this
//! extends to recursion through other rules, and [`super::precedence`] how operators get their levels.
//!
//! Calls of different rules share no move. Where that leaves a conflict, the calls are *substituted*:
//! the callees' places join the caller's states, each with a mark of its own, so that their nodes are
//! still made.

mod closure;
mod commit;
mod item;
mod kernel;
mod moves;
mod regions;
mod sharing;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use item::{At, Frame, StateItem};
use kernel::{Kernel, ranking_work};

use super::columns::Columns;
use super::corners::Corners;
use super::left::LeftRecursion;
use super::nfa::Nfa;
use super::precedence::Precedence;
use crate::analysis::machine::{Action, Move, StateId};
use crate::analysis::written::Written;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Alternative, Grammar, Rule, RuleId, TokenId};

/// The most substituted nodes that can be open at once.
const MAX_MARKS: usize = 32;
/// The most states and steps for a diagram with substitutions. Past them, it is not worth having.
const MAX_SUBSTITUTED_STATES: usize = 2_000;
const MAX_SUBSTITUTED_WORK: usize = limits::PARSER_WORK / 40;
/// The most states and steps for a diagram that can do without factoring. Past them, it does.
const MAX_FACTORED_STATES: usize = 20_000;
const MAX_FACTORED_WORK: usize = limits::PARSER_WORK / 4;

/// How one rule's diagram departs from the plain construction. A place is named by the path of
/// substituted calls that leads to it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Recipe {
    /// The calls to substitute.
    pub substitutions: BTreeSet<Vec<usize>>,
    /// The places that may share a move only with places that `@prefer` ranks alike.
    pub by_preference: BTreeSet<Vec<usize>>,
    /// The places that share no move with another; [`super::order`] says why.
    pub apart: BTreeSet<Vec<usize>>,
    /// Whether that holds for all its places.
    pub is_unfactored: bool,
}

/// This rule's diagram is past a limit.
pub(super) struct Overflow(pub RuleId);

/// A rule as it is called. Each has a diagram of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Callee {
    pub rule: RuleId,
    /// It leaves operators below this level to its caller.
    pub level: usize,
    /// The number of the set of tokens that it must start with, if only some will do.
    pub filter: Option<usize>,
    /// The number of the set of operators that it leaves to a form which waits for one of them.
    pub stops: Option<usize>,
}

/// Moves name states by their index here, and units by the number of their [`Callee`]. State 0 is the start.
pub(super) struct Diagram {
    pub states: Vec<Vec<Move>>,
    pub marks: usize,
    recipe: Recipe,
}

pub(super) struct Determiniser<'a> {
    pub grammar: &'a Grammar,
    written: &'a Written<'a>,
    columns: &'a Columns<'a>,
    /// Whether moves are in the order in which a backtracking parser would try them.
    keeps_order: bool,
    pub nfa: &'a Nfa,
    left: &'a LeftRecursion,
    pub precedence: Precedence<'a>,
    corners: Corners<'a>,
    /// Each rule with those that were substituted into it for the sake of their corners.
    pub shared: BTreeMap<RuleId, BTreeSet<RuleId>>,
    /// The rules whose diagrams grew too large for that, and the steps that were spent on them.
    unshared: BTreeSet<RuleId>,
    wasted: usize,
    pub callees: Interner<Callee>,
    filters: Interner<Vec<TokenId>>,
    /// By the number of their callee.
    diagrams: HashMap<usize, Rc<Diagram>>,
    /// The rules in which two places share a move.
    pub factored: BTreeSet<RuleId>,
    /// As those of a machine.
    pub effects: Vec<Vec<usize>>,
    pub work: usize,
}

impl<'a> Determiniser<'a> {
    pub fn new(
        written: &'a Written<'a>,
        columns: &'a Columns<'a>,
        nfa: &'a Nfa,
        left: &'a LeftRecursion,
    ) -> Self {
        let grammar = written.plain.grammar;
        Self {
            grammar,
            written,
            columns,
            keeps_order: grammar.rule_ids().any(|rule| grammar.is_unbounded(rule)),
            nfa,
            left,
            precedence: Precedence::new(written, nfa, left),
            corners: Corners::new(written, nfa),
            shared: BTreeMap::new(),
            unshared: BTreeSet::new(),
            wasted: 0,
            callees: Interner::default(),
            filters: Interner::default(),
            diagrams: HashMap::new(),
            factored: BTreeSet::new(),
            effects: grammar.rules.iter().map(effects).collect(),
            work: 0,
        }
    }

    /// The diagram of the callee with this number. It is made again only if its recipe has changed.
    pub fn diagram(
        &mut self,
        number: usize,
        recipe: &Recipe,
        max_states: usize,
    ) -> Result<Rc<Diagram>, Overflow> {
        if let Some(known) = self.diagrams.get(&number)
            && known.recipe == *recipe
        {
            return Ok(Rc::clone(known));
        }
        let callee = self.callees[number];
        let diagram = match self.with_shared_corners(callee, recipe, max_states) {
            Some(diagram) => diagram,
            None => self.construct(callee, &mut recipe.clone(), false, max_states)?,
        };
        let diagram = Rc::new(Diagram {
            recipe: recipe.clone(),
            ..diagram
        });
        self.diagrams.insert(number, Rc::clone(&diagram));
        Ok(diagram)
    }

    /// The subset construction. A state's *kernel* is the items that the move into it led to. With
    /// `shares_corners`, it adds to the recipe as it goes.
    fn construct(
        &mut self,
        callee: Callee,
        recipe: &mut Recipe,
        shares_corners: bool,
        mut max_states: usize,
    ) -> Result<Diagram, Overflow> {
        let mut deadline = limits::PARSER_WORK;
        if shares_corners || !recipe.substitutions.is_empty() {
            max_states = max_states.min(MAX_SUBSTITUTED_STATES);
            deadline = self.work + MAX_SUBSTITUTED_WORK;
        } else if self.grammar.is_unbounded(callee.rule) && !recipe.is_unfactored {
            max_states = max_states.min(MAX_FACTORED_STATES);
            deadline = self.work + MAX_FACTORED_WORK;
        } else if self.keeps_order {
            deadline += self.work;
        }
        let top = self.start_frame(callee, 0, 0);
        let mut kernels = Interner::default();
        kernels.intern(Kernel::of(StateItem {
            outer: Vec::new(),
            top,
        }));
        let mut diagram = Diagram {
            states: Vec::new(),
            marks: usize::from(top.slot.is_some()),
            recipe: Recipe::default(),
        };
        let mut marking_states = Vec::new();
        while let Some(kernel) = kernels.get(diagram.states.len()).cloned() {
            let state = diagram.states.len();
            let mut edges = self.closure(&kernel, recipe, deadline);
            while shares_corners && self.work <= deadline && self.substitute_rivals(&edges, recipe)
            {
                edges = self.closure(&kernel, recipe, deadline);
            }
            self.work += ranking_work(&edges);
            if self.work > deadline {
                return Err(Overflow(callee.rule));
            }
            // At the start every mark is here already, so any slot will do and none has to be set.
            let in_use = if state == 0 { &[] } else { &kernel.items[..] };
            if let Some(slot) = item::assign_slot(&mut edges, in_use) {
                diagram.marks = diagram.marks.max(slot + 1);
                if state > 0 {
                    marking_states.push((state, slot));
                }
            }
            diagram
                .states
                .push(self.moves(edges, recipe, state == 0, &mut kernels));
            if kernels.len() > max_states || self.work > deadline || diagram.marks > MAX_MARKS {
                return Err(Overflow(callee.rule));
            }
        }
        // A state in which substituted rules may start sets their mark first, before anything is decided.
        for (state, slot) in marking_states {
            let mark = Move::new(Action::Mark(slot), StateId(diagram.states.len()), None);
            let moves = std::mem::replace(&mut diagram.states[state], vec![mark]);
            diagram.states.push(moves);
        }
        Ok(diagram)
    }

    /// The frame of a rule that starts, in place of the call at `site`. It gets the slot only if it
    /// may make a node.
    fn start_frame(&self, callee: Callee, site: usize, slot: usize) -> Frame {
        let rules = match self.left.group[callee.rule] {
            Some(group) => &self.left.members[group][..],
            None => std::slice::from_ref(&callee.rule),
        };
        let needs_mark = rules.iter().any(|&rule| {
            let alternatives = 0..self.grammar.rules[rule].alternatives.len();
            alternatives
                .into_iter()
                .any(|index| self.closes(rule, index))
        });
        Frame {
            at: At::Start,
            callee,
            site,
            slot: needs_mark.then_some(slot),
            operand: None,
            nonassoc: None,
        }
    }

    /// Whether anything happens at the end of an alternative: a node, the report of an `@error`, or a tally.
    fn closes(&self, rule: RuleId, alternative: usize) -> bool {
        let alternative = &self.grammar.rules[rule].alternatives[alternative];
        alternative.node.is_some() || alternative.error.is_some() || alternative.tally.is_some()
    }
}

fn effects(rule: &Rule) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let first =
        |(index, own): (usize, &Alternative)| *firsts.entry((own.node, own.error)).or_insert(index);
    rule.alternatives.iter().enumerate().map(first).collect()
}

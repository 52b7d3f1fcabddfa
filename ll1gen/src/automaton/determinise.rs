//! Makes one rule's diagram by the subset construction, over tokens, calls and the ends of alternatives.
//!
//! Alternatives share states for as long as they share symbols, which factors every common prefix. An item is a stack
//! of frames, because a call can be substituted: its frame then has a mark of its own, and its node is still made.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::left::LeftRecursion;
use super::nfa::{Kind, Leaf, Nfa};
use super::precedence::{Precedence, Reading};
use crate::analysis::machine::{Action, Level, Move, Origin, StateId, UnitId};
use crate::base::interner::Interner;
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{Fixity, Grammar, RuleId, Symbol, TokenId};

/// The most substituted nodes that can be open at once.
const MAX_MARKS: usize = 32;
/// The slot of a frame that starts in the present state, until the state's slot is chosen.
const FRESH: usize = usize::MAX;

/// The calls to substitute in one rule, each as the path of places that leads to it.
pub(super) type Substitutions = BTreeSet<Vec<usize>>;

/// This rule's diagram is past a limit.
pub(super) struct Overflow(pub RuleId);

/// A rule as it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Callee {
    pub rule: RuleId,
    /// It leaves operators below this level to its caller.
    pub level: usize,
    /// The set of tokens that it must start with, if only some will do.
    pub filter: Option<usize>,
}

/// Moves name states by their index here, and units by the number of their [`Callee`]. State 0 is the start.
pub(super) struct Diagram {
    pub states: Vec<Vec<Move>>,
    pub marks: usize,
    substitutions: Substitutions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum At {
    Start,
    Place(usize),
    /// This rule has just ended, as the callee itself or as a left corner.
    After(RuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Frame {
    at: At,
    callee: Callee,
    /// The place of the call that it replaces.
    site: usize,
    slot: Option<usize>,
    /// Inside an operator's alternative: the least level of its right operand.
    operand: Option<Level>,
    /// From a `nonassoc` operator to the next operator: its level.
    nonassoc: Option<Level>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    outer: Vec<Frame>,
    top: Frame,
    prefer: Option<Span>,
}

struct Edge {
    action: Action,
    target: Item,
    origin: Option<Origin>,
    operator: Option<Level>,
    is_error: bool,
}

pub(super) struct Determiniser<'a> {
    pub grammar: &'a Grammar,
    pub nfa: &'a Nfa,
    left: &'a LeftRecursion,
    pub precedence: Precedence<'a>,
    pub callees: Interner<Callee>,
    filters: Interner<Vec<TokenId>>,
    diagrams: HashMap<usize, Rc<Diagram>>,
    /// The rules in which two places share a move.
    pub factored: BTreeSet<RuleId>,
    work: usize,
}

impl<'a> Determiniser<'a> {
    pub fn new(
        grammar: &'a Grammar,
        nfa: &'a Nfa,
        left: &'a LeftRecursion,
        precedence: Precedence<'a>,
    ) -> Self {
        let (callees, filters, diagrams) =
            (Interner::default(), Interner::default(), HashMap::new());
        Self {
            grammar,
            nfa,
            left,
            precedence,
            callees,
            filters,
            diagrams,
            factored: BTreeSet::new(),
            work: 0,
        }
    }

    /// The diagram of the callee with this number. It is made again only if its substitutions have changed.
    pub fn diagram(
        &mut self,
        number: usize,
        substitutions: &Substitutions,
        max_states: usize,
    ) -> Result<Rc<Diagram>, Overflow> {
        if let Some(diagram) = self
            .diagrams
            .get(&number)
            .filter(|diagram| diagram.substitutions == *substitutions)
        {
            return Ok(Rc::clone(diagram));
        }
        let callee = self.callees[number];
        let top = self.frame(callee, 0, 0);
        let mut kernels = Interner::default();
        kernels.intern(vec![Item {
            outer: Vec::new(),
            top,
            prefer: None,
        }]);
        let mut diagram = Diagram {
            states: Vec::new(),
            marks: top.slot.map_or(0, |_| 1),
            substitutions: substitutions.clone(),
        };
        let mut marking = Vec::new();
        let (max_states, deadline) = match substitutions.len() {
            0 => (max_states, limits::PARSER_WORK),
            _ => (max_states.min(2_000), self.work + limits::PARSER_WORK / 40),
        };
        while let Some(kernel) = kernels.get(diagram.states.len()).cloned() {
            let is_start = diagram.states.is_empty();
            let mut edges = self.edges(&kernel, substitutions, deadline);
            let slot = allocate(&mut edges, (!is_start).then_some(&kernel));
            diagram.marks = diagram.marks.max(slot.map_or(0, |slot| slot + 1));
            marking.extend(
                slot.filter(|_| !is_start)
                    .map(|slot| (diagram.states.len(), slot)),
            );
            diagram
                .states
                .push(self.moves(edges, is_start, &mut kernels));
            if kernels.len() > max_states || self.work > deadline || diagram.marks > MAX_MARKS {
                return Err(Overflow(callee.rule));
            }
        }
        // A state in which substituted rules may start sets their mark first, before anything is decided.
        for (state, slot) in marking {
            let mark = Move::new(Action::Mark(slot), StateId(diagram.states.len()), None);
            let moves = std::mem::replace(&mut diagram.states[state], vec![mark]);
            diagram.states.push(moves);
        }
        let diagram = Rc::new(diagram);
        self.diagrams.insert(number, Rc::clone(&diagram));
        Ok(diagram)
    }

    fn frame(&self, callee: Callee, site: usize, slot: usize) -> Frame {
        let own = [callee.rule];
        let rules =
            self.left.group[callee.rule].map_or(&own[..], |group| &self.left.members[group]);
        let closes = |&rule: &RuleId| {
            (0..self.grammar.rules[rule].alternatives.len()).any(|index| self.closes(rule, index))
        };
        Frame {
            at: At::Start,
            callee,
            site,
            slot: rules.iter().any(closes).then_some(slot),
            operand: None,
            nonassoc: None,
        }
    }

    /// Whether anything happens at the end of an alternative.
    fn closes(&self, rule: RuleId, alternative: usize) -> bool {
        let alternative = &self.grammar.rules[rule].alternatives[alternative];
        alternative.node.is_some() || alternative.error.is_some()
    }

    /// Everything that the items can do next.
    fn edges(
        &mut self,
        kernel: &[Item],
        substitutions: &Substitutions,
        deadline: usize,
    ) -> Vec<Edge> {
        let (nfa, left) = (self.nfa, self.left);
        let (mut open, mut seen, mut edges) = (kernel.to_vec(), BTreeSet::new(), Vec::new());
        while let Some(mut item) = open.pop().filter(|_| self.work <= deadline) {
            if !seen.insert(item.clone()) {
                continue;
            }
            let callee = item.top.callee;
            let (leaves, after) = match item.top.at {
                At::Start => (
                    left.group[callee.rule]
                        .map_or_else(|| nfa.first_leaves(callee.rule), |group| &left.seeds[group]),
                    None,
                ),
                At::Place(place) => (nfa.leaves(place), None),
                At::After(rule) => (&left.after[rule][..], Some(rule)),
            };
            self.work += 1 + leaves.len();
            for &leaf in leaves {
                if let At::Place(_) = item.top.at {
                    self.follow(&item, leaf, None, substitutions, &mut open, &mut edges);
                    continue;
                }
                for reading in self.precedence.readings(leaf.place, after) {
                    self.follow(
                        &item,
                        leaf,
                        Some(reading),
                        substitutions,
                        &mut open,
                        &mut edges,
                    );
                }
            }
            if after == Some(callee.rule) {
                if let Some(top) = item.outer.pop() {
                    open.push(Item { top, ..item });
                } else {
                    let action = Action::Exit((callee.level > 0).then_some(Level {
                        rule: callee.rule,
                        level: callee.level,
                    }));
                    edges.push(Edge {
                        action,
                        target: item,
                        origin: None,
                        operator: None,
                        is_error: false,
                    });
                }
            }
        }
        edges
    }

    /// Takes an item past one leaf: by an edge, or if that needs no move, to another open item.
    fn follow(
        &mut self,
        item: &Item,
        leaf: Leaf,
        reading: Option<Reading>,
        substitutions: &Substitutions,
        open: &mut Vec<Item>,
        edges: &mut Vec<Edge>,
    ) {
        let (place, from) = (&self.nfa.places[leaf.place], item.top);
        let mut target = Item {
            prefer: leaf.prefer.or(item.prefer),
            ..item.clone()
        };
        let path: Vec<_> = item
            .outer
            .iter()
            .chain([&from])
            .skip(1)
            .map(|frame| frame.site)
            .chain([leaf.place])
            .collect();
        let is_error = path
            .iter()
            .map(|&place| &self.nfa.places[place])
            .any(|place| {
                self.grammar.rules[place.rule].alternatives[place.alternative]
                    .error
                    .is_some()
            });
        let mut operator = None;
        let mut edge = |action, target, operator| {
            edges.push(Edge {
                action,
                target,
                origin: Some(Origin {
                    span: place.span,
                    path: path.clone(),
                }),
                operator,
                is_error,
            });
        };
        let Kind::Symbol(symbol, next) = place.kind else {
            target.top = Frame {
                at: At::After(place.rule),
                operand: None,
                ..from
            };
            match from
                .slot
                .filter(|_| self.closes(place.rule, place.alternative))
            {
                Some(slot) => edge(
                    Action::Close {
                        rule: place.rule,
                        alternative: place.alternative,
                        slot,
                    },
                    target,
                    None,
                ),
                None => open.push(target),
            }
            return;
        };
        target.top.at = At::Place(next);
        let mut filter = from
            .callee
            .filter
            .filter(|_| from.at == At::Start)
            .map(|filter| self.filters[filter].clone());
        if let Some(Reading {
            operator: declared,
            tokens,
            is_partial,
        }) = reading
        {
            target.top.nonassoc = None;
            if let Some((rule, declared)) = declared {
                let level = Level {
                    rule,
                    level: declared.level,
                };
                operator = (from.at != At::Start).then_some(level);
                if operator.is_some() && from.callee.rule == rule && level.level < from.callee.level
                {
                    return;
                }
                if operator.is_some() && from.nonassoc == operator {
                    return tokens
                        .into_iter()
                        .for_each(|token| edge(Action::Reject(token), target.clone(), None));
                }
                target.top.operand = Some(Level {
                    rule,
                    level: level.level + usize::from(declared.fixity != Fixity::Right),
                });
                target.top.nonassoc = operator.filter(|_| declared.fixity == Fixity::Nonassoc);
            }
            if is_partial {
                filter = Some(
                    tokens
                        .into_iter()
                        .filter(|token| filter.as_ref().is_none_or(|all| all.contains(token)))
                        .collect(),
                );
            }
        }
        let rule = match symbol {
            Symbol::Token(token)
                if filter.as_ref().is_none_or(|tokens| tokens.contains(&token)) =>
            {
                return edge(Action::Shift(token), target, operator);
            }
            Symbol::Token(_) => return,
            Symbol::Rule(rule) => rule,
        };
        filter
            .iter_mut()
            .for_each(|tokens| tokens.retain(|&token| self.precedence.starts(rule, token)));
        if filter.as_ref().is_some_and(Vec::is_empty) {
            return;
        }
        let operand = target
            .top
            .operand
            .filter(|operand| operand.rule == rule && self.nfa.places[next].can_end);
        let callee = Callee {
            rule,
            level: operand.map_or(0, |operand| operand.level),
            filter: filter.map(|tokens| self.filters.intern(tokens)),
        };
        // Operators and operands stay calls, because what they bar is known by their moves.
        if callee.level == 0 && operator.is_none() && substitutions.contains(&path) {
            target.outer.push(target.top);
            open.push(Item {
                top: self.frame(callee, leaf.place, FRESH),
                ..target
            });
        } else {
            edge(
                Action::Call(UnitId(self.callees.intern(callee))),
                target,
                operator,
            );
        }
    }

    /// One move for all edges with the same action, in the order of the text.
    fn moves(
        &mut self,
        edges: Vec<Edge>,
        is_start: bool,
        kernels: &mut Interner<Vec<Item>>,
    ) -> Vec<Move> {
        let may_stray = is_start || edges.iter().any(|edge| !edge.is_error);
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        edges
            .into_iter()
            .for_each(|edge| groups.entry(edge.action).or_default().push(edge));
        let mut moves = Vec::new();
        for (action, edges) in groups {
            let origins: BTreeSet<_> = edges
                .iter()
                .filter_map(|edge| edge.origin.clone())
                .collect();
            if origins
                .iter()
                .map(|origin| origin.path[0])
                .collect::<BTreeSet<_>>()
                .len()
                > 1
            {
                self.factored.extend(
                    origins
                        .first()
                        .map(|origin| self.nfa.places[origin.path[0]].rule),
                );
            }
            let same_rule = |a: Option<Level>, b: Option<Level>| {
                a.zip(b)
                    .filter(|(a, b)| a.rule == b.rule)
                    .map(|(a, b)| a.min(b))
            };
            let mut step = Move {
                prefers: edges
                    .iter()
                    .filter_map(|edge| edge.target.prefer)
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .collect(),
                operator: edges
                    .iter()
                    .map(|edge| edge.operator)
                    .reduce(same_rule)
                    .flatten(),
                is_stray: may_stray && edges.iter().all(|edge| edge.is_error),
                origins: origins.into_iter().collect(),
                ..Move::new(action, StateId(0), None)
            };
            if step.has_next() {
                step.next = StateId(
                    kernels.intern(kernel(edges.into_iter().map(|edge| edge.target).collect())),
                );
            }
            moves.push(step);
        }
        moves.sort_by_key(|step| {
            (
                !matches!(step.action, Action::Shift(_) | Action::Call(_)),
                step.origins.first().map(|origin| origin.span),
            )
        });
        moves
    }
}

/// Items in a canonical order. A preference that all of them share tells nothing apart any more, and is dropped.
fn kernel(mut items: Vec<Item>) -> Vec<Item> {
    items.sort_unstable_by(|a, b| b.cmp(a));
    items.dedup_by(|a, b| (&a.outer, a.top) == (&b.outer, b.top));
    if items.iter().all(|item| item.prefer == items[0].prefer) {
        items.iter_mut().for_each(|item| item.prefer = None);
    }
    items
}

/// Gives the frames that start here a slot that the kernel does not use. At the start every mark is here already.
fn allocate(edges: &mut [Edge], kernel: Option<&Vec<Item>>) -> Option<usize> {
    let frames = || {
        kernel
            .into_iter()
            .flatten()
            .flat_map(|item| item.outer.iter().chain([&item.top]))
    };
    let (mut free, mut chosen) = (
        (0..).filter(|&slot| frames().all(|frame| frame.slot != Some(slot))),
        None,
    );
    let mut choose = || *chosen.get_or_insert_with(|| free.next().unwrap_or(0));
    for edge in edges {
        for frame in edge
            .target
            .outer
            .iter_mut()
            .chain([&mut edge.target.top])
            .filter(|frame| frame.slot == Some(FRESH))
        {
            frame.slot = Some(choose());
        }
        if let Action::Close {
            slot: slot @ FRESH, ..
        } = &mut edge.action
        {
            *slot = choose();
        }
    }
    chosen
}

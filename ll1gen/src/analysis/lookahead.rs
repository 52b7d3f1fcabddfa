//! Makes each decision of a machine, with the least lookahead.
//!
//! Where one token is not enough, the moves that it leaves open are run side by side, and each distinct set of
//! positions becomes a node of a small automaton. Tokens that lead to the same positions share a node, so no set of
//! k-tuples is ever made. The search is depth-first, so it fails as soon as one input outlasts the cap.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::flow::Flow;
use super::machine::{Action, Level, Machine, StateId};
use crate::base::interner::Interner;
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::TokenId;

/// The steps that a decision may spend on finding inputs where `@prefer` or a soft keyword need not have its way.
const PREFERENCE_WORK: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Take the move with this index.
    Move(usize),
    /// Look at the next token, in this node.
    Peek(usize),
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Sorted by token. No move can go on with any other.
    pub edges: Vec<(TokenId, Choice)>,
    /// The most tokens that are looked at from here.
    depth: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Decision {
    /// Sorted by token.
    pub by_token: Vec<(TokenId, Choice)>,
    /// The move for every other token: the one that can end the unit without a token.
    pub otherwise: Option<usize>,
}

/// A decision that the lookahead does not make.
#[derive(Clone, Debug)]
pub struct Clash {
    pub state: StateId,
    /// At least two moves that all can go on with `word`.
    pub moves: Vec<usize>,
    pub word: Vec<TokenId>,
    pub cause: Cause,
    /// Whether the lookahead went past the end of the unit, and so mixed its callers' contexts.
    pub escapes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The word is as long as the cap, or ends the input.
    Cap,
    /// After the word two moves are at the same position, so no more lookahead can help.
    Merged,
    /// The search ran out of steps.
    Work,
}

#[derive(Clone, Debug, Default)]
pub struct Decisions {
    /// For each state. One with a single move has an empty decision.
    pub by_state: Vec<Decision>,
    pub nodes: Vec<Node>,
    pub clashes: Vec<Clash>,
    /// Each `@prefer` that settled something.
    pub prefers: BTreeSet<Span>,
    /// The steps that were spent.
    pub work: usize,
}

impl Decisions {
    /// Stops early once there are `max_clashes`.
    pub fn new(machine: &Machine, flow: &Flow, cap: usize, max_clashes: usize) -> Self {
        let mut decider = Decider::new(machine, flow);
        for state in machine.state_ids() {
            let is_open =
                machine.states[state].moves.len() > 1 && flow.used[machine.states[state].unit];
            let decision = if is_open {
                decider.decide(state, cap)
            } else {
                Decision::default()
            };
            decider.made.by_state.push(decision);
            if decider.made.clashes.len() >= max_clashes {
                break;
            }
        }
        decider.made
    }

    /// The least lookahead, up to the most that a grammar can set, that makes one decision.
    pub fn needed(machine: &Machine, flow: &Flow, state: StateId) -> Option<usize> {
        let mut decider = Decider::new(machine, flow);
        let decision = decider.decide(state, limits::LOOKAHEAD);
        decider
            .made
            .clashes
            .is_empty()
            .then(|| decider.made.depth(&decision))
    }

    /// The index of the move that a state makes before some tokens, if it makes any.
    pub fn choose(&self, machine: &Machine, state: StateId, tokens: &[TokenId]) -> Option<usize> {
        if machine.states[state].moves.len() == 1 {
            return Some(0);
        }
        let decision = &self.by_state[state];
        let (mut edges, mut otherwise) = (&decision.by_token, decision.otherwise);
        for &token in tokens.iter().chain([&TokenId::END]) {
            match edges.iter().find(|edge| edge.0 == token).map(|edge| edge.1) {
                Some(Choice::Move(index)) => return Some(index),
                Some(Choice::Peek(node)) => (edges, otherwise) = (&self.nodes[node].edges, None),
                None => break,
            }
        }
        otherwise
    }

    /// The most tokens that a decision looks at.
    pub fn depth(&self, decision: &Decision) -> usize {
        1 + self.depth_after(&decision.by_token)
    }

    fn depth_after(&self, edges: &[(TokenId, Choice)]) -> usize {
        edges
            .iter()
            .map(|(_, choice)| {
                if let Choice::Peek(node) = *choice {
                    self.nodes[node].depth
                } else {
                    0
                }
            })
            .max()
            .unwrap_or(0)
    }

    /// The most tokens that any decision looks at.
    pub fn lookahead(&self) -> usize {
        self.by_state
            .iter()
            .map(|decision| self.depth(decision))
            .max()
            .unwrap_or(1)
    }

    /// The nodes that some choices can lead to, and the moves that they can end in; both sorted.
    pub fn outcomes(
        &self,
        choices: impl IntoIterator<Item = Choice>,
    ) -> (BTreeSet<usize>, BTreeSet<usize>) {
        let (mut open, mut nodes, mut moves) = (
            choices.into_iter().collect::<Vec<_>>(),
            BTreeSet::new(),
            BTreeSet::new(),
        );
        while let Some(choice) = open.pop() {
            match choice {
                Choice::Move(index) => moves.extend([index]),
                Choice::Peek(node) if nodes.insert(node) => {
                    open.extend(self.nodes[node].edges.iter().map(|edge| edge.1))
                }
                Choice::Peek(_) => {}
            }
        }
        (nodes, moves)
    }
}

/// Where one of the decision's moves has got to. Stack 0 is unknown: the unit may return to any of its callers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    state: StateId,
    stack: usize,
    /// The index of the decision's move.
    of: usize,
}

struct Decider<'a> {
    machine: &'a Machine,
    flow: &'a Flow,
    made: Decisions,
    /// Stack `n + 1` is entry `n`: a state to return to, and the stack under it.
    stacks: Interner<(StateId, usize)>,
    state: StateId,
    /// By positions, tokens left, and the moves that read a soft keyword as one.
    known: HashMap<(Vec<Position>, usize, Vec<usize>), Choice>,
    /// Whether preferences settle what the lookahead leaves open.
    is_lenient: bool,
    saw_keyword: bool,
    escapes: bool,
    deadline: usize,
}

impl<'a> Decider<'a> {
    fn new(machine: &'a Machine, flow: &'a Flow) -> Self {
        let (made, stacks, known) = (Decisions::default(), Interner::default(), HashMap::new());
        Self {
            machine,
            flow,
            made,
            stacks,
            state: StateId(0),
            known,
            is_lenient: false,
            saw_keyword: false,
            escapes: false,
            deadline: 0,
        }
    }

    fn decide(&mut self, state: StateId, cap: usize) -> Decision {
        let (machine, flow) = (self.machine, self.flow);
        let moves = &machine.states[state].moves;
        let follow = &flow.follow[machine.states[state].unit];
        let silent: Vec<_> = (0..moves.len())
            .filter(|&index| flow.move_is_nullable(machine, &moves[index]))
            .collect();
        let mut claims = Vec::new();
        for (index, step) in moves.iter().enumerate() {
            match step.action {
                Action::Shift(token) if machine.soft[token].is_empty() => {
                    claims.push((token.0, index))
                }
                _ => claims.extend(
                    flow.move_first(machine, step)
                        .iter()
                        .map(|token| (token, index)),
                ),
            }
        }
        self.state = state;
        self.known.clear();
        let mut decision = Decision {
            by_token: Vec::new(),
            otherwise: self.favourite(&silent, &[]),
        };
        if decision.otherwise.is_none() {
            claims.extend(
                follow
                    .iter()
                    .flat_map(|token| silent.iter().map(move |&index| (token, index))),
            );
        }
        claims.sort_unstable();
        let mut failed = Vec::new();
        for claim in claims.chunk_by(|a, b| a.0 == b.0) {
            let token = TokenId(claim[0].0);
            let mut rivals: Vec<_> = claim.iter().map(|claim| claim.1).collect();
            if !silent.is_empty() && follow.contains(token.0) {
                rivals.extend(&silent);
                rivals.sort_unstable();
                rivals.dedup();
            }
            let rejects = rivals
                .iter()
                .find(|&&index| matches!(moves[index].action, Action::Reject(_)));
            if let Some(&only) = rejects.or(rivals.first().filter(|_| rivals.len() == 1)) {
                decision.by_token.push((token, Choice::Move(only)));
            } else if !failed.contains(&rivals) {
                match self.resolve(token, &rivals, cap) {
                    Ok(choice) => decision.by_token.push((token, choice)),
                    Err(clash) => {
                        self.made.clashes.push(clash);
                        failed.push(rivals);
                    }
                }
            }
        }
        decision
    }

    fn resolve(&mut self, token: TokenId, rivals: &[usize], cap: usize) -> Result<Choice, Clash> {
        let start: Vec<_> = rivals
            .iter()
            .map(|&of| Position {
                state: self.state,
                stack: 0,
                of,
            })
            .collect();
        (self.saw_keyword, self.escapes) = (false, false);
        self.deadline = (self.made.work + limits::DECISION_WORK).min(limits::LOOKAHEAD_WORK);
        let Some((positions, keywords)) = self.advance(&start, token, true) else {
            let clash = Clash {
                state: self.state,
                moves: rivals.to_vec(),
                word: vec![token],
                cause: Cause::Work,
                escapes: false,
            };
            return self.favourite(rivals, &[]).map(Choice::Move).ok_or(clash);
        };
        let attempt = |this: &mut Self, cap: usize| {
            let left = if token == TokenId::END { 0 } else { cap - 1 };
            this.explore(positions.clone(), left, &keywords)
                .map_err(|mut clash| {
                    clash.word.insert(0, token);
                    Clash {
                        escapes: this.escapes,
                        ..clash
                    }
                })
        };
        if positions.is_empty() {
            return Ok(Choice::Move(rivals[0]));
        }
        let mut best = attempt(self, cap);
        let moves = &self.machine.states[self.state].moves;
        if best.is_err()
            && (self.saw_keyword || rivals.iter().any(|&index| !moves[index].prefers.is_empty()))
        {
            (self.is_lenient, self.deadline) = (true, self.made.work + PREFERENCE_WORK);
            for cap in 1..=cap {
                match attempt(self, cap) {
                    Err(clash) if clash.cause == Cause::Work => break,
                    outcome => best = outcome.or_else(|clash| best.map_err(|_| clash)),
                }
            }
            self.is_lenient = false;
            self.known.clear();
        }
        best
    }

    /// Decides among the moves of some positions, which are sorted, with at most `left` more tokens.
    fn explore(
        &mut self,
        mut positions: Vec<Position>,
        left: usize,
        keywords: &[usize],
    ) -> Result<Choice, Clash> {
        let state = self.state;
        let clash = |moves, cause| Clash {
            state,
            moves,
            word: Vec::new(),
            cause,
            escapes: false,
        };
        let mut kept = Vec::with_capacity(positions.len());
        for same in positions.chunk_by(|a, b| (a.state, a.stack) == (b.state, b.stack)) {
            let moves: Vec<_> = same.iter().map(|position| position.of).collect();
            let winner = if same.len() == 1 || self.is_lenient {
                self.favourite(&moves, keywords)
            } else {
                None
            };
            kept.push(Position {
                of: winner.ok_or_else(|| clash(moves, Cause::Merged))?,
                ..same[0]
            });
        }
        positions = kept;
        let moves: Vec<_> = positions
            .iter()
            .map(|position| position.of)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        if moves.len() == 1 || left == 0 {
            let winner = if moves.len() == 1 || self.is_lenient {
                self.favourite(&moves, keywords)
            } else {
                None
            };
            return winner
                .map(Choice::Move)
                .ok_or_else(|| clash(moves, Cause::Cap));
        }
        let key = (positions, left, keywords.to_vec());
        if let Some(&choice) = self.known.get(&key) {
            return Ok(choice);
        }
        if self.made.work > self.deadline {
            return Err(clash(moves, Cause::Work));
        }
        let mut edges = Vec::new();
        for claim in self.claims(&key.0, &moves).chunk_by(|a, b| a.0 == b.0) {
            let token = claim[0].0;
            if let [(_, only)] = *claim {
                edges.push((token, Choice::Move(only)));
                continue;
            }
            let (next, readers) = self
                .advance(&key.0, token, false)
                .ok_or_else(|| clash(moves.clone(), Cause::Work))?;
            if !next.is_empty() {
                let left = if token == TokenId::END { 0 } else { left - 1 };
                let choice = self.explore(
                    next,
                    left,
                    if keywords.is_empty() {
                        &readers
                    } else {
                        keywords
                    },
                );
                edges.push((
                    token,
                    choice.map_err(|clash| Clash {
                        word: [&[token], &clash.word[..]].concat(),
                        ..clash
                    })?,
                ));
            }
        }
        let choice = match edges.first() {
            None => Choice::Move(moves[0]),
            Some(&(_, only @ Choice::Move(_))) if edges.iter().all(|edge| edge.1 == only) => only,
            Some(_) => {
                self.made.nodes.push(Node {
                    depth: 1 + self.made.depth_after(&edges),
                    edges,
                });
                Choice::Peek(self.made.nodes.len() - 1)
            }
        };
        self.known.insert(key, choice);
        Ok(choice)
    }

    /// Each token that can come next with each move that it can come with, sorted.
    fn claims(&mut self, positions: &[Position], moves: &[usize]) -> Vec<(TokenId, usize)> {
        let mut claims = Vec::new();
        for &of in moves {
            let mut tokens = self.flow.no_tokens();
            for position in positions.iter().filter(|position| position.of == of) {
                let below = |&(_, stack): &(StateId, usize)| {
                    stack.checked_sub(1).map(|entry| self.stacks[entry])
                };
                let stack = std::iter::successors(Some((position.state, position.stack)), below);
                self.flow
                    .next_tokens(self.machine, stack.map(|(state, _)| state), &mut tokens);
            }
            claims.extend(tokens.iter().map(|token| (TokenId(token), of)));
        }
        self.made.work += claims.len() / 4 + positions.len();
        claims.sort_unstable();
        claims
    }

    /// The positions after a token; and if only some moves read it as a soft keyword, those moves.
    /// `None` past the deadline: rules that can be empty can make exponentially many stacks.
    fn advance(
        &mut self,
        from: &[Position],
        token: TokenId,
        is_first: bool,
    ) -> Option<(Vec<Position>, Vec<usize>)> {
        let (machine, flow) = (self.machine, self.flow);
        let mut open: Vec<_> = from
            .iter()
            .map(|&position| (position, None, is_first))
            .collect();
        let (mut seen, mut after, mut readers, mut as_name) =
            (HashSet::new(), BTreeSet::new(), BTreeSet::new(), false);
        while let Some((position, bar, is_first)) = open.pop() {
            self.made.work += 1;
            (self.made.work <= self.deadline).then_some(())?;
            let state = &machine.states[position.state];
            let can_follow = flow.follow[state.unit].contains(token.0);
            let fits = flow.first[position.state].contains(token.0)
                || can_follow && flow.nullable[position.state];
            if !fits || !is_first && !seen.insert((position, bar)) {
                continue;
            }
            let moves = if is_first {
                &state.moves[position.of..=position.of]
            } else {
                &state.moves[..]
            };
            self.made.work += moves.len() / 8;
            for step in moves.iter().filter(|step| !Level::bars(bar, step)) {
                let mut go = |state, stack, bar| {
                    open.push((
                        Position {
                            state,
                            stack,
                            ..position
                        },
                        bar,
                        false,
                    ))
                };
                match step.action {
                    Action::Shift(wanted) if machine.reads(wanted, token) => {
                        after.insert(Position {
                            state: step.next,
                            ..position
                        });
                        readers.extend((wanted == token).then_some(position.of));
                        as_name |= wanted != token;
                    }
                    Action::Shift(_) | Action::Reject(_) => {}
                    Action::Call(callee) => {
                        let start = machine.units[callee].start;
                        if flow.nullable[start] || flow.first[start].contains(token.0) {
                            go(
                                start,
                                1 + self.stacks.intern((step.next, position.stack)),
                                bar,
                            );
                        }
                    }
                    Action::Exit(exit) if position.stack > 0 => {
                        let (state, stack) = self.stacks[position.stack - 1];
                        go(state, stack, Level::join(bar, exit));
                    }
                    Action::Exit(exit) if can_follow => {
                        self.escapes = true;
                        flow.sites[state.unit].iter().for_each(|&site| {
                            go(machine.step(site).next, 0, Level::join(bar, exit))
                        });
                    }
                    Action::Exit(_) => {}
                    Action::Close { .. } | Action::Mark(_) | Action::Skip => {
                        go(step.next, position.stack, bar)
                    }
                }
            }
        }
        let differs = as_name && after.iter().any(|position| !readers.contains(&position.of));
        self.saw_keyword |= differs && !readers.is_empty();
        Some((
            after.into_iter().collect(),
            if differs {
                readers.into_iter().collect()
            } else {
                Vec::new()
            },
        ))
    }

    /// The move that wins without lookahead: a soft keyword beats a name, and then `@prefer` beats the rest.
    fn favourite(&mut self, candidates: &[usize], keywords: &[usize]) -> Option<usize> {
        if let [only] = *candidates {
            return Some(only);
        }
        let mut rivals: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|index| keywords.contains(index))
            .collect();
        if rivals.is_empty() {
            rivals = candidates.to_vec();
        }
        let prefers = |index: usize| &self.machine.states[self.state].moves[index].prefers;
        let beats = |a, b| {
            prefers(a).len() > prefers(b).len()
                && prefers(b).iter().all(|span| prefers(a).contains(span))
        };
        let winner = rivals
            .iter()
            .copied()
            .max_by_key(|&index| prefers(index).len())?;
        rivals
            .iter()
            .all(|&other| other == winner || beats(winner, other))
            .then_some(())?;
        self.made
            .prefers
            .extend(prefers(winner).iter().filter(|_| rivals.len() > 1));
        Some(winner)
    }
}

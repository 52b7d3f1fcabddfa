//! Runs a decision's rivals over tokens, without knowing what called its unit.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Policy;
use crate::analysis::flow::{self, Flow};
use crate::analysis::machine::{Action, Level, Machine, Move, StateId, UnitId};
use crate::base::interner::Interner;
use crate::grammar::TokenId;

/// Where one of the decision's moves has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Position {
    pub state: StateId,
    /// The calls that were made on the way. Stack 0 has none: the unit may return to any of its callers.
    pub stack: usize,
    /// The index of the decision's move.
    pub of: usize,
    pub base: Base,
    /// False if a rule of the grammar may have stopped it on the way, which the lookahead cannot tell.
    pub is_certain: bool,
    /// The position's rank by how it has read soft keywords; 0 is the best. At the first soft keyword that two
    /// positions read differently, the one with the lower rank took it as a keyword, and the other as a name.
    pub keyword_rank: usize,
}

/// What lies under a position's own calls, in terms of the parser's stack at the decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Base {
    /// That whole stack: the unit has not returned.
    Whole,
    /// What was under the frame that it returned to last, in this state and before its first token.
    Under(StateId),
    /// Nothing is known, or nobody asks.
    Unknown,
}

/// For each state, what is known of the sentences that it refuses although the grammar derives them.
pub(super) struct Strictness {
    /// Whether it has a `@commit`, a `nonassoc` operator, or a `@prefer` that may guess.
    pub may_refuse: Vec<bool>,
    /// Whether its unit can end without a token, and without passing such a state.
    pub ends_freely: Vec<bool>,
}

pub(super) struct Runner<'a> {
    machine: &'a Machine,
    flow: &'a Flow,
    pub strictness: LazyCell<Strictness, Box<dyn FnOnce() -> Strictness + 'a>>,
    /// Stack `n + 1` is entry `n`: a state to return to, and the stack under it.
    stacks: Interner<(StateId, usize)>,
    /// For a unit and a token, the states that the unit can return to and that the token can come in.
    returns: FxHashMap<(UnitId, TokenId), Vec<StateId>>,
    /// The memory of the last pass. A large grammar makes millions of passes.
    spare: Pass,
    pub work: usize,
    /// `advance` gives up once the work passes this.
    pub deadline: usize,
    /// Whether a position has returned from the decision's unit since this was last cleared.
    pub escapes: bool,
    /// Whether some positions have read a soft keyword as a keyword and others as a name, since this was last cleared.
    pub saw_keyword: bool,
}

/// One token's pass over some positions.
#[derive(Default)]
struct Pass {
    /// Positions that have yet to take the token, each with its bar.
    open: Vec<(Position, Option<Level>)>,
    seen: FxHashSet<(Position, Option<Level>)>,
    after: Vec<Position>,
    is_first: bool,
}

impl Strictness {
    fn new(machine: &Machine, policy: Policy<'_>) -> Self {
        let may_refuse = |state: StateId| {
            let moves = &machine.states[state].moves;
            let refuses = |step: &Move| step.excluded.is_some() || step.is_refused;
            let has_prefers = moves.iter().any(|step| !step.prefers.is_empty());
            moves.iter().any(refuses) || has_prefers && !(policy.is_unbounded)(state, &[])
        };
        let may_refuse: Vec<_> = machine.state_ids().map(may_refuse).collect();
        let ends_freely = flow::nullable(machine, |state| !may_refuse[state]);
        Self {
            may_refuse,
            ends_freely,
        }
    }
}

impl<'a> Runner<'a> {
    pub fn new(machine: &'a Machine, flow: &'a Flow, policy: Policy<'a>) -> Self {
        Self {
            machine,
            flow,
            strictness: LazyCell::new(Box::new(move || Strictness::new(machine, policy))),
            stacks: Interner::default(),
            returns: FxHashMap::default(),
            spare: Pass::default(),
            work: 0,
            deadline: 0,
            escapes: false,
            saw_keyword: false,
        }
    }

    /// A position's state, and then the states that it has to return to.
    pub fn frames(&self, position: Position) -> impl Iterator<Item = StateId> {
        let below =
            |&(_, stack): &(StateId, usize)| stack.checked_sub(1).map(|entry| self.stacks[entry]);
        std::iter::successors(Some((position.state, position.stack)), below).map(|(state, _)| state)
    }

    /// Each token that can come next with each move that it can come with, sorted. `moves` must be sorted.
    pub fn claims(&mut self, positions: &[Position], moves: &[usize]) -> Vec<(TokenId, usize)> {
        let mut claims = Vec::new();
        for &of in moves {
            let mut tokens = self.flow.no_tokens();
            for &position in positions.iter().filter(|position| position.of == of) {
                self.flow
                    .next_tokens(self.machine, self.frames(position), &mut tokens);
            }
            claims.extend(tokens.iter().map(|token| (TokenId(token), of)));
        }
        self.work += claims.len() / 4 + positions.len();
        // Each move's claims are in order already, and the stable sort only has to merge them.
        claims.sort_by_key(|claim| claim.0);
        claims
    }

    /// The positions of a state's rivals after their first token, sorted. Only with the base [`Base::Whole`] do
    /// they keep track of their base and their certainty. `None` past the deadline.
    pub fn start(
        &mut self,
        state: StateId,
        rivals: &[usize],
        token: TokenId,
        base: Base,
    ) -> Option<Vec<Position>> {
        let mut pass = std::mem::take(&mut self.spare);
        pass.is_first = true;
        for &of in rivals.iter().rev() {
            self.work += 1;
            let position = Position {
                state,
                stack: 0,
                of,
                base,
                is_certain: base == Base::Whole,
                keyword_rank: 0,
            };
            self.make_move(
                position,
                None,
                self.machine.step((state, of)),
                token,
                &mut pass,
            );
            self.run(&mut pass, token)?;
        }
        Some(self.finish(pass))
    }

    /// The positions after a further token, sorted. `None` past the deadline.
    pub fn advance(&mut self, from: &[Position], token: TokenId) -> Option<Vec<Position>> {
        let mut pass = std::mem::take(&mut self.spare);
        pass.is_first = false;
        pass.open
            .extend(from.iter().map(|&position| (position, None)));
        self.run(&mut pass, token)?;
        Some(self.finish(pass))
    }

    /// Moves every open position until it has taken the token or failed.
    ///
    /// A position fails at the second of two `nonassoc` operators. Such a move is followed only in [`Self::start`], as
    /// a rival of the decision itself.
    fn run(&mut self, pass: &mut Pass, token: TokenId) -> Option<()> {
        let (machine, flow) = (self.machine, self.flow);
        while let Some((mut position, bar)) = pass.open.pop() {
            // Rules that can be empty can make exponentially many stacks, even at one token.
            self.work += 1;
            if self.work > self.deadline {
                return None;
            }
            let state = &machine.states[position.state];
            if !self.fits(position.state, token) || !pass.seen.insert((position, bar)) {
                continue;
            }
            if position.is_certain && self.strictness.may_refuse[position.state] {
                position.is_certain = false;
            }
            let Some(indices) = flow.moves_at(machine, position.state, token) else {
                self.work += state.moves.len() / 8;
                for step in state.moves.iter().filter(|step| !step.is_refused) {
                    self.make_move(position, bar, step, token, pass);
                }
                continue;
            };
            let known = pass.after.len();
            for index in indices {
                self.work += 1;
                let step = &state.moves[index];
                if !step.is_refused {
                    self.make_move(position, bar, step, token, pass);
                }
            }
            // The many tokens of a wide state then lead to the same positions, and share what comes of those.
            for taken in &mut pass.after[known..] {
                taken.state = flow.alike[taken.state];
            }
        }
        Some(())
    }

    /// Whether a token can come next in a state.
    fn fits(&self, state: StateId, token: TokenId) -> bool {
        let (flow, unit) = (self.flow, self.machine.states[state].unit);
        flow.nullable[state] && flow.follow[unit].contains(token.0)
            || flow.first[state].contains(token.0)
    }

    fn finish(&mut self, mut pass: Pass) -> Vec<Position> {
        let mut positions = std::mem::take(&mut pass.after);
        // Clearing a table takes time by its size, so one that is far too large is not kept.
        if pass.seen.capacity() <= 64 * (1 + pass.seen.len()) {
            pass.seen.clear();
            self.spare = pass;
        }
        positions.sort_unstable();
        // Of positions that differ only in their keyword rank, the first is the best.
        positions.dedup_by_key(|position| Position {
            keyword_rank: 0,
            ..*position
        });
        // Only the order of the ranks matters. Renumbering them from 0 makes more sets of positions equal, so more are
        // cached.
        let mut ranks: Vec<_> = positions
            .iter()
            .map(|position| position.keyword_rank)
            .collect();
        ranks.sort_unstable();
        ranks.dedup();
        for position in &mut positions {
            position.keyword_rank = ranks.partition_point(|&rank| rank < position.keyword_rank);
        }
        self.saw_keyword |= ranks.len() > 1;
        positions
    }

    fn make_move(
        &mut self,
        from: Position,
        bar: Option<Level>,
        step: &Move,
        token: TokenId,
        pass: &mut Pass,
    ) {
        let (machine, flow) = (self.machine, self.flow);
        if Level::bars(bar, step) || step.excludes(token) {
            return;
        }
        let next = Position {
            state: step.next,
            ..from
        };
        match step.action {
            Action::Shift(wanted) if machine.reads(wanted, token) => {
                let is_name = wanted != machine.kind(token);
                let keyword_rank = 2 * from.keyword_rank + usize::from(is_name);
                pass.after.push(Position {
                    keyword_rank,
                    ..next
                });
            }
            Action::Shift(_) => {}
            Action::Call(callee) => {
                let state = machine.units[callee].start;
                if flow.nullable[state] || flow.first[state].contains(token.0) {
                    let stack = 1 + self.stacks.intern((step.next, from.stack));
                    pass.open.push((
                        Position {
                            state,
                            stack,
                            ..from
                        },
                        bar,
                    ));
                }
            }
            Action::Exit(level) => self.exit(from, Level::join(bar, level), token, pass),
            Action::Close { .. } | Action::Mark(_) | Action::Skip => pass.open.push((next, bar)),
        }
    }

    fn exit(&mut self, from: Position, bar: Option<Level>, token: TokenId, pass: &mut Pass) {
        if let Some(entry) = from.stack.checked_sub(1) {
            let (state, stack) = self.stacks[entry];
            pass.open.push((
                Position {
                    state,
                    stack,
                    ..from
                },
                bar,
            ));
            return;
        }
        let unit = self.machine.states[from.state].unit;
        if !self.flow.follow[unit].contains(token.0) {
            return;
        }
        self.escapes = true;
        let is_tracked = pass.is_first && from.is_certain;
        // A rule for names is called from thousands of places, and a token can come after few of them.
        let sites = &self.flow.sites[unit];
        if !self.returns.contains_key(&(unit, token)) {
            let states = sites.iter().map(|&site| self.machine.step(site).next);
            let fitting = states.filter(|&state| self.fits(state, token)).collect();
            self.returns.insert((unit, token), fitting);
        }
        let fitting = &self.returns[&(unit, token)];
        // The budgets count every site, up to the deadline, so that the cache changes no decision.
        let until_deadline = (self.deadline + 1).saturating_sub(self.work);
        self.work += until_deadline.min(sites.len() - fitting.len());
        for &state in fitting {
            let base = if is_tracked {
                Base::Under(state)
            } else {
                Base::Unknown
            };
            pass.open.push((
                Position {
                    state,
                    base,
                    is_certain: is_tracked,
                    ..from
                },
                bar,
            ));
        }
    }
}

/// The moves that have some position, sorted.
pub(super) fn moves_of(positions: &[Position]) -> Vec<usize> {
    let mut moves: Vec<_> = positions.iter().map(|position| position.of).collect();
    moves.sort_unstable();
    moves.dedup();
    moves
}

/// How many more tokens may be looked at after this one. Nothing comes after the end of input.
pub(super) fn left_after(machine: &Machine, token: TokenId, left: usize) -> usize {
    if machine.kind(token) == TokenId::END {
        0
    } else {
        left - 1
    }
}

//! An engine that says which tokens fit: a function from a configuration and one token to the next configuration.
//!
//! It never looks ahead, so it fails at the first token that no sentence can have. Where the main loop would look
//! ahead, it follows every outcome as a *branch*. With `s = "a" "b" | @prefer "a" "b" "c"`:
//!
//! ```text
//! a    two branches, one for each alternative; each assumes that the lookahead will choose it
//! b    both take it, and the lookahead has not chosen yet
//! c    the lookahead chooses the second alternative, so the first branch is dropped
//! ```
//!
//! These assumptions make it accept exactly what the main loop accepts, also where `@prefer` gives up sentences. A
//! fork gives up no sentence, so its branches assume nothing, and they are kept together as one set of stacks.
//!
//! It keeps [the engines' contract](super), and gives up only when its budget of steps is spent.

mod completion;
mod questions;
mod returns;

use alloc::vec;
use alloc::vec::Vec;

use returns::Returns;

use super::cells::{self, Blocked, Notes};
use super::stacks::{EMPTY, Stacks};
use super::{STEPS_A_BYTE, budget, sorted};
use crate::grammar::{Dynamic, Grammar};
use crate::id_map::{IdMap, Numbered, hash};
use crate::lex::TokenSet;
use crate::machine::{Effect, Frame};
use crate::meter;
use crate::tables::{Cell, Class, ParserTables, Tables, UNKNOWN};

/// A *configuration*: all that the recogniser knows after some tokens. It is the number of a set of stacks or, with the
/// top bit set, the number of a group of branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Config(u32);

const GROUP: u32 = 1 << 31;

impl Config {
    /// After the end of a sentence, when no rule is open any more.
    pub const ACCEPTED: Self = Self(EMPTY);

    /// Whether a sentence and the end of input have been taken.
    pub fn is_accepted(self) -> bool {
        self == Self::ACCEPTED
    }
}

/// The decisions whose lookahead has not ended yet. For each, the row that its lookahead automaton has reached, and the
/// outcome that the branch has assumed.
type Assumptions = Vec<(u32, u32)>;

/// Some stacks, which are valid only if the assumptions come true.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Branch {
    assumptions: Assumptions,
    stacks: u32,
}

/// A branch that has not yet taken the present token.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    assumptions: Assumptions,
    top: Top,
}

impl Pending {
    fn differs_only_below(&self, other: &Self) -> bool {
        (self.top.state, self.top.notes) == (other.top.state, other.top.notes)
            && self.assumptions == other.assumptions
    }
}

/// A state on its way to take the present token, with the set of stacks under it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Top {
    state: u32,
    notes: Notes,
    below: u32,
}

/// The branches at one token.
#[derive(Default)]
struct Round {
    waiting: Vec<Pending>,
    done: Vec<Branch>,
    is_proper: bool,
}

#[derive(Clone, Copy)]
struct Transition {
    config: Config,
    /// False if the token only fits an error production, or only as a soft keyword taken for a name.
    is_proper: bool,
}

/// The result of running one stack on a token.
enum Reached {
    /// The token is taken, and this set of stacks is left.
    Taken(u32),
    /// A rule returns to several stacks.
    Union,
    Blocked(Blocked),
}

/// Recent steps are remembered in this many slots. Text repeats itself, so most steps are found there.
const CACHE: usize = 1 << 10;
/// Until the recogniser has taken this many steps, neither the cache nor the sets of tokens are worth making.
const FEW_STEPS: u64 = 300;
/// One token may take this many steps for each stack that is stored, besides the usual budget.
const STEPS_A_STACK: u64 = 16;

/// Says which tokens fit, one at a time, from any configuration that it has given. It takes and gives
/// tokens as their columns.
pub struct Recogniser<'a> {
    pub(super) tables: &'a Tables,
    pub(super) stacks: Stacks<'a>,
    groups: Numbered<Vec<Branch>>,
    /// [`Self::step_branches`], if the grammar has decisions or split tokens. It is a pointer so that other grammars do
    /// not link that code.
    with_branches: fn(&mut Recogniser<'_>, Config, u16) -> Option<Transition>,
    /// The set that `likely_tokens` last made for a group.
    joined: TokenSet,
    cache: Vec<(Config, u16, Option<Transition>)>,
    /// Where long chains of returns lead. See [`returns`].
    shortcuts: IdMap,
    /// The work done so far. Budgets count this, never time.
    pub steps: u64,
    /// The steps of all races between the readings of split tokens, and how far in the text they have got.
    race_steps: u64,
    raced_to: u32,
    /// False once the rest of the text is skipped, where it does not matter how a split token is cut.
    pub(crate) runs_races: bool,
    /// Whether the recogniser has met a decision that may fork. Until then its time is linear without any budget.
    has_forked: bool,
    /// Whether the recogniser has run out of steps. Its answers mean nothing after that.
    pub is_exhausted: bool,
}

impl<'a> Recogniser<'a> {
    /// A recogniser that has seen nothing yet.
    pub fn new(tables: &'a Tables) -> Self {
        Self::of::<Dynamic>(tables)
    }

    /// Like [`Self::new`], but with only the code that one grammar needs.
    pub(crate) fn of<G: Grammar>(tables: &'a Tables) -> Self {
        Self {
            tables,
            stacks: Stacks::new(tables),
            groups: Numbered::default(),
            with_branches: if G::DECIDES || G::GUIDED {
                |this, config, column| this.step_branches(config, column)
            } else {
                |_, _, _| None
            },
            joined: TokenSet::default(),
            cache: Vec::new(),
            shortcuts: IdMap::default(),
            steps: 0,
            race_steps: 0,
            raced_to: 0,
            runs_races: true,
            has_forked: false,
            is_exhausted: false,
        }
    }

    /// The configuration before the first token of an entry point.
    pub fn start(&mut self, entry: usize) -> Config {
        self.push(Config::ACCEPTED, self.tables.parser.entries[entry])
    }

    /// The configuration of the main loop, given its frames and its state.
    pub(crate) fn resume(&mut self, frames: &[Frame], state: u32) -> Config {
        let below = self.stacks.of_frames(frames);
        self.push(Config(below), state)
    }

    /// Pushes a state onto a stack that `start` or `push` gave.
    pub fn push(&mut self, below: Config, state: u32) -> Config {
        Config(self.stacks.push(below.0, state))
    }

    /// Gives up if some work has taken more steps than this many tokens allow. False if the recogniser has given up.
    pub(crate) fn check_budget(&mut self, steps: u64, tokens: u64) -> bool {
        self.is_exhausted |= self.has_forked && steps > budget(tokens);
        !self.is_exhausted
    }

    /// Counts the steps since `steps_before` for a race that has got to a position.
    pub(super) fn charge_race(&mut self, steps_before: u64, position: u32) {
        self.race_steps += self.steps - steps_before;
        self.raced_to = self.raced_to.max(position);
        self.is_exhausted |= self.race_steps > budget(0) + STEPS_A_BYTE * u64::from(self.raced_to);
    }

    fn branches(&self, config: Config) -> Vec<Branch> {
        match config.0.checked_sub(GROUP) {
            Some(group) => self.groups.values[group as usize].clone(),
            None => vec![Branch {
                assumptions: Vec::new(),
                stacks: config.0,
            }],
        }
    }

    /// The configuration that has the branches of two others.
    pub fn either(&mut self, first: Config, second: Config) -> Config {
        let mut branches = self.branches(first);
        branches.extend(self.branches(second));
        self.config_of(branches).unwrap_or(first)
    }

    /// The configuration after a token, if that fits.
    #[inline]
    pub fn after(&mut self, config: Config, column: u16) -> Option<Config> {
        Some(self.step(config, column)?.config)
    }

    #[inline]
    fn step(&mut self, config: Config, column: u16) -> Option<Transition> {
        self.steps += 1;
        meter::count(1);
        let slot = hash(config.0, column.into()) % CACHE;
        match self.cache.get(slot) {
            Some(&(from, by, step)) if (from, by) == (config, column) => step,
            _ => self.step_anew(config, column, slot),
        }
    }

    fn step_anew(&mut self, config: Config, column: u16, slot: usize) -> Option<Transition> {
        let step = self
            .step_one_stack(config, column)
            .unwrap_or_else(|| (self.with_branches)(self, config, column));
        if self.steps > FEW_STEPS {
            self.cache.resize(CACHE, (Config::ACCEPTED, UNKNOWN, None));
            self.cache[slot] = (config, column, step);
        }
        step
    }

    /// Takes a step with a single stack. The outer `None` means that the step needs branches.
    fn step_one_stack(&mut self, config: Config, column: u16) -> Option<Option<Transition>> {
        if config.0 >= GROUP || self.is_exhausted {
            return None;
        }
        let mut top = self.top(config.0, Notes::default())?;
        match self.follow(&mut top, column) {
            Reached::Taken(stacks) => Some(Some(Transition {
                config: Config(stacks),
                is_proper: !top.notes.is_improper,
            })),
            Reached::Blocked(Blocked::Failure) => Some(None),
            Reached::Union | Reached::Blocked(Blocked::Decision(_)) => None,
        }
    }

    fn step_branches(&mut self, config: Config, column: u16) -> Option<Transition> {
        let mut round = Round::default();
        for Branch {
            mut assumptions,
            stacks,
        } in self.branches(config)
        {
            if self.keeps_assumptions(&mut assumptions, column) {
                self.wake(stacks, Notes::default(), &assumptions, &mut round);
            }
        }
        let deadline = self.steps + budget(0) + STEPS_A_STACK * self.stacks.len() as u64;
        // Branches wait at each decision, so that those which meet there are followed only once.
        while !round.waiting.is_empty() {
            self.is_exhausted |= self.has_forked && self.steps > deadline;
            if self.is_exhausted {
                return None;
            }
            let waiting = sorted(core::mem::take(&mut round.waiting));
            for same in waiting.chunk_by(Pending::differs_only_below) {
                let mut united = same[0].clone();
                united.top.below = self.unite(same.iter().map(|pending| pending.top.below));
                self.run(united, column, &mut round);
            }
        }
        Some(Transition {
            config: self.config_of(round.done)?,
            is_proper: round.is_proper,
        })
    }

    fn unite(&mut self, mut sets: impl ExactSizeIterator<Item = u32>) -> u32 {
        if sets.len() == 1 {
            return sets.next().unwrap_or(EMPTY);
        }
        let (union, work) = self.stacks.unite(sets);
        self.steps += work;
        union
    }

    fn config_of(&mut self, mut done: Vec<Branch>) -> Option<Config> {
        if done.iter().any(|branch| branch.stacks == EMPTY) {
            return Some(Config::ACCEPTED);
        }
        if done.len() > 1 {
            done = sorted(done);
            let alike = done.chunk_by(|a, b| a.assumptions == b.assumptions);
            let united = alike.map(|same| Branch {
                assumptions: same[0].assumptions.clone(),
                stacks: self.unite(same.iter().map(|branch| branch.stacks)),
            });
            done = united.collect();
        }
        Some(Config(match &done[..] {
            [] => return None,
            [only] if only.assumptions.is_empty() => only.stacks,
            _ => GROUP + self.groups.number(&done),
        }))
    }

    /// Moves the lookahead of a branch's open decisions past a token. False if one of them ends in another outcome than
    /// the branch has assumed.
    fn keeps_assumptions(&self, assumptions: &mut Assumptions, column: u16) -> bool {
        let mut agrees = true;
        assumptions.retain_mut(|(row, outcome)| {
            let cell = ParserTables::cell(&self.tables.parser.cells, *row, column);
            *row = cell.next();
            let is_open = cell.is(Class::Decide);
            agrees &= is_open || cell.is(Class::Shift) && cell.next() == *outcome;
            is_open
        });
        agrees
    }

    /// The top state of a set of stacks, unless the set is empty or a union.
    fn top(&self, set: u32, notes: Notes) -> Option<Top> {
        let (state, below) = self.stacks.pop(set)?;
        Some(Top {
            state,
            notes,
            below,
        })
    }

    /// Queues a branch for each top state of a set of stacks.
    fn wake(&self, set: u32, notes: Notes, assumptions: &Assumptions, round: &mut Round) {
        for top in self
            .stacks
            .parts(set)
            .filter_map(|part| self.top(part, notes))
        {
            let assumptions = assumptions.clone();
            round.waiting.push(Pending { assumptions, top });
        }
    }

    /// Runs one branch until it takes the token, fails or branches again.
    fn run(&mut self, mut pending: Pending, column: u16, round: &mut Round) {
        let reached = self.follow(&mut pending.top, column);
        let Pending { assumptions, top } = pending;
        match reached {
            Reached::Taken(stacks) => {
                round.is_proper |= !top.notes.is_improper;
                round.done.push(Branch {
                    assumptions,
                    stacks,
                });
            }
            Reached::Union => self.wake(top.below, top.notes, &assumptions, round),
            Reached::Blocked(Blocked::Decision(cell)) => {
                self.branch_at(top, &assumptions, cell, round)
            }
            Reached::Blocked(Blocked::Failure) => {}
        }
    }

    /// Runs the cells for a token, for as long as there is only one way to go.
    fn follow(&mut self, top: &mut Top, column: u16) -> Reached {
        let mut returns = Returns::default();
        let reached = self.follow_returns(top, column, &mut returns);
        returns.remember(&mut self.shortcuts, column);
        reached
    }

    #[inline(always)]
    fn follow_returns(&mut self, top: &mut Top, column: u16, returns: &mut Returns) -> Reached {
        loop {
            self.steps += 1;
            let push = |state| top.below = self.stacks.push(top.below, state);
            match cells::run(&self.tables.parser, top.state, column, &mut top.notes, push) {
                Ok(Effect::Advance(next)) => {
                    return Reached::Taken(self.stacks.push(top.below, next));
                }
                Ok(Effect::AdvanceReturn) => return Reached::Taken(top.below),
                Ok(Effect::Accept) => return Reached::Taken(EMPTY),
                Ok(Effect::Goto(next)) => top.state = next,
                // Without this test, a branch that only returns would cost the depth of the stack at each token.
                Ok(Effect::Return)
                    if self.has_forked && !self.stacks.may_take(top.below, column) =>
                {
                    return Reached::Blocked(Blocked::Failure);
                }
                Ok(Effect::Return) => {
                    if top.notes == Notes::default() {
                        top.below = returns.pass(&self.shortcuts, top.below, column);
                    }
                    match self.top(top.below, top.notes) {
                        Some(caller) => *top = caller,
                        None => return Reached::Union,
                    }
                }
                Err(blocked) => return Reached::Blocked(blocked),
            }
        }
    }

    /// Makes a branch for each outcome of a decision.
    fn branch_at(
        &mut self,
        top: Top,
        assumptions: &Assumptions,
        decision: Cell,
        round: &mut Round,
    ) {
        let parser = &self.tables.parser;
        let may_fork = parser.may_fork(decision);
        self.has_forked |= may_fork;
        // A decision that is met twice at one token sees the same tokens, and so goes the same way.
        let earlier = assumptions.iter().find(|(row, _)| *row == decision.next());
        for &state in parser.outcomes(decision) {
            let mut assumptions = assumptions.clone();
            match earlier {
                Some(&(_, taken)) if taken != state => continue,
                None if !may_fork => assumptions.push((decision.next(), state)),
                _ => {}
            }
            let top = Top { state, ..top };
            round.waiting.push(Pending { assumptions, top });
        }
    }
}

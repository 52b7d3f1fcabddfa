//! The parser as a function from a configuration and one token to the next configuration.
//!
//! It never looks ahead, so it fails at the first token that no sentence can have. Where the main loop
//! would look ahead, it follows every outcome as a *thread*. With `s = "a" "b" | @prefer "a" "b" "c"`:
//!
//! ```text
//! a    two threads, one for each alternative; each owes the lookahead its own outcome
//! b    both take it, and the lookahead has not chosen yet
//! c    the lookahead chooses the second, so the first is dropped
//! ```
//!
//! What a thread owes makes it accept just what the main loop accepts, also where `@prefer` gives up
//! sentences. A decision that the explorer makes gives up none, so its threads owe nothing, and they are
//! kept together as one set of stacks.

mod completion;
mod questions;

use alloc::vec;
use alloc::vec::Vec;

use super::effect::{self, Effect, Notes};
use super::stacks::{EMPTY, Stacks};
use super::{STEPS_A_BYTE, budget, sorted};
use crate::grammar::{Dynamic, Grammar};
use crate::id_map::{Numbered, hash};
use crate::lex::TokenSet;
use crate::tables::{Cell, Class, ParserTables, Tables, UNKNOWN};

/// All that is known after some tokens. It is a set of stacks, or with the top bit set, a group of threads.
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

/// Open decisions: the row that each has reached, and the outcome that a thread took.
type Owed = Vec<(u32, u32)>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    owed: Owed,
    stacks: u32,
}

/// A thread that has not yet taken the present token. Those that differ only in `below` go on as one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Runner {
    state: u32,
    notes: Notes,
    owed: Owed,
    below: u32,
}

/// The threads at one token.
#[derive(Default)]
struct Round {
    waiting: Vec<Runner>,
    done: Vec<Thread>,
    is_proper: bool,
}

#[derive(Clone, Copy)]
struct Step {
    config: Config,
    /// False if the token only fits an error production, or only as a soft keyword taken for a name.
    is_proper: bool,
}

/// Where one stack gets with a token.
enum Reached {
    /// The token is taken, and this set of stacks is left.
    Taken(u32),
    /// A rule returns to several stacks.
    Union,
    Decision(Cell),
    Failure,
}

/// Recent steps are remembered in this many slots. Text repeats itself, so most steps are found there.
const CACHE: usize = 1 << 10;
/// Before this many steps, neither that nor the sets of tokens repay what it takes to make them.
const FEW_STEPS: u64 = 300;
/// One token may take this many steps for each stack that is stored, besides the usual budget.
const STEPS_A_STACK: u64 = 16;

/// Says which tokens fit, one at a time, from any configuration that it has given. It takes and gives
/// tokens as their columns.
pub struct Recogniser<'a> {
    pub(super) tables: &'a Tables,
    stacks: Stacks<'a>,
    groups: Numbered<Vec<Thread>>,
    /// [`Self::step_threads`], if the grammar has decisions or split tokens. Other programs do not link it.
    with_threads: fn(&mut Recogniser<'_>, Config, u16) -> Option<Step>,
    /// The set that `takes` last made for a group.
    joined: TokenSet,
    cache: Vec<(Config, u16, Option<Step>)>,
    /// The work done so far. Budgets count this, never time.
    pub steps: u64,
    /// The steps of all races between the readings of split tokens, and how far in the text they have got.
    race_steps: u64,
    raced_to: u32,
    /// False once the rest of the text is skipped, where it does not matter how a split token is cut.
    pub(crate) runs_races: bool,
    /// Whether it has met a decision of the explorer's. Until then its time is linear by itself.
    has_forked: bool,
    /// Whether it has run out of steps. No token fits after that.
    pub is_exhausted: bool,
}

impl<'a> Recogniser<'a> {
    /// A recogniser that has seen nothing yet.
    pub fn new(tables: &'a Tables) -> Self {
        Self::of::<Dynamic>(tables)
    }

    /// The same, with only the code that one grammar needs.
    pub(crate) fn of<G: Grammar>(tables: &'a Tables) -> Self {
        Self {
            tables,
            stacks: Stacks::new(tables),
            groups: Numbered::new(),
            with_threads: if G::DECIDES || G::GUIDED {
                |this, config, column| this.step_threads(config, column)
            } else {
                |_, _, _| None
            },
            joined: TokenSet::new(0),
            cache: Vec::new(),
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

    /// The configuration of one stack: some states to return to, outermost first, and the present one.
    pub(crate) fn start_at(&mut self, callers: impl Iterator<Item = u32>, state: u32) -> Config {
        callers
            .chain([state])
            .fold(Config::ACCEPTED, |below, state| self.push(below, state))
    }

    /// One more state on a stack that `start` or `push` gave.
    pub fn push(&mut self, below: Config, state: u32) -> Config {
        Config(self.stacks.push(below.0, state))
    }

    /// Gives up if some work has taken more steps than this many tokens allow.
    pub(crate) fn check_budget(&mut self, steps: u64, tokens: u64) {
        self.is_exhausted |= self.has_forked && steps > budget(tokens);
    }

    /// Counts some steps of a race that has got to a position.
    pub(super) fn charge_race(&mut self, steps: u64, position: u32) {
        self.race_steps += steps;
        self.raced_to = self.raced_to.max(position);
        self.is_exhausted |= self.race_steps > budget(0) + STEPS_A_BYTE * u64::from(self.raced_to);
    }

    fn threads(&self, config: Config) -> Vec<Thread> {
        match config.0.checked_sub(GROUP) {
            Some(group) => self.groups.values[group as usize].clone(),
            None => vec![Thread {
                owed: Vec::new(),
                stacks: config.0,
            }],
        }
    }

    /// The configuration that has the threads of two others.
    pub(super) fn either(&mut self, first: Config, second: Config) -> Config {
        let mut threads = self.threads(first);
        threads.extend(self.threads(second));
        self.config_of(threads).unwrap_or(first)
    }

    /// The configuration after a token, if that fits.
    #[inline]
    pub fn after(&mut self, config: Config, column: u16) -> Option<Config> {
        Some(self.step(config, column)?.config)
    }

    #[inline]
    fn step(&mut self, config: Config, column: u16) -> Option<Step> {
        self.steps += 1;
        let slot = hash(config.0, column.into()) % CACHE;
        match self.cache.get(slot) {
            Some(&(from, by, step)) if (from, by) == (config, column) => step,
            _ => self.step_anew(config, column, slot),
        }
    }

    fn step_anew(&mut self, config: Config, column: u16, slot: usize) -> Option<Step> {
        let step = self
            .step_one_stack(config, column)
            .unwrap_or_else(|| (self.with_threads)(self, config, column));
        if self.steps > FEW_STEPS {
            self.cache.resize(CACHE, (Config::ACCEPTED, UNKNOWN, None));
            self.cache[slot] = (config, column, step);
        }
        step
    }

    /// The step, if it needs no threads.
    fn step_one_stack(&mut self, config: Config, column: u16) -> Option<Option<Step>> {
        if config.0 >= GROUP || self.is_exhausted {
            return None;
        }
        let (mut state, mut below) = self.stacks.pop(config.0)?;
        let mut notes = Notes::default();
        match self.follow(&mut state, &mut below, &mut notes, column) {
            Reached::Taken(stacks) => Some(Some(Step {
                config: Config(stacks),
                is_proper: !notes.is_improper,
            })),
            Reached::Failure => Some(None),
            Reached::Union | Reached::Decision(_) => None,
        }
    }

    fn step_threads(&mut self, config: Config, column: u16) -> Option<Step> {
        let mut round = Round::default();
        for Thread { mut owed, stacks } in self.threads(config) {
            if self.pay(&mut owed, column) {
                self.resume(stacks, Notes::default(), &owed, &mut round);
            }
        }
        let deadline = self.steps + budget(0) + STEPS_A_STACK * self.stacks.len() as u64;
        // Threads wait at each decision, so that those which meet there are followed only once.
        while !round.waiting.is_empty() {
            self.is_exhausted |= self.has_forked && self.steps > deadline;
            if self.is_exhausted {
                return None;
            }
            let runners = sorted(core::mem::take(&mut round.waiting));
            for same in
                runners.chunk_by(|a, b| (a.state, a.notes, &a.owed) == (b.state, b.notes, &b.owed))
            {
                let below = self.unite(same.iter().map(|runner| runner.below));
                self.run(
                    Runner {
                        below,
                        ..same[0].clone()
                    },
                    column,
                    &mut round,
                );
            }
        }
        Some(Step {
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

    fn config_of(&mut self, mut done: Vec<Thread>) -> Option<Config> {
        if done.iter().any(|thread| thread.stacks == EMPTY) {
            return Some(Config::ACCEPTED);
        }
        if done.len() > 1 {
            done = sorted(done);
            let alike = done.chunk_by(|a, b| a.owed == b.owed);
            let united = alike.map(|same| Thread {
                owed: same[0].owed.clone(),
                stacks: self.unite(same.iter().map(|thread| thread.stacks)),
            });
            done = united.collect();
        }
        Some(Config(match &done[..] {
            [] => return None,
            [only] if only.owed.is_empty() => only.stacks,
            _ => GROUP + self.groups.number(&done),
        }))
    }

    /// Shows a token to a thread's open decisions. False if one of them goes another way.
    fn pay(&self, owed: &mut Owed, column: u16) -> bool {
        let mut agrees = true;
        owed.retain_mut(|(row, outcome)| {
            let cell = ParserTables::cell(&self.tables.parser.cells, *row, column);
            *row = cell.next();
            let is_open = cell.is(Class::Decide);
            agrees &= is_open || cell.is(Class::Shift) && cell.next() == *outcome;
            is_open
        });
        agrees
    }

    /// Lets each top state of a set go on.
    fn resume(&mut self, set: u32, notes: Notes, owed: &Owed, round: &mut Round) {
        for (state, below) in self
            .stacks
            .parts(set)
            .filter_map(|part| self.stacks.pop(part))
        {
            round.waiting.push(Runner {
                state,
                notes,
                owed: owed.clone(),
                below,
            });
        }
    }

    /// Runs one thread until it takes the token, fails or splits.
    fn run(&mut self, mut runner: Runner, column: u16, round: &mut Round) {
        match self.follow(
            &mut runner.state,
            &mut runner.below,
            &mut runner.notes,
            column,
        ) {
            Reached::Taken(stacks) => {
                round.is_proper |= !runner.notes.is_improper;
                round.done.push(Thread {
                    owed: runner.owed,
                    stacks,
                });
            }
            Reached::Union => self.resume(runner.below, runner.notes, &runner.owed, round),
            Reached::Decision(cell) => self.split(&runner, cell, round),
            Reached::Failure => {}
        }
    }

    /// Runs the cells for a token from a state, for as long as there is one way to go.
    fn follow(
        &mut self,
        state: &mut u32,
        below: &mut u32,
        notes: &mut Notes,
        column: u16,
    ) -> Reached {
        loop {
            self.steps += 1;
            let push = |state| *below = self.stacks.push(*below, state);
            match effect::run(&self.tables.parser, *state, column, notes, push) {
                Effect::Advance(next) => return Reached::Taken(self.stacks.push(*below, next)),
                Effect::AdvanceReturn => return Reached::Taken(*below),
                Effect::Accept => return Reached::Taken(EMPTY),
                Effect::Goto(next) => *state = next,
                // A rival that only returns and returns would cost the depth of the stack at each token.
                Effect::Return if self.has_forked && !self.stacks.may_take(*below, column) => {
                    return Reached::Failure;
                }
                Effect::Return => match self.stacks.pop(*below) {
                    Some(top) => (*state, *below) = top,
                    None => return Reached::Union,
                },
                Effect::Decide(cell) => return Reached::Decision(cell),
                Effect::Fail => return Reached::Failure,
            }
        }
    }

    /// Makes a thread for each outcome of a decision.
    fn split(&mut self, runner: &Runner, decision: Cell, round: &mut Round) {
        let parser = &self.tables.parser;
        let may_fork = parser.may_fork(decision);
        self.has_forked |= may_fork;
        // A decision that is met twice at one token sees the same tokens, and so goes the same way.
        let earlier = runner.owed.iter().find(|(row, _)| *row == decision.next());
        for &outcome in parser.outcomes(decision) {
            let mut thread = Runner {
                state: outcome,
                ..runner.clone()
            };
            match earlier {
                Some(&(_, taken)) if taken != outcome => continue,
                None if !may_fork => thread.owed.push((decision.next(), outcome)),
                _ => {}
            }
            round.waiting.push(thread);
        }
    }
}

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

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;

use super::budget;
use super::effect::{self, Effect, Notes};
use super::id_map::hash;
use super::stacks::{EMPTY, Stacks};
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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

/// Recent steps are remembered in this many slots. Text repeats itself, so most steps are found there.
const CACHE: usize = 1 << 10;
/// One token may take this many steps for each stack that is stored, besides the usual budget.
const STEPS_A_STACK: u64 = 16;

/// Says which tokens fit, one at a time, from any configuration that it has given. It takes and gives
/// tokens as their columns.
pub struct Recogniser<'a> {
    pub(super) tables: &'a Tables,
    stacks: Stacks<'a>,
    groups: Vec<Vec<Thread>>,
    group_ids: BTreeMap<Vec<Thread>, u32>,
    /// The set that `takes` last made for a group.
    joined: TokenSet,
    cache: Vec<(Config, u16, Option<Step>)>,
    /// The work done so far. Budgets count this, never time.
    pub steps: u64,
    /// Whether it has met a decision of the explorer's. Until then its time is linear by itself.
    has_forked: bool,
    /// Whether it has run out of steps. No token fits after that.
    pub is_exhausted: bool,
}

impl<'a> Recogniser<'a> {
    /// A recogniser that has seen nothing yet.
    pub fn new(tables: &'a Tables) -> Self {
        Self {
            tables,
            stacks: Stacks::new(tables),
            groups: Vec::new(),
            group_ids: BTreeMap::new(),
            joined: TokenSet::new(0),
            cache: vec![(Config::ACCEPTED, UNKNOWN, None); CACHE],
            steps: 0,
            has_forked: false,
            is_exhausted: false,
        }
    }

    /// The configuration before the first token of an entry point.
    pub fn start(&mut self, entry: usize) -> Config {
        self.push(Config::ACCEPTED, self.tables.parser.entries[entry])
    }

    /// One more state on a stack that `start` or `push` gave.
    pub fn push(&mut self, below: Config, state: u32) -> Config {
        Config(self.stacks.push(below.0, state))
    }

    /// Gives up if some work has taken more steps than this many tokens allow.
    pub(crate) fn check_budget(&mut self, steps: u64, tokens: u64) {
        self.is_exhausted |= self.has_forked && steps > budget(tokens);
    }

    fn threads(&self, config: Config) -> Vec<Thread> {
        match config.0.checked_sub(GROUP) {
            Some(group) => self.groups[group as usize].clone(),
            None => vec![Thread {
                owed: Vec::new(),
                stacks: config.0,
            }],
        }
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
        if (self.cache[slot].0, self.cache[slot].1) != (config, column) {
            self.cache[slot] = (config, column, self.step_threads(config, column));
        }
        self.cache[slot].2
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
            _ => *self.group_ids.entry(done).or_insert_with_key(|threads| {
                self.groups.push(threads.clone());
                GROUP + self.groups.len() as u32 - 1
            }),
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
        let stacks = loop {
            self.steps += 1;
            let push = |state| runner.below = self.stacks.push(runner.below, state);
            match effect::run(
                &self.tables.parser,
                runner.state,
                column,
                &mut runner.notes,
                push,
            ) {
                Effect::Advance(next) => break self.stacks.push(runner.below, next),
                Effect::AdvanceReturn => break runner.below,
                Effect::Accept => break EMPTY,
                Effect::Goto(next) => runner.state = next,
                // A rival that only returns and returns would cost the depth of the stack at each token.
                Effect::Return
                    if self.has_forked && !self.stacks.may_take(runner.below, column) =>
                {
                    return;
                }
                Effect::Return => match self.stacks.pop(runner.below) {
                    Some(top) => (runner.state, runner.below) = top,
                    None => return self.resume(runner.below, runner.notes, &runner.owed, round),
                },
                Effect::Decide(cell) => return self.split(&runner, cell, round),
                Effect::Fail => return,
            }
        };
        round.is_proper |= !runner.notes.is_improper;
        round.done.push(Thread {
            owed: runner.owed,
            stacks,
        });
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

    /// The skipped tokens, and at least every token that can come next; seldom more.
    pub(crate) fn takes(&mut self, config: Config) -> &TokenSet {
        let Some(group) = config.0.checked_sub(GROUP) else {
            return self.stacks.takes(config.0);
        };
        self.joined = self.stacks.takes(EMPTY).clone();
        for thread in &self.groups[group as usize] {
            self.joined.add(self.stacks.takes(thread.stacks));
        }
        &self.joined
    }

    /// Each token that can properly come next, with where it leads; failing that, each that can at all.
    pub fn continuations(&mut self, config: Config) -> Vec<(u16, Config)> {
        let (mut proper, mut improper) = (Vec::new(), Vec::new());
        let (tables, kinds) = (self.tables, self.takes(config).kinds());
        for column in kinds.into_iter().flat_map(|kind| tables.columns(kind)) {
            match self.step(config, column) {
                Some(step) if step.is_proper => proper.push((column, step.config)),
                Some(step) => improper.push((column, step.config)),
                None => {}
            }
        }
        if proper.is_empty() { improper } else { proper }
    }
}

/// Every program with a parser links this, and a heap sort is far less code than the usual one.
fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}

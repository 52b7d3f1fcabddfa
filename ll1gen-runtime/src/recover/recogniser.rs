//! The parser as a function from a configuration and one token to the next configuration.
//!
//! It never looks ahead. Where the main loop would, it follows every outcome as a thread, which owes the lookahead
//! automaton that outcome and dies when the tokens give another. So it accepts just what the main loop accepts, and
//! it fails at the first token that no sentence can have.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::stacks::{EMPTY, Stacks, hash};
use crate::lex::TokenSet;
use crate::tables::{Cell, Class, Op, ParserTables, Tables, UNKNOWN};

/// All that is known after some tokens. It is a stack, or with the top bit set, a group of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Config(u32);

const GROUP: u32 = 1 << 31;

impl Config {
    pub fn is_accepted(self) -> bool {
        self.0 == EMPTY
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Thread {
    stack: u32,
    /// Open decisions: the row that each has reached, and the outcome that this thread took.
    owed: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub config: Config,
    /// False if the token only fits an error production, or only as a soft keyword taken for a name.
    pub proper: bool,
}

/// Recent steps are remembered in this many slots. Text repeats itself, so most steps are found there.
const CACHE: usize = 1 << 10;

pub(super) struct Recogniser<'a> {
    tables: &'a Tables,
    stacks: Stacks,
    groups: Vec<Vec<Thread>>,
    group_ids: BTreeMap<Vec<Thread>, u32>,
    sets: Vec<TokenSet>,
    set_ids: BTreeMap<TokenSet, u32>,
    firsts: BTreeMap<u32, TokenSet>,
    /// The set that `takes` last made for a group.
    joined: TokenSet,
    cache: Vec<(Config, u16, Option<Step>)>,
    /// The work done so far. Budgets count this, never time.
    pub steps: u64,
}

impl<'a> Recogniser<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let mut skips = TokenSet::new(tables.tokens.len());
        (tables.lexer.first_skip..tables.error_node()).for_each(|kind| skips.insert(kind));
        Self {
            tables,
            stacks: Stacks::new(),
            groups: Vec::new(),
            group_ids: BTreeMap::new(),
            joined: skips.clone(),
            sets: vec![skips],
            set_ids: BTreeMap::new(),
            firsts: BTreeMap::new(),
            cache: vec![(Config(EMPTY), UNKNOWN, None); CACHE],
            steps: 0,
        }
    }

    pub fn start(&mut self, entry: usize) -> Config {
        Config(self.push(EMPTY, self.tables.parser.entries[entry]))
    }

    fn push(&mut self, below: u32, state: u32) -> u32 {
        self.stacks
            .push(below, state, self.tables.parser.finish(state).0)
    }

    fn threads(&self, config: Config) -> Vec<Thread> {
        match config.0.checked_sub(GROUP) {
            Some(group) => self.groups[group as usize].clone(),
            None => vec![Thread {
                stack: config.0,
                owed: Vec::new(),
            }],
        }
    }

    #[inline]
    pub fn step(&mut self, config: Config, kind: u16) -> Option<Step> {
        self.steps += 1;
        let slot = hash(config.0, kind.into()) % CACHE;
        if (self.cache[slot].0, self.cache[slot].1) != (config, kind) {
            self.cache[slot] = (config, kind, self.step_threads(config, kind));
        }
        self.cache[slot].2
    }

    fn step_threads(&mut self, config: Config, kind: u16) -> Option<Step> {
        let mut open = self.threads(config);
        open.retain_mut(|thread| thread.stack != EMPTY && self.pay(&mut thread.owed, kind));
        let mut open: Vec<_> = open.into_iter().map(|thread| (thread, true)).collect();
        let (mut done, mut any_proper) = (Vec::<Thread>::new(), false);
        while let Some((thread, mut proper)) = open.pop() {
            if let Some(stack) = self.take(&thread, kind, &mut proper, &mut open) {
                let thread = Thread { stack, ..thread };
                if let Err(place) = done.binary_search(&thread) {
                    done.insert(place, thread);
                }
                any_proper |= proper;
            }
        }

        let config = match &done[..] {
            [] => return None,
            [Thread { stack, owed }] if owed.is_empty() || *stack == EMPTY => *stack,
            _ => *self.group_ids.entry(done).or_insert_with_key(|threads| {
                self.groups.push(threads.clone());
                GROUP + self.groups.len() as u32 - 1
            }),
        };
        Some(Step {
            config: Config(config),
            proper: any_proper,
        })
    }

    /// Shows a token to a thread's open decisions. False if one of them goes another way.
    fn pay(&self, owed: &mut Vec<(u32, u32)>, kind: u16) -> bool {
        let mut agrees = true;
        owed.retain_mut(|(row, outcome)| {
            let cell = ParserTables::cell(&self.tables.parser.cells, *row, kind);
            *row = cell.next();
            agrees &= cell.class() == Class::Decide
                || (cell.class() == Class::Shift && cell.next() == *outcome);
            cell.class() == Class::Decide
        });
        agrees
    }

    /// Runs one thread until it takes the token, and returns its stack. At a decision it forks into `open` instead.
    fn take(
        &mut self,
        thread: &Thread,
        kind: u16,
        proper: &mut bool,
        open: &mut Vec<(Thread, bool)>,
    ) -> Option<u32> {
        let parser = &self.tables.parser;
        let top = self.stacks.top(thread.stack);
        let (mut state, mut below) = (top.state, top.below);
        loop {
            self.steps += 1;
            let cell = ParserTables::cell(&parser.cells, state, kind);
            let end = match cell.class() {
                Class::Shift => Op::Advance,
                Class::OpenShift => {
                    below = self.push(below, cell.argument());
                    Op::Advance
                }
                Class::ShiftClose => Op::AdvanceReturn,
                Class::CloseReturn | Class::Return => Op::Return,
                Class::Program => self.run_program(cell, &mut below, proper),
                Class::Fail => return None,
                Class::Decide => {
                    for &outcome in parser.outcomes(cell) {
                        let earlier = thread.owed.iter().find(|(row, _)| *row == cell.next());
                        if earlier.is_none_or(|&(_, taken)| taken == outcome) {
                            let mut owed = thread.owed.clone();
                            owed.extend(earlier.is_none().then_some((cell.next(), outcome)));
                            open.push((
                                Thread {
                                    stack: self.push(below, outcome),
                                    owed,
                                },
                                *proper,
                            ));
                        }
                    }
                    return None;
                }
            };
            match end {
                Op::Advance => return Some(self.push(below, cell.next())),
                Op::AdvanceReturn => return Some(below),
                Op::Goto => state = cell.next(),
                Op::Return if below != EMPTY => {
                    (state, below) = (self.stacks.top(below).state, self.stacks.top(below).below)
                }
                Op::Accept => return Some(EMPTY),
                _ => return None,
            }
        }
    }

    /// Does what a program does to the stack of states, and returns the operation that ends it.
    fn run_program(&mut self, cell: Cell, below: &mut u32, proper: &mut bool) -> Op {
        let tables = self.tables;
        for op in tables.parser.ops[cell.argument() as usize..]
            .iter()
            .map(|&word| Op::decode(word))
        {
            match op {
                Op::Push(state) => *below = self.push(*below, state),
                Op::EnterError | Op::ShiftAs(_) => *proper = false,
                Op::ShiftAdvance => return Op::Advance,
                Op::Advance | Op::AdvanceReturn | Op::Goto | Op::Return | Op::Accept => return op,
                _ => {}
            }
        }
        Op::EnterError
    }

    /// The skipped tokens, and at least every token that can come next; seldom more.
    pub fn takes(&mut self, config: Config) -> &TokenSet {
        if config.0 < GROUP {
            let set = self.stack_takes(config.0);
            return &self.sets[set];
        }
        self.joined = self.sets[0].clone();
        for thread in self.threads(config) {
            let set = self.stack_takes(thread.stack);
            self.joined.add(&self.sets[set]);
        }
        &self.joined
    }

    fn stack_takes(&mut self, mut stack: u32) -> usize {
        let parser = &self.tables.parser;
        let mut unknown = Vec::new();
        while stack != EMPTY && self.stacks.top(stack).takes == 0 {
            unknown.push(stack);
            let top = self.stacks.top(stack);
            let can_return = Cell(parser.cells[top.state as usize]).class() != Class::Fail;
            stack = if can_return { top.below } else { EMPTY };
        }
        let mut id = self.stacks.top(stack).takes;
        for stack in unknown.into_iter().rev() {
            let state = self.stacks.top(stack).state;
            let mut set = self.sets[id as usize].clone();
            set.add(
                self.firsts
                    .entry(state)
                    .or_insert_with(|| first(self.tables, state)),
            );
            id = *self.set_ids.entry(set).or_insert_with_key(|set| {
                self.sets.push(set.clone());
                self.sets.len() as u32 - 1
            });
            self.stacks.set_takes(stack, id);
        }
        id as usize
    }

    /// Each token that can properly come next, with where it leads; failing that, each that can at all.
    pub fn continuations(&mut self, config: Config) -> Vec<(u16, Config)> {
        let kinds = self.takes(config).kinds();
        let steps: Vec<_> = kinds
            .into_iter()
            .filter_map(|kind| Some((kind, self.step(config, kind)?)))
            .collect();
        let any_proper = steps.iter().any(|(_, step)| step.proper);
        steps
            .iter()
            .filter(|(_, step)| step.proper == any_proper)
            .map(|(kind, step)| (*kind, step.config))
            .collect()
    }

    /// The stack that is nearest to the end of a sentence.
    fn cheapest(&self, config: Config) -> u32 {
        let Some(group) = config.0.checked_sub(GROUP) else {
            return config.0;
        };
        let stacks = self.groups[group as usize]
            .iter()
            .map(|thread| thread.stack);
        stacks
            .min_by_key(|&stack| self.stacks.top(stack).cost)
            .unwrap_or(EMPTY)
    }

    /// The fewest tokens to the end of a sentence.
    pub fn cost(&self, config: Config) -> u64 {
        self.stacks.top(self.cheapest(config)).cost
    }

    /// Up to `limit` tokens of a shortest way to the end of a sentence, each with where it leads.
    ///
    /// It stops short only where `@prefer` or `nonassoc` bars every way that gets nearer.
    pub fn completion(&mut self, mut config: Config, limit: usize) -> Vec<(u16, Config)> {
        let mut path = Vec::new();
        while !config.is_accepted() && path.len() < limit {
            let (mut stack, mut kind) = (self.cheapest(config), Cell::NO_TOKEN);
            while kind == Cell::NO_TOKEN && stack != EMPTY {
                let top = self.stacks.top(stack);
                (stack, kind) = (top.below, self.tables.parser.finish(top.state).1);
                self.steps += 1;
            }
            let planned = self.step(config, kind).map(|step| (kind, step.config));
            let cost = self.cost(config);
            let next = planned
                .filter(|&(_, next)| self.cost(next) < cost)
                .or_else(|| {
                    let others = self.continuations(config).into_iter();
                    others
                        .min_by_key(|&(_, next)| self.cost(next))
                        .filter(|&(_, next)| self.cost(next) < cost)
                });
            let Some(next) = next else { break };
            path.push(next);
            config = next.1;
        }
        path
    }
}

/// The tokens that a state has a cell of its own for.
fn first(tables: &Tables, state: u32) -> TokenSet {
    let mut first = TokenSet::new(tables.tokens.len());
    for kind in 0..tables.lexer.first_skip {
        if ParserTables::own_cell(&tables.parser.cells, state, kind)
            .is_some_and(|cell| cell.class() != Class::Fail)
        {
            first.insert(kind);
        }
    }
    first
}

//! Makes a decision that no bounded lookahead can: it runs the rivals side by side until one is left.
//!
//! In `e = "(" names ")" "=>" e | "(" e ")" | NAME`, only the token after the closing bracket decides. Trying one
//! alternative and going back (backtracking) would take exponential time in the depth of the brackets, and scanning
//! ahead at each bracket would take quadratic time. So all the competing alternatives, the *rivals*, read each token
//! together, as *threads*, and the forks that they meet on the way are explored in the same pass:
//!
//! ```text
//! (     lambda | group
//! (     group, and inside it: lambda | group
//! a )   both inner threads go on
//! =>    one thread is left; its choices were: group, lambda
//! ```
//!
//! The main loop then goes over the same tokens and replays those choices. So each token is explored at
//! most once, and no action runs on a wrong guess.
//!
//! It keeps [the engines' contract](super), and gives up only when its budget of steps is spent.
//!
//! Two kinds of sharing keep the threads few. Rules that start at the same token in the same state get one [`Call`]
//! with several callers, as in a GLL parser. And of two threads that have the same state and the same stacks under that
//! state, only the better one goes on ([`past`], [`prune`]).

mod history;
mod past;
mod prune;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use past::{Past, Pasts};

use super::cells::{self, Blocked, Conditions, Notes};
use super::stacks::Stacks;
use super::{STEPS_A_BYTE, budget};
use crate::grammar::Stop;
use crate::id_map::IdMap;
use crate::lex::Lexeme;
use crate::machine::{Effect, Frame};
use crate::tables::{Cell, Class, ParserTables, Tables};

/// The state of a thread whose rule has ended, and of one that has taken the end of input.
const RETURNING: u32 = u32::MAX;
const ACCEPTED: u32 = u32::MAX - 1;
/// Calls and choices take memory until an exploration ends, so each counts as this many steps.
const STEPS_AN_ENTRY: u64 = 4;

/// One reading, at a state in the call with the index `call`. A caller that waits for a call is a thread too, and its
/// state is the one to return to.
#[derive(Clone, Copy)]
struct Thread {
    state: u32,
    call: u32,
    past: Past,
}

impl Thread {
    /// A thread that has made no choice yet.
    fn new(state: u32, call: u32) -> Self {
        let past = Past::default();
        Self { state, call, past }
    }
}

/// A rule in progress, which several callers may share.
#[derive(Default)]
struct Call {
    /// The threads that wait for this call. For a rule that the main loop has opened, this stays empty until it is
    /// needed.
    callers: Vec<Thread>,
    /// The set of stacks under this call. It is `None` at the token where the call starts, since more callers may come.
    below: Option<u32>,
    /// Whether that set is a single stack, reached in a single way.
    is_linear: bool,
    /// The returns that happened at the token where the call starts. A caller that joins later at that token needs them
    /// too.
    early_returns: Vec<(Past, Conditions)>,
}

/// Gives the token at an index, where the token at the fork has the index 0.
type TokenAt<'f> = &'f mut dyn FnMut(usize) -> Lexeme;

pub(super) struct Explorer<'a> {
    tables: &'a Tables,
    pub stacks: Stacks<'a>,
    /// The choices for the main loop's coming forks, the next one last. Each is a *rank*: an index into the fork's
    /// outcomes, where 0 is the preferred one.
    pub choices: Vec<u32>,
    calls: Vec<Call>,
    pasts: Pasts,
    /// The index of the present token.
    present: usize,
    /// The threads that have yet to take the present token, each with its conditions; and those that have.
    waiting: Vec<(Thread, Conditions)>,
    advanced: Vec<Thread>,
    /// The threads that have beaten an earlier one at the same point, and must run again what that one did.
    reruns: VecDeque<(Thread, Conditions)>,
    /// The best past that has been seen at the present token for each state, call and conditions, as an index into
    /// `best_pasts`.
    best: IdMap,
    best_pasts: Vec<Past>,
    /// The calls that start at the present token, by the keys that [`Self::call`] makes.
    started: IdMap,
    /// The states that one cell pushes.
    pushed: Vec<u32>,
    /// The steps and tokens of all explorations so far.
    steps: u64,
    tokens: u64,
}

impl<'a> Explorer<'a> {
    pub fn new(tables: &'a Tables) -> Box<Self> {
        Box::new(Self {
            tables,
            stacks: Stacks::new(tables),
            choices: Vec::new(),
            calls: Vec::new(),
            pasts: Pasts::default(),
            present: 0,
            waiting: Vec::new(),
            advanced: Vec::new(),
            reruns: VecDeque::new(),
            best: IdMap::default(),
            best_pasts: Vec::new(),
            started: IdMap::default(),
            pushed: Vec::new(),
            steps: 0,
            tokens: 0,
        })
    }

    /// The rank of the outcome to take at a fork, where the main loop has the stack `frames`.
    ///
    /// It reads on until one reading is left, and keeps the ranks for the forks on the way in `choices`.
    pub fn choose(
        &mut self,
        fork: Cell,
        frames: &[Frame],
        token_at: TokenAt<'_>,
    ) -> Result<u32, Stop> {
        self.calls.clear();
        self.pasts.clear();
        self.present = 0;
        let below = self.stacks.of_frames(frames);
        let call = self.add_open_call(below);
        self.fork(fork, call, Past::default(), Conditions::default());
        loop {
            self.take_token(token_at)?;
            self.finish_token();
            match self.advanced[..] {
                [] => return Err(Stop::Syntax),
                [only] if self.calls[only.call as usize].is_linear => {
                    self.advanced.clear();
                    self.unwind(only);
                    return self.choices.pop().ok_or(Stop::Syntax);
                }
                _ => {}
            }
            let without_conditions = |thread| (thread, Conditions::default());
            self.waiting
                .extend(self.advanced.drain(..).map(without_conditions));
        }
    }

    /// Adds a call for a rule that the main loop has open.
    fn add_open_call(&mut self, below: u32) -> u32 {
        self.calls.push(Call {
            below: Some(below),
            is_linear: true,
            ..Call::default()
        });
        self.calls.len() as u32 - 1
    }

    /// How many callers a call has. If the main loop has opened the call, its caller is made now, from the main loop's
    /// stack.
    fn count_callers(&mut self, call: u32) -> usize {
        let known = &self.calls[call as usize];
        if known.callers.is_empty()
            && let Some((state, below)) = known.below.and_then(|below| self.stacks.pop(below))
        {
            let caller = Thread::new(state, self.add_open_call(below));
            self.calls[call as usize].callers.push(caller);
        }
        self.calls[call as usize].callers.len()
    }

    /// Runs every waiting thread until it has taken the present token or failed.
    fn take_token(&mut self, token_at: TokenAt<'_>) -> Result<(), Stop> {
        self.best.clear();
        self.best_pasts.clear();
        self.started.clear();
        self.tokens += 1;
        let token = token_at(self.present);
        let deadline = budget(self.tokens) + STEPS_A_BYTE * u64::from(token.start);
        while let Some((thread, conditions)) = self.next_thread() {
            if self.steps > deadline {
                return Err(Stop::TooManyReadings(token.start, token.end));
            }
            self.run(thread, conditions, token.column(), token_at);
        }
        self.present += 1;
        Ok(())
    }

    /// The next thread to run at the present token. A thread is dropped if a better one has been at the same point.
    ///
    /// If a worse one has, the thread must run again what that did, and beat each of its descendants in turn. Such
    /// reruns wait in a queue, as in the Bellman-Ford algorithm. Run at once, they could double at each of a row of
    /// optional parts.
    fn next_thread(&mut self) -> Option<(Thread, Conditions)> {
        loop {
            let is_rerun = self.waiting.is_empty();
            let (thread, conditions) = self.waiting.pop().or_else(|| self.reruns.pop_front())?;
            self.steps += 1;
            let key = [thread.state, thread.call, conditions.key()];
            let Some(index) = self.best.get(key) else {
                self.best.insert(key, self.best_pasts.len() as u32);
                self.best_pasts.push(thread.past);
                return Some((thread, conditions));
            };
            let best = &mut self.best_pasts[index as usize];
            if is_rerun && thread.past == *best {
                return Some((thread, conditions));
            }
            let order = self.pasts.order(&[[thread.past, *best]], &mut self.steps);
            if order.is_lt() {
                *best = thread.past;
                self.reruns.push_back((thread, conditions));
            }
        }
    }

    /// Runs one cell of a thread.
    fn run(
        &mut self,
        mut thread: Thread,
        conditions: Conditions,
        column: u16,
        token_at: TokenAt<'_>,
    ) {
        if thread.state == RETURNING {
            return self.return_from(thread, conditions, column);
        }
        let parser = &self.tables.parser;
        let mut notes = Notes {
            conditions,
            ..Notes::default()
        };
        self.pushed.clear();
        let push = |state| self.pushed.push(state);
        let (state, has_advanced) = match cells::run(parser, thread.state, column, &mut notes, push)
        {
            Ok(Effect::Advance(next)) => (next, true),
            Ok(Effect::AdvanceReturn) => (RETURNING, true),
            Ok(Effect::Accept) => (ACCEPTED, true),
            Ok(Effect::Goto(next)) => (next, false),
            Ok(Effect::Return) => (RETURNING, false),
            Err(Blocked::Decision(cell)) => {
                let column_at = |index, _| Some(token_at(self.present + index).column());
                let end = ParserTables::look_ahead(&parser.cells, cell.next(), column_at);
                match end.class() {
                    Class::Shift => (end.next(), false),
                    Class::Fork => return self.fork(end, thread.call, thread.past, conditions),
                    _ => return,
                }
            }
            Err(Blocked::Failure) => return,
        };
        if notes.is_name {
            thread.past = self.pasts.with_name(thread.past, self.tokens as u32);
        }
        // Conditions last until the token is taken.
        let conditions = (!has_advanced).then_some(notes.conditions);
        if self.pushed.is_empty() {
            self.schedule(Thread { state, ..thread }, conditions);
        } else {
            self.call(thread, state, conditions);
        }
    }

    /// Queues a thread: for the present token if it has conditions, and else for the next token.
    fn schedule(&mut self, thread: Thread, conditions: Option<Conditions>) {
        match conditions {
            Some(conditions) => self.waiting.push((thread, conditions)),
            None => self.advanced.push(thread),
        }
    }

    fn fork(&mut self, fork: Cell, call: u32, past: Past, conditions: Conditions) {
        // The best rival goes last, so that it runs first and the others seldom have to run twice.
        for (rank, &state) in self.tables.parser.outcomes(fork).iter().enumerate().rev() {
            self.steps += STEPS_AN_ENTRY;
            let past = self.pasts.with_choice(past, rank as u32);
            self.waiting
                .push((Thread { state, call, past }, conditions));
        }
    }

    /// Opens a call for each state that a cell has pushed, innermost first, and starts a thread in `state`.
    ///
    /// Calls that start at one token are shared if they begin alike. The key of the innermost call is its first state.
    /// The key of each other call is the call that it waits for, and the state in which it then goes on. A call that
    /// exists already only gets one more caller.
    fn call(&mut self, from: Thread, state: u32, conditions: Option<Conditions>) {
        let key = [state, conditions.map_or(u32::MAX, Conditions::key), 0];
        let (mut callee, is_new) = self.start_call(key);
        if is_new {
            self.schedule(Thread::new(state, callee), conditions);
        }
        for index in (1..self.pushed.len()).rev() {
            let state = self.pushed[index];
            let (call, is_new) = self.start_call([state, callee, 1]);
            if is_new {
                self.add_caller(callee, Thread::new(state, call));
            }
            callee = call;
        }
        let state = self.pushed[0];
        self.add_caller(callee, Thread { state, ..from });
    }

    fn start_call(&mut self, key: [u32; 3]) -> (u32, bool) {
        if let Some(call) = self.started.get(key) {
            return (call, false);
        }
        let call = self.calls.len() as u32;
        self.steps += STEPS_AN_ENTRY;
        self.calls.push(Call::default());
        self.started.insert(key, call);
        (call, true)
    }

    fn add_caller(&mut self, callee: u32, caller: Thread) {
        let call = &mut self.calls[callee as usize];
        // Most calls have one caller, and deep nesting keeps very many calls in memory.
        if call.callers.is_empty() {
            call.callers.reserve_exact(1);
        }
        call.callers.push(caller);
        for &(returned, conditions) in &call.early_returns {
            let past = self.pasts.with_call(caller.past, returned);
            self.waiting.push((Thread { past, ..caller }, conditions));
        }
    }

    fn return_from(&mut self, thread: Thread, conditions: Conditions, column: u16) {
        let call = &mut self.calls[thread.call as usize];
        match call.below {
            None => call.early_returns.push((thread.past, conditions)),
            // Stop here if no caller can take the token. Otherwise a thread that returns from rule after rule would
            // cost the depth of the stack at each fork.
            Some(below) if !self.stacks.may_take(below, column) => return,
            Some(_) => {}
        }
        self.count_callers(thread.call);
        for &caller in self.calls[thread.call as usize].callers.iter().rev() {
            self.steps += STEPS_AN_ENTRY;
            let past = self.pasts.with_call(caller.past, thread.past);
            self.waiting.push((Thread { past, ..caller }, conditions));
        }
    }

    /// Stores in `choices` what the winning thread has chosen, in its own rule and in the rules that wait for it.
    fn unwind(&mut self, winner: Thread) {
        let caller = |thread: &Thread| self.calls[thread.call as usize].callers.first().copied();
        for thread in core::iter::successors(Some(winner), caller) {
            self.pasts.unwind(thread.past, &mut self.choices);
        }
    }
}

//! Finds the places in rules where the lexer can never make the token that is written there.
//!
//! ```text
//! s = OPEN WORD "+" WORD CLOSE;   token OPEN = "<" -> push(code);   mode code { token WORD = /w/; ... }
//! ```
//!
//! After `OPEN` the lexer is in the mode `code`, and `"+"` is in the mode `default`, so no text has a `"+"` there.
//!
//! The search walks the grammar as written, and carries a [`LexerState`] along. A rule is walked once for each lexer
//! state that it is called in. The states that it ends in go back to every caller that called it in that state, as in
//! Earley's algorithm. A place is *dead* if the walk comes to it, and no state there allows its token. The walk stops
//! at a dead place, so the places after it are not reported too. Guards and preferences are ignored, which only makes
//! more places live.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen_runtime::internal::TokenInfo;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Scanner;
use super::lexer_state::{LexerState, Obstacle};
use super::overruns::Overruns;
use crate::analysis::machine::{Action, Move, StateId, UnitId};
use crate::analysis::written::Written;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{ExprKind, Grammar, RuleId, TokenId, Wrapper};

/// One occurrence of a token in a rule. The copies that counts and flags make of it count as one place, and so do all
/// the tokens of a `~`. A template's parameter is a place for each token that it stands for.
#[derive(Clone, Debug)]
pub struct TokenPlace {
    /// For the end of input, this is the name of the entry point.
    pub span: Span,
    pub token: TokenId,
    pub is_live: bool,
    /// Why the token cannot come here, collected from every path to the place on which it cannot.
    pub obstacles: BTreeSet<Obstacle>,
}

/// The places that the walk comes to, and the steps that it took. There are no places if the lexer has no state to
/// follow, or if the steps run out.
pub fn places(written: &Written<'_>, scanner: &Scanner) -> (Vec<TokenPlace>, usize) {
    let grammar = written.plain.grammar;
    // Nothing is known of the text that the user's own code takes.
    if grammar.needs_users_code() || switches_inside_a_token(grammar) {
        return (Vec::new(), 0);
    }
    let overruns = Overruns::new(grammar, scanner);
    let has_overrun =
        |token| overruns.cannot_be_parted(token, 0) && !grammar.tokens[token].is_skipped;
    if grammar.modes.len() == 1 && grammar.layout.is_none() && !grammar.token_ids().any(has_overrun)
    {
        return (Vec::new(), 0);
    }
    let switches_mode = |&skip: &TokenId| !grammar.tokens[skip].switches.is_empty();
    let mut walk = LexerWalk {
        written,
        switching_skips: overruns
            .skips
            .concat()
            .into_iter()
            .filter(switches_mode)
            .collect(),
        overruns,
        states: Interner::default(),
        shifts: FxHashMap::default(),
        calls: Interner::default(),
        returns: Vec::new(),
        seen: FxHashSet::default(),
        open: Vec::new(),
        any_buts: any_buts(grammar),
        places: BTreeMap::new(),
        work: 0,
    };
    let start = walk.states.intern(LexerState::at_start(grammar));
    for &entry in &written.machine.entries {
        walk.call(entry, start);
    }
    while let Some(item) = walk.open.pop() {
        for step in &written.machine.states[item.at].moves {
            walk.step(item, step);
        }
        if walk.work > limits::DEAD_TOKEN_WORK {
            return (Vec::new(), walk.work);
        }
    }
    (walk.places.into_values().collect(), walk.work)
}

/// The spans that the tokens of each `~` have.
fn any_buts(grammar: &Grammar) -> FxHashSet<Span> {
    let mut spans = FxHashSet::default();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.walk(&mut |expr| {
            if let ExprKind::Wrap(Wrapper::AnyBut(_), _) = expr.kind {
                spans.insert(expr.span);
            }
        });
    }
    spans
}

/// Whether a part of a `split` token may switch modes. The parts after it then come whatever the mode is.
fn switches_inside_a_token(grammar: &Grammar) -> bool {
    let texts = |flags: u32| {
        let tokens = grammar
            .tokens
            .iter()
            .filter(move |token| token.flags & flags != 0);
        tokens.filter_map(|token| Some(token.literal()?.text.as_str()))
    };
    let is_part = |whole: &str| texts(TokenInfo::SWITCHES_MODE).any(|part| whole.contains(part));
    texts(TokenInfo::SPLIT).any(is_part)
}

/// A state of the grammar's machine together with a state of the lexer, inside one call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct WalkPoint {
    /// The index of the enclosing call in `LexerWalk::calls`.
    call: usize,
    at: StateId,
    /// The index of the lexer's state in `LexerWalk::states`.
    lexer: usize,
}

/// The callers and the results that have been found so far for one call.
#[derive(Default)]
struct Returns {
    /// Where each caller goes on, with the lexer's state from before the call.
    callers: Vec<WalkPoint>,
    /// The states that the lexer can be in when the call returns.
    exits: Vec<usize>,
}

/// The states that the lexer can be in after a token, or the reason why the token cannot come.
type Shift = Result<Vec<usize>, Obstacle>;

struct LexerWalk<'a> {
    written: &'a Written<'a>,
    overruns: Overruns,
    switching_skips: Vec<TokenId>,
    states: Interner<LexerState>,
    shifts: FxHashMap<(usize, TokenId), Shift>,
    /// Each unit with each state of the lexer that it is called in.
    calls: Interner<(UnitId, usize)>,
    returns: Vec<Returns>,
    seen: FxHashSet<WalkPoint>,
    open: Vec<WalkPoint>,
    /// The span of each `~`.
    any_buts: FxHashSet<Span>,
    /// The key has no token for a `~`.
    places: BTreeMap<(Span, RuleId, Option<TokenId>), TokenPlace>,
    work: usize,
}

impl LexerWalk<'_> {
    fn add(&mut self, item: WalkPoint) {
        self.work += 1;
        if self.seen.insert(item) {
            self.open.push(item);
        }
    }

    /// Returns the index of a call, and starts to walk the callee if the call is new.
    fn call(&mut self, unit: UnitId, lexer: usize) -> usize {
        let call = self.calls.intern((unit, lexer));
        self.returns.resize_with(self.calls.len(), Returns::default);
        let at = self.written.machine.units[unit].start;
        self.add(WalkPoint { call, at, lexer });
        call
    }

    fn resume(&mut self, caller: WalkPoint, exit: usize) {
        let after = self.states[caller.lexer].after_call(self.states[exit]);
        let lexer = self.states.intern(after);
        self.add(WalkPoint { lexer, ..caller });
    }

    fn step(&mut self, item: WalkPoint, step: &Move) {
        let next = WalkPoint {
            at: step.next,
            ..item
        };
        match step.action {
            // This token is the placeholder in a rule whose alternatives the flags all rule out.
            Action::Shift(TokenId::UNKNOWN) => {}
            Action::Shift(token) => {
                let shift = self.shift(item.lexer, token);
                self.note(item.at, step, token, &shift);
                for lexer in shift.unwrap_or_default() {
                    self.add(WalkPoint { lexer, ..next });
                }
            }
            Action::Call(unit) => {
                let inner = self.states[item.lexer].for_callee();
                let inner = self.states.intern(inner);
                let call = self.call(unit, inner);
                self.returns[call].callers.push(next);
                for exit in self.returns[call].exits.clone() {
                    self.resume(next, exit);
                }
            }
            Action::Exit(_) => {
                self.returns[item.call].exits.push(item.lexer);
                for caller in self.returns[item.call].callers.clone() {
                    self.resume(caller, item.lexer);
                }
            }
            Action::Close { .. } | Action::Mark(_) | Action::Skip => self.add(next),
        }
    }

    fn note(&mut self, at: StateId, step: &Move, token: TokenId, shift: &Shift) {
        let rule = &self.written.plain.grammar.rules[self.written.machine.unit_of(at).rule];
        let span = step.span().unwrap_or(rule.span);
        let own_token = (!self.any_buts.contains(&span)).then_some(token);
        let place = self
            .places
            .entry((span, rule.original, own_token))
            .or_insert(TokenPlace {
                span,
                token,
                is_live: false,
                obstacles: BTreeSet::new(),
            });
        self.work += 1;
        match shift {
            Ok(_) => place.is_live = true,
            Err(obstacle) if token == place.token => place.obstacles.extend([*obstacle]),
            Err(_) => {}
        }
    }

    /// Follows the lexer over a token. Any number of skipped tokens may come before the token, and some of them switch
    /// modes.
    fn shift(&mut self, lexer: usize, token: TokenId) -> Shift {
        if let Some(known) = self.shifts.get(&(lexer, token)) {
            return known.clone();
        }
        let grammar = self.written.plain.grammar;
        let mut before = Interner::default();
        before.intern(self.states[lexer]);
        let (mut after, mut obstacle) = (Vec::new(), None);
        let mut index = 0;
        while let Some(&state) = before
            .get(index)
            .filter(|_| self.work <= limits::DEAD_TOKEN_WORK)
        {
            index += 1;
            self.work += 1 + self.switching_skips.len();
            for &skip in &self.switching_skips {
                if let Ok(switched) = state.after(skip, grammar, &self.overruns) {
                    before.intern(switched);
                }
            }
            match state.after(token, grammar, &self.overruns) {
                Ok(state) => after.push(self.states.intern(state)),
                Err(found) => obstacle = obstacle.or(Some(found)),
            }
        }
        let shift = match obstacle {
            Some(obstacle) if after.is_empty() => Err(obstacle),
            _ => Ok(after),
        };
        self.shifts.insert((lexer, token), shift.clone());
        shift
    }
}

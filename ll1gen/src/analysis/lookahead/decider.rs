//! Makes one decision: finds the rivals at each token, and has them told apart.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::positions::{Position, Runner};
use super::{Cause, Choice, Clash, Decision, Decisions, MAX_UNRANKED, Policy, Waste};
use crate::analysis::flow::Flow;
use crate::analysis::machine::{Action, Machine, Move, StateId};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{RuleId, TokenId};

/// The steps that one rule may spend on decisions that fail, in all rounds.
const RULE_WASTE: usize = 3_000_000;
/// The steps for rivals that are not worth more: their rule has failed often, or the runtime can take them.
const LITTLE_WORK: usize = 10_000;
/// The steps for a state's automata with forks, beyond their first token. Once the states of one rule have
/// spent the second number, each gets the third.
const FORKING_WORK: usize = 70_000;
const RULE_FORKING_WORK: usize = 400_000;
const LITTLE_FORKING_WORK: usize = 300;

/// A set of positions, and the tokens that are left to look at.
pub(super) type Situation = (Vec<Position>, usize);

/// The part of a ranking that depends on the decision's first token. It lists the moves that may enter a later
/// `@prefer`. A move that does not always enter one is paired with that token.
pub(super) type LaterRanks = Vec<(usize, Option<TokenId>)>;

pub(super) struct Decider<'a> {
    pub machine: &'a Machine,
    pub flow: &'a Flow,
    pub policy: Policy<'a>,
    pub made: Decisions,
    pub runner: Runner<'a>,
    waste: &'a mut Waste,
    conflicts: usize,
    /// The steps that bounded decisions have spent without failing.
    useful_work: usize,
    /// The present decision, and what its automaton has for each situation so far.
    pub state: StateId,
    pub known: FxHashMap<Situation, Choice>,
    /// Like `known`, for the automaton with forks. `spare_work` is the steps that this automaton may still take.
    pub known_with_forks: FxHashMap<(Situation, LaterRanks), Choice>,
    pub spare_work: usize,
    /// The steps that each rule has spent on automata with forks.
    forking_work: FxHashMap<RuleId, usize>,
    /// The steps that each rule has spent on the first tokens of those automata.
    pub first_token_work: FxHashMap<RuleId, usize>,
    /// Pairs of rivals at the present token that a fork leaves unranked.
    pub unranked: Vec<[usize; 2]>,
    /// The token that the rivals start with, unless they are compared for all tokens at once.
    pub token: Option<TokenId>,
    /// Whether these rivals are ranked by a `@prefer` that one of them is sure to enter in another rule.
    pub trusts_later_prefers: bool,
    /// The `@prefer`s that have chosen between rivals, and have not yet been moved to `made.settling`.
    pub settled: BTreeSet<Span>,
}

impl<'a> Decider<'a> {
    pub fn new(
        machine: &'a Machine,
        flow: &'a Flow,
        policy: Policy<'a>,
        made: Decisions,
        waste: &'a mut Waste,
    ) -> Self {
        Self {
            machine,
            flow,
            policy,
            made,
            runner: Runner::new(machine, flow, policy),
            waste,
            conflicts: 0,
            useful_work: 0,
            state: StateId(0),
            known: FxHashMap::default(),
            known_with_forks: FxHashMap::default(),
            spare_work: 0,
            forking_work: FxHashMap::default(),
            first_token_work: FxHashMap::default(),
            unranked: Vec::new(),
            token: None,
            trusts_later_prefers: false,
            settled: BTreeSet::new(),
        }
    }

    pub fn must_stop(&self) -> bool {
        self.conflicts >= self.policy.max_conflicts
            || self.useful_work.max(self.made.wasted) > limits::LOOKAHEAD_WORK
    }

    pub fn moves(&self) -> &'a [Move] {
        &self.machine.states[self.state].moves
    }

    pub fn decide(&mut self, state: StateId) -> Decision {
        self.state = state;
        self.token = None;
        self.known.clear();
        self.known_with_forks.clear();
        let rule = self.machine.unit_of(state).rule;
        let allowance = match self.forking_work.get(&rule) {
            _ if !self.policy.puts_off_forks => 0,
            Some(&spent) if spent > RULE_FORKING_WORK => LITTLE_FORKING_WORK,
            _ => FORKING_WORK,
        };
        self.spare_work = allowance;
        let moves = self.moves();
        let silent: Vec<_> = (0..moves.len())
            .filter(|&index| self.flow.move_is_nullable(self.machine, &moves[index]))
            .collect();
        let decides_each_token = self.flow.decides_each_token[state];
        let favourite = if decides_each_token {
            None
        } else {
            self.favourite(&silent, &[])
        };
        let mut by_token = Vec::new();
        // Each set of rivals that has failed, with the index of its clash.
        let mut failed = Vec::new();
        for (token, rivals) in self.rivals_by_token(&silent, favourite.is_none()) {
            let choice = match rivals[..] {
                [] => continue,
                [only] => Choice::Move(only),
                _ => self.resolve(token, rivals, &mut failed),
            };
            by_token.push((token, choice));
        }
        self.made.work = self.runner.work;
        self.made.settling.extend(std::mem::take(&mut self.settled));
        *self.forking_work.entry(rule).or_default() += allowance - self.spare_work;
        if decides_each_token {
            return Decision {
                by_token,
                otherwise: None,
            };
        }
        // Silent moves all leave the same stack, so for other tokens the best of them beats the rest.
        self.token = None;
        let otherwise = favourite.or_else(|| self.first_ranked(&silent));
        by_token.retain(|(token, _)| self.flow.first[state].contains(token.0));
        Decision {
            by_token,
            otherwise,
        }
    }

    /// Each token that some move starts with, and the moves that can go on with it. With `lists_follow`,
    /// also each token that can only follow.
    fn rivals_by_token(
        &mut self,
        silent: &[usize],
        lists_follow: bool,
    ) -> Vec<(TokenId, Vec<usize>)> {
        let (machine, flow) = (self.machine, self.flow);
        let follow = &flow.follow[machine.states[self.state].unit];
        let mut claims = Vec::new();
        for (index, step) in self.moves().iter().enumerate() {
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
        if let Some(&index) = silent.first().filter(|_| lists_follow) {
            claims.extend(follow.iter().map(|token| (token, index)));
        }
        claims.sort_unstable();
        let mut by_token = Vec::new();
        for same in claims.chunk_by(|a, b| a.0 == b.0) {
            let token = TokenId(same[0].0);
            let mut rivals: Vec<_> = same.iter().map(|claim| claim.1).collect();
            if !silent.is_empty() && follow.contains(token.0) {
                rivals.extend(silent);
                rivals.sort_unstable();
                rivals.dedup();
            }
            self.drop_excluded(token, &mut rivals);
            by_token.push((token, rivals));
        }
        by_token
    }

    fn drop_excluded(&mut self, token: TokenId, rivals: &mut Vec<usize>) {
        let moves = self.moves();
        rivals.retain(|&index| {
            let exclusion = moves[index]
                .excluded
                .as_ref()
                .filter(|_| moves[index].excludes(token));
            self.made
                .settling
                .extend(exclusion.iter().flat_map(|exclusion| &exclusion.commits));
            exclusion.is_none()
        });
    }

    /// Tells several rivals apart as far as that can be done, and records a clash for the rest.
    fn resolve(
        &mut self,
        token: TokenId,
        rivals: Vec<usize>,
        failed: &mut Vec<(Vec<usize>, usize)>,
    ) -> Choice {
        let is_unbounded = (self.policy.is_unbounded)(self.state, &rivals);
        self.token = Some(token);
        self.trusts_later_prefers = is_unbounded || self.policy.trusts_later_prefers;
        // Rivals that clash at one token are a conflict or a fork already, and are not tried again.
        let earlier = failed
            .iter()
            .find(|(known, _)| *known == rivals)
            .map(|&(_, clash)| clash);
        let clash = match earlier {
            Some(_) => None,
            None => match self.try_bounded(token, &rivals, is_unbounded) {
                Ok(choice) => return choice,
                Err(clash) => Some(clash),
            },
        };
        self.unranked.clear();
        let choice = if is_unbounded {
            self.decide_with_forks(token, &rivals)
        } else {
            self.fork(&rivals, &[])
        };
        if !self.made.may_fork(choice) {
            return choice;
        }
        if let Some(clash) = clash {
            self.conflicts += usize::from(!is_unbounded);
            failed.push((rivals, self.made.clashes.len()));
            self.made.clashes.push(Clash {
                is_unbounded,
                ..clash
            });
        }
        let index = earlier.unwrap_or(self.made.clashes.len() - 1);
        let pairs = &mut self.made.clashes[index].unranked;
        let room = MAX_UNRANKED.saturating_sub(pairs.len());
        pairs.extend(self.unranked.iter().map(|&pair| (token, pair)).take(room));
        choice
    }

    /// Runs the bounded search within the budget that these rivals deserve, and accounts for its steps.
    fn try_bounded(
        &mut self,
        token: TokenId,
        rivals: &[usize],
        is_unbounded: bool,
    ) -> Result<Choice, Clash> {
        let rule = self.machine.unit_of(self.state).rule;
        let has_failed_often = self
            .waste
            .get(&rule)
            .is_some_and(|&spent| spent > RULE_WASTE);
        let is_optional = is_unbounded && self.runner.work > RULE_WASTE;
        let budget = if has_failed_often || is_optional {
            LITTLE_WORK
        } else {
            limits::DECISION_WORK
        };
        let before = self.runner.work;
        self.runner.deadline = before + budget;
        let outcome = self.decide_within_cap(token, rivals, !is_unbounded);
        let spent = self.runner.work - before;
        if outcome.is_err() {
            *self.waste.entry(rule).or_default() += spent;
        }
        match outcome {
            _ if is_unbounded => {}
            Ok(_) => self.useful_work += spent,
            Err(_) => self.made.wasted += spent,
        }
        outcome
    }

    /// A clash of the present decision, whose word is still to be filled in.
    pub fn clash(&self, moves: Vec<usize>, cause: Cause) -> Clash {
        Clash {
            state: self.state,
            moves,
            word: Vec::new(),
            cause,
            escapes: false,
            is_unbounded: false,
            unranked: Vec::new(),
        }
    }
}

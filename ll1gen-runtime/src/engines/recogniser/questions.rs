//! What can come after a configuration, and why something cannot.

use alloc::vec::Vec;

use super::{Config, EMPTY, FEW_STEPS, GROUP, Reached, Recogniser};
use crate::engines::cells::{Blocked, Notes};
use crate::engines::stacks::can_return;
use crate::lex::TokenSet;
use crate::tables::{Class, ParserTables};

/// With no more kinds of token and no more stacks than this, a new recogniser is quicker if it tries each token than if
/// it first makes the set of likely tokens.
const FEW: usize = 32;

impl Recogniser<'_> {
    /// The skipped tokens, and at least every token that can come next; seldom more.
    pub(crate) fn likely_tokens(&mut self, config: Config) -> &TokenSet {
        let Some(group) = config.0.checked_sub(GROUP) else {
            return self.stacks.likely_tokens(config.0);
        };
        self.joined = self.stacks.likely_tokens(EMPTY).clone();
        for branch in &self.groups.values[group as usize] {
            self.joined.add(self.stacks.likely_tokens(branch.stacks));
        }
        &self.joined
    }

    /// Each token that can come next, with the configuration after it. Tokens that fit only an error production, or
    /// only as a soft keyword taken for a name, are listed only if there are no others.
    pub fn continuations(&mut self, config: Config) -> Vec<(u16, Config)> {
        let (tables, kinds) = (self.tables, self.tables.lexer.first_skip);
        let is_small = self.steps < FEW_STEPS && usize::from(kinds).max(self.stacks.len()) <= FEW;
        let (mut proper, mut improper) = (Vec::new(), Vec::new());
        let mut try_kind = |recogniser: &mut Self, kind| {
            for column in tables.columns(kind) {
                match recogniser.step(config, column) {
                    Some(step) if step.is_proper => proper.push((column, step.config)),
                    Some(step) => improper.push((column, step.config)),
                    None => {}
                }
            }
        };
        if is_small {
            let top = (config.0 < GROUP)
                .then(|| self.stacks.pop(config.0))
                .flatten();
            let fails = |column| {
                top.is_some_and(|(state, _)| {
                    ParserTables::cell(&tables.parser.cells, state, column).is(Class::Fail)
                })
            };
            let possible = (0..kinds).filter(|&kind| !tables.columns(kind).all(fails));
            possible.for_each(|kind| try_kind(self, kind));
        } else {
            let likely = self.likely_tokens(config).kinds();
            likely.into_iter().for_each(|kind| try_kind(self, kind));
        }
        if proper.is_empty() { improper } else { proper }
    }

    /// How many rules are open on the stack that is nearest to the end of a sentence, up to a limit.
    pub(crate) fn depth(&self, config: Config, limit: usize) -> usize {
        let below = |&set: &u32| Some(self.stacks.pop(self.stacks.parts(set).next()?)?.1);
        let stack = core::iter::successors(Some(self.cheapest(config)), below);
        stack.take(limit).count()
    }

    /// Whether a token fails as the second of two `nonassoc` operators. In no other case does a rule refuse a
    /// token at a point where the rule could return.
    pub(crate) fn refuses_to_chain(&mut self, config: Config, column: u16) -> bool {
        let first = self.stacks.parts(self.cheapest(config)).next();
        let Some(mut top) = first.and_then(|first| self.top(first, Notes::default())) else {
            return false;
        };
        matches!(
            self.follow(&mut top, column),
            Reached::Blocked(Blocked::Failure)
        ) && can_return(self.tables, top.state)
            && ParserTables::cell(&self.tables.parser.cells, top.state, column).is(Class::Fail)
    }
}

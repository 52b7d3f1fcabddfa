//! The shortest way from a configuration to the end of a sentence.
//!
//! For each state, the tables give the fewest tokens that finish its rule, and the first of those tokens. But they
//! ignore what guards, `@prefer`, `@commit` and `nonassoc` forbid. Where that token does not lead nearer to the end, a
//! small best-first search finds tokens that do.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::{Config, EMPTY, GROUP, Recogniser};
use crate::tables::Cell;

/// The most configurations that one such search expands.
const MAX_EXPANDED: usize = 200;

impl Recogniser<'_> {
    /// The set of stacks that is nearest to the end of a sentence.
    pub(super) fn cheapest(&self, config: Config) -> u32 {
        let Some(group) = config.0.checked_sub(GROUP) else {
            return config.0;
        };
        let sets = self.groups.values[group as usize]
            .iter()
            .map(|branch| branch.stacks);
        // A tie goes to the oldest set, so that the order of the branches does not matter.
        sets.min_by_key(|&set| (self.stacks.cost(set), set))
            .unwrap_or(EMPTY)
    }

    /// The fewest tokens to the end of a sentence.
    pub(crate) fn cost(&self, config: Config) -> u64 {
        self.stacks.cost(self.cheapest(config))
    }

    /// The first token of a shortest way to the end of a sentence.
    fn first_to_finish(&mut self, config: Config) -> u16 {
        let mut set = self.cheapest(config);
        loop {
            let cheapest = self
                .stacks
                .parts(set)
                .min_by_key(|&part| self.stacks.cost(part));
            let Some((state, below)) = cheapest.and_then(|part| self.stacks.pop(part)) else {
                return Cell::NO_TOKEN;
            };
            self.steps += 1;
            match self.tables.parser.shortest_ending(state) {
                (_, Cell::NO_TOKEN) => set = below,
                (_, column) => return column,
            }
        }
    }

    /// Up to `limit` tokens of a short way to the end of a sentence, each with the configuration after it. It stops
    /// early only if it finds no way that gets nearer to the end.
    pub fn completion(&mut self, mut config: Config, limit: usize) -> Vec<(u16, Config)> {
        let mut path = Vec::new();
        let before = self.steps;
        while !config.is_accepted() && path.len() < limit && !self.is_exhausted {
            let column = self.first_to_finish(config);
            let direct = self.after(config, column);
            match direct.filter(|&next| self.cost(next) < self.cost(config)) {
                Some(next) => path.push((column, next)),
                None => match self.find_way(config) {
                    Some(way) => path.extend(way),
                    None => break,
                },
            }
            config = path[path.len() - 1].1;
            let earned = path.len() + self.stacks.len() / 64;
            self.check_budget(self.steps - before, earned as u64);
        }
        path.truncate(limit);
        path
    }

    /// Searches for some tokens after which the end of the sentence is nearer. The most promising way is tried first.
    fn find_way(&mut self, from: Config) -> Option<Vec<(u16, Config)>> {
        let mut ways = vec![Vec::new()];
        let mut open = BTreeSet::from([(0, 0)]);
        let mut seen = BTreeSet::from([from]);
        for _ in 0..MAX_EXPANDED {
            let way: Vec<(u16, Config)> = core::mem::take(&mut ways[open.pop_first()?.1]);
            let mut steps = self.continuations(way.last().map_or(from, |step| step.1));
            steps.sort_by_key(|step| self.cost(step.1));
            for step in steps.into_iter().filter(|step| seen.insert(step.1)) {
                let longer = [&way[..], &[step]].concat();
                if self.cost(step.1) < self.cost(from) {
                    return Some(longer);
                }
                open.insert((self.cost(step.1) + longer.len() as u64, ways.len()));
                ways.push(longer);
            }
        }
        None
    }
}

//! Sets of parser stacks as numbers.
//!
//! Suppose that `(` may open a condition or a sum, and that a sum cannot hold a condition. After `n` brackets there are
//! then `n + 1` possible stacks, and in other grammars there are 2ⁿ. Listing them would take too long. But the stacks
//! have most of their parts in common, so a set is stored as a graph, like the graph-structured stack of a GLR parser.
//! A node is a state on top of another set, or the union of two sets.
//!
//! ```text
//! C(n) = `cond` on C(n-1)                        only conditions are open
//! S(n) = `sum` on (S(n-1) or C(n-1))             some conditions, and then some sums
//! ```
//!
//! That takes three nodes for each bracket. Each distinct node is stored once, so equal stacks have equal numbers.

use alloc::vec;
use alloc::vec::Vec;

use crate::id_map::{IdMap, Numbered};
use crate::lex::TokenSet;
use crate::machine::Frame;
use crate::meter;
use crate::tables::{Class, ParserTables, Tables};

/// The stack that holds nothing.
pub(super) const EMPTY: u32 = 0;
/// Set in the `head` of a union.
const UNION: u32 = 1 << 31;
/// The most nodes in one list of [`StackNode::first_above`]. Further nodes go into a hash table.
const MAX_LISTED: usize = 8;

/// A state on top of the set `tail`; or with [`UNION`], the set `head` together with the set `tail`.
#[derive(Clone, Copy, Default)]
struct StackNode {
    head: u32,
    tail: u32,
    /// The fewest tokens that finish every rule on one of the stacks.
    cost: u64,
    /// The index in [`Stacks::sets`] of the tokens that these stacks can take. It is 0 until that set is needed.
    likely: u32,
    /// The start of a linked list of the nodes that were made on top of this one. `next_beside` is this node's own link
    /// in such a list. The lists serve to find a node that exists already.
    first_above: u32,
    next_beside: u32,
}

pub(super) struct Stacks<'a> {
    tables: &'a Tables,
    nodes: Vec<StackNode>,
    /// The nodes that did not fit in the linked lists, by their head and tail.
    unlisted: IdMap,
    /// Sets of tokens, made on demand. The first set holds only the skipped tokens, and every other set holds those
    /// too.
    sets: Numbered<TokenSet>,
    /// The cached results of [`Self::join`], by its arguments.
    joined: IdMap,
    /// For each frame of the main loop, the number of the stack that ends in that frame. With these kept, a question
    /// about the main loop's stack costs only the frames that have changed, however deep the stack is.
    main_loop: Vec<u32>,
}

impl<'a> Stacks<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let mut nodes = Vec::with_capacity(24);
        nodes.push(StackNode::default());
        Self {
            tables,
            nodes,
            unlisted: IdMap::default(),
            sets: Numbered::default(),
            joined: IdMap::default(),
            main_loop: Vec::new(),
        }
    }

    /// How many nodes are stored.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The fewest tokens that finish every rule on one of the stacks.
    pub fn cost(&self, set: u32) -> u64 {
        self.nodes[set as usize].cost
    }

    /// The top state and the set under it, unless the set is empty or a union.
    pub fn pop(&self, set: u32) -> Option<(u32, u32)> {
        let StackNode { head, tail, .. } = self.nodes[set as usize];
        (set != EMPTY && head < UNION).then_some((head, tail))
    }

    /// The parts of a union, none of which is a union itself. Any other set is its own only part.
    pub fn parts(&self, set: u32) -> impl Iterator<Item = u32> {
        let mut rest = Some(set);
        core::iter::from_fn(move || {
            let set = rest.take()?;
            let StackNode { head, tail, .. } = self.nodes[set as usize];
            if head < UNION {
                return Some(set);
            }
            rest = Some(tail);
            Some(head - UNION)
        })
    }

    /// The stacks of `below`, each with one more state.
    pub fn push(&mut self, below: u32, state: u32) -> u32 {
        let (own_cost, _) = self.tables.parser.shortest_ending(state);
        self.intern(state, below, self.cost(below) + u64::from(own_cost))
    }

    /// The number of the main loop's stack. [`Self::forget_frames_above`] must have been told of each change to it.
    pub fn of_frames(&mut self, frames: &[Frame]) -> u32 {
        let mut below = self.main_loop.last().copied().unwrap_or(EMPTY);
        for frame in &frames[self.main_loop.len()..] {
            below = frame
                .caller()
                .map_or(below, |state| self.push(below, state));
            self.main_loop.push(below);
        }
        below
    }

    /// Takes note that the main loop's stack has changed above this height.
    pub fn forget_frames_above(&mut self, height: usize) {
        self.main_loop.truncate(height);
    }

    /// The union of one or more sets, and the number of parts that were read to make it, which counts as work.
    pub fn unite(&mut self, sets: impl Iterator<Item = u32>) -> (u32, u64) {
        let mut parts: Vec<u32> = sets.flat_map(|set| self.parts(set)).collect();
        let work = parts.len() as u64;
        // New parts come last, so a union that grows shares the nodes of what it was before.
        parts = super::sorted(parts);
        parts.dedup();
        let mut union = parts[0];
        for &part in &parts[1..] {
            union = self.intern(UNION + part, union, self.cost(part).min(self.cost(union)));
        }
        (union, work)
    }

    /// Finds or makes a node. It searches the list of the newest set that the node is made of, because that set was
    /// used just now. With one hash table for all nodes, a deep input would miss the processor's cache.
    fn intern(&mut self, head: u32, tail: u32, cost: u64) -> u32 {
        meter::count(1);
        let owner = head.checked_sub(UNION).unwrap_or(tail) as usize;
        let first = self.nodes[owner].first_above;
        let (mut listed, mut count) = (first, 0);
        while listed != EMPTY {
            let node = &self.nodes[listed as usize];
            if (node.head, node.tail) == (head, tail) {
                return listed;
            }
            (listed, count) = (node.next_beside, count + 1);
        }
        let set = self.nodes.len() as u32;
        if count < MAX_LISTED {
            self.nodes[owner].first_above = set;
        } else if let Some(known) = self.unlisted.get([head, tail, 0]) {
            return known;
        } else {
            self.unlisted.insert([head, tail, 0], set);
        }
        self.nodes.push(StackNode {
            head,
            tail,
            cost,
            next_beside: first,
            ..StackNode::default()
        });
        set
    }

    /// The skipped tokens, and at least every token that one of the stacks can take; seldom more.
    pub fn likely_tokens(&mut self, set: u32) -> &TokenSet {
        if self.sets.values.is_empty() {
            let mut skipped = TokenSet::new(self.tables.tokens.len());
            (self.tables.lexer.first_skip..self.tables.error_node())
                .for_each(|kind| skipped.insert(kind));
            self.sets.values.push(skipped);
        }
        if self.known_likely(set).is_none() {
            self.find_likely(set);
        }
        &self.sets.values[self.nodes[set as usize].likely as usize]
    }

    /// False if no stack can take the token in a column.
    pub fn may_take(&mut self, set: u32, column: u16) -> bool {
        let kind = self.tables.kind_in(column);
        self.likely_tokens(set).contains(kind)
    }

    fn known_likely(&self, set: u32) -> Option<u32> {
        let likely = self.nodes[set as usize].likely;
        (likely != 0 || set == EMPTY).then_some(likely)
    }

    /// Works out the token set of a node, after those of the nodes that it depends on.
    fn find_likely(&mut self, set: u32) {
        let mut open = vec![set];
        while let Some(&set) = open.last() {
            let StackNode { head, tail, .. } = self.nodes[set as usize];
            let [part, below] = match head.checked_sub(UNION) {
                Some(part) => [part, tail],
                None if can_return(self.tables, head) => [EMPTY, tail],
                None => [EMPTY, EMPTY],
            };
            match (self.known_likely(part), self.known_likely(below)) {
                (None, _) => open.push(part),
                (_, None) => open.push(below),
                (Some(of_part), Some(of_below)) => {
                    self.nodes[set as usize].likely = self.join(head.min(UNION), of_part, of_below);
                    open.pop();
                }
            }
        }
    }

    /// The index of the union of two token sets and of the tokens that `state` lists. If `state` is [`UNION`], it adds
    /// no tokens.
    fn join(&mut self, state: u32, first: u32, second: u32) -> u32 {
        if let Some(known) = self.joined.get([state, first, second]) {
            return known;
        }
        let mut tokens = self.sets.values[first as usize].clone();
        tokens.add(&self.sets.values[second as usize]);
        if state != UNION {
            for kind in 0..self.tables.lexer.first_skip {
                let cell =
                    |column| ParserTables::listed_cell(&self.tables.parser.cells, state, column);
                let mut cells = self.tables.columns(kind).filter_map(cell);
                if cells.any(|cell| cell.class() != Class::Fail) {
                    tokens.insert(kind);
                }
            }
        }
        let id = self.sets.number(&tokens);
        self.joined.insert([state, first, second], id);
        id
    }
}

/// Whether a state's rule can return at a token that the state does not list.
pub(super) fn can_return(tables: &Tables, state: u32) -> bool {
    ParserTables::last_default(&tables.parser.cells, state).class() != Class::Fail
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::{EMPTY, Stacks};
    use crate::tests::json;

    #[test]
    fn equal_sets_have_equal_numbers() {
        let mut stacks = Stacks::new(json::tables());
        let state = json::tables().parser.entries[0];
        let low = stacks.push(EMPTY, state);
        let high = stacks.push(low, state);
        assert_eq!(stacks.push(low, state), high);
        let (both, _) = stacks.unite([high, low].into_iter());
        assert_eq!(stacks.unite([low, both].into_iter()).0, both);
        assert_eq!(Vec::from_iter(stacks.parts(both)), [high, low]);
        assert_eq!(stacks.cost(both), stacks.cost(low));
    }
}

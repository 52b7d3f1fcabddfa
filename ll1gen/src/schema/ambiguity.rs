//! Whether a node's children can be put into fields in two ways.
//!
//! With `(a:N | b:N)`, one `N` fits either field. The search follows two ways through the graph of children at once,
//! over the same symbols, and looks for a pair that both end after they have disagreed on a field.

use std::collections::BTreeSet;

use super::WORK;
use super::children::{Children, START};
use crate::grammar::Symbol;

impl Children {
    /// `edge_symbols` has the tokens and visible rules of each edge. It is also true once `work` is past the limit.
    pub(super) fn is_ambiguous(&self, edge_symbols: &[Vec<Symbol>], work: &mut usize) -> bool {
        let share_a_symbol = |first: usize, second: usize| {
            first == second
                || edge_symbols[first]
                    .iter()
                    .any(|symbol| edge_symbols[second].contains(symbol))
        };
        let mut seen = BTreeSet::new();
        let mut open = vec![([START; 2], false)];
        while let Some((vertices, have_disagreed)) = open.pop() {
            if !seen.insert((vertices, have_disagreed)) {
                continue;
            }
            let [(firsts, first_ends), (seconds, second_ends)] =
                vertices.map(|vertex| self.closure([vertex]));
            *work += firsts.len() * seconds.len() / 16 + 1;
            if have_disagreed && first_ends && second_ends || *work > WORK {
                return true;
            }
            for &first in &firsts {
                for &second in seconds
                    .iter()
                    .filter(|&&second| share_a_symbol(first, second))
                {
                    let (first, second) = (&self.edges[first], &self.edges[second]);
                    open.push((
                        [first.to, second.to],
                        have_disagreed || first.field != second.field,
                    ));
                }
            }
        }
        false
    }
}

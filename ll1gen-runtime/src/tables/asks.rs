//! What the parser's states say about external tokens, so that the main loop can ask the scanner without an engine.

use super::{Cell, ParserTables, UNKNOWN};

/// What is known of a state in which an external token may come next, at once or after some rules have returned. A set
/// has a bit for each entry of [`LexerTables::externals`](super::LexerTables::externals).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AskRow {
    /// The set of the external tokens that the state takes.
    pub takes: u64,
    /// The set of those that it leaves to its caller.
    pub leaves: u64,
    /// False if those sets are not the whole truth, because spacing, precedence or lookahead plays a part.
    pub is_exact: bool,
    /// If the state only ends rules, whatever token comes next, the encoded cell that does so. The scanner hears of
    /// their nodes before it is asked.
    pub finish: Option<u64>,
}

impl ParserTables {
    /// The index in [`Self::asks`] for a state or for a row of a lookahead automaton. `None` if no external token can
    /// come there. It is the argument of a failing cell in the column of unknown text, which no rule takes.
    #[inline(always)]
    pub(crate) fn ask_index(cells: &[u64], state: u32) -> Option<usize> {
        Some(Self::own_cell(cells, state, UNKNOWN)?.argument() as usize)
    }

    /// The cell that a state runs before the scanner is asked, if it has one.
    #[inline(always)]
    pub(crate) fn finishing_cell(&self, cells: &[u64], state: u32) -> Option<Cell> {
        self.asks[Self::ask_index(cells, state)?].finish.map(Cell)
    }
}

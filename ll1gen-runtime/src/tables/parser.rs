//! The parser's tables: for a state and a token, all that happens until the token is taken or a rule returns.
//!
//! Each state has a *row* of *cells*: its default cell, a cell that says how to finish the rule, and then one cell for
//! each token. Rows are packed into each other's gaps (row displacement), and a state is the offset of its row. Each
//! cell names its token, so a look-up can tell when it has hit a cell of another row.
//!
//! In SQL, a thousand keywords are also names, and a row that takes a name would have a thousand equal cells. So in a
//! large table the default may be [`Class::Shared`]: one cell for each of some sets of tokens, and another default.

use alloc::borrow::Cow;

use super::{AskRow, ClauseGroup};

/// The rows, and the programs that they point to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParserTables {
    /// Encoded [`Cell`]s.
    pub cells: Cow<'static, [u64]>,
    /// Encoded [`Op`](super::Op)s, and the lists of states that [`Class::Decide`] chooses from.
    pub ops: Cow<'static, [u32]>,
    /// The first state of each entry point.
    pub entries: Cow<'static, [u32]>,
    /// The groups of `@any_order`.
    pub groups: Cow<'static, [ClauseGroup]>,
    /// What the states say about external tokens. `ask_index` finds the entry of a state.
    pub asks: Cow<'static, [AskRow]>,
    /// Whether any step but an input's first and last needs a program.
    pub has_programs: bool,
    /// The most frames, and the most tokens and nodes, that one step adds.
    pub growth: usize,
}

impl ParserTables {
    /// The column of a row's first token.
    pub const TOKEN_COLUMN: usize = 2;
    /// Set in the length of a decision's list of outcomes, if its lookahead can end in a [`Class::Fork`].
    pub const MAY_FORK: u32 = 1 << 31;

    /// How many bits the map of a [`Class::Shared`] cell has for each token.
    pub const SET_BITS: u16 = 4;
    /// How many tokens one word of such a map serves.
    pub const TOKENS_A_WORD: u16 = u64::BITS as u16 / Self::SET_BITS;
    /// How many sets of tokens such a map can tell apart. They are numbered from 1.
    pub const MOST_SETS: usize = (1 << Self::SET_BITS) - 1;

    /// The most [contexts](super::LexerTables::contexts) that the rows can name.
    pub const MAX_CONTEXTS: usize = 63;

    /// The cell in a token's column, which may belong to another row.
    #[inline(always)]
    pub(crate) fn in_column(columns: &[u64], state: u32, kind: u16) -> Cell {
        Cell(columns[state as usize + usize::from(kind)])
    }

    /// The cell for a token, if the row has one of its own for it.
    #[inline(always)]
    pub(crate) fn own_cell(cells: &[u64], state: u32, kind: u16) -> Option<Cell> {
        let cell = Cell(*cells.get(state as usize + Self::TOKEN_COLUMN + usize::from(kind))?);
        (cell.token() == kind).then_some(cell)
    }

    /// The cell for a token that the row has none of its own for. `may_be_shared` is false if the table has no
    /// [`Class::Shared`] cell.
    #[inline(always)]
    pub(crate) fn default_cell(cells: &[u64], state: u32, kind: u16, may_be_shared: bool) -> Cell {
        let default = Cell(cells[state as usize]);
        if may_be_shared {
            Self::unshared(cells, default, kind).0
        } else {
            default
        }
    }

    /// Follows shared cells to the one that applies to a token. Also returns whether that is the row's last default,
    /// which means that no shared set has the token.
    #[inline(always)]
    pub(crate) fn unshared(cells: &[u64], mut cell: Cell, kind: u16) -> (Cell, bool) {
        while cell.is(Class::Shared) {
            let (word, place) = (kind / Self::TOKENS_A_WORD, kind % Self::TOKENS_A_WORD);
            let word = cells[cell.argument() as usize + usize::from(word)];
            let set = (word >> (place * Self::SET_BITS)) as usize & Self::MOST_SETS;
            cell = Cell(cells[cell.next() as usize + set]);
            if set != 0 {
                return (cell, false);
            }
        }
        (cell, true)
    }

    /// What a state does at a token.
    #[inline(always)]
    pub(crate) fn cell(cells: &[u64], state: u32, kind: u16) -> Cell {
        Self::own_cell(cells, state, kind)
            .unwrap_or_else(|| Self::default_cell(cells, state, kind, true))
    }

    /// The cell for a token, or `None` if the state treats the token as it treats any token that it does not list.
    #[inline]
    pub(crate) fn listed_cell(cells: &[u64], state: u32, kind: u16) -> Option<Cell> {
        Self::own_cell(cells, state, kind).or_else(|| {
            let (shared, is_default) = Self::unshared(cells, Cell(cells[state as usize]), kind);
            (!is_default).then_some(shared)
        })
    }

    /// What a state does at a token that it does not list.
    pub(crate) fn last_default(cells: &[u64], state: u32) -> Cell {
        let mut cell = Cell(cells[state as usize]);
        while cell.is(Class::Shared) {
            cell = Cell(cells[cell.next() as usize]);
        }
        cell
    }

    /// Whether the table may have a cell of this class. A word of a shared cell's map can look like one.
    pub fn has(&self, class: Class) -> bool {
        self.cells.iter().any(|&cell| Cell(cell).is(class))
    }

    /// How many tokens it takes at least to finish the state's rule, and the column of the first of those tokens.
    pub(crate) fn shortest_ending(&self, state: u32) -> (u32, u16) {
        let cell = Cell(self.cells[state as usize + 1]);
        (cell.next(), cell.argument() as u16)
    }

    /// In a contextual lexer: the number of the set of tokens that can come in a state, from 1; or 0.
    #[inline(always)]
    pub(crate) fn context(cells: &[u64], state: u32) -> u16 {
        (Cell(cells[state as usize + 1]).argument() >> 16) as u16
    }

    /// The states that a [`Class::Decide`] or [`Class::Fork`] cell can end in.
    pub(crate) fn outcomes(&self, cell: Cell) -> &[u32] {
        let list = &self.ops[cell.argument() as usize..];
        &list[1..][..(list[0] & !Self::MAY_FORK) as usize]
    }

    /// Whether the lookahead of a [`Class::Decide`] cell leaves some inputs to the explorer.
    pub(crate) fn may_fork(&self, cell: Cell) -> bool {
        self.ops[cell.argument() as usize] & Self::MAY_FORK != 0
    }

    /// Runs a lookahead automaton from a row, and returns the cell that ends it. `column_at` is asked for the tokens
    /// after the present one, in order and counted from 1, and is also given the row that needs each. If it cannot tell
    /// one, the result is [`Class::Fail`].
    #[inline(always)]
    pub(crate) fn look_ahead(
        cells: &[u64],
        mut row: u32,
        mut column_at: impl FnMut(usize, u32) -> Option<u16>,
    ) -> Cell {
        // The bound keeps corrupt tables from reading the end of input for ever.
        for index in 1..super::MAX_LOOKAHEAD + 1 {
            let Some(column) = column_at(index, row) else {
                break;
            };
            let cell = Self::cell(cells, row, column);
            if !cell.is(Class::Decide) {
                return cell;
            }
            row = cell.next();
        }
        Cell::new(Cell::NO_TOKEN, Class::Fail, 0, 0)
    }
}

/// One entry of a row: its token, its class, the class's argument, and the next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u64);

impl Cell {
    /// The token of a cell that belongs to none.
    pub const NO_TOKEN: u16 = u16::MAX;
    /// Arguments and states are below this.
    pub const LIMIT: u32 = 1 << 22;

    /// Packs a cell. `argument` and `next` must be below [`Self::LIMIT`].
    pub const fn new(token: u16, class: Class, argument: u32, next: u32) -> Self {
        Self(token as u64 | (class as u64) << 16 | (argument as u64) << 20 | (next as u64) << 42)
    }

    /// The token that it is for.
    #[inline(always)]
    pub fn token(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    pub(crate) fn class(self) -> Class {
        match (self.0 >> 16) & 15 {
            0 => Class::Shift,
            1 => Class::OpenShift,
            2 => Class::ShiftClose,
            8 => Class::Program,
            9 => Class::Return,
            10 => Class::CloseReturn,
            11 => Class::Decide,
            13 => Class::Fork,
            14 => Class::Shared,
            _ => Class::Fail,
        }
    }

    /// The main loop tests for classes one by one, since that is faster than a jump through a table.
    #[inline(always)]
    pub fn is(self, class: Class) -> bool {
        (self.0 >> 16) & 15 == class as u64
    }

    /// For a fork: whether the probe must not decide it. That is so if one outcome is a chained `nonassoc` operator:
    /// the operator stays barred after the rule returns, and only the explorer carries that bar to later choices.
    pub(crate) fn needs_explorer(self) -> bool {
        self.next() != 0
    }

    /// Whether the cell takes this token without a program.
    #[inline(always)]
    pub(crate) fn shifts(self, kind: u16) -> bool {
        self.0 as u32 & ((Class::Program as u32) << 16 | 0xffff) == u32::from(kind)
    }

    /// Whether it is a `Shift`, `OpenShift` or `ShiftClose`. Every other class has the bit of `Program`.
    #[inline(always)]
    pub(crate) fn takes_at_once(self) -> bool {
        !self.has_bit_of(Class::Program)
    }

    /// For a cell that takes its token at once: whether it pushes a frame first.
    #[inline(always)]
    pub(crate) fn opens(self) -> bool {
        self.has_bit_of(Class::OpenShift)
    }

    /// For a cell that takes its token at once: whether it then closes a node and returns.
    #[inline(always)]
    pub(crate) fn closes(self) -> bool {
        self.has_bit_of(Class::ShiftClose)
    }

    #[inline(always)]
    fn has_bit_of(self, class: Class) -> bool {
        self.0 & (class as u64) << 16 != 0
    }

    #[inline(always)]
    pub(crate) fn argument(self) -> u32 {
        (self.0 >> 20) as u32 & (Self::LIMIT - 1)
    }

    #[inline(always)]
    pub(crate) fn next(self) -> u32 {
        (self.0 >> 42) as u32
    }
}

/// What a cell does. In general a cell runs a *program* of [`Op`](super::Op)s, but the commonest programs have a class
/// of their own.
///
/// The rows of a lookahead automaton use four classes: `Decide` looks at one more token, `Shift` gives the outcome,
/// `Fork` leaves several to the explorer, and `Fail` says that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Takes the token.
    Shift,
    /// Pushes a frame that returns to the argument, and takes the token.
    OpenShift,
    /// Takes the token, closes a node of the argument's kind and returns.
    ShiftClose,
    /// Runs the operations at the argument.
    Program = 8,
    /// Returns.
    Return,
    /// Closes a node of the argument's kind and returns.
    CloseReturn,
    /// Runs the lookahead automaton that starts at the next state. The argument lists its outcomes.
    Decide,
    /// Rejects the token.
    Fail,
    /// The argument lists the outcomes that are still possible, the preferred one first. The next state is 1 if
    /// only the explorer may choose among them, and else 0.
    Fork,
    /// Stands for some sets of tokens. The argument is the index, among the cells, of a map that gives the number of
    /// each token's set, or 0. The next state is the index of a list of cells, one for each of those numbers.
    Shared,
}

#[cfg(test)]
mod tests {
    use super::{Cell, Class, ParserTables};

    #[test]
    fn a_cell_of_another_token_gives_way_to_the_default() {
        let default = Cell::new(Cell::NO_TOKEN, Class::Return, 0, 0);
        let own = Cell::new(0, Class::Shift, 0, 7);
        let foreign = Cell::new(5, Class::Shift, 0, 9);
        let cells = [default.0, 0, own.0, foreign.0];
        assert_eq!(
            [0, 1].map(|kind| ParserTables::cell(&cells, 0, kind)),
            [own, default]
        );
    }

    #[test]
    fn a_shared_cell_serves_the_tokens_of_its_set() {
        let default = Cell::new(Cell::NO_TOKEN, Class::Return, 0, 0);
        let hit = Cell::new(Cell::NO_TOKEN, Class::Shift, 0, 7);
        let shared = Cell::new(Cell::NO_TOKEN, Class::Shared, 4, 5);
        let cells = [shared.0, 0, default.0, default.0, 0x10, default.0, hit.0];
        assert_eq!(
            [0, 1].map(|kind| ParserTables::cell(&cells, 0, kind)),
            [default, hit]
        );
        assert_eq!(ParserTables::last_default(&cells, 0), default);
    }
}

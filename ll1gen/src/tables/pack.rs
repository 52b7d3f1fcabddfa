//! Packs rows into each other's gaps, and encodes their steps.
//!
//! A cell for every state and token would be mostly empty, and too large for the cache. So all rows lie
//! in one array, each at an offset where its own cells fall on free places:
//!
//! ```text
//! row A at 0:  A A a . . d
//! row B at 3:        B B . b c
//! array:       A A a B B d b c
//! ```
//!
//! The first two cells of a row are its default step and the way to finish its rule. Every other cell
//! names its token, so a look-up is one addition and one comparison: if the token differs, the cell is
//! another row's, and the default applies. A state is simply the offset of its row.

use std::collections::BTreeMap;

use ll1gen_runtime::internal::{AskRow, Cell, Class, Op, ParserTables, UNKNOWN};

use super::rows::{Ask, Row, Rows, Step};
use crate::base::bitset::BitSet;
use crate::base::interner::Interner;
use crate::grammar::TokenId;

/// How many offsets are tried for a row before it goes to the end of the table. This keeps packing linear.
const TRIES: usize = 200;

/// The tables, and the states of the extra rows. `None` if an offset does not fit its field.
pub(super) fn tables(rows: &Rows, tokens: usize) -> Option<(ParserTables, Vec<u32>)> {
    let offsets = place(&rows.rows)?;
    // Every row has a column for every token, so the parser needs no test for the end.
    let length = *offsets.iter().max()? as usize + ParserTables::TOKEN_COLUMN + tokens;
    let mut cells = vec![Cell::new(Cell::NO_TOKEN, Class::Fail, 0, 0).0; length];
    let mut encoder = Encoder {
        offsets: &offsets,
        ops: Vec::new(),
        known: BTreeMap::new(),
        tail: Vec::new(),
        tail_start: length,
        maps: BTreeMap::new(),
        tokens,
        has_programs: false,
        growth: 1,
    };
    let mut asks = Interner::default();
    for (number, row) in rows.rows.iter().enumerate() {
        let cells = &mut cells[offsets[number] as usize..];
        cells[0] = encoder.default(row).0;
        cells[1] = finish_cell(row).0;
        for (token, step) in &row.steps {
            let cell = encoder.cell(token.0 as u16, step);
            // An input's first and last step come once, so the main loop need not be able to run them.
            let comes_once = *token == TokenId::END || rows.entries.contains(&number);
            encoder.has_programs |= cell.is(Class::Program) && !comes_once;
            cells[ParserTables::TOKEN_COLUMN + token.0] = cell.0;
        }
        if let Some(ask) = &row.ask {
            let index = asks.intern(encoder.ask_row(ask)) as u32;
            let cell = Cell::new(UNKNOWN, Class::Fail, index, 0);
            cells[ParserTables::TOKEN_COLUMN + usize::from(UNKNOWN)] = cell.0;
        }
    }
    cells.extend(encoder.tail);
    if encoder.ops.len() >= Cell::LIMIT as usize || cells.len() > length.max(Cell::LIMIT as usize) {
        return None;
    }
    let states = |rows: &[usize]| rows.iter().map(|&row| offsets[row]).collect::<Vec<_>>();
    let tables = ParserTables {
        cells: cells.into(),
        ops: encoder.ops.into(),
        entries: states(&rows.entries).into(),
        groups: Default::default(),
        asks: (0..asks.len())
            .filter_map(|index| asks.get(index).copied())
            .collect(),
        has_programs: encoder.has_programs,
        growth: encoder.growth,
    };
    Some((tables, states(&rows.extra)))
}

fn finish_cell(row: &Row) -> Cell {
    let (cost, first) = row.finish;
    let cost = cost.min(u64::from(Cell::LIMIT - 1)) as u32;
    let first = first.map_or(Cell::NO_TOKEN, |token| token.0 as u16);
    let argument = u32::from(first) | (row.context as u32) << 16;
    Cell::new(Cell::NO_TOKEN, Class::Fail, argument, cost)
}

/// Each row's offset. The fullest rows go first, since the others fit their gaps.
fn place(rows: &[Row]) -> Option<Vec<u32>> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].steps.len()));
    let mut taken = Vec::new();
    let mut offsets = vec![0; rows.len()];
    // Where the search for a gap goes on, the size of the row that began it, and the highest offset.
    let (mut from, mut first_size, mut frontier) = (0, 0, 0);
    for row in order {
        let tokens = rows[row].steps.iter().map(|(token, _)| *token);
        let tokens = tokens.chain(rows[row].ask.as_ref().map(|_| TokenId::UNKNOWN));
        let tokens = tokens.map(|token| ParserTables::TOKEN_COLUMN + token.0);
        let mut columns: Vec<_> = (0..ParserTables::TOKEN_COLUMN).chain(tokens).collect();
        columns.sort_unstable();
        // Rows of half the size may fit the gaps that larger ones gave up on.
        if columns.len() <= first_size / 2 || first_size == 0 {
            from = 0;
            first_size = columns.len();
        }
        let is_free = |&offset: &usize| fits(&taken, &columns, offset);
        let in_gap = (from..from + TRIES).find(is_free);
        let offset = in_gap.or_else(|| (frontier..).find(is_free))?;
        if offset >= Cell::LIMIT as usize {
            return None;
        }
        offsets[row] = offset as u32;
        from = in_gap.unwrap_or((from + TRIES).min(frontier));
        frontier = frontier.max(offset);
        let end = offset + columns.last()? + 1;
        taken.resize(taken.len().max(end), false);
        for column in columns {
            taken[offset + column] = true;
        }
    }
    Some(offsets)
}

/// Whether some columns are all free from an offset on. Build scripts run unoptimised, where this plain
/// loop is several times as fast as an iterator.
fn fits(taken: &[bool], columns: &[usize], offset: usize) -> bool {
    let mut index = 0;
    while index < columns.len() {
        let place = offset + columns[index];
        if place < taken.len() && taken[place] {
            return false;
        }
        index += 1;
    }
    true
}

struct Encoder<'a> {
    offsets: &'a [u32],
    ops: Vec<u32>,
    /// Where each program or list is in `ops`, so that equal ones are stored once.
    known: BTreeMap<Vec<u32>, u32>,
    /// What shared cells point to. It goes after all rows, where no row can take a word of it for its own cell.
    tail: Vec<u64>,
    tail_start: usize,
    /// Where the map of each list of sets is among the cells.
    maps: BTreeMap<Vec<&'a BitSet>, u32>,
    /// How many columns a row has.
    tokens: usize,
    has_programs: bool,
    growth: usize,
}

impl<'a> Encoder<'a> {
    fn ask_row(&mut self, ask: &Ask) -> AskRow {
        let finish = ask.finish.as_ref();
        AskRow {
            takes: ask.takes,
            leaves: ask.leaves,
            is_exact: ask.is_exact,
            finish: finish.map(|step| self.cell(Cell::NO_TOKEN, step).0),
        }
    }

    /// A row's default, with its shared cells before that.
    fn default(&mut self, row: &'a Row) -> Cell {
        let mut default = self.cell(Cell::NO_TOKEN, &row.otherwise);
        self.has_programs |= default.is(Class::Program);
        for shared in row.shared.rchunks(ParserTables::MOST_SETS) {
            let mut list = vec![default.0];
            for (_, step) in shared {
                let cell = self.cell(Cell::NO_TOKEN, step);
                self.has_programs |= cell.is(Class::Program);
                list.push(cell.0);
            }
            let map = self.map(shared.iter().map(|(tokens, _)| tokens).collect());
            default = Cell::new(Cell::NO_TOKEN, Class::Shared, map, self.append(&list));
        }
        default
    }

    /// Where the map is that gives each token the number of its set. Equal maps are stored once.
    fn map(&mut self, sets: Vec<&'a BitSet>) -> u32 {
        if let Some(&known) = self.maps.get(&sets) {
            return known;
        }
        let per_word = usize::from(ParserTables::TOKENS_A_WORD);
        let mut words = vec![0; self.tokens.div_ceil(per_word)];
        for (number, set) in (1_u64..).zip(&sets) {
            for token in set.iter() {
                let shift = token % per_word * usize::from(ParserTables::SET_BITS);
                words[token / per_word] |= number << shift;
            }
        }
        let start = self.append(&words);
        self.maps.insert(sets, start);
        start
    }

    /// Adds some words to the tail, and says where they are. If that is too far, `tables` refuses all.
    fn append(&mut self, words: &[u64]) -> u32 {
        let start = self.tail_start + self.tail.len();
        self.tail.extend(words);
        start as u32 % Cell::LIMIT
    }

    fn cell(&mut self, token: u16, step: &Step) -> Cell {
        let ((class, argument), next) = match step {
            Step::Fail => return Cell::new(token, Class::Fail, 0, 0),
            Step::Decide(row, outcomes, may_fork) => {
                ((Class::Decide, self.list(outcomes, *may_fork)), row)
            }
            Step::Fork(outcomes, needs_explorer) => {
                let list = self.list(outcomes, true);
                return Cell::new(token, Class::Fork, list, u32::from(*needs_explorer));
            }
            Step::Run(ops, next) => (self.class_of(ops), next),
        };
        // An argument that is too large would spill into the next field; `tables` then refuses all.
        Cell::new(token, class, argument % Cell::LIMIT, self.offsets[*next])
    }

    /// The class and the argument of a step. The commonest programs need no operations.
    fn class_of(&mut self, ops: &[Op]) -> (Class, u32) {
        match *ops {
            [Op::Shift, Op::Advance] => (Class::Shift, 0),
            [Op::Push(row), Op::Shift, Op::Advance] => {
                (Class::OpenShift, self.offsets[row as usize])
            }
            [Op::Shift, Op::Close(kind, 0), Op::AdvanceReturn] => (Class::ShiftClose, kind.into()),
            [Op::Close(kind, 0), Op::Return] => (Class::CloseReturn, kind.into()),
            [Op::Return] => (Class::Return, 0),
            [ref first @ .., Op::Shift, Op::Advance] => (
                Class::Program,
                self.program(&[first, &[Op::ShiftAdvance]].concat()),
            ),
            _ => (Class::Program, self.program(ops)),
        }
    }

    fn program(&mut self, ops: &[Op]) -> u32 {
        self.growth = self.growth.max(ops.iter().map(|op| op.growth()).sum());
        let placed = ops.iter().map(|&op| match op {
            Op::Push(row) => Op::Push(self.offsets[row as usize]),
            other => other,
        });
        self.store(placed.map(Op::encode).collect())
    }

    /// Stores the offsets of some rows, after their number.
    fn list(&mut self, rows: &[usize], may_fork: bool) -> u32 {
        let flag = if may_fork { ParserTables::MAY_FORK } else { 0 };
        let mut words = vec![rows.len() as u32 | flag];
        words.extend(rows.iter().map(|&row| self.offsets[row]));
        self.store(words)
    }

    fn store(&mut self, words: Vec<u32>) -> u32 {
        *self.known.entry(words).or_insert_with_key(|words| {
            let start = self.ops.len();
            self.ops.extend(words);
            start as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Row, Step, TokenId, place};

    #[test]
    fn a_row_takes_the_gaps_of_a_fuller_one() {
        let row = |tokens: &[usize]| Row {
            steps: tokens
                .iter()
                .map(|&token| (TokenId(token), Step::Fail))
                .collect(),
            ..Row::passing()
        };
        assert_eq!(place(&[row(&[1]), row(&[0, 5])]), Some(vec![3, 0]));
    }
}

//! Packs rows into each other's gaps, and encodes their steps.

use std::collections::BTreeMap;

use ll1gen_runtime::internal::{Cell, Class, Op, ParserTables};

use super::fuse::{Row, Rows, Step};

/// How many offsets are tried for a row before it goes to the end of the table. This keeps packing linear.
const TRIES: usize = 200;

/// `None` if an offset does not fit its field.
pub(super) fn tables(rows: &Rows) -> Option<ParserTables> {
    let (offsets, length) = place(&rows.rows)?;
    let mut encoder = Encoder { offsets: &offsets, ops: Vec::new(), known: BTreeMap::new() };
    let mut cells = vec![Cell::new(Cell::NO_TOKEN, Class::Fail, 0, 0).0; length];
    for (row, &offset) in rows.rows.iter().zip(&offsets) {
        let cells = &mut cells[offset as usize..];
        let (cost, first) = (
            row.finish.0.min(u64::from(Cell::LIMIT - 1)),
            row.finish.1.map_or(Cell::NO_TOKEN, |token| token.0 as u16),
        );
        cells[0] = encoder.cell(Cell::NO_TOKEN, &row.otherwise).0;
        cells[1] = Cell::new(Cell::NO_TOKEN, Class::Fail, first.into(), cost as u32).0;
        for (token, step) in &row.steps {
            cells[ParserTables::TOKEN_COLUMN + token.0] = encoder.cell(token.0 as u16, step).0;
        }
    }
    let entries = rows.entries.iter().map(|&row| offsets[row]).collect();
    (encoder.ops.len() < Cell::LIMIT as usize).then(|| ParserTables {
        cells: cells.into(),
        ops: encoder.ops.into(),
        entries,
    })
}

/// Each row's offset, and the length of the table. The fullest rows go first, since the others fit their gaps.
fn place(rows: &[Row]) -> Option<(Vec<u32>, usize)> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].steps.len()));
    let (mut taken, mut offsets) = (Vec::<bool>::new(), vec![0; rows.len()]);
    let (mut from, mut last_size, mut frontier) = (0, 0, 0);
    for row in order {
        let tokens = rows[row].steps.iter().map(|(token, _)| ParserTables::TOKEN_COLUMN + token.0);
        let columns: Vec<_> = (0..ParserTables::TOKEN_COLUMN).chain(tokens).collect();
        // Small rows may fit the gaps that larger ones gave up on.
        if columns.len() <= last_size / 2 || last_size == 0 {
            (from, last_size) = (0, columns.len());
        }
        let fits = |&offset: &usize| {
            let (taken, mut at) = (taken.as_slice(), 0);
            while at < columns.len() && (offset + columns[at] >= taken.len() || !taken[offset + columns[at]])
            {
                at += 1;
            }
            at == columns.len()
        };
        let early = (from..from + TRIES).find(fits);
        let offset = early.or_else(|| (frontier..).find(fits))?;
        from = early.unwrap_or((from + TRIES).min(frontier));
        frontier = frontier.max(offset);
        taken.resize(taken.len().max(offset + columns[columns.len() - 1] + 1), false);
        columns.iter().for_each(|column| taken[offset + column] = true);
        offsets[row] = u32::try_from(offset).ok().filter(|&offset| offset < Cell::LIMIT)?;
    }
    Some((offsets, taken.len()))
}

struct Encoder<'a> {
    offsets: &'a [u32],
    ops: Vec<u32>,
    known: BTreeMap<Vec<u32>, u32>,
}

impl Encoder<'_> {
    fn cell(&mut self, token: u16, step: &Step) -> Cell {
        let offset = |row: usize| self.offsets[row];
        let (class, argument, next) = match step {
            Step::Fail => return Cell::new(token, Class::Fail, 0, 0),
            Step::Decide(row, outcomes) => {
                let list = [outcomes.len() as u32]
                    .into_iter()
                    .chain(outcomes.iter().map(|&row| offset(row)))
                    .collect();
                (Class::Decide, self.words(list), row)
            }
            Step::Run(ops, next) => match ops[..] {
                [Op::Shift, Op::Advance] => (Class::Shift, 0, next),
                [Op::Push(row), Op::Open(1), Op::Shift, Op::Advance] => {
                    (Class::OpenShift, offset(row as usize), next)
                }
                [Op::Shift, Op::CloseDrop(kind), Op::AdvanceReturn] => (Class::ShiftClose, kind.into(), next),
                [Op::CloseDrop(kind), Op::Return] => (Class::CloseReturn, kind.into(), next),
                [Op::Return] => (Class::Return, 0, next),
                _ => {
                    let placed =
                        |&op: &Op| if let Op::Push(row) = op { Op::Push(offset(row as usize)) } else { op };
                    let words = ops.iter().map(placed).map(Op::encode).collect();
                    (Class::Program, self.words(words), next)
                }
            },
        };
        Cell::new(token, class, argument % Cell::LIMIT, self.offsets[*next])
    }

    fn words(&mut self, words: Vec<u32>) -> u32 {
        *self.known.entry(words).or_insert_with_key(|words| {
            self.ops.extend(words);
            (self.ops.len() - words.len()) as u32
        })
    }
}

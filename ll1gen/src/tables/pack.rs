//! Packs rows into each other's gaps, and encodes their steps.

use std::collections::BTreeMap;

use ll1gen_runtime::internal::{Cell, Class, END, Op, ParserTables};

use super::fuse::{Row, Rows, Step};

/// How many offsets are tried for a row before it goes to the end of the table. This keeps packing linear.
const TRIES: usize = 200;

/// `None` if an offset does not fit its field.
pub(super) fn tables(rows: &Rows, tokens: usize) -> Option<ParserTables> {
    let offsets = place(&rows.rows)?;
    // Every row has a column for every token, so the parser needs no test for the end.
    let length = *offsets.iter().max()? as usize + ParserTables::TOKEN_COLUMN + tokens;
    let mut encoder = Encoder {
        offsets: &offsets,
        ops: Vec::new(),
        known: BTreeMap::new(),
    };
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
    let is_program = |cell: &u64| Cell(*cell).is(Class::Program) && Cell(*cell).token() != END;
    let first_steps = rows
        .entries
        .iter()
        .flat_map(|&row| rows.rows[row].steps.iter().map(move |step| (row, step.0)));
    let first_steps = first_steps.filter(|&(row, token)| {
        is_program(&cells[offsets[row] as usize + ParserTables::TOKEN_COLUMN + token.0])
    });
    let has_programs = cells.iter().filter(|cell| is_program(cell)).count() > first_steps.count();
    (encoder.ops.len() < Cell::LIMIT as usize).then(|| ParserTables {
        cells: cells.into(),
        ops: encoder.ops.into(),
        entries,
        has_programs,
    })
}

/// Each row's offset. The fullest rows go first, since the others fit their gaps.
fn place(rows: &[Row]) -> Option<Vec<u32>> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].steps.len()));
    let (mut taken, mut offsets) = (Vec::<bool>::new(), vec![0; rows.len()]);
    let (mut from, mut last_size, mut frontier) = (0, 0, 0);
    for row in order {
        let tokens = rows[row]
            .steps
            .iter()
            .map(|(token, _)| ParserTables::TOKEN_COLUMN + token.0);
        let columns: Vec<_> = (0..ParserTables::TOKEN_COLUMN).chain(tokens).collect();
        // Small rows may fit the gaps that larger ones gave up on.
        if columns.len() <= last_size / 2 || last_size == 0 {
            (from, last_size) = (0, columns.len());
        }
        let fits = |&offset: &usize| {
            let (taken, mut at) = (taken.as_slice(), 0);
            while at < columns.len()
                && (offset + columns[at] >= taken.len() || !taken[offset + columns[at]])
            {
                at += 1;
            }
            at == columns.len()
        };
        let early = (from..from + TRIES).find(fits);
        let offset = early.or_else(|| (frontier..).find(fits))?;
        from = early.unwrap_or((from + TRIES).min(frontier));
        frontier = frontier.max(offset);
        taken.resize(
            taken.len().max(offset + columns[columns.len() - 1] + 1),
            false,
        );
        columns
            .iter()
            .for_each(|column| taken[offset + column] = true);
        offsets[row] = u32::try_from(offset)
            .ok()
            .filter(|&offset| offset < Cell::LIMIT)?;
    }
    Some(offsets)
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
                [Op::Push(row), Op::Shift, Op::Advance] => {
                    (Class::OpenShift, offset(row as usize), next)
                }
                [Op::Shift, Op::Close(kind, 0), Op::AdvanceReturn] => {
                    (Class::ShiftClose, kind.into(), next)
                }
                [Op::Close(kind, 0), Op::Return] => (Class::CloseReturn, kind.into(), next),
                [Op::Return] => (Class::Return, 0, next),
                _ => {
                    let placed = |&op: &Op| {
                        if let Op::Push(row) = op {
                            Op::Push(offset(row as usize))
                        } else {
                            op
                        }
                    };
                    let (ops, end) = ops
                        .strip_suffix(&[Op::Shift, Op::Advance])
                        .map_or((&ops[..], None), |ops| (ops, Some(Op::ShiftAdvance)));
                    let words = ops.iter().map(placed).chain(end).map(Op::encode).collect();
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

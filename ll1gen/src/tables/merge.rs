//! Merges rows that have the same steps.
//!
//! The machine has a state for each place in a rule. With `left ("+" | "-") right`, the states after `+` and after `-`
//! differ only in their past, so one row serves for both.
//!
//! Merging two rows can make the rows that lead to them equal too. Most rows lead to later ones, so one pass from the
//! last row to the first finds most of that. It misses some merges, such as those of two equal loops.

use rustc_hash::FxHashMap;

use super::rows::Rows;

pub(super) fn merge_equal_rows(table: &mut Rows) {
    // For each row, the last one that is known to be equal to it.
    let mut last_equal: Vec<_> = (0..table.rows.len()).collect();
    let mut distinct = FxHashMap::default();
    for (number, row) in table.rows.iter_mut().enumerate().rev() {
        row.renumber(&last_equal);
        last_equal[number] = *distinct.entry(&*row).or_insert(number);
    }

    let mut new_numbers = vec![0; last_equal.len()];
    for (number, row) in std::mem::take(&mut table.rows).into_iter().enumerate() {
        if last_equal[number] == number {
            new_numbers[number] = table.rows.len();
            table.rows.push(row);
        }
    }
    let numbers = Vec::from_iter(last_equal.iter().map(|&kept| new_numbers[kept]));
    table.renumber(&numbers);
}

#[cfg(test)]
mod tests {
    use ll1gen_runtime::internal::Op;

    use super::merge_equal_rows;
    use crate::grammar::TokenId;
    use crate::tables::rows::{Row, Rows, Step};

    /// A row that takes each of some tokens, and goes on in the row beside it.
    fn row(moves: &[(usize, usize)]) -> Row {
        let step = |&(token, next)| (TokenId(token), Step::Run(vec![Op::Shift], next));
        Row {
            steps: moves.iter().map(step).collect(),
            ..Row::passing()
        }
    }

    #[test]
    fn rows_that_lead_to_equal_rows_are_merged_too() {
        let mut table = Rows {
            rows: vec![
                row(&[(1, 1), (2, 2)]),
                row(&[(3, 3)]),
                row(&[(3, 4)]),
                row(&[(4, 0)]),
                row(&[(4, 0)]),
            ],
            entries: vec![0],
            extra: vec![3],
            contexts: Vec::new(),
        };
        merge_equal_rows(&mut table);
        assert!(table.rows == [row(&[(1, 1), (2, 1)]), row(&[(3, 2)]), row(&[(4, 0)])]);
        assert_eq!(table.extra, [2]);
    }
}

//! Chooses the space before each token of a sentence, where guards look at that.

use ll1gen_runtime::internal::{Recogniser, Spacing, Tables};

use super::random::Random;
use crate::grammar::{Grammar, TokenId};

/// The tokens as columns, each at a spacing that fits after those before it, if one does.
pub fn spaced(
    grammar: &Grammar,
    tables: &Tables,
    entry: usize,
    tokens: &[TokenId],
    random: &mut Random,
) -> Vec<TokenId> {
    let mut recogniser = Recogniser::new(tables);
    let mut config = recogniser.start(entry);
    let mut columns = Vec::new();
    for &token in tokens {
        let mut spacings = Spacing::ALL;
        // The first that fits may lead to another sentence, or to none; so now and then another goes first.
        if random.below(4) == 0 {
            spacings.rotate_left(random.below(grammar.spacings));
        }
        let fitting = spacings.iter().find_map(|&spacing| {
            let column = grammar.column(token, spacing);
            Some((column, recogniser.after(config, column.0 as u16)?))
        });
        let column;
        (column, config) = fitting.unwrap_or((token, config));
        columns.push(column);
    }
    columns
}

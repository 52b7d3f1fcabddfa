//! Which tokens are brackets. Errors name the one that is open, and recovery holds them against the indentation.

mod keywords;
mod signs;

use ll1gen_runtime::internal::{Tables, TokenInfo};

use crate::grammar::Grammar;

/// Lists the pairs in the tables, and marks their tokens.
pub(super) fn add(grammar: &Grammar, tables: &mut Tables) {
    let found = keywords::find(grammar);
    let mut pairs = signs::pairs(grammar);
    pairs.extend(found.pairs);
    let tokens = tables.tokens.to_mut();
    for (opener, closer) in &pairs {
        tokens[opener.0].flags |= TokenInfo::OPENER;
        tokens[closer.0].flags |= TokenInfo::CLOSER;
    }
    for middle in found.middles {
        tokens[middle.0].flags |= TokenInfo::MIDDLE;
    }
    let kinds = pairs
        .iter()
        .map(|(opener, closer)| (opener.0 as u16, closer.0 as u16));
    tables.brackets = kinds.collect();
}

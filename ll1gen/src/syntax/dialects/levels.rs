//! Puts the precedence levels of a dialect among those that it imports.
//!
//! A level that repeats an imported operator adds to that operator's level, and the levels after it come right after
//! that one:
//!
//! ```text
//! base:      left "+";  left "*";  prefix "-";
//! dialect:   left "*" "%";  right "^";
//! result:    left "+";  left "*" "%";  right "^";  prefix "-";
//! ```

use std::collections::HashMap;

use super::imports::Imports;
use crate::syntax::ast::{Expr, ExprKind, Fixity, Item, Literal};

struct Level {
    fixity: Fixity,
    symbols: Vec<Expr>,
    file: usize,
    /// The levels that come right after it, as indices.
    followers: Vec<usize>,
    /// Whether it has become a part or a follower of another level.
    is_moved: bool,
}

pub(super) fn arrange(items: &mut Vec<Item>, imports: &Imports) {
    let is_level = |item: &mut Item| matches!(item, Item::Precedence(..));
    let mut levels: Vec<_> = items
        .extract_if(.., is_level)
        .filter_map(Level::new)
        .collect();
    let mut order: Vec<_> = (0..levels.len()).collect();
    order.sort_by_key(|&level| imports.order[levels[level].file]);
    // For each operator so far, its level and the file that first gave it one.
    let mut homes: HashMap<Operator, (usize, usize)> = HashMap::new();
    let files = Vec::from_iter(levels.iter().map(|level| level.file));
    for of_file in order.chunk_by(|&a, &b| files[a] == files[b]) {
        let is_imported = imports.imported_by(files[of_file[0]]);
        let mut previous: Option<usize> = None;
        for &own in of_file {
            let (fixity, mut symbols) =
                (levels[own].fixity, std::mem::take(&mut levels[own].symbols));
            let imported_level = |symbol: &Expr| {
                let &(level, file) = homes.get(&Operator::new(fixity, symbol))?;
                is_imported[file].then_some(level)
            };
            let host = symbols.iter().find_map(imported_level);
            if host.is_some() {
                symbols.retain(|symbol| imported_level(symbol) != host);
            } else if let Some(leader) = previous {
                levels[leader].followers.insert(0, own);
            }
            let home = host.unwrap_or(own);
            for symbol in &symbols {
                homes
                    .entry(Operator::new(fixity, symbol))
                    .or_insert((home, files[own]));
            }
            levels[home].symbols.extend(symbols);
            levels[own].is_moved = host.or(previous).is_some();
            previous = levels[own].is_moved.then_some(home);
        }
    }
    let mut open: Vec<_> = (0..levels.len())
        .rev()
        .filter(|&level| !levels[level].is_moved)
        .collect();
    while let Some(next) = open.pop() {
        let level = &mut levels[next];
        open.extend(level.followers.iter().rev());
        items.push(Item::Precedence(
            level.fixity,
            std::mem::take(&mut level.symbols),
        ));
    }
}

impl Level {
    fn new(item: Item) -> Option<Self> {
        let Item::Precedence(fixity, symbols) = item else {
            return None;
        };
        Some(Self {
            fixity,
            file: symbols.first()?.span.file as usize,
            symbols,
            followers: Vec::new(),
            is_moved: false,
        })
    }
}

/// A name or a literal with its fixity, as a key.
#[derive(PartialEq, Eq, Hash)]
enum Operator {
    Name(Fixity, String),
    Literal(Fixity, Literal),
}

impl Operator {
    fn new(fixity: Fixity, symbol: &Expr) -> Self {
        match &symbol.kind {
            ExprKind::Literal(literal) => Self::Literal(fixity, literal.clone()),
            ExprKind::Name(name) => Self::Name(fixity, name.clone()),
            _ => Self::Name(fixity, String::new()),
        }
    }
}

//! Puts the precedence levels of a dialect among those of its base.
//!
//! A level that repeats an operator of another file adds to that operator's level, and the levels after it come right
//! after that one:
//!
//! ```text
//! base:      left "+";  left "*";  prefix "-";
//! dialect:   left "*" "%";  right "^";
//! result:    left "+";  left "*" "%";  right "^";  prefix "-";
//! ```

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::imports::Imports;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Fixity, Item, Literal};

struct Level {
    fixity: Fixity,
    symbols: Vec<Expr>,
    /// Its first symbol.
    span: Span,
    /// The levels that come right after it, as indices.
    followers: Vec<usize>,
    /// The level that it has added its symbols to.
    host: Option<usize>,
    is_follower: bool,
}

/// A name or a literal with its fixity, as a key.
#[derive(PartialEq, Eq, Hash)]
enum Operator {
    Name(Fixity, String),
    Literal(Fixity, Literal),
}

/// `dialects` has the files with an `extend` or an `override`.
pub(super) fn arrange(
    items: &mut Vec<Item>,
    imports: &Imports,
    dialects: &HashSet<usize>,
    diagnostics: &mut Diagnostics,
) {
    let is_level = |item: &mut Item| matches!(item, Item::Precedence(..));
    let mut levels: Vec<_> = items
        .extract_if(.., is_level)
        .filter_map(Level::new)
        .collect();
    attach(&mut levels, imports, dialects);
    let order = loosest_first(&levels, imports, dialects);
    check_order_of_repeats(&levels, &order, diagnostics);
    for index in order {
        let level = &mut levels[index];
        items.push(Item::Precedence(
            level.fixity,
            std::mem::take(&mut level.symbols),
        ));
    }
}

/// Gives each level that repeats an operator its host, and makes the later levels of its file followers.
fn attach(levels: &mut [Level], imports: &Imports, dialects: &HashSet<usize>) {
    let files: Vec<_> = levels.iter().map(Level::file).collect();
    let mut imported_first: Vec<_> = (0..levels.len()).collect();
    imported_first.sort_by_key(|&level| imports.order[files[level]]);
    // For each operator so far, its level and the file that has put it there.
    let mut homes: HashMap<Operator, (usize, usize)> = HashMap::new();
    for of_file in imported_first.chunk_by(|&a, &b| files[a] == files[b]) {
        let file = files[of_file[0]];
        let is_imported = imports.imported_by(file);
        let mut leader: Option<usize> = None;
        for &own in of_file {
            let (fixity, mut symbols) =
                (levels[own].fixity, std::mem::take(&mut levels[own].symbols));
            let repeated_level = |symbol: &Expr| {
                let &(level, home) = homes.get(&Operator::new(fixity, symbol))?;
                let may_repeat = is_imported[home] || dialects.contains(&file) && home != file;
                may_repeat.then_some(level)
            };
            let host = symbols.iter().find_map(repeated_level);
            if host.is_some() {
                symbols.retain(|symbol| repeated_level(symbol) != host);
                (levels[own].host, leader) = (host, host);
            } else if let Some(before) = leader {
                levels[before].followers.insert(0, own);
                (levels[own].is_follower, leader) = (true, Some(own));
            }
            let level = host.unwrap_or(own);
            for symbol in &symbols {
                homes
                    .entry(Operator::new(fixity, symbol))
                    .or_insert((level, file));
            }
            levels[level].symbols.extend(symbols);
        }
    }
}

/// The levels that have no host. Those that follow no other are in the order in which the files were read, except that
/// a dialect goes before every file that it imports.
fn loosest_first(levels: &[Level], imports: &Imports, dialects: &HashSet<usize>) -> Vec<usize> {
    let place = |file: usize| {
        let first_import = || {
            imports
                .imported_by(file)
                .iter()
                .position(|&is_imported| is_imported)
        };
        let first_import = dialects.contains(&file).then(first_import).flatten();
        (
            first_import.unwrap_or(file).min(file),
            Reverse(imports.order[file]),
        )
    };
    let places: Vec<_> = (0..imports.order.len()).map(place).collect();
    let is_free = |&index: &usize| levels[index].host.is_none() && !levels[index].is_follower;
    let mut open: Vec<_> = (0..levels.len()).filter(is_free).collect();
    open.sort_by_key(|&index| Reverse((places[levels[index].file()], index)));
    let mut order = Vec::new();
    while let Some(next) = open.pop() {
        order.push(next);
        open.extend(levels[next].followers.iter().rev());
    }
    order
}

/// A file lists its levels from the loosest to the tightest, and a repeat cannot move the level that it repeats.
fn check_order_of_repeats(levels: &[Level], order: &[usize], diagnostics: &mut Diagnostics) {
    let positions: HashMap<_, _> = order.iter().copied().zip(0_usize..).collect();
    let repeats = levels
        .iter()
        .filter_map(|level| Some((level, positions[&level.host?])));
    for pair in Vec::from_iter(repeats).windows(2) {
        let [(earlier, its_position), (later, position)] = [pair[0], pair[1]];
        if earlier.file() == later.file() && position <= its_position {
            let message = "a dialect cannot change the order of imported levels";
            let error = Diagnostic::new(Code::Misplaced, later.span, message)
                .here("this level is declared to bind tighter")
                .there(earlier.span, "than this one")
                .help(
                    "repeat each imported level at most once, and in the order of the base grammar",
                );
            diagnostics.push(error);
        }
    }
}

impl Level {
    fn new(item: Item) -> Option<Self> {
        let Item::Precedence(fixity, symbols) = item else {
            return None;
        };
        Some(Self {
            fixity,
            span: symbols.first()?.span,
            symbols,
            followers: Vec::new(),
            host: None,
            is_follower: false,
        })
    }

    fn file(&self) -> usize {
        self.span.file as usize
    }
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

//! The table before it is packed.

use ll1gen_runtime::internal::Op;

use crate::analysis::machine::StateId;
use crate::base::bitset::BitSet;
use crate::grammar::TokenId;

/// What a row is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    State(StateId),
    /// A state whose lookahead has chosen the move with this index.
    Outcome(StateId, usize),
    /// Like `Outcome`, but the parser may only go on if it enters a `@prefer` before it takes the token.
    Preferring(StateId, usize),
    /// The node with this index in the state's lookahead automaton.
    Peek(StateId, usize),
    /// The fork with this index, where the state's first token leads straight to it.
    Fork(StateId, usize),
}

/// One cell of the table. Rows name each other by their index, in `Op::Push` too.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Fail,
    /// Operations up to the one that ends them, and the next row.
    Run(Vec<Op>, usize),
    /// The row that looks at the next token, the rows that it can choose, and whether it may end in a fork.
    Decide(usize, Vec<usize>, bool),
    /// The rows that the runtime chooses from, the preferred one first; and whether only the explorer may choose.
    Fork(Vec<usize>, bool),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Row {
    /// Sorted by token.
    pub steps: Vec<(TokenId, Step)>,
    /// The steps that many tokens have in common.
    pub shared: Vec<(BitSet, Step)>,
    pub otherwise: Step,
    /// The fewest tokens that end the rule, and the first of them.
    pub finish: (u64, Option<TokenId>),
    /// The number of its context, from 1; or 0.
    pub context: usize,
    /// It is `None` if no external token can come in this row.
    pub ask: Option<Ask>,
}

/// The runtime's `AskRow` before it is packed.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Ask {
    pub takes: u64,
    pub leaves: u64,
    pub is_exact: bool,
    pub finish: Option<Step>,
}

pub(super) struct Rows {
    pub rows: Vec<Row>,
    pub entries: Vec<usize>,
    pub extra: Vec<usize>,
    /// For a contextual lexer: sets of tokens, each with at least all that can come in some rows.
    pub contexts: Vec<BitSet>,
}

impl Rows {
    /// Replaces each reference to a row `n` with a reference to the row `numbers[n]`.
    pub fn renumber(&mut self, numbers: &[usize]) {
        for row in self.entries.iter_mut().chain(&mut self.extra) {
            *row = numbers[*row];
        }
        for row in &mut self.rows {
            row.renumber(numbers);
        }
    }
}

impl Step {
    fn renumber(&mut self, numbers: &[usize]) {
        let renumber = |row: &mut usize| *row = numbers[*row];
        match self {
            Self::Fail => {}
            Self::Run(ops, next) => {
                for op in ops {
                    if let Op::Push(row) = op {
                        *row = numbers[*row as usize] as u32;
                    }
                }
                renumber(next);
            }
            Self::Decide(row, outcomes, _) => outcomes.iter_mut().chain([row]).for_each(renumber),
            Self::Fork(outcomes, _) => outcomes.iter_mut().for_each(renumber),
        }
    }
}

impl Row {
    /// A row with no steps and no tokens to finish it. That suits a row which the parser only passes through, since
    /// recovery never starts there.
    pub fn passing() -> Self {
        Self {
            steps: Vec::new(),
            shared: Vec::new(),
            otherwise: Step::Fail,
            finish: (0, None),
            context: 0,
            ask: None,
        }
    }

    /// As [`Rows::renumber`].
    pub fn renumber(&mut self, numbers: &[usize]) {
        let own = self.steps.iter_mut().map(|(_, step)| step);
        let shared = self.shared.iter_mut().map(|(_, step)| step);
        let finish = self.ask.as_mut().and_then(|ask| ask.finish.as_mut());
        for step in own.chain(shared).chain(finish).chain([&mut self.otherwise]) {
            step.renumber(numbers);
        }
    }

    /// What the row does at the token in a column.
    pub fn step(&self, column: TokenId) -> &Step {
        let own = self.steps.binary_search_by_key(&column, |step| step.0);
        let shared = || {
            self.shared
                .iter()
                .find(|(tokens, _)| tokens.contains(column.0))
        };
        match own {
            Ok(index) => &self.steps[index].1,
            Err(_) => shared().map_or(&self.otherwise, |(_, step)| step),
        }
    }
}

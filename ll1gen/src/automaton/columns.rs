//! Sets of columns: what the parser tells apart of the next token, which is its kind and perhaps its spacing.

use ll1gen_runtime::internal::Spacing;

use crate::base::bitset::BitSet;
use crate::grammar::{Grammar, Guard, SpacingGuard, TokenId};

pub(super) struct Columns<'a> {
    pub grammar: &'a Grammar,
    /// As a machine's `soft`.
    pub also_taken: Vec<Vec<TokenId>>,
}

impl<'a> Columns<'a> {
    /// `soft` has, for each token, the soft keywords that it also stands for.
    pub fn new(grammar: &'a Grammar, soft: &[Vec<TokenId>]) -> Self {
        let mut also_taken = vec![Vec::new(); grammar.columns()];
        for token in grammar.token_ids() {
            let keywords = soft.get(token.0).into_iter().flatten().copied();
            for kind in keywords.chain([token]) {
                let columns = Spacing::ALL[..grammar.spacings]
                    .iter()
                    .map(|&spacing| grammar.column(kind, spacing));
                also_taken[token].extend(columns.filter(|&column| column != token));
            }
        }
        Self {
            grammar,
            also_taken,
        }
    }

    pub fn none(&self) -> BitSet {
        BitSet::new(self.also_taken.len())
    }

    pub fn all_but(&self, columns: &BitSet) -> BitSet {
        self.filtered(|column| !columns.contains(column.0))
    }

    fn filtered(&self, is_in: impl Fn(TokenId) -> bool) -> BitSet {
        let mut set = self.none();
        (0..self.also_taken.len())
            .filter(|&column| is_in(TokenId(column)))
            .for_each(|column| set.insert(column));
        set
    }

    /// The columns that shifts of some tokens take.
    pub fn of(&self, tokens: impl IntoIterator<Item = TokenId>) -> BitSet {
        let mut set = self.none();
        for token in tokens {
            set.insert(token.0);
            self.also_taken[token]
                .iter()
                .for_each(|column| set.insert(column.0));
        }
        set
    }

    /// The columns that a guard does not let through.
    pub fn denied_by(&self, guard: &Guard) -> BitSet {
        match guard {
            Guard::Next {
                tokens,
                is_negated: true,
                ..
            } => self.of(tokens.iter().copied()),
            Guard::Next { tokens, .. } => self.all_but(&self.of(tokens.iter().copied())),
            Guard::End => self.all_but(&self.of([TokenId::END])),
            Guard::Spacing(guard) => self.filtered(|column| {
                let (_, spacing) = self.grammar.in_column(column);
                match guard {
                    SpacingGuard::NewLine => spacing != Spacing::NewLine,
                    SpacingGuard::SameLine => spacing == Spacing::NewLine,
                    SpacingGuard::Adjacent => spacing != Spacing::Adjacent,
                }
            }),
        }
    }
}

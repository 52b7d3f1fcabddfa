//! Counts the clauses of `@any_order`.

use std::ops::RangeInclusive;

/// What a hidden rule of `@any_order` stands for.
pub enum Role {
    Clause(Clause),
    Group(Vec<Clause>),
}

#[derive(Clone, PartialEq)]
pub struct Clause {
    /// Its place in its group.
    pub index: usize,
    /// How often it may come.
    pub times: RangeInclusive<usize>,
}

impl Clause {
    fn count_in(&self, ended: &[Self]) -> usize {
        ended.iter().filter(|&own| own == self).count()
    }

    pub fn is_too_often_in(&self, ended: &[Self]) -> bool {
        self.count_in(ended) > *self.times.end()
    }

    pub fn is_missing_from(&self, ended: &[Self]) -> bool {
        self.count_in(ended) < *self.times.start()
    }
}

/// What stands for the tree of a reading that has a miscounted clause at an offset.
pub fn miscount_text(offset: usize) -> String {
    format!("a miscounted clause at {offset}")
}

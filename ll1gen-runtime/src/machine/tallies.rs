//! Counts the clauses of each open `@any_order`, by the steps that [`Tally`] describes.

use alloc::vec::Vec;

use crate::tables::{ClauseGroup, Tally};

/// A clause that came too often, or some that never came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Miscount {
    /// The index of the group.
    pub group: u16,
    /// A bit for each of those clauses.
    pub clauses: u64,
    pub is_missing: bool,
}

/// For each open group, the set of its clauses that have come.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tallies(Vec<u64>);

impl Tallies {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Takes one step. It goes on as usual after a miscount, so recovery can too.
    pub fn count(&mut self, tally: Tally, groups: &[ClauseGroup]) -> Option<Miscount> {
        let (group, clauses) = match tally {
            Tally::Clause(index) => {
                self.0.push(1 << index);
                return None;
            }
            Tally::Next(group) => {
                let clause = self.0.pop()?;
                let earlier = self.0.last_mut()?;
                let repeated = *earlier & clause;
                *earlier |= clause;
                (group, repeated & !groups[usize::from(group)].repeatable)
            }
            Tally::End(group) => (group, groups[usize::from(group)].required & !self.0.pop()?),
        };
        (clauses != 0).then_some(Miscount {
            group,
            clauses,
            is_missing: matches!(tally, Tally::End(_)),
        })
    }
}

#[cfg(test)]
mod tests {
    use alloc::borrow::Cow;

    use super::{ClauseGroup, Tallies, Tally};

    #[test]
    fn a_group_inside_a_clause_has_a_tally_of_its_own() {
        let groups = [ClauseGroup {
            required: 0b10,
            repeatable: 0,
            clauses: Cow::default(),
        }];
        let mut tallies = Tallies::default();
        let mut count = |tally| Some(tallies.count(tally, &groups)?.clauses);
        assert_eq!(count(Tally::Clause(1)), None);
        assert_eq!(count(Tally::Clause(0)), None);
        assert_eq!(count(Tally::End(0)), Some(0b10));
        assert_eq!(count(Tally::Clause(1)), None);
        assert_eq!(count(Tally::Next(0)), Some(0b10));
        assert_eq!(count(Tally::End(0)), None);
    }
}

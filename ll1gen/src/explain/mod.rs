//! Explains why a grammar does not build, or may not parse what it derives.
//!
//! Each conflict gets both places in the grammar, a real input, and advice. The advice is tried before it is
//! given: the grammar is built again with the edit, and the conflict must be gone with no sentence lost.

mod advice;
mod ambiguities;
mod cause;
mod conflict;
mod empty_rules;
mod examples;
mod loses;
mod lost;
mod report;
mod strict;
mod suggest;
mod tokens;
mod trees;
mod trial;
mod unheard;
mod whole_trees;

pub use ambiguities::{AmbiguityFinder, AmbiguousPlace};
pub use loses::warn_of_losses;
pub use report::report_conflicts;
pub use strict::require_ll1;
pub use tokens::{
    TokenTrials, report_competing_ties, report_overlaps, warn_of_dead_tokens, warn_of_line_breaks,
};
pub use unheard::warn_of_unheard;

/// Searches for examples are not free, and nobody reads more conflicts than this before mending the first.
const MAX_CONFLICTS: usize = 20;

#[cfg(test)]
mod tests {
    use crate::analysis::written::Written;
    use crate::pipeline::Run;

    #[test]
    fn an_ambiguity_has_one_sentence_and_two_trees() {
        let mut run = Run::default();
        let grammar = run.read_text("e.ll", "e = e '+' e | 'n';").unwrap();
        assert!(run.build(&Written::new(&grammar)).is_none());
        let [conflict] = run.diagnostics.sorted()[..] else {
            panic!()
        };
        assert_eq!(conflict.examples, ["n+n+n"]);
        assert_eq!(conflict.trees, ["n + [n + n]", "[n + n] + n"]);
    }
}

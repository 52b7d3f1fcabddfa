//! Finds the guards that cannot work.

use super::columns::Columns;
use super::left::LeftRecursion;
use super::nfa::{Kind, NextPlace, Nfa};
use crate::analysis::written::Written;
use crate::base::diagnostic::{Code, Diagnostic};

pub(super) fn check(
    written: &Written<'_>,
    columns: &Columns<'_>,
    nfa: &Nfa,
    left: &LeftRecursion,
) -> Result<(), Diagnostic> {
    let lets_a_token_in = |&next_place: &NextPlace| {
        let Some(denied) = nfa.denied(next_place) else {
            return true;
        };
        let allowed = columns.all_but(&denied);
        match nfa.places[next_place.place].kind {
            Kind::Symbol(symbol, _) if !written.symbol_is_nullable(&symbol) => {
                columns.of(written.first_tokens(symbol)).meets(&allowed)
            }
            _ => !allowed.is_empty(),
        }
    };
    let is_guard = |&place: &usize| matches!(nfa.places[place].kind, Kind::Guard(..));
    for place in (0..nfa.places.len()).filter(is_guard) {
        let (rule, span) = (nfa.places[place].rule, nfa.places[place].span);
        let next_places = nfa.next_places(place);
        // In a copy for other flags, what a guard is there for may be gone.
        let has_copies = !columns.grammar.flags.is_empty();
        if !next_places.iter().any(lets_a_token_in) && !has_copies {
            let error = Diagnostic::new(
                Code::Unreachable,
                span,
                "this guard lets nothing through that can come after it",
            );
            return Err(error.help("a guard looks at the next token, and the part after the guard must start with that token"));
        }
        let opens_recursion = |first: &NextPlace| {
            first.denial != 0
                && left.corners.contains(&first.place)
                && next_places
                    .iter()
                    .any(|next_place| next_place.place == first.place)
        };
        if nfa.first_places(rule).iter().any(opens_recursion) {
            let error = Diagnostic::new(
                Code::Unsupported,
                span,
                "a guard cannot stand before left recursion",
            );
            return Err(error.help("the parser has read the left operand before it knows of this alternative. Put the guard after that operand, or where the rule is called"));
        }
    }
    Ok(())
}

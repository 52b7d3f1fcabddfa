//! Builds the lexer: one minimal automaton over classes of characters, for all tokens of all modes.
//!
//! Working on characters and not on bytes makes a Unicode class cost one column, not hundreds of states.

mod alphabet;
mod checks;
mod contests;
mod contexts;
mod dfa;
mod flags;
mod keywords;
mod lexer_state;
mod line_breaks;
mod line_writer;
mod minimise;
mod mode_stack;
mod nfa;
mod overlaps;
mod overruns;
mod partial_stack;
mod places;
mod rank;
mod runs;
mod stepping;
mod subsets;
mod text_tests;
mod texts;

pub use alphabet::Alphabet;
pub use contests::Contests;
pub use dfa::Dfa;
pub use keywords::KeywordSet;
pub use lexer_state::Obstacle;
pub use line_breaks::{IdleJoin, LostLineStart};
pub(crate) use line_writer::LineWriter;
pub use mode_stack::ModeStack;
pub use overlaps::Overlap;
pub use places::{TokenPlace, places};
pub use runs::{ByteView, ranges};
pub use text_tests::Test;
pub use texts::shortest_match;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Pattern, TokenId};

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Scanner {
    pub(crate) alphabet: Alphabet,
    pub(crate) dfa: Dfa,
    /// The keywords that the lexer's code looks up, and the automaton without them.
    pub(crate) keywords: Vec<KeywordSet>,
    pub(crate) without_keywords: Option<Dfa>,
    pub(crate) contests: Contests,
    /// For each token, the soft keywords that it also stands for.
    pub(crate) soft: Vec<Vec<TokenId>>,
    /// The tokens that tie or never win, which `explain` reports.
    pub(crate) overlaps: overlaps::Overlaps,
    /// Whether the grammar has `option ties = first;`, and would lex some text otherwise without it.
    pub order_matters: bool,
}

/// `None` if the lexer is past a limit.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Scanner> {
    let nfa = diagnostics.check(nfa::PatternNfa::new(grammar))?;
    let (alphabet, classes_of_sets) = diagnostics
        .check(Alphabet::new(&nfa.sets).ok_or_else(|| too_large(grammar, nfa.largest())))?;
    let dfa = diagnostics.check(
        Dfa::new(grammar, &nfa, &alphabet, &classes_of_sets)
            .map_err(|token| too_large(grammar, token)),
    )?;
    let mut scanner = Scanner {
        alphabet,
        dfa,
        keywords: Vec::new(),
        without_keywords: None,
        contests: Contests::default(),
        soft: vec![Vec::new(); grammar.tokens.len()],
        overlaps: overlaps::Overlaps::default(),
        order_matters: false,
    };
    checks::check(grammar, &mut scanner, diagnostics);
    if !grammar.contextual {
        keywords::take_out(grammar, &mut scanner);
        scanner.dfa.keep_contenders(grammar, |_| true);
    }
    scanner.dfa = minimise::minimise(&scanner.dfa);
    scanner.contests = Contests::new(grammar, &scanner.dfa);
    Some(scanner)
}

fn too_large(grammar: &Grammar, token: TokenId) -> Diagnostic {
    let token = &grammar.tokens[token];
    let limit = crate::base::limits::LEXER_STATES;
    let error = Diagnostic::new(
        Code::Limit,
        token.span,
        format!("the token `{}` makes the lexer too large", token.name),
    );
    let error = error.note(format!(
        "the limit is {limit} states, and a fixed number of steps to find them"
    ));
    match token.pattern {
        Pattern::Literal(_) => error,
        _ => error.help(
            "match more than is valid with a simpler pattern, and check the text after parsing",
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::base::diagnostic::Diagnostics;
    use crate::tests::grammar;

    #[test]
    fn a_literal_wins_its_own_text_and_no_longer_one() {
        let grammar = grammar("s = 'if' NAME; token NAME = /[a-z]+/;");
        let scanner = super::build(&grammar, &mut Diagnostics::default()).unwrap();
        let winner =
            |text| &grammar.tokens[scanner.dfa.accepts[scanner.state_after(0, text)][0]].name;
        assert_eq!(["i", "if", "iffy"].map(winner), ["NAME", "if", "NAME"]);
    }
}

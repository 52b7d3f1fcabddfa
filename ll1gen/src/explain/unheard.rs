//! Warns where the parser must ask a scanner for a token before it knows what to tell that scanner.

use std::collections::BTreeSet;

use crate::automaton::{Automaton, EarlyAsk, Unheard, early_asks};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::Grammar;

pub fn warn_of_unheard(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
    // Copies of a rule have the same decisions at the same places.
    let mut places = BTreeSet::new();
    for ask in early_asks(grammar, automaton) {
        if places.insert(ask.span) {
            diagnostics.push(warning(grammar, ask));
        }
    }
}

fn warning(grammar: &Grammar, ask: EarlyAsk) -> Diagnostic {
    let external = &grammar.tokens[ask.external].name;
    let unknown = match ask.unheard {
        Some(Unheard::Node(node)) => format!("has heard of `{}`", grammar.node_name(node)),
        Some(Unheard::Keyword(token)) => {
            format!("knows whether {} is a name", grammar.token_words(token))
        }
        None => "has heard of all nodes: the grammar is too large to rule that out".into(),
    };
    let message = format!("the scanner may be asked for `{external}` before it {unknown}");
    let warning = Diagnostic::new(Code::Unheard, ask.span, message)
        .note(format!(
            "to decide here, the parser may look ahead as far as `{external}`"
        ))
        .note("if that changes the scanner's answer, the text gets an error");
    match ask.unheard {
        Some(Unheard::Keyword(_)) => {
            warning.help("let the alternatives differ earlier, or make the keyword reserved")
        }
        _ => warning.help(
            "let the alternatives differ earlier, or write `option scanner = tokens;` if the scanner needs no nodes",
        ),
    }
}

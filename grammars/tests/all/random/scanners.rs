//! Runs the random grammars that have external tokens, for [`super::mixed`].

use ll1gen::tooling::{Code, Run};
use ll1gen_reference::random::Drawn;
use ll1gen_reference::scanner::{Answer, DynamicScanner, EXTERNALS, Heeds, Memory};
use ll1gen_reference::{Judge, Outcome, Reference, outcome};
use ll1gen_runtime::{Dynamic, Event, Parser, Strategy};

use crate::support::{Language, assert_lossless, has};

/// How much a grammar's scanner can rely on. `None` if the grammar is run without one.
pub fn heeds(grammar: &Drawn, run: &Run) -> Option<Heeds> {
    let falls_back = grammar.text.contains("token X") && grammar.seed.is_multiple_of(2);
    if !grammar.has_externals() || falls_back {
        return None;
    }
    Some(if has(run, Code::Unheard) {
        Heeds::Texts
    } else if Judge::has_dead_ends(&Reference::new(&grammar.text)) {
        // The parser waits for the next token before it ends a node at a guard, even if only one way passes.
        Heeds::Spans
    } else {
        Heeds::All
    })
}

fn with_scanner(language: &Language, heeds: Heeds) -> Parser<'_, Dynamic, 0, DynamicScanner> {
    let names = language.0.tokens.iter().map(|token| token.name.to_string());
    language.parser().scanner(DynamicScanner {
        memory: Memory::new(heeds),
        names: names.collect(),
    })
}

pub fn parse(language: &Language, heeds: Option<Heeds>, text: &str) -> Outcome {
    outcome(match heeds {
        Some(heeds) => with_scanner(language, heeds).parse(text),
        None => language.parser().parse(text),
    })
}

/// Asserts that recovery keeps the text, and that each external token of its tree is the one that the scanner gives
/// after the repaired tree up to there. Returns how many tokens it has compared.
pub fn assert_scanner_hears_repairs(language: &Language, heeds: Heeds, text: &str) -> usize {
    let mut compared = 0;
    // Error nodes widen the spans in the tree.
    let heeds = heeds.min(Heeds::Shape);
    // Recovery mends clauses in the tree, after the scanner has heard them as they are written.
    let has_clauses = !language.0.parser.groups.is_empty();
    // Layout makes the scanner answer twice, which the tree does not show.
    let is_comparable = !has_clauses && language.0.lexer.layout.is_none();
    for strategy in [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 3_000 },
    ] {
        let mut parser = with_scanner(language, heeds).strategy(strategy);
        let (tree, errors) = parser.parse_recovering(text);
        assert_lossless(&tree);
        assert_eq!(errors.is_empty(), parser.validate(text).is_ok(), "{text:?}");
        let mut memory = Memory::new(heeds);
        let mut is_deleted = false;
        for event in tree.walk().filter(|_| is_comparable) {
            match event {
                Event::Enter(node) => is_deleted = node.is_error(),
                Event::Leave(node) if node.is_error() => is_deleted = false,
                Event::Leave(node) => memory.node(node.span()),
                Event::Token(_) if is_deleted => {}
                Event::Token(token) => {
                    let external = EXTERNALS.into_iter().find(|&name| name == token.name());
                    if let Some(name) = external.filter(|_| !token.is_missing()) {
                        let answer = memory.answer(token.text(), |wanted| wanted == name);
                        let given = Answer::Token(name, token.text().len());
                        assert!(answer == Some(given), "{text:?}, {strategy:?}\n{tree}");
                        compared += 1;
                    }
                    memory.token(token.name(), token.text());
                }
            }
        }
    }
    compared
}

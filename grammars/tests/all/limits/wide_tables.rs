//! Grammars in which hundreds of keywords are also names, so that the table shares its cells.

use std::cell::Cell;

use proptest::collection::vec;

use crate::support::model::dense_models;
use crate::support::{assert_lossless, for_cases, try_build_unadvised};

const KEYWORDS: usize = 300;

/// A grammar with a rule of many keywords in place of each terminal, and a second entry that makes the table large.
fn widened(rules: &str) -> String {
    let list = |letter| {
        Vec::from_iter((0..KEYWORDS).map(|number| format!("'{letter}{number}'"))).join(" | ")
    };
    let rules = rules.replace("'a'", "a").replace("'b'", "b");
    let padding = "(a | b) ".repeat(520);
    format!(
        "{rules} start r0, padding; a = {}; b = {}; padding = {padding}; skip S = ' ';",
        list('a'),
        list('b')
    )
}

#[test]
fn shared_cells_give_the_trees_and_errors_of_plain_ones() {
    let compared = Cell::new(0);
    let words = vec(vec((0..2_usize, 0..KEYWORDS), 0..7), 40);
    for_cases(40, (dense_models(true), words), |(model, words)| {
        let rules = format!("option ambiguity = first; {model:?}");
        let Some(narrow) =
            try_build_unadvised(&format!("{rules} start r0, both; both = 'a' 'b';")).0
        else {
            return;
        };
        let wide = try_build_unadvised(&widened(&rules)).0.unwrap();
        assert!(
            wide.0.parser.has(ll1gen_runtime::internal::Class::Shared)
                && wide.0.parser.cells.len() < 100_000
        );
        for word in words {
            let letters: String = word.iter().map(|&(letter, _)| ['a', 'b'][letter]).collect();
            let text: String = letters
                .chars()
                .zip(&word)
                .map(|(letter, (_, number))| format!("{letter}{number} "))
                .collect();
            compared.set(compared.get() + 1);
            match (narrow.parser().parse(&letters), wide.parser().parse(&text)) {
                (Ok(expected), Ok(found)) => {
                    let nodes = |node: ll1gen_runtime::Node<'_, _>| {
                        node.alternative()
                            .map(|name| format!("{}{name}", node.rule()))
                    };
                    assert!(
                        found
                            .walk()
                            .nodes()
                            .filter_map(nodes)
                            .eq(expected.walk().nodes().filter_map(nodes)),
                        "{text}"
                    );
                }
                (Err(expected), Err(found)) => {
                    assert_eq!(
                        text[..found.span().start].split_whitespace().count(),
                        expected.span().start,
                        "{text}"
                    );
                    let count = |name: &str| if name == "$" { 1 } else { KEYWORDS };
                    assert_eq!(
                        found.expected().len(),
                        narrow
                            .expected(&expected)
                            .into_iter()
                            .map(count)
                            .sum::<usize>()
                    );
                    assert_lossless(&wide.parser().parse_recovering(&text).0);
                }
                (expected, found) => panic!("{text}: {:?} and {:?}", expected.err(), found.err()),
            }
        }
    });
    assert!(compared.get() > 400, "{compared:?}");
}

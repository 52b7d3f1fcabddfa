//! Grammars in which hundreds of keywords are also names, so that the table shares its cells.

use std::cell::Cell;

use proptest::collection::vec;

use crate::support::model::dense_models;
use crate::support::{assert_lossless, for_cases, ll1gen, try_build_unadvised};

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

#[test]
fn a_row_can_share_more_sets_than_one_map_tells_apart() {
    const SETS: usize = 2 * ll1gen_runtime::internal::ParserTables::MOST_SETS + 1;
    let rule = |set| {
        let keywords = Vec::from_iter((0..10).map(|number| format!("'k{set}_{number}'")));
        format!("set{set} = {};", keywords.join(" | "))
    };
    let names = Vec::from_iter((0..SETS).map(|set| format!("set{set}")));
    let rules = format!(
        "r0 = ({})*; {}",
        names.join(" | "),
        String::from_iter((0..SETS).map(rule))
    );
    let language = try_build_unadvised(&widened(&rules)).0.unwrap();
    for (set, name) in names.iter().enumerate() {
        let text = format!("k{set}_0 k{set}_9");
        let tree = language.parser().parse(&text).unwrap();
        let rules = tree.walk().nodes().map(|node| node.rule());
        assert!(rules.eq(["r0", name, name]), "{tree}");
    }
    let error = language.parser().parse("a0").unwrap_err();
    assert_eq!(error.expected().len(), 10 * SETS + 1);
}

#[test]
fn the_module_of_javascript_is_under_two_megabytes() {
    let printed = ll1gen(&["generate", "@javascript.ll", "--untyped"], "");
    let size = printed.out.len();
    assert!(printed.status == 0 && size < 2_000_000, "{size}");
}

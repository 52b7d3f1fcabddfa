//! Grammars at the edges of the tables' fields, and past the limits.

use crate::support::{Folder, build, ll1gen, refusal};

#[test]
fn counts_around_powers_of_two_give_right_tables() {
    for count in [127, 128, 129, 255, 256, 257] {
        let rules: String = (0..count)
            .map(|index| format!("r{index} = 't{index};' r{}?;\n", index + 1))
            .collect();
        let language = build(&format!("{rules} r{count} = '!';"));
        let text: String = (0..count).map(|index| format!("t{index};")).collect();
        let tree = language.parser().parse(&text).unwrap();
        assert!(
            tree.walk()
                .nodes()
                .enumerate()
                .all(|(index, node)| node.rule() == format!("r{index}"))
        );
        assert_eq!(
            tree.walk()
                .tokens()
                .map(|token| token.name())
                .collect::<String>(),
            text
        );
        assert_eq!(
            language.expected(&language.error(&format!("{text}t0;"))),
            ["!", "$"]
        );
    }
}

#[test]
fn more_than_65536_parser_states_work_and_as_many_lexer_states_are_refused() {
    let language = build(&format!("s = {} 'b';", "'a' ".repeat(66_000)));
    assert!(language.accepts(&("a".repeat(66_000) + "b")));
    assert_eq!(
        language.error(&("a".repeat(65_999) + "b")).span().start,
        65_999
    );
    refusal("s = A; token A = /(a{1000}){66}/;", "limit");
}

#[test]
fn nesting_and_expansion_past_the_limits_are_refused() {
    let doubling = |word: &str, last: &str| {
        (0..40)
            .map(|index| format!("{word} x{index} = x{0} x{0};\n", index + 1))
            .collect::<String>()
            + &format!("{word} x40 = {last};")
    };
    let templates: String = (0..40)
        .map(|index| format!("t{index}<X> = t{0}<X> t{0}<X>;\n", index + 1))
        .collect();
    refusal(
        &format!("s = {}'a'{};", "(".repeat(10_000), ")".repeat(10_000)),
        "limit",
    );
    refusal(
        &format!(
            "s = A; token A = /{}a{}/;",
            "(".repeat(10_000),
            ")".repeat(10_000)
        ),
        "pattern",
    );
    refusal(
        &format!("s = A; token A = x0; {}", doubling("fragment", "'a'")),
        "limit",
    );
    refusal(&doubling("", "'a'"), "limit");
    refusal(&format!("s = t0<'a'>; {templates} t40<X> = X;"), "limit");
    refusal(&" ".repeat(5 << 20), "limit");
    let tokens: Vec<_> = (0..200).map(|index| format!("'t{index};'")).collect();
    assert!(
        ll1gen(
            &["table", "-", "-k", "3"],
            format!("s = t t t; t = {};", tokens.join(" | "))
        )
        .err
        .contains("error[limit]")
    );
}

#[test]
fn no_command_recurses_on_a_long_chain_of_rules() {
    let folder = Folder::new();
    let rules: String = (0..1_500)
        .map(|index| format!("r{index} = r{};\n", index + 1))
        .collect();
    let grammar = folder.file("chain.ll", rules + "r1500 = 'a';");
    let commands = [
        "check",
        "sets",
        "table",
        "parse -",
        "transform",
        "sample",
        "trace a",
        "derive a",
        "derive a --all",
        "automaton --simplified",
        "report",
    ];
    crate::support::on_small_stack(|| {
        for command in commands {
            let mut words: Vec<_> = command.split(' ').collect();
            words.insert(1, &grammar);
            assert_eq!(ll1gen(&words, "a").status, 0, "{command}");
        }
    });
}

#[test]
fn the_manual_states_the_limits() {
    use ll1gen::tooling::limits::{
        CELLS, EXPANDED_NESTING, FILES, LEXER_STATES, NESTING, NODES, PARSER_STATES, SYMBOLS,
        TOKENS,
    };
    let manual = std::fs::read_to_string(crate::support::here("../docs/limits.md"))
        .unwrap()
        .replace(',', "");
    for limit in [
        CELLS,
        EXPANDED_NESTING,
        FILES,
        LEXER_STATES,
        NESTING,
        NODES,
        PARSER_STATES,
        SYMBOLS,
        TOKENS,
    ] {
        assert!(manual.contains(&format!("| {limit} |")), "{limit}");
    }
}

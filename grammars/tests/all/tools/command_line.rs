//! Exit statuses, streams and options. `goldens/commands` holds what the commands print.

use crate::support::{Folder, ll1gen};

#[test]
fn the_status_tells_rejection_from_misuse() {
    let cases = [
        (&["check", "@json.ll"][..], 0),
        (&["table", "@textbook/dangling-else.bnf"], 0),
        (&["check", "@textbook/dangling-else.bnf"], 1),
        (&["parse", "@json.ll", "-"], 1),
        (&["parse", "@json.ll", "-", "--recover"], 1),
        (&["parse", "@fixtures/supplied.ll", "-"], 1),
        (&["parse", "@json.ll", "@absent", "-"], 2),
        (&["parse", "@json.ll", "-", "--start", "nothing"], 2),
        (&["check", "@absent.ll"], 2),
        (&["check", "@goldens"], 2),
        (&["check", "@json.ll", "--max-k", "17"], 2),
        (&["frobnicate"], 2),
    ];
    for (words, status) in cases {
        let printed = ll1gen(words, "[1");
        assert_eq!(
            (printed.status, printed.err.is_empty()),
            (status, status == 0),
            "{words:?}"
        );
    }
}

#[test]
fn json_puts_diagnostics_on_standard_output() {
    for command in ["check", "sets", "table", "sample"] {
        let printed = ll1gen(&[command, "-", "--format", "json"], "s = t;");
        assert_eq!(
            (
                printed.status,
                printed.err.as_str(),
                &printed.json()["diagnostics"][0]["code"]
            ),
            (1, "", &"undefined".into())
        );
    }
}

#[test]
fn a_literal_that_looks_like_a_name_or_the_end_is_quoted_in_json() {
    let sets = ll1gen(
        &["sets", "-", "--format", "json"],
        "s = '$' | 'A' | A | '+'; token A = /a/;",
    )
    .json();
    assert_eq!(
        sets["first"]["s"],
        serde_json::json!(["\"$\"", "\"A\"", "+", "A"])
    );
}

#[test]
fn any_visible_rule_can_be_the_start() {
    assert_eq!(
        ll1gen(&["parse", "@json.ll", "-", "--start", "member"], "\"a\": 1")
            .out
            .lines()
            .next(),
        Some("member 0..6")
    );
}

#[test]
fn an_output_file_is_left_alone_on_failure_and_is_never_the_grammar() {
    let folder = Folder::new();
    let (grammar, output) = (folder.file("g.ll", "s = 'a';"), folder.file("g.rs", "old"));
    assert_eq!(
        ll1gen(&["generate", "-", "-o", &output], "s = t;").status,
        1
    );
    assert_eq!(
        ll1gen(&["generate", &grammar, "-o", &grammar], "").status,
        2
    );
    assert_eq!(
        [&grammar, &output].map(|path| std::fs::read_to_string(path).unwrap()),
        ["s = 'a';", "old"]
    );
    assert_eq!(ll1gen(&["generate", &grammar, "-o", &output], "").status, 0);
    assert_eq!(
        std::fs::read_to_string(&output).unwrap(),
        ll1gen::Builder::new()
            .quiet(true)
            .generate(&grammar)
            .unwrap()
    );
}

#[test]
fn graphviz_labels_are_escaped() {
    let grammar = r#"s = '"];x->y[' '\\N' '&amp;';"#;
    for words in [
        &["automaton", "-", "--format", "dot"][..],
        &["automaton", "-", "--pda", "--format", "dot"],
        &["derive", "-", "\"];x->y[\\N&amp;", "--format", "dot"],
    ] {
        let out = ll1gen(words, grammar).out;
        assert!(
            out.contains(r#"\"\\\"];x->y[\""#)
                && out.contains(r"\\\\N")
                && out.contains("&amp;amp;"),
            "{out}"
        );
    }
}

#[test]
fn help_has_examples_and_every_shell_has_completions() {
    assert!(
        ll1gen(&["--help"], "").out.contains("ll1gen check expr.ll")
            && ll1gen(&["trace", "--help"], "").out.contains("Example:")
    );
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            ll1gen(&["completions", shell], "")
                .out
                .contains("left-recursion"),
            "{shell}"
        );
    }
}

//! `ll1gen test`, and the library that runs the same cases under `cargo test`.

use std::path::Path;

use ll1gen_test::Outcome;
use ll1gen_test::tooling::{read, with_new_case};
use proptest::prelude::*;

use crate::support::{Folder, Printed, for_cases, ll1gen};

const SUMS: &str = r#"start sum, pair; sum = lhs:sum "-" rhs:term -> Less | term; term = N; pair = N N;
token N = /[a-z]+/; skip S = /\s+/;"#;
const ANY_TEXT: &str = "text = TEXT?; token TEXT = /(?s).+/;";
const TREE_OF_A: &str = "sum\n  term\n    N \"a\"\n";

/// Runs `ll1gen test` on a grammar and its cases. Returns what it prints, without the folder's path, and the cases after that.
fn test(grammar: &str, cases: impl AsRef<[u8]>, flags: &[&str]) -> (Printed, Vec<u8>) {
    let folder = Folder::new();
    let (grammar, cases) = (folder.file("g.ll", grammar), folder.file("g.lltest", cases));
    let mut printed = ll1gen(&[&["test", &grammar], flags].concat(), "");
    printed.err = printed.err.replace(cases.trim_end_matches("g.lltest"), "");
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 2);
    (printed, std::fs::read(cases).unwrap())
}

/// The cases after `--update`, which must then pass.
#[track_caller]
fn updated(cases: &str) -> String {
    let (printed, after) = test(SUMS, cases, &["--update"]);
    assert_eq!(printed.status, 0, "{}", printed.err);
    assert_eq!(test(SUMS, &after, &[]).0.status, 0);
    String::from_utf8(after).unwrap()
}

#[test]
fn a_case_passes_with_its_tree_its_errors_or_its_verdict() {
    let cases = format!(
        "=== tree\na\n---\n{TREE_OF_A}\n=== errors\na -\n---\nerror at 1:4: expected N, found end of input\n\
         === valid\na - b\n---\naccepted\n=== invalid\n-\n---\nrejected\n"
    );
    let (printed, _) = test(SUMS, cases, &[]);
    assert_eq!(
        (printed.status, &*printed.out, &*printed.err),
        (0, "4 passed, 0 failed\n", "")
    );
}

#[test]
fn a_failure_shows_a_diff_at_the_line_of_its_case() {
    let cases =
        format!("# Terms.\n\n=== one term\nb\n---\n{TREE_OF_A}=== valid\na a\n---\naccepted\n");
    let (printed, after) = test(SUMS, &cases, &[]);
    assert_eq!((printed.status, &*printed.out), (1, "0 passed, 2 failed\n"));
    assert_eq!(
        printed.err,
        "g.lltest:3: one term: failed\n  sum\n    term\n-     N \"a\"\n+     N \"b\"\n\n\
         g.lltest:9: valid: failed\n- accepted\n+ error at 1:3: expected `-` or end of input, found N `a`\n\n"
    );
    assert_eq!(after, cases.as_bytes());
}

#[test]
fn a_diff_is_short_and_may_have_colours() {
    let lines = |word: &str| Vec::from_iter((0..500).map(|index| format!("{word} {index}")));
    let diff = ll1gen_test::tooling::diff(&lines("old"), &lines("new\x1b"), true);
    assert!(diff.starts_with("\x1b[31m- old 0\x1b[0m\n"), "{diff}");
    assert_eq!(diff.lines().count(), 24);
    assert!(diff.ends_with("and 977 more lines\n"), "{diff}");
    let added = ll1gen_test::tooling::diff(&[], &["\x1b".into()], true);
    assert_eq!(added, "\x1b[32m+ \\u{1b}\x1b[0m\n");
}

#[test]
fn a_case_without_an_expectation_fails() {
    for cases in ["=== new\na\n", "=== new\na\n---\n# Later.\n"] {
        let (printed, _) = test(SUMS, cases, &[]);
        assert_eq!(printed.status, 1);
        assert!(
            printed
                .err
                .starts_with("g.lltest:1: new: no expectation\n+ sum\n")
        );
    }
}

#[test]
fn a_case_can_start_at_any_rule_that_makes_a_node() {
    let after = updated("=== entry @start(pair)\na b\n=== other @start(term)\na\n");
    assert!(
        after.contains("---\npair\n") && after.ends_with("---\nterm\n  N \"a\"\n"),
        "{after}"
    );
    let (printed, _) = test(SUMS, "=== typo @start(trem)\na\n", &["--update"]);
    assert_eq!(printed.status, 1);
    assert!(
        printed
            .err
            .contains("typo: the grammar has no rule `trem`; did you mean `term`?")
    );
}

#[test]
fn an_update_changes_only_the_expectations_that_fail() {
    let passing = "=== passes  \na\n--- \nsum  \n\n  term\n    N \"a\"\n\n";
    let before = format!(
        "// Top.\n{passing}=== stale\na\n---\n# Before.\nold\n# Among.\n  older\n# After.\n\n=== new\na\n\n\n=== verdict\na\n---\nrejected"
    );
    let after = format!(
        "// Top.\n{passing}=== stale\na\n---\n# Before.\n{TREE_OF_A}# Among.\n# After.\n\n=== new\na\n---\n{TREE_OF_A}\n\n\
         === verdict\na\n---\naccepted\n"
    );
    assert_eq!(updated(&before), after);
}

#[test]
fn an_update_keeps_line_ends_and_the_encoding() {
    let mixed = updated("=== one\r\na\r\n---\r\nold\r\n=== two\na\n=== three\ra");
    let [crlf, cr] = ["\r\n", "\r"].map(|end| TREE_OF_A.replace('\n', end));
    assert_eq!(
        mixed,
        format!("=== one\r\na\r\n---\r\n{crlf}=== two\na\n---\n{TREE_OF_A}=== three\ra\r---\r{cr}")
    );

    let utf16 = |text: &str| {
        Vec::from_iter(
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes),
        )
    };
    let (_, after) = test(SUMS, utf16("=== é\na\n"), &["--update"]);
    assert_eq!(after, utf16(&format!("=== é\na\n---\n{TREE_OF_A}")));
}

#[test]
fn a_malformed_file_gets_a_located_error_and_is_not_updated() {
    for (cases, message) in [
        ("a\n=== one\na\n", "g.lltest:1: expected `=== name`"),
        (
            "=== one\na\n---\nold\n===two\nb\n",
            "g.lltest:5: a case starts with `===`, a space",
        ),
        (
            "=== one\na\n---\nb\n---\nold\n",
            "g.lltest:5: this case has had its separator",
        ),
        (
            "==== one\na\n---\nold\n=== two\nb\n",
            "g.lltest:1: the input of this case must end with a line `----`",
        ),
        (
            "=== one @strat(pair)\na\n",
            "g.lltest:1: `@strat(pair)` is not understood",
        ),
        ("=== @escaped\na\n", "g.lltest:1: a case needs a name"),
        (
            "=== one @escaped\na\n\\q\n",
            "g.lltest:3: in a case that is `@escaped`",
        ),
        (
            "=== one\na\n\n===two\nb\n",
            "g.lltest:4: a header needs a space",
        ),
        ("=== one\na\n----\nold\n", "g.lltest:3: this looks like"),
        (
            "=== one\na\n# About two.\n=== two\nb\n",
            "g.lltest:3: this looks like",
        ),
        (
            "=== one\na\n---\naccepted\nSome prose.\n",
            "g.lltest:5: this is no part of a tree",
        ),
        (
            "=== one\na\n---\nsum\n  term\n# === two\nprecious\n",
            "g.lltest:7: this is no part of a tree",
        ),
        (
            "=== one\na\n---\nrejected # Why.\n",
            "g.lltest:4: this is no part of a tree",
        ),
        (
            "=== one\na\n===two\nb\n---\nrejected\n",
            "g.lltest:3: a header needs a space",
        ),
        ("# Nothing yet.\n", "`g.lltest` has no case"),
    ] {
        let (printed, after) = test(SUMS, cases, &["--update"]);
        assert!(
            printed.status == 2 && printed.err.contains(message),
            "{}",
            printed.err
        );
        assert_eq!(after, cases.as_bytes());
    }
}

#[test]
fn a_case_that_needs_a_scanner_is_skipped_and_not_updated() {
    let grammar = "s = E; external E; token E = /e/;";
    let cases = "=== scanned @scanner\ne\n---\nrejected\n=== plain\ne\n---\naccepted\n";
    let (printed, after) = test(grammar, cases, &["--update"]);
    assert_eq!(
        printed.out,
        "1 passed, 0 failed, 1 skipped for lack of a scanner\n"
    );
    assert!(printed.err.contains("read by their patterns"));
    assert_eq!(after, cases.as_bytes());
}

#[test]
fn any_text_can_be_kept_as_a_case() {
    let language = ll1gen::Language::from_text("g.ll", ANY_TEXT).unwrap();
    let pieces = [
        "\n", "\n", "\r", "---", "-", "=== a", "=", " ", "#", "\\", "n", "\0", "\u{feff}",
        "\u{85}", "é",
    ];
    let input = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..8)
        .prop_map(|own| own.concat());
    let first = prop::sample::select(vec![
        "",
        "# A comment.",
        "=== old\r\nx\r\n---\r\naccepted\r\n",
    ]);
    for_cases(
        1_000,
        (first, prop::collection::vec(input, 1..4)),
        |(first, inputs)| {
            let mut text = first.to_string();
            let outcome = |input: &str| Outcome::of(&language.parse_recovering(input));
            for input in &inputs {
                text = with_new_case(&text, "a name", None, input, &outcome(input)).unwrap();
            }
            let cases = read(&text).unwrap();
            let added = &cases[usize::from(first.contains("old"))..];
            assert!(added.iter().map(|case| case.input()).eq(&inputs), "{text}");
            assert!(
                added
                    .iter()
                    .all(|case| case.failure(&outcome(case.input()), false).is_none()),
                "{text}"
            );
        },
    );
}

#[test]
fn a_symbol_that_looks_like_a_comment_stays_in_the_expectation() {
    let folder = Folder::new();
    let grammar = folder.file("g.bnf", "<#s> ::= <-t>\n<-t> ::= x\n");
    folder.file("g.lltest", "=== signs\nx\n");
    assert_eq!(ll1gen(&["test", &grammar, "--update"], "").status, 0);
    assert_eq!(ll1gen(&["test", &grammar], "").out, "1 passed, 0 failed\n");
}

#[test]
fn a_rule_with_the_name_of_a_verdict_keeps_its_tree() {
    let grammar = "rejected = 'x'?;";
    let (_, after) = test(grammar, "=== empty\n---\n", &["--update"]);
    assert_eq!(test(grammar, after, &[]).0.out, "1 passed, 0 failed\n");
}

#[test]
fn an_update_shows_a_result_that_has_changed() {
    let (printed, _) = test(SUMS, "=== one\na\n---\nrejected\n", &["--update"]);
    assert_eq!(
        printed.err,
        "g.lltest:1: one: updated\n- rejected\n+ accepted\n\n"
    );
}

#[test]
fn the_library_panics_with_the_same_report() {
    let folder = Folder::new();
    let grammar = folder.file("g.ll", SUMS);
    let message = |grammar: &str| {
        let panic = std::panic::catch_unwind(|| ll1gen_test::check(Path::new(grammar)));
        *panic.unwrap_err().downcast::<String>().unwrap()
    };
    assert!(message(&grammar).contains("there is no file"));
    folder.file("g.lltest", "=== wrong\na\n---\nrejected\n");
    assert!(message(&grammar).contains("g.lltest:1: wrong: failed\n- rejected\n+ accepted\n"));
    assert!(message(&folder.file("g.ll", "s = t;")).contains("error[undefined]"));
}

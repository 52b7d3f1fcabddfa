//! How trees, views and warnings are printed, and how tokens are classed for highlighting.

use ll1gen_grammars::{json, lua};
use ll1gen_runtime::Highlight;
use miette::{Diagnostic, Severity};
use serde_json::json;

use crate::labels;
use crate::support::{ll1gen, on_small_stack};

#[test]
fn a_tree_is_printed_with_the_labels_that_its_views_have() {
    let text = "late A y;";
    let printed = "\
file 0..9
  items: late 0..9
    \"late\" 0..4
    b: atom 5..6
      NAME 5..6 \"A\"
    \"y\" 7..8
    \";\" 8..9
";
    assert_eq!(
        labels::parse(text).unwrap().with_labels().to_string(),
        printed
    );
    assert_eq!(
        ll1gen(&["parse", "@fixtures/labels.ll", "-", "--labels"], text).out,
        printed
    );
    let with_trivia = ll1gen(
        &["parse", "@fixtures/labels.ll", "-", "--labels", "--trivia"],
        text,
    )
    .out;
    assert!(
        with_trivia.contains("    SPACE 4..5 \" \"\n    b: atom 5..6\n"),
        "{with_trivia}"
    );
}

#[test]
fn a_labelled_child_has_its_label_in_json_even_after_an_error() {
    let text = "late A ? x;";
    let tree = json!(labels::parse_recovering(text).0);
    let children = tree["children"][0]["children"].as_array().unwrap();
    let labels: Vec<_> = children
        .iter()
        .map(|child| child["label"].as_str())
        .collect();
    assert_eq!(labels, [None, Some("a"), None, None, None]);
    let words = [
        "parse",
        "@fixtures/labels.ll",
        "-",
        "--recover",
        "--format",
        "json",
    ];
    assert_eq!(ll1gen(&words, text).json()["tree"], tree);
}

#[test]
fn a_view_displays_as_its_text_and_debugs_with_its_fields() {
    let tree = labels::parse("grouped A=B;").unwrap();
    let item = tree.ast().items().next().unwrap();
    assert_eq!(
        format!("{item} {:>13}", tree.ast()),
        "grouped A=B;  grouped A=B;"
    );
    let atom = |name, at| {
        format!(
            "Atom {{ name: NAME {at}..{0} \"{name}\", span: {at}..{0} }}",
            at + 1
        )
    };
    let grouped = format!(
        "Grouped {{ keys: [{}], values: [{}], last: None, span: 0..12 }}",
        atom("A", 8),
        atom("B", 10)
    );
    assert_eq!(
        format!("{:?}", tree.ast()),
        format!("File {{ items: [{grouped}], span: 0..12 }}")
    );
    assert_eq!(
        format!("{:?}", tree.ast().items()),
        format!("[Grouped({grouped})]")
    );
}

#[test]
fn the_view_of_a_deep_tree_is_printed_on_a_small_stack() {
    let text = "[".repeat(100_000) + &"]".repeat(100_000);
    on_small_stack(|| {
        let printed = format!("{:#?}", json::parse(&text).unwrap().ast());
        assert!(printed.contains("array 63..199937"));
    });
}

#[test]
fn an_error_of_ones_own_can_be_a_warning_with_a_help() {
    let warning = json::Error::custom("[]", 0..2, "this is empty")
        .into_warning()
        .with_help("remove it");
    let drawing = "warning: this is empty\n --> 1:1\n  |\n1 | []\n  | ^^\n  = help: remove it";
    assert_eq!(warning.draw("[]").to_string(), drawing);
    assert_eq!(warning.to_string(), "1:1: warning: this is empty");
    assert_eq!(
        (warning.severity(), &json!(warning)["warning"]),
        (Some(Severity::Warning), &json!(true))
    );
}

#[test]
fn each_token_has_its_class_for_highlighting() {
    use Highlight::{Comment, Keyword, Name, Number, Operator, String};
    let tree = lua::parse("local a = f(0x1, 'b') -- c").unwrap();
    let classes = tree
        .walk()
        .with_trivia()
        .tokens()
        .filter_map(|token| token.highlight());
    assert!(classes.eq([Keyword, Name, Operator, Name, Number, String, Comment]));
}

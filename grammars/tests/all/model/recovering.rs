//! What is left of a model when the text has errors.

use ll1gen_fixtures::orders::{self, model::Item};
use ll1gen_grammars::json;
use ll1gen_runtime::ErrorKind;

/// The names that some items define, with those inside a group in brackets.
fn names(items: &[Item]) -> String {
    let name = |item: &Item| match item {
        Item::Let(definition) => definition.name.to_string(),
        Item::Group(group) => format!("{}[{}]", group.name, names(&group.items)),
        other => panic!("{other:?}"),
    };
    items.iter().map(name).collect()
}

#[test]
fn a_broken_element_is_left_out_of_the_nearest_list() {
    for broken in [
        "let b = ;",
        "let b = 1 + ;",
        "let = 2;",
        "let b 2;",
        "let b = (2;",
        "let b = 3000000000;",
        "= ?",
    ] {
        let (file, errors) =
            orders::parse_model_recovering(&format!("let a = 1; {broken} let c = 3;"));
        assert_eq!(
            (names(&file.unwrap().items), errors.len()),
            ("ac".into(), 1),
            "{broken}"
        );
        let (file, _) = orders::parse_model_recovering(&format!(
            "group g {{ let a = 1; {broken} let c = 3; }}"
        ));
        assert_eq!(names(&file.unwrap().items), "g[ac]", "{broken}");
    }
}

#[test]
fn a_list_survives_the_loss_of_its_own_punctuation() {
    let (file, errors) = orders::parse_model_recovering("group g { let a = 1;");
    assert_eq!(
        (names(&file.unwrap().items), errors.len()),
        ("g[a]".into(), 1)
    );
    let Some(json::model::Value::Array(array)) = json::parse_model_recovering("[1, 2 3, 4").0
    else {
        panic!()
    };
    assert!(array.values.len() >= 3);
}

#[test]
fn an_error_outside_every_list_leaves_no_model() {
    for text in ["", "(1", "1 + 3000000000"] {
        let (model, errors) = orders::parse_expr_model_recovering(text);
        assert_eq!((model, errors.len()), (None, 1), "{text}");
    }
}

#[test]
fn errors_of_syntax_and_of_values_come_together_in_the_order_of_the_text() {
    let text = r#"ship 1.2.3.400 Z; let a = ; say "\q" "\p";"#;
    let errors = orders::parse_model_recovering(text).1;
    let marked: Vec<_> = errors.iter().map(|error| &text[error.span()]).collect();
    assert_eq!(marked, ["1.2.3.400", "Z", ";", r"\q", r"\p"]);
    assert_eq!(
        orders::parser()
            .max_errors(2)
            .parse_model_recovering(text)
            .1,
        errors[..2]
    );
}

#[test]
fn only_the_whole_parts_of_a_recovered_tree_have_a_model() {
    let (tree, _) = orders::parse_recovering("let a = 1; let b = ;");
    let error = tree.ast().to_model().unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Syntax, 1));
    assert!(
        tree.ast()
            .items()
            .map(|item| item.to_model().is_ok())
            .eq([true, false])
    );
}

#[test]
fn lists_that_repeat_together_stay_in_step() {
    for broken in ["a = 3000000000,", "a = ,"] {
        let text = format!("set {broken} b = 2, ; set c = 3, ;");
        let (file, errors) = orders::parse_model_recovering(&text);
        let [Item::Set(set)] = &file.unwrap().items[..] else {
            panic!("{text}")
        };
        assert_eq!(
            (set.keys[0].as_str(), *set.values[0], errors.len()),
            ("c", 3, 1)
        );
    }
}

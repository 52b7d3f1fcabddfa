//! The classic grammars, against sets and tables that a separate program worked out from the definitions.

use serde_json::Value;

use crate::support::{Language, here, ll1gen};

fn run(command: &str, name: &str, more: &[&str]) -> Value {
    ll1gen(
        &[
            &[
                command,
                &format!("@textbook/{name}.bnf"),
                "--format",
                "json",
            ],
            more,
        ]
        .concat(),
        "",
    )
    .json()
}

#[test]
fn sets_cells_and_least_k_are_as_expected() {
    let expected: Value =
        serde_json::from_str(&std::fs::read_to_string(here("textbook/expected.json")).unwrap())
            .unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 35);
    for (name, expected) in expected.as_object().unwrap() {
        let sets = run("sets", name, &[]);
        for set in ["nullable", "first", "follow"] {
            assert_eq!(sets[set], expected[set], "{set} of {name}");
        }
        assert_eq!(
            run("table", name, &[])["cells"],
            expected["cells"],
            "{name}"
        );
        assert_eq!(
            run(
                "check",
                name,
                &["--max-k", &expected["k_tried"].to_string()]
            )["least_k"],
            expected["least_k"],
            "{name}"
        );
    }
}

#[test]
fn natural_grammars_build_unchanged_but_not_in_strict_mode() {
    for name in [
        "sum-right",
        "left-two-tails",
        "expr-left",
        "left-list",
        "indirect-simple",
        "first-follow",
        "first-first",
    ] {
        assert_eq!(
            (
                &run("check", name, &[])["ok"],
                &run("check", name, &["--strict"])["ok"]
            ),
            (&true.into(), &false.into()),
            "{name}"
        );
    }
    assert_eq!(run("check", "expr-ll1", &["--strict"])["ok"], true);
}

#[test]
fn ambiguous_grammars_are_refused_with_a_sentence_and_its_two_trees() {
    for name in [
        "expr-ambiguous",
        "dangling-else",
        "indirect-ambiguous",
        "two-empty",
        "no-k",
    ] {
        let conflict = &run("check", name, &[])["diagnostics"][0];
        assert!(
            conflict["message"].as_str().unwrap().contains("ambiguous"),
            "{name}"
        );
        assert_ne!(conflict["trees"][0], conflict["trees"][1]);
        let trees = ll1gen(
            &[
                "derive",
                &format!("@textbook/{name}.bnf"),
                conflict["examples"][0].as_str().unwrap(),
                "--all",
            ],
            "",
        )
        .out;
        assert!(trees.contains("tree 2"), "{name}: {trees}");
    }
}

#[test]
fn left_recursion_gives_a_tree_that_leans_left() {
    let shape = Language::of_file("textbook/expr-left.bnf").shape("id+id+id*id");
    assert_eq!(shape, "E[E[E[T[F[id]]] + T[F[id]]] + T[T[F[id]] * F[id]]]");
}

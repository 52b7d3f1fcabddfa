//! The strategies of recovery, on known cases.

use ll1gen_grammars::{json, lua, python, toml};
use ll1gen_runtime::{ErrorKind, Strategy};

use crate::support::{Language, assert_lossless, build, here, shape};

const EXPR: &str = "E = T E'; E' = '+' T E' | ε; T = F T'; F = '(' E ')' | 'id'; skip S = ' ';";

#[test]
fn panic_mode_skips_a_bracket_and_gives_up_a_factor() {
    let language = Language::of_file("textbook/expr-ll1.bnf");
    let (tree, errors) = language
        .parser()
        .strategy(Strategy::Panic)
        .parse_recovering(") id * + id");
    assert_eq!(
        errors.iter().map(|error| error.span()).collect::<Vec<_>>(),
        [0..1, 7..8]
    );
    assert_eq!(
        shape(&tree),
        "E[error[)] T[F[id] T'[* F[<id>] T'[]]] E'[+ T[F[id] T'[]] E'[]]]"
    );
}

#[test]
fn panic_mode_reports_one_error_for_the_layout_tokens_at_the_end() {
    let language = build(
        "layout NL IN DE; s = line*; line = 'if' 'x' ':' NL IN line+ DE | 'x' NL; skip S = ' ';",
    );
    let mut parser = language.parser().strategy(Strategy::Panic);
    assert_eq!(parser.parse_recovering("if x:\n  if").1.len(), 1);
}

#[test]
fn recover_insert_says_which_token_to_make_up() {
    for operator in ["*", "+"] {
        let language = build(&format!(
            "{EXPR} T' = '*' F T' | ε; recover insert '{operator}';"
        ));
        let (tree, errors) = language.parser().parse_recovering("id id");
        assert_eq!(
            tree.walk()
                .tokens()
                .map(|token| token.name())
                .collect::<Vec<_>>(),
            ["id", operator, "id"]
        );
        assert_eq!(
            errors[0].suggestion().unwrap(),
            format!("insert `{operator}`")
        );
    }
}

#[test]
fn recover_sync_says_where_panic_mode_goes_on() {
    let grammar = "s = t*; t = 'a' '=' 'a' ';'; skip S = ' ';";
    let errors = |grammar: &str| {
        build(grammar)
            .parser()
            .strategy(Strategy::Panic)
            .parse_recovering("a ? a a = = a a; a = a;")
            .1
            .len()
    };
    assert_eq!(errors(&format!("{grammar} recover sync ';';")), 1);
    assert!(errors(grammar) > 1);
}

#[test]
fn an_error_production_parses_and_reports_its_message() {
    let language = build(&format!(
        "{EXPR} T' = '*' F T' | @error('missing `*`') F T' | ε;"
    ));
    let (tree, errors) = language.parser().parse_recovering("id id");
    assert_eq!(shape(&tree), "E[T[F[id] T'[F[id] T'[]]] E'[]]");
    assert_eq!(
        (
            errors.len(),
            errors[0].kind(),
            errors[0].message(),
            errors[0].span()
        ),
        (1, ErrorKind::Production, "missing `*`", 3..5)
    );
    assert_eq!(
        (language.error("id id"), language.parser().validate("id id")),
        (errors[0].clone(), Err(errors[0].clone()))
    );
    assert_eq!(language.expected(&language.error("id )")), ["$", "*", "+"]);
}

#[test]
fn global_correction_says_when_its_budget_is_spent() {
    let (tree, errors) = json::parser()
        .strategy(Strategy::Global { budget: 50 })
        .parse_recovering("[1 2 3 {4 5 6");
    assert_lossless(&tree);
    assert_eq!(
        (errors[0].kind(), errors[0].message()),
        (
            ErrorKind::Limit,
            "no least-cost correction was found within 50 steps"
        )
    );
}

#[test]
fn a_repair_reaches_back_to_the_real_mistake() {
    let errors = lua::parse_recovering("local t = 1\nf(a, b)\n  return a + b\nend\nprint(t)\n").1;
    assert_eq!(errors.len(), 1);
    let errors = json::parse_recovering(r#"[1, "a": 2, "b": 3}, 4]"#).1;
    assert_eq!(
        errors
            .iter()
            .map(|error| error.suggestion().unwrap())
            .collect::<Vec<_>>(),
        ["insert `{` before `\"a\":`"]
    );
}

#[test]
fn lexical_errors_recover_and_the_rest_keeps_its_shape() {
    let (tree, errors) = json::parse_recovering("[1 @, \"open\n, {\"k\": 2}]");
    assert_eq!(
        errors.iter().map(json::Error::kind).collect::<Vec<_>>(),
        [ErrorKind::Lexical]
    );
    assert!(
        shape(&tree).contains("object[{ member[\"k\" : 2] }]"),
        "{tree}"
    );
}

#[test]
fn the_number_of_errors_has_a_cap() {
    let text = format!(
        "[{}0]",
        "1 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, ".repeat(150)
    );
    assert_eq!(
        (
            json::parse_recovering(&text).1.len(),
            json::parser().max_errors(3).parse_recovering(&text).1.len()
        ),
        (100, 3)
    );
}

#[test]
fn a_file_that_is_cut_or_has_a_token_dropped_or_doubled_keeps_every_byte() {
    macro_rules! mangle {
        ($module:ident, $file:literal) => {
            let text = std::fs::read_to_string(here(concat!("goldens/trees/", $file))).unwrap();
            let cuts = text.char_indices().map(|(at, _)| text[..at].to_string());
            let edits = $module::tokens(&text).flat_map(|token| {
                ["".to_string(), format!("{0} {0}", token.text())].map(|new| {
                    [&text[..token.span().start], &new, &text[token.span().end..]].concat()
                })
            });
            for mangled in cuts.chain(edits) {
                let (tree, errors) = $module::parse_recovering(&mangled);
                assert_lossless(&tree);
                // Recovery may trace an error back to its cause.
                let first = errors.first().map(|error| error.span().start);
                let exact = $module::validate(&mangled)
                    .err()
                    .map(|error| error.span().start);
                assert!(
                    first.is_some() == exact.is_some() && first <= exact,
                    "{mangled}"
                );
            }
        };
    }
    mangle!(json, "all.json");
    mangle!(lua, "all.lua");
    mangle!(python, "all.python");
    mangle!(toml, "all.toml");
}

//! `@any_order`: clauses that may come in any order, each as often as its sign says.

use ll1gen_fixtures::clauses::{self, model};
use ll1gen_runtime::{ErrorKind, Strategy};

use crate::support::{Folder, assert_linear, assert_lossless, build, ll1gen, refusal, shape};

const SPACE: &str = r"skip SPACE = /\s+/;";

fn numbered(count: usize, sign: &str) -> String {
    let clauses = (0..count).map(|number| format!("'c{number}'{sign}"));
    format!(
        "s = @any_order({}); {SPACE}",
        Vec::from_iter(clauses).join(", ")
    )
}

#[test]
fn a_text_is_a_sentence_if_each_clause_comes_as_often_as_its_sign_says() {
    let language = build("s = 'x' @any_order('a', 'b'?, 'c'*, 'd'+) 'y';");
    let mut words = vec![String::new()];
    for _ in 0..6 {
        for word in &words {
            let count = |letter| word.matches(letter).count();
            let is_valid = count('a') == 1 && count('b') <= 1 && count('d') >= 1;
            let text = format!("x{word}y");
            assert_eq!(language.accepts(&text), is_valid, "{text}");
            assert_eq!(
                language.parser().validate(&text).is_ok(),
                is_valid,
                "{text}"
            );
        }
        let longer = |word: &String| ['a', 'b', 'c', 'd'].map(|letter| format!("{word}{letter}"));
        words = words.iter().flat_map(longer).collect();
    }
}

#[test]
fn an_error_names_the_clause() {
    let error = |text| {
        let error = clauses::parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Clause);
        assert_eq!(clauses::validate(text), Err(error.clone()));
        assert_eq!(clauses::parse_model(text), Err(error.clone()));
        (error.message().to_string(), &text[error.span()])
    };
    let twice = |name| format!("{name} comes twice, and may come only once");
    let text = "table t engine = a 'note' engine = b ?";
    assert_eq!(error(text), (twice("`engine`"), "engine = b"));
    let text = "table t charset a engine = b charset c;";
    assert_eq!(error(text), (twice("`charset`"), "charset c"));
    assert_eq!(
        error("public static public field f;"),
        (twice("`public`"), "public")
    );
    assert_eq!(
        error("table t charset a;"),
        ("`engine` is missing".into(), "")
    );

    let language = build(&format!(
        "s = @any_order(a, 'b'); a @shown('a size') = 'a'; {SPACE}"
    ));
    assert_eq!(language.error("b").message(), "a size is missing");
    assert!(language.error("b").is_incomplete() && !language.error("b b").is_incomplete());
}

#[test]
fn the_model_has_one_value_or_an_option_for_a_clause_that_comes_once() {
    let text = "table t 'x' (table u engine = b;) charset c 'y' engine = a; static field f;";
    let file = clauses::parse_model(text).unwrap();
    assert_eq!(
        clauses::parse(text).unwrap().ast().to_model(),
        Ok(file.clone())
    );
    let [
        model::FileItems::Table(table),
        model::FileItems::Field(field),
    ] = &file.items[..]
    else {
        panic!("{file:?}")
    };
    assert_eq!(table.engine.name.value, "a");
    assert_eq!(table.charset.as_ref().unwrap().value, "c");
    assert_eq!(table.notes.len(), 2);
    assert_eq!(table.inner.as_ref().unwrap().table.engine.name.value, "b");
    assert_eq!((field.public, field.r#static), (false, true));
}

#[test]
fn fields_are_lists_if_only_a_guard_tells_their_clauses_apart() {
    let is_list = |rules: &str| {
        let language = build(&format!("{rules} n = 'x' | 'y';"));
        Vec::from_iter(
            language
                .0
                .fields
                .iter()
                .filter(|field| field.is_label)
                .map(|field| field.is_list),
        )
    };
    assert_eq!(is_list("s = @any_order('a' a:n, 'b' b:n);"), [false; 2]);
    assert_eq!(is_list("s = @any_order(&'x' a:n, &'y' b:n);"), [true; 2]);
}

#[test]
fn recovery_gives_a_node_that_matches_its_rule() {
    let text = "table t engine = a engine = b; table u charset c; field ; table v engine = ;";
    for strategy in [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 100_000 },
    ] {
        let (tree, errors) = clauses::parser().strategy(strategy).parse_recovering(text);
        assert_lossless(&tree);
        let kinds = Vec::from_iter(errors.iter().map(|error| error.kind()));
        assert_eq!(
            kinds,
            [
                ErrorKind::Clause,
                ErrorKind::Clause,
                ErrorKind::Syntax,
                ErrorKind::Syntax
            ]
        );
        let engine = |item| match item {
            clauses::ast::FileItems::Table(table) => Some(table.engine().name().text()),
            _ => None,
        };
        assert_eq!(
            Vec::from_iter(tree.ast().items().filter_map(engine)),
            ["a", "", ""]
        );
        assert!(tree.ast().to_model().is_err());
    }
    let (tree, _) = clauses::parse_recovering("table t engine=a engine=b;");
    assert_eq!(
        shape(&tree),
        "file[table[table t engine[engine = a] error[engine[engine = b]] ;]]"
    );
}

#[test]
fn recovery_remembers_the_clauses_that_came_long_before() {
    let notes = "'a note' ".repeat(3_000);
    let text = format!("table t engine = a {notes} ? {notes} engine = b {notes};");
    let (tree, errors) = clauses::parse_recovering(&text);
    assert_lossless(&tree);
    let kinds = Vec::from_iter(errors.iter().map(|error| error.kind()));
    assert_eq!(kinds, [ErrorKind::Lexical, ErrorKind::Clause]);
}

#[test]
fn a_mistake_inside_a_clause_hides_no_miscount() {
    let errors = clauses::parse_recovering("table t (table u engine = ;) ; table v ;").1;
    let kinds = Vec::from_iter(errors.iter().map(|error| error.kind()));
    assert_eq!(
        kinds,
        [ErrorKind::Syntax, ErrorKind::Clause, ErrorKind::Syntax]
    );
}

#[test]
fn readings_that_count_their_clauses_differently_are_a_conflict_that_no_mark_mends() {
    for rules in [
        "s = @any_order('a'?) 'a'?;",
        "s = @any_order('a', 'b')*;",
        "s = @any_order(a:'a', b:'a');",
        "option lookahead = any; s = @any_order('a', 'b') ';' | @any_order('a', 'c'?) ';';",
    ] {
        let drawn = refusal(rules, "conflict");
        assert!(
            drawn.contains("a first token of its own") && !drawn.contains("@prefer"),
            "{drawn}"
        );
    }
    let drawn = refusal("s = @any_order(a:'a', b:'a');", "conflict");
    assert_eq!(drawn.matches("error[").count(), 1, "{drawn}");
}

#[test]
fn a_clause_that_can_be_empty_or_impossible_is_refused() {
    for clauses in ["'a', 'b',", "'a'{0,1}, 'b'", "!'z' 'a'?"] {
        let drawn = refusal(&format!("s = @any_order({clauses}) 'z';"), "empty-loop");
        assert!(
            drawn.contains("a clause of `@any_order` cannot be empty"),
            "{drawn}"
        );
    }
    let flagged =
        |clause| format!("flag f = off; s = 'x' t[+f] | 'y' t; t = @any_order({clause}, 'b');");
    assert!(refusal(&flagged("@if(f) 'a'"), "unproductive").contains("the flags can rule it out"));
    let language = build(&flagged("(@if(f) 'a')?"));
    assert!(language.accepts("xba") && language.accepts("yb") && !language.accepts("yba"));
    assert_eq!(
        language.error("xaa").message(),
        "`a` comes twice, and may come only once"
    );
}

#[test]
fn the_table_grows_no_faster_than_the_square_of_the_clauses() {
    let size = |count| build(&numbered(count, "")).0.parser.cells.len();
    assert!(size(64) < 16 * size(16));
    let language = build(&numbered(64, ""));
    let backwards = |count| String::from_iter((0..count).rev().map(|number| format!("c{number} ")));
    assert!(language.accepts(&backwards(64)));
    assert_eq!(language.error(&backwards(63)).message(), "`c63` is missing");
    assert!(refusal(&numbered(65, "?"), "limit").contains("clauses in one `@any_order`"));
}

#[test]
fn nested_groups_and_many_mistakes_take_linear_time() {
    assert_linear(1_000, |depth| {
        let text =
            "table t engine = a (".repeat(depth) + "table t engine = a;" + &");".repeat(depth);
        assert!(clauses::validate(&text).is_ok());
    });
    assert_linear(1_000, |count| {
        let text = "table t charset a charset b; ".repeat(count);
        assert!(!clauses::parse_recovering(&text).1.is_empty());
    });
}

#[test]
fn two_alternatives_may_start_with_the_same_group() {
    let language = build(
        "s = marks<'f'> -> F | marks<'g'> -> G; marks<End> = @any_order(('(' s ')')?, 'b'?) End;",
    );
    assert_eq!(language.shape("b(f)g"), "s[b ( s[f] ) g]");
}

#[test]
fn a_group_that_can_never_end_is_refused() {
    let drawn = refusal("s = @any_order('a', '(' s ')');", "unproductive");
    assert!(
        drawn.contains("always needs another required clause"),
        "{drawn}"
    );
    refusal("s = 'x' T; token T = @any_order('a', 'b');", "misplaced");
}

#[test]
fn samples_have_every_required_clause_in_many_orders() {
    let folder = Folder::new();
    let grammar = folder.file("many.ll", numbered(20, ""));
    let printed = ll1gen(&["sample", &grammar, "--count", "30"], "");
    let mut samples = Vec::from_iter(printed.out.lines());
    assert!(samples.iter().all(|sample| sample.split(' ').count() == 20));
    samples.sort_unstable();
    samples.dedup();
    assert_eq!(samples.len(), 30);
}

#[test]
fn the_report_shows_clauses_and_layout_and_the_other_tools_say_that_they_cannot() {
    let folder = Folder::new();
    let grammar = folder.file(
        "blocks.ll",
        r"layout NL IN DE join MORE after 'do'; skip MORE = /~\n/; skip SPACE = ' ';
          s = s 'do' IN s NL DE | @any_order('a', 'b'?);",
    );
    let page = folder.file("report.html", "");
    assert_eq!(ll1gen(&["report", &grammar, "-o", &page], "").status, 0);
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("@any_order(") && page.contains("MORE"));
    for (words, message) in [
        (
            &["transform", &grammar][..],
            "`@any_order` cannot be rewritten",
        ),
        (
            &["generate", &grammar, "--backend", "descent"],
            "cannot take `@any_order`",
        ),
    ] {
        let printed = ll1gen(words, "");
        assert!(
            printed.status == 1 && printed.err.contains(message),
            "{}",
            printed.err
        );
    }
}

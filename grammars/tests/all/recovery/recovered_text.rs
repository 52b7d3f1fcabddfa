//! Recovery keeps the text: every byte is in the token that the lexer reads there, and no repair swallows any.

mod lexed;

use ll1gen::Sampler;
use ll1gen_runtime::Strategy;
use ll1gen_runtime::internal::{Dynamic, tokens};
use proptest::arbitrary::any;
use proptest::collection::vec;
use proptest::sample::{Index, select};

use crate::support::{Language, build, for_cases, here, shape};

const STRATEGIES: [Strategy; 3] = [
    Strategy::Repair,
    Strategy::Panic,
    Strategy::Global { budget: 2_000 },
];

const NAMES: &str = r"token N = /[a-z]+/; skip SPACE = /\s+/;";

const STRINGS: &str = r#"
    left ">";
    file = stmt*;
    stmt = "if" "(" e ")" stmt | "print" e ";" | e ";";
    e = e ">" e | N | QUOTE CHARS* END;
    token QUOTE = "\"" -> push(text);
    mode text { token CHARS = /[^"]+/; token END = "\"" -> pop; }"#;

const TEMPLATE: &str = r#"
    page = (TEXT | OPEN N (DOT N)* CLOSE)*;
    token TEXT = /[^{]+/;
    token OPEN = "{{" -> push(code);
    mode code { token N = /[a-z]+/; token DOT = "."; token CLOSE = "}}" -> pop; skip SPACE = /\s+/; }"#;

/// Recovers from any text under each strategy, and asserts that:
///
/// - each byte is in exactly one token;
/// - each token that is not made up is what the lexer reads there, and only skipped tokens are trivia;
/// - there are errors exactly if `parse` fails, and otherwise the tree is that of `parse`.
#[track_caller]
pub fn assert_recovery_keeps_text(language: &Language, text: &str) {
    let parsed = language.parser().parse(text);
    for strategy in STRATEGIES {
        let (tree, errors) = language.parser().strategy(strategy).parse_recovering(text);
        let context = || format!("{strategy:?} on {text:?} gives {errors:?} and\n{tree}");
        if let Err(fault) = lexed::check_tokens(&language.0, &tree, &errors) {
            panic!("{fault}: {}", context());
        }
        let agrees = match &parsed {
            Ok(parsed) => errors.is_empty() && *parsed == tree,
            Err(_) => !errors.is_empty(),
        };
        assert!(agrees, "`parse` gives {parsed:?}, but {}", context());
    }
}

/// The same for the user's own tokens: the tree holds each of them once, and no other that is not made up.
#[track_caller]
fn assert_recovery_keeps_tokens(language: &Language, text: &str) {
    let given = tokens::<Dynamic>(&language.0, text).filter(|token| !token.span().is_empty());
    let given = Vec::from_iter(given.map(|token| (token.kind(), token.span())));
    for strategy in STRATEGIES {
        let mut parser = language.parser().strategy(strategy);
        let (tree, _) = parser.parse_tokens_recovering(text, given.clone());
        let kept = tree.walk().tokens().filter(|token| !token.is_missing());
        let spans = given.iter().map(|(_, span)| span.clone());
        assert!(
            kept.map(|token| token.span()).eq(spans),
            "{strategy:?} on {text:?} gives\n{tree}"
        );
    }
}

/// Checks random sequences of some pieces of text.
fn check_sequences(language: &Language, cases: u32, pieces: &[&str]) {
    let pieces = Vec::from_iter(pieces.iter().map(ToString::to_string));
    let gaps = select(&[" ", " ", " ", " ", "", "\n", "\n  ", "\n    "][..]);
    for_cases(cases, vec((select(pieces), gaps), 0..14), |pieces| {
        let text = String::from_iter(pieces.iter().flat_map(|(piece, gap)| [&**piece, gap]));
        assert_recovery_keeps_text(language, &text);
        assert_recovery_keeps_tokens(language, &text);
    });
}

/// Checks some programs, each with a few short stretches replaced by some of the pieces.
fn check_mutants(language: &Language, cases: u32, programs: &[String], pieces: &[&str]) {
    let mutations = vec(any::<(Index, Index, Index)>(), 1..6);
    for_cases(
        cases,
        (any::<Index>(), mutations),
        |(program, mutations)| {
            let mut text = Vec::from_iter(program.get(programs).chars());
            for (place, length, piece) in mutations {
                let start = place.index(text.len() + 1);
                let end = text.len().min(start + length.index(6));
                text.splice(start..end, piece.get(pieces).chars());
            }
            assert_recovery_keeps_text(language, &String::from_iter(text));
        },
    );
}

/// Checks a real grammar on sequences of the tokens of its samples, and on mutants of those samples.
fn check_real_grammar(path: &str) {
    let language = Language::of_file(path);
    let sampler = Sampler::new(here(path)).unwrap();
    let programs = Vec::from_iter(sampler.max_tokens(40).take(30));
    let mut pieces = vec!["", "\"", "'", "\\", "\u{37e}"];
    for program in &programs {
        pieces.extend(tokens::<Dynamic>(&language.0, program).map(|token| token.text()));
    }
    check_sequences(&language, 40, &pieces);
    check_mutants(&language, 30, &programs, &pieces);
}

macro_rules! real_grammars {
    ($($test:ident: $path:literal,)*) => {$(
        #[test]
        fn $test() {
            check_real_grammar($path);
        }
    )*};
}

real_grammars! {
    broken_json_keeps_its_text: "json.ll",
    broken_toml_keeps_its_text: "toml.ll",
    broken_lua_keeps_its_text: "lua.ll",
    broken_python_keeps_its_text: "python.ll",
    broken_java_keeps_its_text: "java.ll",
    broken_javascript_keeps_its_text: "javascript.ll",
    broken_rust_keeps_its_text: "rust.ll",
    broken_jinja_keeps_its_text: "jinja.ll",
    broken_offside_blocks_keep_their_text: "fixtures/offside.ll",
    broken_clauses_keep_their_text: "fixtures/clauses.ll",
    broken_sql_keeps_its_text: "sqlite.ll",
}

/// Small grammars for each feature of the lexer, with a valid text and some more pieces of text.
const FEATURES: [(&str, &str, &str); 7] = [
    (STRINGS, "if ( a > \" b c \" ) print x ;\n", "\"\" ?"),
    (
        r#"s = (e ";")*; e = N | "{" e "}" | QUOTE (CHARS | HOLE e "}")* END;
        token OPEN = "{" -> push(default); token CLOSE = "}" -> pop; token QUOTE = "'" -> push(text);
        skip NOTE = /#.*/;
        mode text { token CHARS = /[^'$\n]+/; token HOLE = "${" -> push(default); token END = "'" -> pop; }"#,
        "' a ${ { b } } c ' ; # d\n",
        "$ ''",
    ),
    (
        r#"layout NL IN DE ignore "(" ")"; file = line*;
        line = N e* (":" NL IN line+ DE | NL); e = N | "(" e* ")" | QUOTE CHARS? END;
        skip NOTE = /#.*/; token QUOTE = "'" -> push(text);
        mode text { token CHARS = /[^']+/; token END = "'" -> pop; }"#,
        "a :\n  b ( c\nd ) ' e '\n  f : # g\n    h\n",
        "?",
    ),
    (
        r#"split ">>" ">>="; soft "let"; s = ("let" t "=" N (">>" N)? ";" | N ">>=" N ";")*; t = N ("<" t ">")?;"#,
        "let a < b < let >>= c >> d ; let >>= e ;\n",
        "> =",
    ),
    (
        r#"contextual R; left "/"; s = (e ";")*; e = e "/" e | "(" e ")" | N | R; token R = /\/[^\/\n]+\//;"#,
        "( / a ( / / b ) / c ;\n",
        "?",
    ),
    (
        r#"option lexer = contextual; s = (N "=" (VALUE | "[" N* "]") ";")*; token VALUE = /[a-z][^;\n]*/;"#,
        "a = b = c ; d = [ e f ] ;\n",
        "?",
    ),
    (
        r#"s = (N (@adjacent "(" N* ")")? (";" | @new_line | EOF))*; skip NOTE = nested("/*", "*/");"#,
        "a( b ) ; c /* d */\ne\n",
        "(",
    ),
];

#[test]
fn every_feature_of_the_lexer_keeps_its_text() {
    for (grammar, valid, more) in FEATURES {
        let language = build(&format!("{grammar} {NAMES}"));
        assert!(language.accepts(valid), "{valid}");
        let pieces = Vec::from_iter(valid.split_whitespace().chain(more.split(' ')));
        check_sequences(&language, 150, &pieces);
        // A long text is read in windows, with the main loop between them.
        check_mutants(&language, 4, &[valid.repeat(10_000 / valid.len())], &pieces);
    }
    let pieces = ["{{", "}}", "{", ".", "a", "?"];
    check_sequences(&build(TEMPLATE), 150, &pieces);
}

#[test]
fn no_token_is_lost_when_a_repair_undoes_panic_mode() {
    let language = build(r#"s = ("a" "b" "c" "d")*; skip SPACE = " ";"#);
    let recovered = |language: &Language, text| {
        assert_recovery_keeps_text(language, text);
        shape(&language.parser().parse_recovering(text).0)
    };
    assert_eq!(
        recovered(&language, "b b b a b b a b"),
        "s[error[b b b a b b] a b <c> <d>]"
    );
    let lua = recovered(&Language::of_file("lua.ll"), "end end = 1 = = if");
    let java = recovered(
        &Language::of_file("java.ll"),
        "class A { void f() { try {} catc",
    );
    assert_eq!(lua, "chunk[error[end end = 1 = = if] block[]]");
    assert!(
        java.contains("finally[<finally> block[<{> error[catc] <}>]]"),
        "{java}"
    );
}

/// The help of each error.
fn repairs(language: &Language, strategy: Strategy, text: &str) -> Vec<String> {
    assert_recovery_keeps_text(language, text);
    let errors = language
        .parser()
        .strategy(strategy)
        .parse_recovering(text)
        .1;
    Vec::from_iter(
        errors
            .iter()
            .map(|error| error.suggestion().unwrap().into()),
    )
}

#[test]
fn a_repair_makes_up_no_quote_that_swallows_the_rest() {
    let language = build(&format!("{STRINGS} {NAMES}"));
    for rest in ["b;", "b; print \"c\"; d;"] {
        let text = format!("if x > y print x;\n{rest}");
        let tree = language.parser().parse_recovering(&text).0;
        assert!(
            shape(&tree).starts_with(
                "file[stmt[if <(> e[e[x] > e[y]] <)> stmt[print e[x] ;]] stmt[e[b] ;]"
            ),
            "{tree}"
        );
    }
}

#[test]
fn a_repair_switches_modes_where_the_text_has_lost_the_switch() {
    let strings = build(&format!("{STRINGS} {NAMES}"));
    let text = "print a b c d e f\";\nprint \"g\";";
    assert_eq!(
        repairs(&strings, Strategy::Repair, text),
        ["insert `\"` before `a`"]
    );
    let template = build(TEMPLATE);
    for text in ["{{ a b, c\nd e", "{{ a b, c\nd e {{ f }}"] {
        assert_eq!(repairs(&template, Strategy::Repair, text), ["insert `}}`"]);
    }
    // Here the closer is not lost, and must not become a part of the text after a second one.
    let tree = template.parser().parse_recovering("{{ a b c d }} e").0;
    assert!(shape(&tree).ends_with(" }}  e]"), "{tree}");
}

#[test]
fn no_strategy_turns_later_statements_into_a_string() {
    let language = build(&format!("{STRINGS} {NAMES}"));
    let pieces = [
        "if", "(", ")", "print", ";", ">", "x", "?", "\"s\"", "\"a; b\"",
    ];
    let rest = "\nprint first; print second;\nprint \"t\"; print last;";
    for_cases(400, vec(select(pieces.to_vec()), 1..8), |pieces| {
        let text = pieces.join(" ") + rest;
        for strategy in STRATEGIES {
            let tree = language
                .parser()
                .strategy(strategy)
                .parse_recovering(&text)
                .0;
            let texts = Vec::from_iter(tree.walk().tokens().map(|token| token.text()));
            assert!(
                ["first", "second", "t", "last"]
                    .iter()
                    .all(|word| texts.contains(word)),
                "{strategy:?} on {text:?} gives\n{tree}"
            );
        }
    });
}

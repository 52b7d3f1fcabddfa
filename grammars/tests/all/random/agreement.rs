//! A generated module, the tables in memory and the descent back end all give the same trees and errors.
//!
//! A module's main loop takes its tokens by the token source's quick path, whose scanner is generated code. The tables
//! in memory have no quick path, so every token comes from `read` and `take`. These tests hold the two equal, skipped
//! tokens included.

use ll1gen::Sampler;
use ll1gen_grammars::{java, javascript, jinja, json, ll, lua, python, rust, sqlite, toml};
use ll1gen_runtime::internal::{Dynamic, tokens};
use ll1gen_runtime::{Error, ErrorKind, Grammar, Token, Tree};
use proptest::collection::vec;
use proptest::sample::{Index, select};

use crate::support::{Language, assert_lossless, for_cases, here};
use crate::{
    classic, classic_descent, clauses, indented, json_descent, keywords, lexing, modern, offside,
    page, placed, steps, yaml,
};

fn described<G: Grammar>(outcome: Result<Tree<'_, G>, Error<G>>) -> String {
    outcome.map_or_else(
        |error| format!("{error} {:?} {}", error.span(), error.expected().len()),
        |tree| format!("{tree:#}"),
    )
}

fn listed<'a, G: Grammar>(tokens: impl Iterator<Item = Token<'a, G>>) -> String {
    tokens.map(|token| format!("{token:?}\n")).collect()
}

fn has_quick_path<G: Grammar>() -> bool {
    G::FIRST_SKIP_AND_BLANK.is_some()
}

/// Sentences of a grammar, as they are and with pieces cut out and put in.
fn for_texts(path: &str, cases: u32, test: impl Fn(&str)) {
    let sentences: Vec<_> = Sampler::new(here(path))
        .unwrap()
        .max_tokens(60)
        .take(150)
        .collect();
    sentences.iter().for_each(|sentence| test(sentence));
    let pieces = [
        "", "", " ", "  \n\t", "\r\n", "\"", "\\", "é", "😀", ".", "..", "0", "e", "if",
        "continue", "#", "--", "/*", "[[", "(", "}", "\0", "\n", "\n  ", "\n\n ", " \n", "\u{c}",
        "\u{11}", "\u{7f}", "@", "al", "]", ">",
    ];
    let edits = vec(
        (
            proptest::arbitrary::any::<Index>(),
            0..3_usize,
            select(pieces.to_vec()),
        ),
        1..4,
    );
    for_cases(cases, (select(sentences), edits), |(sentence, edits)| {
        let mut text: Vec<_> = sentence.chars().collect();
        for (at, removed, piece) in edits {
            let at = at.index(text.len() + 1);
            text.splice(at..text.len().min(at + removed), piece.chars());
        }
        test(&String::from_iter(text));
    });
}

macro_rules! agree {
    ($($test:ident: $module:ident $path:literal,)*) => {$(
        #[test]
        fn $test() {
            assert!(has_quick_path::<$module::Grammar>() && !has_quick_path::<Dynamic>());
            let language = Language::of_file($path);
            for_texts($path, 300, |text| {
                assert_eq!(described($module::parse(text)), described(language.parser().parse(text)), "{text}");
                assert_eq!($module::validate(text).err(), $module::parse(text).err(), "{text}");
                assert_eq!(listed($module::tokens(text).with_trivia()), listed(tokens::<Dynamic>(&language.0, text).with_trivia()), "{text}");
                assert_lossless(&$module::parse_recovering(text).0);
                // `tokens` asks the recogniser what each token is, and the main loop mostly does not.
                let listed = $module::tokens(text).map(|token| (token.kind(), token.span()));
                if let Ok(tree) = $module::parse(text) {
                    assert_eq!(tree.to_string(), $module::parse_tokens(text, listed).unwrap().to_string(), "{text}");
                }
            });
        }
    )*};
}

agree! {
    json_module_agrees_with_its_tables: json "json.ll",
    lua_module_agrees_with_its_tables: lua "lua.ll",
    python_module_agrees_with_its_tables: python "python.ll",
    toml_module_agrees_with_its_tables: toml "toml.ll",
    rust_module_agrees_with_its_tables: rust "rust.ll",
    java_module_agrees_with_its_tables: java "java.ll",
    javascript_module_agrees_with_its_tables: javascript "javascript.ll",
    sqlite_module_agrees_with_its_tables: sqlite "sqlite.ll",
    jinja_module_agrees_with_its_tables: jinja "jinja.ll",
    blocks_and_joins_agree_with_their_tables: offside "fixtures/offside.ll",
    blocks_after_a_pattern_agree_with_their_tables: yaml "fixtures/yaml.ll",
    counted_clauses_agree_with_their_tables: clauses "fixtures/clauses.ll",
    wide_keywords_agree_with_their_tables: keywords "fixtures/keywords.ll",
    line_ends_in_the_main_loop_agree_with_the_tables: indented "fixtures/indented.ll",
    the_code_of_a_contextual_lexer_agrees_with_its_tables: placed "fixtures/placed.ll",
    ll_module_agrees_with_its_tables: ll "ll.ll",
    a_hard_lexer_agrees_with_its_tables: lexing "fixtures/lexing.ll",
    a_guided_and_guarded_parser_agrees_with_its_tables: modern "fixtures/modern.ll",
    lookaheads_and_shared_tokens_agree_with_their_tables: page "fixtures/page.ll",
    every_kind_of_step_agrees_with_its_tables: steps "fixtures/steps.ll",
}

#[test]
fn a_text_has_the_same_tree_whether_it_is_padded_or_not() {
    let language = Language::of_file("python.ll");
    for length in (150..200).chain(4_080..4_110) {
        for end in ["x", "'a'", "1.5 # é", "'open", "f(x)\n"] {
            let text = format!("{}\n{end}", "#".repeat(length - end.len() - 1));
            assert_eq!(
                described(python::parse(&text)),
                described(language.parser().parse(&text))
            );
        }
    }
}

#[test]
fn both_back_ends_give_the_same_trees_and_errors() {
    for_texts("json.ll", 400, |text| {
        assert_eq!(
            described(json_descent::parse(text)),
            described(json::parse(text))
        )
    });
    for_texts("fixtures/classic.ll", 400, |text| {
        assert_eq!(
            described(classic_descent::parse(text)),
            described(classic::parse(text))
        )
    });
    assert_eq!(
        classic_descent::parse_sum("1+2").unwrap().to_string(),
        classic::parse_sum("1+2").unwrap().to_string()
    );
}

#[test]
fn recursive_descent_has_a_depth_limit() {
    crate::support::on_small_stack(|| {
        assert_eq!(
            json_descent::parse(&"[".repeat(100_000))
                .unwrap_err()
                .kind(),
            ErrorKind::Limit
        )
    });
}

#[test]
fn modules_print_what_the_command_line_wrote_in_the_goldens() {
    fn printed<G: Grammar>((tree, errors): (Tree<'_, G>, Vec<Error<G>>), path: &str) -> String {
        errors
            .iter()
            .map(|error| format!("{}\n\n", error.draw(tree.text()).with_path(path)))
            .chain([tree.to_string()])
            .collect()
    }
    let names = std::fs::read_dir(here("goldens/trees"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let paths: Vec<_> = names
        .filter_map(|name| Some(format!("goldens/trees/{}", name.strip_suffix(".txt")?)))
        .collect();
    assert!(paths.len() >= 8);
    for path in &paths {
        let text = &std::fs::read_to_string(here(path)).unwrap();
        let printed = match path.rsplit('.').next().unwrap() {
            "json" => printed(json::parse_recovering(text), path),
            "lua" => printed(lua::parse_recovering(text), path),
            "python" => printed(python::parse_recovering(text), path),
            _ => printed(toml::parse_recovering(text), path),
        };
        assert_eq!(
            printed,
            std::fs::read_to_string(here(&format!("{path}.txt"))).unwrap()
        );
    }
}

//! `ll1gen fmt`. `goldens/formatting` shows the style.

use ll1gen_grammars::ll;
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::{Folder, Language, for_cases, here, ll1gen};

const SAMPLE: &str = include_str!("../../../goldens/formatting/forms.ll");

#[track_caller]
fn formatted(text: &str) -> String {
    let printed = ll1gen(&["fmt", "-"], text);
    assert_eq!(printed.status, 0, "{}\n{text}", printed.err);
    printed.out
}

fn tokens(text: &str) -> Vec<&str> {
    let tree = ll::parse(text).unwrap();
    tree.walk()
        .tokens()
        .map(|token| tree.slice(token.span()))
        .collect()
}

#[test]
fn our_own_grammars_are_formatted() {
    let folders = [
        ".",
        "fixtures",
        "textbook",
        "examples/interpreter",
        "../build-example",
        "../ll1gen/import/readers",
        "../ll1gen/cli/src/play/examples",
    ];
    let entries = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(here(folder)).unwrap());
    let mut paths =
        Vec::from_iter(entries.map(|entry| entry.unwrap().path().display().to_string()));
    paths.retain(|path| path.ends_with(".ll") || path.ends_with(".bnf"));
    let words = ["fmt", "--check"]
        .into_iter()
        .chain(paths.iter().map(String::as_str));
    let printed = ll1gen(&Vec::from_iter(words), "");
    assert!(
        paths.len() > 60 && printed.status == 0,
        "{}{}",
        printed.out,
        printed.err
    );
}

#[test]
fn the_layout_depends_only_on_the_tokens_and_keeps_the_tables() {
    for name in [
        "lua.ll",
        "toml.ll",
        "ll.ll",
        "fixtures/modern.ll",
        "fixtures/lexing.ll",
    ] {
        let text = std::fs::read_to_string(here(name)).unwrap();
        let [spread, tall] = ["  ", "\n"].map(|space| {
            let spaced = tokens(&text)
                .into_iter()
                .map(|token| format!("{token}{}", if token == "~" { "" } else { space }));
            formatted(&String::from_iter(spaced))
        });
        assert_eq!(spread, tall);
        assert!(
            crate::support::build(&tall).0 == Language::of_file(name).0,
            "{name}"
        );
    }
}

#[test]
fn comments_anywhere_are_kept_in_order_and_the_result_stays() {
    let words = tokens(SAMPLE);
    let mut spaces = vec![" "; 30];
    spaces.extend([
        "\n",
        "\n\n",
        " // #\n",
        "\n// #\n",
        "\n/// #\n\n",
        " /* # */ ",
        "\n/* # */\n",
        "\n/* # */ ",
        " /* #\n  more */ ",
        " /* # */ // #\n",
    ]);
    for_cases(150, vec(select(spaces), words.len()), |spaces| {
        let spaced = words
            .iter()
            .zip(spaces)
            .enumerate()
            .map(|(number, (&word, space))| {
                let space = if word == "~" { "" } else { space };
                format!("{word}{}", space.replace('#', &format!("note{number}.")))
            });
        let text = String::from_iter(spaced);
        let once = formatted(&text);
        let notes = |text: &str| {
            Vec::from_iter(
                text.split("note")
                    .skip(1)
                    .map(|rest| rest.split('.').next().unwrap().to_string()),
            )
        };
        assert_eq!((tokens(&once), notes(&once)), (words.clone(), notes(&text)));
        assert_eq!(formatted(&once), once);
    });
}

#[test]
fn a_name_that_touches_a_literal_keeps_its_first_letter() {
    assert_eq!(
        formatted("s='['item ']'i;item='x';"),
        "s    = '[' item ']'i;\nitem = 'x';\n"
    );
}

#[test]
fn doc_comments_stay_with_what_they_document() {
    let text = "/// Apart.\n\n/// Of s.\ns =\n/// Of A.\n'a' -> A |\n/// Of B.\nt -> B; /// Of nothing.\nt = 'b';";
    let module = |text: &str| ll1gen(&["generate", "-"], text).out;
    assert!(module(text).contains("Of B.") && module(text) == module(&formatted(text)));
}

#[test]
fn a_file_that_cannot_be_read_is_left_and_the_others_are_formatted() {
    let folder = Folder::new();
    let files = [
        ("a.ll", &b"s =  ("[..]),
        ("b.ll", b"s='\xff';"),
        ("c.ll", b"import 'absent.ll';s=undefined;"),
    ];
    let paths = files.map(|(name, bytes)| folder.file(name, bytes));
    let saved = || paths.each_ref().map(|path| std::fs::read(path).unwrap());
    let checked = ll1gen(&["fmt", "--check", &paths[2]], "");
    assert!(checked.status == 1 && checked.out.contains("c.ll") && saved()[2] == files[2].1);
    let printed = ll1gen(&["fmt", &paths[0], &paths[1], &paths[2]], "");
    assert!(
        printed.status == 1
            && printed.err.contains("error[syntax]")
            && printed.err.contains("error[encoding]")
    );
    assert_eq!(
        saved(),
        [
            files[0].1,
            files[1].1,
            b"import 'absent.ll';\ns = undefined;\n"
        ]
    );
    assert_eq!(ll1gen(&["fmt", "@absent.ll", &paths[0]], "").status, 2);
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let utf8 = |text: &str| text.as_bytes().to_vec();
    for encode in [utf16, utf8] {
        let folder = Folder::new();
        let path = folder.file("a.ll", encode("\u{feff}s=t; // é\r\nt='a';"));
        assert_eq!(ll1gen(&["fmt", &path], "").status, 0);
        assert_eq!(
            std::fs::read(path).unwrap(),
            encode("\u{feff}s = t; // é\r\nt = 'a';\r\n")
        );
    }
}

#[test]
fn a_bnf_file_is_aligned_and_read_as_before() {
    let text = "// Two  spaces.\nE  ->   T  E'\nE' -> 'a  b'   T\n| ε\n\n\nT → x   // a  note\n";
    assert_eq!(
        formatted(text),
        "// Two  spaces.\nE  -> T E'\nE' -> 'a  b' T\n    | ε\n\nT → x   // a  note\n"
    );
    for typed in [
        "1. S->aSb|ab;  # pairs\n",
        "S -> a\n      b S\n",
        "S -> A  B,  A -> a,  B -> b\n",
    ] {
        let sets = |text: &str| ll1gen(&["sets", "-"], text).out;
        assert!(
            !sets(typed).is_empty() && sets(typed) == sets(&formatted(typed)),
            "{typed}"
        );
    }
}

#[test]
fn import_writes_this_style() {
    let entries = std::fs::read_dir(here("goldens/imports")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path().display().to_string());
    let imported = paths
        .filter(|path| !path.ends_with(".txt"))
        .map(|path| ll1gen(&["import", &path], "").out);
    let texts = Vec::from_iter(imported.filter(|text| !text.is_empty()));
    assert!(texts.len() > 3);
    texts
        .iter()
        .for_each(|text| assert_eq!(formatted(text), *text));
}

//! Broken files, the output, and what other commands say of another tool's grammar.

use super::import_first;
use crate::support::{Folder, ll1gen};

#[test]
fn a_broken_file_gets_a_located_error_and_the_output_stays() {
    let deep = |opener: &str, closer: &str| {
        format!("{}'x'{}", opener.repeat(20_000), closer.repeat(20_000))
    };
    for (name, text, place) in [
        ("t.g4", "grammar T;\ns : 'a' ( ;".to_string(), "t.g4:2:11"),
        (
            "t.g4",
            "grammar T;\ns : itme ;\nitem : 'a' ;".into(),
            "t.g4:2:5",
        ),
        (
            "t.g4",
            "grammar T;\ns : A ;\nA : [z-a] ;".into(),
            "t.g4:3:5",
        ),
        (
            "t.g4",
            "grammar T;\ns : A ;\nA : 'a' -> pushMode(M) ;".into(),
            "t.g4:3:1",
        ),
        (
            "t.g4",
            "grammar T;\nimport Absent;\ns : 'a' ;".into(),
            "t.g4:2:8",
        ),
        ("t.g4", "lexer grammar T;\nA : 'a' ;".into(), "t.g4:1:15"),
        (
            "t.g4",
            format!("grammar T;\ns : {} ;", deep("(", ")")),
            "t.g4:2:",
        ),
        ("t.y", "%%\ns : 'a' { unclosed".into(), "t.y:2:"),
        ("t.y", "%%\ns : NUM ;".into(), "t.y:2:5"),
        (
            "t.lalrpop",
            "grammar;\npub S = r\"(\";".into(),
            "t.lalrpop:2:9",
        ),
        ("t.ebnf", "s = 'a', itme;".into(), "t.ebnf:1:10"),
        ("t.ebnf", format!("s = {};", deep("[", "]")), "t.ebnf:1:"),
        ("t.ebnf", "s ::= [z-a] #x110000".into(), "t.ebnf:1:7"),
        ("t.bnf", "| a".into(), "t.bnf:1:1"),
    ] {
        let folder = Folder::new();
        let output = folder.file("out.ll", "old");
        let printed = ll1gen(&["import", &folder.file(name, text), "-o", &output], "");
        assert!(
            printed.status == 1 && printed.err.contains(place),
            "{place}: {:.600}",
            printed.err
        );
        assert_eq!(std::fs::read_to_string(output).unwrap(), "old");
    }
}

#[test]
fn the_start_can_be_chosen_and_the_original_is_never_written_over() {
    let folder = Folder::new();
    let path = folder.file("T.g4", "grammar T; a : 'a' ; whole : b EOF ; b : 'b' ;");
    assert!(
        ll1gen(&["import", &path], "")
            .out
            .starts_with("start whole;")
    );
    assert!(
        ll1gen(&["import", &path, "--start", "b"], "")
            .out
            .starts_with("start b;")
    );
    assert!(
        ll1gen(&["import", &path, "--start", "hole"], "")
            .err
            .contains("did you mean `whole`?")
    );
    assert_eq!(ll1gen(&["import", &path, "-o", &path], "").status, 2);
    assert_eq!(ll1gen(&["import", "absent.g4"], "").status, 2);
}

#[test]
fn grammars_may_import_each_other_and_come_from_standard_input() {
    let printed = import_first(&[
        ("A.g4", "grammar A; import B; a : b ;"),
        ("B.g4", "grammar B; import A; b : 'b' ;"),
    ]);
    assert_eq!(printed.out, "a = b;\nb = \"b\";\n");
    assert_eq!(
        ll1gen(&["import", "-"], "%%\ns : 'x' ;").out,
        "s = \"x\";\n"
    );
}

#[test]
fn bytes_that_are_no_utf8_may_be_in_comments_only() {
    let import = |bytes: &[u8]| {
        let folder = Folder::new();
        ll1gen(&["import", &folder.file("T.g4", bytes)], "")
    };
    let in_comment = import(b"grammar T; // caf\xe9\ns : 'a' ;");
    assert!(in_comment.status == 0 && in_comment.err.contains("warning[encoding]"));
    let in_literal = import(b"grammar T; s : 'caf\xe9' ;");
    assert!(in_literal.status == 1 && in_literal.err.contains("error[encoding]"));
}

#[test]
fn other_commands_name_the_format_and_the_way_on() {
    for (name, text, format, way) in [
        ("t.g4", "grammar T;\ns : 'a' ;", "ANTLR", "ll1gen import"),
        (
            "t.ll",
            "parser grammar T;\ns : A ;",
            "ANTLR",
            "ll1gen import",
        ),
        ("t.bnf", "%token A\n%%\ns : A ;", "yacc", "ll1gen import"),
        (
            "t.lalrpop",
            "grammar;\npub S = \"a\";",
            "lalrpop",
            "ll1gen import",
        ),
        ("t.ebnf", "s = 'a', {'b'};", "EBNF", "ll1gen import"),
        ("t.pest", "s = { \"a\" ~ \"b\" }", "pest", "coming-from.md"),
        ("t.abnf", "s = 1*%x41", "ABNF", "coming-from.md"),
    ] {
        let folder = Folder::new();
        let path = folder.file(name, text);
        let printed = ll1gen(&["sets", &path], "");
        assert!(
            printed.status == 1 && printed.err.contains(format) && printed.err.contains(way),
            "{}",
            printed.err
        );
        assert_eq!(
            ll1gen(&["import", &path], "").status,
            u8::from(way != "ll1gen import")
        );
    }
    // A `.ll` grammar is one under any name.
    let folder = Folder::new();
    assert_eq!(
        ll1gen(&["check", &folder.file("old.ebnf", "s = 'a';")], "").status,
        0
    );
}

#[test]
fn text_that_only_looks_like_utf16_is_decoded_once() {
    let folder = Folder::new();
    let path = folder.file("t.bnf", "");
    std::fs::write(&path, b":\0:\0\0\0\n::<iT -> \x99 \xe2 | \xb5\n").unwrap();
    for length in [0, 1] {
        let mut bytes = std::fs::read(&path).unwrap();
        bytes.extend(vec![b'a'; length]);
        std::fs::write(&path, bytes).unwrap();
        let printed = ll1gen(&["import", &path], "");
        assert!(printed.err.contains("t.bnf:"), "{}", printed.err);
    }
}

//! Files as people save them, and paths that are wrong.

use ll1gen::Builder;

use crate::support::{Folder, ll1gen, refusal};

const LL: &str =
    "/// A list.\ns = '[' N (',' N)* ']'; // é\n\ntoken N = /[0-9]+/;\nskip S = /\\s+/;\n";
const BNF: &str = "// é\nS -> [ L ]\nL -> 1 , L\n  | 1\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let spaced = |space| {
        text.lines()
            .map(|line| if line.starts_with("///") { line.into() } else { line.replace(' ', space) } + "\n")
            .collect()
    };
    let texts: [String; 6] = [
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        spaced("\t"),
        spaced("\u{a0}"),
        text.trim_end().into(),
    ];
    texts
        .into_iter()
        .map(String::into_bytes)
        .chain([
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
        ])
        .collect()
}

#[test]
fn a_grammar_gives_the_same_module_however_it_is_saved() {
    let folder = Folder::new();
    for (name, text) in [
        ("déjà vu/my grammar.ll", LL),
        ("déjà vu/my grammar.bnf", BNF),
    ] {
        let generate = |bytes: &[u8]| {
            Builder::new()
                .quiet(true)
                .generate(folder.file(name, bytes))
                .unwrap()
        };
        let clean = generate(text.as_bytes());
        variants(text).iter().for_each(|bytes| {
            assert!(
                generate(bytes) == clean,
                "{:?}",
                String::from_utf8_lossy(bytes)
            )
        });
    }
}

#[test]
fn an_input_gives_the_same_tokens_however_it_is_saved() {
    let folder = Folder::new();
    for grammar in [folder.file("g.ll", LL), folder.file("g.bnf", BNF)] {
        let texts = |bytes: &[u8]| {
            let tree = ll1gen(&["parse", &grammar, &folder.file("un été.txt", bytes)], "").out;
            tree.replace(|c: char| c.is_ascii_digit(), "")
        };
        let clean = texts(b"[ 1 ,\n1 ]\n");
        assert!(clean.contains("\",\""));
        variants("[ 1 ,\n1 ]\n")
            .iter()
            .for_each(|bytes| assert_eq!(texts(bytes), clean));
    }
}

#[test]
fn white_space_that_the_grammar_does_not_allow_is_named() {
    assert!(
        ll1gen(&["parse", "@json.ll", "-"], "[1,\u{a0}2]")
            .err
            .contains("no-break space")
    );
}

#[test]
fn another_encoding_is_named_with_its_fix() {
    assert!(
        ll1gen(&["check", "-"], b"s = '\xe9';")
            .err
            .contains("save it as UTF-8")
    );
    let printed = ll1gen(
        &["parse", "@json.ll", "-", "--format", "json"],
        b"[\n\"\xe9\"]",
    );
    assert_eq!(
        (printed.status, &printed.json()["errors"][0]["line"]),
        (1, &2.into())
    );
}

#[test]
fn curly_quotes_and_other_tools_syntax_are_named_with_their_fix() {
    let cases = [
        ("s = “a”;", "curly quotes"),
        ("\ns -> 'a';", "`=`, not `->`"),
        ("\ns ::= 'a';", "not `::=`"),
        ("s : 'a';", "not `:`"),
        ("s = t\nt = 'a';", "`;` is missing"),
        ("s = { 'a' ~ 'b' }", "no braces"),
    ];
    for (grammar, words) in cases {
        assert!(refusal(grammar, "syntax").contains(words), "{grammar}");
    }
}

#[test]
fn a_missing_file_a_folder_and_a_bad_output_folder_are_named() {
    let folder = Folder::new();
    let (grammar, root) = (folder.file("g.ll", LL), folder.0.path());
    let message = |out: &std::path::Path, grammar: &std::path::Path| {
        Builder::new()
            .quiet(true)
            .out_dir(out)
            .compile(grammar)
            .unwrap_err()
            .to_string()
    };
    assert!(message(root, &root.join("no.ll")).contains("no.ll"));
    assert!(message(root, root).contains(&format!("`{}`: it is a folder", root.display())));
    assert!(message(&root.join("absent"), grammar.as_ref()).contains("absent"));
    // A file in the folder's place cannot be written into even by root, who may write to read-only folders.
    assert!(
        message(grammar.as_ref(), grammar.as_ref())
            .starts_with(&format!("cannot write `{grammar}"))
    );
}

#[test]
fn two_grammars_of_one_name_do_not_overwrite_each_other() {
    let folder = Folder::new();
    let builder = Builder::new().quiet(true).out_dir(folder.0.path());
    builder
        .compile(folder.file("a/x.ll", "first = 'a';"))
        .unwrap();
    let second = folder.file("b/x.ll", "second = 'b';");
    assert!(
        builder
            .compile(&second)
            .unwrap_err()
            .to_string()
            .contains("Builder::module_name")
    );
    assert!(
        std::fs::read_to_string(folder.0.path().join("x.rs"))
            .unwrap()
            .contains("First")
    );
    builder.module_name("y").compile(&second).unwrap();
}

#[test]
fn twenty_runs_in_different_folders_give_the_same_bytes_and_no_path() {
    let text = std::fs::read_to_string(crate::support::here("fixtures/steps.ll")).unwrap();
    let generate = |_| {
        let folder = Folder::new();
        folder.file("part.ll", &text);
        let module = Builder::new()
            .quiet(true)
            .generate(folder.file("g.ll", "import \"part.ll\"; top = file;"))
            .unwrap();
        assert!(!module.contains(folder.0.path().to_str().unwrap()));
        module
    };
    assert_eq!(
        (0..20)
            .map(generate)
            .collect::<std::collections::BTreeSet<_>>()
            .len(),
        1
    );
}

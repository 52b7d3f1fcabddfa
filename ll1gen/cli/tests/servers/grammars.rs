//! `ll1gen lsp`.

use serde_json::{Value, json};

use crate::client::Client;

const JAVA: &str = include_str!("../../../../grammars/java.ll");

const FAMILY: [(&str, &str); 3] = [
    (
        "main.ll",
        "import 'parts/words.ll';\r\nfile = /* 😀 */ list<pair> WORD;\r\npair = WORD '=';\r\n",
    ),
    (
        "parts/words.ll",
        "list<Item> = Item (',' Item)*;\n/// A <b>word</b>, as in `<a>`.\ntoken WORD = /[a-z]+/;\n",
    ),
    (
        "other/also.ll",
        "import '../parts/words.ll';\nfile = list<pair>; pair = WORD WORD;\n",
    ),
];

/// A server with one open file.
fn editing(name: &str, text: &str) -> Client {
    let mut client = Client::start(&["lsp"], &[(name, text)]);
    client.open(name);
    client
}

fn family(open: &str) -> Client {
    let mut client = Client::start(&["lsp"], &FAMILY);
    client.open(open);
    client
}

#[test]
fn a_conflict_has_its_example_and_its_edit_as_a_quick_fix() {
    let text = "skip S = ' ';\r\ns = '😀' s ('else' s)? | 'x';\r\n";
    let mut client = editing("a.ll", text);
    let conflict = client.diagnostic("a.ll", "first:  😀 [😀 x else x]");
    assert_eq!(client.text("a.ll", &conflict["range"]), "'else'");
    assert_eq!(
        client.fix("a.ll", &conflict),
        text.replace("('else", "(@prefer 'else")
    );
}

#[test]
fn a_misspelt_name_gets_the_nearest_as_its_fix() {
    let mut client = editing("a.ll", "\u{feff}s = '😀' itme; item = 'x';");
    let undefined = client.diagnostic("a.ll", "`itme` is not defined");
    let mended = client.fix("a.ll", &undefined);
    assert_eq!(mended, "\u{feff}s = '😀' item; item = 'x';");
    client.change("a.ll", &mended);
    client.wait_until_clean("a.ll");
}

#[test]
fn definitions_and_references_cross_imports() {
    let mut client = family("main.ll");
    let found = &client.get("definition", "main.ll", "> WO|RD")[0];
    assert_eq!(found["uri"], client.address("parts/words.ll"));
    assert_eq!(client.text("parts/words.ll", &found["range"]), "WORD");
    assert_eq!(
        client.get("definition", "main.ll", "'par|ts")[0]["uri"],
        found["uri"]
    );
    let mut files = |excerpt| {
        let found = client.get("references", "main.ll", excerpt);
        let addresses = found
            .as_array()
            .unwrap()
            .iter()
            .map(|own| own["uri"].as_str().unwrap());
        Vec::from_iter(addresses.map(|address| client.name_of(address))).join(" ")
    };
    assert_eq!(files("|list"), "main.ll other/also.ll parts/words.ll");
    assert_eq!(files("<pair|>"), "main.ll main.ll");
}

#[test]
fn a_rename_reaches_importers_that_are_not_open() {
    let mut client = family("parts/words.ll");
    client
        .rename("parts/words.ll", "token |WORD", "NAME")
        .unwrap();
    for (name, text) in FAMILY {
        assert_eq!(client.texts[name], text.replace("WORD", "NAME"));
    }
}

#[test]
fn a_rename_keeps_to_one_meaning_of_a_name() {
    let text =
        "flag x = on; left x; s = x:x[-x] t<x> -> y; t<x> = x; x = @if(x) s '+' s -> x | 'a' -> y;";
    let cases = [
        (
            "flag |x",
            "flag z = on; left x; s = x:x[-z] t<x> -> y; t<x> = x; x = @if(z) s '+' s -> x | 'a' -> y;",
        ),
        (
            "left |x",
            "flag x = on; left z; s = x:x[-x] t<x> -> y; t<x> = x; x = @if(x) s '+' s -> z | 'a' -> y;",
        ),
        (
            "x:|x",
            "flag x = on; left x; s = x:z[-x] t<z> -> y; t<x> = x; z = @if(x) s '+' s -> x | 'a' -> y;",
        ),
        (
            "> = |x",
            "flag x = on; left x; s = x:x[-x] t<x> -> y; t<z> = z; x = @if(x) s '+' s -> x | 'a' -> y;",
        ),
        (
            "'a' -> |y",
            "flag x = on; left x; s = x:x[-x] t<x> -> y; t<x> = x; x = @if(x) s '+' s -> x | 'a' -> z;",
        ),
    ];
    let mut client = editing("a.ll", text);
    for (excerpt, renamed) in cases {
        client.rename("a.ll", excerpt, "z").unwrap();
        assert_eq!(
            client.texts.insert("a.ll".into(), text.into()).unwrap(),
            renamed
        );
    }
}

#[test]
fn a_rename_that_would_change_the_grammar_is_refused() {
    let mut client = editing("a.ll", "s = a t<'x'> EOF; a = 'a'; t<P> = P a;");
    for (excerpt, new) in [
        ("|a t", "s"),
        ("|a t", "P"),
        ("|P a", "a"),
        ("|a t", "EOF"),
        ("|a t", "b c"),
        ("|a t", "ε"),
        ("|EOF", "END"),
    ] {
        assert!(
            client.rename("a.ll", excerpt, new).is_err(),
            "{excerpt} to {new}"
        );
    }
    let mut client = editing("a.bnf", "S -> <my A> b\n<my A> -> a\nS -> S c");
    assert!(client.rename("a.bnf", "|S c", "b").is_err());
    client.rename("a.bnf", "|S c", "Start").unwrap();
    assert_eq!(
        client.texts["a.bnf"],
        "Start -> <my A> b\n<my A> -> a\nStart -> Start c"
    );
}

#[test]
fn an_imported_file_is_checked_with_its_importers_and_as_it_is_typed() {
    let mut client = family("parts/words.ll");
    client.wait_until_clean("parts/words.ll");
    client.change("parts/words.ll", "list<Item> = Item;");
    client.diagnostic("main.ll", "`WORD` is not defined");
    client.close("parts/words.ll");
    client.wait_until_clean("main.ll");
}

#[test]
fn a_change_on_disk_is_noticed() {
    let mut client = family("main.ll");
    client.wait_until_clean("main.ll");
    std::fs::remove_file(client.folder.path().join("parts/words.ll")).unwrap();
    client.diagnostic("main.ll", "cannot read");
}

#[test]
fn a_hover_has_the_docs_and_the_sets_even_after_a_syntax_error() {
    let mut client = family("main.ll");
    let shown = |client: &mut Client, excerpt| {
        client.get("hover", "main.ll", excerpt)["contents"]["value"]
            .as_str()
            .unwrap()
            .to_string()
    };
    assert!(shown(&mut client, "> |WORD").ends_with(r"A \<b>word\</b>, as in `<a>`."));
    client.change("main.ll", &format!("{}broken = (", FAMILY[0].1));
    assert!(shown(&mut client, "<|pair").contains("FIRST   WORD\nFOLLOW  WORD \",\""));
}

#[test]
fn a_file_with_syntax_errors_still_has_an_outline_and_definitions() {
    let mut client = editing(
        "a.ll",
        "s = a ( b -> One;\na = 'x' -> X | 'y' -> Y\nb = a;\nmode m { token T = /t/; }",
    );
    assert_eq!(client.diagnostic("a.ll", "")["code"], "syntax");
    let outline = client.get("documentSymbol", "a.ll", "");
    let names = |list: &Value| {
        Vec::from_iter(
            list.as_array()
                .unwrap()
                .iter()
                .map(|own| own["name"].clone()),
        )
    };
    assert_eq!(names(&outline), ["s", "a", "b", "m"]);
    assert_eq!(
        (
            names(&outline[1]["children"]),
            names(&outline[3]["children"])
        ),
        (vec![json!("X"), json!("Y")], vec![json!("T")])
    );
    assert_eq!(
        client.get("definition", "a.ll", "( |b")[0]["range"]["start"]["line"],
        2
    );
    assert_eq!(client.get("formatting", "a.ll", ""), Value::Null);
}

#[test]
fn completion_offers_what_fits() {
    let text = "option case = as; flag f = on; start s; s = t<T>[-f] /* c */ @pre;\nt<P> = P; token T = D -> push(m); \
                fragment D = /d/; mode m { } recover sync T;";
    let mut client = editing("a.ll", text);
    for (excerpt, wanted) in [
        ("= as|", "ascii unicode"),
        ("start |s", "s"),
        ("[-|f", "f"),
        ("/* |c", ""),
        ("T = |D", "D T"),
        ("push(|m", "m"),
        ("recover |s", "insert sync"),
    ] {
        let labels = client.labels("a.ll", excerpt);
        let words = labels.split(' ').filter(|label| !label.starts_with('@'));
        assert_eq!(Vec::from_iter(words).join(" "), wanted, "{excerpt}");
    }
    assert!(
        client
            .labels("a.ll", "> = |P")
            .ends_with("@prefer @same_line @transparent P T s t")
    );
    assert!(client.labels("a.ll", "\n|t<P").contains("postfix prefix"));
    assert_eq!(
        editing("a.bnf", "S -> A b\nA -> a").labels("a.bnf", "A |b"),
        "A S"
    );
}

#[test]
fn semantic_tokens_tell_names_apart() {
    let mut client = editing("a.ll", "left = l:'😀' T -> N; /* a\r\nb */ token T = /t/;");
    let wanted = "left:7 =:5 l:12 ::5 '😀':2 T:8 ->:5 N:10 /* a:1 b */:1 token:0 T:8 =:5 /t/:3";
    assert_eq!(client.highlights("a.ll"), wanted);
    assert_eq!(
        editing("a.bnf", "S->aSb|ab").highlights("a.bnf"),
        "S:7 a:2 S:7 b:2 |:5 a:2 b:2"
    );
}

#[test]
fn formatting_keeps_the_line_ends() {
    let mut client = editing("a.ll", "s=t;\r\nt='😀';");
    let edits = client.get("formatting", "a.ll", "");
    client.apply(&json!({ "changes": { client.address("a.ll"): edits } }));
    assert_eq!(client.texts["a.ll"], "s = t;\r\nt = '😀';\r\n");
}

/// The order of messages shows it: a build of this grammar takes far longer than a request.
#[test]
fn a_build_blocks_no_request_and_is_dropped_at_the_next_edit() {
    let ambiguous =
        format!("{JAVA} start twice; twice = compilation_unit -> A | compilation_unit -> B;");
    let mut client = editing("a.ll", &ambiguous);
    assert!(client.get("hover", "a.ll", "|package  ").is_object());
    let version = client.change("a.ll", "s = s s | 'x';");
    let has_conflict = |params: &Value| params.to_string().contains("\"conflict\"");
    let first = client.wait_for(has_conflict);
    assert!(
        first["version"] == version && !first.to_string().contains("twice"),
        "{first}"
    );
}

#[test]
fn every_request_survives_every_cut_of_a_file() {
    let text = "import '';flag f=on;left N;s<P>@shown('😀')=l:P[-f]{1,}|~'x'->N;mode m{skip T=/é/->pop;}layout A B C;";
    for (name, text) in [
        ("a.ll", text),
        ("a.bnf", "1. <é>→a<é>|ε # c\n  | 0..9\n-> “x” [ {"),
    ] {
        let mut client = editing(name, text);
        for (cut, _) in text.char_indices() {
            client.change(name, &text[..cut]);
            let excerpt = format!("{}|", &text[..cut].rsplit('|').next().unwrap());
            for method in [
                "completion",
                "hover",
                "references",
                "documentSymbol",
                "semanticTokens/full",
                "formatting",
            ] {
                client.get(method, name, &excerpt);
            }
        }
    }
}

#[test]
fn the_protocol_is_kept() {
    let mut client = editing("a.ll", "s = 'a';");
    assert!(client.request("textDocument/moniker", json!({})).is_err());
    assert!(
        client
            .request("textDocument/hover", json!({ "textDocument": 1 }))
            .is_err()
    );
    let range =
        json!({ "start": { "line": 0, "character": 4 }, "end": { "line": 0, "character": 7 } });
    let document = json!({ "uri": client.address("a.ll") });
    let change =
        json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": "t" }] });
    client.notify("textDocument/didChange", change);
    client.diagnostic("a.ll", "`t` is not defined");
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(
        (client.exit(), editing("a.ll", "").exit()),
        (Some(0), Some(1))
    );
}

#[test]
fn an_import_of_what_is_no_file_is_an_error() {
    let mut client = family("main.ll");
    client.change("main.ll", "import 'parts'; s = 'a';");
    client.diagnostic("main.ll", "it is no file");
}

#[test]
fn changes_and_shared_tokens_are_renamed_and_completed() {
    let text = "option mode = m; s = T; extend s = T T; token T = 't'; override token T = 'u'; mode n, m { use T; }";
    let mut client = editing("a.ll", text);
    for (excerpt, wanted) in [
        ("mode = |m", "m n"),
        ("extend |s", "s"),
        ("extend s = |T", "T s"),
        ("override token |T", "T"),
        ("use |T", "T"),
    ] {
        let labels = client.labels("a.ll", excerpt);
        let words = labels.split(' ').filter(|label| !label.starts_with('@'));
        assert_eq!(Vec::from_iter(words).join(" "), wanted, "{excerpt}");
    }
    for (excerpt, old, new) in [
        ("n, |m", " m", " top"),
        ("use |T", "T", "U"),
        ("extend |s", " s ", " r "),
    ] {
        client.rename("a.ll", excerpt, new.trim()).unwrap();
        let renamed = client.texts.insert("a.ll".into(), text.into()).unwrap();
        assert_eq!(renamed, text.replace(old, new).replace("topode", "mode"));
    }
}

#[test]
fn clauses_layout_and_external_tokens_are_renamed_and_completed() {
    let text = "layout N I D join J after T; external X; s = @any_order(T, X?) N I D; token T = 't'; skip J = '~'; \
                option scanner = nodes;";
    let mut client = editing("a.ll", text);
    for (excerpt, wanted) in [
        ("join |J", "J"),
        ("after |T", "T"),
        ("order(|T", "X"),
        ("s = |@", "@any_order"),
        ("scanner = |n", "tokens"),
    ] {
        let labels = client.labels("a.ll", excerpt);
        assert!(labels.split(' ').any(|label| label == wanted), "{excerpt}");
    }
    for (excerpt, old) in [("join |J", "J"), ("after |T", "T"), (", |X", "X")] {
        client.rename("a.ll", excerpt, "Z").unwrap();
        let renamed = client.texts.insert("a.ll".into(), text.into()).unwrap();
        assert_eq!(renamed, text.replace(old, "Z"));
    }
}

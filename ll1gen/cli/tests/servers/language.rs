//! `ll1gen lsp --grammar`.

use serde_json::{Value, json};

use crate::client::Client;

const LUA: &str = include_str!("../../../../grammars/lua.ll");

fn editing(grammar: &str, text: &str) -> Client {
    let mut client = Client::start(
        &["lsp", "--grammar", "g.ll"],
        &[("g.ll", grammar), ("a", text)],
    );
    client.open("a");
    client
}

#[test]
fn a_quick_fix_makes_the_repair() {
    let mut client = editing(LUA, "");
    let cases = [
        ("print('😀'\r\n", "print('😀')\r\n"),
        (
            "if x then\r\n  retrun x\r\nend",
            "if x then\r\n  return x\r\nend",
        ),
        ("while x\n  f()\nend", "while x do\n  f()\nend"),
        ("f(a)) g(b)", "f(a) g(b)"),
    ];
    for (broken, mended) in cases {
        let version = client.change("a", broken);
        let published = client.wait_for(|params| params["version"] == version);
        assert_eq!(client.fix("a", &published["diagnostics"][0]), mended);
    }
}

#[test]
fn no_quick_fix_deletes_an_open_comment() {
    let mut client = editing(LUA, "");
    let version = client.change("a", "f() --[[ g()\nh()");
    let published = client.wait_for(|params| params["version"] == version);
    let diagnostic = &published["diagnostics"][0];
    assert_eq!(diagnostic["message"], "this long comment is not closed");
    let range = json!({ "range": diagnostic["range"] });
    assert_eq!(client.ask("codeAction", "a", "", range).unwrap(), json!([]));
}

#[test]
fn completion_offers_the_keywords_that_fit() {
    let mut client = editing(LUA, "for i i");
    assert_eq!(client.labels("a", "i i|"), "in");
}

#[test]
fn highlights_folds_and_selections_come_from_the_grammar() {
    let mut client = editing(LUA, "a = 1\nif a then -- é\n  f('😀', [[x\ny]])\nend\n");
    let wanted = "a:6 =:5 1:4 if:0 a:6 then:0 -- é:1 f:6 '😀':2 [[x:2 y]]:2 end:0";
    assert_eq!(client.highlights("a"), wanted);
    let folds = json!([{ "startLine": 1, "endLine": 4 }, { "startLine": 2, "endLine": 3 }]);
    assert_eq!(client.get("foldingRange", "a", ""), folds);
    let innermost = &client.get("selectionRange", "a", "😀|'")[0];
    let selections = std::iter::successors(Some(innermost), |inner| inner.get("parent"));
    let texts = selections.map(|selection| client.text("a", &selection["range"]));
    assert!(
        texts
            .take(3)
            .eq(["'😀'", "('😀', [[x\ny]])", "f('😀', [[x\ny]])"])
    );
}

#[test]
fn deep_nesting_gives_a_selection_that_a_client_can_read() {
    let mut client = editing(
        "s = '(' s ')' | 'x';",
        &format!("{}x{}", "(".repeat(50_000), ")".repeat(50_000)),
    );
    let innermost = &client.get("selectionRange", "a", "|x")[0];
    assert_eq!(client.text("a", &innermost["parent"]["range"]), "(x)");
}

#[test]
fn the_grammar_is_reloaded_and_a_broken_one_is_reported() {
    let mut client = editing("s = 'a';", "b");
    let save =
        |client: &Client, text| std::fs::write(client.folder.path().join("g.ll"), text).unwrap();
    let says = |words: &'static str| {
        move |params: &Value| {
            params["message"]
                .as_str()
                .is_some_and(|own| own.contains(words))
        }
    };
    client.diagnostic("a", "expected `a`");
    save(&client, "s = typo | 'b';");
    client.diagnostic("g.ll", "`typo` is not defined");
    client.wait_for(says("Its last version that built is still in use"));
    save(&client, "s = 'a' | 'b';");
    client.wait_for(says("builds again"));
    client.wait_until_clean("a");
}

//! The server sends only what the client has said that it understands.

use serde_json::{Value, json};

use crate::able_editor::all_capabilities;
use crate::client::Client;

/// It has a doc comment, an unused rule, a named alternative, a parameter and a fold.
const GRAMMAR: &str = "s = t<WORD> -> One\n  | '.' -> Two;\nt<P> = P;\nspare = '!';\n/// A <b>.\ntoken WORD = /[a-z]+/;";
const LISTS: &str = "list = 'do' '[' list* ']'; skip S = /\\s+/;";

fn editing_grammar(text: &str, capabilities: Value) -> Client {
    let mut client = Client::start_with(&["lsp"], &[("a.ll", text)], capabilities);
    client.open("a.ll");
    client
}

fn editing_list(text: &str, capabilities: Value) -> Client {
    let files = [("g.ll", LISTS), ("a.ll", text)];
    let mut client = Client::start_with(&["lsp", "--grammar", "g.ll"], &files, capabilities);
    client.open("a.ll");
    client
}

/// Each kind of server with a mistake that it can mend: the client, the diagnostic and the mended text.
fn with_mistakes(capabilities: &Value) -> [(Client, Value, &'static str); 2] {
    let grammar = editing_grammar("s = itme; item = 'x';", capabilities.clone());
    let list = editing_list("do [ do []", capabilities.clone());
    let cases = [
        (grammar, "not defined", "s = item; item = 'x';"),
        (list, "expected", "do [ do []]"),
    ];
    cases.map(|(mut client, words, mended)| {
        let diagnostic = client.diagnostic("a.ll", words);
        (client, diagnostic, mended)
    })
}

fn actions(client: &mut Client, diagnostic: &Value, only: Value) -> Value {
    let context = json!({ "diagnostics": [], "only": only });
    let params = json!({ "range": diagnostic["range"], "context": context });
    client.ask("codeAction", "a.ll", "", params).unwrap()
}

/// Requires that an object, or each object of a list that is not empty, has no keys but these.
#[track_caller]
fn assert_keys(value: &Value, allowed: &str) {
    let objects = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice);
    assert!(!objects.is_empty());
    for key in objects
        .iter()
        .flat_map(|own| own.as_object().unwrap().keys())
    {
        assert!(
            allowed.split(' ').any(|own| own == key),
            "`{key}` in {value}"
        );
    }
}

/// The kinds of symbol and of completion item in the protocol's first version end at 18.
fn has_only_early_kinds(list: &Value) -> bool {
    let mut kinds = list
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own["kind"].as_u64().unwrap());
    kinds.all(|kind| (1..=18).contains(&kind))
}

fn completion<'a>(items: &'a Value, label: &str) -> &'a Value {
    let mut items = items.as_array().unwrap().iter();
    items.find(|item| item["label"] == label).unwrap()
}

const PLAIN_DIAGNOSTIC: &str = "range severity code source message";

#[test]
fn a_client_without_capabilities_gets_only_the_basic_shapes_for_a_grammar() {
    let mut client = editing_grammar(GRAMMAR, json!({}));
    assert_eq!(client.offered["renameProvider"], true);
    assert_keys(&client.diagnostic("a.ll", "spare"), PLAIN_DIAGNOSTIC);

    let hover = client.get("hover", "a.ll", "<|WORD");
    let plain = json!({ "kind": "plaintext", "value": "token WORD = /[a-z]+/;\n\nA <b>." });
    assert_eq!(hover["contents"], plain);
    assert!(
        !client
            .get("hover", "a.ll", "|s =")
            .to_string()
            .contains('`')
    );

    let items = client.get("completion", "a.ll", "> = |P");
    assert_keys(&items, "label kind detail documentation textEdit");
    assert_keys(&items[0]["textEdit"], "range newText");
    assert!(has_only_early_kinds(&items));
    assert_eq!(completion(&items, "WORD")["documentation"], "A <b>.");

    let outline = client.get("documentSymbol", "a.ll", "");
    assert_keys(&outline, "name kind location containerName");
    assert!(has_only_early_kinds(&outline));
    assert_eq!(
        [&outline[1]["name"], &outline[1]["containerName"]],
        ["One", "s"]
    );
    assert_eq!(outline[1]["location"]["uri"], client.address("a.ll"));

    for (method, keys) in [
        ("definition", "uri range"),
        ("references", "uri range"),
        ("documentHighlight", "range"),
        ("foldingRange", "startLine endLine"),
        ("formatting", "range newText"),
    ] {
        assert_keys(&client.get(method, "a.ll", "<|WORD"), keys);
    }
    let renamed = client.ask("rename", "a.ll", "<|WORD", json!({ "newName": "W" }));
    assert_keys(&renamed.unwrap(), "changes");

    client.change("a.ll", "s = 'a'; s = 'b'; token T = 'c'; token T = 'd';");
    assert_keys(&client.diagnostic("a.ll", "`T`"), PLAIN_DIAGNOSTIC);
}

#[test]
fn a_client_without_capabilities_gets_only_the_basic_shapes_for_a_users_language() {
    let mut client = editing_list("do [\ndo []\n]", json!({}));
    assert_keys(&client.get("completion", "a.ll", "\n|do"), "label kind");
    assert_keys(&client.get("foldingRange", "a.ll", ""), "startLine endLine");
    assert_keys(
        &client.get("selectionRange", "a.ll", "\n|do"),
        "range parent",
    );
}

#[test]
fn only_a_client_that_allows_it_is_asked_to_refresh_its_semantic_tokens() {
    for (capabilities, requests) in [(json!({}), 0), (all_capabilities(), 1)] {
        let mut client = editing_list("do []", capabilities);
        client.wait_until_clean("a.ll");
        client.save("new.ll", "list = 'other';");
        let [new, old] = ["new.ll", "g.ll"].map(|name| client.folder.path().join(name));
        std::fs::rename(new, old).unwrap();
        client.diagnostic("a.ll", "`other`");
        assert_eq!(client.connection.requests, requests);
    }
}

#[test]
fn a_client_without_capabilities_is_offered_no_fixes_and_no_semantic_tokens() {
    for (mut client, diagnostic, _) in with_mistakes(&json!({})) {
        assert_keys(&diagnostic, PLAIN_DIAGNOSTIC);
        assert_eq!(actions(&mut client, &diagnostic, Value::Null), json!([]));
        for key in [
            "codeActionProvider",
            "executeCommandProvider",
            "semanticTokensProvider",
            "workspace",
        ] {
            assert_eq!(client.offered.get(key), None);
        }
    }
}

#[test]
fn an_able_client_gets_the_richer_shapes() {
    let mut client = editing_grammar(GRAMMAR, all_capabilities());
    assert_eq!(client.offered["renameProvider"]["prepareProvider"], true);
    assert_eq!(client.diagnostic("a.ll", "spare")["tags"], json!([1]));
    assert_eq!(
        client.get("hover", "a.ll", "<|WORD")["contents"]["kind"],
        "markdown"
    );
    let items = client.get("completion", "a.ll", "> = |P");
    assert_eq!(
        completion(&items, "WORD")["documentation"]["kind"],
        "markdown"
    );
    assert_eq!(completion(&items, "P")["kind"], 25);
    assert_eq!(
        client.get("documentSymbol", "a.ll", "")[0]["children"][0]["kind"],
        22
    );
    client.change("a.ll", "s = T; token T = 'c'; token T = 'd';");
    let related = &client.diagnostic("a.ll", "`T`")["relatedInformation"][0];
    assert_eq!(client.text("a.ll", &related["location"]["range"]), "T");
}

#[test]
fn an_edit_has_the_version_of_each_open_document() {
    let files = [("a.ll", "import 'b.ll';"), ("b.ll", "token T = 't';")];
    let mut client = Client::start(&["lsp"], &files);
    client.open("a.ll");
    let version = client.change("a.ll", "import 'b.ll'; s = T;");
    let edit = client
        .ask("rename", "a.ll", "|T", json!({ "newName": "U" }))
        .unwrap();
    let documents = [0, 1].map(|index| edit["documentChanges"][index]["textDocument"].clone());
    let open = json!({ "uri": client.address("a.ll"), "version": version });
    let closed = json!({ "uri": client.address("b.ll"), "version": null });
    assert_eq!(documents, [open, closed]);
}

#[test]
fn only_the_kinds_of_action_that_are_asked_for_are_given() {
    for (mut client, diagnostic, _) in with_mistakes(&all_capabilities()) {
        for only in [json!(null), json!(["source", "quickfix"]), json!([""])] {
            assert_eq!(
                actions(&mut client, &diagnostic, only)[0]["isPreferred"],
                true
            );
        }
        for only in [
            json!(["refactor"]),
            json!(["quickfix.more"]),
            json!(["quick"]),
        ] {
            assert_eq!(actions(&mut client, &diagnostic, only), json!([]));
        }
    }
}

#[test]
fn a_client_without_action_literals_gets_its_fix_through_a_command() {
    for (mut client, diagnostic, mended) in
        with_mistakes(&json!({ "workspace": { "applyEdit": true } }))
    {
        assert_eq!(client.offered["codeActionProvider"], true);
        let command = actions(&mut client, &diagnostic, Value::Null)[0].take();
        assert_keys(&command, "title command arguments");
        assert_eq!(
            client.offered["executeCommandProvider"]["commands"][0],
            command["command"]
        );
        client.request("workspace/executeCommand", command).unwrap();
        let asked = client.wait_for(|params| params["edit"].is_object());
        client.apply(&asked["edit"]);
        assert_eq!(client.texts["a.ll"], mended);
    }
}

#[test]
fn the_clients_lists_and_limits_are_kept() {
    let capabilities = json!({
        "general": { "positionEncodings": ["utf-8", "utf-16"] },
        "textDocument": {
            "codeAction": { "codeActionLiteralSupport": {} },
            "foldingRange": { "rangeLimit": 1 },
            "hover": { "contentFormat": ["plaintext", "markdown"] },
            "semanticTokens": { "tokenTypes": ["string", "keyword", "class"] },
        },
    });
    let mut grammar = editing_grammar("s =\nT;\ntoken T\n=\n'😀';", capabilities.clone());
    assert_eq!(
        grammar.get("hover", "a.ll", "|T")["contents"]["kind"],
        "plaintext"
    );
    let list = editing_list("\n\ndo [\ndo [\n]]", capabilities.clone());
    for (mut client, highlights) in [(grammar, "token:0 '😀':1"), (list, "do:0 do:0")] {
        assert_eq!(client.offered["positionEncoding"], "utf-16");
        let legend = &client.offered["semanticTokensProvider"]["legend"];
        assert_eq!(legend["tokenTypes"], json!(["keyword", "string"]));
        assert_eq!(client.highlights("a.ll"), highlights);
        let longest = json!([{ "startLine": 2, "endLine": 4 }]);
        assert_eq!(client.get("foldingRange", "a.ll", ""), longest);
    }
    for (mut client, diagnostic, _) in with_mistakes(&capabilities) {
        assert_keys(
            &actions(&mut client, &diagnostic, Value::Null),
            "title kind diagnostics edit",
        );
    }
}

//! Grammars that come to import an open file while the server runs.

use serde_json::json;

use crate::able_editor::all_capabilities;
use crate::client::Client;

const TOKENS: &str = "token WORD = /[a-z]+/;";

fn editing_tokens(others: &[(&str, &str)]) -> Client {
    let mut client = Client::start(&["lsp"], &[&[("toks.ll", TOKENS)], others].concat());
    client.open("toks.ll");
    client.next_diagnostics("toks.ll");
    client
}

#[test]
fn a_new_importer_takes_part_in_references_and_renames_at_once() {
    let mut client = editing_tokens(&[]);
    client.save("main.ll", "import 'toks.ll'; s = WORD;");
    let found = client.get("references", "toks.ll", "|WORD");
    assert_eq!(found[0]["uri"], client.address("main.ll"));
    client.save("new/deep.ll", "import '../toks.ll'; s = WORD WORD;");
    let changed = client.rename("toks.ll", "|WORD", "NAME").unwrap();
    assert_eq!(changed, ["main.ll", "new/deep.ll", "toks.ll"]);
    assert_eq!(client.texts["main.ll"], "import 'toks.ll'; s = NAME;");
}

#[test]
fn a_rename_sees_importers_as_they_are_on_disk_now() {
    let importer = "import 'toks.ll'; s = WORD;";
    let mut client = editing_tokens(&[
        ("deleted.ll", importer),
        ("joins.ll", "s = 'a';"),
        ("leaves.ll", importer),
        ("moves.ll", importer),
    ]);
    std::fs::remove_file(client.folder.path().join("deleted.ll")).unwrap();
    client.save("joins.ll", importer);
    client.save("leaves.ll", "s = WORD; token WORD = 'w';");
    client.save("moves.ll", &format!("\n{importer}"));
    let changed = client.rename("toks.ll", "|WORD", "NAME").unwrap();
    assert_eq!(changed, ["joins.ll", "moves.ll", "toks.ll"]);
    assert_eq!(client.texts["moves.ll"], "\nimport 'toks.ll'; s = NAME;");
}

#[test]
fn a_new_importer_mends_diagnostics_without_any_request() {
    let mut client = Client::start(&["lsp"], &[("part.ll", "list = WORD+;")]);
    client.open("part.ll");
    client.diagnostic("part.ll", "`WORD` is not defined");
    client.save("main.ll", &format!("import 'part.ll'; s = list; {TOKENS}"));
    client.wait_until_clean("part.ll");
}

#[test]
fn without_a_workspace_the_open_files_folder_and_added_folders_are_searched() {
    let mut client = Client::uninitialized(&["lsp"], &[("toks.ll", TOKENS)]);
    client.initialize(json!({ "rootUri": null, "capabilities": all_capabilities() }));
    client.open("toks.ll");
    client.next_diagnostics("toks.ll");
    client.save("main.ll", "import 'toks.ll'; s = WORD;");
    client.save("added/far.ll", "import '../toks.ll'; s = WORD;");
    let count = |client: &mut Client| {
        client
            .get("references", "toks.ll", "|WORD")
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(count(&mut client), 2);
    let event = json!({ "added": [{ "uri": client.address("added") }], "removed": [] });
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": event }),
    );
    assert_eq!(count(&mut client), 3);
}

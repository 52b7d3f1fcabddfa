//! Documents whose addresses are not plain `file:///` URIs, and folders behind symbolic links.

use serde_json::json;

use crate::client::Client;

const MAIN: &str = "import 'toks.ll'; s = WORD list;";
/// It uses a name of its importer, so it has an error when it is checked alone.
const PART: &str = "token WORD = /[a-z]+/; list = '(' s ')' | '.';";
const GRAMMAR: [(&str, &str); 2] = [("main.ll", MAIN), ("toks.ll", PART)];

/// An address with another start in place of `file://`.
fn respelt(client: &Client, name: &str, start: &str) -> String {
    client.address(name).replacen("file://", start, 1)
}

#[test]
fn every_spelling_of_a_local_file_finds_its_imports() {
    for start in ["file:", "FILE://", "file://localhost"] {
        let mut client = Client::start(&["lsp"], &GRAMMAR);
        let main = respelt(&client, "main.ll", start);
        client.open_with(&main, MAIN);
        assert_eq!(client.next_diagnostics(&main), json!([]));
        let mut changed = client.rename(&main, "|WORD", "NAME").unwrap();
        changed.retain(|name| name != "toks.ll");
        assert_eq!(changed, [main.as_str()]);
        assert!(client.texts["toks.ll"].contains("NAME"));
    }
}

#[test]
fn a_document_whose_imports_cannot_be_seen_gets_only_syntax_errors() {
    let mut client = Client::start(&["lsp"], &GRAMMAR);
    let in_git = respelt(&client, "main.ll", "git:") + "?%7B%22ref%22%3A%22HEAD%22%7D";
    for address in [
        "file://host.invalid/share/x.ll",
        "untitled:Untitled-1",
        &in_git,
    ] {
        client.open_with(address, MAIN);
        assert_eq!(client.next_diagnostics(address), json!([]), "{address}");
        assert_eq!(client.get("definition", address, "'to|ks"), json!([]));
        assert!(client.rename(address, "|s =", "t").is_err());
        client.change(address, "import 'toks.ll'; s = (;");
        assert_eq!(client.diagnostic(address, "")["code"], "syntax");
    }
}

#[test]
fn an_imported_file_of_another_commit_or_host_is_not_checked_alone() {
    let mut client = Client::start(&["lsp"], &GRAMMAR);
    let in_git = respelt(&client, "toks.ll", "git:") + "?HEAD";
    for (address, text) in [
        (&*in_git, PART),
        ("file://host.invalid/t.ll", "token T = LETTER+;"),
    ] {
        client.open_with(address, text);
        assert_eq!(client.next_diagnostics(address), json!([]), "{address}");
    }
    client.open("main.ll");
    assert_eq!(
        client.rename("main.ll", "|WORD", "NAME").unwrap(),
        ["main.ll", "toks.ll"]
    );
}

#[test]
fn a_whole_grammar_is_checked_wherever_it_is() {
    let mut client = Client::start(&["lsp"], &[]);
    for address in [
        "file://host.invalid/share/x.ll",
        "untitled:1",
        "git:/x.ll?HEAD",
    ] {
        client.open_with(address, "s = itme; item = 'x';");
        let undefined = client.diagnostic(address, "`itme` is not defined");
        assert_eq!(client.fix(address, &undefined), "s = item; item = 'x';");
    }
    client.open_with("git:/x.bnf?HEAD", "S -> a S | b");
    assert_eq!(client.next_diagnostics("git:/x.bnf?HEAD"), json!([]));
}

#[test]
fn open_documents_of_another_host_import_each_other() {
    let mut client = Client::start(&["lsp"], &[]);
    let [main, part] = ["main", "toks"].map(|name| format!("file://host.invalid/share/{name}.ll"));
    client.open_with(&main, &MAIN.replace("list", "lost"));
    client.open_with(&part, PART);
    client.diagnostic(&main, "`lost` is not defined");
    assert_eq!(client.rename(&main, "|WORD", "NAME").unwrap(), [main, part]);
}

/// On Unix, the address of another host has a path that also exists here. It must not be taken for that path.
#[cfg(unix)]
#[test]
fn a_document_of_another_host_leads_to_no_file() {
    let mut client = Client::start(&["lsp"], &GRAMMAR);
    let remote = respelt(&client, "main.ll", "file://host.invalid");
    let absolute = client.folder.path().join("toks.ll");
    client.open_with(&remote, &format!("import {absolute:?}; {MAIN}"));
    assert_eq!(client.next_diagnostics(&remote), json!([]));
    assert_eq!(client.get("definition", &remote, "|WORD"), json!([]));
}

#[test]
fn a_users_language_is_served_at_any_address() {
    let mut client = Client::start(&["lsp", "--grammar", "g.ll"], &[("g.ll", "s = '(' ')';")]);
    for address in [
        "file:/x",
        "file://host.invalid/share/x",
        "git:/x?HEAD",
        "untitled:1",
    ] {
        client.open_with(address, "()");
        assert_eq!(client.next_diagnostics(address), json!([]));
        client.change(address, "(");
        let diagnostic = client.diagnostic(address, "expected");
        assert_eq!(client.fix(address, &diagnostic), "()");
    }
}

#[cfg(unix)]
mod links {
    use serde_json::json;

    use super::{GRAMMAR, MAIN, PART};
    use crate::able_editor::all_capabilities;
    use crate::client::Client;

    fn link(client: &Client, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, client.folder.path().join(name)).unwrap();
    }

    /// The workspace is `link`, which leads to the folder `real`.
    fn through_link(words: &[&str], files: &[(&str, &str)]) -> Client {
        let mut client = Client::uninitialized(words, &[]);
        std::fs::create_dir(client.folder.path().join("real")).unwrap();
        link(&client, "link", "real");
        for (name, text) in files {
            client.save(&format!("link/{name}"), text);
        }
        let root = client.address("link");
        client.initialize(json!({ "rootUri": root, "capabilities": all_capabilities() }));
        client
    }

    #[test]
    fn answers_go_through_the_clients_link() {
        let other = ("sub/other.ll", "import '../toks.ll'; s = WORD list typo;");
        let mut client = through_link(&["lsp"], &[GRAMMAR[0], GRAMMAR[1], other]);
        client.open("link/main.ll");
        let found = client.get("definition", "link/main.ll", "|WORD");
        assert_eq!(found[0]["uri"], client.address("link/toks.ll"));
        let changed = client.rename("link/main.ll", "|WORD", "NAME").unwrap();
        assert_eq!(
            changed,
            ["link/main.ll", "link/sub/other.ll", "link/toks.ll"]
        );
        client.open_with("link/toks.ll", PART);
        client.diagnostic("link/sub/other.ll", "`typo` is not defined");
    }

    #[test]
    fn an_unsaved_file_behind_a_link_can_be_imported() {
        let mut client = through_link(&["lsp"], &[("main.ll", MAIN)]);
        client.open_with("link/toks.ll", PART);
        client.open("link/main.ll");
        let changed = client.rename("link/main.ll", "|WORD", "NAME").unwrap();
        assert_eq!(changed, ["link/main.ll", "link/toks.ll"]);
    }

    #[test]
    fn the_imports_of_a_linked_file_start_beside_the_link_as_on_the_command_line() {
        let mut client = Client::start(&["lsp"], &[("store/main.ll", MAIN), ("toks.ll", PART)]);
        link(&client, "main.ll", "store/main.ll");
        client.open_with("main.ll", MAIN);
        assert_eq!(client.next_diagnostics("main.ll"), json!([]));
    }

    #[test]
    fn a_file_that_is_open_under_two_addresses_is_served_under_both() {
        let mut client = through_link(&["lsp"], &GRAMMAR);
        client.open("link/main.ll");
        client.open_with("real/main.ll", &format!("{MAIN} t = ("));
        for name in ["link/main.ll", "real/main.ll"] {
            assert!(client.get("hover", name, "|WORD").is_object());
        }
        client.diagnostic("real/main.ll", "expected");
        client.close("link/main.ll");
        assert!(client.get("hover", "real/main.ll", "|WORD").is_object());
        let address = client.address("real/main.ll");
        let last = client
            .calls
            .iter()
            .rfind(|call| call["params"]["uri"] == address);
        assert_eq!(last.unwrap()["params"]["diagnostics"][0]["code"], "syntax");
    }

    #[test]
    fn the_errors_of_a_users_grammar_go_through_the_clients_link() {
        let words = ["lsp", "--grammar", "real/g.ll"];
        let files = [
            ("real/g.ll", "import '../real/part.ll';"),
            ("real/part.ll", "s = typo;"),
        ];
        let mut client = Client::uninitialized(&words, &files);
        link(&client, "link", "real");
        client.initialize(json!({ "rootUri": client.address("link"), "capabilities": {} }));
        client.diagnostic("link/part.ll", "`typo` is not defined");
        client.save("real/part.ll", "s = 'a';");
        client.wait_until_clean("link/part.ll");
    }
}

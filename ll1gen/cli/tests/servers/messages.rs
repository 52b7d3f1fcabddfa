//! The order of messages, and malformed messages. Each test runs both kinds of server.

use serde_json::{Value, json};

use crate::client::Client;

const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const NOT_INITIALIZED: i64 = -32002;

/// A text that is valid for both servers, since `g.ll` defines a small part of the notation.
const TEXT: &str = "s = 'a';";
const GRAMMAR: &str =
    "file = NAME '=' TEXT ';'; token NAME = /[a-z]+/; token TEXT = /'[^']*'/; skip S = ' ';";

fn uninitialized() -> impl Iterator<Item = Client> {
    let modes: [&[&str]; 2] = [&["lsp"], &["lsp", "--grammar", "g.ll"]];
    let start = |words| Client::uninitialized(words, &[("g.ll", GRAMMAR), ("a.ll", TEXT)]);
    modes.into_iter().map(start)
}

fn editing() -> impl Iterator<Item = Client> {
    uninitialized().map(|mut client| {
        client.initialize(json!({ "capabilities": {} }));
        client.open("a.ll");
        client
    })
}

fn error_code(client: &mut Client, method: &str) -> i64 {
    client.request(method, json!({})).unwrap_err().0
}

fn assert_still_serves(client: &mut Client) {
    assert_eq!(client.get("foldingRange", "a.ll", ""), json!([]));
}

#[test]
fn exit_gives_status_1_unless_a_shutdown_came_first() {
    for client in uninitialized().chain(editing()) {
        assert_eq!(client.exit(), Some(1));
    }
    for mut client in editing() {
        assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
        assert_eq!(
            error_code(&mut client, "textDocument/foldingRange"),
            INVALID_REQUEST
        );
        assert_eq!(client.exit(), Some(0));
    }
}

#[test]
fn the_end_of_input_counts_as_exit_even_within_a_message() {
    for mut client in uninitialized().chain(editing()) {
        client
            .connection
            .send_bytes(b"Content-Length: 100\r\n\r\n{");
        client.connection.hang_up();
        assert_eq!(client.connection.status(), Some(1));
    }
}

#[test]
fn initialize_comes_first_and_only_once() {
    for mut client in uninitialized() {
        client.open("a.ll");
        client.connection.send_body(b"{");
        assert_eq!(client.response()["error"]["code"], PARSE_ERROR);
        assert_eq!(error_code(&mut client, "shutdown"), NOT_INITIALIZED);
        client.initialize(json!({ "capabilities": {} }));
        assert!(client.ask("foldingRange", "a.ll", "", json!({})).is_err());
        assert_eq!(error_code(&mut client, "initialize"), INVALID_REQUEST);
        assert_eq!(error_code(&mut client, "$/unknown"), METHOD_NOT_FOUND);
        assert_eq!(client.exit(), Some(1));
    }
}

#[test]
fn an_edit_that_is_not_unicode_is_taken_and_keeps_its_columns() {
    for mut client in editing() {
        let characters: [&[u8]; 3] = [br"\ud83d", br"\uDE00", b"\xff"];
        for (character, version) in characters.into_iter().zip(1..) {
            let document = json!({ "uri": client.address("a.ll"), "version": version });
            let params =
                json!({ "textDocument": document, "contentChanges": [{ "text": "s = '?' ) ;" }] });
            let body = json!({ "method": "textDocument/didChange", "params": params }).to_string();
            let (before, after) = body.rsplit_once('?').unwrap();
            let body = [before.as_bytes(), character, after.as_bytes()].concat();
            client.connection.send_body(&body);
            let published = client.wait_for(|params| params["version"] == version);
            assert_eq!(
                published["diagnostics"][0]["range"]["start"]["character"],
                8
            );
        }
    }
}

#[test]
fn a_malformed_body_gets_an_error_and_the_server_goes_on() {
    let deep = "[".repeat(100_000);
    let cases = [
        ("", json!(null), PARSE_ERROR),
        (r#"{"id": 1, "method": "\"#, json!(null), PARSE_ERROR),
        (&deep, json!(null), PARSE_ERROR),
        ("[]", json!(null), INVALID_REQUEST),
        ("7", json!(null), INVALID_REQUEST),
        (r#"{"id": "x", "method": 1}"#, json!("x"), INVALID_REQUEST),
        (
            r#"{"id": {}, "method": "shutdown"}"#,
            json!(null),
            INVALID_REQUEST,
        ),
        (
            r#"{"id": 5000000000, "method": "\ud800"}"#,
            json!(5_000_000_000_u64),
            METHOD_NOT_FOUND,
        ),
    ];
    for mut client in editing() {
        for (body, id, code) in &cases {
            client.connection.send_body(body.as_bytes());
            let response = client.response();
            assert_eq!(response.get("id"), Some(id));
            assert_eq!(response["error"]["code"], *code);
        }
        // A response is never answered, or two programs could trade errors for ever.
        client.connection.send_body(br#"{"id": null, "error": {}}"#);
        assert_still_serves(&mut client);
    }
}

#[test]
fn the_message_after_a_malformed_header_is_found() {
    let cases: [&[u8]; 5] = [
        b"Content-Type: text/plain\r\n\r\n{}",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n{}",
        b"Content-Length: 2\r\n\r\n{\"id\": \"\xff\"}",
        b"Content-Length: 2\r\nContent-Type: text/json; charset=latin1\r\n\r\n{}",
    ];
    for mut client in editing() {
        for bytes in cases {
            client.connection.send_bytes(bytes);
            assert_eq!(client.response()["error"]["code"], PARSE_ERROR);
            assert_still_serves(&mut client);
        }
    }
}

#[test]
fn a_malformed_change_is_dropped_whole() {
    for mut client in editing() {
        let before = client.highlights("a.ll");
        for malformed in [json!({ "range": 1, "text": "x" }), json!({})] {
            let document = json!({ "uri": client.address("a.ll"), "version": 1 });
            let changes = json!([{ "text": "lost" }, malformed]);
            let params = json!({ "textDocument": document, "contentChanges": changes });
            client.notify("textDocument/didChange", params);
        }
        let document = json!({ "uri": client.address("a.ll"), "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [] });
        client.notify("textDocument/didChange", params);
        assert_eq!(client.highlights("a.ll"), before);
    }
}

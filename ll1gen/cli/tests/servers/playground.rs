//! `ll1gen play`, without a browser.

use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{PATIENCE, spawn};

struct Playground {
    folder: TempDir,
    server: Child,
    host: String,
}

impl Playground {
    fn start(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let (folder, mut server) = spawn(&[&["play", "--no-open"], arguments].concat(), files);
        let address = BufReader::new(server.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        let port = address
            .strip_prefix("http://127.0.0.1:")
            .unwrap()
            .trim_end_matches('/');
        let host = format!("127.0.0.1:{port}");
        Self {
            folder,
            server,
            host,
        }
    }

    /// The status and the body. `head` is the first lines of a request.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let request = format!("{head}\nConnection: close\n\n").replace('\n', "\r\n") + body;
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (
            response[9..12].parse().unwrap(),
            response.split_once("\r\n\r\n").unwrap().1.into(),
        )
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path} HTTP/1.1\nHost: {}", self.host), "")
    }

    fn post_with(&self, path: &str, headers: &str, body: &Value) -> (u16, String) {
        let body = body.to_string();
        self.send(
            &format!(
                "POST {path} HTTP/1.1\n{headers}\nContent-Length: {}",
                body.len()
            ),
            &body,
        )
    }

    fn headers(&self) -> String {
        format!(
            "Host: {0}\nOrigin: http://{0}\nContent-Type: application/json",
            self.host
        )
    }

    fn post(&self, path: &str, body: &Value) -> (u16, String) {
        self.post_with(path, &self.headers(), body)
    }

    fn ask(&self, path: &str, question: &Value) -> Value {
        let (status, answer) = self.post(path, question);
        assert_eq!(status, 200, "{answer}");
        serde_json::from_str(&answer).unwrap()
    }

    fn view(&self, question: &Value) -> Value {
        self.ask("/view", question)
    }

    fn panel(&self, question: &Value) -> String {
        self.ask("/panel", question)["html"]
            .as_str()
            .unwrap()
            .into()
    }

    fn loaded(&self) -> Value {
        serde_json::from_str(&self.get("/start").1).unwrap()
    }

    fn saved(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}

#[test]
fn other_hosts_and_origins_are_refused() {
    let playground = Playground::start(&["a.ll"], &[("a.ll", "s = 'a';")]);
    let (own, host) = (playground.headers(), &playground.host);
    let save = json!({ "grammar": { "text": "s = 'b';", "stamp": playground.loaded()["grammar"]["stamp"] } });
    let refused = [
        own.replace("127.0.0.1", "rebound.invalid"),
        own.replace(&format!("http://{host}"), "http://other.invalid"),
        own.replace(&format!("http://{host}"), "http://127.0.0.1:1"),
        own.replace(&format!("http://{host}"), "null"),
        own.replace("127.0.0.1", "localhost.invalid"),
        own.replace(host, "localhost:80.invalid"),
        own.replace("application/json", "text/plain"),
        own.clone() + "\nSec-Fetch-Site: cross-site",
    ];
    for headers in refused {
        assert_eq!(
            playground.post_with("/save", &headers, &save).0,
            403,
            "{headers}"
        );
    }
    assert_eq!(
        playground
            .send("GET /start HTTP/1.1\nHost: rebound.invalid", "")
            .0,
        403
    );
    assert_eq!(playground.saved("a.ll"), "s = 'a';");
    assert_eq!(
        playground
            .post_with("/save", &own.replace("127.0.0.1", "localhost"), &save)
            .0,
        200
    );
    assert_eq!(playground.saved("a.ll"), "s = 'b';");
}

#[test]
fn a_forwarded_port_is_served_but_only_to_its_own_page() {
    let playground = Playground::start(&[], &[]);
    let question = json!({ "grammar": "s = 'a';", "input": "a" });
    let status = |host: &str, origin: &str| {
        let headers =
            format!("Host: {host}\nOrigin: http://{origin}\nContent-Type: application/json");
        playground.post_with("/view", &headers, &question).0
    };
    for host in ["127.0.0.1:9", "localhost:9", "localhost"] {
        assert_eq!(status(host, host), 200, "{host}");
        assert_eq!(status(host, "localhost:10"), 403, "{host}");
    }
}

#[test]
fn no_file_is_read_but_the_grammar_its_imports_and_the_input() {
    let files = [
        ("a.ll", "import 'b.ll'; s = t;"),
        ("b.ll", "t = 'x';"),
        ("private.ll", "hidden words"),
    ];
    let playground = Playground::start(&["a.ll"], &files);
    let own = json!({ "grammar": files[0].1, "input": "x", "panel": "conflicts" });
    assert_eq!(playground.view(&own)["tree"][1]["name"], "t");
    std::fs::write(playground.folder.path().join("b.ll"), "t = 'y';").unwrap();
    assert_eq!(playground.view(&own)["errors"].as_array().unwrap().len(), 1);
    let other =
        json!({ "grammar": "import 'private.ll'; s = 'x';", "input": "", "panel": "conflicts" });
    let answer = playground.view(&other).to_string();
    assert!(answer.contains("reads only what the grammar imported") && !answer.contains("hidden"));
    for path in ["/private.ll", "/../private.ll", "/a.ll"] {
        assert_eq!(playground.get(path).0, 404);
    }
}

#[test]
fn a_file_that_has_changed_on_disk_is_not_overwritten() {
    let playground = Playground::start(&["a.ll", "a.txt"], &[("a.ll", "s = 'a';"), ("a.txt", "a")]);
    let mut save = playground.loaded();
    (save["grammar"]["text"], save["input"]["text"]) = ("s = 'b';".into(), "b".into());
    std::fs::write(playground.folder.path().join("a.txt"), "theirs").unwrap();
    assert_eq!(playground.post("/save", &save).0, 409);
    assert_eq!(
        [playground.saved("a.ll"), playground.saved("a.txt")],
        ["s = 'a';", "theirs"]
    );
}

#[test]
fn requests_have_limits() {
    let playground = Playground::start(&[], &[]);
    let huge = format!(
        "POST /view HTTP/1.1\n{}\nContent-Length: 999999999",
        playground.headers()
    );
    assert_eq!(playground.send(&huge, "").0, 413);
    let question = |input: String, panel| json!({ "grammar": "s = '(' s? ')';", "input": input, "panel": panel });
    assert_eq!(
        playground
            .post("/view", &question("(".repeat(2 << 20), "sets"))
            .0,
        400
    );
    assert_eq!(playground.post("/view", &json!([])).0, 400);
    let deep = question("(".repeat(100_000), "trace");
    assert_eq!(
        playground.view(&deep)["tree"].as_array().unwrap().len(),
        5_000
    );
    assert!(playground.panel(&deep).contains("too many tokens"));
}

#[test]
fn every_example_has_a_tree_every_panel_and_no_failing_case() {
    let playground = Playground::start(&[], &[]);
    let (mut first_trees, mut cases) = (0, 0);
    for mut example in playground.loaded()["examples"].as_array().unwrap().clone() {
        let marks = [
            ("conflicts", "parser:"),
            ("sets", "PREDICT"),
            ("table", "data-cell"),
            ("diagrams", "<svg"),
            ("trace", "expansion"),
            ("search", "the search visits"),
        ];
        for (panel, mark) in marks {
            example["panel"] = panel.into();
            let html = playground.panel(&example);
            assert!(
                html.contains(mark) && !html.contains("too long"),
                "{example}: {html}"
            );
        }
        let view = playground.view(&example);
        assert!(view["tree"].is_array(), "{example}");
        first_trees += usize::from(view["isFirstTree"] == true);
        for case in playground.ask("/cases", &example)["cases"]
            .as_array()
            .unwrap()
        {
            assert_eq!(case["verdict"], "passed", "{case}");
            cases += 1;
        }
    }
    assert_eq!((first_trees, cases), (2, 7));
}

#[test]
fn a_search_of_a_left_recursive_grammar_agrees_with_the_parser() {
    let playground = Playground::start(&[], &[]);
    let grammars = [
        "s = s 'a' | s 'b' | 'a';",
        "s = t 'a' | 'b'; t = s 'b'?;",
        "s = (s 'a')? 'b'?;",
    ];
    let inputs = ["", "a", "b", "ab", "ba", "bba", "aab", "baba", "abbb"];
    for (grammar, input) in grammars
        .iter()
        .flat_map(|grammar| inputs.map(|input| (grammar, input)))
    {
        for order in ["dfs", "leftmost-bfs", "bfs"] {
            let question =
                json!({ "grammar": grammar, "input": input, "panel": "search", "order": order });
            let view = playground.view(&question);
            assert!(view["tree"].is_array(), "{view}");
            let verdict = match view["errors"] == json!([]) {
                true => "A derivation is found",
                false => "The input is no sentence",
            };
            assert!(playground.panel(&question).contains(verdict), "{question}");
        }
    }
}

#[test]
fn a_kept_case_has_the_encoding_and_the_line_ends_of_its_file() {
    let playground = Playground::start(&["a.ll"], &[("a.ll", "s = 'é';")]);
    let path = playground.folder.path().join("a.lltest");
    let utf8: fn(&str) -> Vec<u8> = |text| text.into();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [
        (utf8, "# Only a comment.\r\n", "\r\n"),
        (utf8, "\u{feff}=== old\ré\r---\raccepted\r", "\r"),
        (utf8, "# Mixed.\n=== old\r\né\n", "\n"),
        (utf16, "\u{feff}=== old\r\né\r\n", "\r\n"),
    ];
    for (encode, old, line_end) in files {
        std::fs::write(&path, encode(old)).unwrap();
        playground.ask(
            "/keep",
            &json!({ "grammar": "s = 'é';", "input": "é", "name": "new" }),
        );
        let added = "\n=== new\né\n---\ns\n  \"é\"\n".replace('\n', line_end);
        assert_eq!(
            std::fs::read(&path).unwrap(),
            encode(&format!("{old}{added}")),
            "{old:?}"
        );
    }
}

#[test]
fn no_case_is_added_to_a_malformed_file_or_from_a_broken_grammar() {
    let playground = Playground::start(&["a.ll"], &[("a.ll", "s = 'a';"), ("a.lltest", "notes")]);
    for (grammar, reason) in [
        ("s = 'a';", "a.lltest:1: expected"),
        ("s = (", "does not build"),
    ] {
        let (status, answer) = playground.post(
            "/keep",
            &json!({ "grammar": grammar, "input": "a", "name": "new" }),
        );
        assert!(status == 409 && answer.contains(reason), "{answer}");
    }
    assert_eq!(playground.saved("a.lltest"), "notes");
}

#[test]
fn any_text_gets_colours_at_offsets_in_utf_16() {
    let playground = Playground::start(&[], &[]);
    let colours = |notation, text: &str| {
        playground.ask(
            "/colours",
            &json!({ "grammar": text, "notation": notation }),
        )
    };
    assert_eq!(
        colours("ll", "\u{feff}'😀' //"),
        json!([[1, 5, "string"], [6, 8, "comment"]])
    );
    let deep = "(".repeat(20_000);
    for text in ["", "\u{feff}é -> é\r\n| <é", "a = '", "->", &deep] {
        assert!(colours("ll", text).is_array() && colours("bnf", text).is_array());
    }
}

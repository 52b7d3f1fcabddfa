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

    fn view(&self, question: &Value) -> Value {
        serde_json::from_str(&self.post("/view", question).1).unwrap()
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
fn no_file_is_read_but_the_grammar_its_imports_and_the_input() {
    let files = [
        ("a.ll", "import 'b.ll'; s = t;"),
        ("b.ll", "t = 'x';"),
        ("private.ll", "hidden words"),
    ];
    let playground = Playground::start(&["a.ll"], &files);
    let own = json!({ "grammar": files[0].1, "input": "x", "panel": "conflicts" });
    assert_eq!(playground.view(&own)["tree"][1]["label"], "t");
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
    let deep = playground.view(&question("(".repeat(100_000), "trace"));
    assert_eq!(deep["tree"].as_array().unwrap().len(), 5_000);
    assert!(
        deep["panel"]["html"]
            .as_str()
            .unwrap()
            .contains("too many tokens")
    );
}

#[test]
fn every_example_has_every_panel() {
    let playground = Playground::start(&[], &[]);
    let mut trees = 0;
    for mut example in playground.loaded()["examples"].as_array().unwrap().clone() {
        let marks = [
            ("conflicts", "parser:"),
            ("sets", "PREDICT"),
            ("table", "data-cell"),
            ("diagrams", "<svg"),
            ("trace", "expansion"),
            ("search", "<svg"),
        ];
        for (panel, mark) in marks {
            example["panel"] = panel.into();
            let view = playground.view(&example);
            assert!(
                view["panel"]["html"].as_str().unwrap().contains(mark),
                "{example}: {view}"
            );
            trees += usize::from(panel == "sets" && view["tree"] != json!([]));
        }
    }
    assert_eq!(trees, 4, "two examples are ambiguous");
}

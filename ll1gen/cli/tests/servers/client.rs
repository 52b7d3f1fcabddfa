//! A client of the language server, with a folder of files.

use std::collections::{BTreeMap, HashMap};
use std::process::{Child, Command, Stdio};

use lsp_server::{Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::able_editor::all_capabilities;
use crate::connection::Connection;
pub use crate::connection::PATIENCE;

pub struct Client {
    pub connection: Connection,
    pub folder: TempDir,
    /// What the server offered in its answer to `initialize`.
    pub offered: Value,
    /// The server's notifications and requests that no test has waited for yet.
    pub calls: Vec<Value>,
    /// By their files' names, as the client has them.
    pub texts: HashMap<String, String>,
    count: i32,
}

/// Starts `ll1gen` in a new folder with some files.
pub fn spawn(words: &[&str], files: &[(&str, &str)]) -> (TempDir, Child) {
    let folder = TempDir::with_prefix("a b é").unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
    command.args(words).current_dir(folder.path());
    let child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    (folder, child.unwrap())
}

impl Client {
    pub fn start(words: &[&str], files: &[(&str, &str)]) -> Self {
        Self::start_with(words, files, all_capabilities())
    }

    pub fn start_with(words: &[&str], files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut client = Self::uninitialized(words, files);
        client.initialize(json!({ "rootUri": client.address(""), "capabilities": capabilities }));
        client
    }

    pub fn uninitialized(words: &[&str], files: &[(&str, &str)]) -> Self {
        let (folder, server) = spawn(words, files);
        let texts = files.iter().map(|&(name, text)| (name.into(), text.into()));
        Self {
            connection: Connection::new(server),
            folder,
            offered: Value::Null,
            calls: Vec::new(),
            texts: texts.collect(),
            count: 0,
        }
    }

    pub fn initialize(&mut self, introduction: Value) {
        self.offered = self.request("initialize", introduction).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    /// The address of a file in the folder. A name with a colon is an address already.
    pub fn address(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        let path = self.folder.path().canonicalize().unwrap().join(name);
        format!("file://{}", path.display())
            .replace(' ', "%20")
            .replace('é', "%C3%A9")
    }

    /// Writes a file, as another program would.
    pub fn save(&mut self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
        self.texts.insert(name.into(), text.into());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.connection
            .send(Notification::new(method.into(), params));
    }

    /// The result, or the error's code and message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i64, String)> {
        self.count += 1;
        self.connection
            .send(Request::new(self.count.into(), method.into(), params));
        let mut response = self.response();
        assert_eq!(response["id"], self.count, "{response}");
        match response.get("error") {
            Some(error) => Err((
                error["code"].as_i64().unwrap(),
                error["message"].to_string(),
            )),
            None => Ok(response["result"].take()),
        }
    }

    /// Waits for the next response.
    pub fn response(&mut self) -> Value {
        loop {
            let message = self.connection.receive().expect("no response came");
            if message.get("method").is_none() {
                return message;
            }
            self.calls.push(message);
        }
    }

    pub fn open(&mut self, name: &str) {
        let document = json!({ "uri": self.address(name), "version": 0, "text": self.texts[name] });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Opens a document without saving it.
    pub fn open_with(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        self.open(name);
    }

    pub fn close(&mut self, name: &str) {
        let params = json!({ "textDocument": { "uri": self.address(name) } });
        self.notify("textDocument/didClose", params);
    }

    /// Returns the new version.
    pub fn change(&mut self, name: &str, text: &str) -> i32 {
        self.count += 1;
        self.texts.insert(name.into(), text.into());
        let document = json!({ "uri": self.address(name), "version": self.count });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
        self.count
    }

    /// Waits for a call whose parameters pass a test, and forgets those before it.
    pub fn wait_for(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.calls.iter().position(|call| test(&call["params"])) {
                return self.calls.drain(..=index).next_back().unwrap()["params"].take();
            }
            match self.connection.receive() {
                Some(message) => self.calls.push(message),
                None => panic!("it did not come; these did: {:#?}", self.calls),
            }
        }
    }

    /// The diagnostics that are next published for a file.
    pub fn next_diagnostics(&mut self, name: &str) -> Value {
        let address = self.address(name);
        self.wait_for(|params| params["uri"] == address)["diagnostics"].take()
    }

    /// Waits for a diagnostic of a file that says some words.
    pub fn diagnostic(&mut self, name: &str, words: &str) -> Value {
        let address = self.address(name);
        let find = |params: &Value| {
            let mut listed = params["diagnostics"]
                .as_array()
                .filter(|_| params["uri"] == address)?
                .iter();
            listed
                .find(|own| own["message"].as_str().unwrap().contains(words))
                .cloned()
        };
        find(&self.wait_for(|params| find(params).is_some())).unwrap()
    }

    pub fn wait_until_clean(&mut self, name: &str) {
        let address = self.address(name);
        self.wait_for(|params| params["uri"] == address && params["diagnostics"] == json!([]));
    }

    /// Asks about a file. The position is at the `|` of an excerpt of it, if one is given.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        excerpt: &str,
        mut params: Value,
    ) -> Result<Value, (i64, String)> {
        let text = &self.texts[name];
        let (before, after) = excerpt.split_once('|').unwrap_or_default();
        let offset = text.find(&format!("{before}{after}")).unwrap() + before.len();
        let column = text[..offset]
            .rsplit('\n')
            .next()
            .unwrap()
            .encode_utf16()
            .count();
        params["position"] =
            json!({ "line": text[..offset].matches('\n').count(), "character": column });
        params["positions"] = json!([params["position"]]);
        params["textDocument"] = json!({ "uri": self.address(name) });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn get(&mut self, method: &str, name: &str, excerpt: &str) -> Value {
        self.ask(method, name, excerpt, json!({})).unwrap()
    }

    /// The text of a range.
    pub fn text(&self, name: &str, range: &Value) -> &str {
        &self.texts[name][span(&self.texts[name], range)]
    }

    pub fn name_of(&self, address: &str) -> String {
        address
            .strip_prefix(&self.address(""))
            .unwrap_or(address)
            .into()
    }

    /// Renames what is at an excerpt, and returns the names of the files that have changed, in order.
    pub fn rename(
        &mut self,
        name: &str,
        excerpt: &str,
        new: &str,
    ) -> Result<Vec<String>, (i64, String)> {
        let edit = self.ask("rename", name, excerpt, json!({ "newName": new }))?;
        self.apply(&edit);
        let changed = edits_by_address(&edit).into_keys();
        Ok(changed.map(|address| self.name_of(address)).collect())
    }

    /// Makes a workspace edit, but does not tell the server.
    pub fn apply(&mut self, edit: &Value) {
        for (address, edits) in edits_by_address(edit) {
            let name = self.name_of(address);
            let text = self.texts.get_mut(&name).unwrap();
            for edit in edits.as_array().unwrap().iter().rev() {
                text.replace_range(
                    span(text, &edit["range"]),
                    edit["newText"].as_str().unwrap(),
                );
            }
        }
    }

    /// Applies the first quick fix of a diagnostic, and returns the file's new text.
    pub fn fix(&mut self, name: &str, diagnostic: &Value) -> String {
        let actions = self.ask(
            "codeAction",
            name,
            "",
            json!({ "range": diagnostic["range"] }),
        );
        self.apply(&actions.unwrap()[0]["edit"]);
        self.texts[name].clone()
    }

    pub fn labels(&mut self, name: &str, excerpt: &str) -> String {
        let items = self.get("completion", name, excerpt);
        let labels = items
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["label"].as_str().unwrap());
        Vec::from_iter(labels).join(" ")
    }

    /// Each semantic token as its text and the number of its type.
    pub fn highlights(&mut self, name: &str) -> String {
        let data: Vec<u64> =
            serde_json::from_value(self.get("semanticTokens/full", name, "")["data"].take())
                .unwrap();
        let (mut line, mut column) = (0, 0);
        let describe = |token: &[u64]| {
            column = token[1] + if token[0] == 0 { column } else { 0 };
            line += token[0];
            let [start, end] =
                [column, column + token[2]].map(|own| json!({ "line": line, "character": own }));
            format!(
                "{}:{}",
                self.text(name, &json!({ "start": start, "end": end })),
                token[3]
            )
        };
        Vec::from_iter(data.chunks(5).map(describe)).join(" ")
    }

    /// The server's exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.connection.status()
    }
}

fn edits_by_address(edit: &Value) -> BTreeMap<&str, &Value> {
    let Some(changes) = edit["documentChanges"].as_array() else {
        let changes = edit["changes"].as_object().unwrap().iter();
        return changes
            .map(|(address, edits)| (address.as_str(), edits))
            .collect();
    };
    let addresses = changes
        .iter()
        .map(|own| own["textDocument"]["uri"].as_str().unwrap());
    addresses
        .zip(changes.iter().map(|own| &own["edits"]))
        .collect()
}

fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units = Vec::from_iter(text[start..].encode_utf16().take(column));
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

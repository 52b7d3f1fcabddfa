//! A client of the language server, with a folder of files.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A test fails if it waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    pub folder: TempDir,
    server: Child,
    input: ChildStdin,
    messages: Receiver<Message>,
    /// Those that came while a response was awaited.
    pub notifications: Vec<Notification>,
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
        let (folder, mut server) = spawn(words, files);
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                sender.send(message).unwrap_or_default();
            }
        });
        let mut client = Self {
            folder,
            input: server.stdin.take().unwrap(),
            server,
            messages,
            notifications: Vec::new(),
            texts: files
                .iter()
                .map(|&(name, text)| (name.into(), text.into()))
                .collect(),
            count: 0,
        };
        let introduction = json!({ "rootUri": client.address(""), "capabilities": {} });
        client.request("initialize", introduction).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn address(&self, name: &str) -> String {
        let path = self.folder.path().canonicalize().unwrap().join(name);
        format!("file://{}", path.display())
            .replace(' ', "%20")
            .replace('é', "%C3%A9")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(&mut self.input)
            .unwrap();
    }

    /// The result, or the error's message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.count += 1;
        let request = Request::new(self.count.into(), method.into(), params);
        Message::from(request).write(&mut self.input).unwrap();
        loop {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| error.message);
                }
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(_) => {}
            }
        }
    }

    pub fn open(&mut self, name: &str) {
        let document = json!({ "uri": self.address(name), "version": 0, "text": self.texts[name] });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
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

    /// Waits for a notification whose parameters pass a test, and forgets those before it.
    pub fn wait_for(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.notifications.iter().position(|own| test(&own.params)) {
                return self
                    .notifications
                    .drain(..=index)
                    .next_back()
                    .unwrap()
                    .params;
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(Message::Notification(notification)) => self.notifications.push(notification),
                Ok(_) => {}
                Err(_) => panic!("it did not come; these did: {:#?}", self.notifications),
            }
        }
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
    ) -> Result<Value, String> {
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
        address.strip_prefix(&self.address("")).unwrap().into()
    }

    /// Makes a workspace edit, but does not tell the server.
    pub fn apply(&mut self, edit: &Value) {
        for (address, edits) in edit["changes"].as_object().unwrap() {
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
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().unwrap_or_default();
        self.server.wait().unwrap();
    }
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

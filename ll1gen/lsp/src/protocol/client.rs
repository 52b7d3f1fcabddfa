//! What the server says without being asked.

use std::cell::Cell;
use std::path::PathBuf;

use crossbeam_channel::Sender;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::uri;

pub struct Client {
    sender: Sender<Message>,
    /// The parameters of `initialize`.
    introduction: Value,
    requests: Cell<i32>,
}

#[derive(Clone, Copy)]
pub enum Level {
    Error = 1,
    Information = 3,
}

impl Client {
    pub fn new(sender: Sender<Message>, introduction: Value) -> Self {
        Self {
            sender,
            introduction,
            requests: Cell::new(0),
        }
    }

    /// The folders that the user has open.
    pub fn folders(&self) -> Vec<PathBuf> {
        let listed = self.introduction["workspaceFolders"].as_array();
        let addresses = listed.into_iter().flatten().map(|folder| &folder["uri"]);
        addresses
            .chain([&self.introduction["rootUri"]])
            .filter_map(|address| uri::to_path(address.as_str()?))
            .collect()
    }

    pub fn publish(&self, address: &str, version: &Value, diagnostics: Vec<Value>) {
        let mut params = json!({ "uri": address, "diagnostics": diagnostics });
        if version.is_number() {
            params["version"] = version.clone();
        }
        self.send(Notification::new(
            "textDocument/publishDiagnostics".into(),
            params,
        ));
    }

    pub fn show(&self, level: Level, message: &str) {
        let params = json!({ "type": level as u8, "message": message });
        self.send(Notification::new("window/showMessage".into(), params));
    }

    /// Asks it to fetch semantic tokens again, if it can be asked.
    pub fn refresh_highlights(&self) {
        let ability = "/capabilities/workspace/semanticTokens/refreshSupport";
        if self.introduction.pointer(ability) == Some(&Value::Bool(true)) {
            let id = self.requests.replace(self.requests.get().wrapping_add(1));
            let method = "workspace/semanticTokens/refresh".into();
            self.send(Request::new(id.into(), method, Value::Null));
        }
    }

    /// If the client has gone, the main loop finds that out by itself.
    fn send(&self, message: impl Into<Message>) {
        self.sender.send(message.into()).unwrap_or_default();
    }
}

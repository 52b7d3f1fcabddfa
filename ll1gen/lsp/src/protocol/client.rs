//! The client: what the server knows of it, and what the server tells it without being asked.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crossbeam_channel::Sender;
use serde_json::{Map, Value, json};

use super::capabilities::Capabilities;
use super::{message, uri};
use crate::disk;

/// The main loop and the service share it. Only the main loop changes it.
pub struct Client {
    pub capabilities: Capabilities,
    sender: Sender<Value>,
    /// The folders that the user has open, as the client spells them.
    folders: RefCell<Vec<PathBuf>>,
    /// The version of each open document, by its address.
    versions: RefCell<HashMap<String, i64>>,
    requests: Cell<i32>,
}

/// Text edits, each with the address of its document.
pub type Edits = Vec<(String, Value)>;

#[derive(Clone, Copy)]
pub enum Level {
    Error = 1,
    Information = 3,
}

fn folder_paths(listed: &Value) -> Vec<PathBuf> {
    let folders = listed.as_array().into_iter().flatten();
    let addresses = folders.filter_map(|folder| folder["uri"].as_str());
    addresses.filter_map(uri::to_path).collect()
}

impl Client {
    /// `introduction` is the parameters of `initialize`.
    pub fn new(sender: Sender<Value>, introduction: &Value) -> Self {
        let root = match introduction["rootUri"].as_str() {
            Some(address) => uri::to_path(address),
            None => introduction["rootPath"].as_str().map(PathBuf::from),
        };
        let mut folders = folder_paths(&introduction["workspaceFolders"]);
        folders.extend(root.filter(|root| root.is_absolute() && !folders.contains(root)));
        Self {
            capabilities: Capabilities(introduction["capabilities"].clone()),
            sender,
            folders: RefCell::new(folders),
            versions: RefCell::default(),
            requests: Cell::new(0),
        }
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.folders.borrow().clone()
    }

    pub fn change_folders(&self, event: &Value) {
        let removed = folder_paths(&event["removed"]);
        let mut folders = self.folders.borrow_mut();
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(folder_paths(&event["added"]));
    }

    /// The address of a file that the server found by itself. If the client reaches its folders through a symbolic
    /// link, the address goes through that link too.
    pub fn address_of(&self, path: &Path) -> String {
        let path = disk::tidy(path);
        let folders = self.folders.borrow();
        if folders.iter().any(|folder| path.starts_with(folder)) {
            return uri::of_path(&path);
        }
        let real = disk::with_real_folder(&path);
        let mut ancestors = folders.iter().flat_map(|folder| folder.ancestors());
        let linked = ancestors.find_map(|folder| {
            let target = Some(disk::identity(folder)).filter(|target| target != folder)?;
            Some(folder.join(real.strip_prefix(target).ok()?))
        });
        uri::of_path(&linked.unwrap_or(path))
    }

    /// `None` for a document that is closed.
    pub fn set_version(&self, address: &str, version: Option<i64>) {
        let mut versions = self.versions.borrow_mut();
        match version {
            Some(version) => versions.insert(address.into(), version),
            None => versions.remove(address),
        };
    }

    fn version(&self, address: &str) -> Option<i64> {
        self.versions.borrow().get(address).copied()
    }

    /// Edits of the present texts, as one change. With versions, the client can refuse it once a text has changed.
    pub fn workspace_edit(&self, edits: Edits) -> Value {
        let mut changes = Map::new();
        for (address, edit) in edits {
            if let Value::Array(list) = changes.entry(address).or_insert(json!([])) {
                list.push(edit);
            }
        }
        if !self.capabilities.has_versioned_edits() {
            return json!({ "changes": changes });
        }
        let versioned = changes.into_iter().map(|(address, edits)| {
            let document = json!({ "uri": address, "version": self.version(&address) });
            json!({ "textDocument": document, "edits": edits })
        });
        json!({ "documentChanges": Value::from_iter(versioned) })
    }

    /// The version goes to every client. The protocol lets a client ignore it, and some wait for it without saying so.
    pub fn publish(&self, address: &str, diagnostics: Vec<Value>) {
        let mut params = json!({ "uri": address, "diagnostics": diagnostics });
        if let Some(version) = self.version(address) {
            params["version"] = version.into();
        }
        let method = "textDocument/publishDiagnostics";
        self.send(message::call(method, Some(params)));
    }

    pub fn show(&self, level: Level, text: &str) {
        let params = json!({ "type": level as u8, "message": text });
        self.send(message::call("window/showMessage", Some(params)));
    }

    /// Asks it to fetch semantic tokens again, if it can be asked.
    pub fn refresh_highlights(&self) {
        if self.capabilities.can_refresh_highlights() {
            self.request("workspace/semanticTokens/refresh", None);
        }
    }

    pub fn apply_edit(&self, edit: &Value) {
        self.request("workspace/applyEdit", Some(json!({ "edit": edit })));
    }

    fn request(&self, method: &str, params: Option<Value>) {
        let id = self.requests.replace(self.requests.get().wrapping_add(1));
        let mut request = message::call(method, params);
        request["id"] = id.into();
        self.send(request);
    }

    /// If the client has gone, the main loop finds that out by itself.
    pub fn send(&self, message: Value) {
        self.sender.send(message).unwrap_or_default();
    }
}

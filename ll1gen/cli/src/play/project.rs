//! The files of a playground. They are fixed when it starts: no text from the page can name another.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash as _, Hasher as _};
use std::io;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Format, Options, Run, files};
use ll1gen_format::Saved;
use ll1gen_test::tooling::{CaseFile, cases_path};
use serde_json::{Value, json};

use super::examples;
use crate::console::cannot;

/// The most bytes of a grammar, of an input, and of the cases.
pub const MAX_TEXT: usize = 1 << 20;

pub struct Project {
    pub options: Options,
    grammar: Option<PathBuf>,
    input: Option<PathBuf>,
    /// What the grammar imported at the start, by the paths that it gave.
    imports: BTreeSet<PathBuf>,
}

/// A file as it is on disk.
#[derive(Default)]
struct Loaded {
    bytes: Vec<u8>,
    /// With LF at the end of each line, as a browser's text field has it.
    text: String,
}

impl Loaded {
    fn read(path: &Path) -> Result<Self, String> {
        let (_, bytes) = files::read(path).map_err(|cause| cannot("read", path, &cause))?;
        let name = path.display();
        if bytes.len() > MAX_TEXT {
            return Err(format!(
                "`{name}` is too large for the playground: the limit is {MAX_TEXT} bytes"
            ));
        }
        let text =
            files::decode(bytes.clone()).map_err(|fault| format!("{name}: {}", fault.message))?;
        let text = files::normalise_line_ends(&text);
        Ok(Self { bytes, text })
    }

    /// A file that does not exist yet counts as empty.
    fn read_if_present(path: &Path) -> Result<Self, String> {
        match path.try_exists() {
            Ok(false) => Ok(Self::default()),
            _ => Self::read(path),
        }
    }

    /// A hash of the file. A later save compares it, to learn whether the file has changed since the page loaded it.
    fn stamp(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.bytes.hash(&mut hasher);
        hasher.finish().to_string()
    }
}

impl Project {
    pub fn open(
        grammar: Option<&Path>,
        input: Option<&Path>,
        options: Options,
    ) -> Result<Self, String> {
        input.map(Loaded::read).transpose()?;
        let imports = RefCell::new(BTreeSet::new());
        if let Some(path) = grammar {
            let bytes = Loaded::read(path)?.bytes;
            let read = |import: &Path| {
                imports.borrow_mut().insert(import.to_path_buf());
                files::read(import)
            };
            Run::new(options).read(path, (identity(path), bytes), &read);
        }
        Ok(Self {
            options,
            grammar: grammar.map(Path::to_path_buf),
            input: input.map(Path::to_path_buf),
            imports: imports.into_inner(),
        })
    }

    fn files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let both = [("grammar", &self.grammar), ("input", &self.input)].into_iter();
        both.filter_map(|(key, path)| Some((key, path.as_deref()?)))
    }

    /// What the page starts with: the files as they are now, or else the examples.
    pub fn start(&self) -> Result<Value, String> {
        let mut start = json!({ "examples": [] });
        if self.grammar.is_none() {
            start["examples"] = examples::all();
        }
        start["cases"] = json!(self.cases_path().as_deref().map(Path::to_string_lossy));
        for (key, path) in self.files() {
            let file = Loaded::read(path)?;
            let is_bnf = key == "grammar" && Format::of(path, &file.text) == Some(Format::Bnf);
            start[key] = json!({
                "name": path.to_string_lossy(),
                "notation": if is_bnf { "bnf" } else { "ll" },
                "stamp": file.stamp(),
                "text": file.text,
            });
        }
        Ok(start)
    }

    /// Writes the texts that differ from their files, and returns the new stamps. If something else has changed
    /// one of those files, nothing is written.
    pub fn save(&self, request: &Value) -> Result<Value, String> {
        let mut due = Vec::new();
        for (key, path) in self.files().filter(|(key, _)| !request[key].is_null()) {
            let text = request[key]["text"]
                .as_str()
                .filter(|text| text.len() <= MAX_TEXT);
            let text =
                text.ok_or_else(|| format!("the {key} may have {MAX_TEXT} bytes at most"))?;
            let file = Loaded::read(path)?;
            if file.text != text && request[key]["stamp"] != file.stamp() {
                let name = path.display();
                return Err(format!(
                    "`{name}` has changed on disk, so nothing was saved; copy your text, and reload"
                ));
            }
            let bytes = if file.text == text {
                file.bytes
            } else {
                Saved::of(&file.bytes).encode(text)
            };
            due.push((
                key,
                path,
                Loaded {
                    bytes,
                    text: text.into(),
                },
            ));
        }
        let mut stamps = json!({});
        for (key, path, file) in due {
            files::write_if_changed(path, &file.bytes)
                .map_err(|cause| cannot("write", path, &cause))?;
            stamps[key] = file.stamp().into();
        }
        Ok(stamps)
    }

    /// `None` for the examples, which have no files.
    pub fn cases_path(&self) -> Option<PathBuf> {
        self.grammar.as_deref().map(cases_path)
    }

    /// The present text of the file of cases.
    pub fn cases(&self) -> Result<String, String> {
        let path = self.cases_path().ok_or("an example has no file")?;
        Ok(Loaded::read_if_present(&path)?.text)
    }

    /// Changes the text of the file of cases, and keeps its encoding.
    pub fn edit_cases(
        &self,
        edit: impl FnOnce(&str) -> Result<String, String>,
    ) -> Result<(), String> {
        let file = CaseFile::read(self.cases_path().ok_or("an example has no file")?)?;
        file.replace(&edit(&file.text)?)
    }

    /// The grammar's path as messages show it, and its canonical path.
    pub fn grammar_path(&self, is_bnf: bool) -> (PathBuf, PathBuf) {
        match &self.grammar {
            Some(path) => (path.clone(), identity(path)),
            None => [if is_bnf { "grammar.bnf" } else { "grammar.ll" }; 2]
                .map(PathBuf::from)
                .into(),
        }
    }

    pub fn read_import(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        if !self.imports.contains(path) {
            let reason = "the playground reads only what the grammar imported when it was started";
            return Err(io::Error::other(reason));
        }
        files::read(path)
    }

    /// The present contents of the imported files.
    pub fn imported(&self) -> Vec<Option<Vec<u8>>> {
        self.imports
            .iter()
            .map(|path| Some(files::read(path).ok()?.1))
            .collect()
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

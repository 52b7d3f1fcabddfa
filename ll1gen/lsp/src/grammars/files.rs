//! The grammar files that the server knows, open or on disk, and which of them import which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use ll1gen::tooling::{Format, Notation, files, limits};
use serde_json::Value;

use super::index::{self, Index};
use crate::protocol::uri;
use crate::server::Document;

/// The most entries of folders that one search for grammars looks at.
const MOST_ENTRIES: usize = 20_000;
/// The search skips folders with these names, which hold only build output and dependencies.
const PASSED_OVER: [&str; 2] = ["target", "node_modules"];

pub struct File {
    /// With LF at the end of each line, as the generator reads it. Lines and columns are the same as the client's.
    pub text: String,
    pub notation: Notation,
    pub index: Index,
    /// The files that it imports, in the order of its index.
    pub imports: Vec<PathBuf>,
    pub origin: Origin,
}

pub enum Origin {
    Open {
        address: String,
        version: Value,
        /// The text as the client has it.
        original: String,
    },
    /// A file on disk, with the time of its last change, or `None` if it cannot be read.
    Disk(Option<SystemTime>),
}

/// The known files. The key of each file is its [`identity`].
#[derive(Default)]
pub struct Files(pub BTreeMap<PathBuf, File>);

/// The canonical path of a file. It is the same for every path to the file, even if the file has not been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut plain = PathBuf::new();
        for component in path.components() {
            match component {
                Component::ParentDir => drop(plain.pop()),
                other => plain.push(other),
            }
        }
        plain
    })
}

/// A document that is no file gets a name from its address, and an extension from its language.
fn path_of(document: &Document) -> PathBuf {
    uri::to_path(&document.address).map_or_else(
        || {
            let extension = if document.language.ends_with("bnf") {
                "bnf"
            } else {
                "ll"
            };
            format!("{}.{extension}", document.address.replace('/', "_")).into()
        },
        |path| identity(&path),
    )
}

fn modified(path: &Path) -> Option<SystemTime> {
    let facts = std::fs::metadata(path).ok()?;
    facts.modified().ok().filter(|_| facts.is_file())
}

impl File {
    fn new(path: &Path, text: &str, origin: Origin) -> Self {
        // The generator drops a byte-order mark, which would shift the columns of the first line. A space keeps them.
        let text = match text.strip_prefix('\u{feff}') {
            Some(rest) => &format!(" {rest}"),
            None => text,
        };
        let text = files::normalise_line_ends(text);
        let notation = index::notation(path, &text);
        let index = match text.len() <= limits::SOURCE_BYTES {
            true => Index::new(notation, &text),
            false => Index::default(),
        };
        let imports = index.imports.iter();
        Self {
            imports: imports
                .map(|(name, _)| identity(&path.with_file_name(name)))
                .collect(),
            text,
            notation,
            index,
            origin,
        }
    }

    fn read(path: &Path) -> Self {
        let stamp = modified(path);
        let text = stamp.and_then(|_| saved_text(path)).unwrap_or_default();
        Self::new(path, &text, Origin::Disk(stamp))
    }

    pub fn is_open(&self) -> bool {
        matches!(self.origin, Origin::Open { .. })
    }
}

fn saved_text(path: &Path) -> Option<String> {
    files::decode(files::read(path).ok()?.1).ok()
}

impl Files {
    pub fn address(&self, path: &Path) -> String {
        match self.0.get(path).map(|file| &file.origin) {
            Some(Origin::Open { address, .. }) => address.clone(),
            _ => uri::of_path(path),
        }
    }

    /// The open file with an address.
    pub fn at(&self, wanted: &str) -> Option<&PathBuf> {
        let has_it =
            |file: &File| matches!(&file.origin, Origin::Open { address, .. } if address == wanted);
        self.0
            .iter()
            .find(|(_, file)| has_it(file))
            .map(|(path, _)| path)
    }

    /// Takes in a document's text, and returns its path.
    pub fn update(&mut self, document: &Document) -> PathBuf {
        let known = self.at(&document.address).cloned();
        let path = known.clone().unwrap_or_else(|| path_of(document));
        let origin = Origin::Open {
            address: document.address.clone(),
            version: document.version.clone(),
            original: document.text.clone(),
        };
        self.insert(&path, File::new(&path, &document.text, origin));
        if let Some(folder) = path
            .parent()
            .filter(|_| known.is_none() && path.is_absolute())
        {
            self.find_importers(folder, false);
        }
        path
    }

    pub fn read_again(&mut self, path: &Path) {
        self.insert(path, File::read(path));
    }

    /// Reads the files that have changed on disk, and returns their paths.
    pub fn refresh(&mut self) -> Vec<PathBuf> {
        let is_stale = |(path, file): &(&PathBuf, &File)| matches!(file.origin, Origin::Disk(stamp) if stamp != modified(path));
        let stale = Vec::from_iter(self.0.iter().filter(is_stale).map(|(path, _)| path.clone()));
        stale.iter().for_each(|path| self.read_again(path));
        // While the user types an import, each prefix of its path gets an entry. Drop the entries that nothing imports
        // now.
        let imported = BTreeSet::from_iter(self.0.values().flat_map(|file| file.imports.clone()));
        self.0.retain(|path, file| {
            !matches!(file.origin, Origin::Disk(None)) || imported.contains(path)
        });
        stale
    }

    /// Adds a file, and those that it imports.
    fn insert(&mut self, path: &Path, file: File) {
        let mut wanted = file.imports.clone();
        self.0.insert(path.into(), file);
        for _ in 0..limits::FILES {
            wanted.retain(|path| !self.0.contains_key(path));
            let Some(path) = wanted.pop() else { break };
            let file = File::read(&path);
            wanted.extend(file.imports.iter().cloned());
            self.0.insert(path, file);
        }
    }

    /// Adds the `.ll` files in a folder that may import others. An imported file can use names that its importer
    /// defines.
    pub fn find_importers(&mut self, folder: &Path, goes_down: bool) {
        let mut folders = std::collections::VecDeque::from([folder.to_path_buf()]);
        let mut entries_left = MOST_ENTRIES;
        while let Some(folder) = folders.pop_front() {
            let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
            for entry in entries.take(entries_left) {
                entries_left -= 1;
                let (path, name) = (entry.path(), entry.file_name());
                let name = name.to_string_lossy();
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    let is_wanted = !name.starts_with('.') && !PASSED_OVER.contains(&&*name);
                    folders.extend((goes_down && is_wanted).then_some(path));
                } else if Format::named(&path) == Some(Format::Ll) {
                    self.add_if_importer(&identity(&path));
                }
            }
        }
    }

    fn add_if_importer(&mut self, path: &Path) {
        let may_import = |text: String| {
            let mut after = text.split("import").skip(1);
            after.any(|rest| rest.trim_start().starts_with(['"', '\'', '/']))
        };
        if !self.0.contains_key(path) && path.is_file() && saved_text(path).is_some_and(may_import)
        {
            self.read_again(path);
        }
    }

    /// A file with all that it imports, directly or not.
    pub fn imported_by<'a>(&'a self, root: &'a Path) -> BTreeSet<&'a Path> {
        reach(root, |path| {
            let imports = self.0.get(path).into_iter().flat_map(|file| &file.imports);
            imports.map(PathBuf::as_path).collect()
        })
    }

    /// The grammars that a file is a part of: those that import it and that nothing imports, or else itself.
    pub fn roots<'a>(&'a self, path: &'a Path) -> Vec<&'a Path> {
        let importers = |path: &Path| {
            let importing = |(_, file): &(_, &File)| file.imports.iter().any(|own| own == path);
            Vec::from_iter(
                self.0
                    .iter()
                    .filter(importing)
                    .map(|(path, _)| path.as_path()),
            )
        };
        let above = reach(path, importers).into_iter();
        let roots = Vec::from_iter(above.filter(|path| importers(path).is_empty()));
        if roots.is_empty() { vec![path] } else { roots }
    }

    /// The files that are part of a grammar together with `path`, and so can use the same rules and tokens.
    pub fn family<'a>(&'a self, path: &'a Path) -> BTreeSet<&'a Path> {
        let roots = self.roots(path).into_iter();
        let mut family = BTreeSet::from_iter(roots.flat_map(|root| self.imported_by(root)));
        family.retain(|path| self.0.contains_key(*path));
        family
    }
}

fn reach<'a>(start: &'a Path, next: impl Fn(&Path) -> Vec<&'a Path>) -> BTreeSet<&'a Path> {
    let mut reached = BTreeSet::new();
    let mut open = vec![start];
    while let Some(path) = open.pop() {
        if reached.insert(path) {
            open.extend(next(path));
        }
    }
    reached
}

//! The grammar files that the server knows, open or on disk, and which of them import which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use ll1gen::tooling::limits;

use super::file::{File, Location, Origin};
use super::index::Sort;
use crate::disk::{self, Stamp};
use crate::protocol::uri;
use crate::server::Document;

/// The known files. The key of a file is the [`disk::identity`] of its path. If that key is taken by another open
/// document, the file gets a relative key, which nothing imports.
#[derive(Default)]
pub struct Files(pub BTreeMap<PathBuf, File>);

impl Files {
    pub fn address(&self, key: &Path) -> String {
        match self.0.get(key) {
            Some(file) => file.location.address.clone(),
            None => uri::of_path(key),
        }
    }

    /// The key of the open file with an address.
    pub fn at(&self, address: &str) -> Option<&PathBuf> {
        let has_it = |file: &File| file.is_open() && file.location.address == address;
        let mut files = self.0.iter();
        files.find(|(_, file)| has_it(file)).map(|(key, _)| key)
    }

    /// The paths of the files on disk that are open, or of which a copy is open.
    pub fn open_paths(&self) -> impl Iterator<Item = &Path> {
        let open = self.0.values().filter(|file| file.is_open());
        open.filter_map(File::path_on_disk)
    }

    /// Takes in a document's text, and returns its key.
    pub fn update(&mut self, document: &Document) -> PathBuf {
        let location = Location::of(document);
        let key = match self.at(&document.address) {
            Some(key) => key.clone(),
            None => self.free_key(&location),
        };
        self.open(&key, location, document.text.clone());
        key
    }

    fn free_key(&self, location: &Location) -> PathBuf {
        let own = disk::identity(&location.path);
        let others = (1..).map(|number| PathBuf::from(format!("view {number}")));
        let mut keys = std::iter::once(own).chain(others);
        let is_free = |key: &PathBuf| !self.0.get(key).is_some_and(File::is_open);
        keys.find(is_free).unwrap_or_default()
    }

    fn open(&mut self, key: &Path, location: Location, text: String) {
        let mentioned = uri::mentioned_path(&location.address);
        let real = disk::identity(mentioned.as_ref().unwrap_or(&location.path));
        let origin = Origin::Open {
            original: text.clone(),
            copy_of: Some(real).filter(|real| real != key),
        };
        self.insert(key, File::new(location, &text, origin));
    }

    /// Forgets the client's text of a file. A second view of the file takes its place, or else the text on disk does.
    pub fn close(&mut self, key: &Path) {
        let Some(closed) = self.0.remove(key) else {
            return;
        };
        let is_view = |file: &File| file.is_open() && disk::identity(&file.location.path) == key;
        let view = self.0.iter().find(|(_, file)| is_view(file));
        let view = view.map(|(key, _)| key.clone());
        match view.and_then(|key| self.0.remove(&key)) {
            Some(File {
                location,
                origin: Origin::Open { original, .. },
                ..
            }) => self.open(key, location, original),
            _ if key.is_absolute() => self.read(key, closed.location),
            _ => {}
        }
    }

    pub fn read(&mut self, key: &Path, location: Location) {
        self.insert(key, File::read(key, location));
    }

    /// Reads the files that have changed on disk, and returns their keys.
    pub fn refresh(&mut self) -> Vec<PathBuf> {
        let mut stale = Vec::new();
        for (key, file) in &self.0 {
            if matches!(file.origin, Origin::Disk(stamp) if stamp != Stamp::of(key)) {
                stale.push((key.clone(), file.location.clone()));
            }
        }
        for (key, location) in &stale {
            self.read(key, location.clone());
        }
        // While the user types an import, each prefix of its path gets an entry. Drop the entries that nothing imports
        // now.
        let imported = self.0.values().flat_map(File::import_keys);
        let imported = BTreeSet::from_iter(imported.map(Path::to_path_buf));
        self.0.retain(|key, file| {
            !matches!(file.origin, Origin::Disk(None)) || imported.contains(key)
        });
        stale.into_iter().map(|(key, _)| key).collect()
    }

    /// Adds a file, and those on disk that it imports.
    fn insert(&mut self, key: &Path, file: File) {
        let imports_of = |file: &File| {
            let on_disk = file.imports.iter().filter(|own| own.key.is_absolute());
            Vec::from_iter(on_disk.map(|own| (own.key.clone(), own.path.clone())))
        };
        let mut wanted = imports_of(&file);
        self.0.insert(key.into(), file);
        for _ in 0..limits::FILES {
            wanted.retain(|(key, _)| !self.0.contains_key(key));
            let Some((key, path)) = wanted.pop() else {
                break;
            };
            let file = File::read(&key, Location::on_disk(&path));
            wanted.extend(imports_of(&file));
            self.0.insert(key, file);
        }
    }

    /// A file with all that it imports, directly or not.
    pub fn imported_by<'a>(&'a self, root: &'a Path) -> BTreeSet<&'a Path> {
        reach(root, |key| {
            let file = self.0.get(key).into_iter();
            file.flat_map(File::import_keys).collect()
        })
    }

    fn importers(&self, key: &Path) -> Vec<&Path> {
        let imports_it = |file: &File| file.import_keys().any(|own| own == key);
        let importing = self.0.iter().filter(|(_, file)| imports_it(file));
        importing.map(|(key, _)| key.as_path()).collect()
    }

    /// The grammars that a file is a part of: those that import it and that nothing imports, or else itself.
    pub fn roots<'a>(&'a self, key: &'a Path) -> Vec<&'a Path> {
        let above = reach(key, |key| self.importers(key)).into_iter();
        let roots = Vec::from_iter(above.filter(|key| self.importers(key).is_empty()));
        if roots.is_empty() { vec![key] } else { roots }
    }

    /// The files that are part of a grammar together with `key`, and so can use the same rules and tokens.
    pub fn family<'a>(&'a self, key: &'a Path) -> BTreeSet<&'a Path> {
        let roots = self.roots(key).into_iter();
        let mut family = BTreeSet::from_iter(roots.flat_map(|root| self.imported_by(root)));
        family.retain(|key| self.0.contains_key(*key));
        family
    }

    /// Whether a grammar has files that the server cannot see. That happens only if its root is not the file on disk.
    pub fn is_partial(&self, root: &Path) -> bool {
        let Some(file) = self.0.get(root).filter(|_| root.is_relative()) else {
            return false;
        };
        let parts = self.imported_by(root);
        let is_unseen = |key: &&Path| key.is_relative() && !self.0.contains_key(*key);
        let original = file.copy_of();
        let is_imported = original.is_some_and(|key| !self.importers(key).is_empty());
        // Tokens without any rule can only be meant for an importer.
        let known = parts.iter().filter_map(|key| self.0.get(*key));
        let mut names = known.flat_map(|file| &file.index.names);
        let has_rule = names.any(|name| name.sort() == Some(Sort::Rule));
        let is_fragment = !has_rule && !uri::is_untitled(&file.location.address);
        parts.iter().any(is_unseen) || is_imported || is_fragment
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

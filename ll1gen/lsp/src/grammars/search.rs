//! Looks on disk for the grammars that import others. An imported file can use names that its importer defines, and
//! a rename must reach every importer.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ll1gen::tooling::Format;

use super::file::{Location, saved_text};
use super::files::Files;
use crate::disk::{self, Stamp};

/// The most entries of folders that are looked at under one folder.
const MOST_ENTRIES: usize = 20_000;
/// The search skips folders with these names, which hold only build output and dependencies.
const PASSED_OVER: [&str; 2] = ["target", "node_modules"];
/// A search in the background waits at least this long after the last one.
const LEAST_PAUSE: Duration = Duration::from_secs(1);
/// It also waits this many times as long as the last one took, so that a large workspace keeps no processor busy.
const PAUSE_PER_WORK: u32 = 100;

pub struct Search {
    /// The `.ll` files that imported nothing. They are read again only when they change.
    without_imports: HashMap<PathBuf, Stamp>,
    due: Instant,
}

impl Search {
    pub fn new() -> Self {
        Self {
            without_imports: HashMap::new(),
            due: Instant::now(),
        }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// Adds the importers in the workspace and beside the open files. Returns the keys of those that are new.
    pub fn everywhere(&mut self, files: &mut Files, workspace: &[PathBuf]) -> Vec<PathBuf> {
        let start = Instant::now();
        let below = workspace.iter().flat_map(|root| ll_files(root, true));
        let mut paths = Vec::from_iter(below);
        let folders = BTreeSet::from_iter(files.open_paths().filter_map(Path::parent));
        paths.extend(folders.into_iter().flat_map(|own| ll_files(own, false)));
        let added = self.add_importers(files, paths);
        self.due = Instant::now() + LEAST_PAUSE.max(start.elapsed() * PAUSE_PER_WORK);
        added
    }

    /// Adds the importers in the folder of one file.
    pub fn beside(&mut self, files: &mut Files, path: &Path) -> Vec<PathBuf> {
        let paths = path.parent().map(|folder| ll_files(folder, false));
        self.add_importers(files, paths.unwrap_or_default())
    }

    fn add_importers(&mut self, files: &mut Files, mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
        // Imports start from the folder of the path that is read. So a file's own path is better than a link to it.
        paths.sort_by_cached_key(|path| path.is_symlink());
        let mut added = Vec::new();
        for path in paths {
            let Some(stamp) = Stamp::of(&path) else {
                continue;
            };
            if self.without_imports.get(&path) == Some(&stamp) {
                continue;
            }
            let key = disk::identity(&path);
            if files.0.contains_key(&key) {
                continue;
            }
            if saved_text(&path).is_some_and(|text| may_import(&text)) {
                self.without_imports.remove(&path);
                files.read(&key, Location::on_disk(&path));
                added.push(key);
            } else {
                self.without_imports.insert(path, stamp);
            }
        }
        added
    }
}

/// A test that is much cheaper than parsing. A slash after the keyword can start a comment.
fn may_import(text: &str) -> bool {
    let mut after = text.split("import").skip(1);
    after.any(|rest| rest.trim_start().starts_with(['"', '\'', '/']))
}

/// The `.ll` files in a folder, the nearest first. Symbolic links to folders are not followed.
fn ll_files(folder: &Path, goes_down: bool) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut folders = VecDeque::from([folder.to_path_buf()]);
    let mut entries_left = MOST_ENTRIES;
    while let Some(folder) = folders.pop_front().filter(|_| entries_left > 0) {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        for entry in entries.take(entries_left) {
            entries_left -= 1;
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_wanted = !name.starts_with('.') && !PASSED_OVER.contains(&&*name);
                folders.extend((goes_down && is_wanted).then_some(path));
            } else if Format::named(&path) == Some(Format::Ll) {
                found.push(path);
            }
        }
    }
    found
}

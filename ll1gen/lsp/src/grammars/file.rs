//! One grammar file, open or on disk: where it is, its text, and what it imports.

use std::path::{Path, PathBuf};

use ll1gen::tooling::{Format, Notation, files, limits};

use super::index::{self, Index};
use crate::disk::{self, Stamp};
use crate::protocol::uri;
use crate::server::Document;

/// Where a file is, as the client would say it.
#[derive(Clone)]
pub struct Location {
    pub address: String,
    /// It keeps its symbolic links, since imports start from the folder that this path names. It is relative for a
    /// document that is not on disk.
    pub path: PathBuf,
}

pub struct File {
    pub location: Location,
    /// With LF at the end of each line, as the generator reads it. Lines and columns are the same as the client's.
    pub text: String,
    pub notation: Notation,
    pub index: Index,
    /// The files that it imports, in the order of its index.
    pub imports: Vec<Import>,
    pub origin: Origin,
}

pub struct Import {
    /// The path as the importer spells it.
    pub path: PathBuf,
    pub key: PathBuf,
}

pub enum Origin {
    Open {
        /// The text as the client has it.
        original: String,
        /// The key of the file of which this is another version or a second view, if there may be such a file.
        copy_of: Option<PathBuf>,
    },
    /// A file on disk, with `None` if it cannot be read.
    Disk(Option<Stamp>),
}

impl Location {
    pub fn on_disk(path: &Path) -> Self {
        let path = disk::tidy(path);
        let address = uri::of_path(&path);
        Self { address, path }
    }

    pub fn of(document: &Document) -> Self {
        let address = document.address.clone();
        let path = uri::to_path(&address).unwrap_or_else(|| stand_in(document));
        Self { address, path }
    }

    pub fn is_on_disk(&self) -> bool {
        self.path.is_absolute()
    }

    fn import(&self, name: &str) -> Import {
        let mut path = self.path.with_file_name(name);
        // In a document of another machine or of another commit, an absolute path does not mean a file of this disk.
        if path.is_absolute() && !self.is_on_disk() && !uri::is_untitled(&self.address) {
            path = uri::to_stand_in(name);
        }
        let key = disk::identity(&path);
        Import { path, key }
    }
}

/// The path of a document that is not on disk. If its name does not tell its notation, its language does.
fn stand_in(document: &Document) -> PathBuf {
    let mut path = uri::to_stand_in(&document.address);
    if !matches!(Format::named(&path), Some(Format::Ll | Format::Bnf)) {
        let is_bnf = document.language.ends_with("bnf");
        let extension = if is_bnf { ".bnf" } else { ".ll" };
        path.as_mut_os_string().push(extension);
    }
    path
}

impl File {
    pub fn new(location: Location, text: &str, origin: Origin) -> Self {
        // The generator drops a byte-order mark, which would shift the columns of the first line. A space keeps them.
        let text = match text.strip_prefix('\u{feff}') {
            Some(rest) => &format!(" {rest}"),
            None => text,
        };
        let text = files::normalise_line_ends(text);
        let notation = index::notation(&location.path, &text);
        let index = match text.len() <= limits::SOURCE_BYTES {
            true => Index::new(notation, &text),
            false => Index::default(),
        };
        let imports = index.imports.iter();
        Self {
            imports: imports.map(|(name, _)| location.import(name)).collect(),
            location,
            text,
            notation,
            index,
            origin,
        }
    }

    /// Reads the file whose key is `key`.
    pub fn read(key: &Path, location: Location) -> Self {
        // The stamp comes first, so that no change during the reading is missed.
        let stamp = Stamp::of(key);
        let text = stamp.and_then(|_| saved_text(key)).unwrap_or_default();
        Self::new(location, &text, Origin::Disk(stamp))
    }

    pub fn is_open(&self) -> bool {
        matches!(self.origin, Origin::Open { .. })
    }

    pub fn copy_of(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Open { copy_of, .. } => copy_of.as_deref(),
            Origin::Disk(_) => None,
        }
    }

    /// Its own path if it is on disk, or else that of the file of which it is a copy.
    pub fn path_on_disk(&self) -> Option<&Path> {
        let mut paths = std::iter::once(self.location.path.as_path()).chain(self.copy_of());
        paths.find(|path| path.is_absolute())
    }

    pub fn import_keys(&self) -> impl Iterator<Item = &Path> {
        self.imports.iter().map(|import| import.key.as_path())
    }
}

pub fn saved_text(path: &Path) -> Option<String> {
    files::decode(files::read(path).ok()?.1).ok()
}

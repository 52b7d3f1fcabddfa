//! The pages of the manual, and the examples in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::system::{self, root};

pub struct Page {
    pub path: PathBuf,
    pub text: String,
}

/// A fenced block.
pub struct Block<'a> {
    pub language: &'a str,
    pub text: &'a str,
    pub range: Range<usize>,
}

impl<'a> Block<'a> {
    /// The file that the block is, if its first line is a comment that names one.
    pub fn file(&self) -> Option<&'a str> {
        let first = self.text.lines().next()?;
        first
            .strip_prefix("// ")
            .or(first.strip_prefix("-- "))
            .filter(|name| name.contains('.') && !name.contains(' '))
    }
}

pub fn pages() -> Result<Vec<Page>> {
    let paths = system::files(&root().join("docs"))?
        .into_iter()
        .filter(|path| system::has_extension(path, "md"));
    paths
        .chain([root().join("README.md")])
        .map(|path| {
            Ok(Page {
                text: system::read(&path)?,
                path,
            })
        })
        .collect()
}

impl Page {
    pub fn blocks(&self) -> Vec<Block<'_>> {
        let fences: Vec<_> = self
            .text
            .match_indices("\n```")
            .map(|(at, _)| at + 1)
            .collect();
        let block = |pair: &[usize]| {
            let (language, text) = self.text[pair[0] + 3..pair[1]].split_once('\n')?;
            Some(Block {
                language,
                text,
                range: pair[1] - text.len()..pair[1],
            })
        };
        fences.chunks_exact(2).filter_map(block).collect()
    }

    /// Writes the files that the page's examples can name: its own, the textbook grammars, `expr.ll`, `json.ll`
    /// and `lua.ll`.
    pub fn write_files(&self, folder: &Path) -> Result<()> {
        let common = [
            "build-example/expr.ll",
            "grammars/json.ll",
            "grammars/lua.ll",
        ]
        .map(|path| root().join(path));
        for path in system::files(&root().join("grammars/textbook"))?
            .into_iter()
            .chain(common)
        {
            system::write(&folder.join(system::name(&path)), system::read(&path)?)?;
        }
        self.blocks()
            .iter()
            .filter_map(|block| Some((block.file()?, block.text)))
            .try_for_each(|(file, text)| system::write(&folder.join(file), text))
    }
}

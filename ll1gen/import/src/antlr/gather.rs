//! Finds the files of one grammar, and joins them: a parser, its lexer, and what each imports.

use std::collections::{BTreeMap, HashSet};

use ll1gen::tooling::{Code, Diagnostic};

use super::read::{AntlrFile, Word, read};
use crate::source::Original;

/// The parser with its imports, and its lexer with its own if that is another file.
pub(super) fn gather(
    given: &[u32],
    start: Option<&str>,
    original: &mut Original<'_>,
) -> Option<(AntlrFile, Option<AntlrFile>)> {
    let mut shelf = Shelf {
        files: BTreeMap::new(),
        original,
    };
    given.iter().for_each(|&file| shelf.load(file));
    shelf.original.require_clean()?;
    let root = shelf.root(given, start)?;
    let parser = shelf.joined(root);
    // A parser that names no vocabulary takes that of the other file.
    let other = given.iter().find(|&&file| {
        file != root && given.len() == 2 && parser.is_parser_only && parser.imports.is_empty()
    });
    let vocabulary = parser
        .options
        .get("tokenVocab")
        .cloned()
        .or(other.map(|file| shelf.files[file].name.clone()));
    let lexer = vocabulary.and_then(|name| {
        let found = shelf.find(&name);
        let found = found
            .map_err(|error| shelf.lacks_lexer(&parser, error))
            .ok()?;
        Some(shelf.joined(found))
    });
    shelf.original.require_clean()?;
    Some((parser, lexer))
}

struct Shelf<'a, 'o> {
    files: BTreeMap<u32, AntlrFile>,
    original: &'a mut Original<'o>,
}

impl Shelf<'_, '_> {
    fn load(&mut self, number: u32) {
        if !self.files.contains_key(&number) {
            let file = read(number, self.original).unwrap_or_default();
            self.files.insert(number, file);
        }
    }

    /// The grammar of a name: one that has been read, or else the one beside the file that names it.
    fn find(&mut self, (name, span): &Word) -> Result<u32, Diagnostic> {
        if let Some((&number, _)) = self.files.iter().find(|(_, file)| file.name.0 == *name) {
            return Ok(number);
        }
        let path = self
            .original
            .sources
            .file(*span)
            .path
            .with_file_name(format!("{name}.g4"));
        let number = self.original.open(&path).map_err(|cause| {
            let message = format!("cannot read `{}`: {cause}", path.display());
            Diagnostic::new(Code::Import, *span, message)
                .help("if it is elsewhere, name it on the command line too")
        })?;
        self.load(number);
        Ok(number)
    }

    /// A parser's tokens may come from a lexer that is written by hand. Any other grammar needs its vocabulary.
    fn lacks_lexer(&mut self, parser: &AntlrFile, mut error: Diagnostic) {
        if parser.is_parser_only {
            error.severity = ll1gen::tooling::Severity::Warning;
            error = error.note("without its lexer, the tokens have no patterns");
        }
        self.original.diagnostics.push(error);
    }

    /// The one of the given files that has the parser, and that no other refers to.
    fn root(&mut self, given: &[u32], start: Option<&str>) -> Option<u32> {
        let referred = |file: &AntlrFile| {
            let words = file.imports.iter().chain(file.options.get("tokenVocab"));
            Vec::from_iter(words.map(|(name, _)| name.clone()))
        };
        let referred: HashSet<_> = self.files.values().flat_map(referred).collect();
        let mut roots = given.to_vec();
        roots.retain(|number| !referred.contains(&self.files[number].name.0));
        if roots.is_empty() {
            roots = given.to_vec();
        }
        let has_rule = |file: &AntlrFile, name: Option<&str>| {
            let mut rules = file.rules.iter().filter(|rule| rule.item.role.is_rule());
            rules.any(|rule| name.is_none_or(|name| rule.item.name == name))
        };
        let joined: Vec<_> = roots
            .iter()
            .map(|&root| (root, self.joined(root)))
            .collect();
        self.original.require_clean()?;
        let having = |name| Vec::from_iter(joined.iter().filter(|(_, file)| has_rule(file, name)));
        let parsers = Some(having(start)).filter(|found| !found.is_empty());
        let error = match &parsers.unwrap_or_else(|| having(None))[..] {
            [(only, _)] => return Some(*only),
            [] => Diagnostic::new(
                Code::Import,
                joined[0].1.name.1,
                "this grammar has no rules for a parser",
            )
            .help("import the parser's file; its lexer is found beside it"),
            [(_, first), (_, second), ..] => {
                Diagnostic::new(Code::Import, second.name.1, "this is a second parser")
                    .there(first.name.1, "the first")
                    .help("import one at a time")
            }
        };
        self.original.diagnostics.push(error);
        None
    }

    /// A grammar followed by what it imports, depth first. Of two rules with one name, the first counts.
    fn joined(&mut self, root: u32) -> AntlrFile {
        let mut whole = self.files[&root].clone();
        let mut seen = HashSet::from([root]);
        let mut open: Vec<_> = whole.imports.iter().rev().cloned().collect();
        while let Some(name) = open.pop() {
            let found = self.find(&name);
            let Some(number) = self
                .original
                .diagnostics
                .check(found)
                .filter(|&number| seen.insert(number))
            else {
                continue;
            };
            let mut file = self.files[&number].clone();
            let defined: HashSet<_> = whole.rules.iter().map(|rule| &rule.item.name).collect();
            file.rules.retain(|rule| !defined.contains(&rule.item.name));
            open.extend(file.imports.iter().rev().cloned());
            whole.append(file);
        }
        whole
    }
}

impl AntlrFile {
    /// Adds the rules and tokens of another file, with its comments at their places.
    pub fn append(&mut self, mut other: Self) {
        let mut between = std::mem::replace(&mut self.notes.after, other.notes.after);
        if other.notes.before != self.notes.before && !other.notes.before.is_empty() {
            between.extend(other.notes.before);
            between.push(String::new());
        }
        let first = other
            .rules
            .first_mut()
            .map(|rule| &mut rule.item.notes.before);
        first.unwrap_or(&mut self.notes.after).splice(..0, between);
        self.rules.extend(other.rules);
        self.tokens.extend(other.tokens);
    }
}

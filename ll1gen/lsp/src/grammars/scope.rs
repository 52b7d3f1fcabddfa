//! What the names in a file mean, among the files that it shares them with.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use super::file::File;
use super::files::Files;
use super::index::{Name, Sort, Space};

/// A name in a file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub path: &'a Path,
    pub file: &'a File,
    pub name: &'a Name,
}

/// Equal for all occurrences of one thing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Meaning<'a> {
    pub text: &'a str,
    pub space: Space,
    /// The file, if the space lies within one declaration.
    path: Option<&'a Path>,
}

pub struct Scope<'a> {
    files: &'a Files,
    paths: BTreeSet<&'a Path>,
    /// The names that give alternatives their levels. Such a name means the same in every rule.
    ranking: HashSet<&'a str>,
    definitions: HashMap<Meaning<'a>, Vec<Place<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn of(files: &'a Files, path: &'a Path) -> Self {
        Self::new(files, files.family(path))
    }

    /// The scope of a file, and of every other that has some name in it. Two grammars that import one file
    /// have in common only the names which that file mentions.
    pub fn of_name(files: &'a Files, path: &'a Path, text: &str) -> Self {
        let mut paths = files.family(path);
        let mut seen = BTreeSet::from([path]);
        let mentions = |path: &Path| {
            files.0[path]
                .index
                .names
                .iter()
                .any(|name| name.text == text)
        };
        while let Some(&next) = paths
            .iter()
            .find(|&&path| !seen.contains(path) && mentions(path))
        {
            seen.insert(next);
            paths.extend(files.family(next));
        }
        Self::new(files, paths)
    }

    fn new(files: &'a Files, paths: BTreeSet<&'a Path>) -> Self {
        let mut scope = Self {
            files,
            paths,
            ranking: HashSet::new(),
            definitions: HashMap::new(),
        };
        let texts = |test: &dyn Fn(&Name) -> bool| {
            let names = scope.places().map(|place| place.name);
            HashSet::<_>::from_iter(
                names
                    .filter(|name| test(name))
                    .map(|name| name.text.as_str()),
            )
        };
        let ranked = texts(&|name| name.space == Space::Ranked);
        let alternatives = texts(&|name| name.sort() == Some(Sort::Alternative));
        let tokens = texts(&|name| name.sort() == Some(Sort::Token));
        scope.ranking = &(&ranked & &alternatives) - &tokens;
        let defining = scope
            .places()
            .filter(|place| place.name.definition.is_some());
        for place in Vec::from_iter(defining) {
            let meaning = scope.meaning(place);
            scope.definitions.entry(meaning).or_default().push(place);
        }
        scope
    }

    pub fn place(&self, path: &'a Path, name: &'a Name) -> Place<'a> {
        let file = &self.files.0[path];
        Place { path, file, name }
    }

    /// Every occurrence of every name.
    pub fn places(&self) -> impl Iterator<Item = Place<'a>> {
        self.paths.iter().flat_map(move |&path| {
            let names = self.files.0[path].index.names.iter();
            names.map(move |name| self.place(path, name))
        })
    }

    pub fn meaning(&self, place: Place<'a>) -> Meaning<'a> {
        let text = place.name.text.as_str();
        let (space, path) = match place.name.space {
            Space::Ranked | Space::Alternatives(_) if self.ranking.contains(text) => {
                (Space::Ranked, None)
            }
            Space::Ranked => (Space::Symbols, None),
            local @ (Space::Parameters(_) | Space::Alternatives(_)) => (local, Some(place.path)),
            global => (global, None),
        };
        Meaning { text, space, path }
    }

    pub fn definitions(&self, place: Place<'a>) -> &[Place<'a>] {
        self.definitions
            .get(&self.meaning(place))
            .map_or(&[], Vec::as_slice)
    }

    pub fn sort(&self, place: Place<'a>) -> Option<Sort> {
        place
            .name
            .sort()
            .or_else(|| self.definitions(place).first()?.name.sort())
    }

    pub fn occurrences(&self, of: Place<'a>) -> impl Iterator<Item = Place<'a>> {
        let meaning = self.meaning(of);
        self.places()
            .filter(move |&place| self.meaning(place) == meaning)
    }
}

//! Which files import which.

use std::collections::HashSet;

use crate::base::graph;
use crate::base::source::Sources;

pub(super) struct Imports {
    /// For each file, those that it names, each once.
    pub direct: Vec<Vec<usize>>,
    /// For each file, a number that is higher than those of the files that it imports.
    pub order: Vec<usize>,
}

impl Imports {
    pub fn new(sources: &Sources) -> Self {
        let mut direct: Vec<_> = sources
            .files
            .iter()
            .map(|file| file.imports.clone())
            .collect();
        for own in &mut direct {
            let mut seen = HashSet::new();
            own.retain(|&file| seen.insert(file));
        }
        let order = graph::component_of(&direct);
        Self { direct, order }
    }

    /// For each file, whether `importer` imports it, directly or through others.
    pub fn imported_by(&self, importer: usize) -> Vec<bool> {
        graph::reachable(&self.direct, self.direct[importer].iter().copied())
    }
}

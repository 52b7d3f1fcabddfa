//! Which files import which.

use crate::base::graph;
use crate::base::source::Sources;

pub(super) struct Imports {
    /// For each file, those that it names.
    pub direct: Vec<Vec<usize>>,
    /// For each file, a number that is higher than those of the files that it imports.
    pub order: Vec<usize>,
}

impl Imports {
    pub fn new(sources: &Sources) -> Self {
        let direct: Vec<_> = sources
            .files
            .iter()
            .map(|file| file.imports.clone())
            .collect();
        let order = graph::component_of(&direct);
        Self { direct, order }
    }

    /// For each file, whether `importer` imports it, directly or through others.
    pub fn imported_by(&self, importer: usize) -> Vec<bool> {
        graph::reachable(&self.direct, self.direct[importer].iter().copied())
    }
}

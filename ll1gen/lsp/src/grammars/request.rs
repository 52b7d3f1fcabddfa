//! What every request about a grammar file starts from.

use std::path::Path;

use serde_json::Value;

use super::file::File;
use super::files::Files;
use super::scope::{Place, Scope};
use crate::protocol::{Client, Positions};
use crate::server::Refusal;

pub type Answer = Result<Value, Refusal>;

pub struct Request<'a> {
    pub client: &'a Client,
    pub files: &'a Files,
    pub path: &'a Path,
    pub file: &'a File,
    pub positions: Positions<'a>,
    pub params: &'a Value,
}

impl<'a> Request<'a> {
    pub fn new(client: &'a Client, files: &'a Files, params: &'a Value) -> Result<Self, Refusal> {
        let address = params["textDocument"]["uri"].as_str();
        let path = address.and_then(|address| files.at(address));
        let path = path.ok_or(Refusal::BadParameters)?;
        let file = &files.0[path];
        Ok(Self {
            client,
            files,
            path,
            file,
            positions: Positions::new(&file.text),
            params,
        })
    }

    pub fn offset(&self) -> Result<usize, Refusal> {
        let offset = self.positions.offset(&self.params["position"]);
        offset.ok_or(Refusal::BadParameters)
    }

    pub fn scope(&self) -> Scope<'a> {
        Scope::of(self.files, self.path)
    }

    /// The name at the request's position, if there is one, and the scope in which it can occur.
    pub fn name(&self) -> Result<Option<(Scope<'a>, Place<'a>)>, Refusal> {
        Ok(self.file.index.name_at(self.offset()?).map(|name| {
            let scope = Scope::of_name(self.files, self.path, &name.text);
            let place = scope.place(self.path, name);
            (scope, place)
        }))
    }

    /// For each of some places, which are in order: the address of its file, and its range.
    pub fn locate(&self, places: impl Iterator<Item = Place<'a>>) -> Vec<(String, Value)> {
        let places = Vec::from_iter(places);
        let mut located = Vec::new();
        for in_file in places.chunk_by(|a, b| a.path == b.path) {
            let positions = Positions::new(&in_file[0].file.text);
            let address = self.files.address(in_file[0].path);
            let ranges = in_file
                .iter()
                .map(|place| positions.range(place.name.span.clone()));
            located.extend(ranges.map(|range| (address.clone(), range)));
        }
        located
    }
}

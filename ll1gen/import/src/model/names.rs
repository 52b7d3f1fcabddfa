//! Makes up names that are not taken.

use std::collections::HashSet;

use ll1gen::tooling::type_name;

use super::Document;

/// Some names that must differ, in the grammar and in Rust.
#[derive(Default)]
pub struct Names {
    /// As Rust spells them.
    taken: HashSet<String>,
}

impl Names {
    pub fn of(document: &Document) -> Self {
        document
            .items
            .iter()
            .map(|item| item.name.as_str())
            .collect()
    }

    /// Takes a name. False if it was taken already.
    pub fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(type_name(name))
    }

    /// Takes a name, with a number after it if it needs one.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let is_camel = wanted.contains(char::is_uppercase)
            && wanted.contains(char::is_lowercase)
            && !wanted.contains('_');
        let joint = if is_camel || wanted.ends_with('_') {
            ""
        } else {
            "_"
        };
        let numbered = (2..).map(|number| format!("{wanted}{joint}{number}"));
        let mut candidates = std::iter::once(wanted.to_string()).chain(numbered);
        candidates.find(|name| self.claim(name)).unwrap_or_default()
    }
}

impl<'a> FromIterator<&'a str> for Names {
    fn from_iter<I: IntoIterator<Item = &'a str>>(names: I) -> Self {
        Self {
            taken: names.into_iter().map(type_name).collect(),
        }
    }
}

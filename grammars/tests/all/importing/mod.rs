//! `ll1gen import`.

mod antlr;
mod ebnf;
mod files;
mod lalrpop;
mod random;
mod yacc;

use ll1gen_runtime::Element;
use ll1gen_runtime::internal::Dynamic;

use crate::support::{Folder, Language, Printed, build, ll1gen};

/// Imports the first of some files, each given by its name and its text.
fn import_first(files: &[(&str, &str)]) -> Printed {
    let folder = Folder::new();
    let paths: Vec<_> = files
        .iter()
        .map(|(name, text)| folder.file(name, text))
        .collect();
    ll1gen(&["import", &paths[0]], "")
}

/// The text and the warnings of an import that must succeed.
#[track_caller]
fn import(name: &str, text: &str) -> Printed {
    let printed = import_first(&[(name, text)]);
    assert!(
        printed.status == 0 && !printed.err.contains("does not build"),
        "{}{}",
        printed.out,
        printed.err
    );
    printed
}

#[track_caller]
fn language(name: &str, text: &str) -> Language {
    build(&import(name, text).out)
}

/// A text with brackets around each node that has several children.
#[track_caller]
fn grouped(language: &Language, text: &str) -> String {
    fn write(element: Element<'_, Dynamic>) -> String {
        match element
            .as_node()
            .map(|node| Vec::from_iter(node.children().map(write)))
        {
            Some(parts) if parts.len() > 1 => format!("({})", parts.join(" ")),
            Some(parts) => parts.concat(),
            None => element.text().to_string(),
        }
    }
    write(Element::Node(language.parser().parse(text).unwrap().root()))
}

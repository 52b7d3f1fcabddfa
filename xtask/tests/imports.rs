//! Imports go one way: between a crate's stages, and between the files of one folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use xtask::system::{self, has_extension, root};

/// Each crate's modules. One may name only those before it.
const ORDERS: [(&str, &str); 7] = [
    ("ll1gen/format/src", "notation saved bnf ll"),
    (
        "ll1gen/lsp/src",
        "disk protocol worker findings server structure language grammars",
    ),
    (
        "ll1gen-runtime/src",
        "id_map meter runs lines tables grammar lex machine engines parse error tree typed model external recover tokens \
         parser stream adapters include",
    ),
    (
        "ll1gen/src",
        "base syntax grammar analysis scanner automaton tables explain schema model emit files \
         pipeline error builder language sample tooling",
    ),
    (
        "ll1gen/import/src",
        "readers model source wishes write mend antlr bnf ebnf lalrpop yacc",
    ),
    (
        "ll1gen/cli/src",
        "arguments console status job earley course compare coverage show play commands",
    ),
    (
        "ll1gen/test/src",
        "file escapes diff outcome case read write parsers suite",
    ),
];

/// The first name of each path that starts with `prefix`, outside comments and unit tests.
fn names_after(prefix: &str, file: &Path) -> BTreeSet<String> {
    let text = system::read(file).unwrap();
    let code = text.split("#[cfg(test)]").next().unwrap_or_default();
    let lines = code.lines().filter(|line| !line.trim().starts_with("//"));
    let paths = lines.flat_map(|line| line.split(prefix).skip(1));
    let first_name = |path: &str| {
        path.chars()
            .take_while(|&c| c.is_alphanumeric() || c == '_')
            .collect()
    };
    paths.map(first_name).collect()
}

fn rust_files(folder: &Path) -> Vec<std::path::PathBuf> {
    let mut files = system::files(folder).unwrap();
    files.retain(|file| has_extension(file, "rs") && !file.ends_with("tests.rs"));
    files
}

#[test]
fn a_stage_imports_only_earlier_ones() {
    for (source, order) in ORDERS {
        let order: Vec<_> = order.split_whitespace().collect();
        let rank = |name: &str| order.iter().position(|known| *known == name);
        let folder = root().join(source);
        for file in rust_files(&folder) {
            let first = file.strip_prefix(&folder).unwrap().iter().next().unwrap();
            let stage = first.to_str().unwrap().trim_end_matches(".rs");
            if ["lib", "main"].contains(&stage) {
                continue;
            }
            let own = rank(stage).unwrap_or_else(|| panic!("`{stage}` has no place in the order"));
            for name in names_after(" crate::", &file) {
                let is_earlier = rank(&name).is_some_and(|other| other <= own);
                assert!(is_earlier, "{} imports `{name}`", file.display());
            }
        }
    }
}

#[test]
fn the_files_of_a_folder_do_not_need_each_other() {
    for (source, _) in ORDERS {
        let mut needs = BTreeMap::new();
        for file in rust_files(&root().join(source)) {
            let siblings = names_after("super::", &file).into_iter();
            let siblings = siblings.map(|name| file.with_file_name(name + ".rs"));
            needs.insert(file.clone(), siblings.collect::<Vec<_>>());
        }
        // Files that need none of the remaining ones are taken away, until only circles are left.
        let is_free = |needs: &BTreeMap<_, Vec<_>>, file: &_| {
            !needs[file].iter().any(|other| needs.contains_key(other))
        };
        while let Some(free) = needs.keys().find(|&file| is_free(&needs, file)).cloned() {
            needs.remove(&free);
        }
        assert!(needs.is_empty(), "there is a circle in {:#?}", needs.keys());
    }
}

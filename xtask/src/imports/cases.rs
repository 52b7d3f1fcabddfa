//! Finds the grammars in and under a folder, and their examples.
//!
//! Examples are the files under `examples` beside a grammar. A `desc.xml` or a `pom.xml` there may name other
//! files, the grammar and its entry point. An example that has a `.errors` file with some text is left out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use globset::GlobBuilder;

use crate::system::{self, has_extension};

const EXTENSIONS: [&str; 6] = ["g4", "y", "yy", "lalrpop", "ebnf", "bnf"];

/// One grammar, with the ways in which its folder tests it.
pub struct Case {
    pub name: String,
    pub suites: Vec<Suite>,
}

pub struct Suite {
    pub files: Vec<PathBuf>,
    pub start: Option<String>,
    pub examples: Vec<PathBuf>,
}

/// What a manifest says of one suite, by the names of its elements.
type Settings = BTreeMap<String, String>;

pub fn find(top: &Path) -> Result<Vec<Case>> {
    let all = system::files(top)?;
    let mut folders = BTreeMap::<_, Vec<_>>::new();
    for file in all
        .iter()
        .filter(|file| EXTENSIONS.iter().any(|own| has_extension(file, own)))
    {
        let folder = file.parent().unwrap_or(top);
        let is_examples = |part: &std::ffi::OsStr| part.to_string_lossy().starts_with("example");
        if !folder.strip_prefix(top)?.iter().any(is_examples) {
            folders.entry(folder).or_default().push(file.clone());
        }
    }
    let mut cases = Vec::new();
    for (&folder, files) in &folders {
        let is_described = |folder: &Path| folder.join("desc.xml").exists();
        // What is under a described grammar is its own: variants for other targets, or inputs.
        let is_part = folder
            .ancestors()
            .skip(1)
            .any(|outer| folders.contains_key(outer) && is_described(outer));
        if is_part && !is_described(folder) {
            continue;
        }
        let (antlr, others): (Vec<_>, Vec<_>) = files
            .iter()
            .cloned()
            .partition(|file| has_extension(file, "g4"));
        let grammars = match antlr.is_empty() {
            true => others
                .into_iter()
                .map(|file| (file.clone(), vec![file]))
                .collect(),
            false => vec![(folder.to_path_buf(), antlr)],
        };
        for (path, files) in grammars {
            let suites = manifests(folder)?
                .into_iter()
                .map(|settings| suite(folder, &files, &settings, &all));
            let name = path.strip_prefix(top)?.display().to_string();
            cases.push(Case {
                name: if name.is_empty() {
                    system::name(top)
                } else {
                    name
                },
                suites: suites.collect::<Result<_>>()?,
            });
        }
    }
    Ok(cases)
}

/// The settings of each suite. Those of a `test` go before the rest of `desc.xml`, and that before `pom.xml`.
fn manifests(folder: &Path) -> Result<Vec<Settings>> {
    let mut shared = Settings::new();
    let mut tests = Vec::new();
    for path in ["pom.xml", "desc.xml"]
        .map(|name| folder.join(name))
        .iter()
        .filter(|path| path.exists())
    {
        let text = system::read(path)?;
        let document = roxmltree::Document::parse(&text)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let is_test = |node: &roxmltree::Node<'_, '_>| node.has_tag_name("test");
        let setting = |node: roxmltree::Node<'_, '_>| {
            let name = match node.tag_name().name() {
                "entryPoint" => "entry-point",
                "grammarName" => "grammar-name",
                "exampleFiles" => "inputs",
                other => other,
            };
            Some((name.to_string(), node.text()?.trim().to_string()))
        };
        let outside = document
            .descendants()
            .filter(|node| !node.ancestors().any(|outer| is_test(&outer)));
        shared.extend(outside.filter_map(setting));
        for test in document.descendants().filter(is_test) {
            tests.push(Settings::from_iter(test.descendants().filter_map(setting)));
        }
    }
    let whole = |test: Settings| shared.clone().into_iter().chain(test).collect();
    let mut suites: Vec<Settings> = tests.into_iter().map(whole).collect();
    if suites.is_empty() {
        suites.push(shared);
    }
    Ok(suites)
}

fn suite(
    folder: &Path,
    grammars: &[PathBuf],
    settings: &Settings,
    all: &[PathBuf],
) -> Result<Suite> {
    let setting = |name| {
        settings
            .get(name)
            .map(String::as_str)
            .filter(|value| !value.is_empty())
    };
    let named = ["Parser.g4", ".g4"]
        .map(|end| folder.join(format!("{}{end}", setting("grammar-name").unwrap_or(""))));
    let main = named.into_iter().find(|file| grammars.contains(file));
    let inputs = setting("inputs")
        .unwrap_or("examples")
        .trim_end_matches('/');
    let pattern = match inputs.contains('*') || folder.join(inputs).is_file() {
        true => inputs.to_string(),
        false => format!(
            "{inputs}/**/*{}",
            setting("testFileExtension").unwrap_or("")
        ),
    };
    let pattern = GlobBuilder::new(&pattern)
        .literal_separator(true)
        .build()?
        .compile_matcher();
    let is_example = |file: &&PathBuf| {
        let errors = file.with_file_name(system::name(file) + ".errors");
        file.strip_prefix(folder)
            .is_ok_and(|inside| pattern.is_match(inside))
            && !["errors", "tree"]
                .iter()
                .any(|own| has_extension(file, own))
            && !system::name(file).starts_with('.')
            && !errors.metadata().is_ok_and(|errors| errors.len() > 0)
    };
    Ok(Suite {
        files: main.map_or_else(|| grammars.to_vec(), |file| vec![file]),
        start: setting("entry-point").map(String::from),
        examples: all.iter().filter(is_example).cloned().collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn manifests_name_the_grammar_its_entry_and_its_examples() {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("plain/sums.y", ""),
            ("plain/examples/a.txt", ""),
            ("plain/examples/a.txt.tree", ""),
            ("plain/examples/wrong.txt", ""),
            ("plain/examples/wrong.txt.errors", "line 1"),
            ("plain/examples/inner.g4", ""),
            ("named/AParser.g4", ""),
            ("named/Other.g4", ""),
            ("named/Java/AParser.g4", ""),
            ("named/tests/b.a", ""),
            ("named/tests/c.b", ""),
            (
                "named/pom.xml",
                "<project><entryPoint>file</entryPoint><grammarName>A</grammarName></project>",
            ),
            (
                "named/desc.xml",
                "<desc><inputs>tests/**/*.a</inputs></desc>",
            ),
        ] {
            system::write(&folder.path().join(name), text).unwrap();
        }
        let describe = |case: Case| {
            let suite = &case.suites[0];
            let paths = suite.files.iter().chain(&suite.examples);
            format!(
                "{:?} {}",
                suite.start,
                Vec::from_iter(paths.map(|path| system::name(path))).join(" ")
            )
        };
        let found: Vec<_> = find(folder.path())
            .unwrap()
            .into_iter()
            .map(describe)
            .collect();
        assert_eq!(
            found,
            [
                "Some(\"file\") AParser.g4 b.a",
                "None sums.y a.txt inner.g4"
            ]
        );
    }
}

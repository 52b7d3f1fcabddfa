//! Each language beside the parsers that were written for it.

use std::hint::black_box;
use std::path::Path;

use oxc_span::SourceType;

use crate::c_scanner::Typedefs;
use crate::peers::languages as peers;
use crate::race::{contestant, race};
use crate::xml_scanner::Tags;
use crate::{Input, c, inputs, java, javascript, lua, python, rust, sqlite, toml, xml};

/// Files under this size are also timed on their own, if there are enough of them.
const SMALL_FILE: usize = 2_000;
const FEWEST_SMALL_FILES: usize = 10;

/// A name, and a parser that drops its result and says whether it accepts a text.
type Entrant<'a> = (&'static str, Box<dyn FnMut(&'a str) -> bool + 'a>);

fn entrant<'a, T>(
    name: &'static str,
    mut parse: impl FnMut(&'a str) -> Option<T> + 'a,
) -> Entrant<'a> {
    (name, Box::new(move |text| black_box(parse(text)).is_some()))
}

pub fn run(folder: &Path) {
    let read = |name: &str| inputs(&folder.join(name));
    compare(
        "Lua",
        &read("lua"),
        vec![
            entrant("parse", |text| lua::parse(text).ok()),
            entrant("full_moon", |text| full_moon::parse(text).ok()),
            entrant(
                "tree-sitter-lua",
                peers::tree_sitter(tree_sitter_lua::LANGUAGE),
            ),
        ],
    );
    compare(
        "Python",
        &read("python"),
        vec![
            entrant("parse", |text| python::parse(text).ok()),
            entrant("ruff", |text| ruff_python_parser::parse_module(text).ok()),
        ],
    );
    compare(
        "Python, as a model",
        &read("python"),
        vec![
            entrant("parse_model", |text| python::parse_model(text).ok()),
            entrant("ruff", |text| ruff_python_parser::parse_module(text).ok()),
        ],
    );
    compare(
        "Rust, as a model",
        &read("rust"),
        vec![
            entrant("parse_model", |text| rust::parse_model(text).ok()),
            entrant("syn", |text| syn::parse_file(text).ok()),
        ],
    );
    compare(
        "Rust",
        &read("rust"),
        vec![
            entrant("parse", |text| rust::parse(text).ok()),
            entrant("ra_ap_syntax", peers::rust_analyzer),
            entrant("syn", |text| syn::parse_file(text).ok()),
        ],
    );
    compare(
        "Java",
        &read("java"),
        vec![
            entrant("parse", |text| java::parse(text).ok()),
            entrant(
                "tree-sitter-java",
                peers::tree_sitter(tree_sitter_java::LANGUAGE),
            ),
        ],
    );
    // A CommonJS file is nearly always a valid module too, so the ordinary files are all read as modules.
    compare(
        "JavaScript",
        &read("javascript"),
        vec![
            entrant("parse_module", |text| javascript::parse_module(text).ok()),
            entrant("oxc_parser", peers::oxc(SourceType::mjs())),
        ],
    );
    for package in ["lodash", "react-dom", "typescript"] {
        compare(
            &format!("JavaScript, {package}"),
            &read(package),
            vec![
                entrant("parse", |text| javascript::parse(text).ok()),
                entrant("oxc_parser", peers::oxc(SourceType::cjs())),
            ],
        );
    }
    compare(
        "SQL, as one script",
        &[sql_script(&read("sqlite"))],
        vec![
            entrant("parse", |text| sqlite::parse(text).ok()),
            entrant("sqlparser", peers::sqlparser),
            entrant("sqlite3-parser", peers::sqlite3_parser()),
        ],
    );
    compare(
        "TOML",
        &read("toml"),
        vec![
            entrant("parse", |text| toml::parse(text).ok()),
            entrant("toml_parser", peers::toml_events),
        ],
    );
    compare(
        "C",
        &read("c"),
        vec![
            entrant("parse", |text| {
                c::parser().scanner(Typedefs::default()).parse(text).ok()
            }),
            entrant("tree-sitter-c", peers::tree_sitter(tree_sitter_c::LANGUAGE)),
        ],
    );
    compare(
        "XML",
        &read("xml"),
        vec![
            entrant("parse", |text| {
                xml::parser().scanner(Tags::default()).parse(text).ok()
            }),
            entrant("roxmltree", peers::roxmltree),
        ],
    );
}

/// The statements that both peers accept.
pub fn common_sql(statements: &[Input]) -> Vec<&str> {
    let mut sqlite3_parser = peers::sqlite3_parser();
    let texts = statements.iter().map(|statement| statement.text.as_str());
    texts
        .filter(|text| peers::sqlparser(text).is_some() && sqlite3_parser(text).is_some())
        .collect()
}

fn sql_script(statements: &[Input]) -> Input {
    Input {
        name: "script".into(),
        text: common_sql(statements).join("\n"),
    }
}

/// Races on the files that all accept, and then on the small ones among those. The first entrant is ours.
fn compare<'a>(language: &str, files: &'a [Input], mut entrants: Vec<Entrant<'a>>) {
    let mut texts: Vec<_> = files.iter().map(|file| file.text.as_str()).collect();
    texts.retain(|text| entrants.iter_mut().all(|(_, accepts)| accepts(text)));
    let title = format!("{language}: {} of {} files", texts.len(), files.len());
    race_on(&title, &texts, &mut entrants);
    texts.retain(|text| text.len() < SMALL_FILE);
    if texts.len() >= FEWEST_SMALL_FILES {
        let title = format!("{language}: the {} files under 2 kB", texts.len());
        race_on(&title, &texts, &mut entrants);
    }
}

fn race_on<'a>(title: &str, texts: &[&'a str], entrants: &mut [Entrant<'a>]) {
    let megabytes = texts.iter().map(|text| text.len()).sum::<usize>() as f64 / 1e6;
    println!("{title}, {megabytes:.2} MB");
    let contestants = entrants.iter_mut().map(|(name, accepts)| {
        contestant(name, || {
            texts.iter().all(|text| accepts(text)).then_some(())
        })
    });
    race(contestants.collect()).print(megabytes);
}

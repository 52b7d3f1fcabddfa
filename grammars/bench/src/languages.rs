//! Each language beside the parsers that were written for it.

use std::path::Path;

use crate::c_scanner::Typedefs;
use crate::peers::languages as peers;
use crate::race::{Contestant, race, try_time};
use crate::xml_scanner::Tags;
use crate::{Input, c, inputs, java, javascript, lua, python, rust, sqlite, toml, xml};

/// A name, and a parser that gives its time for a text, if it accepts that.
type Entrant<'a> = (&'static str, Box<dyn FnMut(&'a str) -> Option<f64> + 'a>);

fn entrant<'a, T>(
    name: &'static str,
    mut parse: impl FnMut(&'a str) -> Option<T> + 'a,
) -> Entrant<'a> {
    (name, Box::new(move |text| try_time(|| parse(text))))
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
    for package in ["lodash", "react-dom", "typescript"] {
        compare(
            &format!("JavaScript, {package}"),
            &read(package),
            vec![
                entrant("parse", |text| javascript::parse(text).ok()),
                entrant("oxc_parser", peers::oxc()),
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

/// Races on the files that all accept. The first entrant is ours.
fn compare<'a>(language: &str, files: &'a [Input], mut entrants: Vec<Entrant<'a>>) {
    let mut texts: Vec<_> = files.iter().map(|file| file.text.as_str()).collect();
    texts.retain(|text| entrants.iter_mut().all(|(_, parse)| parse(text).is_some()));
    let megabytes = texts.iter().map(|text| text.len()).sum::<usize>() as f64 / 1e6;
    println!(
        "{language}: {} of {} files, {megabytes:.2} MB",
        texts.len(),
        files.len()
    );
    let contestant = |(name, mut parse): Entrant<'a>| -> Contestant<'a> {
        let texts = texts.clone();
        (
            name,
            Box::new(move || texts.iter().filter_map(|text| parse(text)).sum()),
        )
    };
    race(entrants.into_iter().map(contestant).collect()).print(megabytes);
}

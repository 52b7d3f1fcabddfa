//! Lua beside two parsers that were written for it, and Python alone.

use crate::race::{Contestant, race, time};
use crate::{Input, lua, python};

fn each<'a, T>(
    name: &'static str,
    inputs: &'a [Input],
    mut parse: impl FnMut(&'a str) -> Option<T> + 'a,
) -> Contestant<'a> {
    (
        name,
        Box::new(move || {
            inputs
                .iter()
                .map(|input| {
                    time(&format!("{name}, on {},", input.name), || {
                        parse(&input.text)
                    })
                })
                .sum()
        }),
    )
}

pub fn run(lua_files: &[Input], python_files: &[Input]) {
    let mut tree_sitter = tree_sitter::Parser::new();
    tree_sitter
        .set_language(&tree_sitter_lua::LANGUAGE.into())
        .expect("the versions of tree-sitter agree");
    let of_lua = vec![
        each("parse", lua_files, |text| lua::parse(text).ok()),
        each("parse_recovering", lua_files, |text| {
            Some(lua::parse_recovering(text)).filter(|(_, errors)| errors.is_empty())
        }),
        each("full_moon", lua_files, |text| full_moon::parse(text).ok()),
        each("tree-sitter-lua", lua_files, move |text| {
            tree_sitter
                .parse(text, None)
                .filter(|tree| !tree.root_node().has_error())
        }),
    ];
    let of_python = vec![
        each("parse", python_files, |text| python::parse(text).ok()),
        each("parse_recovering", python_files, |text| {
            Some(python::parse_recovering(text)).filter(|(_, errors)| errors.is_empty())
        }),
    ];
    for (language, files, contestants) in [
        ("Lua", lua_files, of_lua),
        ("Python", python_files, of_python),
    ] {
        if files.is_empty() {
            println!("{language}: no files are installed\n");
            continue;
        }
        let (megabytes, times) = (
            files.iter().map(|file| file.text.len()).sum::<usize>() as f64 / 1e6,
            race(contestants),
        );
        println!("{language}, {} files, {megabytes:.1} MB", files.len());
        for (name, time) in &times.0 {
            println!(
                "{name:<20}{:>8.1} MB/s   parse is {:.2} times as fast",
                megabytes / time,
                time / times.of("parse")
            );
        }
        println!();
    }
}

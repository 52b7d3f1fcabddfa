//! The benchmarks that run parsers. `cargo xtask bench` makes the folder of inputs, and runs this on it.

#[path = "../../src/c_scanner.rs"]
mod c_scanner;
mod input;
mod instructions;
mod json_race;
mod languages;
mod mistakes;
mod peers;
mod race;
mod scaling;
mod short;
mod stream;
mod table;
#[path = "../../examples/json_value/value.rs"]
mod value;
#[path = "../../src/xml_scanner/mod.rs"]
mod xml_scanner;

use std::path::Path;

use input::{Input, inputs};
// parol's generated code looks for these at the root.
use peers::parol::{json_grammar, json_grammar_trait};

ll1gen_runtime::include_grammar!(mod arrows);
ll1gen_runtime::include_grammar!(mod c);
ll1gen_runtime::include_grammar!(mod java);
ll1gen_runtime::include_grammar!(mod javascript);
ll1gen_runtime::include_grammar!(mod json);
ll1gen_runtime::include_grammar!(mod json_lines);
ll1gen_runtime::include_grammar!(mod lua);
ll1gen_runtime::include_grammar!(mod python);
ll1gen_runtime::include_grammar!(mod rust);
ll1gen_runtime::include_grammar!(mod sqlite);
ll1gen_runtime::include_grammar!(mod toml);
ll1gen_runtime::include_grammar!(mod xml);

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let folder = Path::new(arguments.first().map_or(".", String::as_str));
    match arguments
        .iter()
        .skip(1)
        .map(String::as_str)
        .collect::<Vec<_>>()[..]
    {
        ["json"] => json_race::run(&inputs(&folder.join("json"))),
        ["languages"] => languages::run(folder),
        ["short"] => short::run(folder),
        ["mistakes"] => mistakes::run(&inputs(&folder.join("lua"))),
        ["stream"] => stream::run(folder, &inputs(&folder.join("json"))),
        ["stream-child"] => stream::child(folder),
        ["scaling"] => scaling::run(folder),
        ["instructions"] => instructions::run(folder),
        ["count", case, rounds] => instructions::child(
            folder,
            case.parse().expect("a case's number"),
            rounds.parse().expect("a number of rounds"),
        ),
        ["child", case, size] => scaling::child(
            case,
            size.parse().expect("a size"),
            &inputs(&folder.join("json")),
        ),
        _ => {
            panic!(
                "usage: ll1gen-bench FOLDER json|languages|short|mistakes|stream|scaling|instructions"
            )
        }
    }
}

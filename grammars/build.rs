//! Compiles the real grammars, the interpreter's, and those that only the tests use.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "reference/src/random/grammars.rs"]
mod random;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;

use ll1gen::{Backend, Builder};

/// Random grammars are compiled until each feature is in this many of them.
const MODULES_A_FEATURE: usize = 2;

fn main() -> Result<(), Box<dyn Error>> {
    for grammar in [
        "json.ll",
        "json_lines.ll",
        "lua.ll",
        "toml.ll",
        "python.ll",
        "rust.ll",
        "java.ll",
        "javascript.ll",
        "sqlite.ll",
        "ll.ll",
        "examples/interpreter/script.ll",
    ] {
        ll1gen::compile(grammar)?;
    }
    println!("cargo:rerun-if-changed=fixtures");
    for entry in std::fs::read_dir("fixtures")? {
        ll1gen::compile(entry?.path())?;
    }
    for (name, grammar) in [
        ("json_descent", "json.ll"),
        ("classic_descent", "fixtures/classic.ll"),
    ] {
        Builder::new()
            .backend(Backend::Descent)
            .module_name(name)
            .compile(grammar)?;
    }
    compile_random_grammars()
}

/// Writes `mixed_modules.rs`, which has some random grammars as modules and lists them in `MODULES`.
fn compile_random_grammars() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    let file = folder.join("random.ll");
    let mut counts = [0; random::FEATURES.len()];
    let (mut source, mut rows) = (String::new(), Vec::new());
    for grammar in (0..1_000).map(random::draw) {
        if grammar
            .features
            .iter()
            .all(|&feature| counts[feature] >= MODULES_A_FEATURE)
        {
            continue;
        }
        std::fs::write(&file, &grammar.text)?;
        let Ok(module) = Builder::new().quiet(true).typed(false).generate(&file) else {
            continue;
        };
        grammar
            .features
            .iter()
            .for_each(|&feature| counts[feature] += 1);
        let seed = grammar.seed;
        writeln!(source, "mod seed_{seed} {{\n{module}}}")?;
        rows.push(format!(
            "({seed}, |text| outcome(seed_{seed}::parse(text)))"
        ));
    }
    writeln!(source, "type Parse = fn(&str) -> Outcome;")?;
    writeln!(
        source,
        "const MODULES: [(u64, Parse); {}] = [{}];",
        rows.len(),
        rows.join(", ")
    )?;
    Ok(std::fs::write(folder.join("mixed_modules.rs"), source)?)
}

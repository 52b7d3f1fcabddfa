//! Compiles the real grammars, the interpreter's, and those that only the tests use.

use ll1gen::{Backend, Builder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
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
    Ok(())
}

//! `cargo xtask aarch64`: the runtime and some parsers, built for ARM and run in an emulator, for the sake of NEON.
//!
//! It takes Debian's compiler, since that comes with a standard library for the target.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::system::{self, root};
use crate::transcript;

/// Each grammar, with an input. The cases are no one sentence, and so try recovery too.
const INPUTS: [(&str, &str); 5] = [
    ("lua", "goldens/trees/all.lua"),
    ("python", "goldens/trees/all.python"),
    ("toml", "goldens/trees/all.toml"),
    ("java", "cases/java.txt"),
    ("sqlite", "cases/sqlite.txt"),
];

const PROGRAM: &str = r#"
mod grammar { include!("grammar.rs"); }
const _: () = assert!(cfg!(all(target_arch = "aarch64", target_feature = "neon")));
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    print!("{}", grammar::parse_recovering(&text).0);
}"#;

pub fn run(_: &[&str]) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let runtime = root().join("ll1gen-runtime/src/lib.rs");
    system::output(rustc(folder, "--test -o unit_tests").arg(&runtime))?;
    system::show(emulated(&folder.join("unit_tests")).arg("--quiet"))?;
    system::output(rustc(folder, "--crate-type lib --crate-name ll1gen_runtime").arg(&runtime))?;
    system::write(&folder.join("main.rs"), PROGRAM)?;
    for (language, input) in INPUTS {
        let [grammar, input] =
            [&format!("{language}.ll"), input].map(|name| root().join("grammars").join(name));
        let [grammar, input] = [grammar, input].map(|path| path.display().to_string());
        system::write(
            &folder.join("grammar.rs"),
            transcript::run(&["generate", "--untyped", &grammar], ""),
        )?;
        system::output(&mut rustc(
            folder,
            "main.rs --extern ll1gen_runtime=libll1gen_runtime.rlib",
        ))?;
        let tree = system::output(emulated(&folder.join("main")).arg(&input))?;
        let native = transcript::run(&["parse", "--recover", &grammar, &input], "");
        ensure!(
            tree.lines().count() > 20 && native.ends_with(&tree),
            "the trees of {input} differ"
        );
        println!("{language}: the tree is the same on aarch64");
    }
    Ok(())
}

fn rustc(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new("/usr/bin/rustc");
    let target = "--edition 2024 --target aarch64-unknown-linux-gnu -C linker=aarch64-linux-gnu-gcc -C opt-level=1";
    command.args(target.split(' ')).args(arguments.split(' '));
    command
        .current_dir(folder)
        .env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"));
    command
}

fn emulated(program: &Path) -> Command {
    let mut command = Command::new("qemu-aarch64");
    command.arg(program);
    command
}

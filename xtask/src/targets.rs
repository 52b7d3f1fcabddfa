//! `cargo xtask targets`: the runtime and generated parsers, compiled for other targets and run in an emulator.
//!
//! It uses Debian's compiler, `rustc-web`, because Debian has the standard library for that compiler: built for
//! aarch64 and i686, and as source for the other targets. `.ci/run` lists the packages.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result, ensure};

use crate::system::{self, root};
use crate::transcript;

struct Target {
    name: &'static str,
    triple: &'static str,
    /// The `cfg` condition that the target is here to test. The build asserts it.
    condition: &'static str,
    /// `None` if Debian has no built standard library for the target, so that its code can only be type-checked.
    emulator: Option<Emulator>,
}

/// How to build and run a program for a target.
struct Emulator {
    command: &'static str,
    rustc_flags: &'static str,
}

const TARGETS: [Target; 4] = [
    Target {
        name: "aarch64",
        triple: "aarch64-unknown-linux-gnu",
        condition: r#"all(target_arch = "aarch64", target_feature = "neon")"#,
        emulator: Some(Emulator {
            command: "qemu-aarch64",
            rustc_flags: "-C linker=aarch64-linux-gnu-gcc -C opt-level=1",
        }),
    },
    Target {
        name: "i686",
        triple: "i686-unknown-linux-gnu",
        condition: r#"target_pointer_width = "32""#,
        emulator: Some(Emulator {
            command: "qemu-i386",
            rustc_flags: "-C linker=i686-linux-gnu-gcc -C overflow-checks",
        }),
    },
    Target {
        name: "wasm32",
        triple: "wasm32-unknown-unknown",
        condition: r#"target_family = "wasm""#,
        emulator: None,
    },
    Target {
        name: "thumbv6m",
        triple: "thumbv6m-none-eabi",
        condition: r#"not(target_has_atomic = "ptr")"#,
        emulator: None,
    },
];

const RUSTC: &str = "/usr/bin/rustc";
const RUNTIME: &str = "--crate-type lib --crate-name ll1gen_runtime";

/// A user's `no_std` crate, with the typed module of Lua.
const LIBRARY: &str = r#"
#![no_std]
pub mod grammar { include!("grammar.rs"); }
pub fn recover(text: &str) -> (grammar::OwnedTree, usize) {
    let (tree, errors) = grammar::parse_recovering(text);
    let _typed = tree.ast();
    (tree.into_owned(), errors.len())
}"#;

const PROGRAM: &str = r#"
mod grammar { include!("grammar.rs"); }
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    print!("{}", grammar::parse_recovering(&text).0);
}"#;

/// The grammars that `PROGRAM` runs, each with an input. A file of cases is not one valid text, so it tests recovery.
const INPUTS: [(&str, &str); 5] = [
    ("lua", "goldens/trees/all.lua"),
    ("python", "goldens/trees/all.python"),
    ("toml", "goldens/trees/all.toml"),
    ("java", "java.lltest"),
    ("sqlite", "sqlite.lltest"),
];

/// Checks the targets with these names, or all of them if there is no name.
pub fn run(names: &[&str]) -> Result<()> {
    let known = TARGETS.map(|target| target.name);
    for name in names {
        ensure!(
            known.contains(name),
            "`{name}` is not a target; the targets are {}",
            known.join(", ")
        );
    }
    let is_wanted = |target: &&Target| names.is_empty() || names.contains(&target.name);
    for target in TARGETS.iter().filter(is_wanted) {
        let scratch = tempfile::tempdir()?;
        let failure = || {
            format!(
                "{} failed; .ci/run lists the packages it needs",
                target.name
            )
        };
        target.check(scratch.path()).with_context(failure)?;
        if let Some(emulator) = &target.emulator {
            target
                .emulate(emulator, scratch.path())
                .with_context(failure)?;
        }
    }
    Ok(())
}

impl Target {
    /// Type-checks the runtime without features, and `LIBRARY`.
    fn check(&self, folder: &Path) -> Result<()> {
        let sysroot = match self.emulator {
            Some(_) => debian_sysroot()?,
            None => self.sysroot_from_source()?,
        };
        let check = |arguments: &str| {
            let mut rustc = self.rustc(folder, arguments);
            rustc.args(["--emit=metadata", "-Dwarnings", "--sysroot"]);
            rustc.arg(&sysroot);
            rustc
        };
        let assertion = format!("const _: () = assert!(cfg!({}));", self.condition);
        system::write(&folder.join("user.rs"), format!("{LIBRARY}\n{assertion}"))?;
        system::write(
            &folder.join("grammar.rs"),
            transcript::run(&["generate", &in_grammars("lua.ll")], ""),
        )?;
        system::output(check(RUNTIME).arg(runtime()))?;
        system::output(&mut check(
            "user.rs --crate-type lib --extern ll1gen_runtime=libll1gen_runtime.rmeta",
        ))?;
        println!(
            "{}: the runtime and a typed no_std parser compile",
            self.name
        );
        Ok(())
    }

    /// Runs the runtime's unit tests, and compares the trees of `INPUTS` with those of this machine.
    fn emulate(&self, emulator: &Emulator, folder: &Path) -> Result<()> {
        let rustc = |arguments: &str| {
            let mut rustc = self.rustc(folder, arguments);
            rustc.args(emulator.rustc_flags.split(' '));
            rustc.arg("--cfg=feature=\"std\"");
            rustc
        };
        let emulated = |program: &str| {
            let mut command = Command::new(emulator.command);
            command.arg(folder.join(program));
            command
        };
        system::output(rustc("--test -o unit_tests").arg(runtime()))?;
        system::show(emulated("unit_tests").arg("--quiet"))?;
        system::output(rustc(RUNTIME).arg(runtime()))?;
        system::write(&folder.join("main.rs"), PROGRAM)?;
        for (language, input) in INPUTS {
            let [grammar, input] = [&format!("{language}.ll"), input].map(in_grammars);
            system::write(
                &folder.join("grammar.rs"),
                transcript::run(&["generate", "--untyped", &grammar], ""),
            )?;
            system::output(&mut rustc(
                "main.rs --extern ll1gen_runtime=libll1gen_runtime.rlib",
            ))?;
            let tree = system::output(emulated("main").arg(&input))?;
            let native = transcript::run(&["parse", "--recover", &grammar, &input], "");
            ensure!(
                tree.lines().count() > 20 && native.ends_with(&tree),
                "the trees of {input} differ"
            );
            println!("{}: {language} gives the same tree", self.name);
        }
        Ok(())
    }

    /// A sysroot with the metadata of `core` and `alloc`, which is all that type-checking needs. It is kept in the
    /// folder `target` until the compiler changes.
    fn sysroot_from_source(&self) -> Result<PathBuf> {
        let sysroot = root().join("target/sysroot");
        let folder = sysroot.join(format!("lib/rustlib/{}/lib", self.triple));
        let version = system::output(Command::new(RUSTC).arg("--version"))?;
        let record = folder.join("built_by");
        if system::read(&record).is_ok_and(|built_by| built_by == version) {
            return Ok(sysroot);
        }
        // Every `no_std` crate depends on `compiler_builtins`, but only a linker looks at what is in it.
        let builtins = folder.join("compiler_builtins.rs");
        system::write(
            &builtins,
            "#![feature(compiler_builtins)]\n#![compiler_builtins]\n#![no_std]\n",
        )?;
        let library = debian_sysroot()?.join("lib/rustlib/src/rust/library");
        for (name, source) in [
            ("core", library.join("core/src/lib.rs")),
            ("compiler_builtins", builtins),
            ("alloc", library.join("alloc/src/lib.rs")),
        ] {
            let mut rustc = self.rustc(
                &folder,
                "--crate-type lib --emit=metadata --cap-lints allow --crate-name",
            );
            rustc.arg(name).arg("--sysroot").arg(&sysroot).arg(source);
            // The standard library uses unstable features.
            system::output(rustc.env("RUSTC_BOOTSTRAP", "1"))?;
        }
        system::write(&record, version)?;
        Ok(sysroot)
    }

    fn rustc(&self, folder: &Path, arguments: &str) -> Command {
        let mut command = Command::new(RUSTC);
        command
            .args(["--edition", "2024", "--target", self.triple])
            .args(arguments.split(' '))
            .current_dir(folder)
            .env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"));
        command
    }
}

fn debian_sysroot() -> Result<PathBuf> {
    let printed = system::output(Command::new(RUSTC).args(["--print", "sysroot"]))?;
    Ok(printed.trim_end().into())
}

fn runtime() -> PathBuf {
    root().join("ll1gen-runtime/src/lib.rs")
}

fn in_grammars(name: &str) -> String {
    root().join("grammars").join(name).display().to_string()
}

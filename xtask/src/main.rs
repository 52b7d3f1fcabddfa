//! `cargo xtask`.

use anyhow::{Result, bail};
use xtask::{clients, goldens, packages, targets};

const USAGE: &str = "usage: cargo xtask TASK

  regen [--check]               rewrite the goldens and the manual's transcripts, or name the stale ones
  conformance [DIR] [LANG...]   hold the grammars against their languages' own parsers, and against
                                the suites DIR/json and DIR/toml, and the files in DIR/LANG
  imports DIR                   import each grammar in and under DIR, check it and parse its examples
  recovery                      measure error recovery on mutants of real files
  bench [--data DIR] [--tuning] [PART...]
                                run the benchmarks; the parts are json, native, languages, short,
                                mistakes, stream, scaling, instructions, builds and editor. With
                                --tuning, the inputs are the projects that are kept for profiling
  targets [TARGET...]           build the runtime and some parsers for other targets, and run them where
                                that can be done; the targets are aarch64, i686, wasm32 and thumbv6m
  clients                       test the language server in Neovim and the playground in Chromium, and
                                package the extension for Visual Studio Code
  judges                        lint and type-check the judges that are written in Java and JavaScript
  packages                      use the packaged crates from outside the checkout";

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["regen"] => goldens::regenerate(false),
        ["regen", "--check"] => goldens::regenerate(true),
        ["targets", ref names @ ..] => targets::run(names),
        ["clients"] => clients::run(),
        ["packages"] => packages::run(),
        ["conformance" | "bench", ..] | ["imports", _] | ["recovery" | "judges"] => {
            measure(&arguments)
        }
        _ => bail!(USAGE),
    }
}

#[cfg(feature = "measuring")]
fn measure(arguments: &[&str]) -> Result<()> {
    use std::path::Path;

    use xtask::{bench, conformance, imports, recovery};

    match *arguments {
        ["conformance", ref arguments @ ..] => conformance::run(arguments),
        ["imports", folder] => imports::run(Path::new(folder)),
        ["recovery"] => recovery::run(),
        ["bench", ref arguments @ ..] => bench::run(arguments),
        ["judges"] => conformance::lint_judges(),
        _ => bail!(USAGE),
    }
}

/// Builds this program again, optimised and with the feature `measuring`, and hands the task to that.
#[cfg(not(feature = "measuring"))]
fn measure(arguments: &[&str]) -> Result<()> {
    // The current folder stays, since the arguments may have paths in them.
    let mut cargo = xtask::system::cargo(
        &std::env::current_dir()?,
        "run --quiet --package xtask --profile measuring --features measuring --",
    );
    std::process::exit(cargo.args(arguments).status()?.code().unwrap_or(1))
}

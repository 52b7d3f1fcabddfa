//! `cargo xtask`.

use std::path::Path;

use anyhow::{Result, bail};
use xtask::{aarch64, bench, clients, conformance, goldens, imports, packages, recovery};

const USAGE: &str = "usage: cargo xtask TASK

  regen [--check]               rewrite the goldens and the manual's transcripts, or name the stale ones
  conformance [DIR] [LANG...]   hold the grammars against their languages' own parsers, and against
                                the suites DIR/json, DIR/toml and DIR/sqlite
  imports DIR                   import each grammar in and under DIR, check it and parse its examples
  recovery                      measure error recovery on mutants of real files
  bench [--data DIR] [PART...]  run the benchmarks; the parts are json, languages, short,
                                mistakes, stream, scaling, instructions, builds and editor
  aarch64                       build the runtime and some parsers for ARM, and run them in an emulator
  clients                       test the language server in Neovim and the playground in Chromium, and
                                package the extension for Visual Studio Code
  judges                        lint and type-check the judges that are written in Java and JavaScript
  packages                      use the packaged crates from outside the checkout";

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["regen"] => goldens::regenerate(false),
        ["regen", "--check"] => goldens::regenerate(true),
        ["conformance", ref arguments @ ..] => conformance::run(arguments),
        ["imports", folder] => imports::run(Path::new(folder)),
        ["recovery"] => recovery::run(),
        ["bench", "--data", folder, ref parts @ ..] => bench::run(Some(Path::new(folder)), parts),
        ["bench", ref parts @ ..] => bench::run(None, parts),
        ["aarch64"] => aarch64::run(),
        ["clients"] => clients::run(),
        ["judges"] => conformance::lint_judges(),
        ["packages"] => packages::run(),
        _ => bail!(USAGE),
    }
}

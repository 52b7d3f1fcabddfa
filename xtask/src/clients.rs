//! `cargo xtask clients`: the language server, the extension and the playground in the programs that use them.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::npm;
use crate::system::{self, root};

pub fn run() -> Result<()> {
    let ll1gen = system::build_command("dev")?;
    neovim(&ll1gen)?;
    extension()?;
    playground(&ll1gen)
}

fn neovim(ll1gen: &Path) -> Result<()> {
    let script = root().join("xtask/clients/neovim.lua");
    let lint = ["--quiet", "--std", "luajit", "--globals", "vim", "--"];
    system::show(Command::new("luacheck").args(lint).arg(&script))?;
    let folder = tempfile::tempdir()?;
    let mut neovim = Command::new("nvim");
    neovim.args([
        "--headless",
        "--clean",
        "-c",
        "lua dofile(os.getenv('SCRIPT'))",
        "-c",
        "cquit",
    ]);
    neovim
        .env("LL1GEN", ll1gen)
        .env("SCRIPT", script)
        .env("XDG_CACHE_HOME", folder.path());
    system::output(neovim.current_dir(folder.path()))?;
    println!("Neovim gets diagnostics, fixes, hovers, definitions, renames and formatting");
    Ok(())
}

fn extension() -> Result<()> {
    let folder = npm::installed("ll1gen/editors/vscode", "clients/vscode")?;
    system::show(&mut npm::script(&folder, "lint"))?;
    system::show(npm::script(&folder, "test").env("LL1GEN_GRAMMARS", root().join("grammars")))?;
    system::output(&mut npm::script(&folder, "package"))?;
    let package = folder.join("ll1gen.vsix");
    // An archive has the names of its files in the clear.
    let contents = String::from_utf8_lossy(&std::fs::read(&package)?).into_owned();
    for file in [
        "extension.js",
        "syntaxes/ll.tmLanguage.json",
        "node_modules/vscode-languageclient/node.js",
    ] {
        ensure!(
            contents.contains(&format!("extension/{file}")),
            "the package lacks {file}"
        );
    }
    println!(
        "the extension is packaged as {}",
        package.strip_prefix(root())?.display()
    );
    Ok(())
}

fn playground(ll1gen: &Path) -> Result<()> {
    let folder = npm::installed("xtask/clients/browser", "clients/browser")?;
    npm::copy(
        &root().join("ll1gen/cli/src/play/page"),
        &folder.join("page"),
    )?;
    system::show(&mut npm::script(&folder, "lint"))?;
    system::show(npm::script(&folder, "test").env("LL1GEN", ll1gen))
}

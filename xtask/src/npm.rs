//! Folders with packages from npm. They lie under `target`, so that the checkout stays clean.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::system::{self, root};

/// Copies the files in and under a folder, and those that its links lead to.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    for entry in std::fs::read_dir(from)? {
        let path = entry?.path();
        let copied = to.join(system::name(&path));
        if path.is_file() {
            system::write(&copied, std::fs::read(&path)?)?;
        } else if system::name(&path) != "node_modules" {
            copy(&path, &copied)?;
        }
    }
    Ok(())
}

/// A copy of a folder of the checkout, with all that its `package.json` names, which is installed if need be.
pub fn installed(source: &str, under_target: &str) -> Result<PathBuf> {
    let folder = root().join("target").join(under_target);
    copy(&root().join(source), &folder)?;
    let wanted = system::read(&folder.join("package.json"))?;
    let record = folder.join("node_modules/installed.json");
    if !system::read(&record).is_ok_and(|installed| installed == wanted) {
        let flags = "--silent --ignore-scripts --no-audit --no-fund".split(' ');
        system::output(
            Command::new("npm")
                .arg("install")
                .args(flags)
                .current_dir(&folder),
        )?;
        system::write(&record, wanted)?;
    }
    Ok(folder)
}

/// The command for one of a folder's scripts.
pub fn script(folder: &Path, name: &str) -> Command {
    let mut command = Command::new("npm");
    command.args(["run", "--silent", name]).current_dir(folder);
    command
}

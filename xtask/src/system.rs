//! Files and processes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result, ensure};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask is in the checkout")
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Writes a file, and makes its folder if need be.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, contents))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// The files in and under a folder, sorted, without hidden folders, links and build output.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut open = vec![folder.to_path_buf()];
    let mut files = Vec::new();
    while let Some(folder) = open.pop() {
        for entry in
            fs::read_dir(&folder).with_context(|| format!("cannot list {}", folder.display()))?
        {
            let (entry, kind) =
                entry.and_then(|entry| entry.file_type().map(|kind| (entry, kind)))?;
            if kind.is_file() {
                files.push(entry.path());
            } else if kind.is_dir()
                && entry.file_name() != "target"
                && !name(&entry.path()).starts_with('.')
            {
                open.push(entry.path());
            }
        }
    }
    files.sort();
    Ok(files)
}

pub fn name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own == extension)
}

/// Cargo, in a folder, with the arguments in a text.
pub fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// The standard output of a command, which must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{printed}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(printed)
}

/// Runs a command in the open. It must succeed.
pub fn show(command: &mut Command) -> Result<()> {
    ensure!(
        command
            .status()
            .with_context(|| format!("cannot run {command:?}"))?
            .success(),
        "{command:?} failed"
    );
    Ok(())
}

/// Writes the manifest of a crate outside the workspace, and the workspace's lock file for its versions.
pub fn user_crate(folder: &Path, dependency: &str, build_dependency: &str) -> Result<()> {
    let package = format!(
        "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n",
        name(folder)
    );
    write(
        &folder.join("Cargo.toml"),
        format!(
            "{package}\n[dependencies]\n{dependency}\n\n[build-dependencies]\n{build_dependency}\n"
        ),
    )?;
    write(
        &folder.join("Cargo.lock"),
        read(&root().join("Cargo.lock"))?,
    )
}

/// A manifest's line for one of the checkout's packages.
pub fn path_dependency(package: &str) -> String {
    format!("{package} = {{ path = {:?} }}", root().join(package))
}

/// Builds the `ll1gen` command with one of Cargo's profiles, and returns its path.
pub fn build_command(profile: &str) -> Result<PathBuf> {
    let arguments =
        format!("build --quiet -p ll1gen-cli --message-format json --profile {profile}");
    let messages = output(&mut cargo(root(), &arguments))?;
    let mut messages = messages
        .lines()
        .flat_map(serde_json::from_str::<serde_json::Value>);
    let path = messages.find_map(|message| Some(message["executable"].as_str()?.into()));
    path.context("Cargo built no command")
}

//! `cargo xtask packages`: what users will download works, outside the checkout.

use std::path::Path;
use std::process::Command;

use anyhow::{Context as _, Result, ensure};
use serde_json::Value;

use crate::system::{self, cargo, root};

const PUBLISHED: [&str; 8] = [
    "ll1gen-runtime",
    "ll1gen",
    "ll1gen-grammars",
    "ll1gen-format",
    "ll1gen-import",
    "ll1gen-lsp",
    "ll1gen-test",
    "ll1gen-cli",
];
const IN_EVERY_PACKAGE: [&str; 7] = [
    ".cargo_vcs_info.json",
    "Cargo.lock",
    "Cargo.toml",
    "Cargo.toml.orig",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "README.md",
];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// With `std` anywhere in its dependencies, this handler would be a second one, which is an error.
const NO_STD_USER: &str = r#"#![no_std]
ll1gen_runtime::include_grammar!(pub mod expr);
pub fn count(text: &str) -> usize { expr::parse_recovering(text).0.element_count() }
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! { loop {} }
"#;

/// It asks for JSON alone. If the package had `lua` all the same, that name would be ambiguous.
const GRAMMARS_USER: &str = r#"use ll1gen_grammars::*;
mod others { pub mod lua { pub const IS_OURS: bool = true; } }
use others::*;
fn main() { print!("{:?} {}", json::parse_model("1.5").unwrap(), lua::IS_OURS); }
"#;

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let target = scratch.path().join("target");
    let outside = |folder: &Path, arguments: &str| {
        system::output(cargo(folder, arguments).env("CARGO_TARGET_DIR", &target))
    };
    check_rust_version()?;
    check_generator_files()?;
    outside(
        root(),
        &format!(
            "package --allow-dirty --no-verify -p {}",
            PUBLISHED.join(" -p ")
        ),
    )?;
    let unpacked = |package: &str| folder.join(format!("{package}-{VERSION}"));
    for package in PUBLISHED {
        system::output(
            Command::new("tar")
                .arg("xf")
                .arg(target.join(format!("package/{package}-{VERSION}.crate")))
                .current_dir(folder),
        )?;
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            ensure!(
                system::read(&unpacked(package).join(file))?.len() > 200,
                "the {file} of {package} is all but empty"
            );
        }
    }
    let patches: String = PUBLISHED[..PUBLISHED.len() - 1]
        .iter()
        .map(|package| format!("{package} = {{ path = {:?} }}\n", unpacked(package)))
        .collect();
    system::write(
        &folder.join(".cargo/config.toml"),
        format!("[patch.crates-io]\n{patches}"),
    )?;
    let [runtime, generator] = [0, 1].map(|index| format!("{} = \"{VERSION}\"", PUBLISHED[index]));

    calculator(
        &folder.join("from_packages"),
        &runtime,
        &generator,
        &outside,
    )?;
    println!("a user of the unpacked packages runs");

    let user = folder.join("of_grammars");
    let features = r#"default-features = false, features = ["json", "model"]"#;
    system::user_crate(
        &user,
        &format!("ll1gen-grammars = {{ version = \"{VERSION}\", {features} }}"),
        "",
    )?;
    system::write(&user.join("src/main.rs"), GRAMMARS_USER)?;
    let printed = outside(&user, "run --quiet")?;
    ensure!(
        printed == "Number(1.5 @ 0..3) true",
        "the user of the grammars printed {printed}"
    );
    println!("a user of one of the real grammars runs");

    let user = folder.join("without_std");
    copy_example(&user, &["build.rs", "expr.ll"])?;
    system::user_crate(&user, &runtime, &generator)?;
    system::write(&user.join("src/lib.rs"), NO_STD_USER)?;
    outside(&user, "build")?;
    println!("a no_std user builds");

    outside(
        folder,
        &format!("install --debug --path ll1gen-cli-{VERSION} --root installed"),
    )?;
    let summary = system::output(
        Command::new(folder.join("installed/bin/ll1gen"))
            .arg("check")
            .arg(user.join("expr.ll")),
    )?;
    ensure!(
        summary.contains("builds, with 1 token"),
        "the installed command printed {summary}"
    );
    println!("the command line installs and runs");

    // Cargo can choose the lowest versions only by an unstable flag, which this variable allows.
    for package in &PUBLISHED[1..] {
        let mut resolve = cargo(
            &unpacked(package),
            "generate-lockfile -Zdirect-minimal-versions",
        );
        system::output(resolve.env("RUSTC_BOOTSTRAP", "1"))?;
        outside(&unpacked(package), "check --locked --all-features")?;
    }
    println!("the packages build with the lowest versions that their manifests allow");

    let url = format!(
        "file://{}",
        repository(&folder.join("repository"))?.display()
    );
    let [runtime, generator] =
        [0, 1].map(|index| format!("{} = {{ git = {url:?} }}", PUBLISHED[index]));
    calculator(&folder.join("from_git"), &runtime, &generator, &outside)?;
    println!("a user of a git URL runs");
    Ok(())
}

fn copy_example(user: &Path, files: &[&str]) -> Result<()> {
    files.iter().try_for_each(|file| {
        system::write(
            &user.join(file),
            system::read(&root().join("build-example").join(file))?,
        )
    })
}

fn calculator(
    user: &Path,
    runtime: &str,
    generator: &str,
    cargo: &dyn Fn(&Path, &str) -> Result<String>,
) -> Result<()> {
    copy_example(
        user,
        &["build.rs", "expr.ll", "src/main.rs", "src/calculator.rs"],
    )?;
    system::user_crate(user, runtime, generator)?;
    let printed = cargo(user, "run --quiet -- (1+2)*7-4-3")?;
    ensure!(printed == "14\n", "the calculator printed {printed}");
    Ok(())
}

/// A new git repository with the files of the checkout as they are now.
fn repository(folder: &Path) -> Result<&Path> {
    let listed = system::output(
        Command::new("git")
            .args([
                "ls-files",
                "-z",
                "--cached",
                "--others",
                "--exclude-standard",
            ])
            .current_dir(root()),
    )?;
    for (file, bytes) in listed
        .split_terminator('\0')
        .filter_map(|file| Some((file, std::fs::read(root().join(file)).ok()?)))
    {
        system::write(&folder.join(file), bytes)?;
    }
    for arguments in [
        "init -q",
        "add -A",
        "-c user.name=xtask -c user.email=xtask@invalid -c commit.gpgsign=false commit -qm snapshot",
    ] {
        system::output(
            Command::new("git")
                .args(arguments.split(' '))
                .current_dir(folder),
        )?;
    }
    Ok(folder)
}

/// Every user's build downloads the generator, and its folder also holds the tools and the extension.
fn check_generator_files() -> Result<()> {
    let listed = system::output(&mut cargo(root(), "package --list --allow-dirty -p ll1gen"))?;
    let unneeded = Vec::from_iter(listed.lines().filter(|file| !is_needed(file)));
    ensure!(
        unneeded.is_empty(),
        "the package ll1gen has files that it does not need: {}",
        unneeded.join(", ")
    );
    Ok(())
}

/// Whether a file belongs in the generator's package. `ll.pest` is the source of a file that is checked in.
fn is_needed(file: &str) -> bool {
    let path = Path::new(file);
    let is_source = system::has_extension(path, "rs") || path.ends_with("ll.pest");
    IN_EVERY_PACKAGE.contains(&file) || path.starts_with("src") && is_source
}

/// No dependency of a published package may need a newer compiler than that package says it does.
fn check_rust_version() -> Result<()> {
    let metadata: Value = serde_json::from_str(&system::output(&mut cargo(
        root(),
        "metadata --format-version 1",
    ))?)?;
    let packages = metadata["packages"].as_array().context("no packages")?;
    let needs = |package: &Value| {
        package["rust_version"]
            .as_str()
            .and_then(|version| version.split('.').nth(1)?.parse::<u32>().ok())
    };
    let ours = packages
        .iter()
        .find(|package| package["name"] == "ll1gen")
        .and_then(needs)
        .context("no rust-version")?;
    let tree = system::output(&mut cargo(
        root(),
        "tree -p ll1gen-cli --edges no-dev --prefix none",
    ))?;
    for package in packages
        .iter()
        .filter(|package| needs(package) > Some(ours))
    {
        let line = format!(
            "{} v{}",
            package["name"].as_str().unwrap_or_default(),
            package["version"].as_str().unwrap_or_default()
        );
        ensure!(
            !tree.lines().any(|listed| listed.starts_with(&line)),
            "{line} needs a newer Rust than 1.{ours}"
        );
    }
    Ok(())
}

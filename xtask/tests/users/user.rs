//! A user's crate, built by calling the compiler directly, which takes a fraction of Cargo's time.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use xtask::system::{self, root};

use crate::skip::skip;

static RUNTIME: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libll1gen_runtime.rlib");
    let mut rustc = Command::new("rustc");
    rustc
        .args([
            "--edition=2024",
            "--crate-type=rlib",
            "--crate-name=ll1gen_runtime",
            "--cfg=feature=\"std\"",
            "-o",
        ])
        .arg(&library);
    system::output(
        rustc
            .arg(root().join("ll1gen-runtime/src/lib.rs"))
            .env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION")),
    )
    .unwrap();
    library
});

/// The compiler that checks a library.
static CHECKER: LazyLock<&str> = LazyLock::new(|| {
    if system::output(Command::new("clippy-driver").arg("--version")).is_ok() {
        return "clippy-driver";
    }
    skip("linting the generated code", "clippy");
    "rustc"
});

pub struct User(tempfile::TempDir);

impl User {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn builder(&self) -> ll1gen::Builder {
        ll1gen::Builder::new().quiet(true).out_dir(self.folder())
    }

    #[track_caller]
    pub fn with_grammar(self, name: &str, text: &str) -> Self {
        system::write(&self.folder().join(name), text).unwrap();
        self.builder().compile(self.folder().join(name)).unwrap();
        self
    }

    fn compile(&self, compiler: &str, source: &str, flags: &[&str]) -> Result<String> {
        system::write(&self.folder().join("user.rs"), source)?;
        let mut command = Command::new(compiler);
        command
            .arg("user.rs")
            .args(flags)
            .arg(format!("--extern=ll1gen_runtime={}", RUNTIME.display()));
        system::output(
            command
                .current_dir(self.folder())
                .env("OUT_DIR", self.folder()),
        )
    }

    /// Checks a library, with clippy where that is installed.
    pub fn check(&self, source: &str, edition: &str) -> Result<String> {
        self.compile(
            *CHECKER,
            source,
            &["--edition", edition, "--crate-type=lib", "--emit=metadata"],
        )
    }

    /// Documents a library with warnings denied, and returns what running its examples prints.
    pub fn document(&self, source: &str) -> Result<String> {
        let flags = ["--edition=2024", "--crate-type=lib", "-Dwarnings"];
        self.compile("rustdoc", source, &flags)?;
        self.compile("rustdoc", source, &["--edition=2024", "--test"])
    }

    /// Builds a program and returns what it prints.
    pub fn run(&self, source: &str) -> Result<String> {
        self.compile("rustc", source, &["--edition=2024"])?;
        system::output(&mut Command::new(self.folder().join("user")))
    }
}

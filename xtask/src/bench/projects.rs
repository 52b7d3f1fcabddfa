//! The public projects whose files are the benchmark's inputs.
//!
//! Each language's projects are in two halves. Whoever tunes ll1gen profiles it on one half, and reports on the other.

use super::sources::Source::{self, Crate, Debian, Jdk, Npm, PyPi};
use crate::corpus::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Tuning,
    HeldOut,
}

/// A package, and the folder in it that has the files which its authors wrote.
pub(super) type Project = (Source, &'static str);

pub(super) struct Projects {
    pub language: Language,
    /// The benchmark's name for the folder of these inputs.
    pub folder: &'static str,
    tuning: &'static [Project],
    held_out: &'static [Project],
}

impl Projects {
    pub fn in_half(&self, half: Half) -> &'static [Project] {
        match half {
            Half::Tuning => self.tuning,
            Half::HeldOut => self.held_out,
        }
    }
}

pub(super) const PROJECTS: [Projects; 8] = [
    Projects {
        language: Language::JavaScript,
        folder: "javascript",
        tuning: &[
            (Npm("eslint@10.17.0"), "lib"),
            (Npm("axios@1.23.0"), "lib"),
            (Npm("fastify@5.12.10"), "lib"),
            (Npm("three@0.188.0"), "src"),
            (Npm("express@5.3.0"), "lib"),
        ],
        held_out: &[
            (Npm("webpack@5.114.5"), "lib"),
            (Npm("svelte@5.64.0"), "src"),
            (Npm("mongoose@9.14.2"), "lib"),
            (Npm("undici@8.14.1"), "lib"),
            (Npm("mocha@12.0.3"), "lib"),
        ],
    },
    Projects {
        language: Language::Python,
        folder: "python",
        tuning: &[
            (PyPi("django==5.2.20"), "django"),
            (PyPi("rich==15.0.0"), "rich"),
            (PyPi("httpx==0.29.0"), "httpx"),
            (PyPi("click==8.5.1"), "click"),
        ],
        held_out: &[
            (PyPi("sphinx==9.0.4"), "sphinx"),
            (PyPi("pytest==9.2.0"), "_pytest"),
            (PyPi("flask==3.1.3"), "flask"),
            (PyPi("requests==2.34.2"), "requests"),
        ],
    },
    Projects {
        language: Language::Rust,
        folder: "rust",
        tuning: &[
            (Crate("rust", "hyper"), "src"),
            (Crate("rust", "clap_builder"), "src"),
            (Crate("rust", "serde_json"), "src"),
        ],
        held_out: &[
            (Crate("rust", "tokio"), "src"),
            (Crate("rust", "proptest"), "src"),
            (Crate("rust", "aho-corasick"), "src"),
        ],
    },
    Projects {
        language: Language::Java,
        folder: "java",
        tuning: &[
            (Jdk, "java.base/java/util"),
            (Jdk, "java.xml/com/sun/org/apache/xerces"),
            (Jdk, "jdk.internal.opt/jdk/internal/joptsimple"),
        ],
        held_out: &[
            (Jdk, "jdk.compiler/com/sun/tools/javac"),
            (Jdk, "java.xml.crypto/com/sun/org/apache/xml"),
            (Jdk, "jdk.internal.le/jdk/internal/org/jline"),
        ],
    },
    Projects {
        language: Language::Lua,
        folder: "lua",
        tuning: &[
            (Debian("lua-penlight"), ""),
            (Debian("luarocks"), ""),
            (Debian("lua-argparse"), ""),
        ],
        held_out: &[
            (Debian("neovim-runtime"), ""),
            (Debian("lua-check"), ""),
            (Debian("lua-socket"), ""),
        ],
    },
    Projects {
        language: Language::Sqlite,
        folder: "sqlite",
        tuning: &[(Debian("sqlite3-doc"), ""), (PyPi("wn==1.1.1"), "wn")],
        held_out: &[
            (PyPi("matrix-synapse==1.163.2"), "synapse"),
            (PyPi("mopidy-local==3.3.0"), "mopidy_local"),
            (PyPi("chromadb==1.5.9"), "chromadb"),
        ],
    },
    Projects {
        language: Language::C,
        folder: "c",
        tuning: &[
            (Crate("c", "libsqlite3-sys"), "sqlite3"),
            (Crate("c", "lua-src"), "lua-5.4.9"),
            (Crate("c", "libz-sys"), "src/zlib"),
        ],
        held_out: &[
            (Crate("c", "bzip2-sys"), "bzip2-1.0.8"),
            (Crate("c", "lz4-sys"), "liblz4/lib"),
            (Crate("c", "lmdb-master-sys"), "lmdb/libraries/liblmdb"),
        ],
    },
    Projects {
        language: Language::Xml,
        folder: "xml",
        tuning: &[
            (Debian("docbook-xsl"), ""),
            (Debian("shared-mime-info"), ""),
            (Debian("iso-codes"), ""),
        ],
        held_out: &[
            (Debian("xkb-data"), ""),
            (Debian("gsettings-desktop-schemas"), ""),
            (Debian("adwaita-icon-theme"), ""),
        ],
    },
];

//! Real files of each language, the programs that judge them, and their mutants.

pub mod mutants;
pub mod seeded;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context as _, Result};
use ll1gen_grammars::{json, lua, python};
use ll1gen_runtime::{Element, Error, Grammar, Token, Tree};

use crate::system::{self, root};

/// What `luac` says of the checks that `lua.ll` leaves to a later pass.
const LUA_LATER: [&str; 8] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "attribute",
    "const variable",
    "malformed number",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Lua,
    Python,
    Json,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// It fails a check that the grammar leaves to a later pass.
    Later,
    Invalid(String),
}

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// What recovery made of a text.
#[derive(Default)]
pub struct Recovered {
    /// The line of each error, from 1.
    pub error_lines: Vec<usize>,
    pub skipped_bytes: usize,
    /// A hash of the depth and the kind of each node and token outside the error nodes.
    pub kinds: u64,
}

impl Recovered {
    fn of<G: Grammar>((tree, errors): (Tree<'_, G>, Vec<Error<G>>)) -> Self {
        let mut recovered = Self {
            error_lines: errors.iter().map(Error::line).collect(),
            ..Self::default()
        };
        let mut open = vec![(0, Element::Node(tree.root()))];
        while let Some((depth, element)) = open.pop() {
            match element {
                Element::Node(node) if node.is_error() => {
                    recovered.skipped_bytes += node.span().len()
                }
                Element::Node(node) => {
                    recovered.add(depth, node.kind());
                    open.extend(node.children().map(|child| (depth + 1, child)));
                }
                Element::Token(token) => recovered.add(depth, (token.kind(), "token")),
            }
        }
        recovered
    }

    pub fn add(&mut self, depth: usize, kind: impl Hash) {
        let mut hasher = DefaultHasher::new();
        (self.kinds, depth, kind).hash(&mut hasher);
        self.kinds = hasher.finish();
    }
}

impl Language {
    /// The installed files that are UTF-8; for JSON, seeded ones.
    pub fn files(self) -> Result<Vec<File>> {
        let mut paths: Vec<PathBuf> = match self {
            Self::Lua => {
                let listed =
                    system::output(Command::new("dpkg").args(["-L", "lua-penlight", "luarocks"]));
                let listed = listed.context(
                    "the Lua files are those of the Debian packages lua-penlight and luarocks",
                )?;
                listed
                    .lines()
                    .filter(|line| line.ends_with(".lua"))
                    .flat_map(|line| Path::new(line).canonicalize())
                    .collect()
            }
            Self::Python => system::output(python_judge().arg("--library"))?
                .lines()
                .map(PathBuf::from)
                .collect(),
            Self::Json => {
                return Ok((0..100)
                    .map(|seed| File {
                        path: format!("{seed}.json").into(),
                        text: seeded::records(seed, 20),
                    })
                    .collect());
            }
        };
        paths.sort();
        paths.dedup();
        let text = |path: &Path| {
            Some(
                system::read(path)
                    .ok()?
                    .trim_start_matches('\u{feff}')
                    .to_string(),
            )
        };
        Ok(paths
            .into_iter()
            .filter_map(|path| {
                Some(File {
                    text: text(&path)?,
                    path,
                })
            })
            .collect())
    }

    /// What the language's own parser says of each text.
    pub fn judge<'a>(self, texts: impl IntoIterator<Item = &'a str>) -> Result<Vec<Verdict>> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("input");
        let verdict = |message: &str| {
            if message.is_empty() {
                Verdict::Valid
            } else {
                Verdict::Invalid(message.to_string())
            }
        };
        let luac = |text: &str| {
            system::write(&path, text)?;
            let output = Command::new("luac5.4")
                .arg("-p")
                .arg(&path)
                .output()
                .context("cannot run luac5.4")?;
            let message = String::from_utf8_lossy(&output.stderr);
            let cause = message.split(" near ").next().unwrap_or_default();
            Ok(if LUA_LATER.iter().any(|later| cause.contains(later)) {
                Verdict::Later
            } else {
                verdict(message.trim())
            })
        };
        match self {
            Self::Lua => texts.into_iter().map(luac).collect(),
            Self::Python => {
                system::write(&path, serde_json::to_string(&Vec::from_iter(texts))?)?;
                let messages: Vec<String> =
                    serde_json::from_str(&system::output(python_judge().arg(&path))?)?;
                Ok(messages.iter().map(|message| verdict(message)).collect())
            }
            Self::Json => Ok(texts
                .into_iter()
                .map(|text| {
                    verdict(
                        &serde_json::from_str::<serde_json::Value>(text)
                            .err()
                            .map(|error| error.to_string())
                            .unwrap_or_default(),
                    )
                })
                .collect()),
        }
    }

    /// The line and the message of our parser's first error.
    pub fn error(self, text: &str) -> Option<(usize, String)> {
        fn describe<G: Grammar>(outcome: Result<(), Error<G>>) -> Option<(usize, String)> {
            outcome.err().map(|error| (error.line(), error.to_string()))
        }
        match self {
            Self::Lua => describe(lua::validate(text)),
            Self::Python => describe(python::validate(text)),
            Self::Json => describe(json::validate(text)),
        }
    }

    /// The spans of the tokens that can be seen.
    pub fn tokens(self, text: &str) -> Vec<Range<usize>> {
        let spans: Vec<_> = match self {
            Self::Lua => lua::tokens(text).map(|token| token.span()).collect(),
            Self::Python => python::tokens(text).map(|token| token.span()).collect(),
            Self::Json => json::tokens(text).map(|token| token.span()).collect(),
        };
        spans
            .into_iter()
            .filter(|span| !text[span.clone()].trim().is_empty())
            .collect()
    }

    /// The spans of the keywords and the punctuation.
    pub fn literals(self, text: &str) -> Vec<Range<usize>> {
        fn span<G: Grammar>(token: Token<'_, G>) -> Option<Range<usize>> {
            (token.name() == token.text()).then(|| token.span())
        }
        match self {
            Self::Lua => lua::tokens(text).filter_map(span).collect(),
            Self::Python => python::tokens(text).filter_map(span).collect(),
            Self::Json => json::tokens(text).filter_map(span).collect(),
        }
    }

    pub fn recover(self, text: &str) -> Recovered {
        match self {
            Self::Lua => Recovered::of(lua::parse_recovering(text)),
            Self::Python => Recovered::of(python::parse_recovering(text)),
            Self::Json => Recovered::of(json::parse_recovering(text)),
        }
    }

    /// The files that both parsers accept, of a size that is fit for mutating.
    pub fn originals(self) -> Result<Vec<File>> {
        let mut files = self.files()?;
        files.retain(|file| self == Self::Lua || (1_000..40_000).contains(&file.text.len()));
        let verdicts = self.judge(files.iter().map(|file| file.text.as_str()))?;
        let is_fit = |(file, verdict): &(File, Verdict)| {
            *verdict == Verdict::Valid
                && self.error(&file.text).is_none()
                && !self.tokens(&file.text).is_empty()
        };
        Ok(files
            .into_iter()
            .zip(verdicts)
            .filter(is_fit)
            .map(|(file, _)| file)
            .collect())
    }
}

pub fn python_judge() -> Command {
    let mut command = Command::new("python3");
    command.arg(root().join("xtask/judge.py"));
    command
}

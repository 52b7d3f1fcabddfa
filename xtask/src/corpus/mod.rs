//! Real files of each language, the programs that judge them, and their mutants.

mod files;
mod judges;
mod later;
pub mod mutants;
pub mod seeded;
mod with_ruff;
mod with_syn;
mod with_tree_sitter;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

pub use files::{File, pinned_crates};
pub use judges::{Spans, Verdict, lint_judges};
use ll1gen_grammars::{javascript, rust};
use ll1gen_runtime::{Element, Error, Grammar, Node, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Lua,
    Python,
    Json,
    Rust,
    Java,
    JavaScript,
    Sqlite,
    Jinja,
}

/// Works out an expression in which `$name` is the module of a language.
macro_rules! with_module {
    ($language:expr, $name:ident => $work:expr) => {
        with_module!($language, $name => $work; Lua lua, Python python, Json json, Rust rust, Java java,
            JavaScript javascript, Sqlite sqlite, Jinja jinja)
    };
    ($language:expr, $name:ident => $work:expr; $($variant:ident $module:ident),*) => {
        match $language {
            $(Language::$variant => {
                use ll1gen_grammars::$module as $name;
                $work
            })*
        }
    };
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
    pub const ALL: [Self; 8] = [
        Self::Lua,
        Self::Python,
        Self::Json,
        Self::Rust,
        Self::Java,
        Self::JavaScript,
        Self::Sqlite,
        Self::Jinja,
    ];

    /// The line and the message of our parser's first error. JavaScript may be a script or a module.
    pub fn error(self, text: &str) -> Option<(usize, String)> {
        let error = with_module!(self, module => {
            module::validate(text).err().map(|error| (error.line(), error.to_string()))
        })?;
        match self {
            Self::JavaScript => {
                let other = javascript::module_parser().validate(text).err()?;
                Some(error.max((other.line(), other.to_string())))
            }
            _ => Some(error),
        }
    }

    /// Why a text that parses has no model, if it has none.
    pub fn model_error(self, text: &str) -> Option<String> {
        if self == Self::JavaScript && javascript::parse_module_model(text).is_ok() {
            return None;
        }
        with_module!(self, module => module::parse_model(text).err().map(|error| error.to_string()))
    }

    /// The spans of the tokens that can be seen.
    pub fn tokens(self, text: &str) -> Vec<Range<usize>> {
        let mut spans: Vec<_> =
            with_module!(self, module => module::tokens(text).map(|token| token.span()).collect());
        spans.retain(|span| !text[span.clone()].trim().is_empty());
        spans
    }

    /// The spans of the keywords and the punctuation.
    pub fn literals(self, text: &str) -> Vec<Range<usize>> {
        let is_same = |name: &str, text: &str| match self {
            Self::Sqlite => name == text.to_ascii_lowercase(),
            _ => name == text,
        };
        with_module!(self, module => {
            let literals = module::tokens(text).filter(|token| is_same(token.name(), token.text()));
            literals.map(|token| token.span()).collect()
        })
    }

    pub fn recover(self, text: &str) -> Recovered {
        with_module!(self, module => Recovered::of(module::parse_recovering(text)))
    }

    /// The binary expressions in a text of Rust or JavaScript, as the judge counts them.
    pub fn binary_spans(self, text: &str) -> Spans {
        fn spans<G: Grammar>(root: Node<'_, G>, counts: impl Fn(&Node<'_, G>) -> bool) -> Spans {
            let nodes = root.walk().nodes().filter(counts);
            nodes
                .map(|node| (node.span().start, node.span().end))
                .collect()
        }
        let is_binary = |node: &Node<'_, javascript::Grammar>| node.rule() == "binary";
        let has_operator = |node: &Node<'_, rust::Grammar>| {
            let is_plain = || node.children().any(|child| child.text() == "=");
            node.rule() == "binary" || node.rule() == "assignment" && !is_plain()
        };
        let found = match self {
            Self::Rust => rust::parse(text)
                .ok()
                .map(|tree| spans(tree.root(), has_operator)),
            _ => match javascript::parse(text) {
                Ok(tree) => Some(spans(tree.root(), is_binary)),
                Err(_) => javascript::parse_module(text)
                    .ok()
                    .map(|tree| spans(tree.root(), is_binary)),
            },
        };
        found.unwrap_or_default()
    }
}

//! Real files of each language, the programs that judge them, and their mutants.

mod files;
mod judges;
mod later;
pub mod mutants;
pub mod seeded;
mod with_gcc;
mod with_ruff;
mod with_syn;
mod with_tree_sitter;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

pub use files::{File, jdk_sources, pinned_crates, unpacked_once};
pub use judges::{Spans, Verdict, lint_judges};
use ll1gen_grammars::{c, c_scanner, javascript, rust, xml, xml_scanner};
use ll1gen_runtime::{Element, Error, Grammar, Node, Token, Tree};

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
    C,
    Xml,
}

/// Works out an expression in which `$parser` is a parser of a language, and `$tokens` lists the tokens of a text.
macro_rules! with_parser {
    ($language:expr, ($parser:pat, $tokens:pat) => $work:expr) => {
        with_parser!($language, ($parser, $tokens) => $work;
            Lua lua, Python python, Json json, Rust rust, Java java, JavaScript javascript, Sqlite sqlite, Jinja jinja;
            C c::parser().scanner(c_scanner::Typedefs::default()),
            Xml xml::parser().scanner(xml_scanner::Tags::default()))
    };
    (
        $language:expr, ($parser:pat, $tokens:pat) => $work:expr;
        $($plain:ident $module:ident),*;
        $($scanned:ident $with_scanner:expr),*
    ) => {
        match $language {
            $(Language::$plain => {
                let $parser = ll1gen_grammars::$module::parser();
                let $tokens = |text| Vec::from_iter(ll1gen_grammars::$module::tokens(text).map(Word::of));
                $work
            })*
            $(Language::$scanned => {
                let $parser = $with_scanner;
                let $tokens = |text| Vec::from_iter($with_scanner.parse_recovering(text).0.walk().tokens().map(Word::of));
                $work
            })*
        }
    };
}

/// A token without its grammar's types.
struct Word {
    name: String,
    span: Range<usize>,
}

impl Word {
    fn of<G: Grammar>(token: Token<'_, G>) -> Self {
        Self {
            name: token.name().to_string(),
            span: token.span(),
        }
    }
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
    /// The languages on which recovery is measured.
    pub const RECOVERED: [Self; 8] = [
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
        let error = with_parser!(self, (mut parser, _) => {
            parser.validate(text).err().map(|error| (error.line(), error.to_string()))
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
        with_parser!(self, (mut parser, _) => parser.parse_model(text).err().map(|error| error.to_string()))
    }

    /// The spans of the tokens that can be seen.
    pub fn tokens(self, text: &str) -> Vec<Range<usize>> {
        let words = with_parser!(self, (_, tokens) => tokens(text));
        let mut spans = Vec::from_iter(words.into_iter().map(|word| word.span));
        spans.retain(|span| !text[span.clone()].trim().is_empty());
        spans
    }

    /// The spans of the keywords and the punctuation.
    pub fn literals(self, text: &str) -> Vec<Range<usize>> {
        let is_same = |name: &str, text: &str| match self {
            Self::Sqlite => name == text.to_ascii_lowercase(),
            _ => name == text,
        };
        let mut words = with_parser!(self, (_, tokens) => tokens(text));
        words.retain(|word| is_same(&word.name, &text[word.span.clone()]));
        words.into_iter().map(|word| word.span).collect()
    }

    pub fn recover(self, text: &str) -> Recovered {
        with_parser!(self, (mut parser, _) => Recovered::of(parser.parse_recovering(text)))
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

//! A grammar that is loaded while the program runs.

use std::fmt;
use std::path::Path;

use ll1gen_runtime::internal::Tables;
use ll1gen_runtime::{Dynamic, Parser, Tree};

use crate::analysis::written::Written;
use crate::base::render::render;
use crate::base::stack::on_large_stack;
use crate::error::Error;
use crate::files;
use crate::grammar::Grammar;
use crate::pipeline::Run;

type SyntaxError = ll1gen_runtime::Error<Dynamic>;

/// A parser for a grammar that is only known at run time, as on the command line.
///
/// Its trees have no typed views: go by a node's `rule` and a token's `name`. It lexes from tables, without the
/// faster code that a generated module has.
///
/// ```
/// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// assert_eq!(language.parse("x+x")?.root().rule(), "sum");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Language {
    tables: Tables,
    entries: Vec<String>,
    warnings: Vec<String>,
}

impl Language {
    /// Builds a `.ll` or `.bnf` file, with its imports. Look at its [`warnings`](Self::warnings) too.
    ///
    /// # Errors
    /// If the grammar has mistakes or a token that is not external and has no pattern, or a file cannot be read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("pairs.bnf", "S -> ( S ) | ε")?;
    /// assert!(ll1gen::Language::load("pairs.bnf")?.validate("( )").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(grammar: impl AsRef<Path>) -> Result<Self, Error> {
        let path = grammar.as_ref();
        on_large_stack(|| {
            let root = files::read(path).map_err(|cause| Error::io("read", path, &cause))?;
            let mut run = Run::default();
            let grammar = run.read(path, root, &files::read);
            Self::build(run, grammar)
        })
    }

    /// Builds a grammar that has no imports. `name` is for messages, and ends in `.ll` or `.bnf`.
    ///
    /// # Errors
    /// If the grammar has mistakes or a token that is not external and has no pattern.
    ///
    /// ```
    /// let error = ll1gen::Language::from_text("typo.ll", "list = itme*;").unwrap_err();
    /// assert!(error.codes().eq(["undefined"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        on_large_stack(|| {
            let mut run = Run::default();
            let grammar = run.read_text(name, text);
            Self::build(run, grammar)
        })
    }

    fn build(mut run: Run, grammar: Option<Grammar>) -> Result<Self, Error> {
        let grammar = grammar.ok_or_else(|| Error::rejected(&run))?;
        if run.diagnostics.check(grammar.require_lexer()).is_none() {
            return Err(Error::rejected(&run));
        }
        let built = run.build(&Written::new(&grammar));
        let (_, built) = built.ok_or_else(|| Error::rejected(&run))?;
        let warnings = run
            .diagnostics
            .sorted()
            .into_iter()
            .map(|warning| render(warning, &run.sources, false));
        Ok(Self {
            tables: built.tables,
            entries: grammar
                .entries
                .iter()
                .map(|&rule| grammar.rules[rule].name.clone())
                .collect(),
            warnings: run.reading_note().into_iter().chain(warnings).collect(),
        })
    }

    /// What a build script would have printed about the grammar.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert_eq!(language.warnings().count(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }

    /// Parses a text from the first entry point.
    ///
    /// # Errors
    /// The first error in the text.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert_eq!(language.parse("x+").unwrap_err().column(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse<'a>(&'a self, text: &'a str) -> Result<Tree<'a, Dynamic>, SyntaxError> {
        self.parser().parse(text)
    }

    /// Checks a text, and builds nothing.
    ///
    /// # Errors
    /// The first error in the text.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert!(language.validate("x+x").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn validate(&self, text: &str) -> Result<(), SyntaxError> {
        self.parser().validate(text)
    }

    /// Parses a text whatever its errors, and returns those too.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert_eq!(language.parse_recovering("x+").1.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_recovering<'a>(&'a self, text: &'a str) -> (Tree<'a, Dynamic>, Vec<SyntaxError>) {
        self.parser().parse_recovering(text)
    }

    /// A parser for the first entry point, with all the options and ways to parse.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert_eq!(language.parser().parse_prefix("x+x+")?.1, "+");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parser(&self) -> Parser<'_, Dynamic> {
        Parser::new(&self.tables, 0)
    }

    /// A parser for the entry point with a name.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert!(language.parser_for("sum").is_some() && language.parser_for("term").is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parser_for(&self, entry: &str) -> Option<Parser<'_, Dynamic>> {
        let index = self.entries.iter().position(|name| name == entry)?;
        Some(Parser::new(&self.tables, index))
    }

    /// The name of a kind of token, as errors and `expected_at` give them.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let error = language.parse("x+").unwrap_err();
    /// assert!(error.expected().map(|kind| language.token_name(kind)).eq([Some("x")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn token_name(&self, kind: u16) -> Option<&str> {
        Some(&self.tables.tokens.get(usize::from(kind))?.name)
    }

    /// The kind of the token with a name or a literal text, as a [`Scanner`](ll1gen_runtime::Scanner) gives it.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("note.ll", "note = '#' TEXT; external TEXT;")?;
    /// let kind = language.token_kind("TEXT").unwrap();
    /// assert_eq!(language.token_name(kind), Some("TEXT"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn token_kind(&self, name: &str) -> Option<u16> {
        let mut tokens = self.tables.tokens.iter();
        Some(tokens.position(|token| token.name == name)? as u16)
    }

    /// The rule that makes a kind of node, and the name of its alternative if that has one. A
    /// [`Scanner`](ll1gen_runtime::Scanner) hears of nodes by their kinds.
    ///
    /// ```
    /// let language = ll1gen::Language::from_text("sums.ll", "sum = sum '+' 'x' -> Add | 'x';")?;
    /// let kind = language.parse("x+x")?.root().kind();
    /// assert_eq!(language.node_name(kind), Some(("sum", Some("Add"))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn node_name(&self, kind: u16) -> Option<(&str, Option<&str>)> {
        let node = self.tables.nodes.get(usize::from(kind))?;
        let alternative = Some(&*node.alternative).filter(|name| !name.is_empty());
        Some((&node.rule, alternative))
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language")
            .field("entries", &self.entries)
            .finish_non_exhaustive()
    }
}

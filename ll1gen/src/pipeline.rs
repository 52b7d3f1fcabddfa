//! The stages in order, from a grammar's files to its tables and its module.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ll1gen_runtime::Parser;
use ll1gen_runtime::internal::{Dynamic, Tables, TokenInfo};

use crate::analysis::checks;
use crate::analysis::written::Written;
use crate::automaton::{self, Automaton, FarLook, Outcome, Rewrites, Unbounded, Walk};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::{Sources, Span};
use crate::emit::{self, Backend, Module, Parts};
use crate::explain::{self, AmbiguityFinder, TokenTrials};
use crate::grammar::{self, Ambiguity, Grammar, NodeId, TokenId};
use crate::scanner::{self, Scanner};
use crate::schema::{self, Schema};
use crate::syntax::ast::Item;
use crate::syntax::{self, Declarations, Notation, ReadFile, Symbols, Typed};
use crate::tables;

/// How far a decision may look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    /// At most this many tokens.
    Tokens(usize),
    /// As far as it takes.
    Any,
}

/// What a user can choose outside the grammar.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Accept only a grammar that is LL(1) as written.
    pub strict: bool,
    /// Overrides the grammar's `option lookahead`.
    pub lookahead: Option<Lookahead>,
    /// Overrides the grammar's `option ambiguity`.
    pub ambiguity: Option<Ambiguity>,
    /// What the symbols of a `.bnf` file are.
    pub symbols: Option<Symbols>,
    /// How the module parses.
    pub backend: Backend,
    /// Write typed views and actions.
    pub typed: bool,
    /// Overrides the grammar's `option model`.
    pub model: Option<bool>,
    /// Give a help for each conflict and each mistake with tokens. Each help is tried before it is printed, which
    /// builds the parser several more times.
    pub advises: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strict: false,
            lookahead: None,
            ambiguity: None,
            symbols: None,
            backend: Backend::Tables,
            typed: true,
            model: None,
            advises: true,
        }
    }
}

/// One run of the generator: what it has read, and what it has to say.
#[derive(Debug, Default)]
pub struct Run {
    /// What the user chose.
    pub options: Options,
    /// The files that were read.
    pub sources: Sources,
    /// All errors and warnings so far.
    pub diagnostics: Diagnostics,
    /// How a `.bnf` file was read.
    pub typed: Typed,
}

/// What [`Run::check`] could build.
pub struct Checked {
    /// The lexer. A grammar whose parser has conflicts still has one.
    pub scanner: Option<Scanner>,
    /// The parser, if the grammar has no error at all.
    pub built: Option<Built>,
}

/// A parser, ready to run or to write out.
pub struct Built {
    pub(crate) automaton: Rc<Automaton>,
    /// How the grammar was rewritten to make this parser.
    pub rewrites: Rewrites,
    /// What the runtime runs.
    pub tables: Tables,
    /// A parser runs without this, so a schema that is too large is an error only for those who need it.
    schema: Result<Schema, Diagnostic>,
}

impl Built {
    /// Checks that the parser's trees have their labels.
    ///
    /// # Errors
    /// If the grammar is too large for the labels to be worked out.
    pub fn require_labels(&self) -> Result<(), Diagnostic> {
        self.schema.as_ref().map(drop).map_err(Clone::clone)
    }

    /// The runtime's parser for the entry point with this index.
    pub fn parser(&self, entry: usize) -> Parser<'_, Dynamic> {
        Parser::new(&self.tables, entry)
    }

    /// The table's column for each token of a text, and then for the end of input. A column is a token together with
    /// the kind of space before it.
    pub fn columns(&self, text: &str, tokens: &[TokenId], spans: &[Range<usize>]) -> Vec<TokenId> {
        let end = text.len()..text.len();
        let mut last_end = 0;
        let column = |(token, span): (&TokenId, &Range<usize>)| {
            let offset = self
                .tables
                .offset_after(text.as_bytes(), last_end..span.start);
            last_end = span.end;
            TokenId(token.0 + usize::from(offset))
        };
        tokens
            .iter()
            .zip(spans)
            .chain([(&TokenId::END, &end)])
            .map(column)
            .collect()
    }

    /// The steps that the parser takes on some tokens, or on their [`Self::columns`].
    pub fn walk(&self, entry: usize, tokens: &[TokenId]) -> Walk<'_> {
        Walk::new(&self.automaton, &self.tables, entry, tokens)
    }

    /// The most tokens that a decision looks at.
    pub fn lookahead(&self) -> usize {
        self.automaton.decisions.lookahead()
    }

    /// Whether the `@prefer` or `@commit` at a span settles something.
    pub fn settles(&self, mark: Span) -> bool {
        self.automaton.decisions.settling.contains(&mark)
    }

    /// Whether the parser makes any decision while parsing.
    pub fn has_forks(&self) -> bool {
        self.automaton.decisions.has_forks()
    }

    /// Whether a search at those decisions finds a sentence with two trees. False does not prove that there is none.
    pub fn finds_ambiguity(&self, grammar: &Grammar) -> bool {
        automaton::finds_ambiguity(grammar, &self.automaton)
    }

    /// The decisions that the parser makes while parsing, in the order of the grammar.
    pub fn unbounded(&self, grammar: &Grammar) -> Vec<Unbounded> {
        automaton::unbounded(grammar, &self.automaton)
    }

    /// The decisions that need more than one token of lookahead.
    pub fn far_looks(&self) -> Vec<FarLook> {
        automaton::far_looks(&self.automaton)
    }

    /// For each external token, the nodes that the scanner hears of only after it has been asked for that token.
    pub fn late_nodes(&self, grammar: &Grammar) -> BTreeMap<TokenId, BTreeSet<NodeId>> {
        automaton::late_nodes(grammar, &self.automaton)
    }

    /// Makes a finder for the places where an input has several trees. `scanner` must be the lexer of this parser.
    ///
    /// # Errors
    /// If the tables that it needs are past a limit.
    pub fn ambiguity_finder<'a>(
        &'a self,
        grammar: &'a Grammar,
        scanner: &Scanner,
    ) -> Result<AmbiguityFinder<'a>, Diagnostic> {
        AmbiguityFinder::new(grammar, scanner, &self.automaton, &self.tables)
    }
}

impl Run {
    /// A run that has read nothing yet.
    pub fn new(options: Options) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    /// Reads a grammar, whose own file is `root`. It may still have errors, with stand-ins for what is wrong.
    pub fn read(
        &mut self,
        path: &Path,
        root: (PathBuf, Vec<u8>),
        read_file: ReadFile<'_>,
    ) -> Option<Grammar> {
        let found = syntax::read(
            path,
            root,
            read_file,
            self.options.symbols,
            &mut self.sources,
            &mut self.diagnostics,
        );
        self.typed = found.typed;
        // Stop after a syntax error, or each rule that could not be read would also be reported as undefined.
        if !self.is_clean() {
            return None;
        }
        let mut grammar = self.lower(found.items, found.notation)?;
        match self.options.lookahead {
            Some(Lookahead::Tokens(cap)) => {
                (grammar.lookahead, grammar.has_any_lookahead) = (cap, false)
            }
            Some(Lookahead::Any) => grammar.has_any_lookahead = true,
            None => {}
        }
        grammar.ambiguity = self.options.ambiguity.unwrap_or(grammar.ambiguity);
        grammar.has_model = self.options.model.unwrap_or(grammar.has_model);
        Some(grammar)
    }

    fn lower(&mut self, items: Vec<Item>, notation: Notation) -> Option<Grammar> {
        let left_over = syntax::left_over(&items, &self.sources);
        let items = syntax::combine(items, &self.sources, &mut self.diagnostics);
        let grammar = grammar::lower(&items, notation, &mut self.diagnostics);
        self.diagnostics.drop_warnings(|warning| {
            let span = warning.span();
            warning.code == Code::Unused
                && span.file != 0
                && left_over.contains(self.sources.text(span))
        });
        grammar
    }

    /// Reads a grammar that has no imports. `name` ends in `.ll` or `.bnf`.
    pub fn read_text(&mut self, name: &str, text: impl Into<Vec<u8>>) -> Option<Grammar> {
        self.read(name.as_ref(), (name.into(), text.into()), &no_files)
    }

    /// The declarations of a text as they are written, before any name is resolved.
    pub fn read_items(&mut self, name: &str, text: &str) -> Vec<Item> {
        let found = self.declarations(name.as_ref(), text.into(), &no_files);
        found.items
    }

    /// The names of the rules and templates that a text defines, whatever else is wrong with it.
    pub fn rule_names(&mut self, name: &str, text: &str) -> Vec<String> {
        let items = self.read_items(name, text);
        let name = |item| match item {
            Item::Rule(rule) => Some(rule.name.text),
            _ => None,
        };
        items.into_iter().filter_map(name).collect()
    }

    /// Reads one file without its imports, and resolves no name. `None` if it has a syntax error.
    pub fn check_syntax(&mut self, path: &Path, bytes: Vec<u8>) -> Option<Notation> {
        let found = self.declarations(path, bytes, &|path| Ok((path.into(), Vec::new())));
        self.typed = found.typed;
        self.is_clean().then_some(found.notation)
    }

    fn declarations(
        &mut self,
        path: &Path,
        bytes: Vec<u8>,
        read_file: ReadFile<'_>,
    ) -> Declarations {
        syntax::read(
            path,
            (path.into(), bytes),
            read_file,
            self.options.symbols,
            &mut self.sources,
            &mut self.diagnostics,
        )
    }

    /// Checks that every rule derives a sentence, which all work on a grammar's sets needs.
    pub fn check_sentences(&mut self, written: &Written<'_>) {
        checks::check_sentences(written, &mut self.diagnostics);
    }

    /// Builds only the lexer, without the checks of [`Self::scan`]. Tokens that tie are in the order of the grammar.
    pub fn lexer(&mut self, grammar: &Grammar) -> Option<Scanner> {
        scanner::build(grammar, &mut self.diagnostics)
    }

    /// Builds the lexer, and checks that every rule derives something. `None` if there is any error so far.
    pub fn scan(&mut self, written: &Written<'_>) -> Option<Scanner> {
        let scanner = scanner::build(written.plain.grammar, &mut self.diagnostics);
        if let Some(scanner) = &scanner {
            let mut trials =
                TokenTrials::new(written, &self.sources, scanner, self.options.advises);
            explain::report_overlaps(&mut trials, &mut self.diagnostics);
        }
        self.check_sentences(written);
        scanner.filter(|_| self.is_clean())
    }

    /// Tables that only cut a text into tokens, for a grammar whose parser does not build. Without a
    /// parser there is no context, so no token is split, and all but the `contextual` ones compete.
    pub fn lexer_tables(grammar: &Grammar, scanner: &Scanner) -> Tables {
        let mut tables = tables::for_lexer(grammar, scanner);
        tables.lexer.reach = Vec::new().into();
        tables.lexer.is_guided = false;
        for token in tables.tokens.to_mut() {
            token.flags &= !TokenInfo::CONTESTED;
        }
        tables
    }

    /// Builds the lexer and the parser, with every check.
    pub fn build(&mut self, written: &Written<'_>) -> Option<(Scanner, Built)> {
        let scanner = self.scan(written);
        let built = self.build_after_scan(written, scanner.as_ref());
        scanner.zip(built)
    }

    /// Does all that `ll1gen check` does after reading: builds the lexer and the parser, and checks the module's names.
    pub fn check(&mut self, written: &Written<'_>) -> Checked {
        let scanner = self.scan(written);
        let built = self.build_after_scan(written, scanner.as_ref());
        let built = scanner.as_ref().zip(built).and_then(|(scanner, built)| {
            self.diagnostics.check(written.interrupt.check())?;
            self.module(written, scanner, &built)?;
            Some(built)
        });
        Checked { scanner, built }
    }

    /// The part of [`Self::build`] after [`Self::scan`]. Recursion is checked even if the lexer did not build.
    fn build_after_scan(
        &mut self,
        written: &Written<'_>,
        scanner: Option<&Scanner>,
    ) -> Option<Built> {
        let soft = scanner.map_or(&[][..], |scanner| &scanner.soft);
        automaton::check_recursion(written, soft, &mut self.diagnostics);
        let scanner = scanner?;
        let mut trials = TokenTrials::new(written, &self.sources, scanner, self.options.advises);
        explain::warn_of_dead_tokens(&mut trials, emit::token_name, &mut self.diagnostics);
        explain::warn_of_line_breaks(&mut trials, &mut self.diagnostics);
        self.parser(written, scanner)
    }

    /// A run with the same files and no diagnostics, for a build whose errors nobody will read.
    pub fn trial(&self) -> Self {
        Self {
            options: Options {
                advises: false,
                ..self.options
            },
            sources: self.sources.clone(),
            ..Self::default()
        }
    }

    /// The parser that the grammar would have with `option ambiguity = first;`, which settles all conflicts.
    pub fn first_tree_parser(&self, written: &Written<'_>) -> Option<Built> {
        let grammar = Grammar {
            ambiguity: Ambiguity::First,
            ..written.plain.grammar.clone()
        };
        let mut settled = Written::new(&grammar);
        settled.interrupt = written.interrupt.clone();
        self.trial().build(&settled).map(|(_, built)| built)
    }

    /// The parser for a lexer from [`Self::scan`], for a caller that can do without one. This run is left as it is; the
    /// error holds its diagnostics together with the new ones.
    pub fn try_parser(
        &self,
        written: &Written<'_>,
        scanner: &Scanner,
    ) -> Result<Built, Diagnostics> {
        let mut trial = Self {
            options: self.options,
            sources: self.sources.clone(),
            diagnostics: self.diagnostics.clone(),
            typed: Typed::default(),
        };
        automaton::check_recursion(written, &scanner.soft, &mut trial.diagnostics);
        trial.parser(written, scanner).ok_or(trial.diagnostics)
    }

    fn parser(&mut self, written: &Written<'_>, scanner: &Scanner) -> Option<Built> {
        let grammar = written.plain.grammar;
        if self.is_clean() && self.options.strict {
            let builds = || {
                automaton::build(written, &scanner.soft)
                    .is_ok_and(|outcome| outcome.conflicts.is_empty())
            };
            explain::require_ll1(written, scanner, builds, &mut self.diagnostics);
        }
        if !self.is_clean() {
            return None;
        }
        let outcome = self
            .diagnostics
            .check(automaton::build(written, &scanner.soft))?;
        self.diagnostics.check(written.interrupt.check())?;
        if !outcome.conflicts.is_empty() {
            explain::report_conflicts(
                written,
                &self.sources,
                scanner,
                &outcome,
                self.options.advises,
                &mut self.diagnostics,
            );
            self.diagnostics.check(written.interrupt.check());
            return None;
        }
        let Outcome {
            automaton,
            rewrites,
            remarks,
            ..
        } = outcome;
        for remark in remarks.sorted() {
            self.diagnostics.push(remark.clone());
        }
        let mut trials = TokenTrials::new(written, &self.sources, scanner, self.options.advises);
        explain::report_competing_ties(&mut trials, &automaton, &mut self.diagnostics);
        if !self.is_clean() {
            return None;
        }
        let mut tables = self
            .diagnostics
            .check(tables::build(written, scanner, &automaton))?;
        explain::warn_of_losses(grammar, scanner, &automaton, &tables, &mut self.diagnostics);
        explain::warn_of_unheard(grammar, &automaton, &mut self.diagnostics);
        let uncopied = grammar.before_copying();
        let schema = schema::build(&uncopied);
        if let Ok(schema) = &schema {
            schema.add_to(&uncopied, &mut tables);
        }
        Some(Built {
            schema,
            automaton,
            rewrites,
            tables,
        })
    }

    /// Puts the module together, which checks its names.
    pub fn module(
        &mut self,
        written: &Written<'_>,
        scanner: &Scanner,
        built: &Built,
    ) -> Option<Module> {
        let grammar = written.plain.grammar.before_copying();
        let uncopied = matches!(grammar, Cow::Owned(_)).then(|| Written::new(&grammar));
        let parts = Parts {
            written: uncopied.as_ref().unwrap_or(written),
            scanner,
            automaton: &built.automaton,
            tables: &built.tables,
            schema: &built.schema,
        };
        emit::module(
            &parts,
            self.options.backend,
            self.options.typed,
            &mut self.diagnostics,
        )
    }

    /// The text of a grammar's module. It holds the name of the grammar's file, but no path.
    pub fn generate(&mut self, written: &Written<'_>) -> Option<String> {
        let (scanner, built) = self.build(written)?;
        let module = self.module(written, &scanner, &built)?;
        self.diagnostics
            .check(module.text(&built.tables, &self.sources))
    }

    /// A note that shows how a `.bnf` file was read, unless that was literally.
    pub fn reading_note(&self) -> Option<String> {
        let reading = self
            .typed
            .reading
            .as_ref()
            .filter(|reading| !reading.is_empty())?;
        let lines: String = reading.lines().map(|line| format!("  {line}\n")).collect();
        Some(format!("note: the grammar is read as\n{lines}"))
    }

    /// Whether there is no error so far.
    pub fn is_clean(&self) -> bool {
        self.diagnostics.errors() == 0
    }
}

fn no_files(_: &Path) -> std::io::Result<(PathBuf, Vec<u8>)> {
    Err(std::io::Error::other(
        "a grammar that is given as text has no imports",
    ))
}

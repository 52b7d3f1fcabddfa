//! The stages in order, from a grammar's files to its tables and its module.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ll1gen_runtime::internal::Tables;

use crate::analysis::checks;
use crate::analysis::witness::Witnesses;
use crate::analysis::written::Written;
use crate::automaton::{self, Automaton, Conflict, Rewrites};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Sources;
use crate::emit::{self, Backend, Module, Parts};
use crate::explain::{DECLARE, Explainer, MAX_CONFLICTS};
use crate::grammar::{self, Grammar};
use crate::scanner::{self, Scanner};
use crate::syntax::{self, Notation, ReadFile};
use crate::tables;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Accept only a grammar that is LL(1) as written.
    pub strict: bool,
    /// Overrides the grammar's own cap on lookahead.
    pub lookahead: Option<usize>,
    pub backend: Backend,
    /// Write typed views and actions.
    pub typed: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strict: false,
            lookahead: None,
            backend: Backend::Tables,
            typed: true,
        }
    }
}

/// One run of the generator: what it has read, and what it has to say.
#[derive(Debug, Default)]
pub struct Run {
    pub options: Options,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
}

/// A parser, ready to run or to write out.
pub struct Built {
    pub automaton: Rc<Automaton>,
    pub rewrites: Rewrites,
    pub tables: Tables,
}

impl Run {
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
        let items = syntax::read(
            path,
            root,
            read_file,
            &mut self.sources,
            &mut self.diagnostics,
        );
        // Whatever could not be read would come back as undefined names.
        self.is_clean().then_some(())?;
        let mut grammar = grammar::lower(&items, Notation::of(path), &mut self.diagnostics)?;
        grammar.lookahead = self.options.lookahead.unwrap_or(grammar.lookahead);
        Some(grammar)
    }

    /// Reads a grammar that has no imports. `name` ends in `.ll` or `.bnf`.
    pub fn read_text(&mut self, name: &str, text: impl Into<Vec<u8>>) -> Option<Grammar> {
        let no_files = |_: &Path| {
            Err(std::io::Error::other(
                "a grammar that is given as text has no imports",
            ))
        };
        self.read(name.as_ref(), (name.into(), text.into()), &no_files)
    }

    /// Builds the lexer, and checks that every rule derives something. `None` if there is any error so far.
    pub fn scan(&mut self, written: &Written<'_>) -> Option<Scanner> {
        let scanner = scanner::build(written.plain.grammar, &mut self.diagnostics);
        checks::check_sentences(written, &mut self.diagnostics);
        scanner.filter(|_| self.is_clean())
    }

    /// Builds the lexer and the parser, with every check.
    pub fn build(&mut self, written: &Written<'_>) -> Option<(Scanner, Built)> {
        let scanner = self.scan(written);
        checks::check_recursion(written, &mut self.diagnostics);
        let scanner = scanner?;
        let built = self.parser(written, &scanner)?;
        Some((scanner, built))
    }

    /// The parser for a lexer from [`Self::scan`], for a caller that can do without one. This run is left as it is; the
    /// error holds its diagnostics together with the new ones.
    pub fn try_parser(
        &self,
        written: &Written<'_>,
        scanner: &Scanner,
    ) -> Result<Built, Diagnostics> {
        let mut trial = Self {
            diagnostics: self.diagnostics.clone(),
            ..Self::new(self.options)
        };
        checks::check_recursion(written, &mut trial.diagnostics);
        trial.parser(written, scanner).ok_or(trial.diagnostics)
    }

    fn parser(&mut self, written: &Written<'_>, scanner: &Scanner) -> Option<Built> {
        self.is_clean().then_some(())?;
        if self.options.strict {
            Explainer::new(written, scanner, true).require_ll1(&mut self.diagnostics);
            self.is_clean().then_some(())?;
        }
        let (automaton, rewrites) = automaton::build(written, &scanner.soft, &mut self.diagnostics)
            .map_err(|conflicts| self.explain(written, scanner, &conflicts))
            .ok()?;
        scanner::check_contexts(
            written.plain.grammar,
            scanner,
            automaton.contexts(),
            &mut self.diagnostics,
        );
        self.is_clean().then_some(())?;
        let tables = self
            .diagnostics
            .check(tables::build(written, scanner, &automaton))?;
        Some(Built {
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
        let parts = Parts {
            written,
            scanner,
            automaton: &built.automaton,
            tables: &built.tables,
        };
        emit::module(
            &parts,
            self.options.backend,
            self.options.typed,
            &mut self.diagnostics,
        )
    }

    /// The text of a grammar's module. It holds the name of the grammar's file, but no path.
    pub fn generate(&mut self, grammar: &Grammar) -> Option<String> {
        let written = Written::new(grammar);
        let (scanner, built) = self.build(&written)?;
        let module = self.module(&written, &scanner, &built)?;
        let name = self.sources.files[0]
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        self.diagnostics.check(module.text(&built.tables, &name))
    }

    pub fn is_clean(&self) -> bool {
        self.diagnostics.errors() == 0
    }

    fn explain(&mut self, written: &Written<'_>, scanner: &Scanner, conflicts: &[Conflict]) {
        let explainer = Explainer::new(written, scanner, false);
        let mut advised = Vec::new();
        for (automaton, clash) in conflicts.iter().take(MAX_CONFLICTS) {
            let witnesses = Witnesses::new(&automaton.machine, &automaton.flow);
            let conflict =
                explainer.conflict(&automaton.machine, &automaton.flow, &witnesses, clash);
            // An operator without a level clashes with every other, and one declaration mends them all.
            if !advised.contains(&conflict.help) {
                advised.extend(
                    conflict
                        .help
                        .clone()
                        .filter(|help| help.contains(DECLARE))
                        .map(Some),
                );
                self.diagnostics.push(conflict);
            }
        }
    }
}

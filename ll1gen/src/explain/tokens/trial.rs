//! Tests a suggested fix to the tokens before it is printed. A *trial* builds the grammar again with the fix applied.
//! The trials of one [`TokenTrials`] share a budget.

use std::collections::BTreeSet;
use std::rc::Rc;

use ll1gen_runtime::internal::Tables;

use crate::analysis::checks;
use crate::analysis::written::Written;
use crate::automaton;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Edit, Sources, Span};
use crate::grammar::{self, Grammar};
use crate::scanner::{self, Overlap, Scanner};
use crate::syntax::{self, Notation};
use crate::tables;

/// No more edits are tried once the builds have taken this many steps.
const MAX_WORK: usize = 3_000_000;
/// One diagnostic needs no more trials than this, so these few have a larger budget. Only the largest grammars, each of
/// whose builds takes seconds, spend that.
const FIRST_TRIALS: usize = 5;
const MAX_WORK_OF_FIRST_TRIALS: usize = 100 * MAX_WORK;
/// The most edits that are tried.
const MAX_TRIALS: usize = 100;

/// A grammar with its lexer, and the means to try edits of it.
pub struct TokenTrials<'a> {
    pub(super) written: &'a Written<'a>,
    pub(super) grammar: &'a Grammar,
    pub(super) sources: &'a Sources,
    pub(super) scanner: &'a Scanner,
    is_on: bool,
    parsers: Vec<(Vec<Edit>, Option<Rc<EditedParser>>)>,
    count: usize,
    work: usize,
}

/// An edited grammar that has no errors in its names and patterns.
pub(super) struct EditedLexer {
    pub grammar: Grammar,
    pub scanner: Scanner,
}

/// The parser of an edited grammar. Its conflicts are left to the runtime.
pub(super) struct EditedParser {
    pub tables: Tables,
    pub conflicts: usize,
    /// The grammar's shadowed tokens, and those of its ties that are errors.
    pub overlaps: OverlapNames,
}

/// Ties and shadowed tokens by their names, which stay the same through an edit.
pub(super) struct OverlapNames {
    /// Each pair is in alphabetical order.
    pub ties: BTreeSet<[String; 2]>,
    pub shadowed: BTreeSet<String>,
}

impl OverlapNames {
    fn new<'t>(
        grammar: &Grammar,
        scanner: &Scanner,
        ties: impl IntoIterator<Item = &'t Overlap>,
    ) -> Self {
        let shadowed = scanner.overlaps.shadowed.iter();
        Self {
            ties: ties.into_iter().map(|tie| tie.names(grammar)).collect(),
            shadowed: shadowed
                .map(|&(token, _)| grammar.tokens[token].name.clone())
                .collect(),
        }
    }

    /// Whether there is a tie or a shadowed token that the unedited grammar does not have.
    pub fn has_new(&self, trials: &TokenTrials<'_>) -> bool {
        let before = Self::new(
            trials.grammar,
            trials.scanner,
            &trials.scanner.overlaps.ties,
        );
        !self.ties.is_subset(&before.ties) || !self.shadowed.is_subset(&before.shadowed)
    }
}

impl EditedLexer {
    /// Whether the edits have brought a tie, or a token that the lexer never makes.
    pub fn has_new_overlaps(&self, trials: &TokenTrials<'_>) -> bool {
        OverlapNames::new(&self.grammar, &self.scanner, &self.scanner.overlaps.ties).has_new(trials)
    }
}

impl<'a> TokenTrials<'a> {
    /// Without `advises`, nothing is tried, and so no help names an edit.
    pub fn new(
        written: &'a Written<'a>,
        sources: &'a Sources,
        scanner: &'a Scanner,
        advises: bool,
    ) -> Self {
        let grammar = written.plain.grammar;
        Self {
            written,
            grammar,
            sources,
            scanner,
            is_on: advises && grammar.notation == Notation::Ll,
            parsers: Vec::new(),
            count: 0,
            work: 0,
        }
    }

    /// Whether the budget allows another trial.
    pub(super) fn can_try(&self) -> bool {
        let has_work = match self.count {
            ..FIRST_TRIALS => self.work <= MAX_WORK_OF_FIRST_TRIALS,
            FIRST_TRIALS..MAX_TRIALS => self.work <= MAX_WORK,
            _ => false,
        };
        self.is_on && has_work && !self.written.interrupt.is_raised()
    }

    /// Counts steps that were spent on judging a trial.
    pub(super) fn spend(&mut self, work: usize) {
        self.work += work;
    }

    /// The edit that adds some lines at the end of the grammar's own file.
    pub(super) fn append(&self, lines: &str) -> Edit {
        let text = &self.sources.files[0].text;
        let line_break = if text.ends_with('\n') { "" } else { "\n" };
        Edit {
            span: Span::new(0, text.len(), text.len()),
            text: format!("{line_break}{lines}\n"),
        }
    }

    /// Builds the lexer of the grammar with some edits, which must be in the order of the text. Returns `None` if the
    /// edited grammar has an error, or if no more trials are allowed.
    pub(super) fn lexer(&mut self, edits: &[Edit]) -> Option<EditedLexer> {
        if !self.can_try() {
            return None;
        }
        let sources = self.sources.edited(edits);
        self.count += 1;
        self.work += sources
            .files
            .iter()
            .map(|file| 10 * file.text.len())
            .sum::<usize>();
        let mut diagnostics = Diagnostics::default();
        let items = syntax::read_again(&sources, &mut diagnostics);
        let mut grammar = grammar::lower(&items, Notation::Ll, &mut diagnostics)?;
        // What the command line or the build script has set stays set.
        grammar.lookahead = self.grammar.lookahead;
        grammar.has_any_lookahead = self.grammar.has_any_lookahead;
        grammar.ambiguity = self.grammar.ambiguity;
        let scanner = scanner::build(&grammar, &mut diagnostics)?;
        self.work += scanner.dfa.next.len();
        (diagnostics.errors() == 0).then_some(EditedLexer { grammar, scanner })
    }

    /// Like [`Self::lexer`], but builds the parser too. The result is cached, since several diagnostics may ask for the
    /// same edits.
    pub(super) fn parser(&mut self, edits: &[Edit]) -> Option<Rc<EditedParser>> {
        if let Some((_, parser)) = self.parsers.iter().find(|(known, _)| known == edits) {
            return parser.clone();
        }
        let lexer = self.lexer(edits)?;
        let parser = self.build_parser(&lexer).map(Rc::new);
        self.parsers.push((edits.to_vec(), parser.clone()));
        parser
    }

    fn build_parser(&mut self, lexer: &EditedLexer) -> Option<EditedParser> {
        let EditedLexer { grammar, scanner } = lexer;
        let mut written = Written::new(grammar);
        written.interrupt = self.written.interrupt.clone();
        written.progress = self.written.progress.clone();
        let mut diagnostics = Diagnostics::default();
        checks::check_sentences(&written, &mut diagnostics);
        automaton::check_recursion(&written, &scanner.soft, &mut diagnostics);
        if diagnostics.errors() > 0 {
            return None;
        }
        let outcome = automaton::build(&written, &scanner.soft);
        // A build fails only at a limit, and later trials would reach that limit too. So a failure spends the whole
        // budget.
        self.work += outcome.as_ref().map_or(MAX_WORK, |outcome| outcome.work);
        let outcome = outcome.ok()?;
        let automaton = &outcome.automaton;
        if !automaton.decisions.is_complete(&automaton.machine) {
            return None;
        }
        let overlaps = &scanner.overlaps;
        let competing = overlaps.competing_ties(grammar, automaton.contexts());
        let ties = overlaps.certain_ties(grammar).chain(competing);
        Some(EditedParser {
            tables: tables::build(&written, scanner, automaton).ok()?,
            conflicts: outcome.conflicts.len() + outcome.remarks.errors(),
            overlaps: OverlapNames::new(grammar, scanner, ties),
        })
    }
}

//! Tests a suggested fix before it is printed. A *trial* applies the fix to the grammar, builds the parser again, and
//! looks at which conflicts are gone.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use ll1gen_runtime::internal::Tables;

use super::advice::{Advice, Preference};
use super::cause::RootCause;
use super::conflict::Evidence;
use super::empty_rules::add_guard;
use super::loses::losses;
use super::lost::{Comparison, accepts};
use crate::analysis::reading::{Reading, Route};
use crate::analysis::shortest::Shortest;
use crate::analysis::written::Written;
use crate::automaton::{self, Automaton, Outcome, Walk};
use crate::base::diagnostic::{Code, Diagnostics};
use crate::base::interrupt::Interrupt;
use crate::base::progress::Progress;
use crate::base::source::{Edit, Sources, Span};
use crate::grammar::{self, Ambiguity, Grammar, Operator, TokenId};
use crate::scanner::Scanner;
use crate::syntax::{self, Notation};
use crate::tables;

/// Edits of rules are tried until their builds have taken this many steps for each symbol of the grammar, or
/// this many in all; but at least this many of them.
const WORK_A_SYMBOL: usize = 5_000;
const MAX_WORK: usize = 5_000_000;
const LEAST_TRIALS: usize = 2;
/// The steps of the search for a sentence that a declaration loses.
const SEARCH_STEPS: u64 = 20_000;

pub(super) enum Verdict {
    /// The conflict is gone, and so are all but these.
    Mends(Rc<Trial>),
    /// It is gone only because one of its sides can never be parsed.
    HidesASide,
    Fails,
}

/// A grammar with one piece of advice followed.
pub(super) struct Trial {
    pub causes: Vec<RootCause>,
    automaton: Rc<Automaton>,
    tables: Tables,
    /// Each part that can no longer be reached, and whether an edited `@prefer` hides it.
    hidden: Vec<(Span, bool)>,
    /// How many errors it has that are no conflicts.
    errors: usize,
    loses_a_sentence: bool,
}

impl Trial {
    /// How the trial's parser reads a sentence, from the first entry point that accepts it.
    fn reading_of(&self, sentence: &[TokenId]) -> Option<Reading> {
        let machine = &self.automaton.machine;
        let shortest = Shortest::new(machine);
        (0..machine.entries.len()).find_map(|entry| {
            let mut walk = Walk::new(&self.automaton, &self.tables, entry, sentence);
            let mut route = Route::new(machine, &shortest);
            while let Some((step, _)) = walk.next_move() {
                route.step(step?, None);
            }
            Some(route.reading)
        })
    }
}

pub(super) struct Trials<'a> {
    grammar: &'a Grammar,
    interrupt: Interrupt,
    progress: Progress,
    sources: &'a Sources,
    scanner: &'a Scanner,
    automaton: &'a Automaton,
    /// As [`Trial::errors`], for the grammar as it is.
    errors: usize,
    conflicts: usize,
    /// The parser of the grammar as it is, with its conflicts left to the runtime.
    tables: OnceCell<Option<Tables>>,
    done: Vec<(Advice, Option<Rc<Trial>>)>,
    work: usize,
    max_work: usize,
}

impl<'a> Trials<'a> {
    pub fn new(
        written: &Written<'a>,
        sources: &'a Sources,
        scanner: &'a Scanner,
        outcome: &'a Outcome,
    ) -> Self {
        let productions = written
            .plain
            .rules
            .iter()
            .flat_map(|rule| &rule.productions);
        let symbols: usize = productions
            .map(|production| 1 + production.symbols.len())
            .sum();
        Self {
            grammar: written.plain.grammar,
            interrupt: written.interrupt.clone(),
            progress: written.progress.clone(),
            max_work: MAX_WORK.min(WORK_A_SYMBOL * symbols),
            sources,
            scanner,
            automaton: &outcome.automaton,
            errors: outcome.remarks.errors(),
            conflicts: outcome.conflicts.len(),
            tables: OnceCell::new(),
            done: Vec::new(),
            work: 0,
        }
    }

    pub fn verdict(
        &mut self,
        advice: &Advice,
        cause: &RootCause,
        evidence: &Evidence<'_>,
    ) -> Verdict {
        let Some(trial) = self.trial(advice) else {
            return Verdict::Fails;
        };
        // If two calls share a move, a guard on one of them only moves the conflict to the other.
        let has_only_moved =
            matches!(advice, Advice::Guard(_)) && trial.causes.len() >= self.conflicts;
        if has_only_moved || trial.causes.iter().any(|left| left.overlaps(cause)) {
            return Verdict::Fails;
        }
        let is_side = |span: Span| (0..2).any(|side| evidence.step(side).span() == Some(span));
        if trial.errors > self.errors
            || trial.hidden.iter().any(|&(span, is_by_edit)| {
                is_by_edit || *advice == Advice::TakeFirst && is_side(span)
            })
        {
            return Verdict::HidesASide;
        }
        let parses = |reading: &Reading| {
            // An example that another `@prefer` loses is not this advice's fault.
            let parsed_before = || {
                self.own_tables()
                    .is_none_or(|own| accepts(own, &reading.tokens))
            };
            accepts(&trial.tables, &reading.tokens) || !parsed_before()
        };
        if trial.loses_a_sentence || !evidence.readings.iter().flatten().all(parses) {
            return Verdict::Fails;
        }
        if self.chooses_the_other_side(advice, &trial, evidence) {
            return Verdict::Fails;
        }
        Verdict::Mends(trial)
    }

    /// Whether a `@prefer` that is meant to let one side take a token gives the other side's tree. That is so for
    /// `s = r*; r = @prefer "x"? "x";`, where ending `r` leads into the mark again.
    fn chooses_the_other_side(
        &self,
        advice: &Advice,
        trial: &Trial,
        evidence: &Evidence<'_>,
    ) -> bool {
        let (Advice::Prefer(Preference { takes: Some(_), .. }), Some(readings)) =
            (advice, &evidence.readings)
        else {
            return false;
        };
        let taker = usize::from(!evidence.starts(0));
        let [wanted, unwanted] = [taker, 1 - taker].map(|side| readings[side].tree(self.grammar));
        let parsed = trial.reading_of(&readings[taker].tokens);
        wanted != unwanted && parsed.is_some_and(|parsed| parsed.tree(self.grammar) == unwanted)
    }

    /// An option is the same for every conflict, so it is always tried, and only once.
    fn trial(&mut self, advice: &Advice) -> Option<Rc<Trial>> {
        if let Some((_, trial)) = self.done.iter().find(|(known, _)| known == advice) {
            return trial.clone();
        }
        let is_option = matches!(advice, Advice::AnyLookahead | Advice::TakeFirst);
        if !is_option && self.work > self.max_work && self.done.len() >= LEAST_TRIALS {
            return None;
        }
        let trial = self.run(advice).map(Rc::new);
        self.done.push((advice.clone(), trial.clone()));
        trial
    }

    fn run(&mut self, advice: &Advice) -> Option<Trial> {
        let edits = match advice {
            Advice::Declare(_) | Advice::Prefer(_) => advice.edits(self.grammar, self.sources),
            _ => Vec::new(),
        };
        let grammar = self.followed(advice, &edits)?;
        let mut written = Written::new(&grammar);
        written.interrupt = self.interrupt.clone();
        written.progress = self.progress.clone();
        // No parser may be built for a loop that takes no token, and an edit can make one.
        let mut mistakes = Diagnostics::default();
        if !edits.is_empty() {
            automaton::check_recursion(&written, &self.scanner.soft, &mut mistakes);
        }
        if mistakes.errors() > 0 {
            return None;
        }
        let Outcome {
            automaton,
            conflicts,
            remarks,
            work,
            ..
        } = automaton::build(&written, &self.scanner.soft).ok()?;
        self.work += work;
        if !automaton.decisions.is_complete(&automaton.machine) {
            return None;
        }
        let tables = tables::build(&written, self.scanner, &automaton).ok()?;
        let is_new = |span: &Span| is_in_edit(*span, &edits);
        let loses_a_sentence = match advice {
            Advice::Declare(_) | Advice::Guard(_) => self.accepts_less(&tables),
            Advice::Prefer(_) => {
                let losses = losses(&grammar, self.scanner, &automaton, &tables);
                self.work += losses.work;
                losses.sentences.keys().any(is_new)
            }
            _ => false,
        };
        let unreachable = remarks
            .sorted()
            .into_iter()
            .filter(|remark| remark.code == Code::Unreachable);
        let hidden = unreachable.map(|remark| {
            (
                remark.span(),
                remark.labels[1..].iter().any(|(span, _)| is_new(span)),
            )
        });
        Some(Trial {
            causes: conflicts
                .iter()
                .map(|conflict| RootCause::of(conflict, &edits))
                .collect(),
            hidden: hidden.collect(),
            errors: remarks.errors(),
            automaton,
            tables,
            loses_a_sentence,
        })
    }

    /// The grammar with some advice followed. Its tokens stay the same, and so the lexer does.
    fn followed(&self, advice: &Advice, edits: &[Edit]) -> Option<Grammar> {
        let mut grammar = if edits.is_empty() {
            self.grammar.clone()
        } else {
            self.edited(edits)?
        };
        // What the command line or the build script has set stays set.
        grammar.lookahead = self.grammar.lookahead;
        grammar.has_any_lookahead |= self.grammar.has_any_lookahead;
        grammar.ambiguity = self.grammar.ambiguity;
        match advice {
            Advice::Lookahead(tokens) => grammar.lookahead = *tokens,
            Advice::AnyLookahead => grammar.has_any_lookahead = true,
            Advice::TakeFirst => grammar.ambiguity = Ambiguity::First,
            Advice::Guard(part) => add_guard(&mut grammar, part),
            Advice::Declare(operators) if grammar.notation == Notation::Bnf => {
                for (operator, level) in operators.iter().zip(1..) {
                    let declared = Operator {
                        fixity: operator.fixity,
                        level,
                        span: operator.span,
                    };
                    for &token in &operator.tokens {
                        grammar.tokens[token].operators.push(declared);
                    }
                }
            }
            _ => {}
        }
        Some(grammar)
    }

    fn edited(&self, edits: &[Edit]) -> Option<Grammar> {
        let mut diagnostics = Diagnostics::default();
        let items = syntax::read_again(&self.sources.edited(edits), &mut diagnostics);
        let mut grammar = grammar::lower(&items, Notation::Ll, &mut diagnostics)?;
        grammar.entries.clone_from(&self.grammar.entries);
        let has_same_tokens = grammar.tokens.len() == self.grammar.tokens.len();
        (diagnostics.errors() == 0 && has_same_tokens).then_some(grammar)
    }

    fn own_tables(&self) -> Option<&Tables> {
        let build = || {
            let Automaton {
                machine, decisions, ..
            } = self.automaton;
            let built = decisions
                .is_complete(machine)
                .then(|| tables::with_rows(self.grammar, self.scanner, self.automaton, &[]));
            Some(built?.ok()?.0)
        };
        self.tables.get_or_init(build).as_ref()
    }

    /// Whether a sentence of the grammar as it is can be found that other tables reject.
    fn accepts_less(&self, tables: &Tables) -> bool {
        self.own_tables().is_some_and(|own| {
            let stop = &mut |_, _| ControlFlow::Break(());
            Comparison::new(self.automaton, own, tables)
                .search(&[Vec::new()], SEARCH_STEPS, stop)
                .is_break()
        })
    }
}

/// Whether a span of the edited text lies in what an edit has put there.
fn is_in_edit(span: Span, edits: &[Edit]) -> bool {
    let mut shift = 0_isize;
    edits
        .iter()
        .filter(|edit| edit.span.file == span.file)
        .any(|edit| {
            let start = (edit.span.start as usize).wrapping_add_signed(shift);
            shift += edit.text.len() as isize - edit.span.range().len() as isize;
            Span::new(span.file, start, start + edit.text.len()).contains(span)
        })
}

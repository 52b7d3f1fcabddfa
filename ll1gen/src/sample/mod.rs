//! Seeded random sentences of a grammar.

mod random;
mod sentences;
mod spacing;
mod texts;

use std::path::Path;

use ll1gen_runtime::Parser;
use ll1gen_runtime::internal::{Dynamic, Tables};
pub use random::Random;
pub use sentences::{ProductionId, Sentence, Sentences};
pub use spacing::spaced;
pub use texts::Texts;

use crate::analysis::written::Written;
use crate::base::stack::on_large_stack;
use crate::error::Error;
use crate::files;
use crate::grammar::Grammar;
use crate::pipeline::Run;

/// How often one alternative is aimed at before it is given up, and how many tokens one sentence may cost in tries.
const TRIES_A_TARGET: usize = 30;
const WORK_A_SENTENCE: usize = 3_000_000;

/// An iterator of random sentences of a grammar, for tests of the code that uses its parser.
///
/// The same grammar, seed and version of ll1gen give the same sentences. Each one uses an alternative that no earlier
/// one did, until all are used; error productions are left out. If the grammar builds, each sentence is checked to
/// parse, and the iterator ends only if no more can be found. A token without a pattern is written as its name.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
/// for sentence in ll1gen::Sampler::new("sums.ll")?.take(100) {
///     assert!(sentence.ends_with('x'));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Sampler {
    sentences: Sentences,
    texts: Texts,
    tables: Option<Tables>,
    entry: usize,
    random: Random,
    max_tokens: usize,
}

impl Sampler {
    /// A sampler for the first entry point of a `.ll` or `.bnf` file. The grammar may have conflicts.
    ///
    /// # Errors
    /// If the grammar has other mistakes, or a file cannot be read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("pairs.bnf", "S -> ( S ) | ε")?;
    /// assert!(ll1gen::Sampler::new("pairs.bnf")?.next().is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(grammar: impl AsRef<Path>) -> Result<Self, Error> {
        let path = grammar.as_ref();
        on_large_stack(|| {
            let root = files::read(path).map_err(|cause| Error::io("read", path, &cause))?;
            let mut run = Run::default();
            let sampler = run
                .read(path, root, &files::read)
                .and_then(|grammar| Self::of(&mut run, &grammar, 0));
            sampler.ok_or_else(|| Error::rejected(&run))
        })
    }

    #[doc(hidden)]
    pub fn of(run: &mut Run, grammar: &Grammar, entry: usize) -> Option<Self> {
        let written = Written::new(grammar);
        let scanner = run.scan(&written)?;
        // Nobody sees the conflicts.
        run.options.advises = false;
        let built = run
            .try_parser(&written, &scanner)
            .ok()
            .filter(|_| grammar.has_all_patterns());
        Some(Self {
            sentences: Sentences::new(
                &Written::new(&grammar.with_ordered_clauses()),
                grammar.entries[entry],
            ),
            texts: Texts::new(grammar, scanner),
            tables: built.map(|built| built.tables),
            entry,
            random: Random::new(0),
            max_tokens: 40,
        })
    }

    /// Sets the seed, which is 0 by default.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let sample = || ll1gen::Sampler::new("sums.ll").map(|sampler| sampler.seed(7).take(9));
    /// assert!(sample()?.eq(sample()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn seed(self, seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            ..self
        }
    }

    /// Sets the most tokens in a sentence, 40 by default. Only an alternative that needs more gets more.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let mut short = ll1gen::Sampler::new("sums.ll")?.max_tokens(5).take(20);
    /// assert!(short.all(|sentence| sentence.len() <= 5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_tokens(self, count: usize) -> Self {
        Self {
            max_tokens: count.min(WORK_A_SENTENCE / 10),
            ..self
        }
    }
}

impl Iterator for Sampler {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let (mut work, mut tries) = (0, 0);
        while work < WORK_A_SENTENCE {
            // Guards, `@prefer`, `nonassoc` or tokens that run together can spoil a sentence; a shorter one is safer.
            let size = self.random.below(self.max_tokens + 1) / (1 + tries % TRIES_A_TARGET / 4);
            let sentence = self.sentences.sentence(size, &mut self.random);
            let grammar = &self.texts.grammar;
            let columns = match self.tables.as_ref().filter(|_| grammar.spacings > 1) {
                Some(tables) => &spaced(
                    grammar,
                    tables,
                    self.entry,
                    &sentence.tokens,
                    &mut self.random,
                ),
                None => &sentence.tokens,
            };
            let text = self.texts.join(columns, &mut self.random);
            let parses = |tables| {
                Parser::<Dynamic>::new(tables, self.entry)
                    .validate(&text)
                    .is_ok()
            };
            if self.tables.as_ref().is_none_or(parses) {
                self.sentences.cover(&sentence);
                return Some(text);
            }
            (work, tries) = (work + 100 + sentence.tokens.len(), tries + 1);
            if tries % TRIES_A_TARGET == 0 {
                self.sentences.give_up_target();
            }
        }
        None
    }
}

impl std::fmt::Debug for Sampler {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sampler")
            .field("max_tokens", &self.max_tokens)
            .finish_non_exhaustive()
    }
}

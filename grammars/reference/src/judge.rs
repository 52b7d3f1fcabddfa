//! Compares a real parser's result for a text with the readings that the reference interpreter finds.

use ll1gen::tooling::ast::Fixity;
use ll1gen_runtime::{Error, ErrorKind, Event, Grammar, Tree};

use crate::Reference;
use crate::clauses::miscount_text;
use crate::random::Mode;
use crate::ranking::{Reading, token_text};
use crate::rules::{Level, Term};

/// A tree, printed as the reference interpreter prints its own; or the offset at which the error starts.
pub type Outcome = Result<String, usize>;

/// The outcome of a real parser.
///
/// # Panics
/// If the parser has run out of steps.
pub fn outcome<G: Grammar>(parsed: Result<Tree<'_, G>, Error<G>>) -> Outcome {
    let piece = |event| match event {
        Event::<G>::Enter(node) => match node.alternative() {
            Some(name) => format!(" {}:{name}[", node.rule()),
            None => format!(" {}[", node.rule()),
        },
        Event::Token(token) => format!(" {}", token_text(token.name(), token.text())),
        Event::Leave(_) => "]".to_string(),
    };
    let start_of = |error: Error<G>| {
        assert!(
            error.kind() != ErrorKind::Limit,
            "a short text is past a limit"
        );
        error.span().start
    };
    let tree = parsed.map_err(start_of)?;
    let pieces: String = tree.walk().map(piece).collect();
    Ok(pieces.trim().replace("[ ", "["))
}

/// The way in which a parser's outcome agrees with the reference interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    /// The parser gives the tree that the grammar means.
    Tree,
    /// The parser reports the error at the first token that no reading can take.
    Error,
    /// The outcome differs, but the warning `loses` or a dead end in the rules allows that difference.
    Loose,
    /// The text has too many readings to list.
    Unknown,
}

/// Says whether the outcomes of one grammar's parser are right.
pub struct Judge<'a> {
    reference: &'a Reference,
    mode: Mode,
    is_told_of_losses: bool,
    /// Whether the rules can take a sequence of tokens that starts no sentence, as they can before a guard that must
    /// fail. The parser may see such a dead end sooner than the reference interpreter does.
    has_dead_ends: bool,
    /// Whether a wrong guess can drop the only reading that accepts a contextual token. The lexer then reads another
    /// token, so an error can come at any place, and a tree can have that other token.
    may_lose_tokens: bool,
}

impl<'a> Judge<'a> {
    /// `is_told_of_losses` is whether the build gave the warning `loses`.
    pub fn new(reference: &'a Reference, mode: Mode, is_told_of_losses: bool) -> Self {
        Self {
            reference,
            mode,
            is_told_of_losses,
            has_dead_ends: Self::has_dead_ends(reference),
            may_lose_tokens: is_told_of_losses && reference.lexicon.depends_on_parser(),
        }
    }

    /// Whether a grammar has a guard, an `@if`, a `@commit` or a `nonassoc`, which can rule readings out.
    pub fn has_dead_ends(reference: &Reference) -> bool {
        let rules = &reference.rules;
        let named = rules
            .alternatives
            .iter()
            .filter_map(|alternative| alternative.level);
        let mut levels = named.chain(rules.token_levels.iter().map(|&(_, level)| level));
        let has_nonassoc = levels.any(|Level(_, fixity)| fixity == Fixity::Nonassoc);
        has_nonassoc || rules.bodies.iter().any(can_stop_a_reading)
    }

    /// Checks a parser's outcome for a text, and says how closely it agrees with the reference interpreter.
    ///
    /// # Errors
    /// If the outcome is wrong. The error says what would be right.
    pub fn check(&self, text: &str, outcome: &Outcome) -> Result<Agreement, String> {
        let Some(verdict) = self.reference.read(text) else {
            return Ok(Agreement::Unknown);
        };
        let best = verdict.unbeaten();
        let may_fail_early = self.is_told_of_losses || self.has_dead_ends;
        let is_reading = |tree: &str| verdict.readings.iter().any(|reading| reading.tree == tree);
        match (outcome, best.first()) {
            (Err(at), None) if *at == verdict.error_at => Ok(Agreement::Error),
            (Err(at), None) if verdict.miscounts.contains(at) => Ok(Agreement::Error),
            (Err(at), Some(_)) if self.allows(&miscount_text(*at), &best) => Ok(Agreement::Error),
            (Err(at), None) if *at < verdict.error_at && may_fail_early => Ok(Agreement::Loose),
            (Ok(tree), Some(_)) if self.allows(tree, &best) => Ok(Agreement::Tree),
            (Err(_), _) if self.may_lose_tokens => Ok(Agreement::Loose),
            (Ok(tree), _) if self.may_lose_tokens && self.is_lax_reading(text, tree) => {
                Ok(Agreement::Loose)
            }
            (_, None) => Err(format!(
                "it is no sentence, and its error is at {}",
                verdict.error_at
            )),
            // A wrong guess ends in an error, or in a worse reading of the same text.
            (Err(_), Some(_)) if self.is_told_of_losses => Ok(Agreement::Loose),
            (Ok(tree), Some(_)) if self.is_told_of_losses && is_reading(tree) => {
                Ok(Agreement::Loose)
            }
            (_, Some(_)) => {
                let trees = best.iter().take(4).map(|reading| &*reading.tree);
                Err(format!(
                    "its best trees are\n{}",
                    Vec::from_iter(trees).join("\n")
                ))
            }
        }
    }

    /// Whether a tree is a reading of a text if the lexer may pass over tokens that fit. It counts as one if there are
    /// too many to list.
    fn is_lax_reading(&self, text: &str, tree: &str) -> bool {
        let verdict = self.reference.read_with(text, true);
        verdict.is_none_or(|verdict| verdict.readings.iter().any(|reading| reading.tree == tree))
    }

    /// Whether a parser may give a tree, for a sentence with these unbeaten readings.
    fn allows(&self, tree: &str, best: &[&Reading]) -> bool {
        // Without `ambiguity = first`, a `@prefer` that comes later than the choice may settle that choice.
        let is_best_among = |rivals: &[&Reading]| {
            let settles = |own: &Reading| {
                let mut others = rivals.iter().filter(|rival| rival.tree != tree);
                others.all(|rival| own.has_earlier_prefer(rival))
            };
            best.iter().any(|own| own.tree == tree && settles(own))
        };
        match self.mode {
            Mode::First => best[0].tree == tree,
            // An ambiguity that the generator has missed gets the first tree.
            Mode::Any => is_best_among(&best[..1]),
            // The grammar is said to be unambiguous, so this must be the only tree.
            Mode::Bounded => is_best_among(best),
            // Any unbeaten tree will do.
            Mode::Unordered => is_best_among(&[]),
        }
    }
}

fn can_stop_a_reading(term: &Term) -> bool {
    match term {
        Term::Next(..) | Term::Spacing(_) | Term::If(..) | Term::Commit(_) => true,
        Term::Sequence(terms) | Term::Choice(terms) => terms.iter().any(can_stop_a_reading),
        Term::Loop(term) | Term::Prefer(term) | Term::Set(_, term) => can_stop_a_reading(term),
        Term::Token(_) | Term::Rule(_) | Term::End(_) => false,
    }
}

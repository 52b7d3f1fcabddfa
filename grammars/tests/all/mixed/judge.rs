//! Holds what a parser makes of a text against what the reference interpreter does.

use ll1gen_runtime::{Error, Event, Grammar, Tree};

use crate::reference::Reference;
use crate::reference::ranking::{Reading, token_text, unbeaten};

/// How a grammar's decisions are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Bounded,
    Any,
    First,
    Unordered,
}

impl Mode {
    pub const ALL: [Self; 4] = [Self::Bounded, Self::Any, Self::First, Self::Unordered];

    pub fn option(self) -> &'static str {
        match self {
            Self::Bounded => "",
            Self::Any => "option lookahead = any;",
            Self::First => "option ambiguity = first;",
            Self::Unordered => "option ambiguity = unordered;",
        }
    }
}

/// A tree in the form of the reference interpreter's, or where the error starts.
pub type Outcome = Result<String, usize>;

pub fn outcome<G: Grammar>(parsed: Result<Tree<'_, G>, Error<G>>) -> Outcome {
    let piece = |event| match event {
        Event::<G>::Enter(node) => match node.alternative() {
            Some(name) => format!(" {}:{name}[", node.rule()),
            None => format!(" {}[", node.rule()),
        },
        Event::Token(token) => format!(" {}", token_text(token.name(), token.text())),
        Event::Leave(_) => "]".to_string(),
    };
    let tree = parsed.map_err(|error| error.span().start)?;
    let pieces: String = tree.walk().map(piece).collect();
    Ok(pieces.trim().replace("[ ", "["))
}

pub struct Judge<'a> {
    pub reference: &'a Reference,
    pub mode: Mode,
    /// Whether the build warned that the parser rejects some sentences.
    pub is_told_of_losses: bool,
    /// Whether some tokens can be a start of no sentence although the rules take each of them, as after a
    /// guard. The parser may see such a dead end sooner than the reference interpreter does.
    pub has_dead_ends: bool,
}

impl Judge<'_> {
    /// Whether the text is a sentence, or what is wrong with the outcome.
    pub fn check(&self, text: &str, outcome: &Outcome) -> Result<bool, String> {
        let Some(verdict) = self.reference.read(text) else {
            return Ok(false);
        };
        let best = unbeaten(&verdict.readings);
        let may_fail_early = self.is_told_of_losses || self.has_dead_ends;
        match (outcome, best.first()) {
            (Err(at), None) if *at == verdict.error_at => Ok(false),
            (Err(at), None) if *at < verdict.error_at && may_fail_early => Ok(false),
            (Err(_), Some(_)) if self.is_told_of_losses => Ok(false),
            (_, None) => Err(format!("it is no sentence, and its error is at {}", verdict.error_at)),
            (Ok(tree), Some(_)) if self.allows(tree, &best) => Ok(true),
            // A wrong guess may still end in a worse reading of the same text.
            (Ok(tree), Some(_)) if self.is_told_of_losses && has_tree(&verdict.readings, tree) => Ok(true),
            (_, Some(_)) => {
                let trees = best.iter().take(4).map(|reading| &*reading.tree);
                Err(format!("its best trees are\n{}", Vec::from_iter(trees).join("\n")))
            }
        }
    }

    /// Whether a parser may give a tree, for a sentence with these unbeaten readings.
    fn allows(&self, tree: &str, best: &[&Reading]) -> bool {
        // Unless order is asked for, a `@prefer` that comes later than the choice may settle it.
        let settles = |rivals: &[&Reading]| {
            let mut own = best.iter().filter(|reading| reading.tree == tree);
            own.any(|own| rivals.iter().all(|rival| rival.tree == tree || own.prefers_after_parting(rival)))
        };
        match self.mode {
            Mode::First => best[0].tree == tree,
            Mode::Any => settles(&best[..1]),
            Mode::Bounded => settles(best),
            Mode::Unordered => settles(&[]),
        }
    }
}

fn has_tree(readings: &[Reading], tree: &str) -> bool {
    readings.iter().any(|reading| reading.tree == tree)
}

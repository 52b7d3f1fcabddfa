//! The edits that are worth trying for two tokens that match the same text, the smallest first.

use super::trial::TokenTrials;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Edit, Span};
use crate::explain::advice::set_option;
use crate::grammar::Token;
use crate::scanner::Overlap;
use crate::syntax;
use crate::syntax::ast::{Expr, ExprKind, Item};

/// Some edits in the order of the text, and the help that names them.
#[derive(Clone)]
pub(super) struct Fix {
    pub edits: Vec<Edit>,
    pub words: String,
}

impl Fix {
    pub fn new(mut edits: Vec<Edit>, words: String) -> Self {
        edits.sort_by_key(|edit| edit.span);
        Self { edits, words }
    }

    fn and(self, other: &Self) -> Self {
        let words = format!("{}\nand {}", self.words, other.words);
        Self::new([&self.edits[..], &other.edits].concat(), words)
    }
}

/// The fixes to try for an overlap, in order. The overlap's second token must be the narrower one: the token that may
/// win on all the shared texts and still leave the other token some text.
pub(super) fn candidates(trials: &TokenTrials<'_>, overlap: &Overlap) -> Vec<Fix> {
    let grammar = trials.grammar;
    let [wide, narrow] = overlap.tokens.map(|token| &grammar.tokens[token]);
    let raised = raise(narrow, wide);
    let contextual = (!grammar.contextual).then(|| Fix {
        edits: vec![set_option("lexer", "contextual", grammar, trials.sources)],
        words:
            "to let only the tokens that can come next compete, write `option lexer = contextual;`"
                .into(),
    });
    let both = contextual
        .clone()
        .zip(raised.as_ref())
        .map(|(option, raised)| option.and(raised));
    // If the wider token matches all that the narrower does, a choice of the two is just the wider one's pattern.
    let is_subset = overlap.own_texts[1].is_none() && !wide.is_skipped && !narrow.is_skipped;
    let widened = raised.clone().filter(|_| is_subset);
    let widened = widened.map(|raised| raised.and(&widen(trials, wide, narrow)));
    // Raising the wider token is rarely right. But the sentences that it parses show which sentences the other fixes
    // lose.
    let reversed = raise(wide, narrow);
    let placed = (wide.is_above_signs && !grammar.contextual).then(|| {
        let declaration = format!("contextual {};", wide.name);
        let words = format!(
            "to try `{}` only where it can come, write `{declaration}`",
            wide.name
        );
        Fix::new(
            vec![Edit::insert(
                wide.extent.after(),
                &format!(" {declaration}"),
            )],
            words,
        )
    });
    [placed, raised, contextual, both, widened, reversed]
        .into_iter()
        .flatten()
        .collect()
}

/// Gives a token a priority above another's.
fn raise(winner: &Token, loser: &Token) -> Option<Fix> {
    let priority = winner
        .priority
        .max(loser.priority)
        .checked_add(1)
        .filter(|_| winner.is_declared && !winner.is_above_signs && !loser.is_above_signs)?;
    let edit = match winner.priority_span {
        Some(span) => Edit {
            span,
            text: priority.to_string(),
        },
        None => Edit {
            span: winner.span.after(),
            text: format!(" @priority({priority})"),
        },
    };
    let role = if winner.is_skipped { "skip" } else { "token" };
    Some(Fix {
        edits: vec![edit],
        words: format!(
            "to let `{0}` win, write `{role} {0} @priority({priority}) = ...;`",
            winner.name
        ),
    })
}

/// Lets the rules take the narrower token wherever they take the wider.
fn widen(trials: &TokenTrials<'_>, wide: &Token, narrow: &Token) -> Fix {
    let choice = format!("({} | {})", wide.name, narrow.name);
    let edit = |span| Edit {
        span,
        text: choice.clone(),
    };
    Fix {
        edits: uses(trials, &wide.name).into_iter().map(edit).collect(),
        words: format!(
            "so that the rules still take those texts, write `{choice}` for each `{}` in them",
            wide.name
        ),
    }
}

/// The spans at which the rules use a name. The text is read again, since the lowered grammar keeps no span for an
/// argument of a template.
fn uses(trials: &TokenTrials<'_>, name: &str) -> Vec<Span> {
    let items = syntax::read_again(trials.sources, &mut Diagnostics::default());
    let mut open: Vec<&Expr> = Vec::new();
    for item in &items {
        if let Item::Rule(rule) = item
            && rule
                .parameters
                .iter()
                .all(|parameter| parameter.text != name)
        {
            open.extend(
                rule.alternatives
                    .iter()
                    .map(|alternative| &alternative.body),
            );
        }
    }
    let mut spans = Vec::new();
    while let Some(expr) = open.pop() {
        if matches!(&expr.kind, ExprKind::Name(own) if own == name) {
            spans.push(expr.span);
        }
        open.extend(expr.parts());
    }
    spans
}

//! Applies `external`.

use ll1gen_runtime::internal::{MAX_EXTERNALS, TokenInfo};

use super::{Lowering, Meaning};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::grammar::Pattern;
use crate::syntax::ast::{Item, Name};

/// The names of all `external` declarations.
pub(super) fn external_names(items: &[Item]) -> impl Iterator<Item = &Name> {
    items.iter().flat_map(|item| match item {
        Item::External(names) => &names[..],
        _ => &[],
    })
}

impl Lowering<'_> {
    pub(super) fn mark_externals(&mut self, items: &[Item]) {
        for name in external_names(items) {
            let outcome = self.make_external(name);
            self.diagnostics.check(outcome);
        }
        let grammar = &self.grammar;
        let externals = Vec::from_iter(grammar.externals().map(|id| &grammar.tokens[id]));
        let Some(first) = externals.first() else {
            if let Some(&span) = self.options.get("scanner") {
                let message = "the grammar has no external token, so it has no scanner";
                self.error(Code::Unused, span, message);
            }
            return;
        };
        if let Some(extra) = externals.get(MAX_EXTERNALS) {
            let error = Diagnostic::limit(extra.span, "external tokens", MAX_EXTERNALS);
            self.diagnostics.push(error);
        }
        if let Some(supplied) = grammar.supplied_token() {
            let message = format!("`{}` has no pattern, and is not external", supplied.name);
            let error = Diagnostic::new(Code::Unsupported, supplied.span, message)
                .there(
                    first.span,
                    "a scanner for this token runs beside the generated lexer",
                )
                .help(format!(
                    "give it a pattern, or write `external {};`",
                    supplied.name
                ));
            self.diagnostics.push(error);
        }
    }

    fn make_external(&mut self, name: &Name) -> Result<(), Diagnostic> {
        let misplaced = |what: &str| {
            let message = format!("`{}` is {what}, so it cannot be external", name.text);
            Diagnostic::new(Code::Misplaced, name.span, message)
        };
        let is_of_layout = |id| self.grammar.layout.is_some_and(|made| made.contains(&id));
        let token = match self
            .names
            .get(name.text.as_str())
            .map(|&(meaning, _)| meaning)
        {
            None => return Ok(()),
            Some(Meaning::Token(id)) if is_of_layout(id) => {
                return Err(misplaced("made by `layout`"));
            }
            Some(Meaning::Token(id)) => &mut self.grammar.tokens[id],
            Some(Meaning::Skip) => return Err(misplaced("a skipped token")),
            Some(Meaning::Fragment) => return Err(misplaced("a fragment")),
            Some(Meaning::Rule(_) | Meaning::Template(_)) => return Err(misplaced("a rule")),
        };
        token.flags |= match token.pattern {
            Pattern::Supplied => TokenInfo::NEEDS_SCANNER,
            Pattern::Regex(_) | Pattern::Block(_) => 0,
            Pattern::Literal(_) => {
                let help = "a scanner's token can have any text: write its pattern as a regex";
                return Err(misplaced("a literal").help(help));
            }
            // Its pattern has a mistake, which has been reported.
            Pattern::BuiltIn => 0,
        };
        token.flags |= TokenInfo::EXTERNAL | TokenInfo::CONTEXTUAL;
        Ok(())
    }
}

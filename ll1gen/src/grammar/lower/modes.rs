//! Declares the lexer's modes, and says which tokens are in each.

use std::collections::HashSet;

use ll1gen_runtime::internal::ModeSwitch;

use super::{Lowering, Meaning, undefined};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::grammar::{Pattern, Token, TokenId};
use crate::syntax::ast::{self, Expr, ExprKind, Item, Name, Switch};

/// A token, skip or fragment, with the modes that it is declared in.
pub(super) type Declared<'a> = (&'a ast::Token, Vec<usize>);

impl<'a> Lowering<'a> {
    /// Declares the modes, and returns every token, skip and fragment.
    pub(super) fn declare_modes(&mut self, items: &'a [Item]) -> Vec<Declared<'a>> {
        let (mut declared, mut first_mentions) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Token(token) => declared.push((token, vec![0])),
                Item::Mode(block) => {
                    if let Some(extra) = block.names.get(limits::MODES_OF_A_BLOCK) {
                        let (what, limit) = ("modes in one declaration", limits::MODES_OF_A_BLOCK);
                        self.diagnostics
                            .push(Diagnostic::limit(extra.span, what, limit));
                    }
                    for name in block.names.iter().take(limits::MODES_OF_A_BLOCK) {
                        if !self.grammar.modes.contains(&name.text) {
                            self.grammar.modes.push(name.text.clone());
                            first_mentions.push(name);
                        }
                    }
                    let modes = self.modes_of(block);
                    declared.extend(block.tokens.iter().map(|token| (token, modes.clone())));
                }
                _ => {}
            }
        }
        let start = items.iter().find_map(|item| match item {
            Item::Option(option, value) if option.text == "mode" => Some(value),
            _ => None,
        });
        self.grammar.start_mode = start.and_then(|name| self.mode(name)).unwrap_or(0);
        let switches = declared.iter().flat_map(|(token, _)| &token.switches);
        let targets = switches.filter_map(|switch| match switch {
            Switch::Push(name) | Switch::Set(name) => Some(name),
            Switch::Pop => None,
        });
        let entered: HashSet<_> = targets.chain(start).map(|name| &name.text).collect();
        for Name { text, span } in first_mentions {
            if !entered.contains(text) {
                self.error(
                    Code::Unused,
                    *span,
                    format!("no token enters the mode `{text}`"),
                );
            }
        }
        declared
    }

    /// The modes that a block names, in the order of their indices.
    fn modes_of(&mut self, block: &ast::Mode) -> Vec<usize> {
        let names = block.names.iter().take(limits::MODES_OF_A_BLOCK);
        let mut modes: Vec<_> = names.filter_map(|name| self.mode(name)).collect();
        modes.sort_unstable();
        modes.dedup();
        modes
    }

    fn mode(&mut self, name: &Name) -> Option<usize> {
        let modes = self.grammar.modes.iter().map(String::as_str);
        let index = modes.clone().position(|mode| mode == name.text);
        let index = index.ok_or_else(|| undefined(&name.text, name.span, modes));
        self.diagnostics.check(index)
    }

    pub(super) fn switch(&mut self, written: &Switch) -> Option<ModeSwitch> {
        Some(match written {
            Switch::Push(name) => ModeSwitch::Push(self.mode(name)? as u16),
            Switch::Set(name) => ModeSwitch::Set(self.mode(name)? as u16),
            Switch::Pop => ModeSwitch::Pop,
        })
    }

    /// Applies each `use`. Every token must have been declared.
    pub(super) fn share_tokens(&mut self, items: &[Item]) {
        // A literal is looked up by its modes, so all are looked up before any token's modes change.
        let mut shared = Vec::new();
        for item in items {
            let Item::Mode(block) = item else { continue };
            let modes = self.modes_of(block);
            let tokens = block
                .uses
                .iter()
                .filter_map(|symbol| self.shared_token(symbol));
            shared.push((Vec::from_iter(tokens), modes));
        }
        for (tokens, more) in shared {
            for token in tokens {
                let modes = &mut self.grammar.tokens[token].modes;
                modes.extend(&more);
                modes.sort_unstable();
                modes.dedup();
            }
        }
    }

    fn shared_token(&mut self, symbol: &Expr) -> Option<TokenId> {
        let tokens = &self.grammar.tokens;
        let ExprKind::Name(name) = &symbol.kind else {
            let has_text = |token: &Token| matches!(&symbol.kind, ExprKind::Literal(text) if token.literal() == Some(text));
            let skip = tokens
                .iter()
                .position(|token| token.is_skipped && token.is_in(0) && has_text(token));
            return skip.map(TokenId).or_else(|| self.token_of(symbol));
        };
        let is_layout = |id: TokenId| {
            self.grammar
                .layout
                .is_some_and(|layout| layout.contains(&id))
        };
        let problem = match self.names.get(name.as_str()).map(|&(meaning, _)| meaning) {
            Some(Meaning::Skip) => {
                return tokens
                    .iter()
                    .rposition(|token| token.is_declared && token.name == *name)
                    .map(TokenId);
            }
            Some(Meaning::Token(id)) if is_layout(id) => {
                "is made by `layout`, which is only in the mode `default`"
            }
            Some(Meaning::Token(id)) if matches!(tokens[id].pattern, Pattern::Supplied) => {
                "has no pattern, so it is in no mode"
            }
            Some(Meaning::Fragment) => "is a fragment, which every mode can use already",
            _ => return self.token_of(symbol),
        };
        self.error(Code::Misplaced, symbol.span, format!("`{name}` {problem}"));
        None
    }

    /// The help for a token whose name an earlier one has, if that one is in other modes.
    pub(super) fn help_for_twin(
        &self,
        (token, modes): &Declared<'_>,
        all: &[Declared<'_>],
    ) -> Option<String> {
        let name = &token.name.text;
        if self.diagnostics.is_full() || !self.names.contains_key(name.as_str()) {
            return None;
        }
        let (_, earlier) = all.iter().find(|(other, _)| other.name.text == *name)?;
        let mode = &self.grammar.modes[*modes.iter().find(|mode| !earlier.contains(mode))?];
        Some(format!(
            "declare it once, and share it: `mode {mode} {{ use {name}; }}`"
        ))
    }
}

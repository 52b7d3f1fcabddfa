//! The `layout` declaration: its three tokens, and the tokens that steer it.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::Hir;

use super::{Lowering, Meaning, duplicate};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::grammar::{Pattern, Token, TokenId};
use crate::syntax::ast::{Expr, ExprKind, Item, Layout};

impl<'a> Lowering<'a> {
    pub(super) fn declare_layout(&mut self, items: &'a [Item], skips: &mut Vec<Token>) {
        let mut layouts = items.iter().filter_map(|item| match item {
            Item::Layout(layout) => Some(&layout.tokens),
            _ => None,
        });
        let Some(names) = layouts.next() else { return };
        layouts.for_each(|again| {
            self.diagnostics
                .push(duplicate("`layout`", again[0].span, names[0].span))
        });
        self.grammar.layout = Some(names.each_ref().map(|name| {
            let id = TokenId(self.grammar.tokens.len());
            if !self.define(name, Meaning::Token(id)) {
                return TokenId::UNKNOWN;
            }
            self.grammar.tokens.push(Token {
                is_declared: true,
                ..Token::new(&name.text, name.span, Pattern::BuiltIn)
            });
            id
        }));
        // Layout finds line breaks in skipped text. This one loses to any that the grammar declares.
        let breaks = ["\r\n", "\n", "\r"].map(|text| Hir::literal(text.as_bytes()));
        let pattern = Pattern::Regex(Hir::alternation(breaks.into()));
        skips.push(Token {
            is_skipped: true,
            priority: i32::MIN,
            ..Token::new("line break", names[0].span, pattern)
        });
    }

    /// Marks the tokens that `ignore`, `join` and `after` name.
    pub(super) fn apply_layout(&mut self, layout: &Layout, items: &[Item]) {
        let lists = layout.lists(items);
        for word in lists.empty {
            self.error(Code::Syntax, word.span, "expected a token after this word");
        }
        if lists.ignore.len() % 2 == 1 {
            let message = "`ignore` takes pairs: an opening and a closing bracket";
            self.error(Code::Syntax, layout.tokens[0].span, message);
        }
        let sides = [TokenInfo::OPENS, TokenInfo::CLOSES].into_iter().cycle();
        for (bracket, flag) in lists.ignore.into_iter().zip(sides) {
            self.flag(std::slice::from_ref(bracket), flag);
        }
        lists.join.into_iter().for_each(|name| self.join(name));
        lists
            .after
            .into_iter()
            .for_each(|token| self.open_block_after(token));
    }

    fn join(&mut self, symbol: &Expr) {
        if let ExprKind::Name(name) = &symbol.kind {
            if self.meaning(name, symbol.span).is_none() {
                return;
            }
            let is_it = |token: &&mut Token| token.is_skipped && token.name == *name;
            if let Some(token) = self.grammar.tokens.iter_mut().find(is_it) {
                token.flags |= TokenInfo::JOINS;
                return;
            }
        }
        let message = "`join` takes the name of a skipped token";
        let help = r#"declare one that has the line break too, such as `skip MORE = "..." /[ \t]*\r?\n/;`"#;
        self.diagnostics
            .push(Diagnostic::new(Code::Misplaced, symbol.span, message).help(help));
    }

    /// Layout does not look between the parts of a `split` token.
    pub(super) fn check_split_openers(&mut self) {
        let tokens = &self.grammar.tokens;
        let with_flag = |flag| {
            let marked = tokens.iter().filter(move |token| token.flags & flag != 0);
            marked.filter_map(|token| Some((&token.literal()?.text, token.span)))
        };
        for (whole, span) in with_flag(TokenInfo::SPLIT) {
            let is_early_part = |text: &str| {
                whole
                    .find(text)
                    .is_some_and(|at| at + text.len() < whole.len())
            };
            if let Some((_, opener)) =
                with_flag(TokenInfo::OPENS_OFFSIDE_BLOCK).find(|(text, _)| is_early_part(text))
            {
                let error = Diagnostic::new(
                    Code::Unsupported,
                    span,
                    "no block can open inside a `split` token",
                );
                self.diagnostics
                    .push(error.there(opener, "`after` names this part of it"));
            }
        }
    }

    fn open_block_after(&mut self, symbol: &Expr) {
        let Some(id) = self.token_of(symbol) else {
            return;
        };
        let token = &mut self.grammar.tokens[id];
        if matches!(token.pattern, Pattern::BuiltIn) {
            let message = "a block cannot open after a token that `layout` makes";
            return self.error(Code::Misplaced, symbol.span, message);
        }
        token.flags |= TokenInfo::OPENS_OFFSIDE_BLOCK;
    }
}

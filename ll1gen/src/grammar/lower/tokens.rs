//! Declares tokens: the built-in ones, the named ones, and those that a literal in a rule stands for.

use std::collections::HashSet;

use ll1gen_runtime::internal::{ModeSwitch, TokenInfo};

use super::externals::external_names;
use super::patterns::Patterns;
use super::{Lowering, Meaning};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::grammar::{Literal, Pattern, Token, TokenId, quoted};
use crate::syntax::ast::{self, Item, Role, TokenBody};

impl Token {
    pub(super) fn new(name: &str, span: Span, pattern: Pattern) -> Self {
        Self {
            name: name.to_string(),
            is_declared: false,
            span,
            extent: span,
            place: span,
            docs: String::new(),
            pattern,
            branches: Vec::new(),
            shown: None,
            value: None,
            is_skipped: false,
            priority: 0,
            priority_span: None,
            is_above_signs: false,
            modes: vec![0],
            switches: Vec::new(),
            flags: 0,
            soft: None,
            operators: Vec::new(),
        }
    }
}

impl<'a> Lowering<'a> {
    /// Declares the named tokens. The skipped ones are returned, to be added after the rules' literals.
    pub(super) fn declare_tokens(&mut self, items: &'a [Item]) -> Vec<Token> {
        self.grammar.tokens = ["$", "unknown text"]
            .map(|name| Token::new(name, Span::default(), Pattern::BuiltIn))
            .into();
        let declared = self.declare_modes(items);
        let tokens = declared.iter().map(|(token, _)| *token);
        let mut patterns = Patterns::new(
            tokens,
            items,
            self.grammar.has_ascii_case,
            self.ignores_case,
        );
        let externals: HashSet<_> = external_names(items).map(|name| &name.text).collect();
        let mut skips = Vec::new();
        for own in &declared {
            let (written, modes) = own;
            let id = TokenId(self.grammar.tokens.len());
            let meaning = match written.role {
                Role::Token => Meaning::Token(id),
                Role::Skip => Meaning::Skip,
                Role::Fragment => Meaning::Fragment,
            };
            // The stand-in for a pattern that has a mistake is one that the lexer leaves alone.
            let (pattern, branches) = patterns
                .pattern(written, self.diagnostics)
                .unwrap_or((Pattern::BuiltIn, Vec::new()));
            let help = self.help_for_twin(own, &declared);
            if !self.define_or_help(&written.name, meaning, help) {
                continue;
            }
            if !externals.contains(&written.name.text) {
                self.refuse_supplied_switch(written);
            }
            let token = Token {
                branches,
                ..self.token(written, modes, pattern)
            };
            match written.role {
                Role::Token => self.grammar.tokens.push(token),
                Role::Skip => skips.push(token),
                Role::Fragment => self.check_fragment(written),
            }
            if let Some(literal) = self.grammar.tokens.get(id.0).and_then(Token::literal) {
                self.literals.entry(self.key(literal)).or_default().push(id);
            }
        }
        let used: HashSet<_> = patterns.used.into_iter().collect();
        for (token, _) in declared {
            if token.role == Role::Fragment && !used.contains(token.name.text.as_str()) {
                self.error(
                    Code::Unused,
                    token.name.span,
                    format!("the fragment `{}` is never used", token.name.text),
                );
            }
        }
        self.declare_layout(items, &mut skips);
        if self.grammar.skips_byte_order_mark {
            skips.push(Token {
                is_skipped: true,
                flags: TokenInfo::BYTE_ORDER_MARK,
                ..Token::new("byte-order mark", self.options["bom"], Pattern::BuiltIn)
            });
        }
        skips
    }

    fn token(&mut self, written: &ast::Token, modes: &[usize], pattern: Pattern) -> Token {
        let mut token = Token {
            is_declared: true,
            extent: written.extent,
            place: written.place,
            docs: written.docs.clone(),
            is_skipped: written.role == Role::Skip,
            priority: written.priority,
            priority_span: written.priority_span,
            is_above_signs: written.is_above_signs,
            shown: written.shown.as_ref().map(|shown| shown.text.clone()),
            value: self.value(written.value.as_ref()),
            modes: modes.to_vec(),
            flags: if matches!(pattern, Pattern::Block(_)) {
                TokenInfo::BLOCK
            } else {
                0
            },
            ..Token::new(&written.name.text, written.name.span, pattern)
        };
        if let (Some(value), Role::Skip) = (&written.value, written.role) {
            self.error(
                Code::Misplaced,
                value.span,
                "a skipped token is not in the model, so it has no value",
            );
        }
        token.switches = written
            .switches
            .iter()
            .filter_map(|switch| self.switch(switch))
            .collect();
        token.flags |= match token.switches[..] {
            [] => 0,
            [ModeSwitch::Push(_)] => TokenInfo::PUSH,
            [ModeSwitch::Pop] => TokenInfo::POP,
            _ => TokenInfo::PUSH | TokenInfo::POP,
        };
        token
    }

    fn refuse_supplied_switch(&mut self, token: &ast::Token) {
        if !token.switches.is_empty() && matches!(token.body, TokenBody::Supplied) {
            let message = "a token without a pattern cannot switch modes";
            self.error(Code::Unsupported, token.name.span, message);
        }
    }

    fn check_fragment(&mut self, fragment: &ast::Token) {
        if !matches!(fragment.body, TokenBody::Pattern(_))
            || !fragment.switches.is_empty()
            || fragment.priority != 0
            || fragment.is_above_signs
            || fragment.shown.is_some()
            || fragment.value.is_some()
        {
            self.error(
                Code::Misplaced,
                fragment.name.span,
                "a fragment has a plain pattern, and nothing else",
            );
        }
    }

    /// What a literal is looked up by. With `option keywords = any_case;`, `"and"` and `"AND"` are one token.
    fn key(&self, literal: &Literal) -> Literal {
        let text = match (self.ignores_case, self.grammar.has_ascii_case) {
            (true, true) => literal.text.to_ascii_lowercase(),
            (true, false) => literal.text.to_lowercase(),
            (false, _) => literal.text.clone(),
        };
        Literal {
            text,
            ..literal.as_read(self.ignores_case)
        }
    }

    /// The token that a literal stands for, if some token has it.
    pub(super) fn find_literal(&mut self, literal: &Literal, span: Span) -> Option<TokenId> {
        let tokens = self.literals.get(&self.key(literal))?;
        let in_default = tokens
            .iter()
            .copied()
            .find(|&token| self.grammar.tokens[token].is_in(0));
        if in_default.is_none() && tokens.len() > 1 {
            let names: Vec<_> = tokens
                .iter()
                .map(|&token| format!("`{}`", self.grammar.tokens[token].name))
                .collect();
            let error = Diagnostic::new(
                Code::Undefined,
                span,
                format!("several modes have the token {}", quoted(&literal.text)),
            );
            self.diagnostics
                .push(error.help(format!("write the name of one: {}", names.join(", "))));
        }
        in_default.or(tokens.first().copied())
    }

    /// The token of a literal in a rule, which declares it if need be.
    pub(super) fn literal(&mut self, literal: &Literal, span: Span, skips: &[Token]) -> TokenId {
        if let Some(token) = self.find_literal(literal, span) {
            return token;
        }
        let literal = &literal.as_read(self.ignores_case);
        if let Some(skip) = skips
            .iter()
            .find(|skip| skip.is_in(0) && skip.literal() == Some(literal))
        {
            self.error(
                Code::Misplaced,
                span,
                format!(
                    "this is the skipped token `{}`, so no rule can see it",
                    skip.name
                ),
            );
            return TokenId::UNKNOWN;
        }
        let id = TokenId(self.grammar.tokens.len());
        self.grammar.tokens.push(Token::new(
            &literal.text,
            span,
            Pattern::Literal(literal.clone()),
        ));
        self.literals.insert(self.key(literal), vec![id]);
        id
    }

    /// Declares the literals of `reserved`, which no rule needs to use.
    pub(super) fn reserve(&mut self, items: &[Item], skips: &[Token]) {
        for item in items {
            let Item::Reserved(symbols) = item else {
                continue;
            };
            for symbol in symbols {
                if let ast::ExprKind::Literal(literal) = &symbol.kind {
                    self.literal(literal, symbol.span, skips);
                    if self.grammar.contextual {
                        self.diagnostics.push(reserved_in_vain(symbol.span));
                    }
                } else {
                    self.error(
                        Code::Misplaced,
                        symbol.span,
                        "only a literal can be reserved",
                    );
                }
            }
        }
    }

    /// Quotes the names of the literals that could be taken for another symbol.
    pub(super) fn name_literals(&mut self) {
        for token in self
            .grammar
            .tokens
            .iter_mut()
            .filter(|token| !token.is_declared)
        {
            let Some(Literal { text, any_case }) = token.literal() else {
                continue;
            };
            if *any_case
                && self.literals.contains_key(&Literal {
                    text: text.clone(),
                    any_case: false,
                })
            {
                token.name = quoted(text) + "i";
            } else if text == "$"
                || text.len() > 1
                    && text.starts_with('"')
                    && text.trim_end_matches('i').ends_with('"')
                || matches!(
                    self.names.get(text.as_str()),
                    Some((Meaning::Token(_) | Meaning::Skip, _))
                )
            {
                token.name = quoted(text);
            }
        }
    }
}

fn reserved_in_vain(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unused, span, "a contextual lexer cannot reserve this word")
        .note("it tries only the tokens that the parser can accept next, so the word can still be a name")
        .help("check the names after parsing, or replace `option lexer = contextual;` by `contextual` for single tokens")
}

//! Writes parts of a grammar back in its own notation.

use ll1gen_runtime::internal::Spacing;

use super::{Expr, ExprKind, Grammar, Guard, Symbol, TokenId, Wrapper};
use crate::base::render::printable;
use crate::syntax::Notation;

/// Text as a literal of the `.ll` notation.
pub fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(&text.replace('\\', "\\\\").replace('"', "\\\""))
    )
}

impl Grammar {
    /// A token as a rule would name it.
    pub fn token_text(&self, id: TokenId) -> String {
        let token = &self.tokens[id];
        match token.literal() {
            _ if token.is_declared => token.name.clone(),
            Some(literal) if self.quotes_literals => {
                quoted(&literal.text) + if literal.any_case { "i" } else { "" }
            }
            _ => token.name.clone(),
        }
    }

    /// A token, or a column, as a message names it.
    pub fn token_words(&self, column: TokenId) -> String {
        let (id, spacing) = self.in_column(column);
        let words = match self.tokens[id].literal() {
            _ if id == TokenId::END => return "the end of input".to_string(),
            Some(literal) if self.notation == Notation::Bnf => quoted(&literal.text),
            _ => self.token_text(id),
        };
        match spacing {
            Spacing::SameLine => words,
            Spacing::NewLine => words + " on a new line",
            Spacing::Adjacent => words + " with no space before it",
        }
    }

    /// A symbol as a rule would name it.
    pub fn symbol_text(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token_text(token),
            Symbol::Rule(rule) => self.rules[rule].name.clone(),
        }
    }

    /// An expression with its templates expanded. `annotated` keeps its labels and `@prefer`.
    pub fn expr_text(&self, expr: &Expr, annotated: bool) -> String {
        self.text_at(expr, annotated, Binding::Choice)
    }

    /// Values of flags, as they are written after a rule's name.
    pub fn settings_text(&self, settings: &[(usize, bool)]) -> String {
        let setting = |&(flag, is_on): &(usize, bool)| {
            format!("{}{}", if is_on { '+' } else { '-' }, self.flags[flag].name)
        };
        format!(
            "[{}]",
            Vec::from_iter(settings.iter().map(setting)).join(", ")
        )
    }

    fn guard_text(&self, guard: &Guard) -> String {
        match guard {
            Guard::Next {
                operand,
                is_negated,
                ..
            } => {
                let sign = if *is_negated { '!' } else { '&' };
                format!("{sign}{}", self.text_at(operand, false, Binding::Atom))
            }
            Guard::End => "EOF".to_string(),
            Guard::Spacing(spacing) => spacing.word().to_string(),
        }
    }

    /// The text for a place that needs at least this binding.
    fn text_at(&self, expr: &Expr, annotated: bool, needed: Binding) -> String {
        let at = |expr, binding| self.text_at(expr, annotated, binding);
        let join = |parts: &[Expr], binding, between| {
            parts
                .iter()
                .map(|part| self.text_at(part, annotated, binding))
                .collect::<Vec<_>>()
                .join(between)
        };
        let (text, binding) = match &expr.kind {
            ExprKind::Symbol(symbol) => (self.symbol_text(*symbol), Binding::Atom),
            ExprKind::Sequence(parts) if parts.is_empty() => ("ε".to_string(), Binding::Atom),
            ExprKind::Sequence(parts) => (join(parts, Binding::Sequence, " "), Binding::Sequence),
            ExprKind::Choice(parts) => (join(parts, Binding::Alternative, " | "), Binding::Choice),
            ExprKind::Repeat(part, repetition) => (
                format!("{}{}", at(part, Binding::Atom), repetition.sign()),
                Binding::Repeat,
            ),
            ExprKind::Wrap(Wrapper::Label(label, _), part) if annotated => (
                format!("{label}:{}", at(part, Binding::Repeat)),
                Binding::Sequence,
            ),
            ExprKind::Wrap(Wrapper::Prefer(_), part) if annotated => (
                format!("@prefer {}", at(part, Binding::Sequence)),
                Binding::Alternative,
            ),
            ExprKind::Wrap(Wrapper::Commit(_), part) if annotated => (
                format!("@commit {}", at(part, Binding::Sequence)),
                Binding::Alternative,
            ),
            ExprKind::Wrap(Wrapper::AnyBut(operand), _) => {
                (format!("~{}", at(operand, Binding::Atom)), Binding::Atom)
            }
            ExprKind::Wrap(Wrapper::Guard(guard), _) => (self.guard_text(guard), Binding::Atom),
            ExprKind::Wrap(Wrapper::If(flag, is_on), _) => {
                let sign = if *is_on { "" } else { "!" };
                (
                    format!("@if({sign}{})", self.flags[*flag].name),
                    Binding::Atom,
                )
            }
            ExprKind::Wrap(Wrapper::Set(settings), part) => (
                at(part, Binding::Atom) + &self.settings_text(settings),
                Binding::Atom,
            ),
            ExprKind::Wrap(_, part) => return at(part, needed),
        };
        if binding < needed {
            format!("({text})")
        } else {
            text
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Alternative,
    Sequence,
    Repeat,
    Atom,
}

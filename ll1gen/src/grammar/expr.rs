//! The right sides of rules.

use super::{Repetition, RuleId, SpacingGuard, TokenId};
use crate::base::source::Span;

/// What a name or a literal in a rule stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
}

impl Symbol {
    /// The rule, if it is one.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

/// At most `limits::EXPANDED_NESTING` deep, so code may recurse on it.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it matches.
    pub kind: ExprKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of an expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// One symbol.
    Symbol(Symbol),
    /// Parts in a row; with none, the empty text.
    Sequence(Vec<Expr>),
    /// One of several parts.
    Choice(Vec<Expr>),
    /// A part with `?`, `*` or `+`.
    Repeat(Box<Expr>, Repetition),
    /// A part with something said of it.
    Wrap(Wrapper, Box<Expr>),
}

/// What can be said of an expression. Sets and types are worked out without it.
#[derive(Clone, Debug)]
pub enum Wrapper {
    /// It has a label. The span is that of the label and its part as they are written, which may be in a template.
    Label(String, Span),
    /// It opens with the `@prefer` at this span.
    Prefer(Span),
    /// It opens with the `@commit` at this span.
    Commit(Span),
    /// It is the expansion of a template.
    Template,
    /// It is the sequence of the copies of a long count. Once an optional copy is left out, all later copies are left
    /// out too.
    Count,
    /// It is the choice of all tokens but those of this operand.
    AnyBut(Box<Expr>),
    /// It is empty, and only goes on where the guard holds.
    Guard(Guard),
    /// It is empty, and only goes on where the flag with this index has this value.
    If(usize, bool),
    /// The flags with these indices have these values in it.
    Set(Vec<(usize, bool)>),
}

/// A test of the next token, which takes nothing.
#[derive(Clone, Debug)]
pub enum Guard {
    /// `&x` or `!x`.
    Next {
        /// As it is written.
        operand: Box<Expr>,
        /// The tokens of that.
        tokens: Vec<TokenId>,
        /// Whether it is `!`.
        is_negated: bool,
    },
    /// `EOF`.
    End,
    /// `@new_line`, `@same_line` or `@adjacent`.
    Spacing(SpacingGuard),
}

impl ExprKind {
    /// The empty text, with something said of it.
    pub(crate) fn test(wrapper: Wrapper, span: Span) -> Self {
        Self::Wrap(wrapper, Box::new(Expr::empty(span)))
    }

    /// A long count with these copies. The required ones come first, and the others are optional.
    pub(crate) fn count(copies: Vec<Expr>, span: Span) -> Self {
        let kind = Self::Sequence(copies);
        Self::Wrap(Wrapper::Count, Box::new(Expr { kind, span }))
    }
}

impl Expr {
    pub(super) fn empty(span: Span) -> Self {
        Self {
            kind: ExprKind::Sequence(Vec::new()),
            span,
        }
    }

    /// Whether there is a way through it that passes no token and no call.
    pub(crate) fn can_pass_nothing(&self) -> bool {
        match &self.kind {
            ExprKind::Symbol(_) => false,
            ExprKind::Repeat(_, Repetition::Optional | Repetition::Star) => true,
            ExprKind::Choice(parts) => parts.iter().any(Self::can_pass_nothing),
            _ => self.parts().iter().all(Self::can_pass_nothing),
        }
    }

    /// The `x` of `x?`.
    pub(crate) fn optional_part(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Repeat(part, Repetition::Optional) => Some(part),
            _ => None,
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            ExprKind::Symbol(_) => &mut [],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(part, _) | ExprKind::Wrap(_, part) => std::slice::from_mut(part),
        }
    }

    /// The expressions directly inside it.
    pub fn parts(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Symbol(_) => &[],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(part, _) | ExprKind::Wrap(_, part) => std::slice::from_ref(part),
        }
    }

    /// Calls `visit` on this expression and all inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// The expression under any wrappers.
    pub fn bare(&self) -> &Expr {
        if let ExprKind::Wrap(_, inner) = &self.kind {
            inner.bare()
        } else {
            self
        }
    }

    /// Whether it opens with `@prefer` or `@commit`.
    pub fn is_preferred(&self) -> bool {
        match &self.kind {
            ExprKind::Wrap(wrapper, inner) => {
                matches!(wrapper, Wrapper::Prefer(_) | Wrapper::Commit(_)) || inner.is_preferred()
            }
            _ => false,
        }
    }

    /// Whether it is made of guards and `@if`s alone.
    pub(crate) fn is_test(&self) -> bool {
        match &self.kind {
            ExprKind::Wrap(Wrapper::Guard(_) | Wrapper::If(..), _) => true,
            _ => !self.parts().is_empty() && self.parts().iter().all(Self::is_test),
        }
    }

    /// The symbols, if it matches exactly one of some symbols.
    pub fn choice_of_symbols(&self) -> Option<Vec<Symbol>> {
        match &self.bare().kind {
            ExprKind::Symbol(symbol) => Some(vec![*symbol]),
            ExprKind::Choice(parts) => parts
                .iter()
                .map(Self::choice_of_symbols)
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            // Guards and `@if` take nothing.
            ExprKind::Sequence(parts) if parts.len() > 1 => {
                let mut taking = parts.iter().filter(|part| !part.is_test());
                taking
                    .next()
                    .filter(|_| taking.next().is_none())?
                    .choice_of_symbols()
            }
            _ => None,
        }
    }
}

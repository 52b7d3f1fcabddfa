//! The right sides of rules and tokens. The readers limit their depth, so code may recurse on them.

use ll1gen::tooling::{Literal, Repetition, Span};

use super::{Class, Notes};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// Its place in the original.
    pub span: Span,
    pub notes: Notes,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Name(String),
    Literal(Literal),
    Class(Class),
    /// Without its slashes.
    Regex(String),
    /// The end of the input.
    End,
    /// With no parts, it matches the empty text.
    Sequence(Vec<Expr>),
    /// With no parts, it matches nothing at all. With one, it is a pair of brackets.
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repetition),
    Lazy(Box<Expr>, Repetition),
    Count(Box<Expr>, u32),
    Label(String, Box<Expr>),
    /// Any token but some.
    AnyBut(Box<Expr>),
    /// A template with its arguments, or `nested`.
    Apply(String, Vec<Expr>),
    /// What the first matches and the second does not. A `.ll` file has no such form.
    Except(Box<[Expr; 2]>),
}

impl Kind {
    pub fn at(self, span: Span) -> Expr {
        Expr {
            kind: self,
            span,
            notes: Notes::default(),
        }
    }

    pub fn name(name: impl Into<String>) -> Self {
        Self::Name(name.into())
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Literal(Literal {
            text: text.into(),
            any_case: false,
        })
    }
}

impl Expr {
    pub fn empty(span: Span) -> Self {
        Kind::Sequence(Vec::new()).at(span)
    }

    pub fn never(span: Span) -> Self {
        Kind::Choice(Vec::new()).at(span)
    }

    /// Parts in a row, in the simplest form.
    pub fn sequence(parts: impl IntoIterator<Item = Self>, span: Span) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part.kind {
                _ if part.is_never() => return Self::never(span),
                Kind::Sequence(inner) if part.notes.is_empty() => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        Self::only(flat).unwrap_or_else(|flat| Kind::Sequence(flat).at(span))
    }

    /// One of some parts, in the simplest form.
    pub fn choice(parts: impl IntoIterator<Item = Self>, span: Span) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part.kind {
                Kind::Choice(inner) if part.notes.is_empty() || inner.is_empty() => {
                    flat.extend(inner)
                }
                _ => flat.push(part),
            }
        }
        Self::only(flat).unwrap_or_else(|flat| Kind::Choice(flat).at(span))
    }

    fn only(parts: Vec<Self>) -> Result<Self, Vec<Self>> {
        <[Self; 1]>::try_from(parts).map(|[only]| only)
    }

    /// This with `?`, `*` or `+`, in the simplest form.
    pub fn repeated(self, repetition: Repetition) -> Self {
        let span = self.span;
        match repetition {
            Repetition::Plus if self.is_never() => self,
            _ if self.is_never() => Self::empty(span),
            _ if self.is_empty() => self,
            _ => Kind::Repeat(Box::new(self), repetition).at(span),
        }
    }

    pub fn is_never(&self) -> bool {
        matches!(&self.kind, Kind::Choice(parts) if parts.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, Kind::Sequence(parts) if parts.is_empty())
    }

    /// Takes it, and leaves the empty text in its place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::empty(self.span))
    }

    /// Becomes another expression, and keeps its comments.
    pub fn replace(&mut self, mut other: Self) {
        other.notes.absorb(std::mem::take(&mut self.notes));
        *self = other;
    }

    /// Takes out the parts that match nothing, once its own parts have been through this.
    pub fn prune(&mut self) {
        let span = self.span;
        let pruned = match &mut self.kind {
            Kind::Class(class) if class.is_empty() => Self::never(span),
            Kind::Choice(parts) => return parts.retain(|part| !part.is_never()),
            Kind::Repeat(part, repetition) | Kind::Lazy(part, repetition) if part.is_never() => {
                part.take().repeated(*repetition)
            }
            Kind::Sequence(parts) if parts.iter().any(Self::is_never) => Self::never(span),
            Kind::Label(_, part) | Kind::Count(part, _) if part.is_never() => Self::never(span),
            _ => return,
        };
        self.replace(pruned);
    }

    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Name(_) | Kind::Literal(_) | Kind::Class(_) | Kind::Regex(_) | Kind::End => &[],
            Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Apply(_, parts) => parts,
            Kind::Repeat(part, _)
            | Kind::Lazy(part, _)
            | Kind::Count(part, _)
            | Kind::Label(_, part)
            | Kind::AnyBut(part) => std::slice::from_ref(part),
            Kind::Except(parts) => &parts[..],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Name(_) | Kind::Literal(_) | Kind::Class(_) | Kind::Regex(_) | Kind::End => {
                &mut []
            }
            Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Apply(_, parts) => parts,
            Kind::Repeat(part, _)
            | Kind::Lazy(part, _)
            | Kind::Count(part, _)
            | Kind::Label(_, part)
            | Kind::AnyBut(part) => std::slice::from_mut(part),
            Kind::Except(parts) => &mut parts[..],
        }
    }

    /// Its parts if it is a sequence, and else itself.
    pub fn elements(&self) -> &[Self] {
        match &self.kind {
            Kind::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn elements_mut(&mut self) -> &mut [Self] {
        match self.kind {
            Kind::Sequence(_) => self.parts_mut(),
            _ => std::slice::from_mut(self),
        }
    }

    /// Calls `visit` on it, and then on all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// Calls `change` on all inside it, and then on it.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.parts_mut()
            .iter_mut()
            .for_each(|part| part.rewrite(change));
        change(self);
    }

    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.contains(test))
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// The expression inside any brackets.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            Kind::Choice(parts) | Kind::Sequence(parts) if parts.len() == 1 => parts[0].bare(),
            _ => self,
        }
    }

    /// The name that it is, with or without a label.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            Kind::Label(_, part) => part.name(),
            _ => None,
        }
    }
}

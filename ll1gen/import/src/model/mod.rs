//! A `.ll` grammar that is being made: what each reader builds, the passes mend, and the writer prints.

mod class;
mod expr;
mod facts;
mod follow;
mod names;

use ll1gen::tooling::{Diagnostic, Fixity, Span};

pub use class::{Class, Member};
pub use expr::{Expr, Kind};
pub use facts::{Emptiness, Facts, Terminal};
pub use follow::Follow;
pub use names::Names;

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The comments at the top of the file, and those at its end.
    pub notes: Notes,
    /// Each option with its value.
    pub options: Vec<(&'static str, &'static str)>,
    pub entries: Vec<String>,
    /// From the loosest to the tightest.
    pub levels: Vec<Level>,
    pub items: Vec<Item>,
    /// A warning that is due if order has to choose between trees.
    pub if_ambiguous: Option<Diagnostic>,
}

/// Comments as they will be written. An empty one is a blank line.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub before: Vec<String>,
    pub after: Vec<String>,
}

/// One precedence declaration.
#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    /// Tokens, and names of alternatives.
    pub members: Vec<Expr>,
}

/// A rule, a template, or a definition for the lexer.
#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    /// Its name in the original.
    pub span: Span,
    pub role: Role,
    pub notes: Notes,
    /// A token that has none comes from the user's lexer.
    pub alternatives: Vec<Alternative>,
    pub parameters: Vec<String>,
    pub lexing: Lexing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rule,
    /// A rule that makes no node.
    Hidden,
    Token,
    Skip,
    Fragment,
}

/// What only a token has.
#[derive(Clone, Debug, Default)]
pub struct Lexing {
    pub mode: Option<String>,
    pub priority: i32,
    pub shown: Option<String>,
    /// As they are written after `->`.
    pub switches: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub body: Expr,
    pub name: Option<String>,
    pub notes: Notes,
    /// If it is an operator, the level that it is to be declared at.
    pub rank: Option<Rank>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank {
    /// A higher one binds tighter. Ranks that have the same have the same fixity.
    pub height: usize,
    pub fixity: Fixity,
}

impl Notes {
    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    /// Takes over the comments of something that it replaces.
    pub fn absorb(&mut self, outer: Self) {
        self.before.splice(..0, outer.before);
        self.after.extend(outer.after);
    }
}

impl Role {
    pub fn is_rule(self) -> bool {
        matches!(self, Self::Rule | Self::Hidden)
    }
}

impl From<Expr> for Alternative {
    fn from(body: Expr) -> Self {
        Self {
            body,
            name: None,
            rank: None,
            notes: Notes::default(),
        }
    }
}

impl Item {
    pub fn new(role: Role, name: impl Into<String>, span: Span) -> Self {
        Self {
            name: name.into(),
            span,
            role,
            notes: Notes::default(),
            alternatives: Vec::new(),
            parameters: Vec::new(),
            lexing: Lexing::default(),
        }
    }

    pub fn with_body(mut self, body: Expr) -> Self {
        self.set_body(body);
        self
    }

    pub fn with_comment(mut self, text: &str) -> Self {
        self.notes.before.push(format!("// {text}"));
        self
    }

    /// Its alternatives as one expression.
    pub fn body(&self) -> Expr {
        let bodies = self.alternatives.iter().map(|choice| choice.body.clone());
        Expr::choice(bodies, self.span)
    }

    /// Replaces its alternatives. Their comments go above it.
    pub fn set_body(&mut self, body: Expr) {
        for Alternative { notes, .. } in std::mem::take(&mut self.alternatives) {
            self.notes.before.extend(notes.before);
            self.notes.before.extend(notes.after);
        }
        self.alternatives = match body.kind {
            Kind::Choice(parts) if !parts.is_empty() && body.notes.is_empty() => {
                parts.into_iter().map(Alternative::from).collect()
            }
            _ => vec![body.into()],
        };
    }

    /// Calls `visit` on all its expressions, each before its parts.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for alternative in &self.alternatives {
            alternative.body.walk(&mut visit);
        }
    }

    /// Calls `change` on all its expressions, each after its parts.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Expr)) {
        for alternative in &mut self.alternatives {
            alternative.body.rewrite(&mut change);
        }
    }

    /// The names that it uses, in order and with repeats.
    pub fn uses(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(|expr| match &expr.kind {
            Kind::Name(name) | Kind::Apply(name, _) if !self.parameters.contains(name) => {
                names.push(name.as_str())
            }
            _ => {}
        });
        names
    }

    /// The text, if it is a token that is just one literal.
    pub fn literal(&self) -> Option<&ll1gen::tooling::Literal> {
        match &self.alternatives[..] {
            [only] if matches!(self.role, Role::Token | Role::Skip) => match &only.body.bare().kind
            {
                Kind::Literal(literal) => Some(literal),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Document {
    pub fn rules(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.role.is_rule())
    }

    pub fn rules_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.items.iter_mut().filter(|item| item.role.is_rule())
    }

    /// Puts each new item after the one at its index.
    pub fn insert_after(&mut self, mut added: Vec<(usize, Item)>) {
        added.sort_by_key(|(index, _)| *index);
        let mut added = added.into_iter().peekable();
        for (index, item) in std::mem::take(&mut self.items).into_iter().enumerate() {
            self.items.push(item);
            while let Some((_, new)) = added.next_if(|(after, _)| *after == index) {
                self.items.push(new);
            }
        }
    }
}

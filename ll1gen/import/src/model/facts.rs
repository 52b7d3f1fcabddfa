//! What the items of a document can match: nothing, the empty text, and which tokens first.

use std::collections::{BTreeSet, HashMap, HashSet};

use ll1gen::tooling::{Literal, Repetition};

use super::{Class, Document, Expr, Kind, Role};

/// Whether something matches the empty text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emptiness {
    /// It matches no text at all.
    Barren,
    Never,
    /// Only at the end of the input.
    AtEnd,
    Anywhere,
}

/// A token, however a rule names it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    Named(String),
    Literal(Literal),
    Class(Class),
    /// What `~x` or a template starts with, which may be any token.
    Any,
}

/// The facts of a document as it was when they were worked out.
pub struct Facts {
    indices: HashMap<String, usize>,
    bodies: Vec<Expr>,
    roles: Vec<Role>,
    emptiness: Vec<Emptiness>,
    /// The token that each literal is, where one is declared.
    declared: HashMap<Literal, String>,
}

impl Facts {
    pub fn of(document: &Document) -> Self {
        let items = &document.items;
        let declared = items
            .iter()
            .rev()
            .filter_map(|item| Some((item.literal()?.clone(), item.name.clone())));
        let mut facts = Self {
            indices: items
                .iter()
                .map(|item| item.name.clone())
                .zip(0..)
                .collect(),
            bodies: items.iter().map(|item| item.body()).collect(),
            roles: items.iter().map(|item| item.role).collect(),
            emptiness: vec![Emptiness::Barren; items.len()],
            declared: declared.collect(),
        };
        let mut users = vec![BTreeSet::new(); items.len()];
        for (user, item) in items.iter().enumerate() {
            for used in item.uses().into_iter().filter_map(|name| facts.index(name)) {
                users[used].insert(user);
            }
        }
        // A value only ever rises, so each item sends its users round again three times at most.
        let mut open: BTreeSet<_> = (0..items.len()).collect();
        while let Some(index) = open.pop_last() {
            let found = facts.emptiness(&facts.bodies[index], facts.roles[index]);
            if found > facts.emptiness[index] {
                facts.emptiness[index] = found;
                open.extend(&users[index]);
            }
        }
        facts
    }

    /// The index of the item that has a name.
    pub fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The index of the rule that has a name.
    pub fn rule(&self, name: &str) -> Option<usize> {
        self.index(name)
            .filter(|&index| self.roles[index].is_rule())
    }

    pub fn body(&self, index: usize) -> &Expr {
        &self.bodies[index]
    }

    pub fn emptiness_of(&self, index: usize) -> Emptiness {
        self.emptiness[index]
    }

    /// That of an expression in an item with some role. To a rule, no token is ever empty.
    pub fn emptiness(&self, expr: &Expr, role: Role) -> Emptiness {
        let parts = expr.parts().iter().map(|part| self.emptiness(part, role));
        match &expr.kind {
            Kind::Name(name) | Kind::Apply(name, _) => match self.index(name) {
                Some(index) if self.roles[index].is_rule() == role.is_rule() => {
                    self.emptiness[index]
                }
                _ => Emptiness::Never,
            },
            Kind::Literal(literal) if literal.text.is_empty() => Emptiness::Anywhere,
            Kind::Literal(_) | Kind::Class(_) | Kind::Regex(_) | Kind::AnyBut(_) => {
                Emptiness::Never
            }
            Kind::End => Emptiness::AtEnd,
            Kind::Repeat(_, Repetition::Optional | Repetition::Star)
            | Kind::Lazy(_, Repetition::Optional | Repetition::Star) => Emptiness::Anywhere,
            Kind::Choice(_) => parts.max().unwrap_or(Emptiness::Barren),
            Kind::Except(_) => parts.take(1).min().unwrap_or(Emptiness::Never),
            _ => parts.min().unwrap_or(Emptiness::Anywhere),
        }
    }

    /// Whether a part of a rule can be passed without a token, before the end of the input.
    pub fn is_optional(&self, expr: &Expr) -> bool {
        self.emptiness(expr, Role::Rule) == Emptiness::Anywhere
    }

    /// The token that an expression in a rule is.
    pub fn terminal(&self, expr: &Expr) -> Option<Terminal> {
        match &expr.kind {
            Kind::Name(name) if self.rule(name).is_none() => Some(Terminal::Named(name.clone())),
            Kind::Literal(literal) => Some(match self.declared.get(literal) {
                Some(name) => Terminal::Named(name.clone()),
                None => Terminal::Literal(literal.clone()),
            }),
            Kind::Class(class) => Some(Terminal::Class(class.clone())),
            Kind::AnyBut(_) | Kind::Apply(..) => Some(Terminal::Any),
            _ => None,
        }
    }

    /// The symbols that some parts in a row can start with, or with `is_reversed` end with. Rules stay closed.
    pub fn edge<'a>(&self, parts: &'a [Expr], is_reversed: bool) -> Vec<&'a Expr> {
        let mut symbols = Vec::new();
        for step in 0..parts.len() {
            let part = &parts[if is_reversed {
                parts.len() - 1 - step
            } else {
                step
            }];
            match &part.kind {
                Kind::Name(_)
                | Kind::Literal(_)
                | Kind::Class(_)
                | Kind::AnyBut(_)
                | Kind::Apply(..) => symbols.push(part),
                Kind::Sequence(inner) => symbols.extend(self.edge(inner, is_reversed)),
                _ => {
                    for inner in part.parts().chunks(1) {
                        symbols.extend(self.edge(inner, is_reversed));
                    }
                }
            }
            if !self.is_optional(part) {
                break;
            }
        }
        symbols
    }

    /// The tokens that some parts in a row can start with.
    pub fn first(&self, parts: &[Expr]) -> BTreeSet<Terminal> {
        let mut tokens = BTreeSet::new();
        let mut seen = HashSet::new();
        let mut open = self.edge(parts, false);
        while let Some(symbol) = open.pop() {
            match symbol.name().and_then(|name| self.rule(name)) {
                Some(rule) if seen.insert(rule) => {
                    open.extend(self.edge(&self.bodies[rule..=rule], false))
                }
                Some(_) => {}
                None => tokens.extend(self.terminal(symbol)),
            }
        }
        tokens
    }

    /// The rules that some parts in a row can start with, or with `is_reversed` end with.
    pub fn rules_at_edge(&self, parts: &[Expr], is_reversed: bool) -> Vec<usize> {
        let symbols = self.edge(parts, is_reversed).into_iter();
        symbols
            .filter_map(|symbol| self.rule(symbol.name()?))
            .collect()
    }

    /// For each item, the rules that have it alone as an alternative.
    pub fn stands_in(&self) -> Vec<Vec<usize>> {
        let mut outer = vec![Vec::new(); self.bodies.len()];
        for (index, body) in self
            .bodies
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.roles[index].is_rule())
        {
            let alternatives = if matches!(body.kind, Kind::Choice(_)) {
                body.parts()
            } else {
                std::slice::from_ref(body)
            };
            let names = alternatives
                .iter()
                .filter_map(|alternative| alternative.bare().name());
            names
                .filter_map(|name| self.rule(name))
                .for_each(|alone| outer[alone].push(index));
        }
        outer
    }

    /// For each item, the number of the rules that begin with each other and with it, if it is left-recursive.
    pub fn left_groups(&self) -> Vec<Option<usize>> {
        let corners = |(body, role): (&Expr, &Role)| match role.is_rule() {
            true => self.rules_at_edge(std::slice::from_ref(body), false),
            false => Vec::new(),
        };
        let edges: Vec<_> = self.bodies.iter().zip(&self.roles).map(corners).collect();
        let mut groups = vec![None; edges.len()];
        for (number, group) in ll1gen::tooling::collections::cyclic_components(&edges)
            .into_iter()
            .enumerate()
        {
            group
                .into_iter()
                .for_each(|rule| groups[rule] = Some(number));
        }
        groups
    }
}

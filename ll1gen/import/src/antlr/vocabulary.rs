//! Ties the tokens that rules name to the definitions that make them.
//!
//! In ANTLR several definitions can make one kind of token, by `type`. Here each is a token of its own,
//! and rules take any of them through a hidden rule. A kind may also have no definition at all.

use std::collections::{BTreeMap, HashMap, HashSet};

use ll1gen::tooling::{Code, Diagnostic, Span};

use super::commands::Makers;
use super::read::Word;
use crate::model::{Document, Expr, Item, Kind, Role};
use crate::source::Original;

pub(super) fn resolve(
    document: &mut Document,
    makers: &Makers,
    declared: &[Word],
    has_lexer: bool,
    original: &mut Original<'_>,
) {
    let mut resolver = Resolver {
        makers,
        roles: document
            .items
            .iter()
            .map(|item| (item.name.clone(), item.role))
            .collect(),
        literals: HashMap::new(),
        shared: BTreeMap::new(),
        unmade: BTreeMap::new(),
        unseen: HashSet::new(),
        original,
    };
    for item in &document.items {
        if let Some(literal) = item.literal() {
            resolver
                .literals
                .entry(literal.text.clone())
                .or_default()
                .push(item.clone());
        }
    }
    for rule in document.rules_mut() {
        rule.rewrite(|expr| resolver.resolve(expr));
    }
    let last_rule = document
        .items
        .iter()
        .rposition(|item| item.role.is_rule())
        .unwrap_or(0);
    let shared = resolver.shared.iter().map(|(kind, &span)| {
        let tokens = makers[kind].iter().map(|name| Kind::name(name).at(span));
        (
            last_rule,
            Item::new(Role::Hidden, format!("_{kind}"), span).with_body(Expr::choice(tokens, span)),
        )
    });
    document.insert_after(shared.collect());
    let mut unmade: Vec<_> = resolver.unmade.into_iter().collect();
    unmade.sort_by_key(|&(_, span)| span);
    for (name, used) in unmade {
        let span = declared
            .iter()
            .find(|word| word.0 == name)
            .map_or(used, |word| word.1);
        let mut token = Item::new(Role::Token, name, span);
        if has_lexer {
            let warning = Diagnostic::new(
                Code::Inexact,
                span,
                format!("no rule of the lexer makes `{}`", token.name),
            );
            let help = "if code made it, give it a pattern; for indentation, use `layout`";
            original.diagnostics.push(
                warning
                    .note("it is declared so that no text matches it")
                    .help(help),
            );
            token = token
                .with_body(Expr::never(span))
                .with_comment("No rule of the original lexer makes this.");
        }
        document.items.push(token);
    }
}

struct Resolver<'a, 'o> {
    makers: &'a Makers,
    roles: HashMap<String, Role>,
    /// The tokens that are just one literal, by its text.
    literals: HashMap<String, Vec<Item>>,
    /// The kinds that several definitions make, and those that none does, each with a use.
    shared: BTreeMap<String, Span>,
    unmade: BTreeMap<String, Span>,
    /// The names that have been reported as out of the parser's sight.
    unseen: HashSet<String>,
    original: &'a mut Original<'o>,
}

impl Resolver<'_, '_> {
    fn resolve(&mut self, expr: &mut Expr) {
        let span = expr.span;
        match &mut expr.kind {
            Kind::Name(name) if name.starts_with(char::is_uppercase) => {
                expr.kind = self.kind(name, span)
            }
            Kind::Literal(literal) if literal.text.is_empty() => {
                expr.kind = Kind::Sequence(Vec::new())
            }
            Kind::Literal(literal) => {
                let Some(tokens) = self.literals.get(&literal.text) else {
                    return;
                };
                let token = tokens
                    .iter()
                    .find(|token| self.makers.contains_key(&token.name));
                let token = token.unwrap_or(&tokens[0]).clone();
                let is_only = tokens.len() == 1;
                match self.kind(&token.name, span) {
                    Kind::Name(name) if name == token.name && is_only => {
                        literal.any_case = token.literal().is_some_and(|own| own.any_case);
                    }
                    other => expr.kind = other,
                }
            }
            Kind::AnyBut(operand) => {
                operand.rewrite(&mut Expr::prune);
                if operand.is_never() {
                    operand.kind = Kind::End;
                }
            }
            _ => {}
        }
    }

    /// What takes a kind of token.
    fn kind(&mut self, name: &str, span: Span) -> Kind {
        match self.makers.get(name).map(Vec::as_slice) {
            Some([only]) => Kind::name(only),
            Some(_) => {
                self.shared.entry(name.to_string()).or_insert(span);
                Kind::Name(format!("_{name}"))
            }
            None if self.roles.contains_key(name) => {
                self.warn_of_unseen(name, span);
                Kind::Choice(Vec::new())
            }
            None => {
                self.unmade.entry(name.to_string()).or_insert(span);
                Kind::name(name)
            }
        }
    }

    fn warn_of_unseen(&mut self, name: &str, span: Span) {
        if !self.unseen.insert(name.to_string()) {
            return;
        }
        let cause = match self.roles[name] {
            Role::Fragment => "is a fragment",
            Role::Skip => "is skipped",
            _ => "is given another type",
        };
        let warning = Diagnostic::new(
            Code::Unused,
            span,
            format!("`{name}` {cause}, so no rule can take it"),
        );
        self.original
            .diagnostics
            .push(warning.note("what needs it never matches, here and elsewhere, and is left out"));
    }
}

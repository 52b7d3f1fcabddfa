//! The rules that match just one character, and exceptions, which only those can have.

use ll1gen::tooling::collections::components;
use ll1gen::tooling::{Code, Diagnostic};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::model::{Class, Document, Expr, Facts, Item, Kind, Terminal};
use crate::source::Original;
use crate::write::spelling;

pub(super) struct Sets {
    pub facts: Facts,
    /// For each item that matches just one character, those that it can.
    of_items: Vec<Option<ClassUnicode>>,
}

impl Sets {
    pub fn of(document: &Document) -> Self {
        let mut sets = Self {
            facts: Facts::of(document),
            of_items: vec![None; document.items.len()],
        };
        // Each comes after those that it uses, unless they use each other, and then none is a set.
        for index in components(&uses(document, &sets.facts)).concat() {
            if !document.items[index].alternatives.is_empty() {
                sets.of_items[index] = sets.of_expr(sets.facts.body(index));
            }
        }
        sets
    }

    pub fn of_item(&self, index: usize) -> Option<&ClassUnicode> {
        self.of_items[index].as_ref()
    }

    pub fn of_expr(&self, expr: &Expr) -> Option<ClassUnicode> {
        match &expr.kind {
            Kind::Name(name) => self.of_items[self.facts.index(name)?].clone(),
            Kind::Literal(literal) => literal.text.parse().ok().map(only),
            Kind::Class(class) => class.to_set(),
            Kind::Choice(parts) => parts
                .iter()
                .try_fold(ClassUnicode::empty(), |mut all, part| {
                    all.union(&self.of_expr(part)?);
                    Some(all)
                }),
            Kind::Except(parts) => {
                let mut rest = self.of_expr(&parts[0])?;
                rest.difference(&self.of_expr(&parts[1])?);
                Some(rest)
            }
            _ => None,
        }
    }
}

pub(super) fn only(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

pub(super) fn contains(set: &ClassUnicode, character: char) -> bool {
    set.iter()
        .any(|range| (range.start()..=range.end()).contains(&character))
}

/// For each item, the indices of those that it names.
pub(super) fn uses(document: &Document, facts: &Facts) -> Vec<Vec<usize>> {
    let used = |item: &Item| {
        item.uses()
            .into_iter()
            .filter_map(|name| facts.index(name))
            .collect()
    };
    document.items.iter().map(used).collect()
}

/// An exception of characters becomes a set. Any other is dropped, with a warning.
pub(super) fn resolve_exceptions(document: &mut Document, original: &mut Original<'_>) {
    let sets = Sets::of(document);
    for rule in &mut document.items {
        rule.rewrite(|expr| {
            let set = matches!(expr.kind, Kind::Except(_)).then(|| sets.of_expr(expr));
            match (set, &mut expr.kind) {
                (Some(Some(set)), kind) => *kind = Kind::Class(Class::from_set(&set)),
                (Some(None), Kind::Except(parts)) => {
                    let warning = Diagnostic::new(
                        Code::Inexact,
                        expr.span,
                        "this exception is dropped, so more is accepted",
                    );
                    original.diagnostics.push(
                        warning.note("only one set of single characters can be taken from another"),
                    );
                    let mut whole = parts[0].take();
                    whole
                        .notes
                        .after
                        .push(format!("// dropped exception: {}", spelling(&parts[1])));
                    expr.replace(whole);
                }
                _ => {}
            }
        });
    }
}

pub(super) fn first_characters(terminal: &Terminal) -> ClassUnicode {
    let first = match terminal {
        Terminal::Literal(literal) => literal.text.chars().next().map(only),
        Terminal::Class(class) => class.to_set(),
        Terminal::Named(_) | Terminal::Any => None,
    };
    first.unwrap_or_else(ClassUnicode::empty)
}

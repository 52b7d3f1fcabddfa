//! Takes the empty text out of tokens and loops, which other tools allow and ll1gen does not.
//!
//! ```text
//! (sign? digit*)*      becomes      (sign digit* | digit+)*
//! ```
//!
//! Where a name stands for something that can be empty, it gets a copy that cannot.

use std::collections::HashMap;

use ll1gen::tooling::collections::cyclic_components;
use ll1gen::tooling::{Code, Diagnostic, Repetition, Span, limits};

use crate::model::{Document, Emptiness, Expr, Facts, Item, Kind, Names, Role};
use crate::source::Original;

pub(super) fn mend_tokens(document: &mut Document, original: &mut Original<'_>) {
    let mut filler = Filler::new(document);
    let used: Vec<_> = document
        .items
        .iter()
        .filter(|item| !item.role.is_rule())
        .flat_map(Item::uses)
        .map(String::from)
        .collect();
    let mut fragments = Vec::new();
    for (index, item) in document.items.iter_mut().enumerate() {
        let emptiness = filler.facts.emptiness_of(index);
        if !matches!(item.role, Role::Token | Role::Skip) || emptiness <= Emptiness::Never {
            continue;
        }
        if emptiness == Emptiness::Anywhere
            && (item.role == Role::Token || !item.lexing.switches.is_empty())
        {
            let message = format!(
                "`{}` can match empty text, and a token of ll1gen cannot",
                item.name
            );
            let warning = Diagnostic::new(Code::Inexact, item.span, message);
            original
                .diagnostics
                .push(warning.note("it now matches its other texts only"));
            item.notes
                .before
                .push("// The original also matches empty text.".into());
        }
        // The tokens that it is a part of must keep the empty text.
        if used.contains(&item.name) {
            let whole = filler.names.fresh(&format!("{}_OR_EMPTY", item.name));
            fragments.push((
                index,
                item.name.clone(),
                Item::new(Role::Fragment, whole, item.span).with_body(item.body()),
            ));
        }
        item.set_body(filler.filled(&item.body(), item.role));
    }
    let mut added = filler.copies(document);
    let wholes: HashMap<_, _> = fragments
        .iter()
        .map(|(_, name, whole)| (name.clone(), whole.name.clone()))
        .collect();
    added.extend(
        fragments
            .into_iter()
            .map(|(index, _, whole)| (index, whole)),
    );
    document.insert_after(added);
    for item in document
        .items
        .iter_mut()
        .filter(|item| !item.role.is_rule())
    {
        item.rewrite(|expr| {
            if let Kind::Name(name) = &mut expr.kind {
                *name = wholes.get(name).unwrap_or(name).clone();
            }
        });
    }
}

pub(super) fn mend_loops(document: &mut Document) {
    let mut filler = Filler::new(document);
    for rule in document.rules_mut() {
        rule.rewrite(|expr| filler.mend_loop(expr));
    }
    let copies = filler.copies(document);
    document.insert_after(copies);
}

/// Drops the alternatives that can never match, and gives a rule that derives nothing a way to end.
pub(super) fn mend_barren_rules(document: &mut Document, original: &mut Original<'_>) {
    for rule in document.rules_mut() {
        rule.rewrite(Expr::prune);
        for dead in rule
            .alternatives
            .extract_if(.., |alternative| alternative.body.is_never())
        {
            rule.notes
                .before
                .extend(dead.notes.before.into_iter().chain(dead.notes.after));
        }
    }
    let facts = Facts::of(document);
    let is_barren = |&index: &usize| facts.emptiness_of(index) == Emptiness::Barren;
    let waits_for = |item: &Item| {
        item.uses()
            .into_iter()
            .filter_map(|name| facts.rule(name))
            .filter(is_barren)
            .collect()
    };
    let edges: Vec<_> = document.items.iter().map(waits_for).collect();
    let mut endless: Vec<_> = cyclic_components(&edges).concat();
    endless.extend((0..edges.len()).filter(|&index| {
        let item = &document.items[index];
        item.role.is_rule() && item.alternatives.is_empty()
    }));
    let never = Names::of(document).fresh("NOTHING");
    // Pruning leaves a template's arguments alone, since the template may do without them.
    let mut is_argument = false;
    for rule in document.rules_mut() {
        rule.rewrite(|expr| {
            if expr.is_never() {
                expr.kind = Kind::name(&never);
                is_argument = true;
            }
        });
    }
    if endless.is_empty() && !is_argument {
        return;
    }
    for index in endless {
        let rule = &mut document.items[index];
        let warning = Diagnostic::new(
            Code::Unused,
            rule.span,
            format!("`{}` matches no input", rule.name),
        );
        original.diagnostics.push(warning.note(format!(
            "it gets the alternative `{never}`, a token that no text is"
        )));
        rule.alternatives
            .push(Kind::name(&never).at(rule.span).into());
    }
    let token =
        Item::new(Role::Token, never, Span::default()).with_body(Expr::never(Span::default()));
    document
        .items
        .push(token.with_comment("No text is this token. It ends the rules that match no input."));
}

struct Filler {
    facts: Facts,
    names: Names,
    /// The name of each item's copy, by the item's index.
    copies: HashMap<usize, String>,
    unmade: Vec<usize>,
}

impl Filler {
    fn new(document: &Document) -> Self {
        Self {
            facts: Facts::of(document),
            names: Names::of(document),
            copies: HashMap::new(),
            unmade: Vec::new(),
        }
    }

    fn mend_loop(&mut self, expr: &mut Expr) {
        let (Kind::Repeat(part, repetition) | Kind::Lazy(part, repetition)) = &mut expr.kind else {
            return;
        };
        let emptiness = self.facts.emptiness(part, Role::Rule);
        if *repetition == Repetition::Optional || emptiness <= Emptiness::Never {
            return;
        }
        **part = self.filled(part, Role::Rule);
        if emptiness == Emptiness::Anywhere {
            *repetition = Repetition::Star;
        } else if *repetition == Repetition::Plus {
            let span = expr.span;
            *expr = Expr::choice([expr.take(), Kind::End.at(span)], span);
        }
    }

    /// What an expression matches, apart from the empty text.
    fn filled(&mut self, expr: &Expr, role: Role) -> Expr {
        let span = expr.span;
        if self.facts.emptiness(expr, role) <= Emptiness::Never {
            return expr.clone();
        }
        let mut filled = match &expr.kind {
            Kind::Name(name) => Kind::Name(self.copy_of(name, role)).at(span),
            Kind::Choice(parts) => {
                Expr::choice(parts.iter().map(|part| self.filled(part, role)), span)
            }
            // The result is quadratic. Past the limit, the build reports the empty text.
            Kind::Sequence(parts) if parts.len() * expr.size() <= limits::SYMBOLS => {
                self.filled_row(parts, role, span)
            }
            Kind::Repeat(part, Repetition::Optional) | Kind::Lazy(part, Repetition::Optional) => {
                self.filled(part, role)
            }
            Kind::Repeat(part, _) => self.filled(part, role).repeated(Repetition::Plus),
            Kind::Lazy(part, _) => {
                Kind::Lazy(Box::new(self.filled(part, role)), Repetition::Plus).at(span)
            }
            Kind::Label(label, part) => {
                Kind::Label(label.clone(), Box::new(self.filled(part, role))).at(span)
            }
            Kind::Count(part, 1) => self.filled(part, role),
            Kind::Count(part, count) => {
                let rest = Kind::Count(part.clone(), count - 1).at(span);
                Expr::sequence([self.filled(part, role), rest], span)
            }
            Kind::Literal(_) | Kind::End => Expr::never(span),
            _ => return expr.clone(),
        };
        filled.prune();
        filled.notes.absorb(expr.notes.clone());
        filled
    }

    /// One alternative for each part that may be the first to take something.
    fn filled_row(&mut self, parts: &[Expr], role: Role, span: Span) -> Expr {
        let mut choices = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let rest = parts[index + 1..].iter().cloned();
            choices.push(Expr::sequence(
                [self.filled(part, role)].into_iter().chain(rest),
                span,
            ));
            if self.facts.emptiness(part, role) != Emptiness::Anywhere {
                break;
            }
        }
        Expr::choice(choices, span)
    }

    fn copy_of(&mut self, name: &str, role: Role) -> String {
        let Some(index) = self.facts.index(name) else {
            return name.to_string();
        };
        let copy = self.copies.entry(index).or_insert_with(|| {
            self.unmade.push(index);
            let suffix = if role.is_rule() {
                "nonempty"
            } else {
                "NONEMPTY"
            };
            self.names.fresh(&format!("{name}_{suffix}"))
        });
        copy.clone()
    }

    /// The copies that have been asked for, each with the index of its original.
    fn copies(&mut self, document: &Document) -> Vec<(usize, Item)> {
        let mut copies = Vec::new();
        while let Some(index) = self.unmade.pop() {
            let item = &document.items[index];
            let (role, body) = match item.role.is_rule() {
                true => (item.role, item.body()),
                false => (Role::Fragment, self.facts.body(index).clone()),
            };
            let mut copy = Item::new(role, &self.copies[&index], item.span)
                .with_body(self.filled(&body, role));
            copy.lexing.mode.clone_from(&item.lexing.mode);
            copies.push((
                index,
                copy.with_comment(&format!("`{}` without the empty text.", item.name)),
            ));
        }
        copies
    }
}

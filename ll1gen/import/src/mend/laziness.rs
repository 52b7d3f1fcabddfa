//! Spells out lazy repetition in rules, by the order of alternatives: the empty one comes first.

use ll1gen::tooling::{Repetition, Span};

use crate::model::{Document, Expr, Item, Kind, Names, Role};

pub(super) fn is_used(document: &Document) -> bool {
    let is_lazy = |expr: &Expr| matches!(expr.kind, Kind::Lazy(..));
    let mut alternatives = document.rules().flat_map(|rule| &rule.alternatives);
    alternatives.any(|alternative| alternative.body.contains(&is_lazy))
}

pub(super) fn without(mut document: Document) -> Document {
    for rule in document.rules_mut() {
        rule.rewrite(|expr| {
            if let Kind::Lazy(part, repetition) = &mut expr.kind {
                expr.kind = Kind::Repeat(Box::new(part.take()), *repetition);
            }
        });
    }
    document
}

pub(super) fn spell_out(document: &mut Document) {
    let mut names = Names::of(document);
    let (name, parameter) = (names.fresh("as_few"), names.fresh("Item"));
    let apply = |part: Expr| {
        let span = part.span;
        Kind::Apply(name.clone(), vec![part]).at(span)
    };
    let mut has_loop = false;
    for rule in document.rules_mut() {
        rule.rewrite(|expr| {
            let Kind::Lazy(part, repetition) = &mut expr.kind else {
                return;
            };
            let (part, span) = (part.take(), expr.span);
            has_loop |= *repetition != Repetition::Optional;
            let spelled = match repetition {
                Repetition::Optional => Expr::choice([Expr::empty(span), part], span),
                Repetition::Star => apply(part),
                Repetition::Plus => Expr::sequence([part.clone(), apply(part)], span),
            };
            expr.replace(spelled);
        });
    }
    if has_loop {
        let span = Span::default();
        let item = Kind::name(&parameter).at(span);
        let more = Expr::sequence([item.clone(), apply(item)], span);
        let mut template = Item::new(Role::Rule, &name, span)
            .with_body(Expr::choice([Expr::empty(span), more], span));
        template.parameters = vec![parameter];
        let last_rule = document.items.iter().rposition(|item| item.role.is_rule());
        let template =
            template.with_comment("As few of an item as let the rest of the input parse.");
        document.insert_after(vec![(last_rule.unwrap_or(0), template)]);
    }
}

//! Finds what an `override` may leave unused. The author of a dialect cannot remove that from the base grammar, and so
//! should not be warned of it.

use std::collections::{HashMap, HashSet};

use super::changed_name;
use crate::base::source::Sources;
use crate::syntax::ast::{Expr, ExprKind, Item, Switch, Token, TokenBody};

/// The names and literals, as they are written, that any definition of an overridden name uses, directly or not.
pub fn left_over(items: &[Item], sources: &Sources) -> HashSet<String> {
    let is_override = |item: &&Item| !matches!(item, Item::Extend(_));
    let overridden = items.iter().filter(is_override).filter_map(changed_name);
    let mut open: Vec<_> = overridden.map(|name| name.text.as_str()).collect();
    if open.is_empty() {
        return HashSet::new();
    }
    let mut uses: HashMap<&str, Vec<&str>> = HashMap::new();
    for item in items {
        if let Item::Rule(rule) | Item::Extend(rule) | Item::OverrideRule(rule) = item {
            let bodies = rule
                .alternatives
                .iter()
                .map(|alternative| &alternative.body);
            let own = uses.entry(&rule.name.text).or_default();
            own.extend(words(bodies.collect(), sources));
        }
        for token in item.tokens() {
            let own = uses.entry(&token.name.text).or_default();
            own.extend(words_of_token(token, sources));
        }
    }
    let mut found = HashSet::new();
    while let Some(word) = open.pop() {
        let used = uses.remove(word).unwrap_or_default();
        found.extend(used.iter().map(|word| word.to_string()));
        open.extend(used);
    }
    found
}

fn words_of_token<'a>(token: &'a Token, sources: &'a Sources) -> Vec<&'a str> {
    let pattern = match &token.body {
        TokenBody::Pattern(pattern)
        | TokenBody::Delimited {
            opener: pattern, ..
        } => Some(pattern),
        TokenBody::Nested { outermost, .. } => outermost.as_ref(),
        TokenBody::Supplied => None,
    };
    let mut found = words(Vec::from_iter(pattern), sources);
    for switch in &token.switches {
        if let Switch::Push(mode) | Switch::Set(mode) = switch {
            found.push(&mode.text);
        }
    }
    found
}

fn words<'a>(mut open: Vec<&'a Expr>, sources: &'a Sources) -> Vec<&'a str> {
    let mut found = Vec::new();
    while let Some(expr) = open.pop() {
        match &expr.kind {
            ExprKind::Name(_) | ExprKind::Literal(_) => found.push(sources.text(expr.span)),
            ExprKind::Apply(name, _) | ExprKind::If(name, _) => found.push(&name.text),
            _ => {}
        }
        open.extend(expr.parts());
    }
    found
}

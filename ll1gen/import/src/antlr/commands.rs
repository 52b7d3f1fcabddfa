//! What a token does after `->`: skip, channels, modes and `type`.

use std::collections::HashMap;

use ll1gen::tooling::{Code, Diagnostic};

use super::read::{AntlrRule, Word};
use crate::model::{Document, Item, Names, Role};
use crate::source::Original;

/// For each kind of token that the parser can see, the definitions that make it.
pub(super) type Makers = HashMap<String, Vec<String>>;

/// The definitions for a rule of the lexer: one for each run of alternatives with the same commands.
pub(super) fn apply(
    rule: AntlrRule,
    names: &mut Names,
    makers: &mut Makers,
    original: &mut Original<'_>,
) -> Vec<Item> {
    let mut whole = rule.item;
    if whole.role == Role::Fragment {
        return vec![whole];
    }
    let alternatives = std::mem::take(&mut whole.alternatives);
    let alternatives: Vec<_> = alternatives.into_iter().zip(rule.commands).collect();
    let spelling = |commands: &[(Word, Option<String>)]| {
        Vec::from_iter(
            commands
                .iter()
                .map(|((name, _), argument)| (name.clone(), argument.clone())),
        )
    };
    let mut items = Vec::new();
    for run in alternatives.chunk_by(|a, b| spelling(&a.1) == spelling(&b.1)) {
        let mut item = whole.clone();
        if !items.is_empty() {
            item.name = names.fresh(&whole.name);
            item.notes = Default::default();
        }
        item.alternatives = run
            .iter()
            .map(|(alternative, _)| alternative.clone())
            .collect();
        let mut kind = whole.name.clone();
        for (name, argument) in &run[0].1 {
            match (name.0.as_str(), argument) {
                ("type", Some(other)) => kind.clone_from(other),
                _ => obey(&mut item, name, argument.as_deref(), original),
            }
        }
        if item.role == Role::Token {
            makers.entry(kind).or_default().push(item.name.clone());
        }
        items.push(item);
    }
    items
}

fn obey(item: &mut Item, (name, span): &Word, argument: Option<&str>, original: &mut Original<'_>) {
    let mode = |name| {
        if name == "DEFAULT_MODE" || name == "0" {
            "default"
        } else {
            name
        }
    };
    match (name.as_str(), argument) {
        ("channel", Some("0" | "DEFAULT_TOKEN_CHANNEL")) => {}
        ("skip", None) | ("channel", Some(_)) => item.role = Role::Skip,
        ("more", None) => {
            item.role = Role::Skip;
            let warning = Diagnostic::new(Code::Inexact, *span, "`more` becomes `skip`");
            let effect = "the parser sees the same tokens, but this text is no part of the next one";
            original.diagnostics.push(warning.note(effect));
            item.notes.before.push("// In the original, this text is a part of the next token.".into());
        }
        ("popMode", None) => item.lexing.switches.push("pop".into()),
        ("pushMode", Some(name)) => item.lexing.switches.push(format!("push({})", mode(name))),
        ("mode", Some(name)) => item.lexing.switches.push(format!("mode({})", mode(name))),
        _ => original.diagnostics.push(Diagnostic::new(Code::Syntax, *span, "this is no command of ANTLR").help(
            "the commands are `skip`, `more`, `popMode`, `pushMode(M)`, `mode(M)`, `type(T)` and `channel(C)`",
        )),
    }
}

pub(super) fn check_modes(document: &Document, original: &mut Original<'_>) {
    let modes: Vec<_> = document
        .items
        .iter()
        .map(|item| item.lexing.mode.as_deref().unwrap_or("default"))
        .collect();
    for item in &document.items {
        let entered = item
            .lexing
            .switches
            .iter()
            .filter_map(|switch| switch.split(['(', ')']).nth(1));
        for mode in entered.filter(|mode| !modes.contains(mode)) {
            let message = format!(
                "`{}` enters the mode `{mode}`, which has no tokens",
                item.name
            );
            original.report(Code::Undefined, item.span, message);
        }
    }
}

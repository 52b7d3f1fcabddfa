//! The passes that every format needs, between its reader and the writer.

mod empty;
mod laziness;
mod levels;
mod options;
mod renaming;

use ll1gen::tooling::{Code, Diagnostic, Literal, Run, Span, Written, nearest};
pub use options::Settled;

use crate::model::{Document, Expr, Facts, Kind};
use crate::source::Original;
use crate::wishes::Wishes;
use crate::write::write;

/// In a larger grammar, laziness is always spelled out. It would take seconds to learn whether the tables decide
/// everything, and at that size they hardly ever do.
const MOST_RULES_TO_DROP_LAZINESS: usize = 500;

/// Mends a document, and finds the options that it needs.
pub fn finish(
    mut document: Document,
    wishes: &Wishes<'_>,
    original: &mut Original<'_>,
) -> Option<Settled> {
    original.report_stray_bytes(has_stray_bytes(&document));
    check_names(&document, original);
    choose_entries(&mut document, wishes.start, original);
    original.require_clean()?;
    empty::mend_tokens(&mut document, original);
    empty::mend_loops(&mut document);
    empty::mend_barren_rules(&mut document, original);
    renaming::rename(&mut document);
    levels::declare(&mut document);
    if laziness::is_used(&document) {
        // Where the tables decide everything, laziness means nothing.
        let eager = laziness::without(document.clone());
        if eager.rules().count() <= MOST_RULES_TO_DROP_LAZINESS
            && options::is_deterministic(eager.clone(), &wishes.progress)
        {
            return Some(options::settle(eager, &wishes.progress));
        }
        laziness::spell_out(&mut document);
    }
    Some(options::settle(document, &wishes.progress))
}

/// Whether a name or a terminal has the character that stands for bytes which are no UTF-8.
fn has_stray_bytes(document: &Document) -> bool {
    let has_one = |expr: &Expr| match &expr.kind {
        Kind::Literal(Literal { text, .. }) | Kind::Regex(text) | Kind::Name(text) => {
            text.contains(char::REPLACEMENT_CHARACTER)
        }
        Kind::Class(class) => class.to_string().contains("FFFD"),
        _ => false,
    };
    document
        .items
        .iter()
        .flat_map(|item| &item.alternatives)
        .any(|alternative| alternative.body.contains(&has_one))
}

/// Whether a document's tokens make a lexer.
pub fn has_sound_lexer(document: &Document) -> bool {
    let mut document = document.clone();
    renaming::rename(&mut document);
    let mut run = Run::default();
    run.options.advises = false;
    let grammar = run.read_text("imported.ll", write(&document).text);
    grammar.is_some_and(|grammar| run.scan(&Written::new(&grammar)).is_some())
}

/// Reports the names that are defined twice, or not at all.
pub fn check_names(document: &Document, original: &mut Original<'_>) {
    let facts = Facts::of(document);
    for (index, item) in document.items.iter().enumerate() {
        if let Some(other) = facts.index(&item.name).filter(|&other| other != index) {
            let message = format!("`{}` is defined twice", item.name);
            let error = Diagnostic::new(Code::Duplicate, document.items[other].span, message);
            original
                .diagnostics
                .push(error.there(item.span, "first here"));
        }
        item.walk(|expr| {
            if let Kind::Name(name) = &expr.kind
                && facts.index(name).is_none()
                && !item.parameters.contains(name)
                && !original.diagnostics.is_full()
            {
                original
                    .diagnostics
                    .push(undefined(name, expr.span, document));
            }
        });
    }
}

fn undefined(name: &str, span: Span, document: &Document) -> Diagnostic {
    let error = Diagnostic::new(Code::Undefined, span, format!("`{name}` is not defined"));
    match nearest(name, document.items.iter().map(|item| item.name.as_str())) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error,
    }
}

fn choose_entries(document: &mut Document, start: Option<&str>, original: &mut Original<'_>) {
    let plain_rules = || document.rules().filter(|rule| rule.parameters.is_empty());
    let Some(first) = plain_rules().next() else {
        return original.report(Code::Undefined, Span::default(), "the grammar has no rules");
    };
    let entries = match start {
        Some(name) => vec![name.to_string()],
        None if document.entries.is_empty() => vec![first.name.clone()],
        None => document.entries.clone(),
    };
    for name in entries
        .iter()
        .filter(|&name| plain_rules().all(|rule| rule.name != *name))
    {
        let message = format!("there is no rule `{name}` to start from");
        let error =
            Diagnostic::new(Code::Undefined, first.span, message).here("this is the first rule");
        original.diagnostics.push(
            match nearest(name, plain_rules().map(|rule| rule.name.as_str())) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            },
        );
    }
    document.entries = entries;
}

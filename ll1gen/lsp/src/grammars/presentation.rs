//! How a grammar file looks: its colours, its folds and its layout.

use ll1gen_format::Saved;
use serde_json::Value;

use super::file::Origin;
use super::index::Sort;
use super::request::{Answer, Request};
use crate::protocol::Positions;
use crate::protocol::highlights::{self, Highlight};
use crate::structure::{Fold, describe_folds};

pub fn semantic_tokens(request: &Request<'_>) -> Answer {
    let scope = request.scope();
    let names = request.file.index.names.iter().map(|name| {
        let highlight = match scope.sort(scope.place(request.path, name)) {
            Some(Sort::Rule | Sort::Template) => Highlight::Function,
            Some(Sort::Token | Sort::Skip) => Highlight::EnumMember,
            Some(Sort::Fragment) => Highlight::Macro,
            Some(Sort::Parameter) => Highlight::TypeParameter,
            Some(Sort::Alternative) => Highlight::Type,
            Some(Sort::Mode) => Highlight::Namespace,
            Some(Sort::Flag) | None => Highlight::Variable,
        };
        (name.span.clone(), highlight)
    });
    let mut all = request.file.index.highlights.clone();
    all.extend(names);
    all.sort_by_key(|(span, _)| span.start);
    // In a `.bnf` file, one range of characters stands for many terminals.
    all.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    let capabilities = &request.client.capabilities;
    Ok(highlights::encode(capabilities, &request.positions, all))
}

/// Each declaration that takes several lines.
pub fn folds(request: &Request<'_>) -> Answer {
    let names = request.file.index.names.iter();
    let definitions = names.filter_map(|name| name.definition.as_ref());
    let whole = definitions.filter(|own| !matches!(own.sort, Sort::Parameter | Sort::Alternative));
    let line = |offset| request.positions.line_and_column(offset).0;
    let folds = whole.map(|own| Fold {
        first: line(own.extent.start),
        last: line(own.extent.end),
        is_comment: false,
    });
    let folds = folds.filter(|fold| fold.first < fold.last).collect();
    Ok(describe_folds(&request.client.capabilities, folds))
}

/// A file with a syntax error is left alone: its diagnostics say why.
pub fn format(request: &Request<'_>) -> Answer {
    let Origin::Open { original, .. } = &request.file.origin else {
        return Ok(Value::Null);
    };
    let Ok(formatted) = ll1gen_format::format(&request.file.location.path, original) else {
        return Ok(Value::Null);
    };
    let formatted = Saved::of(original.as_bytes()).text(&formatted);
    let edit = Positions::new(original).edit(0..original.len(), &formatted);
    Ok(Value::from_iter((formatted != *original).then_some(edit)))
}

//! A text's syntax errors, each with recovery's repair as its quick fix.

use std::ops::Range;

use ll1gen_runtime::{Dynamic, Error};
use serde_json::json;

use super::loaded::Language;
use crate::findings::Finding;
use crate::protocol::{Capabilities, Positions};

pub fn findings(
    client: &Capabilities,
    language: &Language,
    address: &str,
    text: &str,
) -> Vec<Finding> {
    let positions = Positions::new(text);
    let finding = |error: Error<Dynamic>| {
        let opener = error.unclosed().map(|span| {
            let location = json!({ "uri": address, "range": positions.range(span) });
            json!({ "location": location, "message": "this is not closed" })
        });
        // An open string or comment has a help of its own. Its repair removes the whole token, which is no fix to
        // offer.
        let title = error
            .suggestion()
            .filter(|&title| error.help() == Some(title));
        let fix = title.zip(changes(language, text, &error));
        let fix = fix.map(|(title, changes)| {
            let edit = |(span, new): (_, String)| (address.to_string(), positions.edit(span, &new));
            (title.to_string(), changes.into_iter().map(edit).collect())
        });
        // Some editors cannot put the cursor at the end of input, so the last character stands for that.
        let span = match text.trim_end().char_indices().next_back() {
            Some((at, last)) if error.span().start == text.len() => at..at + last.len_utf8(),
            _ => error.span(),
        };
        let mut diagnostic = json!({
            "range": positions.range(span.clone()),
            "severity": 1,
            "source": "ll1gen",
            "message": error.message(),
        });
        if client.has_related_information() {
            diagnostic["relatedInformation"] = opener.into_iter().collect();
        }
        Finding {
            span,
            diagnostic,
            fix,
        }
    };
    let (_, errors) = language.parser().parse_recovering(text);
    errors.into_iter().map(finding).collect()
}

/// The repair as changes of the text, in order. `None` if it has none, or puts in a token that has no text,
/// such as an indent.
fn changes(
    language: &Language,
    text: &str,
    error: &Error<Dynamic>,
) -> Option<Vec<(Range<usize>, String)>> {
    let mut changes: Vec<(Range<usize>, String)> = Vec::new();
    for edit in error.edits() {
        let new = match edit.inserted {
            Some(kind) => language.samples[usize::from(kind)].as_deref()?,
            None => "",
        };
        match changes.last_mut() {
            Some((span, joined)) if edit.removed.start <= span.end => {
                span.end = span.end.max(edit.removed.end);
                *joined += space_between(language, joined, new);
                *joined += new;
            }
            _ => changes.push((edit.removed, new.to_string())),
        }
    }
    for (span, new) in &mut changes {
        let (before, after) = (&text[..span.start], &text[span.end..]);
        *new = match new.as_str() {
            "" => space_between(language, before, after).to_string(),
            own => [
                space_between(language, before, own),
                own,
                space_between(language, own, after),
            ]
            .concat(),
        };
    }
    Some(changes).filter(|changes| !changes.is_empty())
}

/// What keeps the end of one text and the start of another from being read as one token.
fn space_between(language: &Language, left: &str, right: &str) -> &'static str {
    let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
        return "";
    };
    let is_apart = last.is_whitespace() || first.is_whitespace();
    if is_apart || "([{".contains(last) || ")]},;".contains(first) {
        return "";
    }
    language.separator
}

//! The colours of one grammar file, for a tool that does not speak the protocol.

use std::collections::HashSet;
use std::ops::Range;

use ll1gen::tooling::Notation;

use super::index::{Index, Sort, Space};
use crate::protocol::highlights::Highlight;

/// The spans to colour in a text whose lines end in LF, in order, each with the name of its class. The text may have
/// any errors. Its imports are not read.
///
/// ```
/// let colours = ll1gen_lsp::colours(ll1gen::tooling::Notation::Ll, "a = 'b'");
/// assert_eq!(colours, [(0..1, "rule"), (2..3, "operator"), (4..7, "string")]);
/// ```
pub fn colours(notation: Notation, text: &str) -> Vec<(Range<usize>, &'static str)> {
    let index = Index::new(notation, text);
    let defined = |sorts: &[Sort]| -> HashSet<&str> {
        let names = index.names.iter();
        let names = names.filter(|name| name.sort().is_some_and(|sort| sorts.contains(&sort)));
        names.map(|name| name.text.as_str()).collect()
    };
    let rules = defined(&[Sort::Rule, Sort::Template]);
    let tokens = defined(&[Sort::Token, Sort::Skip, Sort::Fragment]);
    let names = index.names.iter().map(|name| {
        let class = match name.space {
            Space::Symbols | Space::Ranked if tokens.contains(name.text.as_str()) => "token",
            Space::Symbols if rules.contains(name.text.as_str()) => "rule",
            Space::Alternatives(_) | Space::Ranked => "type",
            _ => "name",
        };
        (name.span.clone(), class)
    });
    let others = index.highlights.iter();
    let others = others.map(|(span, highlight)| (span.clone(), class(*highlight)));
    let mut all = Vec::from_iter(others.chain(names));
    all.sort_by_key(|(span, _)| span.start);
    all.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    all
}

fn class(highlight: Highlight) -> &'static str {
    match highlight {
        Highlight::Keyword => "keyword",
        Highlight::Comment => "comment",
        Highlight::String => "string",
        Highlight::Regexp => "pattern",
        Highlight::Number => "number",
        Highlight::Operator => "operator",
        Highlight::Property => "label",
        Highlight::Type => "type",
        _ => "name",
    }
}

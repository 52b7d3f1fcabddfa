//! The places where an input has several trees, as `parse --ambiguities` lists them.

use std::ops::Range;

use ll1gen::tooling::{
    AmbiguityFinder, AmbiguousPlace, Built, Grammar, Sources, Span, TokenId, printable,
};
use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Error, Parser};
use serde_json::{Value, json};

/// The longest quotation, in characters.
const MAX_QUOTE: usize = 40;

pub struct Lister<'a> {
    pub finder: AmbiguityFinder<'a>,
    pub built: &'a Built,
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    pub entry: usize,
}

#[derive(Default)]
pub struct Listing {
    places: Vec<Place>,
    /// Whether the search stopped before the end of the input.
    pub has_more: bool,
}

struct Place {
    span: Range<usize>,
    line: usize,
    column: usize,
    rule: String,
    message: String,
}

impl Lister<'_> {
    /// At most `limit` places of a text that parses.
    pub fn list(&self, parser: &mut Parser<'_, Dynamic>, text: &str, limit: usize) -> Listing {
        let Ok(tree) = parser.parse(text) else {
            return Listing::default();
        };
        // A tree has a soft keyword that is a name as the name, and so shows no choice between the two.
        let tokens = tree
            .walk()
            .tokens()
            .map(|token| (TokenId(token.kind().into()), token.span()));
        let (tokens, spans): (Vec<_>, Vec<_>) = tokens.unzip();
        let columns = self.built.columns(text, &tokens, &spans);
        let (found, is_whole) = self.finder.find(self.entry, &columns, limit);
        let places = found.iter().map(|place| self.place(place, text, &spans));
        Listing {
            places: places.collect(),
            has_more: !is_whole,
        }
    }

    fn place(&self, found: &AmbiguousPlace, text: &str, spans: &[Range<usize>]) -> Place {
        let span = match &spans[found.tokens.clone()] {
            [] => text.len()..text.len(),
            tokens => tokens[0].start..tokens[tokens.len() - 1].end,
        };
        let located = Error::<Dynamic>::custom(text, span.clone(), "");
        let rule = self.grammar.rules[found.rule].name.clone();
        let what = if span.is_empty() {
            "its end".to_string()
        } else {
            quote(&text[span.clone()])
        };
        let (taken, other) = (self.part(found.taken), self.part(found.other));
        let message =
            format!("`{rule}` has several readings of {what}: {taken} goes before {other}");
        Place {
            span,
            line: located.line(),
            column: located.column(),
            rule,
            message,
        }
    }

    fn part(&self, span: Span) -> String {
        let (line, column) = self.sources.locate(span);
        format!("{} ({line}:{column})", quote(self.sources.text(span)))
    }
}

fn quote(text: &str) -> String {
    let cut = text.char_indices().nth(MAX_QUOTE).map(|(at, _)| at);
    let rest = if cut.is_some() { "..." } else { "" };
    format!("`{}{rest}`", &text[..cut.unwrap_or(text.len())])
}

impl Listing {
    /// A line for each place.
    pub fn text(&self, file: &str) -> String {
        let line = |place: &Place| {
            format!(
                "{file}:{}:{}: ambiguous: {}\n",
                place.line,
                place.column,
                printable(&place.message)
            )
        };
        let mut text: String = self.places.iter().map(line).collect();
        if self.has_more {
            text +=
                &format!("{file}: the search for ambiguities stopped here; there may be more\n");
        }
        text
    }

    pub fn json(&self) -> Value {
        let describe = |place: &Place| {
            json!({
                "offset": place.span.start,
                "end": place.span.end,
                "line": place.line,
                "column": place.column,
                "rule": place.rule,
                "message": place.message,
            })
        };
        self.places.iter().map(describe).collect()
    }
}

//! The colours of the grammar and of the input. Neither waits for a build, so both follow the typing while one runs.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ll1gen::tooling::{Notation, files};
use ll1gen_runtime::internal::{self, Tables};
use ll1gen_runtime::{Dynamic, Highlight, Parser, Token};
use serde_json::{Value, json};

use super::question;
use super::units::Units;

/// The last parser that was built. It colours the input until another takes its place.
#[derive(Default)]
pub struct LastParser(Mutex<Option<Arc<Kept>>>);

struct Kept {
    /// The page names the parser by this, so that it never gets colours from another window's grammar.
    number: u64,
    tables: Tables,
    entries: Vec<String>,
}

impl LastParser {
    /// Returns the parser's number.
    pub fn replace(&self, tables: Tables, entries: Vec<String>) -> u64 {
        let mut last = self.lock();
        let number = last.as_ref().map_or(1, |kept| kept.number + 1);
        *last = Some(Arc::new(Kept {
            number,
            tables,
            entries,
        }));
        number
    }

    fn lock(&self) -> MutexGuard<'_, Option<Arc<Kept>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The coloured spans of a request's grammar, or else of its input. They are null if the input's parser is gone.
pub fn answer(request: &Value, last: &LastParser) -> Result<Value, String> {
    if request["input"].is_null() {
        let text = question::text(request, "grammar")?;
        return Ok(of_grammar(&text, request["notation"] == "bnf"));
    }
    let text = question::text(request, "input")?;
    let kept = last.lock().clone();
    let kept = kept.filter(|kept| request["parser"] == kept.number);
    Ok(kept.map_or(Value::Null, |kept| {
        of_input(&text, &kept, request["start"].as_str())
    }))
}

fn of_grammar(text: &str, is_bnf: bool) -> Value {
    // The reader drops a byte-order mark, which would shift every span. A space has the same length in UTF-16.
    let text = files::normalise_line_ends(&text.replace('\u{feff}', " "));
    let notation = if is_bnf { Notation::Bnf } else { Notation::Ll };
    encode(&text, ll1gen_lsp::colours(notation, &text))
}

fn of_input(text: &str, kept: &Kept, start: Option<&str>) -> Value {
    let entry = match start {
        Some(rule) => kept.entries.iter().position(|entry| entry == rule),
        None => Some(0),
    };
    let Some(entry) = entry else {
        let tokens = internal::tokens(&kept.tables, text).with_trivia();
        return encode(text, tokens.filter_map(colour));
    };
    // Only the tree says whether a soft keyword is a name.
    let (tree, _) = Parser::<Dynamic>::new(&kept.tables, entry).parse_recovering(text);
    encode(text, tree.walk().with_trivia().tokens().filter_map(colour))
}

fn colour(token: Token<'_, Dynamic>) -> Option<(Range<usize>, &'static str)> {
    let class = match token.highlight()? {
        Highlight::Keyword => "keyword",
        Highlight::Operator => "operator",
        Highlight::Comment => "comment",
        Highlight::Number => "number",
        Highlight::String => "string",
        _ => "name",
    };
    Some((token.span(), class))
}

/// A long text has very many spans, so each is only a short array.
fn encode(text: &str, spans: impl IntoIterator<Item = (Range<usize>, &'static str)>) -> Value {
    let units = Units::of(text);
    let spans = spans.into_iter();
    spans
        .map(|(span, class)| json!([units.at(span.start), units.at(span.end), class]))
        .collect()
}

//! Semantic tokens.

use std::ops::Range;

use serde_json::{Value, json};

use super::{Capabilities, Positions};

/// In the order of [`NAMES`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Comment,
    String,
    Regexp,
    Number,
    Operator,
    Variable,
    Function,
    EnumMember,
    Macro,
    Type,
    TypeParameter,
    Property,
    Namespace,
}

const NAMES: [&str; 14] = [
    "keyword",
    "comment",
    "string",
    "regexp",
    "number",
    "operator",
    "variable",
    "function",
    "enumMember",
    "macro",
    "type",
    "typeParameter",
    "property",
    "namespace",
];

/// The types of token that the client knows. A token's type is sent as an index into this list.
fn legend(client: &Capabilities) -> Vec<&'static str> {
    let names = NAMES.into_iter();
    names.filter(|name| client.has_token_type(name)).collect()
}

pub fn capability(client: &Capabilities) -> Value {
    json!({ "legend": { "tokenTypes": legend(client), "tokenModifiers": [] }, "full": true })
}

/// The spans are in order. Few clients take a token that has several lines, so one is cut into its lines.
pub fn encode(
    client: &Capabilities,
    positions: &Positions<'_>,
    highlights: impl IntoIterator<Item = (Range<usize>, Highlight)>,
) -> Value {
    let legend = legend(client);
    let numbers = NAMES.map(|name| legend.iter().position(|known| *known == name));
    let mut data = Vec::new();
    let (mut last_line, mut last_column) = (0, 0);
    for (span, highlight) in highlights {
        let Some(number) = numbers[highlight as usize] else {
            continue;
        };
        let mut start = span.start;
        for piece in positions.text[span].split(['\r', '\n']) {
            let (line, column) = positions.line_and_column(start);
            start += piece.len() + 1;
            if piece.is_empty() {
                continue;
            }
            let step = if line == last_line {
                column - last_column
            } else {
                column
            };
            let length = piece.encode_utf16().count();
            data.extend([line - last_line, step, length, number, 0]);
            (last_line, last_column) = (line, column);
        }
    }
    json!({ "data": data })
}

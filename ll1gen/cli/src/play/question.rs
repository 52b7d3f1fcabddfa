//! What the page asks for.

use clap::ValueEnum;
use serde_json::Value;

use super::project::MAX_TEXT;
use crate::arguments::{Recovery, Search, Side};

pub struct Question {
    pub grammar: String,
    pub is_bnf: bool,
    pub input: String,
    /// The index of the entry point.
    pub entry: usize,
    /// `None` if the page keeps the one that it shows.
    pub panel: Option<Panel>,
}

pub enum Panel {
    Conflicts,
    Sets {
        /// The symbols whose FIRST is wanted.
        of: String,
        has_steps: bool,
    },
    Table {
        has_numbers: bool,
    },
    /// The reasons for a cell, by the numbers of its rule and its token.
    Why(usize, usize),
    Diagrams,
    Trace {
        recovery: Option<Recovery>,
        is_as_written: bool,
        top: Side,
    },
    Search(Search),
}

impl Question {
    pub fn read(request: &Value) -> Result<Self, String> {
        let text = |key: &str| match request[key].as_str() {
            Some(text) if text.len() <= MAX_TEXT => Ok(text.to_string()),
            _ => Err(format!(
                "the {key} must be a text of {MAX_TEXT} bytes at most"
            )),
        };
        let number = |value: &Value| {
            value
                .as_u64()
                .and_then(|own| own.try_into().ok())
                .unwrap_or(0)
        };
        let panel = request["panel"].as_str().map(|name| match name {
            "conflicts" => Ok(Panel::Conflicts),
            "sets" => Ok(Panel::Sets {
                of: request["of"]
                    .as_str()
                    .unwrap_or_default()
                    .chars()
                    .take(1_000)
                    .collect(),
                has_steps: request["steps"] == true,
            }),
            "table" => Ok(Panel::Table {
                has_numbers: request["numbers"] == true,
            }),
            "why" => Ok(Panel::Why(
                number(&request["cell"][0]),
                number(&request["cell"][1]),
            )),
            "diagrams" => Ok(Panel::Diagrams),
            "trace" => Ok(Panel::Trace {
                recovery: choice(&request["recovery"]),
                is_as_written: request["asWritten"] == true,
                top: choice(&request["top"]).unwrap_or(Side::Left),
            }),
            "search" => Ok(Panel::Search(
                choice(&request["order"]).unwrap_or(Search::Dfs),
            )),
            _ => Err("there is no such panel".to_string()),
        });
        Ok(Self {
            grammar: text("grammar")?,
            is_bnf: request["notation"] == "bnf",
            input: text("input")?,
            entry: number(&request["entry"]),
            panel: panel.transpose()?,
        })
    }
}

/// The page spells choices as the command line does.
fn choice<T: ValueEnum>(value: &Value) -> Option<T> {
    T::from_str(value.as_str()?, false).ok()
}

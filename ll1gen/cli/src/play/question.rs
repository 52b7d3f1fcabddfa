//! What the page asks for.

use clap::ValueEnum;
use ll1gen::tooling::files;
use serde_json::Value;

use super::project::MAX_TEXT;
use crate::arguments::{Recovery, Search, Side};

pub struct Question {
    pub grammar: String,
    pub is_bnf: bool,
    pub input: String,
    /// The rule to start at, or `None` for the first entry point.
    pub start: Option<String>,
    /// The cases of an example, which only the page holds.
    pub cases: String,
    pub wish: Wish,
}

pub enum Wish {
    /// The problems, the tree and the errors.
    View,
    Panel(Panel),
    Cases,
    /// To keep the input as a case with this name.
    Keep(String),
}

pub enum Panel {
    Conflicts,
    Sets {
        /// The symbols whose FIRST is wanted.
        of: String,
        has_steps: bool,
    },
    Table {
        /// `None` until the user chooses.
        wants_numbers: Option<bool>,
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
    pub fn read(request: &Value, wish: Wish) -> Result<Self, String> {
        Ok(Self {
            grammar: text(request, "grammar")?,
            is_bnf: request["notation"] == "bnf",
            input: text(request, "input")?,
            start: request["start"].as_str().map(String::from),
            cases: match request["cases"] {
                Value::Null => String::new(),
                _ => files::normalise_line_ends(&text(request, "cases")?),
            },
            wish,
        })
    }
}

impl Panel {
    pub fn read(request: &Value) -> Result<Self, String> {
        let number = |value: &Value| {
            let number = value.as_u64().and_then(|own| own.try_into().ok());
            number.unwrap_or(0)
        };
        Ok(match request["panel"].as_str().unwrap_or_default() {
            "conflicts" => Self::Conflicts,
            "sets" => {
                let symbols = request["of"].as_str().unwrap_or_default();
                Self::Sets {
                    of: symbols.chars().take(1_000).collect(),
                    has_steps: request["steps"] == true,
                }
            }
            "table" => Self::Table {
                wants_numbers: request["numbers"].as_bool(),
            },
            "why" => Self::Why(number(&request["cell"][0]), number(&request["cell"][1])),
            "diagrams" => Self::Diagrams,
            "trace" => Self::Trace {
                recovery: choice(&request["recovery"]),
                is_as_written: request["asWritten"] == true,
                top: choice(&request["top"]).unwrap_or(Side::Left),
            },
            "search" => Self::Search(choice(&request["order"]).unwrap_or(Search::Dfs)),
            _ => return Err("there is no such panel".into()),
        })
    }
}

pub fn text(request: &Value, key: &str) -> Result<String, String> {
    match request[key].as_str() {
        Some(text) if text.len() <= MAX_TEXT => Ok(text.to_string()),
        _ => Err(format!(
            "the {key} must be a text of {MAX_TEXT} bytes at most"
        )),
    }
}

/// The page spells choices as the command line does.
fn choice<T: ValueEnum>(value: &Value) -> Option<T> {
    T::from_str(value.as_str()?, false).ok()
}

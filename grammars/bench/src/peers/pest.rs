//! pest: a queue of pairs.

use pest::Parser as _;

#[derive(pest_derive::Parser)]
#[grammar = "../peers/json.pest"]
struct Json;

pub fn parse(text: &str) -> Option<pest::iterators::Pairs<'_, Rule>> {
    Json::parse(Rule::json, text).ok()
}

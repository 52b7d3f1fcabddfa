//! lalrpop.

mod macros;
mod read;
mod regex;
mod terminals;
mod tiers;

use crate::model::Document;
use crate::source::Original;

pub fn document(file: u32, original: &mut Original<'_>) -> Option<Document> {
    let file = read::read(file, original)?;
    let rules = macros::expand(file.rules, original)?;
    let mut names = rules.iter().map(|rule| rule.item.name.as_str()).collect();
    let mut height = 0;
    let items = rules
        .into_iter()
        .flat_map(|rule| tiers::resolve(rule, &mut names, &mut height));
    let mut document = Document {
        notes: file.notes,
        entries: file.public,
        items: items.collect(),
        ..Document::default()
    };
    terminals::declare(&mut document, file.tiers, file.external, original);
    Some(document)
}

//! What the runtime is told of the schema, for views, actions and the labels in printed trees.

use ll1gen_runtime::internal::{FieldInfo, Shape, Tables};

use super::{Count, Field, FieldName, Schema};
use crate::grammar::Grammar;

impl Schema {
    /// Puts the shape and the fields of each node into a parser's tables.
    pub fn add_to(&self, grammar: &Grammar, tables: &mut Tables) {
        let error_node = Shape::new(&[], &[], (0, 0));
        let (mut shapes, mut fields) = (vec![error_node], Vec::new());
        for record in &self.records {
            let start = fields.len();
            fields.extend(record.fields.iter().map(|field| field_info(grammar, field)));
            shapes.push(Shape {
                edges: record.shape.edges.clone().into(),
                finals: record.shape.finals.clone().into(),
                fields: (start, fields.len()),
            });
        }
        (tables.shapes, tables.fields) = (shapes.into(), fields.into());
    }
}

fn field_info(grammar: &Grammar, field: &Field) -> FieldInfo {
    let name = match &field.name {
        FieldName::Label(label) => label.clone(),
        FieldName::Symbol(symbol) => grammar
            .symbol_text(*symbol)
            .trim_start_matches('_')
            .to_lowercase(),
        FieldName::Whole => String::new(),
    };
    FieldInfo {
        name: name.into(),
        is_label: field.label().is_some(),
        is_list: field.count == Count::Many,
    }
}

//! A view's accessor hides the method of its node that has the same name.

use proc_macro2::Ident;

use super::names::Names;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::schema::Schema;

/// The methods of a node that a label draws a warning for.
const METHODS: [&str; 16] = [
    "ancestors",
    "cast",
    "children",
    "first_token",
    "labelled_children",
    "last_token",
    "leading_trivia",
    "next_sibling",
    "parent",
    "previous_sibling",
    "span",
    "text",
    "trailing_trivia",
    "visit",
    "walk",
    "with_labels",
];

/// The other methods of a node. These words make usual labels, and code that has a view seldom needs the methods.
const MINOR_METHODS: [&str; 5] = ["alternative", "id", "is_error", "kind", "rule"];

pub(super) fn hides_method(accessor: &Ident) -> bool {
    METHODS
        .iter()
        .chain(&MINOR_METHODS)
        .any(|method| accessor == method)
}

pub(super) fn warn(schema: &Schema, names: &Names, diagnostics: &mut Diagnostics) {
    for (record, node) in schema.records.iter().zip(&names.nodes) {
        for (field, accessor) in record.fields.iter().zip(&node.fields) {
            let Some(label) = field
                .label()
                .filter(|_| METHODS.iter().any(|method| accessor == method))
            else {
                continue;
            };
            let message = format!("the label `{label}` hides the method `{accessor}` of a node");
            let mut warning = Diagnostic::new(Code::NameClash, field.span, message)
                .note(format!(
                    "on the view `ast::{}`, `{accessor}()` returns this child",
                    node.view
                ))
                .help(format!(
                    "rename the label, or call the node's method as `(*view).{accessor}()`"
                ));
            warning.severity = Severity::Warning;
            diagnostics.push(warning);
        }
    }
}

//! Looks at the lists of each struct: which of them can lose an element to recovery, and which may not hold what their
//! labels seem to say.
//!
//! ```text
//! block = "{" items:item* "}";
//! map   = "{" (keys:NAME "=" values:NUMBER ";")* "}";
//! ```
//!
//! A block without its broken item is still right. A map without its broken value is not, since each later key would
//! get the wrong value. So a list can lose an element only if it repeats without the other lists.

use std::collections::BTreeSet;

use super::plan::Field;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::schema::{Children, Count, Doubt};

/// Marks the fields of a struct that can lose an element.
pub(super) fn examine(fields: &mut [Field], children: &Children) {
    let lists = fields.iter().filter(|field| field.count == Count::Many);
    let lists: BTreeSet<_> = lists.map(|field| field.index).collect();
    for field in fields {
        field.can_lose_elements =
            lists.contains(&field.index) && children.repeats_without(field.index, &lists);
    }
}

pub(super) fn warning(span: Span, doubt: Doubt) -> Diagnostic {
    let (message, help) = match doubt {
        Doubt::SkipsAlternative => (
            "a label around this rule takes this literal for punctuation, so the model leaves it out",
            "make the rule visible and name its alternatives, as in `| \"*\" -> Star`",
        ),
        Doubt::TakesSeparators => (
            "the label on this template takes all of its literals, so the model's list holds the separators too",
            "give the literals a rule, as in `_order = \"asc\" | \"desc\";`, and pass that to the template",
        ),
    };
    Diagnostic::new(Code::Reading, span, message).help(help)
}

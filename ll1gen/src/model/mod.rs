//! Plans the model: the plain Rust types of a grammar, and how each node becomes a value of one.
//!
//! ```text
//! expr = lhs:expr op:("+" | "-") rhs:atom -> Binary | atom;
//! atom = NUMBER | @transparent "(" expr ")";
//!
//! enum Expr { Binary(Box<Binary>), Number(Spanned<Text>) }
//! struct Binary { lhs: Expr, op: BinaryOp, rhs: Expr }
//! enum BinaryOp { Plus, Minus }
//! ```
//!
//! | step | what it finds |
//! |---|---|
//! | [`transparent`] | the one child that each `@transparent` alternative stands for |
//! | [`outline`] | which rules and fields are choices, and the members of each as they are written |
//! | [`merge`] | which choices are one type, as `expr` and `atom` are |
//! | [`types`] | the variants of each enum, and the type of each field |
//! | [`lists`] | which lists can lose an element to recovery |
//! | [`places`] | how generated code finds each child |
//! | [`layout`] | what must be boxed, and how much stack each node's value needs |

mod layout;
mod lists;
mod member;
mod merge;
mod outline;
mod places;
mod plan;
mod transparent;
mod types;

pub use member::Member;
pub use plan::{Enum, EnumOwner, Field, Form, Home, Middle, Plan, Position, Type, Variant};

use std::collections::BTreeSet;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Decoding, Grammar, NodeId};
use crate::schema::{self, Children, Schema};

/// The plan, if the grammar has a model and no mistake in it. `@transparent` and `@value` are checked even without a
/// model, since a build script can turn it on.
pub fn plan(grammar: &Grammar, schema: &Schema, diagnostics: &mut Diagnostics) -> Option<Plan> {
    check_values_of_rules(grammar, schema, diagnostics);
    let transparent = transparent::children(grammar, schema, diagnostics);
    if !grammar.has_model || diagnostics.errors() > 0 {
        return None;
    }
    let outline = outline::Outline::new(grammar, schema, &transparent);
    let too_large = || schema::too_large(grammar.rules[grammar.entries[0]].span);
    let groups = diagnostics.check(merge::groups(&outline).ok_or_else(too_large))?;
    let mut plan = types::plan(&outline, &groups);
    examine_children(grammar, schema, &mut plan, diagnostics);
    layout::add_boxes(&mut plan);
    layout::add_levels(&mut plan);
    Some(plan)
}

/// Adds to each node's plan what follows from the sequences of children that it can have, and warns of labels that
/// may take the wrong literals.
fn examine_children(
    grammar: &Grammar,
    schema: &Schema,
    plan: &mut Plan,
    diagnostics: &mut Diagnostics,
) {
    let mut doubts = BTreeSet::new();
    for (index, (node, record)) in plan.nodes.iter_mut().zip(&schema.records).enumerate() {
        if record.as_choice().is_some() {
            node.places = places::of_choice();
            continue;
        }
        let alternatives = grammar.alternatives_of(NodeId(index));
        let bodies: Vec<_> = alternatives.map(|alternative| &alternative.body).collect();
        let children = Children::new(grammar, &schema.choice_of_rule, &bodies, &mut 0)
            .expect("the schema has made the same graph within the limit");
        node.places = places::find(schema, record, &node.form, &children);
        if let Form::Struct(fields) = &mut node.form {
            lists::examine(fields, &children);
            doubts.extend(children.doubts);
        }
    }
    for (span, doubt) in doubts {
        diagnostics.push(lists::warning(span, doubt));
    }
}

fn check_values_of_rules(grammar: &Grammar, schema: &Schema, diagnostics: &mut Diagnostics) {
    for (rule, choice) in grammar.rules.iter().zip(&schema.choice_of_rule) {
        let has_only_tokens = |choice: usize| {
            let mut variants = schema.choices[choice].variants.iter();
            variants.all(|symbol| symbol.rule().is_none())
        };
        let Some(value) = &rule.value else { continue };
        let misplaced = |message| Diagnostic::new(Code::Misplaced, value.span, message);
        if value.decoding == Decoding::Nothing {
            diagnostics.push(misplaced("only a token takes `@value(none)`"));
        } else if !choice.is_some_and(has_only_tokens) {
            let error = misplaced(
                "only a token, or a hidden rule that is a choice of tokens, takes `@value`",
            );
            diagnostics.push(error.help("put it on a token, or write a rule such as `_name @value(text) = NAME | \"self\";`"));
        }
    }
}

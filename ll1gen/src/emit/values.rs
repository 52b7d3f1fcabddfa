//! Which rules and choices have values in `parse_with`, and the Rust types of those values.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::names::Names;
use crate::grammar::{Grammar, NodeId, RuleId};
use crate::schema::{Owner, Schema, Type};

pub(super) struct Values<'a> {
    pub grammar: &'a Grammar,
    pub schema: &'a Schema,
    pub names: &'a Names,
    /// The visible rules that an entry point reaches.
    pub rules: Vec<RuleId>,
    /// The choices that the fields of their nodes hold.
    pub choices: BTreeSet<usize>,
}

impl<'a> Values<'a> {
    pub fn new(grammar: &'a Grammar, schema: &'a Schema, names: &'a Names) -> Self {
        let used = grammar.used_rules();
        let has_value = |&rule: &RuleId| used[rule] && !grammar.rules[rule].is_hidden;
        let rules: Vec<_> = grammar.rule_ids().filter(has_value).collect();
        let mut choices = BTreeSet::new();
        for node in rules.iter().flat_map(|&rule| grammar.nodes_of(rule)) {
            for field in &schema.records[node].fields {
                if let Type::Choice(choice) = field.holds {
                    choices.insert(choice);
                }
            }
        }
        Self {
            grammar,
            schema,
            names,
            rules,
            choices,
        }
    }

    /// The kinds of node that have an action.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.rules
            .iter()
            .flat_map(|&rule| self.grammar.nodes_of(rule))
    }

    /// The hidden rule that a choice is, if it is one.
    pub fn hidden_rule(&self, choice: usize) -> Option<RuleId> {
        match self.schema.choices[choice].owner {
            Owner::Hidden(rule) => Some(rule),
            Owner::Field(..) => None,
        }
    }

    /// Whether a choice can hold a user's value, so that its enum needs the implementer's type.
    pub fn holds_rules(&self, choice: usize) -> bool {
        let variants = &self.schema.choices[choice].variants;
        variants.iter().any(|symbol| symbol.rule().is_some())
    }

    /// The enum of a choice. `implementer` names the type that implements `Actions`.
    pub fn choice_type(&self, choice: usize, implementer: &TokenStream) -> TokenStream {
        let name = &self.names.choices[choice].0;
        if self.holds_rules(choice) {
            quote!(actions::#name<'a, #implementer>)
        } else {
            quote!(actions::#name<'a>)
        }
    }

    pub fn value_type(&self, holds: Type, implementer: &TokenStream) -> TokenStream {
        let rule = match holds {
            Type::Token => return quote!(Token<'a>),
            Type::Rule(rule) => rule,
            Type::Choice(choice) => match self.hidden_rule(choice) {
                Some(rule) => rule,
                None => return self.choice_type(choice, implementer),
            },
        };
        let name = &self.names.rules[rule];
        quote!(#implementer::#name)
    }
}

//! The trait `Actions`, and the enums that its methods are given.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::identifier::ident;
use super::names::Names;
use super::{code, definition, doc, doc_or};
use crate::grammar::{Grammar, NodeId, RuleId, Symbol};
use crate::schema::{Count, Owner, Schema, Type};

pub(super) fn items(grammar: &Grammar, schema: &Schema, names: &Names) -> TokenStream {
    let used = grammar.used_rules();
    let rules: Vec<_> = grammar
        .rule_ids()
        .filter(|&rule| used[rule] && !grammar.rules[rule].is_hidden)
        .collect();
    let nodes: Vec<_> = rules
        .iter()
        .flat_map(|&rule| grammar.nodes_of(rule))
        .collect();
    let fields = nodes.iter().flat_map(|&node| &schema.records[node].fields);
    let choices: BTreeSet<_> = fields
        .filter_map(|field| {
            if let Type::Choice(choice) = field.holds {
                Some(choice)
            } else {
                None
            }
        })
        .collect();
    let this = Actions {
        grammar,
        schema,
        names,
    };
    let hidden: Vec<_> = choices
        .iter()
        .filter_map(|&choice| Some((this.hidden_rule(choice)?, choice)))
        .collect();

    let types = rules
        .iter()
        .copied()
        .chain(hidden.iter().map(|&(rule, _)| rule))
        .map(|id| {
            let (rule, name) = (&grammar.rules[id], &names.rules[id]);
            let docs = doc_or(
                &rule.docs,
                &format!("The value of the rule {}.", code(&rule.name)),
            );
            quote! { #docs type #name; }
        });
    let methods = nodes.iter().map(|&node| this.method(node));
    let hidden_methods = hidden.iter().map(|&(rule, choice)| {
        let (method, value, holds) = (&names.rule_functions[rule], &names.rules[rule], this.choice_type(choice, &quote!(Self)));
        let docs = doc(&format!("Makes the value of {}. It is called when the node around it ends.", code(&grammar.rules[rule].name)));
        let definition = definition(grammar, rule, |_| true);
        quote! { #docs #definition fn #method(&mut self, choice: #holds, span: Span) -> Result<Self::#value, Self::Error>; }
    });
    let enums = choices.iter().map(|&choice| this.enumeration(choice));
    let reduce = super::reduce::module(&this, &rules, &choices);
    quote! {
        /// What `parse_with` calls as each node ends: a type for each rule, and a method for each kind of node.
        ///
        /// A method gets the values of the node's children and the node's span. `'a` is the lifetime of the text.
        pub trait Actions<'a> {
            /// What an action fails with. A syntax error becomes one too.
            type Error: From<Error>;
            #(#types)*
            #(#methods)*
            #(#hidden_methods)*
        }

        /// The choices that methods of `Actions` are given.
        pub mod actions {
            #(#enums)*
        }

        #reduce
    }
}

pub(super) struct Actions<'a> {
    pub grammar: &'a Grammar,
    pub schema: &'a Schema,
    pub names: &'a Names,
}

impl Actions<'_> {
    pub fn hidden_rule(&self, choice: usize) -> Option<RuleId> {
        if let Owner::Hidden(rule) = self.schema.choices[choice].owner {
            Some(rule)
        } else {
            None
        }
    }

    pub fn holds_rules(symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .any(|symbol| matches!(symbol, Symbol::Rule(_)))
    }

    fn choice_type(&self, choice: usize, implementer: &TokenStream) -> TokenStream {
        let name = &self.names.choices[choice].0;
        if Self::holds_rules(&self.schema.choices[choice].variants) {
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

    fn method(&self, id: NodeId) -> TokenStream {
        let (node, names) = (&self.grammar.nodes[id], &self.names.nodes[id]);
        let parameters = self.schema.records[id]
            .fields
            .iter()
            .zip(&names.fields)
            .map(|(field, name)| {
                let holds = self.value_type(field.holds, &quote!(Self));
                match field.count {
                    Count::One => quote!(#name: #holds),
                    Count::Optional => quote!(#name: Option<#holds>),
                    Count::Many => quote!(#name: internal::Vec<#holds>),
                }
            });
        let span = ident(if names.fields.iter().any(|field| field == "span") {
            "_span"
        } else {
            "span"
        });
        let docs = doc_or(
            &node.docs,
            &format!(
                "Makes a value of the rule {}.",
                code(&self.grammar.rules[node.rule].name)
            ),
        );
        let definition = definition(self.grammar, node.rule, |alternative| {
            alternative.node == Some(id)
        });
        let (method, value) = (&names.method, &self.names.rules[node.rule]);
        quote! { #docs #definition fn #method(&mut self, #(#parameters,)* #span: Span) -> Result<Self::#value, Self::Error>; }
    }

    fn enumeration(&self, choice: usize) -> TokenStream {
        let ((name, variants), symbols) = (
            &self.names.choices[choice],
            &self.schema.choices[choice].variants,
        );
        let variants = symbols.iter().zip(variants).map(|(&symbol, variant)| {
            let docs = doc(&code(&self.grammar.symbol_text(symbol)));
            let value = if let Symbol::Rule(rule) = symbol {
                Some(&self.names.rules[rule])
            } else {
                None
            };
            value.map_or_else(
                || quote!(#docs #variant(super::Token<'a>)),
                |value| quote!(#docs #variant(A::#value)),
            )
        });
        let implementer = Self::holds_rules(symbols)
            .then(|| quote!(, A: super::Actions<'a> + ?::core::marker::Sized));
        let docs = doc(&format!("The values of what `ast::{name}` is a choice of."));
        quote! { #docs pub enum #name<'a #implementer> { #(#variants,)* } }
    }
}

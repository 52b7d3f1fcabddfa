//! The trait `Actions`, and the enums that its methods are given.

use proc_macro2::TokenStream;
use quote::quote;

use super::identifier::ident;
use super::text::{code, definition, doc, doc_or};
use super::values::Values;
use crate::grammar::{NodeId, RuleId, Symbol};
use crate::schema::Count;

pub(super) fn items(values: &Values<'_>) -> TokenStream {
    let hidden: Vec<_> = values
        .choices
        .iter()
        .filter_map(|&choice| Some((values.hidden_rule(choice)?, choice)))
        .collect();
    let hidden_rules = hidden.iter().map(|(rule, _)| rule);
    let types = values
        .rules
        .iter()
        .chain(hidden_rules)
        .map(|&rule| associated_type(values, rule));
    let methods = values.nodes().map(|node| method(values, node));
    let hidden_methods = hidden
        .iter()
        .map(|&(rule, choice)| hidden_method(values, rule, choice));
    let enums = values
        .choices
        .iter()
        .map(|&choice| enumeration(values, choice));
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
    }
}

fn associated_type(values: &Values<'_>, id: RuleId) -> TokenStream {
    let rule = &values.grammar.rules[id];
    let name = &values.names.rules[id];
    let docs = doc_or(
        &rule.docs,
        &format!("The value of the rule {}.", code(&rule.name)),
    );
    quote! { #docs type #name; }
}

fn method(values: &Values<'_>, id: NodeId) -> TokenStream {
    let node = &values.grammar.nodes[id];
    let names = &values.names.nodes[id];
    let fields = values.schema.records[id].fields.iter().zip(&names.fields);
    let parameters = fields.map(|(field, name)| {
        let holds = values.value_type(field.holds, &quote!(Self));
        match field.count {
            Count::One => quote!(#name: #holds),
            Count::Optional => quote!(#name: Option<#holds>),
            Count::Many => quote!(#name: internal::Vec<#holds>),
        }
    });
    let has_span_field = names.fields.iter().any(|field| field == "span");
    let span = ident(if has_span_field { "_span" } else { "span" });
    let rule = code(&values.grammar.rules[node.rule].name);
    let docs = doc_or(&node.docs, &format!("Makes a value of the rule {rule}."));
    let definition = definition(values.grammar, node.rule, |alternative| {
        alternative.node == Some(id)
    });
    let method = &names.method;
    let value = &values.names.rules[node.rule];
    quote! {
        #docs
        #definition
        fn #method(&mut self, #(#parameters,)* #span: Span) -> Result<Self::#value, Self::Error>;
    }
}

fn hidden_method(values: &Values<'_>, rule: RuleId, choice: usize) -> TokenStream {
    let method = &values.names.rule_functions[rule];
    let value = &values.names.rules[rule];
    let holds = values.choice_type(choice, &quote!(Self));
    let name = code(&values.grammar.rules[rule].name);
    let docs = doc(&format!(
        "Makes the value of {name}. It is called when the node around it ends."
    ));
    let definition = definition(values.grammar, rule, |_| true);
    quote! {
        #docs
        #definition
        fn #method(&mut self, choice: #holds, span: Span) -> Result<Self::#value, Self::Error>;
    }
}

fn enumeration(values: &Values<'_>, choice: usize) -> TokenStream {
    let (name, variants) = &values.names.choices[choice];
    let symbols = &values.schema.choices[choice].variants;
    let variants = symbols.iter().zip(variants).map(|(&symbol, variant)| {
        let docs = doc(&code(&values.grammar.symbol_text(symbol)));
        match symbol {
            Symbol::Token(_) => quote!(#docs #variant(super::Token<'a>)),
            Symbol::Rule(rule) => {
                let value = &values.names.rules[rule];
                quote!(#docs #variant(A::#value))
            }
        }
    });
    let implementer = values
        .holds_rules(choice)
        .then(|| quote!(, A: super::Actions<'a> + ?::core::marker::Sized));
    let docs = doc(&format!("The values of what `ast::{name}` is a choice of."));
    quote! { #docs pub enum #name<'a #implementer> { #(#variants,)* } }
}

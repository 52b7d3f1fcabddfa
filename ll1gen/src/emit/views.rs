//! The module `ast`: a typed, `Copy` view for each rule, named alternative and choice.
//!
//! The grammar's names live in that module, so its code names everything else by a path.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::conversions;
use super::hiding::hides_method;
use super::names::Names;
use super::text::{code, definition, doc, doc_or, number, symbol_doc};
use crate::grammar::{Grammar, NodeId, RuleId, Symbol};
use crate::schema::{Count, FieldName, Owner, Schema, Type};

pub(super) fn items(grammar: &Grammar, schema: &Schema, names: &Names) -> TokenStream {
    let views = Views {
        grammar,
        schema,
        names,
    };
    let rules = grammar
        .rule_ids()
        .filter(|&rule| !grammar.rules[rule].is_hidden)
        .map(|rule| views.rule(rule));
    let choices = (0..schema.choices.len()).map(|choice| views.choice(choice));
    let entries = grammar.entries.iter().enumerate().map(|(index, &rule)| {
        let (index, view) = (number(index), &names.rules[rule]);
        quote! { impl ll1gen_runtime::Entry<#index> for Grammar { type View<'t> = ast::#view<'t>; } }
    });
    let conversions = conversions::items(grammar, schema, names);
    quote! {
        /// Typed views of a tree. Start from `tree.ast()`, or from `node.cast()`.
        ///
        /// A struct gives access to its node's `span`, `text` and `children` through `Deref`. A view displays as its
        /// text. Enums that share a variant convert to each other with `From` or `TryFrom`.
        pub mod ast {
            use ::core::option;
            use super::{internal, ll1gen_runtime as runtime};

            #(#rules)*
            #(#choices)*
            #conversions
        }

        #(#entries)*
    }
}

struct Views<'a> {
    grammar: &'a Grammar,
    schema: &'a Schema,
    names: &'a Names,
}

/// A variant of an enum: its documentation, its name and the type that it holds.
type Variant<'a> = (TokenStream, &'a Ident, TokenStream);

impl Views<'_> {
    fn rule(&self, id: RuleId) -> TokenStream {
        let (rule, nodes): (_, Vec<_>) =
            (&self.grammar.rules[id], self.grammar.nodes_of(id).collect());
        let choice_of = |node: NodeId| self.schema.records[node].as_choice();
        let records = nodes
            .iter()
            .filter(|&&node| choice_of(node).is_none())
            .map(|&node| self.record(node));
        let records = quote!(#(#records)*);
        if matches!(nodes[..], [only] if self.grammar.nodes[only].name.is_none() && choice_of(only).is_none())
        {
            return records;
        }
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        let mut of_symbol = None;
        for &node in &nodes {
            let names = &self.names.nodes[node];
            let kind = &names.kind;
            let view = &names.view;
            let variant = &names.variant;
            if let Some(choice) = choice_of(node) {
                of_symbol = Some(self.of_symbol(choice));
                variants.extend(self.symbol_variants(choice));
                arms.push(
                    quote! { super::NodeKind::#kind => node.children().find_map(Self::of_symbol), },
                );
            } else {
                let default = self.grammar.nodes[node]
                    .name
                    .as_ref()
                    .map_or("An alternative without a name.".into(), |name| {
                        format!("The alternative {}.", code(name))
                    });
                let own = if self.grammar.nodes[node].name.is_some() {
                    &self.grammar.nodes[node].docs
                } else {
                    ""
                };
                variants.push((doc_or(own, &default), variant, quote!(#view<'t>)));
                arms.push(
                    quote! { super::NodeKind::#kind => Some(Self::#variant(#view { node })), },
                );
            }
        }
        let docs = doc_or(&rule.docs, &format!("The rule {}.", code(&rule.name)));
        let definition = definition(self.grammar, id, |_| true);
        let cast =
            quote! { let node = element.as_node()?; match node.kind() { #(#arms)* _ => None } };
        let choice = enumeration(
            &quote!(#docs #definition),
            &self.names.rules[id],
            &variants,
            &cast,
        );
        quote! { #choice #of_symbol #records }
    }

    fn record(&self, id: NodeId) -> TokenStream {
        let node = &self.grammar.nodes[id];
        let names = &self.names.nodes[id];
        let view = &names.view;
        let kind = &names.kind;
        let docs = doc_or(
            &node.docs,
            &format!(
                "A node of the rule {}.",
                code(&self.grammar.rules[node.rule].name)
            ),
        );
        let definition = definition(self.grammar, node.rule, |alternative| {
            alternative.node == Some(id)
        });
        let accessors = self.schema.records[id]
            .fields
            .iter()
            .zip(&names.fields)
            .enumerate()
            .map(|(index, (field, name))| {
                let holds = self.type_of(field.holds);
                let index = number(index);
                let (result, function, amount) = match field.count {
                    Count::One => (holds, quote!(one), "The child"),
                    Count::Optional => (
                        quote!(option::Option<#holds>),
                        quote!(optional),
                        "The child, if any,",
                    ),
                    Count::Many => (
                        quote!(runtime::Many<'t, #holds>),
                        quote!(many),
                        "The children",
                    ),
                };
                let docs = doc(&match &field.name {
                    FieldName::Symbol(symbol) => format!(
                        "{amount} written {} without a label.",
                        code(&self.grammar.symbol_text(*symbol))
                    ),
                    FieldName::Label(label) => format!("{amount} labelled {}.", code(label)),
                    FieldName::Whole => format!("{amount}."),
                });
                let hidden = hides_method(name).then(|| {
                    doc(&format!("\nThis hides the node's method of the same name, which is `(*view).{name}()`."))
                });
                quote! {
                    #docs
                    #hidden
                    pub fn #name(&self) -> #result {
                        internal::#function(self.node, #index)
                    }
                }
            });
        quote! {
            #docs
            #definition
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub struct #view<'t> {
                node: super::Node<'t>,
            }

            impl<'t> #view<'t> {
                #(#accessors)*
            }

            internal::node_view!(#view, #kind);
        }
    }

    /// The enum of a hidden rule or of a field. That of a node which is only a choice is its rule's.
    fn choice(&self, choice: usize) -> Option<TokenStream> {
        let docs = match self.schema.choices[choice].owner {
            Owner::Hidden(id) => {
                let rule = &self.grammar.rules[id];
                let definition = definition(self.grammar, id, |_| true);
                let docs = doc_or(&rule.docs, &format!("The rule {}.", code(&rule.name)));
                quote!(#docs #definition)
            }
            Owner::Field(node, _) if self.schema.records[node].as_choice().is_some() => {
                return None;
            }
            Owner::Field(node, field) => doc(&format!(
                "What `{}::{}` holds.",
                self.names.nodes[node].view, self.names.nodes[node].fields[field]
            )),
        };
        let name = &self.names.choices[choice].0;
        let cast = quote!(Self::of_symbol(element));
        let declaration = enumeration(&docs, name, &self.symbol_variants(choice), &cast);
        let of_symbol = self.of_symbol(choice);
        Some(quote! { #declaration #of_symbol })
    }

    fn symbol_variants(&self, choice: usize) -> Vec<Variant<'_>> {
        let variants = self.schema.choices[choice]
            .variants
            .iter()
            .zip(&self.names.choices[choice].1);
        let holds = |symbol| {
            self.type_of(if let Symbol::Rule(rule) = symbol {
                Type::Rule(rule)
            } else {
                Type::Token
            })
        };
        variants
            .map(|(&symbol, name)| (symbol_doc(self.grammar, symbol), name, holds(symbol)))
            .collect()
    }

    /// The function that makes the variant of a choice for one of its tokens or nodes.
    fn of_symbol(&self, choice: usize) -> TokenStream {
        let (mut tokens, mut nodes) = (Vec::new(), Vec::new());
        for (&symbol, variant) in self.schema.choices[choice]
            .variants
            .iter()
            .zip(&self.names.choices[choice].1)
        {
            match symbol {
                Symbol::Token(token) => {
                    let kind = &self.names.tokens[token];
                    tokens.push(quote! { super::TokenKind::#kind => Some(Self::#variant(token)), });
                }
                Symbol::Rule(rule) => {
                    let kinds = self
                        .grammar
                        .nodes_of(rule)
                        .map(|node| &self.names.nodes[node].kind);
                    nodes.push(
                        quote! { #(super::NodeKind::#kinds)|* => node.cast().map(Self::#variant), },
                    );
                }
            }
        }
        let name = &self.names.choices[choice].0;
        quote! {
            impl<'t> #name<'t> {
                fn of_symbol(element: super::Element<'t>) -> option::Option<Self> {
                    match element {
                        super::Element::Node(node) => match node.kind() { #(#nodes)* _ => None },
                        super::Element::Token(token) => match token.kind() { #(#tokens)* _ => None },
                    }
                }
            }
        }
    }

    fn type_of(&self, holds: Type) -> TokenStream {
        let name = match holds {
            Type::Token => return quote!(super::Token<'t>),
            Type::Rule(rule) => &self.names.rules[rule],
            Type::Choice(choice) => &self.names.choices[choice].0,
        };
        quote!(#name<'t>)
    }
}

fn enumeration(
    docs: &TokenStream,
    name: &Ident,
    variants: &[Variant<'_>],
    cast: &TokenStream,
) -> TokenStream {
    let declared = variants
        .iter()
        .map(|(docs, name, holds)| quote!(#docs #name(#holds)));
    let names = variants.iter().map(|variant| variant.1);
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum #name<'t> {
            #(#declared,)*
        }

        impl<'t> runtime::View<'t> for #name<'t> {
            type Grammar = super::Grammar;

            fn cast(element: super::Element<'t>) -> option::Option<Self> {
                #cast
            }

            fn element(self) -> super::Element<'t> {
                match self {
                    #(Self::#names(view) => runtime::View::element(view),)*
                }
            }
        }

        internal::choice_view!(#name);
    }
}

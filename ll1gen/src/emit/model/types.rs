//! The declarations in the module `model`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Writer;
use super::names::ModelNames;
use crate::emit::text::{code, definition, doc, doc_or, number, symbol_doc};
use crate::grammar::{Node, NodeId, RuleId, Symbol};
use crate::model::{EnumOwner, Field, Form, Member, Type, Variant};
use crate::schema::{Count, FieldName};

impl Writer<'_> {
    pub(super) fn types(&self) -> TokenStream {
        let structs = (0..self.plan.nodes.len()).map(|node| self.structure(NodeId(node)));
        let enums = (0..self.plan.enums.len()).map(|index| self.enumeration(index));
        let aliases = self.grammar.rule_ids().map(|rule| self.alias(rule));
        let is_free = |name: &&str| !self.own.types.has(name);
        let imports = ["Box", "Vec"]
            .into_iter()
            .filter(is_free)
            .map(Self::path_of);
        let exports = ["Span", "Spanned", "Text"]
            .into_iter()
            .filter(is_free)
            .map(Self::path_of);
        quote! {
            /// An AST of plain data. Get one from `parse_model`, or from a view's `to_model`.
            pub mod model {
                use super::{internal, ll1gen_runtime as runtime};
                #(use #imports;)*
                #(pub use #exports;)*

                /// How many levels deep a model may be, unless a parser's `max_depth` sets another limit. A node is one
                /// level, or more if its type is large. Dropping, cloning, comparing, printing and serialising recurse,
                /// and at this depth they fit in a stack of 2 MB in a debug build.
                pub const MAX_DEPTH: usize = internal::model::MAX_DEPTH;

                #(#enums)*
                #(#structs)*
                #(#aliases)*
            }
        }
    }

    /// The path of a type that is not the grammar's, from inside `model`.
    fn path_of(name: &str) -> TokenStream {
        let name = format_ident!("{name}");
        match name.to_string().as_str() {
            "Box" => quote!(super::internal::model::Box),
            "Vec" => quote!(super::internal::Vec),
            "Span" => quote!(super::Span),
            "Option" => quote!(::core::option::Option),
            _ => quote!(::ll1gen_runtime::#name),
        }
    }

    /// The name of a type that is not the grammar's, or its path if the grammar has taken that name.
    fn known(&self, name: &str) -> TokenStream {
        if self.own.types.has(name) {
            return Self::path_of(name);
        }
        let name = format_ident!("{name}");
        quote!(#name)
    }

    /// A type, as it is written inside `model`.
    fn spell(&self, own: Type) -> TokenStream {
        match (self.name_of(own), own) {
            (Some(name), _) => quote!(#name),
            (None, Type::Token(symbol)) => {
                let spanned = self.known("Spanned");
                let value = self.value_type(symbol, self.known("Text"));
                quote!(#spanned<#value>)
            }
            (None, _) => self.known("Span"),
        }
    }

    /// The name of a type that `model` defines. `None` for the type of a token.
    pub(super) fn name_of(&self, own: Type) -> Option<&proc_macro2::Ident> {
        match own {
            Type::Struct(node) | Type::Wrapper(node) => Some(&self.names.nodes[node].view),
            Type::Enum(index) => Some(&self.own.enums[index]),
            Type::Token(_) | Type::Literal(_) => None,
        }
    }

    /// The type inside the `Spanned` of a token, from a module inside the generated one. `text` is the type of a text.
    pub(super) fn value_type(&self, symbol: Option<Symbol>, text: TokenStream) -> TokenStream {
        let Some(decoder) = symbol.and_then(|symbol| self.decoder(symbol)) else {
            return text;
        };
        let alias = &decoder.alias;
        decoder
            .primitive()
            .map_or(quote!(super::super::#alias), |primitive| quote!(#primitive))
    }

    /// `Outer<inner>`, if `is_wanted`.
    fn wrapped_in(&self, outer: &str, is_wanted: bool, inner: TokenStream) -> TokenStream {
        let outer = self.known(outer);
        if is_wanted {
            quote!(#outer<#inner>)
        } else {
            inner
        }
    }

    /// The types of `@value` that the model's `Serialize` depends on.
    fn user_types(&self) -> TokenStream {
        let decoders = self
            .decoders
            .iter()
            .filter(|decoder| decoder.primitive().is_none());
        let aliases = decoders.map(|decoder| &decoder.alias);
        quote!([#(super::super::#aliases),*])
    }

    fn structure(&self, id: NodeId) -> Option<TokenStream> {
        let Form::Struct(fields) = &self.plan.nodes[id].form else {
            return None;
        };
        let node = &self.grammar.nodes[id];
        let names = &self.names.nodes[id];
        let name = &names.view;
        let rule = code(&self.grammar.rules[node.rule].name);
        let docs = doc_or(&node.docs, &format!("A node of the rule {rule}."));
        let definition = definition(self.grammar, node.rule, |alternative| {
            alternative.node == Some(id)
        });
        let declared = fields.iter().map(|field| self.field(id, field));
        let (span, span_type) = (
            ModelNames::span_field(self.plan, self.names, id),
            self.known("Span"),
        );
        let idents: Vec<_> = fields
            .iter()
            .map(|field| &names.fields[field.index])
            .chain([&span])
            .collect();
        let keys = idents
            .iter()
            .map(|field| field.to_string().replace("r#", ""));
        let user_types = self.user_types();
        Some(quote! {
            #docs
            #definition
            #[derive(Clone, Debug, PartialEq)]
            pub struct #name {
                #(#declared,)*
                /// Its bytes in the input.
                pub #span: #span_type,
            }

            internal::model::serialize!(struct #name #user_types #(#idents = #keys),*);
        })
    }

    fn field(&self, node: NodeId, field: &Field) -> TokenStream {
        let written = &self.schema.records[node].fields[field.index];
        let name = &self.names.nodes[node].fields[field.index];
        let Some(holds) = field.holds else {
            let literal = code(&self.grammar.symbol_text(written.symbols[0]));
            let docs = doc(&format!("Whether {literal} is there."));
            return quote!(#docs pub #name: bool);
        };
        let docs = doc(&match &written.name {
            FieldName::Symbol(symbol) => {
                format!("Written as {}.", code(&self.grammar.symbol_text(*symbol)))
            }
            _ => written.label().map_or("Written with `~`.".into(), |label| {
                format!("Labelled {}.", code(label))
            }),
        });
        let holds = self.wrapped_in("Box", field.is_boxed, self.spell(holds));
        let holds = self.wrapped_in("Option", field.count == Count::Optional, holds);
        let holds = self.wrapped_in("Vec", field.count == Count::Many, holds);
        quote!(#docs pub #name: #holds)
    }

    fn rule_docs(&self, id: RuleId) -> TokenStream {
        let rule = &self.grammar.rules[id];
        let docs = doc_or(&rule.docs, &format!("The rule {}.", code(&rule.name)));
        let definition = definition(self.grammar, id, |_| true);
        quote!(#docs #definition)
    }

    fn enumeration(&self, index: usize) -> TokenStream {
        let docs = match self.plan.enums[index].owner {
            EnumOwner::Rule(rule) => self.rule_docs(rule),
            EnumOwner::Field(node, field) => {
                let names = &self.names.nodes[node];
                doc(&format!(
                    "What the label of `{}::{}` holds.",
                    names.view, names.fields[field]
                ))
            }
        };
        let (name, variants) = (&self.own.enums[index], &self.own.variants[index]);
        let numbers = (0..variants.len()).map(number);
        let (sort, items) = match self.plan.enums[index].is_literal() {
            true => (quote!(literals), self.literal_enum(index)),
            false => (quote!(enum), self.data_enum(index)),
        };
        let user_types = self.user_types();
        quote! {
            #docs
            #items

            internal::model::serialize!(#sort #name #user_types #(#variants = #numbers),*);
        }
    }

    /// An enum whose variants hold nothing, such as one of operators.
    fn literal_enum(&self, index: usize) -> TokenStream {
        let (name, names) = (&self.own.enums[index], &self.own.variants[index]);
        let variants = &self.plan.enums[index].variants;
        let docs = variants.iter().map(|variant| self.variant_docs(variant));
        let texts = variants.iter().filter_map(|variant| match variant.holds {
            Type::Literal(token) => Some(&self.grammar.tokens[token]),
            _ => None,
        });
        let texts = texts.map(|token| token.only_text().unwrap_or(&token.name));
        quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum #name {
                #(#docs #names,)*
            }

            impl #name {
                /// The literal, as the grammar has it.
                #[inline]
                pub fn as_str(self) -> &'static str {
                    match self { #(Self::#names => #texts,)* }
                }
            }

            impl ::core::fmt::Display for #name {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.pad(self.as_str())
                }
            }
        }
    }

    fn data_enum(&self, index: usize) -> TokenStream {
        let (name, names) = (&self.own.enums[index], &self.own.variants[index]);
        let variants = self.plan.enums[index].variants.iter().zip(names);
        let declared = variants.clone().map(|(variant, name)| {
            let docs = self.variant_docs(variant);
            let holds = self.wrapped_in(
                "Spanned",
                self.plan.is_literal_enum(variant.holds),
                self.spell(variant.holds),
            );
            let holds = self.wrapped_in("Box", variant.is_boxed, holds);
            quote!(#docs #name(#holds))
        });
        let spans = variants
            .clone()
            .map(|(variant, _)| self.span_of(variant.holds));
        let debugs = variants.map(|(variant, name)| self.debug(variant, name));
        let span_type = self.known("Span");
        quote! {
            #[derive(Clone, PartialEq)]
            pub enum #name {
                #(#declared,)*
            }

            impl #name {
                /// Its bytes in the input.
                #[inline]
                pub fn span(&self) -> #span_type {
                    match self { #(Self::#names(held) => #spans,)* }
                }
            }

            impl ::core::fmt::Debug for #name {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    match self { #(Self::#names(held) => #debugs,)* }
                }
            }
        }
    }

    /// The code for the span of `held`, which a variant holds.
    fn span_of(&self, holds: Type) -> TokenStream {
        match self.plan.unwrapped(holds) {
            Type::Literal(_) => quote!(held.clone()),
            Type::Enum(_) if !self.plan.is_literal_enum(holds) => quote!(held.span()),
            Type::Struct(node) => {
                let span = ModelNames::span_field(self.plan, self.names, node);
                quote!(held.#span.clone())
            }
            _ => quote!(held.span.clone()),
        }
    }

    /// The code that prints a variant. A struct prints its own name, so its variant is not printed around it.
    fn debug(&self, variant: &Variant, name: &Ident) -> TokenStream {
        let text = name.to_string();
        match variant.holds {
            Type::Struct(node) if self.node_of(variant) == Some(node) => {
                quote!(::core::fmt::Debug::fmt(held, f))
            }
            _ => quote!(internal::model::debug_variant(#text, held, f)),
        }
    }

    /// The node that a variant is named after.
    fn node_of(&self, variant: &Variant) -> Option<NodeId> {
        match variant.members[0] {
            Member::Node(node) => Some(node),
            Member::Rule(rule) => self.grammar.nodes_of(rule).next(),
            _ => None,
        }
    }

    fn variant_docs(&self, variant: &Variant) -> TokenStream {
        match variant.members[0] {
            Member::Token(token) => symbol_doc(self.grammar, Symbol::Token(token)),
            Member::Rule(rule) => symbol_doc(self.grammar, Symbol::Rule(rule)),
            Member::AnyToken => doc("Any other token."),
            Member::Node(node) => match &self.grammar.nodes[node] {
                Node {
                    name: Some(name),
                    docs,
                    ..
                } => doc_or(docs, &format!("The alternative {}.", code(name))),
                _ => doc("An alternative without a name."),
            },
        }
    }

    /// The name of a rule whose type has another name.
    fn alias(&self, rule: RuleId) -> Option<TokenStream> {
        let name = &self.names.rules[rule];
        let holds = match self.plan.rules[rule]? {
            Type::Struct(_) => return None,
            Type::Enum(index) if self.plan.enums[index].owner == EnumOwner::Rule(rule) => {
                return None;
            }
            holds => self.spell(self.plan.unwrapped(holds)),
        };
        let docs = self.rule_docs(rule);
        Some(quote! { #docs pub type #name = #holds; })
    }
}

//! The code that makes the values of a model. It has a method that builds each kind of node, which calls the methods
//! that [take](super::takes) its children. `ll1gen_runtime::model` says how the two work together.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Writer;
use super::names::ModelNames;
use super::takes::boxed;
use crate::emit::text::number;
use crate::grammar::{Decoding, NodeId, Symbol};
use crate::model::{Field, Form, Home, Type};
use crate::schema::{self, Count, Owner};

impl Writer<'_> {
    pub(super) fn builder(&self, has_views: bool) -> TokenStream {
        let nodes: Vec<_> = (0..self.plan.nodes.len()).map(NodeId).collect();
        let waiting: BTreeSet<_> = nodes.iter().map(|&node| self.waiting_type(node)).collect();
        let slots = waiting.iter().map(|&own| {
            let (name, holds) = (self.slots(own), self.path(own));
            quote!(#name: Slots<#holds>)
        });
        let kinds: Vec<_> = nodes
            .iter()
            .map(|&node| number(self.grammar.node_kind(node)))
            .collect();
        let methods = nodes.iter().map(|&node| self.build_method(node));
        let builds = nodes.iter().map(|&node| self.build(node));
        let takes = self
            .types_to_take()
            .into_iter()
            .map(|own| self.take(own, waiting.contains(&own)));
        let has_list = |node: &&NodeId| {
            let mut fields = self.plan.nodes[node.0].form.fields().iter();
            fields.any(|field| field.can_lose_elements)
        };
        let with_lists = nodes
            .iter()
            .filter(has_list)
            .map(|&node| number(self.grammar.node_kind(node)));
        let entries = self.grammar.entries.iter().enumerate().filter_map(|(index, &rule)| {
            let (index, root) = (number(index), self.plan.rules[rule]?);
            let (path, take) = (self.path(root), self.take_method(root));
            Some(quote! {
                impl runtime::Model<#index> for super::Grammar {
                    type Root = #path;
                    type Builder = Builder;

                    #[inline]
                    fn take_root(builder: &mut Builder, root: &Child, source: &mut Source<'_>) -> Option<Self::Root> {
                        builder.#take(root, source)
                    }
                }
            })
        });
        let views = has_views.then(|| self.views());
        quote! {
            mod build {
                use super::internal::model::{Box, Build, Child, Frame, NO_FIELD, Slots, Source, list, view, whole_list};
                use super::{ll1gen_runtime as runtime, model};

                #[derive(Default)]
                pub struct Builder {
                    #(#slots,)*
                }

                impl Build for Builder {
                    #[inline(always)]
                    fn build(&mut self, kind: u16, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32> {
                        match kind {
                            #(#kinds => self.#methods(frame, source),)*
                            _ => None,
                        }
                    }

                    fn holds_list(kind: u16) -> bool {
                        [#(#with_lists),*].contains(&kind)
                    }
                }

                impl Builder {
                    #(#builds)*
                    #(#takes)*
                }

                #(#entries)*
                #views
            }
        }
    }

    /// A type, as it is written outside `model`.
    pub(super) fn path(&self, own: Type) -> TokenStream {
        match (self.name_of(own), own) {
            (Some(name), _) => quote!(model::#name),
            (None, Type::Token(symbol)) => {
                let value = self.value_type(symbol, quote!(runtime::Text));
                quote!(runtime::Spanned<#value>)
            }
            (None, _) => quote!(super::Span),
        }
    }

    /// A name for a type, which no other type has.
    fn key(&self, own: Type) -> String {
        match own {
            Type::Token(Some(Symbol::Token(token))) | Type::Literal(token) => {
                format!("token_{}", self.names.tokens[token])
            }
            Type::Token(Some(Symbol::Rule(rule))) => self.names.rules[rule].to_string(),
            _ => self
                .name_of(own)
                .map_or("text".to_string(), Ident::to_string),
        }
    }

    pub(super) fn slots(&self, own: Type) -> Ident {
        format_ident!("of_{}", self.key(own))
    }

    pub(super) fn take_method(&self, own: Type) -> Ident {
        format_ident!("take_{}", self.key(own))
    }

    fn build_method(&self, node: NodeId) -> Ident {
        format_ident!("build_{}", self.names.nodes[node].view)
    }

    /// The type of the slots that hold a node's value until its parent takes it.
    pub(super) fn waiting_type(&self, node: NodeId) -> Type {
        let own = &self.plan.nodes[node];
        match (own.home, &own.form) {
            (Home::Enum(index, _), _) => Type::Enum(index),
            (Home::Own, Form::Struct(_)) => Type::Struct(node),
            (Home::Own, Form::Child(..)) => Type::Wrapper(node),
        }
    }

    /// The method that makes the value of a node, and puts it into a slot.
    fn build(&self, node: NodeId) -> TokenStream {
        let plan = &self.plan.nodes[node];
        let (take_children, value) = match &plan.form {
            Form::Struct(fields) => self.struct_value(node, fields),
            Form::Child(holds, fields) => {
                let child = self.at_position(node, fields).unwrap_or_else(|| {
                    let fields = fields.iter().copied().map(number);
                    quote!(frame.inner(&[#(#fields),*])?)
                });
                let value = match plan.home {
                    Home::Enum(index, Some(variant)) => {
                        self.held(&self.plan.enums[index].variants[variant], &child)
                    }
                    _ => self.taken(*holds, &child),
                };
                (quote! { let value = #value; }, quote!(value))
            }
        };
        let waiting = match plan.home {
            Home::Enum(index, Some(variant)) => self.variant(index, variant, value),
            _ => value,
        };
        let (method, slots) = (self.build_method(node), self.slots(self.waiting_type(node)));
        let (sort, levels) = (self.sort_middle(node), number(plan.levels));
        quote! {
            #[inline(never)]
            fn #method(&mut self, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32> {
                #sort
                #take_children
                let slot = self.#slots.reserve(&frame.node, #levels, source)?;
                let value = #waiting;
                Some(slot.fill(value))
            }
        }
    }

    /// The statements that take the fields of a struct, and the expression that makes the struct of them. The
    /// statements give up at the first field that has no value, so the fields that may report an error are made before
    /// that.
    fn struct_value(&self, node: NodeId, fields: &[Field]) -> (TokenStream, TokenStream) {
        let (mut early, mut statements, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for field in fields {
            let local = format_ident!("field_{}", field.index);
            let mut value = self.field_value(node, field);
            if fields.len() > 1 && field.holds.is_some_and(|holds| self.may_report(holds)) {
                early.push(quote! { let #local = (|| Some(#value))(); });
                value = quote!(#local?);
            }
            statements.push(quote! { let #local = #value; });
            let name = &self.names.nodes[node].fields[field.index];
            values.push(quote!(#name: #local));
        }
        let path = self.path(Type::Struct(node));
        let span = ModelNames::span_field(self.plan, self.names, node);
        (
            quote!(#(#early)* #(#statements)*),
            quote!(#path { #(#values,)* #span: source.span(&frame.node) }),
        )
    }

    /// Whether taking a child of some type may decode a token that turns out to be wrong.
    fn may_report(&self, holds: Type) -> bool {
        let (mut pending, mut seen) = (vec![holds], BTreeSet::new());
        while let Some(own) = pending.pop() {
            match own {
                Type::Token(Some(symbol)) if self.can_fail(symbol) => return true,
                Type::Enum(index) if seen.insert(index) => {
                    pending.extend(self.plan.enums[index].variants.iter().map(|own| own.holds));
                }
                _ => {}
            }
        }
        false
    }

    fn can_fail(&self, symbol: Symbol) -> bool {
        let value = self.grammar.value_of(symbol);
        let is_unquoted = value.is_some_and(|value| value.decoding == Decoding::Unquoted);
        is_unquoted || self.decoder(symbol).is_some()
    }

    fn field_value(&self, node: NodeId, field: &Field) -> TokenStream {
        let index = number(field.index);
        let Some(holds) = field.holds else {
            return quote!(frame.optional(#index)?.is_some());
        };
        let value = |child: TokenStream| boxed(field.is_boxed, self.taken(holds, &child));
        match field.count {
            Count::One => {
                let child = self.at_position(node, &[field.index]);
                value(child.unwrap_or(quote!(frame.one(#index)?)))
            }
            Count::Optional => {
                let value = value(quote!(child));
                quote!(match frame.optional(#index)? { Some(child) => Some(#value), None => None })
            }
            Count::Many => {
                let take = self.take_method(holds);
                if field.can_lose_elements {
                    quote!(list(self, Self::#take, frame, #index, source))
                } else {
                    quote!(whole_list(self, Self::#take, frame, #index, source)?)
                }
            }
        }
    }

    /// Gives each view its `to_model`.
    fn views(&self) -> TokenStream {
        let mut views = Vec::new();
        for rule in self.grammar.rule_ids() {
            views.extend(self.plan.rules[rule].map(|own| (&self.names.rules[rule], own)));
        }
        for (index, names) in self.names.nodes.iter().enumerate() {
            let node = NodeId(index);
            let is_rules_view = names.view == self.names.rules[self.grammar.nodes[node].rule];
            if !is_rules_view && self.schema.records[node].as_choice().is_none() {
                let is_struct = matches!(self.plan.nodes[node].form, Form::Struct(_));
                views.push((
                    &names.view,
                    if is_struct {
                        Type::Struct(node)
                    } else {
                        self.waiting_type(node)
                    },
                ));
            }
        }
        for (choice, (name, _)) in self.schema.choices.iter().zip(&self.names.choices) {
            views.extend(self.type_of_field(choice).map(|own| (name, own)));
        }
        let views = views.into_iter().map(|(view, own)| {
            let (take, path) = (self.take_method(own), self.path(own));
            quote! { view!(#view, #take, #path); }
        });
        quote!(#(#views)*)
    }

    /// The type in the model for the enum of a view's field. `None` for the enum of a rule.
    fn type_of_field(&self, choice: &schema::ChoiceType) -> Option<Type> {
        let Owner::Field(node, index) = choice.owner else {
            return None;
        };
        match &self.plan.nodes[node].form {
            _ if self.schema.records[node].as_choice().is_some() => None,
            Form::Struct(fields) => fields.iter().find(|field| field.index == index)?.holds,
            Form::Child(holds, _) => Some(*holds),
        }
    }
}

//! The code that makes the values of a model: a method that builds each kind of node, and a method that takes a child
//! of each type. `ll1gen_runtime::model` says how the two work together.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Writer;
use super::names::ModelNames;
use crate::emit::text::{kind_pattern, number};
use crate::grammar::{Decoding, NodeId, Symbol, kinds_to_ranges};
use crate::model::{Field, Form, Home, Member, Type, Variant};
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
        let levels = self
            .plan
            .nodes
            .iter()
            .zip(&kinds)
            .filter(|(node, _)| node.levels > 1);
        let (levels, large): (Vec<_>, Vec<_>) = levels
            .map(|(node, kind)| (number(node.levels), kind))
            .unzip();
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
                use super::internal::model::{Box, Build, Child, Frame, Slots, Source, list, view, whole_list};
                use super::{ll1gen_runtime as runtime, model};

                #[derive(Default)]
                pub struct Builder {
                    #(#slots,)*
                }

                impl Build for Builder {
                    #[inline]
                    fn build(&mut self, kind: u16, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32> {
                        match kind {
                            #(#kinds => self.#methods(frame, source),)*
                            _ => None,
                        }
                    }

                    #[inline]
                    fn levels(kind: u16) -> u32 {
                        match kind { #(#large => #levels,)* _ => 1 }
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
    fn path(&self, own: Type) -> TokenStream {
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

    fn slots(&self, own: Type) -> Ident {
        format_ident!("of_{}", self.key(own))
    }

    fn take_method(&self, own: Type) -> Ident {
        format_ident!("take_{}", self.key(own))
    }

    fn build_method(&self, node: NodeId) -> Ident {
        format_ident!("build_{}", self.names.nodes[node].view)
    }

    /// The type of the slots that hold a node's value until its parent takes it.
    fn waiting_type(&self, node: NodeId) -> Type {
        let own = &self.plan.nodes[node];
        match (own.home, &own.form) {
            (Home::Enum(index, _), _) => Type::Enum(index),
            (Home::Own, Form::Struct(_)) => Type::Struct(node),
            (Home::Own, Form::Child(..)) => Type::Wrapper(node),
        }
    }

    fn types_to_take(&self) -> BTreeSet<Type> {
        let mut types: BTreeSet<_> = self.plan.rules.iter().flatten().copied().collect();
        types.extend(self.plan.held_types());
        let is_struct = |&node: &usize| matches!(self.plan.nodes[node].form, Form::Struct(_));
        let structs = (0..self.plan.nodes.len()).filter(is_struct);
        types.extend(structs.map(|node| Type::Struct(NodeId(node))));
        types.retain(|own| !matches!(own, Type::Literal(_)));
        types
    }

    /// The method that makes the value of a node, and puts it into a slot.
    fn build(&self, node: NodeId) -> TokenStream {
        let plan = &self.plan.nodes[node];
        let value = match &plan.form {
            Form::Struct(fields) => self.struct_value(node, fields),
            Form::Child(holds, fields) => {
                let position = self.fixed_position(node, fields).map(number);
                let fields = fields.iter().copied().map(number);
                let child = position.map_or(
                    quote!(frame.inner(&[#(#fields),*])?),
                    |at| quote!(frame.at(#at)?),
                );
                match plan.home {
                    Home::Enum(index, Some(variant)) => {
                        self.held(&self.plan.enums[index].variants[variant], &child)
                    }
                    _ => self.taken(*holds, &child),
                }
            }
        };
        let waiting = match plan.home {
            Home::Enum(index, Some(variant)) => self.variant(index, variant, quote!(value)),
            _ => quote!(value),
        };
        let (method, slots) = (self.build_method(node), self.slots(self.waiting_type(node)));
        let set_fields = self.set_fields(node);
        quote! {
            #[inline(never)]
            fn #method(&mut self, frame: &mut Frame<'_>, source: &mut Source<'_>) -> Option<u32> {
                #set_fields
                let value = #value;
                Some(self.#slots.put(#waiting))
            }
        }
    }

    /// The code that makes a struct. It gives up at the first field that has no value, so the fields that may report
    /// an error are made before that.
    fn struct_value(&self, node: NodeId, fields: &[Field]) -> TokenStream {
        let (mut early, mut values) = (Vec::new(), Vec::new());
        for field in fields {
            let name = &self.names.nodes[node].fields[field.index];
            let mut value = self.field_value(node, field);
            if fields.len() > 1 && field.holds.is_some_and(|holds| self.may_report(holds)) {
                let local = format_ident!("field_{}", field.index);
                early.push(quote! { let #local = (|| Some(#value))(); });
                value = quote!(#local?);
            }
            values.push(quote!(#name: #value));
        }
        let path = self.path(Type::Struct(node));
        let span = ModelNames::span_field(self.plan, self.names, node);
        let value = quote!(#path { #(#values,)* #span: frame.span.clone() });
        if early.is_empty() {
            value
        } else {
            quote!({ #(#early)* #value })
        }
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

    /// The position of the one child that is in any of some fields, if that is always the same.
    fn fixed_position(&self, node: NodeId, fields: &[usize]) -> Option<usize> {
        let sequence = self.schema.records[node].sequence.as_ref()?;
        let is_wanted =
            |&position: &usize| sequence[position].is_some_and(|field| fields.contains(&field));
        let mut positions = (0..sequence.len()).filter(is_wanted);
        positions.next().filter(|_| positions.next().is_none())
    }

    /// The code that tells each child its field, unless all are found by their positions.
    fn set_fields(&self, node: NodeId) -> Option<TokenStream> {
        let record = &self.schema.records[node];
        let fields: Vec<_> = match &self.plan.nodes[node].form {
            Form::Struct(fields) => {
                let is_fixed = |field: &&Field| self.fixed_position(node, &[field.index]).is_some();
                fields
                    .iter()
                    .filter(|field| !is_fixed(field))
                    .map(|field| field.index)
                    .collect()
            }
            Form::Child(_, fields) if self.fixed_position(node, fields).is_none() => fields.clone(),
            Form::Child(..) => Vec::new(),
        };
        if fields.is_empty() {
            return None;
        }
        if !record.shape.is_by_kind {
            // The error node comes first in the tables.
            let index = number(node.0 + 1);
            return Some(quote! { frame.set_fields(&source.tables.shapes[#index]); });
        }
        let kinds = fields
            .iter()
            .map(|&field| kind_pattern(&self.grammar.kind_ranges(&record.fields[field].symbols)));
        let fields = fields.iter().copied().map(number);
        Some(quote! {
            for child in frame.children.iter_mut() {
                child.field = match child.kind { #(#kinds => #fields,)* _ => continue };
            }
        })
    }

    fn field_value(&self, node: NodeId, field: &Field) -> TokenStream {
        let index = number(field.index);
        let Some(holds) = field.holds else {
            return quote!(frame.optional(#index)?.is_some());
        };
        let value = |child: TokenStream| boxed(field.is_boxed, self.taken(holds, &child));
        match (
            field.count,
            self.fixed_position(node, &[field.index]).map(number),
        ) {
            (Count::One, Some(position)) => value(quote!(frame.at(#position)?)),
            (Count::One, None) => value(quote!(frame.one(#index)?)),
            (Count::Optional, _) => {
                let value = value(quote!(child));
                quote!(match frame.optional(#index)? { Some(child) => Some(#value), None => None })
            }
            (Count::Many, _) => {
                let take = self.take_method(holds);
                if field.can_lose_elements {
                    quote!(list(self, Self::#take, frame, #index, source))
                } else {
                    quote!(whole_list(self, Self::#take, frame, #index, source)?)
                }
            }
        }
    }

    /// The code for the value of a child.
    fn taken(&self, holds: Type, child: &TokenStream) -> TokenStream {
        let take = self.take_method(holds);
        quote!(self.#take(#child, source)?)
    }

    /// The code for what a variant holds for a child, without its box.
    fn held(&self, variant: &Variant, child: &TokenStream) -> TokenStream {
        match variant.holds {
            Type::Literal(_) => quote!(source.span(#child)),
            holds if self.plan.is_literal_enum(holds) => {
                let value = self.taken(holds, child);
                quote!({ let value = #value; source.spanned(value, #child) })
            }
            holds => self.taken(holds, child),
        }
    }

    /// The code that puts a value into a variant of an enum.
    fn variant(&self, index: usize, variant: usize, held: TokenStream) -> TokenStream {
        let (path, name) = (
            self.path(Type::Enum(index)),
            &self.own.variants[index][variant],
        );
        if self.plan.enums[index].is_literal() {
            return quote!(#path::#name);
        }
        let held = boxed(self.plan.enums[index].variants[variant].is_boxed, held);
        quote!(#path::#name(#held))
    }

    /// The method that gives the value of a child of some type. `has_slots` says whether values wait as that type.
    fn take(&self, own: Type, has_slots: bool) -> TokenStream {
        let slots = self.slots(own);
        let from_slot = if has_slots {
            quote!(self.#slots.take(child.slot))
        } else {
            quote!(None)
        };
        let body = match own {
            Type::Enum(index) => {
                let arms = self.arms(index);
                quote!(match child.kind { #(#arms)* _ => #from_slot })
            }
            Type::Struct(node) => match self.plan.nodes[node].home {
                Home::Enum(index, Some(variant)) => self.take_from_variant(index, variant),
                _ => from_slot,
            },
            Type::Token(symbol) => self.decode(symbol),
            Type::Wrapper(_) | Type::Literal(_) => from_slot,
        };
        let (method, path) = (self.take_method(own), self.path(own));
        quote! {
            #[inline]
            fn #method(&mut self, child: &Child, source: &mut Source<'_>) -> Option<#path> {
                #body
            }
        }
    }

    /// The code for the value of a token, given the symbol that has its `@value`.
    fn decode(&self, symbol: Option<Symbol>) -> TokenStream {
        if let Some(decoder) = symbol.and_then(|symbol| self.decoder(symbol)) {
            let function = &decoder.function;
            return quote!(source.decoded(child, super::super::#function));
        }
        match symbol.and_then(|symbol| self.grammar.value_of(symbol)) {
            Some(value) if value.decoding == Decoding::Unquoted => quote!(source.unquoted(child)),
            _ => quote!(Some(source.text(child))),
        }
    }

    /// The code that takes a struct out of the variant in which it waits. Only a root is taken like this.
    fn take_from_variant(&self, index: usize, variant: usize) -> TokenStream {
        let (path, slots) = (self.path(Type::Enum(index)), self.slots(Type::Enum(index)));
        let name = &self.own.variants[index][variant];
        let unbox = self.plan.enums[index].variants[variant]
            .is_boxed
            .then(|| quote!(*));
        quote!(match self.#slots.take(child.slot)? { #path::#name(value) => Some(#unbox value), _ => None })
    }

    /// The match arms for the children whose values do not wait as the enum itself.
    ///
    /// A kind of child that fits several variants gets the one that names it most directly: the enum's own token or
    /// rule before another enum, and that before `~x`.
    fn arms(&self, index: usize) -> Vec<TokenStream> {
        let mut variants: Vec<_> = self.plan.enums[index].variants.iter().enumerate().collect();
        variants.sort_by_key(|(_, variant)| match (variant.members[0], variant.holds) {
            (Member::AnyToken, _) => 2,
            (_, Type::Enum(_) | Type::Token(Some(Symbol::Rule(_)))) => 1,
            _ => 0,
        });
        let waits_here = |kind: u16| {
            let node = usize::from(kind).checked_sub(self.grammar.tokens.len() + 1);
            node.is_some_and(|node| self.waiting_type(NodeId(node)) == Type::Enum(index))
        };
        let (mut arms, mut seen) = (Vec::new(), BTreeSet::new());
        for (position, variant) in variants {
            let kinds = variant
                .members
                .iter()
                .flat_map(|&member| self.kinds_of(member));
            let kinds: Vec<_> = kinds
                .filter(|&kind| !waits_here(kind) && seen.insert(kind))
                .collect();
            if !kinds.is_empty() {
                let pattern = kind_pattern(&kinds_to_ranges(kinds));
                let value = self.variant(index, position, self.held(variant, &quote!(child)));
                arms.push(quote!(#pattern => Some(#value),));
            }
        }
        arms
    }

    /// The kinds of child that a member of a choice can be.
    fn kinds_of(&self, member: Member) -> Vec<u16> {
        let symbols = match member {
            Member::Node(node) => return vec![self.grammar.node_kind(node)],
            Member::AnyToken => self.grammar.token_ids().map(Symbol::Token).collect(),
            Member::Token(token) => vec![Symbol::Token(token)],
            Member::Rule(rule) => match self.schema.choice_of_rule[rule] {
                Some(choice) => self.schema.choices[choice].variants.clone(),
                None => vec![Symbol::Rule(rule)],
            },
        };
        let ranges = self.grammar.kind_ranges(&symbols);
        ranges
            .into_iter()
            .flat_map(|(first, last)| first..=last)
            .collect()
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

fn boxed(is_boxed: bool, value: TokenStream) -> TokenStream {
    if is_boxed {
        quote!(Box::new(#value))
    } else {
        value
    }
}

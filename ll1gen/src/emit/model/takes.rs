//! The methods that take the value of a child, one for each type. They decode a token, or empty the slot of a node.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::emit::text::kind_pattern;
use crate::grammar::{Decoding, NodeId, Symbol, kinds_to_ranges};
use crate::model::{Form, Home, Member, Type, Variant};

impl Writer<'_> {
    pub(super) fn types_to_take(&self) -> BTreeSet<Type> {
        let mut types: BTreeSet<_> = self.plan.rules.iter().flatten().copied().collect();
        types.extend(self.plan.held_types());
        let is_struct = |&node: &usize| matches!(self.plan.nodes[node].form, Form::Struct(_));
        let structs = (0..self.plan.nodes.len()).filter(is_struct);
        types.extend(structs.map(|node| Type::Struct(NodeId(node))));
        types.retain(|own| !matches!(own, Type::Literal(_)));
        types
    }

    /// The code for the value of a child.
    pub(super) fn taken(&self, holds: Type, child: &TokenStream) -> TokenStream {
        let take = self.take_method(holds);
        quote!(self.#take(#child, source)?)
    }

    /// The code for what a variant holds for a child, without its box.
    pub(super) fn held(&self, variant: &Variant, child: &TokenStream) -> TokenStream {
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
    pub(super) fn variant(&self, index: usize, variant: usize, held: TokenStream) -> TokenStream {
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
    pub(super) fn take(&self, own: Type, has_slots: bool) -> TokenStream {
        let slots = self.slots(own);
        let from_slot = if has_slots {
            quote!(self.#slots.take(child, source))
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
        quote!(match self.#slots.take(child, source)? { #path::#name(value) => Some(#unbox value), _ => None })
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
            Member::Rule(rule) => self.schema.symbols_for(Symbol::Rule(rule)),
        };
        let ranges = self.grammar.kind_ranges(&symbols);
        ranges
            .into_iter()
            .flat_map(|(first, last)| first..=last)
            .collect()
    }
}

/// The code that boxes a value if need be. The box comes first, so that the compiler can make the value inside it.
pub(super) fn boxed(is_boxed: bool, value: TokenStream) -> TokenStream {
    if is_boxed {
        quote!(Box::write(Box::new_uninit(), #value))
    } else {
        value
    }
}

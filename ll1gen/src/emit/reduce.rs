//! The code behind `parse_with`: it gathers each node's values and calls the user's action.
//!
//! Each rule's values wait on a stack of their own, so a list of them moves in one piece. Only rules that are part of
//! a choice share a stack, since their order among each other matters.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::text::{kind_pattern, number};
use super::values::Values;
use super::views::shape_name;
use crate::grammar::{NodeId, RuleId, Symbol};
use crate::schema::{Count, Field, Record, Type};

pub(super) fn module(values: &Values<'_>) -> TokenStream {
    let Values {
        grammar,
        schema,
        names,
        rules,
        choices,
    } = values;
    let variants = choices
        .iter()
        .flat_map(|&choice| &schema.choices[choice].variants);
    let this = Reducer {
        values,
        shared: variants.filter_map(|symbol| symbol.rule()).collect(),
    };
    let (shared, own): (Vec<RuleId>, Vec<_>) =
        rules.iter().partition(|rule| this.shared.contains(rule));
    let (variants, unwraps): (Vec<_>, Vec<_>) = shared
        .iter()
        .map(|&rule| (&names.rules[rule], this.unwrap_name(rule)))
        .unzip();
    let (types, stacks): (Vec<_>, Vec<_>) = own
        .iter()
        .map(|&rule| (&names.rules[rule], this.stack(rule)))
        .unzip();
    let arms = values.nodes().map(|node| this.arm(node));
    let takers = choices.iter().map(|&choice| this.taker(choice));
    let entries = grammar.entries.iter().enumerate().map(|(index, &rule)| {
        let index = number(index);
        let value = &names.rules[rule];
        let stack = this.stack(rule);
        let output = this.unwrapped(rule, &quote!(reducer.#stack.pop()));
        quote! {
            impl<'a, A: Actions<'a> + ?Sized> ll1gen_runtime::Translate<'a, A, #index> for Grammar {
                type Output = A::#value;
                type Error = A::Error;
                type Reducer<'r> = Reducer<'a, 'r, A> where A: 'r;
                fn reducer(actions: &mut A) -> Self::Reducer<'_> {
                    Reducer::new(actions)
                }
                fn output(mut reducer: Self::Reducer<'_>) -> Self::Output {
                    #output
                }
            }
        }
    });
    quote! {
        mod reduce {
            use super::internal::{Frame, Reduce, Vec, present, put, take, take_all};
            use super::{Actions, Grammar, actions, ll1gen_runtime, shapes};
            enum Value<'a, A: Actions<'a> + ?Sized> {
                #(#variants(A::#variants),)*
                _Never(::core::convert::Infallible, ::core::marker::PhantomData<A::Error>),
            }
            pub struct Reducer<'a, 'r, A: Actions<'a> + ?Sized> {
                actions: &'r mut A,
                shared: Vec<Value<'a, A>>,
                #(#stacks: Vec<A::#types>,)*
            }
            impl<'a, 'r, A: Actions<'a> + ?Sized> Reducer<'a, 'r, A> {
                fn new(actions: &'r mut A) -> Self {
                    Self { actions, shared: Vec::new(), #(#stacks: Vec::new(),)* }
                }
            }
            impl<'a, A: Actions<'a> + ?Sized> Reduce<'a, Grammar> for Reducer<'a, '_, A> {
                type Error = A::Error;
                #[inline(always)]
                fn reduce(&mut self, kind: u16, frame: Frame<'a, '_, Grammar>) -> Result<(), A::Error> {
                    match kind {
                        #(#arms)*
                        _ => {}
                    }
                    Ok(())
                }
            }
            #(#entries)*
            #(#takers)*
            #(
                #[inline(always)]
                fn #unwraps<'a, A: Actions<'a> + ?Sized>(value: Option<Value<'a, A>>) -> A::#variants {
                    present(if let Some(Value::#variants(value)) = value { Some(value) } else { None })
                }
            )*
        }
    }
}

struct Reducer<'a> {
    values: &'a Values<'a>,
    shared: BTreeSet<RuleId>,
}

/// Code that binds a node's fields, and each field's argument.
type Gathered = (TokenStream, Vec<TokenStream>);

impl Reducer<'_> {
    fn stack(&self, rule: RuleId) -> Ident {
        if self.shared.contains(&rule) {
            format_ident!("shared")
        } else {
            format_ident!("of_{}", self.values.names.rule_functions[rule])
        }
    }

    /// The stack that a field's values come from, if it can hold a node.
    fn source(&self, field: &Field) -> Option<Ident> {
        let rule = field.symbols.iter().find_map(|symbol| symbol.rule())?;
        Some(self.stack(rule))
    }

    fn unwrap_name(&self, rule: RuleId) -> Ident {
        format_ident!("as_{}", self.values.names.rule_functions[rule])
    }

    /// A rule's value, from an `Option` of what its stack holds.
    fn unwrapped(&self, rule: RuleId, item: &TokenStream) -> TokenStream {
        let unwrap = if self.shared.contains(&rule) {
            self.unwrap_name(rule)
        } else {
            format_ident!("present")
        };
        quote!(#unwrap(#item))
    }

    /// The function that makes a choice's value from one child.
    fn taker(&self, choice: usize) -> TokenStream {
        let Values {
            grammar,
            schema,
            names,
            ..
        } = self.values;
        let ((name, variants), symbols) =
            (&names.choices[choice], &schema.choices[choice].variants);
        let arms = symbols
            .iter()
            .zip(variants)
            .enumerate()
            .map(|(index, (&symbol, variant))| {
                let pattern = if index + 1 == symbols.len() {
                    quote!(_)
                } else {
                    kind_pattern(&grammar.kind_ranges(&[symbol]))
                };
                let value = self.child(
                    if let Symbol::Rule(rule) = symbol {
                        Type::Rule(rule)
                    } else {
                        Type::Token
                    },
                    &quote!(index),
                    &quote!(next()),
                );
                quote! { #pattern => actions::#name::#variant(#value), }
            });
        let finish = match self
            .values
            .hidden_rule(choice)
            .map(|rule| &names.rule_functions[rule])
        {
            Some(method) => quote!(A::#method(actions, choice, frame.token(index).span())),
            None => quote!(Ok(choice)),
        };
        let function = format_ident!("choice_{choice}");
        let result = self.values.value_type(Type::Choice(choice), &quote!(A));
        quote! {
            #[inline(always)]
            fn #function<'a, A: Actions<'a> + ?Sized>(
                actions: &mut A,
                next: impl FnOnce() -> Option<Value<'a, A>>,
                frame: &Frame<'a, '_, Grammar>,
                index: usize,
            ) -> Result<#result, A::Error> {
                let choice = match frame.kind(index) { #(#arms)* };
                #finish
            }
        }
    }

    /// The value of the child at an index. If that is a node, `next` gives what its stack holds for it.
    fn child(&self, holds: Type, index: &TokenStream, next: &TokenStream) -> TokenStream {
        match holds {
            Type::Token => quote!(frame.token(#index)),
            Type::Rule(rule) => self.unwrapped(rule, next),
            Type::Choice(choice) => {
                let function = format_ident!("choice_{choice}");
                quote!(#function(self.actions, || #next, &frame, #index)?)
            }
        }
    }

    fn arm(&self, node: NodeId) -> TokenStream {
        let Values {
            grammar,
            schema,
            names,
            ..
        } = self.values;
        let record = &schema.records[node];
        let rule = grammar.nodes[node].rule;
        let (bindings, arguments) = self.gather(node, record);
        let kind = number(grammar.node_kind(node));
        let method = &names.nodes[node].method;
        let stack = self.stack(rule);
        let variant = &names.rules[rule];
        let value = if self.shared.contains(&rule) {
            quote!(Value::#variant(value))
        } else {
            quote!(value)
        };
        quote! {
            #kind => {
                self.#stack.reserve(1);
                let value = { #bindings A::#method(self.actions, #(#arguments,)* frame.span())? };
                put(&mut self.#stack, #value);
            }
        }
    }

    fn gather(&self, node: NodeId, record: &Record) -> Gathered {
        let kinds = |symbols: &[Symbol]| kind_pattern(&self.values.grammar.kind_ranges(symbols));
        let count = |symbols: &[Symbol]| {
            let kinds = kinds(symbols);
            quote!(frame.kinds().filter(|kind| matches!(kind, #kinds)).count())
        };
        let sources: Vec<_> = record
            .fields
            .iter()
            .map(|field| self.source(field))
            .collect();
        let users = |stack: &Ident| {
            record
                .fields
                .iter()
                .zip(&sources)
                .filter(|(_, source)| source.as_ref() == Some(stack))
                .map(|(field, _)| field)
                .collect::<Vec<_>>()
        };
        let sequence = record
            .sequence
            .as_ref()
            .filter(|_| record.fields.iter().all(|field| field.count == Count::One));
        let mut before = TokenStream::new();
        let mut drained = BTreeSet::new();
        let mut arguments = Vec::new();
        let (mut values, mut arms) = (Vec::new(), Vec::new());
        for (index, (field, source)) in record.fields.iter().zip(&sources).enumerate() {
            let local = format_ident!("field_{index}");
            let users = source.as_ref().map(users).unwrap_or_default();
            arguments.push(if field.count == Count::One && sequence.is_none() {
                quote!(present(#local))
            } else {
                quote!(#local)
            });
            let next = match source {
                None => quote!(None),
                Some(stack) if users.len() == 1 && field.count != Count::Many => {
                    quote!(self.#stack.pop())
                }
                Some(stack) if users.len() == 1 && stack != "shared" => {
                    let count = count(&field.symbols);
                    before.extend(quote! { let #local = take_all(&mut self.#stack, #count); });
                    continue;
                }
                Some(stack) => {
                    let rules: BTreeSet<_> = users
                        .iter()
                        .flat_map(|field| &field.symbols)
                        .copied()
                        .filter(|symbol| matches!(symbol, Symbol::Rule(_)))
                        .collect();
                    let is_fixed = sequence.is_some()
                        && users
                            .iter()
                            .all(|field| matches!(field.holds, Type::Rule(_)));
                    let count = if is_fixed {
                        number(users.len()).into_token_stream()
                    } else {
                        count(&Vec::from_iter(rules))
                    };
                    before.extend(
                        drained
                            .insert(stack)
                            .then(|| quote! { let mut #stack = take(&mut self.#stack, #count); }),
                    );
                    quote!(#stack.next())
                }
            };
            if let Some(at) = sequence
                .and_then(|sequence| sequence.iter().position(|&holder| holder == Some(index)))
            {
                let value = self.child(field.holds, &number(at).into_token_stream(), &next);
                values.push((at, quote! { let #local = #value; }));
                continue;
            }
            let pattern = if record.shape.is_by_kind {
                kinds(&field.symbols)
            } else {
                number(index).into_token_stream()
            };
            let value = self.child(field.holds, &quote!(index), &next);
            let count = count(&field.symbols);
            let (start, step) = match field.count {
                Count::Many => (
                    quote!(Vec::with_capacity(#count)),
                    quote!(put(&mut #local, #value)),
                ),
                _ => (quote!(None), quote!(#local = Some(#value))),
            };
            before.extend(quote! { let mut #local = #start; });
            arms.push(quote! { #pattern => #step, });
        }
        values.sort_by_key(|(at, _)| *at);
        before.extend(values.into_iter().map(|(_, binding)| binding));
        let shape = shape_name(node);
        let children = if record.shape.is_by_kind {
            quote!(frame.kinds().enumerate())
        } else {
            quote!(frame.fields(&shapes::#shape))
        };
        before.extend(
            (!arms.is_empty()).then(
                || quote! { for (index, key) in #children { match key { #(#arms)* _ => {} } } },
            ),
        );
        (before, arguments)
    }
}

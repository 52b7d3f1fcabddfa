//! The code behind `parse_with`: it gathers each node's values and calls the user's action.
//!
//! Each rule's values wait on a stack of their own, so a list of them moves in one piece. Only rules that are part of
//! a choice share a stack, since their order among each other matters.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::text::{kind_pattern, number};
use super::values::Values;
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
    let this = ReducerWriter {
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
            use super::internal::{FinishedNode, Reduce, Vec, present, put, take, take_all};
            use super::{Actions, Grammar, actions, ll1gen_runtime};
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
                fn reduce(&mut self, kind: u16, frame: FinishedNode<'a, '_, Grammar>) -> Result<(), A::Error> {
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

/// Writes the parts of the generated `Reducer`.
struct ReducerWriter<'a> {
    values: &'a Values<'a>,
    /// The rules whose values wait on the shared stack.
    shared: BTreeSet<RuleId>,
}

impl ReducerWriter<'_> {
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

    /// The code that turns `item`, an `Option` of an element of the rule's stack, into the rule's value.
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
                frame: &FinishedNode<'a, '_, Grammar>,
                index: usize,
            ) -> Result<#result, A::Error> {
                let choice = match frame.kind(index) { #(#arms)* };
                #finish
            }
        }
    }

    /// The code for the value of the child at an index. If the child is a node, `next` is the code that takes its value
    /// off the stack.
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

    /// The match arm that reduces one kind of node.
    fn arm(&self, node: NodeId) -> TokenStream {
        let Values {
            grammar,
            schema,
            names,
            ..
        } = self.values;
        let record = &schema.records[node];
        let rule = grammar.nodes[node].rule;
        let gatherer = Gatherer::new(self, record);
        let arguments = gatherer.arguments();
        let bindings = gatherer.bindings();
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

    /// The pattern that matches the kinds of some symbols.
    fn kinds(&self, symbols: &[Symbol]) -> TokenStream {
        kind_pattern(&self.values.grammar.kind_ranges(symbols))
    }

    /// The code that counts the children which are one of some symbols.
    fn count(&self, symbols: &[Symbol]) -> TokenStream {
        let kinds = self.kinds(symbols);
        quote!(frame.kinds().filter(|kind| matches!(kind, #kinds)).count())
    }
}

/// Writes the code that gathers the values of one node's children into a local variable for each field.
struct Gatherer<'a> {
    writer: &'a ReducerWriter<'a>,
    record: &'a Record,
    /// For each field, the stack that its values come from.
    sources: Vec<Option<Ident>>,
    /// The field of each child, if every field has exactly one child at a fixed position.
    sequence: Option<&'a [Option<usize>]>,
    /// The statements that come first: they take values off the stacks, and declare the fields that the loop fills.
    setup: TokenStream,
    /// The stacks for which `setup` has made an iterator.
    drained: BTreeSet<Ident>,
    /// The statements that bind a field to the child at a fixed position, each with that position.
    fixed: Vec<(usize, TokenStream)>,
    /// The match arms of the loop over the children, for all other fields.
    arms: Vec<TokenStream>,
}

impl<'a> Gatherer<'a> {
    fn new(writer: &'a ReducerWriter<'a>, record: &'a Record) -> Self {
        let fields = record.fields.iter();
        let has_one_each = fields.clone().all(|field| field.count == Count::One);
        Self {
            writer,
            record,
            sources: fields.map(|field| writer.source(field)).collect(),
            sequence: record.sequence.as_deref().filter(|_| has_one_each),
            setup: TokenStream::new(),
            drained: BTreeSet::new(),
            fixed: Vec::new(),
            arms: Vec::new(),
        }
    }

    /// The action's argument for each field.
    fn arguments(&self) -> Vec<TokenStream> {
        let argument = |(index, field): (usize, &Field)| {
            let local = local_name(index);
            // The loop fills an `Option`, even for a field that always has a child.
            if field.count == Count::One && self.sequence.is_none() {
                quote!(present(#local))
            } else {
                quote!(#local)
            }
        };
        self.record
            .fields
            .iter()
            .enumerate()
            .map(argument)
            .collect()
    }

    /// The statements that bind all the fields.
    fn bindings(mut self) -> TokenStream {
        for index in 0..self.record.fields.len() {
            self.bind(index);
        }
        let children_loop = self.children_loop();
        // Values come off a drained stack in the order of the children.
        self.fixed.sort_by_key(|(position, _)| *position);
        let (setup, fixed) = (
            self.setup,
            self.fixed.into_iter().map(|(_, binding)| binding),
        );
        quote!(#setup #(#fixed)* #children_loop)
    }

    /// Adds the code for the field with an index.
    fn bind(&mut self, index: usize) {
        let field = &self.record.fields[index];
        let local = local_name(index);
        let next = match self.sources[index].clone() {
            None => quote!(None),
            Some(stack) => {
                let users = self.fields_on(&stack);
                if users.len() == 1 && field.count != Count::Many {
                    quote!(self.#stack.pop())
                } else if users.len() == 1 && stack != "shared" {
                    // The field is the whole top of the stack, so its values move in one piece.
                    let count = self.writer.count(&field.symbols);
                    self.setup
                        .extend(quote! { let #local = take_all(&mut self.#stack, #count); });
                    return;
                } else {
                    self.drain(&stack, &users);
                    quote!(#stack.next())
                }
            }
        };
        let mut holders = self.sequence.unwrap_or_default().iter();
        match holders.position(|&holder| holder == Some(index)) {
            Some(position) => {
                let value =
                    self.writer
                        .child(field.holds, &number(position).into_token_stream(), &next);
                self.fixed.push((position, quote! { let #local = #value; }));
            }
            None => self.bind_in_loop(index, &next),
        }
    }

    /// The fields whose values come from a stack.
    fn fields_on(&self, stack: &Ident) -> Vec<&'a Field> {
        let fields = self.record.fields.iter().zip(&self.sources);
        fields
            .filter(|(_, source)| source.as_ref() == Some(stack))
            .map(|(field, _)| field)
            .collect()
    }

    /// Takes the values of some fields off their stack, as an iterator with the stack's name. That is done only once.
    fn drain(&mut self, stack: &Ident, fields: &[&Field]) {
        if !self.drained.insert(stack.clone()) {
            return;
        }
        let all_are_nodes = fields
            .iter()
            .all(|field| matches!(field.holds, Type::Rule(_)));
        let count = if self.sequence.is_some() && all_are_nodes {
            number(fields.len()).into_token_stream()
        } else {
            let symbols = fields.iter().flat_map(|field| &field.symbols).copied();
            let rules: BTreeSet<_> = symbols
                .filter(|symbol| matches!(symbol, Symbol::Rule(_)))
                .collect();
            self.writer.count(&Vec::from_iter(rules))
        };
        self.setup
            .extend(quote! { let mut #stack = take(&mut self.#stack, #count); });
    }

    /// Declares a field as empty, and adds the arm of the loop that fills it. `next` is as for
    /// [`ReducerWriter::child`].
    fn bind_in_loop(&mut self, index: usize, next: &TokenStream) {
        let field = &self.record.fields[index];
        let local = local_name(index);
        let pattern = if self.record.shape.is_by_kind {
            self.writer.kinds(&field.symbols)
        } else {
            number(index).into_token_stream()
        };
        let value = self.writer.child(field.holds, &quote!(index), next);
        let (empty, fill) = if field.count == Count::Many {
            let count = self.writer.count(&field.symbols);
            (
                quote!(Vec::with_capacity(#count)),
                quote!(put(&mut #local, #value)),
            )
        } else {
            (quote!(None), quote!(#local = Some(#value)))
        };
        self.setup.extend(quote! { let mut #local = #empty; });
        self.arms.push(quote! { #pattern => #fill, });
    }

    /// The loop that puts each child into its field, if any field needs it.
    fn children_loop(&self) -> Option<TokenStream> {
        let children = if self.record.shape.is_by_kind {
            quote!(frame.kinds().enumerate())
        } else {
            quote!(frame.fields(kind))
        };
        let arms = &self.arms;
        (!arms.is_empty())
            .then(|| quote! { for (index, key) in #children { match key { #(#arms)* _ => {} } } })
    }
}

/// The generated variable that holds the field with an index.
fn local_name(index: usize) -> Ident {
    format_ident!("field_{index}")
}

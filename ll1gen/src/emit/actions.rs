//! The trait `Actions`, and the code that gathers each node's values and calls it.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::identifier::ident;
use super::names::Names;
use super::views::shape_name;
use super::{code, definition, doc, doc_or, kind_pattern, number};
use crate::grammar::{Grammar, NodeId, RuleId, Symbol};
use crate::schema::{Count, Field, Owner, Record, Schema, Type};

pub(super) fn items(grammar: &Grammar, schema: &Schema, names: &Names) -> TokenStream {
    let used = grammar.used_rules();
    let rules: Vec<_> =
        grammar.rule_ids().filter(|&rule| used[rule] && !grammar.rules[rule].is_hidden).collect();
    let nodes: Vec<_> = rules.iter().flat_map(|&rule| grammar.nodes_of(rule)).collect();
    let fields = nodes.iter().flat_map(|&node| &schema.records[node].fields);
    let choices: BTreeSet<_> = fields
        .filter_map(|field| if let Type::Choice(choice) = field.holds { Some(choice) } else { None })
        .collect();
    let this = Actions { grammar, schema, names };
    let hidden: Vec<_> =
        choices.iter().filter_map(|&choice| Some((this.hidden_rule(choice)?, choice))).collect();

    let types = rules.iter().copied().chain(hidden.iter().map(|&(rule, _)| rule)).map(|id| {
        let (rule, name) = (&grammar.rules[id], &names.rules[id]);
        let docs = doc_or(&rule.docs, &format!("The value of the rule {}.", code(&rule.name)));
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
    let takers = choices.iter().map(|&choice| this.taker(choice));
    let values: Vec<_> = rules.iter().map(|&rule| &names.rules[rule]).collect();
    let unwraps = rules.iter().map(|&rule| this.unwrap_name(rule));
    let arms = nodes.iter().map(|&node| this.arm(node));
    let entries = grammar.entries.iter().enumerate().map(|(index, &rule)| {
        let (index, value, unwrap) = (number(index), &names.rules[rule], this.unwrap_name(rule));
        quote! {
            impl<'a, A: Actions<'a> + ?Sized> ll1gen_runtime::Translate<'a, A, #index> for Grammar {
                type Output = A::#value;
                type Error = A::Error;
                type Reducer<'r> = Reducer<'a, 'r, A> where A: 'r;

                fn reducer(actions: &mut A) -> Self::Reducer<'_> {
                    Reducer { actions, values: Vec::new() }
                }

                fn output(mut reducer: Self::Reducer<'_>) -> Self::Output {
                    #unwrap(reducer.values.pop())
                }
            }
        }
    });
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

        mod reduce {
            use super::internal::{Frame, Reduce, Vec, present, take};
            use super::{Actions, Grammar, actions, ll1gen_runtime, shapes};

            enum Value<'a, A: Actions<'a> + ?Sized> {
                #(#values(A::#values),)*
            }

            pub struct Reducer<'a, 'r, A: Actions<'a> + ?Sized> {
                actions: &'r mut A,
                values: Vec<Value<'a, A>>,
            }

            impl<'a, A: Actions<'a> + ?Sized> Reduce<'a, Grammar> for Reducer<'a, '_, A> {
                type Error = A::Error;

                #[inline]
                fn reduce(&mut self, kind: u16, frame: Frame<'a, '_, Grammar>) -> Result<(), A::Error> {
                    let Self { actions, values } = self;
                    let value = match kind {
                        #(#arms)*
                        _ => return Ok(()),
                    };
                    values.push(value);
                    Ok(())
                }
            }

            #(#entries)*
            #(#takers)*

            #(
                #[inline(always)]
                fn #unwraps<'a, A: Actions<'a> + ?Sized>(value: Option<Value<'a, A>>) -> A::#values {
                    present(if let Some(Value::#values(value)) = value { Some(value) } else { None })
                }
            )*
        }
    }
}

struct Actions<'a> {
    grammar: &'a Grammar,
    schema: &'a Schema,
    names: &'a Names,
}

impl Actions<'_> {
    fn hidden_rule(&self, choice: usize) -> Option<RuleId> {
        if let Owner::Hidden(rule) = self.schema.choices[choice].owner { Some(rule) } else { None }
    }

    fn unwrap_name(&self, rule: RuleId) -> Ident {
        format_ident!("as_{}", self.names.rule_functions[rule])
    }

    fn holds_rules(symbols: &[Symbol]) -> bool {
        symbols.iter().any(|symbol| matches!(symbol, Symbol::Rule(_)))
    }

    fn choice_type(&self, choice: usize, implementer: &TokenStream) -> TokenStream {
        let name = &self.names.choices[choice].0;
        if Self::holds_rules(&self.schema.choices[choice].variants) {
            quote!(actions::#name<'a, #implementer>)
        } else {
            quote!(actions::#name<'a>)
        }
    }

    fn value_type(&self, holds: Type, implementer: &TokenStream) -> TokenStream {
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
        let parameters = self.schema.records[id].fields.iter().zip(&names.fields).map(|(field, name)| {
            let holds = self.value_type(field.holds, &quote!(Self));
            match field.count {
                Count::One => quote!(#name: #holds),
                Count::Optional => quote!(#name: Option<#holds>),
                Count::Many => quote!(#name: internal::Vec<#holds>),
            }
        });
        let span = ident(if names.fields.iter().any(|field| field == "span") { "_span" } else { "span" });
        let docs = doc_or(
            &node.docs,
            &format!("Makes a value of the rule {}.", code(&self.grammar.rules[node.rule].name)),
        );
        let definition = definition(self.grammar, node.rule, |alternative| alternative.node == Some(id));
        let (method, value) = (&names.method, &self.names.rules[node.rule]);
        quote! { #docs #definition fn #method(&mut self, #(#parameters,)* #span: Span) -> Result<Self::#value, Self::Error>; }
    }

    fn enumeration(&self, choice: usize) -> TokenStream {
        let ((name, variants), symbols) =
            (&self.names.choices[choice], &self.schema.choices[choice].variants);
        let variants = symbols.iter().zip(variants).map(|(&symbol, variant)| {
            let docs = doc(&code(&self.grammar.symbol_text(symbol)));
            let value = if let Symbol::Rule(rule) = symbol { Some(&self.names.rules[rule]) } else { None };
            value.map_or_else(
                || quote!(#docs #variant(super::Token<'a>)),
                |value| quote!(#docs #variant(A::#value)),
            )
        });
        let implementer =
            Self::holds_rules(symbols).then(|| quote!(, A: super::Actions<'a> + ?::core::marker::Sized));
        let docs = doc(&format!("The values of what `ast::{name}` is a choice of."));
        quote! { #docs pub enum #name<'a #implementer> { #(#variants,)* } }
    }

    /// The function that makes a choice's value from one child.
    fn taker(&self, choice: usize) -> TokenStream {
        let ((name, variants), symbols) =
            (&self.names.choices[choice], &self.schema.choices[choice].variants);
        let arms = symbols.iter().zip(variants).enumerate().map(|(index, (&symbol, variant))| {
            let pattern = if index + 1 == symbols.len() {
                quote!(_)
            } else {
                kind_pattern(&self.grammar.kind_ranges(&[symbol]))
            };
            let value = self.child(
                if let Symbol::Rule(rule) = symbol { Type::Rule(rule) } else { Type::Token },
                &quote!(index),
            );
            quote! { #pattern => actions::#name::#variant(#value), }
        });
        let finish = match self.hidden_rule(choice).map(|rule| &self.names.rule_functions[rule]) {
            Some(method) => quote!(A::#method(actions, choice, frame.token(index).span())),
            None => quote!(Ok(choice)),
        };
        let (function, result) =
            (format_ident!("choice_{choice}"), self.value_type(Type::Choice(choice), &quote!(A)));
        quote! {
            #[inline(always)]
            fn #function<'a, A: Actions<'a> + ?Sized>(
                actions: &mut A,
                nodes: &mut impl Iterator<Item = Value<'a, A>>,
                frame: &Frame<'a, '_, Grammar>,
                index: usize,
            ) -> Result<#result, A::Error> {
                let choice = match frame.kind(index) { #(#arms)* };
                #finish
            }
        }
    }

    /// The value of the child at an index. The values of nodes come from `nodes`, in order.
    fn child(&self, holds: Type, index: &TokenStream) -> TokenStream {
        match holds {
            Type::Token => quote!(frame.token(#index)),
            Type::Rule(rule) => {
                let unwrap = self.unwrap_name(rule);
                quote!(#unwrap(nodes.next()))
            }
            Type::Choice(choice) => {
                let function = format_ident!("choice_{choice}");
                quote!(#function(*actions, &mut nodes, &frame, #index)?)
            }
        }
    }

    fn arm(&self, node: NodeId) -> TokenStream {
        let record = &self.schema.records[node];
        let locals: Vec<_> = (0..record.fields.len()).map(|index| format_ident!("field_{index}")).collect();
        let is_straight =
            record.sequence.is_some() && record.fields.iter().all(|field| field.count == Count::One);
        let gather =
            if is_straight { self.straight(record, &locals) } else { self.gather(node, record, &locals) };
        let arguments = record.fields.iter().zip(&locals).map(|(field, local)| match field.count {
            Count::One if !is_straight => quote!(present(#local)),
            _ => quote!(#local),
        });
        let first_node = number(self.grammar.tokens.len());
        let count = match record
            .fields
            .iter()
            .filter(|field| Self::holds_rules(&field.symbols))
            .collect::<Vec<_>>()
        {
            fields if fields.is_empty() => None,
            fields if is_straight && fields.iter().all(|field| matches!(field.holds, Type::Rule(_))) => {
                Some(number(fields.len()).into_token_stream())
            }
            _ => Some(quote!(frame.kinds().filter(|&kind| kind >= #first_node).count())),
        };
        let nodes = count.map_or_else(|| quote!(::core::iter::empty()), |count| quote!(take(values, #count)));
        let nodes = record
            .fields
            .iter()
            .any(|field| field.holds != Type::Token)
            .then(|| quote!(let mut nodes = #nodes;));
        let (kind, method) = (number(self.grammar.node_kind(node)), &self.names.nodes[node].method);
        let value = &self.names.rules[self.grammar.nodes[node].rule];
        quote! { #kind => { #nodes #gather Value::#value(A::#method(actions, #(#arguments,)* frame.span())?) } }
    }

    /// Binds the fields of a node whose children are always at the same indices.
    fn straight(&self, record: &Record, locals: &[Ident]) -> TokenStream {
        let children = record
            .sequence
            .iter()
            .flatten()
            .enumerate()
            .filter_map(|(index, field)| Some((index, (*field)?)));
        let bindings = children.map(|(index, field)| {
            let (local, value) =
                (&locals[field], self.child(record.fields[field].holds, &number(index).into_token_stream()));
            quote! { let #local = #value; }
        });
        quote!(#(#bindings)*)
    }

    /// Binds the fields of any node, by going through its children.
    fn gather(&self, node: NodeId, record: &Record, locals: &[Ident]) -> TokenStream {
        let kinds = |field: &Field| kind_pattern(&self.grammar.kind_ranges(&field.symbols));
        let bindings = record.fields.iter().zip(locals).map(|(field, local)| match (field.count, kinds(field)) {
            (Count::Many, kinds) => quote! { let mut #local = Vec::with_capacity(frame.kinds().filter(|kind| matches!(kind, #kinds)).count()); },
            _ => quote! { let mut #local = None; },
        });
        let arms = record.fields.iter().zip(locals).enumerate().map(|(index, (field, local))| {
            let pattern =
                if record.shape.is_by_kind { kinds(field) } else { number(index).into_token_stream() };
            let value = self.child(field.holds, &quote!(index));
            if field.count == Count::Many {
                quote! { #pattern => #local.push(#value), }
            } else {
                quote! { #pattern => #local = Some(#value), }
            }
        });
        let shape = shape_name(node);
        let children = if record.shape.is_by_kind {
            quote!(frame.kinds().enumerate())
        } else {
            quote!(frame.fields(&shapes::#shape))
        };
        quote! {
            #(#bindings)*
            for (index, key) in #children {
                match key { #(#arms)* _ => {} }
            }
        }
    }
}

//! `From` and `TryFrom` between the enums of `ast` that share a variant.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::Names;
use crate::base::limits;
use crate::grammar::{Grammar, Symbol};
use crate::schema::{Owner, Schema};

pub(super) fn items(grammar: &Grammar, schema: &Schema, names: &Names) -> TokenStream {
    let mut holders: HashMap<Symbol, Vec<usize>> = HashMap::new();
    for (index, choice) in schema.choices.iter().enumerate() {
        for &symbol in &choice.variants {
            holders.entry(symbol).or_default().push(index);
        }
    }
    let mut conversions = Vec::new();
    for (from, choice) in schema.choices.iter().enumerate() {
        // How many variants each enum has in common with this one.
        let mut shared = BTreeMap::new();
        for &to in choice.variants.iter().flat_map(|symbol| &holders[symbol]) {
            *shared.entry(to).or_insert(0) += 1;
        }
        shared.remove(&from);
        // The rule's enum then has variants that `variants` does not list, so a conversion from it can fail.
        let has_named_alternatives = match choice.owner {
            Owner::Field(node, _) if schema.records[node].as_choice().is_some() => {
                grammar.nodes_of(grammar.nodes[node].rule).count() > 1
            }
            _ => false,
        };
        for (to, count) in shared {
            let has_all = count == choice.variants.len() && !has_named_alternatives;
            let amount = if has_all { quote!(all) } else { quote!(some) };
            let (from, to) = (&names.choices[from].0, &names.choices[to].0);
            conversions.push(quote! { internal::convert_view!(#amount #from => #to); });
        }
        // Their number grows as the square of the number of enums.
        if conversions.len() > limits::CONVERSIONS {
            return TokenStream::new();
        }
    }
    quote!(#(#conversions)*)
}

//! The module `model`, the code that builds its values, and the functions that give them.

mod builder;
mod decoders;
mod names;
mod places;
mod takes;
mod types;

pub(super) use decoders::Decoder;
use names::ModelNames;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::identifier::ident;
use super::names::Names;
use super::text::{code, doc};
use crate::grammar::{Grammar, Symbol};
use crate::model::Plan;
use crate::schema::Schema;

/// All that the code of a model is written from.
struct Writer<'a> {
    grammar: &'a Grammar,
    schema: &'a Schema,
    plan: &'a Plan,
    /// The names that the model shares with the views.
    names: &'a Names,
    own: ModelNames,
    decoders: Vec<Decoder>,
}

impl Writer<'_> {
    /// The decoder of a token or rule that has `@value(path)`.
    fn decoder(&self, symbol: Symbol) -> Option<&Decoder> {
        let found = self
            .decoders
            .binary_search_by_key(&symbol, |decoder| decoder.symbol);
        found.ok().map(|index| &self.decoders[index])
    }
}

/// The items of the model, and the decoders that they need outside the generated module. With `has_views`, each view
/// gets `to_model`.
pub(super) fn items(
    grammar: &Grammar,
    schema: &Schema,
    plan: &Plan,
    names: &Names,
    has_views: bool,
) -> (TokenStream, Vec<Decoder>) {
    let writer = Writer {
        grammar,
        schema,
        plan,
        names,
        own: ModelNames::new(grammar, schema, plan, names),
        decoders: decoders::all(grammar),
    };
    let (functions, types, builder) = (
        functions(grammar, names),
        writer.types(),
        writer.builder(has_views),
    );
    (quote! { #functions #types #builder }, writer.decoders)
}

/// `parse_model` and `parse_model_recovering`, and the same for each entry point if there are several.
fn functions(grammar: &Grammar, names: &Names) -> Option<TokenStream> {
    let entry = |index: usize, [parse, recovering]: &[Ident; 2], parser: &Ident| {
        let rule = grammar.entries[index];
        let (name, root) = (code(&grammar.rules[rule].name), &names.rules[rule]);
        let parse_doc = doc(&format!(
            "Parses a text as {name} into the plain data of [`model`], and builds no tree."
        ));
        let recovering_doc = doc(&format!(
            "Parses a text as {name} into the plain data of [`model`] whatever its errors, and returns those too.\n\n\
             An element of a list that has an error is left out. There is no model if the root is broken."
        ));
        quote! {
            #parse_doc
            pub fn #parse(text: &str) -> Result<model::#root, Error> {
                #parser().parse_model(text)
            }

            #recovering_doc
            pub fn #recovering(text: &str) -> (Option<model::#root>, internal::Vec<Error>) {
                #parser().parse_model_recovering(text)
            }
        }
    };
    let first = entry(
        0,
        &["parse_model", "parse_model_recovering"].map(ident),
        &ident("parser"),
    );
    let each = names.model_entries.iter().zip(&names.entries).enumerate();
    let each = each.filter(|_| grammar.entries.len() > 1);
    let each = each.map(|(index, (functions, [.., parser]))| entry(index, functions, parser));
    (!grammar.needs_users_code()).then(|| quote! { #first #(#each)* })
}

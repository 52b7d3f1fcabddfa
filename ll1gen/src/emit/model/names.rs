//! The names in a model. A struct, its fields and the enum of a rule have the names of their views.

use proc_macro2::Ident;

use crate::emit::identifier::{camel, ident, name_words};
use crate::emit::names::{Names, Scope};
use crate::grammar::{Grammar, NodeId};
use crate::model::{Enum, EnumOwner, Member, Plan, Type, Variant};
use crate::schema::{self, Schema};

pub(super) struct ModelNames {
    /// By enum.
    pub enums: Vec<Ident>,
    pub variants: Vec<Vec<Ident>>,
    /// The names of all types.
    pub types: Scope,
}

impl ModelNames {
    pub fn new(grammar: &Grammar, schema: &Schema, plan: &Plan, names: &Names) -> Self {
        let mut types = names.types.clone();
        let name = |own: &Enum| match own.owner {
            EnumOwner::Rule(rule) => names.rules[rule].clone(),
            EnumOwner::Field(node, field) => match schema.records[node].fields[field].holds {
                schema::Type::Choice(choice) => names.choices[choice].0.clone(),
                _ => ident(&types.free(&[names.nodes[node].field_type(field)])),
            },
        };
        let enums: Vec<_> = plan.enums.iter().map(name).collect();
        let variants = plan
            .enums
            .iter()
            .map(|own| variant_names(own, grammar, names, &enums))
            .collect();
        Self {
            enums,
            variants,
            types,
        }
    }

    /// The field that holds the span of a struct. A label of the grammar keeps its own name.
    pub fn span_field(plan: &Plan, names: &Names, node: NodeId) -> Ident {
        let fields = plan.nodes[node].form.fields().iter();
        let taken: Vec<_> = fields
            .map(|field| names.nodes[node].fields[field.index].to_string())
            .collect();
        let mut scope = Scope::reserving(&taken.iter().map(String::as_str).collect::<Vec<_>>());
        ident(&scope.free(&["span".into(), "node_span".into()]))
    }
}

/// If two variants would have the same name, an alternative keeps it before a rule does, and a rule before a token.
fn variant_names(own: &Enum, grammar: &Grammar, names: &Names, enums: &[Ident]) -> Vec<Ident> {
    let candidates = |variant: &Variant| {
        let with_suffix =
            |rank, name: &Ident, suffix| (rank, [name.to_string(), format!("{name}{suffix}")]);
        match (variant.members[0], variant.holds) {
            (Member::Node(node), _) => {
                let written = grammar.nodes[node].name.as_deref();
                let name = written.map_or("Other".into(), |name| camel(&name_words(name)));
                (
                    u8::from(written.is_none()),
                    [name, names.nodes[node].view.to_string()],
                )
            }
            (Member::Rule(_), Type::Enum(inner)) => with_suffix(2, &enums[inner], "Rule"),
            (Member::Rule(rule), _) => with_suffix(2, &names.rules[rule], "Rule"),
            (Member::Token(token), _) => with_suffix(3, &names.tokens[token], "Token"),
            (Member::AnyToken, _) => (4, ["Token".into(), "AnyToken".into()]),
        }
    };
    let mut ranked: Vec<_> = own.variants.iter().map(candidates).zip(0..).collect();
    ranked.sort_by_key(|((rank, _), _)| *rank);
    let mut scope = Scope::default();
    let mut chosen = vec![String::new(); ranked.len()];
    for ((_, candidates), index) in ranked {
        chosen[index] = scope.free(&candidates);
    }
    chosen.iter().map(|name| ident(name)).collect()
}

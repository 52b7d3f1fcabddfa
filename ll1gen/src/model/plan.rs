//! The types of a model, and how the value of each node is made and where it waits.

use std::collections::BTreeMap;

use super::member::Member;
use crate::grammar::{NodeId, RuleId, Symbol, TokenId};
use crate::schema::Count;

pub struct Plan {
    /// By node.
    pub nodes: Vec<NodePlan>,
    pub enums: Vec<Enum>,
    /// The type of each visible rule, and of each hidden rule that is a choice.
    pub rules: Vec<Option<Type>>,
}

pub struct NodePlan {
    pub form: Form,
    pub home: Home,
    /// How many levels of the limit on depth it counts as.
    pub levels: usize,
    pub places: Places,
}

/// Where the children of a node are. Fields are given by their indices in the schema's record.
#[derive(Default)]
pub struct Places {
    /// The fields of the children that the node always starts with, from the first on.
    pub first: Vec<Option<usize>>,
    /// The fields of the children that it always ends with, from the last back.
    pub last: Vec<Option<usize>>,
    pub middle: Middle,
}

/// How the children between the first and the last ones are sorted into fields.
#[derive(Default)]
pub enum Middle {
    /// None of them is in the model.
    #[default]
    Unused,
    /// By their symbols. Those under `None` are not in the model.
    ByKind(BTreeMap<Option<usize>, Vec<Symbol>>),
    /// By the automaton of the schema.
    ByShape,
}

/// How many children come before a child, or after it.
pub enum Position {
    FromStart(usize),
    FromEnd(usize),
}

/// How the value of a node is made.
pub enum Form {
    Struct(Vec<Field>),
    /// It is the value of one child, which has this type. That child is the one in any of these fields of the schema's
    /// record, or else the only one.
    Child(Type, Vec<usize>),
}

/// Where the value of a node waits for its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// With the other values of the same kind of node.
    Own,
    /// With the values of an enum, as one of them. With the index of a variant, it is first put into that variant.
    Enum(usize, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Struct(NodeId),
    Enum(usize),
    /// `Spanned`, with a token's text or with what the `@value` of this symbol makes of it.
    Token(Option<Symbol>),
    /// The span of a token whose text says nothing. Only a variant holds this.
    Literal(TokenId),
    /// The type of the child of a transparent rule's node. That child is not a choice.
    Wrapper(NodeId),
}

pub struct Field {
    /// Its index in the schema's record.
    pub index: usize,
    pub count: Count,
    /// `None` for a `bool`.
    pub holds: Option<Type>,
    pub is_boxed: bool,
    /// Whether it is a list that leaves out its broken elements.
    pub can_lose_elements: bool,
}

pub struct Enum {
    pub owner: EnumOwner,
    pub variants: Vec<Variant>,
}

/// What a choice is written as.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EnumOwner {
    Rule(RuleId),
    /// A field of a node, by its index in the schema's record.
    Field(NodeId, usize),
}

pub struct Variant {
    /// The alternatives that give this variant. There are several if they were merged into the enum that it holds.
    pub members: Vec<Member>,
    pub holds: Type,
    pub is_boxed: bool,
}

impl Form {
    /// The fields, of which only a struct has any.
    pub fn fields(&self) -> &[Field] {
        match self {
            Self::Struct(fields) => fields,
            Self::Child(..) => &[],
        }
    }
}

impl Places {
    /// The position of the one child that is in any of some fields, if that is always the same.
    pub fn position_of(&self, fields: &[usize]) -> Option<Position> {
        let is_wanted = |field: &Option<usize>| field.is_some_and(|field| fields.contains(&field));
        let from_start = self.first.iter().position(is_wanted);
        let from_end = || self.last.iter().position(is_wanted).map(Position::FromEnd);
        from_start.map(Position::FromStart).or_else(from_end)
    }
}

impl Enum {
    /// Whether it is a choice of literals, such as operators. Its variants then hold nothing.
    pub fn is_literal(&self) -> bool {
        self.variants
            .iter()
            .all(|variant| matches!(variant.holds, Type::Literal(_)))
    }
}

impl Plan {
    /// The type of each field, of each variant, and of each child that a node stands for.
    pub fn held_types(&self) -> Vec<Type> {
        let mut types = Vec::new();
        for node in &self.nodes {
            match &node.form {
                Form::Struct(fields) => types.extend(fields.iter().filter_map(|field| field.holds)),
                Form::Child(holds, _) => types.push(*holds),
            }
        }
        let variants = self.enums.iter().flat_map(|own| &own.variants);
        types.extend(variants.map(|variant| variant.holds));
        types
    }

    /// A type, or for a wrapper the type that it wraps.
    pub fn unwrapped(&self, mut own: Type) -> Type {
        while let Type::Wrapper(node) = own
            && let Form::Child(inner, _) = self.nodes[node].form
        {
            own = inner;
        }
        own
    }

    /// Whether a type is an enum of literals. Such a value has no span, so a variant holds it in a `Spanned`.
    pub fn is_literal_enum(&self, own: Type) -> bool {
        matches!(own, Type::Enum(index) if self.enums[index].is_literal())
    }
}

//! The types of a grammar's trees: each node's fields, how many children each holds, and the choices among types.
//! The fields of one kind of node are its *record*. The automaton that puts each child into its field is its *shape*.
//!
//! A tree stores only kinds and spans, and the parser often cannot know a child's label when it reads the
//! child. Yet a view must return `T`, `Option<T>` or an iterator, and find the right child:
//!
//! ```text
//! entry = key:NAME ("=" value:NAME)? ("," tags:NAME)*;
//!
//! key: Token      value: Option<Token>      tags: Many<Token>
//! ```
//!
//! Both come from one thing, the graph of the sequences of children that the node can have
//! ([`children`]). A field is optional if some path avoids it, and repeated if some path passes it twice.
//! The same graph, made deterministic, labels the children of a finished node ([`shape`]). So labels cost
//! the parser and the tree nothing, and only a view that is asked does any work.

mod ambiguity;
mod children;
mod ends;
mod shape;
mod tables;

use std::collections::{BTreeSet, HashMap};

pub use children::{ChildEdge, Children, Doubt};
pub use shape::Shape;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, NodeId, RuleId, Symbol, Wrapper};

/// The steps that working out all types may take.
pub const WORK: usize = 5_000_000;

/// The name of the field for a `~x` that has no label.
const ANY_TOKEN_FIELD: &str = "token";

pub struct Schema {
    /// By node.
    pub records: Vec<Record>,
    pub choices: Vec<ChoiceType>,
    /// For each hidden rule that is a choice of symbols, its index in `choices`.
    pub choice_of_rule: Vec<Option<usize>>,
}

/// What one kind of node holds.
pub struct Record {
    pub fields: Vec<Field>,
    pub shape: Shape,
    /// The field of each child, if the node always has the same number of children in the same fields.
    pub sequence: Option<Vec<Option<usize>>>,
}

pub struct Field {
    pub name: FieldName,
    pub span: Span,
    pub holds: Type,
    pub count: Count,
    /// The tokens and visible rules that it can hold.
    pub symbols: Vec<Symbol>,
    /// The tokens, visible rules and hidden choices that are written for it, outside any `~x`. This is
    /// empty for [`FieldName::Whole`].
    pub written: Vec<Symbol>,
    /// Whether a `~x` is written for it.
    pub has_any_token: bool,
    /// Whether it can hold the node's first child.
    pub is_first: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FieldName {
    Label(String),
    /// The uses of a symbol that have no label.
    Symbol(Symbol),
    /// The one child of a node that is only a choice of symbols.
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Token,
    Rule(RuleId),
    Choice(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// An enum of tokens and visible rules.
pub struct ChoiceType {
    pub owner: Owner,
    pub variants: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Hidden(RuleId),
    Field(NodeId, usize),
}

impl Schema {
    /// The variants of a hidden choice, or else the symbol itself.
    pub fn symbols_for(&self, symbol: Symbol) -> Vec<Symbol> {
        match symbol.rule().and_then(|rule| self.choice_of_rule[rule]) {
            Some(choice) => self.choices[choice].variants.clone(),
            None => vec![symbol],
        }
    }
}

impl Field {
    /// The label that the grammar gives it.
    pub fn label(&self) -> Option<&str> {
        match &self.name {
            FieldName::Label(label) if label == ANY_TOKEN_FIELD && self.written.is_empty() => None,
            FieldName::Label(label) => Some(label),
            _ => None,
        }
    }
}

impl Record {
    /// The choice that the node is nothing but.
    pub fn as_choice(&self) -> Option<usize> {
        if let [
            Field {
                name: FieldName::Whole,
                holds: Type::Choice(choice),
                ..
            },
        ] = self.fields[..]
        {
            Some(choice)
        } else {
            None
        }
    }
}

pub fn build(grammar: &Grammar) -> Result<Schema, Diagnostic> {
    let mut builder = SchemaBuilder {
        grammar,
        ordered: (!grammar.groups.is_empty()).then(|| grammar.with_ordered_clauses()),
        choices: Vec::new(),
        choice_of_rule: vec![None; grammar.rules.len()],
        work: 0,
    };
    builder.find_hidden_choices()?;
    let mut records = Vec::new();
    for (number, node) in grammar.nodes.iter().enumerate() {
        let record = builder.record(NodeId(number));
        records.push(record.ok_or_else(|| too_large(node.span))?);
    }
    Ok(Schema {
        records,
        choices: builder.choices,
        choice_of_rule: builder.choice_of_rule,
    })
}

pub fn too_large(span: Span) -> Diagnostic {
    let message = "the types of this rule are too large to work out";
    Diagnostic::new(Code::Limit, span, message).help(
        "split the rule, or do without the model, typed views and actions: `Builder::typed(false)`, or `--untyped`",
    )
}

/// The symbols, if each body is one symbol or a choice of some, without labels.
fn symbols_of<'a>(bodies: impl Iterator<Item = &'a Expr>) -> Option<Vec<Symbol>> {
    let symbols = bodies.map(|body| body.choice_of_symbols().filter(|_| !has_labels(body)));
    Some(symbols.collect::<Option<Vec<_>>>()?.concat())
}

fn has_labels(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Wrap(Wrapper::Label(..), _))
        || expr.parts().iter().any(has_labels)
}

struct SchemaBuilder<'a> {
    grammar: &'a Grammar,
    /// If it has `@any_order`, the grammar with the clauses in a fixed order.
    ordered: Option<Grammar>,
    choices: Vec<ChoiceType>,
    /// For each hidden rule that is a choice of symbols, its enum.
    choice_of_rule: Vec<Option<usize>>,
    work: usize,
}

impl SchemaBuilder<'_> {
    /// Gives an enum to each hidden rule that is only a choice of symbols.
    fn find_hidden_choices(&mut self) -> Result<(), Diagnostic> {
        let grammar = self.grammar;
        let mut calls = grammar.calls();
        let mut candidates = Vec::new();
        for (rule, callees) in grammar.rules.iter().zip(&mut calls) {
            let bodies = rule
                .alternatives
                .iter()
                .map(|alternative| &alternative.body);
            let symbols = if rule.is_hidden && rule.tally().is_none() {
                symbols_of(bodies)
            } else {
                None
            };
            if symbols.is_none() {
                callees.clear();
            }
            candidates.push(symbols.unwrap_or_default());
        }
        // A choice can name other hidden choices, but never in a cycle. This order has those first.
        for rule in graph::components(&calls).into_iter().flatten().map(RuleId) {
            if candidates[rule].len() > 1
                && let Some(variants) = self.flatten(&candidates[rule])
            {
                self.choice_of_rule[rule] = Some(self.choices.len());
                self.add_choice(Owner::Hidden(rule), variants);
            }
            if self.work > WORK {
                return Err(too_large(grammar.rules[rule].span));
            }
        }
        Ok(())
    }

    /// The tokens and visible rules that some symbols stand for. `None` if one can be several children, or none.
    fn flatten(&mut self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let mut flat = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Rule(rule) if self.grammar.rules[rule].is_hidden => {
                    flat.extend(&self.choices[self.choice_of_rule[rule]?].variants)
                }
                _ => flat.push(symbol),
            }
        }
        self.work += flat.len();
        let mut seen = BTreeSet::new();
        flat.retain(|&symbol| seen.insert(symbol));
        Some(flat)
    }

    /// `None` past the limit on work.
    fn record(&mut self, node: NodeId) -> Option<Record> {
        let grammar = self.grammar;
        let alternatives = &grammar.rules[grammar.nodes[node].rule].alternatives;
        let bodies: Vec<_> = grammar
            .alternatives_of(node)
            .map(|alternative| &alternative.body)
            .collect();
        self.work += alternatives.len() / 16;
        if grammar.nodes[node].name.is_none()
            && let Some(symbols) = symbols_of(bodies.iter().copied())
            && (alternatives.len() > 1 || symbols.len() > 1)
            && let Some(symbols) = self.flatten(&symbols)
        {
            return Some(self.choice_record(node, symbols));
        }
        let children = Children::new(grammar, &self.choice_of_rule, &bodies, &mut self.work)?;
        let mut edges = vec![Vec::new(); children.fields.len()];
        for edge in &children.edges {
            edge.field
                .into_iter()
                .for_each(|field| edges[field].push(edge));
        }
        let edge_symbols = children
            .edges
            .iter()
            .map(|edge| self.flatten(&[edge.symbol]));
        let edge_symbols: Vec<_> = edge_symbols.collect::<Option<_>>()?;
        let counts = self.counts(&bodies, &children, &edge_symbols)?;
        let mut fields = Vec::new();
        for (index, count) in counts.into_iter().enumerate() {
            fields.push(self.field((node, index), &children, &edges[index], count)?);
        }
        let (first_edges, _) = children.closure([children::START]);
        for field in first_edges
            .into_iter()
            .filter_map(|edge| children.edges[edge].field)
        {
            fields[field].is_first = true;
        }
        let shape = Shape::new(grammar, &children, &edge_symbols, &fields, &mut self.work)?;
        Some(Record {
            fields,
            shape,
            sequence: children.sequence(),
        })
    }

    /// How many children each field can hold.
    ///
    /// The graph lets the clauses of `@any_order` come any number of times, and the parser counts them. Its counts
    /// hold for the fields too, unless the shape could give a child to another field than the parser meant.
    fn counts(
        &mut self,
        bodies: &[&Expr],
        children: &Children,
        edge_symbols: &[Vec<Symbol>],
    ) -> Option<Vec<Count>> {
        let ordered = self.ordered.as_ref().filter(|_| children.has_clauses);
        let work = &mut self.work;
        let Some(grammar) = ordered.filter(|_| !children.is_ambiguous(edge_symbols, work)) else {
            return children.counts(work);
        };
        let exact = Children::new(grammar, &self.choice_of_rule, bodies, work)?;
        let counts = exact.counts(work)?;
        let counts: HashMap<_, _> = exact.fields.iter().zip(counts).collect();
        let count = |name| counts.get(name).copied().unwrap_or(Count::Many);
        Some(children.fields.iter().map(count).collect())
    }

    /// The record of a node that is only a choice of symbols.
    fn choice_record(&mut self, node: NodeId, symbols: Vec<Symbol>) -> Record {
        let fields = vec![Field {
            name: FieldName::Whole,
            span: self.grammar.nodes[node].span,
            holds: self.add_choice(Owner::Field(node, 0), symbols.clone()),
            count: Count::One,
            symbols,
            written: Vec::new(),
            has_any_token: false,
            is_first: true,
        }];
        Record {
            shape: Shape::by_kind(self.grammar, &fields),
            fields,
            sequence: Some(vec![Some(0)]),
        }
    }

    /// The field of a node with an index, which holds the children of some edges.
    fn field(
        &mut self,
        (node, index): (NodeId, usize),
        children: &Children,
        edges: &[&ChildEdge],
        count: Count,
    ) -> Option<Field> {
        let written: Vec<_> = edges.iter().map(|edge| edge.symbol).collect();
        let symbols = self.flatten(&written).filter(|_| self.work <= WORK)?;
        let is_one_symbol = written.iter().all(|&symbol| symbol == written[0]);
        let has_only_tokens = symbols.iter().all(|symbol| symbol.rule().is_none());
        let holds = match written[0].rule() {
            Some(rule) if is_one_symbol => {
                self.choice_of_rule[rule].map_or(Type::Rule(rule), Type::Choice)
            }
            _ if has_only_tokens => Type::Token,
            _ => self.add_choice(Owner::Field(node, index), symbols.clone()),
        };
        let (any_tokens, named): (Vec<&ChildEdge>, Vec<_>) =
            edges.iter().partition(|edge| edge.is_any_token);
        Some(Field {
            name: children.fields[index].clone(),
            span: children.spans[index],
            holds,
            count,
            symbols,
            written: named.iter().map(|edge| edge.symbol).collect(),
            has_any_token: !any_tokens.is_empty(),
            is_first: false,
        })
    }

    fn add_choice(&mut self, owner: Owner, variants: Vec<Symbol>) -> Type {
        self.choices.push(ChoiceType { owner, variants });
        Type::Choice(self.choices.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Count;
    use crate::tests::grammar;

    #[test]
    fn a_field_is_counted_over_every_way_through_its_rule() {
        let grammar = grammar("s = key:'a' ('=' value:'a')? tags:'b' tags:'b' | key:'c';");
        let schema = super::build(&grammar).unwrap();
        let counts = schema.records[0].fields.iter().map(|field| field.count);
        assert!(counts.eq([Count::One, Count::Optional, Count::Many]));
    }

    #[test]
    fn a_rule_may_have_thousands_of_fields() {
        let names: Vec<_> = (0..3_000).map(|number| format!("T{number}")).collect();
        let tokens: String = names.iter().map(|name| format!("token {name};")).collect();
        let grammar = grammar(&format!(
            "s = first:'a' ({} | 'a' 'b'); {tokens}",
            names.join(" | ")
        ));
        let fields = &super::build(&grammar).unwrap().records[0].fields;
        assert!(fields[0].count == Count::One);
        assert!(
            fields[1..]
                .iter()
                .all(|field| field.count == Count::Optional)
        );
    }
}

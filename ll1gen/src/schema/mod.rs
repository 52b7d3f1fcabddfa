//! The types of a grammar's trees: each node's fields, how many children each holds, and the choices among types.

mod children;
mod shape;

use std::collections::BTreeSet;

use children::Children;
pub use shape::Shape;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph;
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, NodeId, RuleId, Symbol, Wrapper};

/// The steps that working out all types may take.
const WORK: usize = 5_000_000;

pub struct Schema {
    /// By node.
    pub records: Vec<Record>,
    pub choices: Vec<Choice>,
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
pub struct Choice {
    pub owner: Owner,
    pub variants: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Hidden(RuleId),
    Field(NodeId, usize),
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
    let mut builder = Builder {
        grammar,
        choices: Vec::new(),
        choice_of_rule: vec![None; grammar.rules.len()],
        work: 0,
    };
    let too_large = |span| {
        let error = Diagnostic::new(
            Code::Limit,
            span,
            "the typed views of this rule are too large to work out",
        );
        error.help(
            "split the rule, or turn typed views and actions off: `Builder::typed(false)`, or `--untyped`",
        )
    };
    // A choice can name other hidden choices, but never in a cycle, so each is known once those that it names are.
    let only_symbols = |rule: &crate::grammar::Rule| {
        rule.is_hidden
            .then(|| symbols_of(rule.alternatives.iter().map(|a| &a.body)))
            .flatten()
    };
    let candidates: Vec<_> = grammar.rules.iter().map(only_symbols).collect();
    let mut calls = grammar.calls();
    calls
        .iter_mut()
        .zip(&candidates)
        .filter(|(_, symbols)| symbols.is_none())
        .for_each(|(calls, _)| calls.clear());
    for rule in graph::components(&calls).into_iter().flatten().map(RuleId) {
        if let Some(variants) = candidates[rule]
            .as_ref()
            .filter(|all| all.len() > 1)
            .and_then(|all| builder.flatten(all))
        {
            builder.choice_of_rule[rule] = Some(builder.choices.len());
            builder.choices.push(Choice {
                owner: Owner::Hidden(rule),
                variants,
            });
        }
        (builder.work <= WORK)
            .then_some(())
            .ok_or_else(|| too_large(grammar.rules[rule].span))?;
    }
    let record = |node| {
        builder
            .record(NodeId(node))
            .ok_or_else(|| too_large(grammar.nodes[node].span))
    };
    let records = (0..grammar.nodes.len())
        .map(record)
        .collect::<Result<_, _>>()?;
    Ok(Schema {
        records,
        choices: builder.choices,
    })
}

/// The symbols, if each body is one symbol or a choice of some, without labels.
fn symbols_of<'a>(bodies: impl Iterator<Item = &'a Expr>) -> Option<Vec<Symbol>> {
    let symbols = bodies.map(|body| body.choice_of_symbols().filter(|_| !has_labels(body)));
    Some(symbols.collect::<Option<Vec<_>>>()?.concat())
}

fn has_labels(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Wrap(Wrapper::Label(_), _)) || expr.parts().iter().any(has_labels)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    choices: Vec<Choice>,
    /// For each hidden rule that is a choice of symbols, its enum.
    choice_of_rule: Vec<Option<usize>>,
    work: usize,
}

impl Builder<'_> {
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

    fn record(&mut self, node: NodeId) -> Option<Record> {
        let (grammar, kind) = (self.grammar, &self.grammar.nodes[node]);
        let alternatives = &grammar.rules[kind.rule].alternatives;
        let bodies: Vec<_> = alternatives
            .iter()
            .filter(|a| a.node == Some(node))
            .map(|alternative| &alternative.body)
            .collect();
        self.work += alternatives.len() / 16;
        let symbols = symbols_of(bodies.iter().copied())
            .filter(|all| kind.name.is_none() && (alternatives.len() > 1 || all.len() > 1));
        if let Some(symbols) = symbols.and_then(|symbols| self.flatten(&symbols)) {
            let holds = self.add_choice(Owner::Field(node, 0), symbols.clone());
            let fields = vec![Field {
                name: FieldName::Whole,
                span: kind.span,
                holds,
                count: Count::One,
                symbols,
            }];
            return Some(Record {
                shape: Shape::by_kind(grammar, &fields),
                fields,
                sequence: Some(vec![Some(0)]),
            });
        }
        let children = Children::new(grammar, &self.choice_of_rule, &bodies, &mut self.work)?;
        let mut fields = Vec::new();
        for (index, (name, span)) in children.fields.iter().zip(&children.spans).enumerate() {
            let written: Vec<_> = children
                .edges
                .iter()
                .filter(|edge| edge.field == Some(index))
                .map(|edge| edge.symbol)
                .collect();
            let symbols = self.flatten(&written)?;
            let holds = match written[0] {
                Symbol::Rule(rule) if written.iter().all(|&symbol| symbol == written[0]) => {
                    self.choice_of_rule[rule].map_or(Type::Rule(rule), Type::Choice)
                }
                _ if symbols
                    .iter()
                    .all(|symbol| matches!(symbol, Symbol::Token(_))) =>
                {
                    Type::Token
                }
                _ => self.add_choice(Owner::Field(node, index), symbols.clone()),
            };
            fields.push(Field {
                name: name.clone(),
                span: *span,
                holds,
                count: children.count(index),
                symbols,
            });
            self.work += children.size() / 2;
            (self.work <= WORK).then_some(())?;
        }
        let leaves = children
            .edges
            .iter()
            .map(|edge| self.flatten(&[edge.symbol]))
            .collect::<Option<Vec<_>>>()?;
        let shape = Shape::new(grammar, &children, &leaves, &fields, &mut self.work)?;
        Some(Record {
            fields,
            shape,
            sequence: children.sequence(),
        })
    }

    fn add_choice(&mut self, owner: Owner, variants: Vec<Symbol>) -> Type {
        self.choices.push(Choice { owner, variants });
        Type::Choice(self.choices.len() - 1)
    }
}

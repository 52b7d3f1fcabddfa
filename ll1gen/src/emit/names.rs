//! Chooses the Rust name of everything in a module.
//!
//! Two names that the user wrote and that come out the same are an error. A name that only clashes with one of ours,
//! or with one from another rule, is made longer.

use std::collections::HashMap;

use proc_macro2::Ident;

use super::identifier::{camel, ident, literal_words, name_words, snake};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::grammar::{Grammar, NodeId, RuleId, Symbol, TokenId};
use crate::schema::{FieldName, Owner, Record, Schema};
use crate::syntax::Notation;

pub(super) struct Names {
    /// The variants of `TokenKind`.
    pub tokens: Vec<Ident>,
    /// Each rule's view, and its type in `Actions`.
    pub rules: Vec<Ident>,
    /// Each rule's function in a recursive-descent parser, and its method in `Actions`.
    pub rule_functions: Vec<Ident>,
    pub nodes: Vec<NodeNames>,
    /// Each choice's type, and its variants.
    pub choices: Vec<(Ident, Vec<Ident>)>,
    /// For each entry point: `parse`, `validate`, `parse_recovering`, `parse_with` and `parser`.
    pub entries: Vec<[Ident; 5]>,
    /// For each entry point: `parse_model` and `parse_model_recovering`.
    pub model_entries: Vec<[Ident; 2]>,
    /// The names of types that are taken. The model adds to a copy, so that it changes no name of a view.
    pub types: Scope,
}

pub(super) struct NodeNames {
    /// Its variant of `NodeKind`.
    pub kind: Ident,
    pub view: Ident,
    /// Its variant of the rule's view.
    pub variant: Ident,
    pub method: Ident,
    pub fields: Vec<Ident>,
}

impl NodeNames {
    /// The name for an enum that one of the fields holds, unless that name is taken.
    pub fn field_type(&self, field: usize) -> String {
        let field = self.fields[field].to_string();
        self.view.to_string() + &camel(&name_words(field.trim_start_matches("r#")))
    }
}

/// Names in one namespace, each with the user's name that claimed it, if one did.
#[derive(Clone, Default)]
pub(super) struct Scope(HashMap<String, Option<(String, Span)>>);

impl Scope {
    pub fn reserving(names: &[&str]) -> Self {
        Self(names.iter().map(|name| (name.to_string(), None)).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The first of the names that is free, or the last with a number.
    pub fn free(&mut self, names: &[String]) -> String {
        let numbered = (2..).map(|number| format!("{}{number}", names[names.len() - 1]));
        let name = names
            .iter()
            .cloned()
            .chain(numbered)
            .find(|name| !self.0.contains_key(name))
            .unwrap_or_default();
        self.0.insert(name.clone(), None);
        name
    }

    /// Like `free`, but it is an error if the first name is another of the user's.
    fn claim(
        &mut self,
        names: &[String],
        written: &str,
        span: Span,
        diagnostics: &mut Diagnostics,
    ) -> String {
        if let Some(Some((other, other_span))) = self.0.get(&names[0]) {
            let error = Diagnostic::new(
                Code::NameClash,
                span,
                format!("`{other}` and `{written}` are both `{}` in Rust", names[0]),
            );
            diagnostics.push(
                error
                    .there(*other_span, "the other one")
                    .help("rename one of them"),
            );
        }
        let name = self.free(names);
        self.0
            .insert(name.clone(), Some((written.to_string(), span)));
        name
    }
}

struct Namer<'a> {
    grammar: &'a Grammar,
    diagnostics: &'a mut Diagnostics,
    types: Scope,
    methods: Scope,
    tokens: Vec<String>,
    rules: Vec<String>,
}

impl Names {
    pub fn new(grammar: &Grammar, schema: Option<&Schema>, diagnostics: &mut Diagnostics) -> Self {
        let types = Scope::reserving(&["Error", "SyntaxError"]);
        let mut namer = Namer {
            grammar,
            diagnostics,
            types,
            methods: Scope::default(),
            tokens: Vec::new(),
            rules: Vec::new(),
        };
        namer.name_tokens();
        namer.name_rules();
        let rule_functions: Vec<_> = namer
            .rules
            .iter()
            .map(|name| ident(&namer.methods.free(&[snake(&name_words(name))])))
            .collect();
        let mut counts = HashMap::new();
        grammar
            .nodes
            .iter()
            .filter_map(|node| node.name.as_ref())
            .for_each(|name| *counts.entry(camel(&name_words(name))).or_insert(0) += 1);
        let (mut nodes, mut variants) = (Vec::new(), Vec::new());
        for rule in grammar.rule_ids() {
            let mut scope = Scope::default();
            let mut own: Vec<_> = grammar.nodes_of(rule).collect();
            // Named alternatives come first, so that they keep their names.
            own.sort_by_key(|&node| grammar.nodes[node].name.is_none());
            let mut named: Vec<_> = own
                .iter()
                .map(|&node| {
                    (
                        node,
                        namer.node(node, own.len() == 1, &counts, &rule_functions, &mut scope),
                    )
                })
                .collect();
            named.sort_by_key(|(node, _)| *node);
            nodes.extend(named.into_iter().map(|(_, names)| names));
            variants.push(scope);
        }
        let mut choices = Vec::new();
        if let Some(schema) = schema {
            nodes
                .iter_mut()
                .zip(&schema.records)
                .for_each(|(names, record)| names.fields = namer.fields(record));
            choices = namer.choices(schema, &nodes, &mut variants);
        }
        let idents = |names: &[String]| names.iter().map(|name| ident(name)).collect();
        let mut functions = Scope::reserving(&["parse_recovering", "parse_with", "parse_tokens"]);
        if grammar.has_model {
            functions.free(&["parse_model".into()]);
            functions.free(&["parse_model_recovering".into()]);
        }
        let patterns = [
            "parse_#",
            "validate_#",
            "parse_#_recovering",
            "parse_#_with",
            "#_parser",
        ];
        Self {
            tokens: idents(&namer.tokens),
            rules: idents(&namer.rules),
            rule_functions,
            nodes,
            choices,
            entries: namer.entries(patterns, &mut functions),
            model_entries: namer.entries(
                ["parse_#_model", "parse_#_model_recovering"],
                &mut functions,
            ),
            types: namer.types,
        }
    }
}

impl Namer<'_> {
    fn name_tokens(&mut self) {
        let mut scope = Scope::reserving(&["EndOfInput", "Unknown"]);
        self.tokens = vec![String::new(); self.grammar.tokens.len()];
        (self.tokens[TokenId::END], self.tokens[TokenId::UNKNOWN]) =
            ("EndOfInput".into(), "Unknown".into());
        let (declared, others): (Vec<_>, Vec<_>) = self
            .grammar
            .token_ids()
            .skip(2)
            .partition(|&id| self.grammar.tokens[id].is_declared);
        for id in declared.into_iter().chain(others) {
            let token = &self.grammar.tokens[id];
            self.tokens[id] = match token.literal().filter(|_| !token.is_declared) {
                Some(literal) => {
                    let name = camel(&literal_words(&literal.text));
                    scope.free(&[name.clone(), name + "Literal"])
                }
                None => {
                    let name = camel(&name_words(&token.name));
                    scope.claim(
                        &[name.clone(), name + "Token"],
                        &token.name,
                        token.span,
                        self.diagnostics,
                    )
                }
            };
        }
    }

    fn name_rules(&mut self) {
        self.rules = vec![String::new(); self.grammar.rules.len()];
        let (hidden, visible): (Vec<_>, Vec<_>) = self
            .grammar
            .rule_ids()
            .partition(|&id| self.grammar.rules[id].is_hidden);
        for id in visible.into_iter().chain(hidden) {
            let rule = &self.grammar.rules[id];
            let name = camel(
                &name_words(&rule.name)
                    .into_iter()
                    .take(12)
                    .collect::<Vec<_>>(),
            );
            let names = [
                name.clone(),
                name + if rule.is_hidden { "Choice" } else { "Rule" },
            ];
            // Books tell `A` from `a`, and a `.bnf` file is there to be used as it is printed.
            self.rules[id] = match rule.is_hidden || self.grammar.notation == Notation::Bnf {
                true => self.types.free(&names),
                false => self
                    .types
                    .claim(&names, &rule.name, rule.span, self.diagnostics),
            };
        }
    }

    fn node(
        &mut self,
        id: NodeId,
        is_only: bool,
        counts: &HashMap<String, usize>,
        functions: &[Ident],
        variants: &mut Scope,
    ) -> NodeNames {
        let node = &self.grammar.nodes[id];
        let rule = self.rules[node.rule].clone();
        let Some(written) = &node.name else {
            let view = if is_only {
                rule.clone()
            } else {
                self.types.free(&[format!("{rule}Other")])
            };
            let variant = ident(&variants.free(&["Other".into()]));
            let method = functions[node.rule.0].clone();
            return NodeNames {
                kind: ident(&rule),
                view: ident(&view),
                variant,
                method,
                fields: Vec::new(),
            };
        };
        let name = camel(&name_words(written));
        let variant = variants.claim(
            std::slice::from_ref(&name),
            written,
            node.span,
            self.diagnostics,
        );
        let view = self
            .types
            .free(&[name.clone(), rule + &name][usize::from(counts[&name] > 1)..]);
        let method = ident(&self.methods.free(&[snake(&name_words(&view))]));
        NodeNames {
            kind: ident(&view),
            view: ident(&view),
            variant: ident(&variant),
            method,
            fields: Vec::new(),
        }
    }

    fn symbol(&self, symbol: Symbol) -> [String; 2] {
        match symbol {
            Symbol::Token(token) => [
                self.tokens[token].clone(),
                format!("{}Token", self.tokens[token]),
            ],
            Symbol::Rule(rule) => [
                self.rules[rule].clone(),
                format!("Other{}", self.rules[rule]),
            ],
        }
    }

    fn fields(&mut self, record: &Record) -> Vec<Ident> {
        let mut scope = if self.grammar.has_model {
            Scope::reserving(&["to_model", "to_model_within"])
        } else {
            Scope::default()
        };
        let mut order: Vec<_> = (0..record.fields.len()).collect();
        order.sort_by_key(|&index| match record.fields[index].name {
            FieldName::Label(_) | FieldName::Whole => 0,
            FieldName::Symbol(Symbol::Rule(_)) => 1,
            FieldName::Symbol(Symbol::Token(_)) => 2,
        });
        let mut names = vec![String::new(); order.len()];
        for index in order {
            let field = &record.fields[index];
            names[index] = match &field.name {
                FieldName::Label(label) => scope.claim(
                    &[snake(&name_words(label))],
                    label,
                    field.span,
                    self.diagnostics,
                ),
                FieldName::Symbol(symbol) => {
                    scope.free(&self.symbol(*symbol).map(|name| snake(&name_words(&name))))
                }
                FieldName::Whole => "choice".to_string(),
            };
        }
        names.iter().map(|name| ident(name)).collect()
    }

    /// `variants` has, for each rule, the variants that its named alternatives take.
    fn choices(
        &mut self,
        schema: &Schema,
        nodes: &[NodeNames],
        variants: &mut [Scope],
    ) -> Vec<(Ident, Vec<Ident>)> {
        let mut named = Vec::new();
        for choice in &schema.choices {
            let (name, rule): (_, Option<RuleId>) = match choice.owner {
                Owner::Hidden(rule) => (self.rules[rule].clone(), None),
                Owner::Field(node, _) if schema.records[node].as_choice().is_some() => (
                    self.rules[self.grammar.nodes[node].rule].clone(),
                    Some(self.grammar.nodes[node].rule),
                ),
                Owner::Field(node, field) => {
                    (self.types.free(&[nodes[node.0].field_type(field)]), None)
                }
            };
            let mut scope = rule
                .map(|rule| std::mem::take(&mut variants[rule.0]))
                .unwrap_or_default();
            scope.0.retain(|_, claim| claim.is_some());
            named.push((
                ident(&name),
                choice
                    .variants
                    .iter()
                    .map(|&symbol| ident(&scope.free(&self.symbol(symbol))))
                    .collect(),
            ));
        }
        named
    }

    /// Some functions for each entry point. In a pattern, `#` stands for the entry point's name.
    fn entries<const COUNT: usize>(
        &self,
        patterns: [&str; COUNT],
        scope: &mut Scope,
    ) -> Vec<[Ident; COUNT]> {
        let functions = |&rule: &RuleId| {
            let name = snake(&name_words(&self.rules[rule]));
            let names = [name.clone(), name + "_rule"];
            patterns.map(|pattern| {
                ident(&scope.free(&names.each_ref().map(|name| pattern.replace('#', name))))
            })
        };
        self.grammar.entries.iter().map(functions).collect()
    }
}

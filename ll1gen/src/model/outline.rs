//! The structs and choices of a grammar as it is written, before any choices are merged.

use super::member::{Member, distinct, members_of};
use super::plan::EnumOwner;
use super::transparent::Transparent;
use crate::base::graph;
use crate::grammar::{Decoding, Grammar, NodeId, RuleId};
use crate::schema::{self, Count, FieldName, Schema};

pub(super) struct Outline<'a> {
    pub grammar: &'a Grammar,
    pub schema: &'a Schema,
    /// By node.
    pub nodes: Vec<Sketch>,
    pub choices: Vec<Choice>,
    /// For each rule that is a choice, its index in `choices`.
    pub choice_of_rule: Vec<Option<usize>>,
}

/// What a node is in the model.
pub(super) enum Sketch {
    /// A struct. Each field comes with its index in the schema's record.
    Struct(Vec<(usize, Content)>),
    /// Its one child, which is a member of the choice of its rule.
    Chosen,
    /// Its one child, which is always this member.
    Wrapper(Member),
}

/// What a field holds.
#[derive(Clone, Copy)]
pub(super) enum Content {
    /// Whether an optional literal is there.
    Flag,
    One(Member),
    Choice(usize),
}

pub(super) struct Choice {
    pub owner: EnumOwner,
    pub members: Vec<Member>,
    /// Those of the members that are only reached through `@transparent`.
    pub bracketed: Vec<Member>,
}

impl<'a> Outline<'a> {
    pub fn new(
        grammar: &'a Grammar,
        schema: &'a Schema,
        transparent: &[Option<Transparent>],
    ) -> Self {
        let mut outline = Self {
            grammar,
            schema,
            nodes: Vec::new(),
            choices: Vec::new(),
            choice_of_rule: vec![None; grammar.rules.len()],
        };
        for (node, child) in transparent.iter().enumerate() {
            let sketch = outline.sketch(NodeId(node), child.as_ref());
            outline.nodes.push(sketch);
        }
        // A wrapper of a choice is a choice too, so each rule comes after the rule that it wraps.
        let wrapped = |rule| match outline.only_node(rule).map(|node| &outline.nodes[node]) {
            Some(Sketch::Wrapper(Member::Rule(inner))) => vec![inner.0],
            _ => Vec::new(),
        };
        let wrapped: Vec<_> = grammar.rule_ids().map(wrapped).collect();
        for rule in graph::components(&wrapped).into_iter().flatten() {
            outline.add_rule(RuleId(rule), transparent);
        }
        outline
    }

    /// The one kind of node of a rule, if it has just one.
    pub fn only_node(&self, rule: RuleId) -> Option<NodeId> {
        let mut nodes = self.grammar.nodes_of(rule);
        nodes.next().filter(|_| nodes.next().is_none())
    }

    /// The choice that a member is, if it is one.
    pub fn choice_of(&self, member: Member) -> Option<usize> {
        match member {
            Member::Rule(rule) => self.choice_of_rule[rule],
            _ => None,
        }
    }

    /// The choice that a field holds, if it holds one.
    pub fn choice_in(&self, content: Content) -> Option<usize> {
        match content {
            Content::Flag => None,
            Content::One(member) => self.choice_of(member),
            Content::Choice(choice) => Some(choice),
        }
    }

    /// The node that a member is, unless the member is a token or a choice.
    pub fn node_of(&self, member: Member) -> Option<NodeId> {
        match member {
            Member::Node(node) => Some(node),
            Member::Rule(rule) if self.choice_of_rule[rule].is_none() => self.only_node(rule),
            _ => None,
        }
    }

    fn sketch(&mut self, node: NodeId, transparent: Option<&Transparent>) -> Sketch {
        let record = &self.schema.records[node];
        match transparent.map(|child| &child.members[..]) {
            _ if record.as_choice().is_some() => Sketch::Chosen,
            Some(&[only]) if !only.is_literal(self.grammar) => Sketch::Wrapper(only),
            Some(_) => Sketch::Chosen,
            None => {
                let fields = record.fields.iter().enumerate();
                let fields = fields.filter(|(_, field)| is_in_model(self.grammar, field));
                let fields: Vec<_> = fields.collect();
                let content =
                    |(index, field)| (index, self.content(EnumOwner::Field(node, index), field));
                Sketch::Struct(fields.into_iter().map(content).collect())
            }
        }
    }

    fn content(&mut self, owner: EnumOwner, field: &schema::Field) -> Content {
        let written = field.written.iter().map(|&symbol| Member::from(symbol));
        let members = distinct(
            written
                .chain(field.has_any_token.then_some(Member::AnyToken))
                .collect(),
        );
        let is_text = |member: &Member| match *member {
            Member::Rule(rule) => self.grammar.rules[rule]
                .value
                .as_ref()
                .is_some_and(|value| value.decoding == Decoding::Text),
            _ => false,
        };
        match members[..] {
            // These rules have already said that it does not matter which token comes.
            [first, ..] if members.iter().all(is_text) => Content::One(first),
            [only] if !only.is_literal(self.grammar) => Content::One(only),
            [_] if field.count == Count::Optional => Content::Flag,
            _ => {
                self.choices.push(Choice {
                    owner,
                    members,
                    bracketed: Vec::new(),
                });
                Content::Choice(self.choices.len() - 1)
            }
        }
    }

    /// Adds the choice that a rule is, if it is one.
    fn add_rule(&mut self, id: RuleId, transparent: &[Option<Transparent>]) {
        let rule = &self.grammar.rules[id];
        let is_choice = match self.only_node(id).map(|node| (node, &self.nodes[node])) {
            _ if rule.is_hidden => self.schema.choice_of_rule[id].is_some() && rule.value.is_none(),
            Some((node, _)) if self.grammar.nodes[node].name.is_some() => true,
            Some((_, Sketch::Struct(_))) => false,
            Some((_, Sketch::Wrapper(inner))) => self.choice_of(*inner).is_some(),
            _ => true,
        };
        if !is_choice {
            return;
        }
        let mut choice = Choice {
            owner: EnumOwner::Rule(id),
            members: Vec::new(),
            bracketed: Vec::new(),
        };
        if rule.is_hidden {
            choice.members = members_of(
                rule.alternatives
                    .iter()
                    .map(|alternative| &alternative.body),
            );
        }
        for node in self.grammar.nodes_of(id) {
            self.add_members(node, transparent[node.0].as_ref(), &mut choice);
        }
        choice.members = distinct(choice.members);
        self.choice_of_rule[id] = Some(self.choices.len());
        self.choices.push(choice);
    }

    /// Adds what a node gives to the choice of its rule.
    fn add_members(
        &mut self,
        node: NodeId,
        transparent: Option<&Transparent>,
        choice: &mut Choice,
    ) {
        let is_named = self.grammar.nodes[node].name.is_some();
        match (&self.nodes[node], transparent) {
            (Sketch::Struct(_), _) => choice.members.push(Member::Node(node)),
            (Sketch::Wrapper(_), _) if is_named => choice.members.push(Member::Node(node)),
            (_, Some(Transparent { members, bare })) => {
                self.nodes[node] = Sketch::Chosen;
                choice.members.extend(members);
                choice
                    .bracketed
                    .extend(members.iter().filter(|member| !bare.contains(member)));
            }
            (_, None) => {
                let alternatives = self.grammar.alternatives_of(node);
                choice.members.extend(members_of(
                    alternatives.map(|alternative| &alternative.body),
                ));
            }
        }
    }
}

/// Whether a field of a view is in the model too. A literal without a label is not, even if it is a declared token.
pub(super) fn is_in_model(grammar: &Grammar, field: &schema::Field) -> bool {
    !matches!(field.name, FieldName::Symbol(symbol) if Member::from(symbol).is_literal(grammar))
}

//! Gives each group of merged choices its enum, and each node its form and its home.

use std::collections::{HashMap, HashSet};

use super::member::Member;
use super::outline::{Content, Outline, Sketch, is_in_model};
use super::plan::{Enum, Field, Form, Home, NodePlan, Places, Plan, Type, Variant};
use crate::grammar::{NodeId, RuleId, Symbol};

/// The plan, with nothing boxed yet. `groups` has the choices of each enum.
pub(super) fn plan(outline: &Outline<'_>, groups: &[Vec<usize>]) -> Plan {
    let mut enum_of = vec![0; outline.choices.len()];
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&choice| enum_of[choice] = index);
    }
    let typer = Typer { outline, enum_of };
    let grammar = outline.grammar;
    let has_type = |&rule: &RuleId| {
        !grammar.rules[rule].is_hidden || outline.schema.choice_of_rule[rule].is_some()
    };
    let type_of_rule = |rule| {
        Some(rule)
            .filter(has_type)
            .map(|rule| typer.type_of(Member::Rule(rule)))
    };
    let mut plan = Plan {
        nodes: (0..outline.nodes.len())
            .map(|node| typer.node(NodeId(node)))
            .collect(),
        enums: groups
            .iter()
            .map(|group| typer.enumeration(group))
            .collect(),
        rules: grammar.rule_ids().map(type_of_rule).collect(),
    };
    typer.move_into_variants(&mut plan);
    plan
}

struct Typer<'a> {
    outline: &'a Outline<'a>,
    /// For each choice, its enum.
    enum_of: Vec<usize>,
}

impl Typer<'_> {
    fn type_of(&self, member: Member) -> Type {
        let outline = self.outline;
        if let Some(choice) = outline.choice_of(member) {
            return Type::Enum(self.enum_of[choice]);
        }
        let token = |symbol| Type::Token(outline.grammar.value_of(symbol).map(|_| symbol));
        match (member, outline.node_of(member)) {
            (Member::Token(id), _) if member.is_literal(outline.grammar) => Type::Literal(id),
            (Member::Token(id), _) => token(Symbol::Token(id)),
            (Member::Rule(rule), None) => token(Symbol::Rule(rule)),
            (_, None) => Type::Token(None),
            (_, Some(node)) => match (&outline.nodes[node], member) {
                (Sketch::Wrapper(inner), Member::Node(_)) => self.type_of(*inner),
                (Sketch::Wrapper(_), _) => Type::Wrapper(node),
                _ => Type::Struct(node),
            },
        }
    }

    /// The enum of a node's rule, if the rule is a choice.
    fn enum_around(&self, node: NodeId) -> Option<usize> {
        let choice = self.outline.choice_of_rule[self.outline.grammar.nodes[node].rule]?;
        Some(self.enum_of[choice])
    }

    /// A node, as if it went into no variant.
    fn node(&self, node: NodeId) -> NodePlan {
        let record = &self.outline.schema.records[node];
        let child = |holds| {
            let is_kept = |&index: &usize| is_in_model(self.outline.grammar, &record.fields[index]);
            Form::Child(holds, (0..record.fields.len()).filter(is_kept).collect())
        };
        let field = |&(index, content): &(usize, Content)| Field {
            index,
            count: record.fields[index].count,
            holds: match content {
                Content::Flag => None,
                Content::One(member) => Some(self.type_of(member)),
                Content::Choice(choice) => Some(Type::Enum(self.enum_of[choice])),
            },
            is_boxed: false,
            can_lose_elements: false,
        };
        let (form, home) = match (&self.outline.nodes[node], self.enum_around(node)) {
            (Sketch::Struct(fields), _) => {
                (Form::Struct(fields.iter().map(field).collect()), Home::Own)
            }
            (_, Some(around)) => (child(Type::Enum(around)), Home::Enum(around, None)),
            (Sketch::Wrapper(inner), None) => (child(self.type_of(*inner)), Home::Own),
            (Sketch::Chosen, None) => {
                unreachable!("the rule of a node that is a choice is a choice")
            }
        };
        NodePlan {
            form,
            home,
            levels: 1,
            places: Places::default(),
        }
    }

    fn enumeration(&self, group: &[usize]) -> Enum {
        let own = self.enum_of[group[0]];
        let members = self.flat_members(group);
        let has_variant =
            |member: Member| members.contains(&member) || self.type_of(member) == Type::Enum(own);
        let mut variants: Vec<Variant> = Vec::new();
        // The variant that holds each other enum.
        let mut nested = HashMap::new();
        for &member in &members {
            if let Member::Node(node) = member
                && let Sketch::Wrapper(inner) = self.outline.nodes[node]
                && has_variant(inner)
            {
                continue;
            }
            let holds = self.type_of(member);
            let index = match self.outline.choice_of(member) {
                Some(_) => *nested.entry(holds).or_insert(variants.len()),
                None => variants.len(),
            };
            match variants.get_mut(index) {
                Some(variant) => variant.members.push(member),
                None => variants.push(Variant {
                    members: vec![member],
                    holds,
                    is_boxed: false,
                }),
            }
        }
        Enum {
            owner: self.outline.choices[group[0]].owner,
            variants,
        }
    }

    /// The members of some choices in the order of the text, with each of those choices replaced by its own members.
    /// So is a hidden choice of literals, since an operator should not be an enum in an enum.
    fn flat_members(&self, group: &[usize]) -> Vec<Member> {
        let own = self.enum_of[group[0]];
        let choices = &self.outline.choices;
        let of_group = group.iter().flat_map(|&choice| &choices[choice].members);
        let mut open: Vec<_> = of_group.rev().copied().collect();
        let (mut flat, mut seen) = (Vec::new(), HashSet::new());
        while let Some(member) = open.pop() {
            match self.outline.choice_of(member) {
                _ if !seen.insert(member) => {}
                Some(inner) if self.enum_of[inner] == own || self.is_hidden_literals(member) => {
                    open.extend(choices[inner].members.iter().rev());
                }
                _ => flat.push(member),
            }
        }
        flat
    }

    fn is_hidden_literals(&self, member: Member) -> bool {
        let Outline {
            grammar, schema, ..
        } = self.outline;
        let Member::Rule(rule) = member else {
            return false;
        };
        schema.choice_of_rule[rule].is_some_and(|choice| {
            let mut variants = schema.choices[choice].variants.iter();
            variants.all(|&symbol| Member::from(symbol).is_literal(grammar))
        })
    }

    /// A node that is only ever used as one variant goes into that variant as soon as it is made. That saves moving
    /// its value twice.
    fn move_into_variants(&self, plan: &mut Plan) {
        let mut uses: HashMap<Type, usize> = HashMap::new();
        for holds in plan.held_types() {
            *uses.entry(holds).or_default() += 1;
        }
        for (index, own) in plan.enums.iter().enumerate() {
            for (position, variant) in own.variants.iter().enumerate() {
                let node = match (variant.members[0], variant.holds) {
                    (Member::Node(node), _) => node,
                    (_, Type::Struct(node)) if uses[&variant.holds] == 1 => node,
                    _ => continue,
                };
                plan.nodes[node].home = Home::Enum(index, Some(position));
                if let Form::Child(holds, _) = &mut plan.nodes[node].form {
                    *holds = variant.holds;
                }
            }
        }
    }
}

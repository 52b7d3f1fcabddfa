//! The patterns of all tokens as one nondeterministic automaton over sets of characters.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::diagnostic::Diagnostic;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Grammar, Pattern, TokenId};

/// Sorted, disjoint, inclusive ranges of code points.
pub(super) type CharSet = Vec<(u32, u32)>;

#[derive(Clone)]
pub(super) enum Node {
    /// A character of the set with this number, and the node after it.
    Set(usize, usize),
    Fork(Vec<usize>),
    Accept,
}

pub(super) struct Nfa {
    /// Each with the token that it belongs to.
    pub nodes: Vec<(Node, TokenId)>,
    pub sets: Interner<CharSet>,
    /// The first nodes of each mode, and then of each part of each block's opener.
    pub starts: Vec<Vec<usize>>,
}

impl Nfa {
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let mut nfa = Self {
            nodes: Vec::new(),
            sets: Interner::default(),
            starts: vec![Vec::new(); grammar.modes.len()],
        };
        for id in grammar.token_ids() {
            let token = &grammar.tokens[id];
            let too_large = || super::too_large(grammar, id);
            let start = match &token.pattern {
                Pattern::BuiltIn | Pattern::Supplied => continue,
                Pattern::Literal(literal) => {
                    nfa.pattern(&[literal.regex(grammar.has_ascii_case)], id)
                }
                Pattern::Regex(regex) => nfa.pattern(std::slice::from_ref(regex), id),
                Pattern::Block(block) => {
                    for part in block.parts_to_find() {
                        let start = nfa
                            .pattern(std::slice::from_ref(part), id)
                            .ok_or_else(too_large)?;
                        nfa.starts.push(vec![start]);
                    }
                    nfa.pattern(&block.opener, id)
                }
            };
            nfa.starts[token.mode].push(start.ok_or_else(too_large)?);
        }
        Ok(nfa)
    }

    /// The token with the most nodes.
    pub fn largest(&self) -> TokenId {
        self.nodes
            .chunk_by(|a, b| a.1 == b.1)
            .max_by_key(|nodes| nodes.len())
            .map_or(TokenId::END, |nodes| nodes[0].1)
    }

    fn pattern(&mut self, parts: &[Hir], token: TokenId) -> Option<usize> {
        let accept = self.add(Node::Accept, token)?;
        parts
            .iter()
            .rev()
            .try_fold(accept, |next, part| self.compile(part, next))
    }

    fn add(&mut self, node: Node, token: TokenId) -> Option<usize> {
        self.nodes.push((node, token));
        (self.nodes.len() <= 2 * limits::SYMBOLS).then_some(self.nodes.len() - 1)
    }

    fn set(&mut self, set: CharSet, next: usize) -> Option<usize> {
        let set = self.sets.intern(set);
        self.add(Node::Set(set, next), self.nodes[next].1)
    }

    /// The node that matches `hir` and goes on at `next`. `None` once there are too many.
    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        let token = self.nodes[next].1;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                text.chars().rev().try_fold(next, |next, character| {
                    self.set(vec![(character.into(), character.into())], next)
                })
            }
            HirKind::Class(Class::Unicode(class)) => self.set(
                class
                    .iter()
                    .map(|r| (r.start().into(), r.end().into()))
                    .collect(),
                next,
            ),
            HirKind::Class(Class::Bytes(class)) => self.set(
                class
                    .iter()
                    .map(|r| (r.start().into(), r.end().into()))
                    .collect(),
                next,
            ),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .rev()
                .try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(choices) => {
                let starts = choices
                    .iter()
                    .map(|choice| self.compile(choice, next))
                    .collect::<Option<_>>()?;
                self.add(Node::Fork(starts), token)
            }
            HirKind::Repetition(repetition) => {
                let (mut start, mut copies) = (next, repetition.min);
                let original = self.template(&repetition.sub, next)?;
                match repetition.max {
                    None => {
                        let again = self.add(Node::Fork(Vec::new()), token)?;
                        let body = self.copy(&original, again)?;
                        self.nodes[again].0 = Node::Fork(vec![body, next]);
                        (start, copies) = if copies == 0 {
                            (again, 0)
                        } else {
                            (body, copies - 1)
                        };
                    }
                    Some(max) => {
                        for _ in repetition.min..max {
                            let body = self.copy(&original, start)?;
                            start = self.add(Node::Fork(vec![body, next]), token)?;
                        }
                    }
                }
                (0..copies).try_fold(start, |next, _| self.copy(&original, next))
            }
        }
    }

    /// Compiles a repeated part once and takes its nodes out again, so that a large class is not read for each copy.
    fn template(&mut self, hir: &Hir, beside: usize) -> Option<Template> {
        let base = self.add(Node::Fork(Vec::new()), self.nodes[beside].1)?;
        let start = self.compile(hir, base)?;
        Some(Template {
            nodes: self.nodes.split_off(base),
            base,
            start,
        })
    }

    fn copy(&mut self, template: &Template, next: usize) -> Option<usize> {
        let base = self.nodes.len();
        let moved = |node: usize| node - template.base + base;
        self.add(Node::Fork(vec![next]), self.nodes[next].1)?;
        for (node, token) in &template.nodes[1..] {
            let node = match node {
                Node::Set(set, next) => Node::Set(*set, moved(*next)),
                Node::Fork(nodes) => Node::Fork(nodes.iter().map(|&node| moved(node)).collect()),
                Node::Accept => Node::Accept,
            };
            self.add(node, *token)?;
        }
        Some(moved(template.start))
    }
}

/// Nodes that were numbered from `base`. The first stands for whatever comes after them.
struct Template {
    nodes: Vec<(Node, TokenId)>,
    base: usize,
    start: usize,
}

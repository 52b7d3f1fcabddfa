//! Works out which parts of a grammar a text has used, by parsing the children of each node of its tree.
//!
//! Nodes are visited from the root down, since the parent says which copy of a rule with flags a child has come from.

use std::collections::{BTreeSet, HashMap};

use ll1gen::tooling::{Grammar, Guard, NodeId, RuleId, SpacingGuard, TokenId};
use ll1gen_runtime::internal::{Spacing, Tables};
use ll1gen_runtime::{Dynamic, Error, ErrorKind, Event, Tree};

use super::parts::{Part, Parts, Terminal};
use crate::earley::{Chart, Item, Use};

/// The most steps for one node, besides those for each of its children.
const MAX_WORK: usize = 20_000_000;
const MAX_WORK_A_CHILD: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Child {
    Token(TokenId),
    Node(NodeId),
}

/// All that the parts of a node depend on. Most nodes have the same shape as an earlier one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    node: NodeId,
    children: Vec<Child>,
    /// The column of the next token before each child, and after the last. Empty if the grammar has no guards.
    next_columns: Vec<TokenId>,
}

/// A node of a tree, by the indices of its tokens and of the nodes that are its children.
#[derive(Default)]
struct FlatNode {
    /// Each child, with the index of the next token before it, and with its own index if it is a node.
    children: Vec<(Child, usize, Option<usize>)>,
    /// The index of the token after it.
    end: usize,
}

/// One way in which a rule derives the children of a node.
struct Derivation {
    parts: Vec<usize>,
    /// For each child that is a node, the rule that it has come from.
    rules: Vec<Option<RuleId>>,
}

pub struct Tracker<'g> {
    grammar: &'g Grammar,
    tables: &'g Tables,
    parts: Parts<'g>,
    chart: Chart,
    derivations: HashMap<(RuleId, Shape), Option<Derivation>>,
}

impl<'g> Tracker<'g> {
    pub fn new(grammar: &'g Grammar, tables: &'g Tables) -> Self {
        let mut parts = Parts::new(grammar);
        Self {
            grammar,
            tables,
            chart: Chart::new(std::mem::take(&mut parts.productions)),
            parts,
            derivations: HashMap::new(),
        }
    }

    /// All parts of the grammar.
    pub fn parts(&self) -> &[Part] {
        &self.parts.all
    }

    /// For each part, whether a result of `parse_recovering` has used it.
    ///
    /// # Errors
    /// The first error that no error production has reported, since recovery has then made up a part of the tree. It is
    /// `None` if some node cannot be matched with its rule within the limit.
    pub fn used_by<'e>(
        &mut self,
        (tree, errors): &'e (Tree<'_, Dynamic>, Vec<Error<Dynamic>>),
    ) -> Result<Vec<bool>, Option<&'e Error<Dynamic>>> {
        if let Some(error) = errors
            .iter()
            .find(|own| own.kind() != ErrorKind::Production)
        {
            return Err(Some(error));
        }
        let mut is_used = vec![false; self.parts.all.len()];
        self.mark_tree(tree, &mut is_used).ok_or(None)?;
        Ok(is_used)
    }

    fn mark_tree(&mut self, tree: &Tree<'_, Dynamic>, is_used: &mut [bool]) -> Option<()> {
        let (nodes, columns) = self.flatten(tree, is_used);
        let root = node_id(tree.root().kind());
        let mut open = vec![(nodes.len() - 1, root, self.grammar.nodes[root].rule)];
        while let Some((index, node, rule)) = open.pop() {
            let FlatNode { children, end } = &nodes[index];
            let next_tokens = children.iter().map(|child| child.1).chain([*end]);
            let next_columns = next_tokens.filter(|_| self.grammar.first_guard.is_some());
            let shape = Shape {
                node,
                children: children.iter().map(|child| child.0).collect(),
                next_columns: next_columns.map(|token| columns[token]).collect(),
            };
            let derivation = self.derivation(rule, shape)?;
            derivation
                .parts
                .iter()
                .for_each(|&part| is_used[part] = true);
            for (child, &rule) in children.iter().zip(&derivation.rules) {
                if let (&(Child::Node(node), _, Some(index)), Some(rule)) = (child, rule) {
                    open.push((index, node, rule));
                }
            }
        }
        Some(())
    }

    /// The nodes, with the root last, and the column of each token and of the end of input. It marks the tokens as used.
    fn flatten(
        &self,
        tree: &Tree<'_, Dynamic>,
        is_used: &mut [bool],
    ) -> (Vec<FlatNode>, Vec<TokenId>) {
        let text = tree.text().as_bytes();
        let (mut nodes, mut columns, mut last_end) = (Vec::new(), Vec::new(), 0);
        let column = |kind: u16, gap| TokenId((kind + self.tables.offset_after(text, gap)).into());
        // Each open node, with the index of its first token.
        let mut open: Vec<(FlatNode, usize)> = Vec::new();
        for event in tree.walk().with_trivia() {
            let child = match event {
                Event::Enter(_) => {
                    open.push((FlatNode::default(), columns.len()));
                    continue;
                }
                Event::Leave(node) => {
                    let (mut flat, first) = open.pop().unwrap_or_default();
                    flat.end = columns.len();
                    nodes.push(flat);
                    (
                        Child::Node(node_id(node.kind())),
                        first,
                        Some(nodes.len() - 1),
                    )
                }
                Event::Token(token) => {
                    let id = TokenId(token.kind().into());
                    self.parts.of_tokens[id.0]
                        .into_iter()
                        .for_each(|part| is_used[part] = true);
                    if token.is_trivia() {
                        continue;
                    }
                    columns.push(column(token.kind(), last_end..token.span().start));
                    last_end = token.span().end;
                    (Child::Token(id), columns.len() - 1, None)
                }
            };
            if let Some((parent, _)) = open.last_mut() {
                parent.children.push(child);
            }
        }
        columns.push(column(TokenId::END.0 as u16, last_end..text.len()));
        (nodes, columns)
    }

    fn derivation(&mut self, rule: RuleId, shape: Shape) -> Option<&Derivation> {
        let key = (rule, shape);
        if !self.derivations.contains_key(&key) {
            let derivation = self.derive_in_some_copy(rule, &key.1);
            self.derivations.insert(key.clone(), derivation);
        }
        self.derivations[&key].as_ref()
    }

    /// The tree does not say everything: a guard may have seen a `split` token whole, and the parent may have had several
    /// derivations with other flags. So if the expected derivation fails, the guards and then the flags are given up.
    fn derive_in_some_copy(&mut self, rule: RuleId, shape: &Shape) -> Option<Derivation> {
        let grammar = self.grammar;
        let is_copy =
            |other: &RuleId| grammar.rules[*other].original == grammar.rules[rule].original;
        let copies = grammar.rule_ids().filter(is_copy).map(|copy| (copy, false));
        let mut tries = [(rule, true)]
            .into_iter()
            .chain([(rule, false)])
            .chain(copies);
        tries.find_map(|(rule, has_guards)| self.derive(rule, shape, has_guards))
    }

    fn derive(&mut self, rule: RuleId, shape: &Shape, has_guards: bool) -> Option<Derivation> {
        let (grammar, terminals) = (self.grammar, &self.parts.terminals);
        let matches =
            |at: usize, terminal: TokenId| match (terminals[terminal.0], shape.children[at]) {
                (Terminal::Token(wanted), Child::Token(token)) => wanted == token,
                (Terminal::Node(wanted), Child::Node(node)) => {
                    grammar.rules[wanted].original == grammar.nodes[node].rule
                }
                _ => false,
            };
        let passes = |at: usize, terminal: TokenId| match terminals[terminal.0] {
            Terminal::Guard(guard) => {
                !has_guards || holds(guard, grammar.in_column(shape.next_columns[at]))
            }
            _ => false,
        };
        let makes_node = |item: &Item| {
            grammar.rules[rule].alternatives[item.production].node == Some(shape.node)
        };
        let start = self.chart.predictions(rule, 0).filter(makes_node);
        let length = shape.children.len();
        let last = self.chart.read(
            start,
            length,
            matches,
            passes,
            MAX_WORK + MAX_WORK_A_CHILD * length,
        )?;
        let root = last.roots(rule).next()?;

        Some(self.summarise(root, length))
    }

    /// What the chart's derivation of `length` children has used.
    fn summarise(&self, root: Item, length: usize) -> Derivation {
        let (mut parts, mut rules) = (Vec::new(), vec![None; length]);
        // Where each hidden rule has begun, and the children that each `@any_order` spans.
        let (mut starts, mut groups) = (BTreeSet::new(), Vec::new());
        for piece in self.chart.derivation(root) {
            match piece {
                Use::Production(item, end) => {
                    parts.extend(&self.parts.of_productions[item.rule.0][item.production]);
                    starts.extend(
                        self.grammar
                            .rules
                            .get(item.rule.0)
                            .map(|own| (own.original, item.origin)),
                    );
                    groups.extend(
                        self.parts
                            .of_groups
                            .get(&item.rule)
                            .map(|own| (own, item.origin, end)),
                    );
                }
                Use::Token(terminal, at) => {
                    if let Terminal::Node(rule) = self.parts.terminals[terminal.0] {
                        rules[at] = Some(rule);
                    }
                }
            }
        }
        for (clauses, start, end) in groups {
            let is_left_out = |clause: RuleId| {
                starts
                    .range((clause, start)..(clause, end))
                    .next()
                    .is_none()
            };
            parts.extend(
                clauses
                    .iter()
                    .filter(|own| is_left_out(own.0))
                    .map(|own| own.1),
            );
        }
        Derivation { parts, rules }
    }
}

/// The runtime counts the error node first, and the grammar does not.
fn node_id(kind: u16) -> NodeId {
    NodeId(usize::from(kind) - 1)
}

fn holds(guard: &Guard, (next, spacing): (TokenId, Spacing)) -> bool {
    match guard {
        Guard::Next {
            tokens, is_negated, ..
        } => tokens.contains(&next) != *is_negated,
        Guard::End => next == TokenId::END,
        Guard::Spacing(SpacingGuard::NewLine) => spacing == Spacing::NewLine,
        Guard::Spacing(SpacingGuard::SameLine) => spacing != Spacing::NewLine,
        Guard::Spacing(SpacingGuard::Adjacent) => spacing == Spacing::Adjacent,
    }
}

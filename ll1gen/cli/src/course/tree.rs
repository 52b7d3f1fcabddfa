//! Derivation trees, and the derivations that they stand for.

use ll1gen::tooling::{Grammar, Plain, RuleId, Symbol, TokenId};
use ll1gen_runtime::Event;
use ll1gen_runtime::internal::Dynamic;

/// The nodes, each a symbol with its children; the root is first.
#[derive(PartialEq, Eq)]
pub struct Tree(pub Vec<(Symbol, Vec<usize>)>);

/// One step of a derivation.
#[derive(Clone, Copy)]
pub struct Expansion {
    /// The index of the rule in the form; `None` for the rightmost.
    pub at: Option<usize>,
    pub production: usize,
}

impl Tree {
    /// The tree that the real parser made.
    pub fn parsed(grammar: &Grammar, tree: &ll1gen_runtime::Tree<'_, Dynamic>) -> Self {
        let (mut this, mut open) = (Self(Vec::new()), Vec::new());
        for event in tree.walk() {
            let parent = open.last().copied();
            match event {
                Event::Enter(node) => open.push(this.add(
                    parent,
                    Symbol::Rule(grammar.nodes[usize::from(node.kind()) - 1].rule),
                )),
                Event::Token(token) => {
                    this.add(parent, Symbol::Token(TokenId(token.kind().into())));
                }
                Event::Leave(_) => drop(open.pop()),
            }
        }
        this
    }

    /// The tree of a derivation. Like the parser's, it has no nodes for groups, repetitions and hidden rules.
    pub fn derived(plain: &Plain<'_>, start: RuleId, steps: &[Expansion]) -> Self {
        let mut whole = Self(vec![(Symbol::Rule(start), Vec::new())]);
        let mut form = vec![0];
        for step in steps {
            let Some(at) = step
                .at
                .or_else(|| form.iter().rposition(|&node| whole.rule(node).is_some()))
            else {
                break;
            };
            let Some(rule) = whole.rule(form[at]) else {
                break;
            };
            let symbols = &plain.rules[rule].productions[step.production].symbols;
            let children: Vec<_> = symbols
                .iter()
                .map(|&symbol| whole.add(Some(form[at]), symbol))
                .collect();
            form.splice(at..=at, children);
        }
        let is_shown = |rule: RuleId| {
            plain
                .grammar
                .rules
                .get(rule.0)
                .is_some_and(|rule| !rule.is_hidden)
        };
        let mut shown = Self(Vec::new());
        let mut open = vec![(0, None)];
        while let Some((node, parent)) = open.pop() {
            let (symbol, children) = &whole.0[node];
            let parent = if whole.rule(node).is_none_or(is_shown) {
                Some(shown.add(parent, *symbol))
            } else {
                parent
            };
            open.extend(children.iter().rev().map(|&child| (child, parent)));
        }
        shown
    }

    fn add(&mut self, parent: Option<usize>, symbol: Symbol) -> usize {
        let node = self.0.len();
        parent
            .into_iter()
            .for_each(|parent| self.0[parent].1.push(node));
        self.0.push((symbol, Vec::new()));
        node
    }

    pub fn rule(&self, node: usize) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self.0[node].0 {
            Some(rule)
        } else {
            None
        }
    }

    /// Calls `visit` with each form of the leftmost or rightmost derivation, and the index of the rule to expand next.
    pub fn forms<E>(
        &self,
        is_rightmost: bool,
        mut visit: impl FnMut(&[usize], Option<usize>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut form = vec![0];
        loop {
            let is_rule = |&node: &usize| self.rule(node).is_some();
            let at = if is_rightmost {
                form.iter().rposition(is_rule)
            } else {
                form.iter().position(is_rule)
            };
            visit(&form, at)?;
            let Some(at) = at else { return Ok(()) };
            form.splice(at..=at, self.0[form[at]].1.iter().copied());
        }
    }
}

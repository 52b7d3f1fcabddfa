//! The patterns of all tokens as one nondeterministic automaton over sets of characters.

use ll1gen_runtime::internal::TokenInfo;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::base::diagnostic::Diagnostic;
use crate::base::interner::Interner;
use crate::base::limits;
use crate::grammar::{Anchor, Branch, Grammar, Pattern, TokenId, looks};

/// The first states that a mode has if its tokens have anchors or are `contextual`: one for each [`Anchor`],
/// and the same again for the `contextual` ones.
pub const PLACES: usize = 6;

/// Sorted, disjoint, inclusive ranges of code points.
pub(super) type CharSet = Vec<(u32, u32)>;

pub(super) enum PatternNode {
    /// A character of the set with this number, and the node after it.
    Set(usize, usize),
    /// Goes on at each of these. Their order matters only in a token that is lazy.
    Fork(Vec<usize>),
    /// The fork of a lazy repetition: out of it first, and else round again.
    Lazy([usize; 2]),
    /// The look with this number, and the node after it.
    Look(usize, usize),
    /// The token ends.
    Accept,
}

pub(super) struct PatternNfa {
    /// Each with the token that it belongs to.
    pub nodes: Vec<(PatternNode, TokenId)>,
    pub sets: Interner<CharSet>,
    /// As the starts of a [`super::Dfa`].
    pub starts: Vec<Vec<usize>>,
    /// How many of those are for tokens that have anchors or are `contextual`.
    pub placed: usize,
    /// Each `!`, `&`, `$` and `\b`, with its token.
    pub looks: Vec<(Hir, TokenId)>,
    /// The characters of words if some token has `\b`, and otherwise empty.
    pub word: CharSet,
    /// The first node of each pattern, or of each branch of one.
    firsts: Vec<usize>,
}

impl PatternNfa {
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let mut nfa = Self {
            nodes: Vec::new(),
            sets: Interner::default(),
            starts: vec![Vec::new(); grammar.modes.len()],
            placed: 0,
            looks: Vec::new(),
            word: Vec::new(),
            firsts: Vec::new(),
        };
        let mut placed = vec![Vec::new(); PLACES * grammar.modes.len()];
        let mut has_places = false;
        for id in grammar.token_ids() {
            let token = &grammar.tokens[id];
            let starts = nfa
                .token(grammar, id)
                .ok_or_else(|| super::too_large(grammar, id))?;
            let is_contextual = token.flags & TokenInfo::CONTEXTUAL != 0;
            let first_place = if is_contextual { PLACES / 2 } else { 0 };
            for (anchor, start) in starts {
                let is_ordinary = anchor == Anchor::Anywhere && !is_contextual;
                has_places |= !is_ordinary;
                for &mode in &token.modes {
                    nfa.starts[mode].extend(is_ordinary.then_some(start));
                    for place in anchor as usize..PLACES / 2 {
                        placed[PLACES * mode + first_place + place].push(start);
                    }
                }
            }
        }
        if has_places {
            nfa.placed = placed.len();
            nfa.starts.extend(placed);
        }
        Ok(nfa)
    }

    /// The first nodes of a token, each with where it can start. `None` once there are too many nodes.
    fn token(&mut self, grammar: &Grammar, id: TokenId) -> Option<Vec<(Anchor, usize)>> {
        let token = &grammar.tokens[id];
        let parts = match &token.pattern {
            Pattern::BuiltIn | Pattern::Supplied => return Some(Vec::new()),
            Pattern::Literal(literal) => &[literal.regex(grammar.has_ascii_case)][..],
            Pattern::Regex(regex) => std::slice::from_ref(regex),
            Pattern::Block(block) => {
                for part in block.inner_patterns() {
                    let start = self.pattern(std::slice::from_ref(part), id)?;
                    self.starts.push(vec![start]);
                }
                &block.opener
            }
        };
        if token.branches.is_empty() {
            return Some(vec![(Anchor::Anywhere, self.pattern(parts, id)?)]);
        }
        let start = |branch: &Branch| {
            let first = self.pattern(std::slice::from_ref(&branch.regex), id)?;
            Some((branch.anchor, first))
        };
        token.branches.iter().map(start).collect()
    }

    /// Adds a look. The alphabet must tell apart the characters that it does.
    fn look(&mut self, look: &Hir, next: usize) -> Option<usize> {
        let mut open = vec![look];
        while let Some(part) = open.pop() {
            let sets = match part.kind() {
                HirKind::Look(Look::WordUnicode) => {
                    self.word = sets_of(&regex_syntax::parse(r"\w").ok()?).pop()?;
                    vec![self.word.clone()]
                }
                HirKind::Look(Look::EndLF | Look::EndCRLF) => vec![line_breaks()],
                _ => sets_of(part),
            };
            for set in sets {
                self.sets.intern(set);
            }
            open.extend(part.kind().subs());
        }
        let token = self.nodes[next].1;
        self.looks.push((look.clone(), token));
        self.add(PatternNode::Look(self.looks.len() - 1, next), token)
    }

    /// A number that the nodes of one pattern, or of one branch of it, share.
    pub fn branch_of(&self, node: usize) -> usize {
        self.firsts.partition_point(|&first| first <= node)
    }

    /// The token with the most nodes.
    pub fn largest(&self) -> TokenId {
        self.nodes
            .chunk_by(|a, b| a.1 == b.1)
            .max_by_key(|nodes| nodes.len())
            .map_or(TokenId::END, |nodes| nodes[0].1)
    }

    fn pattern(&mut self, parts: &[Hir], token: TokenId) -> Option<usize> {
        self.firsts.push(self.nodes.len());
        let accept = self.add(PatternNode::Accept, token)?;
        parts
            .iter()
            .rev()
            .try_fold(accept, |next, part| self.compile(part, next))
    }

    fn add(&mut self, node: PatternNode, token: TokenId) -> Option<usize> {
        self.nodes.push((node, token));
        (self.nodes.len() <= 2 * limits::SYMBOLS).then_some(self.nodes.len() - 1)
    }

    fn set(&mut self, set: CharSet, next: usize) -> Option<usize> {
        let set = self.sets.intern(set);
        self.add(PatternNode::Set(set, next), self.nodes[next].1)
    }

    /// The node that matches `hir` and goes on at `next`. `None` once there are too many.
    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        let token = self.nodes[next].1;
        match hir.kind() {
            _ if looks::is_look(hir) => self.look(hir, next),
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(_) | HirKind::Class(_) => {
                let mut sets = sets_of(hir).into_iter().rev();
                sets.try_fold(next, |next, set| self.set(set, next))
            }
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
                self.add(PatternNode::Fork(starts), token)
            }
            HirKind::Repetition(repetition) => {
                let (mut start, mut copies) = (next, repetition.min);
                let original = self.template(&repetition.sub, next)?;
                let fork = |body| match repetition.greedy {
                    true => PatternNode::Fork(vec![body, next]),
                    false => PatternNode::Lazy([next, body]),
                };
                match repetition.max {
                    None => {
                        let again = self.add(PatternNode::Fork(Vec::new()), token)?;
                        let body = self.copy(&original, again)?;
                        self.nodes[again].0 = fork(body);
                        (start, copies) = if copies == 0 {
                            (again, 0)
                        } else {
                            (body, copies - 1)
                        };
                    }
                    Some(max) => {
                        for _ in repetition.min..max {
                            let body = self.copy(&original, start)?;
                            start = self.add(fork(body), token)?;
                        }
                    }
                }
                (0..copies).try_fold(start, |next, _| self.copy(&original, next))
            }
        }
    }

    /// Compiles a repeated part once and takes its nodes out again, so that a large class is not read for each copy.
    fn template(&mut self, hir: &Hir, beside: usize) -> Option<Template> {
        let base = self.add(PatternNode::Fork(Vec::new()), self.nodes[beside].1)?;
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
        self.add(PatternNode::Fork(vec![next]), self.nodes[next].1)?;
        for (node, token) in &template.nodes[1..] {
            let node = match node {
                PatternNode::Set(set, next) => PatternNode::Set(*set, moved(*next)),
                PatternNode::Fork(nodes) => {
                    PatternNode::Fork(nodes.iter().map(|&node| moved(node)).collect())
                }
                PatternNode::Lazy(nodes) => PatternNode::Lazy(nodes.map(moved)),
                PatternNode::Look(look, next) => PatternNode::Look(*look, moved(*next)),
                PatternNode::Accept => PatternNode::Accept,
            };
            self.add(node, *token)?;
        }
        Some(moved(template.start))
    }
}

/// The set of a class, or the set of each character of a literal. Anything else has none.
pub(super) fn sets_of(hir: &Hir) -> Vec<CharSet> {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let only = |character: char| vec![(character.into(), character.into())];
            String::from_utf8_lossy(&literal.0)
                .chars()
                .map(only)
                .collect()
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class
                .iter()
                .map(|range| (range.start().into(), range.end().into()));
            vec![ranges.collect()]
        }
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class
                .iter()
                .map(|range| (range.start().into(), range.end().into()));
            vec![ranges.collect()]
        }
        _ => Vec::new(),
    }
}

/// The characters before which `$` matches.
pub(super) fn line_breaks() -> CharSet {
    ['\n', '\r'].map(|only| (only.into(), only.into())).into()
}

/// Nodes that were numbered from `base`. The first stands for whatever comes after them.
struct Template {
    nodes: Vec<(PatternNode, TokenId)>,
    base: usize,
    start: usize,
}

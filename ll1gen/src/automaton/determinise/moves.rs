//! Joins the edges of a state that do the same thing into one move. This is what factors prefixes.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::item::Edge;
use super::kernel::{Kernel, drop_beaten};
use super::{Determiniser, Recipe};
use crate::analysis::machine::{Action, Level, Move, Origin, StateId};
use crate::analysis::trail::Trail;
use crate::base::interner::Interner;
use crate::grammar::Ambiguity;

impl Determiniser<'_> {
    /// One move for each action. Where their order does not choose between trees, those that read come
    /// first, as messages list them.
    pub(super) fn moves(
        &mut self,
        mut edges: Vec<Edge>,
        recipe: &Recipe,
        is_start: bool,
        kernels: &mut Interner<Kernel>,
    ) -> Vec<Move> {
        // A move enters an error production only where the parser could have stayed out of it.
        let has_other_way = is_start || edges.iter().any(|edge| !edge.is_error);
        if !self.keeps_order || !has_move_between_returns(&edges) {
            share_returns(&mut edges);
        }
        let mut groups: BTreeMap<_, Vec<Edge>> = BTreeMap::new();
        for mut edge in edges {
            self.pass_silent_ends(&mut edge.target);
            let is_in = |places: &BTreeSet<Vec<usize>>| {
                edge.origin
                    .as_ref()
                    .is_some_and(|origin| places.contains(&origin.path))
            };
            let is_apart = recipe.is_unfactored && edge.origin.is_some() || is_in(&recipe.apart);
            let ranked = edge.trail.as_ref().filter(|_| is_in(&recipe.by_preference));
            let standing = ranked.map(|trail| (Rc::clone(&trail.beaten), trail.prefers()));
            // Alternatives with levels of their own may open with the same token, and bars must tell them apart.
            let level = edge.operator.filter(|_| self.precedence.has_named_levels);
            let key = (
                self.effect(edge.action),
                level,
                standing,
                is_apart.then_some(edge.rank),
            );
            groups.entry(key).or_default().push(edge);
        }
        let groups: Vec<_> = groups
            .into_values()
            .flat_map(|group| self.operators_apart(group))
            .collect();
        let groups: Vec<_> = groups
            .into_iter()
            .flat_map(|group| self.regions(group))
            .collect();
        let mut moves = Vec::new();
        for mut group in groups {
            if group.iter().any(|edge| !edge.is_refused) {
                group.retain(|edge| !edge.is_refused);
            }
            let mut step = self.join(group, kernels);
            step.enters_error &= has_other_way;
            self.note_factoring(&step.origins);
            moves.push(step);
        }
        moves.sort_by_key(|step| {
            let reads = matches!(step.action, Action::Shift(_) | Action::Call(_));
            (self.keeps_order.then_some(step.rank), !reads, step.span())
        });
        moves
    }

    /// Parts a group into its operators and its other edges, if a bar can stop one of those operators.
    ///
    /// Once `e` is substituted into `s = e "+" "end"`, one `"+"` is an operator and the other is not. A move that
    /// they shared would have to pass every bar, and the operator would pass with it.
    fn operators_apart(&self, group: Vec<Edge>) -> Vec<Vec<Edge>> {
        let mut levels = group.iter().filter_map(|edge| edge.operator);
        let has_other = group.iter().any(|edge| edge.operator.is_none());
        if !has_other || !levels.any(|level| self.precedence.can_be_barred(level.level)) {
            return vec![group];
        }
        let (operators, others) = group.into_iter().partition(|edge| edge.operator.is_some());
        vec![operators, others]
    }

    /// The move of some edges with the same action, which are in order.
    fn join(&self, edges: Vec<Edge>, kernels: &mut Interner<Kernel>) -> Move {
        let ranked = |edge: &Edge| {
            Some(Origin {
                rank: edge.rank,
                ..edge.origin.clone()?
            })
        };
        let mut origins: Vec<_> = edges.iter().filter_map(ranked).collect();
        origins.sort_unstable();
        let operators = edges.iter().map(|edge| edge.operator);
        let mut step = Move {
            operator: operators.reduce(common_operator).flatten(),
            enters_error: edges.iter().all(|edge| edge.is_error),
            is_refused: edges[0].is_refused,
            origins: origins.into(),
            rank: edges[0].rank,
            excluded: edges[0].excluded.clone(),
            ..Move::new(edges[0].action, StateId(0), None)
        };
        let takes_first = self.grammar.ambiguity == Ambiguity::First;
        let mut trails;
        if step.has_next() {
            let kernel;
            (kernel, trails) = Kernel::after(edges, self.keeps_order, takes_first);
            step.next = StateId(kernels.intern(kernel));
        } else {
            trails = edges.into_iter().filter_map(|edge| edge.trail).collect();
            drop_beaten(&mut trails, takes_first);
        }
        let prefers: BTreeSet<_> = trails.iter().flat_map(Trail::marks).collect();
        step.prefers = prefers.into_iter().collect();
        step.trails = trails.into();
        step
    }

    /// One action for all that do the same. With `end = &"}" | @new_line;` both guards may hold, and either
    /// alternative makes the same node.
    fn effect(&self, action: Action) -> Action {
        let Action::Close {
            rule,
            alternative,
            slot,
        } = action
        else {
            return action;
        };
        if self.grammar.first_guard.is_none() {
            return action;
        }
        Action::Close {
            rule,
            alternative: self.effects[rule][alternative],
            slot,
        }
    }

    fn note_factoring(&mut self, origins: &[Origin]) {
        let mut outermost = origins.iter().map(|origin| origin.path[0]);
        if let Some(first) = outermost.next()
            && outermost.any(|other| other != first)
        {
            self.factored.insert(self.nfa.places[first].rule);
        }
    }
}

/// Whether some other edge comes after one return and before another. Joining those returns would change the order.
fn has_move_between_returns(edges: &[Edge]) -> bool {
    let is_return = |edge: &Edge| matches!(edge.action, Action::Exit(_));
    let runs = edges.chunk_by(|a, b| is_return(a) == is_return(b));
    runs.filter(|run| is_return(&run[0])).count() > 1
}

/// All returns do the same, so a token is excluded from returning only if each of them excludes it.
fn share_returns(edges: &mut [Edge]) {
    let is_return = |edge: &&mut Edge| matches!(edge.action, Action::Exit(_));
    let returns: Vec<_> = edges.iter_mut().filter(is_return).collect();
    let exclusions = returns.iter().map(|edge| edge.excluded.clone());
    let common = exclusions.reduce(|a, b| {
        let (mut common, other) = a.zip(b)?;
        let shared = Rc::make_mut(&mut common);
        shared.tokens.intersect(&other.tokens);
        shared.is_guard |= other.is_guard;
        Some(common)
    });
    for edge in returns {
        edge.excluded = common.clone().flatten();
    }
}

/// A shared move is an operator only if all its edges are, in one rule. It is then barred only where
/// the loosest of them is.
fn common_operator(a: Option<Level>, b: Option<Level>) -> Option<Level> {
    let (a, b) = a.zip(b)?;
    (a.rule == b.rule).then(|| a.min(b))
}

//! Chooses the states that become code, and works out how they can nest.
//!
//! A state *dominates* another if every way from the start to that one passes it. Only then can the
//! other's code stand inside its own.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use super::Lexer;

/// How far from the start a state in code can be.
const MAX_DISTANCE: usize = 20;

/// The states of one mode that are in code. A state's *rank* is its index in `order`.
pub(super) struct ControlFlow {
    /// In reverse post-order: each state comes before those that it leads to, loops aside.
    pub order: Vec<usize>,
    pub rank: HashMap<usize, usize>,
    /// By rank: the rank of its nearest dominator.
    pub dominator: Vec<usize>,
    /// By rank: the ranks of the states that lead to it.
    sources: Vec<Vec<usize>>,
}

/// Each state with the states that it leads to.
type Graph = BTreeMap<usize, Vec<usize>>;

impl ControlFlow {
    /// Takes at most `room` states, the nearest to the start first.
    pub fn new(lexer: &Lexer<'_>, start: usize, room: usize) -> Self {
        let graph = nearest_states(lexer, start, room.max(1));
        let order = reverse_post_order(&graph, start);
        let rank: HashMap<_, _> = order.iter().copied().zip(0..).collect();
        let mut sources = vec![Vec::new(); order.len()];
        for (source, state) in order.iter().enumerate() {
            for &target in graph[state].iter().filter_map(|next| rank.get(next)) {
                sources[target].push(source);
            }
        }
        let mut flow = Self {
            order,
            rank,
            dominator: Vec::new(),
            sources,
        };
        // Edges back are ignored here. One to a state that does not dominate its source is left to the tables.
        for rank in 0..flow.order.len() {
            let dominator = flow
                .earlier_sources(rank)
                .reduce(|a, b| flow.common_dominator(a, b));
            flow.dominator.push(dominator.unwrap_or(0));
        }
        flow
    }

    fn earlier_sources(&self, rank: usize) -> impl Iterator<Item = usize> {
        self.sources[rank]
            .iter()
            .copied()
            .filter(move |&source| source < rank)
    }

    /// The nearest state that dominates both. A dominator always has the lower rank.
    pub fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.dominator[a.max(b)], a.min(b));
        }
        a
    }

    /// Whether several ways lead forward to a state.
    pub fn is_join(&self, rank: usize) -> bool {
        self.earlier_sources(rank).count() > 1
    }

    /// Whether a later state leads back to this one.
    pub fn is_loop(&self, rank: usize) -> bool {
        self.sources[rank].iter().any(|&source| source > rank)
    }
}

fn nearest_states(lexer: &Lexer<'_>, start: usize, room: usize) -> Graph {
    let mut graph = Graph::new();
    let mut open = VecDeque::from([(start, 0)]);
    while let Some((state, distance)) = open.pop_front()
        && graph.len() < room
    {
        if distance > MAX_DISTANCE || graph.contains_key(&state) {
            continue;
        }
        let view = &lexer.views[state];
        let mut targets: Vec<_> = view.ascii.iter().copied().chain(view.other).collect();
        // Neighbouring bytes mostly agree, so this leaves little to sort.
        targets.dedup();
        targets.sort_unstable();
        targets.dedup();
        // A last state needs no code of its own: the move into it returns the token.
        targets.retain(|&next| next != 0 && next != state && !lexer.is_last(next));
        open.extend(targets.iter().map(|&next| (next, distance + 1)));
        graph.insert(state, targets);
    }
    graph
}

fn reverse_post_order(graph: &Graph, start: usize) -> Vec<usize> {
    let mut order = Vec::new();
    let mut seen = BTreeSet::from([start]);
    let mut path = vec![(start, 0)];
    while let Some((state, edge)) = path.pop() {
        let Some(&next) = graph[&state].get(edge) else {
            order.push(state);
            continue;
        };
        path.push((state, edge + 1));
        if graph.contains_key(&next) && seen.insert(next) {
            path.push((next, 0));
        }
    }
    order.reverse();
    order
}

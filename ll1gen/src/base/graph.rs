//! Directed graphs, given as each vertex's successors. Nothing here recurses.

use std::collections::{HashMap, VecDeque};

use super::bitset::BitSet;

/// The strongly connected components, each after all that it can reach.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // Tarjan's algorithm. `low` is 0 before a vertex is seen, then the lowest height on `open` that it reaches.
    let mut low = vec![0; edges.len()];
    let mut open = Vec::new();
    let mut path = Vec::new();
    let mut components = Vec::new();
    for root in 0..edges.len() {
        if low[root] == 0 {
            open.push(root);
            low[root] = open.len();
            path.push((root, open.len(), 0));
        }
        while let Some(&mut (vertex, height, ref mut edge)) = path.last_mut() {
            match edges[vertex].get(*edge) {
                Some(&next) if low[next] == 0 => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    low[vertex] = low[vertex].min(low[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if low[vertex] == height {
                        let component = open.split_off(height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        components.push(component);
                    }
                }
            }
        }
    }
    components
}

/// For each vertex, the index of its component in [`components`].
pub fn component_of(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut component_of = vec![0; edges.len()];
    for (index, component) in components(edges).into_iter().enumerate() {
        component
            .into_iter()
            .for_each(|vertex| component_of[vertex] = index);
    }
    component_of
}

/// The components that hold a cycle, each sorted, in the order of their first vertices.
pub fn cyclic_components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut cyclic = components(edges);
    cyclic.retain(|component| component.len() > 1 || edges[component[0]].contains(&component[0]));
    cyclic
        .iter_mut()
        .for_each(|component| component.sort_unstable());
    cyclic.sort();
    cyclic
}

/// Adds to each vertex's set the sets of all vertices that it reaches.
pub fn propagate(sets: &mut [BitSet], edges: &[Vec<usize>]) {
    for component in components(edges) {
        let mut union = std::mem::replace(&mut sets[component[0]], BitSet::new(0));
        for &member in &component {
            for &other in edges[member].iter().chain([&member]) {
                if other != component[0] {
                    union.add(&sets[other]);
                }
            }
        }
        component[1..]
            .iter()
            .for_each(|&member| sets[member].clone_from(&union));
        sets[component[0]] = union;
    }
}

/// For each vertex, whether one of the roots reaches it.
pub fn reachable(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    let mut open: Vec<_> = roots.into_iter().collect();
    while let Some(vertex) = open.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            open.extend(&edges[vertex]);
        }
    }
    reached
}

/// The vertices of a shortest path of at least one edge, both ends included.
pub fn path(edges: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut before = HashMap::new();
    let mut open = VecDeque::from([from]);
    while let Some(vertex) = open.pop_front() {
        for &next in &edges[vertex] {
            if next == to {
                let mut path: Vec<_> =
                    std::iter::successors(Some(vertex), |at| before.get(at).copied()).collect();
                path.reverse();
                path.push(to);
                return Some(path);
            }
            if next != from && !before.contains_key(&next) {
                before.insert(next, vertex);
                open.push_back(next);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{components, path};

    #[test]
    fn a_component_comes_after_those_that_it_reaches() {
        let edges = [vec![1], vec![0, 2], vec![]];
        assert_eq!(components(&edges), [vec![2], vec![0, 1]]);
        assert_eq!(path(&edges, 0, 0), Some(vec![0, 1, 0]));
        assert_eq!(path(&edges, 2, 0), None);
    }
}

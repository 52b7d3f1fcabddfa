//! A tree in SVG, with its root at the top.

use unicode_width::UnicodeWidthStr as _;

use super::markup::escape;

/// In pixels: a character of the labels' font, the room beside a label, a label's height, and a level's.
const CHARACTER: usize = 8;
const MARGIN: usize = 16;
const BOX: usize = 22;
const LEVEL: usize = 46;

pub struct Node {
    pub depth: usize,
    pub label: String,
    pub class: &'static str,
}

/// Each node comes before its children. A subtree gets a strip as wide as it needs, and its root the middle of that.
pub fn draw(nodes: &[Node]) -> String {
    let parents = parents(nodes);
    let own_width = |node: &Node| CHARACTER * node.label.width() + MARGIN;
    let mut below = vec![0; nodes.len()];
    let mut strips = vec![0; nodes.len()];
    for index in (0..nodes.len()).rev() {
        strips[index] = below[index].max(own_width(&nodes[index]) + MARGIN / 2);
        if let Some(parent) = parents[index] {
            below[parent] += strips[index];
        }
    }
    // For each node, where its next child's strip starts.
    let mut next = vec![0; nodes.len()];
    let mut middles = vec![0; nodes.len()];
    let mut width = 0;
    let mut shapes = String::new();
    for (index, node) in nodes.iter().enumerate() {
        let free = parents[index].map_or(&mut width, |parent| &mut next[parent]);
        let left = std::mem::replace(free, *free + strips[index]);
        next[index] = left + (strips[index] - below[index]) / 2;
        middles[index] = left + strips[index] / 2;
        let (x, y) = (middles[index], 1 + node.depth * LEVEL);
        if let Some(parent) = parents[index] {
            shapes += &format!(
                "<path d=\"M{} {} L{x} {y}\"/>",
                middles[parent],
                y + BOX - LEVEL
            );
        }
        let (own, label) = (own_width(node), escape(&node.label));
        let radius = if node.class == "token" { BOX / 2 } else { 2 };
        shapes += &format!(
            "<g class=\"{}\"><rect x=\"{}\" y=\"{y}\" width=\"{own}\" height=\"{BOX}\" rx=\"{radius}\"/>\
             <text x=\"{x}\" y=\"{}\">{label}</text></g>\n",
            node.class,
            x - own / 2,
            y + BOX - 7,
        );
    }
    let height = nodes
        .iter()
        .map(|node| node.depth * LEVEL)
        .max()
        .unwrap_or(0)
        + BOX
        + 2;
    format!(
        "<svg class=\"tree\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n{shapes}</svg>"
    )
}

fn parents(nodes: &[Node]) -> Vec<Option<usize>> {
    let mut open = Vec::new();
    let parent = |(index, node): (usize, &Node)| {
        open.truncate(node.depth);
        let parent = open.last().copied();
        open.push(index);
        parent
    };
    nodes.iter().enumerate().map(parent).collect()
}

//! Writes readings down as input text, and as trees in brackets.

use crate::analysis::reading::{Extent, Reading};
use crate::base::diagnostic::Diagnostic;
use crate::base::render::printable;
use crate::grammar::{Grammar, TokenId};
use crate::scanner::Scanner;

pub(super) struct Examples<'a> {
    grammar: &'a Grammar,
    /// A shortest text of each token.
    texts: Vec<String>,
    separator: &'a str,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, scanner: &'a Scanner) -> Self {
        Self {
            grammar,
            texts: scanner.shortest_texts(grammar),
            separator: scanner.separator(grammar),
        }
    }

    fn text(&self, tokens: &[TokenId]) -> String {
        tokens
            .iter()
            .map(|&token| self.texts[token].as_str())
            .collect::<Vec<_>>()
            .join(self.separator)
    }

    /// Two sentences that are the same up to the choice and a little past it.
    pub fn two_inputs(&self, readings: &[Reading; 2], error: &mut Diagnostic) {
        error.examples = readings
            .iter()
            .map(|reading| self.text(&reading.tokens))
            .collect();
        let [first, second] = readings.each_ref().map(|reading| {
            let (before, after) = reading.tokens.split_at(reading.choice);
            printable(format!("{} • {}", self.text(before), self.text(after)).trim())
        });
        error.notes.push(format!(
            "the choice is at the dot:\nfirst:  {first}\nsecond: {second}"
        ));
    }

    pub fn two_trees(&self, readings: &[Reading; 2], error: &mut Diagnostic) {
        error.examples = vec![self.text(&readings[0].tokens)];
        let covers = |reading: &Reading, node: &Extent| {
            reading
                .nodes
                .iter()
                .any(|other| (other.start, other.end) == (node.start, node.end))
        };
        let own = |side: usize| -> Vec<_> {
            let mut own: Vec<_> = readings[side]
                .nodes
                .iter()
                .filter(|node| node.end > node.start + 1 && !covers(&readings[1 - side], node))
                .collect();
            own.dedup_by_key(|node| (node.start, node.end));
            own
        };
        // Brackets alone are easiest to read; names and then numbers are added only if the trees look alike without.
        let grouped =
            [0, 1].map(|side| self.bracketed(&readings[side], &own(side), |_| String::new()));
        let named = |numbered: bool| {
            let name = |node: &Extent| {
                let number = node
                    .alternative
                    .filter(|_| numbered)
                    .map(|index| format!("#{}", index + 1));
                self.grammar.rules[node.rule].name.clone() + &number.unwrap_or_default()
            };
            readings.each_ref().map(|reading| {
                self.bracketed(reading, &reading.nodes.iter().collect::<Vec<_>>(), name)
            })
        };
        let trees = if own(0).is_empty() || own(1).is_empty() {
            named(false)
        } else {
            grouped
        };
        let [first, second] = if trees[0] == trees[1] {
            named(true)
        } else {
            trees
        };
        if first == second {
            return error.notes.push(format!(
                "both give {first}\nthey differ inside rules that make no node"
            ));
        }
        error
            .notes
            .push(format!("first:  {first}\nsecond: {second}"));
        error.trees = vec![first, second];
    }

    /// The tokens with brackets around some of the nodes, which are in the reading's order.
    fn bracketed(
        &self,
        reading: &Reading,
        nodes: &[&Extent],
        name: impl Fn(&Extent) -> String,
    ) -> String {
        // Finished pieces of text, each with the number of the reading's nodes and tokens that came before it.
        let mut pieces: Vec<((usize, usize), String)> = Vec::new();
        let mut tokens = 0;
        let mut wanted = nodes.iter().peekable();
        for (index, node) in reading.nodes.iter().enumerate() {
            pieces.extend(
                (tokens..node.end)
                    .map(|at| ((at, index), printable(&self.texts[reading.tokens[at]]))),
            );
            tokens = node.end;
            if wanted.next_if(|&&next| std::ptr::eq(next, node)).is_some() {
                let place = (node.start, node.first_inner);
                let inside = pieces.split_off(pieces.partition_point(|(start, _)| *start < place));
                let inside: Vec<_> = inside.into_iter().map(|(_, text)| text).collect();
                pieces.push((place, format!("{}[{}]", name(node), inside.join(" "))));
            }
        }
        pieces
            .into_iter()
            .map(|(_, text)| text)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

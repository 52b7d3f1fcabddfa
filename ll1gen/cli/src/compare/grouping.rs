//! How a grammar groups a sentence, whatever it calls the groups.
//!
//! A *group* is the tokens of a node, if they are more than one and fewer than all. So `a + b * c` has the one group
//! `b * c` both with precedence declarations and with a rule for each level.

use std::collections::BTreeSet;

use ll1gen::tooling::{Plain, TokenId, printable};

use super::acceptor::{Acceptor, Spelling};
use super::recogniser::chart_of;
use crate::earley::{Chart, Use};

const MAX_WORK: usize = 1_000_000;

/// For each group, the index of its first token and the index after its last. Tokens without a text do not count.
pub type Groups = BTreeSet<(usize, usize)>;

pub struct Grouper {
    /// For a grammar that has no parser.
    chart: Chart,
    /// The steps of Earley's algorithm so far.
    pub work: usize,
}

impl Grouper {
    pub fn new(acceptor: &Acceptor<'_>) -> Self {
        Self {
            chart: chart_of(&Plain::new(&acceptor.subject.grammar)),
            work: 0,
        }
    }

    /// The groups of a sentence, or `None` if no tree was found for it.
    pub fn groups(&mut self, acceptor: &Acceptor<'_>, spelling: &Spelling) -> Option<Groups> {
        let spans: Vec<(usize, usize)> = match acceptor.subject.built {
            Some(_) => {
                let tree = acceptor.tree(spelling)?;
                let spans = tree.walk().nodes().map(|node| node.span());
                spans.map(|span| (span.start, span.end)).collect()
            }
            None => self.spans_by_earley(acceptor, spelling)?,
        };
        let words = Vec::from_iter(words(spelling));
        let group = |(start, end)| {
            let first = words.partition_point(|word| word.end <= start);
            (first, words.partition_point(|word| word.start < end))
        };
        let is_proper =
            |&(first, end): &(usize, usize)| (2..words.len()).contains(&end.saturating_sub(first));
        Some(spans.into_iter().map(group).filter(is_proper).collect())
    }

    /// Where each node of some derivation starts and ends in the text.
    fn spans_by_earley(
        &mut self,
        acceptor: &Acceptor<'_>,
        spelling: &Spelling,
    ) -> Option<Vec<(usize, usize)>> {
        let subject = acceptor.subject;
        let tokens = spelling
            .tokens
            .iter()
            .filter(|(token, _)| !subject.grammar.tokens[*token].is_skipped);
        let tokens = Vec::from_iter(tokens);
        let matches =
            |at: usize, wanted: TokenId| subject.scanner.can_stand_for(tokens[at].0, wanted);
        let start = self.chart.predictions(subject.root(), 0);
        let last = self
            .chart
            .read(start, tokens.len(), matches, |_, _| false, MAX_WORK);
        let root = last.and_then(|last| last.roots(subject.root()).next());
        self.work += self.chart.work;
        let span = |piece| {
            let Use::Production(item, end) = piece else {
                return None;
            };
            let is_node = !subject.grammar.rules.get(item.rule.0)?.is_hidden;
            (is_node && item.origin < end)
                .then(|| (tokens[item.origin].1.start, tokens[end - 1].1.end))
        };
        Some(
            self.chart
                .derivation(root?)
                .into_iter()
                .filter_map(span)
                .collect(),
        )
    }
}

fn words(spelling: &Spelling) -> impl Iterator<Item = std::ops::Range<usize>> {
    let spans = spelling.words.iter().cloned();
    spans.filter(|span| !span.is_empty())
}

/// A sentence on one line, with brackets around each group: `a + [b * c]`.
pub fn draw(spelling: &Spelling, groups: &Groups) -> String {
    let bracketed = |(index, span)| {
        let opening = groups.iter().filter(|group| group.0 == index).count();
        let closing = groups.iter().filter(|group| group.1 == index + 1).count();
        let word: &str = &spelling.text[span];
        // The sentence's own brackets must not look like those of a group.
        let word = if word.contains(['[', ']']) {
            format!("{word:?}")
        } else {
            printable(word)
        };
        format!("{}{word}{}", "[".repeat(opening), "]".repeat(closing))
    };
    Vec::from_iter(words(spelling).enumerate().map(bracketed)).join(" ")
}

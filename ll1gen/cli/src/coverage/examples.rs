//! Finds a short sentence that uses a part of a grammar.
//!
//! It derives a shortest sentence through the part, and then longer and more random ones. Guards, `@prefer` and tokens
//! that run together can spoil any of those, so each is parsed to see whether it really uses the part.

use ll1gen::tooling::sampling::{ProductionId, Random, Sentences, Texts, spaced};
use ll1gen::tooling::{Built, Grammar, Production, RuleId, Scanner, Symbol, TokenId, Written};

use super::parts::{Kind, Part};
use super::tracker::Tracker;

/// How many sentences are tried for a part, from each entry point.
const TRIES: usize = 120;

pub struct Examples<'a> {
    /// Of the grammar with the clauses of `@any_order` in order.
    written: &'a Written<'a>,
    built: &'a Built,
    /// For each entry point.
    sentences: Vec<Sentences>,
    texts: Texts,
    shortest: Vec<String>,
}

impl<'a> Examples<'a> {
    pub fn new(written: &'a Written<'a>, scanner: Scanner, built: &'a Built) -> Self {
        let grammar = written.plain.grammar;
        Self {
            written,
            built,
            sentences: grammar
                .entries
                .iter()
                .map(|&entry| Sentences::new(written, entry))
                .collect(),
            shortest: scanner.shortest_texts(grammar),
            texts: Texts::new(grammar, scanner),
        }
    }

    fn grammar(&self) -> &'a Grammar {
        self.written.plain.grammar
    }

    /// A text that uses the tracker's part with an index, and the index of its entry point.
    pub fn find(&mut self, tracker: &mut Tracker<'_>, index: usize) -> Option<(usize, String)> {
        let part = tracker.parts()[index];
        let targets = self.targets(part);
        let random = &mut Random::new(0);
        for entry in 0..self.sentences.len() {
            let targets = targets
                .iter()
                .filter(|target| self.sentences[entry].reaches(target.0));
            let mut targets = Vec::from_iter(targets.copied());
            targets.sort_by_key(|&target| self.sentences[entry].least_tokens_with(Some(target)));
            for (attempt, &target) in targets.iter().cycle().take(TRIES).enumerate() {
                let round = attempt / targets.len().min(4);
                let Some(text) = self.text(part, entry, target, round, random) else {
                    continue;
                };
                let parsed = self.built.parser(entry).parse_recovering(&text);
                if tracker
                    .used_by(&parsed)
                    .is_some_and(|is_used| is_used[index])
                {
                    return Some((entry, text.clone()));
                }
            }
        }
        None
    }

    /// The productions that may lead to a part.
    fn targets(&self, part: Part) -> Vec<ProductionId> {
        let plain = &self.written.plain;
        let leads_there = |rule: RuleId, production: &Production| match part.kind {
            Kind::Token(token) if self.grammar().tokens[token].is_skipped => true,
            Kind::Token(token) => production.symbols.contains(&Symbol::Token(token)),
            Kind::Absent => production.span == part.span && production.symbols.is_empty(),
            Kind::Present => plain.span(rule) == part.span && production.span != part.span,
            Kind::Alternative => production.span == part.span,
        };
        let of_rule = |rule: RuleId| {
            let productions = plain.rules[rule].productions.iter().enumerate();
            productions
                .filter(move |(_, own)| leads_there(rule, own))
                .map(move |(index, _)| (rule, index))
        };
        plain.rule_ids().flat_map(of_rule).collect()
    }

    /// A sentence through a production. In round 0 it is a shortest one, with the shortest text of each token.
    fn text(
        &mut self,
        part: Part,
        entry: usize,
        target: ProductionId,
        round: usize,
        random: &mut Random,
    ) -> Option<String> {
        let grammar = self.grammar();
        let addition = random.below(round / 2 + 1);
        let tokens = self.sentences[entry]
            .sentence_with(target, addition, random)?
            .tokens;
        let mut columns = spaced(grammar, &self.built.tables, entry, &tokens, random);
        if let Kind::Token(token) = part.kind
            && grammar.tokens[token].is_skipped
        {
            let at = if round == 0 {
                columns.len()
            } else {
                random.below(columns.len() + 1)
            };
            columns.insert(at, token);
        }
        if round % 2 == 1 {
            return Some(self.texts.join(&columns, random));
        }
        let with_text = |&column: &TokenId| {
            (
                column,
                self.shortest[grammar.in_column(column).0.0].as_str(),
            )
        };
        Some(self.texts.spell(columns.iter().map(with_text)).0)
    }
}

//! Finds a short sentence that uses a part of a grammar.
//!
//! It derives a shortest sentence through the part, and then longer and more random ones. Guards, `@prefer` and tokens
//! that run together can spoil any of those, so each is parsed to see whether it really uses the part.

use std::ops::RangeInclusive;

use ll1gen::tooling::sampling::{ProductionId, Random, Sentences, Texts, spaced};
use ll1gen::tooling::{Built, Grammar, Production, RuleId, Scanner, Symbol, TokenId, Written};

use super::parts::{Kind, Part};
use super::tracker::Tracker;

/// How many sentences are tried for a part: one for each rule, since a larger grammar has more contexts, within these bounds.
const TRIES: RangeInclusive<usize> = 40..=1_000;
/// After the first sentence that uses the part, this many more are tried in the hope of a shorter one.
const TRIES_FOR_BREVITY: usize = 12;
/// The most tokens that are added to a shortest sentence.
const MAX_ADDITION: usize = 12;
/// One round in this many has random texts for its tokens, in case the shortest ones run together.
const RANDOM_TEXTS: usize = 8;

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
        (0..self.sentences.len())
            .find_map(|entry| Some((entry, self.find_from(entry, tracker, index)?)))
    }

    fn find_from(
        &mut self,
        entry: usize,
        tracker: &mut Tracker<'_>,
        index: usize,
    ) -> Option<String> {
        let part = tracker.parts()[index];
        let mut targets = self.targets(part);
        targets.retain(|target| self.sentences[entry].reaches(target.0));
        targets.sort_by_key(|&target| self.sentences[entry].least_tokens_with(Some(target)));

        let random = &mut Random::new(0);
        let mut tries = self
            .written
            .plain
            .rules
            .len()
            .clamp(*TRIES.start(), *TRIES.end());
        let mut found = Vec::new();
        for (attempt, &target) in targets.iter().cycle().enumerate() {
            if attempt >= tries {
                break;
            }
            let round = attempt / targets.len().min(4);
            let built = self.built;
            let uses_part = |text: &String| {
                let parsed = built.parser(entry).parse_recovering(text);
                tracker.used_by(&parsed).is_ok_and(|is_used| is_used[index])
            };
            if let Some(text) = self
                .text(part, entry, target, round, random)
                .filter(uses_part)
            {
                found.push(text);
                tries = tries.min(attempt + TRIES_FOR_BREVITY);
            }
        }
        found.into_iter().min_by_key(|text| {
            (
                text.split_whitespace().map(str::len).sum::<usize>(),
                text.matches('\n').count(),
            )
        })
    }

    /// The productions that may lead to a part. If none is the part itself, they are those around it.
    fn targets(&self, part: Part) -> Vec<ProductionId> {
        let plain = &self.written.plain;
        let exact = self.productions_where(|rule, production| match part.kind {
            Kind::Token(token) if self.grammar().tokens[token].is_skipped => true,
            Kind::Token(token) => production.symbols.contains(&Symbol::Token(token)),
            Kind::Absent => production.span == part.span && production.symbols.is_empty(),
            Kind::Present => plain.span(rule) == part.span && production.span != part.span,
            Kind::Alternative => production.span == part.span,
        });
        if !exact.is_empty() {
            return exact;
        }
        self.productions_where(|_, Production { span, .. }| {
            span.file == part.span.file
                && span.start <= part.span.start
                && part.span.end <= span.end
        })
    }

    fn productions_where(
        &self,
        is_wanted: impl Fn(RuleId, &Production) -> bool,
    ) -> Vec<ProductionId> {
        let plain = &self.written.plain;
        let all = plain.rule_ids().flat_map(|rule| {
            (0..plain.rules[rule].productions.len()).map(move |index| (rule, index))
        });
        all.filter(|&(rule, index)| is_wanted(rule, &plain.rules[rule].productions[index]))
            .collect()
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
        let addition = random.below(MAX_ADDITION.min(round / 2) + 1);
        let tokens = self.sentences[entry]
            .sentence_with(target, addition, random)?
            .tokens;
        let mut columns = spaced(grammar, &self.built.tables, entry, &tokens, random);
        // White space may come of itself, so a skipped token is put in only after round 0.
        if let Kind::Token(token) = part.kind
            && grammar.tokens[token].is_skipped
            && round > 0
        {
            let at = if round == 1 {
                columns.len()
            } else {
                random.below(columns.len() + 1)
            };
            columns.insert(at, token);
        }
        if round % RANDOM_TEXTS == RANDOM_TEXTS - 1 {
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

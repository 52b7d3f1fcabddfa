//! Says which tokens fit after which, in any grammar.

use std::collections::HashMap;

use ll1gen::tooling::{Plain, TokenId};
use ll1gen_runtime::internal::{self, Config, Spacing, Tables};

use super::subject::Subject;
use crate::earley::{Chart, Item};

/// What a step of Earley's algorithm costs in time and memory, in steps of the parser's recogniser.
const EARLEY_STEP: usize = 4;

/// The state after some tokens. Prefixes with equal states have the same continuations.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum State {
    Parser(Config),
    /// The index of a column.
    Earley(usize),
}

/// Follows the grammar's parser if it has one, and otherwise its productions.
pub struct Recogniser<'a> {
    subject: &'a Subject,
    parser: Option<(internal::Recogniser<'a>, &'a Tables)>,
    chart: Chart,
    /// The column that each set of scanned items has made.
    columns: HashMap<Vec<Item>, usize>,
    pub start: State,
}

/// An Earley chart of a grammar without its error productions.
pub fn chart_of(plain: &Plain<'_>) -> Chart {
    let mut chart = Chart::of(plain);
    for rule in plain.rule_ids() {
        let productions = 0..plain.rules[rule].productions.len();
        for production in productions.filter(|&own| plain.is_error(rule, own)) {
            chart.rule_out(rule, production);
        }
    }
    chart
}

impl<'a> Recogniser<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let tables = subject.built.as_ref().map(|built| &built.tables);
        let mut parser = tables.map(|tables| (internal::Recogniser::new(tables), tables));
        let mut chart = chart_of(&Plain::new(&subject.grammar));
        let start = match &mut parser {
            Some((parser, _)) => State::Parser(parser.start(subject.entry)),
            None => {
                State::Earley(chart.add_column(chart.predictions(subject.root(), 0), |_| false))
            }
        };
        Self {
            subject,
            parser,
            chart,
            columns: HashMap::new(),
            start,
        }
    }

    /// The state after a token, if that fits.
    pub fn after(&mut self, state: State, token: TokenId, spacing: Spacing) -> Option<State> {
        match state {
            State::Parser(config) => self.parser_after(config, token, spacing).map(State::Parser),
            State::Earley(column) => self.earley_after(column, token).map(State::Earley),
        }
    }

    fn parser_after(&mut self, config: Config, token: TokenId, spacing: Spacing) -> Option<Config> {
        let own = &self.subject.grammar.tokens[token];
        match own.literal().filter(|_| own.is_split()) {
            Some(literal) => self.after_parts(config, token, &literal.text, spacing),
            None => self.after_whole(config, token, spacing),
        }
    }

    fn after_whole(&mut self, config: Config, token: TokenId, spacing: Spacing) -> Option<Config> {
        let (parser, tables) = self.parser.as_mut()?;
        parser.after(config, token.0 as u16 + tables.offset(spacing))
    }

    /// The configuration after all the ways to read the end `text` of a split token. That text is short.
    fn after_parts(
        &mut self,
        config: Config,
        split: TokenId,
        text: &str,
        spacing: Spacing,
    ) -> Option<Config> {
        let mut ends = Vec::new();
        for (part, rest) in self.subject.grammar.first_parts(split, text) {
            ends.extend(match self.after_whole(config, part, spacing) {
                Some(next) if !rest.is_empty() => {
                    self.after_parts(next, split, rest, Spacing::Adjacent)
                }
                next => next,
            });
        }
        let (parser, _) = self.parser.as_mut()?;
        ends.into_iter()
            .reduce(|first, second| parser.either(first, second))
    }

    fn earley_after(&mut self, column: usize, token: TokenId) -> Option<usize> {
        let scanner = &self.subject.scanner;
        let mut kernel = self
            .chart
            .scan(column, |wanted| scanner.can_stand_for(token, wanted));
        if kernel.is_empty() {
            return None;
        }
        kernel.sort_unstable();
        let add = |kernel: &Vec<Item>| self.chart.add_column(kernel.clone(), |_| false);
        Some(*self.columns.entry(kernel).or_insert_with_key(add))
    }

    /// Whether the input can end here, after some space.
    pub fn accepts(&mut self, state: State, spacing: Spacing) -> bool {
        match state {
            State::Parser(config) => {
                let end = self.after_whole(config, TokenId::END, spacing);
                end.is_some_and(Config::is_accepted)
            }
            State::Earley(column) => self.chart.columns[column]
                .roots(self.subject.root())
                .next()
                .is_some(),
        }
    }

    /// The work so far. It is `usize::MAX` once the parser has run out of its own budget, and its answers mean nothing.
    pub fn steps(&self) -> usize {
        match &self.parser {
            Some((parser, _)) if parser.is_exhausted => usize::MAX,
            Some((parser, _)) => parser.steps as usize,
            None => EARLEY_STEP * self.chart.work,
        }
    }
}

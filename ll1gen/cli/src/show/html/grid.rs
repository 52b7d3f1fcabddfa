//! The LL(1) table as a grid, and what settles each of its clashes.

use std::collections::BTreeMap;

use ll1gen::tooling::{RuleId, Sources, TokenId};

use super::markup::escape;
use crate::course::settlement::{Settlement, Settler};
use crate::course::table::{self, LlTable};
use crate::show::symbols::Symbols;

/// With more columns than this, cells hold numbers unless the reader has chosen.
const MOST_SPELT_OUT: usize = 12;
/// With more than this, their headings stand upright, and a run of empty cells is one.
const MOST_WIDE: usize = 20;

pub struct Grid<'a> {
    symbols: &'a Symbols<'a>,
    sources: &'a Sources,
    table: &'a LlTable,
    columns: Vec<TokenId>,
    /// The number of each rule's first production, if cells hold numbers.
    numbers: Option<Vec<usize>>,
    settlements: BTreeMap<(RuleId, TokenId), Settlement>,
}

impl Settlement {
    fn class(&self) -> &'static str {
        match self {
            Self::Conflict => "clash",
            Self::Unknown => "open",
            _ => "settled",
        }
    }

    fn words(&self) -> String {
        match self {
            Self::Conflict => "nothing yet: it is reported as a conflict",
            Self::Unknown => "not known until the grammar builds",
            Self::Unused => "no entry point reaches this rule",
            Self::Prefer => "@prefer",
            Self::Commit => "@commit",
            Self::Guard => "a guard",
            Self::Precedence => "precedence, with left recursion as a loop",
            Self::LeftRecursion => "left recursion, which becomes a loop",
            Self::WhileParsing => "reading ahead while parsing",
            Self::Lookahead(tokens) => return format!("{tokens} tokens of lookahead"),
            Self::Factoring => "factoring out the common prefix",
            Self::Substitution => "substituting the rules that begin alike, and factoring",
            Self::Context => "a copy of the rule for each caller",
            Self::Elsewhere => "rewriting the rules around it; one token then decides",
        }
        .to_string()
    }
}

impl<'a> Grid<'a> {
    /// `wants_numbers` is `None` if the reader has not chosen.
    pub fn new(
        symbols: &'a Symbols<'a>,
        sources: &'a Sources,
        table: &'a LlTable,
        settler: &Settler<'_>,
        wants_numbers: Option<bool>,
    ) -> Self {
        let columns = table::columns(symbols.plain);
        let has_numbers = wants_numbers.unwrap_or(columns.len() > MOST_SPELT_OUT);
        let clashes = table
            .cells
            .iter()
            .filter(|(_, productions)| productions.len() > 1);
        let settle = |((rule, word), productions): (&(RuleId, Vec<TokenId>), &Vec<usize>)| {
            (
                (*rule, word[0]),
                settler.settle(*rule, word[0], productions),
            )
        };
        Self {
            symbols,
            sources,
            table,
            columns,
            numbers: has_numbers.then(|| table::first_numbers(symbols.plain)),
            settlements: clashes.map(settle).collect(),
        }
    }

    pub fn has_numbers(&self) -> bool {
        self.numbers.is_some()
    }

    pub fn html(&self) -> String {
        let plain = self.symbols.plain;
        let density = if self.columns.len() > MOST_WIDE {
            " dense"
        } else {
            ""
        };
        let mut html = format!(
            "<div class=\"scroll tall\"><table class=\"grid ruled mono{density}\">\n<tr><th></th>"
        );
        for &token in &self.columns {
            html += &format!("<th>{}</th>", self.symbols.tokens_html([token]));
        }
        html += "</tr>\n";
        // A rule's groups come right after it.
        let mut rules = Vec::from_iter(plain.rule_ids());
        rules.sort_by_key(|&rule| plain.rules[rule].owner);
        html.extend(rules.into_iter().map(|rule| self.row(rule)));
        html + "</table></div>\n"
    }

    fn row(&self, rule: RuleId) -> String {
        let mut html = format!("<tr><th>{}", self.heading(rule));
        if let Some(numbers) = &self.numbers {
            for index in 0..self.symbols.plain.rules[rule].productions.len() {
                let body = self.symbols.body_html(rule, index);
                html += &format!(
                    "<div class=\"production\"><b>{}</b> {body}</div>",
                    numbers[rule] + index
                );
            }
        }
        html += "</th>";
        let cells = Vec::from_iter(self.columns.iter().map(|&token| self.cell(rule, token)));
        let is_large = self.columns.len() > MOST_WIDE;
        for run in cells.chunk_by(|a, b| is_large && a.is_none() && b.is_none()) {
            html += &match run {
                [Some(cell)] => cell.clone(),
                [_] => "<td></td>".to_string(),
                _ => format!("<td colspan=\"{}\"></td>", run.len()),
            };
        }
        html + "</tr>\n"
    }

    /// A group or repetition comes with its place, since another may be spelt alike.
    fn heading(&self, rule: RuleId) -> String {
        let (plain, link) = (self.symbols.plain, self.symbols.link(rule));
        if plain.rules[rule].part.is_none() {
            return link;
        }
        let owner = escape(self.symbols.rule(plain.rules[rule].owner));
        let (line, column) = self.sources.locate(plain.span(rule));
        format!("{link} <small>in {owner}, at {line}:{column}</small>")
    }

    fn cell(&self, rule: RuleId, token: TokenId) -> Option<String> {
        let productions = self.table.cells.get(&(rule, vec![token]))?;
        let entries = productions.iter().map(|&index| match &self.numbers {
            Some(numbers) => (numbers[rule] + index).to_string(),
            None => self.symbols.body_html(rule, index),
        });
        let entries =
            Vec::from_iter(entries).join(if self.numbers.is_some() { " " } else { "<br>" });
        let remark = self.settlements.get(&(rule, token)).map(|settlement| {
            format!(
                " class=\"{}\" title=\"settled by: {}\"",
                settlement.class(),
                settlement.words()
            )
        });
        let remark = remark.unwrap_or_default();
        Some(format!(
            "<td data-cell=\"{} {}\"{remark}>{entries}</td>",
            rule.0, token.0
        ))
    }

    /// What the colours of the grid mean.
    pub fn introduction(&self) -> &'static str {
        let is_open = |own: &Settlement| matches!(own, Settlement::Conflict | Settlement::Unknown);
        if self.settlements.is_empty() {
            "<p>No cell has two productions: the grammar is LL(1) as written.</p>\n"
        } else if self.settlements.values().any(is_open) {
            "<p>This is the grammar as written. A <span class=\"clash\">red</span> cell is part of a conflict. A \
             <span class=\"open\">yellow</span> one has several productions too, but ll1gen may settle it by itself.</p>\n"
        } else {
            "<p>This is the grammar as written, and it builds. A <span class=\"settled\">blue</span> cell has several \
             productions, so one token alone does not choose; ll1gen has settled each, as listed below.</p>\n"
        }
    }

    /// A row for all the tokens at which the same productions are settled in the same way.
    pub fn clashes(&self) -> String {
        let mut groups: BTreeMap<_, Vec<TokenId>> = BTreeMap::new();
        for (&(rule, token), settlement) in &self.settlements {
            let owner = self.symbols.plain.rules[rule].owner;
            let productions = &self.table.cells[&(rule, vec![token])];
            groups
                .entry((owner, rule, productions, settlement))
                .or_default()
                .push(token);
        }
        let rows = groups
            .into_iter()
            .map(|((_, rule, productions, settlement), tokens)| {
                let bodies = productions
                    .iter()
                    .map(|&index| self.symbols.body_html(rule, index));
                format!(
                    "<tr><td>{}</td><td>{}</td><td>{}</td><td class=\"{}\">{}</td></tr>\n",
                    self.heading(rule),
                    self.symbols.tokens_html(tokens),
                    Vec::from_iter(bodies).join("<br><b>|</b> "),
                    settlement.class(),
                    settlement.words(),
                )
            });
        match String::from_iter(rows).as_str() {
            "" => String::new(),
            rows => format!(
                "<div class=\"scroll\"><table class=\"ruled mono clashes\">\n\
                 <tr><th>rule</th><th>next token</th><th>productions</th><th>settled by</th></tr>\n{rows}</table></div>\n"
            ),
        }
    }
}

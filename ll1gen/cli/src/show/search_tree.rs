//! A backtracking search as a tree: each form stands under the one that it was expanded from.

use std::io::{self, Write};

use ll1gen::tooling::{RuleId, Symbol, TokenId, Written, printable};

use super::columns::{self, abridged, count};
use super::symbols::{Symbols, or_empty};
use super::{derivation, dot};
use crate::arguments::Search;
use crate::course::search::{self, Bounds, Fate, Order, SearchResult};

/// The most forms that are drawn, and the most symbols of each.
const FORMS: usize = 40;
const SYMBOLS: usize = 24;

pub struct Form {
    /// When it was visited, from 1.
    pub number: usize,
    pub depth: usize,
    pub text: String,
    pub fate: Fate,
    parent: Option<usize>,
}

pub struct SearchTree {
    /// The first that were visited, each before those that were made from it.
    pub forms: Vec<Form>,
    pub outcome: SearchResult,
    /// What one dead end is called, and several.
    dead_end: [&'static str; 2],
}

impl SearchTree {
    pub fn new(
        symbols: &Symbols<'_>,
        start: RuleId,
        tokens: &[TokenId],
        kind: Search,
        budget: usize,
    ) -> Self {
        Self::within(symbols, start, tokens, kind, &Bounds::plain(budget), FORMS)
    }

    /// Keeps the first `shown` forms.
    pub fn within(
        symbols: &Symbols<'_>,
        start: RuleId,
        tokens: &[TokenId],
        kind: Search,
        bounds: &Bounds<'_>,
        shown: usize,
    ) -> Self {
        let order = Order {
            is_depth_first: kind == Search::Dfs,
            is_leftmost: kind != Search::Bfs,
        };
        // The numbers of the visits that lead to a form sort it into its place.
        let mut visited: Vec<(Vec<usize>, Form)> = Vec::new();
        let visit = |form: &[Symbol], fate, parent: Option<usize>| {
            if visited.len() < shown {
                let mut path = parent.map_or_else(Vec::new, |parent| visited[parent].0.clone());
                let names = form.iter().map(|&symbol| symbols.symbol(symbol));
                let form = Form {
                    number: visited.len() + 1,
                    depth: path.len(),
                    text: or_empty(abridged(names, SYMBOLS).join(" ")),
                    fate,
                    parent: parent.map(|parent| parent + 1),
                };
                path.push(form.number);
                visited.push((path, form));
            }
        };
        let outcome = search::search(symbols.plain, start, tokens, order, bounds, visit);
        visited.sort_by(|a, b| a.0.cmp(&b.0));
        Self {
            forms: visited.into_iter().map(|(_, form)| form).collect(),
            outcome,
            dead_end: if order.is_depth_first {
                ["backtrack", "backtracks"]
            } else {
                ["pruned"; 2]
            },
        }
    }

    pub fn remark(&self, form: &Form) -> &'static str {
        match form.fate {
            Fate::Expanded => "",
            Fate::DeadEnd => self.dead_end[0],
            Fate::Found => "found",
        }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rails = derivation::Rails::default();
        let mut rows = Vec::new();
        for (index, form) in self.forms.iter().enumerate() {
            let is_last = self.forms[index + 1..]
                .iter()
                .all(|later| later.parent != form.parent);
            let drawn = rails.before(form.depth, is_last) + &form.text;
            rows.push(columns::row([
                &form.number.to_string(),
                &drawn,
                self.remark(form),
            ]));
        }
        rows.extend((self.outcome.visited > self.forms.len()).then(|| columns::row(["…"])));
        columns::write(out, &rows, &[0])
    }

    /// A part of a graph.
    pub fn dot(&self) -> String {
        let mut text = "  subgraph cluster_search {\n    label=\"search\";\n".to_string();
        for form in &self.forms {
            let heading = format!("{}. {}", form.number, form.text);
            let lines = [heading.as_str(), self.remark(form)];
            let label = dot::label(&lines[..1 + usize::from(form.fate != Fate::Expanded)]);
            text += &format!("    form{} [label={label}];\n", form.number);
            if let Some(parent) = form.parent {
                text += &format!("    form{parent} -> form{};\n", form.number);
            }
        }
        text + "  }\n"
    }

    pub fn totals(&self) -> String {
        let [one, many] = self.dead_end;
        let forms = count(self.outcome.visited, "form", "forms");
        format!(
            "the search visits {forms} ({})",
            count(self.outcome.dead_ends, one, many)
        )
    }

    /// Why no derivation was found. It is empty if one was.
    pub fn failure(&self, written: &Written<'_>) -> String {
        match (
            &self.outcome.derivation,
            self.outcome.is_cut,
            written.left_recursion().first(),
        ) {
            (Some(_), ..) => String::new(),
            (None, false, _) => "no form is left: the input is no sentence".to_string(),
            (None, true, None) => "the search ran out of steps; --budget gives it more".to_string(),
            (None, true, Some(cycle)) => format!(
                "the search ran out of steps because of left recursion ({}):\n\
                 its forms grow and gain no leading token, so none can be pruned",
                printable(&written.plain.cycle_text(cycle))
            ),
        }
    }
}

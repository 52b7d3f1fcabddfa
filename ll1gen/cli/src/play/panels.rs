//! What the playground's tabs show.

use ll1gen::tooling::{Diagnostic, Interrupt, RuleId, TokenId, Written};
use serde_json::{Value, json};

use super::question::{Panel, Question};
use super::stage::{Stage, entry_names};
use super::units::Units;
use crate::arguments::{Recovery, Search, Side};
use crate::course::growth::{Growth, Set};
use crate::course::search::Bounds;
use crate::course::sentence::{MAX_TOKENS, Sentence};
use crate::course::settlement::Settler;
use crate::course::table::LlTable;
use crate::course::trace::Tracer;
use crate::show::html::grid::Grid;
use crate::show::html::markup::{escape, paragraph, table};
use crate::show::html::rules::Declarations;
use crate::show::html::{findings, search};
use crate::show::reasons::{Reasons, first_of_text};
use crate::show::search_tree::SearchTree;
use crate::show::set_rows;
use crate::show::symbols::Symbols;
use crate::show::trace_log::{Log, Row};

/// The most steps of a trace.
const MAX_STEPS: usize = 5_000;
/// The most forms that a search visits, the most symbols in all of them, and the most that it shows.
const MAX_FORMS: usize = 10_000;
const MAX_SYMBOLS: usize = 1_000_000;
const MAX_SHOWN_FORMS: usize = 1_000;
/// The most rules times tokens of a grammar whose sets, table and diagrams are shown.
const MAX_CELLS: usize = 1_000_000;

const WITHOUT_GUARDS: &str =
    "Sets and tables leave guards out, and so allow more than the parser does.";
const WITH_LEFT_RECURSION: &str = "The grammar is left-recursive, which a plain search may follow for ever. So this \
    one also drops a form if the rest of the input has no room for its symbols.";

#[derive(Default)]
struct Content {
    html: String,
    /// Those of a trace, which the page steps through.
    steps: Vec<Row>,
    /// For a table, whether its cells hold numbers.
    has_numbers: Option<bool>,
}

/// Why a panel has nothing to show.
struct Reason(String);

impl From<&str> for Reason {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<Diagnostic> for Reason {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(diagnostic.message)
    }
}

impl From<String> for Content {
    fn from(html: String) -> Self {
        Self {
            html,
            ..Self::default()
        }
    }
}

pub fn answer(
    stage: &Stage<'_>,
    panel: &Panel,
    question: &Question,
    interrupt: &Interrupt,
) -> Value {
    let content = content(stage, panel, question, interrupt);
    let content = content.unwrap_or_else(|Reason(text)| paragraph(&text).into());
    let units = Units::of(&question.input);
    let end = question.input.len();
    let steps = content.steps.into_iter().map(|row| {
        let texts = json!({ "stack": row.stack, "input": row.input, "action": row.action });
        units.located(row.next.unwrap_or(end..end), texts)
    });
    json!({ "html": content.html, "steps": Value::from_iter(steps), "numbers": content.has_numbers })
}

fn content(
    stage: &Stage<'_>,
    panel: &Panel,
    question: &Question,
    interrupt: &Interrupt,
) -> Result<Content, Reason> {
    let panels = || Panels::new(stage);
    Ok(match *panel {
        Panel::Conflicts => conflicts(stage).into(),
        Panel::Sets { ref of, has_steps } => panels()?.sets(of, has_steps)?.into(),
        Panel::Table { wants_numbers } => panels()?.table(wants_numbers)?,
        Panel::Why(rule, token) => panels()?.why(RuleId(rule), TokenId(token))?.into(),
        Panel::Diagrams => panels()?.diagrams().into(),
        Panel::Trace {
            recovery,
            is_as_written,
            top,
        } => panels()?.on_input(question, interrupt, |panels, sentence| {
            panels.trace(sentence, recovery, is_as_written, top)
        })?,
        Panel::Search(order) => panels()?.on_input(question, interrupt, |panels, sentence| {
            Ok(panels.search(sentence, order, interrupt)?.into())
        })?,
    })
}

fn conflicts(stage: &Stage<'_>) -> String {
    let note = stage.run.reading_note();
    let reading = note.map(|note| format!("<pre class=\"source\">{}</pre>\n", escape(&note)));
    reading.unwrap_or_default()
        + &findings::diagnostics(stage.run)
        + &findings::summary(&stage.summary)
}

/// The panels of a grammar whose names are resolved.
struct Panels<'a> {
    stage: &'a Stage<'a>,
    written: &'a Written<'a>,
    symbols: Symbols<'a>,
    has_guards: bool,
}

impl<'a> Panels<'a> {
    fn new(stage: &'a Stage<'a>) -> Result<Self, Reason> {
        let written = stage
            .written
            .ok_or("Mend the grammar's errors to see this.")?;
        let grammar = written.plain.grammar;
        if written.plain.rules.len() * grammar.tokens.len() > MAX_CELLS {
            return Err("The grammar is too large to show this; the command line can.".into());
        }
        Ok(Self {
            stage,
            written,
            symbols: Symbols::for_page(&written.plain),
            has_guards: grammar.first_guard.is_some(),
        })
    }

    fn caveat(&self) -> String {
        if self.has_guards {
            paragraph(WITHOUT_GUARDS)
        } else {
            String::new()
        }
    }

    fn reasons<'g>(&'g self, growth: &'g Growth) -> Reasons<'g> {
        Reasons {
            written: self.written,
            symbols: &self.symbols,
            growth,
        }
    }

    fn sets(&self, of: &str, has_steps: bool) -> Result<String, Reason> {
        let (written, symbols) = (self.written, &self.symbols);
        // The sets are as large as the table, so they share its limit.
        LlTable::new(written, 1)?;
        let mut html = self.caveat();
        if !of.trim().is_empty() {
            let line = first_of_text(written, symbols, of).unwrap_or_else(|message| message);
            html += &format!("<pre class=\"source\">{}</pre>\n", escape(&line));
        }
        let mut tables = Vec::new();
        if has_steps {
            let growth = Growth::new(written)?;
            tables.extend([Set::First, Set::Follow].map(|set| self.reasons(&growth).steps(set)));
        }
        tables.push(set_rows::of_rules(written, symbols));
        tables.push(set_rows::of_productions(written, symbols));
        let tables = String::from_iter(tables.iter().map(|rows| table(rows)));
        Ok(format!("{html}<div class=\"beside\">{tables}</div>"))
    }

    fn table(&self, wants_numbers: Option<bool>) -> Result<Content, Reason> {
        let Stage { run, built, .. } = self.stage;
        let table = LlTable::new(self.written, 1)?;
        let settler = Settler::new(self.written, built.as_ref(), &run.diagnostics);
        let grid = Grid::new(&self.symbols, &run.sources, &table, &settler, wants_numbers);
        Ok(Content {
            html: self.caveat() + grid.introduction() + &grid.html() + &grid.clashes(),
            has_numbers: Some(grid.has_numbers()),
            ..Content::default()
        })
    }

    fn why(&self, rule: RuleId, token: TokenId) -> Result<String, Reason> {
        let plain = &self.written.plain;
        if rule.0 >= plain.rules.len() || token.0 >= plain.grammar.tokens.len() {
            return Err("The table has no such cell.".into());
        }
        let lines = self.reasons(&Growth::new(self.written)?).cell(rule, token);
        Ok(format!(
            "<pre class=\"source\">{}</pre>\n",
            escape(&lines.join("\n"))
        ))
    }

    fn diagrams(&self) -> String {
        let declarations = Declarations {
            sources: &self.stage.run.sources,
            written: self.written,
            symbols: &self.symbols,
        };
        declarations.levels() + &declarations.rules() + &declarations.tokens()
    }

    /// Shows a panel that reads the input. If the input starts at a rule that is no entry point, the panel is that of
    /// the grammar which has this rule as its only one.
    fn on_input(
        &self,
        question: &Question,
        interrupt: &Interrupt,
        show: impl Fn(&Panels<'_>, &Sentence) -> Result<Content, Reason>,
    ) -> Result<Content, Reason> {
        let grammar = self.written.plain.grammar;
        let Some(rule) = &question.start else {
            return show(self, &self.sentence(&question.input, 0)?);
        };
        if let Some(entry) = entry_names(grammar).iter().position(|name| name == rule) {
            return show(self, &self.sentence(&question.input, entry)?);
        }
        let mut grammar = grammar.clone();
        let entry = grammar.start_at(rule).map_err(Reason)?;
        let mut written = Written::new(&grammar);
        written.interrupt = interrupt.clone();
        let mut run = self.stage.run.trial();
        let stage = Stage::build(&mut run, Some(&written));
        let panels = Panels::new(&stage)?;
        show(&panels, &panels.sentence(&question.input, entry)?)
    }

    fn sentence(&self, input: &str, entry: usize) -> Result<Sentence, Reason> {
        let Stage { scanner, built, .. } = self.stage;
        let scanner = scanner
            .as_ref()
            .ok_or("This needs a grammar that can cut a text into tokens.")?;
        let grammar = self.written.plain.grammar;
        let sentence = Sentence::new(grammar, scanner, built.as_ref(), entry, input.into());
        if sentence.tokens.len() > MAX_TOKENS {
            return Err(Reason(format!(
                "The input has too many tokens to show this: the limit is {MAX_TOKENS}."
            )));
        }
        Ok(sentence)
    }

    fn trace(
        &self,
        sentence: &Sentence,
        recovery: Option<Recovery>,
        is_as_written: bool,
        top: Side,
    ) -> Result<Content, Reason> {
        let built = self.stage.built.as_ref();
        let tracer = Tracer::new(self.written, built, recovery, is_as_written, 1);
        if let Some(obstacle) = tracer.obstacle() {
            return Err(obstacle.message().into());
        }
        let mut log = Log::new(&self.symbols, top, MAX_STEPS);
        let heading = log.record(&tracer, sentence)?;
        Ok(Content {
            html: paragraph(&format!("This is {heading}: {}.", log.totals())),
            steps: log.rows,
            has_numbers: None,
        })
    }

    fn search(
        &self,
        sentence: &Sentence,
        order: Search,
        interrupt: &Interrupt,
    ) -> Result<String, Reason> {
        if self.has_guards {
            return Err("A search cannot take guards.".into());
        }
        let start = self.written.plain.grammar.entries[sentence.entry];
        let is_left_recursive = !self.written.left_recursive_rules().is_empty();
        let bounds = Bounds {
            forms: MAX_FORMS,
            symbols: MAX_SYMBOLS,
            sets: is_left_recursive.then_some(self.written),
            interrupt: interrupt.clone(),
        };
        let tokens = &sentence.tokens;
        let tree = SearchTree::within(
            &self.symbols,
            start,
            tokens,
            order,
            &bounds,
            MAX_SHOWN_FORMS,
        );
        let verdict = match (&tree.outcome.derivation, tree.outcome.is_cut) {
            (Some(_), _) => "A derivation is found",
            (None, false) => "The input is no sentence, since no form is left",
            (None, true) => {
                "This input is too long for backtracking in this order, so try a shorter one"
            }
        };
        let mut words = format!("{verdict}: {}.", tree.totals());
        if tree.outcome.visited > MAX_SHOWN_FORMS {
            words += &format!(" The first {MAX_SHOWN_FORMS} are shown.");
        }
        let mut html = paragraph(&words);
        if is_left_recursive {
            html += &paragraph(WITH_LEFT_RECURSION);
        }
        Ok(html + &search::draw(&tree))
    }
}

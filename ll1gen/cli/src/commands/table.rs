//! `ll1gen table`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use ll1gen::tooling::{RuleId, Symbol, TokenId, Written};
use serde_json::{Value, json};

use crate::arguments;
use crate::console::{Console, Failure, Outcome};
use crate::course::growth::Growth;
use crate::course::table::{self, LlTable, Word};
use crate::job::Job;
use crate::show::columns::{self, count};
use crate::show::reasons::{Reasons, read_symbols};
use crate::show::symbols::Symbols;

/// A grid with more columns or characters a line is printed as a list.
const GRID_COLUMNS: usize = 30;
const GRID_WIDTH: usize = 160;

pub fn run(arguments: &arguments::Table, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    job.warn_of_guards(&grammar);
    let written = Written::new(&grammar);
    if let Some([rule, token]) = arguments.why.as_deref() {
        return explain(&mut job, &written, rule, token);
    }
    let mut table = job.check(LlTable::new(&written, arguments.k.into()))?;
    table.synch.retain(|_| arguments.synch);
    job.draw_diagnostics();
    if job.is_json {
        let (symbols, diagnostics) = (Symbols::for_json(&written.plain), job.diagnostics());
        return Ok(write_json(
            job.console.out,
            &symbols,
            &table,
            arguments,
            &diagnostics,
        )?);
    }
    let text = Text {
        table: &table,
        k: arguments.k,
        symbols: Symbols::for_people(&written.plain),
        numbers: arguments
            .numbers
            .then(|| table::first_numbers(&written.plain)),
    };
    Ok(text.write(job.console.out)?)
}

fn explain(job: &mut Job<'_, '_>, written: &Written<'_>, rule: &str, token: &str) -> Outcome {
    let symbols = &Symbols::for_people(&written.plain);
    let read = |text| read_symbols(symbols, text).map_err(Failure::Usage);
    let (&[Symbol::Rule(rule)], &[Symbol::Token(token)]) = (&read(rule)?[..], &read(token)?[..])
    else {
        return Err(Failure::Usage(
            "`--why` takes one rule, and then one token".into(),
        ));
    };
    let growth = &job.check(Growth::new(written))?;
    job.draw_diagnostics();
    let lines = Reasons {
        written,
        symbols,
        growth,
    }
    .cell(rule, token);
    let text = match job.is_json {
        true => json!({ "why": lines, "diagnostics": job.diagnostics() }).to_string(),
        false => lines.join("\n"),
    };
    Ok(writeln!(job.console.out, "{text}")?)
}

struct Text<'a> {
    table: &'a LlTable,
    k: u8,
    symbols: Symbols<'a>,
    /// The number of each rule's first production, if cells are to hold numbers.
    numbers: Option<Vec<usize>>,
}

impl Text<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(numbers) = &self.numbers {
            let plain = self.symbols.plain;
            let mut rows = Vec::new();
            for rule in plain.rule_ids() {
                let row = |index: usize| {
                    vec![
                        (numbers[rule] + index).to_string(),
                        self.symbols.production(rule, index),
                    ]
                };
                rows.extend((0..plain.rules[rule].productions.len()).map(row));
            }
            columns::write(out, &rows, &[0])?;
            writeln!(out)?;
        }
        columns::write(out, &self.grid().unwrap_or_else(|| self.list()), &[])?;
        let cells = self.table.cells.values();
        match cells.filter(|productions| productions.len() > 1).count() {
            0 => writeln!(out, "\nno clashes at k = {}", self.k),
            clashes => {
                let clashes = count(clashes, "clash", "clashes");
                writeln!(out, "\n{clashes} at k = {}, marked !!", self.k)
            }
        }
    }

    fn keys(&self) -> BTreeSet<&(RuleId, Word)> {
        self.table.cells.keys().chain(&self.table.synch).collect()
    }

    /// With one token of lookahead, every token has a column. Longer words are too many for that.
    fn words(&self) -> Vec<Word> {
        if self.k == 1 {
            let tokens = table::columns(self.symbols.plain).into_iter();
            return tokens.map(|token| vec![token]).collect();
        }
        let used = BTreeSet::from_iter(self.keys().into_iter().map(|key| key.1.clone()));
        let mut words = Vec::from_iter(used);
        words.sort_by_key(|word| word[0] == TokenId::END);
        words
    }

    /// `None` if it is too wide.
    fn grid(&self) -> Option<Vec<Vec<String>>> {
        let words = Some(self.words()).filter(|words| words.len() <= GRID_COLUMNS)?;
        let mut top = vec![String::new()];
        top.extend(words.iter().map(|word| self.symbols.word(word).join(" ")));
        let mut grid = vec![top];
        for rule in self.symbols.plain.rule_ids() {
            let mut row = vec![self.symbols.rule(rule).to_string()];
            row.extend(words.iter().map(|word| self.cell(&(rule, word.clone()))));
            grid.push(row);
        }
        let width: usize = columns::widths(&grid).iter().map(|width| width + 2).sum();
        (width <= GRID_WIDTH).then_some(grid)
    }

    fn list(&self) -> Vec<Vec<String>> {
        let mut rows = vec![columns::row(["rule", "lookahead", "production"])];
        for key @ (rule, word) in self.keys() {
            let word = self.symbols.word(word).join(" ");
            rows.push(columns::row([
                self.symbols.rule(*rule),
                &word,
                &self.cell(key),
            ]));
        }
        rows
    }

    fn cell(&self, key: &(RuleId, Word)) -> String {
        let Some(productions) = self.table.cells.get(key) else {
            return if self.table.synch.contains(key) {
                "synch"
            } else {
                ""
            }
            .to_string();
        };
        let entries = productions.iter().map(|&index| match &self.numbers {
            Some(numbers) => (numbers[key.0] + index).to_string(),
            None => self.symbols.body(key.0, index),
        });
        let mark = if productions.len() > 1 { "!! " } else { "" };
        format!("{mark}{}", Vec::from_iter(entries).join(" | "))
    }
}

/// Cell by cell, since all of them as one value could take gigabytes.
fn write_json(
    out: &mut dyn Write,
    symbols: &Symbols<'_>,
    table: &LlTable,
    arguments: &arguments::Table,
    diagnostics: &Value,
) -> io::Result<()> {
    write!(out, r#"{{"k":{}"#, arguments.k)?;
    let numbers = table::first_numbers(symbols.plain);
    let lists = [
        ("cells", Vec::from_iter(table.cells.keys())),
        ("synch", Vec::from_iter(&table.synch)),
    ];
    for (name, mut keys) in lists.into_iter().take(1 + usize::from(arguments.synch)) {
        keys.sort_by_cached_key(|(rule, word)| (symbols.rule(*rule), symbols.word(word)));
        write!(out, r#","{name}":["#)?;
        for (number, key @ (rule, word)) in keys.into_iter().enumerate() {
            let mut cell = json!({ "rule": symbols.rule(*rule), "lookahead": symbols.word(word) });
            if let Some(productions) = table.cells.get(key) {
                cell["productions"] = productions
                    .iter()
                    .map(|&index| symbols.right_side(*rule, index))
                    .collect();
                if arguments.numbers {
                    cell["numbers"] = productions
                        .iter()
                        .map(|index| numbers[*rule] + index)
                        .collect();
                }
            }
            write!(out, "{}{cell}", if number == 0 { "" } else { "," })?;
        }
        write!(out, "]")?;
    }
    writeln!(out, r#","diagnostics":{diagnostics}}}"#)
}

//! `ll1gen table`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use ll1gen::tooling::{RuleId, TokenId, Written};
use serde_json::{Value, json};

use crate::arguments;
use crate::console::{Console, Outcome};
use crate::course::table::{Table, Word};
use crate::job::Job;
use crate::show::columns::{self, count};
use crate::show::symbols::Symbols;

/// A grid with more columns or characters a line is printed as a list.
const GRID_COLUMNS: usize = 30;
const GRID_WIDTH: usize = 160;

pub fn run(arguments: &arguments::Table, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    job.warn_of_guards(&grammar);
    let written = Written::new(&grammar);
    let mut table = job.check(Table::new(&written, arguments.k.into()))?;
    table.synch.retain(|_| arguments.synch);
    job.draw_diagnostics();
    if job.is_json {
        let diagnostics = job.diagnostics();
        return Ok(write_json(
            job.console.out,
            &Symbols::for_json(&written.plain),
            &table,
            arguments,
            &diagnostics,
        )?);
    }
    let symbols = Symbols::for_people(&written.plain);
    let cell = |key: &(RuleId, Word)| match table.cells.get(key) {
        Some(productions) => {
            let bodies: Vec<_> = productions
                .iter()
                .map(|&index| symbols.body(key.0, index))
                .collect();
            if bodies.len() > 1 {
                format!("!! {}", bodies.join(" | "))
            } else {
                bodies.concat()
            }
        }
        None => if table.synch.contains(key) {
            "synch"
        } else {
            ""
        }
        .to_string(),
    };
    let keys: BTreeSet<_> = table.cells.keys().chain(&table.synch).collect();
    let mut words = Vec::from_iter(keys.iter().map(|key| &key.1).collect::<BTreeSet<_>>());
    words.sort_by_key(|word| word[0] == TokenId::END);
    let heading = |word: &Word| symbols.word(word).join(" ");
    let grid = (words.len() <= GRID_COLUMNS).then(|| {
        let row = |rule| {
            [symbols.rule(rule).to_string()]
                .into_iter()
                .chain(words.iter().map(|&word| cell(&(rule, word.clone()))))
                .collect()
        };
        let top = [String::new()]
            .into_iter()
            .chain(words.iter().map(|word| heading(word)))
            .collect();
        [top]
            .into_iter()
            .chain(written.plain.rule_ids().map(row))
            .collect::<Vec<Vec<_>>>()
    });
    let rows = grid
        .filter(|grid| {
            columns::widths(grid)
                .iter()
                .map(|width| width + 2)
                .sum::<usize>()
                <= GRID_WIDTH
        })
        .unwrap_or_else(|| {
            let rows = keys
                .iter()
                .map(|key| vec![symbols.rule(key.0).to_string(), heading(&key.1), cell(key)]);
            [columns::row(["rule", "lookahead", "production"])]
                .into_iter()
                .chain(rows)
                .collect()
        });
    columns::write(job.console.out, &rows, &[])?;
    Ok(match table
        .cells
        .values()
        .filter(|productions| productions.len() > 1)
        .count()
    {
        0 => writeln!(job.console.out, "\nno clashes at k = {}", arguments.k),
        clashes => writeln!(
            job.console.out,
            "\n{} at k = {}, marked !!",
            count(clashes, "clash", "clashes"),
            arguments.k
        ),
    }?)
}

/// Cell by cell, since all of them as one value could take gigabytes.
fn write_json(
    out: &mut dyn Write,
    symbols: &Symbols<'_>,
    table: &Table,
    arguments: &arguments::Table,
    diagnostics: &Value,
) -> io::Result<()> {
    write!(out, r#"{{"k":{}"#, arguments.k)?;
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
            }
            write!(out, "{}{cell}", if number == 0 { "" } else { "," })?;
        }
        write!(out, "]")?;
    }
    writeln!(out, r#","diagnostics":{diagnostics}}}"#)
}

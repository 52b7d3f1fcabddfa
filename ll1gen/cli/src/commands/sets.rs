//! `ll1gen sets`.

use ll1gen::tooling::{RuleId, Written};
use serde_json::{Map, Value, json};

use crate::arguments::Sets;
use crate::console::{Console, Failure, Outcome};
use crate::course::growth::{Addition, Growth, Set, Source, first_of};
use crate::course::table::LlTable;
use crate::job::Job;
use crate::show::reasons::{self, Reasons};
use crate::show::symbols::Symbols;
use crate::show::{columns, set_rows};

pub fn run(arguments: &Sets, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    job.warn_of_guards(&grammar);
    let written = Written::new(&grammar);
    let symbols = Symbols::for_people(&written.plain);
    if let Some(text) = &arguments.of {
        return first_of_string(&mut job, &written, &symbols, text);
    }
    // The sets are as large as the table, so they share its limit.
    job.check(LlTable::new(&written, 1))?;
    let growth = job.check(arguments.steps.then(|| Growth::new(&written)).transpose())?;
    job.draw_diagnostics();
    if job.is_json {
        let mut sets = as_json(&written, job.diagnostics());
        if let Some(growth) = growth {
            let names = Symbols::for_json(&written.plain);
            sets["steps"] = growth
                .additions
                .iter()
                .map(|own| step_as_json(&names, own))
                .collect();
        }
        return Ok(writeln!(job.console.out, "{sets}")?);
    }
    let mut tables = Vec::new();
    if let Some(growth) = &growth {
        let reasons = Reasons {
            written: &written,
            symbols: &symbols,
            growth,
        };
        tables.extend([Set::First, Set::Follow].map(|set| reasons.steps(set)));
    }
    tables.push(set_rows::of_rules(&written, &symbols));
    for rows in tables {
        columns::write(job.console.out, &rows, &[])?;
        writeln!(job.console.out)?;
    }
    Ok(columns::write(
        job.console.out,
        &set_rows::of_productions(&written, &symbols),
        &[],
    )?)
}

fn first_of_string(
    job: &mut Job<'_, '_>,
    written: &Written<'_>,
    symbols: &Symbols<'_>,
    text: &str,
) -> Outcome {
    job.draw_diagnostics();
    if !job.is_json {
        let line = reasons::first_of_text(written, symbols, text).map_err(Failure::Usage)?;
        return Ok(writeln!(job.console.out, "{line}")?);
    }
    let string = reasons::read_symbols(symbols, text).map_err(Failure::Usage)?;
    let (first, is_nullable) = first_of(written, &string);
    let names = Symbols::for_json(&written.plain);
    let result = json!({
        "of": Value::from_iter(string.iter().map(|&symbol| names.symbol(symbol))),
        "first": sorted(names.set(&first)),
        "nullable": is_nullable,
        "diagnostics": job.diagnostics(),
    });
    Ok(writeln!(job.console.out, "{result}")?)
}

fn sorted(mut names: Vec<&str>) -> Value {
    names.sort_unstable();
    json!(names)
}

fn step_as_json(symbols: &Symbols<'_>, addition: &Addition) -> Value {
    let by = |(rule, index)| json!({ "rule": symbols.rule(rule), "production": symbols.right_side(rule, index) });
    json!({
        "set": addition.set.name().to_lowercase(),
        "round": addition.round,
        "rule": symbols.rule(addition.rule),
        "tokens": sorted(symbols.word(&addition.tokens)),
        "empty": addition.source == Source::Empty,
        "by": addition.production.map(by),
    })
}

fn as_json(written: &Written<'_>, diagnostics: Value) -> Value {
    let symbols = Symbols::for_json(&written.plain);
    let own = || written.plain.grammar.rule_ids();
    let by_rule = |value: &dyn Fn(RuleId) -> Value| {
        own()
            .map(|rule| (symbols.rule(rule).to_string(), value(rule)))
            .collect::<Map<_, _>>()
    };
    let predict = |rule: RuleId| {
        let entry = |index| json!({ "production": symbols.right_side(rule, index), "lookahead": sorted(symbols.set(&written.predict(rule, index))) });
        (0..written.plain.rules[rule].productions.len())
            .map(entry)
            .collect()
    };
    json!({
        "nullable": sorted(own().filter(|&rule| written.is_nullable(rule)).map(|rule| symbols.rule(rule)).collect()),
        "first": by_rule(&|rule| sorted(symbols.set(written.first(rule)))),
        "follow": by_rule(&|rule| sorted(symbols.set(written.follow(rule)))),
        "predict": by_rule(&predict),
        "diagnostics": diagnostics,
    })
}

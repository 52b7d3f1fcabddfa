//! `ll1gen sets`.

use ll1gen::tooling::collections::BitSet;
use ll1gen::tooling::{RuleId, Written};
use serde_json::{Map, Value, json};

use crate::arguments::Sets;
use crate::console::{Console, Outcome};
use crate::course::table::Table;
use crate::job::Job;
use crate::show::columns;
use crate::show::symbols::Symbols;

pub fn run(arguments: &Sets, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    job.warn_of_guards(&grammar);
    let written = Written::new(&grammar);
    // The sets are as large as the table, so they share its limit.
    job.check(Table::new(&written, 1))?;
    job.draw_diagnostics();
    if job.is_json {
        let sets = as_json(&written, job.diagnostics());
        return Ok(writeln!(job.console.out, "{sets}")?);
    }
    let symbols = Symbols::for_people(&written.plain);
    let set = |set: &BitSet| symbols.set(set).join(" ");
    let mut rules = vec![columns::row(["rule", "nullable", "FIRST", "FOLLOW"])];
    let mut productions = vec![columns::row(["production", "PREDICT"])];
    for rule in written.plain.rule_ids() {
        let nullable = if written.is_nullable(rule) {
            "yes"
        } else {
            "no"
        };
        rules.push(columns::row([
            symbols.rule(rule),
            nullable,
            &set(written.first(rule)),
            &set(written.follow(rule)),
        ]));
        let indices = 0..written.plain.rules[rule].productions.len();
        productions.extend(indices.map(|index| {
            vec![
                symbols.production(rule, index),
                set(&written.predict(rule, index)),
            ]
        }));
    }
    columns::write(job.console.out, &rules, &[])?;
    writeln!(job.console.out)?;
    Ok(columns::write(job.console.out, &productions, &[])?)
}

fn as_json(written: &Written<'_>, diagnostics: Value) -> Value {
    let symbols = Symbols::for_json(&written.plain);
    let own = || written.plain.grammar.rule_ids();
    let sorted = |mut names: Vec<&str>| {
        names.sort_unstable();
        json!(names)
    };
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

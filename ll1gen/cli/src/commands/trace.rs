//! `ll1gen trace`.

use std::io;

use ll1gen::tooling::{Built, Diagnostics, Lookahead, Options, Written};
use serde_json::{Value, json};

use super::sentence;
use crate::arguments::{Recovery, Side, Trace};
use crate::console::{Console, Failure, Outcome};
use crate::course::trace::{Obstacle, Tracer};
use crate::job::Job;
use crate::show::columns;
use crate::show::symbols::Symbols;
use crate::show::trace_log::{Log, Row};

const MAX_STEPS: usize = 100_000;

pub fn run(arguments: &Trace, console: &mut Console<'_>) -> Outcome {
    let options = Options {
        lookahead: arguments.k.map(|k| Lookahead::Tokens(k.into())),
        ..Options::default()
    };
    let is_json = arguments.output.is_json();
    let (mut job, grammar) = Job::begin(console, &arguments.file, options, is_json)?;
    let mut grammar = job.require(grammar)?;
    let entry = arguments.sentence.start.entry(&mut grammar)?;
    let written = Written::new(&grammar);
    let (sentence, built) = sentence::read(&mut job, &written, entry, &arguments.sentence.input)?;
    let recovery = arguments
        .strategy
        .or(arguments.recover.then_some(Recovery::Panic));
    let k = arguments.k.map_or(1, usize::from);
    let tracer = Tracer::new(
        &written,
        built.as_ref().ok(),
        recovery,
        arguments.as_written,
        k,
    );
    match tracer.obstacle() {
        None => {}
        Some(Obstacle::RecoveryWithSpacing) => job.refuse_guards(&grammar, "trace --recover")?,
        Some(Obstacle::GuardsAsWritten) => job.refuse_guards(&grammar, "trace --as-written")?,
        Some(Obstacle::GuardsWithoutParser | Obstacle::RepairsWithoutParser) => {
            return Err(reject_unbuilt(&mut job, &built));
        }
    }
    let symbols = Symbols::for_people(&written.plain);
    let mut log = Log::new(&symbols, arguments.top, MAX_STEPS);
    let heading = match log.record(&tracer, &sentence) {
        // Why the grammar does not build matters more than that its table is too large.
        Err(_) if built.is_err() => return Err(reject_unbuilt(&mut job, &built)),
        heading => job.check(heading)?,
    };
    // A grammar that is LL(k) as written is traced whatever else is wrong with it.
    let refusal = built
        .as_ref()
        .err()
        .filter(|_| tracer.predictor().is_none());
    let is_accepted = log.is_accepted() && refusal.is_none();
    if let Some(diagnostics) = refusal {
        job.run.diagnostics.clone_from(diagnostics);
    }
    if job.is_json {
        let step =
            |row: &Row| json!({ "stack": row.stack, "input": row.input, "action": row.action });
        let steps = Value::from_iter(log.rows.iter().map(step));
        let mut result = json!({ "ok": is_accepted, "parser": heading, "steps": steps });
        if refusal.is_some() {
            result["least_k"] = Value::Null;
            result["diagnostics"] = job.diagnostics();
        }
        writeln!(job.console.out, "{result}")?;
    } else {
        write_text(job.console.out, &heading, &log)?;
        let parser = built.as_ref().ok().filter(|_| recovery.is_none());
        if let Some(error) =
            parser.and_then(|built| built.parser(entry).validate(&sentence.text).err())
        {
            return Err(sentence.reject(&mut job, &error));
        }
        if refusal.is_some() {
            job.console.tell("\n");
            job.draw_diagnostics();
        }
    }
    if is_accepted {
        Ok(())
    } else {
        Err(Failure::Rejected)
    }
}

/// Reports why the grammar does not build.
fn reject_unbuilt(job: &mut Job<'_, '_>, built: &Result<Built, Diagnostics>) -> Failure {
    if let Err(diagnostics) = built {
        job.run.diagnostics.clone_from(diagnostics);
    }
    job.reject(None)
}

fn write_text(out: &mut dyn io::Write, heading: &str, log: &Log<'_>) -> io::Result<()> {
    writeln!(out, "{heading}\n")?;
    let rows = log
        .rows
        .iter()
        .map(|row| columns::row([&row.stack, &row.input, &row.action]));
    let rows = Vec::from_iter(
        [columns::row(["stack", "input", "action"])]
            .into_iter()
            .chain(rows),
    );
    // Align the stack column so that the bottom of the stack is at the same place in every row.
    let right: &[usize] = if log.top == Side::Left { &[0, 1] } else { &[1] };
    columns::write(out, &rows, right)?;
    writeln!(out, "\n{}", log.totals())
}

//! `ll1gen check`.

use ll1gen::tooling::{Options, Written};
use serde_json::json;

use crate::arguments::Check;
use crate::console::{Console, Outcome};
use crate::job::Job;
use crate::show::{columns, summary};

pub fn run(arguments: &Check, console: &mut Console<'_>) -> Outcome {
    let options = Options {
        strict: arguments.strict,
        ..Options::default()
    };
    let (mut job, grammar) = Job::begin(
        console,
        &arguments.file,
        options,
        arguments.output.is_json(),
    )?;
    let grammar = grammar.ok_or_else(|| job.reject(None))?;
    let is_resolved = job.run.is_clean();
    let written = Written::new(&grammar);
    let built = job
        .run
        .build(&written)
        .filter(|(scanner, built)| job.run.module(&written, scanner, built).is_some());
    let least_k = is_resolved
        .then(|| written.least_k(grammar.lookahead))
        .flatten();
    let verdict = if built.is_some() {
        Ok(())
    } else {
        Err(job.reject(least_k))
    };
    if built.is_some() && job.is_json {
        let diagnostics = job.diagnostics();
        writeln!(
            job.console.out,
            "{}",
            json!({ "ok": true, "least_k": least_k, "diagnostics": diagnostics })
        )?;
    } else if built.is_some() {
        job.draw_diagnostics();
    }
    if is_resolved && !job.is_json {
        let lines = summary::lines(&written, least_k, built.as_ref().map(|(_, built)| built));
        let printed = columns::write(
            job.console.out,
            &lines.into_iter().map(Vec::from).collect::<Vec<_>>(),
            &[],
        );
        return verdict.and(printed.map_err(Into::into));
    }
    verdict
}

//! `ll1gen check`.

use ll1gen::tooling::{Built, Grammar, Options, Unbounded, Written};
use serde_json::{Value, json};

use crate::arguments::Check;
use crate::console::{Console, Outcome};
use crate::job::Job;
use crate::show::{columns, summary};
use crate::status::with_status_line;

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
    let mut written = Written::new(&grammar);
    let built = with_status_line(|progress| {
        written.progress = progress;
        job.run.check(&written).built
    });
    let least_k = is_resolved
        .then(|| written.least_k(grammar.lookahead))
        .flatten();
    let verdict = match &built {
        None => Err(job.reject(least_k)),
        Some(built) if job.is_json => return write_json(&mut job, &grammar, built, least_k),
        Some(_) => {
            job.draw_diagnostics();
            Ok(())
        }
    };
    if !is_resolved || job.is_json {
        return verdict;
    }
    let lines = summary::lines(&written, &job.run.sources, least_k, built.as_ref());
    let rows: Vec<_> = lines.into_iter().map(Vec::from).collect();
    let printed = columns::write(job.console.out, &rows, &[]);
    verdict.and(printed.map_err(Into::into))
}

fn write_json(
    job: &mut Job<'_, '_>,
    grammar: &Grammar,
    built: &Built,
    least_k: Option<usize>,
) -> Outcome {
    let unbounded = built.unbounded(grammar);
    let describe = |decision: &Unbounded| {
        let mut tokens: Vec<_> = decision
            .tokens
            .iter()
            .map(|&token| &grammar.tokens[token].name)
            .collect();
        tokens.sort_unstable();
        let rule = &grammar.rules[decision.rule].name;
        job.located(
            decision.span,
            json!({ "rule": rule, "tokens": tokens, "linear": decision.is_linear }),
        )
    };
    let verdict = json!({
        "ok": true,
        "least_k": least_k,
        "linear": unbounded.iter().all(|decision| decision.is_linear),
        "unbounded": unbounded.iter().map(describe).collect::<Value>(),
        "diagnostics": job.diagnostics(),
    });
    Ok(writeln!(job.console.out, "{verdict}")?)
}

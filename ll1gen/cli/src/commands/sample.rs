//! `ll1gen sample`.

use ll1gen::Sampler;
use ll1gen::tooling::{Code, Diagnostic};
use serde_json::Value;

use crate::arguments::Sample;
use crate::console::{Console, Outcome};
use crate::job::Job;

pub fn run(arguments: &Sample, console: &mut Console<'_>) -> Outcome {
    let (mut job, mut grammar) = Job::open(console, &arguments.file, arguments.output.is_json())?;
    let entry = arguments.start.entry(&mut grammar)?;
    let sampler = Sampler::of(&mut job.run, &grammar, entry);
    let mut sampler = job
        .require(sampler)?
        .seed(arguments.seed)
        .max_tokens(arguments.max_tokens);
    for _ in 0..arguments.count {
        let sentence = job.check(sampler.next().ok_or_else(|| {
            let error = Diagnostic::new(
                Code::Limit,
                grammar.rules[grammar.entries[entry]].span,
                "no sentence that parses was found",
            );
            error.note("tokens that nothing can part may run together into others")
        }))?;
        if job.is_json {
            writeln!(job.console.out, "{}", Value::from(sentence))
        } else {
            writeln!(job.console.out, "{sentence}")
        }?;
    }
    Ok(())
}

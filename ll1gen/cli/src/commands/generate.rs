//! `ll1gen generate`.

use ll1gen::tooling::Options;

use crate::arguments::{Backend, Generate};
use crate::console::{Console, Outcome};
use crate::job::Job;

pub fn run(arguments: &Generate, console: &mut Console<'_>) -> Outcome {
    let backend = match arguments.backend {
        Backend::Tables => ll1gen::Backend::Tables,
        Backend::Descent => ll1gen::Backend::Descent,
    };
    let options = Options {
        strict: arguments.strict,
        backend,
        typed: !arguments.untyped,
        model: arguments.model.then_some(true),
        ..Options::default()
    };
    let (mut job, grammar) = Job::begin(console, &arguments.file, options, false)?;
    let module = grammar.and_then(|grammar| job.run.generate(&grammar));
    let module = job.require(module)?;
    job.draw_diagnostics();
    job.write(arguments.output.as_deref(), &module)
}

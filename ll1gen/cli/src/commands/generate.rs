//! `ll1gen generate`.

use std::io::ErrorKind;
use std::path::Path;

use ll1gen::tooling::{Options, Written, printable};

use crate::arguments::{Backend, Generate};
use crate::console::{Console, Failure, Outcome, cannot};
use crate::job::Job;
use crate::status::with_status_line;

pub fn run(arguments: &Generate, console: &mut Console<'_>) -> Outcome {
    if arguments.check && arguments.output.as_deref() == Some(Path::new("-")) {
        let message = "`--check` compares with a file, so the output cannot be `-`";
        return Err(Failure::Usage(message.into()));
    }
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
    let module = grammar.and_then(|grammar| {
        let mut written = Written::new(&grammar);
        with_status_line(|progress| {
            written.progress = progress;
            job.run.generate(&written)
        })
    });
    let module = job.require(module)?;
    job.draw_diagnostics();
    match arguments.output.as_deref() {
        Some(path) if arguments.check => check(path, &module, job.console),
        output => job.write(output, &module),
    }
}

/// Fails unless a file has the text of the module. Git may have changed its line ends, which does not count.
fn check(path: &Path, module: &str, console: &mut Console<'_>) -> Outcome {
    // Even with a carriage return on each line, a longer file cannot be the module.
    let fault = match console.read(path, 2 * module.len() as u64) {
        Ok(bytes) if String::from_utf8_lossy(&bytes).replace("\r\n", "\n") == module => {
            return Ok(());
        }
        Ok(_) => "is out of date",
        Err(cause) if cause.kind() == ErrorKind::NotFound => "does not exist",
        Err(cause) => return Err(Failure::Usage(cannot("read", path, &cause))),
    };
    let name = printable(&path.to_string_lossy());
    let advice = "to write it, run the same command without `--check`";
    writeln!(console.out, "{name} {fault}; {advice}").unwrap_or_default();
    Err(Failure::Rejected)
}

//! `ll1gen import`.

use std::path::Path;

use ll1gen::tooling::{Run, files, limits};

use crate::arguments::Import;
use crate::console::{Console, Failure, Outcome, cannot};
use crate::job::Job;
use crate::status::with_status_line;

pub fn run(arguments: &Import, console: &mut Console<'_>) -> Outcome {
    let dash = Path::new("-");
    let mut piped = Vec::new();
    if arguments.files.iter().any(|path| path == dash) {
        let read = console.read(dash, limits::SOURCE_BYTES as u64);
        piped = read.map_err(|cause| Failure::Usage(cannot("read", dash, &cause)))?;
    }
    let read_file = |path: &Path| match path == dash {
        true => Ok((path.into(), piped.clone())),
        false => files::read(path),
    };
    let imported = with_status_line(|progress| {
        let wishes = ll1gen_import::Wishes {
            start: arguments.start.as_deref(),
            symbols: arguments.spacing.symbols(),
            progress,
        };
        ll1gen_import::import(&arguments.files, wishes, &read_file)
    });
    let imported =
        imported.map_err(|(path, cause)| Failure::Usage(cannot("read", path, &cause)))?;
    let run = Run {
        sources: imported.sources,
        diagnostics: imported.diagnostics,
        ..Run::default()
    };
    let mut job = Job {
        console,
        run,
        is_json: false,
    };
    let text = job.require(imported.text)?;
    job.draw_diagnostics();
    job.write(arguments.output.as_deref(), &text)
}

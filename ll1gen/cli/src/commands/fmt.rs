//! `ll1gen fmt`.

use std::path::Path;

use ll1gen::tooling::{files, limits, printable, render_all};
use ll1gen_format::format_bytes;

use crate::arguments::Fmt;
use crate::console::{Console, Failure, Outcome, each_file};
use crate::job::name_for;

pub fn run(arguments: &Fmt, console: &mut Console<'_>) -> Outcome {
    each_file(&arguments.files, |path| {
        file(path, arguments.check, console)
    })
}

fn file(path: &Path, only_checks: bool, console: &mut Console<'_>) -> Outcome {
    let is_piped = path == Path::new("-");
    let bytes = console
        .read(path, limits::SOURCE_BYTES as u64)
        .map_err(|cause| console.report_file_error("read", path, &cause))?;
    let name = if is_piped { &name_for(&bytes) } else { path };
    let formatted = format_bytes(name, &bytes).map_err(|run| {
        let drawn = render_all(&run.diagnostics, &run.sources, console.has_colour);
        console.tell(&drawn);
        Failure::Rejected
    })?;
    match (only_checks, is_piped) {
        (true, _) if formatted == bytes => Ok(()),
        (true, _) => {
            let name = printable(&path.to_string_lossy());
            writeln!(console.out, "{name} is not formatted").unwrap_or_default();
            Err(Failure::Rejected)
        }
        (false, true) => Ok(console.out.write_all(&formatted)?),
        (false, false) => files::write_if_changed(path, formatted)
            .map_err(|cause| console.report_file_error("write", path, &cause)),
    }
}

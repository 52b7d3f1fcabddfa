//! `ll1gen fmt`.

use std::path::Path;

use ll1gen::tooling::{Run, files, limits, printable, render_all};
use ll1gen_format::Saved;

use crate::arguments::Fmt;
use crate::console::{Console, Failure, Outcome, cannot};
use crate::job::name_for;

/// A file that fails does not keep the others from being formatted.
pub fn run(arguments: &Fmt, console: &mut Console<'_>) -> Outcome {
    let mut verdict = Ok(());
    for path in &arguments.files {
        match file(path, arguments.check, console) {
            Ok(()) => {}
            Err(Failure::Rejected) => verdict = verdict.and(Err(Failure::Rejected)),
            Err(Failure::Usage(message)) => {
                console.complain(&message);
                verdict = Err(Failure::Told);
            }
            Err(other) => return verdict.and(Err(other)),
        }
    }
    verdict
}

fn file(path: &Path, only_checks: bool, console: &mut Console<'_>) -> Outcome {
    let is_piped = path == Path::new("-");
    let bytes = console
        .read(path, limits::SOURCE_BYTES as u64)
        .map_err(|cause| Failure::Usage(cannot("read", path, &cause)))?;
    let name = if is_piped { &name_for(&bytes) } else { path };
    let formatted = formatted(name, &bytes).map_err(|run| {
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
            .map_err(|cause| Failure::Usage(cannot("write", path, &cause))),
    }
}

/// The new bytes of a file, in its own encoding and with its own line ends.
fn formatted(path: &Path, bytes: &[u8]) -> Result<Vec<u8>, Box<Run>> {
    // The reader says what is wrong with the encoding or the size.
    let mut run = Box::new(Run::default());
    if run.check_syntax(path, bytes.into()).is_none() {
        return Err(run);
    }
    let text = ll1gen_format::format(path, &run.sources.files[0].text)?;
    Ok(Saved::of(bytes).encode(&text))
}

//! The `ll1gen` command.

use std::io::{self, BufWriter, IsTerminal as _};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use ll1gen_cli::Console;

fn main() -> ExitCode {
    let has_colour =
        io::stderr().is_terminal() && AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    let input = &mut io::stdin();
    let out = &mut BufWriter::new(io::stdout());
    let err = &mut anstream::stderr();
    ll1gen_cli::run(
        std::env::args_os(),
        &mut Console {
            input,
            out,
            err,
            has_colour,
        },
    )
    .into()
}

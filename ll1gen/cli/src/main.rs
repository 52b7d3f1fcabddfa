//! The `ll1gen` command.

use std::io::{self, BufWriter, IsTerminal as _};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use ll1gen_cli::Console;

fn main() -> ExitCode {
    ll1gen::tooling::on_large_stack(run).into()
}

fn run() -> u8 {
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
}

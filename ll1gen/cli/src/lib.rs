//! The code of the `ll1gen` command. It is a library only so that tests can call it; none of it is public API.

#![forbid(unsafe_code)]
#![allow(
    clippy::result_large_err,
    reason = "diagnostics are rare, and are moved once"
)]

mod arguments;
mod commands;
mod compare;
mod console;
mod course;
mod coverage;
mod earley;
mod job;
mod play;
mod show;
mod status;

use std::ffi::OsString;
use std::io::{ErrorKind, IsTerminal as _};

use arguments::Arguments;
use clap::Parser as _;
#[doc(hidden)]
pub use console::Console;
use console::Failure;
use ll1gen::tooling::on_large_stack;

/// Runs a command line, whose first word is the program's name, and returns the exit status.
#[doc(hidden)]
pub fn run(
    words: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    console: &mut Console<'_>,
) -> u8 {
    let words = Vec::from_iter(words.into_iter().map(Into::<OsString>::into));
    // Without optimisation, clap needs over 256 KiB of stack to declare the commands.
    let outcome = match on_large_stack(|| Arguments::try_parse_from(&words)) {
        Ok(arguments) => commands::run(arguments.command, console),
        Err(message) => usage(&message, console),
    };
    let flushed = console.out.flush().map_err(Failure::Output);
    let message = match outcome.and(flushed) {
        Ok(()) => return 0,
        Err(Failure::Rejected) => return 1,
        Err(Failure::Told) => return 2,
        Err(Failure::Output(cause)) if cause.kind() == ErrorKind::BrokenPipe => return 0,
        Err(Failure::Output(cause)) => format!("cannot write the output: {cause}"),
        Err(Failure::Usage(message)) => message,
    };
    console.complain(&message);
    2
}

/// Prints help, the version, or what is wrong with the arguments.
fn usage(message: &clap::Error, console: &mut Console<'_>) -> Result<(), Failure> {
    let has_colour =
        console.has_colour && (message.use_stderr() || std::io::stdout().is_terminal());
    let text = if has_colour {
        message.render().ansi().to_string()
    } else {
        message.render().to_string()
    };
    if message.use_stderr() {
        console.tell(&text);
        return Err(Failure::Told);
    }
    Ok(console.out.write_all(text.as_bytes())?)
}

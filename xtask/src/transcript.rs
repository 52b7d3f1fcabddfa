//! Transcripts of the command line: each `$` line, followed by what it prints.

use std::cell::RefCell;
use std::io::{self, Write};

use anyhow::{Result, bail};
use ll1gen_cli::Console;

/// Both streams in the order in which a terminal would show them.
struct Screen<'a>(&'a RefCell<Vec<u8>>);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What `ll1gen` prints for some arguments, without empty lines at the end.
pub fn run(arguments: &[&str], input: &str) -> String {
    let screen = RefCell::default();
    let console = &mut Console {
        input: &mut input.as_bytes(),
        out: &mut Screen(&screen),
        err: &mut Screen(&screen),
        has_colour: false,
    };
    ll1gen_cli::run(["ll1gen"].iter().chain(arguments), console);
    let printed = String::from_utf8_lossy(&screen.borrow())
        .trim_end()
        .to_string();
    if printed.is_empty() {
        printed
    } else {
        printed + "\n"
    }
}

/// A transcript with its commands run again. A command is `ll1gen ...` or `echo TEXT | ll1gen ...`.
pub fn replay(transcript: &str) -> Result<String> {
    let replay = |line: &str| {
        let words = shlex::split(line).unwrap_or_default();
        let printed = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["ll1gen", ref arguments @ ..] => run(arguments, ""),
            ["echo", text, "|", "ll1gen", ref arguments @ ..] => {
                run(arguments, &format!("{text}\n"))
            }
            _ => bail!("a transcript cannot run `{line}`"),
        };
        Ok(format!("$ {line}\n{printed}"))
    };
    Ok(transcript
        .lines()
        .filter_map(|line| line.strip_prefix("$ "))
        // A row of a trace can start with `$` too, and has wide gaps between its columns.
        .filter(|line| line.contains("ll1gen ") || !line.contains("  "))
        .map(replay)
        .collect::<Result<Vec<_>>>()?
        .join("\n"))
}

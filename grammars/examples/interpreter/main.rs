//! An interpreter for the language of `script.ll`. It runs a file, or without one it is a REPL.
//!
//! ```sh
//! cargo run -p ll1gen-grammars --example interpreter -- grammars/examples/interpreter/primes.script
//! ```

mod machine;
#[cfg(test)]
mod tests;
mod value;

use std::io::{self, BufRead, IsTerminal};
use std::process::ExitCode;

use machine::Machine;

ll1gen_runtime::include_grammar!(mod script);

fn main() -> io::Result<ExitCode> {
    let mut print = |value: &value::Value| println!("{value}");
    let mut machine = Machine::new(&mut print);
    let mut status = ExitCode::SUCCESS;
    let mut report = |drawing: String| {
        eprintln!("{drawing}");
        status = ExitCode::FAILURE;
    };
    match std::env::args_os().nth(1) {
        Some(path) => run(&mut machine, &std::fs::read_to_string(path)?, &mut report),
        None => repl(&mut machine, io::stdin().lock(), &mut report)?,
    }
    Ok(status)
}

/// Runs a text, unless it has errors. All of those are reported, not only the first.
fn run(machine: &mut Machine<'_>, text: &str, report: &mut dyn FnMut(String)) {
    match script::parse_model_recovering(text) {
        (Some(program), errors) if errors.is_empty() => {
            if let Err(fault) = machine.run(program, text) {
                report(fault.error.draw(&fault.source).to_string());
            }
        }
        (_, errors) => {
            for error in errors {
                report(error.draw(text).to_string());
            }
        }
    }
}

/// Runs each line, or each group of lines that is complete only together.
fn repl(
    machine: &mut Machine<'_>,
    input: impl BufRead,
    report: &mut dyn FnMut(String),
) -> io::Result<()> {
    let mut text = String::new();
    prompt("> ");
    for line in input.lines() {
        text += &(line? + "\n");
        if script::validate(&text).is_err_and(|error| error.is_incomplete()) {
            prompt(". ");
            continue;
        }
        run(machine, &std::mem::take(&mut text), report);
        prompt("> ");
    }
    // The input may have ended in the middle of a statement.
    run(machine, &text, report);
    Ok(())
}

fn prompt(sign: &str) {
    if io::stdin().is_terminal() {
        eprint!("{sign}");
    }
}

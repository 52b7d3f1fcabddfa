//! The commands, one a file. Each reads its arguments, calls the stages that it needs, and prints.

mod automaton;
mod check;
mod compare;
mod derive;
mod fmt;
mod generate;
mod import;
mod lsp;
mod parse;
mod play;
mod report;
mod sample;
mod sentence;
mod sets;
mod table;
mod test;
mod trace;
mod transform;

use clap::CommandFactory as _;

use crate::arguments::{Arguments, Command};
use crate::console::{Console, Outcome};

pub fn run(command: Command, console: &mut Console<'_>) -> Outcome {
    match &command {
        Command::Check(arguments) => check::run(arguments, console),
        Command::Sets(arguments) => sets::run(arguments, console),
        Command::Table(arguments) => table::run(arguments, console),
        Command::Parse(arguments) => parse::run(arguments, console),
        Command::Test(arguments) => test::run(arguments, console),
        Command::Compare(arguments) => compare::run(arguments, console),
        Command::Generate(arguments) => generate::run(arguments, console),
        Command::Import(arguments) => import::run(arguments, console),
        Command::Fmt(arguments) => fmt::run(arguments, console),
        Command::Lsp(arguments) => lsp::run(arguments),
        Command::Play(arguments) => play::run(arguments, console),
        Command::Transform(arguments) => transform::run(arguments, console),
        Command::Sample(arguments) => sample::run(arguments, console),
        Command::Trace(arguments) => trace::run(arguments, console),
        Command::Derive(arguments) => derive::run(arguments, console),
        Command::Automaton(arguments) => automaton::run(arguments, console),
        Command::Report(arguments) => report::run(arguments, console),
        Command::Completions { shell } => {
            // `clap_complete` panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "ll1gen", &mut script);
            Ok(console.out.write_all(&script)?)
        }
    }
}

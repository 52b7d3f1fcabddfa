//! A calculator: `build-example "(1 + 2) * 7"`.

mod calculator;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

ll1gen_runtime::include_grammar!(mod expr);

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned())
        .collect();
    let text = words.join(" ");
    match calculator::evaluate(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.draw(&text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

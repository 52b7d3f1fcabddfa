//! Reads JSON from standard input and prints its value: `echo '{"a": [1]}' | cargo run --example json_value`.

mod value;

use std::process::ExitCode;

ll1gen_runtime::include_grammar!(mod json);

fn main() -> std::io::Result<ExitCode> {
    let text = std::io::read_to_string(std::io::stdin())?;
    match json::parser()
        .max_depth(500)
        .validate(&text)
        .and_then(|()| value::from_str(&text))
    {
        Ok(value) => println!("{value:#?}"),
        Err(error) => {
            eprintln!("{}", error.draw(&text));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

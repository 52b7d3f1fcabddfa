//! Runs the program on standard input: `cargo run --example interpreter < grammars/examples/interpreter/primes.script`.

mod machine;

use std::process::ExitCode;

ll1gen_runtime::include_grammar!(mod script);

fn main() -> std::io::Result<ExitCode> {
    let text = std::io::read_to_string(std::io::stdin())?;
    if let Err(error) = machine::run(&text, &mut |value| println!("{value}")) {
        eprintln!("{}", error.draw(&text));
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    fn output(text: &str) -> Result<Vec<i64>, String> {
        let mut printed = Vec::new();
        super::machine::run(text, &mut |value| printed.push(value))
            .map_err(|error| error.to_string())?;
        Ok(printed)
    }

    #[test]
    fn loops_conditions_and_functions_run() {
        assert_eq!(
            output(include_str!("primes.script")),
            Ok(vec![2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 55])
        );
    }

    #[test]
    fn faults_at_run_time_are_located() {
        assert_eq!(
            output("x = 1;\nprint x + y;"),
            Err("2:11: this variable has no value".into())
        );
        assert_eq!(
            output("print 1 / 0;"),
            Err("1:7: this divides by zero, or does not fit in 64 bits".into())
        );
        assert!(
            output("fn f() { return f(); } print f();")
                .unwrap_err()
                .ends_with("nested too deeply")
        );
    }
}

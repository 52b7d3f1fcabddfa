//! Checks the syntax of C files that have been preprocessed, as by `gcc -E`.
//!
//! ```sh
//! cargo run -p ll1gen-grammars --example c -- FILE...
//! ```
//!
//! The grammar is `c.ll`, and its scanner is `src/c_scanner.rs`. The status is 1 if a file has a syntax error, and 2 if
//! one cannot be read.

use std::path::PathBuf;
use std::process::ExitCode;

use ll1gen_grammars::c;
use ll1gen_grammars::c_scanner::Typedefs;

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    if paths.is_empty() {
        eprintln!("usage: c FILE...");
        return ExitCode::from(2);
    }
    let mut parser = c::parser().scanner(Typedefs::default());
    let mut status = 0;
    for path in paths {
        let name = path.display().to_string();
        match std::fs::read(&path) {
            Ok(bytes) => {
                // A string or a comment may be in any encoding.
                let text = String::from_utf8_lossy(&bytes);
                for error in parser.parse_recovering(&text).1 {
                    eprintln!("{}\n", error.draw(&text).with_path(&name));
                    status = status.max(1);
                }
            }
            Err(error) => {
                eprintln!("cannot read {name}: {error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

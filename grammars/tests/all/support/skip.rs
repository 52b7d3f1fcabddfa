//! Says that a test was skipped. The tests of `ll1gen-cli` and of `xtask` include this file too.

use std::io::Write as _;

/// Reports that a check is left out because a program or file is missing. With `LL1GEN_NO_SKIPS` set, as it is in
/// CI, the test fails instead.
#[track_caller]
pub fn skip(check: &str, missing: &str) {
    assert!(
        std::env::var_os("LL1GEN_NO_SKIPS").is_none_or(|value| value.is_empty()),
        "{check} needs {missing}, which is missing, and LL1GEN_NO_SKIPS is set"
    );
    let line = format!("skipped: {check}, because {missing} is missing\n");
    // The test harness captures `eprintln!`, but not a write to the stream itself.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

//! A library that checks its module in, so that its dependents do not build the generator.

use std::process::Command;

use xtask::system;

use crate::skip::skip;
use crate::user::User;

/// The library, as the manual has it.
const LIBRARY: &str = "//! Parses sums.
#![deny(warnings, missing_docs)]

/// The parser, which ll1gen has generated from `sums.ll`.
#[rustfmt::skip]
pub mod sums;
";

/// Runs `ll1gen generate` for the user's grammar and module, and returns its status and its standard output.
fn generate(user: &User, flags: &[&str]) -> (u8, String) {
    let [grammar, module] = ["sums.ll", "sums.rs"].map(|name| user.folder().join(name));
    let [grammar, module] = [&grammar, &module].map(|path| path.to_str().unwrap());
    let mut out = Vec::new();
    let console = &mut ll1gen_cli::Console {
        input: &mut std::io::empty(),
        out: &mut out,
        err: &mut Vec::new(),
        has_colour: false,
    };
    let words = ["ll1gen", "generate", grammar, "-o", module];
    let status = ll1gen_cli::run(words.iter().chain(flags), console);
    (status, String::from_utf8(out).unwrap())
}

fn user_with_module() -> User {
    let user = User::new();
    let grammar = "option model = on; sum = left:sum '+' 'x' -> More | 'x' -> One;";
    system::write(&user.folder().join("sums.ll"), grammar).unwrap();
    assert_eq!(generate(&user, &[]).0, 0);
    user
}

#[test]
fn a_checked_in_module_needs_only_the_runtime() {
    let user = user_with_module();
    user.check(LIBRARY, "2021").unwrap();
    let program = "mod sums; fn main() { print!(\"{}\", sums::parse(\"x+x\").unwrap().walk().nodes().count()); }";
    assert_eq!(user.run(program).unwrap(), "2");
}

#[test]
fn rustfmt_leaves_a_checked_in_module_up_to_date() {
    if system::output(Command::new("rustfmt").arg("--version")).is_err() {
        return skip("formatting a library with a checked-in module", "rustfmt");
    }
    let user = user_with_module();
    let library = user.folder().join("lib.rs");
    system::write(&library, LIBRARY).unwrap();
    system::output(Command::new("rustfmt").arg("--edition=2024").arg(library)).unwrap();
    assert_eq!(generate(&user, &["--check"]), (0, String::new()));
}

#[test]
fn the_check_fails_for_a_stale_or_missing_module_and_writes_nothing() {
    let user = user_with_module();
    let module = user.folder().join("sums.rs");
    let text = system::read(&module).unwrap();
    let fails = |flags: &[&str], fault: &str| {
        let (status, out) = generate(&user, flags);
        assert!(status == 1 && out.contains(fault), "{status} {out}");
    };
    fails(&["--check", "--untyped"], "sums.rs is out of date");
    system::write(&user.folder().join("sums.ll"), "sum = 'y';").unwrap();
    fails(&["--check"], "sums.rs is out of date");
    assert_eq!(system::read(&module).unwrap(), text);
    std::fs::remove_file(&module).unwrap();
    fails(&["--check"], "sums.rs does not exist");
    assert!(!module.exists());
}

#[test]
fn the_check_allows_the_line_ends_of_a_checkout_on_windows() {
    let user = user_with_module();
    for name in ["sums.ll", "sums.rs"] {
        let path = user.folder().join(name);
        system::write(&path, system::read(&path).unwrap().replace('\n', "\r\n")).unwrap();
    }
    assert_eq!(generate(&user, &["--check"]).0, 0);
}

//! What only the real process can show: pipes, terminals and exit statuses.

#[cfg(target_os = "linux")]
#[path = "../../../grammars/tests/all/support/skip.rs"]
mod skip;

use std::io::Read as _;
use std::process::{Command, Stdio};

const LL1GEN: &str = env!("CARGO_BIN_EXE_ll1gen");

fn grammar(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::with_suffix(".ll").unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let (grammar, mut command) = (grammar("s = 'a'+;"), Command::new(LL1GEN));
    command
        .arg("sample")
        .arg(grammar.path())
        .args(["--count", "1000000000"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_pipe_gets_no_colour_even_when_forced() {
    let grammar = grammar("s = t;");
    let output = Command::new(LL1GEN)
        .arg("check")
        .arg(grammar.path())
        .env("CLICOLOR_FORCE", "1")
        .output()
        .unwrap();
    assert!(output.status.code() == Some(1) && output.stderr.starts_with(b"error[undefined]"));
}

/// `script`, from util-linux, gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let grammar = grammar("s = t;");
    let has_colour = |no_color: &str| {
        let mut script = Command::new("script");
        script
            .args(["-qc", "\"$LL1GEN\" check \"$GRAMMAR\"", "/dev/null"])
            .env_clear()
            .env("LL1GEN", LL1GEN)
            .env("GRAMMAR", grammar.path());
        let shown = script
            .env("TERM", "xterm")
            .env("NO_COLOR", no_color)
            .output()
            .ok()?
            .stdout;
        assert!(String::from_utf8_lossy(&shown).contains("is not defined"));
        Some(shown.contains(&0x1b))
    };
    let Some(by_default) = has_colour("") else {
        return skip::skip("the test of colour in a terminal", "the program `script`");
    };
    assert_eq!((by_default, has_colour("1")), (true, Some(false)));
}

#[cfg(unix)]
#[test]
fn a_deep_grammar_needs_little_of_the_main_stack() {
    let link = |index| format!("fragment F{index} = ('a' F{} | 'b')? 'c';", index + 1);
    let fragments: String = (0..18).map(link).collect();
    let grammar = grammar(&format!(
        "s = T; token T = F0; {fragments} fragment F18 = 'z';"
    ));
    let output = Command::new("sh")
        .args(["-c", "ulimit -s 512 && exec \"$0\" generate \"$1\"", LL1GEN])
        .arg(grammar.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{:?}", output.status);
}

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

/// How commands write the user's files.
#[cfg(unix)]
mod writing {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt as _, PermissionsExt as _, chown, symlink};
    use std::path::Path;
    use std::process::{Command, Output};

    use tempfile::TempDir;

    use super::LL1GEN;

    const UNTIDY: &str = "s='a';";
    const TIDY: &str = "s = 'a';\n";

    /// A folder with the grammar `a.ll`.
    fn folder_with(text: &str, mode: u32) -> TempDir {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("a.ll");
        fs::write(&path, text).unwrap();
        fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
        folder
    }

    fn run(folder: &TempDir, words: &str) -> Output {
        let mut command = Command::new(LL1GEN);
        command.args(words.split(' ')).current_dir(folder);
        command.output().unwrap()
    }

    fn read(folder: &TempDir, name: impl AsRef<Path>) -> String {
        fs::read_to_string(folder.path().join(name)).unwrap()
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let folder = folder_with(UNTIDY, 0o444);
        fs::write(folder.path().join("b.ll"), TIDY).unwrap();
        symlink("a.ll", folder.path().join("link.ll")).unwrap();
        for words in ["fmt a.ll", "fmt link.ll", "generate b.ll -o a.ll"] {
            let output = run(&folder, words);
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(2), "{words}");
            assert!(message.contains("it is read-only"), "{message}");
            assert_eq!(read(&folder, "a.ll"), UNTIDY);
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }

    #[test]
    fn a_read_only_file_that_is_formatted_is_no_error() {
        let folder = folder_with(TIDY, 0o444);
        assert_eq!(run(&folder, "fmt a.ll").status.code(), Some(0));
    }

    #[test]
    fn hard_links_stay_one_file_whether_it_grows_or_shrinks() {
        for text in [UNTIDY, "s      =      'a'      ;"] {
            let folder = folder_with(text, 0o644);
            let [first, second] = ["a.ll", "b.ll"].map(|name| folder.path().join(name));
            fs::hard_link(&first, second).unwrap();
            assert_eq!(run(&folder, "fmt a.ll").status.code(), Some(0));
            assert_eq!([read(&folder, "a.ll"), read(&folder, "b.ll")], [TIDY; 2]);
            assert_eq!(first.metadata().unwrap().nlink(), 2);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
        }
    }

    /// A limit on the size of files stands in for a full disk.
    #[test]
    fn a_failed_write_leaves_a_hard_linked_file_as_it_was() {
        let text = format!("s={}'a';", "'a'|".repeat(2_000));
        let folder = folder_with(&text, 0o644);
        fs::hard_link(folder.path().join("a.ll"), folder.path().join("b.ll")).unwrap();
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt a.ll";
        let mut shell = Command::new("sh");
        shell.args(["-c", script, LL1GEN]).current_dir(&folder);
        assert_eq!(shell.output().unwrap().status.code(), Some(2));
        assert_eq!(read(&folder, "b.ll"), text);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn a_file_keeps_its_permissions_and_its_owner() {
        let folder = folder_with(UNTIDY, 0o640);
        let path = folder.path().join("a.ll");
        // Only root can give a file away. For other users, the file stays their own.
        chown(&path, Some(12_345), Some(12_345)).unwrap_or_default();
        let facts = || {
            path.metadata()
                .map(|own| (own.mode(), own.uid(), own.gid()))
        };
        let before = facts().unwrap();
        run(&folder, "fmt a.ll");
        assert_eq!(read(&folder, "a.ll"), TIDY);
        assert_eq!(facts().unwrap(), before);
    }

    #[test]
    fn a_dangling_symbolic_link_gets_its_target_and_a_loop_is_an_error() {
        let folder = folder_with(TIDY, 0o644);
        fs::create_dir(folder.path().join("out")).unwrap();
        for (link, target, status) in [("out/a.rs", "../real.rs", 0), ("loop.rs", "loop.rs", 2)] {
            symlink(target, folder.path().join(link)).unwrap();
            let output = run(&folder, &format!("generate a.ll -o {link}"));
            assert_eq!(output.status.code(), Some(status));
            assert!(folder.path().join(link).is_symlink());
        }
        assert!(read(&folder, "real.rs").contains("pub fn parse"));
    }

    #[test]
    fn a_build_cache_keeps_its_copy_of_a_file_in_out_dir() {
        let folder = folder_with(TIDY, 0o644);
        let [cached, out_dir] = ["cached", "out"].map(|name| folder.path().join(name));
        let module = out_dir.join("a.rs");
        fs::create_dir(&out_dir).unwrap();
        fs::write(&cached, "old").unwrap();
        fs::set_permissions(&cached, Permissions::from_mode(0o444)).unwrap();
        fs::hard_link(&cached, &module).unwrap();
        let mut command = Command::new(LL1GEN);
        command.args(["generate", "a.ll", "-o"]).arg(&module);
        command.env("OUT_DIR", out_dir).current_dir(&folder);
        assert_eq!(command.output().unwrap().status.code(), Some(0));
        assert!(read(&folder, module).contains("pub fn parse"));
        assert_eq!(read(&folder, cached), "old");
    }
}

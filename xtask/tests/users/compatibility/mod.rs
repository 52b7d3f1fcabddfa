//! What users may rely on. Files in this folder may be added to, and new ones added, but nothing here may be edited:
//! if a change needs that, it breaks someone's program or grammar.

use ll1gen::{Backend, Builder, Sampler};
use serde_json::Value;
use xtask::system::{self, root};

use crate::user::User;

fn here(name: &str) -> std::path::PathBuf {
    root().join("xtask/tests/users/compatibility").join(name)
}

#[test]
fn a_program_written_for_the_first_release_runs() {
    let user = User::new();
    let builder: Builder = Builder::new().quiet(true).out_dir(user.folder());
    builder
        .clone()
        .max_k(3)
        .compile(here("language.ll"))
        .unwrap();
    builder
        .clone()
        .strict(true)
        .typed(false)
        .backend(Backend::Descent)
        .module_name("book")
        .compile(here("book.bnf"))
        .unwrap();
    assert!(
        builder
            .clone()
            .backend(Backend::Tables)
            .generate(here("book.bnf"))
            .unwrap()
            .contains("pub fn parse")
    );
    let error: ll1gen::Error = builder
        .strict(true)
        .compile(here("language.ll"))
        .unwrap_err();
    assert!(
        error.codes().any(|code| code == "left-recursion")
            && format!("{error}") == format!("{error:?}")
    );
    assert!(ll1gen::compile(here("absent.ll")).is_err());
    assert_eq!(
        Sampler::new(here("book.bnf"))
            .unwrap()
            .seed(1)
            .max_tokens(9)
            .take(2)
            .count(),
        2
    );
    assert_eq!(
        user.run(&system::read(&here("program.rs")).unwrap())
            .unwrap(),
        "fine\n"
    );
}

/// Objects may gain keys, and the words of a message may change.
fn holds(actual: &Value, promised: &Value) -> bool {
    match (actual, promised) {
        (Value::Object(actual), Value::Object(promised)) => promised
            .iter()
            .all(|(key, value)| actual.get(key).is_some_and(|own| holds(own, value))),
        (Value::Array(actual), Value::Array(promised)) => {
            actual.len() == promised.len() && actual.iter().zip(promised).all(|(a, b)| holds(a, b))
        }
        _ => actual == promised || actual.is_string() && promised == "any text",
    }
}

#[test]
fn the_json_of_the_command_line_keeps_its_keys_and_values() {
    let cases: Vec<Value> =
        serde_json::from_str(&system::read(&here("commands.json")).unwrap()).unwrap();
    for case in cases {
        let words = ["ll1gen"]
            .into_iter()
            .chain(case["command"].as_str().unwrap().split(' '))
            .chain(["--format", "json"]);
        let words = words.map(|word| {
            if word.contains('.') {
                here(word)
            } else {
                word.into()
            }
        });
        let (mut input, mut out) = (case["input"].as_str().unwrap().as_bytes(), Vec::new());
        let status = ll1gen_cli::run(
            words,
            &mut ll1gen_cli::Console {
                input: &mut input,
                out: &mut out,
                err: &mut Vec::new(),
                has_colour: false,
            },
        );
        let printed = serde_json::from_slice(&out).unwrap();
        assert!(
            case["status"] == status && holds(&printed, &case["output"]),
            "{} gives {status} and {printed}",
            case["command"]
        );
    }
}

#[test]
fn decisions_can_be_left_to_the_parser() {
    let builder = Builder::new().quiet(true);
    assert!(builder.generate(here("unbounded.ll")).is_ok());
    assert!(
        builder
            .clone()
            .max_k_any()
            .generate(here("book.bnf"))
            .is_ok()
    );
    assert!(
        builder
            .clone()
            .ambiguity(ll1gen::Ambiguity::Error)
            .generate(here("sections.ll"))
            .is_err()
    );
    assert!(
        builder
            .ambiguity(ll1gen::Ambiguity::First)
            .generate(here("sections.ll"))
            .is_ok()
    );
}

#[test]
fn typed_and_imported_grammars_keep_building() {
    let builder = Builder::new().quiet(true);
    assert!(builder.generate(here("lexing.ll")).is_ok());
    for symbols in [ll1gen::Symbols::Words, ll1gen::Symbols::Letters] {
        assert!(
            builder
                .clone()
                .symbols(symbols)
                .generate(here("typed.bnf"))
                .is_ok()
        );
    }
    let mut out = Vec::new();
    let console = &mut ll1gen_cli::Console {
        input: &mut "grammar T;\na : b ; b : 'b' ;".as_bytes(),
        out: &mut out,
        err: &mut Vec::new(),
        has_colour: false,
    };
    let words = [
        "ll1gen",
        "import",
        "-",
        "-o",
        "-",
        "--start",
        "b",
        "--symbols",
        "words",
    ];
    assert_eq!(ll1gen_cli::run(words, console), 0);
    assert!(out.starts_with(b"start b;"));
}

#[test]
fn a_program_that_marks_errors_runs() {
    let user = User::new();
    user.builder().compile(here("items.ll")).unwrap();
    let printed = user.run(&system::read(&here("messages.rs")).unwrap());
    assert_eq!(printed.unwrap(), "fine\n");
}

#[test]
fn a_program_that_builds_tools_runs() {
    let user = User::new();
    user.builder().compile(here("items.ll")).unwrap();
    let printed = user.run(&system::read(&here("tools.rs")).unwrap());
    assert_eq!(printed.unwrap(), "fine\n");

    let language: ll1gen::Language = ll1gen::Language::load(here("items.ll")).unwrap();
    let tree: ll1gen_runtime::Tree<'_, ll1gen_runtime::Dynamic> = language.parse("a;").unwrap();
    assert_eq!(
        tree,
        language.parser_for("file").unwrap().parse("a;").unwrap()
    );
    let error = language.validate("a").unwrap_err();
    assert_eq!(
        language.token_name(error.expected().next().unwrap()),
        Some(";")
    );
    assert_eq!(
        (
            language.parse_recovering("a").1.len(),
            language.warnings().count()
        ),
        (1, 0)
    );
    assert!(
        ll1gen::Language::from_text("t.ll", "s = 'a';")
            .unwrap()
            .parser()
            .validate("a")
            .is_ok()
    );
}

#[test]
fn an_entry_point_called_prefix_keeps_its_function() {
    let user = User::new().with_grammar("t.ll", "start s, prefix; s = 'a'; prefix = 'b';");
    let program = "ll1gen_runtime::include_grammar!(mod t); fn main() { t::parse_prefix(\"b\").unwrap().root(); }";
    user.run(program).unwrap();
}

#[test]
fn the_tools_keep_their_flags() {
    let commands = [
        ("fmt - --check", 0),
        ("lsp --grammar absent.ll", 2),
        ("play absent.ll absent.txt --port 0 --no-open", 2),
    ];
    for (command, status) in commands {
        let mut complaint = Vec::new();
        let console = &mut ll1gen_cli::Console {
            input: &mut "s = 'a';\n".as_bytes(),
            out: &mut Vec::new(),
            err: &mut complaint,
            has_colour: false,
        };
        let words = ["ll1gen"].into_iter().chain(command.split(' '));
        assert_eq!(ll1gen_cli::run(words, console), status);
        assert!(status == 0 || complaint.starts_with(b"error: cannot read"));
    }
}

#[test]
fn an_ambiguity_can_be_left_unordered() {
    let builder = Builder::new()
        .quiet(true)
        .ambiguity(ll1gen::Ambiguity::Unordered);
    assert!(builder.generate(here("book.bnf")).is_ok());
    assert!(builder.generate(here("sections.ll")).is_err());
    let console = &mut ll1gen_cli::Console {
        input: &mut "s = 'a';\n".as_bytes(),
        out: &mut Vec::new(),
        err: &mut Vec::new(),
        has_colour: false,
    };
    let words = ["ll1gen", "check", "-", "--ambiguity", "unordered"];
    assert_eq!(ll1gen_cli::run(words, console), 0);
}

#[test]
fn a_program_that_uses_a_model_runs() {
    let user = User::new();
    user.builder()
        .model(true)
        .compile(here("plain.ll"))
        .unwrap();
    let printed = user.run(&system::read(&here("plain.rs")).unwrap());
    assert_eq!(printed.unwrap(), "fine\n");

    let grammar = here("plain.ll").display().to_string();
    for (words, wanted) in [
        (&["generate", &grammar, "--model"][..], "fn parse_model("),
        (&["parse", &grammar, "-", "--labels"], "items: "),
    ] {
        let mut out = Vec::new();
        let console = &mut ll1gen_cli::Console {
            input: &mut "say;".as_bytes(),
            out: &mut out,
            err: &mut Vec::new(),
            has_colour: false,
        };
        assert_eq!(ll1gen_cli::run(["ll1gen"].iter().chain(words), console), 0);
        assert!(String::from_utf8(out).unwrap().contains(wanted));
    }
}

#[test]
fn a_repeated_clause_has_a_kind_of_error() {
    let language = ll1gen::Language::load(here("clauses.ll")).unwrap();
    assert!(
        language
            .parser()
            .parse("do table () a ...\n: ()\n   table b")
            .is_ok()
    );
    let error = language.parser().parse("table a b").unwrap_err();
    assert_eq!(error.kind(), ll1gen_runtime::ErrorKind::Clause);
}

#[test]
fn a_program_with_a_scanner_runs() {
    let user = User::new();
    user.builder().compile(here("scanned.ll")).unwrap();
    let printed = user.run(&system::read(&here("scanned.rs")).unwrap());
    assert_eq!(printed.unwrap(), "fine\n");

    #[derive(Clone)]
    struct OneByte(u16);
    impl ll1gen_runtime::Scanner for OneByte {
        fn scan(&mut self, _: &str, wanted: ll1gen_runtime::Wanted<'_>) -> Option<(u16, usize)> {
            wanted.contains(self.0).then_some((self.0, 1))
        }
        fn token(&mut self, _: ll1gen_runtime::Token<'_, ll1gen_runtime::Dynamic>) {}
        fn node(&mut self, _: u16, _: std::ops::Range<usize>) {}
    }
    let language = ll1gen::Language::load(here("scanned.ll")).unwrap();
    let scanner = OneByte(language.token_kind("BODY").unwrap());
    let tree = language.parser().scanner(scanner).parse("1:a").unwrap();
    assert_eq!(
        language.node_name(tree.root().kind()),
        Some(("message", None))
    );
}

#[test]
fn generate_can_check_a_module_without_writing_it() {
    let user = User::new();
    let [grammar, module] = [here("plain.ll"), user.folder().join("plain.rs")];
    let [grammar, module] = [&grammar, &module].map(|path| path.to_str().unwrap());
    let statuses = [&["--check"][..], &[], &["--check"]].map(|flags| {
        let words = ["ll1gen", "generate", grammar, "-o", module];
        let console = &mut ll1gen_cli::Console {
            input: &mut std::io::empty(),
            out: &mut Vec::new(),
            err: &mut Vec::new(),
            has_colour: false,
        };
        ll1gen_cli::run(words.iter().chain(flags), console)
    });
    assert_eq!(statuses, [1, 0, 0]);
}

ll1gen_test::cases!("tests/users/compatibility/items.ll");
ll1gen_test::cases!(cases_with_a_name, "tests/users/compatibility/items.ll");

#[test]
fn a_file_of_cases_keeps_its_meaning() {
    ll1gen_test::check(here("items.ll"));
    let language = ll1gen::Language::load(here("items.ll")).unwrap();
    let mut seen = Vec::new();
    ll1gen_test::check_with(here("items.ll"), |case: &ll1gen_test::Case| {
        seen.push(format!(
            "{} {:?} {:?}",
            case.name(),
            case.start(),
            case.input()
        ));
        ll1gen_test::Outcome::of(&language.parse_recovering(case.input()))
    });
    assert_eq!(
        seen,
        [
            r#"a tree None "a;""#,
            r#"escapes Some("file") "a;\r\n""#,
            r#"dashes None "---""#,
            r#"scanned None """#
        ]
    );
}

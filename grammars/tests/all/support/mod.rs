//! What the tests share: grammars built in memory, the command line, seeded cases, and the oracles.

pub mod earley;
pub mod model;
pub mod skip;

use std::path::{Path, PathBuf};

use ll1gen::tooling::{Code, Options, Run, Written, render_all};
use ll1gen_runtime::internal::{Dynamic, Tables, steps_taken, tokens};
use ll1gen_runtime::{Error, Event, Grammar, Parser, Tree};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The usual tokens, to put after a grammar's rules.
pub const NAMES: &str = r"token NAME = /[A-Za-z_][A-Za-z0-9_]*/; skip SPACE = /\s+/;";

/// A grammar that builds.
pub struct Language(pub Tables);

/// Builds a `.ll` grammar, or a `.bnf` one if its first line has an arrow before any `=`.
pub fn try_build(text: &str) -> (Option<Language>, Run) {
    try_build_with(Options::default(), text)
}

/// The same in less time, for a test that reads no help.
pub fn try_build_unadvised(text: &str) -> (Option<Language>, Run) {
    let options = Options {
        advises: false,
        ..Options::default()
    };
    try_build_with(options, text)
}

fn try_build_with(options: Options, text: &str) -> (Option<Language>, Run) {
    let is_bnf = text
        .lines()
        .next()
        .and_then(|line| line.split('=').next())
        .is_some_and(|head| head.contains("->"));
    let mut run = Run::new(options);
    let grammar = run.read_text(if is_bnf { "test.bnf" } else { "test.ll" }, text);
    let built = grammar.and_then(|grammar| run.build(&Written::new(&grammar)));
    (built.map(|(_, built)| Language(built.tables)), run)
}

pub fn drawn(run: &Run) -> String {
    render_all(&run.diagnostics, &run.sources, false)
}

#[track_caller]
pub fn build(text: &str) -> Language {
    let (language, run) = try_build(text);
    language.unwrap_or_else(|| panic!("the grammar is refused:\n{}", drawn(&run)))
}

/// The drawn diagnostics of a grammar that must be refused with this code.
#[track_caller]
pub fn refusal(text: &str, code: &str) -> String {
    let (language, run) = try_build(text);
    let drawn = drawn(&run);
    assert!(
        language.is_none() && drawn.contains(&format!("error[{code}]")),
        "no `{code}` error:\n{}",
        &drawn[..drawn.len().min(3000)]
    );
    drawn
}

impl Language {
    pub fn of_file(path: &str) -> Self {
        build(&std::fs::read_to_string(here(path)).unwrap())
    }

    pub fn parser(&self) -> Parser<'_, Dynamic> {
        Parser::new(&self.0, 0)
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.parser().validate(text).is_ok()
    }

    #[track_caller]
    pub fn shape(&self, text: &str) -> String {
        shape(&self.parser().parse(text).unwrap())
    }

    #[track_caller]
    pub fn error(&self, text: &str) -> Error<Dynamic> {
        self.parser().parse(text).unwrap_err()
    }

    pub fn name(&self, kind: u16) -> &str {
        &self.0.tokens[usize::from(kind)].name
    }

    pub fn expected(&self, error: &Error<Dynamic>) -> Vec<&str> {
        let mut names: Vec<_> = error.expected().map(|kind| self.name(kind)).collect();
        names.sort_unstable();
        names
    }

    /// The names of a text's tokens, parted by spaces.
    pub fn tokens(&self, text: &str) -> String {
        tokens::<Dynamic>(&self.0, text)
            .map(|token| token.name().to_string())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// A tree on one line: `rule[children]`, with a missing token as `<NAME>`.
pub fn shape<G: Grammar>(tree: &Tree<'_, G>) -> String {
    let piece = |event| match event {
        Event::<G>::Enter(node) => format!(" {}[", node.rule()),
        Event::Token(token) if token.is_missing() => format!(" <{}>", token.name()),
        Event::Token(token) if token.text().trim().is_empty() => format!(" {}", token.name()),
        Event::Token(token) => format!(" {}", token.text()),
        Event::Leave(_) => "]".to_string(),
    };
    tree.walk()
        .map(piece)
        .collect::<String>()
        .replace("[ ", "[")
        .trim()
        .to_string()
}

#[track_caller]
pub fn assert_lossless<G: Grammar, const ENTRY: usize>(tree: &Tree<'_, G, ENTRY>) {
    let joined: String = tree
        .walk()
        .with_trivia()
        .tokens()
        .map(|token| token.text())
        .collect();
    assert!(
        joined == tree.text(),
        "the tree of {:?} holds {joined:?}",
        tree.text()
    );
}

/// A path in the `grammars` folder.
pub fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Printed {
    pub status: u8,
    pub out: String,
    pub err: String,
}

impl Printed {
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }
}

/// Runs the command line. A word that starts with `@` is a path in the `grammars` folder.
pub fn ll1gen(words: &[&str], input: impl AsRef<[u8]>) -> Printed {
    let words = ["ll1gen"]
        .iter()
        .chain(words)
        .map(|word| word.strip_prefix('@').map_or(word.into(), here));
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let status = ll1gen_cli::run(
        words,
        &mut ll1gen_cli::Console {
            input: &mut input.as_ref(),
            out: &mut out,
            err: &mut err,
            has_colour: false,
        },
    );
    Printed {
        status,
        out: String::from_utf8(out).unwrap(),
        err: String::from_utf8(err).unwrap(),
    }
}

/// A folder of files that lasts as long as this value.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path.to_str().unwrap().to_string()
    }
}

/// The number in a variable of the environment, or 1.
pub fn setting(name: &str) -> u32 {
    std::env::var(name).map_or(1, |value| value.parse().unwrap())
}

/// Runs a test on seeded cases. `LL1GEN_SEED` chooses other cases, and `LL1GEN_CASES` multiplies their number.
#[track_caller]
pub fn for_cases<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let (cases, rng_seed) = (
        cases * setting("LL1GEN_CASES"),
        RngSeed::Fixed(setting("LL1GEN_SEED").into()),
    );
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    });
    let outcome = runner.run(&strategy, |case| {
        test(case);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Asserts that the runtime's steps grow linearly: `work(4 * size)` must take under five times the steps of
/// `work(size)`, where quadratic work would take sixteen times. Only the steps of the calling thread count.
///
/// Some work is quadratic until a fixed budget is spent. For such work, `size` must be enough to spend the budget.
#[track_caller]
pub fn assert_linear(size: usize, work: impl Fn(usize)) {
    let [small, large] = [size, 4 * size].map(|size| {
        let before = steps_taken();
        work(size);
        steps_taken() - before
    });
    assert!(small > 0, "the runtime counts no steps of this work");
    assert!(
        large < 5 * small,
        "size {size} takes {small} steps, and four times that size takes {large}"
    );
}

/// Runs some work on a thread whose stack is too small for any recursion on the input.
pub fn on_small_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        drop(
            std::thread::Builder::new()
                .stack_size(256 << 10)
                .spawn_scoped(scope, work)
                .unwrap(),
        )
    });
}

/// Whether a run has given a diagnostic with a code.
pub fn has(run: &Run, code: Code) -> bool {
    let diagnostics = run.diagnostics.sorted();
    diagnostics.iter().any(|diagnostic| diagnostic.code == code)
}

//! The commands and their arguments. The documentation here is the text of `--help`.

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, value_parser};
use ll1gen::tooling::limits::LOOKAHEAD;
use ll1gen::tooling::{Lookahead, Options};

const EXAMPLES: &str = "Examples:
  ll1gen check expr.ll
  ll1gen parse json.ll data.json --recover
  ll1gen test expr.ll --update
  ll1gen play expr.ll
  ll1gen trace expr.bnf 'id + id * id'
  ll1gen transform expr.bnf --left-recursion
  ll1gen report expr.ll -o expr.html

Exit status: 0 fine, 1 the grammar or an input is rejected, 2 usage or I/O.";

/// Check, run, trace, rewrite and draw `.ll` and `.bnf` grammars
#[derive(Parser)]
#[command(name = "ll1gen", bin_name = "ll1gen", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say whether a grammar builds, and how; explain its conflicts
    #[command(after_help = "Example:\n  ll1gen check expr.ll --strict")]
    Check(Check),
    /// Print nullable, FIRST, FOLLOW and PREDICT
    #[command(after_help = "Example:\n  ll1gen sets expr.bnf --steps")]
    Sets(Sets),
    /// Print the strong LL(k) table of the grammar as written, with clashes marked
    #[command(after_help = "Example:\n  ll1gen table expr.bnf -k 2")]
    Table(Table),
    /// Parse files, and print their trees or errors
    #[command(after_help = "Example:\n  echo '[1, 2' | ll1gen parse json.ll - --recover")]
    Parse(Parse),
    /// Run the cases in the `.lltest` file beside a grammar
    #[command(
        after_help = "Examples:\n  ll1gen test expr.ll --update\n  ll1gen test expr.ll --coverage examples/"
    )]
    Test(Test),
    /// Look for a shortest sentence that only one of two grammars has
    #[command(after_help = "Example:\n  ll1gen compare expr.bnf rewritten.bnf --max-length 12")]
    Compare(Compare),
    /// Write the Rust module that `ll1gen::compile` would
    #[command(after_help = "Example:\n  ll1gen generate expr.ll -o src/expr.rs")]
    Generate(Generate),
    /// Write a `.ll` grammar from one for ANTLR, yacc or lalrpop, or in EBNF or BNF
    #[command(after_help = "Example:\n  ll1gen import SqlParser.g4 -o sql.ll")]
    Import(Import),
    /// Format grammars in place
    #[command(after_help = "Example:\n  ll1gen fmt grammars/*.ll --check")]
    Fmt(Fmt),
    /// Run a language server on standard input and output
    #[command(after_help = "Examples:\n  ll1gen lsp\n  ll1gen lsp --grammar config.ll")]
    Lsp(Lsp),
    /// Try a grammar in the browser
    #[command(after_help = "Examples:\n  ll1gen play\n  ll1gen play expr.ll input.txt")]
    Play(Play),
    /// Rewrite a grammar; with no choice given, remove left recursion and then factor
    #[command(after_help = "Example:\n  ll1gen transform expr.bnf --left-recursion --steps")]
    Transform(Transform),
    /// Print random sentences, which together use every alternative
    #[command(after_help = "Example:\n  ll1gen sample json.ll --count 20 --seed 7")]
    Sample(Sample),
    /// Show the parser's stack, input and action at each step
    #[command(after_help = "Example:\n  ll1gen trace expr.bnf ') id * + id' --recover")]
    Trace(Trace),
    /// Show a sentence's derivation and tree, or search for one by backtracking
    #[command(
        after_help = "Examples:\n  ll1gen derive expr.bnf 'id + id' --rightmost\n  ll1gen derive cad.bnf cad --search dfs"
    )]
    Derive(Derive),
    /// Show each rule's transition diagram, or the grammar's pushdown automaton
    #[command(
        after_help = "Example:\n  ll1gen automaton expr.bnf --simplified --format dot | dot -Tsvg > expr.svg"
    )]
    Automaton(Automaton),
    /// Write one HTML page with railroad diagrams, sets, the table and the conflicts
    #[command(after_help = "Example:\n  ll1gen report expr.ll -o expr.html")]
    Report(Report),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ll1gen completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct GrammarFile {
    /// A `.ll` or `.bnf` file, or `-` for standard input
    pub grammar: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
}

#[derive(Args, Clone, Copy)]
pub struct Overrides {
    /// The most tokens of lookahead, or `any` to decide the rest while parsing; in place of the grammar's option
    #[arg(long, value_name = "N|any", value_parser = lookahead)]
    pub max_k: Option<Lookahead>,
    /// What to do if a sentence has several trees, in place of the grammar's option
    #[arg(long, value_enum)]
    pub ambiguity: Option<Ambiguity>,
    #[command(flatten)]
    pub spacing: Spacing,
}

impl Overrides {
    /// A command's own options, with these added.
    pub fn over(&self, options: Options) -> Options {
        Options {
            lookahead: options.lookahead.or(self.max_k),
            ambiguity: self.ambiguity.map(|ambiguity| match ambiguity {
                Ambiguity::Error => ll1gen::Ambiguity::Error,
                Ambiguity::First => ll1gen::Ambiguity::First,
                Ambiguity::Unordered => ll1gen::Ambiguity::Unordered,
            }),
            symbols: self.spacing.symbols(),
            ..options
        }
    }
}

#[derive(Args, Clone, Copy)]
pub struct Spacing {
    /// What the symbols of a `.bnf` file are [default: what the file shows]
    #[arg(long, value_enum)]
    symbols: Option<SymbolsOption>,
}

impl Spacing {
    pub fn symbols(&self) -> Option<ll1gen::Symbols> {
        self.symbols.map(|symbols| match symbols {
            SymbolsOption::Words => ll1gen::Symbols::Words,
            SymbolsOption::Letters => ll1gen::Symbols::Letters,
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum SymbolsOption {
    /// White space parts them, and nothing else does
    Words,
    /// Each character is one, apart from the names of rules and what is in quotes
    Letters,
}

fn lookahead(text: &str) -> Result<Lookahead, String> {
    match text.parse() {
        Ok(tokens @ 1..=LOOKAHEAD) => Ok(Lookahead::Tokens(tokens)),
        _ if text == "any" => Ok(Lookahead::Any),
        _ => Err(format!("it is `any`, or a number from 1 to {LOOKAHEAD}")),
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Ambiguity {
    /// An ambiguity that is found is an error
    Error,
    /// Take the tree that backtracking finds first; this implies `--max-k any`
    First,
    /// As `error` with `--max-k any`, but an ambiguity that is not found may get any of its trees
    Unordered,
}

#[derive(Args)]
pub struct Start {
    /// The rule to start from, in place of the first entry point
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

#[derive(Args)]
pub struct SentenceArguments {
    /// The text itself, the path of a file that holds it, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    pub input: String,
    #[command(flatten)]
    pub start: Start,
}

#[derive(Args)]
pub struct Output {
    /// With `json`, results and diagnostics both go to standard output
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

impl Output {
    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Drawing {
    Text,
    /// Graphviz
    #[value(alias = "graphviz")]
    Dot,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Accept only a grammar that is LL(1) as written
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Sets {
    #[command(flatten)]
    pub file: GrammarFile,
    /// First show how FIRST and FOLLOW grow, round by round
    #[arg(long)]
    pub steps: bool,
    /// Print only FIRST of these symbols
    #[arg(
        long,
        value_name = "SYMBOLS",
        conflicts_with = "steps",
        allow_hyphen_values = true
    )]
    pub of: Option<String>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Tokens of lookahead
    #[arg(short, value_name = "N", default_value = "1", value_parser = value_parser!(u8).range(1..=LOOKAHEAD as i64))]
    pub k: u8,
    /// Also show the cells in which panic mode gives up the rule
    #[arg(long)]
    pub synch: bool,
    /// Number the productions, and fill the cells with their numbers
    #[arg(long, visible_alias = "numbered")]
    pub numbers: bool,
    /// Say why the LL(1) table has what it has in one cell
    #[arg(long, num_args = 2, value_names = ["RULE", "TOKEN"], conflicts_with = "k", allow_hyphen_values = true, action = ArgAction::Set)]
    pub why: Option<Vec<String>>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The files to parse; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub start: Start,
    /// Go on after errors, and print a tree all the same
    #[arg(long)]
    pub recover: bool,
    /// How to recover; it implies `--recover` [default: repair]
    #[arg(long, value_enum)]
    pub strategy: Option<Strategy>,
    /// The most steps of global correction
    #[arg(long, value_name = "N", default_value = "1000000", value_parser = value_parser!(u64).range(..=10_000_000))]
    pub budget: u64,
    /// The most errors, or ambiguities, to report for a file
    #[arg(long, value_name = "N", default_value = "100")]
    pub max_errors: usize,
    /// Also list the places where an input has several trees
    #[arg(long)]
    pub ambiguities: bool,
    #[command(flatten)]
    pub tree: TreeView,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct TreeView {
    /// Print only errors
    #[arg(long)]
    pub no_tree: bool,
    /// Show comments and white space in the tree, as text
    #[arg(long)]
    pub trivia: bool,
    /// Show each child's label in the tree, as text
    #[arg(long)]
    pub labels: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Strategy {
    /// A few edits near each error
    Repair,
    /// Skip to a token that an open rule can take
    Panic,
    /// The fewest edits of the whole input
    Global,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Further texts for `--coverage`; a folder stands for all files under it
    #[arg(value_name = "FILE|FOLDER", requires = "coverage")]
    pub inputs: Vec<PathBuf>,
    /// Make each case expect what it gives now
    #[arg(long)]
    pub update: bool,
    /// Also list each alternative, option and token that nothing uses
    #[arg(long)]
    pub coverage: bool,
}

#[derive(Args)]
pub struct Compare {
    /// A `.ll` or `.bnf` file, or `-` for standard input
    pub first: PathBuf,
    /// The grammar to compare it with
    pub second: PathBuf,
    /// Try only sentences of up to this many tokens, and work longer to try them all
    #[arg(long, value_name = "N")]
    pub max_length: Option<usize>,
    /// Also look for a sentence whose trees group its tokens differently
    #[arg(long)]
    pub trees: bool,
    #[command(flatten)]
    pub start: Start,
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail unless the output file is up to date
    #[arg(long, requires = "output")]
    pub check: bool,
    /// How the module parses
    #[arg(long, value_enum, default_value = "tables")]
    pub backend: Backend,
    /// Leave out typed views and actions
    #[arg(long)]
    pub untyped: bool,
    /// Add the model, an AST of plain data, as `option model = on;` does
    #[arg(long)]
    pub model: bool,
    /// Accept only a grammar that is LL(1) as written
    #[arg(long)]
    pub strict: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    /// Static tables
    Tables,
    /// One function for each rule
    Descent,
}

#[derive(Args)]
pub struct Import {
    /// A `.g4`, `.y`, `.lalrpop`, `.ebnf` or `.bnf` file, or `-`; those that it refers to are found beside it
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The entry point, in place of the original's
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    #[command(flatten)]
    pub spacing: Spacing,
}

#[derive(Args)]
pub struct Fmt {
    /// `.ll` or `.bnf` files; `-` is from standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Change nothing, name the files that are not formatted, and fail if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Lsp {
    /// Serve the language of this grammar, in place of `.ll` and `.bnf` files
    #[arg(long, value_name = "G")]
    pub grammar: Option<PathBuf>,
    /// Some clients pass this. It changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub struct Play {
    /// A `.ll` or `.bnf` file [default: examples to pick from]
    pub grammar: Option<PathBuf>,
    /// A file to parse
    pub input: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N", default_value = "0", hide_default_value = true)]
    pub port: u16,
    /// Only print the address
    #[arg(long)]
    pub no_open: bool,
    #[command(flatten)]
    pub overrides: Overrides,
}

#[derive(Args)]
pub struct Transform {
    #[command(flatten)]
    pub file: GrammarFile,
    /// First put this rule's alternatives in place of its uses
    #[arg(long, value_name = "RULE")]
    pub substitute: Vec<String>,
    /// Then remove left recursion, direct and indirect
    #[arg(long)]
    pub left_recursion: bool,
    /// Then factor out common prefixes
    #[arg(long)]
    pub factor: bool,
    /// Show each step, in comments above the result
    #[arg(long)]
    pub steps: bool,
}

#[derive(Args)]
pub struct Sample {
    #[command(flatten)]
    pub file: GrammarFile,
    /// How many sentences
    #[arg(long, value_name = "N", default_value = "10")]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// The most tokens in a sentence, unless an alternative needs more
    #[arg(long, value_name = "N", default_value = "40")]
    pub max_tokens: usize,
    #[command(flatten)]
    pub start: Start,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub sentence: SentenceArguments,
    /// The most tokens of lookahead; the same as `--max-k`
    #[arg(short, value_name = "N", value_parser = value_parser!(u8).range(1..=LOOKAHEAD as i64))]
    pub k: Option<u8>,
    /// Go on after errors
    #[arg(long)]
    pub recover: bool,
    /// How to recover; it implies `--recover` [default: panic]
    #[arg(long, value_enum)]
    pub strategy: Option<Recovery>,
    /// Run the table of the grammar as written up to its first clash, even if the real parser gets past that
    #[arg(long)]
    pub as_written: bool,
    /// The side on which the stack has its top
    #[arg(long, value_enum, default_value = "left")]
    pub top: Side,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Recovery {
    /// Skip tokens, and give up rules
    Panic,
    /// Phrase-level repairs: insert and delete a few tokens near each error
    #[value(alias = "phrase")]
    Repair,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Side {
    Left,
    Right,
}

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub sentence: SentenceArguments,
    /// Expand the leftmost rule at each step; this is the default
    #[arg(long, conflicts_with = "rightmost")]
    pub leftmost: bool,
    /// Expand the rightmost rule at each step
    #[arg(long)]
    pub rightmost: bool,
    /// Find the derivation by backtracking, and draw the tree of the forms that are visited
    #[arg(long, value_enum, conflicts_with = "all")]
    pub search: Option<Search>,
    /// The most forms that a search visits
    #[arg(long, value_name = "N", default_value = "10000")]
    pub budget: usize,
    /// Show every tree of the sentence
    #[arg(long)]
    pub all: bool,
    /// The most trees that `--all` shows
    #[arg(long, value_name = "N", default_value = "10", value_parser = value_parser!(u16).range(1..=1000))]
    pub max_trees: u16,
    /// With `dot`, only the trees are printed
    #[arg(long, value_enum, default_value = "text")]
    pub format: Drawing,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Search {
    /// Breadth first, expanding any rule
    Bfs,
    /// Breadth first, expanding the leftmost rule
    LeftmostBfs,
    /// Depth first, expanding the leftmost rule
    Dfs,
}

#[derive(Args)]
pub struct Automaton {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Turn recursion at either end into loops, and merge equal states
    #[arg(long, conflicts_with = "pda")]
    pub simplified: bool,
    /// Show the pushdown automaton with three states
    #[arg(long)]
    pub pda: bool,
    /// How to draw it
    #[arg(long, value_enum, default_value = "text")]
    pub format: Drawing,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

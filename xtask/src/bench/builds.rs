//! What ll1gen costs to build with, measured on small user crates beside the same with lalrpop and pest.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context as _, Result};

use crate::system::{self, cargo, path_dependency, root};
use crate::transcript;

/// It times `compile` where users run it, in an unoptimised build script. Run by hand, it takes any grammar.
const BUILD_SCRIPT: &str = r#"fn main() {
    let start = std::time::Instant::now();
    ll1gen::compile(std::env::args().nth(1).unwrap_or("grammar.ll".into())).unwrap();
    std::fs::write("seconds", start.elapsed().as_secs_f64().to_string()).unwrap();
}"#;

const LALRPOP_GRAMMAR: &str = "grammars/bench/peers/json.lalrpop";

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let json = ours(folder, "json")?;
    let lalrpop = user(
        folder,
        "with_lalrpop",
        r#"lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }"#,
        r#"lalrpop = "0.23""#,
    )?;
    let value = system::read(&root().join("grammars/examples/json_value/value.rs"))?;
    let own_value = &value[..value.find("pub fn from_str").context("no `from_str`")?]
        .replace("use super::", "// ");
    let helpers = &value[value
        .find("/// The value of a number")
        .context("no `number`")?..];
    system::write(
        &lalrpop.join("src/value.rs"),
        format!("{own_value}{helpers}"),
    )?;
    system::write(
        &lalrpop.join("build.rs"),
        "fn main() { lalrpop::Configuration::new().emit_rerun_directives(true).process_dir(\"src\").unwrap(); }",
    )?;
    system::write(
        &lalrpop.join("src/grammar.lalrpop"),
        system::read(&root().join(LALRPOP_GRAMMAR))?,
    )?;
    program(
        &lalrpop,
        "mod value; lalrpop_util::lalrpop_mod!(grammar);",
        "grammar::JsonParser::new().parse(&text).is_ok()",
    )?;

    let cold = build(&json)?;
    let compile = compile_seconds(&json)?;
    println!(
        "cold debug build of a JSON user: {cold:.1} s; with lalrpop {:.1} s",
        build(&lalrpop)?
    );
    println!(
        "rebuild after a grammar edit: {:.2} s; with lalrpop {:.2} s",
        rebuild(&json, "grammar.ll")?,
        rebuild(&lalrpop, "src/grammar.lalrpop")?
    );
    println!(
        "compile(\"json.ll\"): {compile:.3} s, {:.1}% of the cold build",
        100.0 * compile / cold
    );
    for language in ["json", "python", "rust", "java", "javascript", "sqlite"] {
        let (compile, module) = other_grammar(&json, language, "")?;
        println!(
            "compile(\"{language}.ll\"): {compile:.2} s; its module then takes {module:.1} s in debug"
        );
        let (compile, module) = other_grammar(&json, language, "option model = on;")?;
        println!("  with a model: {compile:.2} s and {module:.1} s");
    }
    system::write(
        &json.join("grammar.ll"),
        system::read(&root().join("grammars/json.ll"))?,
    )?;
    let javascript = root().join("grammars/javascript.ll");
    let module = transcript::run(
        &["generate", "--untyped", &javascript.to_string_lossy()],
        "",
    );
    println!(
        "the module of javascript.ll without views: {} bytes",
        module.len()
    );
    let small = generate(&json, 300)?;
    let large = generate(&json, 3_000)?;
    println!(
        "compile for 300 rules: {small:.2} s; for 3,000: {:.1} times that",
        large / small
    );

    let bare = user(folder, "bare", "", "")?;
    let pest = user(
        folder,
        "with_pest",
        "pest = \"2.9\"\npest_derive = \"2.9\"",
        "",
    )?;
    program(&bare, "", "text.is_empty()")?;
    system::write(
        &pest.join("src/json.pest"),
        system::read(&root().join("grammars/bench/peers/json.pest"))?,
    )?;
    let items =
        "use pest::Parser; #[derive(pest_derive::Parser)] #[grammar = \"json.pest\"] struct Json;";
    program(
        &pest,
        items,
        "Json::parse(Rule::json, &text).map(|pairs| pairs.flatten().count()).map_err(|error| error.to_string())",
    )?;
    let base = stripped_size(&bare)?;
    println!(
        "added to a stripped release binary: {} bytes; with pest {}",
        stripped_size(&json)? - base,
        stripped_size(&pest)? - base
    );
    Ok(())
}

fn user(folder: &Path, name: &str, dependency: &str, build_dependency: &str) -> Result<PathBuf> {
    let user = folder.join(name);
    system::user_crate(&user, dependency, build_dependency)?;
    // Cargo builds a path dependency incrementally, which is slower, and which it never does for a downloaded one.
    let manifest = system::read(&user.join("Cargo.toml"))?
        + "\n[profile.dev.package.\"*\"]\nincremental = false\n";
    system::write(&user.join("Cargo.toml"), manifest)?;
    system::write(
        &user.join("Cargo.lock"),
        system::read(&root().join("grammars/bench/Cargo.lock"))?,
    )?;
    Ok(user)
}

fn ours(folder: &Path, language: &str) -> Result<PathBuf> {
    let user = user(
        folder,
        &format!("{language}_user"),
        &path_dependency("ll1gen-runtime"),
        &path_dependency("ll1gen"),
    )?;
    system::write(&user.join("build.rs"), BUILD_SCRIPT)?;
    system::write(
        &user.join("grammar.ll"),
        system::read(&root().join(format!("grammars/{language}.ll")))?,
    )?;
    let result = "grammar::parse(&text).map(|tree| tree.walk().count()).map_err(|error| error.draw(&text).to_string())";
    program(
        &user,
        "ll1gen_runtime::include_grammar!(mod grammar);",
        result,
    )?;
    Ok(user)
}

/// A program that reads a text and prints a result.
fn program(user: &Path, items: &str, result: &str) -> Result<()> {
    let main = format!(
        "{items}\nfn main() {{ let text = std::io::read_to_string(std::io::stdin()).unwrap(); println!(\"{{:?}}\", {result}); }}"
    );
    system::write(&user.join("src/main.rs"), main)?;
    system::output(&mut cargo(user, "fetch")).map(drop)
}

fn build(user: &Path) -> Result<f64> {
    let start = Instant::now();
    system::output(&mut cargo(user, "build --offline --target-dir target"))?;
    Ok(start.elapsed().as_secs_f64())
}

fn median_of_five(run: impl FnMut(usize) -> Result<f64>) -> Result<f64> {
    let mut times = (0..5).map(run).collect::<Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[2])
}

/// The edit changes a keyword, so the parser really changes.
fn rebuild(user: &Path, grammar: &str) -> Result<f64> {
    let original = system::read(&user.join(grammar))?;
    median_of_five(|round| {
        system::write(
            &user.join(grammar),
            original.replace("\"null\"", &format!("\"nil{round}\"")),
        )?;
        build(user)
    })
}

/// The time of `compile`, and that of the rest of the build, once a user that is built has another grammar.
fn other_grammar(user: &Path, language: &str, option: &str) -> Result<(f64, f64)> {
    let grammar = system::read(&root().join(format!("grammars/{language}.ll")))?;
    system::write(&user.join("grammar.ll"), grammar + option)?;
    std::fs::remove_dir_all(user.join("target/debug/incremental"))?;
    let whole = build(user)?;
    let compile = compile_seconds(user)?;
    Ok((compile, whole - compile))
}

fn compile_seconds(user: &Path) -> Result<f64> {
    Ok(system::read(&user.join("seconds"))?.parse()?)
}

/// The time that a user's build script takes for a grammar of statements with this many rules.
fn generate(user: &Path, rules: usize) -> Result<f64> {
    let names: Vec<_> = (0..rules / 3)
        .map(|index| format!("statement{index}"))
        .collect();
    let mut grammar = format!("program = statement*; statement = {};\n", names.join(" | "));
    grammar +=
        "left \"+\"; expr = expr \"+\" expr | NAME; token NAME = /[a-z]+/; skip SPACE = / +/;\n";
    for index in 0..names.len() {
        grammar += &format!(
            "statement{index} = \"key{index}\" head{index} body{index}? \";\";\nhead{index} = name:NAME (\",\" more:NAME)*;\n"
        );
        grammar += &format!(
            "body{index} = \"=\" value:expr | \"{{\" inner:statement{}* \"}}\";\n",
            index / 2
        );
    }
    system::write(&user.join("large.ll"), grammar)?;
    let builds = user.join("target/debug/build");
    let is_script = |path: &PathBuf| {
        system::name(path).starts_with("build-script-build")
            && path
                .parent()
                .is_some_and(|own| system::name(own).starts_with(&system::name(user)))
    };
    let script = system::files(&builds)?
        .into_iter()
        .find(is_script)
        .context("the build script was not found")?;
    median_of_five(|_| {
        system::output(
            Command::new(&script)
                .arg("large.ll")
                .current_dir(user)
                .env("OUT_DIR", user),
        )?;
        compile_seconds(user)
    })
}

fn stripped_size(user: &Path) -> Result<u64> {
    system::output(
        cargo(user, "build --offline --release --target-dir target")
            .env("CARGO_PROFILE_RELEASE_STRIP", "true"),
    )?;
    Ok(user
        .join("target/release")
        .join(system::name(user) + std::env::consts::EXE_SUFFIX)
        .metadata()?
        .len())
}

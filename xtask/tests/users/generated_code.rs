//! What the compiler says of generated modules.

use xtask::system::{self, root};

use crate::user::User;

const AWKWARD: &str = r#"option model = on; start type, tokens, with, model, box;
/// Docs with `code`, [a link], <b>, */ and a quote: ".
type = self Self gen option tree error result vec token node span grammar actions ast E' _fn tokens with;
self = "\"" "\\" "*/" "😀" "`" "ε" "а" "é" "{}" "'" "\n";
Self = "self" -> Ok | "Self" -> Some | "crate" -> None | "super" -> Box;
gen = type:"gen" self:NAME fn:NAME? span:NAME* ";" crate:"1st";
option = "option" node:tree text:tree children:tree* ";" -> Option | "0" -> Self;
tree = "tree"; error = "error" -> Error | "E"; result = "result"; vec = "vec"; token = "token"; node = "node";
span = "span"; grammar = "grammar"; actions = "actions"; ast = "ast"; tokens = "tokens"; with = "with";
E' = a | A; a = "unknown"; _fn = value | "end of input"; value = "Value" число; число = "слово";
model = build:spanned* builder:string? max_depth:text | @transparent "m" model -> Model; spanned = NAME; string = DATE;
box = "box" inner:box? source:("a1" | "b1") frame:"c1"? child:(text | "d1"); text = @transparent "text" string;
token DATE @value(String) = /[0-9]-[0-9]/; token NAME = /[A-Z]{2}/; token A = "A"; token UNKNOWN = "?"; skip SPACE = " ";"#;

const STRICT_USER: &str = "//! A user.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications, clippy::pedantic)]
/// Its own.
pub type Result<T> = core::result::Result<T, ()>;
ll1gen_runtime::include_grammar!(pub mod awkward);
ll1gen_runtime::include_grammar!(mod steps);
ll1gen_runtime::include_grammar!(pub mod descent);
/// Included by hand.
pub mod books { include!(concat!(env!(\"OUT_DIR\"), \"/books.rs\")); }
";

#[test]
fn awkward_names_compile_without_a_warning_in_a_strict_crate() {
    let (renamed, steps) = (
        AWKWARD
            .replace("Self = ", "Self_' = ")
            .replace("self Self", "self Self_'"),
        root().join("grammars/fixtures/steps.ll"),
    );
    let user = User::new()
        .with_grammar("awkward.ll", &renamed)
        .with_grammar("steps.ll", &system::read(&steps).unwrap());
    let user = user.with_grammar(
        "books.bnf",
        "Self -> <a b> + α | A a\n<a b> -> ( | )\nA -> 1\na -> 2\nα -> $",
    );
    user.builder()
        .backend(ll1gen::Backend::Descent)
        .module_name("descent")
        .compile(root().join("grammars/fixtures/classic.ll"))
        .unwrap();
    for edition in ["2021", "2024"] {
        user.check(STRICT_USER, edition).unwrap();
    }
}

#[test]
fn names_that_are_the_same_in_rust_are_a_located_error() {
    let user = User::new();
    for (grammar, clash) in [
        (AWKWARD, "`self` and `Self`"),
        (
            "s = foo_bar fooBar; foo_bar = 'a'; fooBar = 'b';",
            "`foo_bar` and `fooBar`",
        ),
    ] {
        system::write(&user.folder().join("g.ll"), grammar).unwrap();
        let error = user
            .builder()
            .compile(user.folder().join("g.ll"))
            .unwrap_err();
        assert!(
            error.codes().eq(["name-clash"])
                && error.to_string().contains(clash)
                && error.to_string().contains("g.ll:"),
            "{error}"
        );
    }
}

#[test]
fn making_a_child_optional_is_a_compile_error_in_its_user() {
    let source = "ll1gen_runtime::include_grammar!(mod g); pub fn name(text: &str) -> usize { g::parse(text).map_or(0, |tree| tree.ast().x().span().end) }";
    User::new()
        .with_grammar("g.ll", "s = 'a' x; x = 'x';")
        .check(source, "2024")
        .unwrap();
    let error = User::new()
        .with_grammar("g.ll", "s = 'a' x?; x = 'x';")
        .check(source, "2024")
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("no method named `span` found for enum"),
        "{error}"
    );
}

#[test]
fn a_wrong_path_in_a_value_is_a_compile_error_that_quotes_its_line_of_the_grammar() {
    let types = "#[derive(Clone, Debug, PartialEq)] struct Unparsed;
        #[derive(Debug, PartialEq)] struct Single;
        impl std::str::FromStr for Single { type Err = (); fn from_str(_: &str) -> Result<Self, ()> { Ok(Self) } }";
    for (path, complaint) in [
        ("crate::Absent", "cannot find type"),
        ("crate::Unparsed", "FromStr"),
        ("crate::Single", "Clone"),
    ] {
        let grammar =
            format!("option model = on;\ns = DATE;\ntoken DATE @value({path}) = /[0-9]+/;");
        let source = format!("ll1gen_runtime::include_grammar!(mod g); {types}");
        let error = User::new()
            .with_grammar("g.ll", &grammar)
            .check(&source, "2024")
            .unwrap_err()
            .to_string();
        let first = error
            .split("\nerror")
            .find(|error| error.contains(complaint))
            .unwrap();
        assert!(first.contains("// g.ll:3: the @value of DATE"), "{error}");
    }
}

#[test]
fn a_model_needs_no_views_and_can_hold_a_private_type() {
    let user = User::new();
    let path = user.folder().join("g.ll");
    system::write(&path, "s = a:A b:B; token A @value(crate::Own) = 'a'; token B @value(std::num::NonZero<u8>) = /[0-9]/;").unwrap();
    user.builder()
        .typed(false)
        .model(true)
        .compile(path)
        .unwrap();
    let source = r#"#![deny(warnings)]
        ll1gen_runtime::include_grammar!(mod g);
        #[derive(Clone, Debug, PartialEq)] struct Own;
        impl std::str::FromStr for Own { type Err = (); fn from_str(_: &str) -> Result<Self, ()> { Ok(Self) } }
        fn main() { print!("{:?} {}", g::parse_model("a1").unwrap(), g::parse_model("a0").unwrap_err().column()); }"#;
    assert_eq!(
        user.run(source).unwrap(),
        "S { a: Own @ 0..1, b: 1 @ 1..2, span: 0..2 } 2"
    );
}

#[test]
fn a_runtime_of_another_version_is_a_clear_compile_error() {
    let user = User::new().with_grammar("g.ll", "s = 'a';");
    let module = user.folder().join("g.rs");
    system::write(
        &module,
        system::read(&module)
            .unwrap()
            .replace(env!("CARGO_PKG_VERSION"), "0.0.9"),
    )
    .unwrap();
    let error = user
        .check("ll1gen_runtime::include_grammar!(pub mod g);", "2024")
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("generated by ll1gen 0.0.9: use that same version"),
        "{error}"
    );
}

#[test]
fn doc_comments_reach_the_generated_items() {
    let user = User::new().with_grammar("g.ll", "/// Of a rule.\ns =\n/// Of an alternative.\nA -> One | 'b' -> Two;\n/// Of a token.\ntoken A = 'a';");
    let module = system::read(&user.folder().join("g.rs")).unwrap();
    let item_after = |docs: &str| {
        let lines = module.rsplit(docs).next().unwrap().lines().map(str::trim);
        lines
            .into_iter()
            .find(|line| !line.is_empty() && !line.starts_with(['/', '#']))
            .unwrap()
            .to_string()
    };
    assert_eq!(
        [item_after("Of a token."), item_after("Of a rule.")],
        ["A,", "type S;"]
    );
    assert!(item_after("Of an alternative.").starts_with("fn one("));
}

#[test]
fn doc_comments_stay_text_for_rustdoc() {
    let docs = "An [expr], a[0], Vec<T>, `open, https://a.example and [a]: b.\n\n    let x = ;\n\n\
        ```\nnot rust\n```\n~~~ rust\n1 +\n~~~\n- ```\n  in a list\n-      far\n>     quoted\n\n\ttab\n```\nopen";
    let docs: String = docs.lines().map(|line| format!("/// {line}\n")).collect();
    let grammar = format!(
        "option model = on;\n{docs}s =\n{docs}A -> One | _h -> Two;\n{docs}_h = 'b' | 'c';\n{docs}token A = 'a';"
    );
    let printed = User::new()
        .with_grammar("g.ll", &grammar)
        .document("ll1gen_runtime::include_grammar!(pub mod g);")
        .unwrap();
    assert!(printed.contains("running 0 tests"), "{printed}");
}

#[test]
fn a_module_can_be_named_by_a_keyword() {
    let user = User::new().with_grammar("type.ll", "s = 'a';");
    let grammar = user.folder().join("type.ll");
    user.builder()
        .module_name("r#match")
        .compile(grammar)
        .unwrap();
    // A user who writes the module's file in another way gives it this name too.
    assert!(user.folder().join("type.rs").exists() && !user.folder().join("r#type.rs").exists());
    let source = "ll1gen_runtime::include_grammar!(mod r#type);
        ll1gen_runtime::include_grammar!(mod r#match);
        fn main() { print!(\"{:?}\", (r#type::validate(\"a\"), r#match::validate(\"a\"))); }";
    assert_eq!(user.run(source).unwrap(), "(Ok(()), Ok(()))");
}

#[test]
fn a_module_whose_table_shares_cells_parses() {
    let user = User::new();
    let keywords: Vec<_> = (0..400).map(|number| format!("'k{number}'")).collect();
    let grammar = format!(
        "s = {} ('k7' '!')?; name = {}; skip S = ' ';",
        "name ".repeat(800),
        keywords.join(" | ")
    );
    let path = user.folder().join("wide.ll");
    xtask::system::write(&path, grammar).unwrap();
    user.builder().typed(false).compile(&path).unwrap();
    assert!(
        xtask::system::read(&user.folder().join("wide.rs"))
            .unwrap()
            .contains("const SHARES: bool = true")
    );
    let program = r#"ll1gen_runtime::include_grammar!(mod wide);
        fn main() {
            let text = "k399 k7 ".repeat(400);
            println!("{}", wide::parse(&format!("{text} k7 !")).unwrap().walk().nodes().count());
            println!("{}", wide::parse(&text[5..]).unwrap_err().expected().len());
        }"#;
    assert_eq!(user.run(program).unwrap(), "801\n400\n");
}

//! Compiles the grammar of each language whose feature is on, and that of the example `interpreter`.

const LANGUAGES: [&str; 13] = [
    "c",
    "java",
    "javascript",
    "jinja",
    "json",
    "json_lines",
    "ll",
    "lua",
    "python",
    "rust",
    "sqlite",
    "toml",
    "xml",
];

fn main() -> Result<(), ll1gen::Error> {
    let builder = ll1gen::Builder::new().model(has_feature("model"));
    for language in LANGUAGES.into_iter().filter(|name| has_feature(name)) {
        builder.compile(format!("{language}.ll"))?;
    }
    ll1gen::compile("examples/interpreter/script.ll")
}

fn has_feature(name: &str) -> bool {
    std::env::var_os(format!("CARGO_FEATURE_{}", name.to_uppercase())).is_some()
}

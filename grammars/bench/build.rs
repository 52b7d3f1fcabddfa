//! Generates ll1gen's parsers and the peers'.

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for grammar in [
        "../json.ll",
        "../json_lines.ll",
        "../lua.ll",
        "../python.ll",
        "../rust.ll",
        "../java.ll",
        "../javascript.ll",
        "../sqlite.ll",
        "../toml.ll",
        "../c.ll",
        "../xml.ll",
        "../fixtures/arrows.ll",
    ] {
        let has_model = ["../json.ll", "../python.ll", "../rust.ll"].contains(&grammar);
        ll1gen::Builder::new().model(has_model).compile(grammar)?;
    }
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo:rerun-if-changed=peers");
    // lelwel writes skeleton files beside its grammar, so it gets a copy.
    std::fs::copy("peers/json.llw", out.join("json.llw"))?;
    let (grammar, folder) = (
        out.join("json.llw").display().to_string(),
        out.display().to_string(),
    );
    assert!(lelwel::compile(
        &grammar, &folder, false, false, 0, false, false
    )?);
    std::fs::create_dir_all(out.join("lalrpop"))?;
    lalrpop::Configuration::new()
        .set_in_dir("peers")
        .set_out_dir(out.join("lalrpop"))
        .process()?;
    parol::build::Builder::with_explicit_output_dir(&out)
        .grammar_file("peers/json.par")
        .parser_output_file("parol_parser.rs")
        .actions_output_file("parol_trait.rs")
        .user_type_name("JsonGrammar")
        .user_trait_module_name("json_grammar")
        .trim_parse_tree()
        .minimize_boxed_types()
        .generate_parser()?;
    // An included file cannot have inner attributes.
    let actions = std::fs::read_to_string(out.join("parol_trait.rs"))?;
    Ok(std::fs::write(
        out.join("parol_trait.rs"),
        actions.replace("#![allow", "#[allow"),
    )?)
}

//! Compiles the grammars of the formats that can be imported.

fn main() -> Result<(), ll1gen::Error> {
    for format in ["antlr", "iso", "lalrpop", "w3c", "yacc"] {
        ll1gen::compile(format!("readers/{format}.ll"))?;
    }
    Ok(())
}

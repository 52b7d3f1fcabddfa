//! Turns the grammar into a parser.

fn main() -> Result<(), ll1gen::Error> {
    ll1gen::compile("expr.ll")
}

//! Generates ll1gen's parser.

fn main() -> Result<(), ll1gen::Error> {
    ll1gen::Builder::new().model(true).compile("../../json.ll")
}

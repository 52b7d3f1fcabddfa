//! Compiles the grammar of `.ll` files. `cargo xtask regen` copies it here, since a package needs its own.

fn main() -> Result<(), ll1gen::Error> {
    ll1gen::compile("ll.ll")
}

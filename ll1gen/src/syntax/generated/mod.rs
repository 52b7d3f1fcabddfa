//! The pest parsers of `ll.pest` and `bnf.pest`. After editing either, run `cargo xtask regen`.

#![allow(dead_code, bindings_with_variant_name, clippy::all)]

pub mod bnf {
    pub struct Parser;
    include!("bnf.rs");
}

pub mod ll {
    pub struct Parser;
    include!("ll.rs");
}

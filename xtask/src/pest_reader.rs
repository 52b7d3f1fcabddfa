//! The Rust code that pest makes of `ll.pest`.
//!
//! It is checked in, because pest's derive macro and what that depends on were a fourth of each user's cold build.

use std::path::PathBuf;

use anyhow::Result;
use quote::quote;

use crate::system::{self, root};

/// The path and the text of the generated file.
pub fn generated() -> Result<(PathBuf, String)> {
    let folder = root().join("ll1gen/src/syntax");
    let grammar = system::read(&folder.join("ll.pest"))?;
    let item = quote! {
        #[grammar_inline = #grammar]
        pub struct Parser;
    };
    let code = syn::parse2(pest_generator::derive_parser(item, false))?;
    let header = "// Generated from ll.pest by `cargo xtask regen`. Do not edit.\n\n";
    let text = header.to_string() + &prettyplease::unparse(&code);
    Ok((folder.join("ll.pest.rs"), text))
}

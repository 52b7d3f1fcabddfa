//! The `.lltest` file of each real grammar, run with its generated module. `cargo xtask conformance` holds the same
//! inputs against each language's own parser.

use ll1gen_grammars::{
    c, c_scanner, java, javascript, jinja, json, lua, python, rust, sqlite, toml, xml, xml_scanner,
};
use ll1gen_test::{Outcome, check_with};

/// Declares a test for each module that has one entry point and no scanner.
macro_rules! plain_modules {
    ($($module:ident)*) => {$(
        #[test]
        fn $module() {
            check_with(concat!(stringify!($module), ".ll"), |case| Outcome::of(&$module::parse_recovering(case.input())));
        }
    )*};
}

plain_modules!(java jinja json lua python rust sqlite toml);

#[test]
fn javascript() {
    check_with("javascript.ll", |case| match case.start() {
        Some("module") => Outcome::of(&javascript::parse_module_recovering(case.input())),
        _ => Outcome::of(&javascript::parse_recovering(case.input())),
    });
}

#[test]
fn c() {
    check_with("c.ll", |case| {
        let mut parser = c::parser().scanner(c_scanner::Typedefs::default());
        Outcome::of(&parser.parse_recovering(case.input()))
    });
}

#[test]
fn xml() {
    check_with("xml.ll", |case| {
        let mut parser = xml::parser().scanner(xml_scanner::Tags::default());
        Outcome::of(&parser.parse_recovering(case.input()))
    });
}

ll1gen_test::cases!(lua_without_its_module, "lua.ll");
ll1gen_test::cases!(xml_without_its_scanner, "xml.ll");

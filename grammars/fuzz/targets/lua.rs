//! The generated Lua parser, with recovery.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen_fuzz::check_parser(
    ll1gen_grammars::lua::parser(),
    &String::from_utf8_lossy(bytes)
));

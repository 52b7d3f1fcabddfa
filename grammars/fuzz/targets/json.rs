//! The generated JSON parser, with recovery.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen_fuzz::check_parser(
    ll1gen_grammars::json::parser(),
    &String::from_utf8_lossy(bytes)
));

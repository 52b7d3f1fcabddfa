//! The generated Python parser, with recovery.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen_fuzz::check_parser(
    ll1gen_grammars::python::parser(),
    &String::from_utf8_lossy(bytes)
));

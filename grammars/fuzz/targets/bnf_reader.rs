//! The `.bnf` reader, with the whole generator behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ll1gen_fuzz::generate("fuzz.bnf", bytes));

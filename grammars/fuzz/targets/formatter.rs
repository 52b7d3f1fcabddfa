//! The formatter never panics, and leaves its own result as it is.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    for name in ["fuzz.ll", "fuzz.bnf"] {
        if let Ok(once) = ll1gen_format::format(name.as_ref(), text) {
            assert_eq!(ll1gen_format::format(name.as_ref(), &once).ok(), Some(once));
        }
    }
});

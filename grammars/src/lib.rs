//! The parsers of the real grammars in this folder.

ll1gen_runtime::include_grammar!(pub mod json);
ll1gen_runtime::include_grammar!(pub mod ll);
ll1gen_runtime::include_grammar!(pub mod lua);
ll1gen_runtime::include_grammar!(pub mod python);
ll1gen_runtime::include_grammar!(pub mod toml);

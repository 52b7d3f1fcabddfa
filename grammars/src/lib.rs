//! The parsers of the real grammars in this folder.

ll1gen_runtime::include_grammar!(pub mod java);
ll1gen_runtime::include_grammar!(pub mod javascript);
ll1gen_runtime::include_grammar!(pub mod json);
ll1gen_runtime::include_grammar!(pub mod json_lines);
ll1gen_runtime::include_grammar!(pub mod ll);
ll1gen_runtime::include_grammar!(pub mod lua);
ll1gen_runtime::include_grammar!(pub mod python);
ll1gen_runtime::include_grammar!(pub mod rust);
ll1gen_runtime::include_grammar!(pub mod sqlite);
ll1gen_runtime::include_grammar!(pub mod toml);

/// The example that turns JSON into a value, here so that the tests and the conformance run can call it.
#[path = "../examples/json_value/value.rs"]
#[allow(missing_docs)]
pub mod json_value;

#![doc = include_str!("../README.md")]

pub use ll1gen_runtime as runtime;

#[cfg(feature = "c")]
ll1gen_runtime::include_grammar!(
    /// C17 after preprocessing. Its parser needs the scanner in [`c_scanner`].
    pub mod c
);
#[cfg(feature = "c")]
pub mod c_scanner;
#[cfg(feature = "java")]
ll1gen_runtime::include_grammar!(
    /// Java 21.
    pub mod java
);
#[cfg(feature = "javascript")]
ll1gen_runtime::include_grammar!(
    /// ECMAScript 2025. `parse` reads a script, and `parse_module` reads a module.
    pub mod javascript
);
#[cfg(feature = "jinja")]
ll1gen_runtime::include_grammar!(
    /// The templates of Jinja 3.
    pub mod jinja
);
#[cfg(feature = "json")]
ll1gen_runtime::include_grammar!(
    /// JSON, as RFC 8259 defines it.
    pub mod json
);
#[cfg(feature = "json-lines")]
ll1gen_runtime::include_grammar!(
    /// A stream of JSON values, such as one on each line.
    pub mod json_lines
);
#[cfg(feature = "ll")]
ll1gen_runtime::include_grammar!(
    /// ll1gen's own `.ll` format.
    pub mod ll
);
#[cfg(feature = "lua")]
ll1gen_runtime::include_grammar!(
    /// Lua 5.4.
    pub mod lua
);
#[cfg(feature = "python")]
ll1gen_runtime::include_grammar!(
    /// The syntax of Python 3.13.
    pub mod python
);
#[cfg(feature = "rust")]
ll1gen_runtime::include_grammar!(
    /// Rust 2024. What a macro is given is a token tree.
    pub mod rust
);
#[cfg(feature = "sqlite")]
ll1gen_runtime::include_grammar!(
    /// The statements of SQLite 3.40.
    pub mod sqlite
);
#[cfg(feature = "toml")]
ll1gen_runtime::include_grammar!(
    /// The syntax of TOML 1.0.
    pub mod toml
);
#[cfg(feature = "xml")]
ll1gen_runtime::include_grammar!(
    /// Well-formed XML 1.0. Its parser needs the scanner in [`xml_scanner`].
    pub mod xml
);
#[cfg(feature = "xml")]
pub mod xml_scanner;

/// The example that turns JSON into a value with actions. It is here for ll1gen's own tests, and is not public API.
#[cfg(feature = "json")]
#[doc(hidden)]
#[path = "../examples/json_value/value.rs"]
pub mod json_value;

//! What the judges say of the checks that each grammar, in its first lines, leaves to a later pass.

use super::Language;

const LUA: [&str; 8] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "attribute",
    "const variable",
    "malformed number",
];

const PYTHON: [&str; 9] = [
    "assignment target",
    "delete target",
    "can be annotated",
    "without a default cannot follow",
    "nparenthesized generator",
    "Cannot have both 'except' and 'except*'",
    "Duplicate",
    "ytes literal",
    "escape sequence",
];

const JINJA: [&str; 5] = [
    "can't assign to",
    "non-default argument follows",
    "Required blocks",
    "expected call",
    "starting with an underline",
];

const JAVA: [&str; 9] = [
    "repeated.modifier",
    "mod.not.allowed.here",
    "restricted.type.not.allowed",
    "invalid.meth.decl.ret.type.req",
    "varargs.must.be.last",
    "varargs.and.old.array.syntax",
    "var.not.allowed",
    "invalid.yield",
    "int.number.too.large",
];

const JAVASCRIPT: [&str; 17] = [
    "Assigning to rvalue",
    "Binding member expression",
    "Shorthand property assignments",
    "Invalid regular expression",
    "in strict mode",
    "is reserved",
    "already been declared",
    "already declared",
    "is not defined",
    "must be declared",
    "Duplicate",
    "Argument name clash",
    "Unsyntactic",
    "outside of function",
    "outside a method",
    "outside constructor",
    "Identifier directly after number",
];

/// All that SQLite says of syntax. Any other error is about meaning.
const SQL_SYNTAX: [&str; 3] = ["syntax error", "incomplete input", "unrecognized token"];

/// The same for gcc. A name that is no type where one must be counts, since the scanner should know that.
const C_SYNTAX: [&str; 11] = [
    "expected ",
    "stray ",
    "missing terminating",
    "empty character constant",
    "invalid suffix",
    "invalid digit",
    "exponent has no digits",
    "empty enum",
    "requires a named argument",
    "unknown type name",
    "implicit-int",
];

pub(super) fn is_later(language: Language, message: &str) -> bool {
    let says = |text: &str, parts: &[&str]| parts.iter().any(|part| text.contains(part));
    match language {
        Language::Lua => says(message.split(" near ").next().unwrap_or_default(), &LUA),
        Language::Java => says(message, &JAVA),
        Language::JavaScript => says(message, &JAVASCRIPT),
        Language::Sqlite => !says(message, &SQL_SYNTAX),
        Language::Python => says(message, &PYTHON),
        Language::Jinja => says(message, &JINJA),
        Language::C => !says(message, &C_SYNTAX),
        Language::Json | Language::Rust | Language::Xml => false,
    }
}

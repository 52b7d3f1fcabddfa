//! Graphviz.

use ll1gen::tooling::printable;

/// Any text as a quoted label. Graphviz reads entities and backslashes in those, so both are escaped.
pub fn label(lines: &[impl AsRef<str>]) -> String {
    let escape = |line: &str| {
        printable(line)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    format!(
        "\"{}\"",
        lines
            .iter()
            .map(|line| escape(line.as_ref()))
            .collect::<Vec<_>>()
            .join("\\n")
    )
}

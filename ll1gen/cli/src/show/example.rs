//! A text that a command has found, set apart from the command's own words.

use ll1gen::tooling::printable;

/// The text's lines, indented.
pub fn block(text: &str) -> String {
    if text.is_empty() {
        return "    (the empty text)\n".into();
    }
    if text.trim().is_empty() {
        return format!("    {text:?}\n");
    }
    let lines = text.split_terminator('\n');
    lines
        .map(|line| format!("    {}\n", printable(line)))
        .collect()
}

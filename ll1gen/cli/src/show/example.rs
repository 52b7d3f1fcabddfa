//! A text that a command has found, set apart from the command's own words.

use ll1gen::tooling::printable;

/// The text's lines, indented, or else the text in quotes.
pub fn block(text: &str) -> String {
    if text.is_empty() {
        return "    (the empty text)\n".into();
    }
    // White space at either end would not be seen, apart from the line break that ends a text of several lines.
    let lines = text
        .strip_suffix('\n')
        .filter(|lines| lines.contains('\n'))
        .unwrap_or(text);
    if lines.trim() != lines {
        return format!("    {text:?}\n");
    }
    lines
        .split('\n')
        .map(|line| format!("    {}\n", printable(line)))
        .collect()
}

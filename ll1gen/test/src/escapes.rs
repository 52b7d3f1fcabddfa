//! The escapes of a case that is marked `@escaped`.

/// Whether a character would be lost or unseen in a file of cases.
fn is_fragile(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

/// The input with escapes, or `None` if it needs none.
pub fn escape(input: &str) -> Option<String> {
    let escaped = |character| match character {
        '\\' => r"\\".into(),
        '\r' => r"\r".into(),
        _ if is_fragile(character) => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    input
        .contains(is_fragile)
        .then(|| input.chars().map(escaped).collect())
}

/// The text that a line stands for, or `None` if it has a backslash that starts no escape.
pub fn unescape(mut line: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once('\\') {
        let (character, rest) = match after.split_at_checked(1)? {
            ("\\", rest) => ('\\', rest),
            ("n", rest) => ('\n', rest),
            ("r", rest) => ('\r', rest),
            ("t", rest) => ('\t', rest),
            ("u", rest) => {
                let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest)
            }
            _ => return None,
        };
        text += before;
        text.push(character);
        line = rest;
    }
    Some(text + line)
}

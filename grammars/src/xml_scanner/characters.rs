//! XML's classes of characters.

const IS_ASCII_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 0x80 {
        table[byte as usize] = is_in_name(byte as u8 as char);
        byte += 1;
    }
    table
};

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// The name at the start of a text, or nothing.
pub(super) fn name_at(text: &str) -> &str {
    if !text.starts_with(starts_name) {
        return "";
    }
    // Most names are ASCII, for which a table is quicker.
    let ascii = text
        .bytes()
        .take_while(|&byte| IS_ASCII_IN_NAME[usize::from(byte)])
        .count();
    let others = text[ascii..].chars().take_while(|&next| is_in_name(next));
    &text[..ascii + others.map(char::len_utf8).sum::<usize>()]
}

/// The character that `&#code;` stands for, if XML allows that character.
pub(super) fn character(code: &str) -> Option<char> {
    let number = match code.strip_prefix('x') {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => code.parse(),
    };
    let character = char::from_u32(number.ok()?)?;
    let is_allowed = matches!(character, ' '..='\u{fffd}' | '\u{10000}'..) || is_space(character);
    is_allowed.then_some(character)
}

const fn starts_name(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || matches!(character, ':' | '_');
    }
    matches!(
        character as u32,
        0xc0..=0xd6
            | 0xd8..=0xf6
            | 0xf8..=0x2ff
            | 0x370..=0x37d
            | 0x37f..=0x1fff
            | 0x200c..=0x200d
            | 0x2070..=0x218f
            | 0x2c00..=0x2fef
            | 0x3001..=0xd7ff
            | 0xf900..=0xfdcf
            | 0xfdf0..=0xfffd
            | 0x10000..=0xeffff
    )
}

const fn is_in_name(character: char) -> bool {
    starts_name(character)
        || matches!(
            character,
            '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}'
        )
}

//! Whether a word is a misspelt keyword.

/// A shorter keyword is one letter away from too many names.
const MIN_LENGTH: usize = 3;

/// Whether the two differ only in case, or by one letter that is wrong, lost, extra or swapped with the next.
pub(crate) fn is_misspelling(word: &str, keyword: &str) -> bool {
    let (word, keyword) = (word.as_bytes(), keyword.as_bytes());
    if word.eq_ignore_ascii_case(keyword) {
        return word != keyword;
    }
    if keyword.len() < MIN_LENGTH || !word.iter().all(u8::is_ascii_alphabetic) {
        return false;
    }
    let is_short = keyword.len() == MIN_LENGTH;
    let same = word.iter().zip(keyword).take_while(|(a, b)| a == b).count();
    match (&word[same..], &keyword[same..]) {
        ([a, b, rest @ ..], [c, d, other @ ..]) if (a, b) == (d, c) && rest == other => true,
        ([_, rest @ ..], other) if rest == other => true,
        (rest, [_, other @ ..]) if rest == other => same > 0,
        ([_, rest @ ..], [_, other @ ..]) => rest == other && (same > 0 || !is_short),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_misspelling;

    #[test]
    fn one_slip_is_a_misspelling_and_two_are_another_word() {
        for word in ["whiel", "whle", "whille", "wbile", "While"] {
            assert!(is_misspelling(word, "while"), "{word}");
        }
        for (word, keyword) in [
            ("while", "while"),
            ("wheel", "while"),
            ("is", "if"),
            ("and", "end"),
        ] {
            assert!(!is_misspelling(word, keyword), "{word}");
        }
    }
}

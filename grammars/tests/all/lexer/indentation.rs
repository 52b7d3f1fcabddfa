//! Indentation as tokens.

use ll1gen_runtime::ErrorKind;

use crate::support::{Language, assert_lossless, build};

fn blocks() -> Language {
    build(
        r"layout NL IN OUT ignore '(' ')';
        file = line*; line = NAME (NL | '(' NAME* ')' NL) | head ':' NL IN line+ OUT; head = NAME;
        token NAME = /[a-z]+/; skip SPACE = /[ \t]+/; skip NOTE = '#' /[^\r\n]*/; skip JOIN = /\\\r?\n/;",
    )
}

#[test]
fn open_levels_close_at_the_end_without_a_newline() {
    assert_eq!(
        blocks().tokens("a:\n b:\n  c"),
        "NAME : NL IN NAME : NL IN NAME NL OUT OUT"
    );
}

#[test]
fn blank_lines_comments_brackets_and_continuations_make_no_tokens() {
    let (language, text) = (
        blocks(),
        "\n  \n# c\na:  # d\n\n      # e\n\tb (\nx\n      y)\n\tc \\\n(z)\n   \nd\n\n",
    );
    assert_eq!(
        language.tokens(text),
        "NAME : NL IN NAME ( NAME NAME ) NL NAME ( NAME ) NL OUT NAME NL"
    );
    for text in [text.to_string(), text.replace('\n', "\r\n")] {
        assert_lossless(&language.parser().parse(&text).unwrap());
    }
}

#[test]
fn a_dedent_to_no_open_level_is_a_clear_error() {
    for text in ["a:\n    b\n  c\n", "a:\n\tb\n        c\n"] {
        let error = blocks().error(text);
        assert_eq!((error.kind(), error.line()), (ErrorKind::Lexical, 3));
        assert!(
            error
                .message()
                .contains("indentation matches no open block"),
            "{error}"
        );
    }
}

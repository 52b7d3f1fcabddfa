//! A user that marks errors in a text itself.

use std::ops::Range;

ll1gen_runtime::include_grammar!(mod items);

fn main() {
    let error = items::parse("a\nb;").unwrap_err();
    let focus: Range<usize> = error.focus();
    assert_eq!((error.span(), focus), (2..3, 1..1));
    let help: Option<&str> = error.help();
    assert_eq!(help, None);
    println!("fine");
}

//! Leading flags, which hold only at the left edge of what is called.

use proptest::collection::vec;
use proptest::sample::select;

use crate::support::{build, for_cases};

const OPERATORS: &str = "left '+'; left '*'; prefix '-'; postfix '!'; skip S = ' ';";

#[test]
fn a_leading_flag_is_off_again_after_the_first_symbol() {
    let language = build(
        "flag first = leading; s = list[+first]; list = e e* | '(' e; e = @if(first) 'a' | @if(!first) 'b' | 'x' e;",
    );
    let verdicts = ["ab", "xbb", "(b", "b", "aa", "xa", "(a"].map(|text| language.accepts(text));
    assert_eq!(verdicts, [true, true, true, false, false, false, false]);
}

/// The oracle says the same with a guard, and so has one copy of its operators.
#[test]
fn operators_keep_their_levels_across_the_copies_of_a_rule() {
    let forms = "sum = _e ('+' | '*') _e; sign = '-' _e; bang = _e '!'; group = '(' _e ')';";
    let rest = "'x' | sum | sign | bang | group;";
    let flagged = build(&format!(
        "flag first = leading; s = _e[+first]; _e = @if(!first) 'o' | {rest} {forms} {OPERATORS}"
    ));
    let guarded = build(&format!(
        "s = !'o' _e; _e = 'o' | {rest} {forms} {OPERATORS}"
    ));
    let operand = select(vec!["x", "o", "- o", "x !", "( o + x )", "- x !"]);
    let terms = vec((operand, select(vec![" + ", " * "])), 1..6);
    for_cases(300, terms, |terms| {
        let text =
            String::from_iter(terms.iter().flat_map(|&(operand, sign)| [operand, sign])) + "o";
        let tree = |language: &crate::support::Language| {
            language
                .parser()
                .parse(&text)
                .ok()
                .map(|tree| tree.to_string())
        };
        assert_eq!(tree(&flagged), tree(&guarded), "{text}");
        assert_eq!(flagged.accepts(&text), !text.starts_with('o'), "{text}");
    });
}

//! Counted repetition up to the limit of 1,000.

use crate::support::{NAMES, build, ll1gen};

#[test]
fn a_long_count_takes_from_its_least_to_its_most_copies() {
    let parts = [
        ("'a'", "a "),
        ("item", "c "),
        ("(key:NAME '=' value:item)", "k = a "),
    ];
    let counts = [
        ("{1,400}", 1, 400),
        ("{0,1000}", 0, 1000),
        ("{1000}", 1000, 1000),
        ("{3,1000}", 3, 1000),
    ];
    for (part, text) in parts {
        for (count, least, most) in counts {
            let grammar = format!("s = all:{part}{count} '!'; item = 'a' | 'c'; {NAMES}");
            let language = build(&grammar);
            for copies in [0, 1, 2, 3, 17, most - 1, most, most + 1] {
                let is_accepted = language.accepts(&(text.repeat(copies) + "!"));
                assert_eq!(
                    is_accepted,
                    (least..=most).contains(&copies),
                    "{copies} for {grammar}"
                );
            }
        }
    }
}

#[test]
fn a_long_count_is_ll1_as_written_if_a_short_one_is() {
    for count in ["{0,16}", "{0,17}", "{2,1000}"] {
        let is_strict = |rest| {
            let grammar = format!("s = ('a' | 'b' 'c'){count} {rest};");
            ll1gen(&["check", "--strict", "-"], grammar).status == 0
        };
        assert!(is_strict("'c'") && !is_strict("'b'"), "{count}");
    }
}

#[test]
fn a_long_count_of_an_optional_part_builds() {
    let language = build("s = ('a'?){1000} 'b';");
    let accepts = |copies| language.accepts(&("a".repeat(copies) + "b"));
    assert_eq!([0, 1000, 1001].map(accepts), [true, true, false]);
}

#[test]
fn a_long_count_is_greedy_and_gives_back_what_the_rest_needs() {
    let language = build("option ambiguity = first; s = p{0,1000} q+; p = 'a'; q = 'a';");
    assert_eq!(language.shape("aaaa"), "s[p[a] p[a] p[a] q[a]]");
}

#[test]
fn a_long_count_has_the_views_and_actions_of_a_short_one() {
    let signatures = |count: &str| {
        let grammar = format!("s = (key:NAME '=' value:NAME){count} '!' last:NAME?; {NAMES}");
        let printed = ll1gen(&["generate", "-"], grammar);
        assert_eq!(printed.err, "");
        let is_signature = |line: &&str| line.contains("fn ") || line.contains("pub struct");
        Vec::from_iter(printed.out.lines().filter(is_signature).map(String::from))
    };
    let short = signatures("{3,5}");
    assert!(short.iter().any(|line| line.contains("fn value(")));
    assert_eq!(signatures("{3,1000}"), short);
}

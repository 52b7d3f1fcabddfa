//! Inputs that are deep, long or hostile. No test is timed: a test of linear time counts the runtime's steps.

use std::fmt::Write as _;
use std::io::{self, Read};

use ll1gen_grammars::{json, json_lines, lua};
use ll1gen_runtime::Strategy;
use ll1gen_runtime::internal::{Dynamic, tokens};

use crate::lexing;
use crate::support::{Language, assert_linear, assert_lossless, build, ll1gen, on_small_stack};

const MILLION: usize = 1_000_000;

#[test]
fn a_million_nested_brackets_are_parsed_walked_printed_cloned_compared_and_dropped() {
    struct Lines(usize);
    impl std::fmt::Write for Lines {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += usize::from(text.ends_with('\n'));
            Ok(())
        }
    }
    on_small_stack(|| {
        let text = "[".repeat(MILLION) + &"]".repeat(MILLION);
        let (tree, mut lines) = (json::parse(&text).unwrap(), Lines(0));
        assert_eq!(tree.walk().nodes().count(), MILLION + 1);
        write!(lines, "{tree}").unwrap();
        assert!(lines.0 == 3 * MILLION + 1 && tree.clone() == tree);
    });
}

#[test]
fn deep_input_is_recovered_and_printed_by_the_command_line() {
    let printed = ll1gen(
        &["parse", "@json.ll", "-", "--recover", "--format", "json"],
        "[".repeat(50_000),
    );
    assert_eq!(
        (printed.status, printed.out.matches("\"missing\"").count()),
        (1, 50_000)
    );
}

#[test]
fn a_million_terms_and_a_million_items_hit_no_limit() {
    let (language, sum) = (
        Language::of_file("../build-example/expr.ll"),
        vec!["1"; MILLION].join("+"),
    );
    let tree = language.parser().parse(&sum).unwrap();
    assert_eq!(
        tree.root().children().next().unwrap().span(),
        0..sum.len() - 2
    );
    let list = format!("[{}]", sum.replace('+', ","));
    assert_eq!(json::parse(&list).unwrap().element_count(), 2 * MILLION + 3);
}

#[test]
fn long_sums_and_lists_take_linear_time() {
    let language = Language::of_file("../build-example/expr.ll");
    assert_linear(2_000, |count| {
        assert!(language.parser().parse(&("1+".repeat(count) + "1")).is_ok());
    });
    assert_linear(2_000, |count| {
        assert!(json::parse(&format!("[{}1]", "1,".repeat(count))).is_ok());
    });
}

#[test]
fn a_huge_string_of_escapes_is_one_token() {
    assert_linear(MILLION / 4, |count| {
        let text = format!("\"{}\"", "\\n\\u0041é".repeat(count));
        let mut spans = json::tokens(&text).map(|token| token.span());
        assert_eq!((spans.next(), spans.next()), (Some(0..text.len()), None));
    });
}

#[test]
fn elements_too_large_for_their_entries_keep_their_spans() {
    // With this many kinds, an entry has room for extents below 2^19.
    let kinds: String = (0..4_100)
        .map(|index| {
            format!(
                " | 'k' '{}' '{}' '{}' -> K{index}",
                index % 17,
                index / 17 % 17,
                index / 289
            )
        })
        .collect();
    let language = build(&format!(
        "s = t*; t = '(' s ')' | LONG {kinds}; token LONG = /x+/;"
    ));
    let text = format!("(({})){}", "()".repeat(150_000), "x".repeat(600_000));
    let tree = language.parser().parse(&text).unwrap();
    assert_eq!(
        tree.root()
            .children()
            .map(|child| child.span())
            .collect::<Vec<_>>(),
        [0..300_004, 300_004..900_004]
    );
    assert_lossless(&tree);
}

#[test]
fn long_failed_matches_are_read_once() {
    let language = build("s = ('a' | B)*; token B = /a*b/;");
    assert_linear(5_000, |count| {
        assert_eq!(
            tokens::<Dynamic>(&language.0, &"a".repeat(count)).count(),
            count
        );
    });
    // The same through a module's coded lexer.
    assert_linear(5_000, |count| {
        assert_eq!(lexing::tokens(&"~".repeat(count)).count(), count);
    });
    assert_linear(5_000, |count| {
        assert_eq!(lexing::tokens(&"/* ".repeat(count)).count(), 1);
    });
    for piece in ["\"\\", "[[ ", "'\\z\n", "\"\n"] {
        assert_linear(5_000, |count| {
            let text = piece.repeat(count);
            let lengths = lua::tokens(&text)
                .with_trivia()
                .map(|token| token.text().len());
            assert_eq!(lengths.sum::<usize>(), text.len());
        });
    }
}

#[test]
fn garbage_is_recovered_from_with_every_byte_kept() {
    let pieces = [
        "(", ")", "{", "]", ",", "=", "1 ", "x ", "if ", "end ", "?", "\"a\"", "\n",
    ];
    assert_linear(10_000, |count| {
        let text: String = (0..count)
            .map(|index| pieces[index * index / 7 % pieces.len()])
            .collect();
        let (tree, errors) = lua::parser().max_errors(5).parse_recovering(&text);
        assert_eq!(errors.len(), 5);
        assert_lossless(&tree);
    });
}

#[test]
fn open_brackets_and_errors_deep_inside_them_are_recovered_from_in_linear_time() {
    for strategy in [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 2_000 },
    ] {
        let recover = |text: String| {
            let mut parser = json::parser().strategy(strategy).max_errors(usize::MAX);
            let (tree, errors) = parser.parse_recovering(&text);
            assert!(!errors.is_empty());
            assert_lossless(&tree);
        };
        assert_linear(5_000, |depth| recover("[".repeat(depth)));
        assert_linear(2_000, |depth| {
            recover("[".repeat(depth) + &"1 1, 2, 3], ".repeat(depth));
        });
    }
}

#[test]
fn a_stream_takes_linear_time_for_many_items_and_for_one_that_comes_slowly() {
    struct Slow<'a>(&'a [u8]);
    impl Read for Slow<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.by_ref().take(16).read(buffer)
        }
    }
    let items = |text: &str| {
        json_lines::parser()
            .items(Slow(text.as_bytes()))
            .flatten()
            .count()
    };
    assert_linear(2_000, |count| {
        assert_eq!(items(&"[1]\n".repeat(count)), count)
    });
    assert_linear(10_000, |count| {
        assert_eq!(items(&format!("[{}1]", "1,".repeat(count))), 1);
    });
}

#[test]
fn tables_that_are_corrupt_can_only_panic() {
    let language = Language::of_file("json.ll");
    for shift in [3, 17, 21, 43] {
        let mut tables = language.0.clone();
        tables
            .lexer
            .runs
            .to_mut()
            .iter_mut()
            .for_each(|run| (run.count, run.negated) = (shift, !run.negated));
        tables
            .parser
            .cells
            .to_mut()
            .iter_mut()
            .for_each(|cell| *cell ^= 0xffff << shift);
        let outcome = std::panic::catch_unwind(|| {
            Language(tables).accepts("[1, \"a long enough string\", {\"b\": null}]")
        });
        assert!(!matches!(outcome, Ok(true)));
    }
}

/// Zeroed pages that are only read take no memory.
#[cfg(target_pointer_width = "64")]
#[test]
fn an_input_whose_offsets_would_wrap_is_refused() {
    let text = String::from_utf8(vec![0; u32::MAX as usize]).unwrap();
    let errors = [
        json::parse(&text).unwrap_err(),
        json::validate(&text).unwrap_err(),
        json::parse_recovering(&text).1.remove(0),
    ];
    assert_eq!(
        errors.map(|error| error.kind()),
        [ll1gen_runtime::ErrorKind::Limit; 3]
    );
    assert_eq!(
        json::tokens(&text)
            .map(|token| (token.kind(), token.span()))
            .collect::<Vec<_>>(),
        [(json::TokenKind::Unknown, 0..0)]
    );
}

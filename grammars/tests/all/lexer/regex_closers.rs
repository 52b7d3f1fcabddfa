//! `delimited` tokens whose closers are regexes.

use std::cell::Cell;

use ll1gen_runtime::internal::{Dynamic, tokens};
use proptest::collection::vec;
use proptest::sample::select;
use regex_lite::Regex;

use crate::support::{Language, NAMES, assert_linear, build, drawn, for_cases, refusal, try_build};

#[test]
fn a_longer_fence_closes_a_shorter_one() {
    let language = build(&format!(
        r"s = (FENCE | NAME)*; token FENCE = delimited(/^(~{{3,}}).*\n/, line(/ *$1~*/)); {NAMES}"
    ));
    for (text, expected) in [
        ("~~~ rust\ncode\n~~~\nafter", "FENCE NAME"),
        ("~~~~\n~~~\n~~~~ no\n  ~~~~~~\r\nafter", "FENCE NAME"),
        ("~~~\n~~~", "FENCE"),
    ] {
        assert_eq!(language.tokens(text), expected, "{text:?}");
    }
    let error = language.error("~~~~\n~~~\n");
    assert!(
        error.is_incomplete() && error.help().is_some_and(|help| help.contains("`~~~~`")),
        "{error:?}"
    );
}

#[test]
fn the_closer_of_a_heredoc_may_be_indented() {
    let language = build(&format!(
        r"s = (HERE | NAME)*; token HERE = delimited(/<<~([A-Z]+)\n/, line(/[ \t]*$1/)); {NAMES}"
    ));
    assert_eq!(
        language.tokens("<<~END\n  ENDING\n  x END\n\t END\nafter"),
        "HERE NAME"
    );
}

#[test]
fn a_closer_inside_a_line_ends_at_its_first_match() {
    let language = build(&format!(
        r"s = (RAW | NAME | '>')*; token RAW = delimited(/<([a-z]+)>/, /(?i:<\/x?)$1\s*>+/); {NAMES}"
    ));
    assert_eq!(
        language.tokens("<pre></b></Xpre >> a <i></i> >"),
        "RAW NAME RAW >"
    );
}

/// The regex library tries every start and every end, with the groups written out.
#[test]
fn closers_match_what_a_regex_library_says() {
    let middles = ["", "a", "b", "a*", "[ab]", "é?", "(a|ba)", "b+", "[^é]{2}"];
    let closers = (
        vec(
            (select(middles.to_vec()), select(&["$1", "$2", ""][..])),
            1..4,
        ),
        select(&["", "b", "a+", "é[ab]*"][..]),
    );
    let words = |lengths| vec(select(&["a", "a", "a", "b", "b", "é"][..]), lengths);
    let bodies = vec(select(&["a", "a", "a", "b", "b", "é", "\n"][..]), 0..14);
    let closed = Cell::new(0);
    for_cases(
        600,
        (closers, vec((words(1..4), words(0..2), bodies), 8)),
        |((front, last), texts)| {
            let front =
                String::from_iter(front.iter().flat_map(|(middle, group)| [*middle, group]));
            let closer = format!("{front}{last}");
            if !closer.contains('$') && Regex::new(&format!("^(?:{closer})$")).unwrap().is_match("")
            {
                return;
            }
            let grammar =
                |closer| format!(r"s = T; token T = delimited(/<([abé]+),([abé]*)>\n/, {closer});");
            let line = build(&grammar(format!("line(/{closer}/)")));
            let (inline, run) = try_build(&grammar(format!("/{closer}/")));
            assert!(
                inline.is_some() || drawn(&run).contains("optional end"),
                "{}",
                drawn(&run)
            );
            for (first, second, body) in texts {
                let [first, second, body] = [first, second, body].map(|pieces| pieces.concat());
                let written_out = closer.replace("$1", &first).replace("$2", &second);
                let opener = format!("<{first},{second}>\n");
                let text = format!("{opener}{body}");
                let length_in = |language: &Language| {
                    let token = tokens::<Dynamic>(&language.0, &text).next().unwrap();
                    (token.name() == "T").then(|| token.span().end - opener.len())
                };
                let whole_line = Regex::new(&format!("(?m)^(?:{written_out})$")).unwrap();
                let first_line = body.split_inclusive('\n').scan(0, |start, line| {
                    let content = line.trim_end_matches('\n');
                    let end = *start + content.len();
                    *start += line.len();
                    Some(whole_line.is_match(content).then_some(end))
                });
                assert_eq!(
                    length_in(&line),
                    first_line.flatten().next(),
                    "line(/{closer}/) on {text:?}"
                );
                let at_end = Regex::new(&format!("(?:{written_out})$")).unwrap();
                let earliest = (0..=body.len())
                    .find(|&end| body.get(..end).is_some_and(|front| at_end.is_match(front)));
                let Some(found) = inline.as_ref().map(length_in) else {
                    continue;
                };
                assert_eq!(
                    found.is_some(),
                    earliest.is_some(),
                    "/{closer}/ on {text:?}"
                );
                if let (Some(found), Some(earliest)) = (found, earliest) {
                    let more = |wanted: &[char]| {
                        body[earliest..].len() - body[earliest..].trim_start_matches(wanted).len()
                    };
                    // How far the closer goes on is known here only if its last piece is `last` alone.
                    match if front.ends_with(['1', '2']) {
                        last
                    } else {
                        ""
                    } {
                        "b" => assert_eq!(found, earliest),
                        "a+" => assert_eq!(found, earliest + more(&['a'])),
                        "é[ab]*" => assert_eq!(found, earliest + more(&['a', 'b'])),
                        _ => assert!(found >= earliest && at_end.is_match(&body[..found])),
                    }
                    closed.set(closed.get() + 1);
                }
            }
        },
    );
    assert!(closed.get() > 500, "{closed:?}");
}

#[test]
fn a_long_group_that_nearly_matches_everywhere_takes_linear_time() {
    for closer in ["/a*$1!/", "line(/a*$1!/)"] {
        let language = build(&format!(
            r"s = T; token T = delimited(/<(a+b)\n/, {closer});"
        ));
        assert_linear(2_000, |length| {
            let run = "a".repeat(length);
            assert!(language.accepts(&format!("<{run}b\n{run}{run}{run}b!")));
        });
    }
}

#[test]
fn a_closer_that_could_mean_something_else_is_refused() {
    for (closer, expected) in [
        ("/$1+/", "cannot be repeated"),
        ("/($1|x)/", "inside a group"),
        ("/^end/", "`line(/.../)`"),
        ("/$2/", "no group 2"),
        ("/x*/", "matches empty text"),
        ("line(/.*?x/)", "cannot be lazy"),
        ("/(?i)end $1/", "cannot ignore case"),
        ("/(?i:(?:e)nd $1)/", "inside a group"),
        ("/$[1]/", "inside a group"),
        (r"line(/a\nb/)", "without its line breaks"),
        (r"/[^\s\S]/", "matches no text"),
        ("/end(if)?/", "as soon as"),
        ("/[/", "not valid"),
    ] {
        let drawn = refusal(
            &format!("s = T; token T = delimited(/<(a+)/, {closer});"),
            "pattern",
        );
        assert!(drawn.contains(expected), "{drawn}");
    }
    refusal("s = T; token T = delimited('<', /a{300}/);", "limit");
    assert!(
        build("s = T; token T = delimited(/<(a+)/, /(?i)end(?-i) $1/);").accepts("<a END A End a")
    );
    assert!(
        build(r"s = T; token T = delimited(/<(a+)\n/, line(/end(if)?/));").accepts("<a\nendif")
    );
}
